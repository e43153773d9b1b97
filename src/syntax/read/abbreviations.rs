//! The abbreviations for expressions, each expanded as docs/notation.md says.

use super::{Read, Reader};
use crate::syntax::build::{
    assign, boolean, call, global, if_, let_, local, none, prim, raise, sym, try_except, while_,
};
use crate::syntax::{Kind, Name, Term};

/// `(found? a)` ⇒ `(#isnot a 'missing)`
pub(super) fn is_found(term: Term) -> Term {
    prim("isnot", [term, sym("missing")])
}

/// Joins `parts` from the right, so that the last one stands as it is.
fn chain(parts: Vec<Term>, join: impl Fn(Term, Term) -> Term) -> Option<Term> {
    parts.into_iter().rev().reduce(|rest, first| join(first, rest))
}

/// The body of the first clause whose test holds, else `otherwise`.
fn first_that_holds(clauses: Vec<(Term, Term)>, otherwise: Term) -> Term {
    clauses.into_iter().rfold(otherwise, |rest, (test, body)| if_(test, body, rest))
}

impl Reader<'_> {
    /// `(+ a b c)` ⇒ `(#num+ (#num+ a b) c)`
    pub(super) fn arithmetic(&mut self, operator: &str) -> Read {
        let first = self.comparison(operator)?;
        Ok(self.rest()?.into_iter().fold(first, |left, right| prim(operator, [left, right])))
    }

    /// `(< a b)` ⇒ `(#num< a b)`
    pub(super) fn comparison(&mut self, operator: &str) -> Read {
        Ok(prim(operator, [self.term()?, self.term()?]))
    }

    /// `(let (x a y b) body ...)`
    pub(super) fn let_many(&mut self) -> Read {
        let bindings = self.bracketed(b'(', |r| {
            let (name, bound) = (r.name()?, r.term()?);
            r.bind(name);
            Ok((name, bound))
        })?;
        let body = self.body()?;
        Ok(bindings.into_iter().rfold(body, |body, (name, bound)| {
            self.unbind(name);
            let_(name, bound, body)
        }))
    }

    /// `(cond (test body ...) ... (else body ...))`
    pub(super) fn cond(&mut self) -> Read {
        let mut clauses = Vec::new();
        while !self.at_close() {
            if self.at_form("else") {
                let otherwise =
                    self.parenthesised(|r| r.keyword("else").and_then(|()| r.body()))?;
                return Ok(first_that_holds(clauses, otherwise));
            }
            clauses.push(self.parenthesised(|r| Ok((r.term()?, r.body()?)))?);
        }
        Ok(first_that_holds(clauses, none()))
    }

    /// `(and a b)` ⇒ `(if a b False)`
    pub(super) fn and(&mut self) -> Read {
        Ok(chain(self.rest()?, |a, b| if_(a, b, boolean(false))).unwrap_or_else(|| boolean(true)))
    }

    /// `(or a b)` ⇒ `(if a True b)`
    pub(super) fn or(&mut self) -> Read {
        Ok(chain(self.rest()?, |a, b| if_(a, boolean(true), b)).unwrap_or_else(|| boolean(false)))
    }

    /// `(or-else a b)` ⇒ `(let (%t a) (if (found? %t) %t b))`
    pub(super) fn or_else(&mut self) -> Read {
        let t = self.unused("%t");
        let join = |a, b| let_(t, a, if_(is_found(local(t)), local(t), b));
        Ok(chain(self.rest()?, join).unwrap_or_else(|| sym("missing")))
    }

    /// `(by-shortcut shortcut ... (else general ...))`, where a shortcut is one of
    ///
    /// - `(when test fast ...)` ⇒ `(if (if %shortcuts test False) (seq fast ...) rest)`
    /// - `attempt` ⇒ `(let (%s (if %shortcuts attempt 'undecided)) (if (is %s 'undecided) rest %s))`
    pub(super) fn by_shortcut(&mut self) -> Read {
        let mut shortcuts = Vec::new();
        while !self.at_form("else") {
            if self.at_close() {
                return Err(self.expected("the general definition, as `(else ...)`"));
            }
            shortcuts.push(if self.at_form("when") {
                self.parenthesised(|r| {
                    r.keyword("when")?;
                    Ok((Some(r.term()?), r.body()?))
                })?
            } else {
                (None, self.term()?)
            });
        }
        let general = self.parenthesised(|r| r.keyword("else").and_then(|()| r.body()))?;
        let s = self.unused("%s");
        let if_on = |term, otherwise: Term| {
            if_(global("%shortcuts"), self.unless_heard(term, otherwise.clone()), otherwise)
        };
        Ok(shortcuts.into_iter().rfold(general, |rest, (test, fast)| match test {
            Some(test) => if_(if_on(test, boolean(false)), fast, rest),
            None => {
                let is_undecided = prim("is", [local(s), sym("undecided")]);
                let_(s, if_on(fast, sym("undecided")), if_(is_undecided, rest, local(s)))
            }
        }))
    }

    /// `(for (x iterable) body ...)`
    pub(super) fn for_(&mut self) -> Read {
        self.iteration(|r| Ok(call("%iter", [r.term()?])), |i| call("%next", [i]))
    }

    /// `(each (x items) body ...)`
    pub(super) fn each(&mut self) -> Read {
        self.iteration(|r| Ok(prim("cursor", [r.term()?])), |i| prim("advance!", [i]))
    }

    /// `(for-range (i start stop) body ...)`
    pub(super) fn for_range(&mut self) -> Read {
        self.iteration(|r| Ok(prim("counter", [r.term()?, r.term()?])), |i| prim("advance!", [i]))
    }

    /// `(let (%i start) (while True (let (x (next %i)) (if (found? x) (seq body ...) break))))`
    fn iteration(&mut self, start: fn(&mut Self) -> Read, next: fn(Term) -> Term) -> Read {
        let (x, start) = self.parenthesised(|r| Ok((r.name()?, start(r)?)))?;
        let (i, body) = self.binding(&[x], |r| Ok((r.unused("%i"), r.body()?)))?;
        let turn = let_(x, next(local(i)), if_(is_found(local(x)), body, Term::new(Kind::Break)));
        Ok(let_(i, start, while_(boolean(true), turn, none())))
    }

    /// `(try body (e class handler ...))` ⇒
    /// `(let (%v None) (tryexcept (assign %v body) %e (if (#instance? %e class) (let (e %e) handler ...) (raise %e)) %v))`
    pub(super) fn try_(&mut self) -> Read {
        let (value, raised) = (self.unused("%v"), self.unused("%e"));
        let body = assign(local(value), self.term()?);
        let clause = |r: &mut Self| {
            let (name, class) = (r.name()?, r.term()?);
            let handler = let_(name, local(raised), r.binding(&[name], Self::body)?);
            Ok((prim("instance?", [local(raised), class]), handler))
        };
        let clauses = self.until_close(|r| r.parenthesised(clause))?;
        let handler = first_that_holds(clauses, raise(local(raised)));
        Ok(let_(value, none(), try_except(body, raised, handler, local(value))))
    }

    /// A variable for an expansion to bind, which hides none that the text has bound.
    pub(super) fn unused(&self, stem: &str) -> Name {
        let mut name = Name::new(stem);
        while self.binders.contains_key(&name) {
            name = Name::new(&format!("{name}*"));
        }
        name
    }
}
