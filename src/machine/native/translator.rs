//! The translating of one instruction: where control can go, and how a template reaches values.

use super::assembler::Register::{Ax, Cx, Dx};
use super::assembler::Width::{W8, W32, W64};
use super::assembler::{Address, Assembler, Condition, Offset, Operation, Register};
use super::layout::Layout;
use super::memory::Memory;
use super::routines::Way;
use super::shared::{BIAS, MACHINE, REGISTERS, Shared, pass_frame};
use crate::machine::instruction::{Instruction, Operand, Pc, Reg};
use crate::machine::program::Program;
use crate::machine::run::routine_for;
use crate::store::layout::{self, Parts};
use crate::store::{Tag, Value};

/// Where a template may jump to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum To {
    Next,
    Fail,
    Instruction(Pc),
    /// The instruction's routine, for a case that the template leaves to it. Nothing that is live
    /// may have changed.
    Routine,
    /// The same in less code, for a case that seldom comes.
    Rare,
}

/// Where the tag and the bits of a value are in memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cell {
    pub tag: Address,
    pub bits: Address,
}

impl Cell {
    pub fn new(address: Address, parts: Parts) -> Cell {
        Cell { tag: address.plus(parts.tag as i32), bits: address.plus(parts.bits as i32) }
    }

    pub fn at(address: Address) -> Cell {
        Cell::new(address, layout::VALUE)
    }

    pub fn register(register: Reg) -> Cell {
        Cell::at(REGISTERS.at(i32::from(register) * size_of::<Value>() as i32 - BIAS))
    }
}

/// A value, as far as it is known when its instruction is translated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Constant(Value),
    In(Cell),
}

impl From<Reg> for Source {
    fn from(register: Reg) -> Source {
        Source::In(Cell::register(register))
    }
}

impl From<Value> for Source {
    fn from(value: Value) -> Source {
        Source::Constant(value)
    }
}

impl From<Cell> for Source {
    fn from(cell: Cell) -> Source {
        Source::In(cell)
    }
}

pub struct Translator<'a> {
    pub program: &'a Program,
    pub layout: &'a Layout,
    pub memory: &'a Memory,
    pub shared: Shared,
    /// Where code is going: among the common paths, except within [`Translator::out_of_line`].
    pub out: &'a mut Assembler,
    pub other: &'a mut Assembler,
    /// Where each jump to an instruction ends, with that instruction. They are yet to be aimed.
    pub jumps: &'a mut Vec<(Offset, Pc)>,
    /// Where the template starts.
    pub start: Offset,
    pub pc: Pc,
    pub instruction: Instruction,
    /// The code for [`To::Routine`] and for [`To::Rare`], once there is any.
    pub ways_out: [Option<Offset>; 2],
    /// The last jump of the template, and where control goes if it is not taken. Which of the two
    /// comes next in memory is yet to be chosen.
    pub ending: (Option<(Condition, Pc)>, Option<Pc>),
}

