//! The backslash escapes of string and bytes literals.

use crate::desugar::parse::surrogates::{push_code_point, push_text};
use crate::unicode::Unicode;

/// An escape that Python does not define.
pub(super) struct Dubious {
    /// Where its backslash is.
    pub at: usize,
    /// What follows the backslash: one character, or three octal digits.
    pub spelling: String,
}

/// The text between a literal's quotes, as it is being decoded.
pub(super) struct Escapes<'a> {
    text: &'a str,
    unicode: Unicode,
    at: usize,
    /// The first escape to warn of.
    pub dubious: Option<Dubious>,
}

impl<'a> Escapes<'a> {
    pub fn new(text: &'a str, unicode: Unicode) -> Escapes<'a> {
        Escapes { text, unicode, at: 0, dubious: None }
    }

    /// Adds the string to `out`, or gives the message for a malformed escape.
    pub fn string(&mut self, out: &mut String) -> Result<(), String> {
        loop {
            push_text(out, self.plain());
            let start = self.at;
            let point = match self.text.as_bytes()[start..] {
                [] => return Ok(()),
                [_, b'x', ..] => self.hex(2).ok_or("truncated \\xXX escape"),
                [_, b'u', ..] => self.hex(4).ok_or("truncated \\uXXXX escape"),
                [_, b'U', ..] => match self.hex(8) {
                    Some(0x11_0000..) => Err("illegal Unicode character"),
                    point => point.ok_or("truncated \\UXXXXXXXX escape"),
                },
                [_, b'N', ..] => self.named(),
                _ => match self.simple() {
                    Some(point) => Ok(point),
                    None => continue,
                },
            };
            push_code_point(out, point.map_err(|reason| self.undecodable(start, reason))?);
        }
    }

    /// The bytes, which are all ASCII in the text, or the message for a malformed escape.
    pub fn bytes(&mut self, out: &mut Vec<u8>) -> Result<(), String> {
        loop {
            out.extend(self.plain().bytes());
            let start = self.at;
            match self.text.as_bytes()[start..] {
                [] => return Ok(()),
                [_, b'x', ..] => out.push(self.hex(2).ok_or_else(|| {
                    format!("(value error) invalid \\x escape at position {start}")
                })? as u8),
                _ => out.extend(self.simple().map(|point| point as u8)),
            }
        }
    }

    /// The text up to the next backslash.
    fn plain(&mut self) -> &'a str {
        let rest = &self.text[self.at..];
        let length = memchr::memchr(b'\\', rest.as_bytes()).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Reads up to `most` digits, and gives their value and how many there were.
    fn digits(&mut self, radix: u32, most: usize) -> (u32, usize) {
        let digits = self.text[self.at..].chars().take(most).map_while(|it| it.to_digit(radix));
        let (value, count) =
            digits.fold((0, 0), |(value, count), it| (value * radix + it, count + 1));
        self.at += count;
        (value, count)
    }

    fn hex(&mut self, length: usize) -> Option<u32> {
        self.at += 2;
        let (value, count) = self.digits(16, length);
        (count == length).then_some(value)
    }

    /// `\N{name}`
    fn named(&mut self) -> Result<u32, &'static str> {
        const MALFORMED: &str = "malformed \\N character escape";
        self.at += 2;
        let rest = self.text[self.at..].strip_prefix('{').ok_or(MALFORMED)?;
        let name = rest.split('}').next().unwrap_or(rest);
        self.at += 1 + name.len();
        if name.is_empty() || name.len() == rest.len() {
            return Err(MALFORMED);
        }
        self.at += 1;
        self.unicode.named(name).ok_or("unknown Unicode character name")
    }

    /// An escape that strings and bytes share. A backslash and a newline stand for nothing.
    fn simple(&mut self) -> Option<u32> {
        let at = self.at;
        self.at += 1;
        let byte = match self.text.as_bytes().get(self.at) {
            Some(b'\n') => None,
            Some(&quoted @ (b'\\' | b'\'' | b'"')) => Some(quoted),
            Some(b'a') => Some(0x07),
            Some(b'b') => Some(0x08),
            Some(b'f') => Some(0x0c),
            Some(b'n') => Some(b'\n'),
            Some(b'r') => Some(b'\r'),
            Some(b't') => Some(b'\t'),
            Some(b'v') => Some(0x0b),
            Some(b'0'..=b'7') => {
                let (value, _) = self.digits(8, 3);
                if value > 0o377 {
                    self.dubious.get_or_insert(Dubious { at, spelling: format!("{value:o}") });
                }
                return Some(value);
            }
            other => {
                if let Some(letter @ ..='\x7f') = other.copied().map(char::from) {
                    self.dubious.get_or_insert(Dubious { at, spelling: letter.into() });
                }
                return Some(b'\\'.into());
            }
        };
        self.at += 1;
        byte.map(u32::from)
    }

    /// CPython counts positions after writing each character outside ASCII as `\UXXXXXXXX`.
    fn undecodable(&self, start: usize, reason: &str) -> String {
        let position = |at: usize| -> usize {
            self.text[..at].chars().map(|it| if it.is_ascii() { 1 } else { 10 }).sum()
        };
        let (first, last) = (position(start), position(self.at) - 1);
        format!(
            "(unicode error) 'unicodeescape' codec can't decode bytes in position \
             {first}-{last}: {reason}"
        )
    }
}
