//! The machine's instructions.
//!
//! Code is a graph: each instruction names its successors. So there is no jump instruction, and
//! new code is spliced in by overwriting one instruction.

use std::fmt;

use crate::store::{MetaKind, Ref, Tag, Value};
use crate::syntax::{Name, Resumption};

/// The address of an instruction. None has the address 0.
pub type Pc = u32;

/// A register of the current frame.
pub type Reg = u16;

/// The number of a function's [`Code`](super::program::Code). None has the number 0.
pub type CodeId = u32;

/// A register or a constant, as an offset in bytes. A constant's is negative.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Operand(i32);

impl Operand {
    const STRIDE: i32 = size_of::<Value>() as i32;

    pub const fn constant(number: u32) -> Operand {
        assert!(number <= (i32::MAX / Operand::STRIDE) as u32, "too many constants");
        Operand(i32::MIN + number as i32 * Operand::STRIDE)
    }

    #[inline(always)]
    pub fn offset(self) -> isize {
        self.0 as isize
    }

    /// The register, or else the number of the constant.
    #[inline]
    pub fn register(self) -> Result<Reg, u32> {
        let number = (self.0 & i32::MAX) / Operand::STRIDE;
        if self.0 >= 0 { Ok(number as Reg) } else { Err(number as u32) }
    }
}

impl From<Reg> for Operand {
    fn from(register: Reg) -> Operand {
        Operand(i32::from(register) * Operand::STRIDE)
    }
}

impl fmt::Debug for Operand {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.register() {
            Ok(register) => write!(out, "{register}"),
            Err(number) => write!(out, "c{number}"),
        }
    }
}

/// Any number of operands, in the room of three.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed)]
pub struct Operands {
    /// The operands; or the number of a list of them; or the register of a [`Operands::SPREAD`].
    pub items: [Operand; Operands::INLINE],
    pub count: u8,
}

impl Operands {
    pub const INLINE: usize = 3;
    /// The most operands that an instruction names one by one.
    pub const MOST: usize = 200;
    /// The count that says that the operands have been gathered in a list.
    pub const SPREAD: u8 = u8::MAX;

    pub fn spread(list: Reg) -> Operands {
        Operands { items: [list.into(); Operands::INLINE], count: Operands::SPREAD }
    }

    pub fn listed(number: u32, count: usize) -> Operands {
        Operands { items: [Operand(number as i32); Operands::INLINE], count: count as u8 }
    }

    /// The number of the list, if there are more than [`Operands::INLINE`].
    #[inline(always)]
    pub fn list_number(self) -> u32 {
        self.items[0].0 as u32
    }
}

/// The class and the kind of meta-value that an object must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed)]
pub struct Shape {
    /// Null if any object will do.
    pub class: Ref,
    pub kind: MetaKind,
}

impl Shape {
    pub const ANY: Shape = Shape { class: Ref::NULL, kind: MetaKind::Free };
}

/// Where a field is likely to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hint {
    pub position: u8,
    /// Whether the fields are in a table apart from their object.
    pub is_apart: bool,
}

/// The orders that satisfy a comparison. The fourth bit is for a NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Orders(pub u8);

impl Orders {
    pub const LESS: u8 = 1;
    pub const EQUAL: u8 = 2;
    pub const GREATER: u8 = 4;

    #[inline(always)]
    pub fn admits_ints(self, a: i64, b: i64) -> bool {
        self.0 >> (u8::from(a >= b) + u8::from(a > b)) & 1 != 0
    }

    #[inline(always)]
    pub fn admits_floats(self, a: f64, b: f64) -> bool {
        let unordered = u8::from(a.partial_cmp(&b).is_none()) * 3;
        self.0 >> (u8::from(a >= b) + u8::from(a > b) + unordered) & 1 != 0
    }

    pub fn opposite(self) -> Orders {
        Orders(!self.0 & 15)
    }
}

/// What the value of a primitive must be, for its instruction not to fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Anything,
    NoSymbol,
    Bool,
}

/// An operation on two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arithmetic {
    pub dst: Reg,
    pub a: Operand,
    pub b: Operand,
}

