//! Text to tokens. rustpython-parser's own lexer differs from CPython's over tabs, names, numbers
//! and every error.

mod fault;
mod number;
mod strings;

use rustpython_parser::text_size::TextRange;

use self::fault::malformed;
pub(super) use self::fault::{Fault, never_closed};
use self::number::{is_word_byte, scan_number};
use self::strings::OpenString;
use super::token::{Kind, Token, keyword, range};
use crate::desugar::{ErrorClass, Source, SyntaxError};

const MAX_BRACKETS: usize = 200;
const MAX_INDENTS: usize = 99;

/// The tokens of a text, of which the last is [`Kind::End`].
pub(super) struct Tokens<'a> {
    pub list: Vec<Token<'a>>,
    /// Why the tokens stop before the text does.
    pub fault: Option<Fault>,
    /// The innermost bracket that is open where they stop.
    pub unclosed: Option<Token<'a>>,
    /// Whether they stop only because the text does, so that more text could mend the fault.
    pub ran_out: bool,
    /// Whether they stop inside a string with fields.
    pub in_string: bool,
}

/// The width of an indentation with tab stops of 8 and of 1. Tabs are used consistently when both
/// measures order the lines alike.
#[derive(Clone, Copy, Default)]
struct Indentation {
    wide: usize,
    narrow: usize,
}

struct Lexer<'a> {
    source: &'a Source,
    /// The source's text, up to where the tokens should stop.
    text: &'a str,
    at: usize,
    tokens: Vec<Token<'a>>,
    brackets: Vec<Token<'a>>,
    indents: Vec<Indentation>,
    strings: Vec<OpenString<'a>>,
    /// Whether bad names, numbers and brackets pass.
    is_lenient: bool,
}

/// The tokens of a whole source.
pub(super) fn tokenize(source: &Source) -> Tokens<'_> {
    tokenize_for_listing(source, false)
}

/// The same, perhaps letting bad names, numbers and brackets pass, as `tokenize` does.
pub(super) fn tokenize_for_listing(source: &Source, is_lenient: bool) -> Tokens<'_> {
    let mut lexer = Lexer { is_lenient, ..Lexer::new(source, 0, source.text().len()) };
    let outcome = lexer.lines();
    lexer.finish(outcome)
}

/// The tokens of the expression in an f-string's field, in parentheses that stand on the
/// characters on either side of it.
pub(super) fn tokenize_field(source: &Source, field: TextRange) -> Tokens<'_> {
    let (start, end) = (field.start().to_usize(), field.end().to_usize());
    let mut lexer = Lexer::new(source, start, end);
    let open =
        Token { kind: Kind::Operator, brackets: 1, text: "(", range: range(start - 1, start) };
    lexer.brackets.push(open);
    lexer.tokens.push(open);
    let outcome = lexer.logical_line();
    if outcome.is_ok() {
        lexer.brackets.pop();
        lexer.tokens.push(Token { brackets: 0, text: ")", range: range(end, end + 1), ..open });
    }
    lexer.finish(outcome)
}

