//! The abstract syntax of a definition. Rules hold constructions as read, and terms once parsed.

use std::rc::Rc;

use num_bigint::BigInt;

use super::error::{Position, Result};
use super::form::Grouping;
use super::terms::Operation;

/// A piece of the file, and where it starts.
#[derive(Clone)]
pub struct Text {
    pub text: String,
    pub position: Position,
}

pub enum Item {
    Python(Text),
    Syntax(Text, Vec<Reading>),
    /// `v ::= ... | ...`
    Set(Text, Vec<Member>),
    Predicate(Claim<Construction>, Text),
    /// Inference rules, reductions or clauses.
    Rules(Vec<Rule<Construction>>),
    /// `programs : t`
    ProgramType(Construction, Position),
    /// `state = (store, G)`
    State(Construction, Position),
    Code(Text),
    Enter,
    Leave,
}

/// One alternative of a `syntax` item.
pub enum Reading {
    Block(Text),
    Regex(Text),
    /// Another syntax, or `natural` or `integer`.
    Named(Text),
    Notation(Notation),
    /// `...`, which is what the syntax read before.
    Earlier,
}

pub struct Notation {
    pub text: Text,
    pub level: Option<(Grouping, i64)>,
    /// Pairs of the metavariables in `binds x in e`.
    pub binds: Vec<(Text, Text)>,
    pub is_variable: bool,
    /// What it is short for.
    pub meaning: Option<Text>,
}

/// One alternative of a set.
pub enum Member {
    Pattern(Construction),
    /// `E except frame, loop`
    Except(Text, Vec<Text>),
    /// `...`
    Earlier,
}

#[derive(Clone)]
pub enum Construction {
    Variable(String),
    Quoted(Text),
    Integer(BigInt),
    /// `"text"`
    Text(String),
    Hole,
    EmptyMap,
    /// `[a, b...]`
    Sequence(Vec<Construction>),
    /// `(store, G)`
    State(Vec<Construction>),
    Operation(Operation, Vec<Construction>),
}

pub struct Rule<T> {
    pub name: String,
    pub shape: Shape,
    pub premises: Vec<Premise<T>>,
    pub conclusion: Premise<T>,
}

/// How a rule was written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// `semantics` or `typing`
    Inference,
    /// A line of `reduce`, which has a context or is at the top.
    Reduction { has_context: bool },
    /// `head where premises`
    Clause,
}

/// The metavariable for the state in a `reduce` that does not name it. No file can write it.
pub const UNNAMED_STATE: &str = "_ state";

/// A line of a rule.
pub struct Premise<T> {
    pub claim: Claim<T>,
    pub position: Position,
}

#[derive(Clone)]
pub struct Claim<T> {
    pub kind: Kind,
    pub inputs: Vec<T>,
    pub outputs: Vec<T>,
    /// Whether it has `not` before it.
    pub is_denied: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Kind {
    Predicate(Rc<str>),
    /// From a term and a state.
    Transition(Outcome),
    /// From Γ and a term, to a type.
    Typing(Relation),
    /// `a = b`. Both are inputs, though one may be a pattern.
    Equal,
    /// `a in b`
    Member,
    /// No rule without this premise applies.
    Otherwise,
}

/// What stands to the right of `=>`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// `<term, state>`
    Step,
    /// `value, state`
    Value,
    /// `state`
    State,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Relation {
    HasType,
    Subtype,
}

impl<T> Rule<T> {
    pub fn is_last_resort(&self) -> bool {
        self.premises.iter().any(|premise| premise.claim.kind == Kind::Otherwise)
    }
}

impl<T> Claim<T> {
    pub fn new(kind: Kind, inputs: Vec<T>, outputs: Vec<T>) -> Claim<T> {
        Claim { kind, inputs, outputs, is_denied: false }
    }

    pub fn outcome(&self) -> Option<Outcome> {
        if let Kind::Transition(outcome) = self.kind { Some(outcome) } else { None }
    }

    pub fn is_typing(&self) -> bool {
        matches!(self.kind, Kind::Typing(_))
    }

    /// The same kind of claim, about other things.
    pub fn with<U>(&self, inputs: Vec<U>, outputs: Vec<U>) -> Claim<U> {
        Claim { kind: self.kind.clone(), inputs, outputs, is_denied: self.is_denied }
    }

    pub fn try_map<U>(&self, mut change: impl FnMut(&T) -> Result<U>) -> Result<Claim<U>> {
        let inputs = self.inputs.iter().map(&mut change).collect::<Result<_>>()?;
        Ok(self.with(inputs, self.outputs.iter().map(change).collect::<Result<_>>()?))
    }
}
