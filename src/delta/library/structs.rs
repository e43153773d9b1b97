//! Records of C values, as a `struct` format lays them out. Its faults are of the kind `struct`.
//! The details of one for an integer that does not fit are the letter of its code, and its size.

use std::rc::Rc;

use crate::delta::language::memory_views::scalar::{Kind, Scalar};
use crate::delta::language::numbers::complex::{Complex, give};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, Native, Real, Ref, Value};

primitives![
    Reads "make-layout" make "(format): the layout that a byte string describes.",
    Reads "make-complex-layout" make_with_complex "(format): the same, where F and D stand for \
        complex numbers.",
    Reads "layout-size" size "(layout): how many bytes a record takes.",
    Reads "layout-count" count "(layout): how many values it holds.",
    Reads "layout-codes" codes "(layout): a string with the code of each value.",
    Reads "layout-pack" pack "(layout values): the %bytes of a record; 'undecided if a value must \
        first be made a number or a bool.",
    Reads "layout-unpack" unpack "(layout data offset): a tuple of the values of the record there.",
];

#[derive(Clone, Copy)]
enum Content {
    Scalar(Scalar),
    /// A real part and an imaginary part, each of this type.
    Complex(Scalar),
    /// `s`
    Bytes,
    /// `p`: bytes that follow their length.
    Counted,
}

/// `count` values of one type and size, end to end.
struct Run {
    code: u8,
    content: Content,
    offset: usize,
    size: usize,
    count: usize,
}

struct Layout {
    runs: Vec<Run>,
    size: usize,
    count: usize,
    /// The byte order, if the sizes are the standard ones.
    little_endian: Option<bool>,
}

impl Native for Rc<Layout> {}

fn error(message: impl Into<String>) -> Fault {
    Fault::new("struct", message)
}

impl Layout {
    fn parse(format: &[u8], has_complex: bool) -> Result<Layout, Fault> {
        if format.contains(&0) {
            return Err(error("embedded null character"));
        }
        let (little_endian, mut rest) = match format {
            [b'<', rest @ ..] => (Some(true), rest),
            [b'>' | b'!', rest @ ..] => (Some(false), rest),
            [b'=', rest @ ..] => (Some(cfg!(target_endian = "little")), rest),
            [b'@', rest @ ..] | rest => (None, rest),
        };
        let mut layout = Layout { runs: Vec::new(), size: 0, count: 0, little_endian };
        while !rest.is_empty() {
            let end = rest.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(rest.len());
            let digits = String::from_utf8_lossy(&rest[..end]);
            let repeat =
                if end == 0 { 1 } else { digits.parse::<isize>().map_err(|_| too_long())? };
            match rest.get(end) {
                None => return Err(error("repeat count given without format specifier")),
                Some(b' ' | b'\t'..=b'\r') if end == 0 => {}
                Some(&code) => layout.push(code, repeat.unsigned_abs(), has_complex)?,
            }
            rest = &rest[end + 1..];
        }
        Ok(layout)
    }

    fn push(&mut self, code: u8, repeat: usize, has_complex: bool) -> Result<(), Fault> {
        let (content, size, count) = match code {
            b's' | b'x' => (Content::Bytes, repeat, 1),
            b'p' => (Content::Counted, repeat, 1),
            b'F' | b'D' if has_complex => {
                let part = self.align_for(code.to_ascii_lowercase())?;
                (Content::Complex(part), 2 * part.size, repeat)
            }
            _ => {
                let scalar = self.align_for(code)?;
                (Content::Scalar(scalar), scalar.size, repeat)
            }
        };
        if code != b'x' {
            self.runs.push(Run { code, content, offset: self.size, size, count });
            self.count = self.count.saturating_add(count);
        }
        self.size = self.size.saturating_add(size.saturating_mul(count));
        isize::try_from(self.size).map(drop).map_err(|_| too_long())
    }

    /// The type that a code names. Padding is added if the next value of that type needs it.
    fn align_for(&mut self, code: u8) -> Result<Scalar, Fault> {
        let scalar = match self.little_endian {
            Some(little_endian) => Scalar::standard(code, little_endian),
            None => Scalar::native(code).filter(|scalar| scalar.kind != Kind::Character),
        };
        let scalar = scalar.ok_or_else(|| error("bad char in struct format"))?;
        if self.little_endian.is_none() {
            self.size = self.size.next_multiple_of(scalar.size);
        }
        Ok(scalar)
    }

    /// The run and the place of each value.
    fn fields(&self) -> impl Iterator<Item = (&Run, std::ops::Range<usize>)> {
        self.runs.iter().flat_map(|run| {
            let starts = (0..run.count).map(|index| run.offset + index * run.size);
            starts.map(move |start| (run, start..start + run.size))
        })
    }

    /// The bits for a value, or `None` if the prelude must convert it first.
    fn bits(
        &self,
        cx: &Context,
        code: char,
        scalar: Scalar,
        value: Value,
    ) -> Result<Option<u64>, Fault> {
        let is_checked = scalar.size == 2 || self.little_endian.is_some();
        match (scalar.encode(cx, value), scalar.kind, cx.real(value)) {
            (Some(bits), Kind::Float, _)
                if is_checked
                    && scalar.float(bits).is_infinite()
                    && cx.float(value)?.is_finite() =>
            {
                Err(match value.as_int() {
                    Some(_) => error("int too large to convert"),
                    None => Fault::overflow(format!("float too large to pack with {code} format")),
                })
            }
            (Some(bits), ..) => Ok(Some(bits)),
            (_, Kind::Byte, _) => Err(error("char format requires a bytes object of length 1")),
            (_, Kind::Float | Kind::Bool, _) | (_, _, None | Some(Real::Float(_))) => Ok(None),
            (_, _, Some(number)) => {
                let details = vec![Value::count(code as usize), Value::count(scalar.size)];
                Err(Fault::detailed("struct", Self::range_complaint(code, scalar, number), details))
            }
        }
    }

