//! Calls, traps and returns in general.

use super::Marks;
use crate::delta::Fault;
use crate::delta::engine::{
    APPLY, Response, Stop, Trap, accepts, frame_limit, handler, has_room_to_call,
};
use crate::machine::instruction::{CodeId, Operand, Operands, Pc, Reg};
use crate::machine::stack::{Frame, WINDOW};
use crate::machine::{Machine, compile};
use crate::store::{Closure, Meta, Ref, Status, Value};

/// How to go on after an instruction.
#[derive(Clone, Copy)]
pub(crate) struct Return {
    pub to: Pc,
    /// The register that gets the instruction's value.
    pub result: Reg,
    /// How many registers are live meanwhile.
    pub top: Reg,
}

impl Machine {
    /// Enters a compiled closure of this [arity](crate::machine::program::Code::arity), whose
    /// arguments are in place, for the call at `pc`. Gives its entry, unless there is more to do.
    #[inline(always)]
    pub(crate) fn enter_plainly(
        &mut self,
        callee: Ref,
        arity: u16,
        pc: Pc,
        back: Return,
    ) -> Option<Pc> {
        let Machine { store, program, stack, .. } = self;
        let &Closure { code, globals, .. } = store.closure(callee.into())?;
        let compiled = &program.codes[code];
        if compiled.arity != arity || store.pace.tick() {
            return None;
        }
        let (depth, caller) = (stack.frames.len(), stack.top_mut());
        caller.pc = pc;
        let base = caller.base as usize + usize::from(back.top);
        let is_deep = depth >= store.recursion_limit
            && (stack.marked >= store.recursion_limit || depth >= frame_limit(store));
        let is_full = depth == stack.frames.capacity() || stack.registers.len() < base + WINDOW;
        if is_deep || is_full {
            return None;
        }
        let frame = Frame::new(base, code, callee, globals, compiled.framed);
        stack.frames.push(Frame { return_to: back.to, result: back.result, ..frame });
        stack.marked += usize::from(compiled.framed);
        Some(compiled.entry)
    }

    /// Attends to what is due. Gives whether the instruction can go ahead; if not, it is run again
    /// after the interruption.
    pub(super) fn safe_point(&mut self, back: Return) -> bool {
        if !self.store.pace.tick() {
            return true;
        }
        // Attending may drop the specialisation that this instruction is the start of.
        let op = self.program.instructions[self.pc].op;
        self.attend(back.top, Value::NONE);
        if self.outcome.is_some() || self.program.instructions[self.pc].op != op {
            return false;
        }
        if std::mem::take(&mut self.is_interrupted) {
            self.trap(Trap::Interrupt, Return { to: self.pc, result: back.top, top: back.top });
            return false;
        }
        true
    }

    /// An application. It fails to `fail`, unless that is 0, where it would trap.
    pub(super) fn apply(
        &mut self,
        callee: Operand,
        arguments: Operands,
        star: bool,
        fail: Pc,
        back: Return,
    ) {
        if !self.safe_point(back) {
            return;
        }
        let (callee, mut count) = (self.get(callee), self.place_operands(arguments, back.top));
        if fail != 0 && !accepts(&self.store, callee, count) {
            return self.pc = fail;
        }
        let (callee, base) = (self.templates.allocate(&mut self.store, callee), self.base(back));
        if count > 0 {
            let first = &mut self.stack.registers[base];
            *first = self.templates.allocate(&mut self.store, *first);
        }
        if star {
            let Some(more) = self.store.items(self.stack.registers[base + count - 1]) else {
                return self.trap(Trap::Fault(Fault::expected("a list or a tuple")), back);
            };
            self.stack.place(base + count - 1, more);
            count = count - 1 + more.len();
        }
        self.call_placed(callee, count, back);
    }

    /// Where the registers of a callee start.
    fn base(&self, back: Return) -> usize {
        self.stack.top().base as usize + usize::from(back.top)
    }

    /// Copies the values of operands to the registers from `top` on. Gives how many there are.
    fn place_operands(&mut self, operands: Operands, top: Reg) -> usize {
        let (Machine { stack, program, .. }, inline) = (&mut *self, operands.items);
        let listed = match inline.get(..operands.count.into()) {
            Some(items) => items,
            None if operands.count == Operands::SPREAD => {
                let values = self.values(operands);
                self.stack.place(self.stack.top().base as usize + usize::from(top), &values);
                return values.len();
            }
            None => &program.lists[operands.list_number()],
        };
        let window = stack.window();
        for (register, operand) in (top..).zip(listed) {
            window[usize::from(register)] = match operand.register() {
                Ok(source) => window[usize::from(source)],
                Err(number) => program.constants[number],
            };
        }
        listed.len()
    }

