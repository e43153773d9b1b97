//! The backslash escapes of string and bytes literals, as codecs.

use super::{Obstacle, Progress, invalid, unfinished};
use crate::delta::language::text::basics::write_escape;
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Str, StrBuf, Value};
use crate::unicode::Unicode;

fn escaped(text: Str, is_quoted: bool) -> Vec<u8> {
    let mut out = StrBuf::with_capacity(text.len());
    for point in text.points() {
        match point {
            0x09 => out.push_str("\\t"),
            0x0A => out.push_str("\\n"),
            0x0D => out.push_str("\\r"),
            0x27 if is_quoted => out.push_str("\\'"),
            0x5C => out.push_str("\\\\"),
            0x20..0x7F => out.push(point),
            _ => write_escape(&mut out, point),
        }
    }
    out.into_latin1()
}

pub(super) fn encode(text: Str, out: &mut Vec<u8>) -> Progress {
    *out = escaped(text, false);
    Ok(())
}

pub(super) fn encode_raw(text: Str, out: &mut Vec<u8>) -> Progress {
    let mut result = StrBuf::with_capacity(text.len());
    for point in text.points() {
        if point < 0x100 { result.push(point) } else { write_escape(&mut result, point) }
    }
    *out = result.into_latin1();
    Ok(())
}

pub(super) fn escape_bytes(cx: &mut Context, [data]: [Value; 1]) -> Outcome {
    let result = escaped(Str::Narrow(cx.bytes(data)?), true);
    Ok(cx.new_bytes(result))
}

/// The value of at most `limit` digits at the start of the bytes, and how many there are.
fn number(bytes: &[u8], radix: u32, limit: usize) -> (u32, usize) {
    let digits = bytes.iter().take(limit).map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold((0, 0), |(value, count), digit| (value * radix + digit, count + 1))
}

/// The escapes that strings and bytes share, but for `\x`: the meaning of what follows a backslash,
/// and its length.
fn common_escape(rest: &[u8]) -> Option<(Option<u32>, usize)> {
    let point = match *rest.first()? {
        b'\n' => return Some((None, 1)),
        b'0'..=b'7' => {
            let (value, length) = number(rest, 8, 3);
            return Some((Some(value), length));
        }
        byte @ (b'\\' | b'\'' | b'"') => byte,
        b'a' => 0x07,
        b'b' => 0x08,
        b't' => 0x09,
        b'n' => 0x0A,
        b'v' => 0x0B,
        b'f' => 0x0C,
        b'r' => 0x0D,
        _ => return None,
    };
    Some((Some(point.into()), 1))
}

/// The `\x`, `\u` or `\U` escape at `start`, and the position after it.
fn hexadecimal(
    bytes: &[u8],
    start: usize,
    too_big: &'static str,
) -> Result<(u32, usize), Obstacle> {
    let (wanted, truncated) = match bytes.get(start + 1) {
        Some(b'x') => (2, "truncated \\xXX escape"),
        Some(b'u') => (4, "truncated \\uXXXX escape"),
        _ => (8, "truncated \\UXXXXXXXX escape"),
    };
    let (point, count) = number(&bytes[start + 2..], 16, wanted);
    let stop = start + 2 + count;
    match point {
        _ if count < wanted && stop == bytes.len() => unfinished(start..stop, truncated),
        _ if count < wanted => invalid(start..stop, truncated),
        0x11_0000.. => invalid(start..stop, too_big),
        _ => Ok((point, stop)),
    }
}

/// The `\N{name}` at `start`, and the position after it.
fn by_name(unicode: Unicode, bytes: &[u8], start: usize) -> Result<(u32, usize), Obstacle> {
    const MALFORMED: &str = "malformed \\N character escape";
    let name = match &bytes[start + 2..] {
        [b'{', rest @ ..] => memchr::memchr(b'}', rest).map(|length| &rest[..length]),
        [] => None,
        _ => return invalid(start..start + 2, MALFORMED),
    };
    let Some(name) = name else { return unfinished(start..bytes.len(), MALFORMED) };
    let stop = start + 4 + name.len();
    match str::from_utf8(name).ok().and_then(|name| unicode.named(name)) {
        Some(point) => Ok((point, stop)),
        None if name.is_empty() => invalid(start..stop - 1, MALFORMED),
        None => invalid(start..stop, "unknown Unicode character name"),
    }
}

