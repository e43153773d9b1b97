//! How bytes stand for text, apart from UTF-8, -16 and -32. Source files and codecs share this.

pub mod escapes;
mod iso_2022;
mod multibyte;
mod names;
pub mod table;
pub mod utf7;

use std::ops::Range;

pub use multibyte::{Codec, Next, Snag, State};
pub use names::codec_named;

/// The part of its input at which a codec gave up.
pub struct Obstacle {
    pub range: Range<usize>,
    pub reason: &'static str,
    /// More input might complete the part.
    pub unfinished: bool,
}

pub type Progress = Result<(), Obstacle>;

pub fn invalid<T>(range: Range<usize>, reason: &'static str) -> Result<T, Obstacle> {
    Err(Obstacle { range, reason, unfinished: false })
}

pub fn unfinished<T>(range: Range<usize>, reason: &'static str) -> Result<T, Obstacle> {
    Err(Obstacle { range, reason, unfinished: true })
}

/// The code point that a high and a low surrogate stand for.
pub fn join_surrogates(high: u32, low: u32) -> u32 {
    0x1_0000 + ((high & 0x3FF) << 10 | low & 0x3FF)
}
