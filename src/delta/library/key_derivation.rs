//! The slow steps of making a key from a password. The crates for these cannot be stopped by a limit.

use super::digests::Hasher;
use crate::delta::{Context, Fault, Halt, Outcome};
use crate::store::Value;

primitives![
    Reads "pbkdf2" pbkdf2 "(inner outer salt iterations length): the key of RFC 8018. The two \
        digests are those of an HMAC, and have been fed its padded keys.",
    Reads "scrypt-mix" scrypt_mix "(block cost): ROMix of RFC 7914, for a power of two.",
];

/// Counts one hash, or as much other work.
fn carry_on(cx: &Context) -> Result<(), Halt> {
    cx.host.spend(64)?;
    cx.alarm.silent().ok_or(Halt::Time)
}

fn xor<T: Copy + std::ops::BitXorAssign>(into: &mut [T], from: &[T]) {
    into.iter_mut().zip(from).for_each(|(into, &from)| *into ^= from);
}

fn pbkdf2(cx: &mut Context, [inner, outer, salt, iterations, length]: [Value; 5]) -> Outcome {
    let (salt, iterations, length) =
        (cx.bytes(salt)?, cx.natural(iterations)?, cx.natural(length)?);
    cx.ensure_room(length)?;
    let hasher = |state| cx.native::<Box<dyn Hasher>>(state).map(Box::as_ref);
    let keyed = [hasher(inner)?, hasher(outer)?];
    let hmac = |message| {
        keyed.iter().fold(message, |message: Vec<u8>, keyed| {
            let mut hasher = keyed.fork();
            hasher.feed(&message);
            hasher.finish(0)
        })
    };
    let (mut key, mut number) = (Vec::new(), 0_u32);
    while key.len() < length {
        number = number.wrapping_add(1);
        let mut link = hmac([salt, &number.to_be_bytes()].concat());
        let mut block = link.clone();
        if block.is_empty() {
            return Err(Fault::expected("a digest of a fixed size"));
        }
        for _ in 1..iterations {
            link = hmac(link);
            xor(&mut block, &link);
            carry_on(cx)?;
        }
        key.extend(block);
        carry_on(cx)?;
    }
    key.truncate(length);
    Ok(cx.new_bytes(key))
}

/// The core of Salsa20, with eight rounds.
fn salsa(words: &mut [u32; 16]) {
    let mut x = *words;
    let mut quarter = |a: usize, b: usize, c: usize, d: usize| {
        x[b] ^= x[a].wrapping_add(x[d]).rotate_left(7);
        x[c] ^= x[b].wrapping_add(x[a]).rotate_left(9);
        x[d] ^= x[c].wrapping_add(x[b]).rotate_left(13);
        x[a] ^= x[d].wrapping_add(x[c]).rotate_left(18);
    };
    for _ in 0..4 {
        quarter(0, 4, 8, 12);
        quarter(5, 9, 13, 1);
        quarter(10, 14, 2, 6);
        quarter(15, 3, 7, 11);
        quarter(0, 1, 2, 3);
        quarter(5, 6, 7, 4);
        quarter(10, 11, 8, 9);
        quarter(15, 12, 13, 14);
    }
    words.iter_mut().zip(x).for_each(|(word, mixed)| *word = word.wrapping_add(mixed));
}

/// BlockMix. The even pieces of the result come first, and then the odd.
fn mix_block(block: &[u32], result: &mut [u32]) {
    let mut piece = [0; 16];
    xor(&mut piece, &block[block.len() - 16..]);
    for (number, next) in block.chunks(16).enumerate() {
        xor(&mut piece, next);
        salsa(&mut piece);
        result[number / 2 * 16 + number % 2 * block.len() / 2..][..16].copy_from_slice(&piece);
    }
}

fn scrypt_mix(cx: &mut Context, [block, cost]: [Value; 2]) -> Outcome {
    let (bytes, cost) = (cx.bytes(block)?, cx.natural(cost)?);
    if bytes.is_empty() || !bytes.len().is_multiple_of(128) || !cost.is_power_of_two() {
        return Err(Fault::expected("the parameters of scrypt"));
    }
    cx.ensure_room(bytes.len().saturating_mul(cost))?;
    let mut block: Vec<u32> =
        bytes.as_chunks().0.iter().map(|&it| u32::from_le_bytes(it)).collect();
    let size = block.len();
    let (mut history, mut mixed) = (Vec::with_capacity(size * cost), vec![0; size]);
    for round in 0..2 * cost {
        if round < cost {
            history.extend_from_slice(&block);
        } else {
            let earlier = block[size - 16] as usize % cost;
            xor(&mut block, &history[earlier * size..][..size]);
        }
        mix_block(&block, &mut mixed);
        std::mem::swap(&mut block, &mut mixed);
        carry_on(cx)?;
    }
    Ok(cx.new_bytes(block.iter().flat_map(|word| word.to_le_bytes()).collect()))
}
