//! Hashing and comparing plain data: values whose meaning no user code can change.
//!
//! They are the symbols, and the exact instances of `%none`, `%bool`, `%int`, `%float`, `%str`
//! and `%bytes`, with `%tuple`s of those. Hashes are CPython's under `PYTHONHASHSEED=0`.

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use num_traits::{FromPrimitive, ToPrimitive, float::FloatCore};

use super::{Meta, Object, Store, Tag, Value, classes};

/// Numbers hash to their value modulo this prime.
const MODULUS: u64 = (1 << 61) - 1;

/// Tuples nested deeper than this are left to the prelude, which has a stack for them.
const DEPTH: u32 = 16;

#[inline(always)]
fn signed(magnitude: u64, negative: bool) -> i64 {
    never_minus_one(if negative { -(magnitude as i64) } else { magnitude as i64 })
}

#[inline(always)]
fn never_minus_one(hash: i64) -> i64 {
    if hash == -1 { -2 } else { hash }
}

#[inline(always)]
pub fn hash_int(number: i64) -> i64 {
    if (number as u64) < MODULUS {
        return number;
    }
    signed(number.unsigned_abs() % MODULUS, number < 0)
}

pub fn hash_big(number: &BigInt) -> i64 {
    signed((number.magnitude() % MODULUS).to_u64().unwrap_or(0), number.sign() == Sign::Minus)
}

pub fn hash_float(number: f64) -> i64 {
    if number.is_nan() {
        return hash_identity(Value::from_parts(Tag::Float, number.to_bits()));
    }
    if number.is_infinite() {
        return signed(314_159, number < 0.0);
    }
    let (mantissa, exponent, sign) = number.integer_decode();
    let shifted = u128::from(mantissa) << exponent.rem_euclid(61);
    signed((shifted % u128::from(MODULUS)) as u64, sign < 0)
}

pub fn hash_bytes(bytes: &[u8]) -> i64 {
    if bytes.is_empty() {
        return 0;
    }
    never_minus_one(siphasher::sip::SipHasher13::new().hash(bytes) as i64)
}

/// The hash of a value that equals only itself.
pub fn hash_identity(value: Value) -> i64 {
    if value.is_none() { 0xFCA8_6420 } else { never_minus_one(value.bits() as i64) }
}

/// Combines the hashes of a tuple's items, by CPython's variant of xxHash.
pub struct TupleHasher {
    state: u64,
    length: u64,
}

impl Default for TupleHasher {
    #[inline(always)]
    fn default() -> TupleHasher {
        TupleHasher { state: TupleHasher::SEED, length: 0 }
    }
}

impl TupleHasher {
    const SEED: u64 = 2_870_177_450_012_600_261;

    #[inline(always)]
    pub fn add(&mut self, hash: i64) {
        let lane = (hash as u64).wrapping_mul(14_029_467_366_897_019_727);
        let mixed = self.state.wrapping_add(lane).rotate_left(31);
        self.state = mixed.wrapping_mul(11_400_714_785_074_694_791);
        self.length += 1;
    }

    #[inline(always)]
    pub fn finish(self) -> i64 {
        match self.state.wrapping_add(self.length ^ TupleHasher::SEED ^ 3_527_539) as i64 {
            -1 => 1_546_275_796,
            hash => hash,
        }
    }
}

impl Store {
    /// The hash of plain data.
    #[inline(always)]
    pub fn plain_hash(&self, value: Value) -> Option<i64> {
        self.hash_within(value, DEPTH)
    }

    #[inline(always)]
    fn hash_within(&self, value: Value, depth: u32) -> Option<i64> {
        match value.tag() {
            Tag::Int | Tag::Bool => Some(hash_int(value.bits() as i64)),
            _ => self.hash_other(value, depth),
        }
    }

    fn hash_other(&self, value: Value, depth: u32) -> Option<i64> {
        let Some(object) = value.as_ref().map(|location| self.object(location)) else {
            return Some(value.as_float().map_or_else(|| hash_identity(value), hash_float));
        };
        match (object.class, &object.meta) {
            (classes::STR, Meta::Text(_)) => self.str_hash(value),
            _ if self.alarm.has_rung() => None,
            (classes::TUPLE, Meta::Tuple(items)) => {
                let (mut hasher, depth) = (TupleHasher::default(), depth.checked_sub(1)?);
                for item in items.iter() {
                    hasher.add(self.hash_within(*item, depth)?);
                }
                Some(hasher.finish())
            }
            (classes::INT, Meta::BigInt(number)) => Some(hash_big(number)),
            (classes::BYTES, Meta::Bytes(bytes)) => Some(bytes.lasting_hash()),
            _ => None,
        }
    }

