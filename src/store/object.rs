//! Objects and their meta-values.

use std::any::Any;
use std::rc::Rc;

use num_bigint::BigInt;
use thin_vec::ThinVec;

use super::{
    Bytes, ClassData, Closure, Coroutine, Cursor, FrameRecord, Items, Ref, SetTable, Table, Tag,
    Text, Tracer, Value,
};
use crate::syntax::Function;

/// `(obj-val class mval fields)`, in one cache line.
pub struct Object {
    pub class: Ref,
    /// The table of the fields, or null if there are none or they are in [`Meta::Fields`].
    pub dict: Ref,
    /// Private fields: the state of a builtin object, which `__dict__` does not show.
    pub slots: ThinVec<Slot>,
    pub meta: Meta,
}

const _: () = assert!(size_of::<Object>() <= 64);

impl Object {
    #[inline]
    pub fn new(class: Ref, meta: Meta) -> Object {
        Object { class, dict: Ref::NULL, slots: ThinVec::new(), meta }
    }

    /// Makes the location free.
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        (self.class, self.dict) = (Ref::NULL, Ref::NULL);
        if self.slots.has_capacity() {
            self.slots = ThinVec::new();
        }
        let owns_nothing = match &self.meta {
            Meta::Tuple(items) => matches!(items, Items::Few(..)),
            Meta::Text(text) => text.bytes() == 0,
            Meta::Fields(table) => table.bytes() == 0,
            meta => matches!(meta, Meta::Free | Meta::Variable(_) | Meta::Cursor(_)),
        };
        if owns_nothing {
            std::mem::forget(std::mem::replace(&mut self.meta, Meta::Free));
        } else {
            self.meta = Meta::Free;
        }
    }

    /// Whether the object has nothing but its class and meta-value.
    pub fn is_bare(&self) -> bool {
        self.dict == Ref::NULL && self.slots.is_empty()
    }

    /// The private field whose symbol has this number.
    #[inline(always)]
    pub fn slot(&self, name: u32) -> Option<Value> {
        self.slots.iter().find(|slot| slot.name == name).map(Slot::value)
    }
}

/// A private field.
#[derive(Clone, Copy)]
pub struct Slot {
    /// The number of the symbol that names it.
    pub name: u32,
    pub(super) tag: Tag,
    pub(super) watched: bool,
    pub(super) bits: u64,
}

impl Slot {
    #[inline(always)]
    pub fn new(name: u32, value: Value) -> Slot {
        Slot { name, tag: value.tag(), watched: false, bits: value.bits() }
    }

    /// Replaces the value, unless an engine is watching it.
    #[inline(always)]
    pub fn try_set(&mut self, value: Value) -> bool {
        if !self.watched {
            (self.tag, self.bits) = (value.tag(), value.bits());
        }
        !self.watched
    }

    #[inline(always)]
    pub fn value(&self) -> Value {
        Value::from_parts(self.tag, self.bits)
    }
}

/// Data that one group of primitives keeps for itself, such as the state of a hash function.
pub trait Native: Any {
    /// Reports each value inside to the collector.
    fn trace(&self, _tracer: &mut Tracer) {}

    /// Roughly how much memory the data takes.
    fn bytes(&self) -> usize {
        size_of_val(self)
    }
}

macro_rules! meta_values {
    ($($(#[$doc:meta])* $variant:ident $(($($part:ty),*))?,)*) => {
        /// What a location holds besides a class and fields.
        #[repr(u8)]
        pub enum Meta {
            $($(#[$doc])* $variant $(($($part),*))?,)*
        }

        /// Which variant a [`Meta`] is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum MetaKind {
            $($variant,)*
        }

        impl Meta {
            #[inline(always)]
            pub fn kind(&self) -> MetaKind {
                match self {
                    $(Meta::$variant { .. } => MetaKind::$variant,)*
                }
            }
        }
    };
}

meta_values! {
    /// The location is not in use.
    Free,
    /// The location holds a value and is not an object: it is a variable, or the like.
    Variable(Value),
    /// A stand-in for a class that is not a pointer.
    Wrapped(Value),
    /// `(no-meta)`. The room holds the object's fields until they are asked for as a table.
    Fields(Table),
    /// `None`, or a number that fits a word.
    Number(Value),
    /// An integer that does not fit a word.
    BigInt(BigInt),
    Complex(f64, f64),
    Text(Text),
    Bytes(Bytes),
    /// Bytes that can change.
    Buffer(Bytes),
    List(Vec<Value>),
    Tuple(Items),
    Table(Table),
    Set(Box<SetTable>),
    Cursor(Cursor),
    Class(Box<ClassData>),
    Code(Rc<Function>, Box<[Ref]>),
    Closure(Closure),
    Coroutine(Coroutine),
    Frame(Box<FrameRecord>),
    /// A reference that the collector clears, and whether it then becomes an event.
    Weak(Ref, bool),
    Native(Box<dyn Native>),
}

impl Meta {
    /// `(no-meta)`
    #[inline(always)]
    pub const fn nothing() -> Meta {
        Meta::Fields(Table::new())
    }

    /// Roughly how much memory the meta-value takes outside its object.
    #[inline(always)]
    pub fn bytes(&self) -> usize {
        match self {
            Meta::Fields(table) | Meta::Table(table) => table.bytes(),
            Meta::BigInt(number) => number.bits() as usize / 8,
            Meta::Text(text) => text.bytes(),
            Meta::Bytes(bytes) | Meta::Buffer(bytes) => bytes.memory(),
            Meta::List(items) => items.capacity() * size_of::<Value>(),
            Meta::Tuple(items) => items.bytes(),
            Meta::Set(set) => set.bytes(),
            Meta::Coroutine(Coroutine { status: super::Status::Parked, context, .. }) => {
                context.as_ref().map_or(0, |context| context.bytes())
            }
            Meta::Class(_) | Meta::Coroutine(_) | Meta::Frame(_) => 192,
            Meta::Native(native) => native.bytes(),
            _ => 0,
        }
    }

    /// The meta-value of a copy of the object. What can exist only once is left behind.
    pub fn copy(&self) -> Meta {
        match self {
            Meta::Variable(value) => Meta::Variable(*value),
            Meta::Wrapped(value) => Meta::Wrapped(*value),
            Meta::Fields(table) => Meta::Fields(table.copy()),
            Meta::Number(number) => Meta::Number(*number),
            Meta::BigInt(number) => Meta::BigInt(number.clone()),
            Meta::Complex(real, imaginary) => Meta::Complex(*real, *imaginary),
            Meta::Text(text) => Meta::Text(text.clone()),
            Meta::Bytes(bytes) => Meta::Bytes(bytes.clone()),
            Meta::Buffer(bytes) => Meta::Buffer(bytes.clone()),
            Meta::List(items) => Meta::List(items.clone()),
            Meta::Tuple(items) => Meta::Tuple(items.clone()),
            Meta::Table(table) => Meta::Table(table.copy()),
            Meta::Set(set) => Meta::Set(set.clone()),
            Meta::Cursor(cursor) => Meta::Cursor(*cursor),
            Meta::Class(class) => Meta::Class(class.clone()),
            Meta::Code(function, captured) => Meta::Code(function.clone(), captured.clone()),
            Meta::Closure(closure) => Meta::Closure(closure.clone()),
            Meta::Free | Meta::Coroutine(_) | Meta::Frame(_) | Meta::Weak(..) | Meta::Native(_) => {
                Meta::nothing()
            }
        }
    }
}
