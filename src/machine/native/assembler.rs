//! Encoding the few x86-64 instructions that the templates use, each in its shortest form.
//!
//! As in Intel's notation, the operand that changes comes first.

/// A place in the memory for native code.
pub type Offset = u32;

/// The length of [`Assembler::jump`].
pub const JUMP_LENGTH: Offset = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Register {
    Ax,
    Cx,
    Dx,
    Bx,
    Sp,
    Bp,
    Si,
    Di,
}

/// `[base + index * scale + offset]`
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Address {
    base: Register,
    index: Option<(Register, u8)>,
    offset: i32,
}

impl Register {
    pub const fn at(self, offset: i32) -> Address {
        Address { base: self, index: None, offset }
    }

    /// The element at an index of the array that the register points to.
    pub const fn element(self, index: Register, size: u8) -> Address {
        Address { base: self, index: Some((index, size)), offset: 0 }
    }
}

impl Address {
    pub const fn plus(self, offset: i32) -> Address {
        Address { offset: self.offset + offset, ..self }
    }
}

/// A register or an address.
#[derive(Clone, Copy)]
pub enum Place {
    Register(Register),
    Memory(Address),
}

impl From<Register> for Place {
    fn from(register: Register) -> Place {
        Place::Register(register)
    }
}

impl From<Address> for Place {
    fn from(address: Address) -> Place {
        Place::Memory(address)
    }
}

/// How many bits an instruction works on. Only `Ax` to `Bx` can be 8 bits wide.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Width {
    W8,
    W32,
    W64,
}

/// `Below` and `Above` are for unsigned numbers and floats, `Less` and `Greater` for signed ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Overflow = 0,
    Below = 2,
    NotBelow = 3,
    Equal = 4,
    NotEqual = 5,
    NotAbove = 6,
    Above = 7,
    Sign = 8,
    NotSign = 9,
    Unordered = 10,
    Ordered = 11,
    Less = 12,
    NotLess = 13,
    NotGreater = 14,
    Greater = 15,
    NoOverflow = 1,
}

impl Condition {
    pub fn opposite(self) -> Condition {
        use Condition::*;
        let pairs = [
            (Overflow, NoOverflow),
            (Below, NotBelow),
            (Equal, NotEqual),
            (Above, NotAbove),
            (Sign, NotSign),
            (Unordered, Ordered),
            (Less, NotLess),
            (Greater, NotGreater),
        ];
        let (even, odd) = pairs[self as usize / 2];
        if self == even { odd } else { even }
    }

    /// This condition if `holds`, and else its opposite.
    pub fn is(self, holds: bool) -> Condition {
        if holds { self } else { self.opposite() }
    }
}

#[derive(Clone, Copy)]
pub enum Operation {
    Add = 0,
    Or = 1,
    And = 4,
    Subtract = 5,
    Xor = 6,
    Compare = 7,
}

#[derive(Clone, Copy)]
pub enum Shift {
    Left = 4,
    Right = 5,
    SignedRight = 7,
}

#[derive(Clone, Copy)]
pub enum FloatOperation {
    Add = 0x58,
    Multiply = 0x59,
    Subtract = 0x5C,
    Divide = 0x5E,
}

/// One of the two registers for floats that are used.
#[derive(Clone, Copy)]
pub enum Float {
    X0,
    X1,
}

/// A short jump forward, whose target is yet to come.
#[must_use]
pub struct Skip(usize);

/// Code that will be put at a known offset.
pub struct Assembler {
    start: Offset,
    bytes: Vec<u8>,
}

impl Assembler {
    pub fn new(start: Offset) -> Assembler {
        Assembler { start, bytes: Vec::new() }
    }

    /// Where the next instruction will be.
    pub fn here(&self) -> Offset {
        self.start + self.bytes.len() as Offset
    }

    /// Gives the code so far to `write`, with its offset, and goes on after it.
    pub fn flush(&mut self, write: impl FnOnce(Offset, &[u8])) {
        write(self.start, &self.bytes);
        self.start = self.here();
        self.bytes.clear();
    }

