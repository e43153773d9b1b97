//! The common cases of some primitives, for the loop to inline. Each gives `None`, and changes
//! nothing, in any case that it leaves to δ.

use smallvec::SmallVec;

use crate::machine::instruction::{CodeId, Expected, Shape};
use crate::machine::program::Program;
use crate::store::{
    Closure, Cursor, Lookup, Meta, MetaKind, Object, Part, Ref, Status, Store, Str, Table, Tag,
    Value, classes, short_hash,
};

#[inline(always)]
pub fn ints(a: Value, b: Value, operation: impl Fn(i64, i64) -> Option<i64>) -> Option<Value> {
    operation(a.as_int()?, b.as_int()?).map(Value::int)
}

/// A NaN is left to δ, which gives it an identity.
#[inline(always)]
pub fn floats(a: Value, b: Value, operation: impl Fn(f64, f64) -> Option<f64>) -> Option<Value> {
    let result = operation(a.as_float()?, b.as_float()?).filter(|result| !result.is_nan())?;
    Some(Value::from_parts(Tag::Float, result.to_bits()))
}

/// The quotient, rounded down, and the remainder.
#[inline(always)]
pub fn divide(a: i64, b: i64) -> Option<(i64, i64)> {
    if b > 0 && b & (b - 1) == 0 {
        return Some((a >> b.trailing_zeros(), a & (b - 1)));
    }
    let (quotient, remainder) = (a.checked_div(b)?, a.checked_rem(b)?);
    let rounded_up = remainder != 0 && (remainder < 0) != (b < 0);
    Some(if rounded_up { (quotient - 1, remainder + b) } else { (quotient, remainder) })
}

#[inline(always)]
pub fn shift_left(a: i64, b: i64) -> Option<i64> {
    (0..64).contains(&b).then(|| a << b).filter(|shifted| shifted >> b == a)
}

#[inline(always)]
pub fn exact_float(a: Value) -> Option<Value> {
    let number = a.as_int().filter(|number| number.unsigned_abs() <= 1 << 53)?;
    Some(Value::from_parts(Tag::Float, (number as f64).to_bits()))
}

#[inline(always)]
pub fn is_truthy(store: &Store, value: Value) -> bool {
    match value.tag() {
        Tag::Bool | Tag::Int | Tag::None => value.bits() != 0,
        _ => match store.meta(value) {
            Some(Meta::List(items)) => !items.is_empty(),
            _ => store.is_truthy(value),
        },
    }
}

#[inline(always)]
pub fn is_expected(value: Value, expected: Expected) -> bool {
    match expected {
        Expected::Anything => true,
        Expected::NoSymbol => value.tag() != Tag::Sym,
        Expected::Bool => value.tag() == Tag::Bool,
    }
}

#[inline(always)]
pub fn is_suspended(store: &Store, coroutine: Value, shape: &Shape) -> Option<bool> {
    let Meta::Coroutine(coroutine) = &shaped(store, coroutine, shape)?.meta else { return None };
    Some(coroutine.status == Status::Suspended)
}

#[inline(never)]
pub fn has_keys(store: &Store, table: Value, shape: &Shape, keys: Ref) -> Option<bool> {
    let Meta::Table(table) = &shaped(store, table, shape)?.meta else { return None };
    Some(
        table
            .entries()
            .iter()
            .map(|entry| entry.key())
            .eq(store.items(keys.into())?.iter().copied()),
    )
}

#[inline(always)]
pub fn read_cell(store: &Store, cell: Value) -> Option<Value> {
    let &Meta::Variable(value) = store.meta(cell)? else { return None };
    Some(value).filter(|value| value.is_defined())
}

#[inline(always)]
pub fn write_cell(store: &mut Store, cell: Value, value: Value) -> Option<()> {
    let cell = cell.as_ref().filter(|cell| !store.is_watched(*cell))?;
    let Meta::Variable(held) = &mut store.object_mut(cell).meta else { return None };
    *held = value;
    Some(())
}

#[inline(never)]
pub fn closure(
    store: &mut Store,
    program: &Program,
    code: CodeId,
    globals: Ref,
    cells: &[Value],
) -> Option<Value> {
    let function = program.codes[code].function.clone()?;
    let cell = |at: usize| cells.get(at).and_then(|cell| cell.as_ref()).unwrap_or_default();
    let captured = match cells.len() {
        count @ ..=4 => SmallVec::from_buf_and_len(std::array::from_fn(cell), count),
        count => SmallVec::from_vec((0..count).map(cell).collect()),
    };
    let closure = Closure { function, captured, globals, code };
    Some(store.alloc_small(classes::FUNCTION, Meta::Closure(closure)).into())
}

