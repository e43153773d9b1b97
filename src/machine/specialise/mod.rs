//! Specialising a hot call.
//!
//! The callee is evaluated ahead of time, on what is known of the arguments and guided by their
//! present values. What is left is a *stub*: guards that the arguments are still of that sort, and
//! the instructions that could not be worked out. The stub takes the call's place, and a guard that
//! fails leads back to the call, which may then get another stub.
//!
//! Each file uses only those before it in this list:
//!
//! - data: `known`, `stub`, `path`, `sites`, `specialiser`
//! - adding instructions: `drafts`, `branches`
//! - working terms out: `knowledge`, `numbers`, `primitives`, `copies`, `applications`, `endings`,
//!   `evaluate`
//! - deciding to: `attempts`

mod applications;
mod attempts;
mod branches;
mod copies;
mod drafts;
mod endings;
mod evaluate;
mod knowledge;
mod known;
mod numbers;
mod path;
mod primitives;
mod sites;
mod specialiser;
mod stub;

pub use sites::Sites;
