//! The printer: a term to `.lpi` text that reads back as the same term.

mod atoms;
mod explicit;
mod functions;
mod json;
mod layout;
mod short;

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Kind, Location, Name, Scope, Term, descend};
pub(crate) use atoms::literal as literal_text;
pub(crate) use json::parts_of;
pub use json::print_json;
use layout::{Page, Piece, Shape};

/// Which notation to print in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// With the abbreviations of docs/notation.md.
    #[default]
    Short,
    /// The grammar of the Redex model, and the extensions.
    Explicit,
}

/// The term, indented within 100 columns, with an `@line` mark wherever the line changes.
pub fn print(term: &Term, format: Format) -> String {
    Style::indented(format).page(term).text
}

/// The term on one line, without line marks.
pub fn print_line(term: &Term, format: Format) -> String {
    Style::line(format).page(term).text
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&print_line(self, Format::Short))
    }
}

/// How to print. Text that leaves anything out is for people, and does not read back.
#[derive(Clone, Copy)]
pub(crate) struct Style<'a> {
    pub format: Format,
    /// The width to keep within, or `None` for one line.
    pub width: Option<usize>,
    pub marks_lines: bool,
    /// Whether a description prints as its name alone.
    pub is_brief: bool,
    /// Forms that nest more deeply than this print as `…`.
    pub depth: usize,
    /// Parts of a form after this many print as `…`.
    pub length: usize,
    /// Gives the text of the subterms that it wants to write itself.
    pub shown: &'a dyn Fn(&Term) -> Option<String>,
}

impl Style<'_> {
    pub fn line(format: Format) -> Self {
        let (depth, length) = (usize::MAX, usize::MAX);
        Style {
            format,
            width: None,
            marks_lines: false,
            is_brief: false,
            depth,
            length,
            shown: &|_| None,
        }
    }

    pub fn indented(format: Format) -> Self {
        Style { width: Some(100), marks_lines: true, ..Style::line(format) }
    }

    /// Whether a part of a term is being shown beside a rule, which speaks of `if` and `let`.
    fn is_excerpt(&self) -> bool {
        self.depth != usize::MAX
    }

    pub fn page(self, term: &Term) -> Page {
        let (variables, lines, file) = Default::default();
        let mut printer = Printer { style: self, variables, lines, file, depth: 0 };
        let is_file = self.format == Format::Short && self.width.is_some();
        let piece = if is_file && matches!(term.kind(), Kind::Seq(..)) {
            Piece::group("", printer.body(term), "", Shape::Column).broken_if(true)
        } else {
            printer.term(term)
        };
        Page::of(&piece, self.width)
    }
}

struct Printer<'a> {
    style: Style<'a>,
    /// The binders of each name around this point, innermost last. A location is one that has been
    /// substituted into a function.
    variables: FxHashMap<Name, Vec<Option<Location>>>,
    lines: Lines,
    /// The `file` of the nearest description around this point.
    file: Rc<str>,
    depth: usize,
}

#[derive(Clone, Copy, Default)]
struct Lines {
    /// The Python line of the term being printed.
    actual: u32,
    /// The line that the marks so far give it.
    marked: u32,
}

impl Printer<'_> {
    fn term(&mut self, term: &Term) -> Piece {
        if let Some(text) = (self.style.shown)(term) {
            return Piece::word(text).at(term.span());
        }
        if self.depth >= self.style.depth && has_parts(term) {
            return Piece::word("…");
        }
        let outer = self.lines;
        self.enter_line_of(term);
        let line = self.lines.actual;
        let is_marked = self.style.marks_lines && line != outer.marked && needs_line(term);
        if is_marked {
            self.lines.marked = line;
        }
        self.depth += 1;
        let piece = descend(|| match self.style.format {
            Format::Short => self.short(term),
            Format::Explicit => self.explicit(term),
        });
        self.depth -= 1;
        self.lines = outer;
        if is_marked { piece.after(&format!("@{line} ")) } else { piece }.at(term.span())
    }

    fn enter_line_of(&mut self, term: &Term) {
        if term.span().line != 0 {
            self.lines.actual = term.span().line;
        }
    }

    fn terms<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Vec<Piece> {
        let mut terms = terms.into_iter();
        let shown = terms.by_ref().take(self.style.length);
        let mut pieces: Vec<Piece> = shown.map(|term| self.term(term)).collect();
        pieces.extend(terms.next().map(|_| Piece::word("…")));
        pieces
    }

    /// The variable that is assigned or deleted, which takes no mark.
    fn target(&mut self, term: &Term) -> Piece {
        let marks_lines = std::mem::replace(&mut self.style.marks_lines, false);
        let piece = self.term(term);
        self.style.marks_lines = marks_lines;
        piece
    }

    fn bind(&mut self, name: Name, substituted: Option<Location>) {
        self.variables.entry(name).or_default().push(substituted);
    }

    fn unbind(&mut self, name: Name) {
        self.variables.get_mut(&name).and_then(Vec::pop);
    }

    fn under(&mut self, name: Name, term: &Term) -> Piece {
        self.bind(name, None);
        let piece = self.term(term);
        self.unbind(name);
        piece
    }

    /// The scope that the reader would give the bare name here.
    fn implied_scope(&self, name: Name) -> Scope {
        match self.variables.get(&name) {
            Some(binders) if binders.contains(&None) => Scope::Local,
            _ => Scope::Global,
        }
    }

    fn substituted(&self, name: Name) -> Option<Location> {
        *self.variables.get(&name)?.last()?
    }
}

fn has_parts(term: &Term) -> bool {
    let mut found = term.kind().fun().is_some();
    term.kind().each_child(|_| found = true);
    found
}

/// Whether the form can itself raise or call, so that its line matters.
fn needs_line(term: &Term) -> bool {
    use Kind::{Fun, Let, Seq, Undefined};
    !term.is_value() && !matches!(term.kind(), Seq(..) | Let { .. } | Undefined | Fun(_))
}

/// `(head part ...)`
fn form(head: &'static str, parts: impl IntoIterator<Item = Piece>, shape: Shape) -> Piece {
    Piece::group("(", [Piece::word(head)].into_iter().chain(parts).collect(), ")", shape)
}

/// `(item ...)`
fn list(items: impl IntoIterator<Item = Piece>) -> Piece {
    Piece::group("(", items.into_iter().collect(), ")", Shape::Fill)
}

/// Two pieces that belong on one line, with no brackets.
fn pair(first: Piece, second: Piece) -> Piece {
    Piece::group("", vec![first, second], "", Shape::Block(2))
}

fn name(name: Name) -> Piece {
    Piece::word(atoms::name(name))
}

fn number(number: u32) -> Piece {
    Piece::word(number.to_string())
}

fn quoted(text: &str) -> Piece {
    Piece::word(atoms::string(text))
}
