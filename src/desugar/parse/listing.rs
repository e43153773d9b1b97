//! The tokens of a text as the `tokenize` module lists them. Comments and the newlines that end no
//! statement are found between the lexer's tokens.

use rustpython_parser::text_size::{TextRange, TextSize};

use super::lexer::{self, Fault, Tokens};
use super::token::{Kind, Token, string_letter};
use crate::desugar::{ErrorClass, Source, SyntaxError, Version};

/// A line, from 1, and a column in characters, from 0.
pub type Position = (usize, usize);

/// A token of the `tokenize` module.
#[derive(Debug, PartialEq, Eq)]
pub struct Listed {
    /// The name of its type in the `token` module. Every operator is an `OP`.
    pub kind: &'static str,
    /// Its text.
    pub text: String,
    /// Where it starts.
    pub start: Position,
    /// Where it ends.
    pub end: Position,
}

/// Lines to list the tokens of.
pub struct Listing<'a> {
    /// The lines. One with no newline at its end is read as if it had one.
    pub lines: &'a [&'a str],
    /// The version of Python that they are written in.
    pub version: Version,
    /// Whether no more lines follow. If some may, the tokens that they could change are left out.
    pub is_whole: bool,
    /// Whether to let bad names, numbers and brackets pass.
    pub is_lenient: bool,
    /// How many tokens to leave out at the start.
    pub skip: usize,
}

impl Listing<'_> {
    /// The tokens, and the mistake that ends them if there is one.
    pub fn tokens(&self) -> (Vec<Listed>, Option<SyntaxError>) {
        // Each byte keeps its column.
        let lines = self.lines.iter().map(|line| content(line).replace(['\r', '\n'], " ") + "\n");
        let text: String = lines.collect();
        let source = Source::from_text(&text, "<string>").in_version(self.version);
        if text.len() >= i32::MAX as usize {
            return (Vec::new(), source.check_parsable().err());
        }
        let tokens = lexer::tokenize_for_listing(&source, self.is_lenient);
        let mut lister = Lister::new(self, &source);
        for token in &tokens.list {
            lister.token(token, &tokens);
        }
        (lister.listed, self.mistake(&source, tokens))
    }

    fn mistake(&self, source: &Source, tokens: Tokens) -> Option<SyntaxError> {
        let (Fault::Token(error) | Fault::Layout(error)) = tokens.fault.as_ref()?;
        let (line, mut error) = (self.lines.len() as u32, (**error).clone());
        error.text = error.text.map(|text| content(&text).to_owned());
        match tokens.fault {
            _ if tokens.ran_out && !self.is_whole => return None,
            Some(Fault::Layout(_)) if tokens.ran_out && error.class == ErrorClass::Syntax => {
                let width = source.line(line).chars().count() as i32 + 1;
                let offset = if source.line(line).ends_with('\\') { width } else { 0 };
                let message = "unexpected EOF in multi-line statement";
                error =
                    SyntaxError { line, offset, ..SyntaxError::about_file("<string>", message) };
            }
            Some(Fault::Layout(_)) => {
                error.offset = source.line(error.line).chars().count() as i32 + 1;
            }
            _ => {}
        }
        Some(error)
    }
}

/// A line without its ending.
fn content(line: &str) -> &str {
    line.strip_suffix('\n').map_or(line, |line| line.strip_suffix('\r').unwrap_or(line))
}

struct Lister<'a> {
    listing: &'a Listing<'a>,
    source: &'a Source,
    listed: Vec<Listed>,
    count: usize,
    /// Where the last token ended.
    at: usize,
    /// For each open string with fields, whether it is a template.
    templates: Vec<bool>,
}

impl<'a> Lister<'a> {
    fn new(listing: &'a Listing, source: &'a Source) -> Lister<'a> {
        Lister { listing, source, listed: Vec::new(), count: 0, at: 0, templates: Vec::new() }
    }

    fn token(&mut self, token: &Token, all: &Tokens) {
        let text = self.source.text();
        let (start, end) = (token.range.start().to_usize(), token.range.end().to_usize());
        if token.kind != Kind::End || !all.in_string {
            self.gap(if token.kind == Kind::Newline { end } else { start });
        }
        if start == text.len() && (!self.listing.is_whole || all.fault.is_some()) {
            return;
        }
        if token.kind == Kind::StringStart {
            self.templates.push(string_letter(token.text) == 't');
        }
        let piece = |names: [_; 2]| names[usize::from(self.templates.last() == Some(&true))];
        self.at = end;
        match token.kind {
            Kind::Name | Kind::Keyword => self.add("NAME", start, end),
            Kind::Operator => self.add("OP", start, end),
            Kind::Number => self.add("NUMBER", start, end),
            Kind::String => self.add("STRING", start, end),
            Kind::StringStart => self.add(piece(["FSTRING_START", "TSTRING_START"]), start, end),
            Kind::StringText => {
                let doubled = ["{{", "}}"].iter().any(|pair| text[start..end].ends_with(pair));
                let kind = piece(["FSTRING_MIDDLE", "TSTRING_MIDDLE"]);
                self.add(kind, start, end - usize::from(doubled));
            }
            Kind::StringEnd => {
                self.add(piece(["FSTRING_END", "TSTRING_END"]), start, end);
                self.templates.pop();
            }
            Kind::Newline => self.line_ending("NEWLINE"),
            Kind::Indent => self.add("INDENT", start - self.place(start).1, end),
            Kind::Dedent => self.add("DEDENT", start, end),
            Kind::End => self.add("ENDMARKER", start, end),
        }
    }

    /// Lists the comments and newlines before `end`.
    fn gap(&mut self, end: usize) {
        while self.at < end {
            match &self.source.text().as_bytes()[self.at..] {
                [b' ' | b'\t' | b'\x0c', ..] => self.at += 1,
                [b'\\', b'\n', ..] => self.at += 2,
                [b'\n', ..] => self.line_ending("NL"),
                rest @ [b'#', ..] => {
                    let start = self.at;
                    self.at += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
                    self.add("COMMENT", start, self.at);
                }
                _ => return,
            }
        }
    }

    /// Lists the newline that is here, as the line really ends.
    fn line_ending(&mut self, kind: &'static str) {
        let (line, column) = self.place(self.at);
        self.at += 1;
        if self.is_wanted() {
            let (text, start) = (self.line(line)[column..].to_owned(), self.position(line, column));
            let end = (line, start.1 + text.len().max(1));
            self.listed.push(Listed { kind, text, start, end });
        }
    }

    fn add(&mut self, kind: &'static str, start: usize, end: usize) {
        if !self.is_wanted() {
            return;
        }
        let ((first, from), (last, to)) = (self.place(start), self.place(end));
        let part = |number| {
            let line = self.line(number);
            let line = if number == last { &line[..to] } else { line };
            if number == first { &line[from..] } else { line }
        };
        let (start, end) = (self.position(first, from), self.position(last, to));
        self.listed.push(Listed { kind, text: (first..=last).map(part).collect(), start, end });
    }

    fn is_wanted(&mut self) -> bool {
        self.count += 1;
        self.count > self.listing.skip
    }

    /// The line and the column in bytes of a place in the source.
    fn place(&self, at: usize) -> (usize, usize) {
        let span = self.source.span(TextRange::empty(TextSize::new(at as u32)));
        (span.line as usize, span.column as usize)
    }

    fn line(&self, number: usize) -> &'a str {
        self.listing.lines.get(number - 1).copied().unwrap_or("")
    }

    fn position(&self, line: usize, column: usize) -> Position {
        (line, self.line(line)[..column].chars().count())
    }
}
