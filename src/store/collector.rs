//! The collector: mark and sweep, between steps.
//!
//! Marks stay, so most collections are *partial*: they take every marked object to be live, and
//! look only at new objects and at the old ones that have changed. A *full* one clears the marks.

use indexmap::IndexMap;

use super::strings::Interned;
use super::{Binding, Meta, Object, Ref, Status, Store, Value, flag};

/// What the store's own tables have gained since the last collection. The rest of them is marked,
/// so a partial collection looks only at this.
#[derive(Default)]
pub(super) struct Recent {
    pub roots: Vec<Value>,
    pub interned: Vec<Interned>,
    /// Code objects, with the addresses of their functions.
    pub code: Vec<(usize, Ref)>,
    /// Whether a fact about an unmarked object is watched.
    pub is_watched: bool,
}

/// The work list of a collection.
pub struct Tracer {
    pending: Vec<Ref>,
    flags: Vec<u8>,
    pub is_full: bool,
    /// The size of the objects that this collection has marked.
    marked_bytes: usize,
    /// The size of the old objects that it has had to look at again.
    revisited_bytes: usize,
    /// An engine's numbers for the code that its frames, suspended ones too, are running, and
    /// for where they will go on.
    pub running_code: Vec<(u32, u32)>,
}

impl Tracer {
    fn new(flags: Vec<u8>, is_full: bool) -> Tracer {
        let (pending, running_code) = (Vec::new(), Vec::new());
        Tracer { pending, flags, is_full, marked_bytes: 0, revisited_bytes: 0, running_code }
    }

    #[inline]
    pub fn value(&mut self, value: Value) {
        if let Some(location) = value.as_ref() {
            self.location(location);
        }
    }

    #[inline]
    pub fn values(&mut self, values: &[Value]) {
        values.iter().for_each(|value| self.value(*value));
    }

    /// Keeps a location. One that does not exist is ignored.
    #[inline]
    pub fn location(&mut self, location: Ref) {
        if let Some(flags) = self.flags.get_mut(location.index())
            && *flags & flag::MARKED == 0
        {
            *flags |= flag::MARKED | flag::CLEAN;
            self.pending.push(location);
        }
    }

    pub fn is_marked(&self, location: Ref) -> bool {
        self.flags.get(location.index()).is_some_and(|flags| flags & flag::MARKED != 0)
    }

    /// A tracer for [`Tracer::held_by`], in a store of this many locations.
    pub(super) fn surveying(locations: usize) -> Tracer {
        Tracer::new(vec![0; locations], false)
    }

    /// The locations that an object holds directly, each once. Nothing stays marked.
    pub(super) fn held_by(&mut self, object: &Object) -> &[Ref] {
        self.pending.clear();
        self.object(object);
        self.pending.iter().for_each(|held| self.flags[held.index()] = 0);
        &self.pending
    }

    #[inline]
    fn object(&mut self, object: &Object) {
        self.location(object.class);
        self.location(object.dict);
        object.slots.iter().for_each(|slot| self.value(slot.value()));
        match &object.meta {
            Meta::Variable(value) | Meta::Wrapped(value) => self.value(*value),
            Meta::Fields(table) | Meta::Table(table) => {
                for entry in table.entries() {
                    self.value(entry.key());
                    self.value(entry.value());
                }
            }
            Meta::List(items) => self.values(items),
            Meta::Tuple(items) => self.values(items),
            Meta::Set(set) => set.iter().for_each(|(_, key)| self.value(key)),
            Meta::Cursor(cursor) => self.location(cursor.source().unwrap_or_default()),
            Meta::Class(class) => class.mro.iter().for_each(|base| self.location(*base)),
            Meta::Code(_, captured) => captured.iter().for_each(|cell| self.location(*cell)),
            Meta::Closure(closure) => {
                self.location(closure.globals);
                closure.captured.iter().for_each(|cell| self.location(*cell));
            }
            Meta::Coroutine(coroutine) => {
                self.values(&coroutine.start);
                coroutine.context.iter().for_each(|context| context.trace(self));
            }
            Meta::Frame(frame) => {
                self.location(frame.globals);
                self.location(frame.back);
                // An active frame keeps its own variables, and its record is renewed before each use.
                let locals = if frame.active { &[][..] } else { &frame.locals };
                locals.iter().for_each(|(_, binding)| match *binding {
                    Binding::Value(value) => self.value(value),
                    Binding::Cell(cell) => self.location(cell),
                });
            }
            Meta::Native(native) => native.trace(self),
            Meta::Free | Meta::Number(_) | Meta::BigInt(_) | Meta::Complex(..) => {}
            Meta::Text(_) | Meta::Bytes(_) | Meta::Buffer(_) | Meta::Weak(..) => {}
        }
    }
}

/// How many locations are swept together.
const BATCH: usize = u64::BITS as usize;

