//! String literals. Under PEP 701 one with fields is many tokens: its start, its texts, the
//! ordinary tokens of its fields, and its end.

use rustpython_parser::text_size::TextSize;

use super::Lexer;
use super::fault::{Fault, malformed};
use crate::desugar::parse::token::{Kind, has_prefix, range, string_letter};
use crate::desugar::{Feature, SyntaxError};

const MAX_OPEN_STRINGS: usize = 149;
const MAX_OPEN_FIELDS: usize = 3;

/// An f-string or a template string that has begun and not yet ended.
#[derive(Clone, Copy)]
pub(super) struct OpenString<'a> {
    start: usize,
    closing: &'a [u8],
    /// `f` or `t`, as messages call it.
    pub letter: char,
    is_raw: bool,
    /// How many brackets are open around it.
    outside: usize,
    /// How many fields are open, each in the format spec of the one before.
    fields: usize,
    /// Whether text comes next, and not the tokens of a field.
    pub in_text: bool,
}

impl<'a> Lexer<'a> {
    /// Whether `word`, which a quote follows, is the prefix of a string.
    pub(super) fn is_prefix(&self, word: &str, start: usize) -> Result<bool, Fault> {
        let letters = if self.source.has(Feature::TemplateStrings) { "bfrtu" } else { "bfru" };
        let count = letters.bytes().filter(|&letter| has_prefix(word, letter)).count();
        if count != word.len() {
            return Ok(false);
        }
        let clashes = [b"ub", b"ur", b"uf", b"ut", b"bf", b"bt", b"ft"];
        match clashes.iter().find(|pair| pair.iter().all(|&letter| has_prefix(word, letter))) {
            Some(pair) if self.source.has(Feature::PrefixMessages) => {
                let [first, second] = pair.map(char::from);
                let message = format!("'{first}' and '{second}' prefixes are incompatible");
                let error = SyntaxError::quoting(self.source, range(start, self.at), message);
                Err(Fault::Token(Box::new(error)))
            }
            clash => Ok(clash.is_none()),
        }
    }

    /// The string whose prefix begins at `start` and whose quote is here.
    pub(super) fn string(&mut self, start: usize) -> Result<(), Fault> {
        let (prefix, quote) = (&self.text[start..self.at], self.rest()[0]);
        let triple = self.rest().starts_with(&[quote; 3]);
        let closing = &self.rest()[..if triple { 3 } else { 1 }];
        self.at += closing.len();
        if (has_prefix(prefix, b'f') || has_prefix(prefix, b't'))
            && self.source.has(Feature::GrammaticalFStrings)
        {
            return self.open_string(start, prefix, closing);
        }
        let line_end = if triple { quote } else { b'\n' };
        loop {
            let plain = memchr::memchr3(quote, b'\\', line_end, self.rest());
            self.at += plain.unwrap_or(self.rest().len());
            match self.rest() {
                [b'\\', _, ..] => self.at += 2,
                [] | [b'\n', ..] => return Err(self.unterminated_plain(start, closing)),
                rest if rest.starts_with(closing) => break,
                _ => self.at += 1,
            }
        }
        self.at += closing.len();
        self.push(Kind::String, start);
        Ok(())
    }

    fn unterminated_plain(&self, start: usize, closing: &[u8]) -> Fault {
        if let Some(open) = self.strings.last().filter(|open| open.closing == closing) {
            return malformed(
                self.source,
                start,
                format!("{}-string: expecting '}}'", open.letter),
            );
        }
        let mut message = self.unterminated("string", closing);
        let body = &self.text.as_bytes()[start..self.at];
        let has_quote = body.iter().filter(|&&byte| byte == closing[0]).count() > 1;
        if has_quote && closing.len() == 1 && self.source.has(Feature::EscapedQuoteMessage) {
            message += "; perhaps you escaped the end quote?";
        }
        malformed(self.source, start, message)
    }

    fn unterminated(&self, what: &str, closing: &[u8]) -> String {
        let line = self.source.line_number(TextSize::new(self.at.min(self.text.len() - 1) as u32));
        let triple = if closing.len() == 3 { "triple-quoted " } else { "" };
        format!("unterminated {triple}{what} literal (detected at line {line})")
    }

