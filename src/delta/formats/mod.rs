//! Primitives that read and write the text formats of the standard library.

pub(super) mod csv;
pub(super) mod json;
pub(super) mod json_data;
