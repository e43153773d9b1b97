//! `template % values`, for strings and byte strings.

use std::ops::Range;

use num_bigint::Sign;

use super::plain_text;
use crate::delta::language::numbers::{float_digits, integer_digits, to_float};
use crate::delta::language::text::basics::repr;
use crate::delta::language::text::view::{Kind, append_within_limit, fill, part, seek, view};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Lookup, Real, Str, StrBuf, Tag, Value, classes};

primitives![
    Pure "percent-directive" directive "(template start): #(literal key flags width precision \
        conversion stop): the text up to the next directive, and its parts; or only that text if \
        there is none. A part that is left out is None, and a `*` is True. Where the template \
        ends too soon, the key or the conversion is 'missing.",
    Reads "percent-convert" convert "(template flags width precision conversion x): a text of the \
        template's kind for a number, or for a text that only needs cutting and padding.",
    Reads Shortcut "percent-format" format "(string values): the string with each directive filled \
        from a tuple or a table, if all takes plain data and nothing is wrong; else 'undecided.",
];

/// The flags, in the order of their bits.
const FLAGS: &[u8] = b"-+ #0";
const LEFT: u8 = 1;
const PLUS: u8 = 2;
const BLANK: u8 = 4;
const ALTERNATE: u8 = 8;
const ZERO: u8 = 16;

#[derive(Clone, Copy, PartialEq)]
enum Amount {
    Absent,
    Star,
    Given(usize),
}

/// `%(key)flags width.precision conversion`
struct Directive {
    /// Its range ends with the template if its parenthesis is not closed.
    key: Option<Range<usize>>,
    flags: u8,
    width: Amount,
    precision: Amount,
    conversion: Option<u32>,
    stop: usize,
}

struct Reader<'a> {
    text: Str<'a>,
    at: usize,
}

impl Reader<'_> {
    fn peek(&self) -> Option<u8> {
        self.text.get(self.at).and_then(|point| u8::try_from(point).ok())
    }

    fn take(&mut self, wanted: u8) -> bool {
        let found = self.peek() == Some(wanted);
        self.at += usize::from(found);
        found
    }

    fn key(&mut self) -> Range<usize> {
        let (start, mut depth) = (self.at, 1);
        while let Some(point) = self.text.get(self.at) {
            self.at += 1;
            depth += i64::from(point == 0x28) - i64::from(point == 0x29);
            if depth == 0 {
                return start..self.at - 1;
            }
        }
        start..self.at
    }

    fn amount(&mut self, limit: usize, too_big: &str) -> Result<Amount, Fault> {
        if self.take(b'*') {
            return Ok(Amount::Star);
        }
        let mut number = None;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            let shifted = usize::saturating_mul(number.unwrap_or(0), 10);
            number = Some(shifted.saturating_add((digit - b'0').into()));
            self.at += 1;
        }
        if number > Some(limit) {
            return Err(Fault::value(too_big));
        }
        Ok(number.map_or(Amount::Absent, Amount::Given))
    }
}

/// Reads the directive that follows a `%`.
fn read(text: Str, at: usize) -> Result<Directive, Fault> {
    let mut reader = Reader { text, at };
    let key = reader.take(b'(').then(|| reader.key());
    let mut flags = 0;
    while let Some(bit) = FLAGS.iter().position(|&flag| reader.take(flag)) {
        flags |= 1 << bit;
    }
    let width = reader.amount(isize::MAX as usize, "width too big")?;
    let precision = match reader.take(b'.') {
        true => match reader.amount(i32::MAX as usize, "precision too big")? {
            Amount::Absent => Amount::Given(0),
            amount => amount,
        },
        false => Amount::Absent,
    };
    b"hlL".iter().any(|&size| reader.take(size));
    let (conversion, stop) = (text.get(reader.at), reader.at + 1);
    Ok(Directive { key, flags, width, precision, conversion, stop })
}

