//! Primitives on strings and byte strings.
//!
//! Those named `text-…` take either kind, and give the kind of their first argument: a `%str`, a
//! `%bytes`, or a new buffer.

pub(super) mod basics;
pub(super) mod buffers;
pub(super) mod bytes;
pub(super) mod case;
pub(super) mod layout;
pub(super) mod search;
pub(super) mod split;
pub(super) mod view;
