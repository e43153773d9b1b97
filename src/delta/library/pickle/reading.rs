//! The opcodes of a pickle that make plain data and ordinary instances. The prelude deals with the
//! others, and with every mistake.

use std::mem::take;

use num_bigint::BigInt;

use super::opcodes::*;
use crate::delta::{Context, Outcome};
use crate::store::{Lookup, Meta, Store, StrBuf, Table, Value, classes, short_hash};

primitives![
    Writes Shortcut "unpickle-plain!" read "(data start stack marks memo set ordinary): carries \
        out the opcodes from start on that make plain data, on three lists, and gives the position \
        of the first that it leaves. It is told the class of sets, and a list of the classes whose \
        instances are nothing but their fields.",
];

struct Reader<'a, 'b> {
    cx: &'a mut Context<'b>,
    data: Value,
    at: usize,
    stack: Vec<Value>,
    /// The height of the stack at each open mark.
    marks: Vec<Value>,
    memo: Vec<Value>,
    set: Value,
    ordinary: Value,
}

impl Reader<'_, '_> {
    #[inline]
    fn bytes(&mut self, count: usize) -> Option<&[u8]> {
        let bytes = self.cx.bytes(self.data).ok()?.get(self.at..)?.get(..count)?;
        self.at += count;
        Some(bytes)
    }

