//! An executable semantics of Python 3.11.

pub mod syntax;
