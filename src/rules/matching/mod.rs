//! Matching patterns against terms, and building terms from patterns.

mod binders;
mod sets;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::grammar::Grammar;
use super::terms::{Entry, HOLE, Operation, Term, Terms};
use crate::syntax::descend;

/// The values of a rule's metavariables.
#[derive(Clone, Default)]
pub struct Bindings(SmallVec<[(Term, Term); 8]>);

impl Bindings {
    pub fn get(&self, variable: Term) -> Option<Term> {
        self.0.iter().find(|pair| pair.0 == variable).map(|pair| pair.1)
    }

    pub fn with(mut self, variable: Term, value: Term) -> Bindings {
        self.0.push((variable, value));
        self
    }
}

impl FromIterator<(Term, Term)> for Bindings {
    fn from_iter<I: IntoIterator<Item = (Term, Term)>>(pairs: I) -> Bindings {
        Bindings(pairs.into_iter().collect())
    }
}

/// What has been worked out about terms under one grammar.
#[derive(Default)]
pub struct Memory {
    sets: sets::Memory,
    binders: binders::Memory,
}

impl Memory {
    /// Forgets what is of no use once the term has taken a step.
    pub fn next_step(&mut self) {
        self.sets.places = FxHashMap::default();
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operations {
    CarriedOut,
    Left,
}

pub struct Matcher<'a> {
    terms: &'a mut Terms,
    grammar: &'a Grammar,
    memory: &'a mut Memory,
}

impl<'a> Matcher<'a> {
    pub fn new(terms: &'a mut Terms, grammar: &'a Grammar, memory: &'a mut Memory) -> Self {
        Matcher { terms, grammar, memory }
    }

    /// Each way to extend `bindings` so that every pattern is its term.
    pub fn unify(
        &mut self,
        patterns: &[Term],
        terms: &[Term],
        bindings: Bindings,
    ) -> Vec<Bindings> {
        let mut found = Vec::new();
        self.all(patterns, terms, bindings, &mut found);
        found
    }

    fn all(&mut self, patterns: &[Term], terms: &[Term], bound: Bindings, out: &mut Vec<Bindings>) {
        match (patterns, terms) {
            ([], _) | (_, []) => out.push(bound),
            ([pattern], [term]) => self.one(*pattern, *term, bound, out),
            ([pattern, patterns @ ..], [term, terms @ ..]) => {
                for bound in self.unify(&[*pattern], &[*term], bound) {
                    descend(|| self.all(patterns, terms, bound, out));
                }
            }
        }
    }

    /// False if the two plainly differ. It spares most attempts the cost of bindings.
    pub fn could_match(&self, pattern: Term, term: Term) -> bool {
        match (&self.terms[pattern], &self.terms[term]) {
            (Entry::Node(form, _), Entry::Node(other, _)) => form == other,
            (Entry::Node(..), _) => false,
            _ => true,
        }
    }

    fn one(&mut self, pattern: Term, term: Term, bound: Bindings, out: &mut Vec<Bindings>) {
        if !self.terms.traits(pattern).is_pattern {
            return out.extend(self.same(pattern, term).then_some(bound));
        }
        match (self.terms[pattern].clone(), &self.terms[term]) {
            (Entry::Variable(..), _) => match bound.get(pattern) {
                Some(value) => out.extend(self.same(value, term).then_some(bound)),
                None => out.extend(self.fits(pattern, term).then(|| bound.with(pattern, term))),
            },
            (Entry::Node(form, patterns), Entry::Node(other, _)) if form == *other => {
                let parts = self.renamed_to_suit(&patterns, term, &bound);
                descend(|| self.all(&patterns, &parts, bound, out));
            }
            (Entry::Sequence(patterns), Entry::Sequence(items)) => {
                self.items(&patterns, &items.clone(), bound, out);
            }
            (Entry::Operation(Operation::Plug, parts), _) => {
                self.in_context(parts[0], parts[1], term, &bound, out);
            }
            // A type that is computed is compared when its rule concludes, and is known by then.
            (Entry::Operation(..), _) if self.unbound(&[pattern], &bound).is_some() => {
                out.push(bound);
            }
            (Entry::Operation(..), _) => {
                let value = self.fill(pattern, &bound);
                out.extend(self.same(value, term).then_some(bound));
            }
            _ => {}
        }
    }