    fn emit(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    /// `field` is a register, or the rest of the opcode.
    fn encode(&mut self, width: Width, opcode: &[u8], field: u8, place: impl Into<Place>) {
        if width == Width::W64 {
            self.bytes.push(0x48);
        }
        opcode.iter().for_each(|byte| self.bytes.push(*byte));
        self.encode_place(field, place.into());
    }

    fn encode_place(&mut self, field: u8, place: Place) {
        let Address { base, index, offset } = match place {
            Place::Register(other) => return self.bytes.push(0xC0 | field << 3 | other as u8),
            Place::Memory(address) => address,
        };
        let mode = match i8::try_from(offset) {
            Ok(0) if base != Register::Bp => 0x00,
            Ok(_) => 0x40,
            Err(_) => 0x80,
        };
        // `Sp` as an index stands for none.
        match index.or((base == Register::Sp).then_some((Register::Sp, 1))) {
            Some((index, scale)) => {
                let scaled = (scale.trailing_zeros() as u8) << 6 | (index as u8) << 3;
                self.emit(&[mode | field << 3 | 4, scaled | base as u8]);
            }
            None => self.bytes.push(mode | field << 3 | base as u8),
        }
        match mode {
            0x00 => {}
            0x40 => self.bytes.push(offset as u8),
            _ => self.emit(&offset.to_le_bytes()),
        }
    }

    fn immediate(&mut self, width: Width, number: i32) {
        match width {
            Width::W8 => self.bytes.push(number as u8),
            _ => self.emit(&number.to_le_bytes()),
        }
    }

    /// A narrow load clears the rest of the register.
    pub fn load(&mut self, width: Width, to: Register, from: impl Into<Place>) {
        let opcode: &[u8] = if width == Width::W8 { &[0x0F, 0xB6] } else { &[0x8B] };
        self.encode(width, opcode, to as u8, from);
    }

    pub fn load_if(&mut self, condition: Condition, to: Register, from: impl Into<Place>) {
        self.encode(Width::W64, &[0x0F, 0x40 + condition as u8], to as u8, from);
    }

    pub fn load_address(&mut self, to: Register, address: Address) {
        self.encode(Width::W64, &[0x8D], to as u8, address);
    }

    /// It leaves the flags as they are.
    pub fn load_number(&mut self, to: Register, number: u64) {
        if let Ok(narrow) = u32::try_from(number) {
            self.bytes.push(0xB8 + to as u8);
            self.emit(&narrow.to_le_bytes());
        } else {
            self.emit(&[0x48, 0xB8 + to as u8]);
            self.emit(&number.to_le_bytes());
        }
    }

    pub fn store(&mut self, width: Width, to: Address, from: Register) {
        self.encode(width, &[0x88 + u8::from(width != Width::W8)], from as u8, to);
    }

    pub fn store_number(&mut self, width: Width, to: Address, number: i32) {
        self.encode(width, &[0xC6 + u8::from(width != Width::W8)], 0, to);
        self.immediate(width, number);
    }

    pub fn apply(&mut self, operation: Operation, width: Width, a: Register, b: impl Into<Place>) {
        let opcode = (operation as u8) << 3 | 2 | u8::from(width != Width::W8);
        self.encode(width, &[opcode], a as u8, b);
    }

    pub fn apply_number(
        &mut self,
        operation: Operation,
        width: Width,
        a: impl Into<Place>,
        number: i32,
    ) {
        let (opcode, room) = match width {
            Width::W8 => (0x80, Width::W8),
            _ if i8::try_from(number).is_ok() => (0x83, Width::W8),
            _ => (0x81, width),
        };
        self.encode(width, &[opcode], operation as u8, a);
        self.immediate(room, number);
    }

    pub fn compare(&mut self, width: Width, a: impl Into<Place>, number: i32) {
        self.apply_number(Operation::Compare, width, a, number);
    }

    /// `Equal` if none of the bits are set.
    pub fn test_bits(&mut self, width: Width, a: impl Into<Place>, bits: i32) {
        self.encode(width, &[0xF6 + u8::from(width != Width::W8)], 0, a);
        self.immediate(width, bits);
    }

    /// `Below` if the bit is set.
    pub fn test_bit(&mut self, a: Register, position: u8) {
        self.encode(Width::W64, &[0x0F, 0xBA], 4, a);
        self.bytes.push(position);
    }

    /// Compares a register with zero.
    pub fn test(&mut self, width: Width, a: Register) {
        self.encode(width, &[0x85], a as u8, a);
    }

    pub fn multiply(&mut self, a: Register, b: impl Into<Place>) {
        self.encode(Width::W64, &[0x0F, 0xAF], a as u8, b);
    }

    pub fn shift(&mut self, shift: Shift, a: Register, count: u8) {
        self.encode(Width::W64, &[0xC1], shift as u8, a);
        self.bytes.push(count);
    }

    /// Makes a register 1 if the condition holds, and else 0.
    pub fn set_if(&mut self, condition: Condition, to: Register) {
        self.encode(Width::W8, &[0x0F, 0x90 + condition as u8], 0, to);
        self.load(Width::W8, to, to);
    }

    /// Loads the bits of a float.
    pub fn load_float(&mut self, to: Float, from: impl Into<Place>) {
        self.bytes.push(0x66);
        self.encode(Width::W64, &[0x0F, 0x6E], to as u8, from);
    }

    pub fn store_float(&mut self, to: Address, from: Float) {
        self.encode(Width::W32, &[0x66, 0x0F, 0xD6], from as u8, to);
    }

    /// Converts a signed integer.
    pub fn convert(&mut self, to: Float, from: Register) {
        // Clearing the register first spares the wait for its last value.
        self.emit(&[0x0F, 0x57, 0xC0 | (to as u8) << 3 | to as u8, 0xF2]);
        self.encode(Width::W64, &[0x0F, 0x2A], to as u8, from);
    }

    pub fn apply_float(&mut self, operation: FloatOperation, a: Float, b: Float) {
        self.emit(&[0xF2, 0x0F, operation as u8, 0xC0 | (a as u8) << 3 | b as u8]);
    }

    pub fn compare_floats(&mut self, a: Float, b: Float) {
        self.emit(&[0x66, 0x0F, 0x2E, 0xC0 | (a as u8) << 3 | b as u8]);
    }

    pub fn push(&mut self, register: Register) {
        self.bytes.push(0x50 + register as u8);
    }

    pub fn pop(&mut self, register: Register) {
        self.bytes.push(0x58 + register as u8);
    }

    fn relative(&mut self, opcode: &[u8], target: i64) {
        self.emit(opcode);
        let distance = target - i64::from(self.here() + 4);
        self.emit(&(distance as i32).to_le_bytes());
    }

    pub fn jump(&mut self, target: Offset) {
        self.relative(&[0xE9], target.into());
    }

    pub fn jump_if(&mut self, condition: Condition, target: Offset) {
        self.relative(&[0x0F, 0x80 + condition as u8], target.into());
    }

    pub fn jump_through(&mut self, target: Register) {
        self.encode(Width::W32, &[0xFF], 4, target);
    }

    /// A short jump back.
    pub fn repeat_if(&mut self, condition: Condition, target: Offset) {
        let distance = target.wrapping_sub(self.here() + 2);
        self.emit(&[0x70 + condition as u8, distance as u8]);
    }

    pub fn skip_if(&mut self, condition: Condition) -> Skip {
        self.emit(&[0x70 + condition as u8, 0]);
        Skip(self.bytes.len())
    }

    pub fn skip(&mut self) -> Skip {
        self.emit(&[0xEB, 0]);
        Skip(self.bytes.len())
    }

    /// Makes a skip lead here.
    pub fn arrive(&mut self, Skip(end): Skip) {
        let distance = self.bytes.len() - end;
        assert!(distance <= i8::MAX as usize, "a template skips too far");
        self.bytes[end - 1] = distance as u8;
    }

    /// Calls code in this memory, or at a distance from its start that a call can reach.
    pub fn call(&mut self, target: i64) {
        self.relative(&[0xE8], target);
    }

    pub fn call_through(&mut self, target: impl Into<Place>) {
        self.encode(Width::W32, &[0xFF], 2, target);
    }

    /// Returns, and pops this many bytes.
    pub fn return_(&mut self, bytes: u8) {
        self.emit(&[0xC2, bytes, 0]);
    }

    /// Does nothing, in the room of a jump.
    pub fn pad(&mut self) {
        self.emit(&[0x0F, 0x1F, 0x44, 0x00, 0x00]);
    }
}

/// The last four bytes of a jump that ends at `end` and leads to `target`.
pub fn distance(end: Offset, target: Offset) -> [u8; 4] {
    target.wrapping_sub(end).to_le_bytes()
}
