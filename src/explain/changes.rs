//! What an operation has done to the containers that it was given, and who else holds them.

use super::words::{GLOBALS, Naming, Words, can_change};
use crate::store::{Meta, Ref, Store, Value};
use crate::trace::{is_special, slot};

/// How many other names of an object are given.
const ALIASES: usize = 3;
/// How many items of each global are looked at.
const ITEMS: usize = 100;

/// The operands that have names, and what those that can change held at first.
#[derive(Default)]
pub(super) struct Operands {
    pub named: Vec<(Value, String)>,
    before: Vec<(usize, String)>,
}

impl Operands {
    /// The receiver of a bound method `xs.append` counts too, as `xs`.
    pub fn of(
        store: &mut Store,
        words: &mut Words,
        values: &[Value],
        names: &[Option<String>],
    ) -> Self {
        let mut operands = Operands::default();
        for (value, name) in values.iter().zip(names) {
            let Some((object, name)) = value.as_ref().zip(name.as_deref()) else { continue };
            let receiver = slot(store, object, "self").as_ref().zip(name.rsplit_once('.'));
            let (value, name) = match receiver {
                Some((receiver, (path, _))) if !name.ends_with(']') => (receiver.into(), path),
                _ => (*value, name),
            };
            if can_change(store, value) && operands.named.iter().all(|(it, _)| *it != value) {
                let content = words.content(store, Naming::default(), value);
                operands.before.push((operands.named.len(), content));
            }
            operands.named.push((value, name.into()));
        }
        operands
    }

    /// A sentence for each that holds something else now.
    pub fn changes(
        &self,
        store: &mut Store,
        words: &mut Words,
        naming: Naming,
        globals: Ref,
    ) -> Vec<String> {
        let mut sentences = Vec::new();
        for (position, before) in &self.before {
            let (value, name) = &self.named[*position];
            if words.content(store, Naming::default(), *value) != *before {
                let now = words.content(store, naming, *value);
                sentences
                    .push(format!("{name} is now {now}{}", aliases(store, globals, *value, name)));
            }
        }
        sentences
    }
}

/// The globals, and the items of globals, that are this very object.
fn aliases(store: &Store, globals: Ref, value: Value, name: &str) -> String {
    let mut paths = Vec::new();
    for entry in store.table(globals).iter().take(GLOBALS) {
        let global = store.str(entry.key()).map(|key| key.to_string());
        let Some(global) = global.filter(|global| !is_special(global)) else { continue };
        let items = match store.meta(entry.value()) {
            Some(Meta::List(_) | Meta::Tuple(_)) => store.items(entry.value()).unwrap_or_default(),
            _ => &[],
        };
        let holders = items.iter().take(ITEMS).enumerate().filter(|(_, item)| **item == value);
        paths.extend((entry.value() == value).then(|| global.clone()));
        paths.extend(holders.map(|(index, _)| format!("{global}[{index}]")));
    }
    // The one path to `rows[i]` is only another way to write that.
    if paths.len() == 1 && name.contains('[') && paths[0].contains('[') {
        paths.clear();
    }
    paths.retain(|path| path != name);
    match &paths[..] {
        [] => String::new(),
        [only] => format!(", and so is {only}: they are one object"),
        _ => {
            let more = if paths.len() > ALIASES { " and more" } else { "" };
            paths.truncate(ALIASES);
            format!(", and so are {}{more}: they are one object", paths.join(", "))
        }
    }
}
