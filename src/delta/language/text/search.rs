//! Finding, counting and replacing the parts of a text.

use memchr::memmem;
use smallvec::SmallVec;

use super::view::{Kind, bounds, clamped, part, unchanged, view};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Str, StrBuf, Value};

primitives![
    Pure "text-contains?" contains "(text part): whether the part occurs in it.",
    Pure "text-find" find_first "(text part start stop): where the part first occurs, or -1. The \
        bounds are as in a slice.",
    Pure "text-rfind" find_last "(text part start stop): where it last occurs, or -1.",
    Pure "text-count" count "(text part start stop): how often it occurs, without overlapping.",
    Pure "text-starts?" starts "(text part start stop): whether it occurs at the start.",
    Pure "text-ends?" ends "(text part start stop): whether it occurs at the stop.",
    Pure "text-replace" replace "(text old new limit): replaces so many, or all if negative.",
    Pure "text-partition" partition "(text separator): the three parts around its first place.",
    Pure "text-rpartition" partition_last "(text separator): the same around its last place.",
];

/// Where a part first occurs.
#[inline]
pub fn find(text: Str, part: Str) -> Option<usize> {
    match (text, part) {
        (Str::Narrow(text), Str::Narrow(&[one])) => memchr::memchr(one, text),
        (Str::Narrow(text), Str::Narrow(part)) => memmem::find(text, part),
        (Str::Narrow(_), Str::Wide(_)) => None,
        (Str::Wide(text), _) => find_wide(text, part),
    }
}

/// Searches the bytes of the code points, unless that meets a match which straddles two of them.
fn find_wide(text: &[u32], part: Str) -> Option<usize> {
    let part: SmallVec<[u32; 16]> = part.points().collect();
    if let [one] = *part {
        return text.iter().position(|&point| point == one);
    }
    let at = memmem::find(bytemuck::cast_slice(text), bytemuck::cast_slice(&part))?;
    if at % 4 == 0 {
        return Some(at / 4);
    }
    points_through_match(text.iter(), &part).map(|end| end - part.len())
}

/// How many points it takes to complete a match, by the method of Knuth, Morris and Pratt.
fn points_through_match<'a>(
    mut text: impl Iterator<Item = &'a u32>,
    part: &[u32],
) -> Option<usize> {
    let extended = |borders: &[usize], mut matched: usize, point: u32| {
        while matched > 0 && part[matched] != point {
            matched = borders[matched - 1];
        }
        matched + usize::from(part[matched] == point)
    };
    let (mut borders, mut matched) = (vec![0], 0);
    for at in 1..part.len() {
        borders.push(extended(&borders, borders[at - 1], part[at]));
    }
    let last = text.position(|&point| {
        matched = extended(&borders, matched, point);
        matched == part.len()
    });
    last.map(|last| last + 1)
}

/// Where a part last occurs.
pub fn rfind(text: Str, part: Str) -> Option<usize> {
    match (text, part) {
        (Str::Narrow(text), Str::Narrow(&[one])) => memchr::memrchr(one, text),
        (Str::Narrow(text), Str::Narrow(part)) => memmem::rfind(text, part),
        (Str::Narrow(_), Str::Wide(_)) => None,
        (Str::Wide(text), _) => {
            let mut part: SmallVec<[u32; 16]> = part.points().collect();
            let at = memmem::rfind(bytemuck::cast_slice(text), bytemuck::cast_slice(&part))?;
            if at % 4 == 0 {
                return Some(at / 4);
            }
            part.reverse();
            points_through_match(text.iter().rev(), &part).map(|count| text.len() - count)
        }
    }
}

/// The places of a part, from the left and without overlap. An empty part is in every gap.
pub fn occurrences<'a>(text: Str<'a>, part: Str<'a>) -> impl Iterator<Item = usize> + 'a {
    let mut from = 0;
    std::iter::from_fn(move || {
        let rest = (from <= text.len()).then(|| text.slice(from..usize::MAX))?;
        let at = from + find(rest, part)?;
        from = at + part.len().max(1);
        Some(at)
    })
}

