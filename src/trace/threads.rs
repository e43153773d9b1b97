//! The threads of a run, as the prelude's scheduler keeps them.

use super::values::{named, slot};
use crate::store::{Ref, Store, Value};
use crate::syntax::Name;

/// The thread that took a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Thread {
    /// How many threads began before it.
    pub number: i64,
    /// Its name in `threading`, or else one that is made from its number.
    pub name: String,
}

/// The scheduler's record of a thread.
#[derive(Clone, Copy)]
pub(super) struct Record {
    pub number: i64,
    /// The string that `threading` calls it, or `None`.
    pub name: Value,
    /// The coroutine that holds its context while another thread runs.
    pub context: Ref,
}

impl Record {
    fn of(store: &Store, thread: Value) -> Option<Record> {
        let thread = thread.as_ref()?;
        let fields = slot(store, thread, "object").as_ref().and_then(|object| store.fields(object));
        Some(Record {
            number: slot(store, thread, "number").as_int()?,
            name: fields.and_then(|fields| named(store, fields, "_name")).unwrap_or(Value::NONE),
            context: slot(store, thread, "context").as_ref().unwrap_or_default(),
        })
    }
}

impl Thread {
    pub(super) fn new(store: &Store, number: i64, name: Value) -> Thread {
        let name = match (store.str(name), number) {
            (Some(name), _) => name.to_string(),
            (None, 0) => "MainThread".into(),
            (None, _) => format!("thread {number}"),
        };
        Thread { number, name }
    }

    /// `Thread-1` for `Thread-1 (worker)`.
    pub(super) fn short_name(&self) -> &str {
        self.name.split(" (").next().unwrap_or_default()
    }
}

/// There is none until a thread has been started.
fn scheduler(store: &Store) -> Option<Ref> {
    store.reserved(Name::new("%scheduler"))?.as_ref()
}

/// The thread that is running, if there has been more than one.
pub(super) fn current(store: &Store) -> Option<Record> {
    Record::of(store, slot(store, scheduler(store)?, "current"))
}

/// The threads that have not ended, if there has been more than one.
pub(super) fn all(store: &Store) -> impl Iterator<Item = Record> {
    let threads = scheduler(store).and_then(|it| store.items(slot(store, it, "threads")));
    threads.into_iter().flatten().filter_map(|thread| Record::of(store, *thread))
}
