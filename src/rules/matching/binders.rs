//! Bound names: which are free, substitution that avoids capture, and equality up to renaming.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Bindings, Matcher};
use crate::rules::form::Form;
use crate::rules::terms::{Entry, FormId, Term};
use crate::syntax::descend;

#[derive(Default)]
pub(super) struct Memory {
    free: FxHashMap<Term, Rc<[Term]>>,
    /// A term's nameless form, and how many different [`Entry::Bound`]s that may have.
    nameless: FxHashMap<Term, (Term, usize)>,
    /// Whether names may be used in each hole of a form.
    uses: FxHashMap<FormId, Rc<[bool]>>,
    has_variable_form: Option<bool>,
}

impl Matcher<'_> {
    /// Whether two terms are equal but for the names that they bind.
    pub fn same(&mut self, a: Term, b: Term) -> bool {
        a == b
            || self.terms.traits(a).has_binder
                && self.terms.traits(b).has_binder
                && self.could_match(a, b)
                && self.nameless(a).0 == self.nameless(b).0
    }

    /// `term[name := value]`, if `name` is one.
    pub(super) fn substitute(&mut self, term: Term, name: Term, value: Term) -> Option<Term> {
        self.is_name(name).then(|| self.replace(term, name, value))
    }

    /// `name`, with as many primes as it takes not to be free in any of the terms.
    pub fn fresh_name(&mut self, mut name: Term, terms: &[Term]) -> Term {
        while terms.iter().any(|&term| term == name || self.is_free(name, term)) {
            name = self.terms.text(&format!("{}'", self.terms.name(name)));
        }
        name
    }

    pub fn is_free(&mut self, name: Term, term: Term) -> bool {
        self.free(term).binary_search(&name).is_ok()
    }

    fn is_name(&self, term: Term) -> bool {
        matches!(self.terms[term], Entry::Text(_) | Entry::Bound(_))
    }

    /// The name that this term is a use of.
    fn name_used(&mut self, term: Term) -> Option<Term> {
        let (grammar, terms) = (self.grammar, &*self.terms);
        let has_variable_form = *self
            .memory
            .binders
            .has_variable_form
            .get_or_insert_with(|| grammar.forms().any(|form| terms.forms[form].is_variable));
        match &terms[term] {
            Entry::Node(form, parts) if terms.forms[*form].is_variable => Some(parts[0]),
            _ => (self.is_name(term) && !has_variable_form).then_some(term),
        }
    }

    /// For each part of a term, whether names may be used there. They are not where they are bound,
    /// nor where the syntax is for tokens that nothing binds, such as labels.
    fn uses(&mut self, term: Term, parts: usize) -> Rc<[bool]> {
        let Entry::Node(id, _) = self.terms[term] else { return vec![true; parts].into() };
        let (grammar, forms) = (self.grammar, &self.terms.forms);
        let is_bound = |syntax| {
            let binds = |form: &Form| form.binds.iter().any(|it| form.holes[it.0].syntax == syntax);
            grammar.forms().any(|form| binds(&forms[form]))
        };
        let uses = |hole: usize| {
            let syntax = forms[id].holes[hole].syntax;
            !forms[id].is_binder(hole)
                && (is_bound(syntax) || !syntax.is_some_and(|it| grammar.reads_tokens(it)))
        };
        self.memory.binders.uses.entry(id).or_insert_with(|| (0..parts).map(uses).collect()).clone()
    }

    /// The pairs of a part of `term` that holds names, and one in which they are bound.
    fn binds(&self, term: Term) -> Vec<(usize, usize)> {
        match self.terms[term] {
            Entry::Node(form, _) => self.terms.forms[form].binds.clone(),
            _ => Vec::new(),
        }
    }

    /// The names in a part that binds one or a sequence of them.
    fn names_in(&self, part: Term) -> Vec<Term> {
        match &self.terms[part] {
            Entry::Sequence(names) => {
                names.iter().copied().filter(|&it| self.is_name(it)).collect()
            }
            _ => Vec::from_iter(self.is_name(part).then_some(part)),
        }
    }

    /// The names that a term binds in one of its parts.
    fn bound_in(&self, term: Term, part: usize) -> Vec<Term> {
        let (binds, parts) = (self.binds(term).into_iter(), self.terms[term].parts());
        binds.filter(|it| it.1 == part).flat_map(|it| self.names_in(parts[it.0])).collect()
    }

    /// Each name that a term binds, with the part that holds it.
    fn binders(&self, term: Term) -> Vec<(usize, Term)> {
        let (mut binders, parts) = (Vec::new(), self.terms[term].parts());
        for (part, _) in self.binds(term) {
            for name in self.names_in(parts[part]) {
                if !binders.contains(&(part, name)) {
                    binders.push((part, name));
                }
            }
        }
        binders
    }

    /// The free names, in order of their indices.
    fn free(&mut self, term: Term) -> Rc<[Term]> {
        if let Some(known) = self.memory.binders.free.get(&term) {
            return known.clone();
        }
        let mut names = Vec::from_iter(self.name_used(term));
        if names.is_empty() {
            let parts = self.terms[term].parts();
            for (index, _) in self.uses(term, parts.len()).iter().enumerate().filter(|it| *it.1) {
                let (inner, bound) =
                    (descend(|| self.free(parts[index])), self.bound_in(term, index));
                names.extend(inner.iter().filter(|name| !bound.contains(name)));
            }
            names.sort_unstable();
            names.dedup();
        }
        self.memory.binders.free.entry(term).or_insert(names.into()).clone()
    }

    fn replace(&mut self, mut term: Term, name: Term, value: Term) -> Term {
        if !self.is_free(name, term) {
            return term;
        } else if self.name_used(term).is_some() {
            // A name that takes the place of another keeps the form that it is used in.
            return match &self.terms[term] {
                node @ Entry::Node(..) if self.is_name(value) => {
                    self.terms.add(node.with_parts(vec![value]))
                }
                _ => value,
            };
        }
        for (part, binder) in self.binders(term) {
            if self.would_capture(term, (part, binder), name, value) {
                let mut taken = self.terms[term].parts().to_vec();
                taken.extend(self.binders(term).iter().map(|it| it.1).chain([name, value]));
                let fresh = self.fresh_name(binder, &taken);
                term = self.rename(term, (part, binder), fresh);
            }
        }
        let mut parts = self.terms[term].parts().to_vec();
        let uses = self.uses(term, parts.len());
        for (index, part) in parts.iter_mut().enumerate() {
            if uses[index] && !self.bound_in(term, index).contains(&name) {
                *part = descend(|| self.replace(*part, name, value));
            }
        }
        self.terms.add(self.terms[term].with_parts(parts))
    }

    fn would_capture(
        &mut self,
        term: Term,
        binder: (usize, Term),
        name: Term,
        value: Term,
    ) -> bool {
        let parts = self.terms[term].parts();
        (binder.1 == value || self.is_free(binder.1, value))
            && self.binds(term).into_iter().any(|(part, scope)| {
                part == binder.0
                    && !self.bound_in(term, scope).contains(&name)
                    && self.is_free(name, parts[scope])
            })
    }

    /// The same term, binding `new` in place of a name in one of its parts.
    fn rename(&mut self, term: Term, (part, old): (usize, Term), new: Term) -> Term {
        let mut parts = self.terms[term].parts().to_vec();
        parts[part] = match &self.terms[parts[part]] {
            Entry::Sequence(names) => {
                let names = names.iter().map(|&name| if name == old { new } else { name });
                self.terms.add(Entry::Sequence(names.collect()))
            }
            _ => new,
        };
        for (_, scope) in self.binds(term).into_iter().filter(|it| it.0 == part) {
            parts[scope] = self.replace(parts[scope], old, new);
        }
        self.terms.add(self.terms[term].with_parts(parts))
    }

    /// A term in which each bound name is numbered by how many are bound inside its scope.
    fn nameless(&mut self, term: Term) -> (Term, usize) {
        if !self.terms.traits(term).has_binder {
            return (term, 0);
        } else if let Some(&known) = self.memory.binders.nameless.get(&term) {
            return known;
        }
        let parts = self.terms[term].parts();
        let (parts, counts): (_, Vec<_>) =
            parts.iter().map(|&part| descend(|| self.nameless(part))).unzip();
        let mut count = counts.into_iter().max().unwrap_or_default();
        let mut whole = self.terms.add(self.terms[term].with_parts(parts));
        for binder in self.binders(whole) {
            let number = self.terms.add(Entry::Bound(count));
            (whole, count) = (self.rename(whole, binder, number), count + 1);
        }
        self.memory.binders.nameless.insert(term, (whole, count));
        (whole, count)
    }

    /// Whether the patterns bind a name that `bindings` has not settled.
    pub fn leaves_a_binder_open(&self, patterns: &[Term], bindings: &Bindings) -> bool {
        self.terms.subpatterns(patterns).into_iter().any(|pattern| {
            let (parts, binds) = (self.terms[pattern].parts(), self.binds(pattern));
            binds.iter().any(|&(part, _)| self.unbound(&parts[part..=part], bindings).is_some())
        })
    }

    /// The parts of a node, with the names that it binds changed to those that the patterns for
    /// its parts insist on, where that changes no meaning.
    pub(super) fn renamed_to_suit(
        &mut self,
        patterns: &[Term],
        mut node: Term,
        bindings: &Bindings,
    ) -> Rc<[Term]> {
        for (part, _) in self.binds(node) {
            let wanted = self.fill(patterns[part], bindings);
            let present = self.terms[node].parts()[part];
            for (old, new) in self.names_in(present).into_iter().zip(self.names_in(wanted)) {
                let is_taken = self.binders(node).iter().any(|it| it.1 == new);
                let parts = self.terms[node].parts();
                let mut scopes = self.binds(node).into_iter().filter(|it| it.0 == part);
                if !is_taken && !scopes.any(|(_, scope)| self.is_free(new, parts[scope])) {
                    node = self.rename(node, (part, old), new);
                }
            }
        }
        self.terms[node].parts()
    }
}
