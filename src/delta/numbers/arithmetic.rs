//! Arithmetic and order on real numbers of any class and size, mixed as Python mixes them.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Pow, Signed, Zero};

use super::conversion::{ratio_to_float, to_float};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Real, Value};

primitives![
    Pure "num+" add "(a b): the sum.",
    Pure "num-" subtract "(a b): the difference.",
    Pure "num*" multiply "(a b): the product.",
    Pure "num/" divide "(a b): the quotient, as the nearest float.",
    Pure "num//" floor_divide "(a b): the quotient, rounded down.",
    Pure "num%" modulo "(a b): the remainder, with the sign of b.",
    Pure "num-divmod" divmod "(a b): a tuple of those two.",
    Pure "num**" power "(a b): the power; a complex one for a fractional power of a negative a.",
    Pure "num-negate" negate "(a): the number with the other sign.",
    Pure "num-abs" absolute "(a): the magnitude.",
    Pure "num<" less "(a b): whether a is less, exactly.",
    Pure "num<=" at_most "(a b): whether a is less or equal.",
    Pure "num>" greater "(a b): whether a is greater.",
    Pure "num>=" at_least "(a b): whether a is greater or equal.",
    Pure "num=" equal "(a b): whether they are equal.",
    Pure "num!=" unequal "(a b): whether they are not.",
];

/// Two numbers in a common representation.
enum Pair<'a> {
    Words(i64, i64),
    Integers(Cow<'a, BigInt>, Cow<'a, BigInt>),
    Floats(f64, f64),
}

#[inline(always)]
fn pair<'a>(cx: &'a Context, a: Value, b: Value) -> Result<Pair<'a>, Fault> {
    Ok(match (cx.real(a), cx.real(b)) {
        (Some(Real::Word(a)), Some(Real::Word(b))) => Pair::Words(a, b),
        (Some(Real::Word(_) | Real::Big(_)), Some(Real::Word(_) | Real::Big(_))) => {
            Pair::Integers(cx.integer(a)?, cx.integer(b)?)
        }
        _ => Pair::Floats(to_float(cx, a)?, to_float(cx, b)?),
    })
}

/// The result of an operation on words, which may not fit one.
#[inline(always)]
pub(super) fn wide(cx: &mut Context, number: i128) -> Value {
    i64::try_from(number).map_or_else(|_| cx.new_int(number), Value::int)
}

/// Asks for room for an integer of this many bits.
pub(super) fn reserve_bits(cx: &mut Context, bits: u64) -> Result<(), Fault> {
    if bits > 1 << 23 { cx.reserve((bits / 8) as usize, 1) } else { Ok(()) }
}

fn zero_division(message: &str) -> Fault {
    Fault::new("zero-division", message)
}

fn add(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    let sum = match pair(cx, a, b)? {
        Pair::Words(a, b) => return Ok(wide(cx, i128::from(a) + i128::from(b))),
        Pair::Floats(a, b) => return Ok(Value::float(a + b)),
        Pair::Integers(a, b) => &*a + &*b,
    };
    Ok(cx.new_int(sum))
}

fn subtract(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    let difference = match pair(cx, a, b)? {
        Pair::Words(a, b) => return Ok(wide(cx, i128::from(a) - i128::from(b))),
        Pair::Floats(a, b) => return Ok(Value::float(a - b)),
        Pair::Integers(a, b) => &*a - &*b,
    };
    Ok(cx.new_int(difference))
}

fn multiply(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    let bits = match pair(cx, a, b)? {
        Pair::Words(a, b) => return Ok(wide(cx, i128::from(a) * i128::from(b))),
        Pair::Floats(a, b) => return Ok(Value::float(a * b)),
        Pair::Integers(a, b) => a.bits() + b.bits(),
    };
    reserve_bits(cx, bits)?;
    let product = &*cx.integer(a)? * &*cx.integer(b)?;
    Ok(cx.new_int(product))
}

