//! Primitives on sets. One that gives `'undecided` has met a key that only user code can hash or
//! compare. It has then done no more than the prelude may safely do again.

use crate::delta::{Context, Fault, Outcome};
use crate::store::{Lookup, Meta, SetEntry, SetTable, Store, Value};

primitives![
    Reads "make-set" make "(class): a new empty set.",
    Reads Shortcut "set-has?" has "(set key): whether it has the key, or 'undecided.",
    Writes Shortcut "set-add!" add "(set key): adds the key and gives None, or gives 'undecided.",
    Writes Shortcut "set-discard!" discard "(set key): removes it; whether it was there, or \
        'undecided.",
    Reads Shortcut "set-probe" probe "(set hash key): `set-has?` for a key whose hash is known.",
    Reads "set-candidates" candidates "(set hash): a tuple of the keys with this hash.",
    Writes "set-insert!" insert "(set hash key): adds a key that no other equals.",
    Writes "set-delete!" delete "(set hash key): removes that very key.",
    Reads "set-entries" entries "(set): a list of a pair of hash and key for each member.",
    Reads "set-next" next "(set place): the hash and the key of the first member from this place \
        of its table on, and the place after it; or 'missing.",
    Writes "set-pop!" pop "(set): removes and gives a key, or 'missing.",
    Writes "set-clear!" clear "(set): removes every key.",
    Writes "set-replace!" replace "(set other): moves the table of the other into the set.",
    Writes "set-expect!" expect "(set count): makes room for so many more keys.",
    Writes "set-fill!" fill "(set other): copies in the keys of the other, if the set has never \
        held any; whether it did.",
    Writes "set-tidy!" tidy "(set): rebuilds the table if many keys have left it.",
    Writes Shortcut "set-add-all!" add_all "(set items): adds those of a list or a tuple, or \
        'undecided.",
    Writes Shortcut "set-merge!" merge "(set other): adds the keys of another set, or 'undecided.",
    Writes Shortcut "set-subtract!" subtract "(set other): removes them, or 'undecided.",
    Writes Shortcut "set-toggle!" toggle "(set other): keeps those in just one, or 'undecided.",
    Reads Shortcut "set-select" select "(class set other inside): a set of the keys that are, or \
        are not, in the other; or 'undecided.",
    Reads Shortcut "set-all?" all "(set other inside): whether all its keys are, or all are not, \
        in the other; or 'undecided.",
    Reads "set-hash" hash "(set): the hash of a frozenset with these keys.",
    Reads "set-capacity" capacity "(set): how many places its table has.",
];

#[inline]
fn table<'a>(cx: &'a Context, set: Value) -> Result<&'a SetTable, Fault> {
    match cx.meta(set) {
        Some(Meta::Set(table)) => Ok(table),
        _ => Err(Fault::expected("a set")),
    }
}

#[inline]
fn table_mut<'a>(cx: &'a mut Context, set: Value) -> Result<&'a mut SetTable, Fault> {
    match cx.store.meta_mut(set) {
        Some(Meta::Set(table)) => Ok(table),
        _ => Err(Fault::expected("a set")),
    }
}

#[inline]
fn is_found(lookup: Lookup) -> Option<bool> {
    (lookup != Lookup::Undecided).then_some(matches!(lookup, Lookup::Found(_)))
}

#[inline]
fn answer(truth: Option<bool>) -> Outcome {
    Ok(truth.map_or(Value::UNDECIDED, Value::bool))
}

#[inline]
fn put(cx: &mut Context, set: Value, hash: i64, key: Value) -> Result<(), Fault> {
    cx.pace.charge(2 * size_of::<SetEntry>());
    table_mut(cx, set)?.add(hash, key);
    Ok(())
}

fn members(cx: &Context, set: Value) -> Result<Vec<(i64, Value)>, Fault> {
    Ok(table(cx, set)?.iter().collect())
}

fn make(cx: &mut Context, [class]: [Value; 1]) -> Outcome {
    Ok(cx.instance(class, Meta::Set(Box::default())))
}

fn has(cx: &mut Context, [set, key]: [Value; 2]) -> Outcome {
    answer(is_found(cx.find_in_set(table(cx, set)?, key)))
}