pub(super) fn decode(unicode: Unicode, bytes: &[u8], out: &mut StrBuf) -> Progress {
    let mut at = 0;
    while at < bytes.len() {
        let (point, next) = match &bytes[at..] {
            [b'\\'] => return unfinished(at..at + 1, "\\ at end of string"),
            [b'\\', b'x' | b'u' | b'U', ..] => hexadecimal(bytes, at, "illegal Unicode character")?,
            [b'\\', b'N', ..] => by_name(unicode, bytes, at)?,
            [b'\\', rest @ ..] if let Some((point, length)) = common_escape(rest) => {
                out.extend(point);
                at += 1 + length;
                continue;
            }
            _ => (bytes[at].into(), at + 1),
        };
        out.push(point);
        at = next;
    }
    Ok(())
}

pub(super) fn decode_raw(bytes: &[u8], is_final: bool, out: &mut StrBuf) -> Progress {
    let mut at = 0;
    while at < bytes.len() {
        let (point, next) = match bytes[at..] {
            [b'\\'] if !is_final => return unfinished(at..at + 1, ""),
            [b'\\', b'u' | b'U', ..] => hexadecimal(bytes, at, "\\Uxxxxxxxx out of range")?,
            [b'\\', other, ..] => {
                out.push('\\'.into());
                (other.into(), at + 2)
            }
            _ => (bytes[at].into(), at + 1),
        };
        out.push(point);
        at = next;
    }
    Ok(())
}

pub(super) fn unescape_bytes(cx: &mut Context, [data, errors]: [Value; 2]) -> Outcome {
    let (bytes, errors) = (cx.bytes(data)?, cx.text(errors)?);
    let (mut out, mut at) = (Vec::with_capacity(bytes.len()), 0);
    while at < bytes.len() {
        let (value, length) = match &bytes[at..] {
            [b'\\'] => return Err(Fault::value("Trailing \\ in string")),
            [b'\\', b'x', rest @ ..] => match number(rest, 16, 2) {
                (value, 2) => (Some(value), 3),
                (_, count) => (bad_hexadecimal(errors, at)?, 1 + count),
            },
            [b'\\', rest @ ..] if let Some(escape) = common_escape(rest) => escape,
            _ => (Some(bytes[at].into()), 0),
        };
        out.extend(value.map(|value| value as u8));
        at += 1 + length;
    }
    Ok(cx.new_bytes(out))
}

fn bad_hexadecimal(errors: Str, at: usize) -> Result<Option<u32>, Fault> {
    match errors.as_ascii() {
        Some("replace") => Ok(Some('?'.into())),
        Some("ignore") => Ok(None),
        Some("strict") => Err(Fault::value(format!("invalid \\x escape at position {at}"))),
        _ => Err(Fault::value(format!("decoding error; unknown error handling code: {errors}"))),
    }
}

pub(super) fn invalid_escape(cx: &mut Context, [data, is_text]: [Value; 2]) -> Outcome {
    let (mut rest, is_text) = (cx.bytes(data)?, cx.is_truthy(is_text));
    while let Some(at) = memchr::memchr(b'\\', rest)
        && let Some(&letter) = rest.get(at + 1)
    {
        let warning = match common_escape(&rest[at + 1..]) {
            Some((Some(value @ 0o400..), _)) => {
                format!("invalid octal escape sequence '\\{value:o}'")
            }
            None if letter != b'x' && !(is_text && b"uUN".contains(&letter)) => {
                format!("invalid escape sequence '\\{}'", char::from(letter))
            }
            _ => {
                rest = &rest[at + 2..];
                continue;
            }
        };
        return Ok(cx.new_str(warning));
    }
    Ok(Value::MISSING)
}
