//! Primitives on integers, floats and complex numbers.

pub mod arithmetic;
pub mod bits;
pub mod complex;
pub mod conversion;
mod digits;
pub mod floats;
pub mod formatting;
pub mod integers;
pub mod long;
pub mod parsing;

pub use conversion::to_float;
pub use digits::{float_digits, integer_digits};
