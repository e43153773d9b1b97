//! Proving one premise: a transition, a typing, a predicate, an equation, or the denial of one.

use num_bigint::BigInt;

use super::{Found, Goal, Miss, Proof, Search};
use crate::rules::definition::{Claim, Kind, Premise};
use crate::rules::error::{Position, Result};
use crate::rules::language::{Block, Builtin, Predicate};
use crate::rules::matching::Bindings;
use crate::rules::terms::{Entry, Term};

/// The ways in which a premise holds, each with its proof, or else why there is none.
type Ways = std::result::Result<Vec<(Bindings, usize)>, Miss>;

impl Search<'_> {
    pub(super) fn prove(&mut self, premise: &Premise<Term>, bindings: &Bindings) -> Result<Ways> {
        let ways = match premise.claim.kind {
            Kind::Otherwise => Ok(vec![self.evident(premise, bindings.clone())]),
            Kind::Equal | Kind::Member => self.compare(premise, bindings)?,
            _ => self.derive(premise, bindings)?,
        };
        Ok(match (premise.claim.is_denied, ways) {
            (false, ways) => ways,
            (true, Ok(_)) => Err(self.miss(premise, bindings, None)),
            (true, Err(_)) => Ok(vec![self.evident(premise, bindings.clone())]),
        })
    }

    /// A claim as a reader should see it, with its operations not yet carried out.
    fn spelt_out(&mut self, claim: &Claim<Term>, bindings: &Bindings) -> Claim<Term> {
        let mut matcher = self.matcher();
        let mut all = |patterns: &[Term]| -> Vec<Term> {
            patterns.iter().map(|&pattern| matcher.spell_out(pattern, bindings)).collect()
        };
        claim.with(all(&claim.inputs), all(&claim.outputs))
    }

    /// A premise that holds, with a proof that has nothing under it.
    fn evident(&mut self, premise: &Premise<Term>, bindings: Bindings) -> (Bindings, usize) {
        let claim = self.spelt_out(&premise.claim, &bindings);
        (bindings, self.axiom(claim))
    }

    fn axiom(&mut self, claim: Claim<Term>) -> usize {
        self.proofs.push(Proof { rule: None, claim, premises: Vec::new() });
        self.proofs.len() - 1
    }

    fn miss(&mut self, line: &Premise<Term>, bindings: &Bindings, undefined: Option<Term>) -> Miss {
        Miss { claim: self.spelt_out(&line.claim, bindings), found: Found::default(), undefined }
    }

    /// `a = b` or `a in b`. One side is built, and the other is matched.
    fn compare(&mut self, premise: &Premise<Term>, bindings: &Bindings) -> Result<Ways> {
        let (claim, mut sides) =
            (&premise.claim, [premise.claim.inputs[0], premise.claim.inputs[1]]);
        if claim.kind == Kind::Member || self.matcher().unbound(&sides[..1], bindings).is_some() {
            sides.reverse();
        }
        let built = self.needed(&sides[..1], bindings, premise.position)?;
        let undefined = self.undefined(&built);
        let candidates = match (&claim.kind, &self.python.terms[built[0]]) {
            _ if undefined.is_some() => Vec::new(),
            (Kind::Member, Entry::Map(map)) => map.0.iter().map(|pair| pair.0).collect(),
            (Kind::Member, Entry::Sequence(items)) => items.to_vec(),
            (Kind::Member, _) => Vec::new(),
            _ => built,
        };
        let mut ways = Vec::new();
        for candidate in candidates {
            for bindings in self.matcher().unify(&sides[1..], &[candidate], bindings.clone()) {
                ways.push(self.evident(premise, bindings));
            }
        }
        Ok(if ways.is_empty() { Err(self.miss(premise, bindings, undefined)) } else { Ok(ways) })
    }

    /// A premise that rules, clauses or a block decide.
    fn derive(&mut self, premise: &Premise<Term>, bindings: &Bindings) -> Result<Ways> {
        let Premise { claim: patterns, position } = premise;
        let inputs = self.needed(&patterns.inputs, bindings, *position)?;
        if let undefined @ Some(_) = self.undefined(&inputs) {
            return Ok(Err(self.miss(premise, bindings, undefined)));
        }
        let claim = patterns.with(inputs, self.matcher().fill_all(&patterns.outputs, bindings));
        let found = match &claim.kind {
            Kind::Predicate(name) => match self.language.predicate(name, premise)? {
                Predicate::Block(block) => self.apply(block, &claim.inputs, *position)?,
                Predicate::Builtin(builtin) => self.builtin(*builtin, &claim),
                Predicate::Clauses(clauses) => {
                    let (kind, inputs) = (claim.kind.clone(), claim.inputs.clone());
                    self.solve(Goal { kind, inputs, outputs: Vec::new() }, clauses)?
                }
            },
            kind => {
                let is_known = claim.is_typing() && self.python.terms.are_known(&claim.outputs);
                self.find(kind.clone(), &claim.inputs, is_known.then(|| claim.outputs[0]))?
            }
        };
        let mut ways = Vec::new();
        for &proof in &found.proofs {
            let proved = &self.proofs[proof].claim;
            if proved.kind == claim.kind {
                let outputs = proved.outputs.clone();
                let all = self.matcher().unify(&patterns.outputs, &outputs, bindings.clone());
                ways.extend(all.into_iter().map(|bindings| (bindings, proof)));
            }
        }
        Ok(if ways.is_empty() { Err(Miss { claim, found, undefined: None }) } else { Ok(ways) })
    }

    /// Unifies a call with the head of its predicate, and runs the block.
    fn apply(&mut self, block: &Block, inputs: &[Term], position: Position) -> Result<Found> {
        let mut found = Found::default();
        for given in self.matcher().unify(&block.head.inputs, inputs, Bindings::default()) {
            let arguments = self.matcher().fill_all(&block.parameters, &given);
            let results = self.python.apply(block.number, &arguments, &block.results, position)?;
            let Some(results) = results else { continue };
            let assigned: Bindings = block.results.iter().copied().zip(results).collect();
            let outputs = self.matcher().fill_all(&block.head.outputs, &assigned);
            if self.python.terms.are_known(&outputs) {
                found.proofs.push(self.axiom(block.head.with(inputs.into(), outputs)));
            }
        }
        Ok(found)
    }

    fn builtin(&mut self, builtin: Builtin, call: &Claim<Term>) -> Found {
        let first = call.inputs[0];
        let outputs = match (builtin, self.python.terms[first].clone()) {
            (Builtin::Free, _) => self.matcher().is_free(first, call.inputs[1]).then(Vec::new),
            (Builtin::Fresh, Entry::Text(_)) => {
                Some(vec![self.matcher().fresh_name(first, &call.inputs[1..])])
            }
            (Builtin::New, Entry::Map(map)) => {
                let number = |n: usize| self.python.terms.add(Entry::Integer(BigInt::from(n)));
                let key = (map.0.len()..).map(number).find(|&key| map.get(key).is_none());
                key.map(|key| vec![key])
            }
            _ => None,
        };
        let claim =
            outputs.map(|outputs| Claim::new(call.kind.clone(), call.inputs.clone(), outputs));
        Found { proofs: Vec::from_iter(claim.map(|claim| self.axiom(claim))), ..Found::default() }
    }
}
