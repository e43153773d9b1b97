//! Making a text from the characters of another: slices, copies, padding and translation.

use super::view::{Kind, append_within_limit, bounds, fill, part, unchanged, view};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Lookup, Str, StrBuf, Value};

primitives![
    Pure "text-order" order "(a b): -1, 0 or 1, as the first sorts before, with or after the other.",
    Pure "text-slice" slice "(text start stop): the part between two bounds, as in a slice.",
    Pure "text-stride" stride "(text start step count): so many characters, a step apart.",
    Pure "text-repeat" repeat "(text count): so many copies of it.",
    Pure "text-pad-right" pad_right "(text width fill): it, filled on the right up to a width.",
    Pure "text-pad-left" pad_left "(text width fill): the same on the left.",
    Pure "text-centre" centre "(text width fill): the same on both sides.",
    Pure "text-zero-fill" zero_fill "(text width): it, with zeros after any sign up to a width.",
    Pure "text-expand-tabs" expand_tabs "(text size): it, with spaces for its tabs.",
    Reads Shortcut "str-translate" translate "(string table): it, with each code point that is a \
        key replaced by the value: a code point, a string or None; 'undecided for any other.",
];

fn order(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    Ok(Value::int(view(cx, a)?.cmp(&view(cx, b)?) as i64))
}

fn slice(cx: &mut Context, [source, start, stop]: [Value; 3]) -> Outcome {
    let range = bounds(cx, view(cx, source)?.len(), start, stop)?;
    part(cx, source, range)
}

/// The positions of an extended slice, less any that are not below `length`.
pub fn positions(
    cx: &Context,
    length: usize,
    [start, step, count]: [Value; 3],
) -> Result<impl Iterator<Item = usize> + use<>, Fault> {
    let (start, count) = (cx.word(start)?, cx.natural(count)?.min(length) as i64);
    let step = if count > 1 { cx.word(step)? } else { 1 };
    let all = (0..count).map(move |index| start.wrapping_add(index.wrapping_mul(step)) as usize);
    Ok(all.filter(move |&position| position < length))
}

fn stride(cx: &mut Context, [source, start, step, count]: [Value; 4]) -> Outcome {
    if step == Value::int(1) {
        let start = cx.natural(start)?;
        return part(cx, source, start..start.saturating_add(cx.natural(count)?));
    }
    let text = view(cx, source)?;
    let positions = positions(cx, text.len(), [start, step, count])?;
    let result = match text {
        Str::Narrow(bytes) if step == Value::int(-1) && count == Value::count(bytes.len()) => {
            StrBuf::from_latin1(bytes.iter().rev().copied().collect())
        }
        Str::Narrow(bytes) => StrBuf::from_latin1(positions.map(|at| bytes[at]).collect()),
        Str::Wide(points) => positions.map(|at| points[at]).collect(),
    };
    Ok(Kind::of(cx, source).make(cx, result))
}

fn repeat(cx: &mut Context, [source, count]: [Value; 2]) -> Outcome {
    let (text, kind) = (view(cx, source)?, Kind::of(cx, source));
    let count = if text.is_empty() { 1 } else { cx.word(count)?.max(0) as usize };
    let length = text.len().saturating_mul(count);
    match kind {
        _ if count == 1 => return unchanged(cx, source),
        _ if isize::try_from(length).is_ok() => {}
        Kind::Str => return Err(Fault::overflow("repeated string is too long")),
        Kind::Bytes => return Err(Fault::overflow("repeated bytes are too long")),
        Kind::Buffer => return Err(Fault::out_of_memory()),
    }
    let result = match text {
        Str::Narrow(bytes) => {
            cx.ensure_room(length)?;
            StrBuf::from_latin1(bytes.repeat(count))
        }
        Str::Wide(points) => {
            cx.ensure_room(length.saturating_mul(8))?;
            StrBuf::from(Str::Wide(&points.repeat(count)))
        }
    };
    Ok(kind.make(cx, result))
}

