//! The text of a program, and the lines and columns of places in it.

use std::cell::RefCell;

use rustpython_parser::text_size::{TextRange, TextSize};

use super::{Category, SyntaxError, Warning};
use crate::syntax::Span;

/// A program's text, in which every line ends with `\n`, and the name of its file.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    file: String,
    line_starts: Vec<u32>,
    warnings: RefCell<Vec<Warning>>,
}

impl Source {
    /// Reads the bytes of a file, by their byte-order mark or coding declaration.
    pub fn decode(bytes: &[u8], file: &str) -> Result<Source, SyntaxError> {
        let text = std::str::from_utf8(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes))
            .map_err(|error| SyntaxError::about_file(file, error.to_string()))?;
        Ok(Source::from_text(text, file))
    }

    /// Takes text that is already decoded, so a coding declaration in it means nothing.
    pub fn from_text(text: &str, file: &str) -> Source {
        let text = match memchr::memchr(b'\r', text.as_bytes()) {
            Some(_) => text.replace("\r\n", "\n").replace('\r', "\n"),
            None => text.to_owned(),
        };
        let later_lines = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(later_lines).collect();
        Source { text, file: file.to_owned(), line_starts, warnings: RefCell::default() }
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line with this number, from 1, without its newline. Empty if there is no such line.
    pub fn line(&self, number: u32) -> &str {
        let start = self.line_starts.get((number as usize).wrapping_sub(1));
        start.and_then(|&start| self.text[start as usize..].split('\n').next()).unwrap_or("")
    }

    /// The number of the line that holds `place`.
    pub fn line_number(&self, place: TextSize) -> u32 {
        self.line_starts.partition_point(|&start| start <= place.to_u32()) as u32
    }

    /// The lines and columns of a node's range.
    pub fn span(&self, range: TextRange) -> Span {
        let column =
            |place: TextSize, line: u32| place.to_u32() - self.line_starts[line as usize - 1];
        let line = self.line_number(range.start());
        let end_line = match self.line_starts.get(line as usize) {
            Some(&next) if next <= range.end().to_u32() => self.line_number(range.end()),
            _ => line,
        };
        let end_column = column(range.end(), end_line);
        Span { line, column: column(range.start(), line), end_line, end_column }
    }

    /// A column in bytes from 0, as a `SyntaxError` counts it: in characters from 1.
    pub(super) fn offset(&self, line: u32, column: u32) -> i32 {
        let (line, column) = (self.line(line), column as usize);
        let within = line.char_indices().take_while(|&(at, _)| at < column).count();
        (within + column.saturating_sub(line.len()) + 1) as i32
    }

    /// Records a likely mistake.
    pub fn warn(&self, category: Category, range: TextRange, message: impl Into<String>) {
        let error = SyntaxError::quoting(self, range, message);
        self.warnings.borrow_mut().push(Warning { category, error });
    }

    /// The warnings that parsing and checking have found since the last call, in order.
    pub fn take_warnings(&self) -> Vec<Warning> {
        self.warnings.take()
    }
}
