//! The text of a constant in an annotation: its `repr`, but for `...` and infinity.

use rustpython_parser::ast::Constant;

use crate::desugar::parse::{Meaning, meaning, string_literal};
use crate::syntax::{Literal, descend};

pub(super) fn constant(value: &Constant) -> String {
    match value {
        Constant::None => "None".to_owned(),
        Constant::Bool(truth) => if *truth { "True" } else { "False" }.to_owned(),
        Constant::Ellipsis => "...".to_owned(),
        Constant::Int(number) => number.to_string(),
        Constant::Float(number) => float(*number, ".0"),
        Constant::Complex { imag, .. } => float(*imag, "") + "j",
        Constant::Bytes(bytes) => {
            let points: Vec<u32> = bytes.iter().copied().map(u32::from).collect();
            format!("b{}", quoted(&points, |character| character.is_ascii_graphic()))
        }
        Constant::Str(text) => match string_literal(text) {
            Literal::SurrogateStr(points) => quoted(&points, is_printable),
            Literal::Str(text) => {
                quoted(&Vec::from_iter(text.chars().map(u32::from)), is_printable)
            }
            _ => String::new(),
        },
        Constant::Tuple(items) => {
            let all = |items: &[Constant]| {
                descend(|| Vec::from_iter(items.iter().map(constant)).join(", "))
            };
            match meaning(value) {
                Meaning::FrozenSet([]) => "frozenset()".to_owned(),
                Meaning::FrozenSet(members) => format!("frozenset({{{}}})", all(members)),
                _ => format!("({}{})", all(items), if items.len() == 1 { "," } else { "" }),
            }
        }
    }
}

/// A number that is not negative. One that is whole ends with `point`.
fn float(number: f64, point: &str) -> String {
    let scientific = format!("{number:e}");
    let Some((digits, exponent)) = scientific.split_once('e') else { return "1e309".to_owned() };
    match exponent.parse::<i32>().unwrap_or(0) {
        -4..16 if number.fract() == 0.0 => format!("{number}{point}"),
        -4..16 => number.to_string(),
        exponent => format!("{digits}e{exponent:+03}"),
    }
}

fn quoted(points: &[u32], is_printable: impl Fn(char) -> bool) -> String {
    let has = |character: char| points.contains(&character.into());
    let quote = if has('\'') && !has('"') { '"' } else { '\'' };
    let escape = |&point: &u32| match char::from_u32(point) {
        Some('\n') => "\\n".to_owned(),
        Some('\r') => "\\r".to_owned(),
        Some('\t') => "\\t".to_owned(),
        Some(character) if character == quote || character == '\\' => format!("\\{character}"),
        Some(character) if character == ' ' || is_printable(character) => character.to_string(),
        _ if point <= 0xff => format!("\\x{point:02x}"),
        _ if point <= 0xffff => format!("\\u{point:04x}"),
        _ => format!("\\U{point:08x}"),
    };
    format!("{quote}{}{quote}", points.iter().map(escape).collect::<String>())
}

/// Rust's `escape_debug` spares the same categories as Python's `repr`, after a first character.
fn is_printable(character: char) -> bool {
    character.is_ascii_graphic()
        || format!(" {character}").escape_debug().count() == 2 && !character.is_ascii()
}
