//! The primitives on strings that the whole prelude uses.

use std::fmt::Write;

use super::view::seek;
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Str, StrBuf, Value, classes};

primitives![
    Pure "str-concat" ..concat "(string ...): the strings end to end.",
    Pure "str-join" join "(separator items): the strings of a list or a tuple with the separator \
        between them; 'undecided if an item is not a string.",
    Pure "str=" equal "(a b): whether two strings have the same code points.",
    Pure "str<" less "(a b): whether the first string sorts before the second.",
    Pure "str-repr" repr "(string): a literal for it.",
    Pure "str-escape-wide" escape_wide "(string): it with an escape for all that is not ASCII.",
    Pure "str-slice" slice "(string start stop): the part from start up to stop, cut to fit.",
    Pure "str-exact" exact "(string): a %str with the same code points.",
    Pure "str-hash" hash "(string): its hash.",
    Pure "str-code" code "(string): its first code point.",
    Pure "code-str" character "(point): the string of one code point.",
];

fn concat(cx: &mut Context, parts: &[Value]) -> Outcome {
    let mut length = 0;
    for part in parts {
        length += cx.text(*part)?.len();
    }
    cx.ensure_room(length)?;
    if let [first, second] = *parts {
        match cx.text(first)?.len() {
            0 => return exact(cx, [second]),
            whole if whole == length => return exact(cx, [first]),
            _ => {}
        }
        return cx.concat(first, second).ok_or_else(|| Fault::expected("a string"));
    }
    let mut joined = StrBuf::with_capacity(length);
    for part in parts {
        joined.append(cx.text(*part)?);
    }
    Ok(cx.new_str(joined))
}

fn join(cx: &mut Context, [separator, items]: [Value; 2]) -> Outcome {
    let (separator, items) = (cx.text(separator)?, cx.sequence(items)?);
    let mut length = separator.len().saturating_mul(items.len().saturating_sub(1));
    for item in items {
        let Some(text) = cx.str(*item) else { return Ok(Value::UNDECIDED) };
        length = length.saturating_add(text.len());
    }
    if let [only] = *items {
        return exact(cx, [only]);
    }
    cx.ensure_room(length)?;
    let mut joined = StrBuf::with_capacity(length);
    for (index, item) in items.iter().enumerate() {
        if index > 0 && !separator.is_empty() {
            joined.append(separator);
        }
        joined.append(cx.text(*item)?);
    }
    Ok(cx.new_str(joined))
}

fn equal(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    let (first, second) = (cx.text(a)?, cx.text(b)?);
    Ok((a == b || first == second).into())
}

fn less(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    Ok((cx.text(a)? < cx.text(b)?).into())
}

/// Writes a code point as `\xFF`, `\uFFFF` or `\UFFFFFFFF`.
pub fn write_escape(out: &mut StrBuf, point: u32) {
    // Writing to a `StrBuf` cannot fail.
    let _ = match point {
        0..0x100 => write!(out, "\\x{point:02x}"),
        0x100..0x1_0000 => write!(out, "\\u{point:04x}"),
        _ => write!(out, "\\U{point:08x}"),
    };
}

/// Writes a quoted literal in which only the code points that are `shown` stand for themselves.
pub fn write_literal(
    out: &mut StrBuf,
    text: Str,
    shown: impl Fn(u32) -> bool,
    always_escaped: Option<char>,
) {
    let has = |quote: u8| seek(text, 0, |point| point == u32::from(quote)) < text.len();
    let quote = u32::from(if has(b'\'') && !has(b'"') { b'"' } else { b'\'' });
    out.push(quote);
    let is_plain = |point| matches!(point, 0x20..0x7F) && !matches!(point, 0x22 | 0x27 | 0x5C);
    let plain = if always_escaped.is_some() { 0 } else { seek(text, 0, |point| !is_plain(point)) };
    out.append(text.slice(0..plain));
    for point in text.slice(plain..usize::MAX).points() {
        match point {
            0x09 => out.push_str("\\t"),
            0x0A => out.push_str("\\n"),
            0x0D => out.push_str("\\r"),
            0x5C => out.push_str("\\\\"),
            _ if point == quote || Some(point) == always_escaped.map(u32::from) => {
                out.extend([0x5C, point])
            }
            _ if shown(point) => out.push(point),
            _ => write_escape(out, point),
        }
    }
    out.push(quote);
}

pub fn repr(cx: &mut Context, [string]: [Value; 1]) -> Outcome {
    let text = cx.text(string)?;
    let mut literal = StrBuf::with_capacity(text.len() + 2);
    write_literal(&mut literal, text, |point| cx.unicode.is_printable(point), None);
    Ok(cx.new_str(literal))
}

fn escape_wide(cx: &mut Context, [string]: [Value; 1]) -> Outcome {
    let text = cx.text(string)?;
    if text.as_ascii().is_some() {
        return Ok(string);
    }
    let mut escaped = StrBuf::with_capacity(text.len());
    for point in text.points() {
        if point < 0x80 { escaped.push(point) } else { write_escape(&mut escaped, point) }
    }
    Ok(cx.new_str(escaped))
}

fn slice(cx: &mut Context, [string, start, stop]: [Value; 3]) -> Outcome {
    let part = StrBuf::from(cx.text(string)?.slice(cx.natural(start)?..cx.natural(stop)?));
    Ok(cx.new_str(part))
}

fn exact(cx: &mut Context, [string]: [Value; 1]) -> Outcome {
    let text = cx.text(string)?;
    if cx.class_of(string) == classes::STR {
        return Ok(string);
    }
    let copy = StrBuf::from(text);
    Ok(cx.new_str(copy))
}

fn hash(cx: &mut Context, [string]: [Value; 1]) -> Outcome {
    cx.str_hash(string).map(Value::int).ok_or_else(|| Fault::expected("a string"))
}

fn code(cx: &mut Context, [string]: [Value; 1]) -> Outcome {
    let point = cx.text(string)?.get(0).ok_or_else(|| Fault::expected("a character"))?;
    Ok(Value::int(point.into()))
}

fn character(cx: &mut Context, [point]: [Value; 1]) -> Outcome {
    match cx.word(point)? {
        point @ 0..0x11_0000 => Ok(cx.new_char(point as u32)),
        _ => Err(Fault::value("chr() arg not in range(0x110000)")),
    }
}
