//! One step of a trace, and its JSON form.

use std::fmt;
use std::rc::Rc;

use serde_json::{Value as Json, json};

use super::Thread;
use crate::link::Atlas;
use crate::reference::Rule;
use crate::syntax::{Function, Span};

/// A step of the reference engine, with the hidden steps that follow it.
#[derive(Clone, Debug)]
pub struct Step {
    /// Its position in the trace, counted from 1.
    pub number: u64,
    /// The rule that applied.
    pub rule: Rule,
    /// The Python file that the redex came from.
    pub file: Option<Rc<str>>,
    /// The Python source that the redex came from. Its line is 0 if there is none.
    pub span: Span,
    /// The term that was rewritten.
    pub redex: Phrase,
    /// What it became, or what a call of the prelude gave.
    pub result: Phrase,
    /// How many steps that call took.
    pub folded: u64,
    /// What changed in ε and Σ.
    pub changes: Vec<Change>,
    /// What was written to standard output.
    pub output: String,
    /// What was written to standard error.
    pub errors: String,
    /// The thread that took it, once a thread has been started.
    pub thread: Option<Thread>,
    /// Whether the redex is a name that ε lacks, and that the prelude has found all the same.
    pub(super) is_builtin: bool,
    pub(super) site: Site,
    /// How many hidden steps follow it, within that call or not.
    pub(super) hidden: u64,
    /// As many of them as were asked for.
    pub(super) inner: Vec<Inner>,
}

/// A hidden step.
#[derive(Clone, Debug)]
pub(super) struct Inner {
    pub rule: Rule,
    pub site: Site,
    /// How many frames are around it.
    pub frames: usize,
    pub redex: String,
    pub result: String,
}

/// Where a redex was written.
#[derive(Clone)]
pub(super) struct Site {
    /// The innermost function around it.
    pub function: Option<Rc<Function>>,
    /// Its place in Python, or in a located prelude.
    pub span: Span,
}

impl Site {
    pub fn file(&self) -> Option<Rc<str>> {
        Some(self.function.as_ref()?.description.as_ref()?.file.clone())
    }

    pub fn python_span(&self) -> Span {
        if Atlas::covers(self.span) { Span::default() } else { self.span }
    }
}

impl fmt::Debug for Site {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Site").field(&self.file()).field(&self.span).finish()
    }
}

/// The text of a term or a value.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Phrase {
    /// Without [marks](super::Marks).
    pub plain: String,
    /// With them, if it has any.
    marked: Option<String>,
}

impl Phrase {
    pub(super) fn new(plain: String, marked: String) -> Phrase {
        Phrase { marked: (marked != plain).then_some(marked), plain }
    }

    /// With its shared objects marked.
    pub fn marked(&self) -> &str {
        self.marked.as_ref().unwrap_or(&self.plain)
    }
}

impl From<String> for Phrase {
    fn from(plain: String) -> Phrase {
        Phrase { plain, marked: None }
    }
}

/// A variable or a field that has come, changed or gone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    /// What it is part of.
    pub place: Place,
    /// What it is called there.
    pub name: String,
    /// Its new value, or `None` if it has gone.
    pub value: Option<Phrase>,
    /// Whether it is the library's business, or has only come into view with another module's ε.
    pub is_incidental: bool,
}

/// A part of the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    /// A binding in ε.
    Global,
    /// A variable of the marked frame that has this many outside it.
    Local(usize),
    /// An object that the variables reach, or one of its fields.
    Object,
    /// Any other location in Σ.
    Location,
}

impl Change {
    /// `ε` or `Σ`, for a change that the step itself made. Variables and objects also go by
    /// becoming unreachable, which changes neither.
    pub(super) fn part(&self) -> Option<&'static str> {
        match (self.place, &self.value) {
            (Place::Global, _) => Some("ε"),
            (_, None) => None,
            _ => Some("Σ"),
        }
    }

    fn to_json(&self) -> Option<Json> {
        let value = self.value.as_ref();
        let plain = value.map(|value| &value.plain);
        let mut change = json!({ "in": self.part()?, "name": self.name, "value": plain });
        if let Some(marked) = value.and_then(|value| value.marked.as_deref()) {
            change["marked"] = marked.into();
        }
        Some(change)
    }
}

impl Step {
    /// One object, as docs/tracing.md describes it.
    pub fn to_json(&self) -> Json {
        let mut step = json!({
            "step": self.number,
            "rule": self.rule.name(),
            "file": self.file.as_deref().filter(|file| !file.is_empty()),
            "line": (self.span.line != 0).then_some(self.span.line),
            "redex": self.redex.plain,
            "result": self.result.plain,
            "folded": self.folded,
            "changes": self.changes.iter().filter_map(Change::to_json).collect::<Json>(),
            "stdout": self.output,
            "stderr": self.errors,
        });
        if self.redex.marked.is_some() || self.result.marked.is_some() {
            step["marked"] =
                json!({ "redex": self.redex.marked(), "result": self.result.marked() });
        }
        if let Some(Thread { number, name }) = &self.thread {
            step["thread"] = json!({ "number": number, "name": name });
        }
        step
    }
}
