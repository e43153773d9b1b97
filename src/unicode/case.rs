//! The case of code points. A change of case may give up to three code points for one.

use unicode_general_category::GeneralCategory::*;

use super::Unicode;
use super::tables::{Changes, IS_LOWER, IS_UPPER, LOWER, TITLE, UPPER};

impl Unicode {
    #[inline]
    pub fn is_lower(self, point: u32) -> bool {
        match point {
            0..0x80 => (point as u8).is_ascii_lowercase(),
            // Other_Lowercase
            0xAA | 0xBA | 0x2B0..=0x2B8 | 0x2C0 | 0x2C1 | 0x2E0..=0x2E4 | 0x345 | 0x37A => true,
            0x1D2C..=0x1D6A | 0x1D78 | 0x1D9B..=0x1DBF | 0x2071 | 0x207F | 0x2090..=0x209C => true,
            0x2170..=0x217F | 0x24D0..=0x24E9 | 0x2C7C | 0x2C7D | 0xA69C | 0xA69D | 0xA770 => true,
            0xA7F8 | 0xA7F9 | 0xAB5C..=0xAB5F | 0x10780 | 0x10783..=0x10785 => true,
            0x10787..=0x107B0 | 0x107B2..=0x107BA => true,
            _ => IS_LOWER.holds(self, point, || self.category(point) == LowercaseLetter),
        }
    }

    #[inline]
    pub fn is_upper(self, point: u32) -> bool {
        match point {
            0..0x80 => (point as u8).is_ascii_uppercase(),
            // Other_Uppercase
            0x2160..=0x216F | 0x24B6..=0x24CF => true,
            0x1F130..=0x1F149 | 0x1F150..=0x1F169 | 0x1F170..=0x1F189 => true,
            _ => IS_UPPER.holds(self, point, || self.category(point) == UppercaseLetter),
        }
    }

    #[inline]
    pub fn is_title(self, point: u32) -> bool {
        point >= 0x80 && self.category(point) == TitlecaseLetter
    }

    #[inline]
    pub fn is_cased(self, point: u32) -> bool {
        self.is_lower(point) || self.is_upper(point) || self.is_title(point)
    }

    /// Whether the search for the letters around a sigma passes over the code point.
    pub fn is_case_ignorable(self, point: u32) -> bool {
        const INSIDE_WORDS: &str = "'.:\u{B7}\u{387}\u{55F}\u{5F4}\u{2018}\u{2019}\u{2024}\u{2027}\
        \u{FE13}\u{FE52}\u{FE55}\u{FF07}\u{FF0E}\u{FF1A}";
        INSIDE_WORDS.chars().any(|character| u32::from(character) == point)
            || matches!(
                self.category(point),
                NonspacingMark | EnclosingMark | Format | ModifierLetter | ModifierSymbol
            )
    }

    /// The crate pads a mapping with zeros, and gives only zeros where there is no change.
    fn mapped<const N: usize>(
        self,
        point: u32,
        mapping: fn(char) -> [u32; N],
        changes: &Changes,
    ) -> impl Iterator<Item = u32> + use<N> {
        let mut points = char::from_u32(point).map_or([0; N], mapping);
        if let Some(changed) = changes.get(self, point) {
            let mut digits = changed.unwrap_or_default().split(' ');
            points.fill_with(|| {
                digits.next().and_then(|it| u32::from_str_radix(it, 16).ok()).unwrap_or(0)
            });
        }
        let length = points.iter().take_while(|&&point| point != 0).count();
        if length == 0 {
            points[0] = point;
        }
        points.into_iter().take(length.max(1))
    }

    pub fn lower(self, point: u32) -> impl Iterator<Item = u32> {
        self.mapped(point, unicode_case_mapping::to_lowercase, &LOWER)
    }

    pub fn upper(self, point: u32) -> impl Iterator<Item = u32> {
        self.mapped(point, unicode_case_mapping::to_uppercase, &UPPER)
    }

    pub fn title(self, point: u32) -> impl Iterator<Item = u32> {
        self.mapped(point, unicode_case_mapping::to_titlecase, &TITLE)
    }

    /// Full case folding is a round trip through upper case, but for the dotless i, which stays, and
    /// Cherokee, which folds to upper case.
    pub fn fold(self, point: u32) -> Vec<u32> {
        match point {
            0x131 => vec![point],
            0x13A0..=0x13FD | 0xAB70..=0xABBF => self.upper(point).collect(),
            _ => self
                .lower(point)
                .flat_map(|it| self.upper(it))
                .flat_map(|it| self.lower(it))
                .collect(),
        }
    }

    /// The first code point of the lower case, by which regular expressions ignore case.
    #[inline]
    pub fn simple_lower(self, point: u32) -> u32 {
        if point < 0x80 {
            return (point as u8).to_ascii_lowercase().into();
        }
        self.lower(point).next().unwrap_or(point)
    }

    /// The first code point of the upper case.
    pub fn simple_upper(self, point: u32) -> u32 {
        self.upper(point).next().unwrap_or(point)
    }
}