fn divide(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    const EXACT: u64 = 1 << 53;
    Ok(Value::float(match pair(cx, a, b)? {
        Pair::Floats(_, 0.0) => return Err(zero_division("float division by zero")),
        Pair::Floats(a, b) => a / b,
        Pair::Words(a, b) if b != 0 && a.unsigned_abs() <= EXACT && b.unsigned_abs() <= EXACT => {
            a as f64 / b as f64
        }
        Pair::Words(a, b) => divide_integers(&a.into(), &b.into())?,
        Pair::Integers(a, b) => divide_integers(&a, &b)?,
    }))
}

fn divide_integers(a: &BigInt, b: &BigInt) -> Result<f64, Fault> {
    if b.is_zero() {
        return Err(zero_division("division by zero"));
    }
    let magnitude = ratio_to_float(a.magnitude(), b.magnitude());
    if magnitude.is_infinite() {
        return Err(Fault::overflow("integer division result too large for a float"));
    }
    Ok(if a.is_negative() == b.is_negative() { magnitude } else { -magnitude })
}

/// The quotient, rounded down, and the remainder, for a divisor that is not zero.
fn float_divmod(a: f64, b: f64) -> (f64, f64) {
    let truncated = a % b;
    let quotient = (a - truncated) / b;
    let (quotient, remainder) = match truncated {
        0.0 => (quotient, 0.0_f64.copysign(b)),
        _ if (b < 0.0) != (truncated < 0.0) => (quotient - 1.0, truncated + b),
        _ => (quotient, truncated),
    };
    let floor = quotient.floor();
    match quotient {
        0.0 => (0.0_f64.copysign(a / b), remainder),
        _ if quotient - floor > 0.5 => (floor + 1.0, remainder),
        _ => (floor, remainder),
    }
}

/// Refuses a divisor of zero, with the message for integers or the one for floats.
#[inline(always)]
fn divisible<'a>(pair: Pair<'a>, integers: &str, floats: &str) -> Result<Pair<'a>, Fault> {
    match &pair {
        Pair::Words(_, 0) => Err(zero_division(integers)),
        Pair::Integers(_, b) if b.is_zero() => Err(zero_division(integers)),
        Pair::Floats(_, 0.0) => Err(zero_division(floats)),
        _ => Ok(pair),
    }
}

const INTEGER_DIVISION: &str = "integer division or modulo by zero";

fn floor_divide(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    let pair = divisible(pair(cx, a, b)?, INTEGER_DIVISION, "float floor division by zero")?;
    let quotient = match pair {
        Pair::Words(a, -1) => return Ok(wide(cx, -i128::from(a))),
        Pair::Words(a, b) => return Ok(Value::int(Integer::div_floor(&a, &b))),
        Pair::Floats(a, b) => return Ok(Value::float(float_divmod(a, b).0)),
        Pair::Integers(a, b) => a.div_floor(&b),
    };
    Ok(cx.new_int(quotient))
}

fn modulo(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    let remainder = match divisible(pair(cx, a, b)?, "integer modulo by zero", "float modulo")? {
        Pair::Words(_, -1) => return Ok(Value::int(0)),
        Pair::Words(a, b) => return Ok(Value::int(a.mod_floor(&b))),
        Pair::Floats(a, b) => return Ok(Value::float(float_divmod(a, b).1)),
        Pair::Integers(a, b) => a.mod_floor(&b),
    };
    Ok(cx.new_int(remainder))
}

fn divmod(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    let both = match divisible(pair(cx, a, b)?, INTEGER_DIVISION, "float divmod()")? {
        Pair::Words(a, -1) => [wide(cx, -i128::from(a)), Value::int(0)],
        Pair::Words(a, b) => <[i64; 2]>::from(a.div_mod_floor(&b)).map(Value::int),
        Pair::Floats(a, b) => <[f64; 2]>::from(float_divmod(a, b)).map(Value::float),
        Pair::Integers(a, b) => {
            let (quotient, remainder) = a.div_mod_floor(&b);
            [cx.new_int(quotient), cx.new_int(remainder)]
        }
    };
    Ok(cx.new_tuple(&both))
}

