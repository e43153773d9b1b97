//! Safe points: where the machine collects, hears of broken facts and polls the host.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Machine;
use super::instruction::{CodeId, Reg};
use crate::delta::engine::{self, Stop};
use crate::store::{Tracer, Value};

impl Machine {
    /// Does what is due. The running frame has `top` live registers, and `extra` is live too.
    pub(super) fn attend(&mut self, top: Reg, extra: Value) {
        self.sites.drop_broken(&mut self.program, &mut self.store);
        if self.store.quantum.has_been_set && !self.program.has_switch_points {
            self.add_switch_points();
        }
        if self.store.pace.renew() {
            self.collect(top, extra);
        }
        let stack =
            size_of_val(&*self.stack.frames) + self.stack.top().base as usize * size_of::<Value>();
        match engine::poll(&mut self.store, &mut *self.host, stack) {
            Ok(due) => self.is_interrupted |= due,
            Err(halt) => self.outcome = Some(Stop::Halted(halt)),
        }
        if self.is_interrupted {
            self.store.pace.budget = -1;
        }
    }

    fn collect(&mut self, top: Reg, extra: Value) {
        let mut tracer = self.store.begin_collection();
        tracer.value(extra);
        self.stack.trace(top, &mut tracer);
        self.templates.trace(&mut tracer);
        self.program.trace(&mut tracer);
        self.program.trace_stubs_around(self.pc, &mut tracer);
        let mut running = FxHashSet::default();
        self.mark(&mut tracer, &mut running);
        self.store.mark_finalisable(&mut tracer);
        self.mark(&mut tracer, &mut running);
        self.sites.drop_dead(&mut self.program, &tracer);
        // Only a full collection meets every suspended frame.
        let is_full = tracer.is_full;
        self.store.sweep(tracer);
        if is_full {
            self.remove_unused_code(&running);
            self.program.check_translations();
        }
    }

    /// Marks all that can be reached, and notes the code that frames are running.
    fn mark(&mut self, tracer: &mut Tracer, running: &mut FxHashSet<CodeId>) {
        self.store.mark(tracer);
        while !tracer.running_code.is_empty() {
            for (code, pc) in std::mem::take(&mut tracer.running_code) {
                running.extend(tracer.is_full.then_some(code));
                self.program.trace_stubs_around(pc, tracer);
            }
            self.store.mark(tracer);
        }
    }

    /// Removes the code of each function that only the program still holds.
    fn remove_unused_code(&mut self, running: &FxHashSet<CodeId>) {
        for code in 1..self.program.codes.items.len() as CodeId {
            let holders = self.program.codes[code].function.as_ref().map(Rc::strong_count);
            if holders == Some(1) && !running.contains(&code) {
                self.program.remove_code(code, |pc| self.sites.forget(pc));
            }
        }
    }
}
