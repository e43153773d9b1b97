//! Primitives on integers, floats and complex numbers.

pub(super) mod arithmetic;
pub(super) mod bits;
pub(super) mod complex;
mod conversion;
mod digits;
pub(super) mod floats;
pub(super) mod formatting;
pub(super) mod integers;
pub(super) mod parsing;

pub use conversion::to_float;
pub use digits::{float_digits, integer_digits};
pub use parsing::decimal_value;
