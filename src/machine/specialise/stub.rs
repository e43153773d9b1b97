//! A stub before it is put in: its instructions, which have no addresses yet, and what it relies on.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::machine::instruction::{Instruction, Op, Operand, Pc, Port};
use crate::machine::program::Note;
use crate::store::{Fact, Ref, Value};
use crate::syntax::Function;

/// A call, or a read of a global, as it was compiled.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub instruction: Instruction,
    pub note: Note,
}

/// What a stub is made from, and what it relies on.
#[derive(Default)]
pub(super) struct Stub {
    pub drafts: Vec<Draft>,
    pub facts: Vec<Fact>,
    /// Objects that the stub is of no use without.
    pub weak: Vec<Ref>,
    /// Functions whose code it names.
    pub functions: Vec<Rc<Function>>,
    /// The callees that it takes to be the very objects that they are now.
    pub promoted: Vec<Value>,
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

#[derive(Clone, Copy)]
pub(super) enum Target {
    Draft(usize),
    /// An instruction outside the stub. As the `fail` of a [`Op::Warm`], a count.
    Code(Pc),
    /// The next stub, or else the call.
    Retry,
}

/// The constants that the stubs of one site share.
#[derive(Default)]
pub(super) struct Constants {
    /// By value and weakness.
    pub values: FxHashMap<(Value, bool), Operand>,
    pub copies: Vec<OwnCopy>,
}

/// A caller's own copy of a function.
pub(super) struct OwnCopy {
    pub original: Rc<Function>,
    pub globals: Ref,
    /// The constant that holds the copy's closure.
    pub operand: Operand,
}