/// Fills a text up to a width. `left` says how much of the filling goes before it.
pub fn padded(
    cx: &mut Context,
    source: Value,
    width: usize,
    filler: u32,
    left: impl FnOnce(usize) -> usize,
) -> Outcome {
    let text = view(cx, source)?;
    let Some(margin @ 1..) = width.checked_sub(text.len()) else { return unchanged(cx, source) };
    let is_wide = filler > 0xFF || matches!(text, Str::Wide(_));
    cx.ensure_room(width.saturating_mul(if is_wide { 4 } else { 1 }))?;
    let (mut result, left) = (StrBuf::with_capacity(width), left(margin));
    fill(&mut result, filler, left);
    result.append(text);
    fill(&mut result, filler, margin - left);
    Ok(Kind::of(cx, source).make(cx, result))
}

fn pad(cx: &mut Context, arguments: [Value; 3], left: fn(usize, usize) -> usize) -> Outcome {
    let [source, width, filler] = arguments;
    let filler = view(cx, filler)?.get(0).ok_or_else(|| Fault::expected("a character"))?;
    let width = cx.word(width)?.max(0) as usize;
    padded(cx, source, width, filler, |margin| left(margin, width))
}

fn pad_right(cx: &mut Context, arguments: [Value; 3]) -> Outcome {
    pad(cx, arguments, |_, _| 0)
}

fn pad_left(cx: &mut Context, arguments: [Value; 3]) -> Outcome {
    pad(cx, arguments, |margin, _| margin)
}

fn centre(cx: &mut Context, arguments: [Value; 3]) -> Outcome {
    pad(cx, arguments, |margin, width| margin / 2 + (margin & width & 1))
}

fn zero_fill(cx: &mut Context, [source, width]: [Value; 2]) -> Outcome {
    let (text, width) = (view(cx, source)?, cx.word(width)?.max(0) as usize);
    let Some(margin @ 1..) = width.checked_sub(text.len()) else { return unchanged(cx, source) };
    cx.ensure_room(width)?;
    let sign = usize::from(matches!(text.get(0), Some(0x2B | 0x2D)));
    let mut result = StrBuf::from(text.slice(0..sign));
    fill(&mut result, '0'.into(), margin);
    result.append(text.slice(sign..usize::MAX));
    Ok(Kind::of(cx, source).make(cx, result))
}

fn expand_tabs(cx: &mut Context, [source, size]: [Value; 2]) -> Outcome {
    let (text, size) = (view(cx, source)?, cx.word(size)?.max(0) as usize);
    let tabs = text.points().filter(|&point| point == 0x09).count();
    if tabs == 0 {
        return unchanged(cx, source);
    }
    cx.ensure_room(tabs.saturating_mul(size))?;
    let (mut result, mut column) = (StrBuf::with_capacity(text.len()), 0usize);
    for point in text.points() {
        if point == 0x09 {
            let spaces = column.checked_rem(size).map_or(0, |used| size - used);
            fill(&mut result, ' '.into(), spaces);
            column += spaces;
        } else {
            result.push(point);
            column = if matches!(point, 0x0A | 0x0D) { 0 } else { column + 1 };
        }
    }
    Ok(Kind::of(cx, source).make(cx, result))
}

fn translate(cx: &mut Context, [source, table]: [Value; 2]) -> Outcome {
    let (text, table) = (cx.text(source)?, cx.table(cx.dict(table)?));
    let mut result = StrBuf::with_capacity(text.len());
    let mut seen = [Value::UNDEFINED; 128];
    for point in text.points() {
        let look_up = || match cx.find(table, Value::int(point.into())) {
            Lookup::Found(position) => table.entries()[position].value(),
            Lookup::Absent(_) => Value::int(point.into()),
            Lookup::Undecided => Value::UNDECIDED,
        };
        let image = match seen.get_mut(point as usize) {
            Some(image) if image.is_defined() => *image,
            Some(image) => {
                *image = look_up();
                *image
            }
            None => look_up(),
        };
        match (image.as_int(), cx.str(image)) {
            (Some(point @ 0..0x11_0000), _) => result.push(point as u32),
            (_, Some(text)) => append_within_limit(cx, &mut result, text)?,
            _ if image.is_none() => {}
            _ => return Ok(Value::UNDECIDED),
        }
    }
    Ok(cx.new_str(result))
}
