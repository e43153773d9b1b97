//! The steps of the reference engine, as people and tools read them.

mod values;

pub use values::Describer;
