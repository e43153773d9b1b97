//! Atoms: numbers, strings, symbols and variables.

use std::borrow::Cow;

use memchr::memchr2;
use num_bigint::BigInt;

use super::cursor::is_delimiter;
use super::{Read, Reader};
use crate::syntax::{Kind, Literal, Name, Term, build};

/// Whether `text` reads as one word where a name is expected.
pub fn is_word(text: &str) -> bool {
    !text.is_empty() && text != "." && !text.bytes().any(is_delimiter) && !text.contains('\u{feff}')
}

/// Whether `text`, standing alone, reads as a variable.
pub fn is_plain_name(text: &str) -> bool {
    is_word(text)
        && !text.contains('.')
        && !text.starts_with(['\'', '#', '@'])
        && !is_numeric(text)
        && constant(text).is_none()
        && text != ":="
}

fn constant(word: &str) -> Option<Kind> {
    Some(match word {
        "None" => Kind::Literal(Literal::None),
        "True" => Kind::Literal(Literal::Bool(true)),
        "False" => Kind::Literal(Literal::Bool(false)),
        "undefined" => Kind::Undefined,
        "break" => Kind::Break,
        "continue" => Kind::Continue,
        _ => return None,
    })
}

fn is_numeric(word: &str) -> bool {
    match word.strip_prefix(['+', '-']) {
        Some(rest) if rest.starts_with("inf.0") || rest.starts_with("nan.0") => true,
        rest => rest.unwrap_or(word).starts_with(|first: char| first.is_ascii_digit()),
    }
}

fn number(word: &str) -> Option<Literal> {
    if let Ok(small) = word.parse() {
        return Some(Literal::Int(small));
    }
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let (digits, radix) = unsigned.strip_prefix("0x").map_or((unsigned, 10), |hex| (hex, 16));
    if digits.chars().all(|digit| digit.is_digit(radix)) {
        let size = BigInt::parse_bytes(digits.as_bytes(), radix)?;
        return Some(Literal::integer(if word.starts_with('-') { -size } else { size }));
    }
    let Some(parts) = word.strip_suffix('j') else { return float(word).map(Literal::Float) };
    let mut signs = parts.match_indices(['+', '-']).map(|(at, _)| at);
    match signs.find(|at| *at > 0 && !parts[..*at].ends_with(['e', 'E'])) {
        Some(at) => Some(Literal::Complex(float(&parts[..at])?, float(&parts[at..])?)),
        None => Some(Literal::Complex(0.0, float(parts)?)),
    }
}

fn float(word: &str) -> Option<f64> {
    match word {
        "+inf.0" => Some(f64::INFINITY),
        "-inf.0" => Some(f64::NEG_INFINITY),
        "+nan.0" => Some(f64::NAN),
        "-nan.0" => Some(-f64::NAN),
        _ => word.parse().ok().filter(|_| is_numeric(word)),
    }
}

impl<'t> Reader<'t> {
    pub(super) fn atom(&mut self) -> Read {
        let word = self.peek_word();
        if is_numeric(word) {
            return self.number().map(build::literal);
        }
        let term = if word.starts_with('%') && !word.as_bytes().contains(&b'.') {
            self.variable(Name::new(word))
        } else if let Some(kind) = constant(word) {
            Term::new(kind)
        } else if let Some(symbol) = word.strip_prefix('\'').filter(|rest| !rest.is_empty()) {
            build::sym(symbol)
        } else if word.starts_with('#') {
            return Err(self.error(format!("`{word}` must be applied, as in `({word} ...)`")));
        } else {
            self.path(word).ok_or_else(|| self.expected("a term"))?
        };
        self.at += word.len();
        Ok(term)
    }

    /// `x.slot` ⇒ `(#slot x 'slot)`
    pub(super) fn path(&self, word: &str) -> Option<Term> {
        let mut parts = word.split('.');
        let root = self.variable(Name::new(parts.next().filter(|root| is_plain_name(root))?));
        parts.try_fold(root, |object, slot| {
            (!slot.is_empty()).then(|| build::prim("slot", [object, build::sym(slot)]))
        })
    }

    pub(super) fn number(&mut self) -> Read<Literal> {
        let word = self.peek_word();
        let literal = number(word).ok_or_else(|| self.expected("a number"))?;
        self.at += word.len();
        Ok(literal)
    }

    /// `"text"`
    pub(super) fn string(&mut self) -> Read<Literal> {
        match self.unescaped_string() {
            Some(text) => Ok(Literal::Str(text.into())),
            None => Ok(Literal::string(&self.code_points()?)),
        }
    }

    /// A string that holds no surrogate.
    pub(super) fn text_string(&mut self) -> Read<Cow<'t, str>> {
        if let Some(text) = self.unescaped_string() {
            return Ok(text.into());
        }
        let start = self.at;
        let text: Option<String> = self.code_points()?.into_iter().map(char::from_u32).collect();
        text.map(Cow::Owned).ok_or_else(|| self.error_at(start, "a name cannot hold a surrogate"))
    }

    /// `b"bytes"`, where the `b` may be left out.
    pub(super) fn bytes(&mut self) -> Read<Literal> {
        self.eat("b");
        let start = self.at;
        let bytes: Result<_, _> = self.code_points()?.into_iter().map(u8::try_from).collect();
        bytes.map(Literal::Bytes).map_err(|_| self.error_at(start, "a byte is at most \\xFF"))
    }

    fn unescaped_string(&mut self) -> Option<&'t str> {
        self.peek();
        let inside = self.text[self.at..].strip_prefix('"')?;
        let end = memchr2(b'"', b'\\', inside.as_bytes())?;
        inside[end..].starts_with('"').then(|| {
            self.at += end + 2;
            &inside[..end]
        })
    }

    fn code_points(&mut self) -> Read<Vec<u32>> {
        if self.peek() != Some(b'"') {
            return Err(self.expected("a string"));
        }
        let start = self.at;
        self.at += 1;
        let mut points = Vec::new();
        while let Some(character) = self.text[self.at..].chars().next() {
            self.at += character.len_utf8();
            match character {
                '"' => return Ok(points),
                '\\' => points.push(self.escape()?),
                _ => points.push(character.into()),
            }
        }
        Err(self.error_at(start, "this string is never closed"))
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Read<u32> {
        let rest = &self.text[self.at..];
        let hex = |digits: &str| u32::from_str_radix(digits, 16).ok().filter(|n| *n <= 0x10_FFFF);
        let escape = match self.byte(0) {
            Some(b'n') => Some((0x0A, 1)),
            Some(b'r') => Some((0x0D, 1)),
            Some(b't') => Some((0x09, 1)),
            Some(byte @ (b'\\' | b'"')) => Some((byte.into(), 1)),
            Some(b'x') => rest.get(1..3).and_then(hex).map(|point| (point, 3)),
            _ => (rest.strip_prefix("u{").and_then(|rest| rest.split_once('}')))
                .and_then(|(digits, _)| Some((hex(digits)?, digits.len() + 3))),
        };
        let message = r#"unknown escape; use \n \r \t \\ \" \xFF or \u{FFFF}"#;
        let (point, length) = escape.ok_or_else(|| self.error_at(self.at - 1, message))?;
        self.at += length;
        Ok(point)
    }
}
