//! The program's own modules, as far as they have run.

use super::values::{named, slot};
use crate::store::{Ref, Store, Value};

/// The name and the globals of each, in the order in which they began. The first is the script.
#[derive(Default)]
pub(super) struct OwnModules(Vec<(String, Ref)>);

impl OwnModules {
    /// Notes the globals of code of the program's own.
    pub fn note(&mut self, store: &Store, globals: Ref) {
        // The globals of a module that failed to load are freed.
        self.0.retain(|(name, table)| is_text(store, named(store, *table, "__name__"), name));
        if self.0.iter().all(|(_, known)| *known != globals) {
            let name = named(store, globals, "__name__").and_then(|name| store.str(name));
            let is_new = |name: &String| self.0.iter().all(|(known, _)| known != name);
            let name = name.map(|name| name.to_string()).filter(is_new);
            self.0.extend(name.map(|name| (name, globals)));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Ref)> {
        self.0.iter().map(|(name, globals)| (name.as_str(), *globals))
    }

    /// Whether the class says that one of them made it.
    pub fn made(&self, store: &Store, class: Ref) -> bool {
        let module = store.fields(class).and_then(|fields| named(store, fields, "__module__"));
        slot(store, class, "builtin") != Value::TRUE
            && self.0.iter().any(|(name, _)| is_text(store, module, name))
    }
}

fn is_text(store: &Store, value: Option<Value>, text: &str) -> bool {
    value
        .and_then(|value| store.str(value))
        .is_some_and(|held| held.points().eq(text.chars().map(u32::from)))
}
