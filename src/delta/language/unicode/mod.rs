//! The Unicode character database, in version 14, which is Python 3.11's.

pub mod case;
pub mod names;
mod properties;
pub mod tables;

pub use properties::*;
