//! The digits of a number's magnitude, with no sign, grouping or padding.

use std::iter::repeat_n;

use super::arithmetic::spend_on_product;
use super::long::Long;
use crate::delta::{Context, Fault};
use crate::store::{Real, Value};

/// Past this many decimal places, every digit of every float is zero.
const EXACT_PLACES: usize = 1100;

/// The error for a conversion between text and an integer that would take quadratic time.
pub fn too_many_digits(limit: usize, detail: &str) -> Fault {
    Fault::value(format!(
        "Exceeds the limit ({limit} digits) for integer string conversion{detail}; \
         use sys.set_int_max_str_digits() to increase the limit"
    ))
}

/// The digits of an integer in base 2, 8, 10 or 16, in lower case.
pub fn integer_digits(cx: &Context, integer: Value, radix: u32) -> Result<String, Fault> {
    if let (Some(Real::Word(word)), 10) = (cx.real(integer), radix) {
        return Ok(itoa::Buffer::new().format(word.unsigned_abs()).into());
    }
    let number = cx.integer(integer)?;
    let limit = if radix == 10 && cx.max_str_digits > 0 { cx.max_str_digits } else { usize::MAX };
    // A number that is surely too long is refused without being converted.
    let fewest = (number.bits().saturating_sub(1) as f64 * std::f64::consts::LOG10_2) as usize;
    if fewest > limit {
        return Err(too_many_digits(limit, ""));
    }
    if radix == 10 {
        spend_on_product(cx, number.bits() / 2, number.bits() / 2)?;
    }
    let digits = Long::new(&cx.alarm).digits(&number, radix)?;
    if digits.len() > limit { Err(too_many_digits(limit, "")) } else { Ok(digits) }
}

/// What a float that is a whole number ends with, when it is written without an exponent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Whole {
    /// `1`
    Bare,
    /// `1.0`
    PointZero,
}

/// The decimal number `d.ddd × 10^exponent`.
struct Decimal {
    digits: String,
    exponent: i64,
}

impl Decimal {
    /// The fewest digits that read back as this float.
    fn shortest(magnitude: f64) -> Decimal {
        let mut buffer = ryu::Buffer::new();
        let text = buffer.format_finite(magnitude);
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all = [whole, fraction].concat();
        let Some(first) = all.find(|digit| digit != '0') else {
            return Decimal { digits: "0".into(), exponent: 0 };
        };
        let exponent = exponent.parse().unwrap_or(0) + whole.len() as i64 - 1 - first as i64;
        Decimal { digits: all.trim_matches('0').into(), exponent }
    }

    /// The float rounded to one digit and `places` more.
    fn rounded(magnitude: f64, places: usize) -> Decimal {
        let exact = places.min(EXACT_PLACES);
        let text = format!("{magnitude:.exact$e}");
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let digits = mantissa.chars().filter(|&c| c != '.').chain(repeat_n('0', places - exact));
        Decimal { digits: digits.collect(), exponent: exponent.parse().unwrap_or(0) }
    }

    fn scientific(&self, keep_point: bool) -> String {
        let (first, rest) = self.digits.split_at(1);
        let point = if keep_point || !rest.is_empty() { "." } else { "" };
        format!("{first}{point}{rest}e{:+03}", self.exponent)
    }

    /// Positional notation if the exponent is from -4 up to `limit`, else scientific.
    fn general(&self, limit: i64, keep_point: bool, ending: Whole) -> String {
        if !(-4..limit).contains(&self.exponent) {
            return self.scientific(keep_point);
        }
        let Ok(whole @ 1..) = usize::try_from(self.exponent + 1) else {
            return format!("0.{}{}", "0".repeat((-1 - self.exponent) as usize), self.digits);
        };
        if whole < self.digits.len() {
            return format!("{}.{}", &self.digits[..whole], &self.digits[whole..]);
        }
        let ending = match ending {
            Whole::PointZero => ".0",
            Whole::Bare if keep_point => ".",
            Whole::Bare => "",
        };
        format!("{}{}{ending}", self.digits, "0".repeat(whole - self.digits.len()))
    }
}

fn name_of_special(magnitude: f64) -> Option<String> {
    (!magnitude.is_finite()).then(|| if magnitude.is_nan() { "nan" } else { "inf" }.into())
}

/// The digits that `repr` shows.
pub fn shortest_digits(magnitude: f64, alternate: bool, ending: Whole) -> String {
    name_of_special(magnitude)
        .unwrap_or_else(|| Decimal::shortest(magnitude).general(16, alternate, ending))
}

/// The digits for the kind `g`.
pub fn general_digits(magnitude: f64, precision: usize, alternate: bool, ending: Whole) -> String {
    name_of_special(magnitude).unwrap_or_else(|| {
        let places = precision.saturating_sub(1);
        let kept = if alternate { places } else { places.min(EXACT_PLACES) };
        let mut decimal = Decimal::rounded(magnitude, kept);
        if !alternate {
            decimal.digits.truncate(decimal.digits.trim_end_matches('0').len().max(1));
        }
        decimal.general(places as i64 + i64::from(ending == Whole::Bare), alternate, ending)
    })
}

fn fixed_digits(magnitude: f64, places: usize, keep_point: bool) -> String {
    let exact = places.min(EXACT_PLACES);
    let mut digits = format!("{magnitude:.exact$}");
    digits.extend(repeat_n('0', places - exact));
    digits.extend((keep_point && places == 0).then_some('.'));
    digits
}

/// The digits of a float that is not negative, for one of the kinds `e E f F g G`.
pub fn float_digits(magnitude: f64, kind: char, precision: usize, alternate: bool) -> String {
    let mut digits = name_of_special(magnitude).unwrap_or_else(|| match kind {
        'e' | 'E' => Decimal::rounded(magnitude, precision).scientific(alternate),
        'f' | 'F' => fixed_digits(magnitude, precision, alternate),
        _ => general_digits(magnitude, precision, alternate, Whole::Bare),
    });
    if kind.is_ascii_uppercase() {
        digits.make_ascii_uppercase();
    }
    digits
}
