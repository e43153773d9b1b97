#![doc = include_str!("../docs/library.md")]

mod api;
mod cli;
mod rules;
#[cfg(feature = "serve")]
mod serve;

/// The layers of docs/architecture.md. Only the feature `internals` opens them, for the tests.
#[path = ""]
mod layers {
    pub mod charsets;
    pub mod compare;
    pub mod delta;
    pub mod desugar;
    pub mod explain;
    pub mod explore;
    pub mod link;
    pub mod machine;
    pub mod reference;
    pub mod store;
    pub mod syntax;
    pub mod trace;
    pub mod unicode;
}

#[cfg(not(feature = "internals"))]
use layers::*;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub use layers::*;

pub use api::{
    Ending, Engine, Error, Exception, Form, Limit, Outcome, Refusal, Runner, Session, Span, Step,
    Steps, Term,
};
/// The `lpy` command, for its `main` alone.
#[doc(hidden)]
pub use cli::main as command_line;
pub use desugar::{UnknownVersion, Version};
pub use link::schedule::{BadSchedule, Schedule};
