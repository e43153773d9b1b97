//! The instructions that test something: a guard, or a fork in the path.

use super::known::{Condition, Guard, Known, Test};
use super::specialiser::Specialiser;
use super::stub::{Draft, Target};
use crate::machine::instruction::{Expected, Op, Orders, Port, Reg, Shape};
use crate::store::{Tag, Value};

impl Specialiser<'_> {
    /// Leaves the guard on a register's tag or shape to the next instruction.
    fn take_guard(&mut self, register: Reg) -> Option<(Tag, Shape)> {
        let is_waiting =
            |(held, guard): &(Reg, Guard)| *held == register && !matches!(guard, Guard::Code(_));
        let position = self.state.guards.iter().position(is_waiting)?;
        Some(match self.state.guards.remove(position).1 {
            Guard::Shape(shape) => (Tag::Ref, shape),
            Guard::Tag(tag) => (tag, Shape::ANY),
            Guard::Code(_) => return None,
        })
    }

    /// Adds the instruction for a test. The path goes on where it comes out as `holds`, and the
    /// successor for the other outcome is given.
    fn push_test(&mut self, test: Test, holds: bool, is_guard: bool) -> (usize, Port) {
        let is_positive = holds != test.is_negated;
        let (op, port) = match test.condition {
            Condition::Truthy(a) if let Some((tag, shape)) = self.take_guard(a) => (
                Op::TruthIs { expected: is_positive, a, tag, shape, otherwise: 0 },
                Port::Otherwise,
            ),
            Condition::Suspended(coroutine) => {
                let a = self.operand(coroutine);
                let (expected, shape) = (is_positive, self.take_shape(a));
                (Op::SuspensionIs { expected, a, shape, otherwise: 0 }, Port::Otherwise)
            }
            Condition::Truthy(a) if is_positive => (Op::Truthy { a: a.into() }, Port::Fail),
            Condition::Truthy(a) => (Op::Falsy { a: a.into() }, Port::Fail),
            Condition::Is(a, b) => {
                let (a, b) = (self.operand(a), self.operand(b));
                (if is_positive { Op::Is { a, b } } else { Op::IsNot { a, b } }, Port::Fail)
            }
            Condition::Compare { orders, a, b, tag, .. } => {
                let orders = if is_positive { orders } else { orders.opposite() };
                let (a, b, otherwise) = (self.operand(a), self.operand(b), 0);
                [a, b].into_iter().for_each(|operand| self.take_tag(operand, tag));
                let on_ints = Op::IntCompare { orders, a, b, otherwise };
                let on_floats = Op::FloatCompare { orders, a, b, otherwise };
                (if tag == Tag::Int { on_ints } else { on_floats }, Port::Otherwise)
            }
        };
        let draft = if is_guard { self.check(op) } else { self.emit(op) };
        if self.state.is_speculating {
            self.connect(draft, Port::Fail, Target::Retry);
        }
        (draft, port)
    }

    /// Goes on where a test comes out as `holds`, and gives what leads the other way.
    pub(super) fn split(&mut self, test: Test, holds: bool) -> Vec<(usize, Port)> {
        if let Some(other_way) = self.split_at_advance(test, holds) {
            return other_way;
        }
        let (draft, port) = self.push_test(test, holds, false);
        // A path that cannot retry still needs somewhere to go if a comparison fails.
        let has_no_retry = port != Port::Fail && !self.state.is_speculating;
        [(draft, port)].into_iter().chain(has_no_retry.then_some((draft, Port::Fail))).collect()
    }

    /// An `Advance` already goes one way with an item and another at the end.
    fn split_at_advance(&mut self, test: Test, holds: bool) -> Option<Vec<(usize, Port)>> {
        let Condition::Is(Known::Register(item), Known::Constant(Value::MISSING)) = test.condition
        else {
            return None;
        };
        let &[found @ (draft, Port::Next), ended @ (same, Port::Otherwise)] = &*self.state.open
        else {
            return None;
        };
        let is_advance =
            matches!(self.stub.drafts[draft].op, Op::Advance { dst, .. } if dst == item);
        (is_advance && draft == same && self.state.guards.is_empty()).then(|| {
            let (this, other) =
                if holds != test.is_negated { (ended, found) } else { (found, ended) };
            self.state.open = vec![this];
            vec![other]
        })
    }

    /// Retries unless a test comes out as `holds`.
    pub(super) fn guard(&mut self, test: Test, holds: bool) {
        if self.fold_into_last(test, holds).is_none() {
            let (draft, port) = self.push_test(test, holds, true);
            self.connect(draft, port, Target::Retry);
        }
        self.learn(test, holds);
    }

    /// Makes the instruction that has just computed what is tested fail instead, if it can.
    fn fold_into_last(&mut self, test: Test, holds: bool) -> Option<()> {
        let is_positive = holds != test.is_negated;
        let (register, value, is_equal) = match test.condition {
            Condition::Is(Known::Register(a), Known::Constant(b)) => (a, b, is_positive),
            Condition::Compare { orders, a: Known::Register(a), b: Known::Constant(b), .. } => {
                let orders = if is_positive { orders } else { orders.opposite() };
                (orders == Orders(Orders::EQUAL)).then_some((a, b, true))?
            }
            _ => return None,
        };
        let tag = self.register(register).sample?.tag();
        let &[(last, Port::Next)] = &*self.state.open else { return None };
        let Draft { op, targets: [_, Some(Target::Retry), _], .. } = &mut self.stub.drafts[last]
        else {
            return None;
        };
        let known =
            self.state.registers.get_mut(&register).filter(|_| op.dst() == Some(register))?;
        match (&mut *op, is_equal) {
            (&mut Op::Length { dst, a, shape }, true) => {
                *op = Op::HasLength { dst, a, shape, length: value.as_int()?.try_into().ok()? };
                known.constant = Some(value);
            }
            (Op::Prim { expected, .. }, false) if tag == Tag::Bool && value.tag() != Tag::Bool => {
                (*expected, known.guard) = (Expected::Bool, Some(Guard::Tag(tag)));
            }
            (_, false) if tag == Tag::Sym || value.tag() != Tag::Sym => return None,
            (Op::Prim { expected: expected @ Expected::Anything, .. }, false) => {
                (*expected, known.is_not_symbol) = (Expected::NoSymbol, true);
            }
            (
                Op::Item { found, .. } | Op::Slot { found, .. } | Op::TableGet { found, .. },
                false,
            ) => {
                (*found, known.is_not_symbol) = (true, true);
            }
            _ => return None,
        }
        Some(())
    }
}
