//! Running one program: its type, and then its transitions until one is final.

use std::io::Write;

use super::definition::{Kind, Outcome, Relation, Text};
use super::error::{Error, Position, Problem, Result};
use super::language::Language;
use super::matching::Bindings;
use super::parse::{Purpose, parse};
use super::python::Python;
use super::search::{Found, Search};
use super::terms::Term;
use super::{Options, Style, Trace};

const HAS_TYPE: Kind = Kind::Typing(Relation::HasType);

/// Runs a program from a state, and gives the state that it leaves.
pub fn run(
    (mut term, mut state): (Term, Term),
    position: Position,
    language: &Language,
    python: &mut Python,
    (options, out): (&Options, &mut dyn Write),
) -> Result<Term> {
    let demanded = language.is_typed().then(|| demanded_type(language, position, python));
    let demanded = demanded.transpose()?;
    let search = Search::new(python, language, position, options);
    let margin = if options.derivation == Some(Style::Latex) { "% " } else { "" };
    let mut run = Run { search, language, position, options, out };
    if options.trace == Some(Trace::Terms) {
        writeln!(run.out, "{margin}   {}", run.search.printer().terms(&[term, state])?)?;
    }
    let own_type = demanded.map(|pattern| run.first_type(term, state, pattern)).transpose()?;
    loop {
        let proof = run.step(term, state)?;
        let mut printer = run.search.printer();
        let (claim, rules) = (&printer.proofs[proof].claim, printer.rules(proof));
        match options.trace {
            Some(Trace::Terms) => {
                writeln!(run.out, "{margin}=> {}  [{rules}]", printer.terms(&claim.outputs)?)?;
            }
            Some(Trace::Rules) => writeln!(run.out, "{margin}{rules}")?,
            None => {}
        }
        let outcome = claim.outcome();
        (term, state) = (claim.outputs[0], claim.outputs[claim.outputs.len() - 1]);
        run.derive(proof)?;
        let shown = match (outcome, run.search.python.terms.state(state)) {
            (Some(Outcome::Step), _) => {
                own_type.map(|it| run.check(term, state, it, Some(&rules))).transpose()?;
                continue;
            }
            (Some(Outcome::State), Some((store, _))) => vec![store],
            _ => [term].into_iter().chain(own_type.filter(|_| own_type != demanded)).collect(),
        };
        let shown = shown.iter().map(|&it| run.search.printer().term(it));
        let shown = shown.collect::<Result<Vec<_>>>()?.join(" : ");
        writeln!(run.out, "{margin}{shown}")?;
        return Ok(state);
    }
}

/// The pattern that the type of a program must match.
fn demanded_type(language: &Language, position: Position, python: &mut Python) -> Result<Term> {
    let message = "a language with typing rules needs `programs : t` to allow any type, \
                   or else syntax for `unit`, the type of programs";
    let unit = Text { text: "unit".into(), position };
    language.program_type.map(Ok).unwrap_or_else(|| {
        let unit = parse(&unit, Purpose::Program, &language.grammar, python);
        unit.map_err(|_| Error::mistake(position, message))
    })
}

struct Run<'a> {
    search: Search<'a>,
    language: &'a Language,
    position: Position,
    options: &'a Options,
    out: &'a mut dyn Write,
}

