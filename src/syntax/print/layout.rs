//! Lays out bracketed text as Lisp is indented.
//!
//! Each piece knows its width on one line, and indentation stops growing at a fixed column, so
//! time and output are linear in the size of the term however it nests.

use std::borrow::Cow;
use std::ops::Range;

use crate::syntax::{Span, descend};

const DEEPEST_INDENT: usize = 60;
/// The widest group that shares a line with other arguments of a call that is broken.
const SHORT: usize = 20;
/// The width of a piece that never shares one line.
const UNFITTING: usize = usize::MAX / 4;

/// A word, or a group of pieces in brackets.
pub(super) struct Piece {
    /// The word, or the opening bracket.
    text: Cow<'static, str>,
    items: Vec<Piece>,
    close: &'static str,
    shape: Shape,
    width: usize,
    span: Span,
}

/// How a group breaks when it does not fit on its line.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// Not a group.
    Word,
    /// Arguments are indented under the head.
    Call,
    /// Parts are aligned under the first one after the head.
    Aligned,
    /// This many items stay on the first line, and the others are indented.
    Block(usize),
    /// The same for a function, which may begin on the line of the form that it ends.
    Function(usize),
    /// Each item has a line, at the column of the first.
    Column,
    /// The second item goes under the opening bracket, so that a chain does not drift right.
    Chain,
    /// Lines are filled.
    Fill,
}

impl Piece {
    pub fn word(text: impl Into<Cow<'static, str>>) -> Piece {
        Piece::group(text, Vec::new(), "", Shape::Word)
    }

    pub fn group(
        open: impl Into<Cow<'static, str>>,
        items: Vec<Piece>,
        close: &'static str,
        shape: Shape,
    ) -> Piece {
        let text = open.into();
        let frame = text.chars().count() + close.len() + items.len().saturating_sub(1);
        let width = items.iter().fold(frame, |sum, item| (sum + item.width).min(UNFITTING));
        Piece { text, items, close, shape, width, span: Span::default() }
    }

    /// The same piece after `prefix`.
    pub fn after(mut self, prefix: &str) -> Piece {
        self.text = format!("{prefix}{}", self.text).into();
        self.width += prefix.len();
        self
    }

    /// The same group, broken even where it would fit.
    pub fn broken_if(mut self, condition: bool) -> Piece {
        self.width = if condition { UNFITTING } else { self.width };
        self
    }

    pub fn at(mut self, span: Span) -> Piece {
        self.span = span;
        self
    }

    /// The width of the first line of a function.
    fn header_width(&self) -> Option<usize> {
        let Shape::Function(header) = self.shape else { return None };
        Some(self.text.len() + spaced_width(&self.items[..header]))
    }
}

fn spaced_width(items: &[Piece]) -> usize {
    items.iter().fold(0, |sum, item| (sum + item.width + 1).min(UNFITTING))
}

impl Drop for Piece {
    fn drop(&mut self) {
        if !self.items.is_empty() {
            descend(|| self.items.clear());
        }
    }
}

/// A printed term.
#[derive(Default)]
pub(crate) struct Page {
    pub text: String,
    /// The bytes of each subterm that has a span, inner ones first.
    pub regions: Vec<(Range<usize>, Span)>,
    column: usize,
    /// The width to keep within, or `None` for a single line.
    width: Option<usize>,
}

impl Page {
    pub(super) fn of(piece: &Piece, width: Option<usize>) -> Page {
        let mut page = Page { width, ..Page::default() };
        page.write(piece, None, 0);
        page
    }

    fn fits(&self, width: usize) -> bool {
        self.width.is_none_or(|limit| self.column + width <= limit)
    }

    fn put(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.chars().count();
    }

    fn new_line(&mut self, indent: usize) {
        self.column = indent.min(DEEPEST_INDENT);
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', self.column));
    }

