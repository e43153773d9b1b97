#![doc = include_str!("../docs/library.md")]

mod api;
mod cli;
mod rules;

pub use api::{
    Ending, Engine, Error, Exception, Form, Limit, Outcome, Refusal, Runner, Session, Span, Step,
    Steps, Term,
};
/// The `lpy` command, for its `main` alone.
#[doc(hidden)]
pub use cli::main as command_line;

// The layers. Only the feature `internals` opens them, for the tests in tests/.
#[cfg(not(feature = "internals"))]
mod compare;
#[cfg(not(feature = "internals"))]
mod delta;
#[cfg(not(feature = "internals"))]
mod desugar;
#[cfg(not(feature = "internals"))]
mod link;
#[cfg(not(feature = "internals"))]
mod machine;
#[cfg(not(feature = "internals"))]
mod reference;
#[cfg(not(feature = "internals"))]
mod store;
#[cfg(not(feature = "internals"))]
mod syntax;
#[cfg(not(feature = "internals"))]
mod trace;

#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod compare;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod delta;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod desugar;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod link;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod machine;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod reference;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod store;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod syntax;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod trace;
