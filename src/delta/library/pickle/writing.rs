//! Pickling plain data and ordinary instances, in protocol 2 or later. The prelude deals with every
//! other object.

use num_bigint::BigInt;

use super::opcodes::*;
use super::output::{FULL_FRAME, Output, change};
use crate::delta::{Context, Outcome};
use crate::store::{Meta, Ref, Str, Table, Tag, Value, classes};

primitives![
    Writes Shortcut "pickle-plain!" write "(output x protocol set frozenset ordinary): adds the \
        opcodes for x, or changes nothing and gives 'undecided. It is told two classes, and a list \
        of those whose instances are nothing but their fields.",
];

/// Deeper data is left to the prelude, which has a stack for it.
const DEPTH: u32 = 24;

/// How many items one opcode adds to a container.
const BATCH: usize = 1000;

struct Writer<'a, 'b> {
    cx: &'a Context<'b>,
    out: &'a mut Output,
    protocol: i64,
    set: Ref,
    frozenset: Ref,
    ordinary: &'a [Value],
    /// Entries of the memo that stand for the fields of an instance, which are not yet a dict.
    owed: &'a mut Vec<(usize, Ref)>,
}

impl Writer<'_, '_> {
    fn value(&mut self, value: Value, depth: u32) -> Option<()> {
        self.out.boundary();
        match value.tag() {
            Tag::None => self.out.put(&[NONE]),
            Tag::Bool => self.out.put(&[if value == Value::TRUE { NEWTRUE } else { NEWFALSE }]),
            Tag::Int => self.word(value.as_int()?)?,
            Tag::Float => {
                let number = value.as_float().filter(|number| !number.is_nan())?;
                self.out.put(&[BINFLOAT]);
                self.out.put(&number.to_be_bytes());
            }
            _ => match self.out.memo.get(&value) {
                Some(&number) => self.numbered(BINGET, LONG_BINGET, number.try_into().ok()?),
                None => self.object(value, depth.checked_sub(1)?)?,
            },
        }
        Some(())
    }

    fn object(&mut self, value: Value, depth: u32) -> Option<()> {
        let cx = self.cx;
        match (cx.class_of(value), cx.meta(value)?) {
            (classes::INT, Meta::BigInt(number)) => self.long(number),
            (classes::STR, _) => self.string(value),
            (classes::BYTES, Meta::Bytes(bytes)) if self.protocol >= 3 => {
                self.numbered(SHORT_BINBYTES, BINBYTES, small_size(bytes)?);
                self.out.put(bytes);
                self.remember(value)
            }
            (classes::TUPLE, Meta::Tuple(items)) => self.tuple(value, items, depth),
            (classes::LIST, Meta::List(items)) => {
                self.begin(EMPTY_LIST, value)?;
                let items = items.iter().map(|item| [*item]);
                self.fill(items, Some(APPEND), APPENDS, depth)
            }
            (classes::DICT, Meta::Table(table)) => self.dict(value, table, depth),
            (class, Meta::Set(set)) if class == self.set && self.protocol >= 4 => {
                self.begin(EMPTY_SET, value)?;
                self.fill(set.iter().map(|(_, key)| [key]), None, ADDITEMS, depth)
            }
            (class, Meta::Set(set)) if class == self.frozenset && self.protocol >= 4 => {
                self.out.put(&[MARK]);
                set.iter().try_for_each(|(_, key)| self.value(key, depth))?;
                self.begin(FROZENSET, value)
            }
            (class, Meta::Fields(_)) if self.ordinary.contains(&class.into()) => {
                self.instance(value.as_ref()?, class.into(), depth)
            }
            _ => None,
        }
    }

    fn dict(&mut self, value: Value, table: &Table, depth: u32) -> Option<()> {
        self.begin(EMPTY_DICT, value)?;
        let entries = table.iter().map(|entry| [entry.key(), entry.value()]);
        self.fill(entries, Some(SETITEM), SETITEMS, depth)
    }

    /// A field with a special name might hide a method, and is left to the prelude.
    fn instance(&mut self, instance: Ref, class: Value, depth: u32) -> Option<()> {
        let cx = self.cx;
        let place = cx.fields(instance)?;
        let fields = cx.table(place);
        let is_usual = |key| cx.str(key).is_some_and(|name| name.slice(0..2) != Str::Narrow(b"__"));
        fields.iter().all(|entry| is_usual(entry.key())).then_some(())?;
        self.value(class, 0)?;
        self.out.boundary();
        self.out.put(&[EMPTY_TUPLE]);
        self.begin(NEWOBJ, instance.into())?;
        if fields.is_empty() {
            return Some(());
        }
        if place == instance {
            let number = self.out.memo.len();
            self.owed.push((number, instance));
            self.out.boundary();
            self.dict(Value::count(number), fields, depth.checked_sub(1)?)?;
        } else {
            self.value(place.into(), depth)?;
        }
        self.out.put(&[BUILD]);
        Some(())
    }

