//! The functions of real analysis on floats, with Python's errors for what lies outside a
//! function's domain or a float's range.

use num_traits::Signed;

use crate::delta::language::numbers::conversion::{nearest_float, scale};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Real, Value};

primitives![
    Pure "float-sqrt" sqrt "(x): the square root.",
    Pure "float-cbrt" cbrt "(x): the cube root.",
    Pure "float-exp" exp "(x): e to the power x.",
    Pure "float-exp2" exp2 "(x): 2 to the power x.",
    Pure "float-expm1" expm1 "(x): e to the power x, less 1.",
    Pure "num-log" log "(x): the natural logarithm of a real number of any size.",
    Pure "num-log2" log2 "(x): its logarithm to base 2.",
    Pure "num-log10" log10 "(x): its logarithm to base 10.",
    Pure "float-log1p" log1p "(x): the natural logarithm of 1 + x.",
    Pure "float-sin" sin "(x): the sine.",
    Pure "float-cos" cos "(x): the cosine.",
    Pure "float-tan" tan "(x): the tangent.",
    Pure "float-asin" asin "(x): the inverse sine.",
    Pure "float-acos" acos "(x): the inverse cosine.",
    Pure "float-atan" atan "(x): the inverse tangent.",
    Pure "float-atan2" atan2 "(y x): the angle of the point (x, y).",
    Pure "float-sinh" sinh "(x): the hyperbolic sine.",
    Pure "float-cosh" cosh "(x): the hyperbolic cosine.",
    Pure "float-tanh" tanh "(x): the hyperbolic tangent.",
    Pure "float-asinh" asinh "(x): the inverse hyperbolic sine.",
    Pure "float-acosh" acosh "(x): the inverse hyperbolic cosine.",
    Pure "float-atanh" atanh "(x): the inverse hyperbolic tangent.",
    Pure "float-erf" erf "(x): the error function.",
    Pure "float-erfc" erfc "(x): 1 less the error function.",
    Pure "float-gamma" gamma "(x): the gamma function.",
    Pure "float-lgamma" lgamma "(x): the natural logarithm of its magnitude.",
    Pure "float-pow" pow "(x y): x to the power y, if that is real.",
    Pure "float-fmod" fmod "(x y): the remainder, with the sign of x.",
    Pure "float-remainder" remainder "(x y): x less the nearest multiple of y.",
    Pure "float-copysign" copysign "(x y): x with the sign of y.",
    Pure "float-fma" fused_multiply_add "(x y z): x times y plus z, rounded once. It never fails.",
    Pure "float-next-after" next_after "(x y): the next float from x toward y.",
    Pure "float-ulp" ulp "(x): the value of its last bit.",
    Pure "float-frexp" frexp "(x): a tuple of its mantissa and its binary exponent.",
    Pure "float-ldexp" ldexp "(x n): x times 2 to the power n.",
    Pure "float-modf" modf "(x): a tuple of its fraction and its whole part.",
];

/// CPython prints what the platform's C library computes. Rust's `f64` calls that library for the
/// other functions, but either lacks these or has its own versions, whose last digits differ.
pub(super) mod platform {
    // SAFETY: these are C99's signatures, and each function is defined for every float.
    unsafe extern "C" {
        pub safe fn asinh(x: f64) -> f64;
        pub safe fn acosh(x: f64) -> f64;
        pub safe fn atanh(x: f64) -> f64;
        pub safe fn erf(x: f64) -> f64;
        pub safe fn erfc(x: f64) -> f64;
    }
}

pub(super) fn domain_error() -> Fault {
    Fault::value("math domain error")
}

pub(super) fn range_error() -> Fault {
    Fault::overflow("math range error")
}

/// Refuses a NaN made from numbers, and an infinity made from finite ones.
#[inline(always)]
fn checked(result: f64, arguments: &[f64], infinite: fn() -> Fault) -> Outcome {
    if result.is_nan() && !arguments.iter().any(|x| x.is_nan()) {
        return Err(domain_error());
    }
    if result.is_infinite() && arguments.iter().all(|x| x.is_finite()) {
        return Err(infinite());
    }
    Ok(Value::float(result))
}

/// Each line gives a primitive, what it computes, and what an infinite result means.
macro_rules! functions {
    ($($name:ident($($x:ident),*) = $function:expr, $infinite:ident;)*) => {$(
        fn $name(cx: &mut Context, [$($x),*]: [Value; [$(stringify!($x)),*].len()]) -> Outcome {
            $(let $x = cx.float($x)?;)*
            checked($function($($x),*), &[$($x),*], $infinite)
        }
    )*};
}

