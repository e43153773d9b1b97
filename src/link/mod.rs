//! Links a program with the prelude, supplies the host and runs an engine.

pub mod host;
