//! Translating a hot instruction with the region that follows it, and withdrawing translations.
//!
//! A region is what has often run of all that the instruction leads to in its function. Each
//! instruction is followed in memory by its likeliest successor. A jump out of the region goes to
//! an exit, and is aimed again when its target is translated.

use super::assembler::{Assembler, Condition, JUMP_LENGTH, Offset, Register, distance};
use super::layout::Layout;
use super::memory::Memory;
use super::shared::Shared;
use super::translator::{To, Translator};
use super::{Exit, Native, Translations};
use crate::machine::instruction::{Op, Pc};
use crate::machine::program::Program;

/// Where the rare paths start.
const COLD: Offset = Memory::SIZE / 2;

/// A region has no more instructions than this, each of which takes less room than the next figure.
const LARGEST_REGION: usize = 256;
const LARGEST_TEMPLATE: usize = 2048;

/// An instruction joins a region once it has run one in this many times of the threshold.
const LENIENCE: i32 = 8;

/// Translations that are mostly withdrawn are made afresh, once there are this many.
const WORTH_CLEARING: usize = 8192;

impl Exit {
    fn emit(pc: Pc, out: &mut Assembler, shared: Shared) -> Exit {
        let code = out.here();
        out.load_number(Register::Ax, pc.into());
        out.jump(shared.dispatch);
        Exit { code, jumps: Default::default() }
    }
}

impl Translations {
    fn new() -> Option<Translations> {
        let (memory, layout, mut hot) = (Memory::map()?, Layout::measure()?, Assembler::new(0));
        let shared = Shared::emit(&mut hot, &memory, &layout.machine);
        let (cold, exits, originals) = (Assembler::new(COLD), <_>::default(), <_>::default());
        Some(Translations {
            memory,
            layout,
            shared,
            hot,
            cold,
            exits,
            made: 0,
            withdrawn: 0,
            originals,
        })
    }

    fn is_due_to_be_cleared(&self) -> bool {
        let room = (COLD - self.hot.here()).min(Memory::SIZE - self.cold.here()) as usize;
        // Each translation may yet need an exit.
        room < LARGEST_REGION * LARGEST_TEMPLATE + self.made * 2 * JUMP_LENGTH as usize
            || self.made > WORTH_CLEARING && self.withdrawn > self.made / 2
    }

    fn write_out(&mut self) {
        for code in [&mut self.hot, &mut self.cold] {
            code.flush(|offset, bytes| self.memory.write(offset, bytes));
        }
    }

    /// Aims a jump at an instruction that has no translation.
    fn aim_at_exit(&mut self, jump: Offset, pc: Pc) {
        let exit = self.exits.entry(pc);
        let exit = exit.or_insert_with(|| Exit::emit(pc, &mut self.cold, self.shared));
        exit.jumps.push(jump);
        self.memory.write(jump - 4, &distance(jump, exit.code));
    }

    pub(super) fn withdraw(&mut self, pc: Pc, offset: Offset) {
        let mut jump = Assembler::new(offset);
        jump.jump(0);
        jump.flush(|offset, bytes| self.memory.write(offset, bytes));
        self.aim_at_exit(offset + JUMP_LENGTH, pc);
        self.write_out();
        self.originals.remove(&pc);
        self.withdrawn += 1;
    }
}

impl Native {
    /// The heat of an instruction that has been hot, and is to run for a while longer.
    fn lukewarm(&self) -> i32 {
        -1 - self.threshold / 2
    }

    /// Has a hot instruction wait again, if the run is still short. Gives whether it does.
    pub(super) fn delay(&mut self, pc: Pc) -> bool {
        let Some(left) = self.delays.checked_sub(1) else { return false };
        (self.delays, self.heat[pc as usize]) = (left, self.lukewarm());
        true
    }

    /// Makes sure of room for a region, if there is to be native code. None may be running.
    pub(super) fn make_room(&mut self) {
        if self.translations.take_if(|all| all.is_due_to_be_cleared()).is_some() {
            let lukewarm = self.lukewarm();
            self.heat.iter_mut().filter(|heat| **heat > 0).for_each(|heat| *heat = lukewarm);
        }
        if self.translations.is_none() && !self.is_off {
            self.translations = Translations::new().map(Box::new);
            self.is_off = self.translations.is_none();
        }
    }
}

