//! The memory that native code runs in, and the words of the Rust values that it reads.
//!
//! Running native code is sound if the templates are: they
//! read and write only what the instruction's own arm in `run/instructions.rs` would, after the
//! same checks, at the places that `layout.rs` has measured.

#![allow(unsafe_code)]

use thin_vec::ThinVec;

use super::assembler::{Assembler, Offset, Register};
use crate::machine::Machine;
use crate::machine::instruction::Pc;
use crate::store::Value;

pub struct Memory {
    start: *mut u8,
}

impl Memory {
    /// Only the part that is written takes room.
    pub const SIZE: Offset = 32 << 20;

    /// `None` on another processor or system, or where the system forbids such memory.
    pub fn map() -> Option<Memory> {
        if !cfg!(all(target_arch = "x86_64", target_os = "linux")) {
            return None;
        }
        // Near lpy's own code, the routines can be called directly.
        let wish = (Memory::map as *const u8).wrapping_sub(1 << 29).map_addr(|at| at & !0xFFFF);
        let (access, kind) = (
            libc::PROT_READ | libc::PROT_WRITE | libc::PROT_EXEC,
            libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_NORESERVE,
        );
        // SAFETY: without `MAP_FIXED`, a new mapping replaces nothing.
        let start = unsafe { libc::mmap(wish as _, Memory::SIZE as usize, access, kind, -1, 0) };
        (start != libc::MAP_FAILED).then(|| Memory { start: start.cast() })
    }

    pub fn address(&self) -> usize {
        self.start.expose_provenance()
    }

    pub fn write(&mut self, offset: Offset, bytes: &[u8]) {
        assert!(offset as usize + bytes.len() <= Memory::SIZE as usize);
        // SAFETY: the bytes are inside the mapping, to which there are no references.
        unsafe { self.start.add(offset as usize).copy_from(bytes.as_ptr(), bytes.len()) }
    }

    /// Emits a call of a Rust function. It may overwrite `Ax`.
    pub fn call(&self, out: &mut Assembler, function: *const ()) {
        let distance = function.addr() as i64 - self.address() as i64;
        if distance.unsigned_abs() < (1 << 31) - u64::from(Memory::SIZE) {
            return out.call(distance);
        }
        out.load_number(Register::Ax, function.expose_provenance() as u64);
        out.call_through(Register::Ax);
    }

    /// Runs a machine from its `pc` on, by the shared code at this offset of its own memory.
    pub(super) fn enter(machine: &mut Machine, entry: Offset) {
        let Some(translations) = &machine.program.native.translations else { return };
        let entry = translations.memory.start.wrapping_add(entry as usize);
        let (pc, registers) = (machine.pc, machine.stack.window().as_mut_ptr());
        // SAFETY: see the head of the file. The memory is not given back while this runs, and the
        // machine is reached only through the one pointer.
        unsafe {
            let entry: extern "C" fn(*mut Machine, *mut Value, Pc) = std::mem::transmute(entry);
            entry(machine, registers, pc)
        }
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        // SAFETY: the mapping is this value's own.
        unsafe { libc::munmap(self.start.cast(), Memory::SIZE as usize) };
    }
}

/// The words that a vector is made of. Rust does not say in which order they come.
pub fn words_of_vector<T>(vector: &Vec<T>) -> [usize; 3] {
    const { assert!(size_of::<Vec<T>>() == size_of::<[usize; 3]>()) };
    // SAFETY: a pointer, a length and a capacity leave no room for padding.
    unsafe { std::mem::transmute_copy(vector) }
}

/// The same for a boxed slice.
#[allow(clippy::borrowed_box)] // It is the box itself that is read.
pub fn words_of_box<T>(slice: &Box<[T]>) -> [usize; 2] {
    const { assert!(size_of::<Box<[T]>>() == size_of::<[usize; 2]>()) };
    // SAFETY: a pointer and a length leave no room for padding.
    unsafe { std::mem::transmute_copy(slice) }
}

/// The address that a thin vector is, and the two words there.
pub fn header_of<T>(vector: &ThinVec<T>) -> (usize, [usize; 2]) {
    // SAFETY: a thin vector is documented to be one pointer, to its length and capacity.
    unsafe {
        let header: *const [usize; 2] = std::mem::transmute_copy(vector);
        (header.addr(), header.read())
    }
}
