//! Python text to a λπ term: decode, parse, check, resolve scopes, lower.

pub mod check;
mod error;
pub mod parse;
mod source;

pub use check::check;
pub use error::{Category, ErrorClass, SyntaxError, Warning};
pub use parse::{Mode, parse};
pub use source::Source;
