//! Rules that take the turn from one thread, and give it to another.

use std::any::Any;

use super::{Reduced, Step, application, to_term, to_value};
use crate::delta::Fault;
use crate::delta::engine::{Trap, handler};
use crate::delta::threads::{Destination, is_written_call, park, take_destination};
use crate::reference::marks::Suspension;
use crate::reference::{Focus, Layer, Reference, Rule};
use crate::store::Value;
use crate::syntax::build::seq;
use crate::syntax::{Kind, Span, Term};

impl Reference {
    /// - E-Switch: `E[(switch-thread p q)]` → `E′[None]`
    /// - E-SwitchStart: `E[(switch-thread p q)]` → `(app f (v ...))`
    pub(super) fn switch(&mut self, from: Value, to: Value) -> Reduced {
        let destination = take_destination(&mut self.store, from, to)?;
        self.context.write_parked_records(&mut self.store);
        let (span, layers) = (self.context.span, std::mem::take(&mut self.context).layers);
        park(&mut self.store, from, Box::new(Suspension { layers, span, globals: self.globals }));
        match destination {
            Destination::Fresh(start) => {
                let (callee, arguments) = start.split_first().unwrap_or((&Value::NONE, &[]));
                self.context.span = Span::default();
                to_term(Rule::SwitchStart, application(*callee, arguments))
            }
            Destination::Parked(context) => {
                let context = (context as Box<dyn Any>).downcast();
                self.put_back(*context.map_err(|_| Fault::expected("a parked coroutine"))?);
                to_value(Rule::Switch, Value::NONE)
            }
        }
    }

    /// E-Preempt: `e` → `(seq (%preempt) e)`
    pub(super) fn preempt(&mut self, rest: &Term) -> Step {
        let rest = self.pending.apply(rest);
        self.pending.clear();
        let mut step = self.trap(Rule::Preempt, Trap::Preempt);
        if let Focus::Term(handler) = &mut step.contractum {
            *handler = seq([handler.clone(), rest]);
        }
        step
    }

    /// Counts a switch point, if the hole is in the own body of a marked frame.
    pub(crate) fn pass_switch_point(&mut self) {
        if self.has_switch_points() && self.store.quantum.pass() {
            self.is_preempted = handler(&self.store, Trap::Preempt.name(), 0).is_some();
        }
    }

    /// Marks the hole as a switch point for the value that will fill it, if the redex is a call.
    pub(super) fn note_call(&mut self, redex: &Layer) {
        if self.has_switch_points()
            && matches!(redex.form.kind(), Kind::App { callee, .. } if is_written_call(callee))
            && let Some(around) = self.context.layers.last_mut()
        {
            around.awaits_call = true;
        }
    }

    fn has_switch_points(&self) -> bool {
        let is_marked = |frame: &usize| self.context.layers[*frame].activation.is_some();
        self.store.quantum.has_been_set && self.context.boundaries.last().is_some_and(is_marked)
    }
}
