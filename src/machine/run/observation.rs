//! Running while observation is on. The loop then stops wherever there may be something to report.

use super::calls::Return;
use super::{Pause, coroutines};
use crate::delta::observation::{Report, observer, pass_point};
use crate::machine::Machine;
use crate::machine::detours::Role;
use crate::machine::instruction::{Instruction, Op, Pc, Reg};
use crate::machine::points::PointKind;
use crate::machine::stack::{Stack, Suspension};
use crate::store::{Jump, Ref, Store, Value};
use crate::syntax::Resumption;

/// How far the loop may run.
#[derive(Clone, Copy, Default)]
pub(super) struct Horizon {
    marked: usize,
    /// How many frames there are up to and including the innermost marked one.
    depth: usize,
    /// Whether that frame is run one instruction at a time.
    is_close: bool,
}

impl Horizon {
    pub fn of(stack: &Stack, store: &Store) -> Horizon {
        let Some(position) = stack.frames.iter().rposition(|frame| frame.framed) else {
            return Horizon::default();
        };
        let is_close = store.interest(stack.frames[position].record).is_close();
        Horizon { marked: stack.marked, depth: position + 1, is_close }
    }

    #[inline(always)]
    pub fn is_reached(self, stack: &Stack, next: &Op) -> bool {
        stack.marked != self.marked
            || matches!(next, Op::Suspend { .. } | Op::Resume { .. })
            || stack.frames.len() == self.depth
                && (self.is_close || matches!(next, Op::Return { .. }))
    }
}

impl Machine {
    /// Makes a report, or runs to the horizon. False if the fuel has run out.
    pub(crate) fn run_observed(&mut self, fuel: &mut u64) -> bool {
        if *fuel == 0 {
            return false;
        }
        if self.observer().and_then(|observer| self.report_step(observer)).is_some() {
            *fuel -= 1;
            return true;
        }
        self.stack.top_mut().pc = self.pc;
        match self.execute::<true, true>(fuel) {
            Pause::OutOfFuel => true,
            pause => self.go_on_from(pause),
        }
    }

    /// E-ObserveRaise, for a raise that has just entered the running frame.
    #[cold]
    pub(super) fn report_raise(&mut self, value: Value) -> Option<()> {
        let (observer, pc) = (self.observer_of_frame()?, self.stack.top().pc);
        let top = self.program.note(pc).top;
        let to = self.raise_at(pc, top);
        self.tell(observer, Report::Raise, value, to, top)
    }

    /// E-ObserveUnwind, for a raise that is about to leave the running frame.
    #[cold]
    pub(super) fn report_unwinding(&mut self, value: Value) -> Option<()> {
        let observer = self.observer_of_frame()?;
        self.report_end(observer, Report::Unwind, value)
    }

    fn observer(&self) -> Option<Value> {
        observer(&self.store, self.stack.frames.len() - 1)
    }

    /// The observer, if the running frame is marked and its end has not been reported.
    fn observer_of_frame(&mut self) -> Option<Value> {
        let frame = *self.stack.top();
        self.observer().filter(|_| frame.framed && self.role(frame.pc) != Some(Role::Last))
    }

    /// Calls the observer, if there is something to say before the next instruction. The running
    /// frame's `pc` is the last instruction that it ran, or 0.
    fn report_step(&mut self, observer: Value) -> Option<()> {
        let frame = *self.stack.top();
        if frame.framed && frame.pc == 0 {
            return self.report_entry(observer);
        }
        if self.store.interest(frame.record).is_close() && self.report_closely(observer).is_some() {
            return Some(());
        }
        let Instruction { op, next, .. } = self.program.instructions[self.pc];
        self.stack.top_mut().pc = self.pc;
        match op {
            Op::Return { a } => {
                self.observer_of_frame()?;
                self.report_end(observer, Report::Return, self.get(a))
            }
            Op::Suspend { dst, top, a } if self.role(self.pc) != Some(Role::Reported) => {
                self.suspends_marked_frame().then_some(())?;
                let to = self.reported_suspend(self.pc, dst, top);
                self.tell(observer, Report::Suspend, self.get(a), to, top)
            }
            Op::Resume { dst, top, how, coroutine, a } => {
                let back = Return { to: next, result: dst, top };
                self.report_resumption(observer, how, self.get(coroutine), self.get(a), back)
            }
            _ => None,
        }
    }

    /// E-ObserveEnter. The instructions before the entry only make and fetch cells.
    fn report_entry(&mut self, observer: Value) -> Option<()> {
        let (last, entry) = self.entry_point()?;
        while self.stack.top().pc != last {
            self.stack.top_mut().pc = self.pc;
            self.execute::<true, true>(&mut 1);
        }
        self.tell_at(entry, observer, Report::Enter, Value::NONE)
    }

