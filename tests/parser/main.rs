//! Decoding, parsing and checking, held against a live CPython.

mod agreement;
mod nesting;
mod saved;
mod verdict;
