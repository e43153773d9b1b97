//! Facts about the store that an engine has compiled into its code, and must hear the end of.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Ref, Store, Value, flag};

/// A fact is no longer relied on once it has changed this many times.
const PATIENCE: u8 = 3;

/// Something that is true of the store now, and seldom changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// What a table has, or lacks, under the keys with this short hash.
    Key(Ref, u32),
    /// What an object has, or lacks, in the private field with this number.
    Slot(Ref, u32),
    /// An object's class, which meta-value and which table of fields it has, and its MRO; or the
    /// value of a variable.
    Object(Ref),
}

impl Fact {
    pub fn subject(self) -> Ref {
        let (Fact::Key(subject, _) | Fact::Slot(subject, _) | Fact::Object(subject)) = self;
        subject
    }
}

#[derive(Default)]
pub struct Watches {
    watched: FxHashSet<Fact>,
    changes: FxHashMap<Fact, u8>,
    /// The facts that have stopped being true. The engine must take them before its next step.
    pub broken: Vec<Fact>,
}

impl Watches {
    pub(super) fn retain(&mut self, is_live: impl Fn(Ref) -> bool) {
        self.watched.retain(|fact| is_live(fact.subject()));
        self.changes.retain(|fact, _| is_live(fact.subject()));
    }
}

impl Store {
    /// Promises to report when a fact changes. Refuses if it has changed too often.
    pub fn watch(&mut self, fact: Fact) -> bool {
        if self.watches.changes.get(&fact).is_some_and(|changes| *changes >= PATIENCE) {
            return false;
        }
        self.watches.watched.insert(fact);
        self.recent.is_watched |= !self.is_marked(fact.subject());
        self.flags[fact.subject().index()] |= flag::WATCHED;
        match fact {
            Fact::Key(location, hash) => {
                let Some(table) = self.table_mut(location) else { return false };
                table.watched = true;
                let mut start = 0;
                while let Some(position) = table.candidate(hash, start) {
                    table.entry_mut(position).into_iter().for_each(|entry| entry.watched = true);
                    start = position + 1;
                }
            }
            Fact::Slot(object, name) => {
                let slots = self.object_mut(object).slots.iter_mut();
                slots.filter(|slot| slot.name == name).for_each(|slot| slot.watched = true);
            }
            Fact::Object(_) => {}
        }
        true
    }

    /// The facts that decide a lookup among some classes.
    pub fn facts_of_lookup(&self, order: &[Ref], name: Value, facts: &mut Vec<Fact>) {
        let hash = self.name_hash(name);
        for class in order {
            facts.push(Fact::Object(*class));
            if let Some(table) = self.fields(*class) {
                facts.push(Fact::Key(table, hash));
                if self.find_name(self.table(table), name, hash).is_some() {
                    return;
                }
            }
        }
    }

    /// Whether any fact about an object may be watched.
    #[inline]
    pub fn is_watched(&self, object: Ref) -> bool {
        self.flags[object.index()] & flag::WATCHED != 0
    }

    #[cold]
    pub(super) fn disturb(&mut self, fact: Fact) {
        if self.watches.watched.remove(&fact) {
            *self.watches.changes.entry(fact).or_default() += 1;
            self.watches.broken.push(fact);
            self.pace.ask_for_attention();
        }
    }

    /// Notes that an object is about to change in a way that may end any fact about it.
    #[inline]
    pub(super) fn disturb_object(&mut self, object: Ref) {
        self.disturb_lookups(object);
        if self.is_watched(object) {
            let about = self.watches.watched.iter().filter(|fact| fact.subject() == object);
            about.copied().collect::<Vec<_>>().into_iter().for_each(|fact| self.disturb(fact));
        }
    }
}