functions! {
    sqrt(x) = f64::sqrt, range_error;
    cbrt(x) = f64::cbrt, range_error;
    exp(x) = f64::exp, range_error;
    exp2(x) = f64::exp2, range_error;
    expm1(x) = f64::exp_m1, range_error;
    log1p(x) = f64::ln_1p, domain_error;
    sin(x) = f64::sin, range_error;
    cos(x) = f64::cos, range_error;
    tan(x) = f64::tan, range_error;
    asin(x) = f64::asin, range_error;
    acos(x) = f64::acos, range_error;
    atan(x) = f64::atan, range_error;
    atan2(y, x) = f64::atan2, range_error;
    sinh(x) = f64::sinh, range_error;
    cosh(x) = f64::cosh, range_error;
    tanh(x) = f64::tanh, range_error;
    asinh(x) = platform::asinh, range_error;
    acosh(x) = platform::acosh, range_error;
    atanh(x) = platform::atanh, domain_error;
    erf(x) = platform::erf, range_error;
    erfc(x) = platform::erfc, range_error;
    gamma(x) = super::gamma::gamma, range_error;
    lgamma(x) = super::gamma::log_gamma, range_error;
    fmod(x, y) = std::ops::Rem::rem, range_error;
    remainder(x, y) = libm::remainder, range_error;
    copysign(x, y) = f64::copysign, range_error;
}

/// An integer too large for a float is taken as a fraction times a power of two.
fn logarithm(cx: &Context, number: Value, log: fn(f64) -> f64) -> Outcome {
    let number = match cx.real(number) {
        Some(Real::Big(big)) if big.is_negative() => return Err(domain_error()),
        Some(Real::Big(big)) => match nearest_float(big.magnitude(), 0, false) {
            f64::INFINITY => {
                let bits = big.bits() as i64;
                let (fraction, carry) = libm::frexp(nearest_float(big.magnitude(), -bits, false));
                return Ok(Value::float(log(fraction) + log(2.0) * (bits + carry as i64) as f64));
            }
            finite => finite,
        },
        _ => cx.float(number)?,
    };
    checked(log(number), &[number], domain_error)
}

fn log(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    logarithm(cx, number, f64::ln)
}

fn log2(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    logarithm(cx, number, f64::log2)
}

fn log10(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    logarithm(cx, number, f64::log10)
}

fn pow(cx: &mut Context, [x, y]: [Value; 2]) -> Outcome {
    let (x, y) = (cx.float(x)?, cx.float(y)?);
    checked(x.powf(y), &[x, y], if x == 0.0 { domain_error } else { range_error })
}

fn fused_multiply_add(cx: &mut Context, [x, y, z]: [Value; 3]) -> Outcome {
    Ok(Value::float(cx.float(x)?.mul_add(cx.float(y)?, cx.float(z)?)))
}

fn next_after(cx: &mut Context, [x, y]: [Value; 2]) -> Outcome {
    Ok(Value::float(libm::nextafter(cx.float(x)?, cx.float(y)?)))
}

fn ulp(cx: &mut Context, [x]: [Value; 1]) -> Outcome {
    Ok(Value::float(match cx.float(x)?.abs() {
        f64::INFINITY => f64::INFINITY,
        f64::MAX => f64::MAX - f64::MAX.next_down(),
        x => x.next_up() - x,
    }))
}

fn frexp(cx: &mut Context, [x]: [Value; 1]) -> Outcome {
    let (mantissa, exponent) = libm::frexp(cx.float(x)?);
    Ok(cx.new_tuple(&[Value::float(mantissa), Value::int(exponent.into())]))
}

fn ldexp(cx: &mut Context, [x, exponent]: [Value; 2]) -> Outcome {
    let exponent = match cx.real(exponent) {
        Some(Real::Big(big)) if big.is_negative() => i64::MIN,
        Some(Real::Big(_)) => i64::MAX,
        _ => cx.word(exponent)?,
    };
    let x = cx.float(x)?;
    checked(scale(x, exponent), &[x], range_error)
}

fn modf(cx: &mut Context, [x]: [Value; 1]) -> Outcome {
    let x = cx.float(x)?;
    let fraction = if x.is_infinite() { 0.0 } else { x.fract() };
    Ok(cx.new_tuple(&[fraction.copysign(x), x.trunc()].map(Value::float)))
}
