//! Small builders that keep code which makes terms in the shape of the terms.

use std::cell::RefCell;

use super::{Class, Collection, Function, Kind, Literal, MetaVal, Name, ObjVal, Scope, Term};

/// A value without parts.
pub fn literal(literal: Literal) -> Term {
    Term::new(Kind::Literal(literal))
}

/// `None`
pub fn none() -> Term {
    literal(Literal::None)
}

/// `True` or `False`
pub fn boolean(truth: bool) -> Term {
    literal(Literal::Bool(truth))
}

/// An integer.
pub fn int(number: i64) -> Term {
    literal(Literal::Int(number))
}

/// A string.
pub fn string(text: &str) -> Term {
    literal(Literal::Str(text.into()))
}

/// A byte string.
pub fn bytes(bytes: &[u8]) -> Term {
    literal(Literal::Bytes(bytes.into()))
}

/// `'name`
pub fn sym(name: impl Into<Name>) -> Term {
    literal(Literal::Sym(name.into()))
}

/// `(undefined-val)`
pub fn undefined() -> Term {
    Term::new(Kind::Undefined)
}

/// `(id name local)`
pub fn local(name: impl Into<Name>) -> Term {
    Term::new(Kind::Id(name.into(), Scope::Local))
}

/// `(id name global)`. Most leaves of a term are `%` names, so each of those is made only once.
pub fn global(name: impl Into<Name>) -> Term {
    thread_local!(static RESERVED: RefCell<Vec<Option<Term>>> = RefCell::default());
    let name = name.into();
    let make = || Term::new(Kind::Id(name, Scope::Global));
    if !name.is_reserved() {
        return make();
    }
    RESERVED.with_borrow_mut(|made| {
        let number = name.number() as usize;
        if made.len() <= number {
            made.resize(number + 1, None);
        }
        made[number].get_or_insert_with(make).clone()
    })
}

/// `(if test then otherwise)`
pub fn if_(test: Term, then: Term, otherwise: Term) -> Term {
    Term::new(Kind::If(test, then, otherwise))
}

/// `(seq a b ...)`, nested to the right; `None` if there are no parts.
pub fn seq(parts: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>) -> Term {
    let join = |rest, first| Term::new(Kind::Seq(first, rest));
    parts.into_iter().rev().reduce(join).unwrap_or_else(none)
}

/// `(let (name local = bound) in body)`
pub fn let_(name: impl Into<Name>, bound: Term, body: Term) -> Term {
    Term::new(Kind::Let { name: name.into(), scope: Scope::Local, bound, body })
}

/// `(assign target := value)`
pub fn assign(target: Term, value: Term) -> Term {
    Term::new(Kind::Assign(target, value))
}

/// `(delete target)`
pub fn delete(target: Term) -> Term {
    Term::new(Kind::Delete(target))
}

/// `(app callee (argument ...))`
pub fn app(callee: Term, arguments: impl IntoIterator<Item = Term>) -> Term {
    Term::new(Kind::App { callee, arguments: arguments.into_iter().collect(), star: None })
}

/// `(%name argument ...)`
pub fn call(name: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
    app(global(name), arguments)
}

/// `(#name argument ...)`
pub fn prim(name: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
    Term::new(Kind::Prim(name.into(), arguments.into_iter().collect()))
}

/// `(fun ...)`
pub fn fun(function: Function) -> Term {
    Term::new(Kind::Fun(function.into()))
}

/// `(return value)`
pub fn return_(value: Term) -> Term {
    Term::new(Kind::Return(value))
}

/// `(while test body otherwise)`
pub fn while_(test: Term, body: Term, otherwise: Term) -> Term {
    Term::new(Kind::While(test, body, otherwise))
}

/// `(loop body next)`
pub fn loop_(body: Term, next: Term) -> Term {
    Term::new(Kind::Loop(body, next))
}

/// `(raise value)`
pub fn raise(value: Term) -> Term {
    Term::new(Kind::Raise(value))
}

/// `(tryexcept body name handler otherwise)`
pub fn try_except(body: Term, name: impl Into<Name>, handler: Term, otherwise: Term) -> Term {
    Term::new(Kind::TryExcept { body, name: name.into(), handler, otherwise })
}

/// `(tryfinally body cleanup)`
pub fn try_finally(body: Term, cleanup: Term) -> Term {
    Term::new(Kind::TryFinally(body, cleanup))
}

/// `(handling exception body)`
pub fn handling(exception: Term, body: Term) -> Term {
    Term::new(Kind::Handling(exception, body))
}

/// `[item ...]`
pub fn list(items: impl IntoIterator<Item = Term>) -> Term {
    Term::new(Kind::Collection(Collection::List, global("%list"), items.into_iter().collect()))
}

/// `#(item ...)`: a value if every item is one, else the form that allocates a tuple.
pub fn tuple(items: impl IntoIterator<Item = Term>) -> Term {
    thread_local!(static EMPTY: Term = tuple_of(Vec::new()));
    let items: Vec<Term> = items.into_iter().collect();
    if items.is_empty() { EMPTY.with(Term::clone) } else { tuple_of(items) }
}

fn tuple_of(items: Vec<Term>) -> Term {
    Term::new(if items.iter().all(Term::is_value) {
        let (class, meta) = (Class::Named("%tuple".into()), MetaVal::Tuple(items));
        Kind::ObjVal(Box::new(ObjVal { class, meta, fields: Vec::new() }))
    } else {
        Kind::Collection(Collection::Tuple, global("%tuple"), items.into())
    })
}
