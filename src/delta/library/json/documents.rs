//! Whole JSON documents of plain data. The prelude deals with hooks, other classes and mistakes.

use smallvec::SmallVec;

use super::tokens::{next_token, number_end, read_string, write_quoted};
use crate::delta::language::numbers::formatting::{float_repr, int_repr};
use crate::delta::language::text::view::append_within_limit;
use crate::delta::{Context, Outcome};
use crate::store::{Lookup, Str, StrBuf, Table, Tag, Value, classes, short_hash};

primitives![
    Reads Shortcut "json-read" read "(text start): #(value stop) for the value there, or \
        'undecided.",
    Reads Shortcut "json-write" write "(value comma colon only-ascii sorted): its text, or \
        'undecided.",
];

/// Deeper data is left to the prelude, which has a stack for it, and finds cycles.
const DEPTH: u32 = 48;

const WORDS: [(&[u8], Value); 3] =
    [(b"null", Value::NONE), (b"true", Value::TRUE), (b"false", Value::FALSE)];

struct Reader<'a, 'b> {
    cx: &'a mut Context<'b>,
    source: Value,
    at: usize,
}

impl Reader<'_, '_> {
    fn text(&self) -> Option<Str<'_>> {
        self.cx.str(self.source)
    }

    /// Passes over white space, and then over a mark if it comes next.
    fn take(&mut self, mark: u8) -> Option<bool> {
        let text = self.text()?;
        let at = next_token(text, self.at);
        let found = text.get(at)? == u32::from(mark);
        self.at = at + usize::from(found);
        Some(found)
    }

    /// Whether another item follows, rather than the closing bracket.
    fn goes_on(&mut self, is_first: bool, close: u8) -> Option<bool> {
        if self.take(close)? {
            return Some(false);
        }
        let is_separated = is_first || self.take(b',')?;
        self.at = next_token(self.text()?, self.at);
        is_separated.then_some(true)
    }

    fn value(&mut self, depth: u32) -> Option<Value> {
        self.cx.carry_on().ok()?;
        match u8::try_from(self.text()?.get(self.at)?).ok()? {
            b'"' => self.string().map(|string| self.cx.new_str(string)),
            b'[' => self.array(depth.checked_sub(1)?),
            b'{' => self.object(depth.checked_sub(1)?),
            b'-' | b'0'..=b'9' => self.number(),
            _ => {
                let rest = self.text()?.slice(self.at..usize::MAX);
                let is_next = |word: &[u8]| rest.slice(0..word.len()) == Str::Narrow(word);
                let (word, value) = WORDS.into_iter().find(|(word, _)| is_next(word))?;
                self.at += word.len();
                Some(value)
            }
        }
    }

    fn string(&mut self) -> Option<StrBuf> {
        let (string, stop) = read_string(self.text()?, self.at + 1, true).ok()?;
        self.at = stop;
        Some(string)
    }

    fn number(&mut self) -> Option<Value> {
        let (stop, is_float) = number_end(self.text()?, self.at)?;
        let digits = StrBuf::from(self.text()?.slice(self.at..stop));
        self.at = stop;
        let digits = digits.as_str().as_ascii()?;
        if is_float {
            digits.parse().ok().map(Value::float)
        } else {
            digits.parse().ok().map(Value::int)
        }
    }

    fn array(&mut self, depth: u32) -> Option<Value> {
        self.at += 1;
        let mut items = Vec::new();
        while self.goes_on(items.is_empty(), b']')? {
            items.push(self.value(depth)?);
        }
        Some(self.cx.new_list(items))
    }

    fn object(&mut self, depth: u32) -> Option<Value> {
        self.at += 1;
        let table = self.cx.new_table(Table::new());
        while self.goes_on(self.cx.table(table).is_empty(), b'}')? {
            (self.text()?.get(self.at)? == 0x22).then_some(())?;
            let key = self.string().map(|key| self.cx.intern_str(key.as_str()))?;
            self.take(b':')?.then_some(())?;
            self.at = next_token(self.text()?, self.at);
            let value = self.value(depth)?;
            match self.cx.find(self.cx.table(table), key) {
                Lookup::Found(position) => self.cx.set_entry(table, position, value),
                Lookup::Absent(hash) => self.cx.add_entry(table, short_hash(hash), key, value),
                Lookup::Undecided => return None,
            }
        }
        Some(table.into())
    }
}