fn add(cx: &mut Context, [set, key]: [Value; 2]) -> Outcome {
    match cx.find_in_set(table(cx, set)?, key) {
        Lookup::Found(_) => {}
        Lookup::Absent(hash) => put(cx, set, hash, key)?,
        Lookup::Undecided => return Ok(Value::UNDECIDED),
    }
    Ok(Value::NONE)
}

fn discard(cx: &mut Context, [set, key]: [Value; 2]) -> Outcome {
    let lookup = cx.find_in_set(table(cx, set)?, key);
    if let Lookup::Found(at) = lookup {
        table_mut(cx, set)?.remove(at);
    }
    answer(is_found(lookup))
}

fn probe(cx: &mut Context, [set, hash, key]: [Value; 3]) -> Outcome {
    answer(is_found(cx.find_hashed_in_set(table(cx, set)?, cx.word(hash)?, key)))
}

fn candidates(cx: &mut Context, [set, hash]: [Value; 2]) -> Outcome {
    let (hash, mut keys) = (cx.word(hash)?, smallvec::SmallVec::<[Value; 4]>::new());
    table(cx, set)?.probe(hash, |_, place| {
        keys.extend(place.key().filter(|_| place.hash == hash));
        place.is_unused().then_some(())
    });
    Ok(cx.new_tuple(&keys))
}

fn insert(cx: &mut Context, [set, hash, key]: [Value; 3]) -> Outcome {
    let hash = cx.word(hash)?;
    if table(cx, set)?.place_of(hash, key).is_none() {
        put(cx, set, hash, key)?;
    }
    Ok(Value::NONE)
}

fn delete(cx: &mut Context, [set, hash, key]: [Value; 3]) -> Outcome {
    if let Some(at) = table(cx, set)?.place_of(cx.word(hash)?, key) {
        table_mut(cx, set)?.remove(at);
    }
    Ok(Value::NONE)
}

fn entries(cx: &mut Context, [set]: [Value; 1]) -> Outcome {
    let members = members(cx, set)?.into_iter();
    let pairs = members.map(|(hash, key)| cx.new_tuple(&[Value::int(hash), key])).collect();
    Ok(cx.new_list(pairs))
}

fn next(cx: &mut Context, [set, start]: [Value; 2]) -> Outcome {
    let mut places = table(cx, set)?.places().iter().enumerate().skip(cx.natural(start)?);
    let member = places
        .find_map(|(at, place)| Some([Value::int(place.hash), place.key()?, Value::count(at + 1)]));
    Ok(member.map_or(Value::MISSING, |member| cx.new_tuple(&member)))
}

fn pop(cx: &mut Context, [set]: [Value; 1]) -> Outcome {
    Ok(table_mut(cx, set)?.pop().unwrap_or(Value::MISSING))
}

fn clear(cx: &mut Context, [set]: [Value; 1]) -> Outcome {
    table_mut(cx, set)?.clear();
    Ok(Value::NONE)
}

fn replace(cx: &mut Context, [set, other]: [Value; 2]) -> Outcome {
    table(cx, set)?;
    let moved = std::mem::take(table_mut(cx, other)?);
    table_mut(cx, set)?.replace(moved);
    Ok(Value::NONE)
}

fn expect(cx: &mut Context, [set, count]: [Value; 2]) -> Outcome {
    let count = cx.natural(count)?;
    cx.reserve(count, 2 * size_of::<SetEntry>())?;
    table_mut(cx, set)?.expect(count);
    Ok(Value::NONE)
}

fn tidy(cx: &mut Context, [set]: [Value; 1]) -> Outcome {
    table_mut(cx, set)?.tidy();
    Ok(Value::NONE)
}

/// Changes a table while the rest of the store is read. Meanwhile its location holds nothing.
fn change(
    cx: &mut Context,
    set: Value,
    edit: impl FnOnce(&Store, &mut SetTable) -> Option<()>,
) -> Outcome {
    let (before, location) = (table(cx, set)?.bytes(), set.as_ref().unwrap_or_default());
    let mut meta = std::mem::replace(&mut cx.object_mut(location).meta, Meta::nothing());
    let done = if let Meta::Set(table) = &mut meta { edit(cx.store, table) } else { None };
    cx.pace.charge(meta.bytes().saturating_sub(before));
    cx.object_mut(location).meta = meta;
    Ok(done.map_or(Value::UNDECIDED, |()| Value::NONE))
}

