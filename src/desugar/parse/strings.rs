//! The value of a run of adjacent string tokens.

use rustpython_parser::ast::{self, Constant, Expr};
use rustpython_parser::text_size::TextRange;

use super::escapes::Escapes;
use super::surrogates::push_text;
use super::token::{Kind, Token};
use crate::desugar::{Category, Source, SyntaxError};

/// A string token taken apart.
pub(super) struct Quoted<'a> {
    prefix: &'a str,
    /// The text between the quotes.
    pub body: &'a str,
    /// Where the body starts in the source.
    pub start: usize,
    pub range: TextRange,
}

impl<'a> Quoted<'a> {
    fn new(token: &Token<'a>) -> Quoted<'a> {
        let letters = token.text.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (prefix, rest) = token.text.split_at(letters);
        let quotes = if rest.starts_with("'''") || rest.starts_with("\"\"\"") { 3 } else { 1 };
        let start = token.range.start().to_usize() + letters + quotes;
        Quoted { prefix, body: &rest[quotes..rest.len() - quotes], start, range: token.range }
    }

    pub fn has_prefix(&self, letter: u8) -> bool {
        self.prefix.bytes().any(|it| it.eq_ignore_ascii_case(&letter))
    }
}

/// What the parts of one run of strings share.
pub(super) struct Strings<'a> {
    pub source: &'a Source,
    /// The range of the whole run.
    pub range: TextRange,
    /// The token after the run, which CPython blames for a mistake inside it.
    after: TextRange,
    /// `Some("u")` if the run begins with that prefix.
    kind: Option<String>,
    /// How far down the tree the run stands.
    pub depth: u32,
}

/// A string as it is put together: constants and fields, and then the text since the last field.
#[derive(Default)]
pub(super) struct Parts {
    pub values: Vec<Expr>,
    pub text: String,
}

/// The `Constant` or `JoinedStr` for the strings at the start of `tokens`.
pub(super) fn string_run(
    source: &Source,
    tokens: &[Token],
    depth: u32,
) -> Result<Expr, SyntaxError> {
    let count = tokens.iter().take_while(|token| token.kind == Kind::String).count();
    let strings = Strings {
        source,
        range: tokens[0].range.cover(tokens[count - 1].range),
        after: tokens[count].range,
        kind: tokens[0].text.starts_with('u').then(|| "u".to_owned()),
        depth,
    };
    let is_bytes = Quoted::new(&tokens[0]).has_prefix(b'b');
    let (mut bytes, mut parts, mut formatted) = (Vec::new(), Parts::default(), false);
    for quoted in tokens[..count].iter().map(Quoted::new) {
        if quoted.has_prefix(b'b') {
            strings.bytes(&quoted, &mut bytes)?;
        } else if quoted.has_prefix(b'f') {
            formatted = true;
            strings.formatted(&quoted, &mut parts)?;
        } else {
            strings.text(&quoted, quoted.body, &mut parts.text)?;
        }
        if quoted.has_prefix(b'b') != is_bytes {
            return Err(strings.error("cannot mix bytes and nonbytes literals"));
        }
    }
    Ok(match (is_bytes, formatted) {
        (true, _) => strings.constant(Constant::Bytes(bytes), strings.range),
        (_, true) => strings.joined(parts, strings.range),
        _ => strings.constant(Constant::Str(parts.text), strings.range),
    })
}

impl Strings<'_> {
    pub fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::quoting(self.source, self.after, message)
    }

    fn constant(&self, value: Constant, range: TextRange) -> Expr {
        ast::ExprConstant { range, value, kind: self.kind.clone() }.into()
    }

    /// Makes a constant of the text since the last field.
    pub fn end_text(&self, parts: &mut Parts, range: TextRange) {
        if !parts.text.is_empty() {
            parts.values.push(self.constant(Constant::Str(std::mem::take(&mut parts.text)), range));
        }
    }

    pub fn joined(&self, mut parts: Parts, range: TextRange) -> Expr {
        self.end_text(&mut parts, range);
        ast::ExprJoinedStr { range, values: parts.values }.into()
    }

    pub fn warn(&self, quoted: &Quoted, message: Option<String>) {
        if let Some(message) = message {
            self.source.warn(Category::Deprecation, quoted.range, message);
        }
    }

    /// Decodes `piece`, a part of the body of `quoted`.
    pub fn text(&self, quoted: &Quoted, piece: &str, out: &mut String) -> Result<(), SyntaxError> {
        if quoted.has_prefix(b'r') {
            push_text(out, piece);
            return Ok(());
        }
        let mut escapes = Escapes::new(piece);
        escapes.string(out).map_err(|message| self.error(message))?;
        self.warn(quoted, escapes.dubious);
        Ok(())
    }

    fn bytes(&self, quoted: &Quoted, out: &mut Vec<u8>) -> Result<(), SyntaxError> {
        if !quoted.body.is_ascii() {
            let message = "bytes can only contain ASCII literal characters";
            return Err(SyntaxError::quoting(self.source, quoted.range, message));
        }
        if quoted.has_prefix(b'r') {
            out.extend(quoted.body.bytes());
            return Ok(());
        }
        let mut escapes = Escapes::new(quoted.body);
        escapes.bytes(out).map_err(|message| self.error(message))?;
        self.warn(quoted, escapes.dubious);
        Ok(())
    }
}
