//! The part of a state that a Python programmer thinks of: variables, and their objects.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::sharing::Reach;
use super::values::{is_builtin, is_special, slot, value_of};
use super::{Change, Phrase, Place, Tracer};
use crate::store::{Binding, Meta, Ref, Store, Value};

/// How many of the innermost frames are looked at.
const FRAMES: usize = 12;
/// How many globals, objects, and parts of one object are looked at.
const BREADTH: usize = 100;

/// Each value, by where it is.
#[derive(Default)]
pub(super) struct Snapshot {
    entries: IndexMap<(Place, String), Entry, FxBuildHasher>,
    globals: Ref,
}

struct Entry {
    value: Value,
    text: String,
    /// Whether it is the program's business, and not the library's.
    is_own: bool,
}

struct Survey<'a> {
    store: &'a Store,
    tracer: &'a Tracer,
    snapshot: Snapshot,
    reached: IndexSet<Ref, FxBuildHasher>,
    /// What the program's own variables hold, or their locations.
    roots: Vec<Value>,
}

impl Tracer {
    /// The present state. From now on, the objects that are shared in it are marked.
    pub(super) fn look(&self) -> Snapshot {
        let engine = &self.engine;
        let calls: Vec<_> = engine.calls().take(FRAMES).collect();
        let globals = calls.first().map_or(engine.globals(), |call| call.globals());
        let mut survey = Survey {
            store: engine.heap(),
            tracer: self,
            snapshot: Snapshot { globals, ..Snapshot::default() },
            reached: IndexSet::default(),
            roots: Vec::new(),
        };
        survey.variables(Place::Global, globals, true);
        for (depth, call) in (engine.marked_depth() - calls.len()..).zip(calls.iter().rev()) {
            let (place, is_own) = (Place::Local(depth), self.focus.owns(call.function()));
            for (name, binding) in call.locals() {
                match (name.as_str(), value_of(survey.store, binding)) {
                    ("%namespace", table) => {
                        survey.variables(place, table.as_ref().unwrap_or_default(), is_own);
                    }
                    _ if name.is_reserved() => {}
                    (name, value) => {
                        survey.note(place, name.into(), value, is_own);
                        if let (Binding::Cell(cell), true) = (binding, is_own) {
                            survey.roots.push(cell.into());
                        }
                    }
                }
            }
        }
        let own =
            Reach::of(survey.store, &survey.roots, |object, parts| survey.parts(object, parts));
        survey.objects(&own);
        self.marks.borrow_mut().follow(&own);
        survey.snapshot
    }

    /// What is different in `after`, which must be the present state.
    pub(super) fn changes_between(&self, before: &Snapshot, after: &Snapshot) -> Vec<Change> {
        let has_left_module = before.globals != after.globals && before.globals != Ref::NULL;
        let change = |(place, name): &(Place, String), entry: &Entry, value| {
            let is_incidental = !(entry.is_own || self.focus.shows_all())
                || has_left_module && *place == Place::Global;
            Change { place: *place, name: name.clone(), value, is_incidental }
        };
        let phrase = |entry: &Entry| {
            let marks = &mut self.marks.borrow_mut();
            let marked = self.describer.describe_marked(self.engine.heap(), entry.value, marks);
            Phrase::new(entry.text.clone(), marked)
        };
        let gone = before.entries.iter().filter(|(key, _)| !after.entries.contains_key(*key));
        let new = (after.entries.iter())
            .filter(|(key, new)| before.entries.get(*key).is_none_or(|old| old.text != new.text));
        gone.map(|(key, entry)| change(key, entry, None))
            .chain(new.map(|(key, entry)| change(key, entry, Some(phrase(entry)))))
            .collect()
    }
}

impl<'a> Survey<'a> {
    fn note(&mut self, place: Place, name: String, value: Value, is_own: bool) {
        if value.is_defined() {
            let text = self.tracer.describer.describe(self.store, value);
            self.snapshot.entries.insert((place, name), Entry { value, text, is_own });
            self.reach(value);
        }
    }

    fn reach(&mut self, value: Value) {
        if self.reached.len() < BREADTH {
            self.reached.extend(self.store.pointee(value));
        }
    }

    fn variables(&mut self, place: Place, table: Ref, is_own: bool) {
        let is_known = place != Place::Global && table == self.snapshot.globals;
        for (name, value) in entries(self.store, table) {
            self.note(place, name, value, is_own && !is_known);
            self.roots.extend((is_own && !is_known).then_some(value));
        }
    }

    /// The fields of an instance or a class, and whether each is the program's business: all are if
    /// the program made the class, and otherwise the public ones of an instance.
    fn fields(&self, object: Ref) -> impl Iterator<Item = (String, Value, bool)> + use<'a> {
        let store = self.store;
        let is_class = matches!(store.object(object).meta, Meta::Class(_));
        let class = if is_class { object } else { store.object(object).class };
        let is_own = self.tracer.modules.made(store, class);
        let table = store.fields(object).filter(|_| !is_builtin(store, object));
        entries(store, table.unwrap_or_default()).map(move |(name, value)| {
            let is_own = is_own || !(is_class || name.starts_with('_'));
            (name, value, is_own)
        })
    }

    /// Adds the parts of an object that are the program's business.
    fn parts(&self, object: Ref, parts: &mut Vec<Value>) {
        if let Meta::Closure(closure) = &self.store.object(object).meta
            && self.tracer.focus.owns(&closure.function)
        {
            parts.extend(closure.captured.iter().map(|cell| Value::from(*cell)));
        }
        parts.extend(slot(self.store, object, "defaults").as_ref().map(Value::from));
        parts.extend(self.fields(object).filter(|field| field.2).map(|field| field.1));
    }

    /// Notes the fields of each instance and class, and the variables of each closure, that the
    /// variables reach.
    fn objects(&mut self, own: &Reach) {
        let (store, tracer, mut next) = (self.store, self.tracer, 0);
        while let Some(&object) = self.reached.get_index(next) {
            next += 1;
            let owner = || tracer.describer.describe(store, object.into());
            let is_own = own.objects.contains(&object);
            match &store.object(object).meta {
                Meta::List(items) => items.iter().take(BREADTH).for_each(|item| self.reach(*item)),
                Meta::Tuple(items) => items.iter().take(BREADTH).for_each(|item| self.reach(*item)),
                Meta::Table(table) => {
                    table.iter().take(BREADTH).for_each(|at| self.reach(at.value()))
                }
                Meta::Closure(closure) if closure.function.is_framed() => {
                    let (owner, is_own) = (owner(), is_own && tracer.focus.owns(&closure.function));
                    for (variable, cell) in closure.function.free().iter().zip(&closure.captured) {
                        let name = format!("(ref {} {variable}) in {owner}", cell.number());
                        self.note(
                            Place::Object,
                            name,
                            value_of(store, Binding::Cell(*cell)),
                            is_own,
                        );
                    }
                }
                _ => {
                    let owner = owner();
                    for (name, value, is_public) in self.fields(object) {
                        self.note(
                            Place::Object,
                            format!("{owner}.{name}"),
                            value,
                            is_own && is_public,
                        );
                    }
                }
            }
        }
    }
}

/// The entries of a table that are named, but not as `__name__` is.
fn entries(store: &Store, table: Ref) -> impl Iterator<Item = (String, Value)> {
    store.table(table).iter().take(BREADTH).filter_map(|entry| {
        let name = store.str(entry.key())?.to_string();
        (!is_special(&name)).then_some((name, entry.value()))
    })
}
