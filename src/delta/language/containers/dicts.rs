//! Primitives that work on whole tables, or on keys that the prelude has hashed. One that gives
//! `'undecided` has done no more than the prelude may safely do again.

use crate::delta::language::tables::hash_argument;
use crate::delta::{Context, Outcome};
use crate::store::{Entry, Lookup, Store, Table, Value};

primitives![
    Reads Shortcut "table-probe" probe "(table hash key): the position of a key whose hash is known, \
        'missing or 'undecided.",
    Reads Shortcut "table-find" find "(table hash key): the same, with the value for the position.",
    Reads "table-next" next "(table start): the first position from start on that has an entry, \
        or 'missing.",
    Writes Shortcut "table-merge!" merge "(table other): sets the other's entries, or 'undecided.",
    Reads Shortcut "table-same?" same "(table table): whether their entries are the same, or \
        'undecided.",
];

/// Searches for a key with a known short hash, which need not be plain data.
#[inline]
fn find_hashed(store: &Store, table: &Table, hash: u32, key: Value) -> Lookup {
    let mut undecided = false;
    let found = table.position(hash, |entry| {
        let same = store.plain_equal(entry.key(), key);
        undecided = same.is_none();
        same != Some(false)
    });
    match found {
        _ if undecided => Lookup::Undecided,
        Some(position) => Lookup::Found(position),
        None => Lookup::Absent(hash.into()),
    }
}

fn probe(cx: &mut Context, [table, hash, key]: [Value; 3]) -> Outcome {
    Ok(match find_hashed(cx, cx.table(cx.dict(table)?), hash_argument(cx, hash)?, key) {
        Lookup::Found(position) => Value::count(position),
        Lookup::Absent(_) => Value::MISSING,
        Lookup::Undecided => Value::UNDECIDED,
    })
}

fn find(cx: &mut Context, [table, hash, key]: [Value; 3]) -> Outcome {
    let table = cx.table(cx.dict(table)?);
    Ok(match find_hashed(cx, table, hash_argument(cx, hash)?, key) {
        Lookup::Found(position) => table.entries()[position].value(),
        Lookup::Absent(_) => Value::MISSING,
        Lookup::Undecided => Value::UNDECIDED,
    })
}

fn next(cx: &mut Context, [table, start]: [Value; 2]) -> Outcome {
    let entries = cx.table(cx.dict(table)?).entries();
    let found = (cx.natural(start)?..entries.len()).find(|at| entries[*at].is_live());
    Ok(found.map_or(Value::MISSING, Value::count))
}

fn merge(cx: &mut Context, [table, other]: [Value; 2]) -> Outcome {
    let (table, other) = (cx.dict(table)?, cx.dict(other)?);
    if cx.table(table).is_empty() {
        let copy = cx.table(other).copy();
        cx.replace_entries(table, copy);
        return Ok(Value::NONE);
    }
    for entry in cx.table(other).iter().copied().collect::<Vec<Entry>>() {
        match find_hashed(cx, cx.table(table), entry.hash, entry.key()) {
            Lookup::Found(position) => cx.set_entry(table, position, entry.value()),
            Lookup::Absent(_) => cx.add_entry(table, entry.hash, entry.key(), entry.value()),
            Lookup::Undecided => return Ok(Value::UNDECIDED),
        }
    }
    Ok(Value::NONE)
}

fn same(cx: &mut Context, [first, second]: [Value; 2]) -> Outcome {
    let (first, second) = (cx.table(cx.dict(first)?), cx.table(cx.dict(second)?));
    if first.len() != second.len() {
        return Ok(Value::FALSE);
    }
    let mut answers =
        first.iter().map(|entry| match find_hashed(cx, second, entry.hash, entry.key()) {
            Lookup::Found(at) => cx.plain_equal(entry.value(), second.entries()[at].value()),
            Lookup::Absent(_) => Some(false),
            Lookup::Undecided => None,
        });
    let answer = answers.find(|answer| *answer != Some(true));
    Ok(answer.unwrap_or(Some(true)).map_or(Value::UNDECIDED, Value::bool))
}
