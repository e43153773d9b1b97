//! XML's classes of characters.
//!
//! Names are those of the fourth edition of XML 1.0, whose appendix B derives them from Unicode's
//! categories. The same derivation is applied here to a later Unicode, which has more letters.

use unicode_general_category::{GeneralCategory::*, get_general_category};
use unicode_normalization::char::{decompose_canonical, decompose_compatible};

/// Stands for every character that XML forbids, a lone surrogate among them.
pub const FORBIDDEN: char = '\0';

#[inline]
pub fn allowed(point: u32) -> char {
    match point {
        0x09 | 0x0A | 0x0D | 0x20..0xFFFE | 0x10000.. => char::from_u32(point).unwrap_or(FORBIDDEN),
        _ => FORBIDDEN,
    }
}

pub fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

/// Whether a name may start with it. A colon is left to the caller.
#[inline]
pub fn starts_name(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphabetic() || character == '_';
    }
    let is_letter = matches!(
        get_general_category(character),
        LowercaseLetter | UppercaseLetter | OtherLetter | TitlecaseLetter | LetterNumber
    );
    matches!(character, '\u{2BB}'..='\u{2C1}' | '\u{559}' | '\u{6E5}' | '\u{6E6}' | '\u{212E}')
        || matches!(character, '\u{3D0}'..='\u{3D6}' | '\u{3F0}'..='\u{3F2}' | '\u{E33}' | '\u{EB3}')
        || (is_letter && is_ordinary(character))
}

#[inline]
pub fn continues_name(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphanumeric() || matches!(character, '_' | '-' | '.');
    }
    let follows_letters = matches!(
        get_general_category(character),
        SpacingMark | EnclosingMark | NonspacingMark | ModifierLetter | DecimalNumber
    );
    starts_name(character)
        || matches!(character, '\u{B7}' | '\u{387}')
        || (follows_letters && is_ordinary(character))
}

/// Whether it is below the compatibility area, and is no mere variant of other characters.
fn is_ordinary(character: char) -> bool {
    let (mut canonical, mut compatible) = (String::new(), String::new());
    if matches!(character, '\u{4E00}'..='\u{9FA5}' | '\u{AC00}'..='\u{D7A3}') {
        return true;
    }
    decompose_canonical(character, |part| canonical.push(part));
    decompose_compatible(character, |part| compatible.push(part));
    character < '\u{3130}' && canonical == compatible
}
