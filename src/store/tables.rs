//! Looking up and changing the tables in the store, and the environments ε among them.

use super::{Entry, Fact, Meta, Ref, Store, Table, Tag, Value, short_hash};
use crate::syntax::Name;

/// What can be said of a key without running user code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookup {
    /// It is at this position.
    Found(usize),
    /// It is absent, and has this Python hash.
    Absent(i64),
    /// The key, or one with its hash, has a `__hash__` or `__eq__` that may be user code.
    Undecided,
}

static EMPTY: Table = Table::new();

impl Store {
    /// The table in a location: a dict's entries, or an object's own fields. Else an empty one.
    #[inline(always)]
    pub fn table(&self, location: Ref) -> &Table {
        match &self.object(location).meta {
            Meta::Table(table) | Meta::Fields(table) => table,
            _ => &EMPTY,
        }
    }

    #[inline(always)]
    pub(super) fn table_mut(&mut self, location: Ref) -> Option<&mut Table> {
        match &mut self.object_mut(location).meta {
            Meta::Table(table) | Meta::Fields(table) => Some(table),
            _ => None,
        }
    }

    /// Searches for a key that is plain data.
    #[inline]
    pub fn find(&self, table: &Table, key: Value) -> Lookup {
        let Some(hash) = self.plain_hash(key) else { return Lookup::Undecided };
        let mut undecided = false;
        let found = table.position(short_hash(hash), |entry| {
            entry.key() == key
                || self.plain_equal(entry.key(), key).unwrap_or_else(|| {
                    undecided = true;
                    true
                })
        });
        match found {
            _ if undecided => Lookup::Undecided,
            Some(position) => Lookup::Found(position),
            None => Lookup::Absent(hash),
        }
    }

    /// The [`short_hash`] of a name: a string, or a symbol.
    #[inline]
    pub fn name_hash(&self, name: Value) -> u32 {
        short_hash(self.str_hash(name).unwrap_or(name.bits() as i64))
    }

    /// Searches for a name by its text alone, whatever its class.
    #[inline]
    pub fn find_name(&self, table: &Table, name: Value, hash: u32) -> Option<usize> {
        table.position(hash, |entry| {
            entry.key() == name
                || name.tag() == Tag::Ref
                    && self.str(name).is_some_and(|text| self.str(entry.key()) == Some(text))
        })
    }

    /// The value under a name.
    #[inline]
    pub fn get_named(&self, location: Ref, name: Value) -> Option<Value> {
        let table = self.table(location);
        self.find_name(table, name, self.name_hash(name)).map(|at| table.entries()[at].value())
    }

    /// Sets the value under a name. Gives whether the name is new.
    pub fn set_named(&mut self, location: Ref, name: Value, value: Value) -> bool {
        let hash = self.name_hash(name);
        let found = self.find_name(self.table(location), name, hash);
        match found {
            Some(position) => self.set_entry(location, position, value),
            None => self.add_entry(location, hash, name, value),
        }
        found.is_none()
    }

    /// Removes a name, and gives its value.
    pub fn remove_named(&mut self, location: Ref, name: Value) -> Option<Value> {
        let position = self.find_name(self.table(location), name, self.name_hash(name))?;
        self.remove_entry(location, position).map(|entry| entry.value())
    }

    /// Replaces the value of the live entry at a position.
    #[inline]
    pub fn set_entry(&mut self, location: Ref, position: usize, value: Value) {
        let entry = self.table_mut(location).and_then(|table| table.entry_mut(position));
        if let Some(entry) = entry.filter(|entry| entry.is_live())
            && !entry.try_set(value)
            && entry.value() != value
        {
            entry.watched = false;
            entry.try_set(value);
            let hash = entry.hash;
            self.disturb(Fact::Key(location, hash));
        }
    }

    /// Adds an entry for a key that is known to be absent. `hash` is its [`short_hash`].
    #[inline]
    pub fn add_entry(&mut self, location: Ref, hash: u32, key: Value, value: Value) {
        let Some(table) = self.table_mut(location) else { return };
        table.append(hash, key, value);
        if table.watched {
            self.keys_changed(location, hash);
        }
        self.pace.charge(size_of::<Entry>());
    }

    /// Removes the live entry at a position.
    pub fn remove_entry(&mut self, location: Ref, position: usize) -> Option<Entry> {
        let table = self.table_mut(location)?;
        let entry = table.remove(position)?;
        if table.watched {
            self.keys_changed(location, entry.hash);
        }
        Some(entry)
    }

    /// Replaces all the entries of a table.
    pub fn replace_entries(&mut self, location: Ref, mut new: Table) {
        self.pace.charge(new.bytes());
        let Some(table) = self.table_mut(location) else { return };
        new.watched = table.watched;
        let old = std::mem::replace(table, new);
        if old.watched {
            let both = old.iter().chain(self.table(location).iter());
            let hashes: Vec<u32> = both.map(|entry| entry.hash).collect();
            hashes.into_iter().for_each(|hash| self.keys_changed(location, hash));
        }
    }

    fn keys_changed(&mut self, location: Ref, hash: u32) {
        self.disturb_lookups(location);
        self.disturb(Fact::Key(location, hash));
    }

    /// The value of a global under an ε.
    pub fn global(&mut self, globals: Ref, name: Name) -> Option<Value> {
        if name.is_reserved() {
            return self.reserved(name);
        }
        let key = self.intern(name.as_str());
        self.get_named(globals, key)
    }

    /// Binds a global, or unbinds it if the value is undefined. False, and no change, for a `%`
    /// name that is already bound.
    pub fn set_global(&mut self, globals: Ref, name: Name, value: Value) -> bool {
        if name.is_reserved() {
            return self.bind_reserved(name, value);
        }
        let key = self.intern(name.as_str());
        if value.is_defined() {
            self.set_named(globals, key, value);
        } else {
            self.remove_named(globals, key);
        }
        true
    }

    /// Unbinds a global and gives its value. A `%` name is never unbound.
    pub fn remove_global(&mut self, globals: Ref, name: Name) -> Option<Value> {
        let key = self.intern(name.as_str());
        self.remove_named(globals, key)
    }
}