#[inline(never)]
pub fn cell(store: &mut Store, value: Value) -> Value {
    store.alloc_variable(value).into()
}

#[inline(never)]
pub fn tuple(store: &mut Store, items: &[Value]) -> Value {
    store.new_tuple(items)
}

#[inline(never)]
pub fn list(store: &mut Store, items: &[Value]) -> Value {
    store.new_list(items.to_vec())
}

#[inline(never)]
pub fn object(store: &mut Store, class: Ref) -> Value {
    store.alloc_small(class, Meta::nothing()).into()
}

/// Drops a symbol if something must be `found`.
#[inline(always)]
pub fn wanted(value: Option<Value>, found: bool) -> Option<Value> {
    value.filter(|value| value.tag() != Tag::Sym || !found)
}

#[inline(always)]
fn fits(object: &Object, shape: &Shape) -> bool {
    let class = shape.class;
    class == Ref::NULL || (object.class == class && object.meta.kind() == shape.kind)
}

#[inline(always)]
pub fn shaped<'a>(store: &'a Store, value: Value, shape: &Shape) -> Option<&'a Object> {
    Some(store.object(value.as_ref()?)).filter(|object| fits(object, shape))
}

#[inline(always)]
fn shaped_mut<'a>(store: &'a mut Store, value: Value, shape: &Shape) -> Option<&'a mut Object> {
    Some(store.object_mut(value.as_ref()?)).filter(|object| fits(object, shape))
}

#[inline(always)]
pub fn length(store: &Store, data: Value, shape: &Shape) -> Option<Value> {
    match &shaped(store, data, shape)?.meta {
        Meta::Tuple(items) => Some(items.len()),
        Meta::List(items) => Some(items.len()),
        _ => other_length(store, data),
    }
    .map(Value::count)
}

#[inline(always)]
pub fn has_length(store: &Store, data: Value, shape: &Shape, count: u32) -> bool {
    length(store, data, shape) == Some(Value::int(count.into()))
}

#[inline(never)]
fn other_length(store: &Store, data: Value) -> Option<usize> {
    store.length(data)
}

#[inline(always)]
fn position(index: i64, length: usize) -> usize {
    if index < 0 { length.wrapping_add_signed(index as isize) } else { index as usize }
}

#[inline(always)]
pub fn item(store: &mut Store, sequence: Value, shape: &Shape, index: Value) -> Option<Value> {
    let index = index.as_int()?;
    let items: &[Value] = match &shaped(store, sequence, shape)?.meta {
        Meta::List(items) => items,
        Meta::Tuple(items) => items,
        _ => return unit(store, sequence, index),
    };
    Some(items.get(position(index, items.len())).copied().unwrap_or(Value::MISSING))
}

#[inline(always)]
pub fn items(store: &Store, tuple: Value, start: u8, count: u8) -> Option<&[Value]> {
    let Meta::Tuple(items) = store.meta(tuple)? else { return None };
    items.get(usize::from(start)..usize::from(start) + usize::from(count))
}

/// An item of a string or a byte string.
#[inline(never)]
fn unit(store: &mut Store, sequence: Value, index: i64) -> Option<Value> {
    if let Some(Str::Narrow(bytes)) = store.str(sequence) {
        let byte = bytes.get(position(index, bytes.len()));
        return Some(byte.map_or(Value::MISSING, |byte| Store::latin1_char(*byte)));
    }
    store.item(sequence.as_ref()?, position(index, store.length(sequence)?))
}

#[inline(always)]
pub fn set_item(
    store: &mut Store,
    list: Value,
    shape: &Shape,
    index: Value,
    value: Value,
) -> Option<()> {
    let Meta::List(items) = &mut shaped_mut(store, list, shape)?.meta else { return None };
    let position = position(index.as_int()?, items.len());
    items.get_mut(position).map(|place| *place = value)
}

#[inline(always)]
pub fn append(store: &mut Store, list: Value, shape: &Shape, value: Value) -> Option<()> {
    let Meta::List(items) = &mut shaped_mut(store, list, shape)?.meta else { return None };
    if items.len() == items.capacity() {
        return grow_and_append(store, list, value);
    }
    items.push(value);
    Some(())
}

/// A long list that must grow is left to δ, which asks for the room.
#[inline(never)]
fn grow_and_append(store: &mut Store, list: Value, value: Value) -> Option<()> {
    let Meta::List(items) = store.meta_mut(list)? else { return None };
    let growth = Some(items.len().max(4)).filter(|growth| *growth < 1 << 16)?;
    items.push(value);
    store.pace.charge(growth * size_of::<Value>());
    Some(())
}

