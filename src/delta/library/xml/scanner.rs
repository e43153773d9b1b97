//! A place in a text, and the pieces that tokens of every kind are made of.

use std::ops::Range;

use super::characters::{FORBIDDEN, allowed, continues_name, is_space, starts_name};
use crate::store::Str;

pub struct Token {
    pub kind: &'static str,
    pub stop: usize,
    pub detail: Detail,
}

pub enum Detail {
    None,
    Text(Range<usize>),
    Texts(Vec<Option<Range<usize>>>),
    /// What a numeric reference stands for, unless XML forbids that.
    Character(Option<u32>),
    Tag(Range<usize>, Vec<Attribute>),
}

pub struct Attribute {
    pub name: Range<usize>,
    pub value: Range<usize>,
    /// Whether the value has no reference, and no white space but spaces.
    pub is_plain: bool,
}

/// Why there is no token.
pub enum Stop {
    Partial,
    Invalid(usize),
}

pub type Scan<T> = Result<T, Stop>;

/// Where a name may have colons when namespaces are in use. Otherwise a colon is a letter.
#[derive(Clone, Copy, PartialEq)]
pub enum Colons {
    Nowhere,
    AfterPrefix,
    AfterStart,
}

pub struct Scanner<'a> {
    text: Str<'a>,
    pub at: usize,
    pub has_namespaces: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(text: Str<'a>, at: usize, has_namespaces: bool) -> Self {
        Scanner { text, at, has_namespaces }
    }

    #[inline]
    pub fn ahead(&self, count: usize) -> Option<char> {
        self.text.get(self.at + count).map(allowed)
    }

    #[inline]
    pub fn peek(&self) -> Scan<char> {
        self.ahead(0).ok_or(Stop::Partial)
    }

    pub fn invalid<T>(&self) -> Scan<T> {
        Err(Stop::Invalid(self.at))
    }

    /// Passes a character, if it comes next.
    #[inline]
    pub fn eat(&mut self, wanted: char) -> Scan<bool> {
        let is_next = self.peek()? == wanted;
        self.at += usize::from(is_next);
        Ok(is_next)
    }

    pub fn expect(&mut self, wanted: char) -> Scan<()> {
        if self.eat(wanted)? { Ok(()) } else { self.invalid() }
    }

    /// Passes any character that XML allows.
    pub fn next(&mut self) -> Scan<char> {
        match self.peek()? {
            FORBIDDEN => self.invalid(),
            character => {
                self.at += 1;
                Ok(character)
            }
        }
    }

    #[inline]
    pub fn skip(&mut self, test: impl Fn(char) -> bool) -> Range<usize> {
        let start = self.at;
        while self.ahead(0).is_some_and(&test) {
            self.at += 1;
        }
        start..self.at
    }

    /// Whether there was any white space to pass.
    pub fn skip_space(&mut self) -> bool {
        !self.skip(is_space).is_empty()
    }

    /// The first characters of a range: enough to tell whether it is a keyword.
    pub fn word(&self, range: Range<usize>) -> String {
        self.text.slice(range).points().take(16).map(allowed).collect()
    }

    pub fn token(&self, kind: &'static str, detail: Detail) -> Scan<Token> {
        Ok(Token { kind, stop: self.at, detail })
    }

    pub fn starts_name(&self, character: char) -> bool {
        starts_name(character) || (character == ':' && !self.has_namespaces)
    }

    pub fn name(&mut self, mut colons: Colons) -> Scan<Range<usize>> {
        let start = self.at;
        if !self.starts_name(self.peek()?) {
            return self.invalid();
        }
        loop {
            self.skip(continues_name);
            if (self.has_namespaces && colons == Colons::Nowhere) || !self.eat(':')? {
                return self.peek().map(|_| start..self.at);
            }
            if self.has_namespaces && colons == Colons::AfterPrefix {
                if !starts_name(self.peek()?) {
                    return self.invalid();
                }
                colons = Colons::Nowhere;
            }
        }
    }

    /// A reference, from just after its `&`.
    pub fn reference(&mut self) -> Scan<Token> {
        if !self.eat('#')? {
            return self.named_reference("entity");
        }
        let radix = if self.eat('x')? { 16 } else { 10 };
        let mut point = None;
        while let Some(digit) = self.peek()?.to_digit(radix) {
            point = Some((point.unwrap_or(0) * radix + digit).min(0x11_0000));
            self.at += 1;
        }
        let Some(point) = point else { return self.invalid() };
        self.expect(';')?;
        self.token("character", Detail::Character((allowed(point) != FORBIDDEN).then_some(point)))
    }

    pub fn named_reference(&mut self, kind: &'static str) -> Scan<Token> {
        let name = self.name(Colons::Nowhere)?;
        self.expect(';')?;
        self.token(kind, Detail::Text(name))
    }

    /// A comment, from just after its `<!-`.
    pub fn comment(&mut self) -> Scan<Token> {
        self.expect('-')?;
        let start = self.at;
        while !(self.next()? == '-' && self.eat('-')?) {}
        self.expect('>')?;
        self.token("comment", Detail::Text(start..self.at - 3))
    }

    /// A processing instruction or an XML declaration, from just after its `<?`.
    pub fn instruction(&mut self) -> Scan<Token> {
        let target = self.name(Colons::Nowhere)?;
        let word = self.word(target.clone());
        if word != "xml" && word.eq_ignore_ascii_case("xml") {
            return self.invalid();
        }
        let has_data = self.skip_space();
        let start = self.at;
        if has_data {
            while !(self.next()? == '?' && self.eat('>')?) {}
        } else {
            self.expect('?')?;
            self.expect('>')?;
        }
        let kind = if word == "xml" { "declaration" } else { "instruction" };
        self.token(kind, Detail::Texts(vec![Some(target), Some(start..self.at - 2)]))
    }

    /// A line break. A last `\r` waits for a `\n`, unless the text is final.
    pub fn newline(&mut self, is_final: bool) -> Scan<Token> {
        if self.next()? == '\r' && !(is_final && self.ahead(0).is_none()) {
            self.eat('\n')?;
        }
        self.token("newline", Detail::None)
    }
}
