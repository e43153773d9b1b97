//! Every form in the explicit grammar. Its parts print in whichever format was asked for.

use super::layout::{Piece, Shape};
use super::{Printer, atoms, form, list, name, number, pair, quoted};
use crate::syntax::read::is_plain_name;
use crate::syntax::{
    Class, Collection, Environment, Kind, Literal, MetaVal, ObjVal, Resumption, Scope, Term,
};

impl Printer<'_> {
    pub(super) fn explicit(&mut self, term: &Term) -> Piece {
        let word = Piece::word;
        match term.kind() {
            Kind::Literal(literal) => explicit_literal(literal),
            Kind::ObjVal(object) => self.object_value(object),
            Kind::Pointer(location) => call("pointer-val", [number(*location)]),
            Kind::Handle(_) => word("#<value>"),
            Kind::Undefined => word("(undefined-val)"),
            Kind::Ref(location, _) => call("ref", [number(*location)]),
            Kind::Id(x, scope) => match (scope, self.substituted(*x)) {
                (Scope::Local, Some(location)) => call("ref", [number(location)]),
                _ => Piece::word(format!("(id {} {})", atoms::name(*x), scope_word(*scope))),
            },
            Kind::Fetch(a) => self.plain("fetch", [a]),
            Kind::Set(a, b) => self.plain("set!", [a, b]),
            Kind::Alloc(a) => self.plain("alloc", [a]),
            Kind::GetAttr(a, b) => self.plain("get-attr", [a, b]),
            Kind::SetAttr(a, b, value) => {
                call("set-attr", [self.term(a), self.term(b), self.assigned(value)])
            }
            Kind::If(test, then, otherwise) => {
                form("if", self.terms([test, then, otherwise]), Shape::Aligned)
            }
            Kind::Seq(first, rest) => {
                let parts = vec![self.term(first), self.term(rest)];
                Piece::group("(seq ", parts, ")", Shape::Chain)
            }
            Kind::Let { name: x, scope, bound, body } => {
                let binder = format!("({} {} = ", atoms::name(*x), scope_word(*scope));
                let binding = Piece::group(binder, vec![self.term(bound)], ")", Shape::Column);
                let body =
                    if *scope == Scope::Local { self.under(*x, body) } else { self.term(body) };
                form("let", [binding, word("in"), body], Shape::Block(3))
            }
            Kind::Assign(target, value) => {
                let parts = [self.target(target), word(":="), self.term(value)];
                form("assign", parts, Shape::Block(3))
            }
            Kind::Delete(target) => call("delete", [self.target(target)]),
            Kind::App { callee, arguments, star } => {
                let parts = [self.term(callee), self.operands(arguments)];
                call("app", parts.into_iter().chain(self.terms(star)))
            }
            Kind::Frame(a) => self.plain("frame", [a]),
            Kind::Return(a) => self.plain("return", [a]),
            Kind::While(test, body, otherwise) => self.block("while", 2, [test, body, otherwise]),
            Kind::Loop(body, next) => self.plain("loop", [body, next]),
            Kind::Break => word("break"),
            Kind::Continue => word("continue"),
            Kind::Prim(operator, arguments) => {
                let parts = [quoted(operator.as_str()), self.operands(arguments)];
                form("builtin-prim", parts, Shape::Block(2))
            }
            Kind::Fun(fun) => self.fun("fun", fun),
            Kind::Object(class, meta) => call("object", [self.term(class), self.meta_value(meta)]),
            Kind::Collection(kind, class, items) => {
                call(collection_word(*kind), [self.term(class), self.operands(items)])
            }
            Kind::TryExcept { body, name: x, handler, otherwise } => {
                let body = self.term(body);
                let handler = pair(name(*x), self.under(*x, handler));
                form("tryexcept", [body, handler, self.term(otherwise)], Shape::Block(1))
            }
            Kind::TryFinally(body, cleanup) => self.block("tryfinally", 1, [body, cleanup]),
            Kind::Raise(a) => self.plain("raise", [a]),
            Kind::Err(a) => self.plain("err", [a]),
            Kind::Module(a, b) => self.plain("module", [a, b]),
            Kind::ConstructModule(a) => self.plain("construct-module", [a]),
            Kind::InModule(body, outer) => call("in-module", [self.term(body), environment(outer)]),
            Kind::WithGlobals(table, body) => self.block("with-globals", 2, [table, body]),
            Kind::Handling(exception, body) => self.block("handling", 2, [exception, body]),
            Kind::Suspend(a) => self.plain("suspend", [a]),
            Kind::Switch(a, b) => self.plain("switch-thread", [a, b]),
            Kind::Resume(Resumption::Value, a, b) => self.plain("resume", [a, b]),
            Kind::Resume(Resumption::Raise, a, b) => self.plain("resume-raise", [a, b]),
            Kind::Running(coroutine, a) => call("running", [number(*coroutine), self.term(a)]),
        }
    }

    pub(super) fn plain<const N: usize>(&mut self, head: &'static str, parts: [&Term; N]) -> Piece {
        call(head, parts.map(|part| self.term(part)))
    }

    pub(super) fn block<const N: usize>(
        &mut self,
        head: &'static str,
        header: usize,
        parts: [&Term; N],
    ) -> Piece {
        form(head, parts.map(|part| self.term(part)), Shape::Block(header))
    }

    fn operands(&mut self, terms: &[Term]) -> Piece {
        list(self.terms(terms))
    }

    fn assigned(&mut self, value: &Term) -> Piece {
        pair(Piece::word(":="), self.term(value))
    }

    fn object_value(&mut self, object: &ObjVal) -> Piece {
        let class = match &object.class {
            Class::Named(class) if is_plain_name(class.as_str()) => Piece::word(class.as_str()),
            Class::Named(class) => call("id", [name(*class), Piece::word("global")]),
            Class::Value(class) => self.term(class),
        };
        let fields = object.fields.iter().map(|(key, at)| list([quoted(key), number(*at)]));
        form("obj-val", [class, self.meta_value(&object.meta), list(fields)], Shape::Fill)
    }

    fn meta_value(&mut self, meta: &MetaVal) -> Piece {
        match meta {
            MetaVal::Nothing => Piece::word("(no-meta)"),
            MetaVal::Atom(atom) => Piece::word(meta_atom(atom)),
            MetaVal::List(items) => call("meta-list", [self.operands(items)]),
            MetaVal::Tuple(items) => call("meta-tuple", [self.operands(items)]),
            MetaVal::Set(items) => call("meta-set", [self.operands(items)]),
            MetaVal::Dict(pairs) => {
                call("meta-dict", [list(pairs.iter().map(|(k, v)| list(self.terms([k, v]))))])
            }
            MetaVal::Class(class) => call("meta-class", [name(*class)]),
            MetaVal::Opaque(kind) => call("meta-opaque", [name(*kind)]),
            MetaVal::Code(module, fun) => self.code(*module, fun),
            MetaVal::Closure(fun) => call("meta-closure", [self.fun("λ", fun)]),
        }
    }
}