    #[inline]
    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.bytes(N)?.try_into().ok()
    }

    /// An unsigned number of one byte, or else of four.
    #[inline]
    fn number(&mut self, is_short: bool) -> Option<usize> {
        match is_short {
            true => self.array().map(|[byte]| byte.into()),
            false => self.array().map(|bytes| u32::from_le_bytes(bytes) as usize),
        }
    }

    /// The height of the stack at the mark that so many others follow, or 0 if there is none.
    fn mark(&self, later: usize) -> usize {
        self.marks.iter().nth_back(later).and_then(|mark| mark.as_int()).unwrap_or(0) as usize
    }

    /// Where the top `count` values begin, if no mark is among them.
    fn top(&self, count: usize) -> Option<usize> {
        self.stack.len().checked_sub(count).filter(|start| *start >= self.mark(0))
    }

    /// Where the values since the last mark begin, if `below` more are above the mark before it.
    fn marked(&self, below: usize) -> Option<usize> {
        self.marks.last()?;
        Some(self.mark(0)).filter(|start| (self.mark(1) + below..=self.stack.len()).contains(start))
    }

    /// Carries out one opcode, or changes nothing that it would not change again.
    fn step(&mut self) -> Option<()> {
        let [opcode] = self.array()?;
        match opcode {
            MARK => self.marks.push(Value::count(self.stack.len())),
            FRAME => {
                let size = usize::try_from(u64::from_le_bytes(self.array()?)).ok()?;
                self.bytes(size)?;
                self.at -= size;
            }
            MEMOIZE => self.memo.push(self.stack[self.top(1)?]),
            BINPUT | LONG_BINPUT => {
                (self.number(opcode == BINPUT)? == self.memo.len()).then_some(())?;
                self.memo.push(self.stack[self.top(1)?]);
            }
            APPEND => self.append(self.top(2)? + 1)?,
            SETITEM => self.set_items(self.top(3)? + 1)?,
            BUILD => self.build(self.top(2)?)?,
            APPENDS | SETITEMS | ADDITEMS => {
                let start = self.marked(1)?;
                match opcode {
                    APPENDS => self.append(start)?,
                    SETITEMS => self.set_items(start)?,
                    _ => self.add_items(start)?,
                }
                self.marks.pop();
            }
            _ => {
                let value = self.value(opcode)?;
                self.stack.push(value);
            }
        }
        Some(())
    }

    fn value(&mut self, opcode: u8) -> Option<Value> {
        Some(match opcode {
            NONE => Value::NONE,
            NEWTRUE => Value::TRUE,
            NEWFALSE => Value::FALSE,
            BININT1 => Value::count(self.number(true)?),
            BININT2 => Value::int(u16::from_le_bytes(self.array()?).into()),
            BININT => Value::int(i32::from_le_bytes(self.array()?).into()),
            LONG1 => {
                let size = self.number(true)?;
                let number = BigInt::from_signed_bytes_le(self.bytes(size)?);
                self.cx.new_int(number)
            }
            BINFLOAT => Value::float(f64::from_be_bytes(self.array()?)),
            SHORT_BINUNICODE | BINUNICODE => {
                let size = self.number(opcode == SHORT_BINUNICODE)?;
                let text = StrBuf::from(str::from_utf8(self.bytes(size)?).ok()?);
                self.cx.new_str(text)
            }
            SHORT_BINBYTES | BINBYTES => {
                let size = self.number(opcode == SHORT_BINBYTES)?;
                let bytes = self.bytes(size)?.to_vec();
                self.cx.new_bytes(bytes)
            }
            BINGET | LONG_BINGET => {
                let number = self.number(opcode == BINGET)?;
                *self.memo.get(number)?
            }
            EMPTY_LIST => self.cx.new_list(Vec::new()),
            EMPTY_DICT => self.cx.new_table(Table::new()).into(),
            EMPTY_SET => self.cx.instance(self.set, Meta::Set(Box::default())),
            NEWOBJ => {
                let start = self.top(2)?;
                let class = self.stack[start];
                let has_arguments = self.stack[start + 1] != Store::EMPTY_TUPLE;
                (self.is_ordinary(class) && !has_arguments).then_some(())?;
                self.stack.truncate(start);
                self.cx.instance(class, Meta::nothing())
            }
            EMPTY_TUPLE => self.cx.new_tuple(&[]),
            TUPLE1..=TUPLE3 => self.tuple(self.top(usize::from(opcode - TUPLE1) + 1)?),
            TUPLE => {
                let start = self.marked(0)?;
                self.marks.pop();
                self.tuple(start)
            }
            _ => return None,
        })
    }

    fn tuple(&mut self, start: usize) -> Value {
        let tuple = self.cx.new_tuple(&self.stack[start..]);
        self.stack.truncate(start);
        tuple
    }

    fn append(&mut self, start: usize) -> Option<()> {
        let list = self.stack[start - 1];
        (self.cx.class_of(list) == classes::LIST).then_some(())?;
        self.cx.reserve(self.stack.len() - start, size_of::<Value>()).ok()?;
        self.cx.list_mut(list).ok()?.extend(self.stack.drain(start..));
        Some(())
    }

    fn add_items(&mut self, start: usize) -> Option<()> {
        let set = self.stack[start - 1];
        (Value::from(self.cx.class_of(set)) == self.set).then_some(())?;
        self.cx.reserve(self.stack.len() - start, 2 * size_of::<Value>()).ok()?;
        for &key in &self.stack[start..] {
            let Meta::Set(members) = self.cx.meta(set)? else { return None };
            match (self.cx.find_in_set(members, key), self.cx.meta_mut(set)?) {
                (Lookup::Found(_), _) => {}
                (Lookup::Absent(hash), Meta::Set(members)) => members.add(hash, key),
                _ => return None,
            }
        }
        self.stack.truncate(start);
        Some(())
    }

    fn is_ordinary(&self, class: Value) -> bool {
        self.cx.items(self.ordinary).is_some_and(|classes| classes.contains(&class))
    }

    /// Gives an instance that has no fields those that a dict names.
    fn build(&mut self, start: usize) -> Option<()> {
        let (instance, state) =
            (self.stack[start].as_ref()?, self.cx.dict(self.stack[start + 1]).ok()?);
        self.is_ordinary(self.cx.class_of(instance.into()).into()).then_some(())?;
        (self.cx.fields(instance)? == instance && self.cx.table(instance).is_empty())
            .then_some(())?;
        let is_name = |key| self.cx.class_of(key) == classes::STR;
        self.cx.table(state).iter().all(|entry| is_name(entry.key())).then_some(())?;
        for position in 0..self.cx.table(state).entries().len() {
            let entry = &self.cx.table(state).entries()[position];
            if entry.is_live() {
                let (key, value) = (entry.key(), entry.value());
                let name = self.cx.intern_value(key)?;
                self.cx.set_field(instance, name, value);
            }
        }
        self.stack.pop();
        Some(())
    }

    fn set_items(&mut self, start: usize) -> Option<()> {
        let dict = self.stack[start - 1];
        let table = self.cx.dict(dict).ok().filter(|_| self.cx.class_of(dict) == classes::DICT)?;
        let (pairs, []) = self.stack[start..].as_chunks() else { return None };
        for &[key, value] in pairs {
            match self.cx.find(self.cx.table(table), key) {
                Lookup::Found(position) => self.cx.set_entry(table, position, value),
                Lookup::Absent(hash) => self.cx.add_entry(table, short_hash(hash), key, value),
                Lookup::Undecided => return None,
            }
        }
        self.stack.truncate(start);
        Some(())
    }
}

fn read(cx: &mut Context, arguments: [Value; 7]) -> Outcome {
    let [data, start, stack, marks, memo, set, ordinary] = arguments;
    let (mut done, lists) = (cx.natural(start)?, [stack, marks, memo]);
    lists.iter().try_for_each(|list| cx.list_mut(*list).map(drop))?;
    let [stack, marks, memo] = lists.map(|list| cx.list_mut(list).map(take).unwrap_or_default());
    let mut reader = Reader { cx, data, at: done, stack, marks, memo, set, ordinary };
    while reader.cx.carry_on().is_ok() && reader.step().is_some() {
        done = reader.at;
    }
    let Reader { stack, marks, memo, .. } = reader;
    for (list, items) in lists.into_iter().zip([stack, marks, memo]) {
        *cx.list_mut(list)? = items;
    }
    cx.carry_on()?;
    Ok(Value::count(done))
}
