//! Claims, derivations and failures, as text and as LaTeX.

mod document;
mod latex;
mod pieces;

use std::io::Write;

pub use document::Document;
use pieces::{plain, without_empty_state};

use super::definition::{Claim, Kind, Outcome, Shape};
use super::error::{Position, Result};
use super::python::Python;
use super::search::{Failure, Found, Proof};
use super::terms::Term;

/// How many failed premises an explanation shows at each end of a long chain.
const ENDS: usize = 5;

const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

pub struct Printer<'a> {
    pub python: &'a mut Python,
    pub proofs: &'a [Proof],
    pub failures: &'a [Failure],
    pub position: Position,
}

impl<'a> Printer<'a> {
    pub fn term(&mut self, term: Term) -> Result<String> {
        self.terms(&[term])
    }

    /// Terms with commas between them, less a last one that is the empty state.
    pub fn terms(&mut self, terms: &[Term]) -> Result<String> {
        let mut pieces = Vec::new();
        self.put_list(without_empty_state(terms), &mut pieces)?;
        Ok(plain(&pieces))
    }

    pub fn claim(&mut self, claim: &Claim<Term>) -> Result<String> {
        Ok(plain(&self.pieces_of(claim)?))
    }

    /// The rule of a transition, and those of the steps inside it down to the redex.
    pub fn rules(&self, proof: usize) -> String {
        let is_step = |proof: &&Proof| proof.claim.outcome() == Some(Outcome::Step);
        let chain = std::iter::successors(Some(&self.proofs[proof]), |proof| {
            proof.premises.iter().map(|&premise| &self.proofs[premise]).find(is_step)
        });
        let names = chain.filter_map(|proof| Some(proof.rule.as_ref()?.name.as_str()));
        names.collect::<Vec<_>>().join(", ")
    }

    pub fn ambiguity(&mut self, first: usize, second: usize) -> Result<String> {
        let term = self.term(self.proofs[first].claim.inputs[0])?;
        let mut text = format!("two rules give different results for {term}");
        for proof in [first, second] {
            let claim = self.claim(&self.proofs[proof].claim)?;
            text += &format!("\n  {claim}  [{}]", self.rules(proof));
        }
        Ok(text)
    }

    /// The failed premises, from the outermost to the cause.
    pub fn chain(&self, found: &Found) -> Vec<&'a Failure> {
        let failures = self.failures;
        let next =
            |found: &Found| Some(&failures[found.failure.filter(|_| found.proofs.is_empty())?]);
        std::iter::successors(next(found), |last| next(&last.found)).collect()
    }

    /// Why nothing was found. `instead` proves what holds in place of the last thing needed.
    pub fn explain(&mut self, found: &Found, instead: Option<usize>) -> Result<String> {
        let (chain, mut text) = (self.chain(found), String::new());
        for (index, Failure { rule, premise, undefined, .. }) in chain.iter().enumerate() {
            if index < ENDS || index + ENDS >= chain.len() {
                let needed = match undefined {
                    Some(operation) => self.term(*operation)?,
                    None => self.claim(&premise.claim)?,
                };
                text +=
                    &format!("\n  {} (line {}) needs {needed}", rule.name, premise.position.line);
            } else if index == ENDS {
                text += "\n  ...";
            }
        }
        let last = chain.last().map_or(found, |failure| &failure.found);
        let is_for_rules = |claim: &Claim<Term>| {
            !claim.is_denied && matches!(claim.kind, Kind::Transition(_) | Kind::Typing(_))
        };
        let cause = match (last.proofs.first().copied().or(instead), chain.last()) {
            (_, Some(Failure { undefined: Some(_), .. })) => "which has no value".into(),
            (Some(proof), _) => format!("but {}", self.claim(&self.proofs[proof].claim)?),
            (None, Some(it)) if !is_for_rules(&it.premise.claim) => "which does not hold".into(),
            (None, _) if last.circular => "which depends on itself".into(),
            (None, _) => "and no rule's conclusion matches that".into(),
        };
        Ok(format!("{text}\n  {cause}"))
    }

    /// A derivation as an outline: each conclusion, then its premises further in.
    pub fn text(&mut self, root: usize, out: &mut dyn Write) -> Result<()> {
        let mut pending = vec![(root, 0)];
        while let Some((proof, depth)) = pending.pop() {
            let Proof { rule, claim, premises } = &self.proofs[proof];
            let named = rule.as_ref().filter(|rule| rule.shape != Shape::Clause);
            let label = named.map(|rule| format!("  [{}]", rule.name)).unwrap_or_default();
            writeln!(out, "{}{}{label}", "  ".repeat(depth), self.claim(claim)?)?;
            pending.extend(premises.iter().rev().map(|&premise| (premise, depth + 1)));
        }
        Ok(())
    }

    /// A derivation for the package bussproofs, which wants premises before their conclusion.
    pub fn latex(&mut self, root: usize, out: &mut dyn Write) -> Result<()> {
        writeln!(out, r"\begin{{prooftree}}")?;
        let mut pending = vec![(root, 0)];
        while let Some((proof, written)) = pending.pop() {
            let Proof { rule, claim, premises } = &self.proofs[proof];
            // An inference takes five premises at most, so earlier ones are gathered into one.
            let open = if written == 0 { 0 } else { (written - 1) % 4 + 1 };
            let is_full = written > 1 && open == 1;
            if let Some(&premise) = premises.get(written) {
                if is_full {
                    writeln!(out, r"\noLine\QuinaryInfC{{}}")?;
                }
                pending.extend([(proof, written + 1), (premise, 0)]);
                continue;
            }
            let claim = typewriter(&self.claim(claim)?);
            let Some(rule) = rule else {
                writeln!(out, r"\AxiomC{{{claim}}}")?;
                continue;
            };
            if premises.is_empty() {
                writeln!(out, r"\AxiomC{{}}")?;
            }
            let inference = INFERENCES[if is_full { 4 } else { open.saturating_sub(1) }];
            let label = typewriter(&rule.name);
            writeln!(out, r"\RightLabel{{\scriptsize{label}}}\{inference}InfC{{{claim}}}")?;
        }
        Ok(writeln!(out, r"\end{{prooftree}}")?)
    }
}

fn typewriter(text: &str) -> String {
    let text = latex::escaped(text);
    let text = text.replace(" => ", r" $\Rightarrow$ ").replace(" |- ", r" $\vdash$ ");
    format!(r"\texttt{{{text}}}")
}
