//! Small languages, defined by inference rules. docs/rules.md describes the notation.

mod definition;
mod error;
mod language;
mod proofs;
mod python;
mod read;
mod search;
mod show;
mod terms;

use std::io::Write;

use definition::{Item, Outcome, Relation, Text};
use error::Result;
pub use error::{Error, Position, Problem};
use language::Language;
use python::Python;
use search::Search;
use terms::Term;

/// How derivations are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Style {
    /// An outline, with premises under their conclusion.
    Text,
    /// LaTeX for the package bussproofs.
    Latex,
}

/// What to run, what to show of it, and how far to go.
#[derive(Clone, Debug)]
pub struct Options {
    /// A program to run at the end of the definition, in place of its `code` items.
    pub program: Option<String>,
    /// Whether to show each transition with its rule.
    pub trace: bool,
    /// Whether to show derivations, and how.
    pub derivation: Option<Style>,
    /// How many premises and conclusions may be tried for each program.
    pub fuel: u64,
    /// How deep a derivation may be.
    pub depth: usize,
    /// What runs the definition's Python.
    pub python: crate::Runner,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            program: None,
            trace: false,
            derivation: None,
            fuel: 200_000,
            depth: 2_000,
            python: crate::Runner::new(),
        }
    }
}

/// Runs a definition. Results go to `out`, and whatever its Python prints goes to `log`.
pub fn run(
    definition: &str,
    options: &Options,
    out: &mut dyn Write,
    log: Box<dyn Write>,
) -> Result<()> {
    let items = read::read(definition)?;
    let python = Python::start(options.python.clone(), log)?;
    let mut runner = Runner { state: python.empty_state, python, options, out };
    let mut language = Language::default();
    let mut outer = Vec::new();
    for item in items {
        let python = &mut runner.python;
        match item {
            Item::Python(block) => python.run(&block)?,
            Item::Syntax(name, block) => python.define_syntax(&name, &block)?,
            Item::Predicate(head, block) => language.add_predicate(head, &block, python)?,
            Item::Rule(rule) => language.add_rule(rule, python)?,
            Item::Code(_) if options.program.is_some() => {}
            Item::Code(code) => {
                let program = python.parse_program(&code)?;
                runner.run(&language, program, code.position)?;
            }
            Item::Enter => {
                python.enter()?;
                outer.push(language.clone());
            }
            Item::Leave => {
                python.leave()?;
                language = outer.pop().unwrap_or_default();
            }
        }
    }
    language.check_calls()?;
    let Some(text) = options.program.clone() else { return Ok(()) };
    let position = Position::START;
    let in_program = |error| Error::Program(Box::new(error));
    let program = runner.python.parse_program(&Text { text, position }).map_err(in_program)?;
    runner.run(&language, program, position).map_err(|error| match error {
        Error::Definition { position: at, .. } if at == position => in_program(error),
        _ => error,
    })
}

struct Runner<'a> {
    python: Python,
    /// What the last program left.
    state: Term,
    options: &'a Options,
    out: &'a mut dyn Write,
}

impl Runner<'_> {
    /// Takes transitions until one is final, and checks the type before each.
    fn run(&mut self, language: &Language, mut term: Term, position: Position) -> Result<()> {
        let Runner { python, state, options, out } = self;
        language.check_calls()?;
        let unit = language.is_typed().then(|| python.unit(position)).transpose()?;
        let mut search = Search::new(python, language, position, options.fuel, options.depth);
        let margin = if options.derivation == Some(Style::Latex) { "% " } else { "" };
        let mut last_rules: Option<String> = None;
        if options.trace {
            writeln!(out, "{margin}   {}", search.printer().terms(&[term, *state])?)?;
        }
        loop {
            if let (Some(_), Some((_, gamma))) = (unit, search.python.terms.state(*state)) {
                let found = search.start(Some(Relation::HasType), [gamma, term], unit)?;
                let mut printer = search.printer();
                match (found.proofs.first(), &last_rules) {
                    (Some(&proof), None) => derive(&mut printer, proof, options, out)?,
                    (Some(_), Some(_)) => {}
                    (None, rules) => {
                        let after =
                            rules.as_ref().map(|rules| format!("after a step by {rules}, "));
                        let (term, why) = (printer.list(&[term])?, printer.explain(&found)?);
                        let after = after.unwrap_or_default();
                        let message = format!("{after}{term} does not have type unit{why}");
                        return Err(Problem::IllTyped.at(position, message));
                    }
                }
            }
            let found = search.start(None, [term, *state], None)?;
            let mut printer = search.printer();
            let Some(&proof) = found.proofs.first() else {
                let (term, why) = (printer.terms(&[term, *state])?, printer.explain(&found)?);
                return Err(Problem::Stuck.at(position, format!("no transition from {term}{why}")));
            };
            let claim = &printer.proofs[proof].claim;
            let (outputs, rules) = (claim.outputs(), printer.rules(proof));
            if options.trace {
                writeln!(out, "{margin}=> {}  [{rules}]", printer.terms(outputs)?)?;
            }
            derive(&mut printer, proof, options, out)?;
            (term, *state, last_rules) = (outputs[0], outputs[outputs.len() - 1], Some(rules));
            let result = match (claim.outcome(), printer.python.terms.state(*state)) {
                (Some(Outcome::Step), _) => continue,
                (Some(Outcome::State), Some((store, _))) => store,
                _ => term,
            };
            return Ok(writeln!(out, "{margin}{}", printer.list(&[result])?)?);
        }
    }
}

fn derive(
    printer: &mut show::Printer<'_>,
    proof: usize,
    options: &Options,
    out: &mut dyn Write,
) -> Result<()> {
    match options.derivation {
        Some(Style::Text) => printer.text(proof, out),
        Some(Style::Latex) => printer.latex(proof, out),
        None => Ok(()),
    }
}