impl<'a> Lexer<'a> {
    fn new(source: &'a Source, start: usize, end: usize) -> Lexer<'a> {
        let tokens = Vec::with_capacity((end - start) / 6 + 4);
        let text = &source.text()[..end];
        let (brackets, indents, strings) = Default::default();
        Lexer { source, text, at: start, tokens, brackets, indents, strings, is_lenient: false }
    }

    fn finish(mut self, outcome: Result<(), Fault>) -> Tokens<'a> {
        let ran_out = matches!(self.rest(), b"" | b"\\" | b"\\\n");
        self.at = self.text.len();
        self.push(Kind::End, self.at);
        let (unclosed, in_string) = (self.brackets.pop(), !self.strings.is_empty());
        Tokens { list: self.tokens, fault: outcome.err(), unclosed, ran_out, in_string }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn end_of_line(&self) -> usize {
        memchr::memchr(b'\n', self.rest()).map_or(self.text.len(), |length| self.at + length)
    }

    /// Adds the token that runs from `start` to here.
    fn push(&mut self, kind: Kind, start: usize) {
        let (text, brackets) = (&self.text[start..self.at], self.brackets.len() as u8);
        self.source.allowance().count_token();
        self.tokens.push(Token { kind, brackets, text, range: range(start, self.at) });
    }

    fn bad_layout(&self, class: ErrorClass, at: usize, message: &str) -> Fault {
        let error = SyntaxError::quoting(self.source, range(at, at), message);
        // CPython leaves the end unset for a mistake at the end of a line.
        let end_offset =
            if self.text[at..].starts_with('\n') || at == self.text.len() { -1 } else { 0 };
        Fault::Layout(Box::new(SyntaxError { class, end_offset, ..error }))
    }

    /// The text ends in the middle of a line.
    fn early_end(&self) -> Fault {
        match self.brackets.last() {
            Some(bracket) => Fault::Layout(Box::new(never_closed(self.source, bracket))),
            None => {
                let end = self.text.strip_suffix('\n').unwrap_or(self.text).len();
                self.bad_layout(ErrorClass::Syntax, end, "unexpected EOF while parsing")
            }
        }
    }

    fn lines(&mut self) -> Result<(), Fault> {
        while self.at < self.text.len() {
            let start = self.at;
            let indentation = self.indentation()?;
            if matches!(self.rest(), [] | [b'#' | b'\n', ..]) {
                self.at = self.text.len().min(self.end_of_line() + 1);
                continue;
            }
            self.indent_to(indentation, start)?;
            self.logical_line()?;
            if !self.brackets.is_empty() {
                return Err(self.early_end());
            }
        }
        for _ in 0..self.indents.len() {
            self.push(Kind::Dedent, self.at);
        }
        Ok(())
    }

    fn indentation(&mut self) -> Result<Indentation, Fault> {
        let (mut wide, mut narrow) = (0, 0);
        // Indentation does not continue over a backslash.
        let mut before_backslash = None;
        loop {
            match self.rest().first() {
                Some(b' ') => (wide, narrow) = (wide + 1, narrow + 1),
                Some(b'\t') => (wide, narrow) = ((wide / 8 + 1) * 8, narrow + 1),
                Some(b'\x0c') => (wide, narrow) = (0, 0),
                Some(b'\\') => {
                    if wide > 0 {
                        before_backslash.get_or_insert(Indentation { wide, narrow: wide });
                    }
                    self.continuation()?;
                    continue;
                }
                _ => return Ok(before_backslash.unwrap_or(Indentation { wide, narrow })),
            }
            self.at += 1;
        }
    }

    fn indent_to(&mut self, new: Indentation, line_start: usize) -> Result<(), Fault> {
        let kept = self.indents.iter().take_while(|open| open.wide <= new.wide).count();
        let outer = self.indents[..kept].last().copied().unwrap_or_default();
        let deeper = new.wide > outer.wide;
        if deeper && kept < self.indents.len() {
            let message = "unindent does not match any outer indentation level";
            return Err(self.bad_layout(ErrorClass::Indentation, self.end_of_line(), message));
        }
        if deeper && kept == MAX_INDENTS {
            let message = "too many levels of indentation";
            return Err(self.bad_layout(ErrorClass::Indentation, line_start, message));
        }
        if new.wide.cmp(&outer.wide) != new.narrow.cmp(&outer.narrow) {
            let message = "inconsistent use of tabs and spaces in indentation";
            return Err(self.bad_layout(ErrorClass::Tab, line_start, message));
        }
        for _ in kept..self.indents.len() {
            self.push(Kind::Dedent, self.at);
        }
        self.indents.truncate(kept);
        if deeper {
            self.indents.push(new);
            self.push(Kind::Indent, self.at);
        }
        Ok(())
    }

    /// Steps over a backslash and the newline after it.
    fn continuation(&mut self) -> Result<(), Fault> {
        match self.rest() {
            [_] | [_, b'\n'] => Err(self.early_end()),
            [_, b'\n', ..] => {
                self.at += 2;
                Ok(())
            }
            _ => {
                let message = "unexpected character after line continuation character";
                Err(self.bad_layout(ErrorClass::Syntax, self.at + 1, message))
            }
        }
    }

    /// Reads up to a newline outside brackets, or the end of the text.
    fn logical_line(&mut self) -> Result<(), Fault> {
        loop {
            let start = self.at;
            if !self.source.allowance().permits_work() {
                return Err(self.early_end());
            }
            if let Some(&open) = self.strings.last().filter(|open| open.in_text) {
                self.string_piece(open)?;
                continue;
            }
            match self.rest() {
                [b' ' | b'\t' | b'\x0c', ..] => self.at += 1,
                [] | [b'\n' | b'#', ..] => {
                    self.at = self.end_of_line();
                    if self.brackets.is_empty() {
                        self.push(Kind::Newline, start);
                    }
                    self.at = self.text.len().min(self.at + 1);
                    if self.brackets.is_empty() || self.at == self.text.len() {
                        return Ok(());
                    }
                }
                [b'\\', ..] => self.continuation()?,
                [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                    self.at = scan_number(self.source, self.text, start, self.is_lenient)?;
                    self.push(Kind::Number, start);
                }
                [b'\'' | b'"', ..] => self.string(start)?,
                [b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80.., ..] => self.word()?,
                [b'(' | b'[' | b'{', ..] => self.open_bracket()?,
                [close @ (b')' | b']' | b'}'), ..] => self.close_bracket(char::from(*close))?,
                [b':', ..] if self.is_in_field() => {
                    self.at += 1;
                    self.push(Kind::Operator, start);
                    self.switch(true, 0);
                }
                &[control @ (..b' ' | 0x7f), ..] => {
                    return Err(self.invalid_character(start, control.into()));
                }
                rest => {
                    self.at += operator_length(rest);
                    self.push(Kind::Operator, start);
                }
            }
        }
    }

    fn open_bracket(&mut self) -> Result<(), Fault> {
        if self.brackets.len() == MAX_BRACKETS {
            return Err(malformed(self.source, self.at, "too many nested parentheses"));
        }
        let (start, end) = (self.at, self.at + 1);
        let (text, brackets) = (&self.text[start..end], self.brackets.len() as u8 + 1);
        let token = Token { kind: Kind::Operator, brackets, text, range: range(start, end) };
        self.brackets.push(token);
        self.tokens.push(token);
        self.at = end;
        Ok(())
    }

    fn close_bracket(&mut self, close: char) -> Result<(), Fault> {
        let start = self.at;
        if self.is_in_field() {
            if let Some(open) = self.strings.last().filter(|_| close != '}') {
                let message = format!("{}-string: unmatched '{close}'", open.letter);
                return Err(malformed(self.source, start, message));
            }
            self.switch(true, -1);
        }
        let open = self.brackets.pop();
        if !self.is_lenient {
            self.check_pair(open, close)?;
        }
        self.at += 1;
        self.push(Kind::Operator, start);
        Ok(())
    }

    fn check_pair(&self, open: Option<Token>, close: char) -> Result<(), Fault> {
        let start = self.at;
        let Some(open) = open else {
            return Err(malformed(self.source, start, format!("unmatched '{close}'")));
        };
        if !matches!((open.text, close), ("(", ')') | ("[", ']') | ("{", '}')) {
            let mut message = format!(
                "closing parenthesis '{close}' does not match opening parenthesis '{}'",
                open.text
            );
            let span = self.source.span(open.range.cover(range(start, start)));
            if span.line != span.end_line {
                message += &format!(" on line {}", span.line);
            }
            return Err(malformed(self.source, start, message));
        }
        Ok(())
    }

    /// A name, a keyword, or a string with a prefix.
    fn word(&mut self) -> Result<(), Fault> {
        let start = self.at;
        self.at += self.rest().iter().take_while(|&&byte| is_word_byte(byte)).count();
        let word = &self.text[start..self.at];
        if matches!(self.rest(), [b'\'' | b'"', ..]) && self.is_prefix(word, start)? {
            return self.string(start);
        }
        if !word.is_ascii() && !self.is_lenient {
            let unicode = self.source.unicode();
            let misfit = word.char_indices().find(|&(at, character)| match at {
                0 => character != '_' && !unicode.starts_identifier(character.into()),
                _ => !unicode.continues_identifier(character.into()),
            });
            if let Some((at, character)) = misfit {
                return Err(self.invalid_character(start + at, character));
            }
        }
        self.push(if keyword(word).is_some() { Kind::Keyword } else { Kind::Name }, start);
        Ok(())
    }

    fn invalid_character(&self, at: usize, character: char) -> Fault {
        let point = u32::from(character);
        let message = match self.source.unicode().is_printable(point) {
            true => format!("invalid character '{character}' (U+{point:04X})"),
            false => format!("invalid non-printable character U+{point:04X}"),
        };
        malformed(self.source, at, message)
    }
}

/// The length of the operator at the start of `text`. A stray character such as `$` counts as
/// one, which the grammar has no place for.
fn operator_length(text: &[u8]) -> usize {
    match text {
        [b'.', b'.', b'.', ..] => 3,
        [first @ (b'*' | b'/' | b'<' | b'>'), second, rest @ ..] if first == second => {
            2 + usize::from(rest.starts_with(b"="))
        }
        [b'-' | b'<', b'>', ..] => 2,
        [first, b'=', ..] if b"!%&*+-/:<=>@^|".contains(first) => 2,
        _ => 1,
    }
}
