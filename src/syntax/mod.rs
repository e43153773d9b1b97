//! λπ terms, their reader and their printer. docs/notation.md describes the text.

pub mod build;
mod function;
mod literal;
mod name;
pub mod packed;
mod print;
mod read;
mod term;
pub mod text;
mod tree;

pub use function::{Description, Fun, Function, Signature};
pub use literal::{Class, Literal, MetaVal, ObjVal};
pub use name::Name;
pub use print::{Format, print, print_json, print_line};
pub(crate) use print::{Style, literal_text, parts_of};
#[cfg(feature = "internals")]
pub use read::NESTING_LIMIT;
pub(crate) use read::{
    Hearing, has_remarks, read_located, read_remarked, read_spanned, read_with_lines,
};
pub use read::{ReadError, read};
pub(crate) use term::NameFilter;
pub use term::{Collection, Environment, Handle, Kind, Location, Resumption, Scope, Span, Term};
pub use tree::{Dialect, Tree};

/// Runs one level of a recursion over a term, on a new piece of stack if this one is nearly full.
#[inline]
pub fn descend<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 4 * 1024 * 1024, level)
}
