//! Primitives for `json`.

pub mod documents;
pub mod tokens;
