//! The expressions of λπ.

use std::fmt;
use std::rc::Rc;

use super::{Class, Fun, Literal, MetaVal, Name, ObjVal, descend};

/// An address in the store Σ.
pub type Location = u32;

/// An expression. Terms are immutable and share their parts, so cloning one is cheap.
#[derive(Clone)]
pub struct Term(Rc<Node>);

struct Node {
    kind: Kind,
    span: Span,
    summary: Summary,
}

/// The forms of λπ. The last six are extensions.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A value without parts.
    Literal(Literal),
    /// `(obj-val class mval fields)`
    ObjVal(Box<ObjVal>),
    /// `(pointer-val ref)`
    Pointer(Location),
    /// A value that a running engine has put in the term. Only its store can read it.
    Handle(Handle),
    /// `(undefined-val)`, which may only be bound by a `let`.
    Undefined,
    /// `(ref n)`, with the name of the variable that it was substituted for.
    Ref(Location, Option<Name>),
    /// `(id x t)`
    Id(Name, Scope),
    /// `(fetch e)`
    Fetch(Term),
    /// `(set! e e)`
    Set(Term, Term),
    /// `(alloc e)`
    Alloc(Term),
    /// `(get-attr e e)`
    GetAttr(Term, Term),
    /// `(set-attr e e := e)`
    SetAttr(Term, Term, Term),
    /// `(if e e e)`
    If(Term, Term, Term),
    /// `(seq e e)`
    Seq(Term, Term),
    /// `(let (name scope = bound) in body)`
    Let { name: Name, scope: Scope, bound: Term, body: Term },
    /// `(assign target := e)`, where the target is an `id` or a `ref`.
    Assign(Term, Term),
    /// `(delete target)`, where the target is an `id` or a `ref`.
    Delete(Term),
    /// `(app callee (e ...))` or `(app callee (e ...) star)`
    App { callee: Term, arguments: Box<[Term]>, star: Option<Term> },
    /// `(frame e)`
    Frame(Term),
    /// `(return e)`
    Return(Term),
    /// `(while test body else)`
    While(Term, Term, Term),
    /// `(loop body next)`
    Loop(Term, Term),
    /// `break`
    Break,
    /// `continue`
    Continue,
    /// `(builtin-prim op (e ...))`
    Prim(Name, Box<[Term]>),
    /// `(fun (x ...) opt-var e)`
    Fun(Fun),
    /// `(object class mval)`
    Object(Term, Box<MetaVal>),
    /// `(list class (e ...))`, and the same for `tuple` and `set`.
    Collection(Collection, Term, Box<[Term]>),
    /// `(tryexcept body name handler otherwise)`
    TryExcept { body: Term, name: Name, handler: Term, otherwise: Term },
    /// `(tryfinally body cleanup)`
    TryFinally(Term, Term),
    /// `(raise e)`
    Raise(Term),
    /// `(err val)`
    Err(Term),
    /// `(module e e)`
    Module(Term, Term),
    /// `(construct-module e)`
    ConstructModule(Term),
    /// `(in-module e ε)`, where ε is the environment to go back to.
    InModule(Term, Environment),
    /// `(with-globals table body)`: the body, with the table as ε.
    WithGlobals(Term, Term),
    /// `(handling exception body)`: the body, marked as the handler of the exception.
    Handling(Term, Term),
    /// `(suspend e)`
    Suspend(Term),
    /// `(resume coroutine e)` or `(resume-raise coroutine e)`
    Resume(Resumption, Term, Term),
    /// `(running ref e)`: where the context of a resumed coroutine ends.
    Running(Location, Term),
    /// `(switch-thread from to)`: parks the whole context in one coroutine, and goes on with another.
    Switch(Term, Term),
}

/// Where a variable lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    /// In the environment ε.
    Global,
    /// In a location that is substituted for it.
    Local,
}

/// The three forms that allocate a collection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collection {
    /// `list`
    List,
    /// `tuple`
    Tuple,
    /// `set`
    Set,
}

