//! Terms and patterns. Equal ones are one entry of a table, so a term never changes.

use std::hash::{Hash, Hasher};
use std::ops::Index;
use std::rc::Rc;

use indexmap::IndexSet;
use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;

use super::form::Form;

/// An index into [`Terms`].
pub type Term = usize;

/// An index into [`Terms::forms`].
pub type FormId = usize;

/// The form of a state, whose parts are the store and Γ.
pub const STATE: FormId = 0;

/// `□`
pub const HOLE: Term = 0;
/// `{}`
pub const EMPTY_MAP: Term = 1;
/// `({}, {})`
pub const EMPTY_STATE: Term = 2;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Entry {
    Integer(BigInt),
    /// A name, or any other string of Python's.
    Text(Rc<str>),
    /// A value that only Python can look into, by Python's index for it.
    Atom(usize),
    Node(FormId, Rc<[Term]>),
    Sequence(Rc<[Term]>),
    Map(Map),
    Hole,
    /// What stands for a bound name while terms are compared up to renaming.
    Bound(usize),
    /// A metavariable, and the [`stem`] of its name as a text.
    Variable(Rc<str>, Term),
    Operation(Operation, Rc<[Term]>),
}

/// What a rule can do with terms, besides putting them in a form.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    /// `E[e]`, the only one that can also be matched.
    Plug,
    /// `e[x := v]`
    Substitute,
    /// `G(x)`
    Lookup,
    /// `G[x -> t]`
    Update,
    /// `G \ x`
    Remove,
}

/// Keys and their values. The order is for printing alone.
#[derive(Clone, Eq)]
pub struct Map(pub Rc<[(Term, Term)]>);

impl Map {
    pub fn get(&self, key: Term) -> Option<Term> {
        self.0.iter().find(|pair| pair.0 == key).map(|pair| pair.1)
    }

    pub fn with(&self, key: Term, value: Term) -> Map {
        let mut pairs = self.0.to_vec();
        match pairs.iter_mut().find(|pair| pair.0 == key) {
            Some(pair) => pair.1 = value,
            None => pairs.push((key, value)),
        }
        Map(pairs.into())
    }

    pub fn without(&self, key: Term) -> Map {
        Map(self.0.iter().copied().filter(|pair| pair.0 != key).collect())
    }
}

impl PartialEq for Map {
    fn eq(&self, other: &Map) -> bool {
        self.0 == other.0
            || self.0.len() == other.0.len() && self.0.iter().all(|pair| other.0.contains(pair))
    }
}

impl Hash for Map {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let mix = |&(key, value): &(Term, Term)| {
            (key as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(value as u32)
                ^ value as u64
        };
        hasher.write_u64(self.0.iter().map(mix).fold(0, u64::wrapping_add));
    }
}

impl Entry {
    /// The terms directly inside it. Those of a map are its values.
    pub fn parts(&self) -> Rc<[Term]> {
        match self {
            Entry::Node(_, parts) | Entry::Sequence(parts) | Entry::Operation(_, parts) => {
                parts.clone()
            }
            Entry::Map(map) => map.0.iter().map(|pair| pair.1).collect(),
            _ => Rc::default(),
        }
    }

    /// The same, with other [`Entry::parts`].
    pub fn with_parts(&self, parts: Vec<Term>) -> Entry {
        match self {
            Entry::Node(form, _) => Entry::Node(*form, parts.into()),
            Entry::Sequence(_) => Entry::Sequence(parts.into()),
            Entry::Operation(operation, _) => Entry::Operation(*operation, parts.into()),
            Entry::Map(map) => Entry::Map(Map(map.0.iter().map(|it| it.0).zip(parts).collect())),
            _ => self.clone(),
        }
    }
}

/// What a term has somewhere inside it.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// A metavariable, or an operation that has not been carried out.
    pub is_pattern: bool,
    pub has_binder: bool,
}

