//! The syntaxes and the sets of a scope. A metavariable ranges over the one that it is named for.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use num_bigint::Sign;
use regex_lite::Regex;
use rustc_hash::FxBuildHasher;

use super::terms::{Entry, FormId, HOLE, Operation, Term, Terms};

/// A table whose keys are names, as texts.
pub type ByName<T> = IndexMap<Term, T, FxBuildHasher>;

#[derive(Clone, Default)]
pub struct Grammar {
    pub syntaxes: ByName<Rc<[Alternative]>>,
    pub sets: ByName<Rc<Set>>,
}

/// One way to read a term.
#[derive(Clone, PartialEq)]
pub enum Alternative {
    /// Python's number for a block.
    Block(usize),
    Token(Token),
    Form(FormId),
    /// A form that is short for a pattern over the metavariables of its holes.
    Abbreviation(FormId, Term),
    /// Whatever the syntax of this name reads.
    Syntax(Term),
}

#[derive(Clone)]
pub enum Token {
    Natural,
    Integer,
    /// Text, such as a name: the regex as it was written, and the same anchored at its start.
    Text(Rc<str>, Rc<Regex>),
}

/// The terms that fit one of some patterns.
pub struct Set {
    pub patterns: Vec<Term>,
    /// Whether each of them has a hole.
    pub is_context: bool,
}

impl Alternative {
    pub fn form(&self) -> Option<FormId> {
        match self {
            Alternative::Form(form) | Alternative::Abbreviation(form, _) => Some(*form),
            _ => None,
        }
    }
}

impl Token {
    pub fn named(word: &str) -> Option<Token> {
        [Token::Natural, Token::Integer].into_iter().find(|it| it.source() == word)
    }

    pub fn source(&self) -> &str {
        match self {
            Token::Natural => "natural",
            Token::Integer => "integer",
            Token::Text(source, _) => source,
        }
    }

    fn is_number(&self) -> bool {
        matches!(self, Token::Natural | Token::Integer)
    }

    fn takes_in(&self, entry: &Entry) -> bool {
        match (self, entry) {
            (Token::Natural, Entry::Integer(number)) => number.sign() != Sign::Minus,
            (Token::Integer, Entry::Integer(_)) => true,
            // Renaming adds primes, and a name must stay a name.
            (Token::Text(_, regex), Entry::Text(text)) => regex
                .find(text)
                .is_some_and(|found| text[found.end()..].chars().all(|rest| rest == '\'')),
            _ => false,
        }
    }
}

impl PartialEq for Token {
    fn eq(&self, other: &Token) -> bool {
        self.source() == other.source()
    }
}

impl Grammar {
    /// The alternatives of a syntax, with those of the syntaxes that it names in their place.
    pub fn alternatives(&self, syntax: Term) -> Vec<Alternative> {
        let (mut all, mut seen) = (Vec::new(), Vec::new());
        let mut pending = vec![Alternative::Syntax(syntax)];
        while let Some(alternative) = pending.pop() {
            match alternative {
                Alternative::Syntax(name) if seen.contains(&name) => {}
                Alternative::Syntax(name) => {
                    seen.push(name);
                    let own = self.syntaxes.get(&name).into_iter();
                    pending.extend(own.flat_map(|own| own.iter().rev().cloned()));
                }
                other => all.push(other),
            }
        }
        all
    }

    /// The forms that are written in backquotes.
    pub fn forms(&self) -> impl Iterator<Item = FormId> {
        self.syntaxes.values().flat_map(|it| it.iter()).filter_map(Alternative::form)
    }

    /// Whether a metavariable with this stem stands for only some terms. Nobody can tell what a
    /// block reads, so a syntax that is a block restricts none.
    pub fn restricts(&self, stem: Term) -> bool {
        let is_declared = |own: &Rc<[Alternative]>| !matches!(own[..], [Alternative::Block(_)]);
        self.sets.contains_key(&stem) || self.syntaxes.get(&stem).is_some_and(is_declared)
    }

    /// Whether a syntax reads only tokens, such as names and numbers.
    pub fn reads_tokens(&self, syntax: Term) -> bool {
        let is_token = |it: &Alternative| matches!(it, Alternative::Token(_));
        self.syntaxes.get(&syntax).is_some_and(|own| own.iter().all(is_token))
    }

    /// Whether a pattern is a metavariable that ranges over contexts.
    pub fn is_context(&self, pattern: Term, terms: &Terms) -> bool {
        let Entry::Variable(_, stem) = &terms[pattern] else { return false };
        self.sets.get(stem).is_some_and(|set| set.is_context)
    }

    /// The sets and the syntaxes that a context demands its other parts to be in.
    pub fn demands(&self, context: Term, terms: &Terms) -> IndexSet<Term> {
        let stem = |variable| {
            if let Entry::Variable(_, stem) = terms[variable] { Some(stem) } else { None }
        };
        let context_named = |name: &Term| self.sets.get(name).filter(|set| set.is_context);
        let (mut names, mut next) = (IndexSet::from_iter(stem(context)), 0);
        while let Some(name) = names.get_index(next) {
            let patterns = context_named(name).map_or(&[][..], |set| &set.patterns);
            names.extend(terms.variables(patterns).into_iter().filter_map(stem));
            next += 1;
        }
        names.retain(|name| context_named(name).is_none());
        names
    }

    /// How many holes there are in what a pattern of a set stands for.
    pub fn holes(&self, pattern: Term, terms: &Terms) -> usize {
        match &terms[pattern] {
            Entry::Operation(Operation::Plug, parts) => self.holes(parts[1], terms),
            _ if pattern == HOLE || self.is_context(pattern, terms) => 1,
            entry => entry.parts().iter().map(|&part| self.holes(part, terms)).sum(),
        }
    }

    /// Whether one of these alternatives could have read a term, or some instance of a pattern.
    /// This looks only at the outermost form.
    pub fn could_read(&self, alternatives: &[Alternative], term: Term, terms: &Terms) -> bool {
        self.could_read_but_for(&mut Vec::new(), alternatives, term, terms)
    }

    fn could_read_but_for(
        &self,
        seen: &mut Vec<Term>,
        alternatives: &[Alternative],
        term: Term,
        terms: &Terms,
    ) -> bool {
        let entry = &terms[term];
        let reads = |alternative: &Alternative| match (alternative, entry) {
            (Alternative::Block(_), _) | (_, Entry::Hole | Entry::Operation(..)) => true,
            (Alternative::Token(token), _) => token.takes_in(entry),
            (Alternative::Form(form), Entry::Node(other, _)) => form == other,
            _ => false,
        };
        let Entry::Variable(_, stem) = entry else { return alternatives.iter().any(reads) };
        if seen.contains(stem) {
            return false;
        }
        seen.push(*stem);
        if let Some(set) = self.sets.get(stem) {
            let mut patterns = set.patterns.iter();
            return patterns.any(|&it| self.could_read_but_for(seen, alternatives, it, terms));
        }
        let overlap = |a: &Alternative, b: &Alternative| match (a, b) {
            (Alternative::Block(_), _) | (_, Alternative::Block(_)) => true,
            (Alternative::Token(a), Alternative::Token(b)) => a.is_number() == b.is_number(),
            _ => a == b,
        };
        !self.restricts(*stem)
            || self.alternatives(*stem).iter().any(|a| alternatives.iter().any(|b| overlap(a, b)))
    }
}
