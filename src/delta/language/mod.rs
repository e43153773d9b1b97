//! The primitives that the language and its builtins stand on. A reader of the semantics must
//! trust these.

mod code;
pub mod codecs;
mod collector;
mod compilation;
pub mod containers;
mod cursors;
mod formatting;
mod frames;
mod functions;
pub mod memory_views;
pub mod numbers;
mod objects;
mod observation;
pub mod protocols;
mod sequences;
mod streams;
mod system;
mod system_constants;
mod tables;
pub mod text;
mod values;

use super::Group;

/// The primitives of each file, under a heading.
pub const GROUPS: &[Group] = &[
    ("Values", values::PRIMITIVES),
    ("Objects and classes", objects::PRIMITIVES),
    ("Functions and code", functions::PRIMITIVES),
    ("Foresight", protocols::PRIMITIVES),
    ("Attributes", protocols::attributes::PRIMITIVES),
    ("Arguments", protocols::binding::PRIMITIVES),
    ("The bodies of functions", code::PRIMITIVES),
    ("Frames and coroutines", frames::PRIMITIVES),
    ("Observation", observation::PRIMITIVES),
    ("The collector", collector::PRIMITIVES),
    ("Arithmetic", numbers::arithmetic::PRIMITIVES),
    ("Bits", numbers::bits::PRIMITIVES),
    ("Integers", numbers::integers::PRIMITIVES),
    ("Floats", numbers::floats::PRIMITIVES),
    ("Complex numbers", numbers::complex::PRIMITIVES),
    ("Numbers as text", numbers::formatting::PRIMITIVES),
    ("Text as numbers", numbers::parsing::PRIMITIVES),
    ("Items of C types", memory_views::PRIMITIVES),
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
    ("Codecs", codecs::PRIMITIVES),
    ("Tables", tables::PRIMITIVES),
    ("Cursors", cursors::PRIMITIVES),
    ("The host", system::PRIMITIVES),
    ("Compiling", compilation::PRIMITIVES),
    ("Streams", streams::PRIMITIVES),
    ("Lists and tuples", containers::lists::PRIMITIVES),
    ("Slices and ranges", containers::slices::PRIMITIVES),
    ("Searching", containers::searching::PRIMITIVES),
    ("Ordering", containers::ordering::PRIMITIVES),
    ("Dicts", containers::dicts::PRIMITIVES),
    ("Sets", containers::sets::PRIMITIVES),
];
