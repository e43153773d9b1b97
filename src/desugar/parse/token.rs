//! Tokens, and the form in which rustpython-parser reads them.

use std::borrow::Cow;

use num_bigint::BigInt;
use rustpython_parser::text_size::TextRange;
use rustpython_parser::{StringKind, Tok};
use unicode_normalization::UnicodeNormalization;

/// The sort of a token. Its text tells one keyword or operator from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Keyword,
    Operator,
    Number,
    String,
    Newline,
    Indent,
    Dedent,
    /// The end of the text, or the place where it stops being tokens.
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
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
}

/// The tokens as rustpython-parser takes them, up to the first that it has no form for. A run of
/// strings becomes one empty string, which is filled in once the tree is built.
pub(super) fn for_parser(tokens: &[Token]) -> impl Iterator<Item = Option<(Tok, TextRange)>> {
    let mut next = 0;
    let mut starts_line = true;
    let mut after_match = false;
    // For each open block, whether it is the body of a `match`.
    let mut blocks = Vec::new();
    std::iter::from_fn(move || {
        let token = tokens.get(next).filter(|token| token.kind != Kind::End)?;
        let mut range = token.range;
        next += 1;
        let tok = match token.kind {
            Kind::Name if starts_line && token.text == "case" && blocks.last() == Some(&true) => {
                Some(Tok::Case)
            }
            Kind::Name if starts_line && token.text == "match" && opens_block(&tokens[next..]) => {
                after_match = true;
                Some(Tok::Match)
            }
            Kind::Name => Some(Tok::Name { name: token.identifier().into_owned() }),
            Kind::Keyword => keyword(token.text),
            // The parser would take `**` with no name after it as a parameter.
            Kind::Operator
                if token.text == "**" && matches!(tokens[next].text, ")" | "," | ":") =>
            {
                None
            }
            Kind::Operator => operator(token.text),
            Kind::Number => number(token.text),
            Kind::String => {
                while tokens[next].kind == Kind::String {
                    range = range.cover(tokens[next].range);
                    next += 1;
                }
                let kind = StringKind::String;
                Some(Tok::String { value: String::new(), kind, triple_quoted: false })
            }
            Kind::Indent => {
                blocks.push(std::mem::take(&mut after_match));
                Some(Tok::Indent)
            }
            Kind::Dedent => blocks.pop().map(|_| Tok::Dedent),
            Kind::Newline | Kind::End => Some(Tok::Newline),
        };
        starts_line = matches!(token.kind, Kind::Newline | Kind::Indent | Kind::Dedent);
        Some(tok.map(|tok| (tok, range)))
    })
}

/// Whether the line ends with a colon, as no statement that begins with a name can.
fn opens_block(rest: &[Token]) -> bool {
    let line = rest.iter().take_while(|token| token.kind != Kind::Newline);
    line.last().is_some_and(|token| token.text == ":")
}

fn number(text: &str) -> Option<Tok> {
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
fn operator(text: &str) -> Option<Tok> {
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
