//! Which objects have a box, and what is in it. No code of the program runs.

use super::sketch::{Held, Label, Row, Shape, Sketch, Subject};
use super::survey::{Survey, gap};
use super::words::{closure_of, defaults_of, heading};
use crate::delta::library::deque_items;
use crate::store::{Closure, Coroutine, Cursor, Meta, Ref, Status, Value, classes};
use crate::syntax::Name;
use crate::trace::Tracer;
use crate::trace::values::{class_name, is_builtin, is_special, slot};

/// How many of the first and of the last items of a long container are kept.
pub(super) const FIRST: usize = 90;
pub(super) const LAST: usize = 10;
/// A tuple of no more atoms than this is written where it is held.
const SHORT: usize = 3;
/// The slots in which builtin objects keep what a program gave them, and what to call each.
const PARTS: [(&str, &str); 6] = [
    ("function", "__func__"),
    ("self", "__self__"),
    ("wrapped", "__func__"),
    ("fget", "fget"),
    ("fset", "fset"),
    ("fdel", "fdel"),
];

impl Survey<'_> {
    /// An object has a box if it matters whether it is shared, or if it holds one that has.
    pub fn has_box(&self, object: Ref) -> bool {
        let (store, held) = (self.store, self.store.object(object));
        match &held.meta {
            Meta::Text(_) if held.class == classes::STR => false,
            Meta::List(_) | Meta::Table(_) | Meta::Set(_) | Meta::Buffer(_) => true,
            Meta::Variable(_) | Meta::Coroutine(_) | Meta::Cursor(_) => true,
            Meta::Tuple(items) if held.class == classes::TUPLE => {
                items.len() > SHORT || !items.iter().all(|item| self.is_atom(*item))
            }
            Meta::Tuple(_) => true,
            Meta::Class(_) => self.is_own(object),
            _ if let Some(closure) = closure_of(store, object) => {
                self.tracer.focus.owns(&closure.function) && self.has_state(object, closure)
            }
            _ if is_builtin(store, object) => false,
            _ => {
                self.is_own(held.class)
                    || deque_items(store, object.into()).is_some()
                    || self.parts(object).any(|(_, part)| self.is_worth_an_arrow(part))
                    || self.has_public_field(object)
            }
        }
    }

    fn is_own(&self, class: Ref) -> bool {
        self.tracer.modules.made(self.store, class)
    }

    fn has_state(&self, function: Ref, closure: &Closure) -> bool {
        let defaults = defaults_of(self.store, function, &closure.function);
        closure.function.free().iter().any(|name| is_written(*name))
            || defaults.iter().any(|(_, value)| !self.is_atom(*value))
            || self.has_public_field(function)
    }

    fn is_atom(&self, value: Value) -> bool {
        matches!(self.store.meta(value), None | Some(Meta::Text(_)))
    }

    /// Whether a wrapper or a bound method with this part is the program's business.
    fn is_worth_an_arrow(&self, part: Value) -> bool {
        part.as_ref().is_some_and(|part| match closure_of(self.store, part) {
            Some(closure) => self.tracer.focus.owns(&closure.function),
            None => self.parts(part).next().is_none() && self.has_box(part),
        })
    }

    fn has_public_field(&self, object: Ref) -> bool {
        let mut fields = self.store.table(self.store.fields(object).unwrap_or_default()).iter();
        fields.any(|field| {
            self.store.str(field.key()).is_some_and(|it| it.get(0) != Some('_'.into()))
        })
    }

    fn parts(&self, object: Ref) -> impl Iterator<Item = (&'static str, Value)> + use<> {
        let parts = PARTS.map(|(name, label)| (label, slot(self.store, object, name)));
        parts.into_iter().filter(|(_, part)| *part != Value::MISSING && !part.is_none())
    }

    pub fn object(&mut self, object: Ref) -> Sketch {
        let (store, held) = (self.store, self.store.object(object));
        let indexed = |(index, item): (usize, &Value)| (Label::Index(index), *item);
        let (shape, mut rows) = match &held.meta {
            Meta::Variable(value) => {
                return Sketch::new(Shape::Cell, "cell", vec![self.row(Label::None, *value)]);
            }
            Meta::Class(_) => return self.class(object),
            Meta::Coroutine(coroutine) => return self.coroutine(object, coroutine),
            _ if let Some(closure) = closure_of(store, object) => {
                return self.function(object, closure);
            }
            _ if let Some(items) = store.items(object.into()) => {
                (Shape::Sequence, self.items(items.len(), items.iter().enumerate().map(indexed)))
            }
            _ if let Some(items) = deque_items(store, object.into()) => {
                (Shape::Sequence, self.items(items.len(), items.iter().enumerate().map(indexed)))
            }
            Meta::Buffer(bytes) => {
                let byte =
                    |(at, byte): (usize, &u8)| (Label::Index(at), Value::int((*byte).into()));
                (Shape::Sequence, self.items(bytes.len(), bytes.iter().enumerate().map(byte)))
            }
            Meta::Table(table) => {
                let entries = table.iter().map(|entry| (Label::Key(entry.key()), entry.value()));
                (Shape::Dict, self.items(table.len(), entries))
            }
            Meta::Set(set) => {
                let members = set.iter().take(FIRST).map(|(_, key)| self.row(Label::None, key));
                let members: Vec<Row> = members.collect();
                (
                    Shape::Set,
                    members.into_iter().chain(gap(set.len().saturating_sub(FIRST))).collect(),
                )
            }
            Meta::Cursor(cursor) => (Shape::Generator, self.cursor(cursor)),
            _ => (Shape::Instance, self.state(object)),
        };
        let is_own = held.class != classes::LIST && self.is_own(held.class);
        let fields = store.fields(object).unwrap_or_default();
        rows.extend(
            self.fields(fields, |name, _| is_own && !is_special(name) || !name.starts_with('_')),
        );
        Sketch::new(shape, class_name(store, held.class), rows)
    }

    /// Rows for the first and the last of so many items.
    fn items(
        &mut self,
        count: usize,
        mut items: impl DoubleEndedIterator<Item = (Label, Value)>,
    ) -> Vec<Row> {
        let first = items.by_ref().take(FIRST);
        let mut rows: Vec<Row> = first.map(|(label, value)| self.row(label, value)).collect();
        rows.extend(gap(count.saturating_sub(FIRST + LAST)));
        let last: Vec<_> = items.rev().take(LAST).collect();
        rows.extend(last.into_iter().rev().map(|(label, value)| self.row(label, value)));
        rows
    }

    /// Rows for the entries of a table whose names and values are wanted.
    pub fn fields(&mut self, table: Ref, wants: impl Fn(&str, Value) -> bool) -> Vec<Row> {
        let store = self.store;
        let wanted = store.table(table).iter().filter(|entry| {
            let name = store.str(entry.key());
            name.is_some_and(|name| wants(name.as_ascii().unwrap_or_default(), entry.value()))
        });
        let wanted: Vec<_> = wanted.map(|at| (Label::Field(at.key()), at.value())).collect();
        self.items(wanted.len(), wanted.into_iter())
    }

    /// The same for a class, less what Python and its library put in classes for their own use.
    pub fn members(&mut self, table: Ref) -> Vec<Row> {
        let (store, focus) = (self.store, &self.tracer.focus);
        let is_own_method = |member: Ref| {
            let function = slot(store, member, "wrapped").as_ref().unwrap_or(member);
            closure_of(store, function).map(|closure| focus.owns(&closure.function))
        };
        self.fields(table, |name, value| match value.as_ref().and_then(is_own_method) {
            Some(is_own) => is_own || !name.starts_with('_'),
            None if name.starts_with('_') && name.ends_with('_') => name == "__slots__",
            None => {
                let class = store.class_name(store.class_of(value));
                name != "_abc_impl" && class != Some(Name::new("%member-descriptor"))
            }
        })
    }

    fn class(&mut self, class: Ref) -> Sketch {
        let store = self.store;
        let bases = store.items(slot(store, class, "bases")).unwrap_or_default();
        let bases = bases.iter().filter_map(|base| Some(class_name(store, base.as_ref()?)));
        let bases = bases.collect::<Vec<_>>().join(", ");
        let bases = if bases == "object" { String::new() } else { format!("({bases})") };
        let title = format!("class {}{bases}", class_name(store, class));
        Sketch::new(Shape::Class, title, self.members(store.fields(class).unwrap_or_default()))
    }

    /// Its defaults, the cells that it has captured, and its fields.
    fn function(&mut self, function: Ref, closure: &Closure) -> Sketch {
        let (store, code) = (self.store, &closure.function);
        let defaults = defaults_of(store, function, code).into_iter();
        let mut rows: Vec<Row> =
            defaults.map(|(name, value)| self.row(Label::Default(name), value)).collect();
        for (name, cell) in code.free().iter().zip(&closure.captured) {
            if is_written(*name) && *cell != Ref::NULL {
                rows.push(Row { label: Label::Variable(*name), held: self.arrow(*cell) });
            }
        }
        let fields = store.fields(function).unwrap_or_default();
        rows.extend(self.fields(fields, |name, _| !is_special(name) || name == "__wrapped__"));
        Sketch::new(Shape::Function, heading(code, |_| None), rows)
    }

    /// A generator or the like, with the variables that it keeps while it is not running.
    fn coroutine(&mut self, object: Ref, coroutine: &Coroutine) -> Sketch {
        let (store, Tracer { engine, focus, .. }) = (self.store, self.tracer);
        let (subject, mut rows) = (Subject::Object(object), Vec::new());
        let mut function = None;
        let note = match (coroutine.status, engine.suspended_calls(object).last()) {
            (Status::Suspended, Some(call)) if focus.owns(call.function()) => {
                (rows, function) = (self.locals(subject, &call), Some(call.function()));
                format!("paused at line {}", self.follow(subject, &call, false))
            }
            (Status::Running, _) => "running".into(),
            (Status::Done, _) => "finished".into(),
            (Status::Fresh, _) => {
                if let Some((body, arguments)) = coroutine.start.split_first() {
                    function = store.closure(*body).map(|closure| &closure.function);
                    let own = function.filter(|function| focus.owns(function));
                    let names = own.iter().flat_map(|it| it.parameters.iter().chain(&it.rest));
                    for (name, value) in names.zip(arguments) {
                        let label = Some(Label::Variable(*name)).filter(|_| !name.is_reserved());
                        rows.push(self.row(label.unwrap_or(Label::Aside("iterating")), *value));
                    }
                }
                "not started".into()
            }
            _ => "paused".into(),
        };
        let name =
            function.and_then(|it| it.description.as_ref()).map(|it| format!(" {}", it.name));
        let title = class_name(store, store.object(object).class) + &name.unwrap_or_default();
        Sketch { note, ..Sketch::new(Shape::Generator, title, rows) }
    }

    /// What an iterator goes through, and how far it has got.
    pub fn cursor(&mut self, cursor: &Cursor) -> Vec<Row> {
        let count = |count: u64| Value::int(count.try_into().unwrap_or(i64::MAX));
        let progress = match *cursor {
            Cursor::Count { remaining: 0, .. } | Cursor::Done => ("left", count(0)),
            Cursor::Count { next, .. } => ("next", Value::int(next)),
            Cursor::Forward { position, .. } => ("next index", count(position as u64)),
            Cursor::Backward { remaining, .. } => ("left", count(remaining as u64)),
            Cursor::Entries { remaining, .. } | Cursor::Members { remaining, .. } => {
                ("left", count(remaining.into()))
            }
        };
        let rows = cursor
            .source()
            .map(|source| ("iterating", source.into()))
            .into_iter()
            .chain([progress]);
        rows.map(|(label, value)| self.row(Label::Aside(label), value)).collect()
    }

    /// What an instance holds outside its fields: a builtin's parts, and its `__slots__`.
    fn state(&mut self, object: Ref) -> Vec<Row> {
        let store = self.store;
        let arguments =
            Some(("args", slot(store, object, "args"))).filter(|it| it.1 != Value::MISSING);
        let parts = self.parts(object).chain(arguments);
        let mut rows: Vec<Row> =
            parts.map(|(name, part)| self.row(Label::Variable(Name::new(name)), part)).collect();
        if let Meta::Text(_) | Meta::Number(_) | Meta::BigInt(_) | Meta::Bytes(_) =
            store.object(object).meta
        {
            rows.push(Row { label: Label::Aside("value"), held: Held::Inline(object.into()) });
        }
        for class in store.mro(store.object(object).class).iter().rev() {
            let names = store.items(slot(store, *class, "slot-names")).unwrap_or_default();
            for name in names {
                let member = store.field((*class).into(), *name).and_then(Value::as_ref);
                let key = member.and_then(|member| slot(store, member, "key").sym_number());
                let value = key.and_then(|key| store.object(object).slot(key));
                let value = value.filter(|value| *value != Value::MISSING);
                rows.push(self.row(Label::Field(*name), value.unwrap_or(Value::UNDEFINED)));
            }
        }
        rows
    }
}

/// Whether the program wrote this variable. `super()` captures `__class__` unasked.
pub(super) fn is_written(name: Name) -> bool {
    !name.is_reserved() && name.as_str() != "__class__"
}
