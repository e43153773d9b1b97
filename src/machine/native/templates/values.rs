//! Templates that move and test values without looking into an object.

use crate::machine::instruction::Reg;
use crate::machine::native::assembler::Condition::{Above, Equal, NotEqual, NotSign};
use crate::machine::native::assembler::Operation::{self, Compare, Subtract};
use crate::machine::native::assembler::Register::{Ax, Cx};
use crate::machine::native::assembler::Width::{W8, W32, W64};
use crate::machine::native::shared::MACHINE;
use crate::machine::native::translator::{Cell, Source, To, Translator};
use crate::store::{Pace, Ref, Tag, Value};

impl Translator<'_> {
    pub(super) fn move_(&mut self, dst: Reg, a: Source) {
        self.copy(Cell::register(dst), a);
        self.go(To::Next);
    }

    /// A move that leaves an undefined value to the routine.
    pub(super) fn read(&mut self, dst: Reg, a: Source) {
        self.hold(a);
        self.out.compare(W8, Cx, Tag::Undefined as i32);
        self.jump_if(Equal, To::Rare);
        self.put_held(Cell::register(dst));
        self.go(To::Next);
    }

    /// Ends a template with the value in a cell. It fails on a symbol if something must be `found`.
    pub(super) fn give(&mut self, dst: Reg, cell: Cell, found: bool) {
        self.hold(cell);
        self.give_held(dst, found);
    }

    pub(super) fn give_held(&mut self, dst: Reg, found: bool) {
        if found {
            self.out.compare(W8, Cx, Tag::Sym as i32);
            self.jump_if(Equal, To::Fail);
        }
        self.put_held(Cell::register(dst));
        self.go(To::Next);
    }

    pub(super) fn move_under(&mut self, dst: Reg, a: Source, table: Ref) {
        self.compare_globals(table);
        self.jump_if(NotEqual, To::Fail);
        self.move_(dst, a);
    }

    pub(super) fn has_globals(&mut self, table: Ref) {
        self.compare_globals(table);
        self.branch(Equal, To::Next, To::Fail);
    }

    fn compare_globals(&mut self, table: Ref) {
        self.out.compare(W32, MACHINE.at(self.layout.machine.globals), table.number() as i32);
    }

    pub(super) fn move_found(&mut self, dst: Reg, copy: Reg, a: Source) {
        self.compare_values(a, Value::MISSING.into());
        self.jump_if(Equal, To::Fail);
        self.hold(a);
        self.put_held_twice(dst, copy);
    }

    pub(super) fn put_held_twice(&mut self, dst: Reg, copy: Reg) {
        if copy != dst {
            self.put_held(Cell::register(copy));
        }
        self.put_held(Cell::register(dst));
        self.go(To::Next);
    }

    pub(super) fn clear(&mut self, first: Reg, count: u16) {
        if count > 0 {
            const _: () = assert!(Tag::Undefined as u8 == 0);
            self.out.apply(Operation::Xor, W32, Ax, Ax);
        }
        for cell in (0..count).map(|at| Cell::register(first.wrapping_add(at))) {
            self.out.store(W8, cell.tag, Ax);
            self.out.store(W64, cell.bits, Ax);
        }
        self.go(To::Next);
    }

    pub(super) fn tick(&mut self) {
        let budget = MACHINE.at(self.layout.machine.budget);
        self.out.apply_number(Subtract, W64, budget, Pace::TICK as i32);
        self.branch(NotSign, To::Next, To::Rare);
    }

    pub(super) fn has_tag(&mut self, a: Reg, tag: Tag) {
        self.out.compare(W8, Cell::register(a).tag, tag as i32);
        self.branch(Equal, To::Next, To::Fail);
    }

    /// The values with the first few tags are true unless their bits are zero.
    pub(super) fn truth(&mut self, a: Source, then: To, otherwise: To) {
        const _: () =
            assert!(Tag::Int as u8 == 3 && (Tag::None as u8) < 3 && (Tag::Bool as u8) < 3);
        let Source::In(cell) = a else { return self.by_routine() };
        self.out.compare(W8, cell.tag, Tag::Int as i32);
        self.jump_if(Above, To::Routine);
        self.out.compare(W64, cell.bits, 0);
        self.branch(NotEqual, then, otherwise);
    }

    pub(super) fn identity(&mut self, a: Source, b: Source, same: To, different: To) {
        self.compare_values(a, b);
        self.branch(Equal, same, different);
    }

    pub(super) fn identical(&mut self, dst: Reg, expected: bool, a: Source, b: Source) {
        self.compare_values(a, b);
        self.out.set_if(Equal.is(expected), Ax);
        self.put(dst, Tag::Bool, Ax);
        self.go(To::Next);
    }

    /// `Equal` if two values are the very same. It has no branch, for the processor to get wrong.
    pub(super) fn compare_values(&mut self, a: Source, b: Source) {
        let (cell, other) = match (a, b) {
            (Source::In(cell), other) | (other, Source::In(cell)) => (cell, other),
            _ => {
                self.out.load_number(Ax, (a != b).into());
                return self.out.test(W32, Ax);
            }
        };
        if other == Value::NONE.into() {
            return self.out.compare(W8, cell.tag, Tag::None as i32);
        }
        self.out.load(W64, Ax, cell.bits);
        self.apply(Operation::Xor, Ax, other);
        self.out.load(W8, Cx, cell.tag);
        match other {
            Source::In(other) => self.out.apply(Operation::Xor, W8, Cx, other.tag),
            Source::Constant(value) => {
                self.out.apply_number(Operation::Xor, W32, Cx, value.tag() as i32)
            }
        }
        self.out.apply(Operation::Or, W64, Ax, Cx);
    }

    /// Jumps unless a cell holds this pointer.
    pub(super) fn require_pointer(&mut self, cell: Cell, pointer: Ref, otherwise: To) {
        self.out.apply_number(Compare, W32, cell.bits, pointer.number() as i32);
        self.jump_if(NotEqual, otherwise);
        self.require_tag(cell.into(), Tag::Ref, otherwise);
    }
}
