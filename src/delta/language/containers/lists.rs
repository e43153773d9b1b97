//! Primitives that build and rearrange lists and tuples.

use crate::delta::{Context, Fault, Outcome};
use crate::store::{Cursor, Meta, TupleHasher, Value, hash_identity};

primitives![
    Reads "items-concat" concat "(items items): both, in a %list or a %tuple as the first is.",
    Reads "items-repeat" repeat "(items count): so many copies, in a %list or a %tuple likewise.",
    Reads "items-select" select "(items positions): a %list or a %tuple of the items there.",
    Pure Shortcut "items-hash" hash "(items): the hash of a tuple of them, or 'undecided.",
    Reads Shortcut "items-hash-with" hash_with "(items name method): the same. An item whose class \
        has this method under this name is hashed by its identity.",
    Pure "combine-hashes" combine_hashes "(hashes): the hash of a tuple whose items have these.",
    Reads "list-capacity" capacity "(list): how many items it has room for.",
    Reads "check-room" check_count "(count): a memory error unless so many items could be stored.",
    Writes "list-extend!" extend "(list items): adds the items of a list or a tuple.",
    Writes "list-drain!" drain "(list cursor): adds all that a cursor has left.",
    Writes "list-insert!" insert "(list index value): adds an item, before the nearest index.",
    Writes "list-remove-at!" remove_at "(list index): removes and gives an item, or 'missing.",
    Writes "list-reverse!" reverse "(list): reverses it.",
    Writes "list-clear!" clear "(list): removes every item.",
    Writes "list-swap!" swap "(list list): exchanges their items.",
    Shape "cursor?" is_cursor "(x): whether its meta-value is a cursor.",
];

/// A `%list` if the model is a list, and else a `%tuple`.
#[inline]
pub(super) fn like(cx: &mut Context, model: Value, items: Vec<Value>) -> Value {
    match cx.meta(model) {
        Some(Meta::List(_)) => cx.new_list(items),
        _ => cx.tuple_from(items),
    }
}

/// Asks whether there is room for a new sequence, which is charged for when it is stored.
#[inline]
fn check_room(cx: &mut Context, count: usize) -> Result<(), Fault> {
    if count > 1 << 16 { cx.reserve(count, size_of::<Value>()) } else { Ok(()) }
}

fn check_count(cx: &mut Context, [count]: [Value; 1]) -> Outcome {
    check_room(cx, cx.natural(count)?)?;
    Ok(Value::NONE)
}

fn concat(cx: &mut Context, [first, second]: [Value; 2]) -> Outcome {
    check_room(cx, cx.sequence(first)?.len() + cx.sequence(second)?.len())?;
    let both = [cx.sequence(first)?, cx.sequence(second)?].concat();
    Ok(like(cx, first, both))
}

fn repeat(cx: &mut Context, [items, count]: [Value; 2]) -> Outcome {
    let count = usize::try_from(cx.word(count)?).unwrap_or(0);
    check_room(cx, cx.sequence(items)?.len().saturating_mul(count))?;
    let repeated = match cx.sequence(items)? {
        [] => Vec::new(),
        [item] => vec![*item; count],
        items => items.repeat(count),
    };
    Ok(like(cx, items, repeated))
}

fn select(cx: &mut Context, [sequence, positions]: [Value; 2]) -> Outcome {
    let items = cx.sequence(sequence)?;
    let positions = cx.sequence(positions)?;
    let mut chosen = Vec::with_capacity(positions.len());
    for at in positions {
        chosen.push(*items.get(cx.natural(*at)?).ok_or_else(|| Fault::expected("a position"))?);
    }
    Ok(like(cx, sequence, chosen))
}

fn hash(cx: &mut Context, [items]: [Value; 1]) -> Outcome {
    let mut hasher = TupleHasher::default();
    let hashed = cx.sequence(items)?.iter().try_for_each(|item| {
        hasher.add(cx.plain_hash(*item)?);
        Some(())
    });
    Ok(hashed.map_or(Value::UNDECIDED, |()| Value::int(hasher.finish())))
}

