//! Templates for calls, returns and deferred objects.

use crate::machine::deferred::{Deferred, PART_BITS, PART_MASK};
use crate::machine::instruction::{Operand, Operands, Reg, Shape};
use crate::machine::native::assembler::Condition::{Above, Equal, NotEqual};
use crate::machine::native::assembler::Operation::{Add, And, Compare, Or};
use crate::machine::native::assembler::Register::{Ax, Cx, Di, Dx, Si};
use crate::machine::native::assembler::Shift;
use crate::machine::native::assembler::Width::{W32, W64};
use crate::machine::native::routines::{enter, leave};
use crate::machine::native::shared::{BIAS, MACHINE, PUSHED, REGISTERS};
use crate::machine::native::translator::{Cell, Source, To, Translator};
use crate::store::{Ref, Tag, Value};

/// A call with more arguments is left to its routine.
const MOST_ARGUMENTS: usize = 16;

/// The bits of a deferred object whose second part is null.
fn deferred_bits(template: u8, first: Ref) -> Option<u64> {
    Deferred { template, first, second: Ref::NULL }.pack().map(Value::bits)
}

impl Translator<'_> {
    fn few(&self, arguments: Operands) -> Option<Vec<Operand>> {
        self.program.unpack(arguments).filter(|all| all.len() <= MOST_ARGUMENTS)
    }

    /// Calls the closure in `Si`. The first `placed` of its arguments are in their registers.
    fn enter(&mut self, (dst, top): (Reg, Reg), placed: u16, arguments: &[Operand], arity: u16) {
        for (at, argument) in (placed..).zip(arguments) {
            self.copy(Cell::register(top.wrapping_add(at)), self.source(*argument));
        }
        let arity = u64::from(arity + placed) + arguments.len() as u64;
        self.out.load(W64, Di, MACHINE);
        self.out.load_number(Dx, u64::from(self.instruction.next) << 32 | u64::from(self.pc));
        self.out.load_number(Cx, arity << 32 | u64::from(dst) << Reg::BITS | u64::from(top));
        self.call(enter as *const ());
        self.out.test(W32, Ax);
        self.jump_if(Equal, To::Rare);
        self.out.apply_number(Add, W64, REGISTERS, i32::from(top) * size_of::<Value>() as i32);
        self.enter_frame();
    }

    pub(super) fn call_closure(
        &mut self,
        dst: Reg,
        top: Reg,
        callee: Source,
        arguments: Operands,
        arity: u16,
    ) {
        let Some(arguments) = self.few(arguments) else { return self.by_entering_routine() };
        self.require_tag(callee, Tag::Ref, To::Rare);
        self.load_bits(Si, callee);
        self.enter((dst, top), 0, &arguments, arity);
    }

    pub(super) fn call_deferred(
        &mut self,
        dst: Reg,
        top: Reg,
        callee: Reg,
        template: u8,
        arguments: Operands,
    ) {
        let Some(arguments) = self.few(arguments) else { return self.by_entering_routine() };
        self.require_tag(callee.into(), Tag::Note, To::Fail);
        self.load_bits(Si, callee.into());
        self.out.load(W64, Ax, Si);
        self.out.shift(Shift::Right, Ax, 2 * PART_BITS as u8);
        self.out.compare(W32, Ax, template.into());
        self.jump_if(NotEqual, To::Fail);
        self.out.load(W32, Ax, Si);
        self.out.apply_number(And, W32, Ax, PART_MASK as i32);
        self.put(top, Tag::Ref, Ax);
        self.out.shift(Shift::Right, Si, PART_BITS as u8);
        self.out.apply_number(And, W32, Si, PART_MASK as i32);
        self.enter((dst, top), 1, &arguments, 0);
    }

    pub(super) fn return_(&mut self, a: Source) {
        self.hold(a);
        self.out.load(W32, Si, Cx);
        self.out.load(W64, Di, MACHINE);
        self.call(leave as *const ());
        self.out.test(W32, Ax);
        self.jump_if(Equal, To::Routine);
        self.out.load_address(REGISTERS, Dx.at(BIAS));
        self.out.return_(PUSHED);
    }

    /// `lacking` is the shape of the object, and the hash of a field that it must not have.
    pub(super) fn defer(
        &mut self,
        dst: Reg,
        template: u8,
        first: Ref,
        a: Reg,
        lacking: Option<(Shape, u32)>,
    ) {
        let Some(bits) = deferred_bits(template, first) else { return self.by_routine() };
        match lacking {
            Some((shape, hash)) => self.require_no_field(a.into(), shape, hash),
            None => self.require_tag(a.into(), Tag::Ref, To::Fail),
        }
        self.load_bits(Ax, a.into());
        self.out.compare(W32, Ax, PART_MASK as i32);
        self.jump_if(Above, To::Fail);
        self.out.load_number(Cx, bits);
        self.out.apply(Or, W64, Ax, Cx);
        self.put(dst, Tag::Note, Ax);
        self.go(To::Next);
    }

    pub(super) fn undefer(&mut self, dst: Reg, template: u8, a: Reg, first: Ref) {
        let Some(bits) = deferred_bits(template, first) else { return self.by_routine() };
        self.require_tag(a.into(), Tag::Note, To::Fail);
        // What is left is the second part, if the rest is as it should be.
        self.out.load_number(Ax, bits.wrapping_neg());
        self.apply(Add, Ax, a.into());
        self.out.apply_number(Compare, W64, Ax, PART_MASK as i32);
        self.jump_if(Above, To::Fail);
        self.put(dst, Tag::Ref, Ax);
        self.go(To::Next);
    }
}
