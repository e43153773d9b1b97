//! The content of a byte string or a buffer.

use std::cell::Cell;
use std::ops::{Deref, DerefMut, Range};

use super::hash_bytes;

/// A row of bytes that is as cheap to shorten at its start as at its end.
#[derive(Clone, Debug)]
pub struct Bytes {
    held: Vec<u8>,
    /// How many of those have been removed from the start. It is never more than half.
    removed: usize,
    /// The hash, or -1 until it is known.
    hash: Cell<i64>,
}

impl From<Vec<u8>> for Bytes {
    #[inline]
    fn from(held: Vec<u8>) -> Bytes {
        Bytes { held, removed: 0, hash: Cell::new(-1) }
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.held[self.removed..]
    }
}

impl DerefMut for Bytes {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.held[self.removed..]
    }
}

impl PartialEq for Bytes {
    #[inline]
    fn eq(&self, other: &Bytes) -> bool {
        **self == **other
    }
}

impl Bytes {
    /// The hash of bytes that never change. It is worked out once.
    #[inline]
    pub fn lasting_hash(&self) -> i64 {
        if self.hash.get() == -1 {
            self.hash.set(hash_bytes(self));
        }
        self.hash.get()
    }

    /// How long it can grow without moving.
    pub fn capacity(&self) -> usize {
        self.held.capacity() - self.removed
    }

    /// How much memory it takes.
    #[inline]
    pub(super) fn memory(&self) -> usize {
        self.held.capacity()
    }

    #[inline]
    pub fn push(&mut self, byte: u8) {
        self.held.push(byte);
    }

    /// Cuts it to a length, or fills it up to that with zeros.
    #[inline]
    pub fn resize(&mut self, length: usize) {
        self.held.resize(self.removed + length, 0);
        self.reclaim();
    }

    /// Replaces the bytes in a range, which must lie within it.
    #[inline]
    pub fn splice(&mut self, range: Range<usize>, new: &[u8]) {
        if range.len() == new.len() {
            self[range].copy_from_slice(new);
        } else if range.start == self.len() {
            self.held.extend_from_slice(new);
        } else if range.start == 0 && new.len() < range.len() {
            self.removed += range.len() - new.len();
            self[..new.len()].copy_from_slice(new);
        } else {
            let range = self.removed + range.start..self.removed + range.end;
            self.held.splice(range, new.iter().copied());
        }
        self.reclaim();
    }

    /// Moves the bytes down once that costs less than removing those before them did.
    #[inline]
    fn reclaim(&mut self) {
        if self.removed > self.len() {
            self.held.drain(..std::mem::take(&mut self.removed));
            self.held.shrink_to(2 * self.held.len());
        }
    }
}
