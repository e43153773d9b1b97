//! The state of evaluation along one path through a callee.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::known::{Guard, Known, Register, Scoped, Virtual};
use super::stub::Call;
use crate::machine::instruction::{Port, Reg};
use crate::store::Ref;
use crate::syntax::{Function, Kind, Term};

/// A layer of the evaluation context.
#[derive(Clone)]
pub(super) enum Layer {
    /// A form, and the operands that it has so far.
    Form(Term, Scoped, SmallVec<[Known; 4]>),
    Frame(Rc<Function>),
    /// The body of this `while`.
    Loop(Term, Scoped),
}

impl Layer {
    /// Whether the layer can be evaluated only while nothing can raise or take another turn.
    pub fn needs_speculation(&self) -> bool {
        match self {
            Layer::Form(term, ..) => {
                matches!(term.kind(), Kind::TryExcept { .. } | Kind::While(..))
            }
            Layer::Frame(_) => false,
            Layer::Loop(..) => true,
        }
    }
}

pub(super) enum Control {
    Term(Term, Scoped),
    Value(Known),
    /// The path has been led out of the stub.
    Done,
}

/// All that belongs to one path.
#[derive(Clone)]
pub(super) struct State {
    /// The call whose value is being found.
    pub call: Call,
    pub context: Vec<Layer>,
    pub variables: Vec<Known>,
    /// The variables that a closure in the store has captured, each with its location.
    pub cells: Vec<(usize, Ref)>,
    pub objects: Vec<Virtual>,
    pub registers: FxHashMap<Reg, Register>,
    /// The first register that the stub has not used.
    pub top: Reg,
    pub is_speculating: bool,
    /// Whether a test that is yet to be made reads something that an effect could change.
    pub owes_test: bool,
    /// Guards that are not yet emitted, since a later instruction may make the same check.
    pub guards: Vec<(Reg, Guard)>,
    /// The successors of drafts that lead to the path's next instruction.
    pub open: Vec<(usize, Port)>,
}

impl State {
    pub fn new(call: Call) -> State {
        State {
            call,
            context: Vec::new(),
            variables: Vec::new(),
            cells: Vec::new(),
            objects: Vec::new(),
            registers: FxHashMap::default(),
            top: call.note.top,
            is_speculating: true,
            owes_test: false,
            guards: Vec::new(),
            open: Vec::new(),
        }
    }

    /// The location of a variable, if it has one.
    pub fn cell(&self, variable: usize) -> Option<Ref> {
        self.cells.iter().find(|(number, _)| *number == variable).map(|(_, cell)| *cell)
    }
}
