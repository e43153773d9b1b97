//! The backslash escapes of string and bytes literals, as codecs.

use super::Progress;
use crate::charsets::escapes::{common_escape, number};
use crate::delta::language::text::basics::write_escape;
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Str, StrBuf, Value};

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
