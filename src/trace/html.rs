//! A trace as one self-contained page. Each step holds only what it changed, as indices into one
//! table of strings.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde_json::{Value as Json, json};

use super::{Place, Step, Tracer};
use crate::reference::Rule;
use crate::syntax::{Format, Span, Style, Term};

const PAGE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
const SCRIPT: &str = include_str!("page/page.js");

/// The width that the term is printed within.
const WIDTH: usize = 70;

/// The steps of a run, gathered for the page.
pub struct Recording {
    file: String,
    source: String,
    term: String,
    /// For each subterm with a span: where it starts and ends in `term`, and then in `source`.
    regions: Vec<[usize; 4]>,
    region_of: FxHashMap<Span, usize>,
    strings: IndexSet<String, FxBuildHasher>,
    /// The JSON of each step.
    steps: Vec<String>,
}

impl Recording {
    /// A recording of the steps of `tracer`, which runs `program`. `source` is the Python in
    /// `file` that it was desugared from, or nothing.
    pub fn new(tracer: &mut Tracer, program: &Term, file: &str, source: &str) -> Recording {
        tracer.keeps_context = true;
        let page = Style { width: Some(WIDTH), is_brief: true, ..Style::line(Format::Short) }
            .page(program);
        let (in_term, in_source) = (utf16_offsets(&page.text), utf16_offsets(source));
        let breaks = source.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts: Vec<usize> = [0].into_iter().chain(breaks).collect();
        let place = |line: u32, column: u32| {
            let start = line_starts.get((line as usize).checked_sub(1)?)?;
            in_source.get(start + column as usize).copied()
        };
        let (mut regions, mut region_of) = (Vec::new(), FxHashMap::default());
        for (bytes, span) in &page.regions {
            let ends = place(span.line, span.column).zip(place(span.end_line, span.end_column));
            if let Some((start, end)) = ends {
                region_of.insert(*span, regions.len());
                regions.push([in_term[bytes.start], in_term[bytes.end], start, end]);
            }
        }
        let (file, source, term) = (file.into(), source.into(), page.text);
        let strings = IndexSet::from_iter([String::new()]);
        Recording { file, source, term, regions, region_of, strings, steps: Vec::new() }
    }

    /// Adds a step, in the order of the fields that page.js reads.
    pub fn add(&mut self, step: Step) {
        let is_here = step.file.as_deref().is_none_or(|file| file == self.file);
        let region = self.region_of.get(&step.span).filter(|_| is_here).copied();
        let mut changes = Vec::new();
        for change in step.changes {
            let (place, depth) = match change.place {
                Place::Global => ("global", 0),
                Place::Local(depth) => ("local", depth),
                Place::Frame(depth) => ("frame", depth),
                Place::Object => ("object", 0),
                Place::Location => continue,
            };
            changes.push(self.string(format!("{place} {depth} {}", change.name)));
            changes.push(change.value.map_or(0, |value| self.string(value)));
        }
        let context: Vec<usize> = step.context.into_iter().map(|at| self.string(at)).collect();
        let fields = json!([
            step.number,
            step.rule as usize,
            if is_here { step.span.line } else { 0 },
            region,
            self.string(step.redex),
            self.string(step.result),
            step.folded,
            context,
            changes,
            self.string(step.output + &step.errors),
        ]);
        self.steps.push(fields.to_string());
    }

    fn string(&mut self, text: String) -> usize {
        self.strings.insert_full(text).0
    }

    /// The page. `cut_short` says why the steps stop before the run does, if they do.
    pub fn into_page(self, cut_short: Option<&str>) -> String {
        let rule = |rule: &Rule| json!([rule.name(), rule.statement()]);
        let run = json!({
            "file": self.file,
            "source": self.source,
            "term": self.term,
            "regions": self.regions,
            "rules": Rule::ALL.iter().map(rule).collect::<Json>(),
            "strings": self.strings.into_iter().collect::<Json>(),
            "cutShort": cut_short,
        });
        // Without a `<`, no text of the program can end the element that holds it.
        let data = format!("[{run},[{}]]", self.steps.join(",")).replace('<', "\\u003c");
        let page = PAGE.replace("/* page.css */", STYLE).replace("/* page.js */", SCRIPT);
        page.replacen("/* data */", &data, 1)
    }
}

/// The position that JavaScript gives each byte of `text`, and its end.
fn utf16_offsets(text: &str) -> Vec<usize> {
    let (mut offsets, mut offset) = (Vec::with_capacity(text.len() + 1), 0);
    for character in text.chars() {
        offsets.extend(std::iter::repeat_n(offset, character.len_utf8()));
        offset += character.len_utf16();
    }
    offsets.push(offset);
    offsets
}
