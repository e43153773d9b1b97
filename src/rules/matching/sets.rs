//! Whether a term is in a set, and the ways in which it is a context around another.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Matcher;
use crate::rules::grammar::Alternative;
use crate::rules::terms::{Entry, HOLE, Operation, Term, Terms};
use crate::syntax::descend;

#[derive(Default)]
pub(super) struct Memory {
    /// By the name of a set or a syntax, and a term.
    members: FxHashMap<(Term, Term), bool>,
    /// By the name of a set of contexts, and a term.
    pub places: FxHashMap<(Term, Term), Rc<[Place]>>,
    alternatives: FxHashMap<Term, Vec<Alternative>>,
    /// For a node or a sequence in a context's pattern, the part that has the hole.
    hollow_parts: FxHashMap<Term, usize>,
    /// The sets that are being searched, each with its term.
    entered: Vec<(Term, Term)>,
}

/// A subterm, and the way out from it to the whole.
#[derive(Clone)]
pub struct Place {
    pub term: Term,
    /// The place around this one, and which of its parts this is.
    outer: Option<(Rc<Place>, usize)>,
}

impl Place {
    /// The whole, with another term in this place.
    pub fn replaced(&self, mut term: Term, terms: &mut Terms) -> Term {
        let mut place = self;
        while let Some((outer, index)) = &place.outer {
            let mut parts = terms[outer.term].parts().to_vec();
            parts[*index] = term;
            term = terms.add(terms[outer.term].with_parts(parts));
            place = outer;
        }
        term
    }

    fn inner(&self, index: usize, term: Term) -> Place {
        Place { term, outer: Some((Rc::new(self.clone()), index)) }
    }
}

impl Drop for Place {
    /// A deep context is a long chain.
    fn drop(&mut self) {
        while let Some(mut outer) = self.outer.take().and_then(|it| Rc::into_inner(it.0)) {
            self.outer = outer.outer.take();
        }
    }
}