#[inline(never)]
pub fn table_get(store: &Store, table: Value, shape: &Shape, key: Value) -> Option<Value> {
    let Meta::Table(table) = &shaped(store, table, shape)?.meta else { return None };
    match store.find(table, key) {
        Lookup::Found(at) => Some(table.entries()[at].value()).filter(|v| *v != Value::UNDECIDED),
        Lookup::Absent(_) => Some(Value::MISSING),
        Lookup::Undecided => None,
    }
}

/// A table that is watched is left to δ, after which the machine hears of broken facts.
#[inline(never)]
pub fn table_set(
    store: &mut Store,
    table: Value,
    shape: &Shape,
    key: Value,
    value: Value,
) -> Option<()> {
    let Meta::Table(entries) = &shaped(store, table, shape)?.meta else { return None };
    match store.find(Some(entries).filter(|entries| !entries.is_watched())?, key) {
        Lookup::Found(position) => store.set_entry(table.as_ref()?, position, value),
        Lookup::Absent(hash) => store.add_entry(table.as_ref()?, short_hash(hash), key, value),
        Lookup::Undecided => return None,
    }
    Some(())
}

#[inline(always)]
pub fn global(store: &Store, globals: Ref, name: Ref, hint: u32) -> Option<Value> {
    let Meta::Table(table) = &store.object(globals).meta else { return None };
    let entry = table.entries().get(hint as usize)?;
    (entry.key() == name.into()).then(|| entry.value())
}

#[inline(always)]
pub fn set_global(store: &mut Store, globals: Ref, name: Ref, hint: u32, value: Value) -> bool {
    let Meta::Table(table) = &mut store.object_mut(globals).meta else { return false };
    let entry = table.entry_mut(hint as usize);
    entry.is_some_and(|entry| entry.key() == name.into() && entry.try_set(value))
}

#[inline(always)]
pub fn slot(store: &Store, object: Value, shape: &Shape, name: u32) -> Option<Value> {
    match shaped(store, object, shape)?.slots.iter().find(|slot| slot.name == name) {
        Some(slot) => Some(slot.value()),
        None => Some(Value::MISSING),
    }
}

#[inline(always)]
pub fn set_slot(
    store: &mut Store,
    object: Value,
    shape: &Shape,
    name: u32,
    value: Value,
) -> Option<()> {
    let slots = &mut shaped_mut(store, object, shape)?.slots;
    match slots.iter_mut().find(|slot| slot.name == name) {
        Some(slot) => slot.try_set(value).then_some(()),
        None => add_slot(store, object.as_ref()?, name, value),
    }
}

#[inline(never)]
fn add_slot(store: &mut Store, object: Ref, name: u32, value: Value) -> Option<()> {
    let is_plain = !store.is_watched(object) && Value::from(object) != Store::EMPTY_TUPLE;
    is_plain.then(|| store.set_slot(object, name, value))
}

#[inline(always)]
fn fields<'a>(store: &'a Store, object: &'a Object) -> &'a Table {
    match &object.meta {
        Meta::Fields(table) if object.dict == Ref::NULL => table,
        _ => store.table(object.dict),
    }
}

#[inline(never)]
fn search(store: &Store, table: &Table, name: Ref, hash: u32) -> Option<usize> {
    store.find_name(table, name.into(), hash)
}

#[inline(always)]
pub fn lacks_field(store: &Store, object: Value, shape: &Shape, name: Ref, hash: u32) -> bool {
    let table = shaped(store, object, shape).map(|object| fields(store, object));
    table
        .is_some_and(|table| !table.may_contain(hash) || search(store, table, name, hash).is_none())
}

#[inline(always)]
pub fn field(
    store: &Store,
    object: Value,
    shape: &Shape,
    name: Ref,
    hash: u32,
    hint: u8,
) -> Option<Value> {
    let table = fields(store, shaped(store, object, shape)?);
    match table.entries().get(usize::from(hint)) {
        Some(entry) if entry.key() == name.into() => Some(entry.value()),
        _ => search(store, table, name, hash).map(|position| table.entries()[position].value()),
    }
}

#[inline(always)]
pub fn set_field(
    store: &mut Store,
    object: Value,
    shape: &Shape,
    (name, hash, hint): (Ref, u32, u8),
    value: Value,
) -> Option<()> {
    if let Object { dict: Ref::NULL, meta: Meta::Fields(table), .. } =
        shaped_mut(store, object, shape)?
    {
        match table.entry_mut(hint.into()) {
            Some(entry) if entry.key() == name.into() => return entry.try_set(value).then_some(()),
            _ => {}
        }
        if !table.may_contain(hash) && table.try_push(hash, name.into(), value) {
            return Some(());
        }
    }
    set_any_field(store, object, (name, hash), value)
}

