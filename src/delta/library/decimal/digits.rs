//! The decimal digits of integers that are not negative, and numerals with an exponent. None of
//! these is held to the limit on the digits that `int` converts.

use std::f64::consts::LOG10_2;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::delta::language::numbers::arithmetic::spend_on_product;
use crate::delta::language::numbers::long::Long;
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Real, StrBuf, Value};

primitives![
    Pure "digit-count" digit_count "(n): how many decimal digits it has; 1 for zero.",
    Pure "digits-zeros" zeros "(n): how many zeros it ends with; none for zero.",
    Pure "digits-pad" pad "(n count): n × 10^count.",
    Pure "digits-cut" cut "(n count): #(kept rest): n without its last digits, and 0, 1, 2 or 3 as \
        those come to nothing, or to less than, just or more than half a unit.",
    Pure "digits-divide" divide "(a b count): the same for a × 10^count / b.",
    Reads "digits-text" digits_text "(n): its digits, as a string.",
    Reads "numeral-text" numeral_text "(negative n exponent letter engineering): the text of \
        n × 10^exponent, in scientific or engineering notation with that letter if it needs one.",
    Reads Shortcut "numeral-fixed" numeral_fixed "(n places separator): the digits of n, with a \
        point before so many of them and the separator between the thousands; or 'undecided.",
    Reads "numeral-read" numeral_read "(text): #(negative n exponent) for a finite numeral, or \
        'missing. An exponent beyond ±2^62 is given as that.",
];

/// The powers of ten that fit 128 bits.
pub(super) const POWERS: [u128; 39] = {
    let (mut powers, mut at) = ([1; 39], 1);
    while at < powers.len() {
        powers[at] = powers[at - 1] * 10;
        at += 1;
    }
    powers
};

const LARGEST_EXPONENT: i64 = 1 << 62;

/// The number, if it fits 128 bits, as most do.
#[inline]
fn short(cx: &Context, n: Value) -> Result<Option<u128>, Fault> {
    match cx.real(n) {
        Some(Real::Word(word @ 0..)) => Ok(Some(word as u128)),
        Some(Real::Big(big)) if !big.is_negative() => Ok(big.to_u128()),
        _ => Err(Fault::expected("an integer that is not negative")),
    }
}

#[inline]
pub(super) fn new_short(cx: &mut Context, n: u128) -> Value {
    i64::try_from(n).map_or_else(|_| cx.new_int(n), Value::int)
}

fn power_of_ten(cx: &Context, count: usize) -> Result<BigInt, Fault> {
    if let Some(&power) = POWERS.get(count) {
        return Ok(power.into());
    }
    cx.ensure_room(count / 2)?;
    spend_on_product(cx, count as u64, count as u64)?;
    Ok(Long::new(&cx.alarm).power(&5.into(), count as u64)? << count)
}

fn long_division(cx: &Context, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt), Fault> {
    spend_on_product(cx, a.bits().saturating_sub(b.bits()), b.bits())?;
    Ok(Long::new(&cx.alarm).divide(a, b)?)
}

#[inline]
pub(super) fn count_of(n: u128) -> i64 {
    // 1233 / 4096 is just under the logarithm of two.
    let least = ((u128::BITS - (n | 1).leading_zeros()) * 1233) >> 12;
    i64::from(least) + i64::from(n | 1 >= POWERS[least as usize])
}

fn digit_count(cx: &mut Context, [n]: [Value; 1]) -> Outcome {
    if let Some(n) = short(cx, n)? {
        return Ok(Value::int(count_of(n)));
    }
    // The leading bits decide, unless the number is very near a power of ten.
    let n = cx.integer(n)?;
    let dropped = n.bits() - 64;
    let log = (&*n >> dropped).to_f64().unwrap_or(1.0).log10() + dropped as f64 * LOG10_2;
    let nearest = log.round();
    if (log - nearest).abs() > log * 1e-14 {
        return Ok(Value::count(log as usize + 1));
    }
    let reaches = *n >= power_of_ten(cx, nearest as usize)?;
    Ok(Value::count(nearest as usize + usize::from(reaches)))
}