/// What an instruction does. It goes on to `next`, unless it *fails*: then it has changed
/// nothing, and goes on to `fail`. A lookup with `found` set fails rather than give a symbol.
#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Op {
    // Variables.
    Move { dst: Reg, a: Operand },
    /// A move that traps if the variable is undefined.
    Read { dst: Reg, variable: Reg, name: Name },
    /// A move that fails unless ε is this table.
    MoveUnder { dst: Reg, a: Operand, table: Ref },
    /// A move that fails if the value is `'missing`, and else puts it in two registers.
    MoveFound { dst: Reg, copy: Reg, a: Operand },
    /// A move that fails unless the value has this shape and length.
    MoveSized { dst: Reg, a: Operand, shape: Shape, length: u32 },
    /// Makes registers undefined.
    Clear { first: Reg, count: u16 },
    MakeCell { dst: Reg, a: Operand },
    /// Puts the cells of the running closure in registers.
    Captures { first: Reg },
    ReadCell { dst: Reg, cell: Reg, name: Name },
    WriteCell { cell: Reg, a: Operand },
    /// `hint` is where the name was last found. `fail` counts down the misses, as for `Warm`.
    Global { dst: Reg, name: Ref, hint: u32 },
    SetGlobal { a: Operand, name: Ref, hint: u32 },
    /// Reads a `%` name that was not bound when the instruction was made.
    Reserved { dst: Reg, name: Name },
    /// Puts ε in `dst`, and then makes the table in `a` the ε.
    SwapGlobals { dst: Reg, a: Operand },

    // Allocation.
    Closure { dst: Reg, code: CodeId, cells: Operands },
    Tuple { dst: Reg, items: Operands },
    List { dst: Reg, items: Operands },
    /// A record with no slots.
    Object { dst: Reg, class: Ref },

    // Control.
    /// The callee's registers start at `top`. If it is not a closure of the right arity, this
    /// fails, or traps if `fail` is 0.
    Call { dst: Reg, top: Reg, callee: Operand, arguments: Operands },
    /// A call whose last argument is a tuple of more.
    CallStar { dst: Reg, callee: Operand, arguments: Operands },
    /// The same, where that tuple is new and can serve as the callee's rest parameter.
    CallPacked { dst: Reg, top: Reg, callee: Operand, arguments: Operands },
    /// A call that is specialised when `fail`, which here is a count, reaches 0.
    Warm { dst: Reg, top: Reg, star: bool, callee: Operand, arguments: Operands },
    /// Calls the first part of a deferred object, with the second before the arguments.
    CallDeferred { dst: Reg, top: Reg, callee: Reg, template: u8, arguments: Operands },
    Return { a: Operand },
    Raise { a: Operand },
    /// Ends the cleanup of a `tryfinally`: goes to the address in the register, or fails if the
    /// register is undefined.
    GoTo { address: Reg },
    /// A safe point at the head of a loop.
    Tick,
    /// Counts a switch point, which follows the instruction at `after`.
    SwitchPoint { after: Pc },
    Suspend { dst: Reg, top: Reg, a: Operand },
    Resume { dst: Reg, top: Reg, how: Resumption, coroutine: Operand, a: Operand },
    /// One of the forms that Python programs seldom reach, run from its term.
    Form { dst: Reg, form: u32, operands: Operands },
    /// δ. A fault fails, or traps if `fail` is 0.
    Prim { dst: Reg, primitive: u16, expected: Expected, arguments: Operands },

    // Tests, which fail if they do not hold.
    Truthy { a: Operand },
    Falsy { a: Operand },
    Is { a: Operand, b: Operand },
    IsNot { a: Operand, b: Operand },
    HasTag { a: Reg, tag: Tag },
    HasShape { a: Reg, shape: Shape },
    HasCode { a: Reg, code: CodeId },
    HasGlobals { table: Ref },
    /// Puts the length in `dst` too, so that the register holds nothing stale.
    HasLength { dst: Reg, a: Operand, shape: Shape, length: u32 },
    /// Whether a table's keys are the very items of a tuple, with no removed entry among them.
    HasKeys { a: Operand, shape: Shape, keys: Ref },
    LacksField { a: Operand, shape: Shape, name: Ref, hash: u32 },

    // Comparisons, which go to `otherwise` if they do not hold, and fail on other kinds of value.
    /// Compares the truthiness of a value that has this tag and shape with `expected`.
    TruthIs { expected: bool, a: Reg, tag: Tag, shape: Shape, otherwise: Pc },
    /// Compares whether a coroutine is suspended with `expected`.
    SuspensionIs { expected: bool, a: Operand, shape: Shape, otherwise: Pc },
    IntCompare { orders: Orders, a: Operand, b: Operand, otherwise: Pc },
    FloatCompare { orders: Orders, a: Operand, b: Operand, otherwise: Pc },

    // The common cases of some primitives. They fail in any other case.
    IntAdd(Arithmetic),
    IntSubtract(Arithmetic),
    IntMultiply(Arithmetic),
    IntFloorDivide(Arithmetic),
    IntModulo(Arithmetic),
    IntAnd(Arithmetic),
    IntOr(Arithmetic),
    IntXor(Arithmetic),
    IntShiftLeft(Arithmetic),
    IntShiftRight(Arithmetic),
    FloatAdd(Arithmetic),
    FloatSubtract(Arithmetic),
    FloatMultiply(Arithmetic),
    FloatDivide(Arithmetic),
    /// Converts an integer that a float holds exactly.
    IntToFloat { dst: Reg, a: Operand },
    Identical { dst: Reg, expected: bool, a: Operand, b: Operand },
    ClassOf { dst: Reg, a: Operand },
    ClassLookup { dst: Reg, class: Operand, name: Operand },
    Length { dst: Reg, a: Operand, shape: Shape },
    Item { dst: Reg, found: bool, a: Operand, shape: Shape, index: Operand },
    /// Copies `count` items of a tuple, from `start` on, to registers.
    Items { a: Reg, start: u8, count: u8, dsts: [Reg; Op::MOST_ITEMS] },
    SetItem { a: Operand, shape: Shape, index: Operand, value: Operand },
    Append { a: Operand, shape: Shape, value: Operand },
    TableGet { dst: Reg, found: bool, a: Operand, shape: Shape, key: Operand },
    TableSet { a: Operand, shape: Shape, key: Operand, value: Operand },
    Slot { dst: Reg, found: bool, a: Operand, shape: Shape, name: u32 },
    SetSlot { a: Operand, shape: Shape, name: u32, value: Operand },
    /// Fails if there is no such field.
    Field { dst: Reg, hint: Hint, a: Operand, shape: Shape, name: Ref, hash: u32 },
    SetField { hint: Hint, a: Operand, shape: Shape, name: Ref, hash: u32, value: Operand },
    /// Puts the item in two registers. At the end it puts `'missing` in `dst` alone, and goes to
    /// `otherwise`.
    Advance { dst: Reg, copy: Reg, a: Operand, shape: Shape, otherwise: Pc },

    // Deferred objects.
    /// `LacksField`, if `name` is not null; then defers an object with the parts `first` and `a`.
    Defer { dst: Reg, template: u8, a: Reg, shape: Shape, first: Ref, name: Ref, hash: u32 },
    /// Gives the second part of a deferred object, and fails unless it has this first part.
    Undefer { dst: Reg, template: u8, a: Reg, first: Ref },
}

