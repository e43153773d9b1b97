//! δ, the primitives. Each reads and writes Σ and returns; none applies a closure.
//!
//! A primitive takes data of any class and gives data of the builtin classes. It leaves type checks
//! to the prelude, and gives `'missing` for "there is none" and `'undecided` when the answer
//! depends on user code.

/// Declares a file's primitives: for each, its [`Effect`], name, function and description. A
/// function takes `[Value; N]`, or `&[Value]` if `..` stands before it.
macro_rules! primitives {
    ($($effect:ident $name:literal $($function:ident)? $(..$variadic:ident)? $about:literal,)*) => {
        pub(in crate::delta) const PRIMITIVES: &[$crate::delta::Primitive] = &[$(
            $crate::delta::Primitive {
                name: $name,
                effect: $crate::delta::Effect::$effect,
                about: $about,
                $(arity: Some($crate::delta::arity($function)),
                  run: |cx, arguments| match arguments.try_into() {
                      Ok(arguments) => cx.in_time(|cx| $function(cx, arguments)),
                      Err(_) => Err($crate::delta::Fault::arity($name, arguments.len())),
                  },)?
                $(arity: None, run: |cx, arguments| cx.in_time(|cx| $variadic(cx, arguments)),)?
            }
        ),*];
    };
}

mod binary;
mod code;
mod codecs;
mod compilation;
mod containers;
mod context;
mod cursors;
pub mod engine;
mod fault;
mod format_spec;
mod formats;
mod formatting;
mod frames;
mod functions;
mod heap;
pub mod host;
mod memory;
mod numbers;
mod objects;
mod regex;
mod sequences;
mod streams;
mod system;
mod system_constants;
mod tables;
pub mod text;
pub mod unicode;
mod values;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub use context::Context;
pub use fault::{Cause, Fault, Halt, Outcome};
pub use host::Host;

use crate::store::Value;

/// The primitives of each file, under the heading that the manual gives them.
pub const GROUPS: &[(&str, &[Primitive])] = &[
    ("Values", values::PRIMITIVES),
    ("Objects and classes", objects::PRIMITIVES),
    ("Functions and code", functions::PRIMITIVES),
    ("The bodies of functions", code::PRIMITIVES),
    ("Frames and coroutines", frames::PRIMITIVES),
    ("The collector", memory::PRIMITIVES),
    ("Arithmetic", numbers::arithmetic::PRIMITIVES),
    ("Bits", numbers::bits::PRIMITIVES),
    ("Integers", numbers::integers::PRIMITIVES),
    ("Floats", numbers::floats::PRIMITIVES),
    ("Complex numbers", numbers::complex::PRIMITIVES),
    ("Numbers as text", numbers::formatting::PRIMITIVES),
    ("Text as numbers", numbers::parsing::PRIMITIVES),
    ("Real functions", numbers::elementary::PRIMITIVES),
    ("Complex functions", numbers::complex_functions::PRIMITIVES),
    ("Exact sums", numbers::sums::PRIMITIVES),
    ("Random numbers", numbers::twister::PRIMITIVES),
    ("Items of C types", binary::items::PRIMITIVES),
    ("Records of C types", binary::layouts::PRIMITIVES),
    ("Bytes as ASCII", binary::ascii::PRIMITIVES),
    ("Digests", binary::digests::PRIMITIVES),
    ("The heap", heap::PRIMITIVES),
    ("Sequences", sequences::PRIMITIVES),
    ("Strings", text::basics::PRIMITIVES),
    ("Searching text", text::search::PRIMITIVES),
    ("Splitting text", text::split::PRIMITIVES),
    ("Case and kinds of characters", text::case::PRIMITIVES),
    ("Laying out text", text::layout::PRIMITIVES),
    ("Byte strings", text::bytes::PRIMITIVES),
    ("Buffers", text::buffers::PRIMITIVES),
    ("Formatting with %", formatting::percent::PRIMITIVES),
    ("Formatting with braces", formatting::braces::PRIMITIVES),
    ("Regular expressions", regex::PRIMITIVES),
    ("Codecs", codecs::PRIMITIVES),
    ("Comma-separated values", formats::csv::PRIMITIVES),
    ("JSON tokens", formats::json::PRIMITIVES),
    ("JSON documents", formats::json_data::PRIMITIVES),
    ("The Unicode database", unicode::database::PRIMITIVES),
    ("Tables", tables::PRIMITIVES),
    ("Cursors", cursors::PRIMITIVES),
    ("The host", system::PRIMITIVES),
    ("Compiling", compilation::PRIMITIVES),
    ("Streams", streams::PRIMITIVES),
    ("Lists and tuples", containers::lists::PRIMITIVES),
    ("Slices and ranges", containers::slices::PRIMITIVES),
    ("Searching", containers::searching::PRIMITIVES),
    ("Ordering", containers::ordering::PRIMITIVES),
    ("Heaps", containers::heaps::PRIMITIVES),
    ("Dicts", containers::dicts::PRIMITIVES),
    ("Sets", containers::sets::PRIMITIVES),
    ("Arrangements", containers::arrangements::PRIMITIVES),
    ("Deques", containers::deques::PRIMITIVES),
];

/// What an engine may assume of a primitive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Its result is decided by the class and the kind of meta-value of each argument.
    Shape,
    /// It changes nothing, and when its arguments are immutable, equal ones give an equal and
    /// immutable result.
    Pure,
    /// It may allocate, but changes nothing that exists, and does not use the host or the frames.
    Reads,
    /// Nothing.
    Writes,
}

/// One case of δ.
pub struct Primitive {
    pub name: &'static str,
    /// How many arguments it takes, if that is fixed.
    pub arity: Option<usize>,
    pub effect: Effect,
    /// Its arguments and what it does, in a line.
    pub about: &'static str,
    /// Applies it. A wrong number of arguments is a fault.
    pub run: fn(&mut Context, &[Value]) -> Outcome,
}

const fn arity<const N: usize>(_: fn(&mut Context, [Value; N]) -> Outcome) -> usize {
    N
}

/// The primitive with this name.
pub fn primitive(name: &str) -> Option<&'static Primitive> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Primitive>> = LazyLock::new(|| {
        let all = GROUPS.iter().flat_map(|(_, primitives)| *primitives);
        all.map(|primitive| (primitive.name, primitive)).collect()
    });
    BY_NAME.get(name).copied()
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_primitive_is_declared_once() {
        let mut names = rustc_hash::FxHashSet::default();
        for primitive in super::GROUPS.iter().flat_map(|(_, primitives)| *primitives) {
            assert!(names.insert(primitive.name), "{} is declared twice", primitive.name);
        }
    }
}
