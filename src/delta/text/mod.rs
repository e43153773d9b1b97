//! Primitives on strings and byte strings.

pub(super) mod basics;
pub mod unicode;
