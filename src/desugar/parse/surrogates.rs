//! Lone surrogates in the tree's string constants, which are Rust strings and cannot hold one.
//!
//! [`ESCAPE`] followed by U+E000 + n stands for the surrogate U+D800 + n, and a doubled `ESCAPE`
//! for itself. Strings written this way can be joined like any others.

use crate::syntax::Literal;

const ESCAPE: char = char::MAX;
const SHIFT: u32 = 0xE000 - 0xD800;

/// The Python string that a `Constant::Str` stands for.
pub fn string_literal(constant: &str) -> Literal {
    if !constant.contains(ESCAPE) {
        return Literal::Str(constant.into());
    }
    let mut characters = constant.chars();
    let mut points = Vec::new();
    while let Some(character) = characters.next() {
        points.push(match character {
            ESCAPE => match characters.next() {
                Some(shifted @ '\u{e000}'..='\u{e7ff}') => u32::from(shifted) - SHIFT,
                _ => ESCAPE.into(),
            },
            _ => character.into(),
        });
    }
    Literal::string(&points)
}

/// Adds a code point to a `Constant::Str`.
pub fn push_code_point(constant: &mut String, point: u32) {
    match char::from_u32(point) {
        Some(ESCAPE) => constant.extend([ESCAPE, ESCAPE]),
        Some(character) => constant.push(character),
        None => constant.extend(std::iter::once(ESCAPE).chain(char::from_u32(point + SHIFT))),
    }
}

/// Adds text to a `Constant::Str`.
pub(super) fn push_text(constant: &mut String, text: &str) {
    // Only the characters of the last plane begin with this byte.
    if memchr::memchr(0xf4, text.as_bytes()).is_some() {
        text.chars().for_each(|character| push_code_point(constant, character.into()));
    } else {
        constant.push_str(text);
    }
}
