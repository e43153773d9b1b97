//! The loop.

use super::Pause;
use super::instructions::step;
use super::observation::Horizon;
use super::running::{PAUSE, Running};
use crate::machine::Machine;

impl Machine {
    /// Runs instructions until one needs more than this loop does. If it is `METERED`, each takes
    /// one unit of fuel; if not, it stops at one that is hot. If it is `OBSERVED`, it stops at the
    /// [`Horizon`].
    #[inline(never)]
    pub(crate) fn execute<const METERED: bool, const OBSERVED: bool>(
        &mut self,
        fuel: &mut u64,
    ) -> Pause {
        let horizon =
            if OBSERVED { Horizon::of(&self.stack, &self.store) } else { Horizon::default() };
        let mut running = Running::at(self.pc, self);
        let pause = loop {
            if METERED {
                let Some(left) = fuel.checked_sub(1) else { break Pause::OutOfFuel };
                *fuel = left;
            } else if running.machine.program.native.heat_up(running.pc) {
                break Pause::Hot;
            }
            match step(&mut running) {
                PAUSE => break std::mem::take(&mut running.machine.pause),
                next => running.pc = next,
            }
            let Running { machine, view, pc, .. } = &running;
            if OBSERVED && horizon.is_reached(&machine.stack, &view.instruction(*pc).op) {
                break Pause::OutOfFuel;
            }
        };
        self.pc = running.pc;
        pause
    }
}
