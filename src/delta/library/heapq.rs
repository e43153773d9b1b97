//! Primitives that move an item through a binary heap, until a comparison needs user code. The
//! least item is at the top, or the greatest if `greatest` is true.

use std::cmp::Ordering;

use crate::delta::language::containers::ordering::order;
use crate::delta::{Context, Outcome};
use crate::store::Value;

primitives![
    Writes Shortcut "heap-rise!" rise "(list top position greatest): moves an item up, as far as \
        top; 'missing once it is in place, else the position that it has reached.",
    Writes Shortcut "heap-sink!" sink "(list position greatest): moves an item down toward a leaf, \
        whatever its value, and gives the position that it has reached.",
];

fn higher(cx: &Context, greatest: Value) -> Ordering {
    if cx.is_truthy(greatest) { Ordering::Greater } else { Ordering::Less }
}

fn rise(cx: &mut Context, [heap, top, position, greatest]: [Value; 4]) -> Outcome {
    let (top, mut at, higher) = (cx.natural(top)?, cx.natural(position)?, higher(cx, greatest));
    while at > top {
        let (items, parent) = (cx.sequence(heap)?, (at - 1) / 2);
        match items.get(at).and_then(|item| order(cx, *item, items[parent])) {
            Some(order) if order == higher => cx.list_mut(heap)?.swap(at, parent),
            Some(_) => break,
            None => return Ok(Value::count(at)),
        }
        at = parent;
    }
    Ok(Value::MISSING)
}

fn sink(cx: &mut Context, [heap, position, greatest]: [Value; 3]) -> Outcome {
    let (mut at, higher) = (cx.natural(position)?, higher(cx, greatest));
    loop {
        let left = at.saturating_mul(2).saturating_add(1);
        let child = match cx.sequence(heap)?.get(left..) {
            Some([_]) => Some(left),
            Some([a, b, ..]) => order(cx, *a, *b).map(|order| left + usize::from(order != higher)),
            _ => None,
        };
        let Some(child) = child else { return Ok(Value::count(at)) };
        cx.list_mut(heap)?.swap(at, child);
        at = child;
    }
}
