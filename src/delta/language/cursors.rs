//! Primitives on cursors, which go through plain data an item at a time.

use crate::delta::{Context, Fault, Outcome};
use crate::store::{Cursor, Meta, Part, Ref, Value};

primitives![
    Reads "cursor" cursor "(data): a cursor over a sequence, a set or the keys of a table.",
    Reads "counter" counter "(start stop): a cursor over the integers from start up to stop.",
    Reads "make-cursor" make_cursor "(class data): `cursor`, as an instance of a class.",
    Reads "make-backward-cursor" make_backward "(class sequence): one that starts at the end.",
    Reads "make-table-cursor" make_table_cursor "(class table part backward): one over the keys, \
        values or pairs of a table, for a part of 0, 1 or 2.",
    Reads "make-counter" make_counter "(class start step count): one over a progression of words.",
    Writes "advance!" advance "(cursor): the next item, or 'missing.",
    Reads "cursor-remaining" remaining "(cursor): how many items are left.",
    Reads "cursor-state" state "(cursor): its data and the next index, or a counter's start, step, \
        count and next index; 'missing once it has ended.",
    Writes "cursor-seek!" seek "(cursor index): moves a counter, or a cursor over a sequence.",
];

fn start_of(cx: &Context, data: Value) -> Result<Cursor, Fault> {
    let size = cx.length(data).ok_or_else(|| Fault::expected("a collection"))? as u32;
    let (source, remaining) = (data.as_ref().unwrap_or_default(), size);
    Ok(match cx.object(source).meta {
        Meta::Table(_) => Cursor::Entries {
            source,
            position: 0,
            size,
            remaining,
            part: Part::Key,
            backward: false,
        },
        Meta::Set(_) => Cursor::Members { source, position: 0, size, remaining },
        _ => Cursor::Forward { source, position: 0 },
    })
}

fn cursor(cx: &mut Context, [data]: [Value; 1]) -> Outcome {
    let cursor = start_of(cx, data)?;
    Ok(cx.alloc(Ref::NULL, Meta::Cursor(cursor)).into())
}

fn counter(cx: &mut Context, [start, stop]: [Value; 2]) -> Outcome {
    let (next, stop) = (cx.word(start)?, cx.word(stop)?);
    let total = stop.max(next).abs_diff(next);
    let cursor = Cursor::Count { next, step: 1, remaining: total, total };
    Ok(cx.alloc(Ref::NULL, Meta::Cursor(cursor)).into())
}

fn make_cursor(cx: &mut Context, [class, data]: [Value; 2]) -> Outcome {
    let cursor = start_of(cx, data)?;
    Ok(cx.instance(class, Meta::Cursor(cursor)))
}

fn make_backward(cx: &mut Context, [class, data]: [Value; 2]) -> Outcome {
    let remaining = cx.length(data).ok_or_else(|| Fault::expected("a sequence"))?;
    let source = data.as_ref().unwrap_or_default();
    Ok(cx.instance(class, Meta::Cursor(Cursor::Backward { source, remaining })))
}

fn make_table_cursor(cx: &mut Context, [class, table, part, backward]: [Value; 4]) -> Outcome {
    let (source, backward) = (cx.dict(table)?, cx.is_truthy(backward));
    let parts = [Part::Key, Part::Value, Part::Pair];
    let part = *parts.get(cx.natural(part)?).ok_or_else(|| Fault::expected("0, 1 or 2"))?;
    let (size, end) = (cx.table(source).len() as u32, cx.table(source).entries().len() as u32);
    let position = if backward { end } else { 0 };
    let cursor = Cursor::Entries { source, position, size, remaining: size, part, backward };
    Ok(cx.instance(class, Meta::Cursor(cursor)))
}

fn make_counter(cx: &mut Context, [class, start, step, count]: [Value; 4]) -> Outcome {
    let (next, step, remaining) = (cx.word(start)?, cx.word(step)?, cx.natural(count)? as u64);
    Ok(cx.instance(class, Meta::Cursor(Cursor::Count { next, step, remaining, total: remaining })))
}

fn position<'a>(cx: &'a mut Context, cursor: Value) -> Result<&'a mut Cursor, Fault> {
    match cx.store.meta_mut(cursor) {
        Some(Meta::Cursor(cursor)) => Ok(cursor),
        _ => Err(Fault::expected("a cursor")),
    }
}

fn advance(cx: &mut Context, [cursor]: [Value; 1]) -> Outcome {
    let mut moved = *position(cx, cursor)?;
    let item = cx.advance(&mut moved);
    *position(cx, cursor)? = moved;
    item.map_err(|change| Fault::new("runtime", change))
}

fn remaining(cx: &mut Context, [cursor]: [Value; 1]) -> Outcome {
    let cursor = *position(cx, cursor)?;
    let length = cursor.source().and_then(|source| cx.length(source.into())).unwrap_or(0);
    Ok(Value::count(match cursor {
        Cursor::Count { remaining, .. } => remaining as usize,
        Cursor::Forward { position, .. } => length.saturating_sub(position),
        Cursor::Backward { remaining, .. } if remaining <= length => remaining,
        Cursor::Entries { size, remaining, .. } | Cursor::Members { size, remaining, .. }
            if size as usize == length =>
        {
            remaining as usize
        }
        _ => 0,
    }))
}

fn state(cx: &mut Context, [cursor]: [Value; 1]) -> Outcome {
    let pair = match *position(cx, cursor)? {
        Cursor::Count { next, step, remaining, total } => {
            let index = (total - remaining) as i64;
            let start = next.wrapping_sub(step.wrapping_mul(index));
            return Ok(cx.new_tuple(&[start, step, total as i64, index].map(Value::int)));
        }
        Cursor::Backward { source, remaining } => [source.into(), Value::int(remaining as i64 - 1)],
        Cursor::Entries { source, position, .. } => [source.into(), Value::int(position.into())],
        Cursor::Forward { source, position } | Cursor::Members { source, position, .. } => {
            [source.into(), Value::count(position)]
        }
        Cursor::Done => return Ok(Value::MISSING),
    };
    Ok(cx.new_tuple(&pair))
}

fn seek(cx: &mut Context, [cursor, index]: [Value; 2]) -> Outcome {
    let (index, source) = (cx.word(index)?, position(cx, cursor)?.source());
    let length = source.and_then(|source| cx.length(source.into())).unwrap_or(0) as i64;
    match position(cx, cursor)? {
        Cursor::Count { next, step, remaining, total } => {
            let left = total.saturating_sub(index.max(0) as u64);
            *next = next.wrapping_add(step.wrapping_mul(remaining.wrapping_sub(left) as i64));
            *remaining = left;
        }
        Cursor::Forward { position, .. } => *position = index.clamp(0, length) as usize,
        Cursor::Backward { remaining, .. } => {
            *remaining = (index.clamp(-1, length - 1) + 1) as usize
        }
        _ => {}
    }
    Ok(Value::NONE)
}
