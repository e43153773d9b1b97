//! Integers: number theory, and their bytes.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::arithmetic::{reserve_bits, spend_on, spend_on_product, wide};
use super::long::Long;
use crate::delta::{Context, Fault, Halt, Outcome};
use crate::store::{Real, Value};

primitives![
    Pure "to-int" exact_int "(n): the %int that equals an integer of any class.",
    Pure "int-nearest-quotient" quotient "(a b): a / b to the nearest integer, with ties to even, \
        for a positive b.",
    Pure "int-modular-power" modular_power "(base exponent modulus): `pow` of three integers.",
    Pure "int-gcd" gcd "(a b): their greatest common divisor.",
    Pure "int-square-root" square_root "(n): its square root, rounded down.",
    Pure "int-falling-product" falling_product "(n count): n × (n - 1) × …, to count factors.",
    Pure "int-to-bytes" to_bytes "(n length little-endian signed): n in that many bytes.",
    Reads "int-from-bytes" from_bytes "(bytes little-endian signed): the integer in them.",
];

fn exact_int(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    if let Some(Real::Word(word)) = cx.real(number) {
        return Ok(Value::int(word));
    }
    let number = cx.integer(number)?.into_owned();
    Ok(cx.new_int(number))
}

pub fn nearest_quotient(long: Long, dividend: &BigInt, divisor: &BigInt) -> Result<BigInt, Halt> {
    let (quotient, remainder) = long.divide(dividend, divisor)?;
    Ok(match (remainder << 1_u8).cmp(divisor) {
        Ordering::Less => quotient,
        Ordering::Equal if quotient.is_even() => quotient,
        _ => quotient + 1,
    })
}

fn quotient(cx: &mut Context, [dividend, divisor]: [Value; 2]) -> Outcome {
    if !cx.integer(divisor)?.is_positive() {
        return Err(Fault::expected("a positive divisor"));
    }
    spend_on(cx, [dividend, divisor])?;
    let quotient =
        nearest_quotient(Long::new(&cx.alarm), &*cx.integer(dividend)?, &*cx.integer(divisor)?)?;
    Ok(cx.new_int(quotient))
}

fn modular_power(cx: &mut Context, [base, exponent, modulus]: [Value; 3]) -> Outcome {
    if let (Some(base), Some(exponent @ 0..), Some(modulus @ 1..)) =
        (base.as_int(), exponent.as_int(), modulus.as_int())
    {
        let power = word_power(base.rem_euclid(modulus) as u64, exponent as u64, modulus as u64);
        return Ok(Value::int(power as i64));
    }
    let (bits, squarings) = (cx.integer(modulus)?.bits().max(64), cx.integer(exponent)?.bits());
    spend_on(cx, [base, modulus])?;
    spend_on_product(cx, bits, bits.saturating_mul(squarings))?;
    let (base, exponent, modulus) =
        (cx.integer(base)?, cx.integer(exponent)?, cx.integer(modulus)?);
    if modulus.is_zero() {
        return Err(Fault::value("pow() 3rd argument cannot be 0"));
    }
    let (long, size) = (Long::new(&cx.alarm), modulus.abs());
    let mut base = long.remainder(&base, &size)?;
    if exponent.is_negative() && !size.is_one() {
        let refusal = || Fault::value("base is not invertible for the given modulus");
        base = long.inverse(&base, &size)?.ok_or_else(refusal)?;
    }
    let power = long.remainder(&long.modular_power(&base, &exponent.abs(), &size)?, &modulus)?;
    Ok(cx.new_int(power))
}

fn word_power(mut base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64;
    let mut power = 1 % modulus;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = times(power, base);
        }
        (base, exponent) = (times(base, base), exponent >> 1);
    }
    power
}

fn gcd(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    if let (Some(a), Some(b)) = (a.as_int(), b.as_int()) {
        return Ok(wide(cx, a.unsigned_abs().gcd(&b.unsigned_abs()).into()));
    }
    spend_on(cx, [a, b])?;
    let (a, b) = (cx.integer(a)?.abs(), cx.integer(b)?.abs());
    let (larger, smaller) = if a < b { (b, a) } else { (a, b) };
    let divisor = lehmer_gcd(Long::new(&cx.alarm), larger, smaller)?;
    Ok(cx.new_int(divisor))
}

