//! The elementary functions of a complex number.
//!
//! The formulas are Kahan's, from "Branch Cuts for Complex Elementary Functions". The values at
//! infinities and NaNs are those of Annex G of C99.

use std::f64::consts::{E, FRAC_PI_2, LN_2, LN_10};

use super::elementary::{domain_error, platform, range_error};
use crate::delta::language::numbers::complex::{Complex, complex, give, quotient};
use crate::delta::language::numbers::conversion::scale;
use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;

primitives![
    Pure "complex-function" function "(z 'name): sqrt, exp, log, log10, or a circular or \
        hyperbolic function or its inverse, of z.",
    Pure "complex-log" log_in_base "(z base): the logarithm of z to that base.",
    Pure "complex-rect" rect "(radius angle): the number with these polar coordinates.",
];

type Answer = Result<Complex, Fault>;

const INFINITY: f64 = f64::INFINITY;
const NAN: f64 = f64::NAN;
/// Above this, a sum of two parts may overflow.
const LARGE: f64 = f64::MAX / 4.0;

fn function(cx: &mut Context, [z, name]: [Value; 2]) -> Outcome {
    let z = complex(cx, z)?;
    let (times_i, over_i) = (Complex::new(-z.im, z.re), |z: Complex| Complex::new(z.im, -z.re));
    let result = match cx.symbol(name)?.as_str() {
        "sqrt" => sqrt(z),
        "exp" => exp(z)?,
        "log" => log(z)?,
        "log10" => log(z)? / LN_10,
        "cosh" => cosh(z)?,
        "sinh" => sinh(z)?,
        "tanh" => tanh(z)?,
        "cos" => cosh(times_i)?,
        "sin" => over_i(sinh(times_i)?),
        "tan" => over_i(tanh(times_i)?),
        "acosh" => acosh(z),
        "asinh" => asinh(z),
        "atanh" => atanh(z)?,
        "acos" => acos(z),
        "asin" => over_i(asinh(times_i)),
        "atan" => over_i(atanh(times_i)?),
        _ => return Err(Fault::expected("the name of a function")),
    };
    give(cx, result)
}

fn log_in_base(cx: &mut Context, [z, base]: [Value; 2]) -> Outcome {
    let ratio = quotient(log(complex(cx, z)?)?, log(complex(cx, base)?)?);
    give(cx, ratio.ok_or_else(domain_error)?)
}

fn rect(cx: &mut Context, [radius, angle]: [Value; 2]) -> Outcome {
    let (radius, angle) = (cx.float(radius)?, cx.float(angle)?);
    let result = match (radius, angle) {
        (_, 0.0) => {
            Complex::new(radius, if radius.is_nan() { 0.0 } else { radius.signum() * angle })
        }
        _ if angle.is_finite() => Complex::from_polar(radius, angle),
        (0.0, _) => Complex::ZERO,
        _ if angle.is_infinite() && !radius.is_nan() => return Err(domain_error()),
        _ => Complex::new(if radius.is_infinite() { INFINITY } else { NAN }, NAN),
    };
    give(cx, result)
}

fn has_infinity(z: Complex) -> bool {
    z.re.is_infinite() || z.im.is_infinite()
}

/// Whether the inverse functions may take z to be at infinity, or it is no number.
fn is_far(z: Complex) -> bool {
    !(z.re.abs() <= LARGE && z.im.abs() <= LARGE)
}

/// log|2z|, without overflow.
fn log_of_double(z: Complex) -> f64 {
    (z / 2.0).norm().ln() + 2.0 * LN_2
}

/// x with the sign of y, unless y is a NaN.
fn signed_as(x: f64, y: f64) -> f64 {
    if y.is_nan() { x } else { x.copysign(y) }
}

fn in_range(z: Complex) -> Answer {
    if has_infinity(z) { Err(range_error()) } else { Ok(z) }
}

fn sqrt(z: Complex) -> Complex {
    let (x, y) = (z.re.abs(), z.im.abs());
    if y == INFINITY || (x == 0.0 && y == 0.0) {
        return Complex::new(y, z.im);
    }
    let larger = if x == INFINITY {
        x
    } else if x < f64::MIN_POSITIVE && y < f64::MIN_POSITIVE {
        scale((scale(x, 53) + scale(x, 53).hypot(scale(y, 53))).sqrt(), -27)
    } else {
        2.0 * (x / 8.0 + (x / 8.0).hypot(y / 8.0)).sqrt()
    };
    let smaller = y / (2.0 * larger);
    let (re, im) = if z.re >= 0.0 { (larger, smaller) } else { (smaller, larger) };
    Complex::new(re, signed_as(im, z.im))
}

fn log(z: Complex) -> Answer {
    let (x, y) = (z.re.abs(), z.im.abs());
    let re = match z.norm() {
        0.0 => return Err(domain_error()),
        _ if is_far(z) => (z / 2.0).norm().ln() + LN_2,
        _ if x.max(y) < f64::MIN_POSITIVE => scale(x, 53).hypot(scale(y, 53)).ln() - 53.0 * LN_2,
        0.71..=1.73 => ((x.max(y) - 1.0) * (x.max(y) + 1.0) + x.min(y) * x.min(y)).ln_1p() / 2.0,
        size => size.ln(),
    };
    Ok(Complex::new(re, z.arg()))
}

