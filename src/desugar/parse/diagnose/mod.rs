//! Names the mistake in a program that does not parse, as CPython does.
//!
//! A [`Reader`] follows Python's grammar over the tokens, backtracking and building no tree. The
//! first reading finds how far the grammar gets, which is where "invalid syntax" points. The second
//! also tries, at each construct, the mistakes that people commonly make there.

mod arguments;
mod atoms;
mod blocks;
mod expressions;
mod guesses;
mod parameters;
mod patterns;
mod reader;
mod shape;
mod statements;
mod strings;
mod type_parameters;

use rustpython_parser::text_size::TextRange;

use self::reader::{Read, Reader, Stop};
use super::lexer::{Fault, Tokens, never_closed};
use super::mode::Mode;
use super::token::{Kind, Token};
use crate::desugar::{ErrorClass, Feature, Source, SyntaxError};

/// The error that CPython reports for these tokens, if it reports one.
pub(super) fn diagnose(source: &Source, tokens: &Tokens, mode: Mode) -> Option<SyntaxError> {
    let mut reader = Reader::new(source, &tokens.list);
    let mut outcome = reader.program(mode);
    let stuck_at = &tokens.list[reader.furthest];
    if matches!(outcome, Err(Stop::NoMatch)) {
        reader.begin_explaining();
        if let Err(mistake @ Stop::Mistake(_)) = reader.program(mode) {
            outcome = Err(mistake);
        }
    }
    let furthest = &tokens.list[reader.furthest];
    if let Some(Fault::Token(fault) | Fault::Layout(fault)) = &tokens.fault
        && furthest.kind == Kind::End
    {
        let mut fault = *fault.clone();
        // CPython adds a last newline only to a module.
        if mode != Mode::Exec && source.text().ends_with('\\') && fault.message.contains("EOF") {
            fault.message = "unexpected character after line continuation character".to_owned();
            (fault.offset, fault.end_offset) = (fault.offset - 1, 0);
        }
        return Some(fault);
    }
    let error = match (outcome, stuck_at.kind) {
        (Ok(()), _) => return None,
        (Err(Stop::Mistake(error)), _) => *error,
        (_, Kind::Indent) => return Some(reader.indentation_error("unexpected indent")),
        (_, Kind::Dedent) => return Some(reader.indentation_error("unexpected unindent")),
        (_, Kind::End) => {
            SyntaxError { offset: 0, end_offset: 0, ..reader.error_at(stuck_at, "invalid syntax") }
        }
        _ if stuck_at.text == "<>" && source.has(Feature::TypoMessages) => {
            reader.error_at(stuck_at, "invalid syntax.  Maybe you meant '!=' instead of '<>'?")
        }
        _ => reader.error_at(stuck_at, "invalid syntax"),
    };
    let line = |range: TextRange| source.line_number(range.start());
    Some(match (&tokens.fault, &tokens.unclosed) {
        _ if error.class == ErrorClass::Recursion || tokens.in_string => error,
        (Some(Fault::Token(fault)), _) => *fault.clone(),
        (Some(_), Some(open)) if line(open.range) < line(furthest.range) => {
            never_closed(source, open)
        }
        _ => error,
    })
}

/// Whether the tokens are the beginning of a program, and a prompt should ask for another line.
pub(super) fn is_unfinished(source: &Source, tokens: &Tokens, mode: Mode) -> bool {
    let mut reader = Reader::new(source, &tokens.list);
    let outcome = reader.program(mode);
    let is_closing = |token: &Token| matches!(token.kind, Kind::Dedent | Kind::End);
    if outcome.is_err() || tokens.fault.is_some() {
        return tokens.ran_out && tokens.list[reader.furthest..].iter().all(is_closing);
    }
    // A block stays open until an empty line is typed, which leaves a newline at the end.
    mode == Mode::Single
        && !source.text().ends_with('\n')
        && Reader::new(source, &tokens.list).compound_statement().is_ok()
}

impl Reader<'_> {
    fn program(&mut self, mode: Mode) -> Read {
        match mode {
            Mode::Exec => {
                while self.peek().kind != Kind::End {
                    self.statement()?;
                }
            }
            Mode::Eval => {
                self.comma_separated(Self::expression)?;
                self.eat_kind(Kind::Newline);
            }
            Mode::FunctionType => {
                self.argument_types()?;
                self.expect("->")?;
                self.expression()?;
                self.eat_kind(Kind::Newline);
            }
            Mode::Single => {
                let compound = self.attempt(Self::compound_statement)?.is_some();
                if !compound {
                    self.simple_statements()?;
                    if self.tokens[self.at].kind != Kind::End {
                        let message =
                            "multiple statements found while compiling a single statement";
                        return self.mistake_here(message);
                    }
                }
            }
        }
        self.expect_kind(Kind::End).map(drop)
    }
}
