//! The general case of each instruction that the loop has paused at.

use super::calls::Return;
use super::{Pause, Values, gather};
use crate::delta::Fault;
use crate::delta::engine::{Trap, UNBOUND_GLOBAL, handler};
use crate::machine::Machine;
use crate::machine::deferred::Deferred;
use crate::machine::instruction::{Instruction, Op, Operand, Operands, Reg};
use crate::store::{Meta, Ref, Value};
use crate::syntax::Name;

impl Machine {
    /// Does what the loop could not. False if the fuel has run out.
    pub(crate) fn go_on_from(&mut self, pause: Pause) -> bool {
        let instruction = self.program.instructions[self.pc];
        let top = self.program.note(self.pc).top;
        let back =
            Return { to: instruction.next, result: instruction.op.dst().unwrap_or(top), top };
        self.stack.top_mut().pc = self.pc;
        match pause {
            Pause::OutOfFuel => return false,
            Pause::Hot => {}
            Pause::Fault(fault) => self.trap(Trap::Fault(fault), back),
            Pause::Urgent => {
                let value = self.get(back.result.into());
                self.finish(back, value);
            }
            Pause::General => self.do_in_general(instruction, back),
        }
        // A raise, or a primitive that then has a fault, can break a fact and not `finish`.
        if !self.store.watches.broken.is_empty() {
            self.sites.drop_broken(&mut self.program, &mut self.store);
        }
        true
    }

    fn do_in_general(&mut self, instruction: Instruction, back: Return) {
        match instruction.op {
            Op::Read { name, .. } => self.trap(Trap::UndefinedLocal(Some(name)), back),
            Op::ReadCell { cell, name, .. } => match self.cell(cell).map(|at| self.store.fetch(at))
            {
                Some(value) if value.is_defined() => self.finish(back, value),
                Some(_) => self.trap(Trap::UndefinedLocal(Some(name)), back),
                None => self.raise_text("Unbound identifier"),
            },
            Op::WriteCell { cell, a } => match self.cell(cell).zip(Some(self.get(a))) {
                Some((cell, value)) if self.store.assign(cell, value) => self.finish(back, value),
                _ => self.raise_text("Unbound identifier"),
            },
            Op::Global { name, .. } => self.read_global(name, instruction.fail, back),
            Op::SetGlobal { a, name, .. } => {
                let (globals, value) = (self.stack.top().globals, self.get(a));
                self.store.set_named(globals, name.into(), value);
                self.renew_hint(name);
                self.finish(back, value);
            }
            Op::Reserved { name, .. } => {
                self.trap(Trap::UnboundGlobal(name, self.stack.top().globals), back);
            }
            Op::SwapGlobals { a, .. } => {
                let table = self.get(a);
                let (Some(table), Some(Meta::Table(_))) =
                    (self.store.pointee(table), self.store.meta(table))
                else {
                    return self.pc = instruction.fail;
                };
                let old = std::mem::replace(&mut self.stack.top_mut().globals, table);
                self.finish(back, old.into());
            }
            Op::Warm { .. } if instruction.fail == 0 => self.specialise(),
            Op::Warm { star, callee, arguments, .. } => {
                self.program.instructions[self.pc].fail -= 1;
                self.apply(callee, arguments, star, 0, back);
            }
            Op::Call { callee, arguments, .. } => {
                self.apply(callee, arguments, false, instruction.fail, back);
            }
            Op::CallStar { callee, arguments, .. } | Op::CallPacked { callee, arguments, .. } => {
                self.apply(callee, arguments, true, 0, back);
            }
            Op::CallDeferred { callee, arguments, .. } => {
                let (parts, mut arguments) = (self.get(callee.into()), self.values(arguments));
                let Some(Deferred { first, second, .. }) = Deferred::unpack(parts) else { return };
                arguments.insert(0, second.into());
                self.call_or(instruction.fail, first.into(), &arguments, back);
            }
            Op::Return { a } => {
                let value = self.get(a);
                self.return_(value);
            }
            Op::Raise { a } => {
                let value = self.get(a);
                self.raise(value);
            }
            Op::Tick => {
                if self.safe_point(back) {
                    self.pc = back.to;
                }
            }
            Op::SwitchPoint { .. } => self.preempt(back),
            Op::Suspend { top, a, .. } => {
                let value = self.get(a);
                self.suspend(value, Return { top, ..back });
            }
            Op::Resume { how, coroutine, a, .. } => {
                let (coroutine, value) = (self.get(coroutine), self.get(a));
                self.resume(how, coroutine, value, back);
            }
            Op::Form { form, operands, .. } => {
                let operands = self.values(operands);
                self.interpret(form, &operands, back);
            }
            op => self.trap(Trap::Fault(Fault::new("type", format!("cannot run {op:?}"))), back),
        }
    }

    pub(crate) fn get(&self, operand: Operand) -> Value {
        match operand.register() {
            Ok(register) => {
                self.stack.registers[self.stack.top().base as usize + usize::from(register)]
            }
            Err(number) => self.program.constants[number],
        }
    }

    pub(super) fn values(&self, operands: Operands) -> Values {
        gather(operands, |operand| self.get(operand), &self.program, &self.store)
    }

    /// The location in a register, unless its variable is one that nothing binds.
    fn cell(&mut self, register: Reg) -> Option<Ref> {
        self.get(register.into()).as_ref()?.non_null()
    }

    /// Completes an instruction with its value.
    pub(super) fn finish(&mut self, back: Return, value: Value) {
        self.stack.window()[usize::from(back.result)] = value;
        self.pc = back.to;
        if self.store.pace.urgent {
            self.attend(back.top, value);
        }
    }

    fn read_global(&mut self, name: Ref, misses_left: u32, back: Return) {
        let globals = self.stack.top().globals;
        if let Some(value) = self.store.get_named(globals, name.into()) {
            self.renew_hint(name);
            return self.finish(back, value);
        }
        let Some(misses_left) = misses_left.checked_sub(1) else { return self.specialise() };
        self.program.instructions[self.pc].fail = misses_left;
        if let Some(handler) = handler(&self.store, *UNBOUND_GLOBAL, 2) {
            return self.call(handler, &[name.into(), globals.into()], back);
        }
        let text = self.store.str(name.into()).map(|text| text.to_string()).unwrap_or_default();
        self.trap(Trap::UnboundGlobal(Name::new(&text), globals), back);
    }

    /// Notes in the instruction where its global now is.
    fn renew_hint(&mut self, name: Ref) {
        let (table, name) = (self.store.table(self.stack.top().globals), name.into());
        let position = self.store.find_name(table, name, self.store.name_hash(name));
        let mut op = self.program.instructions[self.pc].op;
        if let Op::Global { hint, .. } | Op::SetGlobal { hint, .. } = &mut op {
            *hint = position.unwrap_or(0) as u32;
        }
        if op != self.program.instructions[self.pc].op {
            self.program.instruction_mut(self.pc).op = op;
        }
    }
}
