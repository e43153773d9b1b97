//! The session that runs a definition's Python through λπ. embedded.py is its other end.

mod exchange;

use std::io::Write;

use exchange::Exchange;
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};

use super::definition::Text;
use super::error::{Error, Position, Problem, Result};
use super::form::Form;
use super::terms::{FormId, Term, Terms};
use crate::{Ending, Runner, Session};

/// The steps of λπ that one run of a block may take.
const FUEL: u64 = 500_000_000;

pub struct Python {
    pub terms: Terms,
    runner: Runner,
    /// A definition that has no block never starts one.
    session: Option<Session>,
    /// How many scopes are open.
    depth: usize,
    exchange: Exchange,
    /// Where each character of the text that is being parsed starts, once the session has the text.
    characters: Option<Vec<usize>>,
    /// What a syntax block does after so many refusals, where it has not yet looked at the text.
    openings: FxHashMap<(usize, usize), Progress>,
    /// Where the blocks' own output goes.
    log: Box<dyn Write>,
}

/// How far a syntax block has got. A question has the place that it is about, unless that is where
/// the block began.
#[derive(Clone, Copy)]
pub enum Progress {
    Declined,
    /// A term, and where it ends.
    Read(Term, usize),
    AsksForm(FormId, Option<usize>),
    /// The name of a syntax, and a level.
    AsksTerm(Option<Term>, i64, Option<usize>),
}

impl Python {
    pub fn new(runner: Runner, log: Box<dyn Write>) -> Python {
        let (session, depth, exchange, characters, openings) = Default::default();
        Python { terms: Terms::new(), runner, session, depth, exchange, characters, openings, log }
    }

    pub fn enter(&mut self) -> Result<()> {
        self.depth += 1;
        self.tell("enter")
    }

    pub fn leave(&mut self) -> Result<()> {
        self.depth -= 1;
        self.tell("leave")
    }

    fn tell(&mut self, function: &str) -> Result<()> {
        if self.session.is_some() {
            self.call(function, json!([]), Position::START)
        } else {
            Ok(())
        }
    }

    pub fn run(&mut self, block: &Text) -> Result<()> {
        self.openings.clear();
        self.call_on("run", block, Vec::new())
    }

    pub fn define_syntax(&mut self, block: &Text) -> Result<usize> {
        self.call_on("define_syntax", block, Vec::new())
    }

    pub fn define_predicate(&mut self, parameters: &[Term], block: &Text) -> Result<usize> {
        self.call_on("define_predicate", block, vec![self.names(parameters)])
    }

    /// The values of the metavariables `results` after a predicate's block, if it holds.
    pub fn apply(
        &mut self,
        block: usize,
        arguments: &[Term],
        results: &[Term],
        position: Position,
    ) -> Result<Option<Vec<Term>>> {
        self.openings.clear();
        let arguments: Vec<_> = arguments.iter().map(|&term| self.index(term)).collect();
        let request = json!([block, arguments, self.names(results)]);
        let values: Option<Vec<usize>> = self.call("apply", request, position)?;
        values.map(|all| all.into_iter().map(|it| self.term(it, position)).collect()).transpose()
    }

    /// Says that the next calls of [`Python::read`] are about another text.
    pub fn begin_text(&mut self) {
        self.characters = None;
    }