/// Euclid's algorithm, taking as many steps at once as the leading words decide.
fn lehmer_gcd(long: Long, mut larger: BigInt, mut smaller: BigInt) -> Result<BigInt, Halt> {
    while smaller.bits() > 64 {
        long.listen()?;
        let shift = larger.bits() - 62;
        let leading = |number: &BigInt| i64::try_from(number >> shift).unwrap_or(0);
        let (mut x, mut y) = (leading(&larger), leading(&smaller));
        let (mut a, mut b, mut c, mut d) = (1, 0, 0, 1);
        while y + c != 0 && y + d != 0 && (x + a) / (y + c) == (x + b) / (y + d) {
            let quotient = (x + a) / (y + c);
            (a, b, x, c, d, y) = (c, d, y, a - quotient * c, b - quotient * d, x - quotient * y);
        }
        (larger, smaller) = if b == 0 {
            let remainder = long.remainder(&larger, &smaller)?;
            (smaller, remainder)
        } else {
            (&larger * a + &smaller * b, larger * c + smaller * d)
        };
    }
    Ok(match u64::try_from(&smaller) {
        Ok(word @ 1..) => u64::try_from(larger % word).unwrap_or(0).gcd(&word).into(),
        _ => larger,
    })
}

fn square_root(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    if let Some(word @ 0..) = number.as_int() {
        return Ok(Value::int(word.isqrt()));
    }
    spend_on(cx, [number, number])?;
    let number = cx.integer(number)?;
    if number.is_negative() {
        return Err(Fault::value("isqrt() argument must be nonnegative"));
    }
    let root = Long::new(&cx.alarm).square_root(&number)?;
    Ok(cx.new_int(root))
}

fn falling_product(cx: &mut Context, [first, count]: [Value; 2]) -> Outcome {
    /// Halving keeps the factors of each multiplication alike in size.
    fn product(long: Long, first: &BigInt, count: u64) -> Result<BigInt, Halt> {
        if count <= 16 {
            return (0..count).try_fold(BigInt::one(), |all, at| long.product(&all, &(first - at)));
        }
        let upper = product(long, first, count / 2)?;
        long.product(&upper, &product(long, &(first - count / 2), count - count / 2)?)
    }
    let (first, count) = (cx.integer(first)?.into_owned(), cx.natural(count)? as u64);
    let bits = first.bits().saturating_mul(count);
    reserve_bits(cx, bits)?;
    spend_on_product(cx, bits / 2, bits / 2)?;
    let product = product(Long::new(&cx.alarm), &first, count)?;
    Ok(cx.new_int(product))
}

fn to_bytes(cx: &mut Context, [number, length, little, signed]: [Value; 4]) -> Outcome {
    let length = cx.natural(length)?;
    cx.reserve(length, 1)?;
    let number = cx.integer(number)?;
    let mut bytes = match (number.sign(), cx.is_truthy(signed)) {
        (Sign::NoSign, _) => Vec::new(),
        (Sign::Minus, true) if length == 0 && number.magnitude().is_one() => Vec::new(),
        (_, true) => number.to_signed_bytes_le(),
        (Sign::Plus, false) => number.magnitude().to_bytes_le(),
        (Sign::Minus, false) => {
            return Err(Fault::overflow("can't convert negative int to unsigned"));
        }
    };
    if bytes.len() > length {
        return Err(Fault::overflow("int too big to convert"));
    }
    bytes.resize(length, if number.is_negative() { 0xFF } else { 0 });
    if !cx.is_truthy(little) {
        bytes.reverse();
    }
    Ok(cx.new_bytes(bytes))
}

fn from_bytes(cx: &mut Context, [bytes, little, signed]: [Value; 3]) -> Outcome {
    let bytes = cx.bytes(bytes)?;
    let number = match (cx.is_truthy(little), cx.is_truthy(signed)) {
        (true, true) => BigInt::from_signed_bytes_le(bytes),
        (false, true) => BigInt::from_signed_bytes_be(bytes),
        (true, false) => BigUint::from_bytes_le(bytes).into(),
        (false, false) => BigUint::from_bytes_be(bytes).into(),
    };
    Ok(cx.new_int(number))
}
