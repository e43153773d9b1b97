//! Values as a person would write them. No user code runs.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::sharing::{Marks, Reach};
use crate::store::{Binding, Meta, MetaKind, Ref, Store, Table, Tag, Value};
use crate::syntax::{Description, Literal, Name, literal_text};

/// How many containers deep a value is shown.
const DEPTH: usize = 3;
/// How many items of a container are shown.
const ITEMS: usize = 8;

/// Writes values.
pub struct Describer {
    /// The `%` name of each function of the prelude.
    names: FxHashMap<Value, Name>,
    /// How many characters of a string are shown.
    characters: usize,
}

impl Describer {
    /// A describer that knows the `%` names which are bound by now.
    pub fn new(store: &Store, characters: usize) -> Describer {
        let bound = (0..).map_while(Name::numbered).filter_map(|x| Some((store.reserved(x)?, x)));
        let mut names = FxHashMap::default();
        for (value, name) in bound.filter(|(value, _)| store.closure(*value).is_some()) {
            names.entry(value).or_insert(name);
        }
        Describer { names, characters }
    }

    /// `[1, 2]`, `<function f>`, `KeyError("k")` and so on.
    pub fn describe(&self, store: &Store, value: Value) -> String {
        Writer { describer: self, store, marking: None, hook: &|_| None }.within(value, DEPTH)
    }

    /// The same, with a mark after each shared object: `[[0, 0]#1, [0, 0]#1]`.
    pub fn describe_marked(&self, store: &Store, value: Value, marks: &mut Marks) -> String {
        self.describe_with(store, value, marks, &|_| None)
    }

    /// The same, but `hook` is asked first for the text of the value and of each of its parts.
    pub fn describe_with(
        &self,
        store: &Store,
        value: Value,
        marks: &mut Marks,
        hook: &dyn Fn(Value) -> Option<String>,
    ) -> String {
        let (reach, path) = (Reach::of(store, &[value], |_, _| {}), Vec::new());
        let marking = Some(RefCell::new(Marking { marks, reach, path }));
        Writer { describer: self, store, marking, hook }.within(value, DEPTH)
    }

    /// A range, a slice, `NotImplemented` or `Ellipsis` as Python writes it. A trace gives the class
    /// and the location of these, as of any object.
    pub fn as_in_python(&self, store: &Store, value: Value) -> Option<String> {
        let object = value.as_ref()?;
        let parts = ["start", "stop", "step"].map(|name| slot(store, object, name));
        let call = |class: &str, parts: &[Value]| {
            format!("{class}({})", joined(parts.iter().map(|part| self.describe(store, *part)), 1))
        };
        Some(match store.class_name(store.object(object).class)?.as_str() {
            "%range" if parts[2] == Value::int(1) => call("range", &parts[..2]),
            "%range" => call("range", &parts),
            "%slice" => call("slice", &parts),
            "%not-implemented-type" => "NotImplemented".into(),
            "%ellipsis" => "Ellipsis".into(),
            _ => return None,
        })
    }

    /// The `%` name of a function of the prelude.
    pub fn name_of(&self, value: Value) -> Option<Name> {
        self.names.get(&value).copied()
    }
}

/// The writing of one value.
struct Writer<'a> {
    describer: &'a Describer,
    store: &'a Store,
    marking: Option<RefCell<Marking<'a>>>,
    hook: &'a dyn Fn(Value) -> Option<String>,
}

struct Marking<'a> {
    marks: &'a mut Marks,
    /// What the value reaches.
    reach: Reach,
    /// The objects that are being written, outermost first.
    path: Vec<Ref>,
}