impl Matcher<'_> {
    /// Whether a term fits a pattern whose metavariables are all independent.
    pub fn fits(&mut self, pattern: Term, term: Term) -> bool {
        if !self.terms.traits(pattern).is_pattern {
            return self.same(pattern, term);
        }
        match (self.terms[pattern].clone(), self.terms[term].clone()) {
            (Entry::Variable(_, stem), entry) if self.terms.is_splice(pattern) => {
                let Entry::Sequence(items) = entry else { return false };
                items.iter().all(|&item| self.is_in(stem, item))
            }
            (Entry::Variable(_, stem), _) => self.is_in(stem, term),
            (Entry::Node(form, patterns), Entry::Node(other, parts)) => {
                form == other && patterns.iter().zip(&*parts).all(|(&a, &b)| self.fits(a, b))
            }
            (Entry::Sequence(patterns), Entry::Sequence(items)) => {
                self.items_fit(&patterns, &items)
            }
            (Entry::Operation(Operation::Plug, parts), _) => {
                self.places(parts[0], term).iter().any(|place| self.fits(parts[1], place.term))
            }
            _ => false,
        }
    }

    fn items_fit(&mut self, patterns: &[Term], items: &[Term]) -> bool {
        let Some((&first, rest)) = patterns.split_first() else { return items.is_empty() };
        self.lengths(patterns, items).any(|taken| {
            let mut taken_fit = |item: &Term| match self.terms[first] {
                Entry::Variable(_, stem) => self.is_in(stem, *item),
                _ => self.fits(first, *item),
            };
            items[..taken].iter().all(&mut taken_fit)
                && descend(|| self.items_fit(rest, &items[taken..]))
        })
    }

    /// Whether a metavariable with this stem may stand for a term.
    pub fn is_in(&mut self, stem: Term, term: Term) -> bool {
        let grammar = self.grammar;
        if !grammar.restricts(stem) {
            return true;
        } else if let Some(&known) = self.memory.sets.members.get(&(stem, term)) {
            return known;
        }
        let is_in = match grammar.sets.get(&stem) {
            Some(set) => {
                if !self.enter(stem, term) {
                    return false;
                }
                let is_in = descend(|| set.patterns.iter().any(|&it| self.fits(it, term)));
                self.memory.sets.entered.pop();
                // A no may rest on a set around this one that leads back here, and so not be final.
                if !is_in && self.memory.sets.entered.last().is_some_and(|it| it.1 == term) {
                    return false;
                }
                is_in
            }
            None => {
                let known = self.memory.sets.alternatives.entry(stem);
                let alternatives = known.or_insert_with(|| grammar.alternatives(stem));
                term != HOLE && grammar.could_read(alternatives, term, self.terms)
            }
        };
        self.memory.sets.members.insert((stem, term), is_in);
        is_in
    }

    /// Begins to search a set, unless that has been reached from itself with the same term.
    fn enter(&mut self, set: Term, term: Term) -> bool {
        let entered = &mut self.memory.sets.entered;
        let is_new = entered.iter().rev().take_while(|it| it.1 == term).all(|it| it.0 != set);
        entered.extend(is_new.then_some((set, term)));
        is_new
    }

    /// Where the hole can be, if `term` is seen as the metavariable `context` around something.
    /// Outer places come before those inside them.
    pub fn places(&mut self, context: Term, term: Term) -> Rc<[Place]> {
        let Entry::Variable(_, stem) = self.terms[context] else { return Rc::default() };
        if let Some(known) = self.memory.sets.places.get(&(stem, term)) {
            return known.clone();
        }
        let mut places = Vec::new();
        let outer = std::mem::take(&mut self.memory.sets.entered);
        // A set that is asked about while its own places are sought has none yet.
        self.memory.sets.places.insert((stem, term), Rc::default());
        self.gather(context, &Place { term, outer: None }, &mut places);
        self.memory.sets.entered = outer;
        let places = Rc::<[Place]>::from(places);
        self.memory.sets.places.insert((stem, term), places.clone());
        places
    }

    fn gather(&mut self, pattern: Term, here: &Place, out: &mut Vec<Place>) {
        if !self.could_match(pattern, here.term) {
            return;
        }
        match (self.terms[pattern].clone(), self.terms[here.term].clone()) {
            (Entry::Hole, _) => out.push(here.clone()),
            (Entry::Variable(_, stem), _) => {
                if let Some(set) = self.grammar.sets.get(&stem)
                    && self.enter(stem, here.term)
                {
                    descend(|| set.patterns.iter().for_each(|&it| self.gather(it, here, out)));
                    self.memory.sets.entered.pop();
                }
            }
            (Entry::Operation(Operation::Plug, parts), _) => {
                let mut outer = Vec::new();
                self.gather(parts[0], here, &mut outer);
                outer.iter().for_each(|place| self.gather(parts[1], place, out));
            }
            (Entry::Node(_, patterns), Entry::Node(_, parts)) => {
                let hollow = self.hollow_part(pattern);
                if (0..parts.len()).all(|at| at == hollow || self.fits(patterns[at], parts[at])) {
                    self.gather(patterns[hollow], &here.inner(hollow, parts[hollow]), out);
                }
            }
            (Entry::Sequence(patterns), Entry::Sequence(items)) => {
                let hollow = self.hollow_part(pattern);
                for (at, &item) in items.iter().enumerate() {
                    if self.items_fit(&patterns[..hollow], &items[..at])
                        && self.items_fit(&patterns[hollow + 1..], &items[at + 1..])
                    {
                        self.gather(patterns[hollow], &here.inner(at, item), out);
                    }
                }
            }
            _ => {}
        }
    }

    fn hollow_part(&mut self, pattern: Term) -> usize {
        *self.memory.sets.hollow_parts.entry(pattern).or_insert_with(|| {
            let is_hollow = |&part: &Term| self.grammar.holes(part, self.terms) > 0;
            self.terms[pattern].parts().iter().position(is_hollow).unwrap_or_default()
        })
    }
}
