//! One step of a trace, and its text and JSON forms.

use std::fmt::Write;
use std::rc::Rc;

use serde_json::{Value as Json, json};

use crate::reference::Rule;
use crate::syntax::{Literal, Span, literal_text};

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
    pub redex: String,
    /// What it became, or what a call of the prelude gave.
    pub result: String,
    /// How many steps that call took.
    pub folded: u64,
    /// What changed in ε and Σ.
    pub changes: Vec<Change>,
    /// What was written to standard output.
    pub output: String,
    /// What was written to standard error.
    pub errors: String,
    /// The layers around the redex, outermost first, if they were asked for.
    pub(super) context: Vec<String>,
}

/// A variable, a field or a frame that has come, changed or gone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    /// What it is part of.
    pub place: Place,
    /// What it is called there.
    pub name: String,
    /// Its new value, or `None` if it has gone.
    pub value: Option<String>,
}

/// A part of the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    /// A binding in ε.
    Global,
    /// A variable of the marked frame that has this many outside it.
    Local(usize),
    /// That frame itself.
    Frame(usize),
    /// An object that the variables reach, or one of its fields.
    Object,
    /// Any other location in Σ.
    Location,
}

impl Change {
    /// `ε` or `Σ`, for a change that the step itself made. Variables and objects also go by
    /// becoming unreachable, which changes neither.
    fn part(&self) -> Option<&'static str> {
        match (self.place, &self.value) {
            (Place::Global, _) => Some("ε"),
            (Place::Frame(_), _) | (_, None) => None,
            _ => Some("Σ"),
        }
    }
}

impl Step {
    /// One line, with ANSI colours if `is_coloured`.
    pub fn to_text(&self, is_coloured: bool) -> String {
        let paint = |code: u8, text: &str| match is_coloured {
            true => format!("\x1b[{code}m{text}\x1b[0m"),
            false => text.into(),
        };
        let line =
            if self.span.line == 0 { String::new() } else { format!("line {}", self.span.line) };
        let mut text = format!(
            "{:>5}  {} {} {} {} {}",
            self.number,
            paint(36, &format!("{:<16}", self.rule)),
            paint(2, &format!("{line:<8}")),
            self.redex,
            paint(1, if self.folded == 0 { "→" } else { "→*" }),
            self.result,
        );
        for (part, change) in self.changes.iter().filter_map(|at| Some((at.part()?, at))) {
            let value = change.value.as_deref().unwrap_or("undefined");
            let _ = write!(text, "  {}", paint(33, &format!("; {part} {} = {value}", change.name)));
        }
        for (stream, written) in [("prints", &self.output), ("reports", &self.errors)] {
            if !written.is_empty() {
                let written = literal_text(&Literal::Str(written.as_str().into()));
                let _ = write!(text, "  {}", paint(32, &format!("; {stream} {written}")));
            }
        }
        text
    }

    /// One object, as docs/tracing.md describes it.
    pub fn to_json(&self) -> Json {
        let change =
            |at: &Change| Some(json!({ "in": at.part()?, "name": at.name, "value": at.value }));
        json!({
            "step": self.number,
            "rule": self.rule.name(),
            "file": self.file.as_deref().filter(|file| !file.is_empty()),
            "line": (self.span.line != 0).then_some(self.span.line),
            "redex": self.redex,
            "result": self.result,
            "folded": self.folded,
            "changes": self.changes.iter().filter_map(change).collect::<Json>(),
            "stdout": self.output,
            "stderr": self.errors,
        })
    }
}
