//! What the constants of a syntax tree stand for.

use super::ast::Constant;
use super::string_literal;
use crate::syntax::Literal;

/// The first item of a tuple that stands for a frozen set. No Python string is written so, because
/// its first character would be doubled.
const FROZEN: &str = "\u{10ffff}frozenset";

/// The value of a constant, in the terms of λπ.
pub enum Meaning<'a> {
    /// A value without parts.
    Literal(Literal),
    /// A tuple of these, which only a tree that a program has made holds.
    Tuple(&'a [Constant]),
    /// A frozen set of these, likewise.
    FrozenSet(&'a [Constant]),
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
        Constant::Tuple(items) => {
            return match &items[..] {
                [Constant::Str(mark), members @ ..] if mark == FROZEN => {
                    Meaning::FrozenSet(members)
                }
                _ => Meaning::Tuple(items),
            };
        }
        Constant::Ellipsis => return Meaning::Ellipsis,
    })
}

/// The constant that stands for a frozen set, for which the parser's tree has none.
pub(crate) fn frozen_set(mut members: Vec<Constant>) -> Constant {
    members.insert(0, Constant::Str(FROZEN.to_owned()));
    Constant::Tuple(members)
}
