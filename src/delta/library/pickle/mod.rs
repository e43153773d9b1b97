//! Pickles: the output of a pickler, and shortcuts that write and read plain data.

mod opcodes;
pub mod output;
pub mod reading;
pub mod writing;
