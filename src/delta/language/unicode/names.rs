//! The names of characters.

use unicode_general_category::GeneralCategory::Unassigned;

use super::category;

/// The character, if Unicode 14 has it. The crates for names and normal forms know later ones.
pub fn assigned(point: u32) -> Option<char> {
    char::from_u32(point).filter(|_| category(point) != Unassigned)
}

/// The code point with this name, in either case.
pub fn named(name: &str) -> Option<u32> {
    // The crate also takes names with other spacing, which Python refuses.
    let is_exact = |character: &char| {
        let letters = |name: &str| name.replace([' ', '-', '_'], "").to_ascii_uppercase();
        let own = unicode_names2::name(*character).map(|own| own.to_string()).unwrap_or_default();
        own.eq_ignore_ascii_case(name) || letters(&own) != letters(name)
    };
    // It has room only for the longest real name.
    let plausible = (1..=88).contains(&name.len()) && name.is_ascii();
    let character = plausible.then(|| unicode_names2::character(name))?.filter(is_exact)?;
    assigned(character.into()).map(u32::from)
}
