//! The steps of the reference engine, as people and tools read them. docs/tracing.md is the manual.

mod effects;
mod focus;
mod html;
mod snapshot;
mod step;
mod values;

pub use focus::Focus;
pub use html::Recording;
pub use step::{Change, Place, Step};
pub use values::Describer;

use std::rc::Rc;

use crate::delta::engine::{Engine, Stop};
use crate::link::system_host;
use crate::reference::{Reference, Rule};
use crate::syntax::{Format, Kind, Span, Style, Term, build};
use snapshot::Snapshot;

/// How many characters of a string a step shows.
const CHARACTERS: usize = 40;
/// How many layers of the context around a redex a step keeps.
const LAYERS: usize = 5;
/// What stands for the hole in the text of a layer. Anywhere else, the printer escapes it.
const HOLE: &str = "\0";

/// Runs the reference engine, and reports the steps that a [`Focus`] shows. Each hidden step is
/// folded into the shown one before it.
pub struct Tracer {
    engine: Reference,
    focus: Focus,
    describer: Describer,
    fuel: u64,
    /// How many steps have been shown or skipped.
    count: u64,
    /// The state as it was last reported, unless steps have been skipped since.
    snapshot: Option<Snapshot>,
    /// The end that the engine has come to.
    stop: Option<Stop>,
    keeps_context: bool,
}

/// What the hidden steps after a shown one came to.
struct Folded {
    steps: u64,
    /// The value or the raise that a call of the prelude ended in, unless it called the program.
    outcome: Option<Term>,
}

impl Tracer {
    /// Runs `engine` up to the first step that `focus` shows. `fuel` bounds the steps from there
    /// on, shown or not.
    pub fn new(mut engine: Reference, focus: Focus, fuel: Option<u64>) -> Tracer {
        let stop = focus.reach_start(&mut engine).err();
        let describer = Describer::new(engine.heap(), CHARACTERS);
        let (fuel, snapshot) = (fuel.unwrap_or(u64::MAX), Some(Snapshot::default()));
        Tracer { engine, focus, describer, fuel, count: 0, snapshot, stop, keeps_context: false }
    }

    /// Takes the present state as known, so that the next step reports only its own changes.
    pub fn assume_state(&mut self) {
        self.snapshot = None;
    }

    /// The engine, as the steps so far have left it.
    pub fn engine(&mut self) -> &mut Reference {
        &mut self.engine
    }

    /// The end that the run has come to, if there is no further step to show.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// Takes the next step without describing it.
    pub fn skip(&mut self) -> Result<Rule, Stop> {
        let depth = self.next_depth()?;
        let rule = self.take_step()?;
        self.fold(rule, depth);
        self.take_output();
        self.snapshot = None;
        self.count += 1;
        Ok(rule)
    }

    /// Takes the next step, and describes it.
    pub fn step(&mut self) -> Result<Step, Stop> {
        let depth = self.next_depth()?;
        let before = self.snapshot.take().unwrap_or_else(|| self.look());
        let (place, redex) = (self.place(), self.engine.term_within(depth));
        let (redex_text, context) = (self.show(&redex, 4), self.context(depth));
        let hole = self.engine.term_within(self.engine.depth());

        let rule = self.take_step()?;
        // The end of a call, and a raise from the prelude, belong to where they lead.
        let leads_away =
            rule == Rule::FramePop || place.0.is_none() && self.engine.depth() <= depth;
        let (file, span) = if leads_away { self.place() } else { place };
        let contractum = self.engine.term_within(depth);
        let Folded { steps: folded, outcome } = self.fold(rule, depth);
        let calls_back = || Term::new(Kind::Frame(build::global("…")));
        let result = if folded == 0 { contractum } else { outcome.unwrap_or_else(calls_back) };
        let after = self.look();
        let mut changes = before.changes_to(&after);
        self.add_effects(rule, &hole, &result, &mut changes);
        self.snapshot = Some(after);
        self.count += 1;
        let (output, errors) = self.take_output();
        Ok(Step {
            number: self.count,
            rule,
            file,
            span,
            redex: redex_text,
            result: self.show(&result, 3),
            context,
            folded,
            changes,
            output,
            errors,
        })
    }

    fn next_depth(&mut self) -> Result<usize, Stop> {
        self.stop.map_or_else(|| self.engine.redex_depth(), Err)
    }

    fn take_step(&mut self) -> Result<Rule, Stop> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::Paused)?;
        self.engine.step()
    }

    /// The Python file and span of the hole. A `seq` belongs to the statement that it has finished.
    fn place(&self) -> (Option<Rc<str>>, Span) {
        let function = self.engine.function_at(self.engine.depth() + 1);
        let description = function.and_then(|function| function.description.as_ref());
        let span = match self.engine.form() {
            Some(Kind::Seq(first, _)) => first.span(),
            _ => self.engine.span(),
        };
        (description.map(|description| description.file.clone()), span)
    }

    /// Takes the hidden steps that follow a step at `depth`.
    fn fold(&mut self, rule: Rule, depth: usize) -> Folded {
        let mut folded = Folded { steps: 0, outcome: None };
        self.stop = self.fold_into(&mut folded, rule, depth).err();
        folded
    }

    fn fold_into(&mut self, folded: &mut Folded, rule: Rule, depth: usize) -> Result<(), Stop> {
        if rule.calls_handler() && !self.focus.shows_all() {
            self.take_step()?;
            folded.steps += 1;
        }
        let is_call = self.engine.depth() > depth && self.focus.is_in_prelude(&self.engine);
        let hole = |engine: &Reference| Some(engine.term_within(engine.depth()));
        loop {
            let is_shown = self.focus.shows_next(&mut self.engine)?;
            if is_call && folded.outcome.is_none() && self.engine.redex_depth()? < depth {
                folded.outcome = hole(&self.engine);
            }
            if is_shown {
                return Ok(());
            }
            self.take_step()?;
            if is_call && folded.outcome.is_none() {
                folded.steps += 1;
                if self.engine.depth() <= depth {
                    folded.outcome = hole(&self.engine);
                }
            }
        }
    }

    fn look(&self) -> Snapshot {
        Snapshot::of(&self.engine, &self.describer)
    }

    /// The innermost layers around `depth`, outermost first, as far out as the prelude.
    fn context(&self, depth: usize) -> Vec<String> {
        let nearest = (0..depth).rev().take(if self.keeps_context { LAYERS } else { 0 });
        let mut layers = Vec::new();
        for position in nearest {
            layers.push(self.show(&self.engine.layer_around(position, build::global(HOLE)), 2));
            if self.focus.hides(&self.engine, position) {
                break;
            }
        }
        layers.reverse();
        layers
    }

    /// The term on one line, without what is nested more than `depth` deep.
    fn show(&self, term: &Term, depth: usize) -> String {
        let shown = |term: &Term| match term.kind() {
            Kind::Handle(handle) => {
                Some(self.describer.describe(self.engine.heap(), (*handle).into()))
            }
            _ => None,
        };
        let length = if matches!(term.kind(), Kind::Seq(..)) { 2 } else { 6 };
        let style =
            Style { depth, length, is_brief: true, shown: &shown, ..Style::line(Format::Short) };
        style.page(term).text
    }

    /// What the program has written to its standard output and error, if they are captured.
    fn take_output(&mut self) -> (String, String) {
        let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
        let host = system_host(&mut self.engine as &mut dyn Engine);
        host.map(|host| (text(host.take_output()), text(host.take_errors()))).unwrap_or_default()
    }
}
