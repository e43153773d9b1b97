//! The reader: `.lpi` text to a term, in one pass. docs/notation.md describes the text.

mod abbreviations;
mod atoms;
mod cursor;
mod definitions;
mod forms;
mod functions;
mod parameters;
mod remarks;
mod spans;
mod values;

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::text::tidy;
use super::{Name, Span, Term, build, descend};
pub(super) use atoms::{is_plain_name, is_word};
pub(super) use forms::is_form;
pub(crate) use remarks::{Hearing, has_remarks, read_remarked};
use spans::Lines;
pub(crate) use spans::read_spanned;

/// How deeply brackets may nest. A chain `(seq a (seq b ...))` counts as one level.
pub const NESTING_LIMIT: usize = 100_000;

/// Text that is not a term.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}:{line}:{column}: {message}")]
pub struct ReadError {
    /// The name that the text was given.
    pub file: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    /// What is wrong there.
    pub message: String,
}

/// The terms of `text`, as one `seq`. `file` names the text in errors.
pub fn read(text: &str, file: &str) -> Result<Term, ReadError> {
    Reader::new(&tidy(text), file).terms().map(build::seq).map_err(|error| *error)
}

/// The same, with each term marked with its line in `text`, unless a mark or a description around
/// it gives it a place in Python source.
pub(crate) fn read_with_lines(text: &str, file: &str) -> Result<Term, ReadError> {
    let text = &tidy(text);
    let line_ends = text.match_indices('\n').map(|(at, _)| at).collect();
    let mut reader = Reader { line_ends: Some(line_ends), ..Reader::new(text, file) };
    reader.python_file = file.into();
    reader.terms().map(build::seq).map_err(|error| *error)
}

/// The terms of `text`, each with the bytes that it was read from.
pub(crate) fn read_located(text: &str, file: &str) -> Result<Vec<(Range<usize>, Term)>, ReadError> {
    Reader::new(text, file).located_terms().map_err(|error| *error)
}

type Read<T = Term> = Result<T, Box<ReadError>>;

struct Reader<'t> {
    text: &'t str,
    file: &'t str,
    at: usize,
    /// The word that was last looked at, and where it starts. Most are looked at several times.
    last_word: (usize, &'t str),
    /// Where each bracket that is still open stands.
    open: Vec<usize>,
    /// How many binders of each local variable surround the cursor.
    binders: FxHashMap<Name, u32>,
    /// The `file` of the nearest description around the cursor.
    python_file: Rc<str>,
    /// Where each line ends, while terms are to be marked with their own lines.
    line_ends: Option<Vec<usize>>,
    /// The lines of the text, if each term is to have its whole span there.
    spans: Option<Lines>,
    /// When the remarks of the text are heard, unless they are dropped.
    hearing: Option<Hearing>,
    /// Whether the cursor is in a remark, where strings are words.
    is_in_remark: bool,
}

impl<'t> Reader<'t> {
    fn new(text: &'t str, file: &'t str) -> Reader<'t> {
        let (open, binders, python_file) = Default::default();
        let at = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        let (last_word, line_ends) = ((usize::MAX, ""), None);
        let (spans, hearing, is_in_remark) = (None, None, false);
        Reader {
            text,
            file,
            at,
            last_word,
            open,
            binders,
            python_file,
            line_ends,
            spans,
            hearing,
            is_in_remark,
        }
    }

    fn terms(&mut self) -> Read<Vec<Term>> {
        Ok(self.located_terms()?.into_iter().map(|(_, term)| term).collect())
    }

    fn located_terms(&mut self) -> Read<Vec<(Range<usize>, Term)>> {
        let mut terms = Vec::new();
        while self.drop_remarks().map(|()| self.peek())?.is_some() {
            let (start, term) = (self.at, self.term()?);
            terms.push((start..self.at, term));
        }
        Ok(terms)
    }

    fn term(&mut self) -> Read {
        self.drop_remarks()?;
        if self.hearing.is_some()
            && let Some(term) = self.heeded()?
        {
            return Ok(term);
        }
        if let Some(span) = self.line_mark()? {
            return Ok(self.in_python(Self::unmarked)?.at(span));
        }
        if self.spans.is_some() {
            return self.spanned();
        }
        let (line, term) = (self.own_line(), self.unmarked()?);
        Ok(match line {
            Some(line) if !term.is_value() => term.at(Span { line, ..Span::default() }),
            _ => term,
        })
    }

    /// The line of the cursor, if terms are being marked with that.
    fn own_line(&self) -> Option<u32> {
        Some(self.line_ends.as_ref()?.partition_point(|end| *end < self.at) as u32 + 1)
    }

    /// Reads what has its place in Python source, and so takes no lines from the text.
    fn in_python(&mut self, read: impl FnOnce(&mut Self) -> Read) -> Read {
        let line_ends = self.line_ends.take();
        let term = read(self);
        self.line_ends = line_ends;
        term
    }

    fn unmarked(&mut self) -> Read {
        Ok(match (self.peek(), self.byte(1)) {
            (Some(b'('), _) => descend(|| self.compound())?,
            (Some(b'['), _) => build::list(descend(|| self.bracketed(b'[', Self::term))?),
            (Some(b'#'), Some(b'(')) => {
                self.at += 1;
                build::tuple(descend(|| self.bracketed(b'(', Self::term))?)
            }
            (Some(b'"'), _) => build::literal(self.string()?),
            (Some(b'b'), Some(b'"')) => build::literal(self.bytes()?),
            _ => self.atom()?,
        })
    }

    /// `@7`
    fn line_mark(&mut self) -> Read<Option<Span>> {
        if self.peek() != Some(b'@') {
            return Ok(None);
        }
        self.at += 1;
        Ok(Some(Span { line: self.natural("a line number")?, ..Span::default() }))
    }

    /// The terms up to the closing bracket.
    fn rest(&mut self) -> Read<Vec<Term>> {
        self.until_close(Self::term)
    }

    /// The terms up to the closing bracket, as one `seq`.
    fn body(&mut self) -> Read {
        self.rest().map(build::seq)
    }

    /// Reads with `names` bound as local variables.
    fn binding<T>(&mut self, names: &[Name], read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        names.iter().for_each(|name| self.bind(*name));
        let result = read(self);
        names.iter().for_each(|name| self.unbind(*name));
        result
    }

    fn bind(&mut self, name: Name) {
        *self.binders.entry(name).or_default() += 1;
    }

    fn unbind(&mut self, name: Name) {
        match self.binders.get_mut(&name) {
            Some(count) if *count > 1 => *count -= 1,
            _ => drop(self.binders.remove(&name)),
        }
    }

    fn variable(&self, name: Name) -> Term {
        if self.binders.contains_key(&name) { build::local(name) } else { build::global(name) }
    }
}
