//! Filling the holes of a remark with values. No code of the program runs.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::store::{Meta, MetaKind, Ref, Store, Value};
use crate::syntax::{Name, descend};
use crate::trace::{Describer, Marks, class_name, is_special, short_name, slot};

/// How many characters of a string are shown.
const CHARACTERS: usize = 100;
/// How many items of a `{*items}` hole are shown.
const ITEMS: usize = 12;
/// How many characters of each.
const ITEM_WIDTH: usize = 48;
/// How many globals are searched for a name.
pub(super) const GLOBALS: usize = 300;
/// The private field in which an object keeps the number that it is known by. A table of locations
/// would not do, as a location is used again.
const NUMBER: &str = "explained-as";

/// What the source calls some values, where the words are said.
#[derive(Clone, Copy, Default)]
pub(super) struct Naming<'a> {
    /// The operands of the operation.
    pub operands: &'a [(Value, String)],
    /// The globals, unless a function's own variables could hide them.
    pub globals: Option<Ref>,
}

/// Writes phrases and values.
#[derive(Default)]
pub(super) struct Words {
    describer: Option<Describer>,
    /// How many objects of each sort have been given a number.
    counts: FxHashMap<String, i64>,
}

impl Words {
    /// The text of `#('words template value ...)`, or of a plain string.
    pub fn phrase(&mut self, store: &mut Store, naming: Naming, phrase: Value) -> String {
        self.write(store, naming, |writer| writer.plain(phrase))
    }

    /// These values by their names, with commas between.
    pub fn list(&mut self, store: &mut Store, naming: Naming, values: &[Value]) -> String {
        self.write(store, naming, |writer| writer.list(values))
    }

    /// What a value holds.
    pub fn content(&mut self, store: &mut Store, naming: Naming, value: Value) -> String {
        self.write(store, naming, |writer| writer.content(value))
    }

    fn write(
        &mut self,
        store: &mut Store,
        naming: Naming,
        write: impl FnOnce(&Writer) -> String,
    ) -> String {
        let describer = self.describer.get_or_insert_with(|| Describer::new(store, CHARACTERS));
        let (counts, (marks, numbered)) = (RefCell::new(&mut self.counts), Default::default());
        let writer = Writer { store, describer, naming, marks, counts, numbered };
        let text = write(&writer);
        for (object, number) in writer.numbered.into_inner() {
            store.set_slot(object, Name::new(NUMBER).number(), Value::int(number));
        }
        text
    }
}

/// The parts of `#('tag part ...)`. No value of Python is a tuple with a symbol in it.
pub(super) fn tagged<'s>(store: &'s Store, value: Value, tag: &str) -> Option<&'s [Value]> {
    let (first, parts) = store.items(value)?.split_first()?;
    (first.as_sym()?.as_str() == tag).then_some(parts)
}

/// Whether the value is a list, a dict, a set or a bytearray.
pub(super) fn can_change(store: &Store, value: Value) -> bool {
    use Meta::{Buffer, List, Set, Table};
    matches!(store.meta(value), Some(List(_) | Table(_) | Set(_) | Buffer(_)))
}

/// The writing of one line.
struct Writer<'a> {
    store: &'a Store,
    describer: &'a Describer,
    naming: Naming<'a>,
    marks: RefCell<Marks>,
    counts: RefCell<&'a mut FxHashMap<String, i64>>,
    /// The objects that have been given a number in this line.
    numbered: RefCell<FxHashMap<Ref, i64>>,
}

