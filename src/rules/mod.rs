//! Small languages, defined by inference rules. docs/rules.md describes the notation.

mod definition;
mod error;
mod form;
mod grammar;
mod language;
mod matching;
mod parse;
mod program;
mod python;
mod read;
mod search;
mod show;
mod terms;

use std::io::Write;

use definition::{Item, Text};
use error::Result;
pub use error::{Error, Position, Problem};
use language::Language;
use parse::{Purpose, parse};
use python::Python;
use show::Document;
use terms::{EMPTY_STATE, Term};

/// What is shown of each transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Trace {
    /// The term and the state that it leads to, and its rules.
    Terms,
    /// Only its rules.
    Rules,
}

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
    /// Whether to show each transition, and how.
    pub trace: Option<Trace>,
    /// Whether to write the definition as a LaTeX document, and run no program.
    pub latex: bool,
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
            trace: None,
            latex: false,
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
    if items.is_empty() {
        return Err(Error::mistake(
            Position::START,
            "the file has nothing but comments and spaces",
        ));
    }
    let mut runner = Runner {
        python: Python::new(options.python.clone(), log),
        language: Language::new(),
        outer: Vec::new(),
        state: EMPTY_STATE,
        document: options.latex.then(Document::default),
        options,
        out,
    };
    items.into_iter().try_for_each(|item| runner.take(item))?;
    runner.language.check(&runner.python)?;
    if let Some(document) = runner.document {
        return Ok(runner.out.write_all(document.finish().as_bytes())?);
    }
    let Some(text) = options.program.clone() else { return Ok(()) };
    let position = Position::START;
    let in_program = |error| Error::Program(Box::new(error));
    let program = runner.parse(&Text { text, position }).map_err(in_program)?;
    runner.run(program, position).map_err(|error| match error {
        Error::Definition { position: at, .. } if at == position => in_program(error),
        _ => error,
    })
}

struct Runner<'a> {
    python: Python,
    language: Language,
    /// The languages of the scopes around this one.
    outer: Vec<Language>,
    /// What the last program left.
    state: Term,
    document: Option<Document>,
    options: &'a Options,
    out: &'a mut dyn Write,
}

impl Runner<'_> {
    fn take(&mut self, item: Item) -> Result<()> {
        let Runner { python, language, document, .. } = self;
        match item {
            Item::Python(block) => {
                python.run(&block)?;
                document.iter_mut().for_each(|it| it.python(&block));
            }
            Item::Syntax(name, readings) => {
                let added = language.add_syntax(&name, &readings, python)?;
                document
                    .iter_mut()
                    .try_for_each(|it| it.syntax((&name, &readings), &added, python))?;
            }
            Item::Set(name, members) => {
                language.add_set(&name, &members, python)?;
                document
                    .iter_mut()
                    .try_for_each(|it| it.set((&name, &members), language, python))?;
            }
            Item::Predicate(head, block) => {
                let head = language.add_predicate(&head, &block, python)?;
                document.iter_mut().try_for_each(|it| it.predicate(&head, &block, python))?;
            }
            Item::Rules(rules) => {
                let rules = language.add_rules(rules, python)?;
                document.iter_mut().try_for_each(|it| it.rules(&rules, python))?;
            }
            Item::ProgramType(pattern, position) => {
                let pattern = language.pattern(&pattern, position, python)?;
                language.program_type = Some(pattern);
                document
                    .iter_mut()
                    .try_for_each(|it| it.statement("A program has a type", pattern, python))?;
            }
            Item::State(state, position) => {
                let state = language.term(&state, position, python)?;
                if python.terms.state(state).is_none() {
                    return Err(Error::mistake(position, "a state is a pair, such as `({}, {})`"));
                }
                self.state = state;
                document
                    .iter_mut()
                    .try_for_each(|it| it.statement("The state starts as", state, python))?;
            }
            Item::Code(_) if self.options.program.is_some() || self.options.latex => {}
            Item::Code(code) => {
                let program = self.parse(&code)?;
                self.run(program, code.position)?;
            }
            Item::Enter => {
                self.outer.push(language.clone());
                python.enter()?;
                document.iter_mut().for_each(|it| it.heading("In an inner scope"));
            }
            Item::Leave => {
                *language = self.outer.pop().unwrap_or_else(Language::new);
                python.leave()?;
                document.iter_mut().for_each(|it| it.heading("End of the inner scope"));
            }
        }
        Ok(())
    }

    fn parse(&mut self, text: &Text) -> Result<Term> {
        self.language.check(&self.python)?;
        parse(text, Purpose::Program, &self.language.grammar, &mut self.python)
    }

    fn run(&mut self, program: Term, position: Position) -> Result<()> {
        let Runner { python, language, state, options, out, .. } = self;
        *state = program::run((program, *state), position, language, python, (options, *out))?;
        Ok(())
    }
}
