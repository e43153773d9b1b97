//! Primitives on integers, floats and complex numbers.

pub(super) mod arithmetic;
pub(super) mod bits;
pub(super) mod complex;
pub(super) mod complex_functions;
mod conversion;
mod digits;
pub(super) mod elementary;
pub(super) mod floats;
pub(super) mod formatting;
mod gamma;
pub(super) mod integers;
mod long;
pub(super) mod parsing;
pub(super) mod sums;
pub(super) mod twister;

pub use conversion::to_float;
pub use digits::{float_digits, integer_digits};
