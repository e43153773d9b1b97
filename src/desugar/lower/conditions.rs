//! Tests, `and`, `or` and comparisons. No value has its truth tested twice, except in the
//! versions that do so for an `and` or `or` inside another.

use rustpython_parser::ast::{self, BoolOp, CmpOp, Expr, UnaryOp};

use super::constants::known_truth;
use super::{Lets, Lowerer, missing, nest, or_else};
use crate::desugar::Feature;
use crate::syntax::build::{boolean, call, if_, let_, local, prim};
use crate::syntax::{Term, descend};

impl<'a> Lowerer<'a> {
    /// A term that gives `True` or `False` by the truth of `expression`.
    pub(super) fn test(&mut self, expression: &'a Expr) -> Term {
        descend(|| match expression {
            Expr::UnaryOp(unary) if unary.op == UnaryOp::Not => {
                prim("not", [self.test(&unary.operand)])
            }
            Expr::BoolOp(operation) => self.tests(operation.op, &operation.values),
            Expr::IfExp(e) => if_(self.test(&e.test), self.test(&e.body), self.test(&e.orelse)),
            Expr::Compare(comparison) => {
                let decide =
                    |operator, result| if gives_bool(operator) { result } else { truth(result) };
                self.chain(comparison, decide, and).at(self.span(comparison))
            }
            _ => match truth(self.expression(expression)) {
                test if test.is_value() || self.source.has(Feature::OwnPositions) => {
                    test.at(self.span(expression))
                }
                test => test,
            },
        })
    }

    /// As a test, `a and b` ⇒ `(and (%truth a) (%truth b))`, and likewise `or`.
    fn tests(&mut self, operator: BoolOp, operands: &'a [Expr]) -> Term {
        let tests = operands.iter().map(|operand| self.test(operand)).collect();
        nest(tests, if operator == BoolOp::And { and } else { or })
    }

    /// As a value, `a or b` ⇒ `(let (%t a) (if (%truth %t) %t b))`
    pub(super) fn boolean_value(&mut self, operation: &'a ast::ExprBoolOp) -> Term {
        let last = operation.values.len() - 1;
        let tests_once = !self.source.has(Feature::RetestedOperands)
            || self.source.has(Feature::OperandsTestedOnce);
        let mut operands = Vec::new();
        for (position, operand) in operation.values.iter().enumerate() {
            operands.push(match operand {
                Expr::BoolOp(_) if tests_once && position < last => {
                    (self.decisive(operation.op, operand), true)
                }
                _ => (self.expression(operand), false),
            });
        }
        let joined = operands.into_iter().rev().reduce(|(rest, _), (first, is_tested)| {
            let term = match is_tested {
                true => or_else(first, rest),
                false => short_circuit(operation.op, first, rest),
            };
            (term, false)
        });
        joined.map_or_else(missing, |(term, _)| term)
    }

    /// The value of an operand if it decides `operator`, else `'missing`. In `(a and b) or c`, a
    /// false `a` is thus not tested again by the `or`.
    fn decisive(&mut self, operator: BoolOp, operand: &'a Expr) -> Term {
        descend(|| match operand {
            Expr::BoolOp(inner) if inner.op == operator => {
                nest(inner.values.iter().map(|e| self.decisive(operator, e)).collect(), or_else)
            }
            Expr::BoolOp(inner) => {
                let Some((last, others)) = inner.values.split_last() else { return missing() };
                let (others, last) = (self.tests(inner.op, others), self.decisive(operator, last));
                match inner.op {
                    BoolOp::And => if_(others, last, missing()),
                    BoolOp::Or => if_(others, missing(), last),
                }
            }
            _ => short_circuit(operator, self.expression(operand), missing()),
        })
    }

    /// `a < b` ⇒ `(%lt a b)`
    pub(super) fn comparison_value(&mut self, comparison: &'a ast::ExprCompare) -> Term {
        let join = |first, rest| short_circuit(BoolOp::And, first, rest);
        self.chain(comparison, |_, result| result, join)
    }

    /// `a < b < c` ⇒ `(let (%left a %right b) (join (%lt %left %right) (%lt %right c)))`, with each
    /// comparison passed through `decide`.
    fn chain(
        &mut self,
        comparison: &'a ast::ExprCompare,
        decide: impl Fn(CmpOp, Term) -> Term,
        join: impl Fn(Term, Term) -> Term,
    ) -> Term {
        let last = comparison.ops.len() - 1;
        let mut left = self.expression(&comparison.left);
        let mut links = Vec::new();
        for (position, (&operator, operand)) in
            comparison.ops.iter().zip(&comparison.comparators).enumerate()
        {
            let mut lets = Lets::default();
            let mut right = match operator {
                CmpOp::In | CmpOp::NotIn if position == last => self.container(operand),
                _ => self.expression(operand),
            };
            if position < last {
                left = self.hold(&mut lets, "%left", left);
                right = self.hold(&mut lets, ["%right", "%left"][position % 2], right);
            }
            links.push((lets, decide(operator, compare(operator, left, right.clone()))));
            left = right;
        }
        let nested = links.into_iter().rev().fold(None, |rest, (lets, link)| match rest {
            Some(rest) => Some(lets.around(join(link, rest))),
            None => Some(link),
        });
        nested.unwrap_or(left)
    }
}

/// `(%truth value)`
pub(super) fn truth(value: Term) -> Term {
    known_truth(&value).map_or_else(|| call("%truth", [value]), boolean)
}

/// `(and first second)`
fn and(first: Term, second: Term) -> Term {
    if_(first, second, boolean(false))
}

/// `(or first second)`
pub(super) fn or(first: Term, second: Term) -> Term {
    if_(first, boolean(true), second)
}

/// The value of `first` if its truth decides `operator`, else `rest`.
fn short_circuit(operator: BoolOp, first: Term, rest: Term) -> Term {
    let t = local("%t");
    let choice = match operator {
        BoolOp::And => if_(truth(t.clone()), rest, t),
        BoolOp::Or => if_(truth(t.clone()), t, rest),
    };
    let_("%t", first, choice)
}

fn compare(operator: CmpOp, left: Term, right: Term) -> Term {
    let function = match operator {
        CmpOp::Is => return prim("is", [left, right]),
        CmpOp::IsNot => return prim("isnot", [left, right]),
        CmpOp::Eq => "%eq",
        CmpOp::NotEq => "%ne",
        CmpOp::Lt => "%lt",
        CmpOp::LtE => "%le",
        CmpOp::Gt => "%gt",
        CmpOp::GtE => "%ge",
        CmpOp::In => "%in",
        CmpOp::NotIn => "%not-in",
    };
    call(function, [left, right])
}

fn gives_bool(operator: CmpOp) -> bool {
    matches!(operator, CmpOp::Is | CmpOp::IsNot | CmpOp::In | CmpOp::NotIn)
}
