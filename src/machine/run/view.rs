//! The loop's view of the instructions, the constants and the running frame's registers.
//!
//! This unsafe code spares each instruction three to five bounds checks
//! and the lengths that they need; docs/performance.md has the measured gain. It rests on three
//! things, each of which is asserted in a debug build:
//!
//! - A successor is the address of an instruction, and a constant operand the number of a
//!   constant. Both come only from [`Program`], whose vectors never shrink.
//! - [`WINDOW`] registers follow the base of every frame, and a register's number is less.
//! - The vectors do not move while a view is in use. The loop never adds code, and calls
//!   [`View::follow`] whenever the registers may have grown.

#![allow(unsafe_code)]

use crate::machine::instruction::{Instruction, Operand, Pc, Reg};
use crate::machine::program::Program;
use crate::machine::stack::{Stack, WINDOW};
use crate::store::{Tag, Value};

#[derive(Clone, Copy)]
pub(crate) struct View {
    instructions: *mut Instruction,
    /// Moved so that the offset of a constant operand leads from here to the constant.
    constants: *const Value,
    registers: *mut Value,
    #[cfg(debug_assertions)]
    lengths: (usize, usize),
}

impl View {
    #[inline(always)]
    pub fn new(program: &mut Program, stack: &mut Stack) -> View {
        let mut view = View::with_registers(program, std::ptr::null_mut());
        view.follow(stack);
        view
    }

    /// `registers` must be the [`View::registers`] of the running frame.
    #[inline(always)]
    pub fn with_registers(program: &mut Program, registers: *mut Value) -> View {
        let first = Operand::constant(0).offset();
        View {
            instructions: program.instructions.items.as_mut_ptr(),
            constants: program.constants.items.as_ptr().wrapping_byte_offset(-first),
            registers,
            #[cfg(debug_assertions)]
            lengths: (program.instructions.items.len(), program.constants.items.len()),
        }
    }

    #[inline(always)]
    pub fn registers(self) -> *mut Value {
        self.registers
    }

    /// Turns to the registers of the running frame.
    #[inline(always)]
    pub fn follow(&mut self, stack: &mut Stack) {
        let base = stack.top().base as usize;
        debug_assert!(base + WINDOW <= stack.registers.len());
        self.registers = stack.registers.as_mut_ptr().wrapping_add(base);
    }

    #[inline(always)]
    pub fn instruction(&self, pc: Pc) -> &Instruction {
        #[cfg(debug_assertions)]
        assert!((1..self.lengths.0).contains(&(pc as usize)));
        // SAFETY: see the head of the file.
        unsafe { &*self.instructions.add(pc as usize) }
    }

    /// Counts runs of a call that is waiting to be specialised.
    #[inline(always)]
    pub fn count_down(&mut self, pc: Pc, runs: u32) {
        let fail = self.instruction(pc).fail - runs;
        // SAFETY: the instruction has just been read, and the loop holds no reference to it.
        unsafe { (*self.instructions.add(pc as usize)).fail = fail }
    }

    #[inline(always)]
    pub fn get(&self, operand: Operand) -> Value {
        #[cfg(debug_assertions)]
        assert!(operand.register().err().is_none_or(|number| (number as usize) < self.lengths.1));
        let offset = operand.offset();
        let start = std::hint::select_unpredictable(offset < 0, self.constants, self.registers);
        // SAFETY: see the head of the file.
        unsafe { *start.wrapping_byte_offset(offset) }
    }

    #[inline(always)]
    pub fn register(&self, register: Reg) -> Value {
        // SAFETY: see the head of the file.
        unsafe { *self.registers.add(register.into()) }
    }

    #[inline(always)]
    pub fn set(&self, register: Reg, value: Value) {
        // SAFETY: see the head of the file. No reference to a register outlives a call of δ.
        unsafe { *self.registers.add(register.into()) = value }
    }
}

/// Undefined registers, whose memory is not touched until they are used.
pub(crate) fn untouched_registers(count: usize) -> Vec<Value> {
    const _: () = assert!(Tag::Undefined as u8 == 0);
    // SAFETY: a value is a tag and an integer, and the tag 0 is `Undefined`.
    unsafe { Box::<[Value]>::new_zeroed_slice(count).assume_init() }.into_vec()
}
