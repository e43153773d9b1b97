//! The parts of a pattern that match one character, or the gap between two.

use super::opcodes::*;
use crate::unicode::{self, Unicode};

/// How a part of a pattern treats case.
#[derive(Clone, Copy, PartialEq)]
pub enum Folding {
    Exact,
    Ascii,
    /// As the C locale does: ASCII, but the pattern's characters have not been lowered.
    Locale,
    Unicode,
}

impl Folding {
    pub fn lower(self, unicode: Unicode, point: u32) -> u32 {
        match self {
            Folding::Exact => point,
            Folding::Ascii | Folding::Locale if point >= 0x80 => point,
            _ => unicode.simple_lower(point),
        }
    }

    fn any_form(self, unicode: Unicode, point: u32, test: impl Fn(u32) -> bool) -> bool {
        test(self.lower(unicode, point))
            || (self == Folding::Locale && point < 0x80 && test(unicode.simple_upper(point)))
    }
}

/// How the instruction with this opcode treats case. Each way has four opcodes in a row.
pub fn folding(opcode: u32) -> Folding {
    match opcode {
        GROUPREF_UNI_IGNORE.. => Folding::Unicode,
        GROUPREF_LOC_IGNORE.. => Folding::Locale,
        GROUPREF_IGNORE.. => Folding::Ascii,
        _ => Folding::Exact,
    }
}

/// The opcode that does the same with regard to case.
pub fn exact_opcode(opcode: u32) -> u32 {
    match opcode {
        GROUPREF_IGNORE..RANGE_UNI_IGNORE => {
            [GROUPREF, IN, LITERAL, NOT_LITERAL][(opcode - GROUPREF_IGNORE) as usize % 4]
        }
        _ => opcode,
    }
}

/// Whether the one-character instruction at the start of the code accepts a code point.
pub fn accepts(unicode: Unicode, code: &[u32], point: u32) -> bool {
    let [opcode, operand, ref rest @ ..] = *code else { return false };
    match exact_opcode(opcode) {
        ANY => point != 0x0A,
        ANY_ALL => true,
        CATEGORY => in_category(unicode, operand, point),
        LITERAL => folding(opcode).any_form(unicode, point, |form| form == operand),
        NOT_LITERAL => !folding(opcode).any_form(unicode, point, |form| form == operand),
        IN => folding(opcode).any_form(unicode, point, |form| in_set(unicode, rest, form)),
        _ => false,
    }
}

fn in_set(unicode: Unicode, mut set: &[u32], point: u32) -> bool {
    let has_bit = |words: &[u32], bit: usize| {
        words.get(bit / 32).is_some_and(|word| word >> (bit % 32) & 1 == 1)
    };
    let mut when_found = true;
    loop {
        let (found, length) = match *set {
            [NEGATE, ..] => {
                when_found = !when_found;
                (false, 1)
            }
            [LITERAL, member, ..] => (point == member, 2),
            [CATEGORY, category, ..] => (in_category(unicode, category, point), 2),
            [RANGE, low, high, ..] => ((low..=high).contains(&point), 3),
            [RANGE_UNI_IGNORE, low, high, ..] => {
                let forms = [point, unicode.simple_upper(point)];
                (forms.iter().any(|form| (low..=high).contains(form)), 3)
            }
            [CHARSET, ref bits @ ..] => (point < 256 && has_bit(bits, point as usize), 9),
            // 256 bytes say which block of 256 bits each page of the basic plane has.
            [BIGCHARSET, blocks, ref rest @ ..] if rest.len() >= 64 => {
                let (page, (pages, bits)) = (point as usize >> 8, rest.split_at(64));
                let block = pages.get(page / 4).map(|word| word.to_ne_bytes()[page % 4]);
                let bit = block.map(|block| usize::from(block) << 8 | point as usize & 255);
                (bit.is_some_and(|bit| has_bit(bits, bit)), 66 + blocks as usize * 8)
            }
            _ => return !when_found,
        };
        if found {
            return when_found;
        }
        set = set.get(length..).unwrap_or_default();
    }
}

/// Each category is followed by its complement.
fn in_category(unicode: Unicode, category: u32, point: u32) -> bool {
    let is_member = match category & !1 {
        CATEGORY_DIGIT => (0x30..0x3A).contains(&point),
        CATEGORY_SPACE => unicode::is_ascii_space(point),
        CATEGORY_WORD | CATEGORY_LOC_WORD => is_word(unicode, point, false),
        CATEGORY_LINEBREAK => point == 0x0A,
        CATEGORY_UNI_DIGIT => unicode.is_decimal(point),
        CATEGORY_UNI_SPACE => unicode::is_space(point),
        CATEGORY_UNI_WORD => is_word(unicode, point, true),
        _ => unicode::is_line_break(point),
    };
    is_member == (category & 1 == 0)
}

#[inline]
fn is_word(unicode: Unicode, point: u32, is_unicode: bool) -> bool {
    point == 0x5F || ((is_unicode || point < 0x80) && unicode.is_alphanumeric(point))
}

/// Whether a position of the text is a place such as `^` or `\b`.
#[inline]
pub fn is_at<T: Copy + Into<u32>>(
    unicode: Unicode,
    place: u32,
    text: &[T],
    at: usize,
    empty_is_inside: bool,
) -> bool {
    let point = |at: usize| text.get(at).map(|&point| point.into());
    let (before, after) = (point(at.wrapping_sub(1)), point(at));
    match place {
        AT_BEGINNING | AT_BEGINNING_STRING => before.is_none(),
        AT_BEGINNING_LINE => matches!(before, None | Some(0x0A)),
        AT_END => after.is_none() || (after == Some(0x0A) && at + 1 == text.len()),
        AT_END_LINE => matches!(after, None | Some(0x0A)),
        AT_END_STRING => after.is_none(),
        _ => {
            let in_word = |point: u32| is_word(unicode, point, place >= AT_UNI_BOUNDARY);
            let is_boundary = before.is_some_and(in_word) != after.is_some_and(in_word);
            let wanted = matches!(place, AT_BOUNDARY | AT_LOC_BOUNDARY | AT_UNI_BOUNDARY);
            is_boundary == wanted && (empty_is_inside || !text.is_empty())
        }
    }
}
