//! The public library, as thin wrappers that leave the layers free to change. docs/library.md is
//! the manual.

#![warn(missing_docs)]

mod error;
mod form;
mod runner;
mod session;
mod steps;
mod term;

pub use error::{Error, Exception, Refusal};
pub use form::Form;
pub use runner::{Ending, Engine, Outcome, Runner};
pub use session::Session;
pub use steps::{Step, Steps};
pub use term::{Span, Term};

pub use crate::link::Limit;
