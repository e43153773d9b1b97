//! The search for derivations: every rule is tried, with its premises from first to last.

mod premises;
mod proofs;

use std::rc::Rc;

use indexmap::IndexMap;
pub use proofs::{Failure, Found, Proof};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Options;
use super::definition::{Claim, Kind, Outcome, Premise, Relation, Rule};
use super::error::{Error, Position, Problem, Result};
use super::language::Language;
use super::matching::{Bindings, Matcher, Memory};
use super::python::Python;
use super::show::Printer;
use super::terms::{Entry, Operation, Term};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Goal {
    /// Every transition is sought as a step, and may turn out to be final.
    kind: Kind,
    inputs: Vec<Term>,
    /// The type, where that is known beforehand.
    outputs: Vec<Term>,
}

pub struct Search<'a> {
    pub python: &'a mut Python,
    pub proofs: Vec<Proof>,
    pub failures: Vec<Failure>,
    language: &'a Language,
    /// The language's rules for transitions and typings.
    rules: Rc<[Rc<Rule<Term>>]>,
    memory: Memory,
    /// Where the program is.
    position: Position,
    fuel: u64,
    depth: usize,
    solved: FxHashMap<Goal, Found>,
    /// The goals under way, outermost first, with their proofs so far.
    active: IndexMap<Goal, Vec<usize>, FxBuildHasher>,
    /// The outermost of them that the present goal has turned out to depend on.
    reentered: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        python: &'a mut Python,
        language: &'a Language,
        position: Position,
        options: &Options,
    ) -> Self {
        Search {
            python,
            proofs: Vec::new(),
            failures: Vec::new(),
            language,
            rules: language.rules().cloned().collect(),
            memory: Memory::default(),
            position,
            fuel: options.fuel,
            depth: options.depth,
            solved: FxHashMap::default(),
            active: IndexMap::default(),
            reentered: usize::MAX,
        }
    }

    /// Forgets earlier searches, and their proofs.
    pub fn clear(&mut self) {
        self.proofs.clear();
        self.failures.clear();
        self.solved.clear();
        self.memory.next_step();
    }

    /// Searches for a transition or a typing.
    pub fn find(&mut self, kind: Kind, inputs: &[Term], output: Option<Term>) -> Result<Found> {
        let kind =
            if let Kind::Transition(_) = kind { Kind::Transition(Outcome::Step) } else { kind };
        let goal = Goal { kind, inputs: inputs.into(), outputs: Vec::from_iter(output) };
        self.solve(goal, &self.rules.clone())
    }

    pub fn printer(&mut self) -> Printer<'_> {
        let Search { python, proofs, failures, position, .. } = self;
        Printer { python, proofs, failures, position: *position }
    }

    pub fn matcher(&mut self) -> Matcher<'_> {
        Matcher::new(&mut self.python.terms, &self.language.grammar, &mut self.memory)
    }

    /// A goal that depends on itself, as with subsumption, is tried until nothing new is found.
    fn solve(&mut self, goal: Goal, rules: &[Rc<Rule<Term>>]) -> Result<Found> {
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
            stacker::maybe_grow(1 << 20, 8 << 20, || self.try_rules(rules, &goal, &mut found))?;
            if self.reentered > level || found.proofs.len() == known {
                break;
            }
        }
        self.active.pop();
        if let (Kind::Transition(_), &[first, second, ..]) = (&goal.kind, &found.proofs[..]) {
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

    fn try_rules(
        &mut self,
        rules: &[Rc<Rule<Term>>],
        goal: &Goal,
        found: &mut Found,
    ) -> Result<()> {
        let answers = |claim: &Claim<Term>| match goal.kind {
            Kind::Transition(_) => claim.outcome().is_some(),
            _ => claim.kind == goal.kind,
        };
        let mut last_resorts = Vec::new();
        for rule in rules.iter().filter(|rule| answers(&rule.conclusion.claim)) {
            match rule.is_last_resort() {
                true => last_resorts.push(rule),
                false => self.try_rule(rule, goal, found)?,
            }
        }
        if found.proofs.is_empty() {
            last_resorts.into_iter().try_for_each(|rule| self.try_rule(rule, goal, found))?;
        }
        Ok(())
    }

    fn try_rule(&mut self, rule: &Rc<Rule<Term>>, goal: &Goal, all: &mut Found) -> Result<()> {
        let (conclusion, mut matcher) = (&rule.conclusion.claim, self.matcher());
        let mut pending = Vec::new();
        for bindings in matcher.unify(&conclusion.inputs, &goal.inputs, Bindings::default()) {
            // A known type could bind any name as well as its own, so it does not settle which.
            let is_open = goal.kind == Kind::Typing(Relation::HasType)
                && matcher.leaves_a_binder_open(&conclusion.outputs, &bindings);
            let known = if is_open { &[][..] } else { &goal.outputs };
            let ways = matcher.unify(&conclusion.outputs, known, bindings);
            pending.extend(ways.into_iter().map(|bindings| (bindings, Vec::new())));
        }
        pending.reverse();
        while let Some((bindings, held)) = pending.pop() {
            self.spend()?;
            let miss = match rule.premises.get(held.len()) {
                None => self.conclude(rule, goal, &bindings, &held, all)?,
                Some(premise) => match self.prove(premise, &bindings)? {
                    Ok(ways) => {
                        let extend = |(bindings, proof)| (bindings, [&held[..], &[proof]].concat());
                        pending.extend(ways.into_iter().rev().map(extend));
                        None
                    }
                    Err(miss) => Some(miss),
                },
            };
            if let Some(miss) = miss {
                self.note_failure(rule, goal, held.len(), miss, all);
            }
        }
        Ok(())
    }

    /// Keeps a failure, if its rule came nearer to applying than any before.
    fn note_failure(
        &mut self,
        rule: &Rc<Rule<Term>>,
        goal: &Goal,
        held: usize,
        Miss { claim, found, undefined }: Miss,
        all: &mut Found,
    ) {
        // A premise that only restates the goal, as in subsumption, explains nothing.
        let is_news = found.proofs.is_empty() && claim.inputs != goal.inputs;
        let below = found.failure.filter(|_| is_news);
        let below = below.map_or(0, |at| self.failures[at].progress + 2);
        // Of equals, a rule for this very form is nearer than one for any term.
        let conclusion = &rule.conclusion.claim;
        let subject = conclusion.inputs.get(usize::from(conclusion.is_typing()));
        let is_general = subject.is_some_and(|&it| match self.python.terms[it] {
            Entry::Variable(_, stem) => !self.language.grammar.reads_tokens(stem),
            _ => false,
        });
        let progress = 2 * held + below + usize::from(!is_general);
        if all.failure.is_none_or(|best| self.failures[best].progress < progress) {
            all.failure = Some(self.failures.len());
            let position = rule.premises.get(held).unwrap_or(&rule.conclusion).position;
            let (rule, premise) = (rule.clone(), Premise { claim, position });
            self.failures.push(Failure { rule, premise, found, undefined, progress });
        }
    }

    fn conclude(
        &mut self,
        rule: &Rc<Rule<Term>>,
        goal: &Goal,
        bindings: &Bindings,
        premises: &[usize],
        found: &mut Found,
    ) -> Result<Option<Miss>> {
        let line = &rule.conclusion;
        let outputs = self.needed(&line.claim.outputs, bindings, line.position)?;
        let claim = line.claim.with(goal.inputs.clone(), outputs);
        if let undefined @ Some(_) = self.undefined(&claim.outputs) {
            return Ok(Some(Miss { claim, found: Found::default(), undefined }));
        } else if let (Some(_), Some(&state)) = (claim.outcome(), claim.outputs.last())
            && self.python.terms.state(state).is_none()
        {
            let message = "a transition must end in a state, such as `(store, G)`";
            return Err(Error::mistake(line.position, message));
        }
        let (terms, grammar) = (&mut self.python.terms, &self.language.grammar);
        let mut matcher = Matcher::new(terms, grammar, &mut self.memory);
        let mut gives = |outputs: &[Term]| {
            outputs.iter().zip(&claim.outputs).all(|(&a, &b)| matcher.same(a, b))
        };
        let mut known = found.proofs.iter().map(|&proof| &self.proofs[proof].claim);
        if gives(&goal.outputs) && !known.any(|old| old.kind == claim.kind && gives(&old.outputs)) {
            found.proofs.push(self.proofs.len());
            self.proofs.push(Proof { rule: Some(rule.clone()), claim, premises: premises.into() });
        }
        Ok(None)
    }

    fn spend(&mut self) -> Result<()> {
        let out_of_fuel = || Problem::Limit.at(self.position, "out of fuel (see --fuel)");
        self.fuel = self.fuel.checked_sub(1).ok_or_else(out_of_fuel)?;
        Ok(())
    }

    /// Patterns with their metavariables filled in, as all of them must be.
    fn needed(
        &mut self,
        patterns: &[Term],
        bindings: &Bindings,
        at: Position,
    ) -> Result<Vec<Term>> {
        let terms = self.matcher().fill_all(patterns, bindings);
        if !self.python.terms.are_known(&terms)
            && let Some(variable) = self.matcher().unbound(patterns, bindings)
        {
            let name = self.python.terms.name(variable);
            let message = format!("`{name}` has no value when this rule must work out a type");
            return Err(Error::mistake(at, message));
        }
        Ok(terms)
    }

    /// What has no value in these terms, all of whose metavariables have been filled in.
    fn undefined(&self, filled: &[Term]) -> Option<Term> {
        let terms = &self.python.terms;
        let patterns = terms.subpatterns(filled);
        let is_cause = |it: &&Term| match &terms[**it] {
            Entry::Operation(_, parts) => terms.are_known(parts),
            _ => false,
        };
        patterns.iter().find(is_cause).or(patterns.first()).copied()
    }

    /// The innermost part of a stuck term at which the reductions looked for a redex, other than a
    /// value. The values are whatever a context demands of its other parts.
    pub fn redex(&mut self, term: Term) -> Option<Term> {
        let (terms, grammar) = (&self.python.terms, &self.language.grammar);
        let context = self.rules.iter().find_map(|rule| {
            let Entry::Operation(Operation::Plug, parts) = &terms[rule.conclusion.claim.inputs[0]]
            else {
                return None;
            };
            Some(parts[0])
        })?;
        let mut values = grammar.demands(context, terms);
        let mut matcher = self.matcher();
        values.retain(|&value| !matcher.is_in(value, term));
        let places = matcher.places(context, term);
        let mut inward = places.iter().map(|place| place.term);
        inward.rfind(|&part| !values.iter().any(|&value| matcher.is_in(value, part)))
    }
}

/// A line of a rule that does not hold.
struct Miss {
    claim: Claim<Term>,
    found: Found,
    undefined: Option<Term>,
}
