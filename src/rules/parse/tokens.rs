//! The words of notations, and the tokens of a syntax.

use super::{A_TERM, Attempt, Parsed, Parser};
use crate::rules::form::TIGHTEST;
use crate::rules::grammar::{Alternative, Token};
use crate::rules::terms::{Entry, Term};

impl Parser<'_> {
    /// Where `word` ends, if it comes next. The term that it is part of began at `start`.
    pub(super) fn word(&mut self, word: &str, at: usize, start: usize) -> Attempt<usize> {
        let at = self.skip(at);
        if self.text[at..].starts_with(word) && !self.splits_word(at + word.len()) {
            return Ok(at + word.len());
        }
        Err(self.refuse(at, || if at == start { A_TERM.into() } else { format!("`{word}`") }))
    }

    /// Letters outside ASCII do not count, so that `λx` is two tokens.
    fn splits_word(&self, at: usize) -> bool {
        let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        self.text.as_bytes().get(at - 1..=at).is_some_and(|pair| pair.iter().all(is_letter))
    }

    pub(super) fn token(&mut self, token: &Token, at: usize, syntax: Option<Term>) -> Attempt {
        let rest = &self.text[at..];
        let is_alone = self.pool(syntax).iter().all(|it| matches!(it, Alternative::Token(_)));
        let found = match token {
            Token::Natural => number(rest, 0),
            Token::Integer => number(rest, usize::from(rest.starts_with('-'))),
            Token::Text(_, regex) => {
                let text = regex.find(rest).map(|found| found.as_str());
                // Where a term may stand, `then` is the rest of an `if` and not an operand.
                let text = text.filter(|text| is_alone || !self.is_keyword(text));
                let text = text.filter(|_| self.metavariable(at).is_none());
                text.map(|text| (Entry::Text(text.into()), text.len()))
            }
        };
        let expected = || match token {
            _ if !is_alone => A_TERM.into(),
            Token::Natural => "a natural number".into(),
            Token::Integer => "an integer".into(),
            Token::Text(source, _) => format!("text that matches /{source}/"),
        };
        match found.filter(|(_, length)| *length > 0 && !self.splits_word(at + length)) {
            Some((entry, length)) => {
                Ok(Parsed { term: self.python.terms.add(entry), end: at + length, level: TIGHTEST })
            }
            None => Err(self.refuse(at, expected)),
        }
    }

    pub(super) fn is_keyword(&self, name: &str) -> bool {
        let mut forms = self.grammar.forms().map(|form| &self.python.terms.forms[form]);
        forms.any(|form| form.words.iter().flatten().any(|word| word == name))
    }
}

/// The number that `text` starts with, whose sign takes `sign` bytes, and its length.
fn number(text: &str, sign: usize) -> Option<(Entry, usize)> {
    let length = sign + text[sign..].bytes().take_while(u8::is_ascii_digit).count();
    Some((Entry::Integer(text[..length].parse().ok()?), length))
}
