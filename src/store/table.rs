//! The insertion-ordered table behind dicts, the fields of objects and environments.

use hashbrown::HashTable;

use super::{Tag, Value};

/// Tables with no more entries than this are searched from the start.
const SMALL: usize = 8;

/// The 32 bits of a Python hash that a table keeps.
#[inline(always)]
pub fn short_hash(hash: i64) -> u32 {
    let product = u128::from(hash as u64) * 0x9E37_79B9_7F4A_7C15;
    ((product >> 64) as u64 ^ (product as u64 >> 32)) as u32
}

#[inline(always)]
pub(super) fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// A key and its value. A removed entry stays in place, with an undefined key.
#[derive(Clone, Copy)]
pub struct Entry {
    pub(super) key_bits: u64,
    pub(super) value_bits: u64,
    /// The [`short_hash`] of the key.
    pub hash: u32,
    pub(super) key_tag: Tag,
    pub(super) value_tag: Tag,
    pub(super) watched: bool,
}

impl Entry {
    #[inline(always)]
    fn new(hash: u32, key: Value, value: Value) -> Entry {
        let (key_tag, value_tag) = (key.tag(), value.tag());
        let (key_bits, value_bits) = (key.bits(), value.bits());
        Entry { key_bits, value_bits, hash, key_tag, value_tag, watched: false }
    }

    #[inline(always)]
    pub fn key(&self) -> Value {
        Value::from_parts(self.key_tag, self.key_bits)
    }

    #[inline(always)]
    pub fn value(&self) -> Value {
        Value::from_parts(self.value_tag, self.value_bits)
    }

    #[inline(always)]
    pub fn is_live(&self) -> bool {
        self.key_tag != Tag::Undefined
    }

    /// Replaces the value, unless an engine is watching it.
    #[inline(always)]
    pub fn try_set(&mut self, value: Value) -> bool {
        if !self.watched {
            (self.value_tag, self.value_bits) = (value.tag(), value.bits());
        }
        !self.watched
    }
}

/// Entries in order of insertion. The table never compares keys: its caller does.
#[derive(Default)]
pub struct Table {
    pub(super) entries: Vec<Entry>,
    /// The position of each live entry, once the table has outgrown [`SMALL`].
    index: Option<Box<HashTable<u32>>>,
    /// A Bloom filter of the hashes.
    pub(super) filter: u32,
    /// How many entries are removed, while there is no index.
    removed: u8,
    /// Whether the store must hear of each key that comes or goes.
    pub(super) watched: bool,
}

impl Table {
    #[inline]
    pub const fn new() -> Table {
        let entries = Vec::new();
        Table { entries, index: None, filter: 0, removed: 0, watched: false }
    }

    pub fn with_capacity(capacity: usize) -> Table {
        Table { entries: Vec::with_capacity(capacity), ..Table::new() }
    }

    /// A table with the same entries, which nothing watches.
    pub fn copy(&self) -> Table {
        let entries = self.entries.iter().map(|entry| Entry { watched: false, ..*entry }).collect();
        let (filter, removed) = (self.filter, self.removed);
        Table { entries, index: self.index.clone(), filter, removed, ..Table::new() }
    }

    /// The number of live entries.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.index {
            Some(index) => index.len(),
            None => self.entries.len() - usize::from(self.removed),
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether changing the table may break a fact.
    #[inline(always)]
    pub fn is_watched(&self) -> bool {
        self.watched
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.entries.capacity() * (size_of::<Entry>() + if self.index.is_some() { 8 } else { 0 })
    }

    /// Every entry by position, removed ones included.
    #[inline(always)]
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    #[inline(always)]
    pub fn entry_mut(&mut self, position: usize) -> Option<&mut Entry> {
        self.entries.get_mut(position)
    }

