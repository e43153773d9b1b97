//! Specialising a hot call.
//!
//! The callee is evaluated ahead of time, on what is known of the arguments and guided by their
//! present values. What is left is a *stub*: guards that the arguments are still of that sort, and
//! the instructions that could not be worked out. The stub takes the call's place, and a guard that
//! fails leads back to the call, which may then get another stub.

mod applications;
mod copies;
mod drafts;
mod endings;
mod evaluate;
mod knowledge;
mod numbers;
mod primitives;
mod sites;

use std::rc::Rc;

use rustc_hash::FxHashMap;
pub use sites::Sites;

use super::Machine;
use super::instruction::{CodeId, Instruction, Operand};
use super::program::Note;
use crate::store::{Fact, Ref, Value};
use crate::syntax::Function;
use drafts::Draft;
use evaluate::State;
use knowledge::Test;

/// How many functions may turn out not to be inlinable before a call is left alone.
const MOST_RESTARTS: usize = 8;

/// Evaluation met something that a stub cannot hold, such as a loop, in this function. `None` is
/// for something outside any function.
struct Refusal(Option<Rc<Function>>);

type Traced<T> = Result<T, Refusal>;

/// A call, or a read of a global, as it was compiled.
#[derive(Clone, Copy)]
struct Call {
    instruction: Instruction,
    note: Note,
}

/// What a stub is made from, and what it relies on.
#[derive(Default)]
struct Stub {
    drafts: Vec<Draft>,
    facts: Vec<Fact>,
    /// Objects that the stub is of no use without.
    weak: Vec<Ref>,
    /// Functions whose code it names.
    functions: Vec<Rc<Function>>,
    /// Whether it takes a callee to be the very object that it is now.
    has_promoted: bool,
}

/// The constants that the stubs of one site share.
#[derive(Default)]
struct Constants {
    /// By value and weakness.
    values: FxHashMap<(Value, bool), Operand>,
    copies: Vec<copies::Copy>,
}

/// How much a stub may assume, given how its site has behaved.
#[derive(Clone, Copy)]
struct Policy {
    /// Whether a callee may be taken to be the very object that it is now.
    may_promote: bool,
    /// Whether the classes of the arguments must be left open.
    is_general: bool,
}

struct Specialiser<'a> {
    machine: &'a mut Machine,
    code: CodeId,
    constants: &'a mut Constants,
    policy: Policy,
    /// Whether the stub may go on into the call that takes its value.
    may_chain: bool,
    /// The functions that are to be called, not inlined.
    refused: &'a [Rc<Function>],
    stub: Stub,
    tests: Vec<Test>,
    /// The path that is being evaluated.
    state: State,
    /// How much evaluation is left before the stub counts as too large.
    patience: u32,
    /// How many more turns of loops may be unrolled.
    turns: usize,
    /// Why the stub cannot be made, if an instruction has shown that.
    objection: Option<Refusal>,
    /// The first part of a deferred callee, while nothing has been asked about it.
    unexamined: Option<Value>,
}

impl Machine {
    /// The stub for a call whose operands are in the registers now.
    fn make_stub(&mut self, call: Call, constants: &mut Constants, policy: Policy) -> Option<Stub> {
        let (mut refused, mut may_chain) = (Vec::new(), true);
        for _ in 0..MOST_RESTARTS {
            let mut specialiser = Specialiser {
                code: self.stack.top().code,
                machine: self,
                constants,
                policy,
                may_chain,
                refused: &refused,
                stub: Stub::default(),
                tests: Vec::new(),
                state: State::new(call),
                patience: 3000,
                turns: 2,
                objection: None,
                unexamined: None,
            };
            match specialiser.specialise() {
                Ok(()) => return Some(specialiser.stub),
                Err(Refusal(Some(function))) => refused.push(function),
                Err(Refusal(None)) if may_chain => may_chain = false,
                Err(Refusal(None)) => break,
            }
        }
        None
    }
}
