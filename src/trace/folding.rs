//! The hidden steps that follow a shown one.

use super::step::Inner;
use super::{Tracer, hole_of};
use crate::delta::engine::Stop;
use crate::reference::Rule;
use crate::store::Value;
use crate::syntax::{Kind, Scope, Term};

/// What those steps came to.
#[derive(Default)]
pub(super) struct Folded {
    /// How many a call of the prelude took, if the shown step made one.
    pub steps: u64,
    /// The value or the raise that it ended in, unless it called the program.
    pub outcome: Option<Term>,
    /// How many there were in all, but for those that read a `%` name.
    pub hidden: u64,
    /// The first of them.
    pub inner: Vec<Inner>,
    /// How many `inner` may hold.
    room: usize,
    /// The coroutine in which the shown step's thread is parked, while another runs.
    parked: Option<Value>,
}

impl Folded {
    /// Whether the hole is still within the call that the shown step made.
    fn is_pending(&self) -> bool {
        self.outcome.is_none() && self.parked.is_none()
    }
}

impl Tracer {
    /// Takes the hidden steps that follow a step at `depth`, and describes as many as `room`.
    pub(super) fn fold(&mut self, rule: Rule, depth: usize, room: usize) -> Folded {
        let mut folded = Folded { room, ..Folded::default() };
        self.stop = self.fold_into(&mut folded, rule, depth).err();
        folded
    }

    fn fold_into(&mut self, folded: &mut Folded, rule: Rule, depth: usize) -> Result<(), Stop> {
        if rule.calls_handler() && !self.focus.shows_all() {
            self.take_hidden_step(folded)?;
            folded.steps += 1;
        }
        let is_call = self.engine.depth() > depth && self.focus.is_in_prelude(&self.engine);
        loop {
            let is_shown = self.focus.shows_next(&mut self.engine)?;
            if is_call && folded.is_pending() && self.engine.redex_depth()? < depth {
                folded.outcome = Some(hole_of(&self.engine));
            }
            if is_shown {
                return Ok(());
            }
            self.take_hidden_step(folded)?;
            if is_call && folded.outcome.is_none() {
                folded.steps += 1;
                if folded.is_pending() && self.engine.depth() <= depth {
                    folded.outcome = Some(hole_of(&self.engine));
                }
            }
        }
    }

    fn take_hidden_step(&mut self, folded: &mut Folded) -> Result<(), Stop> {
        let depth = self.engine.redex_depth()?;
        if matches!(self.engine.form(), Some(Kind::Id(name, Scope::Global)) if name.is_reserved()) {
            return self.take_step().map(drop);
        }
        if let (Some(Kind::Switch(..)), &[from, to]) = (self.engine.form(), self.engine.operands())
        {
            folded.parked = Some(folded.parked.unwrap_or(from)).filter(|home| *home != to);
        }
        folded.hidden += 1;
        if folded.inner.len() == folded.room {
            return self.take_step().map(drop);
        }
        let (site, frames) = (self.site(), self.engine.frame_depth());
        let redex = self.show(&self.engine.term_within(depth), 2);
        let rule = self.take_step()?;
        let result = self.show(&self.engine.term_within(depth), 1);
        folded.inner.push(Inner { rule, site, frames, redex, result });
        Ok(())
    }
}
