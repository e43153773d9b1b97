//! The text and fields of an f-string that is one token, as they were before PEP 701.

use rustpython_parser::ast::{self, ConversionFlag, Expr};
use rustpython_parser::text_size::TextRange;

use super::literal::{Field, Quoted, ReadField};
use super::parts::Parts;
use crate::desugar::SyntaxError;
use crate::desugar::parse::surrogates::push_text;
use crate::desugar::parse::token::range;

const EXPECTING_BRACE: &str = "f-string: expecting '}'";
const BACKSLASH: &str = "f-string expression part cannot include a backslash";

struct Reader<'a> {
    quoted: &'a Quoted<'a>,
    /// The range of the run of strings, which CPython gives to every part.
    run: TextRange,
    read_field: ReadField<'a>,
    /// A place in the body.
    at: usize,
}

/// Adds the text and fields of one f-string to `parts`.
pub(super) fn read(
    quoted: &Quoted,
    run: TextRange,
    parts: &mut Parts,
    read_field: ReadField,
) -> Result<(), SyntaxError> {
    Reader { quoted, run, read_field, at: 0 }.parts(parts, 0)
}

/// The `JoinedStr` of a run, whose constants all take its range and its `kind`.
pub(super) fn joined(parts: Parts, range: TextRange, kind: &Option<String>) -> Expr {
    let mut values = parts.finish();
    for value in &mut values {
        match value {
            Expr::Constant(it) => (it.range, it.kind) = (range, kind.clone()),
            Expr::FormattedValue(field) => {
                let spec = field.format_spec.as_mut().and_then(|it| it.as_mut_joined_str_expr());
                let parts = spec.into_iter().flat_map(|spec| &mut spec.values);
                parts.filter_map(Expr::as_mut_constant_expr).for_each(|it| it.kind = kind.clone());
            }
            _ => {}
        }
    }
    ast::ExprJoinedStr { range, values }.into()
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.quoted.body.as_bytes()[self.at..]
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.rest().first() == Some(&byte);
        self.at += usize::from(found);
        found
    }

    fn fail<T>(&self, message: impl Into<String>) -> Result<T, SyntaxError> {
        Err(self.quoted.error(message))
    }

    /// Reads to the end of the string or, inside `specs` format specs, to a closing brace.
    fn parts(&mut self, parts: &mut Parts, specs: u32) -> Result<(), SyntaxError> {
        loop {
            let start = self.at;
            self.skip_text();
            let doubled = specs == 0 && matches!(self.rest(), [b'{', b'{', ..] | [b'}', b'}', ..]);
            if specs == 0 && !doubled && self.rest().starts_with(b"}") {
                return self.fail("f-string: single '}' is not allowed");
            }
            let text = parts.text(self.quoted.range, None);
            self.quoted.text(start..self.at, text)?;
            if doubled {
                text.push(self.rest()[0].into());
                self.at += 2;
            } else if self.eat(b'{') {
                self.field(parts, specs)?;
            } else {
                return Ok(());
            }
        }
    }

    /// Moves to the next brace that is not part of a `\N{name}`.
    fn skip_text(&mut self) {
        let has_escapes = !self.quoted.has_prefix(b'r');
        loop {
            self.at += match self.rest() {
                [] | [b'{' | b'}', ..] => return,
                rest @ [b'\\', b'N', b'{', ..] if has_escapes => {
                    memchr::memchr(b'}', rest).map_or(rest.len(), |close| close + 1)
                }
                [b'\\', b'{' | b'}', ..] if has_escapes => {
                    self.quoted.warn_of_brace(self.at + 1);
                    1
                }
                [b'\\', b'\\', ..] => 2,
                _ => 1,
            };
        }
    }

    /// `expression=!conversion:spec}`
    fn field(&mut self, parts: &mut Parts, specs: u32) -> Result<(), SyntaxError> {
        if specs > 1 {
            return self.fail("f-string: expressions nested too deeply");
        }
        let start = self.at;
        let value = Box::new(self.expression()?);
        let shows_itself = self.eat(b'=');
        if shows_itself {
            self.at += self.rest().iter().take_while(|it| b" \t\n\x0b\x0c".contains(it)).count();
            push_text(parts.text(self.quoted.range, None), &self.quoted.body[start..self.at]);
        }
        let mut conversion = self.conversion()?;
        let mut format_spec = None;
        if self.eat(b':') {
            let mut spec = Parts::default();
            self.parts(&mut spec, specs + 1)?;
            let (range, values) = (self.quoted.range, spec.finish());
            format_spec = Some(Box::new(ast::ExprJoinedStr { range, values }.into()));
        } else if shows_itself && conversion == ConversionFlag::None {
            conversion = ConversionFlag::Repr;
        }
        if !self.eat(b'}') {
            return self.fail(EXPECTING_BRACE);
        }
        // The text before a field has the range of the run too, even in a format spec.
        let range = self.run;
        parts.text(range, None);
        parts.field(ast::ExprFormattedValue { range, value, conversion, format_spec }.into());
        Ok(())
    }

    fn conversion(&mut self) -> Result<ConversionFlag, SyntaxError> {
        let conversion = match self.rest() {
            [b'!', b's', ..] => ConversionFlag::Str,
            [b'!', b'r', ..] => ConversionFlag::Repr,
            [b'!', b'a', ..] => ConversionFlag::Ascii,
            [b'!'] => return self.fail(EXPECTING_BRACE),
            [b'!', ..] => {
                return self
                    .fail("f-string: invalid conversion character: expected 's', 'r', or 'a'");
            }
            _ => return Ok(ConversionFlag::None),
        };
        self.at += 2;
        Ok(conversion)
    }

    fn expression(&mut self) -> Result<Expr, SyntaxError> {
        let start = self.at;
        let terminator = self.skip_expression()?;
        if self.quoted.body[start..self.at].trim_ascii().is_empty() {
            return match terminator {
                '}' => self.fail("f-string: empty expression not allowed"),
                _ => self.fail(format!("f-string: expression required before '{terminator}'")),
            };
        }
        let base = self.quoted.start;
        (self.read_field)(Field::Text(range(base + start, base + self.at)))
    }

    /// Moves to the character that ends the expression, and gives it.
    fn skip_expression(&mut self) -> Result<char, SyntaxError> {
        let mut brackets = Vec::new();
        while let Some(next) = self.rest().first().copied().map(char::from) {
            match next {
                '\\' => return self.fail(BACKSLASH),
                '#' => return self.fail("f-string expression part cannot include '#'"),
                '\'' | '"' => {
                    self.skip_string()?;
                    continue;
                }
                '(' | '[' | '{' if brackets.len() == 200 => {
                    return self.fail("f-string: too many nested parenthesis");
                }
                '(' | '[' | '{' => brackets.push(next),
                '!' | '=' | '<' | '>' if self.rest().get(1) == Some(&b'=') => self.at += 1,
                '!' | '=' | ':' | '}' if brackets.is_empty() => return Ok(next),
                ')' | ']' | '}' => match brackets.pop() {
                    None => return self.fail(format!("f-string: unmatched '{next}'")),
                    Some(open) if matches!((open, next), ('(', ')') | ('[', ']') | ('{', '}')) => {}
                    Some(open) => {
                        return self.fail(format!(
                            "f-string: closing parenthesis '{next}' does not match opening \
                             parenthesis '{open}'"
                        ));
                    }
                },
                _ => {}
            }
            self.at += 1;
        }
        match brackets.last() {
            Some(open) => self.fail(format!("f-string: unmatched '{open}'")),
            None => self.fail(EXPECTING_BRACE),
        }
    }

    fn skip_string(&mut self) -> Result<(), SyntaxError> {
        let rest = self.rest();
        let quote = &rest[..if rest.starts_with(&[rest[0]; 3]) { 3 } else { 1 }];
        self.at += quote.len();
        while !self.rest().starts_with(quote) {
            match self.rest() {
                [] => return self.fail("f-string: unterminated string"),
                [b'\\', ..] => return self.fail(BACKSLASH),
                _ => self.at += 1,
            }
        }
        self.at += quote.len();
        Ok(())
    }
}
