//! Bytes written in printable ASCII, and read back. Its faults are of the kind `binascii`.

mod hexadecimal;
mod quoted_printable;

use self::hexadecimal::hex_pair;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use self::quoted_printable::Options;
use crate::delta::{Context, Fault, Outcome};
use crate::store::Value;

primitives![
    Reads "base64-encode" encode_base64 "(data): it in base 64.",
    Reads "base64-decode" decode_base64 "(data strict): the bytes that base 64 stands for; other \
        characters are skipped unless strict.",
    Reads "uu-encode" encode_uu "(data backtick): one uuencoded line.",
    Reads "uu-decode" decode_uu "(line): the bytes in such a line.",
    Reads "hex-decode" decode_hex "(data): the bytes that pairs of digits stand for.",
    Reads "quoted-encode" encode_quoted "(data quote-tabs is-text header): it as quoted-printable.",
    Reads "quoted-decode" decode_quoted "(data header): the bytes that such text stands for.",
];

fn error(message: impl Into<String>) -> Fault {
    Fault::new("binascii", message)
}

/// Bytes, made from groups of six bits.
#[derive(Default)]
struct Sextets {
    bytes: Vec<u8>,
    recent: u32,
    count: usize,
}

impl Sextets {
    fn push(&mut self, sextet: u8) {
        self.recent = self.recent << 6 | u32::from(sextet);
        if let place @ 1.. = self.count % 4 {
            self.bytes.push((self.recent >> (6 - 2 * place)) as u8);
        }
        self.count += 1;
    }
}

fn encode_base64(cx: &mut Context, [data]: [Value; 1]) -> Outcome {
    let length = cx.bytes(data)?.len();
    cx.reserve(length.div_ceil(3), 4)?;
    let text = STANDARD.encode(cx.bytes(data)?);
    Ok(cx.new_bytes(text.into_bytes()))
}

fn decode_base64(cx: &mut Context, [data, strict]: [Value; 2]) -> Outcome {
    let text = cx.bytes(data)?;
    let bytes = STANDARD.decode(text).or_else(|_| irregular_base64(text, cx.is_truthy(strict)))?;
    Ok(cx.new_bytes(bytes))
}

/// Python takes more than the standard allows, and has its own words for what it refuses.
fn irregular_base64(text: &[u8], strict: bool) -> Result<Vec<u8>, Fault> {
    let refuse = |message| if strict { Err(error(message)) } else { Ok(()) };
    if text.starts_with(b"=") {
        refuse("Leading padding not allowed")?;
    }
    let (mut sextets, mut pads) = (Sextets::default(), 0);
    for (position, &byte) in text.iter().enumerate() {
        let sextet = match byte {
            b'A'..=b'Z' => byte - b'A',
            b'a'..=b'z' => byte - b'a' + 26,
            b'0'..=b'9' => byte - b'0' + 52,
            b'+' => 62,
            b'/' => 63,
            b'=' if sextets.count % 4 >= 2 && sextets.count % 4 + pads >= 3 => {
                if position + 1 < text.len() {
                    refuse("Excess data after padding")?;
                }
                return Ok(sextets.bytes);
            }
            b'=' => {
                pads += 1;
                continue;
            }
            _ => {
                refuse("Only base64 data is allowed")?;
                continue;
            }
        };
        if std::mem::take(&mut pads) > 0 {
            refuse("Discontinuous padding not allowed")?;
        }
        sextets.push(sextet);
    }
    match sextets.count % 4 {
        0 => Ok(sextets.bytes),
        1 => Err(error(format!(
            "Invalid base64-encoded string: number of data characters ({}) cannot be 1 more than \
             a multiple of 4",
            sextets.count
        ))),
        _ => Err(error("Incorrect padding")),
    }
}

fn encode_uu(cx: &mut Context, [data, backtick]: [Value; 2]) -> Outcome {
    let (data, backtick) = (cx.bytes(data)?, cx.is_truthy(backtick));
    if data.len() > 45 {
        return Err(error("At most 45 bytes at once"));
    }
    let sextets = data.chunks(3).flat_map(|group| {
        let bits = group.iter().fold(0, |bits, &byte| bits << 8 | usize::from(byte));
        [18, 12, 6, 0].map(|shift| bits << (8 * (3 - group.len())) >> shift & 63)
    });
    let letter = |sextet| if backtick && sextet == 0 { b'`' } else { b' ' + sextet as u8 };
    let line = [data.len()].into_iter().chain(sextets).map(letter).chain([b'\n']).collect();
    Ok(cx.new_bytes(line))
}

fn decode_uu(cx: &mut Context, [line]: [Value; 1]) -> Outcome {
    let mut line = cx.bytes(line)?.iter().copied();
    let length = usize::from(line.next().unwrap_or(0).wrapping_sub(b' ') & 63);
    let mut sextets = Sextets::default();
    while sextets.bytes.len() < length {
        sextets.push(match line.next() {
            // Spaces at the end of a line are often lost on the way.
            None | Some(b'\n' | b'\r') => 0,
            Some(letter @ b' '..=b'`') => (letter - b' ') & 63,
            Some(_) => return Err(error("Illegal char")),
        });
    }
    if line.any(|byte| !b" `\n\r".contains(&byte)) {
        return Err(error("Trailing garbage"));
    }
    Ok(cx.new_bytes(sextets.bytes))
}

fn decode_hex(cx: &mut Context, [data]: [Value; 1]) -> Outcome {
    let (pairs, []) = cx.bytes(data)?.as_chunks() else { return Err(error("Odd-length string")) };
    let bytes = pairs.iter().copied().map(hex_pair).collect::<Option<_>>();
    Ok(cx.new_bytes(bytes.ok_or_else(|| error("Non-hexadecimal digit found"))?))
}

fn encode_quoted(cx: &mut Context, [data, flags @ ..]: [Value; 4]) -> Outcome {
    let [quote_tabs, is_text, header] = flags.map(|flag| cx.is_truthy(flag));
    let length = cx.bytes(data)?.len();
    cx.reserve(length, 3)?;
    let text = quoted_printable::encode(cx.bytes(data)?, Options { quote_tabs, is_text, header });
    Ok(cx.new_bytes(text))
}

fn decode_quoted(cx: &mut Context, [data, header]: [Value; 2]) -> Outcome {
    let bytes = quoted_printable::decode(cx.bytes(data)?, cx.is_truthy(header));
    Ok(cx.new_bytes(bytes))
}
