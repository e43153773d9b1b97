//! One view of strings and byte strings, so that an operation on both is written once.

use std::ops::Range;

use num_bigint::Sign;

use crate::delta::{Context, Fault, Halt, Outcome};
use crate::store::{Meta, Real, Store, Str, StrBuf, Value, classes};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Str,
    Bytes,
    Buffer,
}

/// The code points of a string, or the bytes of a byte string as if they were Latin-1.
#[inline(always)]
pub fn view(store: &Store, value: Value) -> Result<Str<'_>, Fault> {
    match store.meta(value) {
        Some(Meta::Bytes(bytes) | Meta::Buffer(bytes)) => Ok(Str::Narrow(bytes)),
        _ => store.str(value).ok_or_else(|| Fault::expected("a string")),
    }
}

impl Kind {
    #[inline]
    pub fn of(cx: &Context, value: Value) -> Kind {
        match cx.meta(value) {
            Some(Meta::Bytes(_)) => Kind::Bytes,
            Some(Meta::Buffer(_)) => Kind::Buffer,
            _ => Kind::Str,
        }
    }

    #[inline]
    pub fn make(self, cx: &mut Context, text: StrBuf) -> Value {
        match self {
            Kind::Str => cx.new_str(text),
            _ => self.make_narrow(cx, text.into_latin1()),
        }
    }

    pub fn make_narrow(self, cx: &mut Context, bytes: Vec<u8>) -> Value {
        match self {
            Kind::Str => cx.new_str(StrBuf::from_latin1(bytes)),
            Kind::Bytes => cx.new_bytes(bytes),
            Kind::Buffer => {
                let class = cx.named_class("%bytearray".into());
                cx.alloc(class, Meta::Buffer(bytes.into())).into()
            }
        }
    }
}

/// A part of a text, cut to fit. The whole of a plain `%str` or `%bytes` is that value itself.
#[inline]
pub fn part(cx: &mut Context, source: Value, range: Range<usize>) -> Outcome {
    cx.carry_on()?;
    let text = view(cx, source)?;
    let part = text.slice(range);
    if part.len() == text.len() && matches!(cx.class_of(source), classes::STR | classes::BYTES) {
        return Ok(source);
    }
    let copy = StrBuf::from(part);
    Ok(Kind::of(cx, source).make(cx, copy))
}

/// The result of an operation that changed nothing.
#[inline]
pub fn unchanged(cx: &mut Context, source: Value) -> Outcome {
    part(cx, source, 0..usize::MAX)
}

/// An integer, or the nearest that fits a word.
#[inline]
pub fn clamped(cx: &Context, value: Value) -> Result<i64, Fault> {
    match cx.real(value) {
        Some(Real::Big(big)) => Ok(if big.sign() == Sign::Minus { i64::MIN } else { i64::MAX }),
        _ => cx.word(value),
    }
}

/// The range that the `start` and `stop` of a search stand for: integers, or `None`. The start
/// may lie beyond the end.
#[inline]
pub fn bounds(
    cx: &Context,
    length: usize,
    start: Value,
    stop: Value,
) -> Result<Range<usize>, Fault> {
    let position = |bound: Value, default: usize| -> Result<usize, Fault> {
        if bound.is_none() {
            return Ok(default);
        }
        Ok(match clamped(cx, bound)? {
            index @ ..0 => length.saturating_add_signed(index as isize),
            index => index as usize,
        })
    };
    Ok(position(start, 0)?..position(stop, length)?.min(length))
}

/// The first position from `start` on whose code point passes the test, or the length.
#[inline]
pub fn seek(text: Str, start: usize, test: impl Fn(u32) -> bool) -> usize {
    let found = match text.slice(start..usize::MAX) {
        Str::Narrow(points) => points.iter().position(|&point| test(point.into())),
        Str::Wide(points) => points.iter().position(|&point| test(point)),
    };
    found.map_or(text.len(), |offset| start + offset)
}

/// The position just after the last code point before `stop` that passes the test, or 0.
#[inline]
pub fn seek_back(text: Str, stop: usize, test: impl Fn(u32) -> bool) -> usize {
    let found = match text.slice(0..stop) {
        Str::Narrow(points) => points.iter().rposition(|&point| test(point.into())),
        Str::Wide(points) => points.iter().rposition(|&point| test(point)),
    };
    found.map_or(0, |position| position + 1)
}

/// Whether every code point passes the test.
#[inline]
pub fn all(text: Str, test: impl Fn(u32) -> bool) -> bool {
    seek(text, 0, |point| !test(point)) == text.len()
}

/// Appends `count` copies of a code point.
#[inline]
pub fn fill(out: &mut StrBuf, point: u32, count: usize) {
    out.extend(std::iter::repeat_n(point, count));
}

/// Appends to a result whose final length is not known, asking for room each time that it doubles.
#[inline]
pub fn append_within_limit(cx: &Context, out: &mut StrBuf, text: Str) -> Result<(), Fault> {
    let (before, after) = (out.as_str().len(), out.as_str().len() + text.len());
    if before.leading_zeros() != after.leading_zeros() {
        cx.ensure_room(after * 2)?;
    }
    cx.alarm.silent().ok_or(Halt::Time)?;
    out.append(text);
    Ok(())
}
