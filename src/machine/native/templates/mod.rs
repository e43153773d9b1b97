//! The native code for each instruction.
//!
//! A template does the commonest cases of its instruction, and jumps to the routine for any other.
//! So an instruction needs no template, and what it means is said only in `run/instructions.rs`.

mod calls;
mod fields;
mod numbers;
mod objects;
mod sequences;
mod values;

use super::assembler::{FloatOperation, Operation, Shift};
use super::translator::{Source, To, Translator};
use crate::machine::instruction::{Op, Operand};
use crate::machine::program::Code;
use crate::store::Value;

impl Translator<'_> {
    pub(super) fn template(&mut self) {
        let of = |operand: Operand| -> Source { self.source(operand) };
        match self.instruction.op {
            Op::Move { dst, a } => self.move_(dst, of(a)),
            Op::Read { dst, variable, .. } => self.read(dst, variable.into()),
            Op::MoveUnder { dst, a, table } => self.move_under(dst, of(a), table),
            Op::MoveFound { dst, copy, a } => self.move_found(dst, copy, of(a)),
            Op::MoveSized { dst, a, shape, length } => self.sized(dst, of(a), shape, length, of(a)),
            Op::Clear { first, count: count @ ..=16 } => self.clear(first, count),
            Op::ReadCell { dst, cell, .. } => self.read_cell(dst, cell),
            Op::WriteCell { cell, a } => self.write_cell(cell, of(a)),
            Op::Global { dst, name, hint } => self.global(dst, name, hint),
            Op::SetGlobal { a, name, hint } => self.set_global(of(a), name, hint),

            Op::Call { dst, top, callee, arguments } => {
                self.call_closure(dst, top, of(callee), arguments, 0)
            }
            Op::CallPacked { dst, top, callee, arguments } => {
                self.call_closure(dst, top, of(callee), arguments, Code::PACKED)
            }
            Op::CallDeferred { dst, top, callee, template, arguments } => {
                self.call_deferred(dst, top, callee, template, arguments)
            }
            Op::CallStar { .. } | Op::Warm { .. } | Op::Resume { .. } => self.by_entering_routine(),
            Op::Return { a } => self.return_(of(a)),
            Op::Tick => self.tick(),

            Op::Truthy { a } => self.truth(of(a), To::Next, To::Fail),
            Op::Falsy { a } => self.truth(of(a), To::Fail, To::Next),
            Op::Is { a, b } => self.identity(of(a), of(b), To::Next, To::Fail),
            Op::IsNot { a, b } => self.identity(of(a), of(b), To::Fail, To::Next),
            Op::HasTag { a, tag } => self.has_tag(a, tag),
            Op::HasShape { a, shape } => self.has_shape(a, shape),
            Op::HasCode { a, code } => self.has_code(a, code),
            Op::HasGlobals { table } => self.has_globals(table),
            Op::HasLength { dst, a, shape, length } => {
                self.sized(dst, of(a), shape, length, Value::int(length.into()).into())
            }
            Op::LacksField { a, shape, hash, .. } => self.lacks_field(of(a), shape, hash),
            Op::TruthIs { expected, a, tag, shape, otherwise } => {
                self.truth_is(expected, a, tag, shape, otherwise)
            }
            Op::IntCompare { orders, a, b, otherwise } => {
                self.compare_ints(orders, of(a), of(b), otherwise)
            }
            Op::FloatCompare { orders, a, b, otherwise } => {
                self.compare_floats(orders, of(a), of(b), otherwise)
            }

            Op::IntAdd(op) => self.on_ints(op, Operation::Add),
            Op::IntSubtract(op) => self.on_ints(op, Operation::Subtract),
            Op::IntAnd(op) => self.on_ints(op, Operation::And),
            Op::IntOr(op) => self.on_ints(op, Operation::Or),
            Op::IntXor(op) => self.on_ints(op, Operation::Xor),
            Op::IntMultiply(op) => self.multiply(op),
            Op::IntFloorDivide(op) => self.floor_divide(op),
            Op::IntModulo(op) => self.modulo(op),
            Op::IntShiftLeft(op) => self.shift(op, Shift::Left),
            Op::IntShiftRight(op) => self.shift(op, Shift::SignedRight),
            Op::FloatAdd(op) => self.on_floats(op, FloatOperation::Add),
            Op::FloatSubtract(op) => self.on_floats(op, FloatOperation::Subtract),
            Op::FloatMultiply(op) => self.on_floats(op, FloatOperation::Multiply),
            Op::FloatDivide(op) => self.on_floats(op, FloatOperation::Divide),
            Op::IntToFloat { dst, a } => self.int_to_float(dst, of(a)),
            Op::Identical { dst, expected, a, b } => self.identical(dst, expected, of(a), of(b)),
            Op::ClassOf { dst, a } => self.class_of(dst, of(a)),
            Op::Length { dst, a, shape } => self.length(dst, of(a), shape),
            Op::Item { dst, found, a, shape, index } => {
                self.item(dst, found, of(a), shape, of(index))
            }
            Op::Items { a, start, count, dsts } => self.items(a, start, &dsts[..count.into()]),
            Op::SetItem { a, shape, index, value } => {
                self.set_item(of(a), shape, of(index), of(value))
            }
            Op::Append { a, shape, value } => self.append(of(a), shape, of(value)),
            Op::Slot { dst, found, a, shape, name } => self.slot(dst, found, of(a), shape, name),
            Op::SetSlot { a, shape, name, value } => self.set_slot(of(a), shape, name, of(value)),
            Op::Field { dst, hint, a, shape, name, .. } => {
                self.field(dst, of(a), shape, name, hint)
            }
            Op::SetField { hint, a, shape, name, value, .. } => {
                self.set_field(of(a), shape, name, hint, of(value))
            }
            Op::Advance { dst, copy, a, shape, .. } => self.advance(dst, copy, of(a), shape),
            Op::Defer { dst, template, a, shape, first, name, hash } => {
                self.defer(dst, template, first, a, name.non_null().map(|_| (shape, hash)))
            }
            Op::Undefer { dst, template, a, first } => self.undefer(dst, template, a, first),
            _ => self.by_routine(),
        }
    }
}
