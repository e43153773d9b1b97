//! Unwinding.

use super::frames::Marks;
use crate::delta::engine::Stop;
use crate::machine::Machine;
use crate::machine::program::RegionKind;
use crate::store::Value;

impl Machine {
    /// Raises a value in the running frame, whose `pc` is up to date.
    pub(super) fn raise(&mut self, value: Value) {
        loop {
            let frame = self.stack.top();
            let catch =
                self.program.regions(frame.code, frame.pc).find_map(|region| match region {
                    RegionKind::Catch { register, handler } => Some((register, handler)),
                    RegionKind::Handling { .. } => None,
                });
            if let Some((register, handler)) = catch {
                self.stack.window()[usize::from(register)] = value;
                return self.pc = handler;
            }
            if self.store.is_observed && self.report_unwinding(value).is_some() {
                return;
            }
            if self.leave_frame().is_none() {
                return self.outcome = Some(Stop::Err(value));
            }
            self.note_raise(value);
            if self.store.is_observed && self.report_raise(value).is_some() {
                return;
            }
        }
    }

    pub(super) fn raise_text(&mut self, text: &str) {
        let text = self.store.intern(text);
        self.raise(text);
    }

    /// Adds to the traceback of a value, if the frame that it has just entered is marked.
    pub(super) fn note_raise(&mut self, value: Value) {
        let (last, pc) = (self.stack.frames.len() - 1, self.stack.top().pc);
        if self.stack.top().framed {
            let mut marks = Marks { stack: &mut self.stack, program: &self.program, pc };
            let record = marks.record_at(&mut self.store, last);
            self.store.record_unwinding(value, record, self.program.note(pc).span);
        }
    }
}
