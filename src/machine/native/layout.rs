//! Where native code finds the parts of the machine and of the store's objects.
//!
//! No offset is written down. Each is asked of the compiler, or measured on a sample.

use std::mem::offset_of;
use std::rc::Rc;

use thin_vec::thin_vec;

use super::memory::{header_of, words_of_box, words_of_vector};
use super::{Native, Port};
use crate::machine::Machine;
use crate::machine::program::Program;
use crate::store::{
    Closure, Cursor, Entry, Items, Meta, Object, Pace, Ref, Slot, Store, Table, Value, layout,
};
use crate::syntax::{Function, build};

/// Where a run of items starts, and how many there are.
#[derive(Clone, Copy)]
pub struct Run {
    pub start: i32,
    pub length: i32,
}

impl Run {
    fn at(self, offset: i32) -> Run {
        Run { start: offset + self.start, length: offset + self.length }
    }
}

/// From the start of the machine.
pub struct InMachine {
    /// The address of the first of the store's objects.
    pub objects: i32,
    /// The same for their flags.
    pub flags: i32,
    /// The same for [`Native::heat`].
    pub heat: i32,
    pub budget: i32,
    pub globals: i32,
    pub target: i32,
    pub code: i32,
    pub stack: i32,
}

/// From the start of an object.
pub struct InObject {
    pub class: i32,
    pub dict: i32,
    /// The address of the slots' header.
    pub slots: i32,
    pub kind: i32,
    pub variable: i32,
    pub list: Run,
    pub list_capacity: i32,
    /// The byte that is zero if a tuple holds its items itself.
    pub tuple_has_many: i32,
    /// Here the items themselves are at `start`, and the length is a byte.
    pub few: Run,
    pub many: Run,
    /// Of a table, and of an object's own fields.
    pub entries: Run,
    pub filter: i32,
    pub code: i32,
    /// The byte that says which cursor it is.
    pub cursor: i32,
    /// The `next`, `step` and `remaining` of a count.
    pub count: [i32; 3],
    /// The `source` and `position` of a cursor that goes forward.
    pub forward: [i32; 2],
}

pub struct Layout {
    pub machine: InMachine,
    pub object: InObject,
    /// From the header of an object's slots: the first slot, and their number.
    pub slots: Run,
}

fn within<Whole, Part: ?Sized>(whole: &Whole, part: &Part) -> i32 {
    (std::ptr::from_ref(part).addr() - std::ptr::from_ref(whole).addr()) as i32
}

fn place_of(words: &[usize], number: usize) -> Option<i32> {
    words.iter().position(|word| *word == number).map(|at| (at * size_of::<usize>()) as i32)
}

/// The parts of a vector of some type, and where its capacity is.
fn vector<T>() -> Option<(Run, i32)> {
    let sample = Vec::<T>::with_capacity(7);
    let place = |number| place_of(&words_of_vector(&sample), number);
    Some((Run { start: place(sample.as_ptr().addr())?, length: place(0)? }, place(7)?))
}

/// Measures something in an object that has this meta-value.
macro_rules! measure {
    ($meta:expr, $pattern:pat, |$object:ident| $measure:expr) => {{
        let $object = &Object::new(Ref::NULL, $meta);
        let $pattern = &$object.meta else { return None };
        $measure
    }};
}

impl Layout {
    /// `None` if something is not laid out as the templates need.
    pub fn measure() -> Option<Layout> {
        let slots = thin_vec![Slot::new(0, Value::NONE); 3];
        let (header, words) = header_of(&slots);
        let start = (slots.as_ptr().addr() - header) as i32;
        let slots = Run { start, length: place_of(&words[..1], 3)? };
        Some(Layout { machine: InMachine::measure()?, object: InObject::measure()?, slots })
    }
}

impl InMachine {
    fn measure() -> Option<InMachine> {
        let (store, port) = (offset_of!(Machine, store), offset_of!(Machine, port));
        let heat = offset_of!(Machine, program) + offset_of!(Program, native);
        Some(InMachine {
            objects: (store + layout::OBJECTS) as i32 + vector::<Object>()?.0.start,
            flags: (store + layout::FLAGS) as i32 + vector::<u8>()?.0.start,
            heat: (heat + offset_of!(Native, heat)) as i32 + vector::<i32>()?.0.start,
            budget: (store + offset_of!(Store, pace) + offset_of!(Pace, budget)) as i32,
            globals: (port + offset_of!(Port, globals)) as i32,
            target: (port + offset_of!(Port, target)) as i32,
            code: (port + offset_of!(Port, code)) as i32,
            stack: (port + offset_of!(Port, stack)) as i32,
        })
    }
}

impl InObject {
    fn measure() -> Option<InObject> {
        let ((values, capacity), (entries, _)) = (vector::<Value>()?, vector::<Entry>()?);
        let list = measure!(Meta::List(Vec::new()), Meta::List(items), |it| within(it, items));
        let table = measure!(Meta::Table(Table::new()), Meta::Table(it), |all| within(all, it));
        let fields = measure!(Meta::nothing(), Meta::Fields(it), |all| within(all, it));
        let in_table = Some(table).filter(|_| table == fields)? + layout::ENTRIES as i32;
        let tuple = |length| Meta::Tuple(Items::from_slice(&vec![Value::NONE; length]));
        let function = Rc::new(Function::new(Vec::new(), None, None, build::none()));
        let closure = Meta::Closure(Closure::new(function, Default::default(), Ref::NULL));
        let count = Meta::Cursor(Cursor::Count { next: 0, step: 0, remaining: 0, total: 0 });
        let forward = Meta::Cursor(Cursor::Forward { source: Ref::NULL, position: 0 });
        Some(InObject {
            class: offset_of!(Object, class) as i32,
            dict: offset_of!(Object, dict) as i32,
            slots: offset_of!(Object, slots) as i32,
            kind: offset_of!(Object, meta) as i32,
            variable: measure!(Meta::Variable(Value::NONE), Meta::Variable(value), |it| {
                within(it, value)
            }),
            list: values.at(list),
            list_capacity: list + capacity,
            tuple_has_many: measure!(tuple(0), Meta::Tuple(items), |it| within(it, items)),
            few: measure!(tuple(1), Meta::Tuple(Items::Few(length, items)), |it| {
                Run { start: within(it, items), length: within(it, length) }
            }),
            many: measure!(tuple(3), Meta::Tuple(Items::Many(items)), |it| {
                let place = |number| place_of(&words_of_box(items), number);
                Run { start: place(items.as_ptr().addr())?, length: place(3)? }
                    .at(within(it, items))
            }),
            entries: entries.at(in_table),
            filter: table + layout::FILTER as i32,
            code: measure!(closure, Meta::Closure(closure), |it| within(it, &closure.code)),
            cursor: measure!(Meta::Cursor(Cursor::Done), Meta::Cursor(cursor), |it| {
                within(it, cursor)
            }),
            count: measure!(
                count,
                Meta::Cursor(Cursor::Count { next, step, remaining, .. }),
                |it| [within(it, next), within(it, step), within(it, remaining)]
            ),
            forward: measure!(forward, Meta::Cursor(Cursor::Forward { source, position }), |it| {
                [within(it, source), within(it, position)]
            }),
        })
    }
}