impl Writer<'_> {
    /// `{:x}`: a string as it is.
    fn plain(&self, value: Value) -> String {
        let text =
            self.store.str(value).map(|text| text.to_string().replace(char::is_control, " "));
        text.unwrap_or_else(|| self.named(value))
    }

    /// `{*xs}`
    fn list(&self, values: &[Value]) -> String {
        let shown =
            values.iter().take(ITEMS).map(|value| shortened(self.named(*value), ITEM_WIDTH));
        let more = (values.len() > ITEMS).then(|| format!("… {} more", values.len() - ITEMS));
        shown.chain(more).collect::<Vec<_>>().join(", ")
    }

    /// `{x}`: the name of an object, or else the value.
    fn named(&self, value: Value) -> String {
        let is_named = can_change(self.store, value)
            || matches!(self.store.meta(value), Some(Meta::Coroutine(_) | Meta::Tuple(_)))
            || self.function(value).is_some_and(|(_, is_the_programs)| !is_the_programs);
        self.operand_name(value).filter(|_| is_named).unwrap_or_else(|| self.content(value))
    }

    /// `{=x}`: the value, or the words that it is.
    fn content(&self, value: Value) -> String {
        if let Some([template, holes @ ..]) = tagged(self.store, value, "words") {
            return descend(|| self.filled(&self.plain(*template), holes));
        }
        let marks = &mut self.marks.borrow_mut();
        self.describer.describe_with(self.store, value, marks, &|part| self.spelling(part))
    }

    fn filled(&self, template: &str, holes: &[Value]) -> String {
        let (mut text, mut rest, mut holes) = (String::new(), template, holes.iter().copied());
        while let Some((before, after)) = rest.split_once('{') {
            text += before;
            if let Some(after) = after.strip_prefix('{') {
                text.push('{');
                rest = after;
                continue;
            }
            let (style, after) = after.split_once('}').unwrap_or((after, ""));
            let value = holes.next().unwrap_or(Value::NONE);
            text += &match (style, self.store.items(value)) {
                ("*", Some(items)) => self.list(items),
                (":", _) => self.plain(value),
                ("=", _) => self.content(value),
                _ => self.named(value),
            };
            rest = after;
        }
        text + rest
    }

    /// How a value is written here, if that is not as in a trace.
    fn spelling(&self, value: Value) -> Option<String> {
        if let Some(number) = value.as_float().filter(|number| !number.is_finite()) {
            return Some(number.to_string().to_lowercase());
        }
        if let Some(text) = self.describer.as_in_python(self.store, value) {
            return Some(text);
        }
        if let Some(text) = self.store.str(value) {
            return Some(quoted(text.points(), text.len()));
        }
        let (store, object) = (self.store, value.as_ref()?);
        if let Some((name, _)) = self.function(value) {
            return Some(name);
        }
        let class = store.object(object).class;
        let has = |name: &str| slot(store, object, name) != Value::MISSING;
        match &store.object(object).meta {
            Meta::Class(_) => Some(class_name(store, object)),
            Meta::Coroutine(_) => {
                let (function, _) = self.function(slot(store, object, "body"))?;
                Some(self.numbered(object, format!("{} {function}", class_name(store, class))))
            }
            meta if meta.kind() != MetaKind::Fields || has("args") || has("self") => None,
            _ if let Some(name) = self.operand_name(value) => Some(name),
            _ if slot(store, class, "builtin") == Value::TRUE => {
                let text = self.describer.describe(store, value);
                let number = format!(" #{}>", object.number());
                text.strip_suffix(&number).map(|start| format!("{start}>"))
            }
            _ => self
                .global_name(value)
                .or_else(|| Some(self.numbered(object, class_name(store, class)))),
        }
    }

    /// `int.__add__`, `len` or `A.f`, and whether it is a function of the program.
    fn function(&self, value: Value) -> Option<(String, bool)> {
        let (store, object) = (self.store, value.as_ref()?);
        if let Meta::Coroutine(_) = store.object(object).meta {
            return None;
        }
        let closure =
            store.closure(value).or_else(|| store.closure(slot(store, object, "body")))?;
        let description = closure.function.description.as_ref()?;
        let is_the_programs = description.traits.contains(&"explained".into());
        let owner = slot(store, object, "owner").as_ref();
        // A wrapper of the program's is not given the name that it has borrowed.
        let given = store.str(slot(store, object, "qualname")).filter(|_| !is_the_programs);
        let name = match owner.filter(|owner| matches!(store.object(*owner).meta, Meta::Class(_))) {
            Some(owner) => format!("{}.{}", class_name(store, owner), description.name),
            None => given.map_or_else(|| short_name(description).into(), |name| name.to_string()),
        };
        Some((name, is_the_programs))
    }

    fn operand_name(&self, value: Value) -> Option<String> {
        self.naming.operands.iter().find(|(it, _)| *it == value).map(|(_, name)| name.clone())
    }

    fn global_name(&self, value: Value) -> Option<String> {
        let globals = self.store.table(self.naming.globals?).iter().take(GLOBALS);
        let keys = globals.filter(|entry| entry.value() == value).map(|entry| entry.key());
        keys.filter_map(|key| Some(self.store.str(key)?.to_string())).find(|name| !is_special(name))
    }

    /// `<A #2>`, for the second object of that sort that had no name.
    fn numbered(&self, object: Ref, sort: String) -> String {
        let next = || {
            let mut counts = self.counts.borrow_mut();
            *counts.entry(sort.clone()).and_modify(|count| *count += 1).or_insert(1)
        };
        let known = slot(self.store, object, NUMBER).as_int();
        let number =
            known.unwrap_or_else(|| *self.numbered.borrow_mut().entry(object).or_insert_with(next));
        format!("<{sort} #{number}>")
    }
}

/// The text, or its first `width` characters and a mark that there were more.
pub(super) fn shortened(text: String, width: usize) -> String {
    match text.char_indices().nth(width) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text,
    }
}

/// The start of a string, in the quotes that Python would choose.
fn quoted(points: impl Iterator<Item = u32>, length: usize) -> String {
    let points: Vec<u32> = points.take(CHARACTERS).collect();
    let has = |quote: char| points.contains(&quote.into());
    let quote = if has('\'') && !has('"') { '"' } else { '\'' };
    let shown = |point: &u32| match char::from_u32(*point) {
        Some(character @ ('\\' | '\n' | '\r' | '\t')) => character.escape_default().to_string(),
        Some(character) if character == quote => format!("\\{quote}"),
        Some(character) if character.is_control() => format!("\\x{point:02x}"),
        Some(character) => character.to_string(),
        None => format!("\\u{point:04x}"),
    };
    let more = if length > CHARACTERS { "…" } else { "" };
    format!("{quote}{}{more}{quote}", points.iter().map(shown).collect::<String>())
}