impl Program {
    /// Asserts, in a debug build, that no instruction has changed under its translation.
    pub fn check_translations(&self) {
        let translated = self.native.translations.iter().flat_map(|all| all.originals.keys());
        translated.for_each(|pc| self.native.check(*pc, &self.instructions[*pc]));
    }

    /// Makes sure that a hot instruction has a translation. False if it cannot have one for now.
    #[inline]
    pub(super) fn translate(&mut self, pc: Pc) -> bool {
        self.native.offset(pc).is_some() || self.translate_region(pc)
    }

    fn translate_region(&mut self, start: Pc) -> bool {
        let has_room = |all: &mut Box<Translations>| !all.is_due_to_be_cleared();
        let Some(mut all) = self.native.translations.take_if(has_room) else {
            self.native.heat[start as usize] = if self.native.is_off { i32::MIN } else { 0 };
            return false;
        };
        let (mut jumps, mut looked_at, mut next) = (Vec::new(), 0, Some(start));
        for room in (0..LARGEST_REGION).rev() {
            let Some(pc) = next else { break };
            next = self.translate_one(pc, &mut all, &mut jumps, room > 0);
            while let (None, Some(&(_, target))) = (next, jumps.get(looked_at)) {
                (next, looked_at) = (Some(target).filter(|pc| self.belongs(*pc)), looked_at + 1);
            }
        }
        all.write_out();
        for (jump, pc) in jumps {
            match self.native.offset(pc) {
                Some(target) => all.memory.write(jump - 4, &distance(jump, target)),
                None => all.aim_at_exit(jump, pc),
            }
        }
        all.write_out();
        self.native.translations = Some(all);
        true
    }

    /// Whether an instruction should join the region. A call that is soon to be specialised would
    /// only be withdrawn.
    fn belongs(&self, pc: Pc) -> bool {
        let (native, instruction) = (&self.native, &self.instructions[pc]);
        let is_unsettled = matches!(instruction.op, Op::Warm { .. })
            && instruction.fail < self.warm_up
            && self.note(pc).site == 0;
        native.offset(pc).is_none()
            && native.runs(pc) > native.threshold / LENIENCE
            && !is_unsettled
    }

    /// Gives the instruction that must come next in memory, if one `may` and does.
    fn translate_one(
        &mut self,
        pc: Pc,
        all: &mut Translations,
        jumps: &mut Vec<(Offset, Pc)>,
        may_run_on: bool,
    ) -> Option<Pc> {
        let (start, instruction) = (all.hot.here(), self.instructions[pc]);
        self.native.heat[pc as usize] = start as i32;
        for jump in all.exits.remove(&pc).into_iter().flat_map(|exit| exit.jumps) {
            all.memory.write(jump - 4, &distance(jump, start));
        }
        all.made += 1;
        all.originals.extend(cfg!(debug_assertions).then_some((pc, instruction)));

        let Translations { memory, layout, shared, hot, cold, .. } = all;
        let mut translator = Translator {
            program: self,
            layout,
            memory,
            shared: *shared,
            out: hot,
            other: cold,
            jumps,
            start,
            pc,
            instruction,
            ways_out: [None; 2],
            ending: (None, None),
        };
        translator.template();
        let follower =
            translator.end(|pc| (may_run_on && self.belongs(pc)).then(|| self.native.runs(pc)));
        // There must be room to withdraw it.
        if hot.here() - start < JUMP_LENGTH {
            hot.pad();
        }
        debug_assert!(((hot.here() - start) as usize) < LARGEST_TEMPLATE);
        follower
    }
}

impl Translator<'_> {
    /// Emits the last jumps of a template, but none to the successor that `claim`s most to follow.
    fn end(&mut self, claim: impl Fn(Pc) -> Option<i32>) -> Option<Pc> {
        let (choice, last) = self.ending;
        let mut last = last?;
        if let Some((condition, other)) = choice {
            let (condition, target): (Condition, _) = match claim(other) > claim(last) {
                true => (condition.opposite(), std::mem::replace(&mut last, other)),
                false => (condition, other),
            };
            self.jump_if(condition, To::Instruction(target));
        }
        if claim(last).is_none() {
            self.jump(To::Instruction(last));
        }
        claim(last).map(|_| last)
    }
}
