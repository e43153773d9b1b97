//! Text as numbers: what `int`, `float`, `float.fromhex` and `complex` accept.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::arithmetic::spend_on_product;
use super::conversion::nearest_float;
use super::digits::too_many_digits;
use super::long::Long;
use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;

primitives![
    Reads "parse-int" parse_int "(text base): the integer in a string or bytes, or 'missing; a \
        base of 0 is taken from the prefix.",
    Reads "parse-float" parse_float "(text): the float in a string or bytes, or 'missing.",
    Pure "parse-hex-float" parse_hex_float "(text): the float written in hexadecimal.",
    Pure "parse-complex" parse_complex "(text): the complex number, or 'missing if an underscore \
        is out of place.",
];

/// A string or bytes in ASCII, with `?` for whatever is neither a digit nor a space.
fn ascii<'a>(cx: &'a Context, text: Value) -> Result<Cow<'a, str>, Fault> {
    let Some(text) = cx.str(text) else {
        let plain = |&byte: &u8| if byte.is_ascii() { byte as char } else { '?' };
        return Ok(cx.bytes(text)?.iter().map(plain).collect());
    };
    let plain = |point| match char::from_u32(point) {
        Some(char) if char.is_ascii() => char,
        Some(char) if char.is_whitespace() => ' ',
        _ => cx.unicode.decimal_value(point).map_or('?', |digit| (b'0' + digit as u8) as char),
    };
    Ok(text.as_ascii().map_or_else(|| text.points().map(plain).collect(), Cow::Borrowed))
}

fn trimmed(text: &str) -> &str {
    text.trim_matches([' ', '\t', '\n', '\x0b', '\x0c', '\r'])
}

/// Whether the text begins with a minus, and what follows its sign.
fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

/// The text less its underscores, if each stands between two digits.
fn without_underscores(text: &str, radix: u32) -> Option<Cow<'_, str>> {
    if !text.contains('_') {
        return Some(text.into());
    }
    let is_digit = |char: char| char.is_digit(radix);
    let mut underscores = text.match_indices('_');
    underscores
        .all(|(at, _)| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit))
        .then(|| text.replace('_', "").into())
}

/// The radix and the digits of an integer with no sign.
fn split_radix(text: &str, base: u32) -> Option<(u32, &str)> {
    let announced = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => Some(16),
        [b'0', b'o' | b'O', ..] => Some(8),
        [b'0', b'b' | b'B', ..] => Some(2),
        _ => None,
    };
    match announced {
        Some(radix) if base == 0 || base == radix => {
            Some((radix, text[2..].strip_prefix('_').unwrap_or(&text[2..])))
        }
        _ if base != 0 => Some((base, text)),
        _ if text.starts_with('0') && text.contains(|char| !matches!(char, '0' | '_')) => None,
        _ => Some((10, text)),
    }
}

fn parse_int(cx: &mut Context, [text, base]: [Value; 2]) -> Outcome {
    let base @ (0 | 2..=36) = cx.word(base)? else {
        return Err(Fault::value("int() base must be >= 2 and <= 36, or 0"));
    };
    let text = ascii(cx, text)?;
    let (negative, text) = split_sign(trimmed(&text));
    let Some((radix, text)) = split_radix(text, base as u32) else { return Ok(Value::MISSING) };
    let end = text.find(|char: char| !char.is_digit(radix) && char != '_').unwrap_or(text.len());
    let Some(digits) = without_underscores(&text[..end], radix) else { return Ok(Value::MISSING) };
    if !radix.is_power_of_two() && (1..digits.len()).contains(&cx.max_str_digits) {
        let detail = format!(": value has {} digits", digits.len());
        return Err(too_many_digits(cx.max_str_digits, &detail));
    }
    if end < text.len() {
        return Ok(Value::MISSING);
    }
    if let Ok(word) = i64::from_str_radix(&digits, radix) {
        return Ok(Value::int(if negative { -word } else { word }));
    }
    if !radix.is_power_of_two() {
        let half = digits.len() as u64 * u64::from(radix.ilog2()) / 2;
        spend_on_product(cx, half, half)?;
    }
    let number = Long::new(&cx.alarm).parse(digits.as_bytes(), radix)?;
    Ok(number.map_or(Value::MISSING, |number| cx.new_int(if negative { -number } else { number })))
}

fn parse_float(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    let text = ascii(cx, text)?;
    let number = without_underscores(trimmed(&text), 10).and_then(|text| text.parse().ok());
    Ok(number.map_or(Value::MISSING, Value::float))
}

fn parse_hex_float(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    let text = cx.text(text)?.to_string().to_ascii_lowercase();
    let (negative, text) = split_sign(trimmed(&text));
    let invalid = || Fault::value("invalid hexadecimal floating-point string");
    let magnitude = match text {
        "inf" | "infinity" => f64::INFINITY,
        "nan" => f64::NAN,
        _ => match hex_magnitude(text.strip_prefix("0x").unwrap_or(text)).ok_or_else(invalid)? {
            (f64::INFINITY, _) => {
                return Err(Fault::overflow("hexadecimal value too large to represent as a float"));
            }
            (finite, "") => finite,
            _ => return Err(invalid()),
        },
    };
    Ok(Value::float(if negative { -magnitude } else { magnitude }))
}

/// The number that `text` begins with, and the text after it.
fn hex_magnitude(text: &str) -> Option<(f64, &str)> {
    const BEYOND_RANGE: i64 = 1 << 60;
    fn split_digits(text: &str, radix: u32) -> (&str, &str) {
        text.split_at(text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len()))
    }
    let (whole, rest) = split_digits(text, 16);
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), |it| split_digits(it, 16));
    let (negative, (exponent, rest)) = match rest.strip_prefix('p').map(split_sign) {
        Some((negative, unsigned)) => (negative, split_digits(unsigned, 10)),
        None => (false, ("0", rest)),
    };
    let digits = [whole, fraction].concat();
    if digits.is_empty() || exponent.is_empty() {
        return None;
    }
    let exponent = exponent.parse().unwrap_or(BEYOND_RANGE).min(BEYOND_RANGE);
    let exponent = if negative { -exponent } else { exponent } - 4 * fraction.len() as i64;
    Some((nearest_float(&BigUint::parse_bytes(digits.as_bytes(), 16)?, exponent, false), rest))
}

fn parse_complex(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    let text = ascii(cx, text)?;
    let Some(text) = without_underscores(trimmed(&text), 10) else { return Ok(Value::MISSING) };
    let inside = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let parts = complex_parts(inside.map_or(&text, trimmed));
    let (re, im) = parts.ok_or_else(|| Fault::value("complex() arg is a malformed string"))?;
    Ok(cx.new_complex(re, im))
}

fn complex_parts(text: &str) -> Option<(f64, f64)> {
    let Some(text) = text.strip_suffix(['j', 'J']) else { return Some((text.parse().ok()?, 0.0)) };
    let mut signs = text.rmatch_indices(['+', '-']).map(|(at, _)| at);
    let (re, im) = text.split_at(signs.find(|&at| !text[..at].ends_with(['e', 'E'])).unwrap_or(0));
    let im = match im {
        "" | "+" => 1.0,
        "-" => -1.0,
        _ => im.parse().ok()?,
    };
    Some((if re.is_empty() { 0.0 } else { re.parse().ok()? }, im))
}