fn hash_with(cx: &mut Context, [items, name, method]: [Value; 3]) -> Outcome {
    let mut hasher = TupleHasher::default();
    for position in 0..cx.sequence(items)?.len() {
        let item = cx.sequence(items)?[position];
        let class = cx.class_of(item);
        hasher.add(match cx.plain_hash(item) {
            Some(hash) => hash,
            None if cx.class_lookup(class, name) == Some(method) => hash_identity(item),
            None => return Ok(Value::UNDECIDED),
        });
    }
    Ok(Value::int(hasher.finish()))
}

fn combine_hashes(cx: &mut Context, [hashes]: [Value; 1]) -> Outcome {
    let mut hasher = TupleHasher::default();
    for hash in cx.sequence(hashes)? {
        hasher.add(cx.word(*hash)?);
    }
    Ok(Value::int(hasher.finish()))
}

fn capacity(cx: &mut Context, [list]: [Value; 1]) -> Outcome {
    Ok(Value::count(cx.list_mut(list)?.capacity()))
}

fn extend(cx: &mut Context, [list, items]: [Value; 2]) -> Outcome {
    cx.reserve(cx.sequence(items)?.len(), size_of::<Value>())?;
    let mut grown = std::mem::take(cx.list_mut(list)?);
    match cx.items(items) {
        Some(items) if !items.is_empty() => grown.extend_from_slice(items),
        _ if list == items => grown.extend_from_within(..),
        _ => {}
    }
    *cx.list_mut(list)? = grown;
    Ok(Value::NONE)
}

fn drain(cx: &mut Context, [list, cursor]: [Value; 2]) -> Outcome {
    let Some(&Meta::Cursor(mut moved)) = cx.meta(cursor) else {
        return Err(Fault::expected("a cursor"));
    };
    let expected = match moved {
        Cursor::Count { remaining, .. } => remaining as usize,
        _ => moved.source().and_then(|source| cx.length(source.into())).unwrap_or(0),
    };
    cx.reserve(expected, size_of::<Value>())?;
    let mut items = Vec::with_capacity(expected);
    let ending = loop {
        cx.carry_on()?;
        match cx.advance(&mut moved) {
            Ok(item) if item != Value::MISSING => items.push(item),
            ending => break ending,
        }
    };
    if let Some(Meta::Cursor(cursor)) = cx.meta_mut(cursor) {
        *cursor = moved;
    }
    match cx.list_mut(list)? {
        list if list.is_empty() => *list = items,
        list => list.append(&mut items),
    }
    ending.map(|_| Value::NONE).map_err(|change| Fault::new("runtime", change))
}

fn insert(cx: &mut Context, [list, index, value]: [Value; 3]) -> Outcome {
    let index = cx.word(index)?;
    cx.reserve(1, size_of::<Value>())?;
    let items = cx.list_mut(list)?;
    let length = items.len() as i64;
    let at = if index < 0 { (index + length).max(0) } else { index.min(length) };
    items.insert(at as usize, value);
    Ok(Value::NONE)
}

fn remove_at(cx: &mut Context, [list, index]: [Value; 2]) -> Outcome {
    let index = cx.word(index)?;
    let items = cx.list_mut(list)?;
    let at = (if index < 0 { index + items.len() as i64 } else { index }) as usize;
    Ok(if at < items.len() { items.remove(at) } else { Value::MISSING })
}

fn reverse(cx: &mut Context, [list]: [Value; 1]) -> Outcome {
    cx.list_mut(list)?.reverse();
    Ok(Value::NONE)
}

fn clear(cx: &mut Context, [list]: [Value; 1]) -> Outcome {
    *cx.list_mut(list)? = Vec::new();
    Ok(Value::NONE)
}

fn swap(cx: &mut Context, [first, second]: [Value; 2]) -> Outcome {
    cx.list_mut(second)?;
    if first != second {
        let mut items = std::mem::take(cx.list_mut(first)?);
        std::mem::swap(&mut items, cx.list_mut(second)?);
        *cx.list_mut(first)? = items;
    }
    Ok(Value::NONE)
}

fn is_cursor(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(matches!(cx.meta(value), Some(Meta::Cursor(_))).into())
}
