//! The primitives that only serve library modules. The linked prelude uses none of them.

mod arrangements;
mod binascii;
mod calendar;
mod compression;
mod csv;
mod decimal;
mod deques;
mod digests;
mod gc;
mod heapq;
mod json;
mod key_derivation;
mod math;
mod multibyte;
mod pickle;
mod random;
mod regex;
mod structs;
mod unicodedata;
mod xml;

pub(crate) use deques::deque_items;

use super::Group;

/// The primitives of each file, under a heading.
pub const GROUPS: &[Group] = &[
    ("Real functions", math::elementary::PRIMITIVES),
    ("Complex functions", math::complex_functions::PRIMITIVES),
    ("Exact sums", math::sums::PRIMITIVES),
    ("Random numbers", random::PRIMITIVES),
    ("Records of C types", structs::PRIMITIVES),
    ("Bytes as ASCII", binascii::PRIMITIVES),
    ("Digests", digests::PRIMITIVES),
    ("Keys from passwords", key_derivation::PRIMITIVES),
    ("Compressing streams", compression::PRIMITIVES),
    ("Deflate", compression::deflate::PRIMITIVES),
    ("Bzip2", compression::bzip2::PRIMITIVES),
    ("LZMA", compression::lzma::PRIMITIVES),
    ("Surveying the store", gc::PRIMITIVES),
    ("Regular expressions", regex::PRIMITIVES),
    ("Comma-separated values", csv::PRIMITIVES),
    ("JSON tokens", json::tokens::PRIMITIVES),
    ("JSON documents", json::documents::PRIMITIVES),
    ("XML tokens", xml::PRIMITIVES),
    ("The Unicode database", unicodedata::PRIMITIVES),
    ("Multibyte codecs", multibyte::PRIMITIVES),
    ("Heaps", heapq::PRIMITIVES),
    ("Arrangements", arrangements::PRIMITIVES),
    ("Deques", deques::PRIMITIVES),
    ("Decimal digits", decimal::digits::PRIMITIVES),
    ("Everyday decimal arithmetic", decimal::everyday::PRIMITIVES),
    ("The output of a pickler", pickle::output::PRIMITIVES),
    ("Pickling plain data", pickle::writing::PRIMITIVES),
    ("Unpickling plain data", pickle::reading::PRIMITIVES),
    ("The calendar", calendar::PRIMITIVES),
];
