//! The abstract syntax of a definition. Rules hold constructions as read, and terms once parsed.

use super::error::{Position, Result};

/// A piece of the file, and where it starts.
pub struct Text {
    pub text: String,
    pub position: Position,
}

pub enum Item {
    Python(Text),
    Syntax(String, Text),
    Predicate(Call<Construction>, Text),
    Rule(Rule<Construction>),
    Code(Text),
    Enter,
    Leave,
}

pub enum Construction {
    Variable(String),
    Quoted(Text),
    /// `(store, G)`
    State(String, String),
}

pub struct Rule<T> {
    pub name: String,
    pub premises: Vec<Premise<T>>,
    pub conclusion: Premise<T>,
}

/// A line of a rule.
pub struct Premise<T> {
    pub claim: Claim<T>,
    pub position: Position,
}

/// Each kind of claim has inputs, and then outputs.
#[derive(Clone)]
pub enum Claim<T> {
    Predicate(Call<T>),
    /// From a term and a state.
    Transition(Outcome, Vec<T>, Vec<T>),
    /// From Γ and a term, to a type.
    Typing(Relation, Vec<T>, Vec<T>),
}

#[derive(Clone)]
pub struct Call<T> {
    pub name: String,
    pub inputs: Vec<T>,
    pub outputs: Vec<T>,
}

/// What stands to the right of `=>`.
#[derive(Clone, Copy, PartialEq, Eq)]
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

impl<T> Claim<T> {
    pub fn inputs(&self) -> &[T] {
        let (Claim::Predicate(Call { inputs, .. })
        | Claim::Transition(_, inputs, _)
        | Claim::Typing(_, inputs, _)) = self;
        inputs
    }

    pub fn outputs(&self) -> &[T] {
        let (Claim::Predicate(Call { outputs, .. })
        | Claim::Transition(_, _, outputs)
        | Claim::Typing(_, _, outputs)) = self;
        outputs
    }

    pub fn outcome(&self) -> Option<Outcome> {
        if let Claim::Transition(outcome, ..) = self { Some(*outcome) } else { None }
    }

    pub fn relation(&self) -> Option<Relation> {
        if let Claim::Typing(relation, ..) = self { Some(*relation) } else { None }
    }

    /// The same kind of claim, about other things.
    pub fn with<U>(&self, inputs: Vec<U>, outputs: Vec<U>) -> Claim<U> {
        match self {
            Claim::Predicate(call) => {
                Claim::Predicate(Call { name: call.name.clone(), inputs, outputs })
            }
            Claim::Transition(outcome, ..) => Claim::Transition(*outcome, inputs, outputs),
            Claim::Typing(relation, ..) => Claim::Typing(*relation, inputs, outputs),
        }
    }

    pub fn try_map<U>(&self, mut change: impl FnMut(&T) -> Result<U>) -> Result<Claim<U>> {
        let inputs = self.inputs().iter().map(&mut change).collect::<Result<_>>()?;
        Ok(self.with(inputs, self.outputs().iter().map(change).collect::<Result<_>>()?))
    }
}