impl Writer<'_> {
    /// An object with its mark. Within itself it is no more than `[…]#1`.
    fn marked(&self, object: Ref, depth: usize) -> String {
        let Some(marking) = &self.marking else { return self.object(object, depth) };
        let (number, is_within_itself) = {
            let Marking { marks, reach, path } = &mut *marking.borrow_mut();
            let found = (marks.number(object, reach), path.contains(&object));
            path.push(object);
            found
        };
        let text =
            self.object(object, if is_within_itself && number.is_some() { 0 } else { depth });
        marking.borrow_mut().path.pop();
        text + &number.map(|number| format!("#{number}")).unwrap_or_default()
    }

    fn within(&self, value: Value, depth: usize) -> String {
        if let Some(text) = (self.hook)(value) {
            return text;
        }
        let literal = match (value.tag(), value.as_ref()) {
            (_, Some(_)) if let Some(name) = self.describer.name_of(value) => {
                return name.to_string();
            }
            (_, Some(object)) => return self.marked(object, depth),
            (Tag::None, _) => Literal::None,
            (Tag::Bool, _) => Literal::Bool(value == Value::TRUE),
            (Tag::Int, _) => Literal::Int(value.bits() as i64),
            (Tag::Float, _) => Literal::Float(f64::from_bits(value.bits())),
            _ => match value.as_sym() {
                Some(name) => Literal::Sym(name),
                None => return "undefined".into(),
            },
        };
        literal_text(&literal)
    }

    fn object(&self, location: Ref, depth: usize) -> String {
        let (store, characters) = (self.store, self.describer.characters);
        let show = |value: Value| self.within(value, depth.saturating_sub(1));
        let all = |values: &[Value]| joined(values.iter().copied().map(show), depth);
        match &store.object(location).meta {
            Meta::Free => "<free>".into(),
            Meta::Variable(_) | Meta::Wrapped(_) if depth == 0 => "…".into(),
            Meta::Variable(value) | Meta::Wrapped(value) => format!("<cell {}>", show(*value)),
            Meta::Number(number) if store.pointee(location.into()).is_some() => {
                format!("<#{} = {}>", location.number(), show(*number))
            }
            Meta::Number(number) => show(*number),
            Meta::Coroutine(_) => {
                let class = class_name(store, store.object(location).class);
                format!("<{class} #{}>", location.number())
            }
            Meta::BigInt(number) if number.bits() <= 256 => number.to_string(),
            Meta::BigInt(number) => format!("<int of {} bits>", number.bits()),
            Meta::Complex(real, imaginary) => literal_text(&Literal::Complex(*real, *imaginary)),
            Meta::Text(text) => {
                let points = store.str(location.into()).into_iter().flat_map(|text| text.points());
                let start: Vec<u32> = points.take(characters).collect();
                self.cut(Literal::string(&start), text.len())
            }
            Meta::Bytes(bytes) | Meta::Buffer(bytes) => {
                self.cut(Literal::Bytes(bytes[..bytes.len().min(characters)].into()), bytes.len())
            }
            Meta::List(items) => format!("[{}]", all(items)),
            Meta::Tuple(items) if items.len() == 1 => format!("({},)", all(items)),
            Meta::Tuple(items) => format!("({})", all(items)),
            Meta::Set(set) if set.is_empty() => "set()".into(),
            Meta::Set(set) => {
                format!("{{{}}}", joined(set.iter().map(|(_, key)| show(key)), depth))
            }
            Meta::Table(table) if is_environment(store, table) => "ε".into(),
            Meta::Table(table) => {
                let pairs =
                    table.iter().map(|at| format!("{}: {}", show(at.key()), show(at.value())));
                format!("{{{}}}", joined(pairs, depth))
            }
            Meta::Class(_) => format!("<class {}>", class_name(store, location)),
            Meta::Closure(closure) => match &closure.function.description {
                Some(description) => match &*description.name {
                    "<lambda>" => format!("<lambda #{}>", location.number()),
                    _ => format!("<function {}>", short_name(description)),
                },
                None => "<function>".into(),
            },
            _ => self.instance(location, depth),
        }
    }

    /// An object that is known by its class, and by the private fields that the prelude gave it.
    fn instance(&self, object: Ref, depth: usize) -> String {
        let store = self.store;
        let class = class_name(store, store.object(object).class);
        let part =
            |name| Some(slot(store, object, name)).filter(|v| *v != Value::MISSING && depth > 0);
        let show = |value: Value| self.within(value, depth - 1);
        if let Some(arguments) = part("args").and_then(|arguments| store.items(arguments)) {
            format!("{class}({})", joined(arguments.iter().copied().map(show), depth))
        } else if let Some(body) = part("body").filter(|body| store.closure(*body).is_some()) {
            show(body)
        } else if let (Some(function), Some(receiver)) = (part("function"), part("self")) {
            format!("<{} bound to {}>", show(function).trim_matches(['<', '>']), show(receiver))
        } else if let Some(name) = module_name(store, object) {
            format!("<module {name}>")
        } else if store.object(object).meta.kind() == MetaKind::Fields {
            format!("<{class} #{}>", object.number())
        } else {
            format!("<{class}>")
        }
    }

    fn cut(&self, start: Literal, length: usize) -> String {
        literal_text(&start) + if length > self.describer.characters { "…" } else { "" }
    }
}

