//! The instructions of a stub before they have addresses, and how a path adds to them.

use super::Specialiser;
use super::knowledge::{Condition, Content, Known, Register, Test};
use crate::machine::instruction::{
    CodeId, Expected, Op, Operand, Operands, Orders, Pc, Port, Reg, Shape,
};
use crate::machine::program::{Note, Use};
use crate::store::{Meta, Slot, Table, Tag, Value};

#[derive(Clone, Copy)]
pub(super) enum Target {
    Draft(usize),
    /// An instruction outside the stub. As the `fail` of a [`Op::Warm`], a count.
    Code(Pc),
    /// The next stub, or else the call.
    Retry,
}

#[derive(Clone, Copy)]
pub(super) struct Draft {
    pub op: Op,
    pub note: Note,
    /// For each [`Port`].
    pub targets: [Option<Target>; 3],
}

impl Draft {
    pub fn successors(&self) -> impl Iterator<Item = (Port, Target)> {
        let ports = [Port::Next, Port::Fail, Port::Otherwise].into_iter().zip(self.targets);
        ports.filter_map(|(port, target)| Some((port, target?)))
    }
}

/// A check on what is in a register.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guard {
    Tag(Tag),
    Shape(Shape),
    Code(CodeId),
}

impl Specialiser<'_> {
    /// Adds an instruction to the path, whatever guards are waiting.
    pub(super) fn push(&mut self, op: Op) -> usize {
        let (number, call) = (self.stub.drafts.len(), self.state.call.note);
        let nesting = call.nesting + 1;
        let note = Note { top: self.state.top, usage: Use::Stored, nesting, site: 0, ..call };
        self.stub.drafts.push(Draft { op, note, targets: [None; 3] });
        self.lead_to(Target::Draft(number));
        self.state.open.push((number, Port::Next));
        number
    }

    pub(super) fn lead_to(&mut self, target: Target) {
        for (draft, port) in std::mem::take(&mut self.state.open) {
            self.connect(draft, port, target);
        }
    }

    pub(super) fn connect(&mut self, draft: usize, port: Port, target: Target) {
        self.stub.drafts[draft].targets[port as usize] = Some(target);
    }

    /// Adds an instruction that retries if it fails. Guards on tags go on waiting.
    pub(super) fn check(&mut self, op: Op) -> usize {
        self.emit_guards(|guard| !matches!(guard, Guard::Tag(_)));
        let draft = self.push(op);
        self.connect(draft, Port::Fail, Target::Retry);
        draft
    }

    /// Adds an instruction after every guard.
    pub(super) fn emit(&mut self, op: Op) -> usize {
        self.emit_guards(|_| true);
        self.push(op)
    }

    pub(super) fn emit_guards(&mut self, is_due: impl Fn(Guard) -> bool) {
        let due: Vec<_> = self.state.guards.extract_if(.., |(_, guard)| is_due(*guard)).collect();
        for (a, guard) in due {
            let draft = self.push(match guard {
                Guard::Tag(tag) => Op::HasTag { a, tag },
                Guard::Shape(shape) => Op::HasShape { a, shape },
                Guard::Code(code) => Op::HasCode { a, code },
            });
            self.connect(draft, Port::Fail, Target::Retry);
        }
    }

    pub(super) fn require(&mut self, register: Reg, guard: Guard) {
        if let Guard::Shape(Shape { class, .. }) = guard {
            self.stub.weak.push(class);
        }
        self.state.guards.push((register, guard));
        self.register(register).guard = Some(guard);
    }

    /// Leaves the guard on an object's shape to the next instruction, and gives that shape.
    pub(super) fn take_shape(&mut self, object: Operand) -> Shape {
        let shape_of = |(register, guard): &(Reg, Guard)| match guard {
            Guard::Shape(shape) if object == (*register).into() => Some(*shape),
            _ => None,
        };
        let shape = self.state.guards.iter().find_map(shape_of);
        self.state.guards.retain(|waiting| shape_of(waiting).is_none());
        shape.unwrap_or(Shape::ANY)
    }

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

    /// Notes that the next instruction fails unless an operand has a tag.
    pub(super) fn take_tag(&mut self, operand: Operand, tag: Tag) {
        if let Ok(register) = operand.register() {
            self.state.guards.retain(|waiting| *waiting != (register, Guard::Tag(tag)));
            self.register(register).guard = Some(Guard::Tag(tag));
        }
    }

    /// Takes the register that the last instruction has written.
    pub(super) fn result(&mut self, sample: Option<Value>) -> Known {
        self.state.registers.insert(self.state.top, Register { sample, ..Register::default() });
        self.state.top += 1;
        Known::Register(self.state.top - 1)
    }

    pub(super) fn tagged_result(&mut self, sample: Option<Value>, tag: Tag) -> Known {
        let (register, result) = (self.state.top, self.result(sample));
        self.register(register).guard = Some(Guard::Tag(tag));
        result
    }

    /// Adds an instruction that may change the store, which ends speculation. If it `retries`,
    /// it may fail first.
    pub(super) fn effect(&mut self, op: impl FnOnce(Reg) -> Op, retries: bool) -> Known {
        let op = op(self.state.top);
        let draft = self.emit(op);
        if retries {
            self.connect(draft, Port::Fail, Target::Retry);
        }
        self.stop_speculating();
        for register in self.state.registers.values_mut() {
            register.is_not_symbol |=
                matches!(register.guard, Some(Guard::Shape(_) | Guard::Code(_)));
            register.guard = register.guard.filter(|guard| matches!(guard, Guard::Tag(_)));
        }
        if op.dst().is_some() { self.result(None) } else { Known::Constant(Value::NONE) }
    }

    pub(super) fn pack(&mut self, operands: &[Operand]) -> Operands {
        self.machine.program.add_operands(self.code, operands)
    }

    pub(super) fn operands(&mut self, all: &[Known]) -> Vec<Operand> {
        all.iter().map(|known| self.operand(*known)).collect()
    }

    pub(super) fn packed(&mut self, all: &[Known]) -> Operands {
        let operands = self.operands(all);
        self.pack(&operands)
    }

    pub(super) fn operand(&mut self, known: Known) -> Operand {
        match self.allocated(known) {
            Known::Constant(value) => self.constant(value),
            known => self.in_register(known).into(),
        }
    }

    pub(super) fn in_register(&mut self, known: Known) -> Reg {
        match self.allocated(known) {
            Known::Register(register) => register,
            known => {
                let (sample, a) = (self.sample(known), self.operand(known));
                self.push(Op::Move { dst: self.state.top, a });
                self.result(sample);
                self.state.top - 1
            }
        }
    }

    /// A constant or a register with the value of something.
    pub(super) fn allocated(&mut self, known: Known) -> Known {
        match known {
            Known::Constant(_) => known,
            Known::Register(_) => self.resolve(known),
            Known::Test(number) => self.evaluate_test(self.tests[number]),
            Known::Virtual(number) => {
                let object = self.state.objects[number].clone();
                let place = object.place.unwrap_or_else(|| self.allocate(object.content));
                self.state.objects[number].place = Some(place);
                Known::Register(place)
            }
        }
    }

    fn allocate(&mut self, content: Content) -> Reg {
        let sample = match content {
            Content::Tuple(items) => {
                let operands = self.packed(&items);
                self.push(Op::Tuple { dst: self.state.top, items: operands });
                self.samples(&items).map(|items| self.machine.store.tuple_from(items))
            }
            Content::Record(class, slots) if slots.is_empty() => {
                self.constant(class.into());
                self.push(Op::Object { dst: self.state.top, class });
                Some(self.machine.store.alloc(class, Meta::nothing()).into())
            }
            Content::EmptyTable => {
                self.push_primitive("make-table", &[]);
                Some(self.machine.store.new_table(Table::new()).into())
            }
            Content::Cursor(_) | Content::Closure(..) => {
                self.objection = Some(self.refusal());
                None
            }
            Content::Record(class, slots) => {
                let pairs = slots.iter().flat_map(|(name, value)| [Known::Constant(*name), *value]);
                let parts: Vec<Known> =
                    [Known::Constant(class.into())].into_iter().chain(pairs).collect();
                self.push_primitive("record", &parts);
                self.samples(&parts).map(|parts| {
                    let slot = |[name, value]: &[Value; 2]| Slot::new(name.bits() as u32, *value);
                    let object = self.machine.store.alloc(class, Meta::nothing());
                    self.machine.store.object_mut(object).slots =
                        parts[1..].as_chunks().0.iter().map(slot).collect();
                    object.into()
                })
            }
        };
        self.allocation(sample)
    }

    /// Takes the register of a new object, whose shape is that of its sample.
    fn allocation(&mut self, sample: Option<Value>) -> Reg {
        let object = sample.and_then(Value::as_ref).map(|at| self.machine.store.object(at));
        let shape = object.map(|object| Shape { class: object.class, kind: object.meta.kind() });
        let (register, _) = (self.state.top, self.result(sample));
        let guard = shape.filter(|_| self.state.is_speculating).map(Guard::Shape);
        *self.register(register) =
            Register { sample, guard, is_not_symbol: true, ..Register::default() };
        register
    }

    pub(super) fn list(&mut self, items: &[Known]) -> Known {
        let operands = self.packed(items);
        self.push(Op::List { dst: self.state.top, items: operands });
        let sample = self.samples(items).map(|items| self.machine.store.new_list(items));
        Known::Register(self.allocation(sample))
    }

    /// Adds a primitive that cannot have a fault.
    fn push_primitive(&mut self, name: &str, arguments: &[Known]) {
        let primitive = self.machine.program.primitive(name.into()).map_or(0, |(number, _)| number);
        let arguments = self.packed(arguments);
        self.push(Op::Prim {
            dst: self.state.top,
            primitive,
            expected: Expected::Anything,
            arguments,
        });
    }

    fn evaluate_test(&mut self, test: Test) -> Known {
        let (sample, mut is_negated) = (test.sample.map(Value::bool), test.is_negated);
        match test.condition {
            Condition::Truthy(register) => {
                self.push_primitive("not", &[Known::Register(register)]);
                is_negated = !is_negated;
            }
            Condition::Suspended(coroutine) => {
                self.push_primitive("coroutine-suspended?", &[coroutine])
            }
            Condition::Is(a, b) => {
                let (a, b, expected) =
                    (self.operand(a), self.operand(b), !std::mem::take(&mut is_negated));
                self.push(Op::Identical { dst: self.state.top, expected, a, b });
            }
            Condition::Compare { a, b, primitive, .. } => {
                let arguments = self.packed(&[a, b]);
                self.emit(Op::Prim {
                    dst: self.state.top,
                    primitive,
                    expected: Expected::Anything,
                    arguments,
                });
            }
        }
        if is_negated {
            let opposite = self.tagged_result(None, Tag::Bool);
            self.push_primitive("not", &[opposite]);
        }
        self.tagged_result(sample, Tag::Bool)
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
