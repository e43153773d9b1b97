//! Arithmetic and order on real numbers of any class and size, mixed as Python mixes them.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Pow, Signed, Zero};

use super::conversion::{ratio_to_float, to_float};
use super::long::Long;
use crate::delta::{Context, Fault, Halt, Outcome};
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

/// Both numbers as floats, unless both are integers.
#[inline(always)]
fn floats(cx: &Context, [a, b]: [Value; 2]) -> Result<Option<(f64, f64)>, Fault> {
    Ok(match (cx.real(a), cx.real(b)) {
        (Some(Real::Word(_) | Real::Big(_)), Some(Real::Word(_) | Real::Big(_))) => None,
        _ => Some((to_float(cx, a)?, to_float(cx, b)?)),
    })
}

/// An integer that fits two words. Hash functions and the like seldom need more.
#[inline(always)]
pub fn narrow(cx: &Context, number: Value) -> Option<i128> {
    match cx.real(number)? {
        Real::Word(number) => Some(number.into()),
        Real::Big(number) if number.bits() < 128 => number.try_into().ok(),
        _ => None,
    }
}

/// The value of such an integer.
#[inline(always)]
pub fn wide(cx: &mut Context, number: i128) -> Value {
    i64::try_from(number).map_or_else(|_| cx.new_int(number), Value::int)
}

/// An operation on integers: `small` if they and the result fit two words, else `large`.
#[inline(always)]
pub fn on_integers(
    cx: &mut Context,
    [a, b]: [Value; 2],
    small: impl FnOnce(i128, i128) -> Option<i128>,
    large: impl FnOnce(Long, &BigInt, &BigInt) -> Result<BigInt, Halt>,
) -> Outcome {
    if let Some(result) = narrow(cx, a).zip(narrow(cx, b)).and_then(|(a, b)| small(a, b)) {
        return Ok(wide(cx, result));
    }
    let result = large(Long::new(&cx.alarm), &*cx.integer(a)?, &*cx.integer(b)?)?;
    Ok(cx.new_int(result))
}

/// Asks for room for an integer of this many bits.
pub fn reserve_bits(cx: &mut Context, bits: u64) -> Result<(), Fault> {
    if bits > 1 << 23 { cx.reserve((bits / 8) as usize, 1) } else { Ok(()) }
}

/// Spends the work of multiplying or dividing integers of these many bits, word by word.
pub fn spend_on_product(cx: &Context, a: u64, b: u64) -> Result<(), Fault> {
    const WORD_PRODUCTS_PER_STEP: u64 = 64;
    match (a / 64).saturating_mul(b / 64) / WORD_PRODUCTS_PER_STEP {
        0 => Ok(()),
        work => Ok(cx.host.spend(work)?),
    }
}

/// [`spend_on_product`] for two operands, of which only big integers cost anything.
#[inline(always)]
pub fn spend_on(cx: &Context, operands: [Value; 2]) -> Result<(), Fault> {
    match operands.map(|operand| cx.real(operand)) {
        [Some(Real::Big(a)), Some(Real::Big(b))] => spend_on_product(cx, a.bits(), b.bits()),
        _ => Ok(()),
    }
}

fn zero_division(message: &str) -> Fault {
    Fault::new("zero-division", message)
}

fn add(cx: &mut Context, operands: [Value; 2]) -> Outcome {
    match floats(cx, operands)? {
        Some((a, b)) => Ok(Value::float(a + b)),
        None => on_integers(cx, operands, i128::checked_add, |_, a, b| Ok(a + b)),
    }
}

fn subtract(cx: &mut Context, operands: [Value; 2]) -> Outcome {
    match floats(cx, operands)? {
        Some((a, b)) => Ok(Value::float(a - b)),
        None => on_integers(cx, operands, i128::checked_sub, |_, a, b| Ok(a - b)),
    }
}

fn multiply(cx: &mut Context, operands: [Value; 2]) -> Outcome {
    if let Some((a, b)) = floats(cx, operands)? {
        return Ok(Value::float(a * b));
    }
    if let [Some(Real::Big(a)), Some(Real::Big(b))] = operands.map(|operand| cx.real(operand)) {
        let bits = a.bits() + b.bits();
        reserve_bits(cx, bits)?;
        spend_on(cx, operands)?;
    }
    on_integers(cx, operands, i128::checked_mul, |long, a, b| long.product(a, b))
}

