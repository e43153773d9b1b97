//! Primitives on lists, tuples, sets, dicts and deques.

pub(super) mod arrangements;
pub(super) mod deques;
pub(super) mod dicts;
pub(super) mod heaps;
pub(super) mod lists;
pub(super) mod ordering;
pub(super) mod searching;
pub(super) mod sets;
pub(super) mod slices;
