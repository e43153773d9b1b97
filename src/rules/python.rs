//! The session that runs a definition's Python through λπ. embedded.py is its other end.

use std::io::Write;

use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};

use super::definition::Text;
use super::error::{Error, Position, Problem, Result};
use super::terms::{Entry, STATE, Term, Terms};
use crate::{Ending, Runner, Session};

/// The steps of λπ that one run of a block may take.
const FUEL: u64 = 500_000_000;

pub struct Python {
    pub terms: Terms,
    pub empty_state: Term,
    session: Session,
    /// How many of the terms the session has.
    shared: usize,
    /// Where the blocks' own output goes.
    log: Box<dyn Write>,
}

impl Python {
    pub fn start(runner: Runner, log: Box<dyn Write>) -> Result<Python> {
        let failed = |error| ended(&error, Position::START);
        let mut session = runner.fuel(FUEL).session().map_err(failed)?;
        session.execute_as(include_str!("embedded.py"), "<rules>").map_err(failed)?;
        let mut python =
            Python { terms: Terms::default(), empty_state: 0, session, shared: 0, log };
        let empty: Term = python.call("empty", json!([]), Position::START)?;
        python.empty_state = python.terms.add(Entry::Node(STATE, vec![empty, empty]));
        Ok(python)
    }

    pub fn enter(&mut self) -> Result<()> {
        self.call("enter", json!([]), Position::START)
    }

    pub fn leave(&mut self) -> Result<()> {
        self.call("leave", json!([]), Position::START)
    }

    pub fn run(&mut self, block: &Text) -> Result<()> {
        self.call_on("run", block, Vec::new())
    }

    pub fn define_syntax(&mut self, name: &str, block: &Text) -> Result<()> {
        self.call_on("define_syntax", block, vec![json!(name)])
    }

    pub fn define_predicate(&mut self, parameters: Vec<String>, block: &Text) -> Result<usize> {
        self.call_on("define_predicate", block, vec![json!(parameters)])
    }

    pub fn parse_program(&mut self, text: &Text) -> Result<Term> {
        self.call_on("parse", text, vec![json!(false)])
    }

    pub fn parse_pattern(&mut self, text: &Text) -> Result<Term> {
        self.call_on("parse", text, vec![json!(true)])
    }

    /// The type that programs must have.
    pub fn unit(&mut self, position: Position) -> Result<Term> {
        let message = "a language with typing rules needs syntax for `unit`, the type of programs";
        let unit = self.parse_program(&Text { text: "unit".into(), position });
        unit.map_err(|_| Error::mistake(position, message))
    }

    /// The values of the variables `results` after a predicate's block, if it holds.
    pub fn apply(
        &mut self,
        block: usize,
        arguments: &[Term],
        results: &[&str],
        position: Position,
    ) -> Result<Option<Vec<Term>>> {
        self.call("apply", json!([block, arguments, results]), position)
    }

    pub fn describe(&mut self, term: Term, position: Position) -> Result<String> {
        self.call("describe", json!([term]), position)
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

    /// Calls a function of embedded.py. An error that has no place of its own is at `position`.
    fn call<T: DeserializeOwned>(
        &mut self,
        function: &str,
        arguments: Value,
        position: Position,
    ) -> Result<T> {
        let entries = self.terms.0[self.shared..].iter().map(|entry| match entry {
            Entry::Atom(_) => Value::Null,
            Entry::Variable(name) => json!(name),
            Entry::Node(form, parts) => json!([form, parts]),
        });
        let request = json!([entries.collect::<Value>(), function, arguments]).to_string();
        let reply = self.session.call("serve", &[&request]);
        self.log.write_all(&[self.session.take_stdout(), self.session.take_stderr()].concat())?;
        let reply = reply.map_err(|error| ended(&error, position))?;
        let garbled = |error| Error::mistake(position, format!("unusable Python value: {error}"));
        let (entries, result, error): (Vec<Value>, Value, Option<(String, usize, usize)>) =
            serde_json::from_str(&reply).map_err(garbled)?;
        for entry in entries {
            let entry = match entry {
                Value::Null => Entry::Atom(self.terms.0.len()),
                Value::String(name) => Entry::Variable(name),
                node => {
                    from_value(node).map(|(f, parts)| Entry::Node(f, parts)).map_err(garbled)?
                }
            };
            self.terms.add(entry);
        }
        self.shared = self.terms.0.len();
        match error {
            None => from_value(result).map_err(garbled),
            Some((message, 0, _)) => Err(Error::mistake(position, message)),
            Some((message, line, column)) => {
                Err(Error::mistake(Position { line, column }, message))
            }
        }
    }
}

fn ended(error: &crate::Error, position: Position) -> Error {
    match error {
        crate::Error::Ended(Ending::Limit(_)) => {
            Problem::Limit.at(position, format!("the Python here took more than {FUEL} steps"))
        }
        _ => Error::mistake(position, format!("cannot run Python: {error}")),
    }
}
