//! Questions about the whole store, for a program that inspects its own heap.

use super::{Meta, Ref, Store, Tracer, flag};

impl Store {
    /// Every location that is in use.
    pub fn locations(&self) -> impl Iterator<Item = Ref> {
        (0..self.objects.len() as u32).filter_map(|number| self.location(number))
    }

    /// The locations that an object holds directly.
    pub fn referents(&self, location: Ref) -> Vec<Ref> {
        Tracer::surveying(self.objects.len()).held_by(self.object(location)).to_vec()
    }

    /// The locations that hold any of `targets` directly.
    pub fn referrers(&self, targets: &[Ref]) -> Vec<Ref> {
        let mut tracer = Tracer::surveying(self.objects.len());
        let mut refers = |at| tracer.held_by(self.object(at)).iter().any(|x| targets.contains(x));
        self.locations().filter(|location| refers(*location)).collect()
    }

    /// How many unmarked containers a count of references would never free: those that are left
    /// once all that nothing holds has been taken away.
    pub(super) fn count_cyclic_garbage(&self) -> usize {
        let is_garbage = |location: &Ref| !self.is_marked(*location);
        let garbage: Vec<Ref> = self.locations().filter(is_garbage).collect();
        let mut tracer = Tracer::surveying(self.objects.len());
        let mut holders = vec![0_u32; self.objects.len()];
        for &location in &garbage {
            tracer.held_by(self.object(location)).iter().for_each(|x| holders[x.index()] += 1);
        }
        let mut loose: Vec<Ref> =
            garbage.iter().copied().filter(|location| holders[location.index()] == 0).collect();
        while let Some(location) = loose.pop() {
            for held in tracer.held_by(self.object(location)).iter().copied().filter(is_garbage) {
                holders[held.index()] -= 1;
                loose.extend((holders[held.index()] == 0).then_some(held));
            }
        }
        garbage.iter().filter(|at| holders[at.index()] > 0 && self.is_container(**at)).count()
    }

    fn is_container(&self, location: Ref) -> bool {
        use Meta::{BigInt, Buffer, Bytes, Code, Complex, Number, Text};
        let meta = &self.object(location).meta;
        !matches!(
            meta,
            Text(_) | Bytes(_) | Buffer(_) | Number(_) | BigInt(_) | Complex(..) | Code(..)
        )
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
