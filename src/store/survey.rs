//! Questions about the whole store, for a program that inspects its own heap.

use super::{Meta, Ref, Store, flag};

impl Store {
    /// Every location that is in use.
    pub fn locations(&self) -> impl Iterator<Item = Ref> {
        (0..self.objects.len() as u32).filter_map(|number| self.location(number))
    }

    /// The weak references that still refer to `target`, the oldest first.
    pub fn weak_references_to(&self, target: Ref) -> impl Iterator<Item = Ref> {
        let refers = move |weak: &Ref| matches!(self.object(*weak).meta, Meta::Weak(held, _) if held == target);
        self.weak_references.iter().copied().filter(refers)
    }

    /// Whether an object has already been made an event for being unreachable.
    pub fn is_finalised(&self, object: Ref) -> bool {
        self.flags[object.index()] & flag::FINALISABLE != 0 && !self.finalisable.contains(&object)
    }
}