    /// Runs a syntax block from `start`, with the answers to its first questions. Besides its
    /// progress, this gives the furthest place at which it failed to find a token.
    pub fn read(
        &mut self,
        block: usize,
        text: &str,
        (start, position): (usize, Position),
        answers: &[Option<(Term, usize)>],
    ) -> Result<(Progress, Option<usize>)> {
        let opening = answers.iter().all(Option::is_none).then_some((block, answers.len()));
        if let Some(&progress) = opening.and_then(|opening| self.openings.get(&opening)) {
            return Ok((progress, None));
        }
        let new_text = self.characters.is_none().then_some(text);
        let characters = self
            .characters
            .take()
            .unwrap_or_else(|| text.char_indices().map(|(at, _)| at).chain([text.len()]).collect());
        let in_characters = |at: usize| characters.partition_point(|&start| start < at);
        let in_bytes = |at: usize| characters.get(at).copied().unwrap_or(text.len());
        let mut answer = |(term, end)| (self.index(term), in_characters(end));
        let answers: Vec<_> = answers.iter().map(|it| it.map(&mut answer)).collect();
        let request = json!([block, new_text, in_characters(start), answers]);
        type Reply = ((String, Option<String>, i64, usize), Option<usize>, bool);
        let ((kind, name, number, at), refused, has_looked): Reply =
            self.call("read", request, position)?;
        let (at, refused) = (has_looked.then(|| in_bytes(at)), refused.map(in_bytes));
        let progress = match (&*kind, name, at) {
            ("read", _, Some(end)) => Progress::Read(self.term(number as usize, position)?, end),
            ("form", Some(notation), _) => {
                let form = Form::of_braces(&notation, number, &mut self.terms);
                Progress::AsksForm(self.terms.form(form), at)
            }
            ("term", name, _) => {
                Progress::AsksTerm(name.map(|it| self.terms.text(&it)), number, at)
            }
            _ => Progress::Declined,
        };
        self.characters = Some(characters);
        self.openings.extend(opening.filter(|_| !has_looked).map(|opening| (opening, progress)));
        Ok((progress, refused))
    }

    /// The text of an atom, by Python's index for it.
    pub fn describe(&mut self, atom: usize, position: Position) -> Result<String> {
        self.call("describe", json!([atom]), position)
    }

    fn names(&self, variables: &[Term]) -> Value {
        variables.iter().map(|&variable| self.terms.name(variable)).collect()
    }

    fn index(&mut self, term: Term) -> usize {
        self.exchange.index(term, &self.terms)
    }

    fn term(&self, index: usize, position: Position) -> Result<Term> {
        self.exchange.term(index).ok_or_else(|| garbled(index, position))
    }

    fn call_on<T: DeserializeOwned>(
        &mut self,
        function: &str,
        Text { text, position }: &Text,
        mut arguments: Vec<Value>,
    ) -> Result<T> {
        arguments.extend([json!(text), json!(position.line), json!(position.column)]);
        self.call(function, arguments.into(), *position)
    }

    fn start(&self) -> std::result::Result<Session, crate::Error> {
        let mut session = self.runner.clone().fuel(FUEL).session()?;
        session.execute_as(include_str!("embedded.py"), "<rules>")?;
        session.execute(&"enter()\n".repeat(self.depth))?;
        Ok(session)
    }

    /// Calls a function of embedded.py. An error that has no place of its own is at `position`.
    fn call<T: DeserializeOwned>(
        &mut self,
        function: &str,
        arguments: Value,
        position: Position,
    ) -> Result<T> {
        let session = match &mut self.session {
            Some(session) => session,
            None => self.session.insert(self.start().map_err(|error| ended(&error, position))?),
        };
        let (forms, entries) = self.exchange.news(&self.terms);
        let request = json!([forms, entries, function, arguments]).to_string();
        // The call may come from deep in a parse or a search, and Python may have to be compiled.
        let reply = stacker::maybe_grow(1 << 20, 8 << 20, || session.call("serve", &[&request]));
        self.log.write_all(&[session.take_stdout(), session.take_stderr()].concat())?;
        let reply = reply.map_err(|error| ended(&error, position))?;
        let (entries, result, error): (Vec<Value>, Value, Option<(String, usize, usize)>) =
            serde_json::from_str(&reply).map_err(|error| garbled(error, position))?;
        for entry in entries {
            let received = self.exchange.receive(&entry, &mut self.terms);
            received.ok_or_else(|| garbled(entry, position))?;
        }
        match error {
            None => from_value(result).map_err(|error| garbled(error, position)),
            Some((message, 0, _)) => Err(Error::mistake(position, message)),
            Some((message, line, column)) => {
                Err(Error::mistake(Position { line, column }, message))
            }
        }
    }
}

fn garbled(cause: impl std::fmt::Display, position: Position) -> Error {
    Error::mistake(position, format!("unusable Python value: {cause}"))
}

fn ended(error: &crate::Error, position: Position) -> Error {
    match error {
        crate::Error::Ended(Ending::Limit(_)) => {
            Problem::Limit.at(position, format!("the Python here took more than {FUEL} steps"))
        }
        _ => Error::mistake(position, format!("cannot run Python: {error}")),
    }
}
