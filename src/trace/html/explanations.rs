//! The explanations of a page's steps. They are found after the run, by whoever made it.

use std::rc::Rc;

use serde_json::Value as Json;

use super::Recording;
use crate::reference::Rule;
use crate::syntax::Span;
use crate::trace::Step;

/// How many lines of one explanation are kept.
const LINES: usize = 40;

/// A line of an explanation.
pub struct Remark {
    /// How many lines it is beneath.
    pub depth: usize,
    /// Its words.
    pub text: String,
    /// The definition in the prelude that it comes from, with that one's file and line.
    pub origin: Option<(String, String, usize)>,
}

#[derive(Default)]
pub(super) struct Explanations {
    /// The position, the file and the span of each step that may have one.
    operations: Vec<(usize, Rc<str>, Span)>,
    /// By the position of a step: the depth, text, definition and place of each line.
    lines: serde_json::Map<String, Json>,
}

impl Explanations {
    /// Notes a step of the program's own, if it is an application or a trap that the program wrote.
    pub fn note(&mut self, position: usize, step: &Step) {
        use Rule::{App, AppArity, AppNonClosure, AppVarArgs1, AppVarArgsArity};
        let is_operation = matches!(
            step.rule,
            App | AppVarArgs1
                | AppArity
                | AppVarArgsArity
                | AppNonClosure
                | Rule::UnboundGlobal
                | Rule::GetVarUndef
        );
        let is_unwritten = ["(%interrupt", "(%preempt", "(%observe"]
            .iter()
            .any(|it| step.redex.plain.starts_with(it));
        if let Some(file) = step.file.as_ref().filter(|_| is_operation && !is_unwritten) {
            self.operations.push((position, file.clone(), step.span));
        }
    }

    pub fn into_json(self) -> Json {
        self.lines.into()
    }
}

impl Recording {
    /// How many of the steps so far may have an explanation.
    pub fn operations(&self) -> usize {
        self.explanations.operations.len()
    }

    /// Asks for the explanation of each of those in turn, by its file and its span.
    pub fn explain(&mut self, mut explain: impl FnMut(&Rc<str>, Span) -> Vec<Remark>) {
        for (position, file, span) in std::mem::take(&mut self.explanations.operations) {
            let mut remarks = explain(&file, span);
            if remarks.len() > LINES {
                let text = format!("… {} more", remarks.split_off(LINES).len());
                remarks.push(Remark { depth: 1, text, origin: None });
            }
            let mut fields = Vec::new();
            for Remark { depth, text, origin } in remarks {
                let (definition, file, line) = origin.unwrap_or_default();
                let (text, definition) =
                    (self.strings.number(&text), self.strings.number(&definition));
                fields.extend([
                    depth,
                    text,
                    definition,
                    self.documents.line_of_prelude(&file, line),
                ]);
            }
            if !fields.is_empty() {
                self.explanations.lines.insert(position.to_string(), fields.into());
            }
        }
    }
}
