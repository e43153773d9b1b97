//! Strings: sequences of code points, lone surrogates included, that index in constant time.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;

use smallvec::SmallVec;

use super::Ref;

/// A borrowed string. A whole stored string is `Wide` only if it has a code point above 255.
#[derive(Clone, Copy, Debug)]
pub enum Str<'a> {
    /// Latin-1.
    Narrow(&'a [u8]),
    Wide(&'a [u32]),
}

impl<'a> Str<'a> {
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Str::Narrow(points) => points.len(),
            Str::Wide(points) => points.len(),
        }
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<u32> {
        match self {
            Str::Narrow(points) => points.get(index).map(|&point| point.into()),
            Str::Wide(points) => points.get(index).copied(),
        }
    }

    /// The part of the string in a range, which is cut to fit.
    #[inline]
    pub fn slice(self, range: Range<usize>) -> Str<'a> {
        let end = range.end.min(self.len());
        let range = range.start.min(end)..end;
        match self {
            Str::Narrow(points) => Str::Narrow(&points[range]),
            Str::Wide(points) => Str::Wide(&points[range]),
        }
    }

    pub fn points(self) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator + Clone + 'a {
        (0..self.len()).map(move |index| self.get(index).unwrap_or_default())
    }

    /// The string, borrowed as Rust's, if it is ASCII.
    pub fn as_ascii(self) -> Option<&'a str> {
        match self {
            Str::Narrow(points) if points.is_ascii() => str::from_utf8(points).ok(),
            _ => None,
        }
    }
}

/// Shows each surrogate as U+FFFD.
impl fmt::Display for Str<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(text) = self.as_ascii() {
            return out.write_str(text);
        }
        let mut chars = self.points().map(|point| char::from_u32(point).unwrap_or('\u{FFFD}'));
        chars.try_for_each(|char| fmt::Write::write_char(out, char))
    }
}

impl Ord for Str<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Str::Narrow(a), Str::Narrow(b)) => a.cmp(b),
            _ => self.points().cmp(other.points()),
        }
    }
}

impl PartialOrd for Str<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Str<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Str::Narrow(a), Str::Narrow(b)) => a == b,
            (Str::Wide(a), Str::Wide(b)) => a == b,
            _ => self.len() == other.len() && self.points().eq(other.points()),
        }
    }
}

impl Eq for Str<'_> {}

/// A string under construction. It is as narrow as its code points allow.
#[derive(Clone, Debug)]
pub struct StrBuf(Points);

#[derive(Clone, Debug)]
enum Points {
    Narrow(SmallVec<[u8; 16]>),
    Wide(Vec<u32>),
    /// The first code points of another string, which took over this one's buffer to extend it.
    Prefix(Ref, usize),
}

impl Default for StrBuf {
    fn default() -> StrBuf {
        StrBuf::new()
    }
}

impl StrBuf {
    #[inline]
    pub fn new() -> StrBuf {
        StrBuf(Points::Narrow(SmallVec::new()))
    }

    #[inline]
    pub fn with_capacity(capacity: usize) -> StrBuf {
        StrBuf(Points::Narrow(SmallVec::with_capacity(capacity)))
    }

    /// The string whose code points are these bytes.
    #[inline]
    pub fn from_latin1(bytes: Vec<u8>) -> StrBuf {
        StrBuf(Points::Narrow(SmallVec::from_vec(bytes)))
    }

    /// The low byte of each code point.
    pub fn into_latin1(self) -> Vec<u8> {
        match self.0 {
            Points::Narrow(points) => points.into_vec(),
            _ => self.as_str().points().map(|point| point as u8).collect(),
        }
    }

    /// The code points of a narrow string, and none of a wide one.
    #[inline]
    pub fn as_latin1_mut(&mut self) -> &mut [u8] {
        match &mut self.0 {
            Points::Narrow(points) => points,
            _ => &mut [],
        }
    }

