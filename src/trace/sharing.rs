//! Which lists, dicts and sets are shared. Two equal ones print alike, so text marks each that is
//! reached in two ways with a number: `[[0, 0]#1, [0, 0]#1]`.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::store::{Meta, Ref, Store, Value};

/// How many objects, and how many parts of each, are looked at.
const BREADTH: usize = 100;

/// The objects that are to be marked, and the number of each that has been.
#[derive(Default)]
pub struct Marks {
    shared: FxHashSet<Ref>,
    numbers: FxHashMap<Ref, usize>,
    count: usize,
}

impl Marks {
    /// Marks just what is shared in `reach`. What is out of it gives up its number, as its
    /// location may come to hold another object.
    pub(super) fn follow(&mut self, reach: &Reach) {
        self.shared.clone_from(&reach.shared);
        self.numbers.retain(|object, _| reach.objects.contains(object));
    }

    /// The number that marks an object, if it is shared here or in `within`.
    pub(super) fn number(&mut self, object: Ref, within: &Reach) -> Option<usize> {
        (self.shared.contains(&object) || within.shared.contains(&object)).then(|| {
            *self.numbers.entry(object).or_insert_with(|| {
                self.count += 1;
                self.count
            })
        })
    }
}

/// The objects that some values reach.
#[derive(Default)]
pub(super) struct Reach {
    pub objects: IndexSet<Ref, FxBuildHasher>,
    /// The containers among them that can change, and are reached in two ways.
    shared: FxHashSet<Ref>,
}

impl Reach {
    /// Goes through containers, and through the parts that `others` adds for any other object.
    pub fn of(store: &Store, roots: &[Value], others: impl Fn(Ref, &mut Vec<Value>)) -> Reach {
        let (mut reach, mut parts, mut next) = (Reach::default(), roots.to_vec(), 0);
        loop {
            parts.drain(..).for_each(|part| reach.add(store, part));
            let Some(&object) = reach.objects.get_index(next) else { return reach };
            next += 1;
            match &store.object(object).meta {
                Meta::List(items) => parts.extend(items.iter().take(BREADTH)),
                Meta::Tuple(items) => parts.extend(items.iter().take(BREADTH)),
                Meta::Table(table) => parts.extend(table.iter().take(BREADTH).map(|at| at.value())),
                Meta::Variable(value) => parts.push(*value),
                _ => others(object, &mut parts),
            }
        }
    }

    fn add(&mut self, store: &Store, value: Value) {
        let Some(object) = value.as_ref() else { return };
        let meta = &store.object(object).meta;
        if self.objects.contains(&object) {
            if let Meta::List(_) | Meta::Table(_) | Meta::Set(_) | Meta::Buffer(_) = meta {
                self.shared.insert(object);
            }
        } else if self.objects.len() < 4 * BREADTH && !matches!(meta, Meta::Text(_)) {
            self.objects.insert(object);
        }
    }
}
