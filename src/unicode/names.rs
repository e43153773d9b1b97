//! The names of characters.

use unicode_general_category::GeneralCategory::Unassigned;

use super::Unicode;

/// The aliases that older characters have gained since Unicode 14.
const LATER_ALIASES: [(&str, Unicode); 7] = [
    ("EM", Unicode::V15),
    ("ARABIC SMALL HIGH LIGATURE ALEF WITH YEH BARREE", Unicode::V15),
    ("SUNDANESE LETTER ARCHAIC I", Unicode::V15),
    ("CUNEIFORM SIGN KALAM", Unicode::V16),
    ("BAMUM LETTER PHASE-A MAEMGBIEE", Unicode::V16),
    ("MENDE KIKAKUI SYLLABLE M172 MBO", Unicode::V16),
    ("MENDE KIKAKUI SYLLABLE M174 MBOO", Unicode::V16),
];

impl Unicode {
    /// The character, if this version has it. The crates for names and normal forms know later ones.
    pub fn assigned(self, point: u32) -> Option<char> {
        char::from_u32(point).filter(|_| self.category(point) != Unassigned)
    }

    /// The code point with this name, in either case.
    pub fn named(self, name: &str) -> Option<u32> {
        // The crate also takes names with other spacing, which Python refuses.
        let is_exact = |character: &char| {
            let letters = |name: &str| name.replace([' ', '-', '_'], "").to_ascii_uppercase();
            let own =
                unicode_names2::name(*character).map(|own| own.to_string()).unwrap_or_default();
            own.eq_ignore_ascii_case(name) || letters(&own) != letters(name)
        };
        if LATER_ALIASES
            .iter()
            .any(|(alias, since)| self < *since && alias.eq_ignore_ascii_case(name))
        {
            return None;
        }
        // It has room only for the longest real name.
        let plausible = (1..=88).contains(&name.len()) && name.is_ascii();
        let character = plausible.then(|| unicode_names2::character(name))?.filter(is_exact)?;
        self.assigned(character.into()).map(u32::from)
    }
}