    #[inline]
    pub fn as_str(&self) -> Str<'_> {
        match &self.0 {
            Points::Narrow(points) => Str::Narrow(points),
            Points::Wide(points) => Str::Wide(points),
            Points::Prefix(..) => Str::Narrow(&[]),
        }
    }

    #[inline]
    pub fn push(&mut self, point: u32) {
        match (&mut self.0, u8::try_from(point)) {
            (Points::Narrow(points), Ok(byte)) => points.push(byte),
            (Points::Wide(points), _) => points.push(point),
            _ => self.0 = Points::Wide(self.as_str().points().chain([point]).collect()),
        }
    }

    #[inline]
    pub fn append(&mut self, text: Str<'_>) {
        match (&mut self.0, text) {
            (Points::Narrow(points), Str::Narrow(&[one])) => points.push(one),
            (Points::Narrow(points), Str::Narrow(more)) => points.extend_from_slice(more),
            (Points::Wide(points), Str::Wide(more)) => points.extend_from_slice(more),
            _ => self.extend(text.points()),
        }
    }

    pub fn push_str(&mut self, text: &str) {
        if text.is_ascii() {
            self.append(Str::Narrow(text.as_bytes()));
        } else {
            self.extend(text.chars().map(u32::from));
        }
    }
}

impl Extend<u32> for StrBuf {
    fn extend<I: IntoIterator<Item = u32>>(&mut self, points: I) {
        points.into_iter().for_each(|point| self.push(point));
    }
}

impl FromIterator<u32> for StrBuf {
    fn from_iter<I: IntoIterator<Item = u32>>(points: I) -> StrBuf {
        let mut buffer = StrBuf::new();
        buffer.extend(points);
        buffer
    }
}

impl From<&str> for StrBuf {
    fn from(text: &str) -> StrBuf {
        let mut buffer = StrBuf::with_capacity(text.len());
        buffer.push_str(text);
        buffer
    }
}

impl From<String> for StrBuf {
    fn from(text: String) -> StrBuf {
        text.as_str().into()
    }
}

impl From<Str<'_>> for StrBuf {
    #[inline]
    fn from(text: Str<'_>) -> StrBuf {
        match text {
            Str::Narrow(points) => StrBuf(Points::Narrow(SmallVec::from_slice(points))),
            Str::Wide(points) if points.iter().any(|&point| point > 255) => {
                StrBuf(Points::Wide(points.to_vec()))
            }
            Str::Wide(_) => text.points().collect(),
        }
    }
}

impl fmt::Write for StrBuf {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push_str(text);
        Ok(())
    }
}

/// `(meta-str s)`. Read it with [`Store::str`](super::Store::str).
#[derive(Clone)]
pub struct Text {
    /// The hash, or -1 until it is known.
    pub(super) hash: Cell<i64>,
    buffer: StrBuf,
}

impl<T: Into<StrBuf>> From<T> for Text {
    #[inline]
    fn from(text: T) -> Text {
        Text { hash: Cell::new(-1), buffer: text.into() }
    }
}

impl Text {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.prefix().map_or_else(|| self.buffer.as_str().len(), |(_, length)| length)
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        match &self.buffer.0 {
            Points::Narrow(points) if points.spilled() => points.capacity(),
            Points::Wide(points) => points.capacity() * 4,
            _ => 0,
        }
    }

    /// The code points, unless this is a prefix.
    #[inline(always)]
    pub(super) fn own(&self) -> Option<Str<'_>> {
        self.prefix().is_none().then(|| self.buffer.as_str())
    }

    /// The longer string that has this one's code points, and how many of them there are.
    #[inline(always)]
    pub(super) fn prefix(&self) -> Option<(Ref, usize)> {
        match self.buffer.0 {
            Points::Prefix(owner, length) => Some((owner, length)),
            _ => None,
        }
    }

    /// Becomes a prefix of `owner`, and gives up the buffer.
    pub(super) fn yield_to(&mut self, owner: Ref) -> StrBuf {
        let prefix = StrBuf(Points::Prefix(owner, self.len()));
        std::mem::replace(&mut self.buffer, prefix)
    }
}
