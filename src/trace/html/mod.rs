//! A trace as one self-contained page. Its text is in one table of strings, and its steps are
//! columns of numbers, which a browser reads quickly.

mod assets;
mod documents;
mod hidden;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde_json::{Value as Json, json};

use super::heap::Picture;
use super::{Step, Tracer};
use crate::delta::engine::Stop;
use crate::link::{Atlas, system_host};
use crate::reference::Rule;
use crate::syntax::{Kind, Term};
use documents::Documents;
use hidden::Hidden;

/// The steps of a run, gathered for the page.
pub struct Recording {
    documents: Documents,
    strings: Strings,
    columns: Columns,
    /// The layers around a redex, as lists of strings.
    contexts: IndexSet<Vec<usize>, FxBuildHasher>,
    /// The position of a step, a stream, and what the step wrote there or read.
    writings: Vec<(usize, &'static str, String)>,
    picture: Picture,
    /// The line of the last step that was drawn.
    drawn_line: u32,
    hidden: Hidden,
}

/// Each has a number for each step.
#[derive(Default)]
struct Columns {
    rule: Vec<usize>,
    place: Vec<usize>,
    redex: Vec<usize>,
    result: Vec<usize>,
    context: Vec<usize>,
    /// How many hidden steps follow it, negated unless it is a call that they are part of.
    hidden: Vec<i64>,
}

impl Recording {
    /// A recording of the steps of `tracer`, which runs `program`. `source` is the Python in
    /// `file` that it was desugared from, or nothing. `atlas` is that of its prelude.
    pub fn new(
        tracer: &mut Tracer,
        program: &Term,
        file: &str,
        source: &str,
        atlas: Atlas,
    ) -> Recording {
        system_host(&mut tracer.engine).into_iter().for_each(|host| host.keep_sources());
        Recording {
            documents: Documents::new(program, file, source, atlas),
            strings: Strings::default(),
            columns: Columns::default(),
            contexts: IndexSet::default(),
            writings: Vec::new(),
            picture: Picture::default(),
            drawn_line: 0,
            hidden: Hidden::default(),
        }
    }

    /// Keeps as many as `room` of the hidden steps of this step, however late it comes.
    pub fn open(&mut self, number: u64, room: usize) {
        self.hidden.wanted = Some((number, room));
    }

    /// Takes the tracer's next step, and adds it.
    pub fn record(&mut self, tracer: &mut Tracer) -> Result<Rule, Stop> {
        let depth = tracer.next_depth()?;
        let (redex, context) =
            (tracer.show(&tracer.engine.term_within(depth), 4), tracer.context(depth));
        let start = self.documents.place(&tracer.site(), &tracer.focus);
        let call = tracer.engine.calls().next().map(|call| call.identity());
        let (step, result) =
            tracer.advance(redex.into(), self.hidden.room(tracer.count + 1, start))?;
        if let Some(host) = system_host(&mut tracer.engine) {
            self.documents.take_in(host.take_sources());
        }
        self.hidden.add(&step, start, &mut self.documents, &tracer.focus);

        // Only a trace that shows the prelude's steps follows one into the prelude.
        let is_shown = tracer.focus.shows_all()
            || step.site.function.as_ref().is_some_and(|function| tracer.focus.owns(function));
        let place = if is_shown { self.documents.place(&step.site, &tracer.focus) } else { 0 };
        let context = context.iter().map(|layer| self.strings.number(layer)).collect();
        let Columns { rule, place: places, redex, result: results, context: contexts, hidden } =
            &mut self.columns;
        let position = rule.len();
        rule.push(step.rule as usize);
        places.push(place);
        redex.push(self.strings.number(&step.redex.plain));
        results.push(self.strings.number(&tracer.show(&result, 3)));
        contexts.push(self.contexts.insert_full(context).0);
        hidden.push(if step.folded > 0 { step.hidden as i64 } else { -(step.hidden as i64) });

        // A call that has ended is not on the line that it returns to.
        let line = if step.rule == Rule::FramePop { 0 } else { step.span.line };
        if position > 0 && line == self.drawn_line && changes_nothing(&step, tracer) {
            self.picture.keep(position);
        } else {
            // This notes a module that the step has entered.
            _ = tracer.next_depth();
            self.picture.update(tracer, position, call.map(|call| (call, line)), &mut self.strings);
            self.drawn_line = line;
        }
        let (rule, typed) = (step.rule, typed_line(&step, &result, tracer));
        let writings = [("output", step.output), ("input", typed), ("errors", step.errors)];
        let writings = writings.into_iter().filter(|(_, text)| !text.is_empty());
        self.writings.extend(writings.map(|(stream, text)| (position, stream, text)));
        Ok(rule)
    }

    /// The page. `cut_short` says why the steps stop before the run does, if they do.
    pub fn into_page(self, cut_short: Option<&str>) -> String {
        let Columns { rule, place, redex, result, context, hidden } = self.columns;
        let (documents, places) = self.documents.into_json();
        let statement = |rule: &Rule| json!([rule.name(), rule.statement()]);
        let mut run = json!({
            "rules": Rule::ALL.iter().map(statement).collect::<Json>(),
            "steps": {
                "rule": rule, "place": place, "redex": redex, "result": result,
                "context": context, "hidden": hidden,
            },
            "writings": self.writings,
            "cutShort": cut_short,
        });
        run["contexts"] = self.contexts.into_iter().collect();
        run["strings"] = self.strings.into_json();
        run["heap"] = self.picture.into_json();
        (run["documents"], run["places"]) = (documents, places);
        assets::page(&run, &self.hidden.into_json())
    }
}

/// Whether the step only read or chose, and so will the next. The picture then stays as it is.
fn changes_nothing(step: &Step, tracer: &Tracer) -> bool {
    use Rule::{GetGlobal, GetVar, IfFalse, IfTrue, LoopNext, Seq, While};
    step.hidden == 0
        && matches!(step.rule, GetVar | GetGlobal | Seq | IfTrue | IfFalse | While | LoopNext)
        && matches!(
            tracer.engine.form(),
            Some(Kind::Ref(..) | Kind::Id(..) | Kind::Seq(..) | Kind::If(..) | Kind::While(..))
        )
}

/// The line that a call of `input` has read, which a terminal would have shown.
fn typed_line(step: &Step, result: &Term, tracer: &Tracer) -> String {
    match result.kind() {
        Kind::Handle(line)
            if step.folded > 0 && step.redex.plain.starts_with("(<function input>") =>
        {
            let line = tracer.engine.heap().str((*line).into());
            line.map(|line| format!("{line}\n")).unwrap_or_default()
        }
        _ => String::new(),
    }
}

/// Texts by their numbers. The first is empty.
pub(super) struct Strings(IndexSet<Box<str>, FxBuildHasher>);

impl Default for Strings {
    fn default() -> Strings {
        Strings(IndexSet::from_iter(["".into()]))
    }
}

impl Strings {
    pub fn number(&mut self, text: &str) -> usize {
        self.0.get_index_of(text).unwrap_or_else(|| self.0.insert_full(text.into()).0)
    }

    fn into_json(self) -> Json {
        self.0.into_iter().map(String::from).collect()
    }
}
