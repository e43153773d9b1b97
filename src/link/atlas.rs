//! Where in the prelude's text a term was written.
//!
//! A span names no file, so the lines of all the prelude's files are numbered in one series. It
//! starts beyond the last line of any program.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use super::file::File;
use crate::syntax::Span;

const FIRST_LINE: u32 = 1 << 30;

/// The files that a [located](super::Prelude::located) prelude has read so far.
#[derive(Clone, Debug, Default)]
pub struct Atlas(Rc<RefCell<Vec<Rc<Sheet>>>>);

/// One of those files.
#[derive(Debug)]
pub struct Sheet {
    /// Its path within the prelude's folder, or the path that the user gave.
    pub name: String,
    /// What it holds.
    pub text: Cow<'static, str>,
    /// How many lines of the series come before its first.
    before: u32,
}

impl Atlas {
    /// Whether the span is of the prelude, and not of Python.
    pub fn covers(span: Span) -> bool {
        span.line > FIRST_LINE
    }

    /// The file that a span is in, and its place there.
    pub fn locate(&self, span: Span) -> Option<(Rc<Sheet>, Span)> {
        let sheet = self.0.borrow().iter().rfind(|sheet| sheet.before < span.line)?.clone();
        let (line, end_line) =
            (span.line - sheet.before, span.end_line.saturating_sub(sheet.before));
        Some((sheet, Span { line, end_line, ..span }))
    }

    /// The file of this name, if it has been read.
    pub fn sheet(&self, name: &str) -> Option<Rc<Sheet>> {
        self.0.borrow().iter().find(|sheet| sheet.name == name).cloned()
    }

    /// How many lines of the series come before this file, which is added if it is new.
    pub(super) fn lines_before(&self, file: &File) -> u32 {
        let mut sheets = self.0.borrow_mut();
        if let Some(known) = sheets.iter().find(|it| it.name == file.name && it.text == file.text) {
            return known.before;
        }
        let end = |last: &Rc<Sheet>| last.before + last.text.lines().count() as u32 + 1;
        let before = sheets.last().map_or(FIRST_LINE, end);
        sheets.push(Rc::new(Sheet {
            name: file.name.to_string(),
            text: file.text.clone(),
            before,
        }));
        before
    }
}
