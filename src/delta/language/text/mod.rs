//! Primitives on strings and byte strings.
//!
//! Those named `text-…` take either kind, and give the kind of their first argument: a `%str`, a
//! `%bytes`, or a new buffer.

pub mod basics;
pub mod buffers;
pub mod bytes;
pub mod case;
pub mod layout;
pub mod search;
pub mod split;
pub mod view;
