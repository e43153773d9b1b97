//! Most objects are the same from one step to the next. A hash of what one holds tells so much more
//! quickly than sketching it again.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHasher;

use super::objects::{FIRST, LAST};
use super::sketch::{Held, Row, Sketch, Subject};
use super::survey::Survey;
use crate::store::{Meta, Ref, Store, Table};

impl Survey<'_> {
    /// The sketch of an object, which is the one from the last step if that is still true.
    pub fn sketch(&mut self, object: Ref) -> Rc<Sketch> {
        let (stamp, present) = (stamp(self.store, object), self.present);
        match present.get(&Subject::Object(object)) {
            Some((_, old))
                if stamp.is_some()
                    && old.stamp == stamp
                    && old.rows.iter().all(|row| self.renew(*row)) =>
            {
                old.clone()
            }
            _ => Rc::new(Sketch { stamp, ..self.object(object) }),
        }
    }

    /// Follows the arrow of a row again. Gives whether what it holds is still drawn as it was.
    fn renew(&mut self, Row { label, held }: Row) -> bool {
        held == match held {
            Held::Nothing => held,
            Held::Arrow(Subject::Object(object)) | Held::Beyond(object) => self.arrow(object),
            Held::Arrow(_) => return false,
            Held::Inline(value) => self.row(label, value).held,
            Held::Function(function, _) => self.row(label, function.into()).held,
        }
    }
}

/// A hash of all that is drawn of an object, if it is of a kind that there are many of.
fn stamp(store: &Store, object: Ref) -> Option<u64> {
    let (held, mut hasher) = (store.object(object), FxHasher::default());
    match &held.meta {
        Meta::Fields(table) | Meta::Table(table) => hash_table(table, &mut hasher),
        Meta::Class(_) => {}
        _ => {
            let items = store.items(object.into())?;
            let (first, last) = (items.len().min(FIRST), items.len().saturating_sub(LAST));
            (items.len(), &items[..first], &items[last..]).hash(&mut hasher);
        }
    }
    held.class.hash(&mut hasher);
    held.slots.iter().for_each(|slot| (slot.name, slot.value()).hash(&mut hasher));
    hash_table(store.table(held.dict), &mut hasher);
    Some(hasher.finish())
}

fn hash_table(table: &Table, hasher: &mut FxHasher) {
    table.len().hash(hasher);
    let mut entries = table.iter().map(|entry| (entry.key(), entry.value()));
    // Some fields are not drawn, so those that are may lie further in.
    entries.by_ref().take(2 * FIRST).for_each(|entry| entry.hash(hasher));
    entries.rev().take(2 * LAST).for_each(|entry| entry.hash(hasher));
}
