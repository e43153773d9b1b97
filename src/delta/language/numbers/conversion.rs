//! Exact conversions between integers and floats.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::delta::{Context, Fault};
use crate::store::{Real, Value};

/// A real number of any class, as the nearest float.
#[inline]
pub fn to_float(cx: &Context, value: Value) -> Result<f64, Fault> {
    match cx.real(value) {
        Some(Real::Float(number)) => Ok(number),
        Some(Real::Word(number)) => Ok(number as f64),
        Some(Real::Big(number)) => big_to_float(number),
        None => Err(Fault::expected("a number")),
    }
}

/// The nearest float to an integer.
pub fn big_to_float(number: &BigInt) -> Result<f64, Fault> {
    let magnitude = nearest_float(number.magnitude(), 0, false);
    if magnitude.is_infinite() {
        return Err(Fault::overflow("int too large to convert to float"));
    }
    Ok(if number.sign() == Sign::Minus { -magnitude } else { magnitude })
}

/// The float nearest to `mantissa × 2^exponent`, with ties to even; infinity if that is too large.
/// `inexact` says that the true value is a little more, by less than the last bit of a mantissa
/// that is longer than a float's.
pub fn nearest_float(mantissa: &BigUint, exponent: i64, inexact: bool) -> f64 {
    let Some(zeros) = mantissa.trailing_zeros() else { return 0.0 };
    let top = mantissa.bits() as i64 + exponent;
    if top > 1024 {
        return f64::INFINITY;
    }
    let last_place = (top - 53).max(-1074);
    let Ok(dropped @ 1..) = u64::try_from(last_place - exponent) else {
        return scale(mantissa.to_u64().unwrap_or(0) as f64, exponent);
    };
    let kept = (mantissa >> dropped).to_u64().unwrap_or(0);
    let rounds_up = mantissa.bit(dropped - 1) && (inexact || zeros < dropped - 1 || kept & 1 == 1);
    scale((kept + u64::from(rounds_up)) as f64, last_place)
}

/// `number × 2^exponent`, rounded once.
pub fn scale(number: f64, exponent: i64) -> f64 {
    libm::scalbn(number, exponent.clamp(-100_000, 100_000) as i32)
}

/// The float nearest to a quotient whose divisor is not zero; infinity if that is too large.
pub fn ratio_to_float(dividend: &BigUint, divisor: &BigUint) -> f64 {
    let shift = dividend.bits() as i64 - divisor.bits() as i64 - 56;
    let (quotient, remainder) = match shift {
        1024.. => return f64::INFINITY,
        ..-1200 => return 0.0,
        0.. => dividend.div_rem(&(divisor << shift)),
        _ => (dividend << -shift).div_rem(divisor),
    };
    nearest_float(&quotient, shift, !remainder.is_zero())
}