impl Run<'_> {
    fn gamma(&self, state: Term) -> Term {
        self.search.python.terms.state(state).map_or(state, |(_, gamma)| gamma)
    }

    /// The type that the program has as it starts, and must keep.
    fn first_type(&mut self, term: Term, state: Term, demanded: Term) -> Result<Term> {
        let proof = match self.search.python.terms.are_known(&[demanded]) {
            true => self.check(term, state, demanded, None)?,
            false => self.work_out(term, self.gamma(state), demanded)?,
        };
        self.derive(proof)?;
        Ok(self.type_in(proof))
    }

    fn type_in(&self, proof: usize) -> Term {
        self.search.proofs[proof].claim.outputs[0]
    }

    /// The proof of a type that matches a pattern. Of several, a subtype is preferred.
    fn work_out(&mut self, term: Term, gamma: Term, demanded: Term) -> Result<usize> {
        let found = self.search.find(HAS_TYPE, &[gamma, term], None)?;
        let mut best = None;
        for &proof in &found.proofs {
            let own = self.type_in(proof);
            if self.search.matcher().unify(&[demanded], &[own], Bindings::default()).is_empty() {
                continue;
            }
            let narrower = Kind::Typing(Relation::Subtype);
            let is_better = match best.map(|best| self.type_in(best)) {
                Some(other) => {
                    !self.search.find(narrower, &[gamma, own], Some(other))?.proofs.is_empty()
                }
                None => true,
            };
            best = if is_better { Some(proof) } else { best };
        }
        if let Some(proof) = best {
            return Ok(proof);
        }
        let lack = match found.proofs.is_empty() {
            true => "has no type".into(),
            false => format!("does not have type {}", self.search.printer().term(demanded)?),
        };
        let (term, why) = (self.search.printer().term(term)?, self.explain(&found, None)?);
        Err(Problem::IllTyped.at(self.position, format!("{term} {lack}{why}")))
    }

    /// The proof that a term has a type, after a step by these rules if it has taken one.
    fn check(
        &mut self,
        term: Term,
        state: Term,
        wanted: Term,
        rules: Option<&str>,
    ) -> Result<usize> {
        self.search.clear();
        let inputs = [self.gamma(state), term];
        let found = self.search.find(HAS_TYPE, &inputs, Some(wanted))?;
        if let Some(&proof) = found.proofs.first() {
            return Ok(proof);
        }
        let why = self.explain(&found, Some(inputs))?;
        let after = rules.map(|rules| format!("after a step by {rules}, ")).unwrap_or_default();
        let mut printer = self.search.printer();
        let (term, wanted) = (printer.term(term)?, printer.term(wanted)?);
        let mut message = format!("{after}{term} does not have type {wanted}{why}");
        if rules.is_none() && self.language.program_type.is_none() && found.failure.is_none() {
            message += "\n  (`programs : t` would allow a program of any type)";
        }
        Err(Problem::IllTyped.at(self.position, message))
    }

    /// Why nothing was found. If a term lacks the type that was wanted, this says what it has.
    fn explain(&mut self, found: &Found, checked: Option<[Term; 2]>) -> Result<String> {
        let last = self.search.printer().chain(found).last().map(|it| it.premise.claim.clone());
        let subject = match last {
            Some(claim) => (claim.kind == HAS_TYPE && !claim.is_denied).then_some(claim.inputs),
            None => checked.map(Vec::from),
        };
        // Some rules can check a type but not work one out, and then there is no more to say.
        let instead = subject.and_then(|inputs| self.search.find(HAS_TYPE, &inputs, None).ok());
        let instead = instead.and_then(|found| found.proofs.first().copied());
        self.search.printer().explain(found, instead)
    }

    /// The proof of the one transition from a term.
    fn step(&mut self, term: Term, state: Term) -> Result<usize> {
        self.search.clear();
        let found = self.search.find(Kind::Transition(Outcome::Step), &[term, state], None)?;
        if let Some(&proof) = found.proofs.first() {
            return Ok(proof);
        }
        let mut message =
            format!("no transition from {}", self.search.printer().terms(&[term, state])?);
        if let Some(redex) = self.search.redex(term).filter(|redex| *redex != term) {
            message +=
                &format!("\n  evaluation has come to {}", self.search.printer().term(redex)?);
        }
        message += &self.explain(&found, None)?;
        let mut outcomes = self.language.rules().filter_map(|rule| rule.conclusion.claim.outcome());
        if outcomes.all(|outcome| outcome == Outcome::Step) {
            message += "\n  a run ends only by a rule such as `<v, s> => v, s`, and there is none";
        }
        Err(Problem::Stuck.at(self.position, message))
    }

    fn derive(&mut self, proof: usize) -> Result<()> {
        match self.options.derivation {
            Some(Style::Text) => self.search.printer().text(proof, self.out),
            Some(Style::Latex) => self.search.printer().latex(proof, self.out),
            None => Ok(()),
        }
    }
}
