//! Finding an object, and the templates that look only at its class and its kind.

use crate::machine::instruction::{CodeId, Pc, Reg, Shape};
use crate::machine::native::assembler::Condition::{Equal, NotEqual};
use crate::machine::native::assembler::Register::{Ax, Cx, Dx};
use crate::machine::native::assembler::Width::{W8, W32, W64};
use crate::machine::native::assembler::{Operation, Shift};
use crate::machine::native::shared::MACHINE;
use crate::machine::native::translator::{Cell, Source, To, Translator};
use crate::store::{MetaKind, Object, Ref, Tag, layout};

impl Translator<'_> {
    /// Turns the number of a location, in `Ax`, into the address of its object. The store's
    /// vector never shrinks, so every location that a value names is in it.
    pub(super) fn locate(&mut self) {
        const _: () = assert!(size_of::<Object>().is_power_of_two());
        self.out.shift(Shift::Left, Ax, size_of::<Object>().trailing_zeros() as u8);
        self.out.apply(Operation::Add, W64, Ax, MACHINE.at(self.layout.machine.objects));
    }

    /// Puts the address of a value's object in `Ax`.
    pub(super) fn object(&mut self, a: Source, otherwise: To) {
        self.object_without(0, a, otherwise);
    }

    /// The same for an object that is to change. The routine deals with one that has these flags.
    pub(super) fn object_without(&mut self, flags: u8, a: Source, otherwise: To) {
        self.require_tag(a, Tag::Ref, otherwise);
        self.load_bits(Ax, a);
        self.locate_without(flags);
    }

    pub(super) fn locate_without(&mut self, flags: u8) {
        if flags != 0 {
            self.out.load(W64, Cx, MACHINE.at(self.layout.machine.flags));
            self.out.test_bits(W8, Cx.element(Ax, 1), flags.into());
            self.jump_if(NotEqual, To::Routine);
        }
        self.locate();
    }

    pub(super) fn require_kind(&mut self, kind: MetaKind, otherwise: To) {
        self.out.compare(W8, Ax.at(self.layout.object.kind), kind as i32);
        self.jump_if(NotEqual, otherwise);
    }

    /// Fails unless the object has a shape. Gives its kind, if that is then known.
    pub(super) fn require_shape(&mut self, Shape { class, kind }: Shape) -> Option<MetaKind> {
        self.out.compare(W32, Ax.at(self.layout.object.class), class.non_null()?.number() as i32);
        self.jump_if(NotEqual, To::Fail);
        self.require_kind(kind, To::Fail);
        Some(kind)
    }

    /// The same, and leaves an object of any other kind than this to the routine.
    pub(super) fn require_shape_of(&mut self, kind: MetaKind, shape: Shape) {
        if self.require_shape(shape) != Some(kind) {
            self.require_kind(kind, To::Routine);
        }
    }

    pub(super) fn has_shape(&mut self, a: Reg, shape: Shape) {
        self.object(a.into(), To::Fail);
        self.require_shape(shape);
        self.go(To::Next);
    }

    pub(super) fn has_code(&mut self, a: Reg, code: CodeId) {
        self.object(a.into(), To::Fail);
        self.require_kind(MetaKind::Closure, To::Fail);
        self.out.compare(W32, Ax.at(self.layout.object.code), code as i32);
        self.branch(Equal, To::Next, To::Fail);
    }

    pub(super) fn class_of(&mut self, dst: Reg, a: Source) {
        self.object(a, To::Routine);
        self.out.load(W32, Dx, Ax.at(self.layout.object.class));
        self.out.load(W32, Ax, Dx);
        self.locate();
        self.require_kind(MetaKind::Class, To::Routine);
        self.put(dst, Tag::Ref, Dx);
        self.go(To::Next);
    }

    pub(super) fn truth_is(&mut self, expected: bool, a: Reg, tag: Tag, shape: Shape, other: Pc) {
        use MetaKind::{Class, Closure, Fields, List, Tuple};
        let other = To::Instruction(other);
        match (tag, shape.kind) {
            (Tag::None | Tag::Bool | Tag::Int, _) => {
                self.require_tag(a.into(), tag, To::Fail);
                self.out.compare(W64, Cell::register(a).bits, 0);
            }
            _ if tag != Tag::Ref || { shape.class } == Ref::NULL => return self.by_routine(),
            (_, List | Tuple) => {
                self.sequence(a.into(), shape);
                self.out.test(W64, Cx);
            }
            (_, Fields | Closure | Class) => {
                self.object(a.into(), To::Fail);
                self.require_shape(shape);
                return self.go(if expected { To::Next } else { other });
            }
            _ => return self.by_routine(),
        }
        self.branch(NotEqual.is(expected), To::Next, other);
    }

    pub(super) fn read_cell(&mut self, dst: Reg, cell: Reg) {
        self.object(cell.into(), To::Rare);
        self.require_kind(MetaKind::Variable, To::Rare);
        self.read(dst, Cell::at(Ax.at(self.layout.object.variable)).into());
    }

    pub(super) fn write_cell(&mut self, cell: Reg, a: Source) {
        self.object_without(layout::CLEAN | layout::WATCHED, cell.into(), To::Routine);
        self.require_kind(MetaKind::Variable, To::Routine);
        self.copy(Cell::at(Ax.at(self.layout.object.variable)), a);
        self.go(To::Next);
    }
}
