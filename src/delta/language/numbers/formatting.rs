//! Numbers as text: `repr` and `format`.

use std::cmp::Ordering;

use super::complex::{Complex, complex};
use super::digits::{Whole, float_digits, general_digits, integer_digits, shortest_digits};
use super::to_float;
use crate::delta::language::formatting::specification::{Align, Sign, Spec};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Real, Str, StrBuf, Value};

primitives![
    Reads "int-repr" int_repr "(n): its decimal digits, if there are no more than the limit.",
    Pure "float-repr" float_repr "(x): the shortest text that reads back as x.",
    Pure "complex-repr" complex_repr "(z): the same for both parts.",
    Reads "int-format" int_format "(n spec type-name): n laid out by a format specification.",
    Pure "float-format" float_format "(x spec type-name): the same for a float.",
    Pure "complex-format" complex_format "(z spec type-name): the same for a complex number.",
    Reads "max-str-digits" max_str_digits "(): the limit on an integer's decimal digits, or 0.",
    Writes "set-max-str-digits!" set_max_str_digits "(count): changes that limit.",
];

fn max_str_digits(cx: &mut Context, []: [Value; 0]) -> Outcome {
    Ok(Value::count(cx.max_str_digits))
}

fn set_max_str_digits(cx: &mut Context, [count]: [Value; 1]) -> Outcome {
    cx.max_str_digits = cx.natural(count)?;
    Ok(Value::NONE)
}

/// A real number on its way to being text.
struct Numeral {
    negative: bool,
    prefix: &'static str,
    digits: String,
}

impl Numeral {
    fn of_float(number: f64, digits: String, spec: &Spec) -> Numeral {
        let shows_zero = || number.is_finite() && digits.bytes().all(|d| !matches!(d, b'1'..=b'9'));
        let hidden = number.is_nan() || (spec.no_negative_zero && shows_zero());
        Numeral { negative: number.is_sign_negative() && !hidden, prefix: "", digits }
    }

    /// The text, with the sign, grouping and padding of a specification.
    fn lay_out(&self, spec: &Spec) -> StrBuf {
        let sign = match spec.sign {
            _ if self.negative => "-",
            Some(Sign::Plus) => "+",
            Some(Sign::Space) => " ",
            _ => "",
        };
        let lead = [sign, self.prefix].concat();
        let align = spec.align.unwrap_or(if spec.zero { Align::AfterSign } else { Align::Right });
        let Some(mark) = spec.grouping else {
            return spec.pad_signed(&lead, Str::Narrow(self.digits.as_bytes()), align);
        };
        let (size, end) = match spec.letter() {
            Some('b' | 'o' | 'x' | 'X') => (4, None),
            _ => (3, self.digits.find(|c: char| !c.is_ascii_digit())),
        };
        let (whole, rest) = self.digits.split_at(end.unwrap_or(self.digits.len()));
        let pads_with_digits = align == Align::AfterSign && spec.filler() == u32::from('0');
        let room = spec.width.saturating_sub(lead.len() + rest.len());
        let width = if pads_with_digits && !whole.is_empty() { room } else { 0 };
        let mut body = grouped(whole, size, mark as u8, width);
        body.extend(rest.bytes());
        spec.pad_signed(&lead, Str::Narrow(&body), align)
    }
}

/// Digits in groups, with leading zeros, also in groups, up to a width.
fn grouped(digits: &str, size: usize, mark: u8, width: usize) -> Vec<u8> {
    let (mut backward, mut digits) = (Vec::new(), digits.bytes().rev());
    while digits.len() > 0 || backward.len() < width {
        if backward.len() % (size + 1) == size {
            backward.push(mark);
        }
        backward.push(digits.next().unwrap_or(b'0'));
    }
    backward.reverse();
    backward
}

fn is_negative(cx: &Context, number: Value) -> bool {
    cx.compare_numbers(number, Value::int(0)) == Some(Some(Ordering::Less))
}

pub fn int_repr(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    if let Some(Real::Word(word)) = cx.real(number) {
        return Ok(cx.new_str(Str::Narrow(itoa::Buffer::new().format(word).as_bytes())));
    }
    let sign = if is_negative(cx, number) { "-" } else { "" };
    let digits = integer_digits(cx, number, 10)?;
    Ok(cx.new_str([sign, &digits].concat()))
}

pub fn float_repr(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    let number = cx.float(number)?;
    if (1e-4..1e16).contains(&number.abs()) {
        return Ok(cx.new_str(ryu::Buffer::new().format_finite(number)));
    }
    Ok(cx.new_str(float_text(number, &Spec::default(), Whole::PointZero)))
}

fn complex_repr(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    let text = complex_text(complex(cx, number)?, &Spec::default());
    Ok(cx.new_str(text))
}

