//! Rules that move a piece of context into Σ and back.

use super::{Reduced, application, to_term, to_value};
use crate::delta::Fault;
use crate::delta::engine::has_room_to_resume;
use crate::reference::marks::{Suspension, take_suspension};
use crate::reference::{Exit, Layer, Reference, Rule, value_term};
use crate::store::{Coroutine, Ref, Status, Value};
use crate::syntax::build::{none, raise};
use crate::syntax::{Kind, Location, Term};

impl Reference {
    /// - E-Start: `(resume p v)` → `(running p (app f (v′ ...)))`
    /// - E-Resume: `(resume p v)` → `(running p K[v])`
    pub(super) fn resume(&mut self, coroutine: Value, value: Value) -> Reduced {
        let (coroutine, start) = self.wake(coroutine)?;
        if let Some((callee, arguments)) = start.split_first() {
            let running = Kind::Running(coroutine.number(), application(*callee, arguments));
            return to_term(Rule::Start, Term::new(running));
        }
        if !self.reinstate(coroutine)? {
            return self.overflow();
        }
        to_value(Rule::Resume, value)
    }

    /// - E-StartRaise: `(resume-raise p v)` → `(raise v)`
    /// - E-ResumeRaise: `(resume-raise p v)` → `(running p K[(raise v)])`
    pub(super) fn resume_raise(&mut self, coroutine: Value, value: Value) -> Reduced {
        let (coroutine, start) = self.wake(coroutine)?;
        if !start.is_empty() {
            self.finish(coroutine.number());
            return to_term(Rule::StartRaise, raise(value_term(value)));
        }
        if !self.reinstate(coroutine)? {
            return self.overflow();
        }
        self.context.note_raise(&mut self.store, value);
        to_term(Rule::ResumeRaise, raise(value_term(value)))
    }

    /// E-Suspend: `(running p K[(suspend v)])` → `v`
    pub(super) fn suspend(&mut self, value: Value) -> Reduced {
        let stop = self.context.stop_of(Exit::Suspend).map(|(at, form)| (at, form.kind()));
        let Some((position, &Kind::Running(coroutine, _))) = stop else {
            return Err(Fault::expected("a coroutine around suspend"));
        };
        let mut layers = Vec::with_capacity(self.context.depth() - position);
        layers.extend((position + 1..self.context.depth()).filter_map(|_| self.context.pop()));
        layers.reverse();
        let suspension = Suspension { layers, span: self.context.span, globals: self.globals };
        suspension.write_records(&mut self.store);
        if let Some(running) = self.context.pop() {
            (self.context.span, self.globals) = (running.span, running.globals);
        }
        if let Some(coroutine) = self.coroutine_at(coroutine) {
            coroutine.status = Status::Suspended;
            coroutine.context = Some(Box::new(suspension));
        }
        to_value(Rule::Suspend, value)
    }

    /// E-CoroutineDone: `(running p v)` → `v`
    pub(super) fn coroutine_done(&mut self, running: &Layer, value: Value) -> Reduced {
        self.leave(running);
        to_value(Rule::CoroutineDone, value)
    }

    /// The record that δ has already made for a frame in the hole, or null.
    pub(super) fn first_frame(&mut self) -> Ref {
        match self.context.innermost() {
            Some(&Kind::Running(at, _)) => {
                let coroutine = self.store.location(at).unwrap_or_default();
                self.store.take_first_frame(coroutine.into())
            }
            _ => Ref::NULL,
        }
    }

    /// Marks a coroutine as running. Gives its function and arguments if it was fresh.
    fn wake(&mut self, value: Value) -> Result<(Ref, Vec<Value>), Fault> {
        self.store.take_early_assignments(value);
        let (Some(location), Some(coroutine)) = (value.as_ref(), self.store.coroutine_mut(value))
        else {
            return Err(Fault::expected("a coroutine"));
        };
        if let Status::Running | Status::Done | Status::Parked = coroutine.status {
            return Err(Fault::expected("a fresh or a suspended coroutine"));
        }
        coroutine.status = Status::Running;
        Ok((location, std::mem::take(&mut coroutine.start).into()))
    }

    /// Puts `(running p K)` in the hole, if there is room for its frames. If not, p is done.
    fn reinstate(&mut self, coroutine: Ref) -> Result<bool, Fault> {
        let suspension = take_suspension(&mut self.store, coroutine);
        let suspension = suspension.ok_or_else(|| Fault::expected("a suspended coroutine"))?;
        let frames = suspension.layers.iter().filter(|at| matches!(at.form.kind(), Kind::Frame(_)));
        let marked = frames.clone().filter(|frame| frame.activation.is_some()).count();
        let (marked, all) =
            (self.context.marked_frames + marked, self.context.frames + frames.count());
        if !has_room_to_resume(&self.store, marked, all) {
            self.finish(coroutine.number());
            return Ok(false);
        }
        let running = Term::new(Kind::Running(coroutine.number(), none()));
        self.context.push(Layer::new(running, self.context.span, self.globals));
        self.put_back(*suspension);
        Ok(true)
    }

    /// Puts layers that a coroutine held in the hole.
    pub(super) fn put_back(&mut self, suspension: Suspension) {
        (self.context.span, self.globals) = (suspension.span, suspension.globals);
        for layer in suspension.layers {
            if let Some(record) =
                layer.record().and_then(|record| self.store.frame_record_mut(record))
            {
                record.active = true;
            }
            self.context.push(layer);
        }
    }

    pub(super) fn finish(&mut self, coroutine: Location) {
        if let Some(coroutine) = self.coroutine_at(coroutine) {
            coroutine.status = Status::Done;
        }
    }

    fn coroutine_at(&mut self, location: Location) -> Option<&mut Coroutine> {
        let location = self.store.location(location)?;
        self.store.coroutine_mut(location.into())
    }
}
