//! How a path adds instructions to its stub, and puts values where instructions can read them.

use super::known::{Condition, Content, Guard, Known, Register, Test};
use super::specialiser::Specialiser;
use super::stub::{Draft, Target};
use crate::machine::instruction::{Expected, Op, Operand, Operands, Port, Reg, Shape};
use crate::machine::intrinsic::Intrinsic;
use crate::machine::program::{Note, Use};
use crate::store::{Meta, Slot, Table, Tag, Value};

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
                self.push_primitive(Intrinsic::MakeTable, &[]);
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
                self.push_primitive(Intrinsic::Record, &parts);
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
    fn push_primitive(&mut self, intrinsic: Intrinsic, arguments: &[Known]) {
        let primitive = self.machine.program.number_of(intrinsic);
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
                self.push_primitive(Intrinsic::Not, &[Known::Register(register)]);
                is_negated = !is_negated;
            }
            Condition::Suspended(coroutine) => {
                self.emit_guards(|_| true);
                self.push_primitive(Intrinsic::IsSuspended, &[coroutine])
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
            self.push_primitive(Intrinsic::Not, &[opposite]);
        }
        self.tagged_result(sample, Tag::Bool)
    }
}
