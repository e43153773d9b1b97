//! Run-time values.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::syntax::{Handle, Name};

/// The address of an object.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ref(u32);

impl Ref {
    /// The address of no object.
    pub const NULL: Ref = Ref(0);

    #[inline(always)]
    pub const fn new(number: u32) -> Ref {
        Ref(number)
    }

    #[inline(always)]
    pub const fn number(self) -> u32 {
        self.0
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// `None` for [`Ref::NULL`].
    #[inline(always)]
    pub fn non_null(self) -> Option<Ref> {
        (self != Ref::NULL).then_some(self)
    }
}

/// What the bits of a [`Value`] mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Tag {
    /// The content of a variable that has no value.
    Undefined,
    None,
    Bool,
    Int,
    Float,
    Sym,
    /// An object in the store.
    Ref,
    /// An engine's private note in one of its own registers. δ never sees one.
    Note,
}

/// A λπ value. Two are `==` when they are the very same value, as for Python's `is`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Value {
    pub(super) tag: Tag,
    pub(super) bits: u64,
}

impl Value {
    pub const UNDEFINED: Value = Value::from_parts(Tag::Undefined, 0);
    pub const NONE: Value = Value::from_parts(Tag::None, 0);
    pub const TRUE: Value = Value::bool(true);
    pub const FALSE: Value = Value::bool(false);
    /// `'missing`: there is no such item, key or field.
    pub const MISSING: Value = Value::sym_in_advance("missing");
    /// `'undecided`: the answer depends on user code, so the prelude must find it.
    pub const UNDECIDED: Value = Value::sym_in_advance("undecided");

    #[inline(always)]
    pub const fn from_parts(tag: Tag, bits: u64) -> Value {
        Value { tag, bits }
    }

    #[inline(always)]
    pub const fn bool(truth: bool) -> Value {
        Value::from_parts(Tag::Bool, truth as u64)
    }

    #[inline(always)]
    pub const fn int(number: i64) -> Value {
        Value::from_parts(Tag::Int, number as u64)
    }

    /// A length or a position.
    #[inline(always)]
    pub const fn count(number: usize) -> Value {
        Value::from_parts(Tag::Int, number as u64)
    }

    /// A float. Each NaN is given a payload of its own, which is its identity.
    #[inline(always)]
    pub fn float(number: f64) -> Value {
        let bits = if number.is_nan() { fresh_nan(number) } else { number.to_bits() };
        Value::from_parts(Tag::Float, bits)
    }

    #[inline]
    pub fn sym(name: impl Into<Name>) -> Value {
        Value::from_parts(Tag::Sym, name.into().number().into())
    }

    /// [`Value::sym`] for a constant: see [`Name::number_in_advance`].
    pub(super) const fn sym_in_advance(name: &str) -> Value {
        Value::from_parts(Tag::Sym, Name::number_in_advance(name) as u64)
    }

    #[inline(always)]
    pub const fn pointer(location: Ref) -> Value {
        Value::from_parts(Tag::Ref, location.0 as u64)
    }

    #[inline(always)]
    pub const fn tag(self) -> Tag {
        self.tag
    }

    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.bits
    }

    #[inline(always)]
    pub fn is_defined(self) -> bool {
        self.tag != Tag::Undefined
    }

    #[inline(always)]
    pub fn is_none(self) -> bool {
        self.tag == Tag::None
    }

    /// The number, if this is an unallocated `%int`. A bool is not one.
    #[inline(always)]
    pub fn as_int(self) -> Option<i64> {
        (self.tag == Tag::Int).then_some(self.bits as i64)
    }

    /// The number, if this is an unallocated `%float`.
    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        (self.tag == Tag::Float).then_some(f64::from_bits(self.bits))
    }

    /// The address, if this is allocated: a pointer, or an `obj-val` too large for a word.
    #[inline(always)]
    pub fn as_ref(self) -> Option<Ref> {
        (self.tag == Tag::Ref).then_some(Ref(self.bits as u32))
    }

    /// The name, if this is a symbol.
    pub fn as_sym(self) -> Option<Name> {
        Name::numbered(self.sym_number()?)
    }

    /// The number of the name, if this is a symbol.
    #[inline(always)]
    pub fn sym_number(self) -> Option<u32> {
        (self.tag == Tag::Sym).then_some(self.bits as u32)
    }
}

#[cold]
fn fresh_nan(number: f64) -> u64 {
    static MADE: AtomicU64 = AtomicU64::new(1);
    let payload = MADE.fetch_add(1, Ordering::Relaxed) & ((1 << 51) - 1);
    f64::NAN.copysign(number).to_bits() | payload
}

impl From<Ref> for Value {
    #[inline(always)]
    fn from(location: Ref) -> Value {
        Value::pointer(location)
    }
}

impl From<bool> for Value {
    #[inline(always)]
    fn from(truth: bool) -> Value {
        Value::bool(truth)
    }
}

impl From<Value> for Handle {
    fn from(value: Value) -> Handle {
        Handle(value.tag as u8, value.bits)
    }
}

impl From<Handle> for Value {
    fn from(Handle(tag, bits): Handle) -> Value {
        use Tag::*;
        let tags = [Undefined, None, Bool, Int, Float, Sym, Ref];
        tags.get(tag as usize).map_or(Value::UNDEFINED, |tag| Value::from_parts(*tag, bits))
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.as_sym(), self.as_float()) {
            (Some(name), _) => write!(out, "'{name}"),
            (_, Some(number)) => write!(out, "{number:?}"),
            _ => write!(out, "{:?}({})", self.tag, self.bits as i64),
        }
    }
}