fn zeros(cx: &mut Context, [n]: [Value; 1]) -> Outcome {
    if let Some(n) = short(cx, n)? {
        let divides = |power: &&u128| n != 0 && n.is_multiple_of(**power);
        return Ok(Value::count(POWERS[1..].iter().take_while(divides).count()));
    }
    // A search by halves, in which the number shrinks to the part that is still in question.
    let mut n = cx.integer(n)?.into_owned();
    let (mut found, mut most) = (0, n.trailing_zeros().unwrap_or(0) as usize);
    while most > 0 {
        let tried = most.div_ceil(2);
        let (high, low) = long_division(cx, &n, &power_of_ten(cx, tried)?)?;
        (n, found, most) = if low.is_zero() {
            (high, found + tried, most - tried)
        } else {
            (low, found, tried - 1)
        };
    }
    Ok(Value::count(found))
}

fn short_padded(n: Option<u128>, count: usize) -> Option<u128> {
    n?.checked_mul(*POWERS.get(count)?)
}

fn long_padded(cx: &Context, n: Value, count: usize) -> Result<BigInt, Fault> {
    let n = cx.integer(n)?;
    if n.is_zero() {
        return Ok(BigInt::ZERO);
    }
    let power = power_of_ten(cx, count)?;
    spend_on_product(cx, n.bits(), power.bits())?;
    Ok(Long::new(&cx.alarm).product(&n, &power)?)
}

fn pad(cx: &mut Context, [n, count]: [Value; 2]) -> Outcome {
    let count = cx.natural(count)?;
    match short_padded(short(cx, n)?, count) {
        Some(padded) => Ok(new_short(cx, padded)),
        None => long_padded(cx, n, count).map(|padded| cx.new_int(padded)),
    }
}

/// How a remainder compares with half of the divisor, given what it lacks of the whole.
fn rest<N: Ord + Zero>(remainder: &N, lacking: &N) -> Value {
    Value::int(if remainder.is_zero() { 0 } else { 2 + remainder.cmp(lacking) as i64 })
}

fn short_quotient(cx: &mut Context, a: u128, b: u128) -> Value {
    let quotient = a / b;
    let remainder = a - quotient * b;
    let kept = new_short(cx, quotient);
    cx.new_pair(kept, rest(&remainder, &(b - remainder)))
}

fn long_quotient(cx: &mut Context, a: &BigInt, b: &BigInt) -> Outcome {
    let (quotient, remainder) = long_division(cx, a, b)?;
    let kept = cx.new_int(quotient);
    Ok(cx.new_pair(kept, rest(&remainder, &(b - &remainder))))
}

fn cut(cx: &mut Context, [n, count]: [Value; 2]) -> Outcome {
    let count = cx.natural(count)?;
    if let (Some(n), Some(&power)) = (short(cx, n)?, POWERS.get(count)) {
        return Ok(short_quotient(cx, n, power));
    }
    let n = cx.integer(n)?.into_owned();
    if count as u64 > n.bits() / 3 + 1 {
        return Ok(cx.new_pair(Value::int(0), Value::int(i64::from(!n.is_zero()))));
    }
    let power = power_of_ten(cx, count)?;
    long_quotient(cx, &n, &power)
}

fn divide(cx: &mut Context, [a, b, count]: [Value; 3]) -> Outcome {
    let count = cx.natural(count)?;
    match (short_padded(short(cx, a)?, count), short(cx, b)?) {
        (_, Some(0)) => Err(Fault::new("zero-division", "division by zero")),
        (Some(a), Some(b)) => Ok(short_quotient(cx, a, b)),
        _ => {
            let (a, b) = (long_padded(cx, a, count)?, cx.integer(b)?.into_owned());
            long_quotient(cx, &a, &b)
        }
    }
}

fn with_digits<T>(cx: &Context, n: Value, take: impl FnOnce(&str) -> T) -> Result<T, Fault> {
    if let Some(n) = short(cx, n)? {
        return Ok(take(itoa::Buffer::new().format(n)));
    }
    let n = cx.integer(n)?;
    spend_on_product(cx, n.bits() / 2, n.bits() / 2)?;
    Ok(take(&Long::new(&cx.alarm).digits(&n, 10)?))
}

fn digits_text(cx: &mut Context, [n]: [Value; 1]) -> Outcome {
    let digits = with_digits(cx, n, |digits| StrBuf::from(digits))?;
    Ok(cx.new_str(digits))
}

