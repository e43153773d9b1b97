//! Tokens, and what rustpython-parser calls each.

use std::borrow::Cow;

use num_bigint::BigInt;
use rustpython_parser::Tok;
use rustpython_parser::text_size::{TextRange, TextSize};
use unicode_normalization::UnicodeNormalization;

use crate::desugar::{Feature, Source, SyntaxError};

/// The sort of a token. Its text tells one keyword or operator from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    Keyword,
    Operator,
    Number,
    String,
    /// The prefix and opening quotes of a string whose fields are tokens too.
    StringStart,
    /// Text between such a string's fields, up to and with a doubled brace.
    StringText,
    /// Its closing quotes.
    StringEnd,
    Newline,
    Indent,
    Dedent,
    /// The end of the text, or the place where it stops being tokens.
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    /// How many brackets are open after this token.
    pub brackets: u8,
    pub text: &'a str,
    pub range: TextRange,
}

impl<'a> Token<'a> {
    /// The identifier that a name stands for.
    pub fn identifier(&self) -> Cow<'a, str> {
        if self.text.is_ascii() { self.text.into() } else { self.text.nfkc().collect() }
    }

    /// An error that blames this token.
    pub fn blame(&self, source: &Source, message: impl Into<String>) -> SyntaxError {
        let mut error = SyntaxError::quoting(source, self.range, message);
        error.end_offset +=
            i32::from(self.kind == Kind::Newline && source.has(Feature::BlamedNewlines));
        error
    }

    /// Whether an operand can end with this token.
    pub fn ends_operand(&self) -> bool {
        match self.kind {
            Kind::Name | Kind::Number | Kind::String | Kind::StringEnd => true,
            _ => matches!(self.text, ")" | "]" | "}" | "..." | "None" | "True" | "False"),
        }
    }
}

/// The range between two places in the text.
pub(super) fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

/// Whether the prefix of the string that `text` begins has this letter, in either case.
pub(super) fn has_prefix(text: &str, letter: u8) -> bool {
    text.bytes().take_while(u8::is_ascii_alphabetic).any(|it| it.eq_ignore_ascii_case(&letter))
}

/// `f` or `t`: what messages call the string with fields that `text` begins.
pub(super) fn string_letter(text: &str) -> char {
    if has_prefix(text, b't') { 't' } else { 'f' }
}

/// How many tokens the string at the start of `tokens` has.
pub(super) fn literal_length(tokens: &[Token]) -> usize {
    let mut open = 0;
    let is_last = |token: &Token| {
        open += i32::from(token.kind == Kind::StringStart);
        open -= i32::from(token.kind == Kind::StringEnd);
        open == 0
    };
    tokens.iter().position(is_last).map_or(tokens.len(), |last| last + 1)
}

/// How many tokens the adjacent strings at the start of `tokens` have.
pub(super) fn run_length(tokens: &[Token]) -> usize {
    let mut count = 0;
    while tokens.get(count).is_some_and(|it| matches!(it.kind, Kind::String | Kind::StringStart)) {
        count += literal_length(&tokens[count..]);
    }
    count
}

pub(super) fn number(text: &str) -> Option<Tok> {
    let text: Cow<str> =
        if text.contains('_') { text.replace('_', "").into() } else { text.into() };
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', digits @ ..] => (digits, 16),
        [b'0', b'o' | b'O', digits @ ..] => (digits, 8),
        [b'0', b'b' | b'B', digits @ ..] => (digits, 2),
        digits if digits.iter().all(u8::is_ascii_digit) => (digits, 10),
        _ => {
            return Some(match text.strip_suffix(['j', 'J']) {
                Some(imaginary) => Tok::Complex { real: 0.0, imag: imaginary.parse().ok()? },
                None => Tok::Float { value: text.parse().ok()? },
            });
        }
    };
    Some(Tok::Int { value: BigInt::parse_bytes(digits, radix)? })
}

#[rustfmt::skip]
pub(super) fn keyword(word: &str) -> Option<Tok> {
    Some(match word {
        "False" => Tok::False, "None" => Tok::None, "True" => Tok::True, "and" => Tok::And,
        "as" => Tok::As, "assert" => Tok::Assert, "async" => Tok::Async, "await" => Tok::Await,
        "break" => Tok::Break, "class" => Tok::Class, "continue" => Tok::Continue,
        "def" => Tok::Def, "del" => Tok::Del, "elif" => Tok::Elif, "else" => Tok::Else,
        "except" => Tok::Except, "finally" => Tok::Finally, "for" => Tok::For, "from" => Tok::From,
        "global" => Tok::Global, "if" => Tok::If, "import" => Tok::Import, "in" => Tok::In,
        "is" => Tok::Is, "lambda" => Tok::Lambda, "nonlocal" => Tok::Nonlocal, "not" => Tok::Not,
        "or" => Tok::Or, "pass" => Tok::Pass, "raise" => Tok::Raise, "return" => Tok::Return,
        "try" => Tok::Try, "while" => Tok::While, "with" => Tok::With, "yield" => Tok::Yield,
        _ => return None,
    })
}

#[rustfmt::skip]
pub(super) fn operator(text: &str) -> Option<Tok> {
    Some(match text.as_bytes() {
        b"(" => Tok::Lpar, b")" => Tok::Rpar, b"[" => Tok::Lsqb, b"]" => Tok::Rsqb,
        b"{" => Tok::Lbrace, b"}" => Tok::Rbrace, b":" => Tok::Colon, b"," => Tok::Comma,
        b";" => Tok::Semi, b"." => Tok::Dot, b"..." => Tok::Ellipsis, b"->" => Tok::Rarrow,
        b"=" => Tok::Equal, b":=" => Tok::ColonEqual, b"~" => Tok::Tilde,
        b"==" => Tok::EqEqual, b"!=" => Tok::NotEqual,
        b"<" => Tok::Less, b"<=" => Tok::LessEqual,
        b">" => Tok::Greater, b">=" => Tok::GreaterEqual,
        b"+" => Tok::Plus, b"+=" => Tok::PlusEqual,
        b"-" => Tok::Minus, b"-=" => Tok::MinusEqual,
        b"*" => Tok::Star, b"*=" => Tok::StarEqual,
        b"/" => Tok::Slash, b"/=" => Tok::SlashEqual,
        b"%" => Tok::Percent, b"%=" => Tok::PercentEqual,
        b"@" => Tok::At, b"@=" => Tok::AtEqual,
        b"&" => Tok::Amper, b"&=" => Tok::AmperEqual,
        b"|" => Tok::Vbar, b"|=" => Tok::VbarEqual,
        b"^" => Tok::CircumFlex, b"^=" => Tok::CircumflexEqual,
        b"**" => Tok::DoubleStar, b"**=" => Tok::DoubleStarEqual,
        b"//" => Tok::DoubleSlash, b"//=" => Tok::DoubleSlashEqual,
        b"<<" => Tok::LeftShift, b"<<=" => Tok::LeftShiftEqual,
        b">>" => Tok::RightShift, b">>=" => Tok::RightShiftEqual,
        _ => return None,
    })
}
