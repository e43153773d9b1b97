//! Python text to a syntax tree.

mod surrogates;

pub use rustpython_parser::ast;
pub use rustpython_parser::text_size::TextRange;
pub use surrogates::string_literal;

use super::{Source, SyntaxError};

/// What a source holds: the `mode` argument of `compile`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// A module.
    Exec,
    /// One expression.
    Eval,
    /// One statement typed at a prompt.
    Single,
}

/// The tree of a source, as `ast.parse` gives it.
pub fn parse(source: &Source, mode: Mode) -> Result<ast::Mod, SyntaxError> {
    let mode = match mode {
        Mode::Exec => rustpython_parser::Mode::Module,
        Mode::Eval => rustpython_parser::Mode::Expression,
        Mode::Single => rustpython_parser::Mode::Interactive,
    };
    rustpython_parser::parse(source.text(), mode, source.file()).map_err(|error| {
        SyntaxError::quoting(source, TextRange::empty(error.offset), "invalid syntax")
    })
}
