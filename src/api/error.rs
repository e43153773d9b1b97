//! What can go wrong.

use std::fmt;

use super::Ending;
use crate::desugar::{SyntaxError, Version};
use crate::link::PreludeError;
use crate::syntax::ReadError;

/// Why the library could not do what it was asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A text is not Python, or not λπ.
    #[error("{0}")]
    Refused(Refusal),
    /// A snippet raised an exception, which may be a `SyntaxError`. Its session goes on.
    #[error("{0}")]
    Raised(Exception),
    /// A session is over, as when it has reached a limit.
    #[error("{0}")]
    Ended(Ending),
    /// The prelude that `LPY_PRELUDE` names cannot be used.
    #[error("{0}")]
    Prelude(String),
    /// The runner's schedule does not fit the program.
    #[error("{0}")]
    Schedule(String),
    /// A term that holds the prelude of one version was to run in another.
    #[error("the term is linked with the prelude of Python {own}, so it cannot run as {asked}")]
    Linked {
        /// The term's version.
        own: Version,
        /// The runner's.
        asked: Version,
    },
}

/// A mistake in the text of a program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// The name that the text was given.
    pub file: String,
    /// The line, from 1, or 0 when none is to blame.
    pub line: usize,
    /// The column in characters, from 1, or 0 when none is to blame.
    pub column: usize,
    /// What is wrong there.
    pub message: String,
}

/// A Python exception.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exception {
    /// The name of its class.
    pub class: String,
    /// Its `str`.
    pub message: String,
    /// All that Python would print for it.
    pub traceback: String,
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}:{}: {}", self.file, self.line, self.column, self.message)
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = if self.message.is_empty() { "" } else { ": " };
        write!(out, "{}{separator}{}", self.class, self.message)
    }
}

// These are not `From`, which would put the private types in the public interface.
impl Error {
    pub(super) fn of_python(error: SyntaxError) -> Error {
        let SyntaxError { file, line, offset, message, .. } = error;
        let (line, column) = (line as usize, offset.max(0) as usize);
        Error::Refused(Refusal { file, line, column, message })
    }

    pub(super) fn of_notation(ReadError { file, line, column, message }: ReadError) -> Error {
        Error::Refused(Refusal { file, line, column, message })
    }

    pub(super) fn of_prelude(error: PreludeError) -> Error {
        Error::Prelude(error.to_string())
    }
}
