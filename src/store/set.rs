//! The open-addressed table of a set. It probes and grows as CPython's does, so that it iterates
//! in the same order.

use super::{Lookup, Store, Tag, Value, hash_identity};

/// How many neighbours of a place are tried before jumping to the next.
const NEIGHBOURS: usize = 9;

/// A place in a set: unused, holding a key, or once used.
#[derive(Clone, Copy)]
pub struct SetEntry {
    pub hash: i64,
    bits: u64,
    tag: Tag,
}

impl SetEntry {
    const UNUSED: SetEntry = SetEntry { hash: 0, bits: 0, tag: Tag::Undefined };
    const REMOVED: SetEntry = SetEntry { hash: -1, ..SetEntry::UNUSED };

    #[inline(always)]
    pub fn key(&self) -> Option<Value> {
        (self.tag != Tag::Undefined).then_some(Value::from_parts(self.tag, self.bits))
    }

    #[inline(always)]
    pub fn is_unused(&self) -> bool {
        self.tag == Tag::Undefined && self.hash == 0
    }
}

#[derive(Clone)]
pub struct SetTable {
    places: Vec<SetEntry>,
    live: usize,
    /// How many places are not unused.
    filled: usize,
    /// Where the search for a key to pop resumes.
    finger: usize,
    /// Whether keys take the places from the first on, whatever their hashes.
    is_in_order: bool,
}

impl Default for SetTable {
    fn default() -> SetTable {
        SetTable {
            places: vec![SetEntry::UNUSED; 8],
            live: 0,
            filled: 0,
            finger: 0,
            is_in_order: false,
        }
    }
}

impl SetTable {
    pub fn len(&self) -> usize {
        self.live
    }

    pub fn is_empty(&self) -> bool {
        self.live == 0
    }

    pub fn bytes(&self) -> usize {
        size_of::<SetTable>() + size_of_val(&*self.places)
    }

    pub fn places(&self) -> &[SetEntry] {
        &self.places
    }

    /// Each key with its hash.
    pub fn iter(&self) -> impl Iterator<Item = (i64, Value)> {
        self.places.iter().filter_map(|place| Some((place.hash, place.key()?)))
    }

    /// Visits the places where a key with this hash may be, until `visit` gives an answer. It
    /// must give one at an unused place.
    #[inline(always)]
    pub fn probe<T>(&self, hash: i64, mut visit: impl FnMut(usize, &SetEntry) -> Option<T>) -> T {
        let mask = self.places.len() - 1;
        let (mut start, mut perturbation) = (hash as usize & mask, hash as usize);
        let end_from = |start| start + if start + NEIGHBOURS <= mask { NEIGHBOURS + 1 } else { 1 };
        let mut end = end_from(start);
        if self.is_in_order {
            std::hint::cold_path();
            (start, end) = (0, self.places.len());
        }
        loop {
            if let Some(answer) = (start..end).find_map(|at| visit(at, &self.places[at])) {
                return answer;
            }
            perturbation >>= 5;
            start = start.wrapping_mul(5).wrapping_add(1).wrapping_add(perturbation) & mask;
            end = end_from(start);
        }
    }

    /// Adds a key that is known to be absent.
    pub fn add(&mut self, hash: i64, key: Value) {
        let mut vacated = None;
        let unused = self.probe(hash, |at, place| {
            if place.key().is_none() && !place.is_unused() {
                vacated = Some(at);
            }
            place.is_unused().then_some(at)
        });
        self.places[vacated.unwrap_or(unused)] =
            SetEntry { hash, bits: key.bits(), tag: key.tag() };
        self.live += 1;
        if vacated.is_none() {
            self.filled += 1;
            if self.filled * 5 >= (self.places.len() - 1) * 3 {
                self.grow();
            }
        }
    }

    /// Removes the key in a place.
    pub fn remove(&mut self, at: usize) -> Option<Value> {
        let key = self.places.get(at)?.key()?;
        self.places[at] = SetEntry::REMOVED;
        self.live -= 1;
        Some(key)
    }

    /// The place that holds this very key.
    pub fn place_of(&self, hash: i64, key: Value) -> Option<usize> {
        self.probe(hash, |at, place| match place.key() {
            Some(held) => (held == key && place.hash == hash).then_some(Some(at)),
            None => place.is_unused().then_some(None),
        })
    }

    /// Removes the first key from where the last was popped.
    pub fn pop(&mut self) -> Option<Value> {
        let size = self.places.len();
        let mut around = (0..size).map(|offset| (self.finger + offset) & (size - 1));
        let at = around.find(|at| self.places[*at].key().is_some())?;
        self.finger = at + 1;
        self.remove(at)
    }

