//! The plain runs of the encodings that are given by a table.

use crate::delta::{Context, Outcome};
use crate::store::{Lookup, StrBuf, Value};

pub(super) fn charmap_encode(cx: &mut Context, [table, string, start]: [Value; 3]) -> Outcome {
    let (table, start) = (cx.table(cx.dict(table)?), cx.natural(start)?);
    let image = |point: u32| match cx.find(table, Value::int(point.into())) {
        Lookup::Found(position) => u8::try_from(table.entries()[position].value().as_int()?).ok(),
        _ => None,
    };
    let rest = cx.text(string)?.slice(start..usize::MAX);
    let bytes: Vec<u8> = rest.points().map_while(image).collect();
    let (stop, bytes) = (Value::count(start + bytes.len()), cx.new_bytes(bytes));
    Ok(cx.new_tuple(&[bytes, stop]))
}

pub(super) fn charmap_decode(cx: &mut Context, [characters, data, start]: [Value; 3]) -> Outcome {
    let (characters, start) = (cx.text(characters)?, cx.natural(start)?);
    let image = |byte: &u8| characters.get(usize::from(*byte)).filter(|&point| point != 0xFFFE);
    let text: StrBuf = cx.bytes(data)?.iter().skip(start).map_while(image).collect();
    let (stop, text) = (Value::count(start + text.as_str().len()), cx.new_str(text));
    Ok(cx.new_tuple(&[text, stop]))
}