/// What a `suspend` does with the value that it is resumed with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resumption {
    /// Evaluates to it.
    Value,
    /// Raises it.
    Raise,
}

/// The ε of an `in-module`.
#[derive(Clone, Debug, PartialEq)]
pub enum Environment {
    /// `((x ref) ...)`
    Bindings(Box<[(Name, Location)]>),
    /// `(pointer-val ref)`, a table in the store.
    Table(Location),
}

/// A run-time value, opaque to this layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handle(pub(crate) u8, pub(crate) u64);

/// A stretch of Python source. Lines count from 1, and columns are UTF-8 bytes counted from 0.
/// A term whose line is 0 has no span of its own, and is part of the term around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The first line.
    pub line: u32,
    /// Where the span starts on its first line.
    pub column: u32,
    /// The last line, or 0 when only the first line is known.
    pub end_line: u32,
    /// Where the span stops on its last line.
    pub end_column: u32,
}

impl Span {
    /// This span if there is one, else `outer`.
    pub fn or(self, outer: Span) -> Span {
        if self.line == 0 { outer } else { self }
    }
}

/// What a pass over a term may find inside, so that it can skip the parts that do not concern it.
#[derive(Clone, Copy, Default)]
struct Summary {
    /// The local variables that are mentioned.
    locals: NameFilter,
    /// Which of the facts below hold. Each holds of a term if it holds of any part.
    facts: u8,
}

impl Summary {
    const HOLDS_LOCATIONS: u8 = 1;
    const ASSIGNS_LOCALS: u8 = 2;
    const CAPTURES_OR_DELETES: u8 = 4;
    const VARIES: u8 = 8;

    #[inline(always)]
    fn of(kind: &Kind) -> Summary {
        let mut summary = Summary { locals: NameFilter(0), facts: Summary::VARIES };
        let is_local = |target: &Term| matches!(target.kind(), Kind::Id(_, Scope::Local));
        match kind {
            Kind::Literal(_) => return Summary::default(),
            Kind::Id(_, Scope::Global) => return summary,
            Kind::Id(name, Scope::Local) => {
                summary.locals.insert(*name);
                return summary;
            }
            Kind::Handle(_) | Kind::Pointer(_) | Kind::Ref(..) => {
                summary.facts |= Summary::HOLDS_LOCATIONS;
            }
            Kind::InModule(..) | Kind::Running(..) => summary.facts |= Summary::HOLDS_LOCATIONS,
            Kind::Assign(target, _) if is_local(target) => summary.facts |= Summary::ASSIGNS_LOCALS,
            Kind::Delete(target) if is_local(target) => {
                summary.facts |= Summary::ASSIGNS_LOCALS | Summary::CAPTURES_OR_DELETES;
            }
            Kind::ObjVal(it) if it.fields.is_empty() && kind.fun().is_none() => summary.facts = 0,
            Kind::Fun(_) | Kind::ObjVal(_) | Kind::Object(..) => {
                kind.fun().into_iter().for_each(|fun| summary.add_function(fun));
            }
            _ => {}
        }
        kind.each_child(|child| {
            summary.locals.0 |= child.0.summary.locals.0;
            summary.facts |= child.0.summary.facts;
        });
        summary
    }

    fn add_function(&mut self, fun: &Fun) {
        fun.open_variables().for_each(|name| self.locals.insert(name));
        self.facts |= if fun.substituted.is_empty() { 0 } else { Summary::HOLDS_LOCATIONS };
        self.facts |= if self.locals.0 == 0 { 0 } else { Summary::CAPTURES_OR_DELETES };
    }

    fn has(self, fact: u8) -> bool {
        self.facts & fact != 0
    }
}

/// A Bloom filter of names.
#[derive(Clone, Copy, Default)]
pub(crate) struct NameFilter(u64);

impl NameFilter {
    pub fn insert(&mut self, name: Name) {
        self.0 |= 1 << (name.number() % 64);
    }
}

