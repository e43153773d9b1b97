//! A form: how the nodes of one kind are written, and which of their parts bind names.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::terms::{Term, Terms, stem};

/// The level of a term that never needs parentheses.
pub const TIGHTEST: i64 = 100;

#[derive(PartialEq, Eq, Hash)]
pub struct Form {
    /// As the definition has it.
    pub notation: String,
    /// The text around the holes, so there is one more of these than of holes.
    pub pieces: Vec<String>,
    /// The words and signs of each piece.
    pub words: Vec<Vec<String>>,
    pub holes: Vec<Hole>,
    pub level: i64,
    /// Pairs of a hole that holds names, and a hole in which they are bound.
    pub binds: Vec<(usize, usize)>,
    /// Whether a node of this form is a use of the name that is its one part.
    pub is_variable: bool,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Hole {
    /// The metavariable that stands for it in a backquoted notation.
    pub variable: Option<Term>,
    /// The name of the syntax that reads it.
    pub syntax: Option<Term>,
    /// The least level that a term in it may have without parentheses.
    pub least: i64,
    /// What stands between its items, if it holds a sequence.
    pub separator: Option<String>,
}

/// To which side a form groups with itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    Neither,
}

impl Form {
    fn new(notation: &str, pieces: Vec<String>, holes: Vec<Hole>, level: i64) -> Form {
        let (notation, words) = (notation.into(), pieces.iter().map(|it| words(it)).collect());
        Form { notation, pieces, words, holes, level, binds: Vec::new(), is_variable: false }
    }

    pub fn state() -> Form {
        let pieces = ["(", ", ", ")"].map(String::from).into();
        Form::new("({}, {})", pieces, vec![Hole::default(); 2], TIGHTEST)
    }

    /// What a block means by `form("{10} + {11}", 10)`.
    pub fn of_braces(notation: &str, level: i64, terms: &mut Terms) -> Form {
        static HOLE: LazyLock<Regex> = LazyLock::new(|| regex(r"\{(?:[\w-]|[^\x00-\x7F])*\}"));
        let holes = HOLE.find_iter(notation).map(|hole| {
            let kind = hole.as_str().trim_matches(['{', '}']);
            match kind.parse::<u32>() {
                Ok(least) => Hole { least: least.into(), ..Hole::default() },
                Err(_) if kind.is_empty() => Hole::default(),
                Err(_) => Hole { syntax: Some(terms.text(kind)), ..Hole::default() },
            }
        });
        let holes = holes.collect();
        Form::new(notation, HOLE.split(notation).map(String::from).collect(), holes, level)
    }

    /// What `` `$e1 + $e2` left 10 `` means. `is_token` tells the syntaxes that read only tokens.
    pub fn of_backquotes(
        notation: &str,
        level: Option<(Grouping, i64)>,
        is_token: impl Fn(Term) -> bool,
        terms: &mut Terms,
    ) -> Form {
        let notation = notation.split_whitespace().collect::<Vec<_>>().join(" ");
        let (mut pieces, mut holes, mut piece) = (Vec::new(), Vec::new(), String::new());
        let mut rest = &notation[..];
        while let Some(first) = rest.chars().next() {
            let Some(name) = metavariable(rest) else {
                piece.push(first);
                rest = &rest[first.len_utf8()..];
                continue;
            };
            rest = &rest[1 + name.len()..];
            let dots = ["...", ",...", ";..."].into_iter().find(|dots| rest.starts_with(dots));
            rest = &rest[dots.map_or(0, str::len)..];
            let variable = if dots.is_some() { format!("{name}...") } else { name.into() };
            pieces.push(std::mem::take(&mut piece));
            holes.push(Hole {
                variable: Some(terms.variable(&variable)),
                syntax: Some(terms.text(stem(name))),
                // Only parentheses can tell `f x` from `f` and then `x`.
                least: if dots == Some("...") { TIGHTEST } else { 0 },
                separator: dots.map(|dots| dots.trim_end_matches('.').into()),
            });
        }
        pieces.push(piece);
        let mut form = Form::new(&notation, pieces, holes, TIGHTEST);
        form.set_level(level, is_token);
        form
    }

    /// Sets its own level, and those of the holes that stand at its ends.
    fn set_level(&mut self, stated: Option<(Grouping, i64)>, is_token: impl Fn(Term) -> bool) {
        // A token cannot run on into its neighbours, so it closes a notation as a word does.
        let is_open = |words: Option<&Vec<String>>, hole: Option<&Hole>| {
            let is_token =
                |hole: &Hole| hole.separator.is_none() && hole.syntax.is_some_and(&is_token);
            words.is_some_and(Vec::is_empty) && hole.is_some_and(|hole| !is_token(hole))
        };
        let is_open_left = is_open(self.words.first(), self.holes.first());
        let is_open_right = is_open(self.words.last(), self.holes.last());
        let Some((grouping, level)) = stated else {
            self.level = if is_open_left || is_open_right { 0 } else { TIGHTEST };
            return;
        };
        self.level = level;
        let is_infix = is_open_left && is_open_right;
        let least = |side| level + i64::from(is_infix && grouping != side);
        if let (true, Some(first)) = (is_open_left, self.holes.first_mut()) {
            first.least = first.least.max(least(Grouping::Left));
        }
        if let (true, Some(last)) = (is_open_right, self.holes.last_mut()) {
            last.least = last.least.max(least(Grouping::Right));
        }
    }

    pub fn starts_with_hole(&self) -> bool {
        self.words[0].is_empty() && !self.holes.is_empty()
    }

    /// Whether this hole holds names that the form binds.
    pub fn is_binder(&self, hole: usize) -> bool {
        self.binds.iter().any(|binding| binding.0 == hole)
    }
}

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is a constant")
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The name in the `$name` that `text` starts with.
pub fn metavariable(text: &str) -> Option<&str> {
    let text = text.strip_prefix('$')?;
    let rest = text.strip_prefix(|c: char| c.is_alphabetic() || c == '_')?;
    let rest = rest.trim_start_matches(is_word_character).trim_start_matches('\'');
    Some(&text[..text.len() - rest.len()])
}

/// The words, parentheses and runs of other signs in a piece of notation.
fn words(piece: &str) -> Vec<String> {
    let is_sign = |c: char| !is_word_character(c) && !c.is_whitespace() && !"()".contains(c);
    let (mut words, mut rest) = (Vec::new(), piece.trim_start());
    while let Some(first) = rest.chars().next() {
        let after = match first {
            '(' | ')' => &rest[1..],
            _ if is_sign(first) => rest.trim_start_matches(is_sign),
            _ => rest.trim_start_matches(is_word_character),
        };
        words.push(rest[..rest.len() - after.len()].into());
        rest = after.trim_start();
    }
    words
}
