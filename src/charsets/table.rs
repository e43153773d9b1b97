//! The tables of character sets. tools/charset_tables/write.py writes them from CPython's answers.
//!
//! A *code* is one to three bytes, read as a big-endian number. Numbers are in hexadecimal. A table
//! may have a base, which is another table or one of the web's from encoding_rs, and is read on its
//! first use. Its lines are:
//!
//! | Line | Says |
//! |---|---|
//! | `table NAME SUM BASE` | a table begins; the sum is for the test below |
//! | `same FIRST LAST` | these codes mean what they do in the base |
//! | `move FIRST LAST CODE` | they mean what the codes from `CODE` on do in the base |
//! | `from FIRST LAST POINT` | they are the code points from `POINT` on |
//! | `list FIRST UNIT ...` | the codes from `FIRST` on are these code points, or pairs `A+B` |
//! | `lead FIRST LAST` | they begin a longer code |
//! | `refuse FIRST LAST` | an error covers both their bytes, and not only the first |
//! | `spare FIRST LAST` | they are not written for a character that has another code |
//! | `write POINT CODE` | a character is written as a code that reads as another; `-` is not at all |

use std::ops::{Deref, RangeInclusive};
use std::sync::{LazyLock, OnceLock};

use encoding_rs::Encoding;
use rustc_hash::FxHashMap;

use super::{Next, Snag};

/// What one code stands for: a code point, and perhaps one that combines with it.
pub type Unit = (u32, Option<u32>);

#[derive(Default)]
pub struct Table {
    units: FxHashMap<u32, Unit>,
    codes: FxHashMap<Unit, u32>,
    /// The first code points of the pairs.
    openers: Vec<u32>,
    leads: Vec<RangeInclusive<u32>>,
    refused: Vec<RangeInclusive<u32>>,
}

/// A table that is read when it is first looked into.
pub struct Lazy {
    /// Its lines, from after the word `table`.
    text: &'static str,
    table: OnceLock<Table>,
}

impl Deref for Lazy {
    type Target = Table;

    fn deref(&self) -> &Table {
        self.table.get_or_init(|| Table::read(self.text))
    }
}

type Shelf = LazyLock<FxHashMap<&'static str, Lazy>>;

fn shelf(file: &'static str) -> FxHashMap<&'static str, Lazy> {
    let entry =
        |text: &'static str| Some((text.split_once(' ')?.0, Lazy { text, table: OnceLock::new() }));
    file.split("table ").filter_map(entry).collect()
}

static PAGES: Shelf = LazyLock::new(|| shelf(include_str!("data/pages.txt")));
static MULTIBYTE: Shelf = LazyLock::new(|| shelf(include_str!("data/multibyte.txt")));
static PARTS: Shelf = LazyLock::new(|| shelf(include_str!("data/parts.txt")));

/// The table of a codec.
pub fn of_codec(name: &str) -> Option<&'static Lazy> {
    PAGES.get(name).or_else(|| MULTIBYTE.get(name))
}

/// A table that is only a part of some codecs.
pub fn part(name: &str) -> Option<&'static Lazy> {
    PARTS.get(name)
}

/// The bytes of a code.
pub fn bytes_of(code: u32) -> impl Iterator<Item = u8> {
    code.to_be_bytes().into_iter().skip((code.leading_zeros() as usize / 8).min(3))
}

pub fn points_of((first, second): Unit) -> impl Iterator<Item = u32> {
    std::iter::once(first).chain(second)
}