    /// The live entries.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.entries.iter().filter(|entry| entry.is_live())
    }

    /// What a key with this hash adds to the filter.
    #[inline(always)]
    pub fn filter_bit(hash: u32) -> u32 {
        1 << (hash >> 27)
    }

    /// False only if no key has this hash.
    #[inline(always)]
    pub fn may_contain(&self, hash: u32) -> bool {
        self.filter & Table::filter_bit(hash) != 0
    }

    /// The position of an entry that has this hash and that `accept` takes.
    #[inline(always)]
    pub fn position(&self, hash: u32, mut accept: impl FnMut(&Entry) -> bool) -> Option<usize> {
        match &self.index {
            Some(index) => {
                let found = index.find(spread(hash), |&position| {
                    let entry = &self.entries[position as usize];
                    entry.hash == hash && accept(entry)
                });
                found.map(|&position| position as usize)
            }
            None if self.may_contain(hash) => {
                self.entries.iter().position(|e| e.hash == hash && e.is_live() && accept(e))
            }
            None => None,
        }
    }

    /// The first position from `start` on whose entry has this hash.
    pub fn candidate(&self, hash: u32, start: usize) -> Option<usize> {
        let fits = |&position: &usize| {
            let entry = &self.entries[position];
            position >= start && entry.hash == hash && entry.is_live()
        };
        match &self.index {
            Some(index) => index.iter_hash(spread(hash)).map(|&at| at as usize).filter(fits).min(),
            None => (start..self.entries.len()).find(fits),
        }
    }

    /// Adds an entry for a key that is known to be absent.
    #[inline]
    pub(super) fn append(&mut self, hash: u32, key: Value, value: Value) {
        if self.entries.len() == self.entries.capacity() {
            self.make_room();
        }
        self.entries.push(Entry::new(hash, key, value));
        self.filter |= Table::filter_bit(hash);
        if self.entries.len() > SMALL || self.index.is_some() {
            self.index_last(hash);
        }
    }

    /// Adds an entry, for a key that is known to be absent, to a table that is not yet stored.
    pub fn push(&mut self, hash: u32, key: Value, value: Value) {
        self.append(hash, key, value);
    }

    /// Adds an entry for an absent key, if that needs no more than writing it.
    #[inline(always)]
    pub fn try_push(&mut self, hash: u32, key: Value, value: Value) -> bool {
        let length = self.entries.len();
        let room = length < self.entries.capacity() && length < SMALL;
        let easy = room && self.index.is_none() && !self.watched;
        if easy {
            self.entries.push(Entry::new(hash, key, value));
            self.filter |= Table::filter_bit(hash);
        }
        easy
    }

    fn index_last(&mut self, hash: u32) {
        let entries = &self.entries;
        match &mut self.index {
            Some(index) => {
                let rehash = |&position: &u32| spread(entries[position as usize].hash);
                index.insert_unique(spread(hash), entries.len() as u32 - 1, rehash);
            }
            None => self.rebuild_index(),
        }
    }

    #[inline(never)]
    fn make_room(&mut self) {
        if self.entries.len() >= 4 && self.len() * 3 < self.entries.len() * 2 {
            self.entries.retain(Entry::is_live);
            self.removed = 0;
            self.filter =
                self.entries.iter().fold(0, |bits, entry| bits | Table::filter_bit(entry.hash));
            self.index = None;
            if self.entries.len() > SMALL {
                self.rebuild_index();
            }
        } else {
            self.entries.reserve_exact(self.entries.len().max(4));
        }
    }

    fn rebuild_index(&mut self) {
        let mut index = HashTable::with_capacity(self.entries.capacity());
        let rehash = |&position: &u32| spread(self.entries[position as usize].hash);
        for (position, entry) in self.entries.iter().enumerate().filter(|(_, e)| e.is_live()) {
            index.insert_unique(spread(entry.hash), position as u32, rehash);
        }
        self.index = Some(Box::new(index));
    }

    /// Removes the live entry at a position.
    pub(super) fn remove(&mut self, position: usize) -> Option<Entry> {
        let place = self.entries.get_mut(position).filter(|entry| entry.is_live())?;
        let entry = std::mem::replace(place, Entry::new(0, Value::UNDEFINED, Value::UNDEFINED));
        if let Some(index) = &mut self.index
            && let Ok(found) = index.find_entry(spread(entry.hash), |&at| at as usize == position)
        {
            found.remove();
        }
        // The position itself is not used again, so that a cursor past it sees the next new key.
        while self.entries.len() > position + 1 && self.entries.last().is_some_and(|e| !e.is_live())
        {
            self.entries.pop();
        }
        if self.index.is_none() {
            self.removed = self.entries.iter().filter(|entry| !entry.is_live()).count() as u8;
        }
        Some(entry)
    }
}
