//! Templates for arithmetic and comparisons.

use crate::machine::instruction::{Arithmetic, Orders, Pc, Reg};
use crate::machine::native::assembler::Condition::{self, *};
use crate::machine::native::assembler::Float::{self, X0, X1};
use crate::machine::native::assembler::Register::{Ax, Cx, Dx};
use crate::machine::native::assembler::Width::{W8, W64};
use crate::machine::native::assembler::{FloatOperation, Operation, Shift};
use crate::machine::native::translator::{Cell, Source, To, Translator};
use crate::store::{Tag, Value};

/// The condition for each set of the first three orders but the empty and the full one.
const SIGNED: [Condition; 6] = [Less, Equal, NotGreater, Greater, NotEqual, NotLess];
const UNSIGNED: [Condition; 6] = [Below, Equal, NotAbove, Above, NotEqual, NotBelow];

fn condition(orders: Orders, conditions: &[Condition; 6]) -> Option<Condition> {
    conditions.get(usize::from(orders.0 & 7).wrapping_sub(1)).copied()
}

impl Translator<'_> {
    fn both(&mut self, op: Arithmetic, tag: Tag) -> (Source, Source) {
        let (a, b) = (self.source(op.a), self.source(op.b));
        self.require_tags(a, b, tag);
        (a, b)
    }

    fn require_tags(&mut self, a: Source, b: Source, tag: Tag) {
        self.require_tag(a, tag, To::Fail);
        if a != b {
            self.require_tag(b, tag, To::Fail);
        }
    }

    /// A result that replaces an operand has its tag already.
    fn tag_result(&mut self, op: Arithmetic, tag: Tag) {
        if ![op.a, op.b].contains(&op.dst.into()) {
            self.out.store_number(W8, Cell::register(op.dst).tag, tag as i32);
        }
        self.go(To::Next);
    }

    fn give_int(&mut self, op: Arithmetic) {
        self.out.store(W64, Cell::register(op.dst).bits, Ax);
        self.tag_result(op, Tag::Int);
    }

    pub(super) fn on_ints(&mut self, op: Arithmetic, operation: Operation) {
        let (a, b) = self.both(op, Tag::Int);
        self.load_bits(Ax, a);
        self.apply(operation, Ax, b);
        if let Operation::Add | Operation::Subtract = operation {
            self.jump_if(Overflow, To::Fail);
        }
        self.give_int(op);
    }

    pub(super) fn multiply(&mut self, op: Arithmetic) {
        let (a, b) = self.both(op, Tag::Int);
        self.load_bits(Ax, a);
        self.load_bits(Cx, b);
        self.out.multiply(Ax, Cx);
        self.jump_if(Overflow, To::Fail);
        self.give_int(op);
    }

    fn constant_int(&self, op: Arithmetic) -> Option<i64> {
        self.program.constant(op.b)?.as_int()
    }

    fn power_of_two(&self, op: Arithmetic) -> Option<i64> {
        self.constant_int(op).filter(|number| *number > 0 && number & (number - 1) == 0)
    }

    pub(super) fn floor_divide(&mut self, op: Arithmetic) {
        match self.power_of_two(op) {
            Some(power) => self.shift_by(op, Shift::SignedRight, power.trailing_zeros() as u8),
            None => self.by_routine(),
        }
    }

    pub(super) fn modulo(&mut self, op: Arithmetic) {
        let Some(power) = self.power_of_two(op) else { return self.by_routine() };
        let (a, _) = self.both(op, Tag::Int);
        self.load_bits(Ax, a);
        self.apply(Operation::And, Ax, Value::int(power - 1).into());
        self.give_int(op);
    }

    pub(super) fn shift(&mut self, op: Arithmetic, shift: Shift) {
        match self.constant_int(op) {
            Some(count @ 0..64) => self.shift_by(op, shift, count as u8),
            _ => self.by_routine(),
        }
    }

    fn shift_by(&mut self, op: Arithmetic, shift: Shift, count: u8) {
        let (a, _) = self.both(op, Tag::Int);
        self.load_bits(Ax, a);
        self.out.shift(shift, Ax, count);
        if let Shift::Left = shift {
            self.out.load(W64, Dx, Ax);
            self.out.shift(Shift::SignedRight, Dx, count);
            self.apply(Operation::Compare, Dx, a);
            self.jump_if(NotEqual, To::Fail);
        }
        self.give_int(op);
    }

    pub(super) fn compare_ints(&mut self, orders: Orders, a: Source, b: Source, otherwise: Pc) {
        let Some(condition) = condition(orders, &SIGNED) else { return self.by_routine() };
        self.require_tags(a, b, Tag::Int);
        self.load_bits(Ax, a);
        self.apply(Operation::Compare, Ax, b);
        self.branch(condition, To::Next, To::Instruction(otherwise));
    }

    fn load_float(&mut self, to: Float, source: Source) {
        match source {
            Source::In(cell) => self.out.load_float(to, cell.bits),
            Source::Constant(_) => {
                self.load_bits(Ax, source);
                self.out.load_float(to, Ax);
            }
        }
    }

    pub(super) fn on_floats(&mut self, op: Arithmetic, operation: FloatOperation) {
        let (a, b) = self.both(op, Tag::Float);
        if let FloatOperation::Divide = operation {
            // Without its sign, a zero has no bits.
            self.load_bits(Ax, b);
            self.out.apply(Operation::Add, W64, Ax, Ax);
            self.jump_if(Equal, To::Fail);
        }
        self.load_float(X0, a);
        self.load_float(X1, b);
        self.out.apply_float(operation, X0, X1);
        self.out.compare_floats(X0, X0);
        self.jump_if(Unordered, To::Fail);
        self.out.store_float(Cell::register(op.dst).bits, X0);
        self.tag_result(op, Tag::Float);
    }

    pub(super) fn compare_floats(&mut self, orders: Orders, a: Source, b: Source, otherwise: Pc) {
        let Some(condition) = condition(orders, &UNSIGNED) else { return self.by_routine() };
        self.require_tags(a, b, Tag::Float);
        self.load_float(X0, a);
        self.load_float(X1, b);
        self.out.compare_floats(X0, X1);
        self.jump_if(Unordered, To::Rare);
        self.branch(condition, To::Next, To::Instruction(otherwise));
    }

    /// It leaves an integer of more than 53 bits to the routine.
    pub(super) fn int_to_float(&mut self, dst: Reg, a: Source) {
        self.require_tag(a, Tag::Int, To::Fail);
        self.load_bits(Ax, a);
        self.out.load(W64, Cx, Ax);
        self.out.shift(Shift::SignedRight, Cx, 53);
        self.out.apply_number(Operation::Add, W64, Cx, 1);
        self.out.compare(W64, Cx, 1);
        self.jump_if(Above, To::Rare);
        self.out.convert(X0, Ax);
        self.out.store_float(Cell::register(dst).bits, X0);
        self.out.store_number(W8, Cell::register(dst).tag, Tag::Float as i32);
        self.go(To::Next);
    }
}
