//! A line of an explanation, with those beneath it.

use std::rc::Rc;

use serde_json::{Value as Json, json};

use crate::syntax::Span;

/// One thing that happened, in words.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub kind: Kind,
    /// The words. For [`Kind::Output`] and [`Kind::Errors`], just what was written.
    pub text: String,
    /// The Python that it is about, unless it only goes on from the line above.
    pub place: Option<Place>,
    /// What in the prelude said it.
    pub origin: Option<Origin>,
    /// The thread that took the step, if there is more than one.
    pub thread: Option<Rc<str>>,
    /// What happened in the course of it.
    pub children: Vec<Line>,
    /// Whether it is too ordinary to show unless it is asked for.
    pub(super) is_detail: bool,
    /// For a call: how much of the text is `f(1)`, and whether the inside of the callee is folded.
    pub(super) call: Option<(usize, bool)>,
}

/// What a line stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// An operation of the program. The text begins with its source.
    Operation,
    /// A step that the prelude took.
    #[default]
    Remark,
    /// A write to standard output.
    Output,
    /// A write to standard error.
    Errors,
    /// Operations that are left out.
    Fold,
}

/// A stretch of the program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub file: Rc<str>,
    pub span: Span,
}

/// A place in the prelude, or in a file that is laid over it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    /// `%try-operand`, or `%list.__iadd__`
    pub definition: String,
    pub file: String,
    pub line: usize,
}

impl Line {
    pub(super) fn new(kind: Kind, text: String) -> Line {
        Line { kind, text, ..Line::default() }
    }

    /// Whether it is something that the program wrote.
    pub(super) fn is_written(&self) -> bool {
        matches!(self.kind, Kind::Output | Kind::Errors)
    }

    /// How many lines it is, less the operations beneath it.
    pub(super) fn own_size(&self) -> usize {
        1 + self.children.iter().filter(|it| it.place.is_none()).map(Line::own_size).sum::<usize>()
    }

    /// Takes out its own details, or else all of its own remarks.
    pub(super) fn drop_details(&mut self, takes_all: bool) {
        let is_own = |line: &Line| line.kind == Kind::Remark && line.place.is_none();
        self.children.retain(|child| !(is_own(child) && (takes_all || child.is_detail)));
        let own = self.children.iter_mut().filter(|child| is_own(child));
        own.for_each(|child| child.drop_details(false));
    }

    /// Makes one line of an operation and the call that it begins with, if that only repeats it.
    /// The arguments of a callee whose inside is folded are of little interest, so they may differ.
    pub(super) fn absorb_call(&mut self) {
        let Some(Line { text, call: Some((length, is_folded)), .. }) = self.children.first() else {
            return;
        };
        let (call, rest) = text.split_at(*length);
        let callee = call.split_inclusive('(').next().unwrap_or(call);
        if self.text == call || *is_folded && self.text.starts_with(callee) {
            self.text += rest;
            let inner = std::mem::take(&mut self.children[0].children);
            self.children.splice(..1, inner);
        }
    }

    /// One object, as docs/explain.md describes it.
    pub fn to_json(&self) -> Json {
        let kind = match self.kind {
            Kind::Operation => "operation",
            Kind::Remark => "remark",
            Kind::Output => "output",
            Kind::Errors => "errors",
            Kind::Fold => "fold",
        };
        let mut object = json!({ "kind": kind, "text": self.text });
        if let Some(Place { file, span }) = &self.place {
            object["file"] = json!(**file);
            object["span"] = json!({
                "line": span.line,
                "column": span.column,
                "end_line": span.end_line,
                "end_column": span.end_column,
            });
        }
        if let Some(Origin { definition, file, line }) = &self.origin {
            object["prelude"] = json!({ "definition": definition, "file": file, "line": line });
        }
        if let Some(thread) = &self.thread {
            object["thread"] = json!(**thread);
        }
        object["lines"] = self.children.iter().map(Line::to_json).collect();
        object
    }
}