    /// E-Jump, E-ObserveBack, E-ObserveLine and E-ObserveApply. If none applies, it leaves `pc` on a detour.
    fn report_closely(&mut self, observer: Value) -> Option<()> {
        let frame = *self.stack.top();
        if self.jump().is_some() {
            return Some(());
        }
        if self.store.take_wait(frame.record) && self.report_value(observer).is_some() {
            return Some(());
        }
        self.pc = self.arrival(frame.pc, self.pc);
        while let Some(Role::Point(kind)) = self.role(self.pc) {
            let span = self.program.note(self.pc).span;
            if kind == PointKind::Turn {
                self.store.note_turn(frame.record);
            } else if let Some((report, line)) = pass_point(&mut self.store, frame.record, span) {
                return self.tell_at(self.pc, observer, report, line);
            }
            self.pc = self.program.instructions[self.pc].next;
        }
        if let Op::Warm { top, callee, arguments, .. } = self.compiled_at(self.pc)?.op {
            let callee = self.get(callee);
            let callee = self.templates.allocate(&mut self.store, callee);
            if self.store.interest(frame.record).takes_in(callee, &self.store) {
                let mut operands = self.values(arguments);
                operands.iter_mut().for_each(|v| *v = self.templates.allocate(&mut self.store, *v));
                operands.insert(0, callee);
                let operands = self.store.new_tuple(&operands);
                let to = self.reported_call(self.pc, observer);
                self.stack.top_mut().pc = to;
                return self.tell(observer, Report::Apply, operands, to, top);
            }
        }
        self.pc = self.copy_of(self.pc);
        None
    }

    /// E-Jump. A zero does for a variable that nothing will read, and tells a cleanup to go on.
    fn jump(&mut self) -> Option<()> {
        let frame = *self.stack.top();
        let Jump { landing, skipped } = self.store.take_jump(frame.record)?;
        let landing = self.landing(&landing)?;
        let (live, top) = (self.program.note(frame.pc).top, self.program.note(landing).top);
        let kept = top.checked_sub(skipped).filter(|kept| *kept <= live)?;
        self.stack.window()[usize::from(kept)..usize::from(top)].fill(Value::int(0));
        (self.stack.top_mut().pc, self.pc) = (landing, landing);
        Some(())
    }

    /// E-ObserveBack, unless the frame has come here by a raise.
    fn report_value(&mut self, observer: Value) -> Option<()> {
        let last = self.stack.top().pc;
        let call = Some(self.program.instructions[last]).filter(|call| call.next == self.pc)?;
        let result = call.op.dst()?;
        let back = Return { to: self.pc, result, top: self.program.note(last).top.max(result + 1) };
        self.call(observer, &[Report::Back.symbol(), self.get(result.into())], back);
        Some(())
    }

    /// E-ObserveReturn and E-ObserveUnwind.
    fn report_end(&mut self, observer: Value, report: Report, value: Value) -> Option<()> {
        let frame = *self.stack.top();
        let note = *self.program.note(frame.pc);
        let span = self.store.interest(frame.record).last_place(note.span);
        let last = self.last_instruction(report == Report::Unwind, note.top, span);
        self.stack.top_mut().pc = last;
        self.tell(observer, report, value, last, note.top)
    }

    /// E-ObserveResume.
    fn report_resumption(
        &mut self,
        observer: Value,
        how: Resumption,
        coroutine: Value,
        value: Value,
        back: Return,
    ) -> Option<()> {
        let Machine { stack, store, program, .. } = self;
        Suspension::of(store.coroutine_mut(coroutine)?)?.frames.iter().find(|it| it.framed)?;
        let (result, to) =
            coroutines::resume(stack, store, program, coroutine, back.top, back.result, back.to)?;
        let top = match program.instructions[stack.top().pc].op {
            Op::Suspend { top, .. } => top,
            _ => program.note(stack.top().pc).top,
        };
        let report = if how == Resumption::Value { Report::Resume } else { Report::ResumeRaise };
        self.call(observer, &[report.symbol(), value], Return { to, result, top });
        Some(())
    }

    fn suspends_marked_frame(&self) -> bool {
        let start = self.stack.frames.iter().rposition(|frame| frame.coroutine != Ref::NULL);
        start.is_some_and(|start| self.stack.frames[start..].iter().any(|frame| frame.framed))
    }

    /// Calls the observer from a point, and then goes on from there.
    fn tell_at(&mut self, point: Pc, observer: Value, report: Report, value: Value) -> Option<()> {
        self.stack.top_mut().pc = point;
        let (to, top) = (self.program.instructions[point].next, self.program.note(point).top);
        self.tell(observer, report, value, to, top)
    }

    /// Calls the observer above `top` live registers. Its value goes in the next.
    fn tell(
        &mut self,
        observer: Value,
        report: Report,
        value: Value,
        to: Pc,
        top: Reg,
    ) -> Option<()> {
        self.call(observer, &[report.symbol(), value], Return { to, result: top, top });
        Some(())
    }
}
