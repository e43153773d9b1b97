//! Claims, derivations and failures, as text and as LaTeX.

use std::io::Write;

use super::definition::{Claim, Outcome, Relation};
use super::error::{Position, Result};
use super::proofs::{Failure, Found, Proof};
use super::python::Python;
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

impl Printer<'_> {
    /// Terms with commas between them, less a last one that is the empty state.
    pub fn terms(&mut self, terms: &[Term]) -> Result<String> {
        match terms {
            [term, state] if *state == self.python.empty_state => self.list(&[*term]),
            _ => self.list(terms),
        }
    }

    pub fn list(&mut self, terms: &[Term]) -> Result<String> {
        let shown = terms.iter().map(|&term| self.python.describe(term, self.position));
        Ok(shown.collect::<Result<Vec<_>>>()?.join(", "))
    }

    pub fn claim(&mut self, claim: &Claim<Term>) -> Result<String> {
        let (inputs, outputs) = (claim.inputs(), claim.outputs());
        Ok(match claim {
            Claim::Predicate(call) if outputs.is_empty() => {
                format!("{}({})", call.name, self.list(inputs)?)
            }
            Claim::Predicate(call) => {
                format!("{}({} | {})", call.name, self.list(inputs)?, self.list(outputs)?)
            }
            Claim::Transition(Outcome::Step, ..) => {
                format!("<{}> => <{}>", self.terms(inputs)?, self.terms(outputs)?)
            }
            Claim::Transition(..) => {
                format!("<{}> => {}", self.terms(inputs)?, self.terms(outputs)?)
            }
            Claim::Typing(relation, ..) => {
                let sign = if *relation == Relation::Subtype { "<:" } else { ":" };
                let (gamma, subject) = (self.list(&inputs[..1])?, self.list(&inputs[1..])?);
                format!("{gamma} |- {subject} {sign} {}", self.list(outputs)?)
            }
        })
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
        let term = self.list(&self.proofs[first].claim.inputs()[..1])?;
        let mut text = format!("two rules give different results for {term}");
        for proof in [first, second] {
            let claim = self.claim(&self.proofs[proof].claim)?;
            text += &format!("\n  {claim}  [{}]", self.rules(proof));
        }
        Ok(text)
    }

    /// Why nothing was found: the failed premises, from the outermost to the cause.
    pub fn explain(&mut self, found: &Found) -> Result<String> {
        let failures = self.failures;
        let next =
            |found: &Found| Some(&failures[found.failure.filter(|_| found.proofs.is_empty())?]);
        let chain: Vec<_> = std::iter::successors(next(found), |last| next(&last.found)).collect();
        let mut text = String::new();
        for (index, Failure { rule, premise, .. }) in chain.iter().enumerate() {
            if index < ENDS || index + ENDS >= chain.len() {
                let (line, claim) = (premise.position.line, self.claim(&premise.claim)?);
                text += &format!("\n  {} (line {line}) needs {claim}", rule.name);
            } else if index == ENDS {
                text += "\n  ...";
            }
        }
        let last = chain.last().map_or(found, |failure| &failure.found);
        let cause = match (last.proofs.first(), chain.last().map(|last| &last.premise.claim)) {
            (Some(&proof), _) => format!("but {}", self.claim(&self.proofs[proof].claim)?),
            (None, Some(Claim::Predicate(_))) => "which does not hold".into(),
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
            let label = rule.as_ref().map(|rule| format!("  [{}]", rule.name)).unwrap_or_default();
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
    let escape = |character| match character {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => {
            format!(r"\symbol{{{}}}", u32::from(character))
        }
        'λ' => r"$\lambda$".into(),
        'Γ' => r"$\Gamma$".into(),
        _ => character.to_string(),
    };
    let text: String = text.chars().map(escape).collect();
    let text = text.replace(" => ", r" $\Rightarrow$ ").replace(" |- ", r" $\vdash$ ");
    format!(r"\texttt{{{text}}}")
}
