//! The templates of `str.format`, and the formatting of strings.

use std::ops::Range;

use super::plain_text;
use crate::delta::language::formatting::specification::{Align, Sign, Spec};
use crate::delta::language::numbers::formatting::{float_format, int_format};
use crate::delta::language::text::view::{all, append_within_limit, part, seek};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Lookup, Store, Str, StrBuf, Tag, Value, classes};

primitives![
    Pure "str-format" str_format "(string spec type-name): it, laid out by a format specification.",
    Pure "template-piece" piece "(template start): #(literal name spec conversion stop): some \
        text, and the parts of the field that follows it, or None for each.",
    Pure "field-name-head" name_head "(name): #(key stop): the index or the word that it starts with.",
    Pure "field-name-step" name_step "(name start): #(is-attribute key stop): its next `.key` or `[key]`.",
    Reads Shortcut "template-format" format "(template items table): the template with each field \
        filled, if all takes plain data and nothing is wrong; else 'undecided.",
];

const OPEN: u32 = b'{' as u32;
const CLOSE: u32 = b'}' as u32;

fn is_one_of(point: u32, marks: &[u8]) -> bool {
    u8::try_from(point).is_ok_and(|byte| marks.contains(&byte))
}

fn str_format(cx: &mut Context, [string, spec, type_name]: [Value; 3]) -> Outcome {
    let type_name = cx.text(type_name)?;
    let spec = Spec::parse(cx.unicode, cx.text(spec)?, Some('s'), &type_name)?;
    let refuse =
        |what: &str| Err(Fault::value(format!("{what} not allowed in string format specifier")));
    match spec.sign {
        _ if spec.letter() != Some('s') => return Err(spec.unknown_kind(&type_name)),
        Some(Sign::Space) => return refuse("Space"),
        Some(_) => return refuse("Sign"),
        _ if spec.no_negative_zero => return refuse("Negative zero coercion (z)"),
        _ if spec.alternate => return refuse("Alternate form (#)"),
        _ if spec.align == Some(Align::AfterSign) => return refuse("'=' alignment"),
        _ => cx.ensure_room(spec.width)?,
    }
    let kept = 0..spec.precision.unwrap_or(usize::MAX);
    let body = cx.text(string)?.slice(kept.clone());
    if body.len() >= spec.width {
        return part(cx, string, kept);
    }
    let padded = spec.pad(body, Align::Left);
    Ok(cx.new_str(padded))
}

/// `{name!conversion:spec}`
struct Field {
    name: Range<usize>,
    conversion: Option<u32>,
    spec: Range<usize>,
}

/// Literal text, which ends at a field or after the first of a doubled brace.
struct Piece {
    literal: Range<usize>,
    field: Option<Field>,
    stop: usize,
}

fn read_piece(text: Str, start: usize) -> Result<Piece, Fault> {
    let at = seek(text, start, |point| point == OPEN || point == CLOSE);
    match (text.get(at), text.get(at + 1)) {
        (None, _) => Ok(Piece { literal: start..at, field: None, stop: at }),
        (brace, next) if brace == next => {
            Ok(Piece { literal: start..at + 1, field: None, stop: at + 2 })
        }
        (Some(CLOSE), _) => Err(Fault::value("Single '}' encountered in format string")),
        (_, None) => Err(Fault::value("Single '{' encountered in format string")),
        _ => {
            let field = read_field(text, at + 1)?;
            Ok(Piece { literal: start..at, stop: field.spec.end + 1, field: Some(field) })
        }
    }
}

/// Reads from just inside a `{`. The spec ends at the closing brace, even if it is empty.
fn read_field(text: Str, start: usize) -> Result<Field, Fault> {
    let mut at = seek(text, start, |point| is_one_of(point, b"{}[:!"));
    while text.get(at) == Some('['.into()) {
        at = seek(text, at, |point| point == 0x5D);
        at = seek(text, at, |point| is_one_of(point, b"{}[:!"));
    }
    let (name, mut conversion) = (start..at, None);
    match text.get(at) {
        None => return Err(Fault::value("expected '}' before end of string")),
        Some(OPEN) => return Err(Fault::value("unexpected '{' in field name")),
        Some(0x21) => {
            let ended = || Fault::value("end of string while looking for conversion specifier");
            conversion = Some(text.get(at + 1).ok_or_else(ended)?).filter(|&point| point != 0);
            at += 2;
            if text.get(at).is_some_and(|point| !is_one_of(point, b":}")) {
                return Err(Fault::value("expected ':' after conversion specifier"));
            }
        }
        _ => {}
    }
    if text.get(at) == Some(CLOSE) {
        return Ok(Field { name, conversion, spec: at..at });
    }
    let mut depth = 1;
    for end in at + 1..text.len() {
        depth += i64::from(text.get(end) == Some(OPEN)) - i64::from(text.get(end) == Some(CLOSE));
        if depth == 0 {
            return Ok(Field { name, conversion, spec: at + 1..end });
        }
    }
    Err(Fault::value("unmatched '{' in format spec"))
}

