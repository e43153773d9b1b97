//! Where the private parts of the store are, for an engine that makes native code.

use std::mem::offset_of;

use super::{Entry, Slot, Store, Table, Value, flag};

/// The offsets of the tag and the bits of a value.
#[derive(Clone, Copy)]
pub struct Parts {
    pub tag: usize,
    pub bits: usize,
}

/// The vector of objects, and that of their flags.
pub const OBJECTS: usize = offset_of!(Store, objects);
pub const FLAGS: usize = offset_of!(Store, flags);

/// An object with this flag must be changed through [`Store::object_mut`].
pub const CLEAN: u8 = flag::CLEAN;
/// See [`Store::is_watched`].
pub const WATCHED: u8 = flag::WATCHED;

pub const VALUE: Parts = Parts { tag: offset_of!(Value, tag), bits: offset_of!(Value, bits) };

/// The vector of a table's entries, and the bits of [`Table::filter_bit`] for their keys.
pub const ENTRIES: usize = offset_of!(Table, entries);
pub const FILTER: usize = offset_of!(Table, filter);

pub const ENTRY_KEY: Parts =
    Parts { tag: offset_of!(Entry, key_tag), bits: offset_of!(Entry, key_bits) };
pub const ENTRY_VALUE: Parts =
    Parts { tag: offset_of!(Entry, value_tag), bits: offset_of!(Entry, value_bits) };
pub const ENTRY_WATCHED: usize = offset_of!(Entry, watched);

pub const SLOT_NAME: usize = offset_of!(Slot, name);
pub const SLOT_VALUE: Parts = Parts { tag: offset_of!(Slot, tag), bits: offset_of!(Slot, bits) };
pub const SLOT_WATCHED: usize = offset_of!(Slot, watched);

/// The first byte of two kinds of [`Cursor`](super::Cursor).
pub const COUNT: u8 = 0;
pub const FORWARD: u8 = 1;
