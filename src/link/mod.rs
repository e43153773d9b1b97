//! Links a program with the prelude, supplies the host and runs an engine.

mod cache;
pub mod host;
mod index;
mod listing;
mod prelude;
mod run;
pub(crate) mod session;

pub use index::Definition;
pub(crate) use prelude::is_linked;
pub use prelude::{Prelude, PreludeError};
pub use run::{EngineKind, Limit, exit_status, system_host};
