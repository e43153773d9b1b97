//! The native code that all translations share: the ways in and out, and from one to another.
//!
//! Between two instructions, [`MACHINE`] and [`REGISTERS`] are the only registers that hold
//! anything, and the stack is aligned for a call. A frame is entered by pushing a word and calling,
//! and left by a return, with the address of the next instruction in `Ax`.

use super::assembler::Register::{Ax, Bp, Bx, Cx, Di, Dx, Si, Sp};
use super::assembler::Width::{W32, W64};
use super::assembler::{Assembler, Condition, Offset, Operation, Register, Shift};
use super::layout::InMachine;
use super::memory::Memory;
use super::routines::{self, Way};

pub const MACHINE: Register = Bp;

/// Points [`BIAS`] bytes past the running frame's first register, so that short offsets reach more.
pub const REGISTERS: Register = Bx;
pub const BIAS: i32 = 120;

/// What a frame's return pops besides its address.
pub const PUSHED: u8 = 8;

#[derive(Clone, Copy)]
pub struct Shared {
    /// The function that Rust calls.
    pub entry: Offset,
    /// Goes to the instruction in `Ax`, whether or not it is translated.
    pub dispatch: Offset,
    /// The same after a return to the wrong place, which has used up a return address.
    pub recover: Offset,
    /// Goes on as the [`Landing`](routines::Landing) of a routine says.
    pub land: Offset,
    /// Runs the instruction in `Dx` by its routine, and then lands.
    pub run_any: Offset,
}

/// Passes the machine and the registers to a routine.
pub fn pass_frame(out: &mut Assembler) {
    out.load(W64, Di, MACHINE);
    out.load_address(Si, REGISTERS.at(-BIAS));
}

impl Shared {
    pub fn emit(out: &mut Assembler, memory: &Memory, machine: &InMachine) -> Shared {
        // No instruction's translation is at the offset 0.
        let away = out.here();
        out.load(W64, Sp, MACHINE.at(machine.stack));
        [Cx, MACHINE, REGISTERS].into_iter().for_each(|register| out.pop(register));
        out.return_(0);

        let outward = out.here();
        out.return_(PUSHED);

        let dispatch = out.here();
        out.load(W64, Cx, MACHINE.at(machine.heat));
        out.load(W32, Cx, Cx.element(Ax, size_of::<i32>() as u8));
        out.test(W32, Cx);
        let untranslated = out.skip_if(Condition::NotGreater);
        out.apply(Operation::Add, W64, Cx, MACHINE.at(machine.code));
        out.jump_through(Cx);
        out.arrive(untranslated);
        out.load(W64, Di, MACHINE);
        out.load(W32, Si, Ax);
        memory.call(out, routines::interpret as *const ());

        let land = out.here();
        out.load_address(REGISTERS, Dx.at(BIAS));
        out.load(W64, Cx, Ax);
        out.shift(Shift::Right, Cx, 32);
        out.load(W32, Ax, Ax);
        for (way, code) in [(Way::Outward, outward), (Way::Away, away)] {
            out.compare(W32, Cx, way as i32);
            out.jump_if(Condition::Equal, code);
        }
        out.compare(W32, Cx, Way::Inward as i32);
        out.jump_if(Condition::NotEqual, dispatch);
        out.push(Ax);
        out.call_through(MACHINE.at(machine.target));
        out.jump(dispatch);

        let run_any = out.here();
        pass_frame(out);
        memory.call(out, routines::ANY as *const ());
        out.jump(land);

        let entry = out.here();
        [REGISTERS, MACHINE, Cx].into_iter().for_each(|register| out.push(register));
        out.load(W64, MACHINE, Di);
        out.load_address(REGISTERS, Si.at(BIAS));
        out.load(W32, Ax, Dx);
        out.store(W64, MACHINE.at(machine.stack), Sp);

        let recover = out.here();
        out.push(Ax);
        out.call(dispatch.into());
        out.jump(recover);
        Shared { entry, dispatch, recover, land, run_any }
    }
}
