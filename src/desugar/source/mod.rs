//! The text of a program, and the lines and columns of places in it.

mod allowance;
mod encoding;

use std::cell::RefCell;

use rustpython_parser::text_size::{TextRange, TextSize};

pub use self::allowance::{Allowance, Shortage};
use super::{Category, Feature, SyntaxError, Version, Warning};
use crate::syntax::Span;
use crate::unicode::Unicode;

/// Each warning holds a copy of its line, so their number is bounded to keep memory linear.
const MAX_WARNINGS: usize = 256;

/// The most digits in a decimal integer, by default, since reading one takes quadratic time.
const MAX_DIGITS: usize = 4300;

/// A program's text, in which every line ends with `\n`, and the name of its file.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    file: String,
    line_starts: Vec<u32>,
    was_saved: bool,
    warnings: RefCell<Vec<Warning>>,
    allowance: Allowance,
    version: Version,
    optimize: u8,
    max_digits: usize,
}

impl Source {
    /// Reads the bytes of a file, by their byte-order mark or coding declaration.
    pub fn decode(bytes: &[u8], file: &str) -> Result<Source, SyntaxError> {
        let text = encoding::decode(bytes, file)?;
        Ok(Source { was_saved: true, ..Source::from_text(&text, file) })
    }

    /// Takes text that is already decoded, so a coding declaration in it means nothing.
    pub fn from_text(text: &str, file: &str) -> Source {
        let text = match memchr::memchr(b'\r', text.as_bytes()) {
            Some(_) => text.replace("\r\n", "\n").replace('\r', "\n"),
            None => text.to_owned(),
        };
        let later_lines = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(later_lines).collect();
        Source {
            text,
            file: file.to_owned(),
            line_starts,
            was_saved: false,
            warnings: RefCell::default(),
            allowance: Allowance::default(),
            version: Version::default(),
            optimize: 0,
            max_digits: MAX_DIGITS,
        }
    }

    /// A source with no text, for a tree that a program made, whose lines have these widths.
    pub(super) fn blank(widths: &[u32], file: &str) -> Option<Source> {
        let mut line_starts = vec![0_u32];
        for &width in widths {
            line_starts.push(line_starts.last()?.checked_add(width)?.checked_add(1)?);
        }
        Some(Source { line_starts, ..Source::from_text("", file) })
    }

    /// The same source, with bounds on the work of desugaring it.
    pub fn within(self, allowance: Allowance) -> Source {
        Source { allowance, ..self }
    }

    /// Those bounds.
    pub fn allowance(&self) -> &Allowance {
        &self.allowance
    }

    /// The same source, to be read as this version of Python.
    pub fn in_version(self, version: Version) -> Source {
        Source { version, ..self }
    }

    /// The same source, to be run as a script or a module with this many `-O`s.
    pub fn optimized(self, optimize: u8) -> Source {
        Source { optimize, ..self }
    }

    /// How many `-O`s.
    pub(super) fn optimize(&self) -> u8 {
        self.optimize
    }

    /// The same source, with another limit on the digits of a decimal integer, or 0 for none.
    pub fn with_max_digits(self, max_digits: usize) -> Source {
        Source { max_digits, ..self }
    }

    /// That limit.
    pub(super) fn max_digits(&self) -> usize {
        self.max_digits
    }

    /// The same source in each later version, the oldest first.
    pub(super) fn in_later_versions(&self) -> impl Iterator<Item = (Version, Source)> {
        let later = Version::ALL.iter().copied().filter(|&version| version > self.version);
        later.map(|version| (version, self.clone().in_version(version)))
    }

    /// Whether its version of Python has the feature.
    pub fn has(&self, feature: Feature) -> bool {
        self.version.has(feature)
    }

    /// The version of Unicode that its names and escapes follow.
    pub(super) fn unicode(&self) -> Unicode {
        self.version.unicode()
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Whether this was read from bytes. CPython words and places a few errors differently then.
    pub(super) fn was_saved(&self) -> bool {
        self.was_saved
    }

    /// Refuses a text that cannot be made into tokens at all.
    pub(super) fn check_parsable(&self) -> Result<(), SyntaxError> {
        if self.text.len() >= i32::MAX as usize {
            return Err(SyntaxError::about_file(&self.file, "source code is larger than 2 GiB"));
        }
        let Some(at) = self.text.find('\0') else { return Ok(()) };
        if !self.was_saved {
            let message = "source code string cannot contain null bytes";
            return Err(SyntaxError::about_file(&self.file, message));
        }
        let line = self.line_number(TextSize::new(at as u32));
        let text = self.line(line).split('\0').next().map(str::to_owned);
        let error = SyntaxError::about_file(&self.file, "source code cannot contain null bytes");
        Err(SyntaxError { line, end_line: line, text, ..error })
    }

    /// The line with this number, from 1, without its newline. Empty if there is no such line.
    pub fn line(&self, number: u32) -> &str {
        let start = self.line_starts.get((number as usize).wrapping_sub(1));
        start.and_then(|&start| self.text.get(start as usize..)?.split('\n').next()).unwrap_or("")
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

    /// The range whose [`Source::span`] is nearest to `span`.
    pub(super) fn range(&self, span: Span) -> TextRange {
        let place = |line: u32, column: u32| {
            let index = (line.max(1) as usize).min(self.line_starts.len()) - 1;
            TextSize::new(self.line_starts[index].saturating_add(column))
        };
        let start = place(span.line, span.column);
        TextRange::new(start, place(span.end_line, span.end_column).max(start))
    }

    /// A column in bytes from 0, as a `SyntaxError` counts it: in characters from 1.
    pub(super) fn offset(&self, line: u32, column: u32) -> i32 {
        let (line, column) = (self.line(line), column as usize);
        let within = line.char_indices().take_while(|&(at, _)| at < column).count();
        (within + column.saturating_sub(line.len()) + 1) as i32
    }

    /// Records a likely mistake, once however often its place is read.
    pub fn warn(&self, category: Category, range: TextRange, message: impl Into<String>) {
        let mut warnings = self.warnings.borrow_mut();
        if warnings.len() < MAX_WARNINGS {
            let warning = Warning { category, error: SyntaxError::quoting(self, range, message) };
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
    }

    /// Runs a second reading of the text, whose warnings would be repeats.
    pub(super) fn without_warnings<T>(&self, read: impl FnOnce() -> T) -> T {
        let earlier = self.warnings.borrow().len();
        let result = read();
        self.warnings.borrow_mut().truncate(earlier);
        result
    }

    /// The warnings that parsing and checking have found since the last call, in order.
    pub fn take_warnings(&self) -> Vec<Warning> {
        self.warnings.take()
    }
}
