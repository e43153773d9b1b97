//! What is known of a value ahead of time, and how more comes to be known.

use std::rc::Rc;

use super::Specialiser;
use super::drafts::Guard;
use super::evaluate::Scoped;
use crate::machine::instruction::{Op, Operand, Orders, Reg, Shape};
use crate::store::{Fact, Meta, Ref, Store, Table, Tag, Value, classes};
use crate::syntax::Function;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Known {
    Constant(Value),
    /// Whatever is in a register. A stub writes each of its registers once.
    Register(Reg),
    /// An object that need not be allocated, by its number in the state.
    Virtual(usize),
    /// The truth of a test that need not be a value, by its number.
    Test(usize),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Register {
    /// The value that it has this time.
    pub sample: Option<Value>,
    /// The value that it is sure to have.
    pub constant: Option<Value>,
    /// What its value is sure to pass.
    pub guard: Option<Guard>,
    /// Its class, if that has been read into a register.
    pub class: Option<Known>,
    pub is_not_symbol: bool,
    pub is_decided: bool,
    /// Whether it is not worth a guard on its shape or its identity.
    pub varies: bool,
    pub is_coroutine: bool,
    /// How many entries it is sure to have, if it is a table whose keys are known.
    pub keys: Option<usize>,
}

#[derive(Clone)]
pub(super) struct Virtual {
    pub content: Content,
    /// Where it is, once it has had to be allocated.
    pub place: Option<Reg>,
}

#[derive(Clone)]
pub(super) enum Content {
    Tuple(Vec<Known>),
    /// A class, and the symbol and value of each slot.
    Record(Ref, Vec<(Value, Known)>),
    EmptyTable,
    /// A cursor, with the items that are left, last first. It is never allocated.
    Cursor(Vec<Known>),
    /// A closure of an unmarked function, which is never allocated either.
    Closure(Rc<Function>, Scoped),
}

#[derive(Clone, Copy)]
pub(super) struct Test {
    pub condition: Condition,
    pub is_negated: bool,
    /// Whether it holds this time.
    pub sample: Option<bool>,
}

#[derive(Clone, Copy)]
pub(super) enum Condition {
    Truthy(Reg),
    /// Whether something that is sure to be a coroutine is suspended.
    Suspended(Known),
    Is(Known, Known),
    /// A comparison of two numbers that are sure to have this tag, and the primitive that makes it.
    Compare {
        orders: Orders,
        a: Known,
        b: Known,
        tag: Tag,
        primitive: u16,
    },
}

impl Test {
    pub fn negated(self) -> Test {
        Test { is_negated: !self.is_negated, sample: self.sample.map(|holds| !holds), ..self }
    }
}

/// Whether a value is immutable data, of which a stub can keep its own copy.
pub(super) fn is_data(store: &Store, value: Value) -> bool {
    let is_code_or_tuple = matches!(store.meta(value), Some(Meta::Tuple(_) | Meta::Code(..)));
    let is_atom = matches!(
        store.meta(value),
        None | Some(Meta::Text(_) | Meta::BigInt(_) | Meta::Bytes(_) | Meta::Complex(..))
    );
    (is_atom && store.pointee(value).is_none())
        || (is_code_or_tuple && matches!(store.class_of(value), classes::TUPLE | classes::CODE))
}

/// Whether a value is data through and through, so that keeping it keeps no object alive.
fn is_self_contained(store: &Store, value: Value) -> bool {
    let items = store.items(value).unwrap_or_default();
    let is_flat =
        |item: &Value| is_data(store, *item) && store.items(*item).is_none_or(<[_]>::is_empty);
    is_data(store, value) && items.len() < 256 && items.iter().all(is_flat)
}

impl Specialiser<'_> {
    pub(super) fn register(&mut self, register: Reg) -> &mut Register {
        self.state.registers.entry(register).or_default()
    }

    /// The most that is known of a value.
    pub(super) fn resolve(&mut self, known: Known) -> Known {
        match known {
            Known::Register(register) => {
                self.register(register).constant.map_or(known, Known::Constant)
            }
            Known::Virtual(number) => match self.state.objects[number] {
                Virtual { content: Content::Tuple(_), .. } => known,
                Virtual { place: Some(place), .. } => Known::Register(place),
                _ => known,
            },
            _ => known,
        }
    }

    /// The value that something has this time. A virtual object has none until it is allocated.
    pub(super) fn sample(&mut self, known: Known) -> Option<Value> {
        match known {
            Known::Constant(value) => Some(value),
            _ if !self.state.is_speculating => None,
            Known::Register(register) => self.register(register).sample,
            Known::Virtual(number) => {
                self.state.objects[number].place.and_then(|at| self.register(at).sample)
            }
            Known::Test(number) => self.tests[number].sample.map(Value::bool),
        }
    }

    pub(super) fn samples(&mut self, all: &[Known]) -> Option<Vec<Value>> {
        all.iter().map(|known| self.sample(*known)).collect()
    }

    /// Relies on facts about the store, if the path still can.
    pub(super) fn rely_on(&mut self, facts: &[Fact]) -> bool {
        let holds =
            self.state.is_speculating && facts.iter().all(|fact| self.machine.store.watch(*fact));
        if holds {
            self.stub.facts.extend(facts);
        }
        holds
    }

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
        self.state.guards.retain(|(guarded, _)| *guarded != register);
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

    pub(super) fn test(&mut self, condition: Condition, sample: Option<bool>) -> Known {
        self.tests.push(Test { condition, is_negated: false, sample });
        Known::Test(self.tests.len() - 1)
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

    /// Notes how a test has come out on this path.
    pub(super) fn learn(&mut self, test: Test, holds: bool) {
        if let Condition::Is(Known::Register(register), Known::Constant(value)) = test.condition {
            if holds != test.is_negated {
                self.register(register).constant = Some(value);
            } else if value == Value::UNDECIDED {
                self.register(register).is_decided = true;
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

    /// A constant, as an operand. The guards and facts that led to an object also keep it alive, so
    /// the stub need not, except while a frame is in the middle of it.
    pub(super) fn constant(&mut self, value: Value) -> Operand {
        let is_weak = !is_self_contained(&self.machine.store, value);
        self.stub.weak.extend(value.as_ref().filter(|_| is_weak));
        let add = || self.machine.program.add_constant(self.code, value, is_weak);
        *self.constants.values.entry((value, is_weak)).or_insert_with(add)
    }
}