/// `cos(y) f(x) + i sin(y) g(x)` for a finite y, where f and g grow as the exponential does.
fn spiral(z: Complex, f: fn(f64) -> f64, g: fn(f64) -> f64, is_large: bool) -> Answer {
    let (x, factor) = if is_large { (z.re - z.re.signum(), E) } else { (z.re, 1.0) };
    let result = Complex::new(z.im.cos() * f(x) * factor, z.im.sin() * g(x) * factor);
    match z.im {
        _ if z.re.is_finite() => in_range(result),
        0.0 => Ok(Complex::new(result.re, z.im * signed_as(1.0, g(x)))),
        _ => Ok(result),
    }
}

fn exp(z: Complex) -> Answer {
    match z.re {
        _ if z.im.is_finite() => spiral(z, f64::exp, f64::exp, z.re > LARGE.ln()),
        f64::NEG_INFINITY => Ok(Complex::ZERO),
        _ => without_angle(z, Complex::new(NAN, NAN)),
    }
}

/// The value of such a function when y is not finite.
fn without_angle(z: Complex, on_axis: Complex) -> Answer {
    match z.re {
        _ if z.im.is_infinite() && !z.re.is_nan() => Err(domain_error()),
        0.0 => Ok(on_axis),
        _ => Ok(Complex::new(if z.re.is_infinite() { INFINITY } else { NAN }, NAN)),
    }
}

fn cosh(z: Complex) -> Answer {
    match z.im {
        0.0 if z.re.is_nan() => Ok(Complex::new(NAN, 0.0)),
        y if y.is_finite() => spiral(z, f64::cosh, f64::sinh, z.re.abs() > LARGE.ln()),
        _ => without_angle(z, Complex::new(NAN, 0.0)),
    }
}

fn sinh(z: Complex) -> Answer {
    if z.im.is_finite() {
        spiral(z, f64::sinh, f64::cosh, z.re.abs() > LARGE.ln())
    } else {
        without_angle(z, Complex::new(0.0, NAN))
    }
}

fn tanh(z: Complex) -> Answer {
    let (x, y) = (z.re, z.im);
    Ok(if x.is_infinite() && !y.is_finite() {
        Complex::new(x.signum(), 0.0)
    } else if x.is_finite() && y.is_infinite() {
        return Err(domain_error());
    } else if x.is_nan() || y.is_nan() {
        Complex::new(NAN, if y == 0.0 { y } else { NAN })
    } else if x.abs() > LARGE.ln() {
        Complex::new(x.signum(), 4.0 * y.sin() * y.cos() * (-2.0 * x.abs()).exp())
    } else {
        let (tanh, tan, sech) = (x.tanh(), y.tan(), 1.0 / x.cosh());
        let divisor = 1.0 + (tanh * tan) * (tanh * tan);
        Complex::new(tanh * (1.0 + tan * tan) / divisor, tan / divisor * sech * sech)
    })
}

fn acos(z: Complex) -> Complex {
    if is_far(z) {
        let re = if z.re == 0.0 { FRAC_PI_2 } else { z.im.abs().atan2(z.re) };
        return Complex::new(re, signed_as(log_of_double(z), -z.im));
    }
    let (a, b) = (sqrt(Complex::new(1.0 - z.re, -z.im)), sqrt(Complex::new(1.0 + z.re, z.im)));
    Complex::new(2.0 * a.re.atan2(b.re), platform::asinh(b.re * a.im - b.im * a.re))
}

fn acosh(z: Complex) -> Complex {
    if is_far(z) {
        return Complex::new(log_of_double(z), z.arg());
    }
    let (a, b) = (sqrt(Complex::new(z.re - 1.0, z.im)), sqrt(Complex::new(z.re + 1.0, z.im)));
    Complex::new(platform::asinh(a.re * b.re + a.im * b.im), 2.0 * a.im.atan2(b.re))
}

fn asinh(z: Complex) -> Complex {
    if is_far(z) {
        let im = if z.im == 0.0 { z.im } else { z.im.atan2(z.re.abs()) };
        return Complex::new(signed_as(log_of_double(z), z.re), im);
    }
    let (a, b) = (sqrt(Complex::new(1.0 + z.im, -z.re)), sqrt(Complex::new(1.0 - z.im, z.re)));
    Complex::new(platform::asinh(a.re * b.im - b.re * a.im), z.im.atan2(a.re * b.re - a.im * b.im))
}

fn atanh(z: Complex) -> Answer {
    let (x, y, height) = (z.re, z.im, z.im.abs());
    Ok(if has_infinity(z) {
        Complex::new(signed_as(0.0, x), FRAC_PI_2 * y.signum())
    } else if z.is_nan() {
        Complex::new(if x == 0.0 { x } else { NAN }, NAN)
    } else if x < 0.0 {
        -atanh(-z)?
    } else if x.max(height) > LARGE.sqrt() {
        let half = (z / 2.0).norm();
        Complex::new(x / 4.0 / half / half, FRAC_PI_2.copysign(y))
    } else if x == 1.0 && y == 0.0 {
        return Err(domain_error());
    } else if x == 1.0 && height < f64::MIN_POSITIVE.sqrt() {
        let re = -(height.sqrt() / height.hypot(2.0).sqrt()).ln();
        Complex::new(re, (2.0_f64.atan2(-height) / 2.0).copysign(y))
    } else {
        let re = (4.0 * x / ((1.0 - x) * (1.0 - x) + y * y)).ln_1p() / 4.0;
        Complex::new(re, -(-2.0 * y).atan2((1.0 - x) * (1.0 + x) - y * y) / 2.0)
    })
}