fn power(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    let (base, exponent) = match pair(cx, a, b)? {
        Pair::Words(a, b @ 0..) => match u32::try_from(b).ok().and_then(|b| a.checked_pow(b)) {
            Some(power) => return Ok(Value::int(power)),
            None => (a.into(), b.into()),
        },
        Pair::Integers(a, b) if b.sign() != Sign::Minus => (a.into_owned(), b.into_owned()),
        _ => {
            let (base, exponent) = (to_float(cx, a)?, to_float(cx, b)?);
            return float_power(cx, base, exponent);
        }
    };
    if base.bits() <= 1 {
        let same_parity = if exponent.is_zero() { 0 } else { 2 - u32::from(exponent.is_odd()) };
        return Ok(cx.new_int(base.pow(same_parity)));
    }
    let exponent = u64::try_from(exponent).map_err(|_| Fault::out_of_memory())?;
    reserve_bits(cx, base.bits().saturating_mul(exponent))?;
    // Factors of two are a shift, which costs far less than multiplying.
    let twos = base.trailing_zeros().unwrap_or(0);
    Ok(cx.new_int((base >> twos).pow(exponent) << (twos * exponent)))
}

fn float_power(cx: &mut Context, base: f64, exponent: f64) -> Outcome {
    let finite = base.is_finite() && exponent.is_finite();
    if finite && base == 0.0 && exponent < 0.0 {
        return Err(zero_division("0.0 cannot be raised to a negative power"));
    }
    let is_complex = finite && base < 0.0 && exponent.fract() != 0.0;
    let power = if is_complex { -base } else { base }.powf(exponent);
    match (finite && power.is_infinite(), is_complex) {
        (true, true) => Err(Fault::overflow("complex exponentiation")),
        (true, false) => {
            let reason = cx.intern("Numerical result out of range");
            let message = "(34, 'Numerical result out of range')";
            Err(Fault::detailed("overflow", message, vec![Value::int(34), reason]))
        }
        (false, true) => {
            let phase = std::f64::consts::PI * exponent;
            Ok(cx.new_complex(power * phase.cos(), power * phase.sin()))
        }
        (false, false) => Ok(Value::float(power)),
    }
}

fn negate(cx: &mut Context, [a]: [Value; 1]) -> Outcome {
    let negated = match cx.real(a).ok_or_else(|| Fault::expected("a number"))? {
        Real::Word(a) => return Ok(wide(cx, -i128::from(a))),
        Real::Float(a) => return Ok(Value::float(-a)),
        Real::Big(a) => -a,
    };
    Ok(cx.new_int(negated))
}

fn absolute(cx: &mut Context, [a]: [Value; 1]) -> Outcome {
    let magnitude = match cx.real(a).ok_or_else(|| Fault::expected("a number"))? {
        Real::Word(a) => return Ok(wide(cx, i128::from(a).abs())),
        Real::Float(a) => return Ok(Value::float(a.abs())),
        Real::Big(a) => a.abs(),
    };
    Ok(cx.new_int(magnitude))
}

macro_rules! comparisons {
    ($($function:ident $holds:pat,)*) => {$(
        fn $function(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
            let order = cx.compare_numbers(a, b).ok_or_else(|| Fault::expected("a number"))?;
            Ok(matches!(order, $holds).into())
        }
    )*};
}

comparisons! {
    less Some(Ordering::Less),
    at_most Some(Ordering::Less | Ordering::Equal),
    greater Some(Ordering::Greater),
    at_least Some(Ordering::Greater | Ordering::Equal),
    equal Some(Ordering::Equal),
    unequal None | Some(Ordering::Less | Ordering::Greater),
}
