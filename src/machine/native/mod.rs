//! Native code for hot instructions, on Linux for x86-64. docs/machine.md explains how it works.
//!
//! The translation keeps nothing from one instruction to the next, so control can enter or leave
//! native code between any two. Each file uses only those before it in this list:
//!
//! - the processor: `assembler`, `memory`
//! - the machine as native code sees it: `layout`, `routines`, `shared`
//! - translating: `translator`, `templates`, `regions`

mod assembler;
mod layout;
mod memory;
mod regions;
mod routines;
mod shared;
mod templates;
mod translator;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::instruction::{Instruction, Pc};
use assembler::{Assembler, Offset};
use layout::Layout;
use memory::Memory;
pub use routines::Port;
pub(crate) use routines::{Landing, Routine, routine, run_one};
use shared::Shared;

/// Which instructions are hot, and their translations.
pub struct Native {
    /// For each instruction, the offset of its translation. One that has none has a count instead,
    /// which rises to zero as it runs.
    heat: Vec<i32>,
    /// How many times an instruction runs before it is translated.
    threshold: i32,
    /// How many more times a hot instruction is to wait again, before the first is translated.
    delays: u32,
    translations: Option<Box<Translations>>,
    /// Whether there cannot be any, or must not.
    pub is_off: bool,
}

struct Translations {
    memory: Memory,
    layout: Layout,
    shared: Shared,
    /// The common paths of the instructions, one after another.
    hot: Assembler,
    /// Their rare paths, and the exits.
    cold: Assembler,
    /// The ways to each instruction that has no translation.
    exits: FxHashMap<Pc, Exit>,
    /// How many translations have been made, and how many of those have been withdrawn.
    made: usize,
    withdrawn: usize,
    /// In a debug build, each translated instruction as it then was.
    originals: FxHashMap<Pc, Instruction>,
}

/// Code that looks an instruction up, with the jumps that lead there until it is translated.
struct Exit {
    code: Offset,
    /// Where each jump ends.
    jumps: SmallVec<[Offset; 4]>,
}

impl Native {
    /// An instruction waits longer than a call does, so that it is translated with its stubs. A short
    /// run would not win back the cost of translating, so the first waits much longer.
    pub fn new(warm_up: u32, capacity: usize) -> Native {
        let threshold = i32::try_from(u64::from(warm_up) * 3 / 2).unwrap_or(i32::MAX);
        let mut heat = Vec::with_capacity(capacity);
        heat.push(-threshold);
        let delays = warm_up.saturating_mul(warm_up).saturating_mul(4);
        Native { heat, threshold, delays, translations: None, is_off: false }
    }

    /// Counts a run of an instruction, unless it is hot. Gives whether it is.
    #[inline(always)]
    pub fn heat_up(&mut self, pc: Pc) -> bool {
        let heat = &mut self.heat[pc as usize];
        let is_hot = *heat >= 0;
        if !is_hot {
            *heat += 1;
        }
        is_hot
    }

    /// Where the translation of an instruction is.
    #[inline(always)]
    fn offset(&self, pc: Pc) -> Option<Offset> {
        Some(self.heat[pc as usize]).filter(|heat| *heat > 0).map(|offset| offset as Offset)
    }

    /// How often an instruction that has no translation has run.
    fn runs(&self, pc: Pc) -> i32 {
        self.threshold + self.heat[pc as usize].min(0)
    }

    fn has_run(&self, pc: Pc) -> bool {
        self.runs(pc) > 0
    }

    /// Hears of a new instruction.
    #[inline]
    pub fn add(&mut self, pc: Pc) {
        if pc as usize == self.heat.len() {
            self.heat.push(-self.threshold);
        }
    }

    /// Hears that an instruction is about to change or go. Its translation becomes a jump to an
    /// exit, so whatever leads there stays right, even code that is waiting for a routine.
    #[inline]
    pub fn forget(&mut self, pc: Pc) {
        if let (Some(offset), Some(translations)) = (self.offset(pc), &mut self.translations) {
            translations.withdraw(pc, offset);
        }
        self.heat[pc as usize] = -self.threshold;
    }

    #[cfg(feature = "internals")]
    pub fn translated(&self) -> usize {
        self.translations.as_ref().map_or(0, |all| all.made - all.withdrawn)
    }

    /// Asserts that a translation is still that of its instruction.
    pub fn check(&self, pc: Pc, now: &Instruction) {
        let translations = self.translations.as_ref();
        if let Some(then) = translations.and_then(|translations| translations.originals.get(&pc)) {
            let is_count = now.op.fail_is_count();
            let is_same = (then.op, then.next) == (now.op, now.next);
            assert!(is_same && (is_count || then.fail == now.fail), "{then:?} became {now:?}");
        }
    }
}
