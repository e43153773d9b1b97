//! How a path leaves its stub with the value of the call. It looks at the instruction that takes
//! the value, and does that too where the two are cheaper together.

use super::known::{Condition, Content, Guard, Known};
use super::path::Control;
use super::specialiser::{Specialiser, Traced};
use super::stub::Target;
use crate::machine::deferred::Template;
use crate::machine::instruction::{Instruction, Op, Operand, Pc, Port, Reg, Shape};
use crate::machine::program::{Program, Use};
use crate::store::{Ref, Value};

/// A test of a register for `'missing`, and what follows it.
struct EndTest {
    /// Where a value that is found gets copied at once, or else the register itself.
    copy: Reg,
    /// What comes after that.
    more: Pc,
    done: Pc,
}

/// The instruction that does what a guard does and then moves an operand, if there is one.
fn as_move(guard: Op, dst: Reg, a: Operand) -> Option<Op> {
    match guard {
        Op::HasGlobals { table } => Some(Op::MoveUnder { dst, a, table }),
        Op::HasLength { a: data, shape, length, .. } if data == a => {
            Some(Op::MoveSized { dst, a, shape, length })
        }
        _ => None,
    }
}

impl Specialiser<'_> {
    pub(super) fn end(&mut self, value: Known) -> Traced<Control> {
        let (call, value) = (self.state.call, self.resolve(value));
        let (dst, next, usage) =
            (call.instruction.op.dst().unwrap_or(0), call.instruction.next, call.note.usage);
        let is_temporary = matches!(usage, Use::Once | Use::Callee);
        if is_temporary && self.chains(value, dst, next) {
            self.state.call =
                self.machine.sites.call_at(&self.machine.program, next).unwrap_or(call);
            self.state.owes_test |=
                matches!(value, Known::Test(number) if self.is_fleeting(number));
            return self.begin(Some((dst.into(), value)));
        }
        let is_call = |op: Op| matches!(op, Op::Warm { .. });
        let is_from_call = self
            .definers(value)
            .is_some_and(|last| last.iter().any(|at| is_call(self.stub.drafts[*at].op)));
        match self.fixed_instruction(next) {
            Some(Instruction { op, next: then, fail: otherwise })
                if is_temporary && !is_from_call =>
            {
                if let Some(test) = self.test_of(op, dst, value) {
                    return self.end_by_test(test, |this, holds| {
                        this.exit(if holds { then } else { otherwise })
                    });
                }
            }
            _ => {}
        }
        match value {
            _ if usage == Use::Discarded => self.exit(next),
            Known::Test(number) if !matches!(self.tests[number].condition, Condition::Is(..)) => {
                return self.end_by_test(value, |this, holds| {
                    this.store(Known::Constant(holds.into()), dst);
                    this.exit(next);
                });
            }
            Known::Register(a)
                if self.definers(value).is_none()
                    && let Some(ending) = self.test_for_end(dst, next) =>
            {
                let draft = self.emit(Op::MoveFound { dst, copy: ending.copy, a: a.into() });
                self.exit(ending.more);
                self.state.open.push((draft, Port::Fail));
                self.push(Op::Move { dst, a: Program::MISSING });
                self.exit(ending.done);
            }
            _ => {
                let is_deferred = usage == Use::Callee && self.defer(value, dst).is_some();
                if !is_deferred {
                    self.store(value, dst);
                }
                self.skip_test_for_end(dst, next);
                self.exit(self.past_settled_test(value, dst, next));
            }
        }
        Ok(Control::Done)
    }

    /// Whether an effect could change how a test comes out.
    fn is_fleeting(&mut self, test: usize) -> bool {
        match self.tests[test].condition {
            Condition::Truthy(a) => !matches!(self.register(a).guard, Some(Guard::Tag(_))),
            Condition::Suspended(_) => true,
            Condition::Is(..) | Condition::Compare { .. } => false,
        }
    }

    /// The instruction at an address, unless a stub may take its place.
    fn fixed_instruction(&self, pc: Pc) -> Option<Instruction> {
        Some(self.machine.program.instructions[pc]).filter(|_| !self.machine.sites.is_site(pc))
    }

    /// Whether to go on into the next instruction, because it is a call that takes a virtual
    /// object or only constants, or one that only makes a test of the value.
    fn chains(&mut self, value: Known, dst: Reg, next: Pc) -> bool {
        let program = &self.machine.program;
        let consumer = self.machine.sites.call_at(program, next).filter(|_| self.may_chain);
        let Some(consumer) = consumer.filter(|_| self.state.is_speculating) else { return false };
        let Op::Warm { dst: result, callee, arguments, .. } = consumer.instruction.op else {
            return false;
        };
        let arguments = program.unpack(arguments).unwrap_or_default();
        let feeds_test = self.fixed_instruction(consumer.instruction.next).map(|after| after.op)
            == Some(Op::Truthy { a: result.into() });
        let is_known = |at: &Operand| *at == dst.into() || program.constant(*at).is_some();
        match value {
            _ if callee != dst.into() && !arguments.contains(&dst.into()) => false,
            Known::Virtual(_) => true,
            Known::Constant(_) if arguments.iter().chain([&callee]).all(is_known) => true,
            _ => feeds_test && arguments.len() == 1 && program.constant(callee).is_some(),
        }
    }

    /// What an instruction tests of the value in `dst`, if it is a test of that.
    fn test_of(&mut self, op: Op, dst: Reg, value: Known) -> Option<Known> {
        let constant =
            |operand: Operand| self.machine.program.constant(operand).map(Known::Constant);
        match op {
            Op::Truthy { a } if a == dst.into() => Some(value),
            Op::Is { a, b } if a == dst.into() => constant(b).map(|b| self.identity(value, b)),
            Op::IsNot { a, b } if a == dst.into() => {
                let same = constant(b).map(|b| self.identity(value, b))?;
                let truth = self.truthiness(same);
                Some(self.negation(truth))
            }
            _ => None,
        }
    }

    fn end_by_test(&mut self, test: Known, end: impl Fn(&mut Self, bool)) -> Traced<Control> {
        match self.truthiness(test) {
            Ok(holds) => end(self, holds),
            Err(test) => {
                let otherwise = self.split(test, true);
                end(self, true);
                self.state.open = otherwise;
                end(self, false);
            }
        }
        Ok(Control::Done)
    }

    fn exit(&mut self, pc: Pc) {
        self.emit_guards(|_| true);
        if self.stub.drafts.is_empty() {
            self.push(Op::Clear { first: 0, count: 0 });
        }
        self.lead_to(Target::Code(pc));
    }

    /// The instructions that the path has just come from, if each of them computes this value.
    fn definers(&self, value: Known) -> Option<Vec<usize>> {
        let Known::Register(register) = value else { return None };
        let defines = |&(draft, port): &(usize, Port)| {
            let is_with_value = port == Port::Next
                || port == Port::Otherwise && self.state.open.contains(&(draft, Port::Next));
            (is_with_value && self.stub.drafts[draft].op.dst() == Some(register)).then_some(draft)
        };
        let last: Vec<usize> = self.state.open.iter().map(defines).collect::<Option<_>>()?;
        Some(last).filter(|last| !last.is_empty())
    }

    /// Puts the value in the call's register, once nothing can fail.
    fn store(&mut self, value: Known, dst: Reg) {
        self.emit_guards(|_| true);
        let value = self.allocated(value);
        let Some(last) = self.definers(value) else {
            let a = self.operand(value);
            if let &[(last, Port::Next)] = &*self.state.open
                && let Some(op) = as_move(self.stub.drafts[last].op, dst, a)
            {
                self.stub.drafts[last].op = op;
            } else if a != dst.into() {
                self.push(Op::Move { dst, a });
            }
            return;
        };
        for draft in last {
            let owns_the_end = self.state.open.contains(&(draft, Port::Otherwise));
            let draft = &mut self.stub.drafts[draft];
            if let Op::Advance { copy, .. } = &mut draft.op {
                *copy = dst;
                // Another path goes on from the cursor's end, and may yet read what is in `dst`.
                if !owns_the_end {
                    continue;
                }
            }
            draft.note.usage = self.state.call.note.usage;
            draft.op.dst_mut().into_iter().for_each(|written| *written = dst);
        }
    }

    /// Leaves a record of a constant and an object in `dst`, unallocated.
    fn defer(&mut self, value: Known, dst: Reg) -> Option<()> {
        let Known::Virtual(number) = value else { return None };
        let Content::Record(class, slots) = self.state.objects[number].content.clone() else {
            return None;
        };
        let [(first_name, Known::Constant(first)), (second_name, Known::Register(a))] = slots[..]
        else {
            return None;
        };
        let is_object = matches!(self.register(a).guard, Some(Guard::Shape(_)));
        let first = first.as_ref().filter(|_| is_object && self.state.is_speculating)?;
        let slots = [first_name.sym_number()?, second_name.sym_number()?];
        let template = self.machine.templates.number(Template { class, slots })?;
        self.stub.weak.push(first);

        let (shape, name, hash) = (Shape::ANY, Ref::NULL, 0);
        if let (&[(last, Port::Next)], []) = (&*self.state.open, &*self.state.guards)
            && let op = &mut self.stub.drafts[last].op
            && let Op::LacksField { a: checked, shape, name, hash } = *op
            && checked == a.into()
        {
            *op = Op::Defer { dst, template, a, shape, first, name, hash };
        } else {
            self.emit_guards(|_| true);
            self.check(Op::Defer { dst, template, a, shape, first, name, hash });
        }
        Some(())
    }

    /// The test for `'missing` that takes the value in `dst`, if `next` is one.
    fn test_for_end(&self, dst: Reg, next: Pc) -> Option<EndTest> {
        let test = Op::IsNot { a: dst.into(), b: Program::MISSING };
        let test = self.fixed_instruction(next).filter(|next| next.op == test)?;
        Some(match self.fixed_instruction(test.next) {
            Some(Instruction { op: Op::Move { dst: copy, a }, next, .. }) if a == dst.into() => {
                EndTest { copy, more: next, done: test.fail }
            }
            _ => EndTest { copy: dst, more: test.next, done: test.fail },
        })
    }

    /// Where control goes from `next`, if that is such a test and its outcome is known.
    fn past_settled_test(&self, value: Known, dst: Reg, next: Pc) -> Pc {
        match (self.test_for_end(dst, next), value) {
            (Some(test), Known::Constant(Value::MISSING)) => test.done,
            (Some(_), Known::Constant(_) | Known::Virtual(_)) => {
                self.machine.program.instructions[next].next
            }
            _ => next,
        }
    }

    /// After an `Advance`, goes straight to the two sides of such a test.
    fn skip_test_for_end(&mut self, dst: Reg, next: Pc) {
        let Some(test) = self.test_for_end(dst, next) else { return };
        let &[(draft, Port::Next), (same, Port::Otherwise)] = &*self.state.open else { return };
        if let (true, Op::Advance { copy, .. }) = (draft == same, &mut self.stub.drafts[draft].op) {
            *copy = test.copy;
            self.connect(draft, Port::Next, Target::Code(test.more));
            self.connect(draft, Port::Otherwise, Target::Code(test.done));
            self.state.open.clear();
        }
    }
}
