//! Reading the codecs `unicode_escape` and `raw_unicode_escape`.

use super::{Obstacle, Progress, invalid, unfinished};
use crate::unicode::Unicode;

/// The value of at most `limit` digits at the start of the bytes, and how many there are.
pub fn number(bytes: &[u8], radix: u32, limit: usize) -> (u32, usize) {
    let digits = bytes.iter().take(limit).map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold((0, 0), |(value, count), digit| (value * radix + digit, count + 1))
}

/// The escapes that strings and bytes share, but for `\x`: the meaning of what follows a backslash,
/// and its length.
pub fn common_escape(rest: &[u8]) -> Option<(Option<u32>, usize)> {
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

pub fn decode(unicode: Unicode, bytes: &[u8], out: &mut impl Extend<u32>) -> Progress {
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
        out.extend([point]);
        at = next;
    }
    Ok(())
}

pub fn decode_raw(bytes: &[u8], is_final: bool, out: &mut impl Extend<u32>) -> Progress {
    let mut at = 0;
    while at < bytes.len() {
        let (point, next) = match bytes[at..] {
            [b'\\'] if !is_final => return unfinished(at..at + 1, ""),
            [b'\\', b'u' | b'U', ..] => hexadecimal(bytes, at, "\\Uxxxxxxxx out of range")?,
            [b'\\', other, ..] => {
                out.extend(['\\'.into()]);
                (other.into(), at + 2)
            }
            _ => (bytes[at].into(), at + 1),
        };
        out.extend([point]);
        at = next;
    }
    Ok(())
}