enum Base {
    None,
    Own(&'static Table),
    Web(&'static Encoding),
}

impl Base {
    fn named(name: &str) -> Base {
        match of_codec(name) {
            Some(table) => Base::Own(table),
            None => Encoding::for_label(name.as_bytes()).map_or(Base::None, Base::Web),
        }
    }

    fn unit(&self, code: u32) -> Option<Unit> {
        match self {
            Base::None => None,
            Base::Own(table) => table.unit(code),
            Base::Web(encoding) => {
                let bytes = &code.to_be_bytes()[code.leading_zeros() as usize / 8..];
                let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
                let mut points = text.chars().map(u32::from);
                Some((points.next()?, points.next()))
            }
        }
    }
}

fn number(word: &str) -> Option<u32> {
    u32::from_str_radix(word, 16).ok()
}

fn listed_unit(word: &str) -> Option<Unit> {
    let mut points = word.split('+').filter_map(number);
    Some((points.next()?, points.next()))
}

/// The codes in a range. Those of three bytes all begin with 8F.
fn codes_between(first: u32, last: u32) -> impl Iterator<Item = u32> {
    (first..=last.min(0xFFFF)).chain(first.max(0x8F_A000)..=last)
}

impl Table {
    fn read(text: &str) -> Table {
        let mut lines = text.lines();
        let base = lines.next().and_then(|head| head.split(' ').nth(2));
        let base = base.map_or(Base::None, Base::named);
        let (mut table, mut spare, mut one_way) = (Table::default(), Vec::new(), Vec::new());
        for line in lines {
            let words: Vec<&str> = line.split(' ').collect();
            let numbers: Vec<u32> = words[1..].iter().map_while(|word| number(word)).collect();
            match (words[0], &numbers[..]) {
                ("same", &[first, last]) => {
                    table.add(codes_between(first, last).map(|code| (code, base.unit(code))));
                }
                ("move", &[first, last, source]) => {
                    table.add((first..=last).zip((source..).map(|code| base.unit(code))));
                }
                ("from", &[first, last, point]) => {
                    table.add((first..=last).zip((point..).map(|point| Some((point, None)))));
                }
                ("list", &[first, ..]) => {
                    table.add((first..).zip(words[2..].iter().map(|word| listed_unit(word))));
                }
                ("lead", &[first, last]) => table.leads.push(first..=last),
                ("refuse", &[first, last]) => table.refused.push(first..=last),
                ("spare", &[first, last]) => spare.push(first..=last),
                ("write", [point, code @ ..]) => one_way.push((*point, code.first().copied())),
                _ => debug_assert!(false, "a table has the line {line}"),
            }
        }
        table.invert(&spare, &one_way);
        table
    }

    fn add(&mut self, entries: impl Iterator<Item = (u32, Option<Unit>)>) {
        self.units.extend(entries.filter_map(|(code, unit)| Some((code, unit?))));
    }

    fn invert(&mut self, spare: &[RangeInclusive<u32>], one_way: &[(u32, Option<u32>)]) {
        self.codes.reserve(self.units.len());
        for (&code, &unit) in &self.units {
            let chosen = self.codes.entry(unit).or_insert(code);
            if *chosen != code && spare.iter().any(|range| range.contains(chosen)) {
                *chosen = code;
            }
            self.openers.extend(unit.1.map(|_| unit.0));
        }
        for &(point, code) in one_way {
            match code {
                Some(code) => self.codes.insert((point, None), code),
                None => self.codes.remove(&(point, None)),
            };
        }
    }

    pub fn unit(&self, code: u32) -> Option<Unit> {
        self.units.get(&code).copied()
    }

    /// What the bytes begin with, and how many it takes.
    pub fn first_unit(&self, bytes: &[u8]) -> Result<(Unit, usize), Snag> {
        let mut code = 0;
        for (at, &byte) in bytes.iter().enumerate() {
            code = code << 8 | u32::from(byte);
            let is_in = |ranges: &[RangeInclusive<u32>]| ranges.iter().any(|it| it.contains(&code));
            if let Some(unit) = self.unit(code) {
                return Ok((unit, at + 1));
            } else if !is_in(&self.leads) {
                return Err(Snag::Illegal(if is_in(&self.refused) { 2 } else { 1 }));
            }
        }
        Err(Snag::Incomplete)
    }

    /// The code for a code point, or for it and the next together, and for how many it stands.
    pub fn code(&self, point: u32, next: Next) -> Result<(u32, usize), Snag> {
        if self.openers.contains(&point) {
            match next {
                Next::Unknown => return Err(Snag::Incomplete),
                Next::Point(next) if let Some(&code) = self.codes.get(&(point, Some(next))) => {
                    return Ok((code, 2));
                }
                _ => {}
            }
        }
        self.codes.get(&(point, None)).map(|&code| (code, 1)).ok_or(Snag::Illegal(1))
    }
}

/// The name of each table, the sum that is written in its text, and the sum of what it holds.
#[cfg(feature = "internals")]
pub fn sums() -> impl Iterator<Item = (&'static str, Option<u32>, u32)> {
    [&PAGES, &MULTIBYTE, &PARTS].into_iter().flat_map(|shelf| shelf.iter()).map(|(name, table)| {
        let mut units: Vec<_> = table.units.iter().collect();
        units.sort();
        let line = |(code, &unit): (&u32, &Unit)| {
            let text: String = points_of(unit).filter_map(char::from_u32).collect();
            format!("{code:X} {text}\n")
        };
        let listing: String = units.into_iter().map(line).collect();
        let written = table.text.split_whitespace().nth(1).and_then(number);
        (*name, written, crc32fast::hash(listing.as_bytes()))
    })
}
