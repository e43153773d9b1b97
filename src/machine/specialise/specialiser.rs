//! The making of one stub, and what can be asked and noted without adding an instruction to it.

use std::rc::Rc;

use super::known::{Condition, Content, Known, Register, Scoped, Test, Virtual, is_self_contained};
use super::path::{Layer, State};
use super::stub::{Constants, Stub};
use crate::delta::{Context, Effect};
use crate::machine::Machine;
use crate::machine::instruction::{CodeId, Operand, Reg};
use crate::machine::run::Marks;
use crate::store::{Fact, Value};
use crate::syntax::{Function, Kind, Name};

/// Evaluation met something that a stub cannot hold, such as a loop, in this function. `None` is
/// for something outside any function.
pub(super) struct Refusal(pub Option<Rc<Function>>);

pub(super) type Traced<T> = Result<T, Refusal>;

/// How much a stub may assume, given how its site has behaved.
#[derive(Clone, Copy)]
pub(super) struct Policy {
    /// Whether a callee may be taken to be the very object that it is now.
    pub may_promote: bool,
    /// Whether the classes of the arguments must be left open.
    pub is_general: bool,
}

pub(super) struct Specialiser<'a> {
    pub machine: &'a mut Machine,
    pub code: CodeId,
    pub constants: &'a mut Constants,
    pub policy: Policy,
    /// Whether the stub may go on into the call that takes its value.
    pub may_chain: bool,
    /// The functions that are to be called, not inlined.
    pub refused: &'a [Rc<Function>],
    pub stub: Stub,
    pub tests: Vec<Test>,
    /// The path that is being evaluated.
    pub state: State,
    /// How much evaluation is left before the stub counts as too large.
    pub patience: u32,
    /// How many more turns of loops may be unrolled.
    pub turns: usize,
    /// Why the stub cannot be made, if an instruction has shown that.
    pub objection: Option<Refusal>,
    /// The first part of a deferred callee, while nothing has been asked about it.
    pub unexamined: Option<Value>,
}

fn blame(context: &[Layer]) -> Refusal {
    Refusal(context.iter().rev().find_map(|layer| match layer {
        Layer::Frame(function) => Some(function.clone()),
        _ => None,
    }))
}

impl Specialiser<'_> {
    pub(super) fn register(&mut self, register: Reg) -> &mut Register {
        self.state.registers.entry(register).or_default()
    }

    /// The most that is known of a value.
    pub(super) fn resolve(&mut self, known: Known) -> Known {
        match known {
            Known::Register(register) => {
                self.register(register).constant.map_or(known, Known::Constant)
            }
            Known::Virtual(number) => match self.state.objects[number] {
                Virtual { content: Content::Tuple(_), .. } => known,
                Virtual { place: Some(place), .. } => Known::Register(place),
                _ => known,
            },
            _ => known,
        }
    }

    /// The value that something has this time. A virtual object has none until it is allocated.
    pub(super) fn sample(&mut self, known: Known) -> Option<Value> {
        match known {
            Known::Constant(value) => Some(value),
            _ if !self.state.is_speculating => None,
            Known::Register(register) => {
                let Register { constant, sample, .. } = *self.register(register);
                constant.or(sample)
            }
            Known::Virtual(number) => {
                self.state.objects[number].place.and_then(|at| self.register(at).sample)
            }
            Known::Test(number) => self.tests[number].sample.map(Value::bool),
        }
    }

    pub(super) fn samples(&mut self, all: &[Known]) -> Option<Vec<Value>> {
        all.iter().map(|known| self.sample(*known)).collect()
    }

    /// Relies on facts about the store, if the path still can.
    pub(super) fn rely_on(&mut self, facts: &[Fact]) -> bool {
        let holds =
            self.state.is_speculating && facts.iter().all(|fact| self.machine.store.watch(*fact));
        if holds {
            self.stub.facts.extend(facts);
        }
        holds
    }

    pub(super) fn test(&mut self, condition: Condition, sample: Option<bool>) -> Known {
        self.tests.push(Test { condition, is_negated: false, sample });
        Known::Test(self.tests.len() - 1)
    }

    /// Notes how a test has come out on this path.
    pub(super) fn learn(&mut self, test: Test, holds: bool) {
        if let Condition::Is(Known::Register(register), Known::Constant(value)) = test.condition {
            if holds != test.is_negated {
                self.register(register).constant = Some(value);
            } else if value == Value::UNDECIDED {
                self.register(register).is_decided = true;
            }
        }
    }

    /// A constant, as an operand. The guards and facts that led to an object also keep it alive, so
    /// the stub need not, except while a frame is in the middle of it.
    pub(super) fn constant(&mut self, value: Value) -> Operand {
        let is_weak = !is_self_contained(&self.machine.store, value);
        self.stub.weak.extend(value.as_ref().filter(|_| is_weak));
        let add = || self.machine.program.add_constant(self.code, value, is_weak);
        *self.constants.values.entry((value, is_weak)).or_insert_with(add)
    }

    /// Applies a primitive that changes nothing.
    pub(super) fn run(&mut self, number: u16, arguments: &[Value]) -> Option<Value> {
        let Machine { store, host, program, stack, pc, .. } = &mut *self.machine;
        let primitive =
            Some(program.primitives[usize::from(number)]).filter(|p| p.effect != Effect::Writes)?;
        let frames = &mut Marks { stack, program, pc: *pc };
        (primitive.run)(&mut Context { store, host: &mut **host, frames }, arguments).ok()
    }

    /// Blames the function that is being inlined.
    pub(super) fn refusal(&self) -> Refusal {
        blame(&self.state.context)
    }

    /// Ends speculation, which a loop or a `tryexcept` that is being inlined cannot do without.
    pub(super) fn stop_speculating(&mut self) {
        self.state.is_speculating = false;
        if let Some(position) = self.state.context.iter().position(Layer::needs_speculation) {
            self.objection = Some(blame(&self.state.context[..position]));
        }
        if self.state.owes_test {
            self.objection = Some(Refusal(None));
        }
    }

    /// Whether the value that is being found is tested at once, or is the value of the stub.
    pub(super) fn is_used_at_once(&self) -> bool {
        match self.state.context.iter().rfind(|layer| !matches!(layer, Layer::Frame(_))) {
            Some(Layer::Form(term, ..)) => matches!(term.kind(), Kind::If(..)),
            other => other.is_none(),
        }
    }

    pub(super) fn declare(&mut self, scope: Scoped, name: Name, value: Known) -> Scoped {
        self.state.variables.push(value);
        scope.with(name, self.state.variables.len() - 1)
    }

    /// Notes that the path depends on what these are.
    pub(super) fn examine(&mut self, operands: &[Known]) {
        self.unexamined =
            self.unexamined.filter(|first| !operands.contains(&Known::Constant(*first)));
    }
}
