//! The classes of code points, as Python defines them.

use unicode_general_category::GeneralCategory::{self, *};
use unicode_general_category::get_general_category;
use unicode_xid::UnicodeXID;

use super::tables::NUMERIC;

pub fn category(point: u32) -> GeneralCategory {
    char::from_u32(point).map_or(Surrogate, get_general_category)
}

/// Whether `repr` shows the code point as it is.
#[inline]
pub fn is_printable(point: u32) -> bool {
    if point < 0x80 {
        return (0x20..0x7F).contains(&point);
    }
    !is_space(point)
        && !matches!(category(point), Control | Format | Surrogate | PrivateUse | Unassigned)
}

#[inline]
pub fn is_space(point: u32) -> bool {
    match point {
        0x21..0x85 => false,
        0x09..=0x0D | 0x1C..=0x20 | 0x85 | 0xA0 | 0x1680 | 0x2000..=0x200A => true,
        _ => matches!(point, 0x2028 | 0x2029 | 0x202F | 0x205F | 0x3000),
    }
}

/// White space in a byte string.
#[inline]
pub fn is_ascii_space(point: u32) -> bool {
    matches!(point, 0x09..=0x0D | 0x20)
}

#[inline]
pub fn is_line_break(point: u32) -> bool {
    matches!(point, 0x0A..=0x0D | 0x1C..=0x1E | 0x85 | 0x2028 | 0x2029)
}

#[inline]
pub fn is_alphabetic(point: u32) -> bool {
    if point < 0x80 {
        return (point as u8).is_ascii_alphabetic();
    }
    matches!(
        category(point),
        UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
    )
}

#[inline]
pub fn is_alphanumeric(point: u32) -> bool {
    if point < 0x80 {
        return (point as u8).is_ascii_alphanumeric();
    }
    is_alphabetic(point) || matches!(category(point), DecimalNumber | LetterNumber | OtherNumber)
}

#[inline]
pub fn is_decimal(point: u32) -> bool {
    if point < 0x80 { (point as u8).is_ascii_digit() } else { category(point) == DecimalNumber }
}

/// The value of a decimal digit of any script. Unicode keeps each script's ten in order.
#[inline]
pub fn decimal_value(point: u32) -> Option<u32> {
    if point < 0x80 {
        return char::from(point as u8).to_digit(10);
    }
    let run = (0..=point).rev().take_while(|&earlier| is_decimal(earlier)).count() as u32;
    Some(run.checked_sub(1)? % 10)
}

/// The same, or of a digit such as `²`.
#[inline]
pub fn digit_value(point: u32) -> Option<u32> {
    decimal_value(point).or_else(|| other_number(point)?.strip_prefix("digit ")?.parse().ok())
}

/// The same, or of any other number, such as `½`.
pub fn numeric_value(point: u32) -> Option<f64> {
    digit_value(point).map(f64::from).or_else(|| {
        let number = other_number(point)?;
        let (numerator, denominator) = number.split_once('/').unwrap_or((number, "1"));
        Some(numerator.parse::<f64>().ok()? / denominator.parse::<f64>().ok()?)
    })
}

fn other_number(point: u32) -> Option<&'static str> {
    if point < 0x80 { None } else { NUMERIC.get(point) }
}

pub fn starts_identifier(point: u32) -> bool {
    char::from_u32(point).is_some_and(|character| character == '_' || character.is_xid_start())
}

pub fn continues_identifier(point: u32) -> bool {
    char::from_u32(point).is_some_and(UnicodeXID::is_xid_continue)
}
