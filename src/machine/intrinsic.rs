//! The primitives that the machine knows more of than their [`Effect`](crate::delta::Effect).

use std::mem::discriminant;

use super::instruction::{Arithmetic, Op, Operand, Orders, Reg, Shape};
use crate::store::Value;

/// Makes the instruction for an operation on two words, or on two floats.
pub type Operation = fn(Arithmetic) -> Op;

#[derive(Clone, Copy, Debug)]
pub enum Intrinsic {
    Arithmetic {
        int: Option<Operation>,
        float: Option<Operation>,
    },
    Compare(Orders),
    Is,
    IsNot,
    Not,
    ClassOf,
    ClassLookup,
    ClassLookupAfter,
    IsSubclass,
    IsInstance,
    Record,
    Slot,
    SetSlot,
    Field,
    SetField,
    ClosureCode,
    Length,
    Item,
    SetItem,
    Append,
    ToTuple,
    TupleSlice,
    TupleConcat,
    TableGet,
    TableSet,
    TableValue,
    /// `table-named` or `table-has-name?`
    TableName,
    Advance,
    Cursor,
    MakeTable,
    TableKeys,
    TableValues,
    IsSuspended,
    IsForeseen,
    Other,
}

/// The intrinsics that stand for one primitive each.
const ALONE: &[(&str, Intrinsic)] = &[
    ("is", Intrinsic::Is),
    ("isnot", Intrinsic::IsNot),
    ("not", Intrinsic::Not),
    ("class-of", Intrinsic::ClassOf),
    ("class-lookup", Intrinsic::ClassLookup),
    ("class-lookup-after", Intrinsic::ClassLookupAfter),
    ("subclass?", Intrinsic::IsSubclass),
    ("instance?", Intrinsic::IsInstance),
    ("record", Intrinsic::Record),
    ("slot", Intrinsic::Slot),
    ("set-slot!", Intrinsic::SetSlot),
    ("field", Intrinsic::Field),
    ("set-field!", Intrinsic::SetField),
    ("closure-code", Intrinsic::ClosureCode),
    ("length", Intrinsic::Length),
    ("item", Intrinsic::Item),
    ("set-item!", Intrinsic::SetItem),
    ("list-append!", Intrinsic::Append),
    ("to-tuple", Intrinsic::ToTuple),
    ("tuple-slice", Intrinsic::TupleSlice),
    ("tuple-concat", Intrinsic::TupleConcat),
    ("table-get", Intrinsic::TableGet),
    ("table-set!", Intrinsic::TableSet),
    ("table-value", Intrinsic::TableValue),
    ("advance!", Intrinsic::Advance),
    ("cursor", Intrinsic::Cursor),
    ("make-table", Intrinsic::MakeTable),
    ("table-key-tuple", Intrinsic::TableKeys),
    ("table-value-tuple", Intrinsic::TableValues),
    ("coroutine-suspended?", Intrinsic::IsSuspended),
    ("foreseen?", Intrinsic::IsForeseen),
];

impl Intrinsic {
    pub fn named(name: &str) -> Intrinsic {
        use Intrinsic::*;
        let both = |int, float| Arithmetic { int: Some(int), float: Some(float) };
        let int = |int| Arithmetic { int: Some(int), float: None };
        match name {
            "num+" => both(Op::IntAdd, Op::FloatAdd),
            "num-" => both(Op::IntSubtract, Op::FloatSubtract),
            "num*" => both(Op::IntMultiply, Op::FloatMultiply),
            "num/" => Arithmetic { int: None, float: Some(Op::FloatDivide) },
            "num//" => int(Op::IntFloorDivide),
            "num%" => int(Op::IntModulo),
            "int-and" => int(Op::IntAnd),
            "int-or" => int(Op::IntOr),
            "int-xor" => int(Op::IntXor),
            "int<<" => int(Op::IntShiftLeft),
            "int>>" => int(Op::IntShiftRight),
            "num<" => Compare(Orders(Orders::LESS)),
            "num<=" => Compare(Orders(Orders::LESS | Orders::EQUAL)),
            "num>" => Compare(Orders(Orders::GREATER)),
            "num>=" => Compare(Orders(Orders::GREATER | Orders::EQUAL)),
            "num=" => Compare(Orders(Orders::EQUAL)),
            "num!=" => Compare(Orders(Orders::EQUAL).opposite()),
            "table-named" | "table-has-name?" => TableName,
            _ => ALONE.iter().find(|(held, _)| *held == name).map_or(Other, |(_, found)| *found),
        }
    }

    /// The name of the primitive, if the intrinsic stands for just one.
    pub fn name(self) -> Option<&'static str> {
        let found = ALONE.iter().find(|(_, held)| discriminant(held) == discriminant(&self));
        found.map(|(name, _)| *name)
    }

    /// The instruction for the primitive's common case, if it has one. `second` is the second
    /// operand if that is a constant. An instruction with no `dst` stands for the value that
    /// [`Intrinsic::plain_result`] gives.
    pub fn common_case(
        self,
        dst: Reg,
        operands: &[Operand],
        shape: Shape,
        second: Option<Value>,
    ) -> Option<Op> {
        let (name, found) = (second.and_then(Value::sym_number), false);
        Some(match (self, operands) {
            (Intrinsic::Arithmetic { int, float }, &[a, b]) => {
                int.or(float)?(Arithmetic { dst, a, b })
            }
            (Intrinsic::Is, &[a, b]) => Op::Identical { dst, expected: true, a, b },
            (Intrinsic::IsNot, &[a, b]) => Op::Identical { dst, expected: false, a, b },
            (Intrinsic::ClassOf, &[a]) => Op::ClassOf { dst, a },
            (Intrinsic::ClassLookup, &[class, name]) => Op::ClassLookup { dst, class, name },
            (Intrinsic::Length, &[a]) => Op::Length { dst, a, shape },
            (Intrinsic::Item, &[a, index]) => Op::Item { dst, found, a, shape, index },
            (Intrinsic::SetItem, &[a, index, value]) => Op::SetItem { a, shape, index, value },
            (Intrinsic::Append, &[a, value]) => Op::Append { a, shape, value },
            (Intrinsic::TableGet, &[a, key]) => Op::TableGet { dst, found, a, shape, key },
            (Intrinsic::TableSet, &[a, key, value]) => Op::TableSet { a, shape, key, value },
            (Intrinsic::Slot, &[a, _]) => Op::Slot { dst, found, a, shape, name: name? },
            (Intrinsic::SetSlot, &[a, _, value]) => Op::SetSlot { a, shape, name: name?, value },
            (Intrinsic::Advance, &[a]) => Op::Advance { dst, copy: dst, a, shape, otherwise: 0 },
            _ => return None,
        })
    }

    /// Which operand is the value of a common case that has no `dst`, if it is not `None`.
    pub fn plain_result(self) -> Option<usize> {
        matches!(self, Intrinsic::SetSlot).then_some(2)
    }
}
