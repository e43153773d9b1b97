//! The bytes of a file to text, by its byte-order mark or its coding declaration (PEP 263).

use std::borrow::Cow;

use crate::charsets::{self, Progress, escapes, utf7};
use crate::desugar::SyntaxError;
use crate::unicode::Unicode;

const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

enum Codec {
    Utf8,
    Charset(charsets::Codec),
    /// One that writes any code point in ASCII.
    Escaping(fn(&[u8], &mut Vec<u32>) -> Progress),
}

pub(super) fn decode<'a>(bytes: &'a [u8], file: &str) -> Result<Cow<'a, str>, SyntaxError> {
    let refuse = |message: String| SyntaxError::about_file(file, message);
    if let Some(wide) = wide_encoding(bytes) {
        return Err(refuse(format!("file {file} is encoded as {wide}; save it as UTF-8")));
    }
    let unmarked = bytes.strip_prefix(UTF_8_MARK);
    let bytes = unmarked.unwrap_or(bytes);
    let declared = declaration(bytes);
    let name = declared.unwrap_or("utf-8");
    if unmarked.is_some() && !is_form_of(name, "utf-8") {
        return Err(refuse(format!("encoding problem: {name} with BOM")));
    }
    let codec = Codec::named(name).ok_or_else(|| refuse(format!("unknown encoding: {name}")))?;
    codec.decode(bytes).map_err(|at| {
        let (byte, line) = (bytes[at], lines(&bytes[..=at]).count());
        refuse(if declared.is_some() || unmarked.is_some() {
            format!("'{name}' codec can't decode byte {byte:#04x} in file {file} on line {line}")
        } else {
            format!(
                "Non-UTF-8 code starting with '\\x{byte:02x}' in file {file} on line {line}, but \
                 no encoding declared; see https://peps.python.org/pep-0263/ for details"
            )
        })
    })
}

/// Recognises UTF-16 and UTF-32 by their marks, or by the zero bytes of two ASCII characters.
fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Some("UTF-32"),
        [0xff, 0xfe, ..]
        | [0xfe, 0xff, ..]
        | [1..=127, 0, 1..=127, 0, ..]
        | [0, 1..=127, 0, 1..=127, ..] => Some("UTF-16"),
        _ => None,
    }
}

/// The lines, each ended by LF, CRLF or CR.
fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let unix_lines = bytes.split(|&byte| byte == b'\n');
    unix_lines.flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&it| it == b'\r'))
}

/// The name after `coding:` or `coding=` in a comment on the first two lines, before any code.
fn declaration(bytes: &[u8]) -> Option<&str> {
    let comments = lines(bytes).take(2).map(<[u8]>::trim_ascii_start);
    comments.take_while(|line| matches!(line, [] | [b'#', ..])).find_map(|comment| {
        memchr::memmem::find_iter(comment, "coding").find_map(|at| {
            let [b':' | b'=', rest @ ..] = &comment[at + "coding".len()..] else { return None };
            let mut words = rest
                .trim_ascii_start()
                .split(|byte| !byte.is_ascii_alphanumeric() && !b"-_.".contains(byte));
            std::str::from_utf8(words.next().filter(|name| !name.is_empty())?).ok()
        })
    })
}

/// Whether `name` is `base`, perhaps with a suffix such as editors add in `utf-8-unix`.
fn is_form_of(name: &str, base: &str) -> bool {
    let name = name.to_ascii_lowercase().replace('_', "-");
    name.strip_prefix(base).is_some_and(|suffix| suffix.is_empty() || suffix.starts_with('-'))
}

impl Codec {
    fn named(name: &str) -> Option<Codec> {
        if is_form_of(name, "utf-8") {
            return Some(Codec::Utf8);
        }
        let is_latin = |base| is_form_of(name, base);
        let is_latin = ["latin-1", "iso-8859-1", "iso-latin-1"].into_iter().any(is_latin);
        let codec = charsets::codec_named(if is_latin { "latin_1" } else { name });
        Some(match codec.as_str() {
            "utf_8" | "utf_8_sig" => Codec::Utf8,
            "utf_7" => Codec::Escaping(|bytes, out| utf7::decode(bytes, true, out)),
            "raw_unicode_escape" => {
                Codec::Escaping(|bytes, out| escapes::decode_raw(bytes, true, out))
            }
            "unicode_escape" => {
                Codec::Escaping(|bytes, out| escapes::decode(Unicode::default(), bytes, out))
            }
            "idna" => Codec::Charset(charsets::Codec::named("ascii")?),
            other => Codec::Charset(charsets::Codec::named(other)?),
        })
    }

    /// The text, or the index of the first byte that has no meaning.
    fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, usize> {
        let mut points = Vec::new();
        match self {
            Codec::Utf8 => {
                return str::from_utf8(bytes).map(Cow::from).map_err(|it| it.valid_up_to());
            }
            Codec::Charset(codec) => {
                let read = codec.decode(&mut codec.first_state(true), bytes, &mut points);
                read.map_err(|(at, _)| at)?;
            }
            Codec::Escaping(decode) => decode(bytes, &mut points).map_err(|it| it.range.start)?,
        }
        points.into_iter().map(|point| char::from_u32(point).ok_or(0)).collect()
    }
}
