//! What the program would call a part of the store: `counter`, `cache['k']`, `account.balance`.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::frames::Frame;
use crate::store::{Binding, Meta, Ref, Store, Value};
use crate::syntax::Name;
use crate::trace::Describer;

/// How many objects are looked at, on the way from the program's variables.
const MOST_OBJECTS: usize = 20_000;

/// How an object has been reached.
pub enum Path {
    /// It is the value of this expression, or is hidden inside that.
    Value(String),
    /// It holds the fields of that, which is empty for the globals.
    Fields(String),
}

pub fn slot(store: &Store, object: Ref, name: &str) -> Value {
    store.slot(object.into(), Name::new(name).number())
}

/// The name of an entry of a table that has been reached so.
pub fn of_entry(store: &Store, table: &Path, key: Value) -> String {
    let text = store.str(key).map(|text| text.to_string());
    match (table, text) {
        (Path::Fields(owner), Some(name)) if owner.is_empty() => name,
        (Path::Fields(owner), Some(name)) => format!("{owner}.{name}"),
        (Path::Value(table), Some(text)) if text.len() <= 40 => {
            format!("{table}['{}']", text.escape_debug())
        }
        (Path::Value(table) | Path::Fields(table), _) => match key.as_int() {
            Some(number) => format!("{table}[{number}]"),
            None => format!("{table}[{}]", Describer::new(store, 40).describe(store, key)),
        },
    }
}

/// The name of a variable that one of the frames has in this location.
pub fn of_variable(frames: &[Frame], cell: Ref) -> Option<String> {
    let mut locals = frames.iter().flat_map(|frame| &frame.locals);
    let found = locals.find(|(_, binding)| matches!(binding, Binding::Cell(at) if *at == cell));
    found.map(|(name, _)| name.to_string())
}

pub fn value_of(store: &Store, binding: Binding) -> Value {
    match binding {
        Binding::Value(value) => value,
        Binding::Cell(cell) => match store.object(cell).meta {
            Meta::Variable(value) => value,
            _ => Value::UNDEFINED,
        },
    }
}

/// The shortest way to an object from the globals of these frames, or else from their locals. All
/// threads have the same name for what the globals reach.
pub fn path_to(store: &Store, frames: &[Frame], target: Ref) -> Option<Path> {
    let globals = frames.iter().map(|frame| (frame.globals, Path::Fields(String::new())));
    let locals = frames.iter().rev().flat_map(|frame| &frame.locals);
    let locals = locals.filter(|(name, _)| !name.is_reserved()).filter_map(|(name, binding)| {
        Some((value_of(store, *binding).as_ref()?, Path::Value(name.to_string())))
    });
    // A module or a class leads to nearly everything, so those are entered last.
    let by_globals = |goes_far| search(store, globals.clone().collect(), target, goes_far);
    let by_locals = |goes_far| search(store, locals.clone().collect(), target, goes_far);
    by_globals(false)
        .or_else(|| by_locals(false))
        .or_else(|| by_globals(true))
        .or_else(|| by_locals(true))
}

fn search(
    store: &Store,
    mut pending: VecDeque<(Ref, Path)>,
    target: Ref,
    goes_far: bool,
) -> Option<Path> {
    let mut seen = FxHashSet::default();
    while let Some((object, path)) = pending.pop_front().filter(|_| seen.len() < MOST_OBJECTS) {
        let is_inline = matches!(store.object(object).meta, Meta::Fields(_));
        let path = match path {
            _ if !seen.insert(object) => continue,
            Path::Value(name) if is_inline => Path::Fields(name),
            path => path,
        };
        if object == target {
            return Some(path);
        }
        pending.extend(parts(store, object, &path, goes_far));
    }
    None
}

/// The objects that one holds, each with its path.
fn parts(store: &Store, location: Ref, path: &Path, goes_far: bool) -> Vec<(Ref, Path)> {
    let object = store.object(location);
    let (Path::Value(name) | Path::Fields(name)) = path;
    let is_module = store.class_name(object.class).is_some_and(|it| it.as_str() == "%module");
    // Nobody would call the output `threading._sys.stdout`.
    if is_module && name.contains("._") {
        return Vec::new();
    }
    let is_far = is_module || matches!(object.meta, Meta::Class(_));
    if matches!(object.meta, Meta::Closure(_) | Meta::Code(..)) || is_far && !goes_far {
        return Vec::new();
    }
    let is_holder = |value: &Value| !matches!(store.meta(*value), None | Some(Meta::Text(_)));
    let items = store.items(location.into()).unwrap_or_default().iter().enumerate();
    let items = items.filter(|(_, item)| is_holder(item));
    let items = items.map(|(index, item)| (*item, format!("{name}[{index}]")));
    let entries = store.table(location).iter().filter(|entry| is_holder(&entry.value()));
    let entries = entries.map(|entry| (entry.value(), of_entry(store, path, entry.key())));
    let entries = entries.filter(|(_, name)| !name.starts_with("__"));
    let slots = object.slots.iter().filter(|_| !is_far).map(|slot| (slot.value(), name.clone()));
    let held = items.chain(entries).chain(slots).take(MOST_OBJECTS);
    let held = held.filter_map(|(value, name)| Some((value.as_ref()?, Path::Value(name))));
    held.chain(object.dict.non_null().map(|table| (table, Path::Fields(name.clone())))).collect()
}
