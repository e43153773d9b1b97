//! Decoding, parsing and checking, held against what each version of CPython does.

mod agreement;
mod charsets;
mod nesting;
#[path = "../support/pythons.rs"]
mod pythons;
mod recording;
mod reports;
mod saved;
mod verdict;
