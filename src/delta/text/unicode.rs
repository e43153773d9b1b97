//! The properties of code points, as of Unicode 14, which is Python 3.11's version.

use unicode_general_category::{GeneralCategory, get_general_category};

pub fn category(point: u32) -> GeneralCategory {
    char::from_u32(point).map_or(GeneralCategory::Surrogate, get_general_category)
}

/// Whether `repr` shows the code point as it is.
pub fn is_printable(point: u32) -> bool {
    use GeneralCategory::*;
    if point < 0x80 {
        return (0x20..0x7F).contains(&point);
    }
    !matches!(
        category(point),
        Control
            | Format
            | Surrogate
            | PrivateUse
            | Unassigned
            | LineSeparator
            | ParagraphSeparator
            | SpaceSeparator
    )
}
