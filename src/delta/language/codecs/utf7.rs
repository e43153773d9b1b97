//! Writing UTF-7 (RFC 2152): ASCII, with runs of UTF-16 in base 64 between `+` and `-`.

use super::Progress;
use super::utf::utf_16_units;
use crate::charsets::utf7::{DIGITS, digit_value};
use crate::delta::language::text::view::seek;
use crate::store::Str;

fn stands_for_itself(point: u32) -> bool {
    matches!(point, 0x09 | 0x0A | 0x0D | 0x20..0x7E) && point != 0x2B && point != 0x5C
}

pub fn encode(text: Str, out: &mut Vec<u8>) -> Progress {
    let mut at = 0;
    while let Some(point) = text.get(at) {
        if stands_for_itself(point) || point == 0x2B {
            out.push(point as u8);
            out.extend((point == 0x2B).then_some(b'-'));
            at += 1;
            continue;
        }
        let stop = seek(text, at, stands_for_itself);
        encode_run(text.slice(at..stop), out);
        if text.get(stop).is_none_or(|next| next == 0x2D || digit_value(next as u8).is_some()) {
            out.push(b'-');
        }
        at = stop;
    }
    Ok(())
}

fn encode_run(run: Str, out: &mut Vec<u8>) {
    out.push(b'+');
    let (mut held, mut bits) = (0u32, 0);
    for unit in run.points().flat_map(utf_16_units) {
        (held, bits) = (held << 16 | unit, bits + 16);
        while bits >= 6 {
            bits -= 6;
            out.push(DIGITS[(held >> bits & 63) as usize]);
        }
    }
    if bits > 0 {
        out.push(DIGITS[(held << (6 - bits) & 63) as usize]);
    }
}
