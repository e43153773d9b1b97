//! Why a definition did not run to its end.

use std::{fmt, io};

pub type Result<T> = std::result::Result<T, Error>;

/// A place in a file. Lines and columns count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column, in characters.
    pub column: usize,
}

impl Position {
    pub(super) const START: Position = Position { line: 1, column: 1 };

    /// The place that is reached by passing over `text` from here.
    pub(super) fn after(self, text: &str) -> Position {
        text.chars().fold(self, |Position { line, column }, character| match character {
            '\n' => Position { line: line + 1, column: 1 },
            _ => Position { line, column: column + 1 },
        })
    }
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.line, self.column)
    }
}

/// Why a definition did not run to its end.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// Something is wrong with the definition, or with a program in it.
    #[error("{position}: {problem}: {message}")]
    Definition {
        /// The kind of trouble.
        problem: Problem,
        /// Where it is.
        position: Position,
        /// Its cause, in one line or more.
        message: String,
    },
    /// Something is wrong with the program that was given in [`Options`](super::Options).
    #[error(transparent)]
    Program(Box<Error>),
    /// The output could not be written.
    #[error(transparent)]
    Output(#[from] io::Error),
}

/// The kinds of trouble.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Problem {
    /// The text is malformed, or its Python raised an exception.
    #[error("error")]
    Mistake,
    /// No transition can be derived.
    #[error("stuck")]
    Stuck,
    /// The program does not have the type that programs must.
    #[error("ill-typed")]
    IllTyped,
    /// Two rules give different results.
    #[error("ambiguous")]
    Ambiguous,
    /// The fuel or the depth ran out.
    #[error("limit reached")]
    Limit,
}

impl Problem {
    pub(super) fn at(self, position: Position, message: impl Into<String>) -> Error {
        Error::Definition { problem: self, position, message: message.into() }
    }
}

impl Error {
    pub(super) fn mistake(position: Position, message: impl Into<String>) -> Error {
        Problem::Mistake.at(position, message)
    }
}
