//! The places where a text stops being tokens.

use crate::desugar::parse::token::{Token, range};
use crate::desugar::{Source, SyntaxError};

/// Why there is no next token.
pub(crate) enum Fault {
    /// A malformed token, which is reported even if the grammar fails earlier.
    Token(Box<SyntaxError>),
    /// Bad indentation or an early end, which is reported only if the grammar gets that far.
    Layout(Box<SyntaxError>),
}

/// A malformed token, blamed on the character at `at`.
pub(super) fn malformed(source: &Source, at: usize, message: impl Into<String>) -> Fault {
    let error = SyntaxError::quoting(source, range(at, at), message);
    // CPython's tokenizer quotes the line without its newline.
    Fault::Token(Box::new(SyntaxError { text: Some(source.line(error.line).to_owned()), ..error }))
}

/// The error for a bracket that is still open at the end of the text.
pub(crate) fn never_closed(source: &Source, bracket: &Token) -> SyntaxError {
    let message = format!("'{}' was never closed", bracket.text);
    SyntaxError { end_offset: 0, ..SyntaxError::quoting(source, bracket.range, message) }
}
