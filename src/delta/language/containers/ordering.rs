//! Primitives that order plain data: exact real numbers other than NaN, strings, byte strings,
//! and exact tuples and lists of those.

use std::cmp::Ordering;

use crate::delta::{Context, Fault, Halt, Outcome};
use crate::store::{Meta, Store, Tag, Value, classes};

primitives![
    Reads Shortcut "items-order" items_order "(items items): -1, 0 or 1 as the first comes before, \
        with or after the second; or 'undecided.",
    Reads Shortcut "items-extreme" extreme "(items greatest): the position of the first least or \
        greatest item; 'missing or 'undecided.",
    Reads Shortcut "items-bisect" bisect "(items x low high after): where x belongs among sorted \
        items, before or after its equals; or 'undecided.",
    Writes Shortcut "list-sort!" sort "(list keys descending): sorts stably by the keys, which may \
        be the list itself; or changes nothing and gives 'undecided.",
];

/// Sequences nested deeper than this are left to the prelude.
const DEPTH: u32 = 4;

/// So are keys with more places than this, which sequences that share their parts can easily have.
const MOST_COLUMNS: usize = 1 << 20;

/// The order of two values, if `<` and `==` agree on it without running user code.
#[inline(always)]
pub fn order(store: &Store, a: Value, b: Value) -> Option<Ordering> {
    order_within(store, a, b, DEPTH)
}

#[inline(always)]
fn order_within(store: &Store, a: Value, b: Value, depth: u32) -> Option<Ordering> {
    match (a.tag(), b.tag()) {
        (Tag::Int, Tag::Int) => Some((a.bits() as i64).cmp(&(b.bits() as i64))),
        (Tag::Float, Tag::Float) => a.as_float()?.partial_cmp(&b.as_float()?),
        _ => order_other(store, a, b, depth),
    }
}

fn order_other(store: &Store, a: Value, b: Value, depth: u32) -> Option<Ordering> {
    use classes::{BOOL, BYTES, FLOAT, INT, LIST, STR, TUPLE};
    store.alarm.silent()?;
    match (store.class_of(a), store.class_of(b)) {
        (TUPLE, TUPLE) | (LIST, LIST) => {
            order_items(store, store.items(a)?, store.items(b)?, depth.checked_sub(1)?)
        }
        (STR, STR) => Some(store.str(a)?.cmp(&store.str(b)?)),
        (BOOL | INT | FLOAT, BOOL | INT | FLOAT) => store.compare_numbers(a, b)?,
        (BYTES, BYTES) => match (store.meta(a)?, store.meta(b)?) {
            (Meta::Bytes(a), Meta::Bytes(b)) => Some(a.cmp(b)),
            _ => None,
        },
        _ => None,
    }
}

#[inline(always)]
fn order_items(store: &Store, first: &[Value], second: &[Value], depth: u32) -> Option<Ordering> {
    for (a, b) in first.iter().zip(second).filter(|(a, b)| a != b) {
        match order_within(store, *a, *b, depth)? {
            Ordering::Equal => {}
            unequal => return Some(unequal),
        }
    }
    Some(first.len().cmp(&second.len()))
}

fn items_order(cx: &mut Context, [first, second]: [Value; 2]) -> Outcome {
    let found = order_items(cx, cx.sequence(first)?, cx.sequence(second)?, DEPTH);
    Ok(found.map_or(Value::UNDECIDED, |order| Value::int(order as i64)))
}

fn extreme(cx: &mut Context, [items, greatest]: [Value; 2]) -> Outcome {
    let better = if cx.is_truthy(greatest) { Ordering::Greater } else { Ordering::Less };
    let items = cx.sequence(items)?;
    if items.is_empty() {
        return Ok(Value::MISSING);
    }
    let best = (1..items.len()).try_fold(0, |best, at| {
        Some(if order(cx, items[at], items[best])? == better { at } else { best })
    });
    Ok(best.map_or(Value::UNDECIDED, Value::count))
}

fn bisect(cx: &mut Context, [items, wanted, low, high, after]: [Value; 5]) -> Outcome {
    let (items, after) = (cx.sequence(items)?, cx.is_truthy(after));
    let (mut low, mut high) = (cx.natural(low)?, cx.natural(high)?);
    while low < high {
        let middle = low.midpoint(high);
        match items.get(middle).and_then(|item| order(cx, *item, wanted)) {
            Some(Ordering::Less) => low = middle + 1,
            Some(Ordering::Equal) if after => low = middle + 1,
            Some(_) => high = middle,
            None => return Ok(Value::UNDECIDED),
        }
    }
    Ok(Value::count(low))
}

/// What keys have in common. Among keys of one kind, [`order`] is a total order.
#[derive(PartialEq)]
enum Kind {
    Unknown,
    Words,
    Floats,
    Numbers,
    Strings,
    ByteStrings,
    Tuples(Vec<Kind>),
    Lists(Vec<Kind>),
}

