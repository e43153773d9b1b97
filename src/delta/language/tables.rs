//! Primitives on tables. Those that take a key give `'undecided` unless it is plain data; the
//! prelude then hashes and compares the key itself, and works by position.

use crate::delta::{Context, Fault, Outcome};
use crate::store::{Entry, Lookup, Table, Value, short_hash};

primitives![
    Reads "make-table" make "(): a new empty %dict.",
    Reads Shortcut "table-of" of "(items): a new %dict of alternating keys and values, or 'undecided.",
    Reads "table-copy" copy "(table): a new %dict with the same entries.",
    Reads "table-get" get "(table key): the value, 'missing or 'undecided.",
    Writes "table-set!" set "(table key value): sets it and gives None, or gives 'undecided.",
    Writes "table-remove!" remove "(table key): removes it; the value, 'missing or 'undecided.",
    Reads "table-named" named "(table name): the value under a string with that text, or 'missing.",
    Reads "table-has-name?" has_name "(table name): whether there is such a string.",
    Reads "table-of-names" of_names "(names values omitted): a new %dict from each name, unless it \
        is omitted, to its value.",
    Reads "table-key-tuple" key_tuple "(table): a %tuple of its keys.",
    Reads "table-value-tuple" value_tuple "(table): a %tuple of its values.",
    Reads "table-candidate" candidate "(table hash start): the first position from start on whose \
        key may have this hash, or 'missing.",
    Reads "table-hash" kept_hash "(table position): what it keeps of the hash of the key there, \
        which may stand for the hash wherever a table takes one.",
    Reads "table-last" last "(table): the position of the last entry, or 'missing.",
    Reads "table-key" key_at "(table position): the key there, or 'missing.",
    Reads "table-value" value_at "(table position): the value there, or 'missing.",
    Writes "table-value!" set_at "(table position value): replaces the value there.",
    Writes "table-add!" add "(table hash key value): adds an entry for an absent key.",
    Writes "table-remove-at!" remove_at "(table position): removes an entry; its value or 'missing.",
    Writes "table-clear!" clear "(table): removes every entry.",
];

fn make(cx: &mut Context, []: [Value; 0]) -> Outcome {
    Ok(cx.new_table(Table::new()).into())
}

fn of(cx: &mut Context, [items]: [Value; 1]) -> Outcome {
    let (pairs, _) = cx.sequence(items)?.as_chunks();
    let mut table = Table::with_capacity(pairs.len());
    for &[key, value] in pairs {
        match cx.find(&table, key) {
            Lookup::Found(position) => _ = table.entry_mut(position).map(|at| at.try_set(value)),
            Lookup::Absent(hash) => table.push(short_hash(hash), key, value),
            Lookup::Undecided => return Ok(Value::UNDECIDED),
        }
    }
    Ok(cx.new_table(table).into())
}

fn copy(cx: &mut Context, [table]: [Value; 1]) -> Outcome {
    let copy = cx.table(cx.dict(table)?).copy();
    Ok(cx.new_table(copy).into())
}

fn get(cx: &mut Context, [table, key]: [Value; 2]) -> Outcome {
    let table = cx.table(cx.dict(table)?);
    Ok(match cx.find(table, key) {
        Lookup::Found(position) => table.entries()[position].value(),
        Lookup::Absent(_) => Value::MISSING,
        Lookup::Undecided => Value::UNDECIDED,
    })
}

fn set(cx: &mut Context, [table, key, value]: [Value; 3]) -> Outcome {
    let table = cx.dict(table)?;
    match cx.find(cx.table(table), key) {
        Lookup::Found(position) => cx.set_entry(table, position, value),
        Lookup::Absent(hash) => cx.add_entry(table, short_hash(hash), key, value),
        Lookup::Undecided => return Ok(Value::UNDECIDED),
    }
    Ok(Value::NONE)
}

fn remove(cx: &mut Context, [table, key]: [Value; 2]) -> Outcome {
    match cx.find(cx.table(cx.dict(table)?), key) {
        Lookup::Found(position) => remove_at(cx, [table, Value::count(position)]),
        Lookup::Absent(_) => Ok(Value::MISSING),
        Lookup::Undecided => Ok(Value::UNDECIDED),
    }
}

