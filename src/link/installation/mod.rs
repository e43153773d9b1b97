//! Which Python a run stands on: its version, its library and its packages.

pub mod builtin;
