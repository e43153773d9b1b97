//! Primitives that turn strings into bytes and back.
//!
//! Each goes as far as it can and then says what stopped it, since an error handler is user code.

mod charmap;
mod escapes;
mod utf;
mod utf7;

use crate::charsets::{self, Obstacle, Progress, invalid, unfinished};
use crate::delta::language::text::view::seek;
use crate::delta::{Context, Fault, Outcome};
use crate::store::{Str, StrBuf, Value};
use charmap::{charmap_decode, charmap_encode};
use escapes::{escape_bytes, invalid_escape, unescape_bytes};
use utf::Order::{Big, Little};
pub use utf::utf_16_units;

pub use crate::charsets::join_surrogates;

primitives![
    Pure "codec-name" codec_name "(encoding): the usual name of UTF-8, ASCII or Latin-1 for \
        one of its common spellings, or 'missing.",
    Pure "encode" encode "(codec string start): the bytes of the string from start on; or \
        #(bytes start stop reason), those before a part that the codec cannot encode.",
    Pure "decode" decode "(codec data start final): the same the other way. Unless the data is \
        final, an unfinished sequence at its end has the reason None.",
    Reads Shortcut "charmap-encode" charmap_encode "(table string start): #(bytes stop), for as \
        many code points as the table maps to a byte.",
    Pure Shortcut "charmap-decode" charmap_decode "(characters data start): #(string stop), for as \
        many bytes as are the index of a character other than U+FFFE.",
    Pure "bytes-escape" escape_bytes "(data): the content of a literal for it.",
    Pure "bytes-unescape" unescape_bytes "(data errors): what the content of a literal means.",
    Pure "invalid-escape" invalid_escape "(data is-text): the warning about the first escape that \
        means nothing, or 'missing.",
];

fn codec_name(cx: &mut Context, [encoding]: [Value; 1]) -> Outcome {
    let text = cx.text(encoding)?;
    if matches!(text, Str::Narrow(b"utf-8" | b"ascii" | b"latin-1")) {
        return Ok(encoding);
    }
    let Some(spelling) = text.as_ascii() else { return Ok(Value::MISSING) };
    let name = match spelling.to_ascii_lowercase().replace(['_', ' '], "-").as_str() {
        "utf-8" | "utf8" => "utf-8",
        "ascii" | "us-ascii" => "ascii",
        "latin-1" | "latin1" | "iso-8859-1" | "iso8859-1" => "latin-1",
        _ => return Ok(Value::MISSING),
    };
    Ok(cx.intern(name))
}

/// What has been converted, with what stopped the codec if anything did.
fn report(
    cx: &mut Context,
    done: Value,
    start: usize,
    progress: Progress,
    is_final: bool,
) -> Value {
    let Err(Obstacle { range, reason, unfinished }) = progress else { return done };
    let reason = if unfinished && !is_final { Value::NONE } else { cx.intern(reason) };
    let (from, to) = (Value::count(start + range.start), Value::count(start + range.end));
    cx.new_tuple(&[done, from, to, reason])
}

fn encode(cx: &mut Context, [codec, string, start]: [Value; 3]) -> Outcome {
    let start = cx.natural(start)?;
    let (text, mut out) = (cx.text(string)?.slice(start..usize::MAX), Vec::new());
    cx.ensure_room(text.len() * 4)?;
    let progress = match cx.text(codec)? {
        Str::Narrow(b"utf-8") => utf::encode_8(text, &mut out),
        Str::Narrow(b"ascii") => encode_below(0x80, "ordinal not in range(128)", text, &mut out),
        Str::Narrow(b"latin-1") => encode_below(0x100, "ordinal not in range(256)", text, &mut out),
        Str::Narrow(b"utf-16-le") => utf::encode_16(Little, text, &mut out),
        Str::Narrow(b"utf-16-be") => utf::encode_16(Big, text, &mut out),
        Str::Narrow(b"utf-32-le") => utf::encode_32(Little, text, &mut out),
        Str::Narrow(b"utf-32-be") => utf::encode_32(Big, text, &mut out),
        Str::Narrow(b"utf7") => utf7::encode(text, &mut out),
        Str::Narrow(b"unicodeescape") => escapes::encode(text, &mut out),
        Str::Narrow(b"rawunicodeescape") => escapes::encode_raw(text, &mut out),
        _ => return Err(Fault::expected("a codec")),
    };
    let done = cx.new_bytes(out);
    Ok(report(cx, done, start, progress, true))
}

fn decode(cx: &mut Context, [codec, data, start, is_final]: [Value; 4]) -> Outcome {
    let (start, is_final) = (cx.natural(start)?, cx.is_truthy(is_final));
    let (bytes, mut out) = (cx.bytes(data)?.get(start..).unwrap_or_default(), StrBuf::new());
    let progress = match cx.text(codec)? {
        Str::Narrow(b"utf-8") => utf::decode_8(bytes, is_final, &mut out),
        Str::Narrow(b"ascii") => decode_ascii(bytes, &mut out),
        Str::Narrow(b"latin-1") => {
            out.append(Str::Narrow(bytes));
            Ok(())
        }
        Str::Narrow(b"utf-16-le") => utf::decode_16(Little, bytes, &mut out),
        Str::Narrow(b"utf-16-be") => utf::decode_16(Big, bytes, &mut out),
        Str::Narrow(b"utf-32-le") => utf::decode_32(Little, bytes, &mut out),
        Str::Narrow(b"utf-32-be") => utf::decode_32(Big, bytes, &mut out),
        Str::Narrow(b"utf7") => charsets::utf7::decode(bytes, is_final, &mut out),
        Str::Narrow(b"unicodeescape") => charsets::escapes::decode(cx.unicode, bytes, &mut out),
        Str::Narrow(b"rawunicodeescape") => {
            charsets::escapes::decode_raw(bytes, is_final, &mut out)
        }
        _ => return Err(Fault::expected("a codec")),
    };
    let done = cx.new_str(out);
    Ok(report(cx, done, start, progress, is_final))
}

fn encode_below(limit: u32, reason: &'static str, text: Str, out: &mut Vec<u8>) -> Progress {
    let stop = seek(text, 0, |point| point >= limit);
    match text.slice(0..stop) {
        Str::Narrow(bytes) => out.extend_from_slice(bytes),
        Str::Wide(points) => out.extend(points.iter().map(|&point| point as u8)),
    }
    if stop == text.len() { Ok(()) } else { invalid(stop..seek(text, stop, |p| p < limit), reason) }
}

fn decode_ascii(bytes: &[u8], out: &mut StrBuf) -> Progress {
    let stop = encoding_rs::Encoding::ascii_valid_up_to(bytes);
    out.append(Str::Narrow(&bytes[..stop]));
    if stop == bytes.len() { Ok(()) } else { invalid(stop..stop + 1, "ordinal not in range(128)") }
}
