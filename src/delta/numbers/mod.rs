//! Primitives on integers, floats and complex numbers.

pub(super) mod arithmetic;
pub(super) mod bits;
mod conversion;
