//! An executable semantics of Python 3.11.

pub mod compare;
pub mod delta;
pub mod desugar;
pub mod link;
pub mod reference;
pub mod machine;
pub mod store;
pub mod syntax;
pub mod trace;
