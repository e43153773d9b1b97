//! Reading UTF-7 (RFC 2152): ASCII, with runs of UTF-16 in base 64 between `+` and `-`.

use super::{Obstacle, Progress, invalid, join_surrogates, unfinished};

pub const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

pub fn digit_value(byte: u8) -> Option<u32> {
    DIGITS.iter().position(|&digit| digit == byte).map(|value| value as u32)
}

pub fn decode(bytes: &[u8], is_final: bool, out: &mut impl Extend<u32>) -> Progress {
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        at = match (byte, bytes.get(at + 1)) {
            (0x80.., _) => return invalid(at..at + 1, "unexpected special character"),
            (b'+', Some(b'-')) => {
                out.extend([byte.into()]);
                at + 2
            }
            (b'+', Some(&next)) if digit_value(next).is_none() => {
                return invalid(at..at + 2, "ill-formed sequence");
            }
            (b'+', _) => decode_run(bytes, at, is_final, out)?,
            _ => {
                out.extend([byte.into()]);
                at + 1
            }
        };
    }
    Ok(())
}

/// Decodes the run whose `+` is at `start`, and gives the position after it.
fn decode_run(
    bytes: &[u8],
    start: usize,
    is_final: bool,
    out: &mut impl Extend<u32>,
) -> Result<usize, Obstacle> {
    let digits = bytes[start + 1..].iter().map_while(|&byte| digit_value(byte));
    let stop = start + 1 + digits.clone().count();
    if stop == bytes.len() && !is_final {
        return unfinished(start..stop, "");
    }
    let (mut held, mut bits, mut high) = (0, 0, None);
    for digit in digits {
        (held, bits) = (held << 6 | digit, bits + 6);
        if bits >= 16 {
            bits -= 16;
            let unit = held >> bits;
            held &= (1 << bits) - 1;
            match (high.take(), unit) {
                (Some(high), 0xDC00..0xE000) => out.extend([join_surrogates(high, unit)]),
                (lone, 0xD800..0xDC00) => {
                    out.extend(lone);
                    high = Some(unit);
                }
                (lone, _) => out.extend(lone.into_iter().chain([unit])),
            }
        }
    }
    match bytes.get(stop) {
        None if high.is_some() || bits >= 6 || held != 0 => {
            invalid(start..stop, "unterminated shift sequence")
        }
        None => Ok(stop),
        Some(_) if bits >= 6 => invalid(start..stop + 1, "partial character in shift sequence"),
        Some(_) if held != 0 => invalid(start..stop + 1, "non-zero padding bits in shift sequence"),
        Some(&next) => {
            out.extend(high.filter(|_| next < 0x80 && next != b'+'));
            Ok(stop + usize::from(next == b'-'))
        }
    }
}
