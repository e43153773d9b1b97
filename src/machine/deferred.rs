//! Deferred objects: records of two slots that wait in a register, unallocated, to be called.
//!
//! In `((%getattr x "m") a)` the prelude makes a bound method and then takes it apart, with the
//! evaluation of `a` in between. Deferring the record is what makes that free.

use crate::store::{Meta, Ref, Slot, Store, Tag, Tracer, Value};

pub const PART_BITS: u32 = 30;
pub const PART_MASK: u64 = (1 << PART_BITS) - 1;

/// The class of a deferred object and the names of its slots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Template {
    pub class: Ref,
    pub slots: [u32; 2],
}

#[derive(Clone, Copy)]
pub struct Deferred {
    pub template: u8,
    pub first: Ref,
    pub second: Ref,
}

impl Deferred {
    #[inline(always)]
    pub fn pack(self) -> Option<Value> {
        let (first, second) = (u64::from(self.first.number()), u64::from(self.second.number()));
        let bits = (u64::from(self.template) << PART_BITS | first) << PART_BITS | second;
        (first | second <= PART_MASK).then_some(Value::from_parts(Tag::Note, bits))
    }

    #[inline(always)]
    pub fn unpack(value: Value) -> Option<Deferred> {
        let part = |shift: u32| Ref::new((value.bits() >> shift & PART_MASK) as u32);
        let template = (value.bits() >> (2 * PART_BITS)) as u8;
        (value.tag() == Tag::Note).then(|| Deferred {
            template,
            first: part(PART_BITS),
            second: part(0),
        })
    }
}

/// Reports registers, which may hold deferred objects, to the collector.
pub fn trace_registers(registers: &[Value], tracer: &mut Tracer) {
    for &value in registers {
        match Deferred::unpack(value) {
            Some(deferred) => tracer.values(&[deferred.first.into(), deferred.second.into()]),
            None => tracer.value(value),
        }
    }
}

#[derive(Default)]
pub struct Templates(Vec<Template>);

impl Templates {
    const MOST: usize = 1 << (64 - 2 * PART_BITS);

    /// The number of a template, unless there are too many.
    pub fn number(&mut self, template: Template) -> Option<u8> {
        if !self.0.contains(&template) && self.0.len() < Templates::MOST {
            self.0.push(template);
        }
        self.0.iter().position(|known| *known == template).map(|number| number as u8)
    }

    pub fn get(&self, number: u8) -> Template {
        self.0[usize::from(number)]
    }

    /// The value itself, or the object that it defers.
    pub fn allocate(&self, store: &mut Store, value: Value) -> Value {
        let Some(Deferred { template, first, second }) = Deferred::unpack(value) else {
            return value;
        };
        let Template { class, slots: [a, b] } = self.get(template);
        let object = store.alloc(class, Meta::nothing());
        let slots = [Slot::new(a, first.into()), Slot::new(b, second.into())];
        store.object_mut(object).slots = slots.into();
        object.into()
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        self.0.iter().for_each(|template| tracer.location(template.class));
    }
}