/// How many digits stand before the point; or if negative, how many zeros follow it.
fn point_position(digits: &str, exponent: i64, engineering: bool) -> i64 {
    let whole = digits.len() as i64 + exponent;
    match (exponent <= 0 && whole > -6, engineering) {
        (true, _) => whole,
        (false, false) => 1,
        (false, true) if digits == "0" => (whole + 1).rem_euclid(3) - 1,
        (false, true) => (whole - 1).rem_euclid(3) + 1,
    }
}

fn numeral_text(cx: &mut Context, arguments: [Value; 5]) -> Outcome {
    let [negative, n, exponent, letter, engineering] = arguments;
    let exponent = cx.word(exponent)?.clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT);
    let letter = cx.text(letter)?;
    let text = with_digits(cx, n, |digits| {
        let point = point_position(digits, exponent, cx.is_truthy(engineering));
        let mut text = StrBuf::with_capacity(digits.len() + 2);
        text.push_str(if cx.is_truthy(negative) { "-" } else { "" });
        let places = point.unsigned_abs() as usize;
        let parts = match digits.split_at_checked(places) {
            _ if point <= 0 => ["0.", &"00000"[..places], digits],
            Some((whole, "")) => [whole, "", ""],
            Some((whole, fraction)) => [whole, ".", fraction],
            None => [digits, &"00"[..places - digits.len()], ""],
        };
        parts.iter().for_each(|part| text.push_str(part));
        let shown = digits.len() as i64 + exponent - point;
        if shown != 0 {
            text.append(letter);
            text.push_str(&format!("{shown:+}"));
        }
        text
    })?;
    Ok(cx.new_str(text))
}

fn numeral_fixed(cx: &mut Context, [n, places, separator]: [Value; 3]) -> Outcome {
    let (places, separator) = (cx.natural(places)?, cx.text(separator)?);
    let Some(n) = short(cx, n)?.filter(|_| places < POWERS.len()) else {
        return Ok(Value::UNDECIDED);
    };
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(n).as_bytes();
    let mut text = StrBuf::with_capacity(digits.len() * 2);
    for place in (0..digits.len().max(places + 1)).rev() {
        text.push(digits.iter().nth_back(place).map_or('0'.into(), |digit| u32::from(*digit)));
        match place.checked_sub(places) {
            Some(0) if places > 0 => text.push('.'.into()),
            Some(above @ 1..) if above.is_multiple_of(3) => text.append(separator),
            _ => {}
        }
    }
    Ok(cx.new_str(text))
}

/// Whether the text begins with a minus, and what follows its sign.
fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

/// The value of digits, or the largest word if that is less.
fn saturated<'a>(digits: impl IntoIterator<Item = &'a u8>) -> i64 {
    let shift_in = |n: i64, digit: &u8| n.saturating_mul(10).saturating_add((digit - b'0').into());
    digits.into_iter().fold(0, shift_in)
}

/// The sign, the digits on each side of the point, and the exponent of the last.
fn numeral_parts(text: &[u8]) -> Option<(bool, [&[u8]; 2], i64)> {
    let (negative, text) = split_sign(text);
    let (whole, text) = split_digits(text);
    let (fraction, text) = text.strip_prefix(b".").map_or((&[][..], text), split_digits);
    let exponent = match text {
        [] => 0,
        [b'e' | b'E', text @ ..] => {
            let (is_below, text) = split_sign(text);
            let (digits @ [_, ..], []) = split_digits(text) else { return None };
            if is_below { -saturated(digits) } else { saturated(digits) }
        }
        _ => return None,
    };
    let exponent = exponent.saturating_sub(fraction.len() as i64);
    let exponent = exponent.clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT);
    (whole.len() + fraction.len() > 0).then_some((negative, [whole, fraction], exponent))
}

fn numeral_read(cx: &mut Context, [text]: [Value; 1]) -> Outcome {
    let parts = cx.text(text)?.as_ascii().and_then(|text| numeral_parts(text.as_bytes()));
    let Some((negative, [whole, fraction], exponent)) = parts else { return Ok(Value::MISSING) };
    let n = match saturated(whole.iter().chain(fraction)) {
        i64::MAX => {
            let digits = [whole, fraction].concat();
            spend_on_product(cx, digits.len() as u64 * 2, digits.len() as u64 * 2)?;
            let n = Long::new(&cx.alarm).parse(&digits, 10)?;
            cx.new_int(n.unwrap_or_default())
        }
        word => Value::int(word),
    };
    Ok(cx.new_tuple(&[negative.into(), n, Value::int(exponent)]))
}