    /// One opcode for a number that fits a byte, or another for four bytes.
    fn numbered(&mut self, short: u8, long: u8, number: u32) {
        match number.to_le_bytes() {
            [low, 0, 0, 0] => self.out.put(&[short, low]),
            [a, b, c, d] => self.out.put(&[long, a, b, c, d]),
        }
    }

    /// Fails for what is in the memo already: a tuple that holds itself.
    fn remember(&mut self, value: Value) -> Option<()> {
        let number = u32::try_from(self.out.memo.len()).ok()?;
        let indexmap::map::Entry::Vacant(entry) = self.out.memo.entry(value) else { return None };
        entry.insert(number.into());
        match self.protocol {
            4.. => self.out.put(&[MEMOIZE]),
            _ => self.numbered(BINPUT, LONG_BINPUT, number),
        }
        Some(())
    }

    fn begin(&mut self, opcode: u8, value: Value) -> Option<()> {
        self.out.put(&[opcode]);
        self.remember(value)
    }

    fn word(&mut self, number: i64) -> Option<()> {
        match i32::try_from(number).map(i32::to_le_bytes) {
            Ok([a, 0, 0, 0]) => self.out.put(&[BININT1, a]),
            Ok([a, b, 0, 0]) => self.out.put(&[BININT2, a, b]),
            Ok([a, b, c, d]) => self.out.put(&[BININT, a, b, c, d]),
            Err(_) => self.long(&number.into())?,
        }
        Some(())
    }

    fn long(&mut self, number: &BigInt) -> Option<()> {
        let bytes = number.to_signed_bytes_le();
        self.out.put(&[LONG1, bytes.len().try_into().ok()?]);
        self.out.put(&bytes);
        Some(())
    }

    fn string(&mut self, value: Value) -> Option<()> {
        let text = self.cx.str(value).filter(|text| text.len() < FULL_FRAME)?;
        let encoded: String;
        let bytes = match text.as_ascii() {
            Some(ascii) => ascii.as_bytes(),
            None => {
                encoded = text.points().map(char::from_u32).collect::<Option<_>>()?;
                encoded.as_bytes()
            }
        };
        match small_size(bytes)?.to_le_bytes() {
            [size, 0, 0, 0] if self.protocol >= 4 => self.out.put(&[SHORT_BINUNICODE, size]),
            [a, b, c, d] => self.out.put(&[BINUNICODE, a, b, c, d]),
        }
        self.out.put(bytes);
        self.remember(value)
    }

    fn tuple(&mut self, value: Value, items: &[Value], depth: u32) -> Option<()> {
        let opcode = match items.len() {
            0 => {
                self.out.put(&[EMPTY_TUPLE]);
                return Some(());
            }
            size @ 1..=3 => TUPLE1 + size as u8 - 1,
            _ => {
                self.out.put(&[MARK]);
                TUPLE
            }
        };
        items.iter().try_for_each(|item| self.value(*item, depth))?;
        self.begin(opcode, value)
    }

    /// The members of a container, in batches; or with the opcode `alone`, if there is just one.
    fn fill<const N: usize>(
        &mut self,
        members: impl Iterator<Item = [Value; N]>,
        alone: Option<u8>,
        batch: u8,
        depth: u32,
    ) -> Option<()> {
        let (mut members, mut count) = (members.peekable(), 0_usize);
        while let Some(member) = members.next() {
            let is_last = members.peek().is_none();
            let alone = alone.filter(|_| count == 0 && is_last);
            if count.is_multiple_of(BATCH) && alone.is_none() {
                self.out.put(&[MARK]);
            }
            member.into_iter().try_for_each(|part| self.value(part, depth))?;
            count += 1;
            if is_last || count.is_multiple_of(BATCH) {
                self.out.put(&[alone.unwrap_or(batch)]);
            }
        }
        // As in CPython, an empty batch follows a full last one, except in a list.
        if batch != APPENDS && count > 0 && count.is_multiple_of(BATCH) {
            self.out.put(&[MARK, batch]);
        }
        Some(())
    }
}

/// The size of data that is small enough to go in a frame.
fn small_size(bytes: &[u8]) -> Option<u32> {
    (bytes.len() < FULL_FRAME).then_some(bytes.len() as u32)
}

fn write(cx: &mut Context, arguments: [Value; 6]) -> Outcome {
    let [output, value, protocol, set, frozenset, ordinary] = arguments;
    let protocol @ 2.. = cx.word(protocol)? else { return Ok(Value::UNDECIDED) };
    let (set, frozenset) = (cx.as_class(set), cx.as_class(frozenset));
    let mut owed = Vec::new();
    let written = change(cx, output, |cx, output| {
        let (ordinary, owed) = (cx.items(ordinary).unwrap_or_default(), &mut owed);
        output.attempt(|out| {
            Writer { cx, out, protocol, set, frozenset, ordinary, owed }.value(value, DEPTH)
        })
    })?;
    if written.is_none() {
        return Ok(Value::UNDECIDED);
    }
    for (number, instance) in owed {
        let fields = cx.field_table(instance).into();
        _ = cx.native_mut::<Output>(output)?.memo.replace_index(number, fields);
    }
    Ok(Value::NONE)
}
