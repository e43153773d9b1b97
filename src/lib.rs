//! An executable semantics of Python 3.11.

pub mod desugar;
pub mod delta;
pub mod link;
pub mod store;
pub mod syntax;
