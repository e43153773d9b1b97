//! The Unicode character database, in each version that a Python has.
//!
//! Crates and the tables in data/ give version 14. Each later one is a short list of changes.

mod case;
mod names;
mod properties;
pub mod tables;

pub use names::named_sequence;
pub use properties::{is_ascii_space, is_line_break, is_space};

/// A version of Unicode. Its methods look code points up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unicode {
    #[default]
    V14,
    V15,
    V15_1,
    V16,
}

impl Unicode {
    /// The version with a number such as `15.1.0`.
    pub fn numbered(number: &str) -> Option<Unicode> {
        match number {
            "14.0.0" => Some(Unicode::V14),
            "15.0.0" => Some(Unicode::V15),
            "15.1.0" => Some(Unicode::V15_1),
            "16.0.0" => Some(Unicode::V16),
            _ => None,
        }
    }
}
