//! How a primitive, or a rule, fails.

use crate::store::Value;

/// The result of a primitive.
pub type Outcome = Result<Value, Fault>;

/// Why δ has no value to give.
#[derive(Debug)]
pub struct Fault(pub Box<Cause>);

#[derive(Debug)]
pub enum Cause {
    /// An error that the program can handle: `(%primitive-error 'kind message detail ...)`.
    Error { kind: &'static str, message: String, details: Vec<Value> },
    /// The end of the run.
    Halt(Halt),
}

/// A stop that the program cannot catch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The program asked to exit at once, with this status.
    Exit(i32),
    /// A primitive needed more work than was left.
    Fuel,
    /// The time limit was reached.
    Time,
    /// The memory limit was reached.
    Memory,
}

impl Fault {
    /// An error of a kind that prelude/core/traps.lpi knows: `type`, `value`, `index`, `overflow`,
    /// `zero-division`, `memory`, `runtime`, `buffer`, `os` and so on.
    #[cold]
    pub fn new(kind: &'static str, message: impl Into<String>) -> Fault {
        Fault::detailed(kind, message, Vec::new())
    }

    /// An error with values for the prelude to build its exception from.
    #[cold]
    pub fn detailed(kind: &'static str, message: impl Into<String>, details: Vec<Value>) -> Fault {
        Fault(Box::new(Cause::Error { kind, message: message.into(), details }))
    }

    /// An argument or a redex has the wrong shape.
    #[cold]
    pub fn expected(what: &str) -> Fault {
        Fault::new("type", format!("expected {what}"))
    }

    #[cold]
    pub fn value(message: impl Into<String>) -> Fault {
        Fault::new("value", message)
    }

    #[cold]
    pub fn overflow(message: impl Into<String>) -> Fault {
        Fault::new("overflow", message)
    }

    #[cold]
    pub fn out_of_memory() -> Fault {
        Fault::new("memory", "")
    }

    #[cold]
    pub fn arity(primitive: &str, given: usize) -> Fault {
        Fault::new("type", format!("the primitive {primitive} does not take {given} arguments"))
    }

    #[cold]
    pub fn unknown_primitive(name: &str) -> Fault {
        Fault::new("type", format!("there is no primitive {name}"))
    }
}

impl From<Halt> for Fault {
    fn from(halt: Halt) -> Fault {
        Fault(Box::new(Cause::Halt(halt)))
    }
}
