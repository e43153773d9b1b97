//! The store Σ: values, the objects that they point to, environments and the collector.

mod alarm;
mod bytes;
mod class;
mod collector;
mod control;
mod cursor;
mod fields;
mod items;
pub mod layout;
mod literal;
mod object;
mod observation;
mod pace;
mod plain;
mod quantum;
mod set;
mod strings;
mod survey;
mod table;
mod tables;
mod text;
mod value;
mod watch;

use std::collections::VecDeque;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

pub use alarm::Alarm;
pub use bytes::Bytes;
pub use class::{ClassData, classes};
pub use collector::Tracer;
pub use control::{Binding, Closure, Continuation, Coroutine, FrameRecord, Status, unpack_span};
pub use cursor::{Cursor, Part};
pub use items::Items;
pub use literal::Surroundings;
pub use object::{Meta, MetaKind, Native, Object, Slot};
pub use observation::{Applications, Interest, Jump};
pub use pace::Pace;
pub use plain::{Real, TupleHasher, hash_big, hash_bytes, hash_float, hash_identity, hash_int};
pub use set::{SetEntry, SetTable};
pub use table::{Entry, Table, short_hash};
pub use tables::Lookup;
pub use text::{Str, StrBuf, Text};
pub use value::{Ref, Tag, Value};
pub use watch::{Fact, Watches};

use crate::syntax::{Name, Term};
use crate::unicode::Unicode;

/// Every location, with the tables that find some of them by name.
///
/// The first three fields stay first, where native code reaches them by short offsets.
#[repr(C)]
pub struct Store {
    objects: Vec<Object>,
    /// The bits of [`flag`], for each object.
    flags: Vec<u8>,
    /// When to collect.
    pub pace: Pace,
    free: Vec<Ref>,
    /// The locations that the last collection has marked and not yet swept.
    unswept: std::ops::Range<usize>,
    /// The marked objects that have changed since.
    remembered: Vec<Ref>,
    recent: collector::Recent,
    /// The value of each `%` name by its number, or undefined.
    reserved: Vec<Value>,
    named_classes: FxHashMap<Name, Ref>,
    lookups: class::LookupCache,
    interned: hashbrown::HashTable<strings::Interned>,
    /// The value of each closed literal by the address of its term, which is kept alive here.
    literals: FxHashMap<usize, (Term, Value)>,
    /// The code object of each function that has one, by the function's address.
    code_objects: FxHashMap<usize, Ref>,
    /// Objects that become events when nothing else reaches them.
    finalisable: Vec<Ref>,
    weak_references: Vec<Ref>,
    /// What is waiting for the `%interrupt` trap to take it.
    pub events: VecDeque<Value>,
    /// Whether an event has come since the trap was last called.
    pub interrupt_due: bool,
    /// Whether `%observe` hears of the steps of marked frames.
    pub is_observed: bool,
    /// How many switch points are left before `%preempt` is called.
    pub quantum: quantum::Quantum,
    pub alarm: Alarm,
    /// The facts that an engine has relied on.
    pub watches: Watches,
    /// How many marked frames may be active.
    pub recursion_limit: usize,
    /// How many decimal digits δ will convert to or from an integer; zero for any number.
    pub max_str_digits: usize,
    /// The version by which δ classes characters.
    pub unicode: Unicode,
}

mod flag {
    /// The object has survived a collection, or is surviving this one.
    pub const MARKED: u8 = 1;
    /// The object is an `obj-val` itself, and not a location that a pointer points to.
    pub const BY_VALUE: u8 = 2;
    /// An engine has relied on the object's class or meta-value.
    pub const WATCHED: u8 = 4;
    pub const FINALISABLE: u8 = 8;
    /// The object has not changed since it was marked, so all that it holds is marked too.
    pub const CLEAN: u8 = 16;
    /// The location is known to be free, so a sweep need not look at it.
    pub const FREED: u8 = 32;
    /// The object is a class, or a table of its fields, that a cached lookup may depend on.
    pub const SEARCHED: u8 = 64;
}

impl Default for Store {
    fn default() -> Store {
        Store::new()
    }
}

