//! What may be known of a value ahead of time.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::machine::instruction::{CodeId, Orders, Reg, Shape};
use crate::store::{Meta, Ref, Store, Tag, Value, classes};
use crate::syntax::{Function, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Known {
    Constant(Value),
    /// Whatever is in a register. A stub writes each of its registers once.
    Register(Reg),
    /// An object that need not be allocated, by its number in the state.
    Virtual(usize),
    /// The truth of a test that need not be a value, by its number.
    Test(usize),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Register {
    /// The value that it has this time.
    pub sample: Option<Value>,
    /// The value that it is sure to have.
    pub constant: Option<Value>,
    /// What its value is sure to pass.
    pub guard: Option<Guard>,
    /// Its class, if that has been read into a register.
    pub class: Option<Known>,
    pub is_not_symbol: bool,
    pub is_decided: bool,
    /// Whether it is not worth a guard on its shape or its identity.
    pub varies: bool,
    pub is_coroutine: bool,
    /// How many entries it is sure to have, if it is a table whose keys are known.
    pub keys: Option<usize>,
}

/// A check on what is in a register.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guard {
    Tag(Tag),
    Shape(Shape),
    Code(CodeId),
}

#[derive(Clone)]
pub(super) struct Virtual {
    pub content: Content,
    /// Where it is, once it has had to be allocated.
    pub place: Option<Reg>,
}

#[derive(Clone)]
pub(super) enum Content {
    Tuple(Vec<Known>),
    /// A class, and the symbol and value of each slot.
    Record(Ref, Vec<(Value, Known)>),
    EmptyTable,
    /// A cursor, with the items that are left, last first. It is never allocated.
    Cursor(Vec<Known>),
    /// A closure of an unmarked function, which is never allocated either.
    Closure(Rc<Function>, Scoped),
}

/// The variables in scope, each with its number among those of the path.
#[derive(Clone, Default)]
pub(super) struct Scoped(Option<Rc<(Name, usize, Scoped)>>);

impl Scoped {
    /// This scope and one more variable.
    pub fn with(self, name: Name, variable: usize) -> Scoped {
        Scoped(Some(Rc::new((name, variable, self))))
    }

    pub fn find(&self, name: Name) -> Option<usize> {
        let mut links = std::iter::successors(self.0.as_deref(), |link| link.2.0.as_deref());
        links.find(|link| link.0 == name).map(|link| link.1)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Test {
    pub condition: Condition,
    pub is_negated: bool,
    /// Whether it holds this time.
    pub sample: Option<bool>,
}

#[derive(Clone, Copy)]
pub(super) enum Condition {
    Truthy(Reg),
    /// Whether something that is sure to be a coroutine is suspended.
    Suspended(Known),
    Is(Known, Known),
    /// A comparison of two numbers that are sure to have this tag, and the primitive that makes it.
    Compare {
        orders: Orders,
        a: Known,
        b: Known,
        tag: Tag,
        primitive: u16,
    },
}

impl Test {
    pub fn negated(self) -> Test {
        Test { is_negated: !self.is_negated, sample: self.sample.map(|holds| !holds), ..self }
    }
}

/// Whether a value is immutable data, of which a stub can keep its own copy.
pub(super) fn is_data(store: &Store, value: Value) -> bool {
    let is_code_or_tuple = matches!(store.meta(value), Some(Meta::Tuple(_) | Meta::Code(..)));
    let is_atom = matches!(
        store.meta(value),
        None | Some(Meta::Text(_) | Meta::BigInt(_) | Meta::Bytes(_) | Meta::Complex(..))
    );
    (is_atom && store.pointee(value).is_none())
        || (is_code_or_tuple && matches!(store.class_of(value), classes::TUPLE | classes::CODE))
}

/// Whether a value is data, and so is all that it holds. A very large one is taken not to be.
pub(super) fn is_frozen(store: &Store, value: Value) -> bool {
    let (mut pending, mut room) = (SmallVec::<[Value; 8]>::from_slice(&[value]), 1024usize);
    while let Some(value) = pending.pop() {
        let items = store.items(value).unwrap_or_default();
        if !is_data(store, value) || items.len() > room {
            return false;
        }
        room -= items.len();
        pending.extend_from_slice(items);
    }
    true
}

/// Whether a value is data through and through, so that keeping it keeps no object alive.
pub(super) fn is_self_contained(store: &Store, value: Value) -> bool {
    let items = store.items(value).unwrap_or_default();
    let is_flat =
        |item: &Value| is_data(store, *item) && store.items(*item).is_none_or(<[_]>::is_empty);
    is_data(store, value) && items.len() < 256 && items.iter().all(is_flat)
}
