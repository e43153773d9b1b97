//! Running instructions.
//!
//! `execute` is the loop, and does only what is common and quick. For anything else it pauses, and
//! `general` does the instruction.

mod accesses;
mod calls;
mod common_cases;
mod coroutines;
mod execute;
mod forms;
mod frames;
mod general;
mod observation;
mod raise;
mod threads;
mod view;

use smallvec::SmallVec;

use super::instruction::{Operand, Operands};
use super::program::Program;
use crate::delta::Fault;
use crate::store::{Store, Value};
pub use accesses::{Access, Watcher};
pub(super) use frames::Marks;
pub(super) use view::untouched_registers;

/// Why the loop has paused at the machine's `pc`.
pub(crate) enum Pause {
    /// Or, while observation is on, the loop has come to its horizon.
    OutOfFuel,
    /// The instruction is not done.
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
