//! The steps of the reference engine, as people and tools read them. docs/tracing.md is the manual.

mod effects;
mod focus;
mod folding;
mod heap;
mod html;
mod input;
mod modules;
mod sharing;
mod snapshot;
mod step;
mod text;
mod threads;
mod values;

pub use focus::Focus;
pub use html::{Recording, Remark};
pub use sharing::Marks;
pub use step::{Change, Phrase, Place, Step};
pub use threads::Thread;
pub use values::Describer;
pub(crate) use values::{class_name, is_special, short_name, slot};

use std::cell::RefCell;

use crate::delta::engine::{Engine, Stop};
use crate::link::system_host;
use crate::reference::{Reference, Rule};
use crate::store::Value;
use crate::syntax::{Format, Kind, Style, Term, build};
use folding::Folded;
use input::Listener;
use modules::OwnModules;
use snapshot::Snapshot;
use step::Site;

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
    marks: RefCell<Marks>,
    modules: OwnModules,
    fuel: u64,
    /// How many steps have been shown or skipped.
    count: u64,
    /// The state as it was last reported, unless steps have been skipped since.
    snapshot: Option<Snapshot>,
    /// The end that the engine has come to.
    stop: Option<Stop>,
    /// What the program has written to its standard output and error during this step.
    written: (String, String),
    listener: Option<Listener>,
}

impl Tracer {
    /// Runs `engine` up to the first step that `focus` shows. `fuel` bounds the steps from there
    /// on, shown or not.
    pub fn new(mut engine: Reference, focus: Focus, fuel: Option<u64>) -> Tracer {
        let stop = focus.reach_start(&mut engine).err();
        Tracer {
            describer: Describer::new(engine.heap(), CHARACTERS),
            engine,
            focus,
            marks: RefCell::default(),
            modules: OwnModules::default(),
            fuel: fuel.unwrap_or(u64::MAX),
            count: 0,
            snapshot: Some(Snapshot::default()),
            stop,
            written: Default::default(),
            listener: None,
        }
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
        self.fold(rule, depth, 0);
        self.finish_step();
        self.snapshot = None;
        Ok(rule)
    }

    /// Takes the next step, and describes it.
    pub fn step(&mut self) -> Result<Step, Stop> {
        self.open(0)
    }

    /// The same, with as many as `room` of the hidden steps that follow it.
    pub fn open(&mut self, room: usize) -> Result<Step, Stop> {
        let depth = self.next_depth()?;
        let before = self.snapshot.take().unwrap_or_else(|| self.look());
        let (redex, hole) =
            (self.phrase(&self.engine.term_within(depth), 4), hole_of(&self.engine));
        let (step, result) = self.advance(redex, room)?;
        let after = self.look();
        let mut changes = self.changes_between(&before, &after);
        self.add_effects(step.rule, &hole, &result, &mut changes);
        self.snapshot = Some(after);
        Ok(Step { result: self.phrase(&result, 3), changes, ..step })
    }

    /// Takes the next step. Gives it without its changes, and its result as a term.
    fn advance(&mut self, redex: Phrase, room: usize) -> Result<(Step, Term), Stop> {
        let (depth, site) = (self.next_depth()?, self.site());
        let store = self.engine.heap();
        let thread = threads::current(store).map(|it| Thread::new(store, it.number, it.name));
        let rule = self.take_step()?;
        // The end of a call, and a raise from the prelude, belong to where they lead.
        let leads_away =
            rule == Rule::FramePop || site.file().is_none() && self.engine.depth() <= depth;
        let site = if leads_away { self.site() } else { site };
        let contractum = self.engine.term_within(depth);
        let Folded { steps: folded, outcome, hidden, inner, .. } = self.fold(rule, depth, room);
        let calls_back = || Term::new(Kind::Frame(build::global("…")));
        let result = if folded == 0 { contractum } else { outcome.unwrap_or_else(calls_back) };
        let (output, errors) = self.finish_step();
        let step = Step {
            number: self.count,
            rule,
            file: site.file(),
            span: site.python_span(),
            redex,
            result: Phrase::default(),
            is_builtin: rule == Rule::UnboundGlobal && folded > 0 && result.is_value(),
            folded,
            changes: Vec::new(),
            output,
            errors,
            thread,
            site,
            hidden,
            inner,
        };
        Ok((step, result))
    }

    /// Finds the next step, and gives the depth of its redex.
    fn next_depth(&mut self) -> Result<usize, Stop> {
        let depth = self.stop.map_or_else(|| self.engine.redex_depth(), Err)?;
        self.note_module();
        Ok(depth)
    }

    fn note_module(&mut self) {
        if let Some(call) = self.engine.calls().next()
            && self.focus.owns(call.function())
        {
            self.modules.note(self.engine.heap(), call.globals());
        }
    }

    fn take_step(&mut self) -> Result<Rule, Stop> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::Paused)?;
        self.announce_waiting();
        self.engine.step()
    }

    /// Counts a step, and gives what it wrote to standard output and error.
    fn finish_step(&mut self) -> (String, String) {
        self.count += 1;
        self.collect_output();
        std::mem::take(&mut self.written)
    }

    /// Where the hole is. A `seq` belongs to the statement that it has finished.
    fn site(&self) -> Site {
        let span = match self.engine.form() {
            Some(Kind::Seq(first, _)) => first.span(),
            _ => self.engine.span(),
        };
        Site { function: self.engine.function_at(self.engine.depth() + 1).cloned(), span }
    }

    /// The innermost layers around `depth`, outermost first, as far out as the prelude.
    fn context(&self, depth: usize) -> Vec<String> {
        let mut layers = Vec::new();
        for position in (0..depth).rev().take(LAYERS) {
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
        line_of(term, depth, |value| self.describer.describe(self.engine.heap(), value))
    }

    /// The same, both plain and with its shared objects marked.
    fn phrase(&self, term: &Term, depth: usize) -> Phrase {
        let marked = line_of(term, depth, |value| {
            self.describer.describe_marked(self.engine.heap(), value, &mut self.marks.borrow_mut())
        });
        Phrase::new(
            if marked.contains('#') { self.show(term, depth) } else { marked.clone() },
            marked,
        )
    }

    /// Takes in what the program has written, if its streams are captured.
    fn collect_output(&mut self) {
        let Some(host) = system_host(&mut self.engine as &mut dyn Engine) else { return };
        let (output, errors) = &mut self.written;
        for (text, bytes) in [(errors, host.take_errors()), (output, host.take_output())] {
            let new = String::from_utf8_lossy(&bytes);
            self.listener.iter_mut().for_each(|listener| listener.hear(&new));
            text.push_str(&new);
        }
    }
}

/// What is in the hole.
fn hole_of(engine: &Reference) -> Term {
    engine.term_within(engine.depth())
}

fn line_of(term: &Term, depth: usize, describe: impl Fn(Value) -> String) -> String {
    let shown = |term: &Term| match term.kind() {
        Kind::Handle(handle) => Some(describe((*handle).into())),
        _ => None,
    };
    let length = if matches!(term.kind(), Kind::Seq(..)) { 2 } else { 6 };
    let style =
        Style { depth, length, is_brief: true, shown: &shown, ..Style::line(Format::Short) };
    style.page(term).text
}
