//! Making, reading, interning and joining the strings in the store.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::table::spread;
use super::{Meta, Object, Ref, Store, Str, StrBuf, Text, Value, classes, hash_bytes};

/// The location of U+0000. The rest of Latin-1 follows it, and then the empty string.
const FIRST: usize = classes::NAMES.len() + 1;
pub(super) const END: usize = FIRST + 257;

/// A string of this length gives its buffer to the result of a concatenation.
const WORTH_EXTENDING: usize = 128;

/// An interned string, with its [`quick_hash`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Interned {
    pub string: Ref,
    hash: u32,
}

impl Store {
    /// The one empty `%str`.
    pub const EMPTY_STR: Value = Value::pointer(Ref::new(END as u32 - 1));

    pub(super) fn allocate_short_strings(&mut self) {
        for byte in 0..=255 {
            self.alloc_value(classes::STR, Meta::Text(Str::Narrow(&[byte]).into()));
        }
        self.alloc_value(classes::STR, Meta::Text(StrBuf::new().into()));
    }

    /// The code points of a string of any class.
    #[inline]
    pub fn str(&self, value: Value) -> Option<Str<'_>> {
        let Meta::Text(text) = self.meta(value)? else { return None };
        text.own().or_else(|| self.str_of_prefix(text))
    }

    #[inline(never)]
    fn str_of_prefix(&self, prefix: &Text) -> Option<Str<'_>> {
        Some(self.str(self.buffer_owner(prefix.prefix()?.0).into())?.slice(0..prefix.len()))
    }

    /// The end of a chain of strings that each gave their buffer to the next.
    pub(super) fn buffer_owner(&self, mut string: Ref) -> Ref {
        while let Meta::Text(text) = &self.object(string).meta
            && let Some((owner, _)) = text.prefix()
        {
            string = owner;
        }
        string
    }

    /// A `%str` value.
    #[inline]
    pub fn new_str(&mut self, text: impl Into<StrBuf>) -> Value {
        let buffer = text.into();
        match buffer.as_str() {
            Str::Narrow([]) => Store::EMPTY_STR,
            Str::Narrow(&[byte]) => Store::latin1_char(byte),
            _ => self.alloc_value(classes::STR, Meta::Text(buffer.into())),
        }
    }

    /// The `%str` of one code point.
    #[inline]
    pub fn new_char(&mut self, point: u32) -> Value {
        u8::try_from(point).map_or_else(|_| self.new_str(Str::Wide(&[point])), Store::latin1_char)
    }

    #[inline(always)]
    pub fn latin1_char(byte: u8) -> Value {
        Ref::new(FIRST as u32 + u32::from(byte)).into()
    }

    /// The one `%str` that all literals with this text share.
    pub fn intern(&mut self, text: &str) -> Value {
        if text.is_ascii() {
            self.intern_str(Str::Narrow(text.as_bytes()))
        } else {
            self.intern_str(StrBuf::from(text).as_str())
        }
    }

    /// [`Store::intern`] for any code points.
    pub fn intern_str(&mut self, text: Str<'_>) -> Value {
        let hash = quick_hash(text);
        self.find_interned(text, hash).unwrap_or_else(|| {
            let string = self.new_str(text);
            self.add_interned(string, hash)
        })
    }

    /// The interned string equal to a `%str`, which is that string if there was none.
    pub fn intern_value(&mut self, string: Value) -> Option<Value> {
        let text = self.str(string)?;
        let hash = quick_hash(text);
        let found = self.find_interned(text, hash);
        Some(found.unwrap_or_else(|| self.add_interned(string, hash)))
    }

    /// Whether this very value is an interned string.
    pub fn is_interned(&self, string: Value) -> bool {
        self.str(string).and_then(|text| self.find_interned(text, quick_hash(text))) == Some(string)
    }

    /// How many strings are interned.
    pub fn interned_count(&self) -> usize {
        self.interned.len()
    }

    fn find_interned(&self, text: Str<'_>, hash: u32) -> Option<Value> {
        let is_same =
            |held: &Interned| held.hash == hash && self.str(held.string.into()) == Some(text);
        self.interned.find(spread(hash), is_same).map(|held| held.string.into())
    }

    fn add_interned(&mut self, string: Value, hash: u32) -> Value {
        if let Some(string) = string.as_ref() {
            let new = Interned { string, hash };
            self.interned.insert_unique(spread(hash), new, |held| spread(held.hash));
            self.recent.interned.push(new);
        }
        string
    }

    /// Forgets that a string is interned.
    pub(super) fn remove_interned(&mut self, old: Interned) {
        _ = self.interned.find_entry(spread(old.hash), |held| *held == old).map(|at| at.remove());
    }

    /// CPython's hash of a string of any class, under `PYTHONHASHSEED=0`.
    #[inline]
    pub fn str_hash(&self, value: Value) -> Option<i64> {
        let Meta::Text(text) = self.meta(value)? else { return None };
        if text.hash.get() == -1 {
            text.hash.set(hash_str(self.str(value)?));
        }
        Some(text.hash.get())
    }

    /// Two strings end to end. A long first string is extended in place, where it can still be
    /// read as a prefix of the result, so that appending in a loop takes linear time.
    pub fn concat(&mut self, first: Value, second: Value) -> Option<Value> {
        let (head, tail) = (self.str(first)?, self.str(second)?);
        let widens = matches!((head, tail), (Str::Narrow(_), Str::Wide(_)));
        let is_owner = matches!(self.meta(first), Some(Meta::Text(text)) if text.own().is_some());
        let movable = is_owner && self.pointee(first).is_none() && !widens;
        if head.len() < WORTH_EXTENDING || tail.len() > head.len() || !movable {
            if let (Str::Narrow(head), Str::Narrow(tail), 17..) =
                (head, tail, head.len() + tail.len())
            {
                let joined = StrBuf::from_latin1([head, tail].concat());
                return Some(self.alloc_value(classes::STR, Meta::Text(joined.into())));
            }
            let mut joined = StrBuf::with_capacity(head.len() + tail.len());
            joined.append(head);
            joined.append(tail);
            return Some(self.new_str(joined));
        }
        let tail = StrBuf::from(tail);
        self.pace.charge(tail.as_str().len());
        let joined = self.alloc_value(classes::STR, Meta::Free).as_ref()?;
        let Meta::Text(text) = self.meta_mut(first)? else { return None };
        let mut buffer = text.yield_to(joined);
        buffer.append(tail.as_str());
        *self.object_mut(joined) = Object::new(classes::STR, Meta::Text(buffer.into()));
        Some(joined.into())
    }
}

/// A hash that is cheaper than CPython's.
fn quick_hash(text: Str<'_>) -> u32 {
    match text {
        Str::Narrow(bytes) => FxBuildHasher.hash_one(bytes) as u32,
        Str::Wide(_) => match StrBuf::from(text).as_str() {
            narrow @ Str::Narrow(_) => quick_hash(narrow),
            Str::Wide(points) => FxBuildHasher.hash_one(points) as u32,
        },
    }
}

/// CPython hashes the bytes of the narrowest of three encodings that fits.
#[inline(never)]
fn hash_str(text: Str<'_>) -> i64 {
    let encoded: Vec<u8> = match text {
        Str::Narrow(bytes) => return hash_bytes(bytes),
        Str::Wide(points) => match points.iter().max() {
            None | Some(0..0x100) => points.iter().map(|&point| point as u8).collect(),
            Some(0..0x1_0000) => points.iter().flat_map(|&p| (p as u16).to_le_bytes()).collect(),
            Some(_) => points.iter().flat_map(|point| point.to_le_bytes()).collect(),
        },
    };
    hash_bytes(&encoded)
}