fn read(cx: &mut Context, [source, start]: [Value; 2]) -> Outcome {
    let mut reader = Reader { at: cx.natural(start)?, cx, source };
    let (value, stop) = (reader.value(DEPTH), Value::count(reader.at));
    cx.carry_on()?;
    Ok(value.map_or(Value::UNDECIDED, |value| cx.new_tuple(&[value, stop])))
}

struct Writer {
    comma: Value,
    colon: Value,
    only_ascii: bool,
    is_sorted: bool,
    out: StrBuf,
}

impl Writer {
    fn append(&mut self, cx: &Context, text: Value) -> Option<()> {
        append_within_limit(cx, &mut self.out, cx.str(text)?).ok()
    }

    fn value(&mut self, cx: &mut Context, value: Value, depth: u32) -> Option<()> {
        cx.alarm.silent()?;
        match (value.tag(), cx.class_of(value)) {
            (Tag::None | Tag::Bool, _) => {
                self.out.append(Str::Narrow(WORDS.iter().find(|(_, known)| *known == value)?.0));
            }
            (_, classes::INT) => {
                let digits = int_repr(cx, [value]).ok()?;
                self.append(cx, digits)?;
            }
            (Tag::Float, _) if value.as_float()?.is_finite() => {
                let digits = float_repr(cx, [value]).ok()?;
                self.append(cx, digits)?;
            }
            (_, classes::STR) => write_quoted(&mut self.out, cx.str(value)?, self.only_ascii),
            (_, classes::LIST | classes::TUPLE) => self.array(cx, value, depth.checked_sub(1)?)?,
            (_, classes::DICT) => self.object(cx, value, depth.checked_sub(1)?)?,
            _ => return None,
        }
        Some(())
    }

    fn array(&mut self, cx: &mut Context, items: Value, depth: u32) -> Option<()> {
        self.out.push('['.into());
        for index in 0..cx.items(items)?.len() {
            if index > 0 {
                self.append(cx, self.comma)?;
            }
            self.value(cx, cx.items(items)?[index], depth)?;
        }
        self.out.push(']'.into());
        Some(())
    }

    fn object(&mut self, cx: &mut Context, table: Value, depth: u32) -> Option<()> {
        let entries = cx.table(table.as_ref()?).iter().map(|entry| (entry.key(), entry.value()));
        let mut entries: SmallVec<[(Value, Value); 8]> = entries.collect();
        if self.is_sorted {
            entries.sort_by_key(|(key, _)| cx.str(*key));
        }
        self.out.push('{'.into());
        for (index, (key, value)) in entries.into_iter().enumerate() {
            if index > 0 {
                self.append(cx, self.comma)?;
            }
            self.value(cx, Some(key).filter(|&key| cx.class_of(key) == classes::STR)?, depth)?;
            self.append(cx, self.colon)?;
            self.value(cx, value, depth)?;
        }
        self.out.push('}'.into());
        Some(())
    }
}

fn write(cx: &mut Context, [value, comma, colon, only_ascii, sorted]: [Value; 5]) -> Outcome {
    let (only_ascii, is_sorted) = (cx.is_truthy(only_ascii), cx.is_truthy(sorted));
    let mut writer = Writer { comma, colon, only_ascii, is_sorted, out: StrBuf::new() };
    Ok(writer.value(cx, value, DEPTH).map_or(Value::UNDECIDED, |()| cx.new_str(writer.out)))
}