/// The qualified name of a function, from the innermost function around it.
pub(crate) fn short_name(description: &Description) -> &str {
    let name = description.qualified_name.rsplit("<locals>.").next().unwrap_or_default();
    if description.name.starts_with('<') { &description.name } else { name }
}

fn joined(mut items: impl Iterator<Item = String>, depth: usize) -> String {
    if depth == 0 {
        return if items.size_hint().1 == Some(0) { "" } else { "…" }.into();
    }
    let mut shown: Vec<String> = items.by_ref().take(ITEMS).collect();
    if items.next().is_some() {
        let more = items.size_hint();
        let count = (Some(more.0) == more.1).then_some(more.0 + 1);
        shown.push(count.map_or_else(|| "…".into(), |count| format!("… {count} more")));
    }
    shown.join(", ")
}

/// Whether the table holds the globals of a module.
fn is_environment(store: &Store, table: &Table) -> bool {
    let mut keys = table.iter().take(2 * ITEMS).filter_map(|entry| store.str(entry.key()));
    keys.any(|key| key.as_ascii() == Some("__builtins__"))
}

/// Whether the object is a module or a builtin class, whose fields are too many to be of use.
pub(super) fn is_builtin(store: &Store, object: Ref) -> bool {
    is_module(store, object) || slot(store, object, "builtin") == Value::TRUE
}

/// Whether the name is like `__name__`.
pub(crate) fn is_special(name: &str) -> bool {
    name.starts_with("__") && name.ends_with("__")
}

/// What a variable holds, which may be undefined.
pub(super) fn value_of(store: &Store, binding: Binding) -> Value {
    match binding {
        Binding::Value(value) => value,
        Binding::Cell(cell) => match store.object(cell).meta {
            Meta::Variable(value) => value,
            _ => Value::UNDEFINED,
        },
    }
}

/// The entry of a table whose key is this ASCII text.
pub(super) fn named(store: &Store, table: Ref, name: &str) -> Option<Value> {
    let is_named = |key| store.str(key).is_some_and(|key| key.as_ascii() == Some(name));
    store.table(table).iter().find(|entry| is_named(entry.key())).map(|entry| entry.value())
}

fn is_module(store: &Store, object: Ref) -> bool {
    store.class_name(store.object(object).class).is_some_and(|name| name.as_str() == "%module")
}

pub(crate) fn slot(store: &Store, object: Ref, name: &str) -> Value {
    store.slot(object.into(), Name::new(name).number())
}

fn module_name(store: &Store, object: Ref) -> Option<String> {
    let fields = store.fields(object).filter(|_| is_module(store, object))?;
    Some(store.str(named(store, fields, "__name__")?)?.to_string())
}

pub(crate) fn class_name(store: &Store, class: Ref) -> String {
    match (store.str(slot(store, class, "name")), store.class_name(class)) {
        (Some(name), _) => name.to_string(),
        (None, Some(name)) => name.to_string(),
        (None, None) => "object".into(),
    }
}