#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub op: Op,
    pub next: Pc,
    pub fail: Pc,
}

const _: () = assert!(size_of::<Instruction>() == 32);

/// One of the successors of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    Next,
    Fail,
    Otherwise,
}

impl Instruction {
    pub fn new(op: Op) -> Instruction {
        Instruction { op, next: 0, fail: 0 }
    }

    pub fn connect(&mut self, port: Port, target: Pc) {
        match port {
            Port::Next => self.next = target,
            Port::Fail => self.fail = target,
            Port::Otherwise => self.op.otherwise_mut().into_iter().for_each(|pc| *pc = target),
        }
    }
}

impl Op {
    pub const MOST_ITEMS: usize = 8;

    /// The third successor, of an instruction that has one.
    pub fn otherwise(mut self) -> Option<Pc> {
        self.otherwise_mut().copied()
    }

    fn otherwise_mut(&mut self) -> Option<&mut Pc> {
        match self {
            Op::IntCompare { otherwise, .. }
            | Op::FloatCompare { otherwise, .. }
            | Op::TruthIs { otherwise, .. }
            | Op::SuspensionIs { otherwise, .. }
            | Op::Advance { otherwise, .. } => Some(otherwise),
            _ => None,
        }
    }

    /// Whether the instruction's `fail` is a count, and not a successor.
    pub fn fail_is_count(self) -> bool {
        matches!(self, Op::Warm { .. } | Op::Global { .. })
    }

    /// The register that gets the instruction's value.
    pub fn dst_mut(&mut self) -> Option<&mut Reg> {
        use Op::*;
        match self {
            IntAdd(op) | IntSubtract(op) | IntMultiply(op) | IntFloorDivide(op) | IntModulo(op)
            | IntAnd(op) | IntOr(op) | IntXor(op) | IntShiftLeft(op) | IntShiftRight(op)
            | FloatAdd(op) | FloatSubtract(op) | FloatMultiply(op) | FloatDivide(op) => {
                Some(&mut op.dst)
            }
            Move { dst, .. }
            | MoveUnder { dst, .. }
            | Identical { dst, .. }
            | Object { dst, .. }
            | Read { dst, .. }
            | ReadCell { dst, .. }
            | Global { dst, .. }
            | Reserved { dst, .. }
            | Closure { dst, .. }
            | Tuple { dst, .. }
            | List { dst, .. }
            | Call { dst, .. }
            | CallStar { dst, .. }
            | CallPacked { dst, .. }
            | Warm { dst, .. }
            | Suspend { dst, .. }
            | CallDeferred { dst, .. }
            | Resume { dst, .. }
            | Form { dst, .. }
            | Prim { dst, .. }
            | ClassOf { dst, .. }
            | ClassLookup { dst, .. }
            | Length { dst, .. }
            | Item { dst, .. }
            | TableGet { dst, .. }
            | Slot { dst, .. }
            | Field { dst, .. }
            | Advance { dst, .. }
            | Defer { dst, .. }
            | SwapGlobals { dst, .. }
            | Undefer { dst, .. } => Some(dst),
            _ => None,
        }
    }

    #[inline]
    pub fn dst(mut self) -> Option<Reg> {
        self.dst_mut().copied()
    }
}
