//! Primitives that make and read byte strings.

use super::basics::write_literal;
use super::view::{Kind, unchanged, view};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, Str, StrBuf, Value, hash_bytes};
use crate::unicode::is_ascii_space;

primitives![
    Pure "to-bytes" to_bytes "(data): a %bytes with the content of a byte string or a buffer.",
    Reads "make-buffer" make_buffer "(class data): a new buffer with that content.",
    Pure "bytes-of-items" of_items "(items): the %bytes with the values in a list or a tuple; \
        'undecided unless all are integers below 256.",
    Pure "bytes-concat" concat "(data data): both end to end, of the kind of the first.",
    Pure "bytes-join" join "(separator items): the byte strings of a list or a tuple with the \
        separator between them; 'undecided if an item is something else.",
    Pure "bytes-hash" hash "(data): the hash of the content.",
    Pure "bytes-repr" repr "(data): a literal for the content.",
    Pure "bytes-hex" hex "(data separator group): two digits for each byte, with a string between \
        groups of so many, counted from the right, or from the left if negative.",
    Pure "bytes-of-hex" of_hex "(string): the %bytes that pairs of digits stand for.",
    Pure "read-hex" read_hex "(text): the same, or else the first position that lacks a digit.",
    Pure "bytes-translate" translate "(data table deleted): it without the deleted bytes, and with \
        each other replaced by the one at that index of the table, unless that is None.",
];

fn to_bytes(cx: &mut Context, [data]: [Value; 1]) -> Outcome {
    if Kind::of(cx, data) == Kind::Bytes {
        return unchanged(cx, data);
    }
    let bytes = cx.bytes(data)?.to_vec();
    Ok(cx.new_bytes(bytes))
}

fn make_buffer(cx: &mut Context, [class, data]: [Value; 2]) -> Outcome {
    let bytes = cx.bytes(data)?.to_vec();
    Ok(cx.instance(class, Meta::Buffer(bytes.into())))
}

fn of_items(cx: &mut Context, [items]: [Value; 1]) -> Outcome {
    let bytes = cx.sequence(items)?.iter().map(|item| u8::try_from(item.as_int()?).ok());
    Ok(bytes.collect::<Option<_>>().map_or(Value::UNDECIDED, |bytes| cx.new_bytes(bytes)))
}

fn concat(cx: &mut Context, [first, second]: [Value; 2]) -> Outcome {
    let parts = [cx.bytes(first)?, cx.bytes(second)?];
    match (parts, Kind::of(cx, first), Kind::of(cx, second)) {
        ([_, []], Kind::Bytes, _) => return unchanged(cx, first),
        ([[], _], Kind::Bytes, Kind::Bytes) => return unchanged(cx, second),
        _ => {}
    }
    cx.ensure_room(parts[0].len() + parts[1].len())?;
    let both = parts.concat();
    Ok(Kind::of(cx, first).make_narrow(cx, both))
}

fn join(cx: &mut Context, [separator, items]: [Value; 2]) -> Outcome {
    let parts = cx.sequence(items)?.iter().map(|item| cx.bytes(*item));
    let Ok(parts) = parts.collect::<Result<Vec<_>, _>>() else { return Ok(Value::UNDECIDED) };
    if let [only] = *cx.sequence(items)?
        && [separator, only].iter().all(|data| Kind::of(cx, *data) == Kind::Bytes)
    {
        return unchanged(cx, only);
    }
    let between = cx.bytes(separator)?;
    cx.ensure_room(parts.iter().map(|part| part.len() + between.len()).sum())?;
    let joined = parts.join(between);
    Ok(Kind::of(cx, separator).make_narrow(cx, joined))
}

fn hash(cx: &mut Context, [data]: [Value; 1]) -> Outcome {
    Ok(Value::int(match cx.meta(data) {
        Some(Meta::Bytes(bytes)) => bytes.lasting_hash(),
        _ => hash_bytes(cx.bytes(data)?),
    }))
}

fn repr(cx: &mut Context, [data]: [Value; 1]) -> Outcome {
    let mut literal = StrBuf::from("b");
    // CPython escapes a bytearray's apostrophes even between double quotes.
    let always_escaped = if Kind::of(cx, data) == Kind::Buffer { Some('\'') } else { None };
    let shown = |byte: u32| (0x20..0x7F).contains(&byte);
    write_literal(&mut literal, Str::Narrow(cx.bytes(data)?), shown, always_escaped);
    Ok(cx.new_str(literal))
}

fn hex(cx: &mut Context, [data, separator, group]: [Value; 3]) -> Outcome {
    let (bytes, separator, group) = (cx.bytes(data)?, cx.text(separator)?, cx.word(group)?);
    cx.ensure_room(bytes.len() * 3)?;
    let mut digits = StrBuf::with_capacity(bytes.len() * 2);
    for (index, byte) in bytes.iter().enumerate() {
        let counted = if group < 0 { index } else { bytes.len() - index };
        if index > 0 && counted.checked_rem(group.unsigned_abs() as usize) == Some(0) {
            digits.append(separator);
        }
        digits.extend([byte >> 4, byte & 15].map(|at| b"0123456789abcdef"[at as usize].into()));
    }
    Ok(cx.new_str(digits))
}

fn of_hex(cx: &mut Context, [string]: [Value; 1]) -> Outcome {
    let bytes = decode_hex(cx.text(string)?, Kind::Str).map_err(|at| {
        Fault::value(format!("non-hexadecimal number found in fromhex() arg at position {at}"))
    })?;
    Ok(cx.new_bytes(bytes))
}

fn read_hex(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    let decoded = decode_hex(view(cx, text)?, Kind::of(cx, text));
    Ok(decoded.map_or_else(Value::count, |bytes| cx.new_bytes(bytes)))
}

/// The bytes, or the position of the fault. In a string, what is not ASCII is the first fault.
fn decode_hex(text: Str, kind: Kind) -> Result<Vec<u8>, usize> {
    if kind == Kind::Str
        && let Some(at) = text.points().position(|point| point >= 0x80)
    {
        return Err(at);
    }
    let digit = |at: usize| {
        let value = text.get(at).and_then(|point| char::from_u32(point)?.to_digit(16));
        value.ok_or(at)
    };
    let (mut bytes, mut at) = (Vec::with_capacity(text.len() / 2), 0);
    while let Some(point) = text.get(at) {
        if is_ascii_space(point) {
            at += 1;
        } else {
            bytes.push((digit(at)? << 4 | digit(at + 1)?) as u8);
            at += 2;
        }
    }
    Ok(bytes)
}

fn translate(cx: &mut Context, [data, table, deleted]: [Value; 3]) -> Outcome {
    let mut images: [Option<u8>; 256] = std::array::from_fn(|byte| Some(byte as u8));
    if !table.is_none() {
        let table = <[u8; 256]>::try_from(cx.bytes(table)?)
            .map_err(|_| Fault::value("translation table must be 256 characters long"))?;
        images = table.map(Some);
    }
    for byte in cx.bytes(deleted)? {
        images[usize::from(*byte)] = None;
    }
    let result = cx.bytes(data)?.iter().filter_map(|byte| images[usize::from(*byte)]).collect();
    Ok(Kind::of(cx, data).make_narrow(cx, result))
}
