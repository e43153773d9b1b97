//! Bytes as a row of items of one C type. A `format` is its `struct` code, perhaps after `@`.

use std::ops::Range;

pub mod scalar;

use self::scalar::Scalar;
use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;

primitives![
    Pure "scalar-size" size "(format): how many bytes an item takes.",
    Reads "scalar-read" read "(data format offset): the item that begins there, or 'missing.",
    Writes "scalar-write!" write "(buffer format offset x): replaces that item, or adds one if the \
        offset is the end; False unless x is plain data that fits.",
    Reads "scalars-unpack" unpack "(data format): a list of all the items.",
    Reads "scalars-pack" pack "(items format): their %bytes; 'undecided unless all are plain data \
        that fits.",
    Reads "gather" gather "(data offset stride size count): the %bytes of so many pieces of one \
        size, each a stride after the last.",
    Writes "scatter!" scatter "(buffer offset stride size data): overwrites such pieces.",
];

#[inline]
fn scalar(cx: &Context, format: Value) -> Result<Scalar, Fault> {
    let code = cx.text(format)?.points().next_back().and_then(|code| u8::try_from(code).ok());
    code.and_then(Scalar::native).ok_or_else(|| Fault::expected("the code of a C type"))
}

fn out_of_bounds() -> Fault {
    Fault::new("index", "buffer access out of bounds")
}

fn size(cx: &mut Context, [format]: [Value; 1]) -> Outcome {
    Ok(Value::count(scalar(cx, format)?.size))
}

fn read(cx: &mut Context, [data, format, offset]: [Value; 3]) -> Outcome {
    let (scalar, offset) = (scalar(cx, format)?, cx.natural(offset)?);
    let bits = cx.bytes(data)?.get(offset..offset + scalar.size).map(|place| scalar.load(place));
    bits.map_or(Ok(Value::MISSING), |bits| scalar.decode(cx, bits))
}

fn write(cx: &mut Context, [buffer, format, offset, item]: [Value; 4]) -> Outcome {
    let (scalar, offset) = (scalar(cx, format)?, cx.natural(offset)?);
    let Some(bits) = scalar.encode(cx, item) else { return Ok(Value::FALSE) };
    if offset == cx.bytes(buffer)?.len() {
        cx.reserve(1, scalar.size)?;
        cx.buffer_mut(buffer)?.resize(offset + scalar.size);
    }
    let place = cx.buffer_mut(buffer)?.get_mut(offset..offset + scalar.size);
    scalar.store(place.ok_or_else(out_of_bounds)?, bits);
    Ok(Value::TRUE)
}

fn unpack(cx: &mut Context, [data, format]: [Value; 2]) -> Outcome {
    let scalar = scalar(cx, format)?;
    let count = cx.bytes(data)?.len() / scalar.size;
    cx.reserve(count, size_of::<Value>())?;
    let bytes = cx.bytes(data)?.to_vec();
    let items = bytes.chunks_exact(scalar.size).map(|place| scalar.decode(cx, scalar.load(place)));
    let items = items.collect::<Result<_, _>>()?;
    Ok(cx.new_list(items))
}

fn pack(cx: &mut Context, [items, format]: [Value; 2]) -> Outcome {
    let (scalar, items) = (scalar(cx, format)?, cx.sequence(items)?);
    let mut bytes = vec![0; items.len() * scalar.size];
    for (place, &item) in bytes.chunks_exact_mut(scalar.size).zip(items) {
        let Some(bits) = scalar.encode(cx, item) else { return Ok(Value::UNDECIDED) };
        scalar.store(place, bits);
    }
    Ok(cx.new_bytes(bytes))
}

/// Pieces of one size, at even distances.
struct Pieces {
    offset: i64,
    stride: i64,
    size: usize,
    count: usize,
}

impl Pieces {
    /// Where each is, with pieces that touch joined into one. A range may be out of bounds.
    fn ranges(self) -> impl Iterator<Item = Range<usize>> {
        let (size, count) = match self.size.saturating_mul(self.count) {
            0 => (0, 0),
            whole if self.stride == self.size as i64 => (whole, 1),
            _ => (self.size, self.count),
        };
        (0..count as i64).map(move |index| {
            let start = self.offset.saturating_add(self.stride.saturating_mul(index)) as usize;
            start..start.saturating_add(size)
        })
    }
}

/// The stride of a single piece is of no use, and may be any integer.
fn pieces(cx: &Context, [offset, stride, size]: [Value; 3], count: usize) -> Result<Pieces, Fault> {
    let stride = if count > 1 { cx.word(stride)? } else { 0 };
    Ok(Pieces { offset: cx.word(offset)?, stride, size: cx.natural(size)?, count })
}

fn gather(cx: &mut Context, [data, offset, stride, size, count]: [Value; 5]) -> Outcome {
    let pieces = pieces(cx, [offset, stride, size], cx.natural(count)?)?;
    cx.reserve(pieces.count, pieces.size)?;
    let (data, mut bytes) = (cx.bytes(data)?, Vec::with_capacity(pieces.count * pieces.size));
    for range in pieces.ranges() {
        bytes.extend_from_slice(data.get(range).ok_or_else(out_of_bounds)?);
    }
    Ok(cx.new_bytes(bytes))
}

fn scatter(cx: &mut Context, [buffer, offset, stride, size, data]: [Value; 5]) -> Outcome {
    let data = cx.bytes(data)?.to_vec();
    let count = data.len().checked_div(cx.natural(size)?).unwrap_or(0);
    let pieces = pieces(cx, [offset, stride, size], count)?;
    let (buffer, mut rest) = (cx.buffer_mut(buffer)?, &data[..]);
    for range in pieces.ranges() {
        let piece = rest.split_off(..range.len());
        let (place, piece) = buffer.get_mut(range).zip(piece).ok_or_else(out_of_bounds)?;
        place.copy_from_slice(piece);
    }
    Ok(Value::NONE)
}
