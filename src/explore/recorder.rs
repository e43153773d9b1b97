//! Gathering the footprint of a step.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::search::{Footprint, Location, Use};
use super::uses::Part;
use crate::store::{Meta, Ref, Store};

/// The numbers of the parts of an object that are not slots or entries.
const WHOLE: u32 = 0;
const ORDER: u32 = 1;
const FIELDS: u32 = 4;

/// What a part holds, as far as is needed to tell that it has changed.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Content {
    /// A hash of its values.
    values: u64,
    /// Where the last of a table's entries with one hash is.
    position: Option<usize>,
}

/// The parts that a step has used so far, and what each that it has written held before.
#[derive(Default)]
pub struct Recorder(FxHashMap<Part, Option<Option<Content>>>);

impl Part {
    pub fn location(self) -> Location {
        let within = |object: Ref, part| Location::new(object.number(), part);
        match self {
            Part::Variable(object) | Part::Data(object) => within(object, WHOLE),
            Part::Slot(object, name) => within(object, name << 2 | 2),
            Part::Entry(table, hash) => within(table, (hash ^ hash >> 16) << 2 | 3),
            Part::Item(list, index) => within(list, index << 2 | 3),
            Part::Fields(object) => within(object, FIELDS),
            Part::World => within(Ref::NULL, ORDER),
            Part::Everything => Location::EVERYTHING,
        }
    }

    /// The object that it is a part of, as a whole.
    pub fn whole(self) -> Part {
        if let Part::Entry(whole, _) | Part::Item(whole, _) = self {
            Part::Data(whole)
        } else {
            self
        }
    }

    /// Nothing, if it is too large to keep.
    fn content(self, store: &Store) -> Option<Content> {
        let of = |value| Some(Content { values: FxBuildHasher.hash_one(value), position: None });
        match self {
            Part::Variable(cell) => match store.object(cell).meta {
                Meta::Variable(value) => of(value),
                _ => None,
            },
            Part::Slot(object, name) => of(store.slot(object.into(), name)),
            Part::Item(list, index) => of(*store.items(list.into())?.get(index as usize)?),
            Part::Entry(table, hash) => {
                let (table, mut content) =
                    (store.table(table), Content { values: 0, position: None });
                while let Some(at) = table.candidate(hash, content.position.map_or(0, |at| at + 1))
                {
                    let entry = table.entries()[at];
                    content.values =
                        FxBuildHasher.hash_one((content.values, entry.key(), entry.value()));
                    content.position = Some(at);
                }
                Some(content)
            }
            Part::Fields(_) | Part::Data(_) | Part::World | Part::Everything => None,
        }
    }
}

impl Recorder {
    /// Notes a use that is about to be made. Gives whether it is the step's first of that kind.
    pub fn note(&mut self, store: &Store, part: Part, writes: bool) -> bool {
        let known = self.0.len();
        let before = self.0.entry(part).or_default();
        if writes && before.is_none() {
            *before = Some(part.content(store));
            return true;
        }
        self.0.len() > known
    }

    /// Ends the step. A part that holds what it did before was only read: no other thread can tell
    /// that a lock was taken and released.
    pub fn take(&mut self, store: &Store) -> Footprint {
        let mut uses = Vec::with_capacity(2 * self.0.len());
        for (part, before) in self.0.drain() {
            let change = before.map(|before| (before, part.content(store)));
            let change = change.filter(|(before, now)| before.is_none() || before != now);
            uses.push((part.location(), if change.is_some() { Use::Write } else { Use::Read }));
            if let Part::Entry(table, _) | Part::Item(table, _) = part {
                let how = if change.is_some() { Use::WriteWithin } else { Use::ReadWithin };
                uses.push((part.whole().location(), how));
                // Two keys that are added can be told apart by their order.
                if let Some((Some(before), Some(now))) = change
                    && now.position > before.position
                {
                    uses.push((Location::new(table.number(), ORDER), Use::Write));
                }
            }
        }
        uses.into_iter().collect()
    }
}