impl Term {
    /// A term with no span.
    pub fn new(kind: Kind) -> Term {
        Term::spanned(kind, Span::default())
    }

    /// A term that came from this stretch of Python source.
    pub fn spanned(kind: Kind, span: Span) -> Term {
        Term(Rc::new(Node { summary: Summary::of(&kind), kind, span }))
    }

    /// The same term with another span.
    pub fn at(mut self, span: Span) -> Term {
        match Rc::get_mut(&mut self.0) {
            Some(node) => node.span = span,
            None => self = Term::spanned(self.kind().clone(), span),
        }
        self
    }

    /// The form of the term, with its parts.
    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// The Python source that the term came from.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// Whether the term is a `val`.
    pub fn is_value(&self) -> bool {
        use Kind::{Handle, Literal, ObjVal, Pointer};
        matches!(self.kind(), Literal(_) | ObjVal(_) | Pointer(_) | Handle(_))
    }

    /// False only if none of the names is free in the term.
    pub(crate) fn may_mention_any(&self, names: NameFilter) -> bool {
        self.0.summary.locals.0 & names.0 != 0
    }

    /// False only if no local variable is free in the term.
    pub(crate) fn mentions_locals(&self) -> bool {
        self.0.summary.locals.0 != 0
    }

    /// False only if the collector has nothing to find in the term.
    pub(crate) fn holds_locations(&self) -> bool {
        self.0.summary.has(Summary::HOLDS_LOCATIONS)
    }

    /// Whether the term assigns or deletes a local variable, outside any function within it.
    pub(crate) fn assigns_locals(&self) -> bool {
        self.0.summary.has(Summary::ASSIGNS_LOCALS)
    }

    /// Whether a function within the term captures a local variable, or the term deletes one.
    pub(crate) fn captures_or_deletes(&self) -> bool {
        self.0.summary.has(Summary::CAPTURES_OR_DELETES)
    }

    /// Whether the term is a value that means the same wherever and whenever it is evaluated.
    pub(crate) fn is_constant(&self) -> bool {
        !self.0.summary.has(Summary::VARIES)
    }

    /// A number that no other live term has.
    pub(crate) fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    /// Whether anything else holds this very term.
    pub(crate) fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }
}

impl Kind {
    /// The function that the form itself holds, as a `fun` or in its meta-value.
    pub fn fun(&self) -> Option<&Fun> {
        match self {
            Kind::Fun(fun) => Some(fun),
            Kind::ObjVal(object) => object.meta.fun(),
            Kind::Object(_, meta) => meta.fun(),
            _ => None,
        }
    }

    /// Calls `visit` on each direct subterm, from left to right. The body of a function is not
    /// one: see [`Kind::fun`].
    pub fn each_child<'a>(&'a self, mut visit: impl FnMut(&'a Term)) {
        use Kind::*;
        match self {
            Literal(_) | Pointer(_) | Handle(_) | Undefined | Ref(..) | Id(..) => {}
            Break | Continue | Fun(_) => {}
            Fetch(a) | Alloc(a) | Delete(a) | Frame(a) | Return(a) | Raise(a) | Err(a) => visit(a),
            ConstructModule(a) | InModule(a, _) | Suspend(a) | Running(_, a) => visit(a),
            Set(a, b)
            | GetAttr(a, b)
            | Seq(a, b)
            | Let { bound: a, body: b, .. }
            | Assign(a, b)
            | Loop(a, b)
            | TryFinally(a, b)
            | Module(a, b)
            | WithGlobals(a, b)
            | Handling(a, b)
            | Switch(a, b)
            | Resume(_, a, b) => [a, b].into_iter().for_each(visit),
            SetAttr(a, b, c)
            | If(a, b, c)
            | While(a, b, c)
            | TryExcept { body: a, handler: b, otherwise: c, .. } => {
                [a, b, c].into_iter().for_each(visit);
            }
            App { callee, arguments, star } => {
                visit(callee);
                arguments.iter().for_each(&mut visit);
                star.iter().for_each(visit);
            }
            Prim(_, arguments) => arguments.iter().for_each(visit),
            Collection(_, class, items) => {
                visit(class);
                items.iter().for_each(visit);
            }
            Object(class, meta) => {
                visit(class);
                meta.each_child(&mut visit);
            }
            ObjVal(object) => {
                if let Class::Value(class) = &object.class {
                    visit(class);
                }
                object.meta.each_child(&mut visit);
            }
        }
    }