impl Store {
    /// A store with only the locations that every program shares.
    pub fn new() -> Store {
        let mut store = Store {
            objects: Vec::with_capacity(1 << 17),
            flags: Vec::with_capacity(1 << 15),
            free: Vec::new(),
            unswept: 0..0,
            remembered: Vec::new(),
            recent: Default::default(),
            reserved: Vec::new(),
            named_classes: FxHashMap::default(),
            lookups: class::LookupCache::new(),
            interned: hashbrown::HashTable::with_capacity(2048),
            literals: FxHashMap::default(),
            code_objects: FxHashMap::default(),
            finalisable: Vec::new(),
            weak_references: Vec::new(),
            events: VecDeque::new(),
            interrupt_due: false,
            is_observed: false,
            quantum: Default::default(),
            pace: Pace::default(),
            alarm: Alarm::default(),
            watches: Watches::default(),
            recursion_limit: 1000,
            max_str_digits: 4300,
            unicode: Unicode::default(),
        };
        store.alloc(Ref::NULL, Meta::Free);
        for name in classes::NAMES {
            store.named_class(Name::new(name));
        }
        store.allocate_short_strings();
        store.alloc(classes::TUPLE, Meta::Tuple(Items::NONE));
        store
    }

    /// A new location that holds an object with no fields.
    #[inline(always)]
    pub fn alloc(&mut self, class: Ref, meta: Meta) -> Ref {
        self.pace.charge(size_of::<Object>() + meta.bytes());
        self.place(class, || meta)
    }

    /// [`Store::alloc`] for a meta-value that takes no memory outside its object.
    #[inline(always)]
    pub fn alloc_small(&mut self, class: Ref, meta: Meta) -> Ref {
        self.pace.charge(size_of::<Object>());
        self.place(class, || meta)
    }

    /// Making the meta-value last lets it be written where it stays, with no copy.
    #[inline(always)]
    fn place(&mut self, class: Ref, meta: impl FnOnce() -> Meta) -> Ref {
        let location = match self.free.pop() {
            Some(location) => location,
            None => self.extend(),
        };
        let object = &mut self.objects[location.index()];
        object.class = class;
        // A free location owns nothing, so there is nothing to drop.
        std::mem::forget(std::mem::replace(&mut object.meta, meta()));
        location
    }

    /// A free location, when there is none in the list.
    #[inline(never)]
    fn extend(&mut self) -> Ref {
        self.sweep_some();
        if let Some(location) = self.free.pop() {
            return location;
        }
        self.objects.push(Object::new(Ref::NULL, Meta::Free));
        self.flags.push(0);
        Ref::new(self.objects.len() as u32 - 1)
    }

    /// A new `obj-val`: an object that is a value, and has no location that a term can reach.
    #[inline(always)]
    pub fn alloc_value(&mut self, class: Ref, meta: Meta) -> Value {
        let location = self.alloc(class, meta);
        self.flags[location.index()] = flag::BY_VALUE;
        location.into()
    }

    /// A new location for a variable.
    #[inline]
    pub fn alloc_variable(&mut self, value: Value) -> Ref {
        self.alloc_small(Ref::NULL, Meta::Variable(value))
    }

    /// The object in a location.
    #[inline(always)]
    pub fn object(&self, location: Ref) -> &Object {
        &self.objects[location.index()]
    }

    /// The object in a location. Change its class, fields and tables through the store's methods.
    #[inline(always)]
    pub fn object_mut(&mut self, location: Ref) -> &mut Object {
        if self.flags[location.index()] & flag::CLEAN != 0 {
            self.remember(location);
        }
        &mut self.objects[location.index()]
    }

    /// The state of a cursor, with the class of its object. Moving it gives it nothing new to hold.
    #[inline(always)]
    pub fn cursor_mut(&mut self, value: Value) -> Option<(Ref, &mut Cursor)> {
        match &mut self.objects[value.as_ref()?.index()] {
            Object { class, meta: Meta::Cursor(cursor), .. } => Some((*class, cursor)),
            _ => None,
        }
    }

    /// The meta-value of an allocated object.
    #[inline(always)]
    pub fn meta(&self, value: Value) -> Option<&Meta> {
        value.as_ref().map(|location| &self.object(location).meta)
    }