#[inline(never)]
fn set_any_field(
    store: &mut Store,
    object: Value,
    (name, hash): (Ref, u32),
    value: Value,
) -> Option<()> {
    let object = store.changeable(object)?;
    if let Object { dict: Ref::NULL, meta: Meta::Fields(table), .. } = store.object_mut(object)
        && table.is_empty()
        && !table.is_watched()
    {
        *table = Table::with_capacity(4);
        table.try_push(hash, name.into(), value);
        let bytes = table.bytes();
        store.pace.charge(bytes);
        return Some(());
    }
    let location = store
        .fields(object)
        .or_else(|| (!store.is_watched(object)).then(|| store.field_table(object)))?;
    let table = Some(store.table(location)).filter(|table| !table.is_watched())?;
    match search(store, table, name, hash) {
        Some(position) => store.set_entry(location, position, value),
        None => store.add_entry(location, hash, name.into(), value),
    }
    Some(())
}

#[inline(always)]
pub fn advance(store: &mut Store, cursor: Value, shape: &Shape) -> Option<Value> {
    let (class, state) = store.cursor_mut(cursor)?;
    if { shape.class } != Ref::NULL && (class != { shape.class } || shape.kind != MetaKind::Cursor)
    {
        return None;
    }
    match state {
        Cursor::Count { next, step, remaining, .. } if *remaining > 0 => {
            *remaining -= 1;
            return Some(Value::int(std::mem::replace(next, next.wrapping_add(*step))));
        }
        Cursor::Forward { source, position } => {
            let (source, position) = (*source, std::mem::replace(position, *position + 1));
            if let Some(item) = store.items(source.into()).and_then(|items| items.get(position)) {
                return Some(*item);
            }
            return item_or_end(store, cursor, source, position);
        }
        &mut Cursor::Backward { source, remaining: count @ 1.. } => {
            if let Some(&item) = store.items(source.into()).and_then(|items| items.get(count - 1)) {
                *store.cursor_mut(cursor)?.1 = Cursor::Backward { source, remaining: count - 1 };
                return Some(item);
            }
        }
        Cursor::Count { .. } => return Some(Value::MISSING),
        _ => {}
    }
    advance_any(store, cursor)
}

/// The item that a cursor has just moved past. If there is none, the cursor is done.
#[inline(never)]
fn item_or_end(store: &mut Store, cursor: Value, source: Ref, position: usize) -> Option<Value> {
    store.item(source, position).or_else(|| {
        *store.cursor_mut(cursor)?.1 = Cursor::Done;
        Some(Value::MISSING)
    })
}

#[inline(never)]
fn advance_any(store: &mut Store, cursor: Value) -> Option<Value> {
    if let Some(item) = next_entry(store, cursor).or_else(|| next_member(store, cursor)) {
        return Some(item);
    }
    let &Meta::Cursor(mut moved) = store.meta(cursor)? else { return None };
    let item = store.advance(&mut moved).ok()?;
    *store.cursor_mut(cursor)?.1 = moved;
    Some(item)
}

/// The next member of a set whose size has not changed.
#[inline(always)]
fn next_member(store: &mut Store, cursor: Value) -> Option<Value> {
    let (_, &mut Cursor::Members { source, position, size, remaining }) =
        store.cursor_mut(cursor)?
    else {
        return None;
    };
    let Meta::Set(set) = &store.object(source).meta else { return None };
    let mut places = set.places().get(position..).filter(|_| set.len() == size as usize)?.iter();
    let member = places.find_map(|place| place.key())?;
    let (position, remaining) = (set.places().len() - places.len(), remaining.saturating_sub(1));
    *store.cursor_mut(cursor)?.1 = Cursor::Members { source, position, size, remaining };
    Some(member)
}

/// The next entry of a table that has not changed, when it is the very next one.
#[inline(always)]
fn next_entry(store: &mut Store, cursor: Value) -> Option<Value> {
    let (_, &mut Cursor::Entries { source, position, size, remaining: 1.., part, backward: false }) =
        store.cursor_mut(cursor)?
    else {
        return None;
    };
    let table = Some(store.table(source)).filter(|table| table.len() == size as usize)?;
    let entry = table.entries().get(position as usize).filter(|entry| entry.is_live())?;
    let (key, value) = (entry.key(), entry.value());
    if let (_, Cursor::Entries { position, remaining, .. }) = store.cursor_mut(cursor)? {
        (*position, *remaining) = (*position + 1, *remaining - 1);
    }
    Some(match part {
        Part::Key => key,
        Part::Value => value,
        Part::Pair => store.new_pair(key, value),
    })
}
