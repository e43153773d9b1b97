//! The marks on a context, and the records through which δ reads them.

use std::any::Any;
use std::rc::Rc;

use super::{EvaluationContext, Exit, Layer};
use crate::delta::engine::Frames;
use crate::store::{Binding, Meta, Ref, Store, Value};
use crate::syntax::{Function, Kind, Location, Name, Scope, Span, Term};

/// The mark on the `frame` of a Python function.
pub(super) struct Activation {
    pub function: Rc<Function>,
    pub globals: Ref,
    /// The variables that it captured, its parameters, and the opening `let`s that have run.
    pub variables: Vec<(Name, Location)>,
    captured: usize,
    /// Whether the next `let` directly in the frame is one of those that open the body.
    is_opening: bool,
    /// Null until δ or a raise asks for one.
    pub record: Ref,
}

impl Activation {
    /// The first `captured` of `variables` are the closure's.
    pub fn new(
        function: Rc<Function>,
        globals: Ref,
        variables: Vec<(Name, Location)>,
        captured: usize,
    ) -> Activation {
        let is_opening = is_local_let(function.body());
        Activation { function, globals, variables, captured, is_opening, record: Ref::NULL }
    }

    fn record(&mut self, store: &mut Store) -> Ref {
        if self.record == Ref::NULL {
            self.record = store.new_frame_record(self.function.clone(), self.globals);
        }
        self.record
    }

    /// Its own variables, and then those that it captured.
    pub fn locals(&self) -> Vec<(Name, Binding)> {
        let (captured, own) = self.variables.split_at(self.captured);
        let cell = |(name, at): &(Name, Location)| (*name, Binding::Cell(Ref::new(*at)));
        let to_come = if self.is_opening { self.function.locals() } else { Vec::new() };
        let to_come = to_come.into_iter().skip(own.len());
        let to_come = to_come.map(|name| (name, Binding::Value(Value::UNDEFINED)));
        own.iter().map(cell).chain(to_come).chain(captured.iter().map(cell)).collect()
    }

    /// Brings the record up to date, if there is one.
    fn write(&self, store: &mut Store, span: Span, back: Ref, active: bool) {
        if let Some(record) = store.frame_record_mut(self.record) {
            (record.span, record.back, record.active) = (span.or(record.raised_at), back, active);
            record.locals = self.locals();
        }
    }
}

fn is_local_let(term: &Term) -> bool {
    matches!(term.kind(), Kind::Let { scope: Scope::Local, .. })
}

/// K, the context between a `running` and the `suspend` that left it; or all of a parked E.
pub(super) struct Suspension {
    pub layers: Vec<Layer>,
    /// The span of the `suspend`.
    pub span: Span,
    /// The ε of the `suspend`.
    pub globals: Ref,
}

impl Suspension {
    /// Brings the records of the frames inside up to date, as inactive ones.
    pub fn write_records(&self, store: &mut Store) {
        for (position, layer) in self.layers.iter().enumerate() {
            if let Some(activation) = layer.activation.as_ref().filter(|a| a.record != Ref::NULL) {
                activation.write(
                    store,
                    span_of(&self.layers, position, self.span),
                    Ref::NULL,
                    false,
                );
            }
        }
    }
}

/// Where the frame at `position` has got to: the call that it is making, or else the hole.
pub(super) fn span_of(layers: &[Layer], position: usize, hole: Span) -> Span {
    layers[position + 1..].iter().find(|layer| layer.is_boundary()).map_or(hole, |call| call.span)
}

impl EvaluationContext {
    /// The marked frames and their positions, innermost first.
    pub fn activations(&self) -> impl Iterator<Item = (usize, &Activation)> {
        let marked =
            |&position: &usize| Some((position, self.layers[position].activation.as_deref()?));
        self.boundaries.iter().rev().filter_map(marked)
    }

    fn record_at(&mut self, store: &mut Store, position: usize) -> Option<Ref> {
        Some(self.layers[position].activation.as_mut()?.record(store))
    }

    /// The record of the innermost marked frame outside `position`, or null.
    fn caller_record(&mut self, store: &mut Store, position: usize) -> Ref {
        let caller = self.activations().map(|(at, _)| at).find(|at| *at < position);
        caller.and_then(|at| self.record_at(store, at)).unwrap_or_default()
    }

    fn refresh_at(&mut self, store: &mut Store, position: usize) {
        let back = self.caller_record(store, position);
        if let Some(activation) = &self.layers[position].activation {
            activation.write(store, span_of(&self.layers, position, self.span), back, true);
        }
    }

