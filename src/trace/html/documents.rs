//! The texts that a page shows, and the places in them that steps come from.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde_json::{Value as Json, json};

use crate::link::Atlas;
use crate::link::host::Compiland;
use crate::syntax::{Format, Function, Span, Style, Term};
use crate::trace::Focus;
use crate::trace::focus::collect_functions;
use crate::trace::step::Site;

/// The width that a term is printed within.
const WIDTH: usize = 64;

/// Whose text a document is.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Program,
    Library,
    Prelude,
}

struct Document {
    name: String,
    owner: Owner,
    source: String,
    /// The desugaring of a module of the program.
    term: String,
    /// The bytes in `term` of each subterm that has a span.
    regions: Vec<(std::ops::Range<usize>, Span)>,
}

pub(super) struct Documents {
    /// The first is the script.
    all: Vec<Document>,
    atlas: Atlas,
    /// What the run has compiled and no step has yet come from.
    unseen: Vec<Compiland>,
    /// The document that each function is in, if it is in one.
    homes: FxHashMap<*const Function, Option<usize>>,
    /// Keeps the addresses in `homes` from being used again.
    functions: Vec<Rc<Function>>,
    /// The first stands for nowhere.
    places: IndexSet<(usize, Span), FxBuildHasher>,
}

impl Documents {
    pub fn new(program: &Term, file: &str, source: &str, atlas: Atlas) -> Documents {
        let (all, unseen, homes, functions) = Default::default();
        let places = IndexSet::from_iter([(0, Span::default())]);
        let mut documents = Documents { all, atlas, unseen, homes, functions, places };
        documents.add_python(file, source.into(), program, Owner::Program);
        documents
    }

    pub fn take_in(&mut self, compiled: Vec<Compiland>) {
        self.unseen.extend(compiled);
    }

    /// The number of the place where a redex was written.
    pub fn place(&mut self, site: &Site, focus: &Focus) -> usize {
        let place = match (self.atlas.locate(site.span), &site.function) {
            _ if site.span.line == 0 => None,
            (Some((sheet, span)), _) => Some((self.of_prelude(&sheet.name, &sheet.text), span)),
            (None, Some(function)) => self.home(function, focus).map(|home| (home, site.span)),
            (None, None) => Some((0, site.span)),
        };
        place.map_or(0, |place| self.places.insert_full(place).0)
    }

    /// The number of the place that is a whole line of a file of the prelude.
    pub fn line_of_prelude(&mut self, file: &str, line: usize) -> usize {
        let Some(sheet) = self.atlas.sheet(file) else { return 0 };
        let span = Span { line: line as u32, ..Span::default() };
        let document = self.of_prelude(&sheet.name, &sheet.text);
        self.places.insert_full((document, span)).0
    }

    fn of_prelude(&mut self, name: &str, text: &str) -> usize {
        let is_it = |known: &Document| known.owner == Owner::Prelude && known.name == name;
        self.all.iter().position(is_it).unwrap_or_else(|| {
            let (name, source, term, regions) =
                (name.into(), text.into(), String::new(), Vec::new());
            self.all.push(Document { name, owner: Owner::Prelude, source, term, regions });
            self.all.len() - 1
        })
    }

    fn home(&mut self, function: &Rc<Function>, focus: &Focus) -> Option<usize> {
        let address = Rc::as_ptr(function);
        if !self.homes.contains_key(&address) {
            self.functions.push(function.clone());
            self.homes.insert(address, None);
            let file = &function.description.as_ref()?.file;
            let has_it = |compiled: &Compiland| {
                let root = &compiled.function;
                root.description.as_ref().is_some_and(|it| it.file == *file)
                    && (Rc::ptr_eq(root, function) || functions_in(root.body()).contains(&address))
            };
            let Compiland { text, function: root } =
                self.unseen.swap_remove(self.unseen.iter().rposition(has_it)?);
            let owner = if focus.owns(function) { Owner::Program } else { Owner::Library };
            let home = self.add_python(file, text, root.body(), owner);
            self.homes.insert(Rc::as_ptr(&root), Some(home));
            self.functions.push(root);
        }
        self.homes[&address]
    }

