//! Where a numeric literal ends, and what can be wrong with one.

use super::fault::{Fault, malformed};
use crate::desugar::parse::token::range;
use crate::desugar::{Category, Source, SyntaxError};

struct Scanner<'a> {
    source: &'a Source,
    text: &'a [u8],
    at: usize,
    is_lenient: bool,
}

/// The end of the number that begins at `start` of `text`, a prefix of the source's text.
/// A lenient reading allows leading zeros, any length, and a letter right after the number.
pub(super) fn scan_number(
    source: &Source,
    text: &str,
    start: usize,
    is_lenient: bool,
) -> Result<usize, Fault> {
    let mut scanner = Scanner { source, text: text.as_bytes(), at: start, is_lenient };
    match scanner.text[start..] {
        [b'0', b'x' | b'X', ..] => scanner.prefixed(16, "hexadecimal")?,
        [b'0', b'o' | b'O', ..] => scanner.prefixed(8, "octal")?,
        [b'0', b'b' | b'B', ..] => scanner.prefixed(2, "binary")?,
        _ => scanner.decimal()?,
    }
    Ok(scanner.at)
}

pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

impl Scanner<'_> {
    fn eat(&mut self, choices: &[u8]) -> bool {
        let found = self.text.get(self.at).is_some_and(|byte| choices.contains(byte));
        self.at += usize::from(found);
        found
    }

    fn at_digit(&self, radix: u32) -> bool {
        self.text.get(self.at).is_some_and(|&byte| char::from(byte).is_digit(radix))
    }

    fn invalid(&self, base: &str) -> Fault {
        malformed(self.source, self.at - 1, format!("invalid {base} literal"))
    }

    /// One or more digits, with single underscores between them.
    fn digits(&mut self, radix: u32, base: &str) -> Result<(), Fault> {
        loop {
            let start = self.at;
            while self.at_digit(radix) {
                self.at += 1;
            }
            if self.at_digit(10) {
                let digit = char::from(self.text[self.at]);
                let message = format!("invalid digit '{digit}' in {base} literal");
                return Err(malformed(self.source, self.at, message));
            }
            if self.at == start {
                return Err(self.invalid(base));
            }
            if !self.eat(b"_") {
                return Ok(());
            }
        }
    }

    fn prefixed(&mut self, radix: u32, base: &str) -> Result<(), Fault> {
        self.at += 2;
        self.eat(b"_");
        self.digits(radix, base)?;
        self.end(base)
    }

    fn decimal(&mut self) -> Result<(), Fault> {
        let start = self.at;
        if self.at_digit(10) {
            self.digits(10, "decimal")?;
        }
        let integer_end = self.at;
        if self.eat(b".") && self.at_digit(10) {
            self.digits(10, "decimal")?;
        }
        if let [b'e' | b'E', b'+' | b'-' | b'0'..=b'9', ..] = self.text[self.at..] {
            self.at += 1;
            self.eat(b"+-");
            self.digits(10, "decimal")?;
        }
        if self.eat(b"jJ") {
            return self.end("imaginary");
        }
        if self.at == integer_end
            && !self.is_lenient
            && !matches!(self.text[self.at..], [b'e' | b'E', ..])
        {
            self.check_integer(start)?;
        }
        self.end("decimal")
    }

    fn check_integer(&self, start: usize) -> Result<(), Fault> {
        let digits = &self.text[start..self.at];
        let count = digits.iter().filter(|byte| byte.is_ascii_digit()).count();
        let limit = self.source.max_digits();
        let (end, message) = match digits.iter().position(|byte| !b"0_".contains(byte)) {
            Some(zeros @ 1..) => (
                start + zeros,
                "leading zeros in decimal integer literals are not permitted; \
                 use an 0o prefix for octal integers"
                    .to_owned(),
            ),
            Some(_) if (1..count).contains(&limit) => (
                start,
                format!(
                    "Exceeds the limit ({limit} digits) for integer string conversion: \
                     value has {count} digits; use sys.set_int_max_str_digits() to increase the \
                     limit - Consider hexadecimal for huge integer literals to avoid decimal \
                     conversion limits."
                ),
            ),
            _ => return Ok(()),
        };
        Err(Fault::Token(Box::new(SyntaxError::quoting(self.source, range(start, end), message))))
    }

    /// A letter may touch the end of a number only if it begins a keyword, as in `1if x else 2`.
    fn end(&self, base: &str) -> Result<(), Fault> {
        let rest = &self.text[self.at..];
        if self.is_lenient
            || !rest.first().is_some_and(|&byte| byte.is_ascii() && is_word_byte(byte))
        {
            return Ok(());
        }
        let word = &rest[..rest.iter().take_while(|&&byte| is_word_byte(byte)).count()];
        match word {
            b"and" | b"else" | b"for" | b"not" | b"or" | [b'i', b'f' | b'n' | b's', ..] => {
                let place = range(self.at - 1, self.at - 1);
                self.source.warn(Category::Syntax, place, format!("invalid {base} literal"));
                Ok(())
            }
            _ => Err(self.invalid(base)),
        }
    }
}