    /// `a is b or a == b`, if that can be told from plain data.
    #[inline(always)]
    pub fn plain_equal(&self, a: Value, b: Value) -> Option<bool> {
        self.equal_within(a, b, DEPTH)
    }

    #[inline(always)]
    fn equal_within(&self, a: Value, b: Value, depth: u32) -> Option<bool> {
        match (a.tag(), b.tag()) {
            _ if a == b => Some(true),
            (Tag::Int, Tag::Int) => Some(false),
            _ if self.are_other_strings(a, b) => Some(false),
            _ => self.equal_other(a, b, depth),
        }
    }

    /// Whether two values are exact strings whose lengths or known hashes tell them apart.
    #[inline(always)]
    fn are_other_strings(&self, a: Value, b: Value) -> bool {
        let text = |value: Value| match self.object(value.as_ref()?) {
            Object { class: classes::STR, meta: Meta::Text(text), .. } => Some(text),
            _ => None,
        };
        text(a).zip(text(b)).is_some_and(|(a, b)| match (a.hash.get(), b.hash.get()) {
            (-1, _) | (_, -1) => a.len() != b.len(),
            (a, b) => a != b,
        })
    }

    fn equal_other(&self, a: Value, b: Value, depth: u32) -> Option<bool> {
        use classes::{BOOL, BYTES, FLOAT, INT, NONE, STR, TUPLE};
        let is_plain = |value: Value| {
            value.tag() == Tag::Sym
                || matches!(self.class_of(value), NONE | BOOL | INT | FLOAT | STR | BYTES | TUPLE)
        };
        self.alarm.silent()?;
        match (self.class_of(a), self.class_of(b)) {
            (STR, STR) => Some(self.str(a)? == self.str(b)?),
            (TUPLE, TUPLE) => {
                let (a, b, depth) = (self.items(a)?, self.items(b)?, depth.checked_sub(1)?);
                for (a, b) in a.iter().zip(b) {
                    if !self.equal_within(*a, *b, depth)? {
                        return Some(false);
                    }
                }
                Some(a.len() == b.len())
            }
            (BOOL | INT | FLOAT, BOOL | INT | FLOAT) => {
                Some(self.compare_numbers(a, b)? == Some(Ordering::Equal))
            }
            (BYTES, BYTES) => match (self.meta(a)?, self.meta(b)?) {
                (Meta::Bytes(a), Meta::Bytes(b)) => Some(a == b),
                _ => None,
            },
            _ => (is_plain(a) && is_plain(b)).then_some(false),
        }
    }

    /// The exact order of two real numbers of any class: `Some(None)` if either is a NaN, and
    /// `None` if either is not a number.
    pub fn compare_numbers(&self, a: Value, b: Value) -> Option<Option<Ordering>> {
        use Real::{Big, Float, Word};
        Some(match (self.real(a)?, self.real(b)?) {
            (Word(a), Word(b)) => Some(a.cmp(&b)),
            (Float(a), Float(b)) => a.partial_cmp(&b),
            (Big(a), Big(b)) => Some(a.cmp(b)),
            (Word(a), Big(b)) => Some(BigInt::from(a).cmp(b)),
            (Big(a), Word(b)) => Some(a.cmp(&b.into())),
            (Word(a), Float(b)) => compare_word(a, b),
            (Float(a), Word(b)) => compare_word(b, a).map(Ordering::reverse),
            (Big(a), Float(b)) => compare_big(a, b),
            (Float(a), Big(b)) => compare_big(b, a).map(Ordering::reverse),
        })
    }

    /// The meta-value of a real number of any class.
    #[inline]
    pub fn real(&self, value: Value) -> Option<Real<'_>> {
        let value = match self.meta(value) {
            Some(Meta::BigInt(number)) => return Some(Real::Big(number)),
            Some(Meta::Number(number)) => *number,
            _ => value,
        };
        match value.tag() {
            Tag::Int | Tag::Bool => Some(Real::Word(value.bits() as i64)),
            _ => value.as_float().map(Real::Float),
        }
    }
}

/// `(meta-num n)`
#[derive(Clone, Copy, Debug)]
pub enum Real<'a> {
    Word(i64),
    Big(&'a BigInt),
    Float(f64),
}

fn compare_word(integer: i64, float: f64) -> Option<Ordering> {
    if integer.unsigned_abs() < 1 << 53 {
        return (integer as f64).partial_cmp(&float);
    }
    compare_big(&integer.into(), float)
}

fn compare_big(integer: &BigInt, float: f64) -> Option<Ordering> {
    match BigInt::from_f64(float) {
        Some(whole) => Some(integer.cmp(&whole).then(0.0.partial_cmp(&float.fract())?)),
        None => 0.0.partial_cmp(&float),
    }
}
