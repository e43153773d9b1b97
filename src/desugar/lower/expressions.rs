//! Expressions: the dispatch, and the forms that are one call of the prelude.

use std::ops::Range;

use rustpython_parser::ast::{self, Expr, Operator, Ranged, UnaryOp};

use super::Lowerer;
use super::constants::{constant, is_constant, negated};
use crate::syntax::build::{call, if_, none, return_};
use crate::syntax::{Kind, Literal, Span, Term, descend};

impl<'a> Lowerer<'a> {
    /// The term for an expression, marked with its place in the source.
    pub(super) fn expression(&mut self, expression: &'a Expr) -> Term {
        if !self.source.allowance().permits_work() {
            return none();
        }
        let (span, was_spread) = (self.span(expression), self.is_spread);
        self.is_spread = (was_spread || span.end_line != span.line) && !is_folded_list(expression);
        let term = descend(|| self.unmarked(expression));
        self.is_spread = was_spread;
        match term.kind() {
            _ if has_identity(&term) => self.shared(term, expression),
            // A literal cannot fail, so only a debugger that goes from line to line needs its mark.
            Kind::Literal(_) if !was_spread => term,
            _ if term.span().line == 0 => term.at(span),
            _ => term,
        }
    }

    /// Constants that are written alike are one term, and so one object, as in CPython.
    fn shared(&mut self, value: Term, expression: &Expr) -> Term {
        let text = self.source.text().get(Range::from(expression.range())).unwrap_or_default();
        let earlier = self.constants.entry(text).or_insert_with(|| value.clone());
        if *earlier == value { earlier.clone() } else { value }
    }

    /// The expression if it is there, else `None`.
    pub(super) fn optional(&mut self, expression: &'a Option<Box<Expr>>) -> Term {
        expression.as_deref().map_or_else(none, |expression| self.expression(expression))
    }

    /// An expression as a whole body. It is returned if its value would otherwise be lost, or its
    /// temporary taken for one of the variables that open the body.
    pub(super) fn result(&mut self, expression: &'a Expr) -> Term {
        let term = self.expression(expression);
        let opens_with_let = matches!(term.kind(), Kind::Let { .. });
        if opens_with_let || self.unit.suspension().is_some() { return_(term) } else { term }
    }

    fn unmarked(&mut self, expression: &'a Expr) -> Term {
        match expression {
            Expr::Constant(e) => constant(&e.value),
            Expr::Name(e) => self.load_name(&e.id),
            Expr::NamedExpr(e) => {
                let value = self.expression(&e.value);
                self.store(&e.target, value)
            }
            Expr::BinOp(e) => {
                let (function, _) = operator_functions(e.op);
                call(function, [self.expression(&e.left), self.expression(&e.right)])
            }
            Expr::UnaryOp(e) => self.unary(e),
            Expr::BoolOp(e) => self.boolean_value(e),
            Expr::Compare(e) => self.comparison_value(e),
            Expr::IfExp(e) => {
                if_(self.test(&e.test), self.expression(&e.body), self.expression(&e.orelse))
            }
            Expr::Attribute(e) => {
                let parts = [self.expression(&e.value), self.mangled_string(&e.attr)];
                call("%getattr", parts).at(self.attribute_span(self.span(e), e))
            }
            Expr::Subscript(e) => {
                call("%getitem", [self.expression(&e.value), self.expression(&e.slice)])
            }
            Expr::Slice(e) => {
                call("%make-slice", [&e.lower, &e.upper, &e.step].map(|part| self.optional(part)))
            }
            Expr::Call(e) => self.call_expression(e),
            Expr::Lambda(e) => self.lambda(expression, e),
            Expr::List(e) => self.list_display(&e.elts),
            Expr::Tuple(e) => self.tuple_display(&e.elts),
            Expr::Set(e) => self.set_display(&e.elts),
            Expr::Dict(e) => self.dict_display(e),
            Expr::ListComp(e) => self.list_comprehension(expression, e),
            Expr::SetComp(e) => self.set_comprehension(expression, e),
            Expr::DictComp(e) => self.dict_comprehension(expression, e),
            Expr::GeneratorExp(e) => self.generator_expression(expression, e),
            Expr::Yield(e) => {
                let value = self.optional(&e.value);
                self.yield_(value)
            }
            Expr::YieldFrom(e) => call("%yield-from", [self.expression(&e.value)]),
            Expr::Await(e) => call("%await", [self.expression(&e.value)]),
            Expr::JoinedStr(e) => self.joined_string(e),
            Expr::FormattedValue(e) => self.formatted_value(e),
            Expr::Starred(e) => self.starred_annotation(e),
        }
    }

    /// `yield v` ⇒ `(suspend v)`, or in an async generator `(%async-yield v)`
    pub(super) fn yield_(&self, value: Term) -> Term {
        if self.unit.scope.is_coroutine {
            return call("%async-yield", [value]);
        }
        Term::new(Kind::Suspend(value))
    }

    /// `-x` ⇒ `(%neg x)`, but `-1` is a literal.
    fn unary(&mut self, unary: &'a ast::ExprUnaryOp) -> Term {
        let operand = self.expression(&unary.operand);
        match unary.op {
            UnaryOp::USub => negated(&operand).unwrap_or_else(|| call("%neg", [operand])),
            UnaryOp::UAdd => call("%pos", [operand]),
            UnaryOp::Invert => call("%invert", [operand]),
            UnaryOp::Not => call("%not", [operand]),
        }
    }

    /// An operation on an attribute that is written on a later line starts at the attribute's name.
    pub(super) fn attribute_span(&self, whole: Span, attribute: &ast::ExprAttribute) -> Span {
        if whole.line == whole.end_line {
            return whole;
        }
        let Span { end_line: line, end_column, .. } = self.span(attribute);
        let column = end_column.saturating_sub(attribute.attr.chars().count() as u32);
        if line == whole.line { whole } else { Span { line, column, ..whole } }
    }
}

fn has_identity(term: &Term) -> bool {
    use Literal::{BigInt, Bytes, Complex};
    matches!(term.kind(), Kind::ObjVal(_) | Kind::Literal(BigInt(_) | Bytes(_) | Complex(..)))
}

/// Whether this is a list that CPython makes from one constant.
fn is_folded_list(expression: &Expr) -> bool {
    matches!(expression, Expr::List(list) if list.elts.len() > 2 && list.elts.iter().all(is_constant))
}

/// The prelude's functions for `a op b` and for `a op= b`.
pub(super) fn operator_functions(operator: Operator) -> (&'static str, &'static str) {
    match operator {
        Operator::Add => ("%add", "%iadd"),
        Operator::Sub => ("%sub", "%isub"),
        Operator::Mult => ("%mul", "%imul"),
        Operator::MatMult => ("%matmul", "%imatmul"),
        Operator::Div => ("%truediv", "%itruediv"),
        Operator::FloorDiv => ("%floordiv", "%ifloordiv"),
        Operator::Mod => ("%mod", "%imod"),
        Operator::Pow => ("%pow", "%ipow"),
        Operator::LShift => ("%lshift", "%ilshift"),
        Operator::RShift => ("%rshift", "%irshift"),
        Operator::BitOr => ("%or", "%ior"),
        Operator::BitXor => ("%xor", "%ixor"),
        Operator::BitAnd => ("%and", "%iand"),
    }
}