    /// Adds a document, unless the same text has been compiled before, and gives its number.
    fn add_python(&mut self, name: &str, source: String, term: &Term, owner: Owner) -> usize {
        let known = self.all.iter().position(|known| known.name == name && known.source == source);
        let number = known.unwrap_or(self.all.len());
        self.homes.extend(functions_in(term).into_iter().map(|function| (function, Some(number))));
        if known.is_none() {
            let style = Style { width: Some(WIDTH), is_brief: true, ..Style::line(Format::Short) };
            let page = if owner == Owner::Program { style.page(term) } else { Default::default() };
            let (name, term, regions) = (name.into(), page.text, page.regions);
            self.all.push(Document { name, owner, source, term, regions });
        }
        number
    }

    /// The documents, and the places. A place is its document, its line, and where it starts and
    /// ends in the term and then in the source. A region of a document is the last four.
    pub fn into_json(self) -> (Json, Json) {
        let rulers: Vec<Ruler> = self.all.iter().map(Ruler::of).collect();
        let place = |(document, span): &(usize, Span)| {
            let [a, b, c, d] = rulers[*document].region(*span);
            json!([document, span.line, a, b, c, d])
        };
        let document = |(document, ruler): (&Document, &Ruler)| {
            let owner = match document.owner {
                Owner::Program => "program",
                Owner::Library => "library",
                Owner::Prelude => "prelude",
            };
            let Document { name, source, term, .. } = document;
            let regions = &ruler.regions;
            json!({
                "name": name, "owner": owner, "source": source, "term": term, "regions": regions,
            })
        };
        (
            self.all.iter().zip(&rulers).map(document).collect(),
            self.places.iter().map(place).collect(),
        )
    }
}

fn functions_in(term: &Term) -> FxHashSet<*const Function> {
    let mut functions = FxHashSet::default();
    collect_functions(term, &mut functions);
    functions
}

/// Turns spans into positions as JavaScript counts them.
struct Ruler {
    /// The position of each byte of the source, and of its end.
    positions: Vec<usize>,
    line_starts: Vec<usize>,
    regions: Vec<[usize; 4]>,
    /// The outermost region that has each span.
    region_of: FxHashMap<Span, [usize; 4]>,
}

impl Ruler {
    fn of(document: &Document) -> Ruler {
        let breaks = document.source.match_indices('\n').map(|(at, _)| at + 1);
        let mut ruler = Ruler {
            positions: utf16_positions(&document.source),
            line_starts: [0].into_iter().chain(breaks).collect(),
            regions: Vec::new(),
            region_of: FxHashMap::default(),
        };
        let in_term = utf16_positions(&document.term);
        for (bytes, span) in &document.regions {
            if let Some((start, end)) = ruler.ends(*span) {
                let region = [in_term[bytes.start], in_term[bytes.end], start, end];
                ruler.regions.push(region);
                ruler.region_of.insert(*span, region);
            }
        }
        ruler
    }

    fn ends(&self, span: Span) -> Option<(usize, usize)> {
        let position = |line: u32, column: u32| {
            let start = self.line_starts.get((line as usize).checked_sub(1)?)?;
            self.positions.get(start + column as usize).copied()
        };
        position(span.line, span.column).zip(position(span.end_line, span.end_column))
    }

    fn region(&self, span: Span) -> [usize; 4] {
        let (start, end) = self.ends(span).unwrap_or_default();
        self.region_of.get(&span).copied().unwrap_or([0, 0, start, end])
    }
}

fn utf16_positions(text: &str) -> Vec<usize> {
    let (mut positions, mut position) = (Vec::with_capacity(text.len() + 1), 0);
    for character in text.chars() {
        positions.extend(std::iter::repeat_n(position, character.len_utf8()));
        position += character.len_utf16();
    }
    positions.push(position);
    positions
}
