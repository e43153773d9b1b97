//! The text and fields of an f-string or a template string that is many tokens (PEP 701).

use rustpython_parser::ast::{self, Constant, ConversionFlag};
use rustpython_parser::text_size::TextRange;

use super::literal::{Field, Quoted, ReadField};
use super::parts::Parts;
use crate::desugar::parse::additions::interpolation;
use crate::desugar::parse::surrogates::push_text;
use crate::desugar::parse::token::{Kind, Token, literal_length, string_letter};
use crate::desugar::{Feature, Source, SyntaxError};

struct Reader<'a> {
    source: &'a Source,
    /// The tokens of the string, from its start to its end.
    tokens: &'a [Token<'a>],
    at: usize,
    /// `f` or `t`.
    letter: char,
    read_field: ReadField<'a>,
}

/// Adds the string at the start of `tokens` to `parts`, and gives how many tokens it has.
pub(super) fn read(
    source: &Source,
    tokens: &[Token],
    parts: &mut Parts,
    read_field: ReadField,
) -> Result<usize, SyntaxError> {
    let (tokens, letter) = (&tokens[..literal_length(tokens)], string_letter(tokens[0].text));
    let mut reader = Reader { source, tokens, at: 1, letter, read_field };
    reader.parts(parts, letter == 't')?;
    match reader.peek().kind {
        Kind::StringEnd => Ok(tokens.len()),
        _ => Err(reader.error(reader.peek().range, "expecting '}'")),
    }
}

impl<'a> Reader<'a> {
    fn peek(&self) -> &'a Token<'a> {
        &self.tokens[self.at.min(self.tokens.len() - 1)]
    }

    fn eat(&mut self, text: &str) -> Option<TextRange> {
        let token = self.peek();
        self.at += usize::from(token.text == text);
        (token.text == text).then_some(token.range)
    }

    fn error(&self, range: TextRange, message: &str) -> SyntaxError {
        SyntaxError::quoting(self.source, range, format!("{}-string: {message}", self.letter))
    }

    fn parts(&mut self, parts: &mut Parts, is_template: bool) -> Result<(), SyntaxError> {
        while self.at < self.tokens.len() {
            match self.peek() {
                token if token.kind == Kind::StringText => self.text(token.range, parts)?,
                token if token.text == "{" => self.field(parts, is_template)?,
                _ => break,
            }
        }
        Ok(())
    }

    fn text(&mut self, range: TextRange, parts: &mut Parts) -> Result<(), SyntaxError> {
        self.at += 1;
        let (source, body) = (self.source, &self.source.text()[range]);
        let (start, blamed) = (range.start().to_usize(), self.tokens[self.tokens.len() - 1].range);
        let quoted = Quoted { source, prefix: self.tokens[0].text, body, start, range, blamed };
        let doubled = usize::from(body.ends_with("{{") || body.ends_with("}}"));
        let plain = body.len() - 2 * doubled;
        let mut text = String::new();
        quoted.text(0..plain, &mut text)?;
        let backslashes = body[..plain].bytes().rev().take_while(|&byte| byte == b'\\').count();
        if backslashes % 2 == 1 && !quoted.has_prefix(b'r') {
            quoted.warn_of_brace(plain);
        }
        text += &body[plain..plain + doubled];
        if !text.is_empty() {
            parts.text(range, None).push_str(&text);
        }
        Ok(())
    }

    /// `{expression=!conversion:spec}`
    fn field(&mut self, parts: &mut Parts, is_template: bool) -> Result<(), SyntaxError> {
        let (open, first) = (self.peek(), self.at + 1);
        let is_inside = |token: &&Token| {
            token.brackets > open.brackets
                || token.brackets == open.brackets && !matches!(token.text, "=" | "!" | ":")
        };
        self.at = first + self.tokens[first..].iter().take_while(is_inside).count();
        let end = self.at.min(self.tokens.len() - 1);
        let value = Box::new((self.read_field)(Field::Tokens(&self.tokens[first.min(end)..end]))?);
        let shows_itself = self.eat("=").is_some();
        if shows_itself {
            let range = TextRange::new(open.range.end(), self.peek().range.start());
            push_text(parts.text(range, None), &self.spelling(first, self.at));
        }
        let mut conversion = self.conversion()?;
        let mut format_spec = None;
        if let Some(colon) = self.eat(":") {
            let mut spec = Parts::default();
            self.parts(&mut spec, false)?;
            let range = colon.cover(self.tokens[self.at - 1].range);
            format_spec =
                Some(Box::new(ast::ExprJoinedStr { range, values: spec.finish() }.into()));
        } else if shows_itself && conversion == ConversionFlag::None {
            conversion = ConversionFlag::Repr;
        }
        let close = self.eat("}").ok_or_else(|| self.error(self.peek().range, "expecting '}'"))?;
        let range = open.range.cover(close);
        let field = ast::ExprFormattedValue { range, value, conversion, format_spec };
        if is_template {
            let mut text = String::new();
            push_text(&mut text, self.spelling(first, end).trim_end());
            parts.field(interpolation(Constant::Str(text), field));
        } else {
            parts.field(field.into());
        }
        Ok(())
    }

    /// The source between the token before `first` and the one at `end`, without its comments.
    fn spelling(&self, first: usize, end: usize) -> String {
        let (source, mut text) = (self.source.text(), String::new());
        let Some(tokens) = self.tokens.get(first - 1..=end) else { return text };
        for (index, pair) in tokens.windows(2).enumerate() {
            text += if index > 0 { &source[pair[0].range] } else { "" };
            let gap = &source[TextRange::new(pair[0].range.end(), pair[1].range.start())];
            let lines = gap.split('\n').map(|line| line.split('#').next().unwrap_or(line));
            text += &lines.collect::<Vec<_>>().join("\n");
        }
        text
    }

    fn conversion(&mut self) -> Result<ConversionFlag, SyntaxError> {
        let Some(mark) = self.eat("!") else { return Ok(ConversionFlag::None) };
        let name = self.peek();
        self.at += 1;
        if mark.end() != name.range.start() {
            let is_spelt = self.source.has(Feature::TemplateStrings);
            let word = if is_spelt { "exclamation" } else { "exclamanation" };
            let message = format!("conversion type must come right after the {word} mark");
            return Err(self.error(mark.cover(name.range), &message));
        }
        match &*name.identifier() {
            "s" => Ok(ConversionFlag::Str),
            "r" => Ok(ConversionFlag::Repr),
            "a" => Ok(ConversionFlag::Ascii),
            other => Err(self.error(
                name.range,
                &format!("invalid conversion character '{other}': expected 's', 'r', or 'a'"),
            )),
        }
    }
}
