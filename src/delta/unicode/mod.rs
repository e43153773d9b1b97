//! The Unicode character database, in version 14, which is Python 3.11's.

pub mod case;
pub(super) mod database;
mod properties;
mod tables;

pub use properties::*;