fn named(cx: &mut Context, [table, name]: [Value; 2]) -> Outcome {
    Ok(cx.get_named(cx.dict(table)?, name).unwrap_or(Value::MISSING))
}

fn has_name(cx: &mut Context, [table, name]: [Value; 2]) -> Outcome {
    Ok(cx.get_named(cx.dict(table)?, name).is_some().into())
}

fn of_names(cx: &mut Context, [names, values, omitted]: [Value; 3]) -> Outcome {
    let (names, values, omitted) =
        (cx.sequence(names)?, cx.sequence(values)?, cx.sequence(omitted)?);
    let mut table = Table::with_capacity(names.len());
    for (&name, &value) in names.iter().zip(values) {
        let (text, hash) = (cx.text(name)?, cx.name_hash(name));
        if omitted.iter().all(|other| cx.str(*other) != Some(text)) {
            table.push(hash, name, value);
        }
    }
    Ok(cx.new_table(table).into())
}

fn key_tuple(cx: &mut Context, [table]: [Value; 1]) -> Outcome {
    let keys = cx.table(cx.dict(table)?).iter().map(Entry::key).collect();
    Ok(cx.tuple_from(keys))
}

fn value_tuple(cx: &mut Context, [table]: [Value; 1]) -> Outcome {
    let values = cx.table(cx.dict(table)?).iter().map(Entry::value).collect();
    Ok(cx.tuple_from(values))
}

/// A table keeps only a [`short_hash`]. That is given out as a float, which no Python hash is.
fn kept_hash(cx: &mut Context, [table, position]: [Value; 2]) -> Outcome {
    let entry = entry(cx, table, position)?.ok_or_else(|| Fault::expected("an entry"))?;
    Ok(Value::float(entry.hash.into()))
}

/// The [`short_hash`] for a Python hash, or for what [`kept_hash`] gave.
#[inline]
pub(super) fn hash_argument(cx: &Context, hash: Value) -> Result<u32, Fault> {
    hash.as_float().map_or_else(|| cx.word(hash).map(short_hash), |kept| Ok(kept as u32))
}

fn candidate(cx: &mut Context, [table, hash, start]: [Value; 3]) -> Outcome {
    let found = cx.table(cx.dict(table)?).candidate(hash_argument(cx, hash)?, cx.natural(start)?);
    Ok(found.map_or(Value::MISSING, Value::count))
}

fn last(cx: &mut Context, [table]: [Value; 1]) -> Outcome {
    let last = cx.table(cx.dict(table)?).entries().iter().rposition(Entry::is_live);
    Ok(last.map_or(Value::MISSING, Value::count))
}

fn entry(cx: &Context, table: Value, position: Value) -> Result<Option<Entry>, Fault> {
    let entries = cx.table(cx.dict(table)?).entries();
    Ok(entries.get(cx.natural(position)?).copied().filter(Entry::is_live))
}

fn key_at(cx: &mut Context, [table, position]: [Value; 2]) -> Outcome {
    Ok(entry(cx, table, position)?.map_or(Value::MISSING, |entry| entry.key()))
}

fn value_at(cx: &mut Context, [table, position]: [Value; 2]) -> Outcome {
    Ok(entry(cx, table, position)?.map_or(Value::MISSING, |entry| entry.value()))
}

fn set_at(cx: &mut Context, [table, position, value]: [Value; 3]) -> Outcome {
    let (table, position) = (cx.dict(table)?, cx.natural(position)?);
    cx.set_entry(table, position, value);
    Ok(Value::NONE)
}

fn add(cx: &mut Context, [table, hash, key, value]: [Value; 4]) -> Outcome {
    let (table, hash) = (cx.dict(table)?, hash_argument(cx, hash)?);
    cx.add_entry(table, hash, key, value);
    Ok(Value::NONE)
}

fn remove_at(cx: &mut Context, [table, position]: [Value; 2]) -> Outcome {
    let (table, position) = (cx.dict(table)?, cx.natural(position)?);
    Ok(cx.remove_entry(table, position).map_or(Value::MISSING, |entry| entry.value()))
}

fn clear(cx: &mut Context, [table]: [Value; 1]) -> Outcome {
    let table = cx.dict(table)?;
    cx.replace_entries(table, Table::new());
    Ok(Value::NONE)
}
