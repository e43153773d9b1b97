//! The primitives on sequences that the calling and iteration protocols stand on.

use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;

primitives![
    Pure "length" length "(data): the number of items in a sequence, table or set.",
    Pure "item" item "(sequence index): an item, counting back from the end if the index is \
        negative; 'missing if there is none.",
    Writes "set-item!" set_item "(list index value): replaces an item; 'missing if there is none.",
    Pure "list-getitem" item_or_none "(list index): the model's: an item, or None.",
    Pure "tuple-getitem" item_or_none "(tuple index): the model's: an item, or None.",
    Writes "list-append!" append "(list value): adds an item at the end.",
    Writes "list-pop!" pop "(list): removes and gives the last item, or 'missing.",
    Pure "to-tuple" to_tuple "(items): a %tuple of the items of a list or a tuple.",
    Reads "to-list" to_list "(items): a new %list of them.",
    Pure "tuple-slice" tuple_slice "(items start stop): a %tuple of those from start up to stop.",
    Pure "tuple-concat" tuple_concat "(items items): a %tuple of the items of both.",
    Pure "name-position" name_position "(names name): the index of an equal string, or 'missing.",
];

fn length(cx: &mut Context, [data]: [Value; 1]) -> Outcome {
    cx.length(data).map(Value::count).ok_or_else(|| Fault::expected("a collection"))
}

/// The position that an index stands for, which is out of range if the index is.
fn position(cx: &Context, sequence: Value, index: Value) -> Result<usize, Fault> {
    let length = cx.length(sequence).ok_or_else(|| Fault::expected("a sequence"))?;
    let index = cx.word(index)?;
    Ok(if index < 0 { length.wrapping_add_signed(index as isize) } else { index as usize })
}

fn item(cx: &mut Context, [sequence, index]: [Value; 2]) -> Outcome {
    let position = position(cx, sequence, index)?;
    Ok(sequence.as_ref().and_then(|at| cx.item(at, position)).unwrap_or(Value::MISSING))
}

fn set_item(cx: &mut Context, [list, index, value]: [Value; 3]) -> Outcome {
    let position = position(cx, list, index)?;
    let Some(place) = cx.list_mut(list)?.get_mut(position) else { return Ok(Value::MISSING) };
    *place = value;
    Ok(Value::NONE)
}

fn item_or_none(cx: &mut Context, [items, index]: [Value; 2]) -> Outcome {
    Ok(cx.sequence(items)?.get(cx.word(index)? as usize).copied().unwrap_or(Value::NONE))
}

fn append(cx: &mut Context, [list, value]: [Value; 2]) -> Outcome {
    let items = cx.list_mut(list)?;
    if items.len() == items.capacity() {
        let length = items.len();
        cx.reserve(length.max(4), size_of::<Value>())?;
    }
    cx.list_mut(list)?.push(value);
    Ok(Value::NONE)
}

fn pop(cx: &mut Context, [list]: [Value; 1]) -> Outcome {
    Ok(cx.list_mut(list)?.pop().unwrap_or(Value::MISSING))
}

fn to_tuple(cx: &mut Context, [items]: [Value; 1]) -> Outcome {
    Ok(match *cx.sequence(items)? {
        [a] => cx.new_tuple(&[a]),
        [a, b] => cx.new_tuple(&[a, b]),
        ref items => {
            let items = items.to_vec();
            cx.tuple_from(items)
        }
    })
}

fn to_list(cx: &mut Context, [items]: [Value; 1]) -> Outcome {
    let items = cx.sequence(items)?.to_vec();
    Ok(cx.new_list(items))
}

fn tuple_slice(cx: &mut Context, [items, start, stop]: [Value; 3]) -> Outcome {
    let items = cx.sequence(items)?;
    let stop = cx.natural(stop)?.min(items.len());
    let part =
        smallvec::SmallVec::<[Value; 8]>::from_slice(&items[cx.natural(start)?.min(stop)..stop]);
    Ok(cx.new_tuple(&part))
}

fn tuple_concat(cx: &mut Context, [first, second]: [Value; 2]) -> Outcome {
    match (cx.sequence(first)?, cx.sequence(second)?) {
        (&[a], &[]) | (&[], &[a]) => return Ok(cx.new_tuple(&[a])),
        (&[a], &[b]) | (&[a, b], &[]) | (&[], &[a, b]) => return Ok(cx.new_tuple(&[a, b])),
        (first, second) => cx.ensure_room((first.len() + second.len()) * size_of::<Value>())?,
    }
    let both = [cx.sequence(first)?, cx.sequence(second)?].concat();
    Ok(cx.tuple_from(both))
}

fn name_position(cx: &mut Context, [names, name]: [Value; 2]) -> Outcome {
    let text = cx.text(name)?;
    let found = cx.sequence(names)?.iter().position(|held| cx.str(*held) == Some(text));
    Ok(found.map_or(Value::MISSING, Value::count))
}
