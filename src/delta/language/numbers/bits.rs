//! Integers as endless strings of bits, in two's complement.

use num_traits::{Signed, Zero};

use super::arithmetic::{narrow, on_integers, reserve_bits, wide};
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Real, Tag, Value};

primitives![
    Pure "int-and" and "(a b): the bits that both have; a bool if both are.",
    Pure "int-or" or "(a b): the bits that either has; a bool if both are.",
    Pure "int-xor" xor "(a b): the bits that just one has; a bool if both are.",
    Pure "int<<" shift_left "(a count): a times a power of two.",
    Pure "int>>" shift_right "(a count): a divided by a power of two, rounded down.",
    Pure "int-invert" invert "(a): the bits that it lacks.",
    Pure "int-bit-length" bit_length "(a): how many binary digits its magnitude has.",
    Pure "int-bit-count" bit_count "(a): how many of them are ones.",
];

macro_rules! bitwise {
    ($($function:ident $operator:tt)*) => {$(
        fn $function(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
            if a.tag() == Tag::Bool && b.tag() == Tag::Bool {
                return Ok(Value::bool(a.bits() $operator b.bits() != 0));
            }
            on_integers(cx, [a, b], |a, b| Some(a $operator b), |_, a, b| Ok(a $operator b))
        }
    )*};
}

bitwise! { and_in_full & or | xor ^ }

/// A mask that fits a word needs only the last word of a large integer.
fn and(cx: &mut Context, [a, b]: [Value; 2]) -> Outcome {
    match (cx.real(a), cx.real(b)) {
        (Some(Real::Big(big)), Some(Real::Word(mask @ 0..)))
        | (Some(Real::Word(mask @ 0..)), Some(Real::Big(big))) => {
            let last = big.iter_u64_digits().next().unwrap_or(0) as i64;
            Ok(Value::int(mask & if big.is_negative() { last.wrapping_neg() } else { last }))
        }
        _ => and_in_full(cx, [a, b]),
    }
}

/// A shift count, cut to what a word holds.
fn shift_count(cx: &Context, count: Value) -> Result<u64, Fault> {
    match cx.real(count) {
        Some(Real::Word(count @ 0..)) => Ok(count as u64),
        Some(Real::Big(count)) if count.is_positive() => Ok(u64::MAX),
        Some(Real::Word(_) | Real::Big(_)) => Err(Fault::value("negative shift count")),
        _ => Err(Fault::expected("an integer")),
    }
}

fn shift_left(cx: &mut Context, [a, count]: [Value; 2]) -> Outcome {
    let count = shift_count(cx, count)?;
    if let Some(a) = narrow(cx, a).filter(|a| count < a.unsigned_abs().leading_zeros().into()) {
        return Ok(wide(cx, a << count));
    }
    if cx.integer(a)?.is_zero() {
        return Ok(Value::int(0));
    }
    if count == u64::MAX {
        return Err(Fault::overflow("too many digits in integer"));
    }
    let bits = cx.integer(a)?.bits() + count;
    reserve_bits(cx, bits)?;
    let shifted = &*cx.integer(a)? << count;
    Ok(cx.new_int(shifted))
}

fn shift_right(cx: &mut Context, [a, count]: [Value; 2]) -> Outcome {
    let count = shift_count(cx, count)?;
    if let Some(a) = narrow(cx, a) {
        return Ok(wide(cx, a >> count.min(127)));
    }
    let shifted = &*cx.integer(a)? >> count;
    Ok(cx.new_int(shifted))
}

fn invert(cx: &mut Context, [a]: [Value; 1]) -> Outcome {
    if let Some(Real::Word(a)) = cx.real(a) {
        return Ok(Value::int(!a));
    }
    let inverted = !&*cx.integer(a)?;
    Ok(cx.new_int(inverted))
}

fn bit_length(cx: &mut Context, [a]: [Value; 1]) -> Outcome {
    Ok(Value::int(match cx.real(a) {
        Some(Real::Word(a)) => (64 - a.unsigned_abs().leading_zeros()).into(),
        _ => cx.integer(a)?.bits() as i64,
    }))
}

fn bit_count(cx: &mut Context, [a]: [Value; 1]) -> Outcome {
    Ok(Value::int(match cx.real(a) {
        Some(Real::Word(a)) => a.unsigned_abs().count_ones().into(),
        _ => cx.integer(a)?.magnitude().count_ones() as i64,
    }))
}
