//! The text of literals and names.

use std::borrow::Cow;
use std::fmt::Write;

use crate::syntax::read::is_word;
use crate::syntax::{Literal, Name};

/// The short form of a literal.
pub(crate) fn literal(literal: &Literal) -> String {
    match literal {
        Literal::None => "None".into(),
        Literal::Bool(truth) => if *truth { "True" } else { "False" }.into(),
        Literal::Int(number) => number.to_string(),
        Literal::BigInt(number) => number.to_string(),
        Literal::Float(number) => float(*number),
        Literal::Complex(real, imaginary) => complex(*real, *imaginary),
        Literal::Str(text) => string(text),
        Literal::SurrogateStr(points) => quoted(points.iter().copied(), char::MAX),
        Literal::Bytes(bytes) => format!("b{}", quoted(bytes.iter().map(|&b| b.into()), '~')),
        Literal::Sym(name) if is_word(name.as_str()) => format!("'{name}"),
        Literal::Sym(name) => format!("(sym {})", string(name.as_str())),
    }
}

fn float(number: f64) -> String {
    let sign = if number.is_sign_negative() { '-' } else { '+' };
    match number {
        _ if number.is_nan() => format!("{sign}nan.0"),
        _ if number.is_infinite() => format!("{sign}inf.0"),
        _ => format!("{number:?}"),
    }
}

fn complex(real: f64, imaginary: f64) -> String {
    let imaginary = float(imaginary);
    if real.to_bits() == 0 {
        return format!("{imaginary}j");
    }
    let sign = if imaginary.starts_with(['+', '-']) { "" } else { "+" };
    format!("{}{sign}{imaginary}j", float(real))
}

pub(super) fn string(text: &str) -> String {
    quoted(text.chars().map(u32::from), char::MAX)
}

/// The code points in quotes, with those above `plainest` and the invisible ones escaped.
fn quoted(points: impl Iterator<Item = u32>, plainest: char) -> String {
    let mut text = String::from('"');
    for point in points {
        let _ = match char::from_u32(point) {
            Some(plain @ ('"' | '\\')) => write!(text, "\\{plain}"),
            Some(space @ ('\n' | '\r' | '\t')) => write!(text, "{}", space.escape_default()),
            Some(plain) if plain <= plainest && is_visible(plain) => write!(text, "{plain}"),
            _ if point <= 0xFF => write!(text, "\\x{point:02X}"),
            _ => write!(text, "\\u{{{point:X}}}"),
        };
    }
    text + "\""
}

fn is_visible(character: char) -> bool {
    character == '\'' || character.escape_debug().len() == 1
}

/// A name where the reader expects one, in quotes if it would read as something else.
pub(super) fn name(name: Name) -> Cow<'static, str> {
    match name.as_str() {
        text if is_word(text) && !matches!(text, "=" | "no-var") => text.into(),
        text => string(text).into(),
    }
}