    /// The meta-value of an allocated object.
    #[inline(always)]
    pub fn meta_mut(&mut self, value: Value) -> Option<&mut Meta> {
        value.as_ref().map(|location| &mut self.object_mut(location).meta)
    }

    /// The location that a term names, unless it dangles.
    pub fn location(&self, number: u32) -> Option<Ref> {
        let object = self.objects.get(number as usize)?;
        (!matches!(object.meta, Meta::Free)).then_some(Ref::new(number))
    }

    /// The location that a `pointer-val` points to. An `obj-val` has none.
    pub fn pointee(&self, value: Value) -> Option<Ref> {
        value.as_ref().filter(|location| self.flags[location.index()] & flag::BY_VALUE == 0)
    }

    /// The same, but not for the empty tuple, whose one location stands for every empty tuple.
    #[inline]
    pub fn changeable(&self, value: Value) -> Option<Ref> {
        self.pointee(value).filter(|_| value != Store::EMPTY_TUPLE)
    }

    /// `(fetch p)`, and the value of a variable: what a location holds, which may be undefined.
    pub fn fetch(&mut self, location: Ref) -> Value {
        let object = self.object(location);
        match object.meta {
            Meta::Variable(value) | Meta::Wrapped(value) => value,
            Meta::Free => Value::UNDEFINED,
            Meta::Number(number) if object.is_bare() && object.class == self.class_of(number) => {
                number
            }
            _ => {
                let copy = self.copy(location);
                let value = self.alloc_value(copy.class, Meta::Free);
                self.objects[value.bits() as usize] = copy;
                value
            }
        }
    }

    /// `(alloc v)`
    pub fn alloc_holding(&mut self, value: Value) -> Ref {
        let location = self.alloc_variable(Value::UNDEFINED);
        self.overwrite(location, value);
        location
    }

    /// `(set! p v)`. False, and no change, for one of the locations that all programs share.
    pub fn overwrite(&mut self, location: Ref, value: Value) -> bool {
        if location.index() < Store::SHARED {
            return false;
        }
        self.disturb_object(location);
        *self.object_mut(location) = match (value.tag(), value.as_ref()) {
            (_, Some(source)) if self.pointee(value).is_none() => self.copy(source),
            (Tag::None | Tag::Bool | Tag::Int | Tag::Float, _) => {
                Object::new(self.class_of(value), Meta::Number(value))
            }
            _ => Object::new(Ref::NULL, Meta::Variable(value)),
        };
        true
    }

    /// `(assign ref := v)`. False, and no change, if the location cannot be a variable.
    #[inline]
    pub fn assign(&mut self, location: Ref, value: Value) -> bool {
        self.disturb_object(location);
        match &mut self.object_mut(location).meta {
            Meta::Variable(held) => *held = value,
            Meta::Free => return false,
            _ => return self.pointee(location.into()).is_some() && self.overwrite(location, value),
        }
        true
    }

    fn copy(&self, location: Ref) -> Object {
        let object = self.object(location);
        let meta = match self.str(location.into()) {
            Some(text) => Meta::Text(Text::from(text)),
            None => object.meta.copy(),
        };
        Object { class: object.class, dict: object.dict, slots: object.slots.clone(), meta }
    }

    /// The value of a `%` name.
    #[inline]
    pub fn reserved(&self, name: Name) -> Option<Value> {
        self.reserved.get(name.number() as usize).copied().filter(|value| value.is_defined())
    }

    /// Binds a `%` name. False, and no change, if it is bound to another value.
    pub fn bind_reserved(&mut self, name: Name, value: Value) -> bool {
        let number = name.number() as usize;
        if self.reserved.len() <= number {
            self.reserved.resize(number + 1, Value::UNDEFINED);
        }
        let unbound = !self.reserved[number].is_defined() || self.reserved[number] == value;
        if unbound {
            self.reserved[number] = value;
            self.recent.roots.push(value);
        }
        unbound
    }