    /// The same form with each direct subterm replaced, in the order of [`Kind::each_child`].
    pub fn map_children(&self, mut change: impl FnMut(&Term) -> Term) -> Kind {
        use Kind::*;
        let f = &mut change;
        match self {
            Literal(_) | Pointer(_) | Handle(_) | Undefined | Ref(..) | Id(..) => self.clone(),
            Break | Continue | Fun(_) => self.clone(),
            Fetch(a) => Fetch(f(a)),
            Set(a, b) => Set(f(a), f(b)),
            Alloc(a) => Alloc(f(a)),
            GetAttr(a, b) => GetAttr(f(a), f(b)),
            SetAttr(a, b, c) => SetAttr(f(a), f(b), f(c)),
            If(a, b, c) => If(f(a), f(b), f(c)),
            Seq(a, b) => Seq(f(a), f(b)),
            Let { name, scope, bound, body } => {
                Let { name: *name, scope: *scope, bound: f(bound), body: f(body) }
            }
            Assign(a, b) => Assign(f(a), f(b)),
            Delete(a) => Delete(f(a)),
            App { callee, arguments, star } => App {
                callee: f(callee),
                arguments: arguments.iter().map(&mut *f).collect(),
                star: star.as_ref().map(f),
            },
            Frame(a) => Frame(f(a)),
            Return(a) => Return(f(a)),
            While(a, b, c) => While(f(a), f(b), f(c)),
            Loop(a, b) => Loop(f(a), f(b)),
            Prim(name, arguments) => Prim(*name, arguments.iter().map(f).collect()),
            Object(class, meta) => Object(f(class), Box::new(meta.map_children(f))),
            Collection(kind, class, items) => {
                Collection(*kind, f(class), items.iter().map(f).collect())
            }
            TryExcept { body, name, handler, otherwise } => TryExcept {
                body: f(body),
                name: *name,
                handler: f(handler),
                otherwise: f(otherwise),
            },
            TryFinally(a, b) => TryFinally(f(a), f(b)),
            Raise(a) => Raise(f(a)),
            Err(a) => Err(f(a)),
            Module(a, b) => Module(f(a), f(b)),
            ConstructModule(a) => ConstructModule(f(a)),
            InModule(a, outer) => InModule(f(a), outer.clone()),
            WithGlobals(a, b) => WithGlobals(f(a), f(b)),
            Handling(a, b) => Handling(f(a), f(b)),
            Suspend(a) => Suspend(f(a)),
            Switch(a, b) => Switch(f(a), f(b)),
            Resume(how, a, b) => Resume(*how, f(a), f(b)),
            Running(coroutine, a) => Running(*coroutine, f(a)),
            ObjVal(object) => ObjVal(Box::new(super::ObjVal {
                class: match &object.class {
                    Class::Value(class) => Class::Value(f(class)),
                    named => named.clone(),
                },
                meta: object.meta.map_children(f),
                fields: object.fields.clone(),
            })),
        }
    }
}

/// Terms are equal when their forms are, whatever their spans and the names on their references.
impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        match (self.kind(), other.kind()) {
            (Kind::Ref(here, _), Kind::Ref(there, _)) => here == there,
            (this, that) => Rc::ptr_eq(&self.0, &other.0) || descend(|| this == that),
        }
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        descend(|| self.kind().fmt(out))
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if !matches!(self.kind, Kind::Literal(_) | Kind::Id(..) | Kind::Handle(_) | Kind::Ref(..)) {
            let kind = std::mem::replace(&mut self.kind, Kind::Break);
            descend(|| drop(kind));
        }
    }
}
