//! Templates for lists, tuples and cursors.

use crate::machine::instruction::{Reg, Shape};
use crate::machine::native::assembler::Condition::{Equal, NotAbove, NotBelow, NotEqual};
use crate::machine::native::assembler::Operation::{Add, Compare, Subtract};
use crate::machine::native::assembler::Register::{Ax, Cx, Di, Dx, Si};
use crate::machine::native::assembler::Shift;
use crate::machine::native::assembler::Width::{W8, W32, W64};
use crate::machine::native::translator::{Cell, Source, To, Translator};
use crate::store::{MetaKind, Ref, Tag, Value, layout};

const STRIDE: i32 = size_of::<Value>() as i32;

/// Whether the templates here do anything for objects of a shape.
fn may_be_sequence(Shape { class, kind }: Shape) -> bool {
    class == Ref::NULL || matches!(kind, MetaKind::List | MetaKind::Tuple)
}

impl Translator<'_> {
    /// Puts the address of the items of a list or a tuple in `Si`, and their number in `Cx`.
    pub(super) fn sequence(&mut self, a: Source, shape: Shape) {
        self.object(a, To::Fail);
        match self.require_shape(shape) {
            Some(MetaKind::List) => self.list_items(),
            Some(MetaKind::Tuple) => self.tuple_items(),
            _ => self.any_items(),
        }
    }

    fn list_items(&mut self) {
        let list = self.layout.object.list;
        self.out.load(W64, Si, Ax.at(list.start));
        self.out.load(W64, Cx, Ax.at(list.length));
    }

    fn tuple_items(&mut self) {
        let object = &self.layout.object;
        self.out.load_address(Si, Ax.at(object.few.start));
        self.out.load(W8, Cx, Ax.at(object.few.length));
        self.out.compare(W8, Ax.at(object.tuple_has_many), 0);
        self.out.load_if(NotEqual, Si, Ax.at(object.many.start));
        self.out.load_if(NotEqual, Cx, Ax.at(object.many.length));
    }

    fn any_items(&mut self) {
        self.list_items();
        self.out.compare(W8, Ax.at(self.layout.object.kind), MetaKind::List as i32);
        let is_list = self.out.skip_if(Equal);
        self.require_kind(MetaKind::Tuple, To::Routine);
        self.tuple_items();
        self.out.arrive(is_list);
    }

    /// The item at the index in `Dx`, which is less than their number.
    fn item_at_index(&mut self) -> Cell {
        self.out.shift(Shift::Left, Dx, STRIDE.trailing_zeros() as u8);
        self.out.apply(Add, W64, Si, Dx);
        Cell::at(Si.at(0))
    }

    /// The item at an index, which may count from the end if it is a constant.
    fn item_at(&mut self, index: Source) -> Cell {
        let constant = if let Source::Constant(index) = index { index.as_int() } else { None };
        if let Some(index @ 0..0x10000) = constant {
            self.out.compare(W64, Cx, index as i32);
            self.jump_if(NotAbove, To::Routine);
            return Cell::at(Si.at(index as i32 * STRIDE));
        }
        self.require_tag(index, Tag::Int, To::Fail);
        self.load_bits(Dx, index);
        if let Some(..0) = constant {
            self.out.apply(Add, W64, Dx, Cx);
        }
        self.out.apply(Compare, W64, Dx, Cx);
        self.jump_if(NotBelow, To::Routine);
        self.item_at_index()
    }

    pub(super) fn length(&mut self, dst: Reg, a: Source, shape: Shape) {
        if !may_be_sequence(shape) {
            return self.by_routine();
        }
        self.sequence(a, shape);
        self.put(dst, Tag::Int, Cx);
        self.go(To::Next);
    }

    /// A move of `value` that fails unless `a` has this length.
    pub(super) fn sized(&mut self, dst: Reg, a: Source, shape: Shape, length: u32, value: Source) {
        let (true, Ok(length)) = (may_be_sequence(shape), i32::try_from(length)) else {
            return self.by_routine();
        };
        self.sequence(a, shape);
        self.out.compare(W64, Cx, length);
        self.jump_if(NotEqual, To::Fail);
        self.move_(dst, value);
    }

    pub(super) fn item(&mut self, dst: Reg, found: bool, a: Source, shape: Shape, index: Source) {
        if !may_be_sequence(shape) {
            return self.by_routine();
        }
        self.sequence(a, shape);
        let item = self.item_at(index);
        self.give(dst, item, found);
    }

    pub(super) fn items(&mut self, a: Reg, start: u8, dsts: &[Reg]) {
        self.object(a.into(), To::Fail);
        self.require_kind(MetaKind::Tuple, To::Fail);
        self.tuple_items();
        self.out.compare(W64, Cx, i32::from(start) + dsts.len() as i32 - 1);
        self.jump_if(NotAbove, To::Fail);
        for (index, dst) in (i32::from(start)..).zip(dsts) {
            self.copy(Cell::register(*dst), Cell::at(Si.at(index * STRIDE)));
        }
        self.go(To::Next);
    }

    fn list_to_change(&mut self, a: Source, shape: Shape) {
        self.object_without(layout::CLEAN, a, To::Fail);
        self.require_shape_of(MetaKind::List, shape);
        self.list_items();
    }

    pub(super) fn set_item(&mut self, a: Source, shape: Shape, index: Source, value: Source) {
        self.list_to_change(a, shape);
        let item = self.item_at(index);
        self.copy(item, value);
        self.go(To::Next);
    }

    pub(super) fn append(&mut self, a: Source, shape: Shape, value: Source) {
        self.list_to_change(a, shape);
        self.out.apply(Compare, W64, Cx, Ax.at(self.layout.object.list_capacity));
        self.jump_if(NotBelow, To::Routine);
        self.out.apply_number(Add, W64, Ax.at(self.layout.object.list.length), 1);
        self.out.load(W64, Dx, Cx);
        let item = self.item_at_index();
        self.copy(item, value);
        self.go(To::Next);
    }

    /// A count, or a cursor that goes forward over a list or a tuple, short of its end.
    pub(super) fn advance(&mut self, dst: Reg, copy: Reg, a: Source, shape: Shape) {
        let object = &self.layout.object;
        let ([next, step, remaining], [source, position]) = (object.count, object.forward);
        self.object(a, To::Fail);
        self.require_shape_of(MetaKind::Cursor, shape);
        self.out.compare(W8, Ax.at(object.cursor), layout::COUNT.into());
        let is_no_count = self.out.skip_if(NotEqual);
        self.out.compare(W64, Ax.at(remaining), 0);
        self.jump_if(Equal, To::Routine);
        self.out.apply_number(Subtract, W64, Ax.at(remaining), 1);
        self.out.load(W64, Dx, Ax.at(next));
        self.out.load(W64, Cx, Ax.at(step));
        self.out.apply(Add, W64, Cx, Dx);
        self.out.store(W64, Ax.at(next), Cx);
        self.out.load_number(Cx, Tag::Int as u64);
        let counted = self.out.skip();

        self.out.arrive(is_no_count);
        self.out.compare(W8, Ax.at(object.cursor), layout::FORWARD.into());
        self.jump_if(NotEqual, To::Routine);
        self.out.load(W64, Di, Ax);
        self.out.load(W32, Ax, Ax.at(source));
        self.locate();
        self.any_items();
        self.out.load(W64, Dx, Di.at(position));
        self.out.apply(Compare, W64, Dx, Cx);
        self.jump_if(NotBelow, To::Routine);
        let item = self.item_at_index();
        self.hold(item);
        // The routine takes a `'missing` among the items for the end.
        self.out.compare(W8, Cx, Tag::Sym as i32);
        self.jump_if(Equal, To::Routine);
        self.out.apply_number(Add, W64, Di.at(position), 1);

        self.out.arrive(counted);
        self.put_held_twice(dst, copy);
    }
}
