//! Targets: assignment, unpacking, augmented assignment and `del`.

use rustpython_parser::ast::{self, Expr};

use super::displays::MOST_PENDING;
use super::expressions::operator_functions;
use super::{Lets, Lowerer, count, item};
use crate::syntax::build::{call, let_, local, none, seq};
use crate::syntax::{Term, descend};

impl<'a> Lowerer<'a> {
    /// `a = b = v` ⇒ `(let (%value v) (assign a %value) (assign b %value))`
    pub(super) fn assignment(&mut self, targets: &'a [Expr], value: &'a Expr) -> Term {
        if let ([target], Expr::Tuple(values)) = (targets, value)
            && let Some(targets) = parts(target)
            && targets.len() == values.elts.len()
            && targets.len() <= MOST_PENDING
            && !targets.iter().chain(&values.elts).any(Expr::is_starred_expr)
        {
            return self.parallel_assignment(targets, &values.elts);
        }
        let value = self.expression(value);
        if let [target] = targets {
            return self.store(target, value);
        }
        let mut lets = Lets::default();
        let value = self.hold(&mut lets, "%value", value);
        lets.around(self.store_each(targets, |_| value.clone()))
    }

    /// `a, b = x, y` ⇒ `(let (%1 x %2 y) (assign a %1) (assign b %2))`
    fn parallel_assignment(&mut self, targets: &'a [Expr], values: &'a [Expr]) -> Term {
        let mut lets = Lets::default();
        let mut held = Vec::new();
        for (value, number) in values.iter().zip(1..) {
            let value = self.expression(value);
            held.push(self.hold(&mut lets, &format!("%{number}"), value));
        }
        lets.around(self.store_each(targets, |position| held[position].clone()))
    }

    fn store_each(&mut self, targets: &'a [Expr], value: impl Fn(usize) -> Term) -> Term {
        let stores =
            targets.iter().enumerate().map(|(at, target)| self.store_at(target, value(at)));
        seq(stores.collect::<Vec<Term>>())
    }

    /// The same as [`Lowerer::store`], but a name that may be on a line of its own is marked.
    fn store_at(&mut self, target: &'a Expr, value: Term) -> Term {
        let store = self.store(target, value);
        if self.is_spread && target.is_name_expr() { store.at(self.span(target)) } else { store }
    }

    /// Evaluates `value`, then the parts of `target`, and then assigns.
    pub(super) fn store(&mut self, target: &'a Expr, value: Term) -> Term {
        descend(|| match target {
            Expr::Name(name) => self.store_name(&name.id, value),
            Expr::Starred(starred) => self.store(&starred.value, value),
            Expr::Attribute(attribute) => {
                self.note_static_attribute(attribute);
                let place =
                    [self.expression(&attribute.value), self.mangled_string(&attribute.attr)];
                let span = self.attribute_span(self.span(target), attribute);
                self.store_through("%setattr", place, value).at(span)
            }
            Expr::Subscript(subscript) => {
                let place = [self.expression(&subscript.value), self.expression(&subscript.slice)];
                self.store_through("%setitem", place, value).at(self.span(target))
            }
            _ => self.unpacking(parts(target).unwrap_or_default(), value).at(self.span(target)),
        })
    }

    /// `o.a = v` ⇒ `(let (%value v) (%setattr o "a" %value))`, without the `let` where the order
    /// of evaluation cannot show.
    fn store_through(&self, setter: &str, [object, key]: [Term; 2], mut value: Term) -> Term {
        let mut lets = Lets::default();
        if !(self.is_inert(&object) && self.is_inert(&key)) {
            value = self.hold(&mut lets, "%value", value);
        }
        lets.around(call(setter, [object, key, value]))
    }

    /// `a, b = v` ⇒ `(let (%items (%unpack v 2)) (assign a (#item %items 0)) ...)`
    fn unpacking(&mut self, targets: &'a [Expr], value: Term) -> Term {
        let unpacked = unpack(value, targets.len(), targets.iter().position(Expr::is_starred_expr));
        let items = local("%items");
        let_("%items", unpacked, self.store_each(targets, |position| item(&items, position)))
    }

    /// `x += v` ⇒ `(assign x (%iadd x v))`
    pub(super) fn augmented_assignment(&mut self, statement: &'a ast::StmtAugAssign) -> Term {
        let (_, operator) = operator_functions(statement.op);
        let (whole, mut span) = (self.span(statement), self.span(&*statement.target));
        let (object, key, getter, setter) = match &*statement.target {
            Expr::Attribute(target) => {
                span = self.attribute_span(span, target);
                let name = self.mangled_string(&target.attr);
                (self.expression(&target.value), name, "%getattr", "%setattr")
            }
            Expr::Subscript(target) => {
                let object = self.expression(&target.value);
                (object, self.expression(&target.slice), "%getitem", "%setitem")
            }
            target => {
                let operands = [self.expression(target), self.expression(&statement.value)];
                return self.store(target, call(operator, operands));
            }
        };
        // `o[k] += v` ⇒ `(let (%owner o %key k) (%setitem %owner %key (%iadd (%getitem ...) v)))`
        let mut lets = Lets::default();
        let object = self.hold(&mut lets, "%owner", object);
        let key = self.hold(&mut lets, "%key", key);
        let old = call(getter, [object.clone(), key.clone()]).at(span);
        let new = call(operator, [old, self.expression(&statement.value)]).at(whole);
        lets.around(call(setter, [object, key, new]).at(span))
    }

    /// `del x, o.a, o[k]` ⇒ `(seq (delete x) (%delattr o "a") (%delitem o k))`
    pub(super) fn delete_all(&mut self, targets: &'a [Expr]) -> Term {
        descend(|| seq(targets.iter().map(|target| self.delete(target)).collect::<Vec<Term>>()))
    }

    fn delete(&mut self, target: &'a Expr) -> Term {
        let term = match target {
            Expr::Name(name) => self.delete_name(&name.id),
            Expr::Attribute(attribute) => {
                let place =
                    [self.expression(&attribute.value), self.mangled_string(&attribute.attr)];
                return call("%delattr", place)
                    .at(self.attribute_span(self.span(target), attribute));
            }
            Expr::Subscript(e) => {
                call("%delitem", [self.expression(&e.value), self.expression(&e.slice)])
            }
            _ => return parts(target).map_or_else(none, |targets| self.delete_all(targets)),
        };
        term.at(self.span(target))
    }
}

/// A tuple of `length` items of `value`, in which the one at `star` is a list of the spare ones.
pub(super) fn unpack(value: Term, length: usize, star: Option<usize>) -> Term {
    match star {
        None => call("%unpack", [value, count(length)]),
        Some(before) => call("%unpack-star", [value, count(before), count(length - before - 1)]),
    }
}

/// The targets inside a tuple or a list.
fn parts(target: &Expr) -> Option<&[Expr]> {
    match target {
        Expr::Tuple(ast::ExprTuple { elts, .. }) | Expr::List(ast::ExprList { elts, .. }) => {
            Some(elts)
        }
        _ => None,
    }
}
