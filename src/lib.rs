//! An executable semantics of Python 3.11.

pub mod desugar;
pub mod syntax;
