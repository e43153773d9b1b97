//! Moving through a `.rules` file: spaces, comments, names, backquotes and blocks of Python.

use super::UNCLOSED;
use crate::rules::definition::Text;
use crate::rules::error::{Error, Position, Result};
use crate::rules::form::is_word_character;

#[derive(Clone)]
pub(super) struct Reader<'a> {
    pub rest: &'a str,
    pub position: Position,
    /// How many constructions are open.
    pub depth: usize,
}

impl<'a> Reader<'a> {
    /// A word, with any primes after it.
    pub fn name(&mut self, what: &str) -> Result<Text> {
        let position = self.skip();
        if !self.rest.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return Err(self.expected(what));
        }
        let word = self.take_while(is_word_character);
        Ok(Text { text: [word, self.take_while(|c| c == '\'')].concat(), position })
    }

    /// The name of a syntax or of a rule, which may have hyphens and the like.
    pub fn label(&mut self) -> Result<Text> {
        let position = self.skip();
        match self.take_while(|c| is_word_character(c) || "-'!?/".contains(c)) {
            "" => Err(self.expected("a name")),
            label => Ok(Text { text: label.into(), position }),
        }
    }

    pub fn quoted(&mut self) -> Result<Text> {
        let opening = self.skip();
        if !self.eat("`") {
            return Err(self.expected("a backquoted term"));
        }
        let length = self.rest.find('`');
        Ok(self.enclosed(length.ok_or(Error::mistake(opening, "this backquote is never closed"))?))
    }

    /// What stands between two of `delimiter` on one line. A backslash hides the next character.
    pub fn delimited(&mut self, delimiter: char) -> Result<Text> {
        let opening = self.skip();
        self.take(1);
        let unclosed = || Error::mistake(opening, format!("this `{delimiter}` is never closed"));
        let length = length_before(self.rest, delimiter).ok_or_else(unclosed)?;
        Ok(self.enclosed(length))
    }

    pub fn python(&mut self) -> Result<Text> {
        let opening = self.skip();
        self.expect("{")?;
        let length = closing_brace(self.rest.as_bytes());
        Ok(self.enclosed(length.ok_or(Error::mistake(opening, UNCLOSED))?))
    }

    /// Takes `length` bytes, and drops the delimiter after them.
    fn enclosed(&mut self, length: usize) -> Text {
        let text = Text { position: self.position, text: self.take(length).into() };
        self.take(1);
        text
    }

    /// One or more of something, with `separator` between them.
    pub fn several<T>(
        &mut self,
        separator: &str,
        mut read: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut all = vec![read(self)?];
        while self.eat(separator) {
            all.push(read(self)?);
        }
        Ok(all)
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    pub fn expected(&self, what: &str) -> Error {
        let found = self.rest.split_whitespace().next();
        let found = found.map_or("the end of the file".into(), |word| format!("`{word:.20}`"));
        Error::mistake(self.position, format!("expected {what}, but found {found}"))
    }

    /// Whether `token` comes next, and is not just the start of a longer word.
    pub fn sees(&self, token: &str) -> bool {
        let mut ahead = self.clone();
        ahead.skip();
        let splits =
            |rest: &str| token.ends_with(is_word_character) && rest.starts_with(is_word_character);
        ahead.rest.strip_prefix(token).is_some_and(|rest| !splits(rest))
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.skip();
        let found = self.sees(token);
        self.take(if found { token.len() } else { 0 });
        found
    }

    /// Takes `word`, unless what follows shows that it names a predicate or a metavariable.
    pub fn eat_keyword(&mut self, word: &str) -> bool {
        let mut after = self.clone();
        let found = after.eat(word) && !["(", "|-", "::="].iter().any(|sign| after.sees(sign));
        if found {
            *self = after;
        }
        found
    }

    /// Takes `token` if it comes next with no space before it.
    pub fn eat_adjacent(&mut self, token: &str) -> bool {
        self.rest.starts_with(token) && self.eat(token)
    }

    /// Passes over spaces and comments, and tells where the next token is.
    pub fn skip(&mut self) -> Position {
        self.take_while(char::is_whitespace);
        while self.rest.starts_with('#') {
            self.take_while(|c| c != '\n');
            self.take_while(char::is_whitespace);
        }
        self.position
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.position = self.position.after(taken);
        taken
    }
}

/// Where a block of Python ends. Braces in its strings and comments do not count.
fn closing_brace(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        match *text.get(at)? {
            b'{' => depth += 1,
            b'}' if depth == 0 => return Some(at),
            b'}' => depth -= 1,
            b'#' => at += text[at..].iter().position(|&byte| byte == b'\n')?,
            quote @ (b'"' | b'\'') => {
                let width = if text[at..].starts_with(&[quote; 3]) { 3 } else { 1 };
                let delimiter = &text[at..at + width];
                at += width;
                // A short string that is left open ends with its line, and Python reports it.
                while !text.get(at..)?.starts_with(delimiter)
                    && (width == 3 || text.get(at) != Some(&b'\n'))
                {
                    at += if text.get(at) == Some(&b'\\') { 2 } else { 1 };
                }
                at += width - 1;
            }
            _ => {}
        }
        at += 1;
    }
}

/// The length of `text` up to a `delimiter` on its first line that has no backslash before it.
fn length_before(text: &str, delimiter: char) -> Option<usize> {
    let mut characters = text.char_indices();
    loop {
        match characters.next()? {
            (_, '\n') => return None,
            (_, '\\') => drop(characters.next()),
            (at, character) if character == delimiter => return Some(at),
            _ => {}
        }
    }
}
