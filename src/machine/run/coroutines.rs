//! `suspend` and `resume`.

use super::calls::Return;
use super::frames::write_record;
use crate::delta::Fault;
use crate::delta::engine::Trap;
use crate::machine::Machine;
use crate::machine::instruction::{Pc, Reg};
use crate::machine::stack::{Stack, Suspension};
use crate::store::{Ref, Status, Store, Value};
use crate::syntax::Resumption;

/// Suspends a coroutine whose frames have no records. The `suspend` has `top` live registers,
/// and goes on at `next`, with its value in `result`. Gives the same two for the `resume`.
#[inline(always)]
pub(super) fn suspend(
    stack: &mut Stack,
    store: &mut Store,
    top: Reg,
    result: Reg,
    next: Pc,
) -> Option<(Reg, Pc)> {
    let first =
        stack.frames.iter().rposition(|f| f.coroutine != Ref::NULL || f.record != Ref::NULL)?;
    if stack.frames[first].record != Ref::NULL {
        return None;
    }
    suspend_from(first, stack, store, top, result, next)
}

#[inline(never)]
fn suspend_from(
    first: usize,
    stack: &mut Stack,
    store: &mut Store,
    top: Reg,
    result: Reg,
    next: Pc,
) -> Option<(Reg, Pc)> {
    let outermost = &stack.frames[first];
    let back = (outermost.result, outermost.return_to);
    let coroutine = store.coroutine_mut(outermost.coroutine.into())?;
    coroutine.status = Status::Suspended;
    coroutine.context.get_or_insert_with(|| Box::new(Suspension::default()));
    let suspension = Suspension::of_mut(coroutine)?;
    (suspension.resume_at, suspension.result) = (next, result);
    stack.suspend(first, top, suspension);
    Some(back)
}

/// Resumes a suspended coroutine above `top` live registers.
/// Gives where the value goes and where the coroutine goes on.
#[inline(never)]
pub(super) fn resume(
    stack: &mut Stack,
    store: &mut Store,
    coroutine: Value,
    top: Reg,
    result: Reg,
    next: Pc,
) -> Option<(Reg, Pc)> {
    let coroutine = store.coroutine_mut(coroutine).filter(|it| it.status == Status::Suspended)?;
    coroutine.status = Status::Running;
    let suspension = Suspension::of_mut(coroutine)?;
    let (first, back) = (stack.frames.len(), (suspension.result, suspension.resume_at));
    stack.resume(suspension, stack.top().base as usize + usize::from(top), next, result);
    for frame in stack.frames[first..].iter().filter(|frame| frame.record != Ref::NULL) {
        store.frame_record_mut(frame.record).into_iter().for_each(|record| record.active = true);
    }
    Some(back)
}

impl Machine {
    pub(super) fn suspend(&mut self, value: Value, back: Return) {
        let Machine { stack, store, program, .. } = self;
        let first = stack.frames.iter().rposition(|frame| frame.coroutine != Ref::NULL);
        let resumer = first.and_then(|first| {
            for frame in &stack.frames[first..] {
                write_record(frame, &stack.registers, program, store, Ref::NULL, false);
            }
            suspend_from(first, stack, store, back.top, back.result, back.to)
        });
        match resumer {
            Some((result, to)) => {
                self.stack.window()[usize::from(result)] = value;
                self.pc = to;
            }
            None => self.trap(Trap::Fault(Fault::expected("a coroutine around suspend")), back),
        }
    }

    /// Every case but that of a value for a suspended coroutine.
    pub(super) fn resume(&mut self, how: Resumption, coroutine: Value, value: Value, back: Return) {
        let wrong = match (self.store.coroutine_mut(coroutine).map(|held| held.status), how) {
            (Some(Status::Fresh), Resumption::Value) => return self.start(coroutine, back),
            (Some(Status::Fresh), Resumption::Raise) => {
                self.wake(coroutine, Status::Done);
                return self.raise(value);
            }
            (Some(Status::Suspended), _) => {
                resume(&mut self.stack, &mut self.store, coroutine, back.top, back.result, back.to);
                self.note_raise(value);
                return self.raise(value);
            }
            (Some(_), _) => "a fresh or a suspended coroutine",
            (None, _) => "a coroutine",
        };
        self.trap(Trap::Fault(Fault::expected(wrong)), back);
    }

    /// Takes a coroutine out of its fresh state, and gives its function and arguments.
    fn wake(&mut self, coroutine: Value, status: Status) -> thin_vec::ThinVec<Value> {
        let Some(coroutine) = self.store.coroutine_mut(coroutine) else {
            return Default::default();
        };
        coroutine.status = status;
        std::mem::take(&mut coroutine.start)
    }

    /// Whatever frame the first application makes, even a trap's, is the coroutine's outermost. If
    /// it raises and makes none, the coroutine is done.
    fn start(&mut self, coroutine: Value, back: Return) {
        let (start, depth) = (self.wake(coroutine, Status::Done), self.stack.frames.len());
        let Some((callee, arguments)) = start.split_first() else { return };
        self.call(*callee, arguments, back);
        if self.stack.frames.len() > depth {
            self.wake(coroutine, Status::Running);
            let frame = self.stack.top_mut();
            (frame.coroutine, frame.special) = (coroutine.as_ref().unwrap_or_default(), true);
        }
    }
}