/// Control.
impl Translator<'_> {
    fn instruction_at(&self, to: To) -> Option<Pc> {
        let pc = match to {
            To::Next => self.instruction.next,
            To::Fail => self.instruction.fail,
            To::Instruction(pc) => pc,
            To::Routine | To::Rare => 0,
        };
        Some(pc).filter(|pc| *pc != 0)
    }

    /// Emits some code among the rare paths, and gives its offset.
    pub fn out_of_line(&mut self, emit: impl FnOnce(&mut Self)) -> Offset {
        std::mem::swap(&mut self.out, &mut self.other);
        let start = self.out.here();
        emit(self);
        std::mem::swap(&mut self.out, &mut self.other);
        start
    }

    fn way_out(&mut self, to: To) -> Offset {
        let which = usize::from(to != To::Routine);
        let code = self.ways_out[which].unwrap_or_else(|| {
            self.out_of_line(|this| match to {
                To::Routine => this.routine_and_jump(),
                _ => {
                    this.out.load_number(Dx, this.pc.into());
                    this.out.jump(this.shared.run_any);
                }
            })
        });
        *self.ways_out[which].insert(code)
    }

    fn jump_by(&mut self, to: To, jump: impl FnOnce(&mut Assembler, Offset)) {
        // Withdrawing overwrites the first bytes, and aiming this jump again must not undo that.
        if self.out.here() == self.start {
            self.out.pad();
        }
        let pc = self.instruction_at(to);
        let target = if pc.is_some() { 0 } else { self.way_out(to) };
        jump(self.out, target);
        self.jumps.extend(pc.map(|pc| (self.out.here(), pc)));
    }

    pub fn jump(&mut self, to: To) {
        self.jump_by(to, Assembler::jump);
    }

    pub fn jump_if(&mut self, condition: Condition, to: To) {
        self.jump_by(to, |out, target| out.jump_if(condition, target));
    }

    /// Ends a template.
    pub fn go(&mut self, to: To) {
        match self.instruction_at(to) {
            Some(pc) => self.ending = (None, Some(pc)),
            None => self.jump(to),
        }
    }

    /// Ends a template with a choice.
    pub fn branch(&mut self, condition: Condition, then: To, otherwise: To) {
        match (self.instruction_at(then), self.instruction_at(otherwise)) {
            (Some(then), Some(otherwise)) => {
                self.ending = (Some((condition.opposite(), otherwise)), Some(then));
            }
            _ => {
                self.jump_if(condition.opposite(), otherwise);
                self.go(then);
            }
        }
    }

    pub fn call(&mut self, function: *const ()) {
        self.memory.call(self.out, function);
    }

    fn call_routine(&mut self) {
        pass_frame(self.out);
        self.out.load_number(Dx, self.pc.into());
        self.call(routine_for(&self.instruction.op) as *const ());
    }

    /// After a routine, goes straight to the other successors that have been taken, or else lands.
    fn follow_routine(&mut self) {
        let Instruction { op, fail, .. } = self.instruction;
        let native = &self.program.native;
        let others = [op.otherwise(), Some(fail).filter(|_| !op.fail_is_count())];
        for pc in others.into_iter().flatten().filter(|pc| *pc != 0 && native.has_run(*pc)) {
            self.out.compare(W64, Ax, pc as i32);
            self.jump_if(Condition::Equal, To::Instruction(pc));
        }
        self.out.jump(self.shared.land);
    }

    fn routine_and_jump(&mut self) {
        self.call_routine();
        if self.instruction.next != 0 {
            self.out.compare(W64, Ax, self.instruction.next as i32);
            self.jump_if(Condition::Equal, To::Next);
        }
        self.follow_routine();
    }

    /// The template that leaves everything to the routine.
    pub fn by_routine(&mut self) {
        self.call_routine();
        if self.instruction.next == 0 {
            return self.out.jump(self.shared.land);
        }
        let elsewhere = self.out_of_line(Self::follow_routine);
        self.out.compare(W64, Ax, self.instruction.next as i32);
        self.out.jump_if(Condition::NotEqual, elsewhere);
        self.go(To::Next);
    }

    /// The same, for an instruction that is likely to enter a frame.
    pub fn by_entering_routine(&mut self) {
        let elsewhere = self.out_of_line(Self::follow_routine);
        self.call_routine();
        self.out.test_bit(Ax, 32 + (Way::Inward as u32).trailing_zeros() as u8);
        self.out.jump_if(Condition::NotBelow, elsewhere);
        self.out.load_address(REGISTERS, Dx.at(BIAS));
        self.out.load(W32, Ax, Ax);
        self.out.load(W64, Dx, MACHINE.at(self.layout.machine.target));
        self.enter_frame();
    }

    /// Calls the code in `Dx`, and ends the template with what comes once the frame is left.
    pub fn enter_frame(&mut self) {
        self.out.push(Ax);
        self.out.call_through(Dx);
        if self.instruction.next == 0 {
            return self.out.jump(self.shared.recover);
        }
        self.out.compare(W32, Ax, self.instruction.next as i32);
        self.out.jump_if(Condition::NotEqual, self.shared.recover);
        self.go(To::Next);
    }
}

/// Values. One that is *held* has its tag in `Cx` and its bits in `Dx`.
impl Translator<'_> {
    pub fn source(&self, operand: Operand) -> Source {
        match operand.register() {
            Ok(register) => register.into(),
            Err(number) => self.program.constants[number].into(),
        }
    }

    pub fn hold(&mut self, source: impl Into<Source>) {
        let source = source.into();
        match source {
            Source::Constant(value) => self.out.load_number(Cx, value.tag() as u64),
            Source::In(cell) => self.out.load(W8, Cx, cell.tag),
        }
        self.load_bits(Dx, source);
    }

    pub fn load_bits(&mut self, to: Register, source: Source) {
        match source {
            Source::Constant(value) => self.out.load_number(to, value.bits()),
            Source::In(cell) => self.out.load(W64, to, cell.bits),
        }
    }

    pub fn put_held(&mut self, to: Cell) {
        self.out.store(W8, to.tag, Cx);
        self.out.store(W64, to.bits, Dx);
    }

    pub fn put(&mut self, dst: Reg, tag: Tag, bits: Register) {
        self.out.store_number(W8, Cell::register(dst).tag, tag as i32);
        self.out.store(W64, Cell::register(dst).bits, bits);
    }

    /// It may overwrite `Cx` and `Dx`.
    pub fn copy(&mut self, to: Cell, source: impl Into<Source>) {
        match source.into() {
            Source::Constant(value) if let Ok(bits) = i32::try_from(value.bits() as i64) => {
                self.out.store_number(W8, to.tag, value.tag() as i32);
                self.out.store_number(W64, to.bits, bits);
            }
            source => {
                self.hold(source);
                self.put_held(to);
            }
        }
    }

    /// Applies an operation to a register and the bits of a value. It may overwrite `Cx`.
    pub fn apply(&mut self, operation: Operation, a: Register, b: Source) {
        match b {
            Source::In(cell) => self.out.apply(operation, W64, a, cell.bits),
            Source::Constant(value) if let Ok(bits) = i32::try_from(value.bits() as i64) => {
                self.out.apply_number(operation, W64, a, bits);
            }
            Source::Constant(_) => {
                self.load_bits(Cx, b);
                self.out.apply(operation, W64, a, Cx);
            }
        }
    }

    pub fn require_tag(&mut self, source: Source, tag: Tag, otherwise: To) {
        match source {
            Source::Constant(value) if value.tag() == tag => {}
            Source::Constant(_) => self.jump(otherwise),
            Source::In(cell) => {
                self.out.compare(W8, cell.tag, tag as i32);
                self.jump_if(Condition::NotEqual, otherwise);
            }
        }
    }
}
