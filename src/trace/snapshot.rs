//! The part of a state that a Python programmer thinks of: variables, frames and their objects.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::values::short_name;
use super::{Change, Describer, Place};
use crate::reference::Reference;
use crate::store::{Binding, Meta, Ref, Store, Value};

/// How many of the innermost frames are looked at.
const FRAMES: usize = 12;
/// How many globals, objects, and parts of one object are looked at.
const BREADTH: usize = 100;

/// The text of each value, by where it is.
#[derive(Default)]
pub(super) struct Snapshot(IndexMap<(Place, String), String, FxBuildHasher>);

struct Survey<'a> {
    store: &'a Store,
    describer: &'a Describer,
    snapshot: Snapshot,
    reached: IndexSet<Ref, FxBuildHasher>,
}

impl Snapshot {
    pub fn of(engine: &Reference, describer: &Describer) -> Snapshot {
        let (store, snapshot, reached) = (engine.heap(), Snapshot::default(), IndexSet::default());
        let mut survey = Survey { store, describer, snapshot, reached };
        let frames: Vec<_> = engine.marked_frames().take(FRAMES).collect();
        let globals = engine.marked_globals().unwrap_or(engine.globals());
        survey.entries(Place::Global, globals, "");
        let first = engine.marked_depth() - frames.len();
        for (depth, (function, span, variables)) in (first..).zip(frames.into_iter().rev()) {
            if let Some(description) = &function.description {
                let line = if span.line == 0 { description.line } else { span.line };
                let name = short_name(description).into();
                survey.snapshot.0.insert((Place::Frame(depth), name), format!("line {line}"));
            }
            for (name, binding) in variables {
                match (name.as_str(), survey.value_of(binding)) {
                    ("%namespace", table) => {
                        survey.entries(Place::Local(depth), table.as_ref().unwrap_or_default(), "");
                    }
                    _ if name.is_reserved() => {}
                    (name, value) => survey.note(Place::Local(depth), name.into(), value),
                }
            }
        }
        survey.objects();
        survey.snapshot
    }

    pub fn changes_to(&self, after: &Snapshot) -> Vec<Change> {
        let change = |(place, name): &(Place, String), value: Option<&String>| Change {
            place: *place,
            name: name.clone(),
            value: value.cloned(),
        };
        let gone = self.0.keys().filter(|key| !after.0.contains_key(*key));
        let new = after.0.iter().filter(|(key, value)| self.0.get(*key) != Some(value));
        gone.map(|key| change(key, None))
            .chain(new.map(|(key, at)| change(key, Some(at))))
            .collect()
    }
}

impl Survey<'_> {
    fn value_of(&self, binding: Binding) -> Value {
        match binding {
            Binding::Value(value) => value,
            Binding::Cell(cell) => match self.store.object(cell).meta {
                Meta::Variable(value) => value,
                _ => Value::UNDEFINED,
            },
        }
    }

    fn note(&mut self, place: Place, name: String, value: Value) {
        if value.is_defined() {
            self.snapshot.0.insert((place, name), self.describer.describe(self.store, value));
            self.reach(value);
        }
    }

    fn reach(&mut self, value: Value) {
        if self.reached.len() < BREADTH {
            self.reached.extend(self.store.pointee(value));
        }
    }

    /// Notes the entries of a table that are named, but not as `__name__` is.
    fn entries(&mut self, place: Place, table: Ref, prefix: &str) {
        for entry in self.store.table(table).iter().take(BREADTH) {
            let name = self.store.str(entry.key()).map(|name| name.to_string());
            if let Some(name) =
                name.filter(|name| !(name.starts_with("__") && name.ends_with("__")))
            {
                self.note(place, format!("{prefix}{name}"), entry.value());
            }
        }
    }

    /// Notes the fields of each instance and class, and the variables of each closure, that the
    /// variables reach.
    fn objects(&mut self) {
        let (store, mut next) = (self.store, 0);
        while let Some(&object) = self.reached.get_index(next) {
            next += 1;
            let name = || self.describer.describe(store, object.into());
            match &store.object(object).meta {
                Meta::List(items) => items.iter().take(BREADTH).for_each(|item| self.reach(*item)),
                Meta::Tuple(items) => items.iter().take(BREADTH).for_each(|item| self.reach(*item)),
                Meta::Table(table) => {
                    table.iter().take(BREADTH).for_each(|at| self.reach(at.value()))
                }
                Meta::Closure(closure) if closure.function.is_framed() => {
                    let owner = name();
                    for (variable, cell) in closure.function.free().iter().zip(&closure.captured) {
                        let name = format!("(ref {} {variable}) in {owner}", cell.number());
                        self.note(Place::Object, name, self.value_of(Binding::Cell(*cell)));
                    }
                }
                _ if self.describer.is_builtin(store, object) => {}
                _ => {
                    let prefix = format!("{}.", name());
                    self.entries(Place::Object, store.fields(object).unwrap_or_default(), &prefix);
                }
            }
        }
    }
}
