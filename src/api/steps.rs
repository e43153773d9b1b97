//! A run, one step at a time.

use std::fmt;

use super::{Ending, Span};
use crate::trace::{self, Tracer};

/// The steps of a run, each taken when it is asked for. See [`Runner::steps`](super::Runner::steps).
pub struct Steps {
    tracer: Tracer,
    is_bare: bool,
    ending: Option<Ending>,
}

/// One step. It displays as a line of `lpy trace`.
#[derive(Clone, Debug)]
pub struct Step(trace::Step);

impl Steps {
    pub(super) fn new(tracer: Tracer, is_bare: bool) -> Steps {
        Steps { tracer, is_bare, ending: None }
    }

    /// How the run ended, once the iterator has given `None`.
    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }
}

impl Iterator for Steps {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        match self.tracer.step() {
            Ok(step) => return Some(Step(step)),
            Err(stop) => self.ending = Some(Ending::of(self.tracer.engine(), stop, self.is_bare)),
        }
        None
    }
}

impl fmt::Debug for Steps {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Steps").field("ending", &self.ending).finish_non_exhaustive()
    }
}

impl Step {
    /// The name of the rule that applied, such as `E-App`.
    pub fn rule(&self) -> &'static str {
        self.0.rule.name()
    }

    /// The Python source that the redex came from.
    pub fn span(&self) -> Option<Span> {
        Span::of(self.0.span)
    }

    /// The term that was rewritten, abridged for people.
    pub fn redex(&self) -> &str {
        &self.0.redex.plain
    }

    /// What it became, abridged in the same way.
    pub fn result(&self) -> &str {
        &self.0.result.plain
    }

    /// What the step wrote to standard output.
    pub fn stdout(&self) -> &str {
        &self.0.output
    }

    /// What it wrote to standard error.
    pub fn stderr(&self) -> &str {
        &self.0.errors
    }

    /// The object that `lpy trace --format json` prints, which has the changes to ε and Σ too.
    pub fn to_json(&self) -> String {
        self.0.to_json().to_string()
    }
}

impl fmt::Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.to_text(false))
    }
}