    /// A call whose callee and arguments the registers keep alive. It fails where it would trap.
    pub(super) fn call_or(&mut self, fail: Pc, callee: Value, arguments: &[Value], back: Return) {
        if !accepts(&self.store, callee, arguments.len()) {
            self.pc = fail;
        } else if self.safe_point(back) {
            self.call(callee, arguments, back);
        }
    }

    pub(super) fn call(&mut self, callee: Value, arguments: &[Value], back: Return) {
        self.stack.place(self.base(back), arguments);
        self.call_placed(callee, arguments.len(), back);
    }

    /// A call whose `count` arguments are where the callee's registers start.
    fn call_placed(&mut self, mut callee: Value, mut count: usize, back: Return) {
        // Every call of a class or a bound method comes this way until it is specialised.
        if !accepts(&self.store, callee, count) {
            let base = self.base(back);
            let placed = &mut self.stack.registers[base..=base + count];
            let Some(handler) = handler(&self.store, *APPLY, count + 1) else {
                let arguments = placed[..count].to_vec();
                return self.trap(Trap::Apply(callee, arguments), back);
            };
            placed.iter_mut().for_each(|register| std::mem::swap(register, &mut callee));
            (callee, count) = (handler, count + 1);
        }
        let Some((closure, code)) = callee.as_ref().zip(self.code_of(callee)) else { return };
        let (framed, frames) = (self.program.codes[code].framed, self.stack.frames.len() - 1);
        if has_room_to_call(&self.store, framed, self.stack.marked, frames) {
            self.enter(closure, code, count, back);
        } else {
            self.overflow(back);
        }
    }

    /// Enters the handler of [`Trap::Overflow`], whether or not there is room for it.
    pub(super) fn overflow(&mut self, back: Return) {
        match Trap::Overflow.respond(&mut self.store) {
            Response::Apply(handler, _) => {
                if let Some((handler, code)) = handler.as_ref().zip(self.code_of(handler)) {
                    self.enter(handler, code, 0, back);
                }
            }
            response => self.respond(response, back),
        }
    }

    /// The code of a closure, which need not have been compiled.
    #[inline]
    pub(crate) fn code_of(&mut self, callee: Value) -> Option<CodeId> {
        if let code @ 1.. = self.store.closure(callee)?.code {
            return Some(code);
        }
        let Meta::Closure(closure) = self.store.meta_mut(callee)? else { return None };
        closure.code = self.program.code_of(&closure.function);
        Some(closure.code)
    }

    #[inline(always)]
    fn enter(&mut self, location: Ref, code: CodeId, count: usize, back: Return) {
        if self.program.codes[code].entry == 0 {
            compile::function(&mut self.program, &mut self.store, code);
        }
        let Some(closure) = self.store.closure(location.into()) else { return };
        let (globals, base) = (closure.globals, self.base(back));
        self.stack.make_room(base + count);
        if closure.function.rest.is_some() {
            let rest = base + closure.function.parameters.len();
            let remaining = &self.stack.registers[rest..base + count];
            self.stack.registers[rest] = self.store.new_tuple(remaining);
        }
        let frame = Frame::new(base, code, location, globals, self.program.codes[code].framed);
        self.stack.marked += usize::from(frame.framed);
        self.stack.frames.push(Frame { return_to: back.to, result: back.result, ..frame });
        self.pc = self.program.codes[code].entry;
    }

    pub(super) fn trap(&mut self, trap: Trap, back: Return) {
        let response = trap.respond(&mut self.store);
        self.respond(response, back);
    }

    fn respond(&mut self, response: Response, back: Return) {
        match response {
            Response::Apply(handler, arguments) => self.call(handler, &arguments, back),
            Response::Raise(message) => self.raise(message),
            Response::Halt(halt) => self.outcome = Some(Stop::Halted(halt)),
        }
    }

    pub(super) fn return_(&mut self, value: Value) {
        match self.leave_frame() {
            Some(frame) => {
                self.stack.window()[usize::from(frame.result)] = value;
                self.pc = frame.return_to;
            }
            None => self.outcome = Some(Stop::Value(value)),
        }
    }

    /// Pops the running frame, whose `pc` is up to date, unless it is the outermost.
    pub(super) fn leave_frame(&mut self) -> Option<Frame> {
        let last = self.stack.frames.len() - 1;
        if last == 0 {
            return None;
        }
        let Frame { record, pc, coroutine, .. } = *self.stack.top();
        if record != Ref::NULL {
            Marks { stack: &mut self.stack, program: &self.program, pc }
                .retire(&mut self.store, last);
        }
        if let Some(coroutine) = self.store.coroutine_mut(coroutine.into()) {
            (coroutine.status, coroutine.context) = (Status::Done, None);
        }
        self.stack.frames.pop().inspect(|frame| self.stack.marked -= usize::from(frame.framed))
    }
}