/// Copies the text from `at` to the next directive, with `%` for `%%`, and reads that directive.
fn advance(text: Str, mut at: usize, out: &mut StrBuf) -> Result<Option<Directive>, Fault> {
    loop {
        let mark = seek(text, at, |point| point == 0x25);
        out.append(text.slice(at..mark));
        match text.get(mark + 1) {
            _ if mark == text.len() => return Ok(None),
            Some(0x25) => out.push(0x25),
            _ => return read(text, mark + 1).map(Some),
        }
        at = mark + 2;
    }
}

fn directive(cx: &mut Context, [template, start]: [Value; 2]) -> Outcome {
    let (text, mut literal) = (view(cx, template)?, StrBuf::new());
    let (found, length) = (advance(text, cx.natural(start)?, &mut literal)?, text.len());
    let kind = if Kind::of(cx, template) == Kind::Str { Kind::Str } else { Kind::Bytes };
    let literal = kind.make(cx, literal);
    let Some(found) = found else { return Ok(literal) };
    let key = match found.key {
        Some(range) if range.end == length => Value::MISSING,
        Some(range) => part(cx, template, range)?,
        None => Value::NONE,
    };
    let [width, precision] = [found.width, found.precision].map(|amount| match amount {
        Amount::Absent => Value::NONE,
        Amount::Star => Value::TRUE,
        Amount::Given(number) => Value::count(number),
    });
    let conversion = found.conversion.map_or(Value::MISSING, |point| cx.new_char(point));
    let (flags, stop) = (Value::int(found.flags.into()), Value::count(found.stop));
    Ok(cx.new_tuple(&[literal, key, flags, width, precision, conversion, stop]))
}

/// A directive whose amounts are known.
#[derive(Clone, Copy)]
struct Layout {
    flags: u8,
    width: usize,
    precision: Option<usize>,
    conversion: char,
}

impl Layout {
    fn has(self, flag: u8) -> bool {
        self.flags & flag != 0
    }

    fn write(self, cx: &Context, value: Value, out: &mut StrBuf) -> Result<(), Fault> {
        cx.ensure_room(self.width)?;
        match self.conversion {
            'd' | 'i' | 'u' | 'o' | 'x' | 'X' => self.write_integer(cx, value, out),
            'e' | 'E' | 'f' | 'F' | 'g' | 'G' => self.write_float(cx, value, out),
            _ => {
                let text = view(cx, value)?.slice(0..self.precision.unwrap_or(usize::MAX));
                let margin = self.width.saturating_sub(text.len());
                fill(out, 0x20, if self.has(LEFT) { 0 } else { margin });
                append_within_limit(cx, out, text)?;
                fill(out, 0x20, if self.has(LEFT) { margin } else { 0 });
                Ok(())
            }
        }
    }

    fn write_integer(self, cx: &Context, value: Value, out: &mut StrBuf) -> Result<(), Fault> {
        let (radix, prefix) = match self.conversion {
            'o' => (8, "0o"),
            'x' => (16, "0x"),
            'X' => (16, "0X"),
            _ => (10, ""),
        };
        let least = self.precision.unwrap_or(0);
        if least > i32::MAX as usize - 3 {
            return Err(Fault::overflow("precision too large"));
        }
        cx.ensure_room(least)?;
        let mut digits = integer_digits(cx, value, radix)?;
        if self.conversion == 'X' {
            digits.make_ascii_uppercase();
        }
        if least > digits.len() {
            digits.insert_str(0, &"0".repeat(least - digits.len()));
        }
        let is_negative = match cx.real(value) {
            Some(Real::Big(number)) => number.sign() == Sign::Minus,
            _ => cx.word(value)? < 0,
        };
        self.write_number(is_negative, if self.has(ALTERNATE) { prefix } else { "" }, &digits, out);
        Ok(())
    }

    fn write_float(self, cx: &Context, value: Value, out: &mut StrBuf) -> Result<(), Fault> {
        let (number, precision) = (to_float(cx, value)?, self.precision.unwrap_or(6));
        cx.ensure_room(precision)?;
        let digits = float_digits(number.abs(), self.conversion, precision, self.has(ALTERNATE));
        self.write_number(number.is_sign_negative() && !number.is_nan(), "", &digits, out);
        Ok(())
    }