    /// Brings the records of a context that is about to be parked up to date, as inactive ones.
    pub fn write_parked_records(&mut self, store: &mut Store) {
        for position in self.activations().map(|(position, _)| position).collect::<Vec<_>>() {
            if let Some(record) = self.layers[position].record().and_then(Ref::non_null) {
                self.refresh_at(store, position);
                store.frame_record_mut(record).into_iter().for_each(|it| it.active = false);
            }
        }
    }

    /// Whether the hole held a call that has a switch point after it. It no longer does.
    pub fn take_call(&mut self) -> bool {
        self.layers.last_mut().is_some_and(|around| std::mem::take(&mut around.awaits_call))
    }

    /// Notes the variable of a `let` with this body, if it is one that opens a marked frame.
    pub fn note_variable(&mut self, name: Name, location: Location, body: &Term) {
        let activation = self.layers.last_mut().and_then(|layer| layer.activation.as_mut());
        if let Some(activation) = activation.filter(|activation| activation.is_opening) {
            activation.variables.push((name, location));
            activation.is_opening = is_local_let(body);
        }
    }

    /// Writes the record of a frame that has just been popped, for the last time.
    pub fn retire(&mut self, store: &mut Store, activation: &Activation) {
        if activation.record != Ref::NULL {
            let ends_coroutine = matches!(self.innermost(), Some(Kind::Running(..)));
            let back =
                if ends_coroutine { Ref::NULL } else { self.caller_record(store, self.depth()) };
            activation.write(store, self.span, back, false);
            store
                .frame_record_mut(activation.record)
                .into_iter()
                .for_each(|it| it.has_ended = true);
        }
    }

    /// Adds to the traceback of `raised`, if the function that it has just entered is marked.
    pub fn note_raise(&mut self, store: &mut Store, raised: Value) {
        let position = self.boundaries.last().copied();
        if let Some(record) = position.and_then(|position| self.record_at(store, position)) {
            store.record_unwinding(raised, record, self.span);
        }
    }
}

pub(super) fn suspension(store: &Store, coroutine: Ref) -> Option<&Suspension> {
    let Meta::Coroutine(coroutine) = &store.object(coroutine).meta else { return None };
    (coroutine.context.as_deref()? as &dyn Any).downcast_ref()
}

/// Whether a coroutine is suspended, and has a marked frame.
pub(super) fn has_marked_frame(store: &Store, coroutine: Ref) -> bool {
    suspension(store, coroutine).is_some_and(|k| k.layers.iter().any(|at| at.activation.is_some()))
}

/// Takes the context out of a suspended coroutine.
pub(super) fn take_suspension(store: &mut Store, coroutine: Ref) -> Option<Box<Suspension>> {
    (store.coroutine_mut(coroutine.into())?.context.take()? as Box<dyn Any>).downcast().ok()
}

impl Frames for EvaluationContext {
    fn record(&mut self, store: &mut Store, depth: usize) -> Option<Ref> {
        let (position, _) = self.activations().nth(depth)?;
        self.record_at(store, position)
    }

    fn refresh(&mut self, store: &mut Store, record: Ref) {
        let found = self.activations().find(|(_, activation)| activation.record == record);
        if let Some((position, _)) = found {
            self.refresh_at(store, position);
        }
    }

    fn coroutine_record(&mut self, store: &mut Store, coroutine: Ref) -> Option<Ref> {
        if let Some(mut suspension) = take_suspension(store, coroutine) {
            let outermost = suspension.layers.iter_mut().find_map(|at| at.activation.as_mut());
            let record = outermost.map(|activation| activation.record(store));
            suspension.write_records(store);
            store.coroutine_mut(coroutine.into())?.context = Some(suspension);
            return record;
        }
        let start = self.layers.iter().rposition(
            |layer| matches!(layer.form.kind(), Kind::Running(at, _) if *at == coroutine.number()),
        )?;
        let (position, _) = self.activations().take_while(|(at, _)| *at > start).last()?;
        let record = self.record_at(store, position);
        self.refresh_at(store, position);
        record
    }

    fn globals(&self, depth: usize) -> Option<Ref> {
        self.activations().nth(depth).map(|(_, activation)| activation.globals)
    }

    fn depth(&self) -> usize {
        self.marked_frames
    }

    fn handled(&mut self) -> Option<Value> {
        self.handled.last().copied()
    }

    fn handled_in_coroutine(&self) -> Option<Value> {
        let (start, _) = self.stop_of(Exit::Suspend)?;
        self.layers[start..].iter().rev().find_map(Layer::handled)
    }

    fn coroutine_handled(&self, store: &Store, coroutine: Ref) -> Option<Value> {
        suspension(store, coroutine)?.layers.iter().rev().find_map(Layer::handled)
    }
}
