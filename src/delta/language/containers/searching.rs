//! Primitives that go through the items of a list or a tuple for as long as they are plain data.

use crate::delta::{Context, Outcome};
use crate::store::{Meta, Tag, Value};

primitives![
    Reads Shortcut "items-contain?" contain "(items x): whether one is the same as x, or \
        'undecided.",
    Reads Shortcut "items-candidate" candidate "(items x start stop): the first position between \
        these whose item may be the same as x, or 'missing.",
    Reads Shortcut "items-position" position "(items x start stop name method): the first position \
        between these whose item is the same as x, 'missing or 'undecided. An object that holds \
        no data, and whose class has this method under this name, is the same only as itself.",
    Reads Shortcut "items-count" count "(items x): how many are the same as x, or 'undecided.",
    Reads Shortcut "items-same?" same "(items items): whether they are the same in turn, or \
        'undecided.",
    Reads Shortcut "items-mismatch" mismatch "(items items start): the first position from start \
        on where the two may differ, or 'missing if one ends first.",
    Reads Shortcut "items-sum" sum "(items start): the sum, while it is a word or a float; else \
        'undecided.",
];

fn contain(cx: &mut Context, [items, wanted]: [Value; 2]) -> Outcome {
    for item in cx.sequence(items)? {
        match cx.plain_equal(*item, wanted) {
            Some(false) => {}
            answer => return Ok(answer.map_or(Value::UNDECIDED, Value::bool)),
        }
    }
    Ok(Value::FALSE)
}

fn candidate(cx: &mut Context, [items, wanted, start, stop]: [Value; 4]) -> Outcome {
    let items = cx.sequence(items)?;
    let mut positions = cx.natural(start)?..cx.natural(stop)?.min(items.len());
    let found = positions.find(|at| cx.plain_equal(items[*at], wanted) != Some(false));
    Ok(found.map_or(Value::MISSING, Value::count))
}

fn position(cx: &mut Context, [items, wanted, start, stop, name, method]: [Value; 6]) -> Outcome {
    let is_unique = |cx: &mut Context, x: Value| {
        let class = cx.class_of(x);
        matches!(cx.meta(x), Some(Meta::Fields(_) | Meta::Class(_) | Meta::Closure(_)))
            && cx.class_lookup(class, name) == Some(method)
    };
    let is_plain = |cx: &Context, x: Value| cx.plain_equal(x, Value::NONE).is_some();
    let wants_unique = is_unique(cx, wanted);
    for position in cx.natural(start)?..cx.natural(stop)?.min(cx.sequence(items)?.len()) {
        let item = cx.sequence(items)?[position];
        match cx.plain_equal(item, wanted) {
            Some(true) => return Ok(Value::count(position)),
            Some(false) => {}
            None if wants_unique && is_plain(cx, item) => {}
            None if (wants_unique || is_plain(cx, wanted)) && is_unique(cx, item) => {}
            None => return Ok(Value::UNDECIDED),
        }
    }
    Ok(Value::MISSING)
}

fn count(cx: &mut Context, [items, wanted]: [Value; 2]) -> Outcome {
    let each = cx.sequence(items)?.iter().map(|item| cx.plain_equal(*item, wanted));
    let total: Option<usize> = each.map(|same| same.map(usize::from)).sum();
    Ok(total.map_or(Value::UNDECIDED, Value::count))
}

fn same(cx: &mut Context, [first, second]: [Value; 2]) -> Outcome {
    let (first, second) = (cx.sequence(first)?, cx.sequence(second)?);
    let mut answers = first.iter().zip(second).map(|(a, b)| cx.plain_equal(*a, *b));
    let answer = answers.find(|answer| *answer != Some(true));
    Ok(answer.unwrap_or(Some(first.len() == second.len())).map_or(Value::UNDECIDED, Value::bool))
}

fn mismatch(cx: &mut Context, [first, second, start]: [Value; 3]) -> Outcome {
    let (first, second) = (cx.sequence(first)?, cx.sequence(second)?);
    let mut positions = cx.natural(start)?..first.len().min(second.len());
    let found = positions.find(|at| cx.plain_equal(first[*at], second[*at]) != Some(true));
    Ok(found.map_or(Value::MISSING, Value::count))
}

fn sum(cx: &mut Context, [items, start]: [Value; 2]) -> Outcome {
    let total = cx.sequence(items)?.iter().try_fold(start, |total, item| add(total, *item));
    Ok(total.unwrap_or(Value::UNDECIDED))
}

#[inline(always)]
fn add(a: Value, b: Value) -> Option<Value> {
    let word = |x: Value| matches!(x.tag(), Tag::Int | Tag::Bool).then_some(x.bits() as i64);
    let float = |x: Value| x.as_float().or_else(|| word(x).map(|number| number as f64));
    match (word(a), word(b)) {
        (Some(a), Some(b)) => a.checked_add(b).map(Value::int),
        _ => Some(Value::float(float(a)? + float(b)?)),
    }
}
