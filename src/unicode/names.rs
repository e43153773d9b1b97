//! The names of characters.

use unicode_general_category::GeneralCategory::Unassigned;

use super::{Unicode, tables};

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

/// How the names begin that are worked out from the code point.
const DERIVED: [&str; 3] = ["HANGUL SYLLABLE ", "CJK UNIFIED IDEOGRAPH-", TANGUT];
const TANGUT: &str = "TANGUT IDEOGRAPH-";

/// The code points of a named sequence, whose name may be in either case.
pub fn named_sequence(name: &str) -> Option<impl Iterator<Item = u32>> {
    let mut sequences = tables::NAMED_SEQUENCES.lines().filter_map(|line| line.split_once(';'));
    let (_, points) = sequences.find(|(own, _)| own.eq_ignore_ascii_case(name))?;
    Some(points.split(' ').filter_map(|point| u32::from_str_radix(point, 16).ok()))
}

impl Unicode {
    /// The character, if this version has it. The crates for names and normal forms know later ones.
    pub fn assigned(self, point: u32) -> Option<char> {
        char::from_u32(point).filter(|_| self.category(point) != Unassigned)
    }

    /// The name of a code point. Python has Tangut's only with Unicode 16.
    pub fn name(self, point: u32) -> Option<String> {
        let character = self.assigned(point)?;
        match point {
            0x1_7000..0x1_8800 | 0x1_8D00..0x1_8D80 => {
                (self >= Unicode::V16).then(|| format!("{TANGUT}{point:X}"))
            }
            _ => unicode_names2::name(character).map(|name| name.to_string()),
        }
    }

    /// The code point with this name, in either case. Before Python had Unicode 16, a name that is
    /// worked out had to be in capitals, and its number could have a leading zero.
    pub fn named(self, name: &str) -> Option<u32> {
        let capitals = name.to_ascii_uppercase();
        if !DERIVED.iter().any(|start| capitals.starts_with(start)) {
            return self.in_the_crate(name);
        }
        if self < Unicode::V16 {
            return self.in_the_crate(name).filter(|_| name == capitals);
        }
        let point = match capitals.strip_prefix(TANGUT) {
            Some(number) => u32::from_str_radix(number, 16).ok(),
            None => self.in_the_crate(name),
        };
        point.filter(|&point| self.name(point).is_some_and(|own| own == capitals))
    }

    fn in_the_crate(self, name: &str) -> Option<u32> {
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
