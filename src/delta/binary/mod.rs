//! Primitives on binary data: numbers laid out as C lays them out, encodings as ASCII, and digests.

pub(super) mod ascii;
pub(super) mod digests;
pub(super) mod items;
pub(super) mod layouts;
mod quoted_printable;
mod scalar;