    fn items(
        &mut self,
        patterns: &[Term],
        items: &[Term],
        bound: Bindings,
        out: &mut Vec<Bindings>,
    ) {
        let Some((&first, rest)) = patterns.split_first() else {
            return out.extend(items.is_empty().then_some(bound));
        };
        for taken in self.lengths(patterns, items) {
            let part = match self.terms.is_splice(first) {
                true => self.terms.add(Entry::Sequence(items[..taken].into())),
                false => items[0],
            };
            for bound in self.unify(&[first], &[part], bound.clone()) {
                descend(|| self.items(rest, &items[taken..], bound, out));
            }
        }
    }

    /// How many of the items the first of the patterns might take.
    fn lengths(&self, patterns: &[Term], items: &[Term]) -> std::ops::Range<usize> {
        let single = patterns[1..].iter().filter(|&&it| !self.terms.is_splice(it)).count();
        let Some(most) = items.len().checked_sub(single) else { return 0..0 };
        match self.terms.is_splice(patterns[0]) {
            false => 1..most.min(1) + 1,
            true if single == patterns.len() - 1 => most..most + 1,
            true => 0..most + 1,
        }
    }

    fn in_context(
        &mut self,
        context: Term,
        inside: Term,
        term: Term,
        bound: &Bindings,
        out: &mut Vec<Bindings>,
    ) {
        for place in self.places(context, term).iter() {
            if !self.could_match(inside, place.term) {
                continue;
            }
            for bound in self.unify(&[inside], &[place.term], bound.clone()) {
                let around = place.replaced(HOLE, self.terms);
                match bound.get(context) {
                    Some(known) => out.extend(self.same(known, around).then_some(bound)),
                    None => out.push(bound.with(context, around)),
                }
            }
        }
    }

    /// A metavariable of `patterns` that has no value.
    pub fn unbound(&self, patterns: &[Term], bindings: &Bindings) -> Option<Term> {
        self.terms.variables(patterns).into_iter().find(|&it| bindings.get(it).is_none())
    }

    pub fn fill_all(&mut self, patterns: &[Term], bindings: &Bindings) -> Vec<Term> {
        patterns.iter().map(|&pattern| self.fill(pattern, bindings)).collect()
    }

    /// The pattern, with values in place of those metavariables that have them. An operation that
    /// has no result stays as it is, so the whole is then still a pattern.
    pub fn fill(&mut self, pattern: Term, bindings: &Bindings) -> Term {
        self.build(pattern, bindings, Operations::CarriedOut)
    }

    /// The same, with every operation left for a reader to see.
    pub fn spell_out(&mut self, pattern: Term, bindings: &Bindings) -> Term {
        self.build(pattern, bindings, Operations::Left)
    }

    fn build(&mut self, pattern: Term, bindings: &Bindings, operations: Operations) -> Term {
        if !self.terms.traits(pattern).is_pattern {
            return pattern;
        }
        let entry = self.terms[pattern].clone();
        if let Entry::Variable(..) = entry {
            return bindings.get(pattern).unwrap_or(pattern);
        }
        let (patterns, mut parts) = (entry.parts(), Vec::new());
        for &part in patterns.iter() {
            let value = descend(|| self.build(part, bindings, operations));
            match (&entry, &self.terms[value]) {
                (Entry::Sequence(_), Entry::Sequence(items)) if self.terms.is_splice(part) => {
                    parts.extend(items.iter());
                }
                _ => parts.push(value),
            }
        }
        let result = match entry {
            Entry::Operation(operation, _)
                if operations == Operations::CarriedOut && self.terms.are_known(&parts) =>
            {
                self.carry_out(operation, patterns[0], &parts)
            }
            _ => None,
        };
        result.unwrap_or_else(|| self.terms.add(entry.with_parts(parts)))
    }

    /// `subject` is the pattern that the first operand came from.
    fn carry_out(
        &mut self,
        operation: Operation,
        subject: Term,
        operands: &[Term],
    ) -> Option<Term> {
        let map = match (operation, &self.terms[operands[0]]) {
            (Operation::Plug, _) => {
                let places = self.places(subject, operands[0]);
                let hole = places.iter().find(|place| place.term == HOLE)?;
                return Some(hole.replaced(operands[1], self.terms));
            }
            (Operation::Substitute, _) => {
                return self.substitute(operands[0], operands[1], operands[2]);
            }
            (Operation::Lookup, Entry::Map(map)) => return map.get(operands[1]),
            (Operation::Update, Entry::Map(map)) => map.with(operands[1], operands[2]),
            (Operation::Remove, Entry::Map(map)) => map.without(operands[1]),
            _ => return None,
        };
        Some(self.terms.add(Entry::Map(map)))
    }
}