impl Kind {
    /// Widens the kind to cover one more key, if it can with `room` more columns.
    fn admit(&mut self, store: &Store, key: Value, depth: u32, room: &mut usize) -> Option<()> {
        use Kind::{ByteStrings, Floats, Lists, Numbers, Strings, Tuples, Unknown, Words};
        let kind = match (key.tag(), store.class_of(key), store.meta(key)) {
            (Tag::Int | Tag::Bool, ..) => Words,
            (Tag::Float, ..) if !key.as_float()?.is_nan() => Floats,
            (_, classes::INT, Some(Meta::BigInt(_))) => Numbers,
            (_, classes::STR, Some(Meta::Text(_))) => Strings,
            (_, classes::BYTES, Some(Meta::Bytes(_))) => ByteStrings,
            (_, classes::TUPLE, _) => Tuples(Vec::new()),
            (_, classes::LIST, _) => Lists(Vec::new()),
            _ => return None,
        };
        match (&*self, &kind) {
            (Unknown, _) => *self = kind,
            (held, kind) if std::mem::discriminant(held) == std::mem::discriminant(kind) => {}
            (Words | Floats | Numbers, Words | Floats | Numbers) => *self = Numbers,
            _ => return None,
        }
        if let Tuples(columns) | Lists(columns) = self {
            store.alarm.silent()?;
            let (items, depth) = (store.items(key)?, depth.checked_sub(1)?);
            *room = room.checked_sub(items.len().saturating_sub(columns.len()))?;
            columns.resize_with(columns.len().max(items.len()), || Unknown);
            let mut cells = columns.iter_mut().zip(items);
            cells.try_for_each(|(column, item)| column.admit(store, *item, depth, room))?;
        }
        Some(())
    }
}

/// An integer that is ordered as the float is, with the two zeros equal.
fn float_rank(key: Value) -> i64 {
    let bits = (f64::from_bits(key.bits()) + 0.0).to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

/// The items in the stable order of their keys. Each key is first turned into a `rank`.
fn arranged<R>(
    (items, keys, descending): (&[Value], &[Value], bool),
    rank: impl Fn(Value) -> R,
    compare: impl Fn(&R, &R) -> Ordering,
) -> Vec<Value> {
    let mut ranked: Vec<(R, usize)> = keys.iter().map(|key| rank(*key)).zip(0..).collect();
    if descending {
        ranked.reverse();
    }
    ranked.sort_by(|a, b| compare(&a.0, &b.0));
    if descending {
        ranked.reverse();
    }
    ranked.into_iter().map(|(_, at)| items[at]).collect()
}

/// The same order, by a merge sort that ends when the alarm rings. Rust's sort cannot be stopped,
/// and comparing keys that share their parts can take far longer than making them did.
fn merged(
    store: &Store,
    (items, keys, descending): (&[Value], &[Value], bool),
) -> Option<Vec<Value>> {
    let earlier = if descending { Ordering::Greater } else { Ordering::Less };
    let overtakes =
        |late: usize, early: usize| Some(order(store, keys[late], keys[early])? == earlier);
    let (mut runs, mut longer): (Vec<usize>, _) = ((0..keys.len()).collect(), Vec::new());
    let mut length = 1;
    while length < runs.len() {
        for pair in runs.chunks(2 * length) {
            let (mut left, mut right) = pair.split_at(length.min(pair.len()));
            let is_in_order = right.is_empty() || !overtakes(right[0], left[length - 1])?;
            while !is_in_order && let (Some(&early), Some(&late)) = (left.first(), right.first()) {
                let taken = if overtakes(late, early)? { &mut right } else { &mut left };
                longer.extend(taken.split_off_first());
            }
            longer.extend(left.iter().chain(right));
        }
        std::mem::swap(&mut runs, &mut longer);
        longer.clear();
        length *= 2;
    }
    Some(runs.into_iter().map(|at| items[at]).collect())
}

fn sort(cx: &mut Context, [list, keys, descending]: [Value; 3]) -> Outcome {
    let job = (cx.sequence(list)?, cx.sequence(keys)?, cx.is_truthy(descending));
    let (store, mut kind, mut room) = (&*cx.store, Kind::Unknown, MOST_COLUMNS);
    if job.0.len() != job.1.len() {
        return Err(Fault::expected("a key for each item"));
    }
    if job.1.iter().any(|key| kind.admit(store, *key, DEPTH, &mut room).is_none()) {
        return Ok(Value::UNDECIDED);
    }
    let sorted = match kind {
        Kind::Words => arranged(job, |key| key.bits() as i64, i64::cmp),
        Kind::Floats => arranged(job, float_rank, i64::cmp),
        _ if store.alarm.is_set() => merged(store, job).ok_or(Halt::Time)?,
        Kind::Strings => arranged(job, |key| store.str(key), Option::cmp),
        Kind::Tuples(_) | Kind::Lists(_) => arranged(
            job,
            |key| store.items(key).unwrap_or_default(),
            |a, b| order_items(store, a, b, DEPTH).unwrap_or(Ordering::Equal),
        ),
        _ => arranged(job, |key| key, |a, b| order(store, *a, *b).unwrap_or(Ordering::Equal)),
    };
    *cx.list_mut(list)? = sorted;
    Ok(Value::NONE)
}