pub struct Terms {
    pub forms: IndexSet<Rc<Form>>,
    entries: IndexSet<Entry, FxBuildHasher>,
    traits: Vec<Traits>,
}

impl Terms {
    pub fn new() -> Terms {
        let forms = IndexSet::from([Rc::new(Form::state())]);
        let mut terms = Terms { forms, entries: IndexSet::default(), traits: Vec::new() };
        terms.add(Entry::Hole);
        terms.add(Entry::Map(Map(Rc::default())));
        terms.add(Entry::Node(STATE, [EMPTY_MAP, EMPTY_MAP].into()));
        terms
    }

    pub fn add(&mut self, entry: Entry) -> Term {
        let (term, is_new) = self.entries.insert_full(entry);
        if is_new {
            self.traits.push(self.traits_of(&self[term]));
        }
        term
    }

    fn traits_of(&self, entry: &Entry) -> Traits {
        let binds = |form: FormId| !self.forms[form].binds.is_empty();
        let mut traits = Traits {
            is_pattern: matches!(entry, Entry::Variable(..) | Entry::Operation(..)),
            has_binder: matches!(entry, Entry::Node(form, _) if binds(*form)),
        };
        for &part in entry.parts().iter() {
            traits.is_pattern |= self.traits[part].is_pattern;
            traits.has_binder |= self.traits[part].has_binder;
        }
        traits
    }

    pub fn traits(&self, term: Term) -> Traits {
        self.traits[term]
    }

    /// Whether these are all terms, and none is a pattern.
    pub fn are_known(&self, terms: &[Term]) -> bool {
        terms.iter().all(|&term| !self.traits[term].is_pattern)
    }

    pub fn form(&mut self, form: Form) -> FormId {
        self.forms.insert_full(Rc::new(form)).0
    }

    pub fn text(&mut self, text: &str) -> Term {
        self.add(Entry::Text(text.into()))
    }

    pub fn variable(&mut self, name: &str) -> Term {
        let stem = self.text(stem(name));
        self.add(Entry::Variable(name.into(), stem))
    }

    /// The text of a name, or the name of a metavariable.
    pub fn name(&self, term: Term) -> &str {
        match &self[term] {
            Entry::Text(name) | Entry::Variable(name, _) => name,
            _ => "",
        }
    }

    /// Whether this is a metavariable such as `e...`, which stands for any number of items.
    pub fn is_splice(&self, term: Term) -> bool {
        matches!(&self[term], Entry::Variable(name, _) if name.ends_with("..."))
    }

    /// The store and Γ, if this is a state.
    pub fn state(&self, term: Term) -> Option<(Term, Term)> {
        match &self[term] {
            Entry::Node(STATE, parts) => Some((parts[0], parts[1])),
            _ => None,
        }
    }

    /// The patterns and all the patterns inside them, from left to right.
    pub fn subpatterns(&self, patterns: &[Term]) -> Vec<Term> {
        let mut found = Vec::new();
        let mut pending: Vec<Term> = patterns.iter().rev().copied().collect();
        while let Some(term) = pending.pop() {
            if self.traits[term].is_pattern {
                found.push(term);
                pending.extend(self[term].parts().iter().rev());
            }
        }
        found
    }

    /// The metavariables of some patterns.
    pub fn variables(&self, patterns: &[Term]) -> IndexSet<Term> {
        let all = self.subpatterns(patterns).into_iter();
        all.filter(|&term| matches!(self[term], Entry::Variable(..))).collect()
    }
}

impl Index<Term> for Terms {
    type Output = Entry;

    fn index(&self, term: Term) -> &Entry {
        &self.entries[term]
    }
}

/// The name of the syntax or the set that a metavariable ranges over: `e` for `e1'` or `e_body`.
pub fn stem(name: &str) -> &str {
    let name = name.split(['_', '.']).next().unwrap_or_default();
    name.trim_end_matches(|c: char| c.is_numeric() || c == '\'')
}