    /// Takes the keys of another table, in their places.
    pub fn replace(&mut self, other: SetTable) {
        *self = SetTable { finger: self.finger, ..other };
    }

    /// Makes room for more keys at once.
    pub fn expect(&mut self, count: usize) {
        if (self.filled + count) * 5 >= (self.places.len() - 1) * 3 {
            self.resize((self.live + count) * 2);
        }
    }

    /// Forgets the once-used places, if they are more than a quarter.
    pub fn tidy(&mut self) {
        if self.filled - self.live > (self.places.len() - 1) / 4 {
            self.grow();
        }
    }

    /// Takes the keys of another table, if this has never held any. Gives whether it did.
    pub fn fill_if_unused(&mut self, other: &SetTable) -> bool {
        if self.filled != 0 {
            return false;
        }
        let is_alike =
            self.places.len() == other.places.len() && self.is_in_order == other.is_in_order;
        if is_alike && other.filled == other.live {
            self.places.copy_from_slice(&other.places);
            (self.live, self.filled) = (other.live, other.filled);
        } else {
            other.iter().for_each(|(hash, key)| self.add(hash, key));
        }
        true
    }

    /// Removes every key, and shrinks the table.
    pub fn clear(&mut self) {
        if self.filled != 0 || self.places.len() > 8 {
            self.replace(SetTable::default());
        }
    }

    /// CPython's hash of a frozenset, which does not depend on the order of the keys.
    pub fn hash(&self) -> i64 {
        let shuffle = |hash: u64| (hash ^ 89_869_747 ^ hash << 16).wrapping_mul(3_644_798_167);
        let mut mixed = self.iter().fold(0, |mixed, (hash, _)| mixed ^ shuffle(hash as u64));
        mixed ^= (self.live as u64 + 1).wrapping_mul(1_927_868_237);
        mixed ^= mixed >> 11 ^ mixed >> 25;
        match mixed.wrapping_mul(69_069).wrapping_add(907_133_923) as i64 {
            -1 => 590_923_713,
            hash => hash,
        }
    }

    fn grow(&mut self) {
        self.resize(self.live * if self.live > 50_000 { 2 } else { 4 });
    }

    /// Moves the keys to the smallest table with more than `room` places.
    fn resize(&mut self, room: usize) {
        let size = (room + 1).next_power_of_two().max(8);
        let old = std::mem::replace(&mut self.places, vec![SetEntry::UNUSED; size]);
        for entry in old.into_iter().filter(|place| place.key().is_some()) {
            let at = self.probe(entry.hash, |at, place| place.is_unused().then_some(at));
            self.places[at] = entry;
        }
        self.filled = self.live;
    }
}

impl Store {
    /// Searches a set for a key that is plain data.
    #[inline]
    pub fn find_in_set(&self, set: &SetTable, key: Value) -> Lookup {
        let Some(hash) = self.plain_hash(key) else { return Lookup::Undecided };
        self.find_hashed_in_set(set, hash, key)
    }

    /// Searches a set for any key whose hash is known.
    #[inline]
    pub fn find_hashed_in_set(&self, set: &SetTable, hash: i64, key: Value) -> Lookup {
        set.probe(hash, |at, place| match place.key() {
            Some(held) if place.hash == hash => match self.plain_equal(held, key) {
                Some(equal) => equal.then_some(Lookup::Found(at)),
                None => Some(Lookup::Undecided),
            },
            _ => place.is_unused().then_some(Lookup::Absent(hash)),
        })
    }

    /// `(meta-set (val ...))`. Values that are not plain data are compared by identity.
    ///
    /// Where a hash depends on how an engine has numbered things, the items stay as they are
    /// written, so that their order does not.
    pub fn set_of(&self, items: &[Value]) -> SetTable {
        let has_order = |item: &Value| self.plain_hash(*item).is_some() && !self.is_numbered(*item);
        let mut set = SetTable { is_in_order: !items.iter().all(has_order), ..SetTable::default() };
        for &item in items {
            match self.find_in_set(&set, item) {
                Lookup::Absent(hash) => set.add(hash, item),
                Lookup::Undecided if set.iter().all(|(_, held)| held != item) => {
                    set.add(hash_identity(item), item);
                }
                _ => {}
            }
        }
        set
    }

    /// Whether plain data is or holds a symbol or a NaN, which hash to a serial number.
    fn is_numbered(&self, data: Value) -> bool {
        data.tag() == Tag::Sym
            || data.as_float().is_some_and(f64::is_nan)
            || self.items(data).is_some_and(|all| all.iter().any(|item| self.is_numbered(*item)))
    }
}
