//! How more comes to be known of a value.
//!
//! Whatever is worked out from the store must stand on a guard or on a watched fact. Either holds
//! only until the path's first effect.

use super::known::{Condition, Content, Guard, Known, Register, Test, Virtual, is_data};
use super::specialiser::Specialiser;
use crate::machine::instruction::{Op, Reg, Shape};
use crate::store::{Fact, Meta, Ref, Store, Table, Tag, Value};

impl Specialiser<'_> {
    /// Makes sure of the class and the kind of meta-value of something, and gives a value that has
    /// the same.
    pub(super) fn settle_shape(&mut self, known: Known) -> Option<Value> {
        match self.resolve(known) {
            Known::Constant(value) => {
                let is_fixed = is_data(&self.machine.store, value);
                (is_fixed || self.rely_on(&[Fact::Object(value.as_ref()?)])).then_some(value)
            }
            Known::Test(_) => Some(Value::TRUE),
            Known::Virtual(number) => Some(match self.state.objects[number].content {
                Content::Tuple(_) => Store::EMPTY_TUPLE,
                Content::EmptyTable => self.machine.store.new_table(Table::new()).into(),
                Content::Cursor(_) | Content::Closure(..) => return None,
                Content::Record(class, _) => {
                    self.machine.store.alloc(class, Meta::nothing()).into()
                }
            }),
            Known::Register(register) => {
                let sample = self.sample(known);
                let Register { guard, varies, .. } = *self.register(register);
                match guard {
                    Some(Guard::Tag(tag)) => return Some(Value::from_parts(tag, 0)),
                    Some(Guard::Shape(_)) => return sample,
                    _ if varies => return None,
                    _ => {}
                }
                let guard = match sample?.as_ref().map(|at| self.machine.store.object(at)) {
                    Some(object) if object.class == Ref::NULL => return None,
                    Some(object) => {
                        Guard::Shape(Shape { class: object.class, kind: object.meta.kind() })
                    }
                    None => Guard::Tag(sample?.tag()),
                };
                self.require(register, guard);
                sample
            }
        }
    }

    /// Makes sure that a register has the value that it has this time.
    pub(super) fn promote(&mut self, register: Reg, sample: Value) -> Known {
        // What the waiting guards would check has been built on already. An object can change its
        // class or its code and still be the same object, so they go only if that is watched.
        let is_waiting = self.state.guards.iter().any(|(guarded, _)| *guarded == register);
        if is_waiting && sample.as_ref().is_none_or(|at| self.rely_on(&[Fact::Object(at)])) {
            self.state.guards.retain(|(guarded, _)| *guarded != register);
        }
        let b = self.constant(sample);
        self.check(Op::Is { a: register.into(), b });
        self.register(register).constant = Some(sample);
        Known::Constant(sample)
    }

    /// The class that something is, made sure of, if it is one.
    pub(super) fn settle_class(&mut self, known: Known) -> Option<Ref> {
        let class = self.sample(known)?;
        if !matches!(self.machine.store.meta(class), Some(Meta::Class(_))) {
            return None;
        }
        if let Known::Register(register) = self.resolve(known) {
            if self.register(register).varies {
                return None;
            }
            self.promote(register, class);
        }
        class.as_ref()
    }

    pub(super) fn negation(&mut self, truth: Result<bool, Test>) -> Known {
        match truth {
            Ok(holds) => Known::Constant(Value::bool(!holds)),
            Err(test) => {
                self.tests.push(test.negated());
                Known::Test(self.tests.len() - 1)
            }
        }
    }

    /// Whether something is true to `if`, or else the test that tells.
    pub(super) fn truthiness(&mut self, known: Known) -> Result<bool, Test> {
        let register = match self.resolve(known) {
            Known::Test(number) => return Err(self.tests[number]),
            Known::Constant(value) if is_data(&self.machine.store, value) => {
                return Ok(self.machine.store.is_truthy(value));
            }
            Known::Virtual(number) => {
                return Ok(match &self.state.objects[number].content {
                    Content::Tuple(items) => !items.is_empty(),
                    content => !matches!(content, Content::EmptyTable),
                });
            }
            known => self.in_register(known),
        };
        let sample =
            self.sample(Known::Register(register)).map(|value| self.machine.store.is_truthy(value));
        Err(Test { condition: Condition::Truthy(register), is_negated: false, sample })
    }

    /// Whether two things are the very same value.
    pub(super) fn identity(&mut self, a: Known, b: Known) -> Known {
        let is_unallocated = |this: &Self, known| match known {
            Known::Virtual(number) => this.state.objects[number].place.is_none(),
            _ => false,
        };
        let same = match (self.resolve(a), self.resolve(b)) {
            (a, b) if a == b => true,
            (Known::Constant(_), Known::Constant(_)) => false,
            (a, b) if is_unallocated(self, a) || is_unallocated(self, b) => false,
            (constant @ Known::Constant(_), other) => return self.identity(other, constant),
            (test @ Known::Test(_), Known::Constant(Value::TRUE)) => return test,
            (a, Known::Constant(value)) if self.cannot_be(a, value) => false,
            (a, b) => {
                let (a, b) = (self.allocated(a), self.allocated(b));
                let sample = self.sample(a).zip(self.sample(b)).map(|(a, b)| a == b);
                return self.test(Condition::Is(a, b), sample);
            }
        };
        Known::Constant(same.into())
    }

    fn cannot_be(&mut self, known: Known, value: Value) -> bool {
        let Known::Register(register) = known else {
            return matches!(known, Known::Test(_)) && value.tag() != Tag::Bool;
        };
        let Register { guard, is_not_symbol, is_decided, .. } = *self.register(register);
        match guard {
            Some(Guard::Tag(tag)) => value.tag() != tag,
            Some(_) => value.tag() != Tag::Ref,
            None => {
                (is_not_symbol && value.tag() == Tag::Sym)
                    || (is_decided && value == Value::UNDECIDED)
            }
        }
    }

    pub(super) fn make_virtual(&mut self, content: Content) -> Known {
        self.state.objects.push(Virtual { content, place: None });
        Known::Virtual(self.state.objects.len() - 1)
    }

    pub(super) fn tuple(&mut self, items: Vec<Known>) -> Known {
        let as_data = |item: &Known| match *item {
            Known::Constant(value) if self.machine.store.items(value).is_none() => {
                Some(value).filter(|value| is_data(&self.machine.store, *value))
            }
            _ => None,
        };
        match items.iter().map(as_data).collect::<Option<Vec<Value>>>() {
            Some(data) => Known::Constant(self.machine.store.tuple_from(data)),
            None => self.make_virtual(Content::Tuple(items)),
        }
    }

    /// The items of a tuple, if they are known one by one.
    pub(super) fn items(&mut self, tuple: Known) -> Option<Vec<Known>> {
        match self.resolve(tuple) {
            Known::Constant(value) if is_data(&self.machine.store, value) => {
                let items = self.machine.store.items(value).filter(|items| items.len() < 64)?;
                Some(items.iter().copied().map(Known::Constant).collect())
            }
            Known::Virtual(number) => match &self.state.objects[number].content {
                Content::Tuple(items) => Some(items.clone()),
                _ => None,
            },
            _ => None,
        }
    }

    /// What an object that has not been allocated holds.
    pub(super) fn content(&mut self, object: Known) -> Option<&mut Content> {
        let Known::Virtual(number) = self.resolve(object) else { return None };
        Some(&mut self.state.objects[number].content)
    }

    /// The slots of a record that has not been allocated.
    pub(super) fn slots(&mut self, record: Known) -> Option<&mut Vec<(Value, Known)>> {
        match self.content(record)? {
            Content::Record(_, slots) => Some(slots),
            _ => None,
        }
    }

    pub(super) fn as_constant(&mut self, known: Known) -> Option<Value> {
        if let Known::Constant(value) = self.resolve(known) { Some(value) } else { None }
    }

    /// Makes sure of which function a closure runs.
    pub(super) fn settle_code(&mut self, closure: Known) -> bool {
        let Known::Register(register) = self.resolve(closure) else {
            return self.settle_shape(closure).is_some();
        };
        let Some(code) = self.sample(closure).and_then(|sample| self.machine.code_of(sample))
        else {
            return false;
        };
        if self.register(register).guard != Some(Guard::Code(code)) {
            self.stub.functions.extend(self.machine.program.codes[code].function.clone());
            let shape = self.register(register).guard;
            self.require(register, Guard::Code(code));
            self.register(register).guard = shape.or(Some(Guard::Code(code)));
        }
        true
    }
}
