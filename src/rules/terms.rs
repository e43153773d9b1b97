//! Terms, and their unification. Equal terms are one entry of a table that Python also keeps.

use indexmap::{IndexMap, IndexSet};

/// An index into [`Terms`].
pub type Term = usize;

/// The values of a rule's metavariables.
pub type Bindings = IndexMap<Term, Term>;

/// The form of a state, whose parts are the store and Γ.
pub const STATE: usize = 0;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Entry {
    /// A value that only Python can look into. It holds its own index.
    Atom(Term),
    Variable(String),
    /// A form and its parts.
    Node(usize, Vec<Term>),
}

#[derive(Default)]
pub struct Terms(pub IndexSet<Entry>);

impl Terms {
    pub fn add(&mut self, entry: Entry) -> Term {
        self.0.insert_full(entry).0
    }

    /// The store and Γ, if this is a state.
    pub fn state(&self, term: Term) -> Option<(Term, Term)> {
        match &self.0[term] {
            Entry::Node(STATE, parts) => Some((parts[0], parts[1])),
            _ => None,
        }
    }

    /// The metavariables of some patterns, with their names.
    pub fn variables(&self, patterns: &[Term]) -> IndexMap<Term, String> {
        let mut found = IndexMap::new();
        let mut pending: Vec<Term> = patterns.iter().rev().copied().collect();
        while let Some(term) = pending.pop() {
            match &self.0[term] {
                Entry::Atom(_) => {}
                Entry::Variable(name) => found.extend([(term, name.clone())]),
                Entry::Node(_, parts) => pending.extend(parts.iter().rev()),
            }
        }
        found
    }

    /// The name of a metavariable of `patterns` that has no value.
    pub fn unbound(&self, patterns: &[Term], bindings: &Bindings) -> Option<String> {
        let mut variables = self.variables(patterns).into_iter();
        variables.find(|(variable, _)| !bindings.contains_key(variable)).map(|(_, name)| name)
    }

    /// Extends `bindings` so that each pattern is its term, if that can be done.
    pub fn unify(&self, patterns: &[Term], terms: &[Term], bindings: &mut Bindings) -> bool {
        patterns.iter().zip(terms).all(|(&pattern, &term)| {
            match (&self.0[pattern], &self.0[term]) {
                (Entry::Variable(_), _) => *bindings.entry(pattern).or_insert(term) == term,
                (Entry::Node(form, patterns), Entry::Node(other, terms)) => {
                    form == other && self.unify(patterns, terms, bindings)
                }
                _ => pattern == term,
            }
        })
    }

    /// The patterns, with values in place of those metavariables that have them.
    pub fn fill(&mut self, patterns: &[Term], bindings: &Bindings) -> Vec<Term> {
        let fill = |&pattern: &Term| match self.0[pattern].clone() {
            Entry::Node(form, parts) => {
                let parts = self.fill(&parts, bindings);
                self.add(Entry::Node(form, parts))
            }
            _ => bindings.get(&pattern).copied().unwrap_or(pattern),
        };
        patterns.iter().map(fill).collect()
    }
}
