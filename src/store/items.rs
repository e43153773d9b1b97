//! The items of a tuple.

use std::ops::Deref;

use super::Value;

/// Up to two items are in the tuple's own object. Native code reads the first byte.
#[derive(Clone)]
#[repr(u8)]
pub enum Items {
    /// So many of these.
    Few(u8, [Value; 2]) = 0,
    Many(Box<[Value]>),
}

impl Items {
    pub const NONE: Items = Items::Few(0, [Value::UNDEFINED; 2]);

    #[inline(always)]
    pub fn from_slice(items: &[Value]) -> Items {
        match *items {
            [] => Items::NONE,
            [only] => Items::Few(1, [only, only]),
            [first, second] => Items::Few(2, [first, second]),
            [first, second, third] => Items::Many(Box::new([first, second, third])),
            [first, second, third, fourth] => Items::Many(Box::new([first, second, third, fourth])),
            _ => Items::Many(items.into()),
        }
    }

    pub fn from_vec(items: Vec<Value>) -> Items {
        if items.len() > 2 { Items::Many(items.into()) } else { Items::from_slice(&items) }
    }

    /// How much memory they take outside the object.
    #[inline(always)]
    pub fn bytes(&self) -> usize {
        if let Items::Many(items) = self { size_of_val(&**items) } else { 0 }
    }
}

impl Deref for Items {
    type Target = [Value];

    #[inline(always)]
    fn deref(&self) -> &[Value] {
        match self {
            Items::Few(length, items) => &items[..usize::from(*length).min(2)],
            Items::Many(items) => items,
        }
    }
}
