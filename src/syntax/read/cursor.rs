//! Moving through the text: spaces, words and brackets, and errors that say where.

use memchr::{memchr, memchr2};

use super::{NESTING_LIMIT, Read, ReadError, Reader};
use crate::syntax::Name;

/// Whether each byte ends a word.
const DELIMITERS: [bool; 256] = {
    let mut table = [false; 256];
    let (bytes, mut index) = (b" \t\r\n\x0c()[]{}\";", 0);
    while index < bytes.len() {
        table[bytes[index] as usize] = true;
        index += 1;
    }
    table
};

/// What each byte adds to the depth of parentheses. The two that begin text in which parentheses
/// do not count make any depth negative, so that skipping needs one test for each byte.
const DEPTH_CHANGES: [i64; 256] = {
    let mut table = [0; 256];
    table[b'(' as usize] = 1;
    table[b')' as usize] = -1;
    table[b'"' as usize] = i32::MIN as i64;
    table[b';' as usize] = i32::MIN as i64;
    table
};

#[inline]
pub(super) fn is_delimiter(byte: u8) -> bool {
    DELIMITERS[usize::from(byte)]
}

impl<'t> Reader<'t> {
    /// The byte this far after the cursor.
    pub(super) fn byte(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes().get(self.at + ahead).copied()
    }

