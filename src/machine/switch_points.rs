//! Putting the switch points into compiled code.
//!
//! They take no instructions until a quantum is first set. The compiler only notes the instructions
//! that one follows. Each of those then gets an [`Op::SwitchPoint`] as its successor, so frames that
//! are already running meet them too, and no stub goes past one.

use super::Machine;
use super::compile::ENTRY;
use super::instruction::{CodeId, Instruction, Op, Pc};
use super::program::{Note, Program, Use};

impl Machine {
    /// Puts them into all the code that there is. Later code gets them as it is compiled.
    #[cold]
    pub(super) fn add_switch_points(&mut self) {
        self.program.has_switch_points = true;
        self.sites.restore_calls(&mut self.program);
        for code in 1..self.program.codes.items.len() as CodeId {
            if self.program.codes[code].details.is_some() {
                self.program.add_switch_points(code);
            }
        }
    }
}

impl Program {
    /// Puts them into the code of one function, which has no stubs in their way.
    pub(super) fn add_switch_points(&mut self, code: CodeId) {
        for (after, top) in std::mem::take(&mut self.details(code).switch_points) {
            let Instruction { op, next, .. } = self.instructions[after];
            let next = if after == ENTRY { self.codes[code].entry } else { next };
            let (source, usage) = (*self.note(after), self.note(after).usage);
            // The operands of a call are dead once it is over, and a stub may not have written them.
            let top = match op {
                Op::Warm { dst, .. } if usage != Use::Discarded => {
                    top.min(self.note(next).top).max(dst + 1)
                }
                Op::Warm { .. } => top.min(self.note(next).top),
                _ => top,
            };
            let note = Note { span: source.span, region: source.region, top, ..Note::default() };
            let point = Instruction { op: Op::SwitchPoint { after }, next, fail: 0 };
            let point = self.add_instruction(code, point, note);
            match after {
                ENTRY => self.codes[code].entry = point,
                _ => self.instruction_mut(after).next = point,
            }
        }
        self.details(code).detours.iter_mut().for_each(|detours| detours.forget_copies());
    }

    /// The instruction that the one at an address follows, if that is a switch point.
    pub(super) fn before_switch_point(&self, pc: Pc) -> Option<Pc> {
        match self.instructions[pc].op {
            Op::SwitchPoint { after } => Some(after),
            _ => None,
        }
    }
}