/// Applies a search to the bounded text, the part and the start, if the part could fit there.
#[inline]
fn within<T>(
    cx: &Context,
    [text, part, start, stop]: [Value; 4],
    search: impl FnOnce(Str, Str, usize) -> Option<T>,
) -> Result<Option<T>, Fault> {
    let (text, part) = (view(cx, text)?, view(cx, part)?);
    let range = bounds(cx, text.len(), start, stop)?;
    let (start, fits) = (range.start, range.start.saturating_add(part.len()) <= range.end);
    Ok(if fits { search(text.slice(range), part, start) } else { None })
}

fn contains(cx: &mut Context, [text, part]: [Value; 2]) -> Outcome {
    Ok(find(view(cx, text)?, view(cx, part)?).is_some().into())
}

fn find_first(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    let found = within(cx, arguments, |text, part, start| Some(start + find(text, part)?))?;
    Ok(found.map_or(Value::int(-1), Value::count))
}

fn find_last(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    let found = within(cx, arguments, |text, part, start| Some(start + rfind(text, part)?))?;
    Ok(found.map_or(Value::int(-1), Value::count))
}

fn count_in(text: Str, part: Str) -> usize {
    match (text, part) {
        (_, Str::Narrow([])) => text.len() + 1,
        (Str::Narrow(text), Str::Narrow(&[one])) => memchr::memchr_iter(one, text).count(),
        (Str::Narrow(text), Str::Narrow(part)) => memmem::find_iter(text, part).count(),
        _ => occurrences(text, part).count(),
    }
}

fn count(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    let count = within(cx, arguments, |text, part, _| Some(count_in(text, part)))?;
    Ok(Value::count(count.unwrap_or(0)))
}

fn starts(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    let test = |text: Str, part: Str, _| Some(text.slice(0..part.len()) == part);
    Ok((within(cx, arguments, test)? == Some(true)).into())
}

fn ends(cx: &mut Context, arguments: [Value; 4]) -> Outcome {
    let test = |text: Str, part: Str, _| Some(text.slice(text.len() - part.len()..!0) == part);
    Ok((within(cx, arguments, test)? == Some(true)).into())
}

fn replace(cx: &mut Context, [source, old, new, limit]: [Value; 4]) -> Outcome {
    let (text, old, new) = (view(cx, source)?, view(cx, old)?, view(cx, new)?);
    let limit = usize::try_from(clamped(cx, limit)?).unwrap_or(usize::MAX);
    let places: SmallVec<[usize; 16]> = occurrences(text, old).take(limit).collect();
    if places.is_empty() {
        return unchanged(cx, source);
    }
    let kept = text.len() - places.len() * old.len();
    let length = places.len().saturating_mul(new.len()).saturating_add(kept);
    cx.ensure_room(length)?;
    let (mut result, mut from) = (StrBuf::with_capacity(length), 0);
    for at in places {
        result.append(text.slice(from..at));
        result.append(new);
        from = at + old.len();
    }
    result.append(text.slice(from..usize::MAX));
    Ok(Kind::of(cx, source).make(cx, result))
}

/// The parts before, at and after the place that `locate` gives, with its length.
fn three_parts(
    cx: &mut Context,
    [source, separator]: [Value; 2],
    locate: fn(Str, Str) -> (usize, usize),
) -> Outcome {
    let separator = view(cx, separator)?;
    if separator.is_empty() {
        return Err(Fault::value("empty separator"));
    }
    let (at, length) = locate(view(cx, source)?, separator);
    let (before, middle) = (part(cx, source, 0..at)?, part(cx, source, at..at + length)?);
    let after = part(cx, source, at + length..usize::MAX)?;
    Ok(cx.new_tuple(&[before, middle, after]))
}

fn partition(cx: &mut Context, arguments: [Value; 2]) -> Outcome {
    three_parts(cx, arguments, |text, separator| {
        find(text, separator).map_or((text.len(), 0), |at| (at, separator.len()))
    })
}

fn partition_last(cx: &mut Context, arguments: [Value; 2]) -> Outcome {
    three_parts(cx, arguments, |text, separator| {
        rfind(text, separator).map_or((0, 0), |at| (at, separator.len()))
    })
}
