//! A trace as one self-contained page. Its text is in one table of strings, and its steps are
//! columns of numbers, which a browser reads quickly.

mod assets;
mod documents;
mod explanations;
mod hidden;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde_json::{Value as Json, json};

use super::heap::Picture;
use super::{Step, Tracer};
use crate::delta::engine::Stop;
use crate::link::{Atlas, system_host};
use crate::reference::{CallIdentity, Rule};
use crate::syntax::{Kind, Term};
use documents::Documents;
use explanations::Explanations;
pub use explanations::Remark;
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
    /// The position of each step that another thread takes than took the one before, and its name.
    turns: Vec<(usize, String)>,
    explanations: Explanations,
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
            turns: Vec::new(),
            explanations: Explanations::default(),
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
        let position = self.columns.rule.len();
        self.add_columns(&step, &tracer.show(&result, 3), &context, tracer);
        if step.site.function.as_ref().is_some_and(|function| tracer.focus.owns(function)) {
            self.explanations.note(position, &step);
        }
        self.draw(&step, call, tracer);
        let is_new = |name: &String| self.turns.last().is_none_or(|(_, last)| last != name);
        let turn = step.thread.as_ref().map(|thread| thread.name.clone()).filter(is_new);
        self.turns.extend(turn.map(|name| (position, name)));
        let (rule, typed) = (step.rule, typed_line(&step, &result, tracer));
        let writings = [("output", step.output), ("input", typed), ("errors", step.errors)];
        let writings = writings.into_iter().filter(|(_, text)| !text.is_empty());
        self.writings.extend(writings.map(|(stream, text)| (position, stream, text)));
        Ok(rule)
    }

    fn add_columns(&mut self, step: &Step, result: &str, context: &[String], tracer: &Tracer) {
        // Only a trace that shows the prelude's steps follows one into the prelude.
        let is_shown = tracer.focus.shows_all()
            || step.site.function.as_ref().is_some_and(|function| tracer.focus.owns(function));
        let context = context.iter().map(|layer| self.strings.number(layer)).collect();
        let (columns, hidden) = (&mut self.columns, step.hidden as i64);
        columns.rule.push(step.rule as usize);
        columns.place.push(if is_shown {
            self.documents.place(&step.site, &tracer.focus)
        } else {
            0
        });
        columns.redex.push(self.strings.number(&step.redex.plain));
        columns.result.push(self.strings.number(result));
        columns.context.push(self.contexts.insert_full(context).0);
        columns.hidden.push(if step.folded > 0 { hidden } else { -hidden });
    }

    /// Adds the state after a step that `call` took.
    fn draw(&mut self, step: &Step, call: Option<CallIdentity>, tracer: &mut Tracer) {
        let position = self.columns.rule.len() - 1;
        // A call that has ended is not on the line that it returns to.
        let line = if step.rule == Rule::FramePop { 0 } else { step.span.line };
        if position > 0 && line == self.drawn_line && changes_nothing(step, tracer) {
            return self.picture.keep(position);
        }
        tracer.note_module();
        self.picture.update(tracer, position, call.map(|call| (call, line)), &mut self.strings);
        self.drawn_line = line;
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
            "turns": self.turns,
            "cutShort": cut_short,
        });
        run["contexts"] = self.contexts.into_iter().collect();
        run["strings"] = self.strings.into_json();
        run["explanations"] = self.explanations.into_json();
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
