//! Primitives for `math` and `cmath`.

pub mod complex_functions;
pub mod elementary;
mod gamma;
pub mod sums;
