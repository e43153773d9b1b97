//! An instruction that is being run: how it reads its operands, and how it says what comes next.

use super::calls::Return;
use super::common_cases::{floats, ints, is_expected};
use super::view::View;
use super::{Marks, Pause, coroutines, gather};
use crate::delta::{Cause, Context};
use crate::machine::Machine;
use crate::machine::instruction::{Arithmetic, Expected, Operand, Operands, Pc, Reg};
use crate::store::{Ref, Store, Value};

/// In place of the next instruction: the machine's [`Pause`] says what is left to do of this one.
pub(crate) const PAUSE: Pc = 0;

/// Which frame is running after an instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Whereabouts {
    Same,
    Inner,
    Outer,
}

/// The methods that give a [`Pc`] end the instruction.
pub(crate) struct Running<'a> {
    pub machine: &'a mut Machine,
    pub view: View,
    pub pc: Pc,
    pub whereabouts: Whereabouts,
}

impl<'a> Running<'a> {
    #[inline(always)]
    pub fn at(pc: Pc, machine: &'a mut Machine) -> Running<'a> {
        let view = View::new(&mut machine.program, &mut machine.stack);
        Running { machine, view, pc, whereabouts: Whereabouts::Same }
    }

    #[inline(always)]
    pub(super) fn get(&self, operand: Operand) -> Value {
        self.view.get(operand)
    }

    #[inline(always)]
    pub(super) fn register(&self, register: Reg) -> Value {
        self.view.register(register)
    }

    #[inline(always)]
    pub(super) fn store(&self) -> &Store {
        &self.machine.store
    }

    /// The ε of the running frame.
    #[inline(always)]
    pub(super) fn globals(&self) -> Ref {
        self.machine.stack.top().globals
    }

    /// Applies a function to the store and the values of some operands.
    #[inline(always)]
    pub(super) fn on<const N: usize, T>(
        &mut self,
        operands: [Operand; N],
        function: impl FnOnce(&mut Store, [Value; N]) -> T,
    ) -> T {
        let values = std::array::from_fn(|at| self.view.get(operands[at]));
        function(&mut self.machine.store, values)
    }

    /// Applies a function to the machine and the values of any number of operands.
    #[inline(always)]
    pub(super) fn on_all<T>(
        &mut self,
        operands: &Operands,
        function: impl FnOnce(&mut Machine, &[Value]) -> T,
    ) -> T {
        let count = usize::from(operands.count);
        if count > Operands::INLINE {
            return on_many(self.machine, self.view, operands, function);
        }
        let [a, b, c] = operands.items;
        let values = [self.get(a), self.get(b), self.get(c)];
        function(self.machine, &values[..count])
    }

    #[inline(always)]
    pub(super) fn next(&self) -> Pc {
        self.view.instruction(self.pc).next
    }

    #[inline(always)]
    pub(super) fn fail(&self) -> Pc {
        std::hint::cold_path();
        self.view.instruction(self.pc).fail
    }

    #[inline(always)]
    pub(super) fn pause(&self) -> Pc {
        std::hint::cold_path();
        PAUSE
    }

    #[inline(always)]
    pub(super) fn put(&self, dst: Reg, value: Value) -> Pc {
        self.view.set(dst, value);
        self.next()
    }

    #[inline(always)]
    pub(super) fn put_twice(&self, dst: Reg, copy: Reg, value: Value) -> Pc {
        self.view.set(copy, value);
        self.put(dst, value)
    }

    /// Puts values in the registers from `first` on.
    #[inline(always)]
    pub(super) fn put_all(&self, first: Reg, values: impl IntoIterator<Item = Value>) -> Pc {
        (0..).zip(values).for_each(|(at, value)| self.view.set(first.wrapping_add(at), value));
        self.next()
    }

    #[inline(always)]
    pub(super) fn put_or_fail(&self, dst: Reg, value: Option<Value>) -> Pc {
        value.map_or_else(|| self.fail(), |value| self.put(dst, value))
    }

    #[inline(always)]
    pub(super) fn put_or_pause(&self, dst: Reg, value: Option<Value>) -> Pc {
        value.map_or_else(|| self.pause(), |value| self.put(dst, value))
    }

    #[inline(always)]
    pub(super) fn fail_unless(&self, holds: bool) -> Pc {
        if holds { self.next() } else { self.fail() }
    }

    #[inline(always)]
    pub(super) fn pause_unless(&self, is_done: bool) -> Pc {
        if is_done { self.next() } else { self.pause() }
    }

    /// A comparison with no outcome fails.
    #[inline(always)]
    pub(super) fn compare(&self, outcome: Option<bool>, otherwise: Pc) -> Pc {
        match outcome {
            Some(true) => self.next(),
            Some(false) => {
                std::hint::cold_path();
                otherwise
            }
            None => self.fail(),
        }
    }

    #[inline(always)]
    pub(super) fn on_ints(&self, op: Arithmetic, apply: impl Fn(i64, i64) -> Option<i64>) -> Pc {
        self.put_or_fail(op.dst, ints(self.get(op.a), self.get(op.b), apply))
    }

    #[inline(always)]
    pub(super) fn on_floats(&self, op: Arithmetic, apply: impl Fn(f64, f64) -> Option<f64>) -> Pc {
        self.put_or_fail(op.dst, floats(self.get(op.a), self.get(op.b), apply))
    }

    #[inline(always)]
    pub(super) fn primitive(
        &mut self,
        dst: Reg,
        number: u16,
        expected: Expected,
        arguments: &Operands,
    ) -> Pc {
        let (pc, run) = (self.pc, self.machine.program.primitives[usize::from(number)].run);
        let outcome = self.on_all(arguments, |machine, arguments| {
            let Machine { store, host, program, stack, .. } = machine;
            let frames = &mut Marks { stack, program, pc };
            run(&mut Context { store, host: &mut **host, frames }, arguments)
        });
        self.machine.pause = match outcome {
            Ok(value) if !is_expected(value, expected) => return self.fail(),
            Ok(value) if !self.store().pace.urgent => return self.put(dst, value),
            Ok(value) => {
                self.view.set(dst, value);
                Pause::Urgent
            }
            Err(fault) if self.fail() == 0 || matches!(*fault.0, Cause::Halt(_)) => {
                Pause::Fault(fault)
            }
            Err(_) => return self.fail(),
        };
        self.pause()
    }

    /// Enters a closure with these arguments, of which `first` is not among the operands. `arity`
    /// is what the closure's must be besides their number.
    #[inline(always)]
    pub(super) fn call(
        &mut self,
        (dst, top): (Reg, Reg),
        callee: Value,
        first: Option<Value>,
        arguments: &Operands,
        arity: u16,
    ) -> Pc {
        let (view, count) = (self.view, usize::from(arguments.count));
        let (Some(callee), ..=Operands::MOST) = (callee.as_ref(), count) else {
            return self.pause();
        };
        first.into_iter().for_each(|first| view.set(top, first));
        let start = top.wrapping_add(first.is_some().into());
        if count <= Operands::INLINE {
            // An operand that is not used is a constant, and can be copied too.
            let [a, b, c] = arguments.items;
            view.set(start, view.get(a));
            if count > 1 {
                view.set(start.wrapping_add(1), view.get(b));
                view.set(start.wrapping_add(2), view.get(c));
            }
        } else {
            let listed = &self.machine.program.lists[arguments.list_number()];
            self.put_all(start, listed.iter().map(|operand| view.get(*operand)));
        }
        let arity = arity + count as u16 + u16::from(first.is_some());
        let back = Return { to: self.next(), result: dst, top };
        let entry = self.machine.enter_plainly(callee, arity, self.pc, back);
        entry.map_or_else(|| PAUSE, |entry| self.go_on_in(Whereabouts::Inner, entry))
    }

    #[inline(always)]
    pub(super) fn return_(&mut self, value: Value) -> Pc {
        let Machine { stack, store, .. } = self.machine;
        let back = stack.pop_plain_frame().or_else(|| coroutines::finish(stack, store));
        self.hand_over(Whereabouts::Outer, value, back)
    }

    #[inline(always)]
    pub(super) fn suspend(&mut self, dst: Reg, top: Reg, value: Value) -> Pc {
        let (next, Machine { stack, store, .. }) = (self.next(), &mut *self.machine);
        stack.top_mut().pc = self.pc;
        let back = coroutines::suspend(stack, store, top, dst, next);
        self.hand_over(Whereabouts::Outer, value, back)
    }

    #[inline(always)]
    pub(super) fn resume(&mut self, dst: Reg, top: Reg, coroutine: Value, value: Value) -> Pc {
        let (to, Machine { stack, store, program, .. }) = (self.next(), &mut *self.machine);
        stack.top_mut().pc = self.pc;
        let place = coroutines::resume(stack, store, program, coroutine, top, dst, to);
        if place.is_some() {
            return self.hand_over(Whereabouts::Inner, value, place);
        }
        match coroutines::start(stack, store, program, coroutine, Return { to, result: dst, top }) {
            Some(entry) => self.go_on_in(Whereabouts::Inner, entry),
            None => self.pause(),
        }
    }

    /// Goes on in the frame that is now on top.
    #[inline(always)]
    fn go_on_in(&mut self, whereabouts: Whereabouts, pc: Pc) -> Pc {
        self.view.follow(&mut self.machine.stack);
        self.whereabouts = whereabouts;
        pc
    }

    /// The same, with a value for one of its registers. With no such place, it pauses.
    #[inline(always)]
    fn hand_over(&mut self, whereabouts: Whereabouts, value: Value, to: Option<(Reg, Pc)>) -> Pc {
        let Some((result, pc)) = to else { return self.pause() };
        self.go_on_in(whereabouts, pc);
        self.view.set(result, value);
        pc
    }
}

#[inline(never)]
fn on_many<T>(
    machine: &mut Machine,
    view: View,
    operands: &Operands,
    function: impl FnOnce(&mut Machine, &[Value]) -> T,
) -> T {
    let count = usize::from(operands.count);
    let Some(mut room) = machine.several.take_if(|room| count <= room.len()) else {
        let values = gather(*operands, |at| view.get(at), &machine.program, &machine.store);
        return function(machine, &values);
    };
    let listed = &machine.program.lists[operands.list_number()];
    room.iter_mut().zip(listed).for_each(|(value, at)| *value = view.get(*at));
    let result = function(machine, &room[..count]);
    machine.several = Some(room);
    result
}
