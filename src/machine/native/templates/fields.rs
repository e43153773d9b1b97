//! Templates for globals, fields and slots.

use crate::machine::instruction::{Hint, Reg, Shape};
use crate::machine::native::assembler::Condition::{Below, NotAbove, NotEqual};
use crate::machine::native::assembler::Register::{Ax, Cx, Si};
use crate::machine::native::assembler::Width::{W8, W32, W64};
use crate::machine::native::assembler::{Address, Operation, Skip};
use crate::machine::native::shared::MACHINE;
use crate::machine::native::translator::{Cell, Source, To, Translator};
use crate::store::{Entry, MetaKind, Ref, Slot, Table, Value, layout};

/// A hint past this would not fit an offset.
const FARTHEST: u32 = 1 << 24;

impl Translator<'_> {
    /// The entry at a hint in the table of the object in `Ax`, if it has this name.
    fn entry(&mut self, name: Ref, hint: u32, otherwise: To) -> Address {
        let (entries, hint) = (self.layout.object.entries, hint.min(FARTHEST) as i32);
        self.out.compare(W64, Ax.at(entries.length), hint);
        self.jump_if(NotAbove, otherwise);
        self.out.load(W64, Ax, Ax.at(entries.start));
        let entry = Ax.at(hint * size_of::<Entry>() as i32);
        self.require_pointer(Cell::new(entry, layout::ENTRY_KEY), name, otherwise);
        entry
    }

    /// Ends a template by replacing the value of an entry or a slot, unless it is watched.
    fn replace(&mut self, cell: Cell, is_watched: Address, value: Source) {
        self.out.compare(W8, is_watched, 0);
        self.jump_if(NotEqual, To::Routine);
        self.copy(cell, value);
        self.go(To::Next);
    }

    fn replace_entry(&mut self, entry: Address, value: Source) {
        let is_watched = entry.plus(layout::ENTRY_WATCHED as i32);
        self.replace(Cell::new(entry, layout::ENTRY_VALUE), is_watched, value);
    }

    pub(super) fn global(&mut self, dst: Reg, name: Ref, hint: u32) {
        self.out.load(W32, Ax, MACHINE.at(self.layout.machine.globals));
        self.locate();
        self.require_kind(MetaKind::Table, To::Rare);
        let entry = self.entry(name, hint, To::Rare);
        self.give(dst, Cell::new(entry, layout::ENTRY_VALUE), false);
    }

    pub(super) fn set_global(&mut self, value: Source, name: Ref, hint: u32) {
        self.out.load(W32, Ax, MACHINE.at(self.layout.machine.globals));
        self.locate_without(layout::CLEAN);
        self.require_kind(MetaKind::Table, To::Routine);
        let entry = self.entry(name, hint, To::Routine);
        self.replace_entry(entry, value);
    }

    /// The entry of a field, if it is at its hint. An object whose fields are apart from it has none
    /// inside it. The routine deals with a table that has any of the `flags`.
    fn field_entry(
        &mut self,
        a: Source,
        shape: Shape,
        name: Ref,
        hint: Hint,
        flags: u8,
    ) -> Address {
        if hint.is_apart {
            self.object(a, To::Fail);
            self.require_shape(shape);
            self.out.load(W32, Ax, Ax.at(self.layout.object.dict));
            self.locate_without(flags);
            self.require_kind(MetaKind::Table, To::Routine);
        } else {
            self.object_without(flags, a, To::Fail);
            self.require_shape_of(MetaKind::Fields, shape);
        }
        self.entry(name, hint.position.into(), To::Routine)
    }

    pub(super) fn field(&mut self, dst: Reg, a: Source, shape: Shape, name: Ref, hint: Hint) {
        let entry = self.field_entry(a, shape, name, hint, 0);
        self.give(dst, Cell::new(entry, layout::ENTRY_VALUE), true);
    }

    pub(super) fn set_field(&mut self, a: Source, shape: Shape, name: Ref, hint: Hint, to: Source) {
        let entry = self.field_entry(a, shape, name, hint, layout::CLEAN);
        self.replace_entry(entry, to);
    }

    pub(super) fn lacks_field(&mut self, a: Source, shape: Shape, hash: u32) {
        self.require_no_field(a, shape, hash);
        self.go(To::Next);
    }

    /// Goes on if it is plain that an object has no field with this hash.
    pub(super) fn require_no_field(&mut self, a: Source, shape: Shape, hash: u32) {
        self.object(a, To::Fail);
        let kind = self.require_shape(shape);
        self.out.compare(W32, Ax.at(self.layout.object.dict), 0);
        self.jump_if(NotEqual, To::Routine);
        if let None | Some(MetaKind::Fields) = kind {
            let has_no_fields = kind.is_none().then(|| {
                self.out.compare(W8, Ax.at(self.layout.object.kind), MetaKind::Fields as i32);
                self.out.skip_if(NotEqual)
            });
            let filter = Ax.at(self.layout.object.filter);
            self.out.test_bits(W32, filter, Table::filter_bit(hash) as i32);
            self.jump_if(NotEqual, To::Routine);
            has_no_fields.into_iter().for_each(|skip| self.out.arrive(skip));
        }
    }

    /// Searches the slots of the object in `Ax`. Gives the slot, and the skip for when there is none.
    fn search_slots(&mut self, name: u32) -> (Address, Skip) {
        let (slots, size) = (self.layout.slots, size_of::<Slot>() as i32);
        let slot = Si.at(slots.start - size);
        self.out.load(W64, Si, Ax.at(self.layout.object.slots));
        self.out.load(W64, Cx, Si.at(slots.length));
        let turn = self.out.here();
        self.out.apply_number(Operation::Subtract, W64, Cx, 1);
        let none = self.out.skip_if(Below);
        self.out.apply_number(Operation::Add, W64, Si, size);
        self.out.compare(W32, slot.plus(layout::SLOT_NAME as i32), name as i32);
        self.out.repeat_if(NotEqual, turn);
        (slot, none)
    }

    pub(super) fn slot(&mut self, dst: Reg, found: bool, a: Source, shape: Shape, name: u32) {
        self.object(a, To::Fail);
        self.require_shape(shape);
        let (slot, none) = self.search_slots(name);
        self.hold(Cell::new(slot, layout::SLOT_VALUE));
        let held = self.out.skip();
        self.out.arrive(none);
        self.hold(Value::MISSING);
        self.out.arrive(held);
        self.give_held(dst, found);
    }

    pub(super) fn set_slot(&mut self, a: Source, shape: Shape, name: u32, value: Source) {
        self.object_without(layout::CLEAN, a, To::Fail);
        self.require_shape(shape);
        let (slot, none) = self.search_slots(name);
        let found = self.out.skip();
        self.out.arrive(none);
        self.jump(To::Routine);
        self.out.arrive(found);
        let is_watched = slot.plus(layout::SLOT_WATCHED as i32);
        self.replace(Cell::new(slot, layout::SLOT_VALUE), is_watched, value);
    }
}
