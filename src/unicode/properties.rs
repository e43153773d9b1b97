//! The classes of code points, as Python defines them.

use unicode_general_category::GeneralCategory::{self, *};
use unicode_general_category::get_general_category;
use unicode_xid::UnicodeXID;

use super::Unicode;
use super::tables::{CATEGORY, CONTINUES_IDENTIFIER, NUMERIC, STARTS_IDENTIFIER};

#[rustfmt::skip]
const ABBREVIATIONS: [(GeneralCategory, &str); 29] = [
    (UppercaseLetter, "Lu"), (LowercaseLetter, "Ll"), (TitlecaseLetter, "Lt"),
    (ModifierLetter, "Lm"), (OtherLetter, "Lo"),
    (NonspacingMark, "Mn"), (SpacingMark, "Mc"), (EnclosingMark, "Me"),
    (DecimalNumber, "Nd"), (LetterNumber, "Nl"), (OtherNumber, "No"),
    (ConnectorPunctuation, "Pc"), (DashPunctuation, "Pd"), (OpenPunctuation, "Ps"),
    (ClosePunctuation, "Pe"), (InitialPunctuation, "Pi"), (FinalPunctuation, "Pf"),
    (OtherPunctuation, "Po"),
    (MathSymbol, "Sm"), (CurrencySymbol, "Sc"), (ModifierSymbol, "Sk"), (OtherSymbol, "So"),
    (SpaceSeparator, "Zs"), (LineSeparator, "Zl"), (ParagraphSeparator, "Zp"),
    (Control, "Cc"), (Format, "Cf"), (Surrogate, "Cs"), (PrivateUse, "Co"),
];

impl Unicode {
    pub(super) fn category(self, point: u32) -> GeneralCategory {
        match CATEGORY.get(self, point).flatten() {
            Some(new) => ABBREVIATIONS.iter().find(|it| it.1 == new).map_or(Unassigned, |it| it.0),
            None => char::from_u32(point).map_or(Surrogate, get_general_category),
        }
    }

    /// The general category, in two letters.
    pub fn category_name(self, point: u32) -> &'static str {
        let category = self.category(point);
        ABBREVIATIONS.iter().find(|it| it.0 == category).map_or("Cn", |it| it.1)
    }

    /// Whether `repr` shows the code point as it is.
    #[inline]
    pub fn is_printable(self, point: u32) -> bool {
        if point < 0x80 {
            return (0x20..0x7F).contains(&point);
        }
        !is_space(point)
            && !matches!(
                self.category(point),
                Control | Format | Surrogate | PrivateUse | Unassigned
            )
    }

    #[inline]
    pub fn is_alphabetic(self, point: u32) -> bool {
        if point < 0x80 {
            return (point as u8).is_ascii_alphabetic();
        }
        matches!(
            self.category(point),
            UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
        )
    }

    #[inline]
    pub fn is_alphanumeric(self, point: u32) -> bool {
        if point < 0x80 {
            return (point as u8).is_ascii_alphanumeric();
        }
        self.is_alphabetic(point)
            || matches!(self.category(point), DecimalNumber | LetterNumber | OtherNumber)
    }

    #[inline]
    pub fn is_decimal(self, point: u32) -> bool {
        if point < 0x80 {
            (point as u8).is_ascii_digit()
        } else {
            self.category(point) == DecimalNumber
        }
    }

    /// The value of a decimal digit of any script. Unicode keeps each script's ten in order.
    #[inline]
    pub fn decimal_value(self, point: u32) -> Option<u32> {
        if point < 0x80 {
            return char::from(point as u8).to_digit(10);
        }
        let run = (0..=point).rev().take_while(|&earlier| self.is_decimal(earlier)).count() as u32;
        Some(run.checked_sub(1)? % 10)
    }

    /// The same, or of a digit such as `²`.
    #[inline]
    pub fn digit_value(self, point: u32) -> Option<u32> {
        self.decimal_value(point)
            .or_else(|| self.other_number(point)?.strip_prefix("digit ")?.parse().ok())
    }

    /// The same, or of any other number, such as `½`.
    pub fn numeric_value(self, point: u32) -> Option<f64> {
        self.digit_value(point).map(f64::from).or_else(|| {
            let number = self.other_number(point)?;
            let (numerator, denominator) = number.split_once('/').unwrap_or((number, "1"));
            Some(numerator.parse::<f64>().ok()? / denominator.parse::<f64>().ok()?)
        })
    }

    fn other_number(self, point: u32) -> Option<&'static str> {
        if point < 0x80 { None } else { NUMERIC.get(self, point) }
    }

    pub fn starts_identifier(self, point: u32) -> bool {
        STARTS_IDENTIFIER.holds(self, point, || {
            char::from_u32(point)
                .is_some_and(|character| character == '_' || character.is_xid_start())
        })
    }

    pub fn continues_identifier(self, point: u32) -> bool {
        CONTINUES_IDENTIFIER
            .holds(self, point, || char::from_u32(point).is_some_and(UnicodeXID::is_xid_continue))
    }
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
