//! Primitives on slices and ranges. A slice is given by its bounds, `start stop step`, which are
//! `'undecided` unless each is an integer or `None`.

use num_bigint::{BigInt, Sign};
use num_traits::Signed;

use super::lists::like;
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Real, Value};

primitives![
    Pure "slice-indices" indices "(start stop step length): the first index, the limit, the step \
        and the count of a slice of that many items.",
    Reads "items-slice" slice "(items start stop step): a %list of part of a list, or a %tuple of \
        part of a tuple.",
    Writes "list-assign-slice!" assign "(list start stop step items): replaces part of a list.",
    Writes "list-delete-slice!" delete "(list start stop step): removes part of a list.",
    Pure "range-length" range_length "(start stop step): how many integers the progression has.",
];

/// The positions that a slice selects.
#[derive(Clone, Copy)]
struct Selection {
    start: i64,
    stop: i64,
    step: i64,
    count: usize,
}

impl Selection {
    #[inline(always)]
    fn new(
        cx: &Context,
        [start, stop, step]: [Value; 3],
        length: usize,
    ) -> Result<Option<Selection>, Fault> {
        let (Some(start), Some(stop), Some(step)) =
            (bound(cx, start), bound(cx, stop), bound(cx, step))
        else {
            return Ok(None);
        };
        let (step, length) = (step.unwrap_or(1).max(-i64::MAX), length as i64);
        if step == 0 {
            return Err(Fault::value("slice step cannot be zero"));
        }
        let (low, high) = if step < 0 { (-1, length - 1) } else { (0, length) };
        let clip = |at: i64| if at < 0 { (at + length).max(low) } else { at.min(high) };
        let (first, last) = if step < 0 { (high, low) } else { (low, high) };
        let (start, stop) = (start.map_or(first, clip), stop.map_or(last, clip));
        Ok(Some(Selection { start, stop, step, count: steps(start, stop, step) as usize }))
    }

    fn positions(self) -> impl Iterator<Item = usize> {
        (0..self.count as i64).map(move |taken| (self.start + taken * self.step) as usize)
    }

    /// The positions of a selection whose step is 1.
    fn span(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.count
    }
}

/// A bound clamped to a word, or `Some(None)` for `None`.
#[inline]
fn bound(cx: &Context, value: Value) -> Option<Option<i64>> {
    match cx.real(value) {
        Some(Real::Word(number)) => Some(Some(number)),
        Some(Real::Big(number)) if number.is_negative() => Some(Some(i64::MIN)),
        Some(Real::Big(_)) => Some(Some(i64::MAX)),
        _ => value.is_none().then_some(None),
    }
}

#[inline]
fn steps(start: i64, stop: i64, step: i64) -> u64 {
    match step {
        1 if start < stop => stop.abs_diff(start),
        -1 if start > stop => stop.abs_diff(start),
        2.. if start < stop => stop.abs_diff(start).div_ceil(step.unsigned_abs()),
        ..=-2 if start > stop => stop.abs_diff(start).div_ceil(step.unsigned_abs()),
        _ => 0,
    }
}

fn indices(cx: &mut Context, [start, stop, step, length]: [Value; 4]) -> Outcome {
    let Some(chosen) = Selection::new(cx, [start, stop, step], cx.natural(length)?)? else {
        return Ok(Value::UNDECIDED);
    };
    Ok(cx.new_tuple(&[chosen.start, chosen.stop, chosen.step, chosen.count as i64].map(Value::int)))
}

fn slice(cx: &mut Context, [sequence, start, stop, step]: [Value; 4]) -> Outcome {
    let items = cx.sequence(sequence)?;
    let part = match Selection::new(cx, [start, stop, step], items.len())? {
        Some(chosen) if chosen.step == 1 => items[chosen.span()].to_vec(),
        Some(chosen) => chosen.positions().map(|at| items[at]).collect(),
        None => return Ok(Value::UNDECIDED),
    };
    Ok(like(cx, sequence, part))
}

fn assign(cx: &mut Context, [list, start, stop, step, items]: [Value; 5]) -> Outcome {
    let Some(chosen) = Selection::new(cx, [start, stop, step], cx.sequence(list)?.len())? else {
        return Ok(Value::UNDECIDED);
    };
    let size = cx.sequence(items)?.len();
    cx.reserve(size.saturating_sub(chosen.count), size_of::<Value>())?;
    let items = cx.sequence(items)?.to_vec();
    let list = cx.list_mut(list)?;
    if size == chosen.count {
        chosen.positions().zip(items).for_each(|(at, item)| list[at] = item);
    } else if chosen.step == 1 {
        list.splice(chosen.span(), items);
    } else {
        let count = chosen.count;
        return Err(Fault::value(format!(
            "attempt to assign sequence of size {size} to extended slice of size {count}"
        )));
    }
    Ok(Value::NONE)
}

fn delete(cx: &mut Context, [list, start, stop, step]: [Value; 4]) -> Outcome {
    let Some(chosen) = Selection::new(cx, [start, stop, step], cx.sequence(list)?.len())? else {
        return Ok(Value::UNDECIDED);
    };
    let list = cx.list_mut(list)?;
    if chosen.step == 1 {
        list.drain(chosen.span());
    } else {
        chosen.positions().for_each(|at| list[at] = Value::UNDEFINED);
        list.retain(|item| item.is_defined());
    }
    Ok(Value::NONE)
}

fn range_length(cx: &mut Context, [start, stop, step]: [Value; 3]) -> Outcome {
    if let (Some(start), Some(stop), Some(step)) = (start.as_int(), stop.as_int(), step.as_int()) {
        let count = steps(start, stop, step);
        return Ok(i64::try_from(count).map_or_else(|_| cx.new_int(count), Value::int));
    }
    let (distance, step) = (&*cx.integer(stop)? - &*cx.integer(start)?, cx.integer(step)?);
    if step.sign() == Sign::NoSign || distance.sign() != step.sign() {
        return Ok(Value::int(0));
    }
    let count: BigInt = (distance.abs() - 1) / step.abs() + 1;
    Ok(cx.new_int(count))
}
