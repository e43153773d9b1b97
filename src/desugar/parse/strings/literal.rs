//! One string literal: its parts, and the text or bytes that it spells.

use rustpython_parser::ast::Expr;
use rustpython_parser::text_size::TextRange;

use super::escapes::{Dubious, Escapes};
use crate::desugar::parse::surrogates::push_text;
use crate::desugar::parse::token::{Token, has_prefix, range};
use crate::desugar::{Category, Feature, Source, SyntaxError};

/// The expression in a field of an f-string.
pub(crate) enum Field<'a> {
    /// Its place in the text, where f-strings are single tokens.
    Text(TextRange),
    /// Its tokens, where they are part of the grammar.
    Tokens(&'a [Token<'a>]),
}

/// Gives the tree of a field.
pub(crate) type ReadField<'a> = &'a dyn Fn(Field) -> Result<Expr, SyntaxError>;

/// A string token taken apart, or one piece of text in an f-string.
pub(super) struct Quoted<'a> {
    pub source: &'a Source,
    /// Text that begins with the prefix.
    pub prefix: &'a str,
    /// The text between the quotes.
    pub body: &'a str,
    /// Where the body starts in the source.
    pub start: usize,
    pub range: TextRange,
    /// The token that CPython blames for a mistake inside.
    pub blamed: TextRange,
}

impl<'a> Quoted<'a> {
    pub fn new(source: &'a Source, token: &Token<'a>, blamed: TextRange) -> Quoted<'a> {
        let letters = token.text.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (prefix, rest) = token.text.split_at(letters);
        let quotes = if rest.starts_with("'''") || rest.starts_with("\"\"\"") { 3 } else { 1 };
        let start = token.range.start().to_usize() + letters + quotes;
        let body = &rest[quotes..rest.len() - quotes];
        Quoted { source, prefix, body, start, range: token.range, blamed }
    }

    pub fn has_prefix(&self, letter: u8) -> bool {
        has_prefix(self.prefix, letter)
    }

    pub fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::quoting(self.source, self.blamed, message)
    }

    /// Decodes a part of the body.
    pub fn text(&self, part: std::ops::Range<usize>, out: &mut String) -> Result<(), SyntaxError> {
        let (start, piece) = (part.start, &self.body[part]);
        if self.has_prefix(b'r') {
            push_text(out, piece);
            return Ok(());
        }
        let mut escapes = Escapes::new(piece, self.source.unicode());
        escapes.string(out).map_err(|message| self.error(message))?;
        self.warn(escapes.dubious.map(|it| Dubious { at: start + it.at, ..it }));
        Ok(())
    }

    pub fn bytes(&self, out: &mut Vec<u8>) -> Result<(), SyntaxError> {
        if !self.body.is_ascii() {
            let message = "bytes can only contain ASCII literal characters";
            return Err(SyntaxError::quoting(self.source, self.range, message));
        }
        if self.has_prefix(b'r') {
            out.extend(self.body.bytes());
            return Ok(());
        }
        let mut escapes = Escapes::new(self.body, self.source.unicode());
        escapes.bytes(out).map_err(|message| self.error(message))?;
        self.warn(escapes.dubious);
        Ok(())
    }

    /// Warns of a backslash just before the brace at `at` in the body.
    pub fn warn_of_brace(&self, at: usize) {
        let spelling = self.source.text()[self.start + at..][..1].to_owned();
        self.warn(Some(Dubious { at: at - 1, spelling }));
    }

    fn warn(&self, dubious: Option<Dubious>) {
        let Some(Dubious { at, spelling }) = dubious else { return };
        let octal = if spelling.len() > 1 { "octal " } else { "" };
        let category = match self.source.has(Feature::LoudEscapeWarnings) {
            true => Category::Syntax,
            false => Category::Deprecation,
        };
        if !self.source.has(Feature::EscapeAdvice) {
            let message = format!("invalid {octal}escape sequence '\\{spelling}'");
            return self.source.warn(category, self.range, message);
        }
        let message = format!(
            "\"\\{spelling}\" is an invalid {octal}escape sequence. Such sequences will not work in \
             the future. Did you mean \"\\\\{spelling}\"? A raw string is also an option."
        );
        self.source.warn(category, range(self.start + at, self.start + at + 2), message);
    }
}
