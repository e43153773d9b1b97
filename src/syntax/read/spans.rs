//! Reading so that each term has its span in the text, for a tool that shows the text as it runs.

use super::{Read, ReadError, Reader};
use crate::syntax::{Kind, Span, Term};

pub(super) struct Lines {
    /// Where each line starts.
    starts: Vec<usize>,
    /// The number of the line before the first.
    before: u32,
}

impl Lines {
    /// The line and the column of a byte.
    fn position(&self, at: usize) -> (u32, u32) {
        let line = self.starts.partition_point(|start| *start <= at);
        (self.before + line as u32, (at - self.starts[line - 1]) as u32)
    }
}

/// The terms of `text`, whose lines are numbered as if `before` lines came before it.
pub(crate) fn read_spanned(text: &str, file: &str, before: u32) -> Result<Vec<Term>, ReadError> {
    let starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
    let mut reader = Reader { spans: Some(Lines { starts, before }), ..Reader::new(text, file) };
    reader.terms().map_err(|error| *error)
}

impl Reader<'_> {
    /// The next term, with its span unless it takes no step.
    pub(super) fn spanned(&mut self) -> Read {
        let (start, term) = (self.at, self.unmarked()?);
        Ok(match &self.spans {
            Some(lines) if !term.is_value() && !matches!(term.kind(), Kind::Undefined) => {
                let ((line, column), (end_line, end_column)) =
                    (lines.position(start), lines.position(self.at));
                term.at(Span { line, column, end_line, end_column })
            }
            _ => term,
        })
    }
}
