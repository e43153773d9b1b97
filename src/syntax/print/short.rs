//! The abbreviations that the printer uses. A form that has none prints explicitly.

use super::explicit::call;
use super::layout::{Piece, Shape};
use super::{Printer, atoms, form, list, name, number, pair};
use crate::syntax::read::{is_form, is_plain_name, is_word};
use crate::syntax::{Class, Collection, Kind, Literal, MetaVal, Name, Scope, Term, build};

impl Printer<'_> {
    pub(super) fn short(&mut self, term: &Term) -> Piece {
        match term.kind() {
            Kind::Literal(literal) => Piece::word(atoms::literal(literal)),
            Kind::Undefined => Piece::word("undefined"),
            Kind::Ref(location, Some(x)) => call("ref", [number(*location), name(*x)]),
            Kind::Id(x, scope) => match (self.bare(term), self.substituted(*x)) {
                (Some(word), _) => Piece::word(word),
                (None, Some(at)) if *scope == Scope::Local => call("ref", [number(at), name(*x)]),
                (None, _) => self.explicit(term),
            },
            Kind::ObjVal(object) => match (&object.class, &object.meta, &*object.fields) {
                (Class::Named(class), MetaVal::Tuple(items), []) if class.as_str() == "%tuple" => {
                    self.display("#(", items, ")")
                }
                _ => self.explicit(term),
            },
            Kind::Collection(Collection::List, class, items) if is_global(class, "%list") => {
                self.display("[", items, "]")
            }
            Kind::Collection(Collection::Tuple, class, items)
                if is_global(class, "%tuple") && !items.iter().all(Term::is_value) =>
            {
                self.display("#(", items, ")")
            }
            Kind::Seq(..) => {
                let parts = self.body(term);
                let is_long = parts.len() > 2;
                form("seq", parts, Shape::Aligned).broken_if(is_long)
            }
            Kind::Let { .. } if let Some(parts) = self.alternatives(term) => {
                form("or-else", self.terms(parts), Shape::Aligned)
            }
            Kind::Let { scope: Scope::Local, .. } => self.let_many(term),
            Kind::If(..) if self.style.is_excerpt() => self.explicit(term),
            Kind::If(test, then, otherwise) => self.conditional(test, then, otherwise),
            Kind::While(test, body, otherwise) if is_none(otherwise) => {
                self.block("while", 2, [test, body]).broken_if(true)
            }
            Kind::Assign(target, value) => call("assign", [self.target(target), self.term(value)]),
            Kind::App { callee, arguments, star } => self.call(callee, arguments, star.as_ref()),
            Kind::Prim(operator, arguments) if is_word(operator.as_str()) => {
                self.primitive(*operator, arguments)
            }
            Kind::Fun(fun) => self.lambda(fun),
            Kind::Handling(exception, body) => self.with_body("handling", exception, body),
            _ => self.explicit(term),
        }
    }

    /// The word that reads as this variable, if there is one.
    fn bare(&self, term: &Term) -> Option<&'static str> {
        let Kind::Id(x, scope) = term.kind() else { return None };
        let is_reference = *scope == Scope::Local && self.substituted(*x).is_some();
        let is_plain = is_plain_name(x.as_str()) && x.as_str() != "else";
        (is_plain && !is_reference && *scope == self.implied_scope(*x)).then(|| x.as_str())
    }

    /// The parts of a chain of `seq`s.
    pub(super) fn body(&mut self, mut term: &Term) -> Vec<Piece> {
        let (outer, mut parts) = (self.lines, Vec::new());
        while let Kind::Seq(first, rest) = term.kind() {
            if parts.len() >= self.style.length {
                break;
            }
            self.enter_line_of(term);
            parts.push(self.term(first));
            term = rest;
        }
        let is_cut = matches!(term.kind(), Kind::Seq(..));
        parts.push(if is_cut { Piece::word("…") } else { self.term(term) });
        self.lines = outer;
        parts
    }

    /// `(head first body ...)`
    fn with_body(&mut self, head: &'static str, first: &Term, body: &Term) -> Piece {
        let first = self.term(first);
        block(head, first, self.body(body))
    }

    fn display(&mut self, open: &'static str, items: &[Term], close: &'static str) -> Piece {
        Piece::group(open, self.terms(items), close, Shape::Fill)
    }

    fn let_many(&mut self, mut term: &Term) -> Piece {
        let (mut names, mut bindings) = (Vec::new(), Vec::new());
        while let Kind::Let { name: x, scope: Scope::Local, bound, body } = term.kind() {
            if names.len() >= self.style.length || self.alternatives(term).is_some() {
                break;
            }
            self.enter_line_of(term);
            bindings.push(pair(name(*x), self.term(bound)));
            self.bind(*x, None);
            names.push(*x);
            term = body;
        }
        let body = self.body(term);
        names.into_iter().for_each(|x| self.unbind(x));
        block("let", list(bindings), body)
    }

    /// The `a` and `b` of `(let (%t a) (if (found? %t) %t b))`.
    fn alternatives<'t>(&self, term: &'t Term) -> Option<[&'t Term; 2]> {
        let Kind::Let { name: t, scope: Scope::Local, bound, body } = term.kind() else {
            return None;
        };
        let Kind::If(test, then, otherwise) = body.kind() else { return None };
        let is_pattern = t.as_str() == "%t"
            && !self.style.is_excerpt()
            && *then == build::local(*t)
            && *test == build::prim("isnot", [build::local(*t), build::sym("missing")])
            && self.implied_scope(*t) == Scope::Global
            && !otherwise.free_variables().contains(t);
        is_pattern.then_some([bound, otherwise])
    }

    fn conditional(&mut self, test: &Term, then: &Term, otherwise: &Term) -> Piece {
        match otherwise.kind() {
            Kind::Literal(Literal::None) => self.with_body("when", test, then),
            Kind::Literal(Literal::Bool(false)) => {
                form("and", self.terms([test, then]), Shape::Aligned)
            }
            _ if matches!(then.kind(), Kind::Literal(Literal::Bool(true))) => {
                form("or", self.terms([test, otherwise]), Shape::Aligned)
            }
            _ if is_none(then) => self.with_body("unless", test, otherwise),
            Kind::If(..) => self.cond(test, then, otherwise),
            _ => form("if", self.terms([test, then, otherwise]), Shape::Aligned),
        }
    }

    fn cond(&mut self, test: &Term, then: &Term, mut otherwise: &Term) -> Piece {
        let test = self.term(test);
        let mut clauses = vec![self.clause(test, then)];
        while let Kind::If(test, then, rest) = otherwise.kind() {
            self.enter_line_of(otherwise);
            let test = self.term(test);
            clauses.push(self.clause(test, then));
            otherwise = rest;
        }
        if !is_none(otherwise) {
            clauses.push(self.clause(Piece::word("else"), otherwise));
        }
        form("cond", clauses, Shape::Aligned).broken_if(true)
    }

    fn clause(&mut self, test: Piece, body: &Term) -> Piece {
        Piece::group("(", [test].into_iter().chain(self.body(body)).collect(), ")", Shape::Column)
    }

    fn call(&mut self, callee: &Term, arguments: &[Term], star: Option<&Term>) -> Piece {
        let reads_as_form = self.bare(callee).is_some_and(is_form);
        let head =
            if reads_as_form { self.explicit(callee).at(callee.span()) } else { self.term(callee) };
        let mut parts = vec![head];
        parts.extend(self.terms(arguments));
        parts.extend(star.map(|star| self.term(star).after(". ")));
        Piece::group("(", parts, ")", Shape::Call)
    }

    fn primitive(&mut self, operator: Name, arguments: &[Term]) -> Piece {
        let symbol = arguments.last().and_then(|last| match last.kind() {
            Kind::Literal(Literal::Sym(symbol)) => Some(symbol.as_str()),
            _ => None,
        });
        match (operator.as_str(), arguments, symbol) {
            ("is", [a, _], Some("missing")) => self.plain("missing?", [a]),
            ("isnot", [a, _], Some("missing")) => self.plain("found?", [a]),
            ("is", [a, b], _) => self.plain("is", [a, b]),
            ("not", [a], _) => self.plain("not", [a]),
            ("slot", [object, _], Some(slot))
                if is_plain_name(slot)
                    && let Some(object) = self.bare(object) =>
            {
                Piece::word(format!("{object}.{slot}"))
            }
            _ => {
                let head = Piece::word(format!("#{operator}"));
                let parts = [head].into_iter().chain(self.terms(arguments)).collect();
                Piece::group("(", parts, ")", Shape::Call)
            }
        }
    }
}

/// A form whose body has a line for each part, if it has several.
fn block(head: &'static str, first: Piece, body: Vec<Piece>) -> Piece {
    let has_several = body.len() > 1;
    form(head, [first].into_iter().chain(body), Shape::Block(2)).broken_if(has_several)
}

fn is_none(term: &Term) -> bool {
    matches!(term.kind(), Kind::Literal(Literal::None))
}

fn is_global(term: &Term, name: &str) -> bool {
    matches!(term.kind(), Kind::Id(x, Scope::Global) if x.as_str() == name)
}
