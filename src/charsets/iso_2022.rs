//! ISO 2022: seven bits, with escape sequences that say which character set the bytes are from.
//!
//! A set is known by its *mark*: the last byte of its escape sequence, with the top bit set if its
//! codes have two bytes. The state has the marks of the sets in G0, G1 and G2, and two flags.

use super::table::{self, Lazy, bytes_of, points_of};
use super::{Next, Snag, State};

const ESCAPE: u8 = 0x1B;
const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;

const WIDE: u8 = 0x80;
const ASCII: u8 = b'B';
const LATIN_1: u8 = b'A';
const GREEK: u8 = b'F';

/// Where the flags are in the state.
const FLAGS: usize = 4;
/// G1 is in use, and not G0.
const SHIFTED: u8 = 1;
/// An escape sequence that is not ISO 2022's is being passed on.
const PASSING: u8 = 2;

const LONGEST_ESCAPE: usize = 16;

/// A set's mark, its table, and what that table adds to each code.
type Listing = (u8, &'static str, u32);

const JIS_0208: Listing = (WIDE | b'B', "jis_x_0208", 0x8080);
const JIS_0208_OF_1978: Listing = (WIDE | b'@', "jis_x_0208", 0x8080);
const JIS_0212: Listing = (WIDE | b'D', "jis_x_0212", 0x8F_8080);
const JIS_2000_1: Listing = (WIDE | b'O', "jis_x_0213_2000_1", 0x8080);
const JIS_2000_2: Listing = (WIDE | b'P', "jis_x_0213_2000_2", 0x8F_8080);
const JIS_2004_1: Listing = (WIDE | b'Q', "jis_x_0213_2004_1", 0x8080);
const JIS_2004_2: Listing = (WIDE | b'P', "jis_x_0213_2004_2", 0x8F_8080);
const KS_1001: Listing = (WIDE | b'C', "ks_x_1001", 0x8080);
const GB_2312: Listing = (WIDE | b'A', "gb_2312", 0x8080);
const ROMAN: Listing = (b'J', "jis_x_0201_roman", 0);
const KANA: Listing = (b'I', "jis_x_0201_kana", 0);

struct Set {
    mark: u8,
    table: &'static Lazy,
    offset: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    /// It keeps its set in G1, and shifts to that.
    Korean,
    /// It passes over `ESC & @`, which announces JIS X 0208 of 1990.
    Japanese,
    /// It also reads single characters of Latin-1 or Greek from G2.
    Multilingual,
}

pub struct Iso2022 {
    dialect: Dialect,
    /// In the order in which a writer tries them.
    sets: Vec<Set>,
}

fn ends_escape(byte: u8) -> bool {
    matches!(byte, b'@'..=b'Z')
}

fn shift(state: &mut State, is_shifted: bool, out: &mut Vec<u8>) {
    if (state[FLAGS] & SHIFTED != 0) != is_shifted {
        out.push(if is_shifted { SHIFT_OUT } else { SHIFT_IN });
        state[FLAGS] ^= SHIFTED;
    }
}

/// Puts a set in G0 or G1.
fn designate(state: &mut State, place: usize, mark: u8, out: &mut Vec<u8>) {
    if state[place] != mark {
        out.push(ESCAPE);
        out.extend((mark & WIDE != 0).then_some(b'$'));
        out.extend((mark != JIS_0208.0).then_some(b"()"[place]));
        out.push(mark & !WIDE);
        state[place] = mark;
    }
}

impl Iso2022 {
    pub fn named(name: &str) -> Option<Iso2022> {
        use Dialect::{Japanese, Korean, Multilingual};
        let (dialect, listings): (_, &[Listing]) = match name.strip_prefix("iso2022_")? {
            "kr" => (Korean, &[KS_1001]),
            "jp" => (Japanese, &[JIS_0208, ROMAN, JIS_0208_OF_1978]),
            "jp_1" => (Japanese, &[JIS_0208, JIS_0212, ROMAN, JIS_0208_OF_1978]),
            "jp_2" => {
                (Multilingual, &[JIS_0208, JIS_0212, KS_1001, GB_2312, ROMAN, JIS_0208_OF_1978])
            }
            "jp_3" => (Japanese, &[JIS_0208, JIS_2000_1, JIS_2000_2]),
            "jp_2004" => (Japanese, &[JIS_0208, JIS_2004_1, JIS_2004_2]),
            "jp_ext" => (Japanese, &[JIS_0208, JIS_0212, ROMAN, KANA, JIS_0208_OF_1978]),
            _ => return None,
        };
        let set = |&(mark, name, offset)| Some(Set { mark, table: table::part(name)?, offset });
        Some(Iso2022 { dialect, sets: listings.iter().map(set).collect::<Option<_>>()? })
    }

    pub fn first_state(decodes: bool) -> State {
        [ASCII, ASCII, if decodes { ASCII } else { 0 }, 0, 0, 0, 0, 0]
    }

    pub fn reset(state: &mut State, out: &mut Vec<u8>) {
        shift(state, false, out);
        designate(state, 0, ASCII, out);
    }

    pub fn encode(
        &self,
        state: &mut State,
        point: u32,
        next: Next,
        out: &mut Vec<u8>,
    ) -> Result<usize, Snag> {
        if point < 0x80 {
            designate(state, 0, ASCII, out);
            shift(state, false, out);
            out.push(point as u8);
            return Ok(1);
        }
        let (set, code, count) = self.choose(point, next)?;
        if self.dialect == Dialect::Korean {
            designate(state, 1, set.mark, out);
            shift(state, true, out);
        } else {
            shift(state, false, out);
            designate(state, 0, set.mark, out);
        }
        out.extend(bytes_of(code - set.offset));
        Ok(count)
    }

    /// The first set that has a code for the pair, or else for the one code point.
    fn choose(&self, point: u32, next: Next) -> Result<(&Set, u32, usize), Snag> {
        let mut choice = Err(Snag::Illegal(1));
        for set in &self.sets {
            let has_pairs = set.mark == JIS_2000_1.0 || set.mark == JIS_2004_1.0;
            if choice.is_ok() && !has_pairs {
                continue;
            }
            match set.table.code(point, next) {
                Ok((code, count)) if count == 2 || choice.is_err() => {
                    choice = Ok((set, code, count));
                }
                Err(Snag::Incomplete) => return Err(Snag::Incomplete),
                _ => {}
            }
        }
        choice
    }

    pub fn decode_first(
        &self,
        state: &mut State,
        bytes: &[u8],
        out: &mut impl Extend<u32>,
    ) -> Result<usize, Snag> {
        let mark = state[usize::from(state[FLAGS] & SHIFTED)];
        let shifts = self.dialect == Dialect::Korean;
        match *bytes {
            [] => return Err(Snag::Incomplete),
            [byte, ..] if state[FLAGS] & PASSING != 0 => {
                state[FLAGS] &= if ends_escape(byte) { !PASSING } else { !0 };
            }
            [ESCAPE] => return Err(Snag::Incomplete),
            [ESCAPE, b'(' | b')' | b'$' | b'.' | b'&', ..] => return self.obey(state, bytes),
            [ESCAPE, b'N', ..] if self.dialect == Dialect::Multilingual => {
                let byte = *bytes.get(2).ok_or(Snag::Incomplete)?;
                out.extend([from_g2(state[2], byte).ok_or(Snag::Illegal(3))?]);
                return Ok(3);
            }
            [ESCAPE, ..] => state[FLAGS] |= PASSING,
            [byte @ (SHIFT_IN | SHIFT_OUT), ..] if shifts => {
                state[FLAGS] = state[FLAGS] & !SHIFTED | u8::from(byte == SHIFT_OUT);
                return Ok(1);
            }
            [b'\n', ..] => state[FLAGS] &= !SHIFTED,
            [0x80..=0xFF, ..] => return Err(Snag::Illegal(1)),
            [0x20..0x80, ..] if mark != ASCII => return self.decode_in(mark, bytes, out),
            _ => {}
        }
        out.extend([bytes[0].into()]);
        Ok(1)
    }

    fn decode_in(&self, mark: u8, bytes: &[u8], out: &mut impl Extend<u32>) -> Result<usize, Snag> {
        let width = if mark & WIDE != 0 { 2 } else { 1 };
        let bytes = bytes.get(..width).ok_or(Snag::Incomplete)?;
        let code = bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
        let set = self.sets.iter().find(|set| set.mark == mark && bytes.is_ascii());
        let unit = set.and_then(|set| set.table.unit(code + set.offset));
        out.extend(points_of(unit.ok_or(Snag::Illegal(width))?));
        Ok(width)
    }

    /// Follows the escape sequence that the bytes begin with, and gives its length.
    fn obey(&self, state: &mut State, bytes: &[u8]) -> Result<usize, Snag> {
        let sequence = &bytes[..self.escape_length(bytes)?];
        let has_g2 = self.dialect == Dialect::Multilingual;
        let (place, mark) = match sequence[1..] {
            [b'$', last] | [b'$', b'(', last] => (0, WIDE | last),
            [b'$', b')', last] => (1, WIDE | last),
            [b'(', last] => (0, last),
            [b')', last] => (1, last),
            [b'.', last] if has_g2 => (2, last),
            [_, _, ESCAPE, b'$', b'B'] if self.dialect != Dialect::Korean => (0, JIS_0208.0),
            _ => return Err(Snag::Illegal(sequence.len())),
        };
        let is_known = mark == ASCII
            || has_g2 && matches!(mark, LATIN_1 | GREEK)
            || self.sets.iter().any(|set| set.mark == mark);
        if !is_known {
            return Err(Snag::Illegal(sequence.len()));
        }
        state[place] = mark;
        Ok(sequence.len())
    }

    fn escape_length(&self, bytes: &[u8]) -> Result<usize, Snag> {
        let mut at = 1;
        while at < LONGEST_ESCAPE {
            match bytes.get(at..).unwrap_or_default() {
                [] => return Err(Snag::Incomplete),
                [byte, ..] if ends_escape(*byte) => return Ok(at + 1),
                [b'&', b'@', ..] if self.dialect != Dialect::Korean => at += 3,
                _ => at += 1,
            }
        }
        Err(Snag::Illegal(1))
    }
}

/// The character for the byte after a single shift.
fn from_g2(mark: u8, byte: u8) -> Option<u32> {
    match (mark, byte ^ 0x80) {
        (ASCII, 0x80..) => Some(byte.into()),
        (LATIN_1, high @ 0x80..) => Some(high.into()),
        // These three came into the Greek page later.
        (GREEK, 0xA4 | 0xA5 | 0xAA) => None,
        (GREEK, high) => Some(table::of_codec("iso8859_7")?.unit(high.into())?.0),
        _ => None,
    }
}
