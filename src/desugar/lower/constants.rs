//! Literals, and the expressions that CPython's compiler treats as constants.

use num_bigint::BigInt;
use rustpython_parser::ast::{Constant, Expr, Operator};

use crate::desugar::parse::{Meaning, meaning};
use crate::syntax::build::{call, global, literal, tuple};
use crate::syntax::{Kind, Literal, Term, descend};

pub(super) fn constant(value: &Constant) -> Term {
    match meaning(value) {
        Meaning::Literal(value) => literal(value),
        Meaning::Tuple(items) => descend(|| tuple(items.iter().map(constant))),
        Meaning::FrozenSet(members) => {
            call("%frozenset-of", [descend(|| tuple(members.iter().map(constant)))])
        }
        Meaning::Ellipsis => global("%Ellipsis"),
    }
}

/// The literal `-x`, if `operand` is a literal number `x`.
pub(super) fn negated(operand: &Term) -> Option<Term> {
    let Kind::Literal(number) = operand.kind() else { return None };
    Some(literal(match number {
        Literal::Int(number) => Literal::integer(-BigInt::from(*number)),
        Literal::BigInt(number) => Literal::integer(-&**number),
        Literal::Float(number) => Literal::Float(-number),
        Literal::Complex(real, imaginary) => Literal::Complex(-real, -imaginary),
        _ => return None,
    }))
}

/// The truth of `True` or `False`. That of any other value is for its class to say.
pub(super) fn known_truth(term: &Term) -> Option<bool> {
    match term.kind() {
        Kind::Literal(Literal::Bool(truth)) => Some(*truth),
        _ => None,
    }
}

/// Whether CPython would fold `expression`. That shows in the order of a set display's items. The
/// arithmetic itself is still left to the prelude.
pub(super) fn is_constant(expression: &Expr) -> bool {
    descend(|| match expression {
        Expr::Constant(_) => true,
        Expr::Name(name) => name.id.as_str() == "__debug__",
        Expr::Tuple(tuple) => tuple.elts.iter().all(is_constant),
        Expr::UnaryOp(unary) => is_constant(&unary.operand),
        Expr::Subscript(subscript) => {
            is_constant(&subscript.value) && is_constant(&subscript.slice)
        }
        Expr::BinOp(binary) => {
            let is_formatting = binary.op == Operator::Mod && is_text(&binary.left);
            !is_formatting && is_constant(&binary.right) && is_constant(&binary.left)
        }
        _ => false,
    })
}

fn is_text(expression: &Expr) -> bool {
    let value = expression.as_constant_expr().map(|constant| &constant.value);
    matches!(value, Some(Constant::Str(_) | Constant::Bytes(_)))
}