fn divide(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    let exactly = |number| narrow(cx, number).filter(|n| n.unsigned_abs() <= 1 << 53);
    Ok(Value::float(match (floats(cx, [a, b])?, exactly(a).zip(exactly(b))) {
        (Some((_, 0.0)), _) => return Err(zero_division("float division by zero")),
        (Some((a, b)), _) => a / b,
        (_, Some((a, b))) if b != 0 => a as i64 as f64 / b as i64 as f64,
        _ => divide_integers(&*cx.integer(a)?, &*cx.integer(b)?)?,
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

/// [`floats`], but it refuses a divisor of zero, with the message for integers or that for floats.
#[inline(always)]
fn divisible(
    cx: &mut Context,
    operands: [Value; 2],
    [for_integers, for_floats]: [&str; 2],
) -> Result<Option<(f64, f64)>, Fault> {
    match floats(cx, operands)? {
        Some((_, 0.0)) => Err(zero_division(for_floats)),
        None if narrow(cx, operands[1]) == Some(0) => Err(zero_division(for_integers)),
        None => spend_on(cx, operands).map(|()| None),
        floats => Ok(floats),
    }
}

const INTEGER_DIVISION: &str = "integer division or modulo by zero";

fn floor_divide(cx: &mut Context, operands: [Value; 2]) -> Outcome {
    let small = |a, b| Some(Integer::div_floor(&a, &b));
    match divisible(cx, operands, [INTEGER_DIVISION, "float floor division by zero"])? {
        Some((a, b)) => Ok(Value::float(float_divmod(a, b).0)),
        None => on_integers(cx, operands, small, |long, a, b| Ok(long.divide(a, b)?.0)),
    }
}

fn modulo(cx: &mut Context, operands: [Value; 2]) -> Outcome {
    let small = |a, b| Some(Integer::mod_floor(&a, &b));
    match divisible(cx, operands, ["integer modulo by zero", "float modulo"])? {
        Some((a, b)) => Ok(Value::float(float_divmod(a, b).1)),
        None => on_integers(cx, operands, small, |long, a, b| long.remainder(a, b)),
    }
}

fn divmod(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    let both = if let Some((a, b)) = divisible(cx, [a, b], [INTEGER_DIVISION, "float divmod()"])? {
        <[f64; 2]>::from(float_divmod(a, b)).map(Value::float)
    } else if let Some((a, b)) = narrow(cx, a).zip(narrow(cx, b)) {
        <[i128; 2]>::from(a.div_mod_floor(&b)).map(|part| wide(cx, part))
    } else {
        let (quotient, remainder) =
            Long::new(&cx.alarm).divide(&*cx.integer(a)?, &*cx.integer(b)?)?;
        [cx.new_int(quotient), cx.new_int(remainder)]
    };
    Ok(cx.new_tuple(&both))
}

fn power(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    if let Some((base, exponent)) = floats(cx, [a, b])? {
        return float_power(cx, base, exponent);
    }
    let small = |(base, exponent): (i128, i128)| base.checked_pow(exponent.try_into().ok()?);
    if let Some(power) = narrow(cx, a).zip(narrow(cx, b)).and_then(small) {
        return Ok(wide(cx, power));
    }
    let (base, exponent) = (cx.integer(a)?.into_owned(), cx.integer(b)?.into_owned());
    if exponent.is_negative() {
        return float_power(cx, to_float(cx, a)?, to_float(cx, b)?);
    }
    if base.bits() <= 1 {
        let same_parity = if exponent.is_zero() { 0 } else { 2 - u32::from(exponent.is_odd()) };
        return Ok(cx.new_int(base.pow(same_parity)));
    }
    let exponent = u64::try_from(exponent).map_err(|_| Fault::out_of_memory())?;
    reserve_bits(cx, base.bits().saturating_mul(exponent))?;
    // Factors of two are a shift, which costs far less than multiplying.
    let twos = base.trailing_zeros().unwrap_or(0);
    let half = (base.bits() - twos - 1).saturating_mul(exponent) / 2;
    spend_on_product(cx, half, half)?;
    let odd = Long::new(&cx.alarm).power(&(base >> twos), exponent)?;
    Ok(cx.new_int(odd << (twos * exponent)))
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
