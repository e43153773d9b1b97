//! Running instructions.
//!
//! `execute` is the loop, and `instructions` says what each does where that is common and quick. In
//! any other case the instruction pauses, and `general` does it.

mod accesses;
mod calls;
mod common_cases;
mod coroutines;
mod execute;
mod forms;
mod frames;
mod general;
mod instructions;
mod observation;
mod raise;
mod running;
mod threads;
mod view;

use smallvec::SmallVec;

use super::instruction::{Operand, Operands};
use super::program::Program;
use crate::delta::Fault;
use crate::store::{Store, Value};
pub use accesses::{Access, Watcher};
pub(super) use calls::Return;
pub(super) use frames::Marks;
pub(super) use instructions::{routine_for, step};
pub(super) use running::{PAUSE, Running, Whereabouts};
pub(super) use view::{View, untouched_registers};

/// Why the loop has paused at the machine's `pc`.
#[derive(Default)]
pub(crate) enum Pause {
    /// Or, while observation is on, the loop has come to its horizon.
    OutOfFuel,
    /// The instruction has run often enough for native code.
    Hot,
    /// The instruction is not done.
    #[default]
    General,
    /// The instruction's primitive has a fault.
    Fault(Fault),
    /// The instruction is done, and the store needs attention before the next.
    Urgent,
}

type Values = SmallVec<[Value; 8]>;

/// The values of any number of operands.
#[inline(always)]
fn gather(
    operands: Operands,
    read: impl Fn(Operand) -> Value,
    program: &Program,
    store: &Store,
) -> Values {
    let items = operands.items;
    match items.get(..operands.count.into()) {
        Some(items) => items.iter().copied().map(read).collect(),
        None if operands.count == Operands::SPREAD => {
            Values::from_slice(store.items(read(items[0])).unwrap_or_default())
        }
        None => program.lists[operands.list_number()].iter().copied().map(read).collect(),
    }
}
