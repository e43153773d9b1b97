//! Cryptographic hash functions, and checksums.

use sha2::digest::{Digest, ExtendableOutput, Update};
use siphasher::sip::SipHasher13;

use crate::delta::{Context, Fault, Outcome};
use crate::store::{Meta, Native, Value};

primitives![
    Reads "make-digest" make "(class name): a hash function such as \"sha256\", fed nothing yet.",
    Reads "make-blake2" make_blake2 "(class name size key salt person fanout depth leaf-size \
        node-offset node-depth inner-size last-node): \"blake2b\" or \"blake2s\", likewise.",
    Reads "digest-copy" copy "(class digest): another in the same state.",
    Writes "digest-update!" update "(digest data): feeds it bytes.",
    Reads "digest-value" value "(digest length): the hash so far; the length is for SHAKE alone.",
    Reads "crc32" crc32 "(data start): the CRC-32 of the bytes, carried on from an earlier one.",
    Reads "crc16" crc16 "(data start): the same for the CRC of XMODEM.",
    Reads "siphash" siphash "(key data): the eight bytes of SipHash-1-3, keyed by a word.",
];

pub(super) trait Hasher {
    fn feed(&mut self, data: &[u8]);
    fn finish(&self, length: usize) -> Vec<u8>;
    fn fork(&self) -> Box<dyn Hasher>;
}

impl Native for Box<dyn Hasher> {}

/// A state from one of the crates, with the two functions that use it.
#[derive(Clone)]
struct State<S> {
    state: S,
    feed: fn(&mut S, &[u8]),
    finish: fn(S, usize) -> Vec<u8>,
}

impl<S: Clone + 'static> Hasher for State<S> {
    fn feed(&mut self, data: &[u8]) {
        (self.feed)(&mut self.state, data);
    }

    fn finish(&self, length: usize) -> Vec<u8> {
        (self.finish)(self.state.clone(), length)
    }

    fn fork(&self) -> Box<dyn Hasher> {
        Box::new(self.clone())
    }
}

fn fixed<D: Digest + Clone + 'static>() -> Box<dyn Hasher> {
    Box::new(State {
        state: D::new(),
        feed: |state, data| state.update(data),
        finish: |state, _| state.finalize().to_vec(),
    })
}

fn extendable<D: ExtendableOutput + Update + Default + Clone + 'static>() -> Box<dyn Hasher> {
    let finish = |state: D, length| {
        let mut hash = vec![0; length];
        state.finalize_xof_into(&mut hash);
        hash
    };
    Box::new(State { state: D::default(), feed: D::update, finish })
}

fn give(cx: &mut Context, class: Value, hasher: Box<dyn Hasher>) -> Outcome {
    Ok(cx.instance(class, Meta::Native(Box::new(hasher))))
}

fn make(cx: &mut Context, [class, name]: [Value; 2]) -> Outcome {
    let hasher = match cx.text(name)?.as_ascii().unwrap_or_default() {
        "md5" => fixed::<md5::Md5>(),
        "sha1" => fixed::<sha1::Sha1>(),
        "sha224" => fixed::<sha2::Sha224>(),
        "sha256" => fixed::<sha2::Sha256>(),
        "sha384" => fixed::<sha2::Sha384>(),
        "sha512" => fixed::<sha2::Sha512>(),
        "sha512_224" => fixed::<sha2::Sha512_224>(),
        "sha512_256" => fixed::<sha2::Sha512_256>(),
        "sha3_224" => fixed::<sha3::Sha3_224>(),
        "sha3_256" => fixed::<sha3::Sha3_256>(),
        "sha3_384" => fixed::<sha3::Sha3_384>(),
        "sha3_512" => fixed::<sha3::Sha3_512>(),
        "shake_128" => extendable::<sha3::Shake128>(),
        "shake_256" => extendable::<sha3::Shake256>(),
        _ => return Err(Fault::expected("the name of a hash function")),
    };
    give(cx, class, hasher)
}