    /// Moves past spaces and comments, and gives the byte that follows them.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        match self.byte(0)? {
            ..=b' ' | b';' => self.peek_further(),
            byte => Some(byte),
        }
    }

    fn peek_further(&mut self) -> Option<u8> {
        loop {
            let rest = self.text.as_bytes().get(self.at..)?;
            let spaces = rest.iter().take_while(|byte| **byte == b' ').count();
            self.at += spaces;
            match *rest.get(spaces)? {
                b';' => self.skip_comment(),
                byte if byte.is_ascii_whitespace() => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    fn skip_comment(&mut self) {
        let rest = &self.text.as_bytes()[self.at..];
        self.at += memchr(b'\n', rest).unwrap_or(rest.len());
    }

    /// The word at the cursor, which is empty before a bracket or a string.
    pub(super) fn peek_word(&mut self) -> &'t str {
        self.peek();
        if self.last_word.0 != self.at {
            let rest = &self.text[self.at..];
            let length = rest.bytes().position(is_delimiter).unwrap_or(rest.len());
            self.last_word = (self.at, &rest[..length]);
        }
        self.last_word.1
    }

    pub(super) fn word(&mut self, what: &str) -> Read<&'t str> {
        let word = self.peek_word();
        if word.is_empty() {
            return Err(self.expected(what));
        }
        self.at += word.len();
        Ok(word)
    }

    /// Moves past `word` if it comes next.
    pub(super) fn eat(&mut self, word: &str) -> bool {
        let found = self.peek_word() == word;
        self.at += if found { word.len() } else { 0 };
        found
    }

    pub(super) fn keyword(&mut self, word: &str) -> Read<()> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    /// A word, or a string for a name that is not one word.
    pub(super) fn name(&mut self) -> Read<Name> {
        match self.peek() {
            Some(b'"') => Ok(Name::new(&self.text_string()?)),
            _ => self.word("a name").map(Name::new),
        }
    }

    pub(super) fn natural(&mut self, what: &str) -> Read<u32> {
        let word = self.peek_word();
        let number = word.parse().map_err(|_| self.expected(what))?;
        self.at += word.len();
        Ok(number)
    }

    /// Answers a question about the text ahead, and leaves the cursor where it is.
    pub(super) fn looking_at(&mut self, question: impl FnOnce(&mut Self) -> bool) -> bool {
        let (at, depth) = (self.at, self.open.len());
        let answer = question(self);
        self.at = at;
        self.open.truncate(depth);
        answer
    }

    /// Whether `(head` comes next.
    pub(super) fn at_form(&mut self, head: &str) -> bool {
        self.peek() == Some(b'(') && self.looking_at(|r| r.enter(b'(').is_ok() && r.eat(head))
    }

    pub(super) fn enter(&mut self, bracket: u8) -> Read<()> {
        if self.peek() != Some(bracket) {
            return Err(self.expected(&format!("`{}`", char::from(bracket))));
        }
        if self.open.len() >= NESTING_LIMIT {
            return Err(self.error(format!("brackets nest more than {NESTING_LIMIT} deep")));
        }
        self.open.push(self.at);
        self.at += 1;
        Ok(())
    }

    #[inline]
    pub(super) fn at_close(&mut self) -> bool {
        matches!(self.peek(), Some(b')' | b']' | b'}'))
    }

    /// Moves past the bracket that closes the innermost open one.
    pub(super) fn close(&mut self) -> Read<()> {
        let start = self.open.last().copied().unwrap_or(self.at);
        let closer = match self.text.as_bytes().get(start) {
            Some(b'[') => b']',
            Some(b'{') => b'}',
            _ => b')',
        };
        if self.peek() != Some(closer) {
            let (line, column) = self.position(start);
            let closer = char::from(closer);
            return Err(self.expected(&format!("`{closer}` to end the form at {line}:{column}")));
        }
        self.open.pop();
        self.at += 1;
        Ok(())
    }

    /// `(…)`, whose inside `read` reads.
    pub(super) fn parenthesised<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.enter(b'(')?;
        let inside = read(self)?;
        self.close()?;
        Ok(inside)
    }

    /// The items up to the closing bracket, which stays unread.
    pub(super) fn until_close<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while !self.at_close() {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `(item ...)`, or the same in another bracket.
    pub(super) fn bracketed<T>(
        &mut self,
        bracket: u8,
        item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        self.enter(bracket)?;
        let items = self.until_close(item)?;
        self.close()?;
        Ok(items)
    }

    /// Moves to the parenthesis that closes the innermost open one, and builds nothing.
    pub(super) fn skip_to_close(&mut self) {
        let bytes = self.text.as_bytes();
        let mut depth = 0;
        while let Some(stop) = bytes[self.at..].iter().position(|byte| {
            depth += DEPTH_CHANGES[usize::from(*byte)];
            depth < 0
        }) {
            self.at += stop;
            depth -= DEPTH_CHANGES[usize::from(bytes[self.at])];
            match bytes[self.at] {
                b'"' => self.skip_string(),
                b';' => self.skip_comment(),
                _ => return,
            }
        }
        self.at = bytes.len();
    }

    fn skip_string(&mut self) {
        let bytes = self.text.as_bytes();
        let mut at = self.at + 1;
        while let Some(stop) = bytes.get(at..).and_then(|rest| memchr2(b'"', b'\\', rest)) {
            if bytes[at + stop] == b'"' {
                self.at = at + stop + 1;
                return;
            }
            at += stop + 2;
        }
        self.at = bytes.len();
    }

    fn position(&self, at: usize) -> (usize, usize) {
        let before = &self.text[..at];
        let line = before.rsplit('\n').next().unwrap_or_default();
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }

    pub(super) fn error_at(&self, at: usize, message: impl Into<String>) -> Box<ReadError> {
        let (line, column) = self.position(at);
        Box::new(ReadError { file: self.file.into(), line, column, message: message.into() })
    }

    pub(super) fn error(&self, message: impl Into<String>) -> Box<ReadError> {
        self.error_at(self.at, message)
    }

    #[cold]
    pub(super) fn expected(&mut self, what: &str) -> Box<ReadError> {
        let found = match (self.peek(), self.peek_word(), self.open.last()) {
            (None, _, Some(start)) => return self.error_at(*start, "this bracket is never closed"),
            (None, ..) => "the end of the text".into(),
            (Some(b'"'), ..) => "a string".into(),
            (Some(byte), "", _) => format!("`{}`", char::from(byte)),
            (_, word, _) => format!("`{word:.40}`"),
        };
        self.error(format!("expected {what}, found {found}"))
    }
}
