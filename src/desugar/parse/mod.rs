//! Python text to the syntax tree that CPython builds.
//!
//! A valid program takes one path: [`lexer`] makes tokens, [`nesting`] bounds their depth,
//! [`rewrite`] hands them to rustpython-parser in a form that it can read, and [`mend`] corrects
//! its tree. When any of them refuses, [`diagnose`] reads the tokens again to name the mistake as
//! CPython does.

mod additions;
mod children;
mod constants;
mod dated;
mod diagnose;
mod function_type;
mod lexer;
mod listing;
mod mend;
mod mode;
mod nesting;
mod rewrite;
mod spelling;
mod strings;
mod surrogates;
mod token;
mod type_comments;

pub use additions::{Joined, TypeParameter, TypeParameterKind, type_parameters};
pub(super) use additions::{default_entry, interpolation, template};
pub(super) use children::Node;
pub(super) use constants::frozen_set;
pub use constants::{Meaning, meaning};
pub use listing::{Listed, Listing};
pub use mode::Mode;
pub use nesting::MAX_DEPTH;
pub use rustpython_parser::ast;
pub use rustpython_parser::text_size::TextRange;
use rustpython_parser::text_size::TextSize;
pub use surrogates::{push_code_point, string_literal};

use self::lexer::Tokens;
use self::mend::Rejection;
use self::token::{Kind, Token};
use super::{Source, SyntaxError, Version};
use crate::syntax::Dialect;

/// The tree of a source, as `ast.parse` gives it. Warnings are recorded in `source`.
pub fn parse(source: &Source, mode: Mode) -> Result<ast::Mod, SyntaxError> {
    parse_dialect(source, mode, Dialect::default())
}

/// The same, with the options that change what is read.
pub fn parse_dialect(
    source: &Source,
    mode: Mode,
    dialect: Dialect,
) -> Result<ast::Mod, SyntaxError> {
    source.check_parsable()?;
    let mut tokens = lexer::tokenize(source);
    spelling::respell(source, &mut tokens.list, dialect)?;
    nesting::bound(source, &tokens.list, 0)?;
    let mut tree = build(source, &tokens, mode).map_err(|rejection| {
        if source.allowance().shortage().is_some() {
            return SyntaxError::about_file(source.file(), "a limit was reached");
        }
        let diagnosis = diagnose::diagnose(source, &tokens, mode);
        let error = diagnosis.unwrap_or_else(|| rejection.into_error(source));
        SyntaxError { needs: later_reader(source, mode), ..error }
    })?;
    if let Some(minor) = dialect.minor {
        dated::refuse_later_syntax(&tree, source, &tokens.list, minor)?;
    }
    if dialect.type_comments {
        type_comments::attach(&mut tree, source, &tokens.list)?;
    }
    Ok(tree)
}

/// The first later version in which the source parses.
fn later_reader(source: &Source, mode: Mode) -> Option<Version> {
    let parses = |source: &Source| {
        let tokens = lexer::tokenize(source);
        nesting::bound(source, &tokens.list, 0).is_ok() && build(source, &tokens, mode).is_ok()
    };
    source.in_later_versions().find_map(|(version, source)| parses(&source).then_some(version))
}

/// Whether more lines could make the source a program, or add to its last block.
pub fn is_unfinished(source: &Source, mode: Mode) -> bool {
    source.check_parsable().is_ok()
        && source
            .without_warnings(|| diagnose::is_unfinished(source, &lexer::tokenize(source), mode))
}

fn build(source: &Source, tokens: &Tokens, mode: Mode) -> Result<ast::Mod, Rejection> {
    let nowhere = Rejection::Grammar(TextSize::default());
    if tokens.fault.is_some() {
        return Err(nowhere);
    }
    if mode == Mode::FunctionType {
        let is_signature =
            source.without_warnings(|| diagnose::diagnose(source, tokens, mode).is_none());
        return if is_signature {
            function_type::build(source, &tokens.list)
        } else {
            Err(nowhere)
        };
    }
    let mut tree = rewrite::build(source, &tokens.list, mode).map_err(Rejection::Grammar)?;
    if tree.as_interactive().is_some_and(|typed| !is_one_statement(&typed.body, &tokens.list)) {
        return Err(nowhere);
    }
    mend::mend(&mut tree, source, &tokens.list, 0)?;
    Ok(tree)
}

/// Whether `body` is what a prompt takes at once: one statement, or one line of them.
fn is_one_statement(body: &[ast::Stmt], tokens: &[Token]) -> bool {
    body.len() == 1 || tokens.iter().filter(|token| token.kind == Kind::Newline).count() == 1
}
