//! What the constants of a syntax tree stand for.

use super::ast::Constant;
use super::string_literal;
use crate::syntax::Literal;

/// The value of a constant, in the terms of λπ.
pub enum Meaning<'a> {
    /// A value without parts.
    Literal(Literal),
    /// A tuple of these, which only a tree that a program has made holds.
    Tuple(&'a [Constant]),
    /// `...`
    Ellipsis,
}

/// What a constant stands for.
pub fn meaning(constant: &Constant) -> Meaning<'_> {
    Meaning::Literal(match constant {
        Constant::None => Literal::None,
        Constant::Bool(truth) => Literal::Bool(*truth),
        Constant::Str(text) => string_literal(text),
        Constant::Bytes(bytes) => Literal::Bytes(bytes.as_slice().into()),
        Constant::Int(number) => Literal::integer(number.clone()),
        Constant::Float(number) => Literal::Float(*number),
        Constant::Complex { real, imag } => Literal::Complex(*real, *imag),
        Constant::Tuple(items) => return Meaning::Tuple(items),
        Constant::Ellipsis => return Meaning::Ellipsis,
    })
}
