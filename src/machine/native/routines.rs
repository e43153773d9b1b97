//! The Rust functions that native code calls, and how they tell it where to go on.

use std::any::Any;
use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::memory::Memory;
use crate::machine::Machine;
use crate::machine::instruction::{Pc, Reg};
use crate::machine::run::{PAUSE, Pause, Return, Running, View, Whereabouts, step};
use crate::store::{Ref, Tag, Value};

/// How much of the thread's stack the return addresses of native code may take.
const STACK_ALLOWANCE: usize = 128 * 1024;

/// What a machine shares with its native code.
#[derive(Default)]
#[repr(C)]
pub struct Port {
    /// Where to call, after a [`Way::Inward`].
    pub(super) target: usize,
    /// The ε of the running frame.
    pub(super) globals: Ref,
    /// The address of the memory for native code.
    pub(super) code: usize,
    /// Where the thread's stack was when native code was entered.
    pub(super) stack: usize,
    /// The address of the shared code that looks an instruction up.
    dispatch: usize,
    /// A panic in a routine, which cannot unwind through native code.
    panic: Option<Box<dyn Any + Send>>,
}

/// How native code is to go on. Its return addresses are only hints, which let the processor
/// predict where a frame returns to, so any way leads to the right instruction in the end.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
pub enum Way {
    /// In the same frame, whose registers have not moved.
    Onward = 0,
    /// By a call.
    Inward = 1,
    /// By a return.
    Outward = 2,
    /// By a jump.
    Across = 4,
    /// Not at all: it leaves the rest to [`Machine::run`](crate::delta::engine::Engine::run).
    Away = 8,
}

/// Native code gets the first two fields in `Ax`, and the third in `Dx`.
#[repr(C)]
pub struct Landing {
    pc: Pc,
    way: Way,
    registers: *mut Value,
}

/// Runs the instruction at an address, in a frame with these registers.
pub type Routine = extern "C" fn(&mut Machine, *mut Value, Pc) -> Landing;

/// A [`Routine`] with this name, which a profiler shows, and this body.
macro_rules! routine {
    ($name:ident, |$it:ident| $body:expr) => {{
        #[allow(non_snake_case)]
        extern "C" fn $name(
            machine: &mut Machine,
            registers: *mut Value,
            pc: Pc,
        ) -> $crate::machine::native::Landing {
            $crate::machine::native::run_one(machine, registers, pc, |$it| $body)
        }
        $name
    }};
}
pub(crate) use routine;

/// The routine for an instruction of any kind.
pub const ANY: Routine = routine!(any, |it| step(it));

#[inline(always)]
pub(crate) fn run_one(
    machine: &mut Machine,
    registers: *mut Value,
    pc: Pc,
    body: impl FnOnce(&mut Running) -> Pc,
) -> Landing {
    catching(machine, |machine| {
        let view = View::with_registers(&mut machine.program, registers);
        let mut running = Running { machine, view, pc, whereabouts: Whereabouts::Same };
        match (body(&mut running), running.whereabouts) {
            (PAUSE, _) => machine.after_pause(pc),
            (pc, Whereabouts::Same) => Landing { pc, way: Way::Onward, registers },
            (pc, Whereabouts::Inner) => machine.land(pc, Way::Inward),
            (pc, Whereabouts::Outer) => machine.land(pc, Way::Outward),
        }
    })
}

/// Runs from an instruction that has no translation, up to one that has.
pub extern "C" fn interpret(machine: &mut Machine, pc: Pc) -> Landing {
    machine.pc = pc;
    catching(machine, |machine| {
        let depth = machine.stack.frames.len();
        let pause = machine.execute::<false, false>(&mut 0);
        machine.carry_on(pause, depth)
    })
}

#[inline(always)]
fn catching(machine: &mut Machine, work: impl FnOnce(&mut Machine) -> Landing) -> Landing {
    catch_unwind(AssertUnwindSafe(|| work(machine))).unwrap_or_else(|panic| {
        machine.port.panic = Some(panic);
        Landing::AWAY
    })
}

/// An instruction, or [`PAUSE`] if nothing has been done, and an address that goes with it.
#[repr(C)]
pub struct Transfer(u64, usize);

