//! Decimal numbers: their digits, and shortcuts for everyday arithmetic.

pub mod digits;
pub mod everyday;
