//! Arithmetic on complex numbers. A real number of any class may stand for one.

use super::to_float;
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, Value, hash_float};

primitives![
    Shape "complex?" is_complex "(x): whether its meta-value is a complex number.",
    Pure "make-complex" make "(real imaginary): the %complex with these parts.",
    Pure "complex-real" real "(z): its real part.",
    Pure "complex-imaginary" imaginary "(z): its imaginary part.",
    Pure "complex+" add "(a b): the sum.",
    Pure "complex-" subtract "(a b): the difference.",
    Pure "complex*" multiply "(a b): the product.",
    Pure "complex/" divide "(a b): the quotient.",
    Pure "complex**" power "(a b): the principal value of the power.",
    Pure "complex-abs" absolute "(z): its distance from zero.",
    Pure "complex-hash" hash "(z): its hash.",
];

pub type Complex = num_complex::Complex64;

#[inline]
pub fn complex(cx: &Context, value: Value) -> Result<Complex, Fault> {
    match cx.meta(value) {
        Some(&Meta::Complex(re, im)) => Ok(Complex::new(re, im)),
        _ => Ok(to_float(cx, value)?.into()),
    }
}

#[inline]
pub fn give(cx: &mut Context, number: Complex) -> Outcome {
    Ok(cx.new_complex(number.re, number.im))
}

fn is_complex(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    Ok(matches!(cx.meta(value), Some(Meta::Complex(..))).into())
}

fn make(cx: &mut Context, [re, im]: [Value; 2]) -> Outcome {
    give(cx, Complex::new(to_float(cx, re)?, to_float(cx, im)?))
}

fn real(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    Ok(Value::float(complex(cx, number)?.re))
}

fn imaginary(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    Ok(Value::float(complex(cx, number)?.im))
}

fn add(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    give(cx, complex(cx, a)? + complex(cx, b)?)
}

fn subtract(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    give(cx, complex(cx, a)? - complex(cx, b)?)
}

fn multiply(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    give(cx, complex(cx, a)? * complex(cx, b)?)
}

/// Smith's division, which scales by the larger part of the divisor to put off overflow.
pub fn quotient(a: Complex, b: Complex) -> Option<Complex> {
    if b.re == 0.0 && b.im == 0.0 {
        None
    } else if b.re.abs() >= b.im.abs() {
        let ratio = b.im / b.re;
        Some(Complex::new(a.re + a.im * ratio, a.im - a.re * ratio) / (b.re + b.im * ratio))
    } else {
        let ratio = b.re / b.im;
        Some(Complex::new(a.re * ratio + a.im, a.im * ratio - a.re) / (b.re * ratio + b.im))
    }
}

fn divide(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    let by_zero = || Fault::new("zero-division", "complex division by zero");
    give(cx, quotient(complex(cx, a)?, complex(cx, b)?).ok_or_else(by_zero)?)
}

fn power(cx: &mut Context, [base, exponent]: [Value; 2]) -> Outcome {
    let (base, exponent) = (complex(cx, base)?, complex(cx, exponent)?);
    let power = if exponent.im != 0.0 || exponent.re.fract() != 0.0 || exponent.re.abs() > 100.0 {
        polar_power(base, exponent)
    } else if exponent.re > 0.0 {
        Some(repeated_product(base, exponent.re as u32))
    } else {
        quotient(Complex::ONE, repeated_product(base, -exponent.re as u32))
    };
    match power {
        None => Err(Fault::new("zero-division", "0.0 to a negative or complex power")),
        Some(power) if power.re.is_infinite() || power.im.is_infinite() => {
            Err(Fault::overflow("complex exponentiation"))
        }
        Some(power) => give(cx, power),
    }
}

fn repeated_product(mut base: Complex, mut count: u32) -> Complex {
    let mut product = Complex::ONE;
    while count > 0 {
        if count & 1 == 1 {
            product *= base;
        }
        (base, count) = (base * base, count >> 1);
    }
    product
}

fn polar_power(base: Complex, exponent: Complex) -> Option<Complex> {
    if base == Complex::ZERO {
        return if exponent.im != 0.0 || exponent.re < 0.0 { None } else { Some(Complex::ZERO) };
    }
    let (radius, angle) = base.to_polar();
    let (mut length, mut phase) = (radius.powf(exponent.re), angle * exponent.re);
    if exponent.im != 0.0 {
        length /= (angle * exponent.im).exp();
        phase += exponent.im * radius.ln();
    }
    (!phase.is_infinite()).then(|| Complex::from_polar(length, phase))
}

fn absolute(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    let number = complex(cx, number)?;
    match number.norm() {
        f64::INFINITY if number.is_finite() => Err(Fault::overflow("absolute value too large")),
        distance => Ok(Value::float(distance)),
    }
}

fn hash(cx: &mut Context, [value]: [Value; 1]) -> Outcome {
    let number = complex(cx, value)?;
    let part = |part: f64| if part.is_nan() { value.bits() as i64 } else { hash_float(part) };
    let hash = part(number.re).wrapping_add(part(number.im).wrapping_mul(1_000_003));
    Ok(Value::int(if hash == -1 { -2 } else { hash }))
}