/// A bit for each of up to [`BATCH`] flags, which is set if its object is not marked.
#[inline(always)]
fn unmarked_among(flags: &[u8]) -> u64 {
    const _: () = assert!(flag::MARKED == 1);
    let (groups, rest) = flags.as_chunks::<8>();
    let of_rest = rest.iter().rfold(0, |bits, flags| bits << 1 | u64::from(!flags & flag::MARKED));
    groups.iter().rfold(of_rest, |bits, group| {
        // The product gathers the lowest bit of each byte in the highest byte.
        let unmarked = !u64::from_le_bytes(*group) & 0x0101_0101_0101_0101;
        bits << 8 | unmarked.wrapping_mul(0x0102_0408_1020_4080) >> 56
    })
}

impl Store {
    /// Makes an object an event, once, when nothing else reaches it.
    pub fn finalise_later(&mut self, object: Ref) {
        if self.flags[object.index()] & flag::FINALISABLE == 0 {
            self.flags[object.index()] |= flag::FINALISABLE;
            self.finalisable.push(object);
        }
    }

    /// Makes an event of every object that is waiting to be finalised.
    pub fn finalise_all(&mut self) {
        self.events.extend(self.finalisable.drain(..).map(Value::from));
    }

    /// A new weak reference. If it `notifies`, it becomes an event when it is cleared.
    pub fn new_weak(&mut self, class: Ref, target: Ref, notifies: bool) -> Ref {
        let weak = self.alloc(class, Meta::Weak(target, notifies));
        self.weak_references.push(weak);
        weak
    }

    /// Whether an object has survived a collection, so that only a full one can free it.
    pub fn is_marked(&self, object: Ref) -> bool {
        self.flags[object.index()] & flag::MARKED != 0
    }

    /// Notes that a marked object is about to change.
    #[cold]
    #[inline(never)]
    pub(super) fn remember(&mut self, object: Ref) {
        self.flags[object.index()] &= !flag::CLEAN;
        self.remembered.push(object);
    }

    /// Frees what neither the store's own tables nor the engine's `roots` reach.
    pub fn collect(&mut self, roots: impl FnOnce(&mut Tracer)) {
        let mut tracer = self.begin_collection();
        roots(&mut tracer);
        self.mark(&mut tracer);
        self.mark_finalisable(&mut tracer);
        self.sweep(tracer);
    }

    /// The first stage of [`Store::collect`], for an engine that goes through them itself.
    pub fn begin_collection(&mut self) -> Tracer {
        self.finish_sweep();
        let mut tracer = Tracer::new(std::mem::take(&mut self.flags), self.pace.is_full_due());
        if tracer.is_full {
            tracer.flags.iter_mut().for_each(|flags| *flags &= !(flag::MARKED | flag::CLEAN));
            self.remembered.clear();
            self.trace_tables(&mut tracer);
        }
        for changed in self.remembered.drain(..) {
            let object = &self.objects[changed.index()];
            tracer.flags[changed.index()] |= flag::CLEAN;
            tracer.object(object);
            tracer.revisited_bytes += size_of::<Object>() + object.meta.bytes();
            if let Meta::Text(text) = &object.meta {
                tracer.location(text.prefix().map_or(Ref::NULL, |(owner, _)| owner));
            }
        }
        self.recent.roots.drain(..).for_each(|root| tracer.value(root));
        self.events.iter().for_each(|event| tracer.value(*event));
        tracer
    }

    fn trace_tables(&mut self, tracer: &mut Tracer) {
        self.recent.roots.clear();
        (0..Store::SHARED as u32).for_each(|number| tracer.location(Ref::new(number)));
        tracer.values(&self.reserved);
        self.named_classes.values().for_each(|class| tracer.location(*class));
        self.literals.retain(|_, (term, _)| term.is_shared());
        self.literals.values().for_each(|(_, value)| tracer.value(*value));
    }

    /// Marks all that the tracer has been told of, and all that it reaches.
    pub fn mark(&mut self, tracer: &mut Tracer) {
        while let Some(location) = tracer.pending.pop() {
            let object = self.object(location);
            if matches!(object.meta, Meta::Free) && location != Ref::NULL {
                // A dead register still names it.
                tracer.flags[location.index()] = 0;
                continue;
            }
            tracer.object(object);
            let prefix = if let Meta::Text(text) = &object.meta { text.prefix() } else { None };
            tracer.marked_bytes += size_of::<Object>() + object.meta.bytes();
            if let Some((next, _)) = prefix {
                tracer.location(self.shorten_prefix_chain(location, next));
            }
        }
    }

    fn shorten_prefix_chain(&mut self, mut string: Ref, next: Ref) -> Ref {
        let owner = self.buffer_owner(next);
        while let Meta::Text(text) = &mut self.objects[string.index()].meta
            && let Some((next, _)) = text.prefix()
        {
            text.yield_to(owner);
            string = next;
        }
        owner
    }

