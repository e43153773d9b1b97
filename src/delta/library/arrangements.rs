//! Primitives that step a list of indices through products, combinations and permutations, in
//! lexicographic order. Each gives whether there was a next one.

use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;

primitives![
    Writes "next-product!" next_product "(indices pools items): steps an index into each pool, and \
        sets the items to those chosen.",
    Writes "next-combination!" next_combination "(indices count gap): steps indices below count, \
        each at least gap more than the one before.",
    Writes "next-permutation!" next_permutation "(indices turns): steps the first few of all the \
        indices. turns has, for each of those places, how many indices it has yet to take.",
];

fn index_at(cx: &Context, list: Value, place: usize) -> Result<usize, Fault> {
    cx.natural(*cx.sequence(list)?.get(place).ok_or_else(too_short)?)
}

fn set_at(cx: &mut Context, list: Value, place: usize, value: Value) -> Result<(), Fault> {
    *cx.list_mut(list)?.get_mut(place).ok_or_else(too_short)? = value;
    Ok(())
}

fn too_short() -> Fault {
    Fault::expected("more items")
}

fn next_product(cx: &mut Context, [indices, pools, items]: [Value; 3]) -> Outcome {
    for place in (0..cx.sequence(indices)?.len()).rev() {
        let pool = cx.sequence(*cx.sequence(pools)?.get(place).ok_or_else(too_short)?)?;
        let index = Some(index_at(cx, indices, place)? + 1).filter(|at| *at < pool.len());
        let item = *pool.get(index.unwrap_or(0)).ok_or_else(too_short)?;
        set_at(cx, indices, place, Value::count(index.unwrap_or(0)))?;
        set_at(cx, items, place, item)?;
        if index.is_some() {
            return Ok(Value::TRUE);
        }
    }
    Ok(Value::FALSE)
}

fn next_combination(cx: &mut Context, [indices, count, gap]: [Value; 3]) -> Outcome {
    let (count, gap, size) = (cx.natural(count)?, cx.natural(gap)?, cx.sequence(indices)?.len());
    for place in (0..size).rev() {
        let index = index_at(cx, indices, place)? + 1;
        if gap.saturating_mul(size - 1 - place).saturating_add(index) < count {
            for (later, held) in cx.list_mut(indices)?[place..].iter_mut().enumerate() {
                *held = Value::count(index + later * gap);
            }
            return Ok(Value::TRUE);
        }
    }
    Ok(Value::FALSE)
}

fn next_permutation(cx: &mut Context, [indices, turns]: [Value; 2]) -> Outcome {
    let count = cx.sequence(indices)?.len();
    for place in (0..cx.sequence(turns)?.len().min(count)).rev() {
        let left = index_at(cx, turns, place)?.clamp(1, count - place) - 1;
        set_at(cx, turns, place, Value::count(if left > 0 { left } else { count - place }))?;
        if left > 0 {
            cx.list_mut(indices)?.swap(place, count - left);
            return Ok(Value::TRUE);
        }
        cx.list_mut(indices)?[place..].rotate_left(1);
    }
    Ok(Value::FALSE)
}
