//! Floats: rounding them, and taking them apart.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, float::FloatCore};

use super::integers::nearest_quotient;
use super::long::Long;
use super::to_float;
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Real, Value, hash_big, hash_float, hash_int};

primitives![
    Pure "to-float" exact_float "(x): the nearest %float to a real number of any class.",
    Pure "num-hash" hash "(x): the hash of a real number of any class.",
    Pure "float-truncate" truncate "(x): the nearest integer toward zero.",
    Pure "float-floor" floor "(x): the nearest integer below.",
    Pure "float-ceiling" ceiling "(x): the nearest integer above.",
    Pure "float-nearest" nearest "(x): the nearest integer, with ties to even.",
    Pure "float-round" round "(x places): the float nearest to x rounded to decimal places.",
    Pure "float-whole?" is_whole "(x): whether it is an integer.",
    Pure "float-finite?" is_finite "(x): whether it is neither infinite nor a NaN.",
    Pure "float-infinite?" is_infinite "(x): whether it is an infinity.",
    Pure "float-ratio" ratio "(x): a tuple of its numerator and denominator.",
    Pure "float-hex" hex "(x): its exact hexadecimal text.",
];

fn exact_float(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    let is_float = number.as_float().is_some();
    Ok(if is_float { number } else { Value::float(to_float(cx, number)?) })
}

fn hash(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    Ok(Value::int(match cx.real(number).ok_or_else(|| Fault::expected("a number"))? {
        Real::Word(number) => hash_int(number),
        Real::Big(number) => hash_big(number),
        Real::Float(number) => hash_float(number),
    }))
}

/// The integer that equals a float with no fraction.
#[inline]
fn integer(cx: &mut Context, whole: f64) -> Outcome {
    if whole.abs() < i64::MAX as f64 {
        return Ok(Value::int(whole as i64));
    }
    match BigInt::from_f64(whole) {
        Some(number) => Ok(cx.new_int(number)),
        None if whole.is_nan() => Err(Fault::value("cannot convert float NaN to integer")),
        None => Err(Fault::overflow("cannot convert float infinity to integer")),
    }
}

macro_rules! roundings {
    ($($function:ident $method:ident)*) => {$(
        fn $function(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
            let whole = f64::$method(cx.float(number)?);
            integer(cx, whole)
        }
    )*};
}

roundings! { truncate trunc floor floor ceiling ceil nearest round_ties_even }

fn round(cx: &mut Context, [number, places]: [Value; 2]) -> Outcome {
    let number = cx.float(number)?;
    let places = (*cx.integer(places)?).clone().clamp((-400).into(), 400.into());
    let places = i32::try_from(places).unwrap_or(0);
    if !number.is_finite() {
        return Ok(Value::float(number));
    }
    let text = match usize::try_from(places) {
        Ok(places) => format!("{number:.places$}"),
        Err(_) => {
            // A last digit stands for the fraction, which matters only in breaking a tie.
            let whole = BigInt::from_f64(number.abs()).unwrap_or_default();
            let tenths = whole * 10 + u8::from(number.fract() != 0.0);
            let unit = BigInt::from(10).pow(places.unsigned_abs() + 1);
            format!("{}e{}", nearest_quotient(Long::new(&cx.alarm), &tenths, &unit)?, -places)
        }
    };
    match text.parse::<f64>() {
        Ok(rounded) if rounded.is_finite() => Ok(Value::float(rounded.copysign(number))),
        _ => Err(Fault::overflow("rounded value too large to represent")),
    }
}

fn is_whole(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    Ok((cx.float(number)?.fract() == 0.0).into())
}

fn is_finite(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    Ok(cx.float(number)?.is_finite().into())
}

fn is_infinite(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    Ok(cx.float(number)?.is_infinite().into())
}

fn ratio(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    let number = cx.float(number)?;
    if number.is_nan() {
        return Err(Fault::value("cannot convert NaN to integer ratio"));
    }
    if number.is_infinite() {
        return Err(Fault::overflow("cannot convert Infinity to integer ratio"));
    }
    let parts = if number.fract() == 0.0 {
        [integer(cx, number)?, Value::int(1)]
    } else {
        let (mantissa, exponent, sign) = number.integer_decode();
        let twos = mantissa.trailing_zeros();
        let denominator = BigInt::from(1) << (u32::from(exponent.unsigned_abs()) - twos);
        [Value::int(i64::from(sign) * (mantissa >> twos) as i64), cx.new_int(denominator)]
    };
    Ok(cx.new_tuple(&parts))
}

fn hex(cx: &mut Context, [number]: [Value; 1]) -> Outcome {
    let number = cx.float(number)?;
    let sign = if number.is_sign_negative() { "-" } else { "" };
    let (exponent, fraction) = (number.abs().to_bits() >> 52, number.to_bits() & ((1 << 52) - 1));
    Ok(cx.new_str(match (exponent, fraction) {
        (0, 0) => format!("{sign}0x0.0p+0"),
        (0, _) => format!("{sign}0x0.{fraction:013x}p-1022"),
        (0x7FF, 0) => format!("{sign}inf"),
        (0x7FF, _) => "nan".into(),
        _ => format!("{sign}0x1.{fraction:013x}p{:+}", exponent as i64 - 1023),
    }))
}
