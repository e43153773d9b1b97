//! Primitives ahead of time: which are worked out, and what is left of the others.

use super::known::{Condition, Content, Guard, Known, is_data, is_frozen};
use super::specialiser::{Specialiser, Traced};
use super::stub::Target;
use crate::delta::Effect;
use crate::machine::instruction::{Expected, Hint, Op, Port, Shape};
use crate::machine::intrinsic::Intrinsic;
use crate::store::{Fact, Lookup, Meta, Ref, Tag, Value, classes};
use crate::syntax::Name;

/// The longest tuple that a star argument is taken apart for.
const MOST_SPREAD: usize = 8;

impl Specialiser<'_> {
    /// `(builtin-prim name (argument ...))`
    pub(super) fn primitive(&mut self, name: Name, arguments: &[Known]) -> Traced<Known> {
        let (number, intrinsic) =
            self.machine.program.primitive(name).ok_or_else(|| self.refusal())?;
        Ok(self.apply_primitive(number, intrinsic, arguments))
    }

    /// A primitive that is not in the term.
    fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[Known]) -> Known {
        let number = self.machine.program.number_of(intrinsic);
        self.apply_primitive(number, intrinsic, arguments)
    }

    fn apply_primitive(&mut self, number: u16, intrinsic: Intrinsic, arguments: &[Known]) -> Known {
        let arguments: Vec<Known> = arguments.iter().map(|known| self.resolve(*known)).collect();
        if !matches!(intrinsic, Intrinsic::Record | Intrinsic::TupleConcat) {
            self.examine(&arguments);
        }
        let known = self.on_virtuals(intrinsic, &arguments);
        let known = known.or_else(|| self.on_classes(number, intrinsic, &arguments));
        let known = known.or_else(|| self.by_effect(number, intrinsic, &arguments));
        let known = known.or_else(|| self.on_numbers(number, intrinsic, &arguments));
        let known = known.or_else(|| self.on_state(number, intrinsic, &arguments));
        let known = known.or_else(|| self.on_fields(intrinsic, &arguments));
        known.unwrap_or_else(|| self.leave_primitive(number, intrinsic, &arguments))
    }

    /// What needs no store: identity, and the objects that have not been allocated.
    fn on_virtuals(&mut self, intrinsic: Intrinsic, arguments: &[Known]) -> Option<Known> {
        let missing = Known::Constant(Value::MISSING);
        Some(match (intrinsic, arguments) {
            (Intrinsic::Is, &[a, b]) => self.identity(a, b),
            (Intrinsic::IsNot, &[a, b]) => {
                let same = self.identity(a, b);
                let truth = self.truthiness(same);
                self.negation(truth)
            }
            // The truth of a container can change before it is needed.
            (Intrinsic::Not, &[a])
                if matches!(a, Known::Test(_))
                    || self.tag_of(a).is_some()
                    || self.is_used_at_once() =>
            {
                let truth = self.truthiness(a);
                self.negation(truth)
            }
            (Intrinsic::ClassOf, &[Known::Register(object)]) if self.state.is_speculating => {
                self.register(object).class.map(|class| self.resolve(class))?
            }
            (Intrinsic::IsForeseen, _) => {
                Known::Constant(arguments.iter().all(|it| matches!(it, Known::Constant(_))).into())
            }
            (Intrinsic::MakeTable, []) => self.make_virtual(Content::EmptyTable),
            (Intrinsic::Length, &[table])
                if matches!(self.content(table), Some(Content::EmptyTable)) =>
            {
                Known::Constant(Value::int(0))
            }
            (Intrinsic::Cursor, &[tuple]) if self.state.is_speculating => {
                let items = self.spread(tuple)?;
                self.turns += items.len() + 1;
                self.make_virtual(Content::Cursor(items.into_iter().rev().collect()))
            }
            (Intrinsic::Advance, &[cursor]) => {
                let Content::Cursor(items) = self.content(cursor)? else { return None };
                items.pop().unwrap_or(missing)
            }
            (Intrinsic::Length, &[tuple]) => {
                Known::Constant(Value::count(self.items(tuple)?.len()))
            }
            (Intrinsic::Item, &[tuple, Known::Constant(index)]) => {
                let (items, index) = (self.items(tuple)?, index.as_int()?);
                let index = if index < 0 { index + items.len() as i64 } else { index };
                items.get(index as usize).copied().unwrap_or(missing)
            }
            (Intrinsic::ToTuple, &[tuple]) => self.items(tuple).map(|items| self.tuple(items))?,
            (Intrinsic::TupleSlice, &[tuple, Known::Constant(start), Known::Constant(stop)]) => {
                let (items, natural) =
                    (self.items(tuple)?, |n: Value| usize::try_from(n.as_int()?).ok());
                let stop = natural(stop)?.min(items.len());
                self.tuple(items[natural(start)?.min(stop)..stop].to_vec())
            }
            (Intrinsic::TupleConcat, &[a, b]) => {
                let both = [self.items(a)?, self.items(b)?].concat();
                Some(both).filter(|both| both.len() < 64).map(|both| self.tuple(both))?
            }
            (Intrinsic::Record, [class, slots @ ..]) if slots.len() % 2 == 0 => {
                let slot = |&[name, value]: &[Known; 2]| match name {
                    Known::Constant(name) if name.tag() == Tag::Sym => Some((name, value)),
                    _ => None,
                };
                let slots = slots.as_chunks().0.iter().map(slot).collect::<Option<_>>()?;
                let class = self.settle_class(*class)?;
                self.make_virtual(Content::Record(class, slots))
            }
            (Intrinsic::Slot, &[record, Known::Constant(name)]) if name.tag() == Tag::Sym => {
                let slots = self.slots(record)?;
                slots.iter().find(|(held, _)| *held == name).map_or(missing, |(_, value)| *value)
            }
            // A record that held a virtual object might come to hold itself.
            (Intrinsic::SetSlot, &[record, Known::Constant(name), value])
                if name.tag() == Tag::Sym =>
            {
                self.slots(record)?;
                let value = self.allocated(value);
                let slots = self.slots(record).filter(|slots| slots.len() < 64)?;
                match slots.iter_mut().find(|(held, _)| *held == name) {
                    Some((_, held)) => *held = value,
                    None => slots.push((name, value)),
                }
                value
            }
            (Intrinsic::Field, &[record, _]) => self.slots(record).map(|_| missing)?,
            _ => return None,
        })
    }

    /// The tag of an unallocated value, if that is sure.
    fn tag_of(&mut self, known: Known) -> Option<Tag> {
        match known {
            Known::Constant(value) => Some(value.tag()).filter(|tag| *tag != Tag::Ref),
            Known::Register(register) => match self.register(register).guard {
                Some(Guard::Tag(tag)) => Some(tag),
                _ => None,
            },
            _ => None,
        }
    }

    /// What depends on classes and on the parts of constant objects, which seldom change.
    fn on_classes(
        &mut self,
        number: u16,
        intrinsic: Intrinsic,
        arguments: &[Known],
    ) -> Option<Known> {
        if !self.state.is_speculating {
            return None;
        }
        let mut facts = Vec::new();
        let samples: Vec<Value> = match (intrinsic, arguments) {
            (Intrinsic::ClassLookup, &[class, Known::Constant(name)]) => {
                let (class, store) = (self.class_or_nothing(class)?, &self.machine.store);
                facts.extend(class.as_ref().map(Fact::Object));
                store.facts_of_lookup(
                    store.mro(class.as_ref().unwrap_or_default()),
                    name,
                    &mut facts,
                );
                vec![class, name]
            }
            (Intrinsic::ClassLookupAfter, &[class, start, Known::Constant(name)]) => {
                let (class, start) = (self.settle_class(class)?, self.settle_class(start)?);
                facts.push(Fact::Object(class));
                self.machine.store.facts_of_lookup(
                    self.machine.store.mro_after(class, start),
                    name,
                    &mut facts,
                );
                vec![class.into(), start.into(), name]
            }
            (Intrinsic::IsSubclass, &[class, base]) => {
                let (class, base) = (self.settle_class(class)?, self.settle_class(base)?);
                facts.push(Fact::Object(class));
                vec![class.into(), base.into()]
            }
            (Intrinsic::IsInstance, &[object, base]) => {
                let (base, object) = (self.settle_class(base)?, self.settle_shape(object)?);
                facts.extend(self.machine.store.class_of(object).non_null().map(Fact::Object));
                vec![object, base.into()]
            }
            (Intrinsic::ClosureCode, &[closure]) => {
                let sample =
                    self.sample(closure).filter(|f| self.machine.store.closure(*f).is_some())?;
                self.settle_code(closure).then(|| vec![sample])?
            }
            (Intrinsic::Slot, &[object, Known::Constant(name)]) => {
                let object = self.constant_or_class(object)?;
                facts.extend(
                    object.as_ref().zip(name.sym_number()).map(|(at, name)| Fact::Slot(at, name)),
                );
                vec![object, name]
            }
            (Intrinsic::Field, &[object, Known::Constant(name)]) => {
                let (object, store) = (self.constant_or_class(object)?, &self.machine.store);
                let table = object.as_ref().and_then(|object| store.fields(object));
                facts.extend(object.as_ref().map(Fact::Object));
                facts.extend(table.map(|table| Fact::Key(table, store.name_hash(name))));
                vec![object, name]
            }
            (Intrinsic::TableName, &[Known::Constant(table), Known::Constant(name)]) => {
                facts.push(Fact::Key(table.as_ref()?, self.machine.store.name_hash(name)));
                vec![table, name]
            }
            _ => return None,
        };
        self.rely_on(&facts).then(|| self.run(number, &samples))?.map(Known::Constant)
    }

    fn constant_or_class(&mut self, known: Known) -> Option<Value> {
        self.as_constant(known).or_else(|| self.settle_class(known).map(Value::from))
    }

    /// A class, or the `'missing` that is the class of a symbol.
    fn class_or_nothing(&mut self, known: Known) -> Option<Value> {
        let nothing = self.as_constant(known).filter(|value| value.as_ref().is_none());
        nothing.or_else(|| self.settle_class(known).map(Value::from))
    }

    /// What a primitive's declared effect lets be worked out.
    fn by_effect(
        &mut self,
        number: u16,
        intrinsic: Intrinsic,
        arguments: &[Known],
    ) -> Option<Known> {
        let primitive = self.machine.program.primitives[usize::from(number)];
        let values: Vec<Value> = match primitive.effect {
            Effect::Shape => {
                let values: Vec<Value> =
                    arguments.iter().map(|x| self.settle_shape(*x)).collect::<Option<_>>()?;
                // A shape does not say which kind of number an object holds.
                let is_boxed = |value: &Value| {
                    matches!(self.machine.store.meta(*value), Some(Meta::Number(_)))
                };
                let needs_only_class = matches!(intrinsic, Intrinsic::ClassOf);
                Some(values).filter(|values| needs_only_class || !values.iter().any(is_boxed))?
            }
            Effect::Pure => {
                let data = |known: &Known| match *known {
                    Known::Constant(value) if is_frozen(&self.machine.store, value) => Some(value),
                    _ => None,
                };
                arguments.iter().map(data).collect::<Option<_>>()?
            }
            Effect::Reads | Effect::Writes => return None,
        };
        let result = self.run(number, &values)?;
        // Each NaN has an identity of its own.
        let is_shareable = result.as_float().is_none_or(|number| !number.is_nan())
            && (primitive.effect == Effect::Shape || is_frozen(&self.machine.store, result));
        is_shareable.then_some(Known::Constant(result))
    }

    /// The keys of a table of keywords, and whether a coroutine is suspended.
    fn on_state(
        &mut self,
        number: u16,
        intrinsic: Intrinsic,
        arguments: &[Known],
    ) -> Option<Known> {
        let &[subject @ Known::Register(register)] = arguments else { return None };
        match intrinsic {
            Intrinsic::IsSuspended if self.is_used_at_once() => {
                let sample = self.sample(subject).and_then(|sample| self.run(number, &[sample]));
                if sample.is_some() {
                    self.settle_shape(subject)?;
                    self.register(register).is_coroutine = true;
                }
                let sample = sample.map(|holds| holds == Value::TRUE);
                let is_sure = self.register(register).is_coroutine;
                is_sure.then(|| self.test(Condition::Suspended(subject), sample))
            }
            Intrinsic::TableKeys => {
                let sample = self.sample(subject)?;
                let (keys, store) = (self.run(number, &[sample])?, &self.machine.store);
                let is_name =
                    |key: &Value| store.class_of(*key) == classes::STR && is_data(store, *key);
                let count = store
                    .items(keys)
                    .filter(|all| all.len() <= 8 && all.iter().all(is_name))?
                    .len();
                if store.table(sample.as_ref()?).entries().len() != count {
                    return None;
                }
                let (_, shape) = (self.constant(keys), self.take_shape(register.into()));
                self.check(Op::HasKeys { a: register.into(), shape, keys: keys.as_ref()? });
                self.register(register).keys = Some(count);
                Some(Known::Constant(keys))
            }
            Intrinsic::TableValues if self.state.is_speculating => {
                let positions =
                    (0..self.register(register).keys?).map(|at| Known::Constant(Value::count(at)));
                let values = positions
                    .map(|at| self.intrinsic(Intrinsic::TableValue, &[subject, at]))
                    .collect();
                Some(self.tuple(values))
            }
            _ => None,
        }
    }

    /// Reading or writing a field whose name is known.
    fn on_fields(&mut self, intrinsic: Intrinsic, arguments: &[Known]) -> Option<Known> {
        let (
            Intrinsic::Field | Intrinsic::SetField,
            &[object, Known::Constant(key), ref value @ ..],
        ) = (intrinsic, arguments)
        else {
            return None;
        };
        let object = Some(self.allocated(object)).filter(|_| self.state.is_speculating)?;
        let (sample, store) = (self.sample(object)?.as_ref()?, &self.machine.store);
        let (name, hash) =
            (key.as_ref().filter(|_| store.str(key).is_some())?, store.name_hash(key));
        let table = store.table(store.fields(sample).unwrap_or(Ref::NULL));
        let (position, is_watched) = (store.find_name(table, key, hash), table.is_watched());
        let found = position.map(|position| table.entries()[position].value());
        let position = position.unwrap_or(table.entries().len()).min(255) as u8;
        let hint = Hint { position, is_apart: store.fields(sample) != Some(sample) };
        self.constant(key);
        let a = self.operand(object);
        Some(match (intrinsic, value, found) {
            (Intrinsic::Field, [], None) => {
                let shape = self.take_shape(a);
                self.check(Op::LacksField { a, shape, name, hash });
                Known::Constant(Value::MISSING)
            }
            (Intrinsic::Field, [], Some(found)) if found.tag() != Tag::Sym => {
                let (dst, shape) = (self.state.top, self.take_shape(a));
                self.check(Op::Field { dst, hint, a, shape, name, hash });
                let result = self.result(Some(found));
                self.register(dst).is_not_symbol = true;
                result
            }
            (Intrinsic::SetField, &[value], _) if !is_watched => {
                let (value, shape) = (self.operand(value), self.take_shape(a));
                self.effect(|_| Op::SetField { hint, a, shape, name, hash, value }, true)
            }
            _ => return None,
        })
    }

    /// Leaves a primitive to be applied when the stub runs.
    fn leave_primitive(&mut self, number: u16, intrinsic: Intrinsic, arguments: &[Known]) -> Known {
        let arguments: Vec<Known> = arguments.iter().map(|known| self.allocated(*known)).collect();
        let operands = self.operands(&arguments);
        let samples = self.samples(&arguments).filter(|_| self.state.is_speculating);
        let result = samples.as_ref().and_then(|samples| self.run(number, samples));
        let second = arguments.get(1).and_then(|second| self.as_constant(*second));
        let common_case = |dst, shape| intrinsic.common_case(dst, &operands, shape, second);
        let plain = intrinsic.plain_result().and_then(|which| arguments.get(which).copied());

        if common_case(0, Shape::ANY).is_some()
            && samples.is_some_and(|all| self.suits(intrinsic, &all))
        {
            if let (Intrinsic::Item | Intrinsic::SetItem, Some(index)) =
                (intrinsic, operands.get(1))
            {
                self.take_tag(*index, Tag::Int);
            }
            let shape = if let Intrinsic::ClassOf | Intrinsic::ClassLookup = intrinsic {
                Shape::ANY
            } else {
                self.take_shape(operands[0])
            };
            if let Some(op) = common_case(self.state.top, shape) {
                return self.take_common_case(op, result, plain);
            }
        }
        let arguments = self.pack(&operands);
        let general =
            |dst| Op::Prim { dst, primitive: number, expected: Expected::Anything, arguments };
        if result.is_some() {
            let draft = self.emit(general(self.state.top));
            self.connect(draft, Port::Fail, Target::Retry);
            return self.result(result);
        }
        match common_case(self.state.top, Shape::ANY)
            .filter(|op| op.dst().is_some() || plain.is_some())
        {
            Some(op) => {
                let draft = self.emit(op);
                let mut done = std::mem::replace(&mut self.state.open, vec![(draft, Port::Fail)]);
                done.extend(matches!(op, Op::Advance { .. }).then_some((draft, Port::Otherwise)));
                let result = self.effect(general, false);
                self.state.open.extend(done);
                // The common case has not written the register, so it must not count as live.
                self.state.top -= u16::from(plain.is_some());
                plain.unwrap_or(result)
            }
            None => self.effect(general, false),
        }
    }

    /// Whether a primitive's common case covers these arguments.
    fn suits(&self, intrinsic: Intrinsic, arguments: &[Value]) -> bool {
        let store = &self.machine.store;
        let is_word = |position: usize| arguments[position].tag() == Tag::Int;
        match (intrinsic, arguments.first().and_then(|first| store.meta(*first))) {
            (Intrinsic::ClassOf | Intrinsic::ClassLookup, _) | (Intrinsic::Slot, Some(_)) => true,
            (Intrinsic::SetSlot, _) => {
                arguments[0].as_ref().is_some_and(|at| !store.is_watched(at))
            }
            (Intrinsic::Length, _) => store.length(arguments[0]).is_some(),
            (Intrinsic::Item, Some(Meta::Table(_) | Meta::Set(_))) => false,
            (Intrinsic::Item, _) => is_word(1) && store.length(arguments[0]).is_some(),
            (Intrinsic::SetItem, Some(Meta::List(_))) => is_word(1),
            (Intrinsic::Append, Some(Meta::List(_)))
            | (Intrinsic::Advance, Some(Meta::Cursor(_))) => true,
            (Intrinsic::TableGet | Intrinsic::TableSet, Some(Meta::Table(table))) => {
                let may_write = matches!(intrinsic, Intrinsic::TableGet) || !table.is_watched();
                may_write && store.find(table, arguments[1]) != Lookup::Undecided
            }
            _ => false,
        }
    }

    /// Adds a common case that retries if it fails. It has a sample `result` unless it is an effect.
    fn take_common_case(&mut self, op: Op, result: Option<Value>, plain: Option<Known>) -> Known {
        let dst = self.state.top;
        if result.is_none() {
            let value = self.effect(|_| op, true);
            if let Op::Advance { .. } = op {
                self.state.open.push((self.stub.drafts.len() - 1, Port::Otherwise));
            }
            return plain.unwrap_or(value);
        }
        self.check(op);
        let value = if let Op::Length { .. } = op {
            self.tagged_result(result, Tag::Int)
        } else {
            self.result(result)
        };
        if let Op::ClassOf { a, .. } = op {
            self.register(dst).varies = true;
            a.register().into_iter().for_each(|object| self.register(object).class = Some(value));
        }
        self.register(dst).is_decided = matches!(op, Op::TableGet { .. });
        value
    }

    /// The items of a tuple, whose length is made sure of if need be.
    pub(super) fn spread(&mut self, tuple: Known) -> Option<Vec<Known>> {
        if let Some(items) = self.items(tuple) {
            return Some(items);
        }
        let (sample, store) = (self.sample(tuple)?, &self.machine.store);
        let length =
            store.items(sample).filter(|_| store.class_of(sample) == classes::TUPLE)?.len();
        if length > MOST_SPREAD {
            return None;
        }
        self.settle_shape(tuple)?;
        let count = |number: usize| Known::Constant(Value::count(number));
        let found = self.intrinsic(Intrinsic::Length, &[tuple]);
        self.test(Condition::Is(found, count(length)), Some(true));
        self.guard(*self.tests.last()?, true);
        Some((0..length).map(|at| self.intrinsic(Intrinsic::Item, &[tuple, count(at)])).collect())
    }
}
