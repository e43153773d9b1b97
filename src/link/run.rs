//! Running a term on an engine.

use std::any::Any;
use std::fmt;

use super::host::SystemHost;
use crate::delta::engine::{Engine, Stop};
use crate::delta::{Halt, Host};
use crate::machine::Machine;
use crate::reference::Reference;
use crate::syntax::Term;

/// Which engine runs a term. All of them give it the same meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum EngineKind {
    /// The fast machine.
    #[default]
    Machine,
    /// The reduction rules, as they are written.
    Reference,
}

impl EngineKind {
    /// An engine that is about to take the first step of `term`.
    pub fn start(self, term: Term, host: Box<dyn Host>) -> Box<dyn Engine> {
        match self {
            EngineKind::Machine => Box::new(Machine::new(term, host)),
            EngineKind::Reference => Box::new(Reference::new(term, host)),
        }
    }
}

/// A bound on a run, which the program cannot catch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The number of steps.
    Fuel,
    /// The time on the clock.
    Time,
    /// The size of the store.
    Memory,
}

impl Limit {
    /// The limit that made an engine stop, if one did.
    pub(crate) fn behind(stop: Stop) -> Option<Limit> {
        match stop {
            Stop::Paused | Stop::Halted(Halt::Fuel) => Some(Limit::Fuel),
            Stop::Halted(Halt::Time) => Some(Limit::Time),
            Stop::Halted(Halt::Memory) => Some(Limit::Memory),
            Stop::Value(_) | Stop::Err(_) | Stop::Halted(Halt::Exit(_)) => None,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Limit::Fuel => "out of fuel: the step limit was reached",
            Limit::Time => "timeout: the time limit was reached",
            Limit::Memory => "the memory limit was reached",
        })
    }
}

/// The exit status of a linked program that has stopped so.
pub fn exit_status(stop: Stop) -> i32 {
    match stop {
        Stop::Value(value) => value.as_int().map_or(0, |status| status as i32),
        Stop::Err(_) => 1,
        Stop::Halted(Halt::Exit(status)) => status,
        Stop::Paused | Stop::Halted(Halt::Fuel | Halt::Time | Halt::Memory) => 124,
    }
}

/// The host of an engine that was started with a [`SystemHost`].
pub fn system_host(engine: &mut dyn Engine) -> Option<&mut SystemHost> {
    (engine.host() as &mut dyn Any).downcast_mut()
}
