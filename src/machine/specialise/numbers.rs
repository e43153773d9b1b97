//! Arithmetic and comparisons ahead of time: instructions for the kinds of number that are met.

use super::known::{Condition, Known};
use super::specialiser::Specialiser;
use crate::machine::instruction::{Arithmetic, Op, Orders};
use crate::machine::intrinsic::{Intrinsic, Operation};
use crate::store::{Tag, Value};

impl Specialiser<'_> {
    pub(super) fn on_numbers(
        &mut self,
        number: u16,
        intrinsic: Intrinsic,
        arguments: &[Known],
    ) -> Option<Known> {
        let (&[a, b], Intrinsic::Arithmetic { .. } | Intrinsic::Compare(_)) =
            (arguments, intrinsic)
        else {
            return None;
        };
        let samples = self.samples(arguments).filter(|_| self.state.is_speculating)?;
        let result = self.run(number, &samples)?;
        let is_exact = |n: &Value| {
            n.tag() == Tag::Float || n.as_int().is_some_and(|n| n.unsigned_abs() <= 1 << 53)
        };
        let are_words = samples.iter().all(|sample| sample.tag() == Tag::Int);
        let are_floats = samples.iter().all(is_exact);
        let is_number = result.as_float().is_some_and(|result| !result.is_nan());
        Some(match intrinsic {
            Intrinsic::Arithmetic { int: Some(op), .. }
                if are_words && result.tag() == Tag::Int =>
            {
                self.arithmetic(op, a, b, result)
            }
            Intrinsic::Arithmetic { float: Some(op), .. } if are_floats && is_number => {
                let (a, b) = (self.as_float(a)?, self.as_float(b)?);
                self.arithmetic(op, a, b, result)
            }
            Intrinsic::Compare(orders) if are_words => {
                self.comparison(number, orders, [a, b], Tag::Int, result)
            }
            Intrinsic::Compare(orders) if are_floats => {
                let floats = [self.as_float(a)?, self.as_float(b)?];
                self.comparison(number, orders, floats, Tag::Float, result)
            }
            _ => return None,
        })
    }

    fn arithmetic(&mut self, operation: Operation, a: Known, b: Known, result: Value) -> Known {
        let (a, b) = (self.operand(a), self.operand(b));
        [a, b].into_iter().for_each(|operand| self.take_tag(operand, result.tag()));
        self.check(operation(Arithmetic { dst: self.state.top, a, b }));
        self.tagged_result(Some(result), result.tag())
    }

    fn comparison(
        &mut self,
        primitive: u16,
        orders: Orders,
        [a, b]: [Known; 2],
        tag: Tag,
        result: Value,
    ) -> Known {
        [a, b].into_iter().for_each(|operand| _ = self.settle_shape(operand));
        self.test(Condition::Compare { orders, a, b, tag, primitive }, Some(result == Value::TRUE))
    }

    /// A float, or an integer that this time converts exactly, as a float.
    fn as_float(&mut self, known: Known) -> Option<Known> {
        let Some(word) = self.sample(known)?.as_int() else { return Some(known) };
        let float = Value::float(word as f64);
        if let Known::Constant(_) = known {
            return Some(Known::Constant(float));
        }
        let a = self.operand(known);
        self.take_tag(a, Tag::Int);
        self.check(Op::IntToFloat { dst: self.state.top, a });
        Some(self.tagged_result(Some(float), Tag::Float))
    }
}
