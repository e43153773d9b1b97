//! The format specification mini-language:
//! `[[fill]align][sign][z][#][0][width][,_][.precision][kind]`.

use std::fmt::Display;
use std::iter::repeat_n;

use crate::delta::Fault;
use crate::store::{Str, StrBuf};
use crate::unicode::Unicode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
    Center,
    /// `=`: the padding goes between a number's sign and its digits.
    AfterSign,
}

/// What is written before a number that is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Minus,
    Plus,
    Space,
}

/// A parsed specification. What was left out is `None`, `false` or zero.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spec {
    pub fill: Option<u32>,
    pub align: Option<Align>,
    pub sign: Option<Sign>,
    pub no_negative_zero: bool,
    pub alternate: bool,
    pub zero: bool,
    pub width: usize,
    pub grouping: Option<char>,
    pub precision: Option<usize>,
    pub kind: Option<u32>,
}

/// The part of a specification that is still to be read.
struct Rest<'a>(Str<'a>);

impl Rest<'_> {
    fn skip(&mut self, count: usize) {
        self.0 = self.0.slice(count..self.0.len());
    }

    fn take(&mut self, wanted: char) -> bool {
        let found = self.0.get(0) == Some(wanted.into());
        if found {
            self.skip(1);
        }
        found
    }

    fn choice<T: Copy>(&mut self, choices: &[(char, T)]) -> Option<T> {
        choices.iter().find(|(mark, _)| self.take(*mark)).map(|(_, meaning)| *meaning)
    }

    fn number(&mut self, unicode: Unicode) -> Result<Option<usize>, Fault> {
        let mut number = None;
        while let Some(digit) = self.0.get(0).and_then(|point| unicode.decimal_value(point)) {
            let shifted = isize::checked_mul(number.unwrap_or(0), 10);
            let longer = shifted.and_then(|shifted| shifted.checked_add(digit as isize));
            let too_long = || Fault::value("Too many decimal digits in format string");
            number = Some(longer.ok_or_else(too_long)?);
            self.skip(1);
        }
        Ok(number.map(isize::unsigned_abs))
    }
}

const ALIGNMENTS: &[(char, Align)] =
    &[('<', Align::Left), ('>', Align::Right), ('^', Align::Center), ('=', Align::AfterSign)];

impl Spec {
    /// Reads a specification for a value whose class has this name.
    pub fn parse(
        unicode: Unicode,
        text: Str<'_>,
        default_kind: Option<char>,
        type_name: &dyn Display,
    ) -> Result<Spec, Fault> {
        let (mut spec, mut rest) = (Spec::default(), Rest(text));
        if ALIGNMENTS.iter().any(|(mark, _)| text.get(1) == Some(u32::from(*mark))) {
            spec.fill = text.get(0);
            rest.skip(1);
        }
        spec.align = rest.choice(ALIGNMENTS);
        spec.sign = rest.choice(&[('-', Sign::Minus), ('+', Sign::Plus), (' ', Sign::Space)]);
        spec.no_negative_zero = rest.take('z');
        spec.alternate = rest.take('#');
        spec.zero = spec.fill.is_none() && rest.take('0');
        spec.width = rest.number(unicode)?.unwrap_or(0);
        spec.grouping = rest.choice(&[(',', ','), ('_', '_')]);
        if spec.grouping.is_some_and(|mark| rest.take(if mark == ',' { '_' } else { ',' })) {
            return Err(Fault::value("Cannot specify both ',' and '_'."));
        }
        if rest.take('.') {
            let missing = || Fault::value("Format specifier missing precision");
            spec.precision = Some(rest.number(unicode)?.ok_or_else(missing)?);
        }
        if rest.0.len() > 1 {
            return Err(Fault::value(format!(
                "Invalid format specifier '{text}' for object of type '{type_name}'"
            )));
        }
        spec.kind = rest.0.get(0).or(default_kind.map(u32::from));
        match (spec.grouping, spec.letter()) {
            (None, _) | (_, None | Some('d' | 'e' | 'E' | 'f' | 'F' | 'g' | 'G' | '%' | '\0')) => {}
            (Some('_'), Some('b' | 'o' | 'x' | 'X')) => {}
            (Some(mark), _) => {
                let kind = spec.shown_kind();
                return Err(Fault::value(format!("Cannot specify '{mark}' with '{kind}'.")));
            }
        }
        Ok(spec)
    }

    /// The kind, as something to match on.
    pub fn letter(&self) -> Option<char> {
        self.kind.map(|kind| char::from_u32(kind).unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    fn shown_kind(&self) -> String {
        match self.letter() {
            Some(letter @ '!'..='\x7f') => letter.into(),
            _ => format!("\\x{:x}", self.kind.unwrap_or(0)),
        }
    }

    /// The error for a kind that a class does not have.
    pub fn unknown_kind(&self, type_name: &dyn Display) -> Fault {
        let kind = self.shown_kind();
        Fault::value(format!("Unknown format code '{kind}' for object of type '{type_name}'"))
    }

    /// What pads the text.
    pub fn filler(&self) -> u32 {
        self.fill.unwrap_or(if self.zero { '0' } else { ' ' }.into())
    }

    /// Pads text to the width.
    pub fn pad(&self, body: Str<'_>, default: Align) -> StrBuf {
        self.pad_signed("", body, default)
    }

    /// Pads a sign and the text that follows it to the width.
    pub fn pad_signed(&self, sign: &str, body: Str<'_>, default: Align) -> StrBuf {
        let room = self.width.saturating_sub(sign.len() + body.len());
        let (before, between) = match self.align.unwrap_or(default) {
            Align::Left => (0, 0),
            Align::Right => (room, 0),
            Align::Center => (room / 2, 0),
            Align::AfterSign => (0, room),
        };
        let mut padded = StrBuf::with_capacity(room + sign.len() + body.len());
        padded.extend(repeat_n(self.filler(), before));
        padded.push_str(sign);
        padded.extend(repeat_n(self.filler(), between));
        padded.append(body);
        padded.extend(repeat_n(self.filler(), room - before - between));
        padded
    }
}
