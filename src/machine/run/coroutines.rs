//! `suspend` and `resume`.

use super::calls::Return;
use super::frames::{take_assignments, write_record};
use crate::delta::Fault;
use crate::delta::engine::{Trap, has_room_to_resume};
use crate::machine::Machine;
use crate::machine::instruction::{Pc, Reg};
use crate::machine::program::{Code, Program};
use crate::machine::stack::{Frame, Stack, Suspension};
use crate::store::{Coroutine, Meta, Ref, Status, Store, Value};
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

#[inline(always)]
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
    coroutine.context.get_or_insert_with(|| {
        stack.spare.pop().unwrap_or_else(|| Box::new(Suspension::default()))
    });
    let suspension = Suspension::of_mut(coroutine)?;
    (suspension.resume_at, suspension.result) = (next, result);
    stack.suspend(first, top, suspension);
    Some(back)
}

/// Resumes a suspended coroutine above `top` live registers, if there is room for its frames.
/// Gives where the value goes and where the coroutine goes on.
#[inline(always)]
pub(super) fn resume(
    stack: &mut Stack,
    store: &mut Store,
    program: &Program,
    coroutine: Value,
    top: Reg,
    result: Reg,
    next: Pc,
) -> Option<(Reg, Pc)> {
    let limit = store.recursion_limit;
    let held = store.coroutine_mut(coroutine).filter(|it| it.status == Status::Suspended)?;
    held.status = Status::Running;
    let mut suspension = Suspension::of_mut(held)?;
    if stack.frames.len() + suspension.frames.len() > limit {
        suspension = if_room(stack, store, coroutine)?;
    }
    let (first, back) = (stack.frames.len(), (suspension.result, suspension.resume_at));
    if stack.resume(suspension, stack.top().base as usize + usize::from(top), next, result) {
        reactivate(stack, first, program, store);
    }
    Some(back)
}

/// The frames of a coroutine that is being resumed, if they fit on the stack. Else it stays
/// suspended.
#[cold]
fn if_room<'a>(
    stack: &Stack,
    store: &'a mut Store,
    coroutine: Value,
) -> Option<&'a mut Suspension> {
    let frames = &Suspension::of(store.coroutine_mut(coroutine)?)?.frames;
    let marked = stack.marked + frames.iter().filter(|frame| frame.framed).count();
    let all = stack.frames.len() - 1 + frames.len();
    let (fits, held) = (has_room_to_resume(store, marked, all), store.coroutine_mut(coroutine)?);
    if !fits {
        held.status = Status::Suspended;
    }
    Suspension::of_mut(held).filter(|_| fits)
}

#[cold]
pub(super) fn reactivate(stack: &mut Stack, first: usize, program: &Program, store: &mut Store) {
    for frame in &stack.frames[first..] {
        take_assignments(frame, &mut stack.registers, program, store);
        store.frame_record_mut(frame.record).into_iter().for_each(|record| record.active = true);
    }
}

/// Starts a fresh coroutine whose function is compiled and takes its arguments as they are. Gives
/// the function's entry.
#[inline(never)]
pub(super) fn start(
    stack: &mut Stack,
    store: &mut Store,
    program: &Program,
    coroutine: Value,
    back: Return,
) -> Option<Pc> {
    let Meta::Coroutine(Coroutine { status: Status::Fresh, start, context: None }) =
        store.meta(coroutine)?
    else {
        return None;
    };
    let (callee, arguments) = start.split_first()?;
    let (closure, location) = (store.closure(*callee)?, callee.as_ref()?);
    let code = &program.codes[closure.code];
    let is_plain = code.arity < Code::PACKED && usize::from(code.arity) == arguments.len();
    if !is_plain || stack.frames.len() >= store.recursion_limit {
        return None;
    }
    let base = stack.top().base as usize + usize::from(back.top);
    stack.make_room(base);
    stack.registers[base..]
        .iter_mut()
        .zip(arguments)
        .for_each(|(register, value)| *register = *value);
    stack.marked += usize::from(code.framed);
    stack.frames.push(Frame {
        return_to: back.to,
        result: back.result,
        special: true,
        coroutine: coroutine.as_ref()?,
        ..Frame::new(base, closure.code, location, closure.globals, code.framed)
    });
    let coroutine = store.coroutine_mut(coroutine)?;
    (coroutine.status, coroutine.start) = (Status::Running, Default::default());
    Some(code.entry)
}

/// Pops the outermost frame of a coroutine, unless it has a record. Gives its `result` and
/// `return_to`.
#[inline(never)]
pub(super) fn finish(stack: &mut Stack, store: &mut Store) -> Option<(Reg, Pc)> {
    const MOST_SPARE: usize = 64;
    let Frame { record: Ref::NULL, coroutine, .. } = *stack.top() else { return None };
    let coroutine = store.coroutine_mut(coroutine.into())?;
    coroutine.status = Status::Done;
    if let Some(room) = coroutine.context.take().filter(|_| stack.spare.len() < MOST_SPARE) {
        stack.spare.push(room);
    }
    stack.top_mut().special = false;
    stack.pop_plain_frame()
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

    /// Every case but that of a value for a suspended coroutine that there is room for.
    pub(super) fn resume(&mut self, how: Resumption, coroutine: Value, value: Value, back: Return) {
        let wrong = match (self.store.coroutine_mut(coroutine).map(|held| held.status), how) {
            (Some(Status::Fresh), Resumption::Value) => return self.start(coroutine, back),
            (Some(Status::Fresh), Resumption::Raise) => {
                self.wake(coroutine, Status::Done);
                return self.raise(value);
            }
            (Some(Status::Suspended), _) => {
                let Return { top, result, to } = back;
                let Machine { stack, store, program, .. } = self;
                if resume(stack, store, program, coroutine, top, result, to).is_none() {
                    self.wake(coroutine, Status::Done);
                    self.store.coroutine_mut(coroutine).map(|held| held.context.take());
                    return self.overflow(back);
                }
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
        self.store.take_early_assignments(coroutine);
        let (start, depth) = (self.wake(coroutine, Status::Done), self.stack.frames.len());
        let Some((callee, arguments)) = start.split_first() else { return };
        self.call(*callee, arguments, back);
        if self.stack.frames.len() > depth {
            self.wake(coroutine, Status::Running);
            let frame = self.stack.top_mut();
            if frame.framed {
                frame.record = self.store.take_first_frame(coroutine);
            } else if let Some(coroutine) = self.store.coroutine_mut(coroutine) {
                coroutine.context = None;
            }
            (frame.coroutine, frame.special) = (coroutine.as_ref().unwrap_or_default(), true);
        }
    }
}