#[inline]
fn add_hashed(store: &Store, table: &mut SetTable, hash: i64, key: Value) -> Option<()> {
    if !is_found(store.find_hashed_in_set(table, hash, key))? {
        table.add(hash, key);
    }
    Some(())
}

fn add_all(cx: &mut Context, [set, items]: [Value; 2]) -> Outcome {
    cx.sequence(items)?;
    change(cx, set, |store, table| {
        let mut keys = store.items(items)?.iter();
        keys.try_for_each(|key| add_hashed(store, table, store.plain_hash(*key)?, *key))
    })
}

fn merge(cx: &mut Context, [set, other]: [Value; 2]) -> Outcome {
    if set == other || table(cx, other)?.is_empty() {
        return Ok(Value::NONE);
    }
    change(cx, set, |store, table| {
        let Meta::Set(other) = store.meta(other)? else { return None };
        table.expect(other.len());
        if table.fill_if_unused(other) {
            return Some(());
        }
        other.iter().try_for_each(|(hash, key)| add_hashed(store, table, hash, key))
    })
}

fn fill(cx: &mut Context, [set, other]: [Value; 2]) -> Outcome {
    table(cx, other)?;
    let done = change(cx, set, |store, table| {
        let Meta::Set(other) = store.meta(other)? else { return None };
        table.fill_if_unused(other).then_some(())
    })?;
    Ok((done == Value::NONE).into())
}

fn subtract(cx: &mut Context, [set, other]: [Value; 2]) -> Outcome {
    for (hash, key) in members(cx, other)? {
        match cx.find_hashed_in_set(table(cx, set)?, hash, key) {
            Lookup::Found(at) => _ = table_mut(cx, set)?.remove(at),
            Lookup::Absent(_) => {}
            Lookup::Undecided => return Ok(Value::UNDECIDED),
        }
    }
    Ok(Value::NONE)
}

fn toggle(cx: &mut Context, [set, other]: [Value; 2]) -> Outcome {
    let (held, keys) = (table(cx, set)?, members(cx, other)?);
    let presence = keys.iter().map(|&(hash, key)| is_found(cx.find_hashed_in_set(held, hash, key)));
    let Some(presence) = presence.collect::<Option<Vec<bool>>>() else {
        return Ok(Value::UNDECIDED);
    };
    for ((hash, key), present) in keys.into_iter().zip(presence) {
        if !present {
            put(cx, set, hash, key)?;
        } else if let Lookup::Found(at) = cx.find_hashed_in_set(table(cx, set)?, hash, key) {
            table_mut(cx, set)?.remove(at);
        }
    }
    Ok(Value::NONE)
}

fn select(cx: &mut Context, [class, set, other, inside]: [Value; 4]) -> Outcome {
    let (other, inside, mut chosen) =
        (table(cx, other)?, cx.is_truthy(inside), SetTable::default());
    for (hash, key) in table(cx, set)?.iter() {
        match is_found(cx.find_hashed_in_set(other, hash, key)) {
            Some(found) if found == inside => chosen.add(hash, key),
            Some(_) => {}
            None => return Ok(Value::UNDECIDED),
        }
    }
    Ok(cx.instance(class, Meta::Set(Box::new(chosen))))
}

fn all(cx: &mut Context, [set, other, inside]: [Value; 3]) -> Outcome {
    let (other, inside) = (table(cx, other)?, cx.is_truthy(inside));
    let mut answers =
        table(cx, set)?.iter().map(|(hash, key)| is_found(cx.find_hashed_in_set(other, hash, key)));
    match answers.find(|found| *found != Some(inside)) {
        Some(exception) => answer(exception.map(|_| false)),
        None => Ok(Value::TRUE),
    }
}

fn hash(cx: &mut Context, [set]: [Value; 1]) -> Outcome {
    Ok(Value::int(table(cx, set)?.hash()))
}

fn capacity(cx: &mut Context, [set]: [Value; 1]) -> Outcome {
    Ok(Value::count(table(cx, set)?.places().len()))
}
