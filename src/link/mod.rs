//! Links a program with the prelude, supplies the host and runs an engine.

mod atlas;
mod cache;
mod changes;
mod embedded;
mod file;
pub mod host;
mod index;
pub mod installation;
mod listing;
mod modules;
pub mod options;
mod overlay;
mod prelude;
mod program;
mod run;
pub mod saved;
pub mod schedule;
pub(crate) mod session;
mod supply;

pub use atlas::Atlas;
pub use index::Definition;
pub use prelude::{Prelude, PreludeError};
pub(crate) use program::{as_main, is_linked};
pub use run::{EngineKind, Limit, exit_status, system_host};
