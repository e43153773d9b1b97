//! The codecs that rest on tables: the pages of one byte, and those of China, Japan and Korea.

use super::iso_2022::Iso2022;
use super::table::{self, Lazy, bytes_of, points_of};

/// What a codec remembers between characters. Python's `getstate` shows it.
pub type State = [u8; 8];

/// Why a codec cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Snag {
    /// It must see more of its input.
    Incomplete,
    /// It has no meaning for this many bytes or code points.
    Illegal(usize),
}

/// What follows the code point that is being encoded.
#[derive(Clone, Copy)]
pub enum Next {
    Point(u32),
    End,
    Unknown,
}

pub struct Codec(Kind);

enum Kind {
    Plain(&'static Lazy),
    /// It spells out the syllables that its table lacks.
    EucKr(&'static Lazy),
    /// Its codes of two bytes, and those of four for the first plane.
    Gb18030(&'static Lazy, &'static Lazy),
    /// GB 2312 in seven bits, between `~{` and `~}`. The state's first byte is 1 there.
    Hz(&'static Lazy),
    Iso2022(Iso2022),
}

impl Codec {
    /// The codec that has this as its own name.
    pub fn named(name: &str) -> Option<Codec> {
        Some(Codec(match name {
            "euc_kr" => Kind::EucKr(table::of_codec(name)?),
            "gb18030" => Kind::Gb18030(table::of_codec(name)?, table::part("gb18030_long")?),
            "hz" => Kind::Hz(table::part("gb_2312")?),
            _ if name.starts_with("iso2022") => Kind::Iso2022(Iso2022::named(name)?),
            _ => Kind::Plain(table::of_codec(name)?),
        }))
    }

    pub fn first_state(&self, decodes: bool) -> State {
        if let Kind::Iso2022(_) = self.0 { Iso2022::first_state(decodes) } else { [0; 8] }
    }

    /// Goes back to ASCII, with the bytes that tell a reader so.
    pub fn reset(&self, state: &mut State, out: &mut Vec<u8>) {
        match self.0 {
            Kind::Hz(_) => shift_hz(state, false, out),
            Kind::Iso2022(_) => Iso2022::reset(state, out),
            _ => {}
        }
    }

    /// Decodes all the bytes, or those before a position where there is a snag.
    pub fn decode(
        &self,
        state: &mut State,
        bytes: &[u8],
        out: &mut impl Extend<u32>,
    ) -> Result<(), (usize, Snag)> {
        let mut at = 0;
        while at < bytes.len() {
            at += self.decode_first(state, &bytes[at..], out).map_err(|snag| (at, snag))?;
        }
        Ok(())
    }

    fn decode_first(
        &self,
        state: &mut State,
        bytes: &[u8],
        out: &mut impl Extend<u32>,
    ) -> Result<usize, Snag> {
        let (unit, length) = match (&self.0, bytes) {
            (Kind::EucKr(_), [JAMO_ROW, JAMO_FILLER, ..]) => ((spelt_syllable(bytes)?, None), 8),
            (Kind::Gb18030(_, long), [0x80..=0xFF, b'0'..=b'9', ..]) => {
                ((long_code_point(long, bytes)?, None), 4)
            }
            (Kind::Plain(table) | Kind::EucKr(table) | Kind::Gb18030(table, _), _) => {
                table.first_unit(bytes)?
            }
            (Kind::Hz(table), _) => return decode_hz(table, state, bytes, out),
            (Kind::Iso2022(codec), _) => return codec.decode_first(state, bytes, out),
        };
        out.extend(points_of(unit));
        Ok(length)
    }

    /// Encodes a code point, or it and the next together. Gives how many it took.
    pub fn encode(
        &self,
        state: &mut State,
        point: u32,
        next: Next,
        out: &mut Vec<u8>,
    ) -> Result<usize, Snag> {
        let table = match &self.0 {
            Kind::Plain(table) | Kind::EucKr(table) | Kind::Gb18030(table, _) => table,
            Kind::Hz(table) => return encode_hz(table, state, point, out).map(|()| 1),
            Kind::Iso2022(codec) => return codec.encode(state, point, next, out),
        };
        match (table.code(point, next), &self.0) {
            (Ok((code, count)), _) => {
                out.extend(bytes_of(code));
                return Ok(count);
            }
            (_, Kind::EucKr(_)) if SYLLABLES.contains(&point) => out.extend(spelling(point)),
            (_, Kind::Gb18030(_, long)) => out.extend(long_code(long, point)?),
            (Err(snag), _) => return Err(snag),
        }
        Ok(1)
    }
}

// A Hangul syllable that is spelt out is a filler and three letters, all from one row (KS X 1001,
// annex 3). These are the second bytes of the letters, in the order of Unicode's syllables.

const JAMO_ROW: u8 = 0xA4;
const JAMO_FILLER: u8 = 0xD4;
const INITIALS: &[u8] =
    b"\xA1\xA2\xA4\xA7\xA8\xA9\xB1\xB2\xB3\xB5\xB6\xB7\xB8\xB9\xBA\xBB\xBC\xBD\xBE";
const VOWELS: &[u8] =
    b"\xBF\xC0\xC1\xC2\xC3\xC4\xC5\xC6\xC7\xC8\xC9\xCA\xCB\xCC\xCD\xCE\xCF\xD0\xD1\xD2\xD3";
const FINALS: &[u8] = b"\xD4\xA1\xA2\xA3\xA4\xA5\xA6\xA7\xA9\xAA\xAB\xAC\xAD\xAE\xAF\xB0\xB1\xB2\
    \xB4\xB5\xB6\xB7\xB8\xBA\xBB\xBC\xBD\xBE";
const SYLLABLES: std::ops::Range<u32> = 0xAC00..0xD7A4;

fn spelling(point: u32) -> impl Iterator<Item = u8> {
    let index = (point - SYLLABLES.start) as usize;
    let (rest, last) = (index / FINALS.len(), FINALS[index % FINALS.len()]);
    let letters = [JAMO_FILLER, INITIALS[rest / VOWELS.len()], VOWELS[rest % VOWELS.len()], last];
    letters.into_iter().flat_map(|letter| [JAMO_ROW, letter])
}

fn spelt_syllable(bytes: &[u8]) -> Result<u32, Snag> {
    let letters = bytes.get(2..8).ok_or(Snag::Incomplete)?.chunks(2);
    let index = letters.zip([INITIALS, VOWELS, FINALS]).try_fold(0, |index, (code, kinds)| {
        let place = kinds.iter().position(|&letter| code == [JAMO_ROW, letter])?;
        Some(index * kinds.len() + place)
    });
    index.map(|index| SYLLABLES.start + index as u32).ok_or(Snag::Illegal(1))
}

// A long code of GB 18030 is a number in four digits. The planes after the first come in order.

/// The byte for 0 in each digit, and how many values it has.
const LONG_DIGITS: [(u8, u32); 4] = [(0x81, 126), (b'0', 10), (0x81, 126), (b'0', 10)];

/// The number of the code for U+10000.
const LATER_PLANES: u32 = 189_000;

fn long_code(long: &Lazy, point: u32) -> Result<[u8; 4], Snag> {
    let mut number = match point.checked_sub(0x1_0000) {
        Some(beyond) => LATER_PLANES + beyond,
        None => long.code(point, Next::End)?.0,
    };
    let mut bytes = [0; 4];
    for (byte, (zero, radix)) in bytes.iter_mut().zip(LONG_DIGITS).rev() {
        (*byte, number) = (zero + (number % radix) as u8, number / radix);
    }
    Ok(bytes)
}

fn long_code_point(long: &Lazy, bytes: &[u8]) -> Result<u32, Snag> {
    let mut digits = bytes.get(..4).ok_or(Snag::Incomplete)?.iter().zip(LONG_DIGITS);
    let number = digits.try_fold(0, |number, (byte, (zero, radix))| {
        let digit = u32::from(byte.checked_sub(zero)?);
        (digit < radix).then_some(number * radix + digit)
    });
    let number = number.ok_or(Snag::Illegal(1))?;
    let point = match number.checked_sub(LATER_PLANES) {
        Some(beyond) => Some(0x1_0000 + beyond).filter(|&point| point <= 0x10_FFFF),
        None => long.unit(number).map(|unit| unit.0),
    };
    point.ok_or(Snag::Illegal(1))
}

// HZ (RFC 1843)

fn shift_hz(state: &mut State, is_chinese: bool, out: &mut Vec<u8>) {
    if (state[0] != 0) != is_chinese {
        out.extend(if is_chinese { b"~{" } else { b"~}" });
        state[0] = is_chinese.into();
    }
}

fn encode_hz(table: &Lazy, state: &mut State, point: u32, out: &mut Vec<u8>) -> Result<(), Snag> {
    let code = match point {
        0x7E => 0x7E7E,
        ..0x80 => point,
        _ => table.code(point, Next::End)?.0 & 0x7F7F,
    };
    shift_hz(state, point >= 0x80, out);
    out.extend(bytes_of(code));
    Ok(())
}

fn decode_hz(
    table: &Lazy,
    state: &mut State,
    bytes: &[u8],
    out: &mut impl Extend<u32>,
) -> Result<usize, Snag> {
    match (state[0] != 0, bytes) {
        (_, [b'~']) | (true, [..0x80]) => return Err(Snag::Incomplete),
        (false, [b'~', b'~', ..]) => out.extend([b'~'.into()]),
        (false, [b'~', b'\n', ..]) => {}
        (false, [b'~', b'{', ..]) => state[0] = 1,
        (true, [b'~', b'}', ..]) => state[0] = 0,
        (_, [b'~', ..]) => return Err(Snag::Illegal(1)),
        (false, &[byte @ ..0x80, ..]) => {
            out.extend([byte.into()]);
            return Ok(1);
        }
        (true, &[row @ ..0x80, cell @ ..0x80, ..]) => {
            let unit = table.unit(u32::from_be_bytes([0, 0, row, cell]) | 0x8080);
            out.extend(points_of(unit.ok_or(Snag::Illegal(1))?));
        }
        _ => return Err(Snag::Illegal(1)),
    }
    Ok(2)
}