    fn write_number(self, is_negative: bool, prefix: &str, digits: &str, out: &mut StrBuf) {
        let sign = match () {
            _ if is_negative => "-",
            _ if self.has(PLUS) => "+",
            _ if self.has(BLANK) => " ",
            _ => "",
        };
        let margin = self.width.saturating_sub(sign.len() + prefix.len() + digits.len());
        let (before, zeros, after) = match () {
            _ if self.has(LEFT) => (0, 0, margin),
            _ if self.has(ZERO) => (0, margin, 0),
            _ => (margin, 0, 0),
        };
        fill(out, 0x20, before);
        out.extend(sign.bytes().chain(prefix.bytes()).map(u32::from));
        fill(out, 0x30, zeros);
        out.push_str(digits);
        fill(out, 0x20, after);
    }
}

/// A negative width puts the text on the left.
fn convert(cx: &mut Context, arguments: [Value; 6]) -> Outcome {
    let [template, flags, width, precision, conversion, value] = arguments;
    let amount = |amount: Value| (!amount.is_none()).then(|| cx.word(amount)).transpose();
    let width = amount(width)?.unwrap_or(0);
    let layout = Layout {
        flags: cx.word(flags)? as u8 | if width < 0 { LEFT } else { 0 },
        width: width.unsigned_abs() as usize,
        precision: amount(precision)?.map(|precision| precision.max(0) as usize),
        conversion: cx.text(conversion)?.get(0).and_then(char::from_u32).unwrap_or('s'),
    };
    let mut out = StrBuf::new();
    layout.write(cx, value, &mut out)?;
    Ok(Kind::of(cx, template).make(cx, out))
}

impl Directive {
    /// The layout, unless an amount is among the values.
    fn layout(&self) -> Option<Layout> {
        let amount = |amount: Amount| match amount {
            Amount::Absent => Some(None),
            Amount::Given(number) => Some(Some(number)),
            Amount::Star => None,
        };
        let (width, precision) = (amount(self.width)?.unwrap_or(0), amount(self.precision)?);
        let conversion = char::from_u32(self.conversion?)?;
        Some(Layout { flags: self.flags, width, precision, conversion })
    }
}

/// What a conversion writes for a value, if that takes no user code.
fn plain_operand(cx: &mut Context, conversion: char, value: Value) -> Result<Option<Value>, Fault> {
    Ok(match (conversion, value.tag()) {
        ('s', _) | ('r', Tag::Int | Tag::Float) => plain_text(cx, value)?,
        ('r', _) if cx.class_of(value) == classes::STR => Some(repr(cx, [value])?),
        ('d' | 'i' | 'u' | 'o' | 'x' | 'X', Tag::Int | Tag::Bool) => Some(value),
        ('e' | 'E' | 'f' | 'F' | 'g' | 'G', Tag::Int | Tag::Float) => Some(value),
        _ => None,
    })
}

fn format(cx: &mut Context, [template, values]: [Value; 2]) -> Outcome {
    let (mut out, mut at, mut used) = (StrBuf::with_capacity(cx.text(template)?.len()), 0, 0);
    let by_key = cx.class_of(values) == classes::DICT;
    while let Some(directive) = advance(cx.text(template)?, at, &mut out)? {
        let value = match directive.key.clone() {
            Some(range) if by_key => {
                let key = part(cx, template, range)?;
                let table = cx.table(cx.dict(values)?);
                let Lookup::Found(position) = cx.find(table, key) else {
                    return Ok(Value::UNDECIDED);
                };
                Some(table.entries()[position].value())
            }
            None if !by_key => cx.sequence(values)?.get(used).copied(),
            _ => None,
        };
        let Some((layout, value)) = directive.layout().zip(value) else {
            return Ok(Value::UNDECIDED);
        };
        let Some(operand) = plain_operand(cx, layout.conversion, value)? else {
            return Ok(Value::UNDECIDED);
        };
        layout.write(cx, operand, &mut out)?;
        (at, used) = (directive.stop, used + 1);
    }
    Ok(if by_key || used == cx.sequence(values)?.len() {
        cx.new_str(out)
    } else {
        Value::UNDECIDED
    })
}