/// Reads a specification, and checks that its kind is one of `kinds` and that there is room.
fn spec_for(cx: &mut Context, text: Value, type_name: Value, kinds: &str) -> Result<Spec, Fault> {
    let type_name = cx.text(type_name)?;
    let spec = Spec::parse(cx.unicode, cx.text(text)?, None, &type_name)?;
    if spec.letter().is_some_and(|kind| !kinds.contains(kind)) {
        return Err(spec.unknown_kind(&type_name));
    }
    if spec.precision.is_some_and(|precision| precision > i32::MAX as usize) {
        return Err(Fault::value("precision too big"));
    }
    cx.reserve(spec.width.saturating_add(spec.precision.unwrap_or(0)), 4)?;
    Ok(spec)
}

pub fn int_format(cx: &mut Context, [number, spec, type_name]: [Value; 3]) -> Outcome {
    let spec = spec_for(cx, spec, type_name, "bcdoxXneEfFgG%")?;
    let text = match spec.letter() {
        Some('e' | 'E' | 'f' | 'F' | 'g' | 'G' | '%') => {
            float_text(to_float(cx, number)?, &spec, Whole::PointZero)
        }
        _ if spec.precision.is_some() => return Err(not_for_integers("Precision")),
        _ if spec.no_negative_zero => return Err(not_for_integers("Negative zero coercion (z)")),
        Some('c') => character_text(cx, number, &spec)?,
        _ => integer_text(cx, number, &spec)?,
    };
    Ok(cx.new_str(text))
}

fn not_for_integers(what: &str) -> Fault {
    Fault::value(format!("{what} not allowed in integer format specifier"))
}

fn integer_text(cx: &Context, number: Value, spec: &Spec) -> Result<StrBuf, Fault> {
    let (radix, prefix) = match spec.letter() {
        Some('b') => (2, "0b"),
        Some('o') => (8, "0o"),
        Some('x') => (16, "0x"),
        Some('X') => (16, "0X"),
        _ => (10, ""),
    };
    let mut digits = integer_digits(cx, number, radix)?;
    if prefix == "0X" {
        digits.make_ascii_uppercase();
    }
    let negative = is_negative(cx, number);
    Ok(Numeral { negative, prefix: if spec.alternate { prefix } else { "" }, digits }.lay_out(spec))
}

fn character_text(cx: &Context, number: Value, spec: &Spec) -> Result<StrBuf, Fault> {
    let refuse =
        |what| Fault::value(format!("{what} not allowed with integer format specifier 'c'"));
    match cx.real(number) {
        _ if spec.sign.is_some() => Err(refuse("Sign")),
        _ if spec.alternate => Err(refuse("Alternate form (#)")),
        Some(Real::Word(point @ 0..0x11_0000)) => {
            Ok(spec.pad(Str::Wide(&[point as u32]), Align::Right))
        }
        Some(Real::Word(_)) => Err(Fault::overflow("%c arg not in range(0x110000)")),
        _ => Err(Fault::overflow("Python int too large to convert to C long")),
    }
}

pub fn float_format(cx: &mut Context, [number, spec, type_name]: [Value; 3]) -> Outcome {
    let spec = spec_for(cx, spec, type_name, "eEfFgGn%\0")?;
    let text = float_text(cx.float(number)?, &spec, Whole::PointZero);
    Ok(cx.new_str(text))
}

fn float_text(number: f64, spec: &Spec, ending: Whole) -> StrBuf {
    let (magnitude, alternate) = (number.abs(), spec.alternate);
    let precision = spec.precision.unwrap_or(6);
    let digits = match spec.letter() {
        None | Some('\0') if spec.precision.is_none() => {
            shortest_digits(magnitude, alternate, ending)
        }
        None | Some('\0') => general_digits(magnitude, precision, alternate, ending),
        Some('%') => float_digits(magnitude * 100.0, 'f', precision, alternate) + "%",
        Some(kind) => float_digits(magnitude, kind, precision, alternate),
    };
    Numeral::of_float(number, digits, spec).lay_out(spec)
}

fn complex_format(cx: &mut Context, [number, spec, type_name]: [Value; 3]) -> Outcome {
    let spec = spec_for(cx, spec, type_name, "eEfFgGn\0")?;
    let refuse = |what| Fault::value(format!("{what} is not allowed in complex format specifier"));
    if spec.filler() == u32::from('0') {
        return Err(refuse("Zero padding"));
    }
    if spec.align == Some(Align::AfterSign) {
        return Err(refuse("'=' alignment flag"));
    }
    let text = complex_text(complex(cx, number)?, &spec);
    Ok(cx.new_str(text))
}

fn complex_text(number: Complex, spec: &Spec) -> StrBuf {
    let part = |number, sign| {
        float_text(number, &Spec { width: 0, sign, ..*spec }, Whole::Bare).as_str().to_string()
    };
    let both = || part(number.re, spec.sign) + &part(number.im, Some(Sign::Plus));
    let text = match spec.letter() {
        None | Some('\0') if number.re.to_bits() == 0 => part(number.im, spec.sign) + "j",
        None | Some('\0') => format!("({}j)", both()),
        Some(_) => both() + "j",
    };
    spec.pad(Str::Narrow(text.as_bytes()), Align::Right)
}