pub(super) fn call(head: &'static str, parts: impl IntoIterator<Item = Piece>) -> Piece {
    form(head, parts, Shape::Call)
}

fn explicit_literal(literal: &Literal) -> Piece {
    Piece::word(match (literal, literal.class_name()) {
        (Literal::Sym(symbol), _) => format!("(sym {})", atoms::string(symbol.as_str())),
        (_, class) => format!("(obj-val {} {} ())", class.unwrap_or_default(), meta_atom(literal)),
    })
}

fn meta_atom(atom: &Literal) -> String {
    match atom {
        Literal::None => "(meta-none)".into(),
        Literal::Bool(truth) => format!("(meta-num {})", u8::from(*truth)),
        Literal::Str(_) | Literal::SurrogateStr(_) => {
            format!("(meta-str {})", atoms::literal(atom))
        }
        Literal::Bytes(_) => format!("(meta-bytes {})", atoms::literal(atom)),
        _ => format!("(meta-num {})", atoms::literal(atom)),
    }
}

fn environment(environment: &Environment) -> Piece {
    match environment {
        Environment::Table(table) => call("pointer-val", [number(*table)]),
        Environment::Bindings(bindings) => {
            list(bindings.iter().map(|(x, location)| list([name(*x), number(*location)])))
        }
    }
}

pub(super) fn scope_word(scope: Scope) -> &'static str {
    match scope {
        Scope::Local => "local",
        Scope::Global => "global",
    }
}

pub(super) fn collection_word(collection: Collection) -> &'static str {
    match collection {
        Collection::List => "list",
        Collection::Tuple => "tuple",
        Collection::Set => "set",
    }
}
