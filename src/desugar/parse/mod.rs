//! Python text to the syntax tree that CPython builds.
//!
//! A valid program takes one path: [`lexer`] makes tokens, [`nesting`] bounds their depth,
//! rustpython-parser builds a tree, and [`mend`] corrects it. When any of them refuses,
//! [`diagnose`] reads the tokens again to name the mistake as CPython does.

mod children;
mod constants;
mod diagnose;
mod escapes;
mod fstring;
mod lexer;
mod mend;
mod nesting;
mod number;
mod strings;
mod surrogates;
mod token;

pub(super) use children::Node;
pub use constants::{Meaning, meaning};
pub use nesting::MAX_DEPTH;
pub use rustpython_parser::ast;
use rustpython_parser::lexer::{LexicalError, LexicalErrorType};
pub use rustpython_parser::text_size::TextRange;
use rustpython_parser::text_size::TextSize;
pub use surrogates::{push_code_point, string_literal};

use self::lexer::Tokens;
use self::mend::Rejection;
use self::token::{Kind, Token};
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

/// The tree of a source, as `ast.parse` gives it. Warnings are recorded in `source`.
pub fn parse(source: &Source, mode: Mode) -> Result<ast::Mod, SyntaxError> {
    source.check_parsable()?;
    parse_tokens(source, &lexer::tokenize(source), mode, 0)
}

/// Whether more lines could make the source a program, or add to its last block.
pub fn is_unfinished(source: &Source, mode: Mode) -> bool {
    source.check_parsable().is_ok()
        && source
            .without_warnings(|| diagnose::is_unfinished(source, &lexer::tokenize(source), mode))
}

/// The expression between `start` and `end`, in a field of an f-string `depth` levels down.
fn parse_field(
    source: &Source,
    start: usize,
    end: usize,
    depth: u32,
) -> Result<ast::Expr, SyntaxError> {
    let tokens = lexer::tokenize_field(source, start, end);
    match parse_tokens(source, &tokens, Mode::Eval, depth) {
        Ok(ast::Mod::Expression(tree)) => Ok(*tree.body),
        Ok(_) => unreachable!("an expression was asked for"),
        Err(error) if !error.class.has_location() || tokens.fault.is_some() => Err(error),
        Err(error) => Err(SyntaxError { message: format!("f-string: {}", error.message), ..error }),
    }
}

fn parse_tokens(
    source: &Source,
    tokens: &Tokens,
    mode: Mode,
    depth: u32,
) -> Result<ast::Mod, SyntaxError> {
    nesting::bound(source, &tokens.list, depth)?;
    let outcome = match tokens.fault {
        None => build(source, &tokens.list, mode, depth),
        Some(_) => Err(Rejection::Grammar(TextSize::default())),
    };
    outcome.map_err(|rejection| {
        if source.allowance().shortage().is_some() {
            return SyntaxError::about_file(source.file(), "a limit was reached");
        }
        let diagnosis = source.without_warnings(|| diagnose::diagnose(source, tokens, mode));
        diagnosis.unwrap_or_else(|| match rejection {
            Rejection::String(error) => *error,
            Rejection::Grammar(place) => {
                SyntaxError::quoting(source, TextRange::empty(place), "invalid syntax")
            }
        })
    })
}

fn build(source: &Source, tokens: &[Token], mode: Mode, depth: u32) -> Result<ast::Mod, Rejection> {
    let mut tree = unmended(source, tokens, mode).or_else(|rejection| {
        if source.allowance().shortage().is_some() {
            return Err(rejection);
        }
        let enclosed =
            source.without_warnings(|| diagnose::with_stars_enclosed(source, tokens, mode));
        unmended(source, &enclosed.ok_or(rejection)?, mode)
    })?;
    if let ast::Mod::Interactive(typed) = &tree
        && !is_one_statement(&typed.body, tokens)
    {
        return Err(Rejection::Grammar(TextSize::default()));
    }
    mend::mend(&mut tree, source, tokens, depth)?;
    Ok(tree)
}

fn unmended(source: &Source, tokens: &[Token], mode: Mode) -> Result<ast::Mod, Rejection> {
    let goal = match mode {
        Mode::Exec => rustpython_parser::Mode::Module,
        Mode::Eval => rustpython_parser::Mode::Expression,
        Mode::Single => rustpython_parser::Mode::Interactive,
    };
    let stray = || LexicalError::new(LexicalErrorType::Eof, TextSize::default());
    let allowed = |token: Option<_>| token.filter(|_| source.allowance().permits_work());
    let stream = token::for_parser(tokens).map(|token| allowed(token).ok_or_else(stray));
    rustpython_parser::parse_tokens(stream, goal, source.file())
        .map_err(|error| Rejection::Grammar(error.offset))
}

/// Whether `body` is what a prompt takes at once: one statement, or one line of them.
fn is_one_statement(body: &[ast::Stmt], tokens: &[Token]) -> bool {
    body.len() == 1 || tokens.iter().filter(|token| token.kind == Kind::Newline).count() == 1
}