    fn open_string(&mut self, start: usize, prefix: &str, closing: &'a [u8]) -> Result<(), Fault> {
        if self.strings.len() == MAX_OPEN_STRINGS {
            let others =
                if self.source.has(Feature::TemplateStrings) { " or t-strings" } else { "" };
            let message = format!("too many nested f-strings{others}");
            return Err(malformed(self.source, self.at - 1, message));
        }
        self.push(Kind::StringStart, start);
        self.strings.push(OpenString {
            start,
            closing,
            letter: string_letter(prefix),
            is_raw: has_prefix(prefix, b'r'),
            outside: self.brackets.len(),
            fields: 0,
            in_text: true,
        });
        Ok(())
    }

    /// Whether the innermost open bracket is the brace of a field.
    pub(super) fn is_in_field(&self) -> bool {
        let is_field = |it: &OpenString| it.outside + it.fields == self.brackets.len();
        self.strings.last().is_some_and(|open| open.fields > 0 && is_field(open))
    }

    /// Steps in or out of the text of the innermost string, opening or closing fields.
    pub(super) fn switch(&mut self, in_text: bool, fields: isize) {
        if let Some(open) = self.strings.last_mut() {
            (open.in_text, open.fields) = (in_text, open.fields.saturating_add_signed(fields));
        }
    }

    /// Reads the next piece of `open`: some text, the brace that opens a field, or its end.
    pub(super) fn string_piece(&mut self, open: OpenString) -> Result<(), Fault> {
        let (start, letter, in_spec) = (self.at, open.letter, open.fields > 0);
        if self.rest().starts_with(open.closing) {
            self.at += open.closing.len();
            self.push(Kind::StringEnd, start);
            self.strings.pop();
            return Ok(());
        }
        let ends_with_name = self.skip_text(open);
        let single_line = open.closing.len() == 1;
        match self.rest() {
            _ if ends_with_name => self.push_text(start),
            [b'{', b'{', ..] | [b'}', b'}', ..] if !in_spec => {
                self.at += 2;
                self.push_text(start);
            }
            [b'{', rest @ ..] => {
                if open.fields == MAX_OPEN_FIELDS {
                    let message = format!("{letter}-string: expressions nested too deeply");
                    return Err(malformed(self.source, self.before(), message));
                }
                if self.at > start || rest.starts_with(b"{") {
                    self.push_text(start);
                }
                self.switch(false, 1);
                self.open_bracket()?;
            }
            [b'}', ..] if !in_spec => {
                self.push_text(start);
                let message = format!("{letter}-string: single '}}' is not allowed");
                return Err(malformed(self.source, self.at, message));
            }
            [b'\n', ..] if in_spec && self.source.has(Feature::UnbrokenFormatSpecs) => {
                let message = format!(
                    "{letter}-string: newlines are not allowed in format specifiers for single \
                     quoted {letter}-strings"
                );
                return Err(malformed(self.source, self.at, message));
            }
            [b'}' | b'\n', ..] if in_spec => {
                self.push_text(start);
                self.switch(false, 0);
            }
            [] if in_spec && single_line => {
                self.push_text(start);
                self.switch(false, 0);
            }
            [] | [b'\n', ..] => {
                let message = self.unterminated(&format!("{letter}-string"), open.closing);
                return Err(malformed(self.source, open.start, message));
            }
            _ => self.push_text(start),
        }
        Ok(())
    }

    /// Where the last character that was read begins.
    fn before(&self) -> usize {
        self.text[..self.at].char_indices().next_back().map_or(0, |(at, _)| at)
    }

    /// Moves to where a piece of text ends. Gives whether that is after a `\N{name}`.
    fn skip_text(&mut self, open: OpenString) -> bool {
        let mut in_name = false;
        loop {
            self.at += match self.rest() {
                [b'}', ..] if in_name => {
                    self.at += 1;
                    return true;
                }
                [] | [b'{' | b'}', ..] => return false,
                [b'\n', ..] if open.closing.len() == 1 => return false,
                [b'\\', b'N', b'{', ..] if !open.is_raw => {
                    in_name = true;
                    3
                }
                [b'\\', b'{' | b'}', ..] => 1,
                [b'\\', _, ..] => 2,
                rest if rest.starts_with(open.closing) => return false,
                _ => 1,
            };
        }
    }

    /// The token has no `text`, so that it cannot be taken for the operator that it spells.
    fn push_text(&mut self, start: usize) {
        self.push(Kind::StringText, start);
        if let Some(token) = self.tokens.last_mut() {
            token.text = "";
        }
    }
}
