//! UTF-8, UTF-16 and UTF-32.

use super::{Obstacle, Progress, invalid, unfinished};
use crate::charsets::join_surrogates;
use crate::delta::language::text::view::seek;
use crate::store::{Str, StrBuf};

const NO_SURROGATES: &str = "surrogates not allowed";

/// Which end of a unit comes first.
#[derive(Clone, Copy)]
pub enum Order {
    Little,
    Big,
}

impl Order {
    fn write<const N: usize>(self, mut little_endian: [u8; N], out: &mut Vec<u8>) {
        if let Order::Big = self {
            little_endian.reverse();
        }
        out.extend(little_endian);
    }

    fn read(self, unit: &[u8]) -> u32 {
        let shift_in = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
        match self {
            Order::Little => unit.iter().rfold(0, shift_in),
            Order::Big => unit.iter().fold(0, shift_in),
        }
    }
}

/// The one or two units of a code point in UTF-16. A surrogate is its own unit.
pub fn utf_16_units(point: u32) -> impl Iterator<Item = u32> {
    let (first, second) = match point.checked_sub(0x1_0000) {
        Some(offset) => (0xD800 | offset >> 10, Some(0xDC00 | offset & 0x3FF)),
        None => (point, None),
    };
    std::iter::once(first).chain(second)
}

pub fn encode_8(text: Str, out: &mut Vec<u8>) -> Progress {
    if let Str::Narrow(bytes) = text
        && bytes.is_ascii()
    {
        out.extend_from_slice(bytes);
        return Ok(());
    }
    for (at, point) in text.points().enumerate() {
        match char::from_u32(point) {
            Some(_) if point < 0x80 => out.push(point as u8),
            Some(character) => out.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            None => {
                let stop = seek(text, at, |point| char::from_u32(point).is_some());
                return invalid(at..stop, NO_SURROGATES);
            }
        }
    }
    Ok(())
}

pub fn decode_8(bytes: &[u8], is_final: bool, out: &mut StrBuf) -> Progress {
    let error = match str::from_utf8(bytes) {
        Ok(text) => {
            out.push_str(text);
            return Ok(());
        }
        Err(error) => error,
    };
    let at = error.valid_up_to();
    out.push_str(str::from_utf8(&bytes[..at]).unwrap_or_default());
    match (error.error_len(), &bytes[at..]) {
        (None, _) => unfinished(at..bytes.len(), "unexpected end of data"),
        // The handler `surrogatepass` may accept this, once it has the third byte.
        (_, [0xED, 0xA0..=0xBF]) if !is_final => unfinished(at..bytes.len(), ""),
        (Some(length), [0xC2..=0xF4, ..]) => invalid(at..at + length, "invalid continuation byte"),
        (Some(length), _) => invalid(at..at + length, "invalid start byte"),
    }
}

fn scalar(at: usize, point: u32) -> Result<u32, Obstacle> {
    if char::from_u32(point).is_some() { Ok(point) } else { invalid(at..at + 1, NO_SURROGATES) }
}

pub fn encode_16(order: Order, text: Str, out: &mut Vec<u8>) -> Progress {
    for (at, point) in text.points().enumerate() {
        utf_16_units(scalar(at, point)?)
            .for_each(|unit| order.write((unit as u16).to_le_bytes(), out));
    }
    Ok(())
}

pub fn decode_16(order: Order, bytes: &[u8], out: &mut StrBuf) -> Progress {
    let unit = |at: usize| bytes.get(at..at + 2).map(|unit| order.read(unit));
    let mut at = 0;
    while at < bytes.len() {
        match (unit(at), unit(at + 2)) {
            (None, _) => return unfinished(at..bytes.len(), "truncated data"),
            (Some(0xDC00..0xE000), _) => return invalid(at..at + 2, "illegal encoding"),
            (Some(high @ 0xD800..0xDC00), Some(low @ 0xDC00..0xE000)) => {
                out.push(join_surrogates(high, low));
                at += 2;
            }
            (Some(0xD800..0xDC00), None) => {
                return unfinished(at..bytes.len(), "unexpected end of data");
            }
            (Some(0xD800..0xDC00), _) => return invalid(at..at + 2, "illegal UTF-16 surrogate"),
            (Some(point), _) => out.push(point),
        }
        at += 2;
    }
    Ok(())
}

pub fn encode_32(order: Order, text: Str, out: &mut Vec<u8>) -> Progress {
    for (at, point) in text.points().enumerate() {
        order.write(scalar(at, point)?.to_le_bytes(), out);
    }
    Ok(())
}

pub fn decode_32(order: Order, bytes: &[u8], out: &mut StrBuf) -> Progress {
    for (index, unit) in bytes.chunks(4).enumerate() {
        let range = index * 4..index * 4 + unit.len();
        match order.read(unit) {
            _ if unit.len() < 4 => return unfinished(range, "truncated data"),
            0xD800..0xE000 => {
                return invalid(range, "code point in surrogate code point range(0xd800, 0xe000)");
            }
            0x11_0000.. => return invalid(range, "code point not in range(0x110000)"),
            point => out.push(point),
        }
    }
    Ok(())
}