    /// λπ's truthiness: `None`, zero and empty data are false, through any number of pointers.
    pub fn is_truthy(&self, mut value: Value) -> bool {
        for _ in 0..self.objects.len() {
            value = match (value.tag(), self.meta(value)) {
                (Tag::None | Tag::Undefined, _) => return false,
                (Tag::Bool | Tag::Int, _) => return value.bits() != 0,
                (Tag::Float, _) => return value.as_float() != Some(0.0),
                (_, Some(Meta::Variable(inner) | Meta::Number(inner))) => *inner,
                _ => return self.length(value) != Some(0),
            };
        }
        true
    }

    /// The number of items in plain data.
    #[inline]
    pub fn length(&self, value: Value) -> Option<usize> {
        Some(match self.meta(value)? {
            Meta::List(items) => items.len(),
            Meta::Tuple(items) => items.len(),
            Meta::Text(text) => text.len(),
            Meta::Table(table) => table.len(),
            Meta::Set(set) => set.len(),
            Meta::Bytes(bytes) | Meta::Buffer(bytes) => bytes.len(),
            _ => return None,
        })
    }

    /// The items of a list or a tuple.
    #[inline]
    pub fn items(&self, value: Value) -> Option<&[Value]> {
        match self.meta(value)? {
            Meta::List(items) => Some(items),
            Meta::Tuple(items) => Some(items),
            _ => None,
        }
    }

    /// The number that an object with a word-sized meta-value stands for, or the value itself.
    #[inline]
    pub fn unboxed(&self, value: Value) -> Value {
        match self.meta(value) {
            Some(Meta::Number(number)) => *number,
            _ => value,
        }
    }

    /// The one empty `%tuple`.
    pub const EMPTY_TUPLE: Value = Value::pointer(Ref::new(Store::SHARED as u32 - 1));

    /// How many locations [`Store::new`] fills.
    const SHARED: usize = strings::END + 1;

    /// A new `%list`.
    #[inline]
    pub fn new_list(&mut self, items: Vec<Value>) -> Value {
        self.alloc(classes::LIST, Meta::List(items)).into()
    }

    /// A `%tuple`.
    #[inline]
    pub fn new_tuple(&mut self, items: &[Value]) -> Value {
        match *items {
            [] => Store::EMPTY_TUPLE,
            [only] => self.new_short_tuple([only, only], 1),
            [first, second] => self.new_pair(first, second),
            _ => self.alloc(classes::TUPLE, Meta::Tuple(Items::from_slice(items))).into(),
        }
    }

    /// A `%tuple` of two items.
    #[inline(always)]
    pub fn new_pair(&mut self, first: Value, second: Value) -> Value {
        self.new_short_tuple([first, second], 2)
    }

    #[inline(always)]
    fn new_short_tuple(&mut self, room: [Value; 2], length: u8) -> Value {
        self.pace.charge(size_of::<Object>());
        self.place(classes::TUPLE, || Meta::Tuple(Items::Few(length, room))).into()
    }

    /// A `%tuple` that takes over a vector.
    pub fn tuple_from(&mut self, items: Vec<Value>) -> Value {
        if items.is_empty() {
            return Store::EMPTY_TUPLE;
        }
        self.alloc(classes::TUPLE, Meta::Tuple(Items::from_vec(items))).into()
    }

    /// A new `%dict`, which may also serve as an ε.
    pub fn new_table(&mut self, table: Table) -> Ref {
        self.alloc(classes::DICT, Meta::Table(table))
    }

    /// A `%bytes` value.
    pub fn new_bytes(&mut self, bytes: Vec<u8>) -> Value {
        self.alloc_value(classes::BYTES, Meta::Bytes(bytes.into()))
    }

    /// An `%int` value, unallocated if it fits a word.
    pub fn new_int(&mut self, number: impl Into<BigInt>) -> Value {
        let number = number.into();
        match i64::try_from(&number) {
            Ok(word) => Value::int(word),
            Err(_) => self.alloc_value(classes::INT, Meta::BigInt(number)),
        }
    }

    /// A `%complex` value.
    pub fn new_complex(&mut self, real: f64, imaginary: f64) -> Value {
        self.alloc_value(classes::COMPLEX, Meta::Complex(real, imaginary))
    }
}