/// Enters a closure whose arguments are in place. Gives its entry, and the code to call for it.
/// `site` has the address of the call, and above it that of its successor. `registers` has the
/// call's `top` and `dst`, and above them the arity.
pub extern "C" fn enter(machine: &mut Machine, callee: u32, site: u64, registers: u64) -> Transfer {
    let (top, result) = (registers as Reg, (registers >> Reg::BITS) as Reg);
    let back = Return { to: (site >> 32) as Pc, result, top };
    match machine.enter_plainly(Ref::new(callee), (registers >> 32) as u16, site as Pc, back) {
        Some(entry) => {
            machine.port.globals = machine.stack.top().globals;
            Transfer(entry.into(), machine.native_address(entry))
        }
        None => Transfer(PAUSE.into(), 0),
    }
}

/// Returns a value from a frame that is not special. Gives where the caller goes on, and its
/// registers.
pub extern "C" fn leave(machine: &mut Machine, tag: Tag, bits: u64) -> Transfer {
    let Some((result, to)) = machine.stack.pop_plain_frame() else {
        return Transfer(PAUSE.into(), 0);
    };
    let view = View::new(&mut machine.program, &mut machine.stack);
    view.set(result, Value::from_parts(tag, bits));
    machine.port.globals = machine.stack.top().globals;
    Transfer(to.into(), view.registers().expose_provenance())
}

impl Landing {
    const AWAY: Landing = Landing { pc: PAUSE, way: Way::Away, registers: std::ptr::null_mut() };
}

impl Machine {
    /// Goes on from a hot instruction in native code, for as long as that can go on.
    pub(crate) fn run_natively(&mut self) {
        if self.program.native.delay(self.pc) {
            return;
        }
        self.program.native.make_room();
        if !self.program.translate(self.pc) {
            return;
        }
        let Some(translations) = &self.program.native.translations else { return };
        let (code, shared) = (translations.memory.address(), translations.shared);
        (self.port.code, self.port.dispatch) = (code, code + shared.dispatch as usize);
        self.port.globals = self.stack.top().globals;
        let room = 3 * STACK_ALLOWANCE;
        stacker::maybe_grow(room, 4 * room, || Memory::enter(self, shared.entry));
        if let Some(panic) = self.port.panic.take() {
            resume_unwind(panic);
        }
    }

    #[inline(always)]
    fn native_address(&self, pc: Pc) -> usize {
        let offset = self.program.native.offset(pc);
        offset.map_or(self.port.dispatch, |offset| self.port.code + offset as usize)
    }

    /// Has native code go on at an instruction of the frame that is now on top.
    #[inline(always)]
    fn land(&mut self, pc: Pc, way: Way) -> Landing {
        if cfg!(debug_assertions) {
            self.program.native.check(pc, &self.program.instructions[pc]);
        }
        if way == Way::Inward {
            // A plain call does not come here, but only so many are made between two pauses.
            let here = 0u8;
            if self.port.stack.wrapping_sub((&raw const here).addr()) > STACK_ALLOWANCE {
                self.pc = pc;
                return Landing::AWAY;
            }
            self.port.target = self.native_address(pc);
        }
        self.port.globals = self.stack.top().globals;
        let registers = View::new(&mut self.program, &mut self.stack).registers();
        Landing { pc, way, registers }
    }

    #[inline(never)]
    fn after_pause(&mut self, pc: Pc) -> Landing {
        self.pc = pc;
        let pause = std::mem::take(&mut self.pause);
        self.carry_on(pause, self.stack.frames.len())
    }

    /// Goes on in Rust up to a translated instruction. Native code had this many frames.
    #[inline(always)]
    fn carry_on(&mut self, mut pause: Pause, depth: usize) -> Landing {
        loop {
            let may_go_on = match pause {
                Pause::Hot => self.program.translate(self.pc),
                pause => self.go_on_from(pause) && self.outcome.is_none(),
            };
            if !may_go_on || self.store.is_observed {
                return Landing::AWAY;
            }
            if self.program.native.offset(self.pc).is_some() {
                break;
            }
            pause = self.execute::<false, false>(&mut 0);
        }
        let way = match self.stack.frames.len().cmp(&depth) {
            Ordering::Greater => Way::Inward,
            Ordering::Less => Way::Outward,
            Ordering::Equal => Way::Across,
        };
        self.land(self.pc, way)
    }
}