fn piece(cx: &mut Context, [template, start]: [Value; 2]) -> Outcome {
    let Piece { literal, field, stop } = read_piece(cx.text(template)?, cx.natural(start)?)?;
    let (literal, stop) = (part(cx, template, literal)?, Value::count(stop));
    let Some(Field { name, conversion, spec }) = field else {
        return Ok(cx.new_tuple(&[literal, Value::NONE, Value::NONE, Value::NONE, stop]));
    };
    let (name, spec) = (part(cx, template, name)?, part(cx, template, spec)?);
    let conversion = conversion.map_or(Value::NONE, |point| cx.new_char(point));
    Ok(cx.new_tuple(&[literal, name, spec, conversion, stop]))
}

/// A part of a field's name: an integer if it is all digits, else a string.
fn key(cx: &mut Context, name: Value, range: Range<usize>) -> Outcome {
    let mut index = None;
    for at in range.clone() {
        let digit = cx.text(name)?.get(at).and_then(|point| cx.unicode.decimal_value(point));
        let Some(digit) = digit else { return part(cx, name, range) };
        let shifted = i64::checked_mul(index.unwrap_or(0), 10);
        let longer = shifted.and_then(|shifted| shifted.checked_add(digit.into()));
        index =
            Some(longer.ok_or_else(|| Fault::value("Too many decimal digits in format string"))?);
    }
    Ok(index.map_or(Store::EMPTY_STR, Value::int))
}

fn name_head(cx: &mut Context, [name]: [Value; 1]) -> Outcome {
    let stop = seek(cx.text(name)?, 0, |point| is_one_of(point, b".["));
    let key = key(cx, name, 0..stop)?;
    Ok(cx.new_tuple(&[key, Value::count(stop)]))
}

fn name_step(cx: &mut Context, [name, start]: [Value; 2]) -> Outcome {
    let (text, start) = (cx.text(name)?, cx.natural(start)?);
    let is_attribute = match text.get(start) {
        Some(0x2E) => true,
        Some(0x5B) => false,
        _ => return Err(Fault::value("Only '.' or '[' may follow ']' in format field specifier")),
    };
    let end =
        seek(text, start + 1, |point| is_one_of(point, if is_attribute { b".[" } else { b"]" }));
    if !is_attribute && end == text.len() {
        return Err(Fault::value("Missing ']' in format string"));
    }
    if end == start + 1 {
        return Err(Fault::value("Empty attribute in format string"));
    }
    let key = if is_attribute { part } else { key }(cx, name, start + 1..end)?;
    Ok(cx.new_tuple(&[is_attribute.into(), key, Value::count(end + usize::from(!is_attribute))]))
}

/// `format(x, spec)`, if `x` is an exact string, int or float.
fn plain_format(cx: &mut Context, value: Value, spec: Value) -> Result<Option<Value>, Fault> {
    let format = match value.tag() {
        _ if cx.text(spec)?.is_empty() => return plain_text(cx, value),
        Tag::Int => int_format,
        Tag::Float => float_format,
        _ if cx.class_of(value) == classes::STR => str_format,
        _ => return Ok(None),
    };
    // The name of the class is only for a message, which the prelude gives when it tries again.
    Ok(format(cx, [value, spec, spec]).ok())
}

fn format(cx: &mut Context, [template, items, table]: [Value; 3]) -> Outcome {
    let length = cx.text(template)?.len();
    let (mut out, mut at) = (StrBuf::with_capacity(length), 0);
    let (mut automatic, mut manual) = (0, false);
    while at < length {
        let text = cx.text(template)?;
        let Piece { literal, field, stop } = read_piece(text, at)?;
        out.append(text.slice(literal));
        at = stop;
        let Some(Field { name, conversion, spec }) = field else { continue };
        let is_simple = all(text.slice(name.clone()), |point| !is_one_of(point, b".["))
            && all(text.slice(spec.clone()), |point| point != OPEN);
        let key = if name.is_empty() {
            Value::count(automatic)
        } else {
            key(cx, template, name.clone())?
        };
        automatic += usize::from(name.is_empty());
        manual |= !name.is_empty() && key.as_int().is_some();
        let value = match (key.as_int(), cx.table(cx.dict(table)?)) {
            _ if !is_simple || conversion.is_some() || (manual && automatic > 0) => None,
            (Some(index), _) => cx.sequence(items)?.get(index as usize).copied(),
            (None, table) => match cx.find(table, key) {
                Lookup::Found(position) => Some(table.entries()[position].value()),
                _ => None,
            },
        };
        let spec = part(cx, template, spec)?;
        let shown = value.map(|value| plain_format(cx, value, spec)).transpose()?.flatten();
        let Some(shown) = shown else { return Ok(Value::UNDECIDED) };
        append_within_limit(cx, &mut out, cx.text(shown)?)?;
    }
    Ok(cx.new_str(out))
}
