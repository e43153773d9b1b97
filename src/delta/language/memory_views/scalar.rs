//! One value of a C type, as bytes.

use std::ffi::c_long;
use std::ops::RangeInclusive;

use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, Real, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Signed,
    Unsigned,
    /// Unsigned when read, but it takes a negative number too.
    Pointer,
    Float,
    Bool,
    /// A byte string of length 1.
    Byte,
    /// A string of length 1.
    Character,
}

/// A type, as one letter of a `struct` format names it.
#[derive(Clone, Copy)]
pub struct Scalar {
    pub kind: Kind,
    pub size: usize,
    pub little_endian: bool,
}

impl Scalar {
    /// The type in the size that is the same on every machine.
    #[inline]
    pub fn standard(code: u8, little_endian: bool) -> Option<Scalar> {
        let integer = if code.is_ascii_lowercase() { Kind::Signed } else { Kind::Unsigned };
        let (kind, size) = match code {
            b'c' => (Kind::Byte, 1),
            b'?' => (Kind::Bool, 1),
            b'b' | b'B' => (integer, 1),
            b'h' | b'H' => (integer, 2),
            b'i' | b'I' | b'l' | b'L' => (integer, 4),
            b'q' | b'Q' => (integer, 8),
            b'e' => (Kind::Float, 2),
            b'f' => (Kind::Float, 4),
            b'd' => (Kind::Float, 8),
            _ => return None,
        };
        Some(Scalar { kind, size, little_endian })
    }

    /// The type as this machine has it.
    #[inline]
    pub fn native(code: u8) -> Option<Scalar> {
        let little_endian = cfg!(target_endian = "little");
        let (kind, size) = match code {
            b'l' => (Kind::Signed, size_of::<c_long>()),
            b'L' => (Kind::Unsigned, size_of::<c_long>()),
            b'n' => (Kind::Signed, size_of::<usize>()),
            b'N' => (Kind::Unsigned, size_of::<usize>()),
            b'P' => (Kind::Pointer, size_of::<usize>()),
            b'w' => (Kind::Character, 4),
            _ => return Scalar::standard(code, little_endian),
        };
        Some(Scalar { kind, size, little_endian })
    }

    /// The integers that it can hold.
    pub fn range(self) -> RangeInclusive<i128> {
        let half = 1_i128 << (8 * self.size - 1);
        match self.kind {
            Kind::Signed => -half..=half - 1,
            Kind::Pointer => -half..=2 * half - 1,
            _ => 0..=2 * half - 1,
        }
    }

    /// The bits that stand for a value, if it is plain data of the right kind and in range. A
    /// float that is too large becomes an infinity.
    #[inline]
    pub fn encode(self, cx: &Context, value: Value) -> Option<u64> {
        match self.kind {
            Kind::Signed | Kind::Unsigned | Kind::Pointer => {
                let number = match cx.real(value)? {
                    Real::Word(number) => number.into(),
                    Real::Big(number) => number.try_into().ok()?,
                    Real::Float(_) => return None,
                };
                self.range().contains(&number).then_some(number as u64)
            }
            Kind::Float => {
                let number = value.as_float().or(value.as_int().map(|word| word as f64))?;
                // A NaN's payload is its identity in the store, which is no part of its value.
                let number = if number.is_nan() { f64::NAN.copysign(number) } else { number };
                Some(match self.size {
                    2 => half_bits(number),
                    4 => (number as f32).to_bits().into(),
                    _ => number.to_bits(),
                })
            }
            Kind::Bool => [Value::FALSE, Value::TRUE].contains(&value).then_some(value.bits()),
            Kind::Byte => match cx.meta(value)? {
                Meta::Bytes(bytes) if bytes.len() == 1 => Some(bytes[0].into()),
                _ => None,
            },
            Kind::Character => cx.str(value).filter(|text| text.len() == 1)?.get(0).map(u64::from),
        }
    }

    pub fn float(self, bits: u64) -> f64 {
        match self.size {
            2 => half_value(bits),
            4 => f32::from_bits(bits as u32).into(),
            _ => f64::from_bits(bits),
        }
    }

    /// The value that some bits stand for.
    #[inline]
    pub fn decode(self, cx: &mut Context, bits: u64) -> Outcome {
        let unused = 64 - 8 * self.size;
        Ok(match self.kind {
            Kind::Signed => Value::int((bits << unused) as i64 >> unused),
            Kind::Unsigned | Kind::Pointer => {
                i64::try_from(bits).map_or_else(|_| cx.new_int(bits), Value::int)
            }
            Kind::Float => Value::float(self.float(bits)),
            Kind::Bool => Value::bool(bits != 0),
            Kind::Byte => cx.new_bytes(vec![bits as u8]),
            Kind::Character if bits <= 0x10_FFFF => cx.new_char(bits as u32),
            Kind::Character => {
                let range = "is not in range [U+0000; U+10ffff]";
                return Err(Fault::value(format!("character U+{bits:x} {range}")));
            }
        })
    }

    /// The bits in a place of the type's size.
    #[inline]
    pub fn load(self, place: &[u8]) -> u64 {
        let append = |bits, byte: &u8| bits << 8 | u64::from(*byte);
        match (self.little_endian, place.try_into()) {
            (true, Ok(word)) => u64::from_le_bytes(word),
            (true, Err(_)) => place.iter().rfold(0, append),
            (false, _) => place.iter().fold(0, append),
        }
    }

    /// Fills a place of the type's size.
    #[inline]
    pub fn store(self, place: &mut [u8], bits: u64) {
        match <&mut [u8; 8]>::try_from(&mut *place) {
            Ok(word) => *word = bits.to_le_bytes(),
            Err(_) => place.iter_mut().zip(bits.to_le_bytes()).for_each(|(at, byte)| *at = byte),
        }
        if !self.little_endian {
            place.reverse();
        }
    }
}

const HALF_INFINITY: u64 = 0x7C00;

/// IEEE 754's binary16, rounded once, with ties to even.
fn half_bits(number: f64) -> u64 {
    let size = number.abs();
    let exponent = libm::ilogb(size).clamp(-14, 16);
    let steps = libm::scalbn(size, 10 - exponent).round_ties_even() as u32;
    let finite = (((exponent + 14) as u64) << 10) + u64::from(steps);
    let bits = if size.is_nan() { HALF_INFINITY | 0x200 } else { finite.min(HALF_INFINITY) };
    u64::from(number.is_sign_negative()) << 15 | bits
}

fn half_value(bits: u64) -> f64 {
    let size = match ((bits >> 10 & 31) as i32, (bits & 0x3FF) as f64) {
        (31, 0.0) => f64::INFINITY,
        (31, _) => f64::NAN,
        (0, fraction) => libm::scalbn(fraction, -24),
        (exponent, fraction) => libm::scalbn(1024.0 + fraction, exponent - 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}
