//! Cutting a text into words, fields and lines, and trimming it.

use std::ops::Range;

use smallvec::SmallVec;

use super::search::{occurrences, rfind};
use super::view::{Kind, clamped, part, seek, seek_back, view};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Str, Value};
use crate::unicode::{is_ascii_space, is_line_break, is_space};

primitives![
    Reads "text-split" split "(text separator limit): a list of the parts between separators, or \
        of the words if that is None, after so many cuts from the left, or all if negative.",
    Reads "text-rsplit" split_back "(text separator limit): the same, cutting from the right.",
    Reads "text-lines" lines "(text keep-ends): a list of its lines.",
    Pure "text-strip" strip "(text characters left right): it without these characters, or \
        white space if None, on the chosen sides.",
];

type Ranges = SmallVec<[Range<usize>; 16]>;

#[inline]
fn is_blank(kind: Kind, point: u32) -> bool {
    if kind == Kind::Str { is_space(point) } else { is_ascii_space(point) }
}

fn list_of_parts(cx: &mut Context, source: Value, ranges: Ranges) -> Outcome {
    cx.ensure_room(ranges.len() * size_of::<Value>())?;
    let mut parts = Vec::with_capacity(ranges.len());
    for range in ranges {
        parts.push(part(cx, source, range)?);
    }
    Ok(cx.new_list(parts))
}

fn separator<'a>(cx: &'a Context, separator: Value) -> Result<Option<Str<'a>>, Fault> {
    match (!separator.is_none()).then(|| view(cx, separator)).transpose()? {
        Some(separator) if separator.is_empty() => Err(Fault::value("empty separator")),
        separator => Ok(separator),
    }
}

fn split(cx: &mut Context, [source, between, limit]: [Value; 3]) -> Outcome {
    let (text, kind) = (view(cx, source)?, Kind::of(cx, source));
    let limit = usize::try_from(clamped(cx, limit)?).unwrap_or(usize::MAX);
    let (mut ranges, mut from) = (Ranges::new(), 0);
    if let Some(separator) = separator(cx, between)? {
        for at in occurrences(text, separator).take(limit) {
            ranges.push(from..at);
            from = at + separator.len();
        }
        ranges.push(from..text.len());
    } else {
        while let start = seek(text, from, |point| !is_blank(kind, point))
            && start < text.len()
        {
            let is_last = ranges.len() == limit;
            from = if is_last { text.len() } else { seek(text, start, |p| is_blank(kind, p)) };
            ranges.push(start..from);
        }
    }
    list_of_parts(cx, source, ranges)
}

fn split_back(cx: &mut Context, [source, between, limit]: [Value; 3]) -> Outcome {
    let (text, kind) = (view(cx, source)?, Kind::of(cx, source));
    let limit = usize::try_from(clamped(cx, limit)?).unwrap_or(usize::MAX);
    let (mut ranges, mut to) = (Ranges::new(), text.len());
    if let Some(separator) = separator(cx, between)? {
        while ranges.len() < limit
            && let Some(at) = rfind(text.slice(0..to), separator)
        {
            ranges.push(at + separator.len()..to);
            to = at;
        }
        ranges.push(0..to);
    } else {
        while let stop @ 1.. = seek_back(text, to, |point| !is_blank(kind, point)) {
            let is_last = ranges.len() == limit;
            to = if is_last { 0 } else { seek_back(text, stop, |point| is_blank(kind, point)) };
            ranges.push(to..stop);
        }
    }
    ranges.reverse();
    list_of_parts(cx, source, ranges)
}

fn lines(cx: &mut Context, [source, keep_ends]: [Value; 2]) -> Outcome {
    let (text, keep_ends) = (view(cx, source)?, cx.is_truthy(keep_ends));
    let is_string = Kind::of(cx, source) == Kind::Str;
    let (mut ranges, mut from) = (Ranges::new(), 0);
    while from < text.len() {
        let end = seek(text, from, |p| is_line_break(p) && (is_string || p == 0x0A || p == 0x0D));
        let is_pair = text.get(end) == Some(0x0D) && text.get(end + 1) == Some(0x0A);
        let next = end + 1 + usize::from(is_pair);
        ranges.push(from..if keep_ends { next } else { end });
        from = next;
    }
    list_of_parts(cx, source, ranges)
}

fn strip(cx: &mut Context, [source, characters, left, right]: [Value; 4]) -> Outcome {
    let (text, kind) = (view(cx, source)?, Kind::of(cx, source));
    let characters = (!characters.is_none()).then(|| view(cx, characters)).transpose()?;
    let stays = |point: u32| match characters {
        None => !is_blank(kind, point),
        Some(_) if cx.alarm.has_rung() => true,
        Some(characters) => seek(characters, 0, |other| other == point) == characters.len(),
    };
    let start = if left == Value::TRUE { seek(text, 0, stays) } else { 0 };
    let stop = if right == Value::TRUE { seek_back(text, text.len(), stays) } else { text.len() };
    part(cx, source, start..stop)
}