    /// `anchor` is the column to indent from, if not the piece's own. `trailing` brackets follow.
    fn write(&mut self, piece: &Piece, anchor: Option<usize>, trailing: usize) {
        let start = self.text.len();
        let fits = self.fits(piece.width + trailing);
        let anchor = anchor.unwrap_or(self.column);
        self.put(&piece.text);
        if !piece.items.is_empty() {
            let trailing = (trailing + piece.close.len()).min(8);
            descend(|| match piece.shape {
                _ if fits => self.in_line(&piece.items, 0),
                Shape::Call => self.call(&piece.items, anchor, trailing),
                Shape::Aligned => self.aligned(&piece.items, trailing),
                Shape::Block(header) => self.stacked(&piece.items, header, anchor + 2, trailing),
                Shape::Function(header) => self.function(&piece.items, header, anchor, trailing),
                Shape::Column => self.stacked(&piece.items, 1, self.column, trailing),
                Shape::Chain => self.stacked(&piece.items, 1, anchor, trailing),
                Shape::Fill | Shape::Word => self.filled(&piece.items, trailing),
            });
        }
        self.put(piece.close);
        if piece.span.line != 0 {
            self.regions.push((start..self.text.len(), piece.span));
        }
    }

    fn in_line(&mut self, items: &[Piece], trailing: usize) {
        self.stacked(items, items.len(), 0, trailing);
    }

    fn stacked(&mut self, items: &[Piece], header: usize, indent: usize, trailing: usize) {
        for (index, item) in items.iter().enumerate() {
            match index {
                0 => {}
                _ if index < header => self.put(" "),
                _ => self.new_line(indent),
            }
            self.write(item, None, if index + 1 == items.len() { trailing } else { 0 });
        }
    }

    fn filled(&mut self, items: &[Piece], trailing: usize) {
        let (indent, mut was_whole) = (self.column, true);
        for (index, item) in items.iter().enumerate() {
            let trailing = if index + 1 == items.len() { trailing } else { 0 };
            match index {
                0 => {}
                _ if was_whole && self.fits(1 + item.width + trailing) => self.put(" "),
                _ => self.new_line(indent),
            }
            was_whole = self.fits(item.width + trailing);
            self.write(item, None, trailing);
        }
    }

    /// A description that does not fit after the parameters has a line of its own.
    fn function(&mut self, items: &[Piece], header: usize, anchor: usize, trailing: usize) {
        for (index, item) in items.iter().enumerate() {
            match index {
                0 => {}
                _ if index >= header => self.new_line(anchor + 2),
                _ if index == 1 || self.fits(1 + item.width) => self.put(" "),
                _ => self.new_line(anchor + 4),
            }
            self.write(item, None, if index + 1 == items.len() { trailing } else { 0 });
        }
    }

    fn aligned(&mut self, items: &[Piece], trailing: usize) {
        let [head, parts @ ..] = items else { return };
        self.write(head, None, 0);
        self.put(" ");
        self.stacked(parts, 1, self.column, trailing);
    }

    /// A last argument that is a function begins on the first line. Otherwise short arguments
    /// share lines, and each long one has its own.
    fn call(&mut self, items: &[Piece], anchor: usize, trailing: usize) {
        if let [leading @ .., last] = items
            && let Some(header) = last.header_width()
            && leading.len() > 1
            && self.fits(spaced_width(leading) + header)
        {
            self.in_line(leading, 0);
            self.put(" ");
            return self.write(last, Some(anchor), trailing);
        }
        let mut was_short = true;
        for (index, item) in items.iter().enumerate() {
            let trailing = if index + 1 == items.len() { trailing } else { 0 };
            let is_short = item.shape == Shape::Word || item.width <= SHORT;
            match index {
                0 => {}
                _ if was_short && is_short && self.fits(1 + item.width + trailing) => self.put(" "),
                _ => self.new_line(anchor + 2),
            }
            self.write(item, None, trailing);
            was_short = is_short;
        }
    }
}
