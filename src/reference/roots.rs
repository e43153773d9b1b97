//! What the collector must keep: every location that the term and ε mention.

use super::marks::Suspension;
use super::{Focus, Layer, Reference};
use crate::store::{Continuation, Ref, Tracer};
use crate::syntax::{Environment, Kind, Location, Term, build, descend};

impl Reference {
    pub(super) fn collect(&mut self) {
        self.store.collect(|tracer| {
            tracer.location(self.globals);
            self.context.layers.iter().for_each(|layer| trace_layer(layer, tracer));
            self.pending.locations().for_each(|at| tracer.location(Ref::new(at)));
            match &self.focus {
                Focus::Term(term) => trace_term(term, tracer),
                Focus::Value(value) => tracer.value(*value),
                Focus::Redex(redex) => trace_layer(redex, tracer),
                Focus::Halted(_) => {}
            }
        });
    }
}

impl Continuation for Suspension {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.location(self.globals);
        self.layers.iter().for_each(|layer| trace_layer(layer, tracer));
    }

    fn bytes(&self) -> usize {
        3 * size_of_val(&*self.layers)
    }
}

fn trace_layer(layer: &Layer, tracer: &mut Tracer) {
    // The form still holds its operands as they were written, which are no longer in the term.
    trace_term(&layer.plug(layer.next_operand().map(|_| build::none())), tracer);
    tracer.location(layer.globals);
    if let Some(activation) = &layer.activation {
        tracer.location(activation.globals);
        tracer.location(activation.record);
        activation.variables.iter().for_each(|(_, at)| tracer.location(Ref::new(*at)));
    }
}

fn trace_term(term: &Term, tracer: &mut Tracer) {
    if !term.holds_locations() {
        return;
    }
    let mut keep = |location: &Location| tracer.location(Ref::new(*location));
    term.kind().fun().into_iter().flat_map(|fun| &fun.substituted).for_each(|(_, at)| keep(at));
    match term.kind() {
        Kind::Handle(handle) => tracer.value((*handle).into()),
        Kind::Pointer(at) | Kind::Ref(at, _) | Kind::Running(at, _) => keep(at),
        Kind::InModule(_, Environment::Table(at)) => keep(at),
        Kind::InModule(_, Environment::Bindings(pairs)) => {
            pairs.iter().for_each(|(_, at)| keep(at))
        }
        Kind::ObjVal(object) => object.fields.iter().for_each(|(_, at)| keep(at)),
        _ => {}
    }
    descend(|| term.kind().each_child(|part| trace_term(part, tracer)));
}