/// The two crates have the same interface, and panic on a parameter that is out of range.
macro_rules! blake2 {
    ($crate_name:ident, $offset_bits:literal, $cx:ident, $parameters:ident) => {{
        use $crate_name::{KEYBYTES, OUTBYTES, PERSONALBYTES, Params, SALTBYTES};
        let [size, key, salt, person, fanout, depth, leaf, offset, level, inner, last] =
            $parameters;
        let refusal = || Fault::expected("a parameter of BLAKE2 that is in range");
        let number = |value, least: u64, most: u64| {
            let number = u64::try_from(&*$cx.integer(value)?).ok();
            number.filter(|number| (least..=most).contains(number)).ok_or_else(refusal)
        };
        let bytes = |value, most| {
            $cx.bytes(value).ok().filter(|bytes| bytes.len() <= most).ok_or_else(refusal)
        };
        let state = Params::new()
            .hash_length(number(size, 1, OUTBYTES as u64)? as usize)
            .key(bytes(key, KEYBYTES)?)
            .salt(bytes(salt, SALTBYTES)?)
            .personal(bytes(person, PERSONALBYTES)?)
            .fanout(number(fanout, 0, 255)? as u8)
            .max_depth(number(depth, 1, 255)? as u8)
            .max_leaf_length(number(leaf, 0, u32::MAX.into())? as u32)
            .node_offset(number(offset, 0, u64::MAX >> (64 - $offset_bits))?)
            .node_depth(number(level, 0, 255)? as u8)
            .inner_hash_length(number(inner, 0, OUTBYTES as u64)? as usize)
            .last_node($cx.is_truthy(last))
            .to_state();
        Box::new(State {
            state,
            feed: |state, data| _ = state.update(data),
            finish: |state, _| state.finalize().as_bytes().to_vec(),
        })
    }};
}

fn make_blake2(cx: &mut Context, [class, name, parameters @ ..]: [Value; 13]) -> Outcome {
    let hasher: Box<dyn Hasher> = match cx.text(name)?.as_ascii() {
        Some("blake2b") => blake2!(blake2b_simd, 64, cx, parameters),
        Some("blake2s") => blake2!(blake2s_simd, 48, cx, parameters),
        _ => return Err(Fault::expected("the name of a hash function")),
    };
    give(cx, class, hasher)
}

fn copy(cx: &mut Context, [class, digest]: [Value; 2]) -> Outcome {
    let hasher = cx.native::<Box<dyn Hasher>>(digest)?.fork();
    give(cx, class, hasher)
}

fn update(cx: &mut Context, [digest, data]: [Value; 2]) -> Outcome {
    let mut hasher = cx.native::<Box<dyn Hasher>>(digest)?.fork();
    hasher.feed(cx.bytes(data)?);
    *cx.native_mut(digest)? = hasher;
    Ok(Value::NONE)
}

fn value(cx: &mut Context, [digest, length]: [Value; 2]) -> Outcome {
    let length = cx.natural(length)?;
    cx.reserve(length, 1)?;
    let hash = cx.native::<Box<dyn Hasher>>(digest)?.finish(length);
    Ok(cx.new_bytes(hash))
}

fn crc32(cx: &mut Context, [data, start]: [Value; 2]) -> Outcome {
    let mut hasher = crc32fast::Hasher::new_with_initial(cx.word(start)? as u32);
    hasher.update(cx.bytes(data)?);
    Ok(Value::int(hasher.finalize().into()))
}

fn crc16(cx: &mut Context, [data, start]: [Value; 2]) -> Outcome {
    let shift = |crc: u16, _| (crc << 1) ^ ((crc >> 15) * 0x1021);
    let feed = |crc, &byte| (0..8).fold(crc ^ (u16::from(byte) << 8), shift);
    Ok(Value::int(cx.bytes(data)?.iter().fold(cx.word(start)? as u16, feed).into()))
}

fn siphash(cx: &mut Context, [key, data]: [Value; 2]) -> Outcome {
    let hash = SipHasher13::new_with_keys(cx.word(key)? as u64, 0).hash(cx.bytes(data)?);
    Ok(cx.new_bytes(hash.to_le_bytes().to_vec()))
}
