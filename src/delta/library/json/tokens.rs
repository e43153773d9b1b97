//! The tokens of JSON, as Python's `json` reads and writes them.

use crate::delta::language::codecs::{join_surrogates, utf_16_units};
use crate::delta::language::text::view::{part, seek};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Str, StrBuf, Value};

primitives![
    Pure "json-quote" quote "(string only-ascii): a JSON literal for it.",
    Pure "json-string" string "(text start strict): #(string stop), for the literal whose opening \
        quote is just before start. The details of a fault are the text and the position.",
    Pure "json-skip" skip "(text start): the first position from start on that is not white space.",
    Pure "json-number" number "(text start): #(digits is-float), for the number there, or 'missing.",
];

/// The escapes of one letter, and what they stand for.
const LETTERS: &[u8] = b"\"\\bfnrt/";
const MEANINGS: &[u8] = b"\"\\\x08\x0C\n\r\t/";

fn translate(point: u32, from: &[u8], to: &[u8]) -> Option<u32> {
    from.iter().position(|&byte| u32::from(byte) == point).map(|index| to[index].into())
}

fn quote(cx: &mut Context, [string, only_ascii]: [Value; 2]) -> Outcome {
    let text = cx.text(string)?;
    let mut out = StrBuf::with_capacity(text.len() + 2);
    write_quoted(&mut out, text, cx.is_truthy(only_ascii));
    Ok(cx.new_str(out))
}

pub fn write_quoted(out: &mut StrBuf, text: Str, only_ascii: bool) {
    let (limit, mut from) = (if only_ascii { 0x7F } else { u32::MAX }, 0);
    out.push(0x22);
    loop {
        let at = seek(text, from, |point| matches!(point, 0..0x20 | 0x22 | 0x5C) || point >= limit);
        out.append(text.slice(from..at));
        let Some(point) = text.get(at) else { break };
        match translate(point, MEANINGS, LETTERS) {
            Some(letter) => out.extend([0x5C, letter]),
            None => utf_16_units(point).for_each(|unit| out.push_str(&format!("\\u{unit:04x}"))),
        }
        from = at + 1;
    }
    out.push(0x22);
}

/// The unit that the four digits at a position stand for. Something must follow them.
fn unit(text: Str, at: usize) -> Option<u32> {
    text.get(at + 4)?;
    let mut digits = text.slice(at..at + 4).points();
    digits.try_fold(0, |value, point| Some(value << 4 | char::from_u32(point)?.to_digit(16)?))
}

/// The content of a literal and the position after it; or what is wrong, and where.
pub fn read_string(
    text: Str,
    start: usize,
    strict: bool,
) -> Result<(StrBuf, usize), (&'static str, i64)> {
    let (mut out, mut from) = (StrBuf::new(), start);
    let is_special = |point: u32| point == 0x22 || point == 0x5C || (strict && point < 0x20);
    loop {
        let at = seek(text, from, is_special);
        out.append(text.slice(from..at));
        let (point, length) = match (text.get(at), text.get(at + 1)) {
            (Some(0x22), _) => return Ok((out, at + 1)),
            (Some(..0x20), _) => return Err(("Invalid control character at", at as i64)),
            (_, None) => return Err(("Unterminated string starting at", start as i64 - 1)),
            (_, Some(0x75)) => {
                let first = unit(text, at + 2).ok_or(("Invalid \\uXXXX escape", at as i64 + 1))?;
                let has_second = text.slice(at + 6..at + 8) == Str::Narrow(b"\\u");
                match (first, unit(text, at + 8).filter(|_| has_second)) {
                    (0xD800..0xDC00, Some(low @ 0xDC00..0xE000)) => {
                        (join_surrogates(first, low), 12)
                    }
                    _ => (first, 6),
                }
            }
            (_, Some(letter)) => {
                (translate(letter, LETTERS, MEANINGS).ok_or(("Invalid \\escape", at as i64))?, 2)
            }
        };
        out.push(point);
        from = at + length;
    }
}

fn string(cx: &mut Context, [text, start, strict]: [Value; 3]) -> Outcome {
    let read = read_string(cx.text(text)?, cx.natural(start)?, cx.is_truthy(strict));
    let (content, stop) =
        read.map_err(|(message, at)| Fault::detailed("json", message, vec![text, Value::int(at)]))?;
    let content = cx.new_str(content);
    Ok(cx.new_tuple(&[content, Value::count(stop)]))
}

/// The first position from `start` on that is not white space.
#[inline]
pub fn next_token(text: Str, start: usize) -> usize {
    seek(text, start, |point| !matches!(point, 0x20 | 0x09 | 0x0A | 0x0D))
}

fn skip(cx: &mut Context, [text, start]: [Value; 2]) -> Outcome {
    Ok(Value::count(next_token(cx.text(text)?, cx.natural(start)?)))
}

/// Where the number at a position stops, and whether it is a float.
pub fn number_end(text: Str, start: usize) -> Option<(usize, bool)> {
    let after = |at: usize, marks: &[u8]| translate(text.get(at)?, marks, marks).map(|_| at + 1);
    let digits = |at: usize| {
        Some(seek(text, at, |point| !(0x30..0x3A).contains(&point))).filter(|&stop| stop > at)
    };
    let unsigned = after(start, b"-").unwrap_or(start);
    let whole = after(unsigned, b"0").or_else(|| digits(unsigned))?;
    let fraction = after(whole, b".").and_then(digits).unwrap_or(whole);
    let exponent = after(fraction, b"eE").and_then(|at| digits(after(at, b"+-").unwrap_or(at)));
    let stop = exponent.unwrap_or(fraction);
    Some((stop, stop > whole))
}

fn number(cx: &mut Context, [text, start]: [Value; 2]) -> Outcome {
    let start = cx.natural(start)?;
    let Some((stop, is_float)) = number_end(cx.text(text)?, start) else {
        return Ok(Value::MISSING);
    };
    let digits = part(cx, text, start..stop)?;
    Ok(cx.new_tuple(&[digits, is_float.into()]))
}