    /// Clears the weak references to unmarked objects, and makes events of the unmarked objects
    /// that are to be finalised, which keeps them.
    pub fn mark_finalisable(&mut self, tracer: &mut Tracer) {
        let waiting = self.events.len();
        let mut cleared: IndexMap<Ref, Vec<Value>> = IndexMap::new();
        for &weak in &self.weak_references {
            if let Meta::Weak(target, notifies) = &mut self.objects[weak.index()].meta
                && !tracer.is_marked(*target)
            {
                let target = std::mem::replace(target, Ref::NULL);
                if *notifies && tracer.is_marked(weak) {
                    cleared.entry(target).or_default().push(weak.into());
                }
            }
        }
        // Of the references to one object, the newest is the first to hear.
        self.events.extend(cleared.into_values().flat_map(|weaks| weaks.into_iter().rev()));
        // A coroutine that has finished has nothing left to clean up.
        let is_pending = |object: &Ref| match &self.objects[object.index()].meta {
            Meta::Coroutine(coroutine) => coroutine.status != Status::Done,
            _ => true,
        };
        let due = self.finalisable.extract_if(.., |object| !tracer.is_marked(*object));
        self.events.extend(due.filter(is_pending).map(Value::from));
        self.events.iter().skip(waiting).for_each(|event| tracer.value(*event));
        self.interrupt_due |= self.events.len() > waiting;
        self.mark(tracer);
    }

    /// Lists a few free locations, if any are left. Freeing only a few at a time lets the memory
    /// allocator hand the same blocks straight back.
    pub(super) fn sweep_some(&mut self) {
        while self.free.len() < BATCH / 2 && !self.unswept.is_empty() {
            let batch = self.unswept.start..self.unswept.end.min(self.unswept.start + BATCH);
            self.unswept.start = batch.end;
            let mut unmarked = unmarked_among(&self.flags[batch.clone()]);
            while unmarked != 0 {
                self.free.push(Ref::new(batch.start as u32 + unmarked.trailing_zeros()));
                unmarked &= unmarked - 1;
            }
        }
        // The last that is listed is the first to be used.
        self.free.reverse();
        // A loop that makes no choices has the processor fetch all the objects at once.
        let sizes = self.free.iter().map(|dead| self.objects[dead.index()].slots.len());
        std::hint::black_box(sizes.fold(0, |all, size| all | size));
        for dead in &self.free {
            self.flags[dead.index()] = 0;
            self.objects[dead.index()].clear();
        }
    }

    /// Frees all the unmarked objects, and leaves their locations to be listed later.
    pub fn finish_sweep(&mut self) {
        if !std::mem::take(&mut self.pace.has_unfreed) {
            return;
        }
        let objects = &mut self.objects[self.unswept.clone()];
        for (object, flags) in objects.iter_mut().zip(&mut self.flags[self.unswept.clone()]) {
            if *flags & (flag::MARKED | flag::FREED) == 0 {
                *flags = flag::FREED;
                object.clear();
            }
        }
    }

    /// Takes the garbage out of the tables that do not keep it alive.
    fn forget_unmarked(&mut self, tracer: &Tracer) {
        while let Some(new) = self.recent.interned.pop() {
            if !tracer.is_marked(new.string) {
                self.remove_interned(new);
            }
        }
        let Recent { code, is_watched, .. } = &mut self.recent;
        if tracer.is_full {
            self.interned.retain(|held| tracer.is_marked(held.string));
            self.code_objects.retain(|_, code| tracer.is_marked(*code));
        }
        for (address, _) in code.drain(..).filter(|(_, at)| !tracer.is_marked(*at)) {
            self.code_objects.remove(&address);
        }
        if std::mem::take(is_watched) || tracer.is_full {
            self.watches.retain(|location| tracer.is_marked(location));
        }
        if tracer.is_full {
            self.lookups.forget();
        }
        self.lookups.retain(|location| tracer.is_marked(location));
    }

    /// Ends a collection. Every unmarked object is now garbage.
    pub fn sweep(&mut self, tracer: Tracer) {
        self.weak_references.retain(|weak| tracer.is_marked(*weak));
        self.forget_unmarked(&tracer);
        self.flags = tracer.flags;
        if self.pace.note_search(tracer.is_full, tracer.marked_bytes) {
            return;
        }
        if self.pace.requested {
            self.pace.freed = self.count_cyclic_garbage();
        }
        self.free.clear();
        (self.unswept, self.pace.has_unfreed) = (1..self.objects.len(), true);
        // Sweeping waits for allocation, which then finds the memory in the cache. But much may
        // hang from few objects, and a program that asks for a collection expects all of it.
        let is_bulky = self.pace.allocated > self.objects.len() * 2 * size_of::<Object>();
        if is_bulky || self.pace.requested || self.pace.always {
            self.finish_sweep();
        }
        self.pace.note_collection(tracer.is_full, tracer.marked_bytes, tracer.revisited_bytes);
    }
}
