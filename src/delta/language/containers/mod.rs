//! Primitives on lists, tuples, sets and dicts.

pub mod dicts;
pub mod lists;
pub mod ordering;
pub mod searching;
pub mod sets;
pub mod slices;
