//! The search for derivations: every rule is tried, with its premises from first to last.

use std::collections::HashMap;
use std::rc::Rc;

use indexmap::IndexMap;

use super::definition::{Call, Claim, Premise, Relation, Rule};
use super::error::{Error, Position, Problem, Result};
use super::language::Language;
use super::proofs::{Failure, Found, Proof};
use super::python::Python;
use super::show::Printer;
use super::terms::{Bindings, Entry, Term};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Goal {
    /// None for a transition.
    relation: Option<Relation>,
    inputs: Vec<Term>,
    /// The type, where that is known beforehand.
    outputs: Vec<Term>,
}

pub struct Search<'a> {
    pub python: &'a mut Python,
    pub proofs: Vec<Proof>,
    pub failures: Vec<Failure>,
    language: &'a Language,
    /// Where the program is.
    position: Position,
    fuel: u64,
    depth: usize,
    solved: HashMap<Goal, Found>,
    /// The goals under way, outermost first, with their proofs so far.
    active: IndexMap<Goal, Vec<usize>>,
    /// The outermost of them that the present goal has turned out to depend on.
    reentered: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        python: &'a mut Python,
        language: &'a Language,
        position: Position,
        fuel: u64,
        depth: usize,
    ) -> Self {
        Search {
            python,
            proofs: Vec::new(),
            failures: Vec::new(),
            language,
            position,
            fuel,
            depth,
            solved: HashMap::new(),
            active: IndexMap::new(),
            reentered: usize::MAX,
        }
    }

    /// Searches for a transition or a typing, and forgets earlier searches.
    pub fn start(
        &mut self,
        relation: Option<Relation>,
        inputs: [Term; 2],
        output: Option<Term>,
    ) -> Result<Found> {
        self.proofs.clear();
        self.failures.clear();
        self.solved.clear();
        self.solve(Goal { relation, inputs: inputs.into(), outputs: Vec::from_iter(output) })
    }

    pub fn printer(&mut self) -> Printer<'_> {
        let Search { python, proofs, failures, position, .. } = self;
        Printer { python, proofs, failures, position: *position }
    }

    /// A goal that depends on itself, as with subsumption, is tried until nothing new is found.
    fn solve(&mut self, goal: Goal) -> Result<Found> {
        if let Some(found) = self.solved.get(&goal) {
            return Ok(found.clone());
        } else if let Some((level, _, proofs)) = self.active.get_full(&goal) {
            self.reentered = self.reentered.min(level);
            return Ok(Found { proofs: proofs.clone(), failure: None, circular: true });
        }
        let level = self.active.len();
        if level >= self.depth {
            let message = format!("the search went deeper than {level} rules (see --depth)");
            return Err(Problem::Limit.at(self.position, message));
        }
        let outer = std::mem::replace(&mut self.reentered, usize::MAX);
        let mut found = Found::default();
        loop {
            let known = found.proofs.len();
            self.active.insert(goal.clone(), found.proofs.clone());
            stacker::maybe_grow(1 << 20, 8 << 20, || self.try_rules(&goal, &mut found))?;
            if self.reentered > level || found.proofs.len() == known {
                break;
            }
        }
        self.active.pop();
        if let (None, &[first, second, ..]) = (goal.relation, &found.proofs[..]) {
            let message = self.printer().ambiguity(first, second)?;
            return Err(Problem::Ambiguous.at(self.position, message));
        }
        if self.reentered >= level {
            self.solved.insert(goal, found.clone());
            self.reentered = usize::MAX;
        }
        self.reentered = self.reentered.min(outer);
        Ok(found)
    }

    fn try_rules(&mut self, goal: &Goal, found: &mut Found) -> Result<()> {
        for rule in self.language.rules.values() {
            let (claim, terms) = (&rule.conclusion.claim, &self.python.terms);
            let mut bindings = Bindings::new();
            if claim.relation() == goal.relation
                && terms.unify(claim.inputs(), &goal.inputs, &mut bindings)
                && terms.unify(claim.outputs(), &goal.outputs, &mut bindings)
            {
                self.try_rule(rule, goal, bindings, found)?;
            }
        }
        Ok(())
    }

    fn try_rule(
        &mut self,
        rule: &Rc<Rule<Term>>,
        goal: &Goal,
        start: Bindings,
        all: &mut Found,
    ) -> Result<()> {
        let mut pending = vec![(start, Vec::new())];
        while let Some((bindings, held)) = pending.pop() {
            let Some(premise) = rule.premises.get(held.len()) else {
                self.conclude(rule, &bindings, held, all)?;
                continue;
            };
            let claim = self.fill(premise, premise.claim.inputs(), &bindings)?;
            let found = match &claim {
                Claim::Predicate(call) => self.apply(call, premise.position)?,
                _ => {
                    let is_known = claim.relation().is_some()
                        && self.python.terms.unbound(premise.claim.outputs(), &bindings).is_none();
                    let outputs = if is_known { claim.outputs().into() } else { Vec::new() };
                    let inputs = claim.inputs().into();
                    self.solve(Goal { relation: claim.relation(), inputs, outputs })?
                }
            };
            let waiting = pending.len();
            for &proof in found.proofs.iter().rev() {
                let (proved, mut bindings) = (&self.proofs[proof].claim, bindings.clone());
                let patterns = premise.claim.outputs();
                if proved.outcome() == claim.outcome()
                    && self.python.terms.unify(patterns, proved.outputs(), &mut bindings)
                {
                    pending.push((bindings, [&held[..], &[proof]].concat()));
                }
            }
            if pending.len() == waiting {
                // A premise that only restates the goal, as in subsumption, explains nothing.
                let is_news = found.proofs.is_empty() && claim.inputs() != goal.inputs;
                let below = found.failure.filter(|_| is_news);
                let below = below.map_or(0, |at| self.failures[at].progress + 2);
                // Of equals, a rule for this very form is nearer than one for any term.
                let subject = rule.conclusion.claim.inputs()[usize::from(goal.relation.is_some())];
                let is_specific = !matches!(self.python.terms.0[subject], Entry::Variable(_));
                let progress = 2 * held.len() + below + usize::from(is_specific);
                if all.failure.is_none_or(|best| self.failures[best].progress < progress) {
                    all.failure = Some(self.failures.len());
                    let premise = Premise { claim, position: premise.position };
                    self.failures.push(Failure { rule: rule.clone(), premise, found, progress });
                }
            }
        }
        Ok(())
    }

    fn conclude(
        &mut self,
        rule: &Rc<Rule<Term>>,
        bindings: &Bindings,
        premises: Vec<usize>,
        found: &mut Found,
    ) -> Result<()> {
        let claim = self.fill(&rule.conclusion, rule.conclusion.claim.outputs(), bindings)?;
        if let (Claim::Transition(..), Some(&state)) = (&claim, claim.outputs().last())
            && self.python.terms.state(state).is_none()
        {
            let message = "a transition must end in a state, such as `(store, G)`";
            return Err(Error::mistake(rule.conclusion.position, message));
        }
        let mut known = found.proofs.iter().map(|&proof| &self.proofs[proof].claim);
        if !known.any(|old| old.outcome() == claim.outcome() && old.outputs() == claim.outputs()) {
            found.proofs.push(self.proofs.len());
            self.proofs.push(Proof { rule: Some(rule.clone()), claim, premises });
        }
        Ok(())
    }

    /// A line of a rule with its metavariables filled in, as those of `needed` must be.
    fn fill(
        &mut self,
        line: &Premise<Term>,
        needed: &[Term],
        bindings: &Bindings,
    ) -> Result<Claim<Term>> {
        let out_of_fuel = || Problem::Limit.at(self.position, "out of fuel (see --fuel)");
        self.fuel = self.fuel.checked_sub(1).ok_or_else(out_of_fuel)?;
        let terms = &mut self.python.terms;
        if let Some(name) = terms.unbound(needed, bindings) {
            let message = format!("`{name}` has no value when this rule must work out a type");
            return Err(Error::mistake(line.position, message));
        }
        let inputs = terms.fill(line.claim.inputs(), bindings);
        Ok(line.claim.with(inputs, terms.fill(line.claim.outputs(), bindings)))
    }

    /// Unifies a call with the head of its predicate, and runs the block.
    fn apply(&mut self, call: &Call<Term>, position: Position) -> Result<Found> {
        let predicate = self.language.predicate(call, position)?;
        let mut bindings = Bindings::new();
        if !self.python.terms.unify(predicate.head.inputs(), &call.inputs, &mut bindings) {
            return Ok(Found::default());
        }
        let arguments: Vec<Term> = predicate.parameters.keys().map(|key| bindings[key]).collect();
        let names: Vec<&str> = predicate.results.values().map(String::as_str).collect();
        let Some(results) = self.python.apply(predicate.block, &arguments, &names, position)?
        else {
            return Ok(Found::default());
        };
        bindings.extend(predicate.results.keys().copied().zip(results));
        let outputs = self.python.terms.fill(predicate.head.outputs(), &bindings);
        let claim = predicate.head.with(call.inputs.clone(), outputs);
        self.proofs.push(Proof { rule: None, claim, premises: Vec::new() });
        Ok(Found { proofs: vec![self.proofs.len() - 1], ..Found::default() })
    }
}