    /// The words of CPython 3.11 depend on the C type through which it reads the integer.
    fn range_complaint(code: char, scalar: Scalar, number: Real) -> String {
        let is_foreign = scalar.little_endian != cfg!(target_endian = "little");
        let is_unsigned =
            scalar.kind == Kind::Unsigned && (scalar.size == 4 || (scalar.size == 2 && is_foreign));
        let is_readable = match number {
            Real::Word(word) => word >= 0 || !is_unsigned,
            Real::Big(big) => is_unsigned && u64::try_from(big).is_ok(),
            Real::Float(_) => false,
        };
        let name = match code {
            _ if code == 'P' || (scalar.size == 8 && is_foreign) => {
                return "int too large to convert".into();
            }
            _ if scalar.size == 8 || !is_readable => return "argument out of range".into(),
            'b' => "byte".into(),
            'B' => "ubyte".into(),
            'h' if !is_foreign => "short".into(),
            'H' if !is_foreign => "ushort".into(),
            _ => format!("'{code}'"),
        };
        let (least, most) = scalar.range().into_inner();
        format!("{name} format requires {least} <= number <= {most}")
    }
}

fn too_long() -> Fault {
    error("total struct size too long")
}

fn layout(cx: &Context, value: Value) -> Result<Rc<Layout>, Fault> {
    cx.native::<Rc<Layout>>(value).cloned()
}

fn make(cx: &mut Context, [format]: [Value; 1]) -> Outcome {
    store_layout(cx, Layout::parse(cx.bytes(format)?, false)?)
}

fn make_with_complex(cx: &mut Context, [format]: [Value; 1]) -> Outcome {
    store_layout(cx, Layout::parse(cx.bytes(format)?, true)?)
}

fn store_layout(cx: &mut Context, layout: Layout) -> Outcome {
    cx.reserve(layout.runs.len(), size_of::<Run>())?;
    Ok(cx.alloc(Ref::NULL, Meta::Native(Box::new(Rc::new(layout)))).into())
}

fn size(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(Value::count(layout(cx, value)?.size))
}

fn count(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(Value::count(layout(cx, value)?.count))
}

fn codes(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    let layout = layout(cx, value)?;
    cx.reserve(layout.count, 1)?;
    Ok(cx.new_str(layout.fields().map(|(run, _)| char::from(run.code)).collect::<String>()))
}

fn pack(cx: &mut Context, [value, values]: [Value; 2]) -> Outcome {
    let layout = layout(cx, value)?;
    cx.reserve(layout.size, 1)?;
    let mut record = vec![0; layout.size];
    for ((run, place), &value) in layout.fields().zip(cx.sequence(values)?) {
        let (place, code) = (&mut record[place], char::from(run.code));
        let bytes = || {
            cx.bytes(value)
                .map_err(|_| error(format!("argument for '{code}' must be a bytes object")))
        };
        match run.content {
            Content::Scalar(scalar) => match layout.bits(cx, code, scalar, value)? {
                Some(bits) => scalar.store(place, bits),
                None => return Ok(Value::UNDECIDED),
            },
            Content::Complex(part) => {
                let Some(&Meta::Complex(re, im)) = cx.meta(value) else {
                    return Ok(Value::UNDECIDED);
                };
                for (place, number) in place.chunks_mut(part.size).zip([re, im]) {
                    part.store(place, part.encode(cx, Value::float(number)).unwrap_or_default());
                }
            }
            Content::Bytes => _ = fill(place, bytes()?),
            Content::Counted => {
                if let (bytes, [length, place @ ..]) = (bytes()?, place) {
                    *length = fill(place, bytes).try_into().unwrap_or(u8::MAX);
                }
            }
        }
    }
    Ok(cx.new_bytes(record))
}

/// Copies as many bytes as there is room for, and says how many.
fn fill(place: &mut [u8], bytes: &[u8]) -> usize {
    let length = place.len().min(bytes.len());
    place[..length].copy_from_slice(&bytes[..length]);
    length
}

fn unpack(cx: &mut Context, [value, data, offset]: [Value; 3]) -> Outcome {
    let (layout, offset) = (layout(cx, value)?, cx.natural(offset)?);
    let record = cx.bytes(data)?.get(offset..offset + layout.size);
    let record = record.ok_or_else(|| Fault::expected("a whole record"))?.to_vec();
    cx.reserve(layout.count, size_of::<Value>())?;
    let values = layout.fields().map(|(run, place)| match (run.content, &record[place]) {
        (Content::Scalar(scalar), place) => scalar.decode(cx, scalar.load(place)),
        (Content::Complex(part), place) => {
            let (re, im) = place.split_at(part.size);
            give(cx, Complex::new(part.float(part.load(re)), part.float(part.load(im))))
        }
        (Content::Counted, [length, bytes @ ..]) => {
            Ok(cx.new_bytes(bytes[..bytes.len().min(usize::from(*length))].to_vec()))
        }
        (_, bytes) => Ok(cx.new_bytes(bytes.to_vec())),
    });
    let values = values.collect::<Result<_, _>>()?;
    Ok(cx.tuple_from(values))
}
