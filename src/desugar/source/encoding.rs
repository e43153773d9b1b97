//! The bytes of a file to text, by its byte-order mark or its coding declaration (PEP 263).

use std::borrow::Cow;

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

use crate::desugar::SyntaxError;

const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Clone, Copy)]
enum Codec {
    Utf8,
    Ascii,
    Latin1,
    /// An ISO 8859 page, in which the bytes 0x80 to 0x9f are control characters.
    Iso(&'static Encoding),
    /// A Windows page, in which no byte is one of those.
    Windows(&'static Encoding),
    /// A DOS page, by its number.
    Dos(u16),
    Other(&'static Encoding),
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
    let codec = Codec::named(name).ok_or_else(|| refuse(format!("unknown encoding: {name}")))?;
    if unmarked.is_some() && !is_form_of(name, "utf-8") {
        return Err(refuse(format!("encoding problem: {name} with BOM")));
    }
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
        if ["latin-1", "iso-8859-1", "iso-latin-1"].iter().any(|base| is_form_of(name, base)) {
            return Some(Codec::Latin1);
        }
        let name = name.to_ascii_lowercase().replace(['-', '_'], "");
        let page = ["cp", "windows", "ibm", "ms", ""]
            .iter()
            .find_map(|prefix| name.strip_prefix(prefix)?.parse::<u16>().ok());
        let labelled = |label: String| Encoding::for_label(label.as_bytes());
        Some(match (name.as_str(), page) {
            ("utf8" | "u8" | "utf", _) | (_, Some(65001)) => Codec::Utf8,
            ("ascii" | "usascii" | "us", _) | (_, Some(367 | 646)) => Codec::Ascii,
            ("latin" | "latin1" | "l1" | "iso88591", _) | (_, Some(819 | 8859)) => Codec::Latin1,
            (_, Some(page @ (874 | 1250..=1258))) => {
                Codec::Windows(labelled(format!("windows-{page}"))?)
            }
            ("shiftjis" | "sjis" | "mskanji", _) | (_, Some(932)) => {
                Codec::Other(encoding_rs::SHIFT_JIS)
            }
            ("gbk" | "gb2312" | "euccn", _) | (_, Some(936)) => Codec::Other(encoding_rs::GBK),
            ("euckr" | "uhc" | "korean", _) | (_, Some(949)) => Codec::Other(encoding_rs::EUC_KR),
            ("big5" | "big5hkscs", _) | (_, Some(950)) => Codec::Other(encoding_rs::BIG5),
            (_, Some(page)) if DECODING_TABLE_CP_MAP.contains_key(&page) => Codec::Dos(page),
            ("gb18030", _) => Codec::Other(encoding_rs::GB18030),
            ("eucjp" | "ujis", _) => Codec::Other(encoding_rs::EUC_JP),
            ("iso2022jp", _) => Codec::Other(encoding_rs::ISO_2022_JP),
            ("koi8r", _) => Codec::Other(encoding_rs::KOI8_R),
            ("koi8u", _) => Codec::Other(encoding_rs::KOI8_U),
            ("macroman" | "macintosh", _) => Codec::Other(encoding_rs::MACINTOSH),
            ("maccyrillic", _) => Codec::Other(encoding_rs::X_MAC_CYRILLIC),
            ("latin7" | "l7", _) => Codec::Iso(encoding_rs::ISO_8859_13),
            ("latin8" | "l8", _) => Codec::Iso(encoding_rs::ISO_8859_14),
            ("latin9" | "l9", _) => Codec::Iso(encoding_rs::ISO_8859_15),
            ("latin10" | "l10" | "iso885916", _) => Codec::Iso(encoding_rs::ISO_8859_16),
            ("tis620" | "thai", _) => Codec::Iso(encoding_rs::WINDOWS_874),
            _ => Codec::Iso(labelled(name).filter(|it| it.is_single_byte())?),
        })
    }

    /// The text, or the index of the first byte that has no meaning.
    fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, usize> {
        match self {
            Codec::Utf8 => std::str::from_utf8(bytes).map(Cow::from).map_err(|it| it.valid_up_to()),
            Codec::Ascii => bytewise(bytes, |_| None),
            Codec::Latin1 => bytewise(bytes, |byte| Some(byte.into())),
            Codec::Iso(_) | Codec::Windows(_) | Codec::Dos(_) => {
                bytewise(bytes, |byte| self.character(byte))
            }
            Codec::Other(encoding) => encoding
                .decode_without_bom_handling_and_without_replacement(bytes)
                .ok_or_else(|| first_malformed(encoding, bytes)),
        }
    }

    /// The character for a byte outside ASCII, in a page of one byte to the character.
    fn character(self, byte: u8) -> Option<char> {
        match self {
            Codec::Iso(_) if byte < 0xa0 => Some(byte.into()),
            Codec::Iso(page) | Codec::Windows(page) => {
                let byte = [byte];
                let text = page.decode_without_bom_handling_and_without_replacement(&byte)?;
                text.chars().find(|character| !character.is_control())
            }
            Codec::Dos(page) => {
                DECODING_TABLE_CP_MAP.get(&page)?.decode_string_checked(&[byte])?.chars().next()
            }
            _ => None,
        }
    }
}

fn bytewise(bytes: &[u8], high: impl Fn(u8) -> Option<char>) -> Result<Cow<'_, str>, usize> {
    let character = |byte: u8| if byte.is_ascii() { Some(byte.into()) } else { high(byte) };
    bytes.iter().enumerate().map(|(at, &byte)| character(byte).ok_or(at)).collect()
}

fn first_malformed(encoding: &'static Encoding, bytes: &[u8]) -> usize {
    let mut text = String::with_capacity(3 * bytes.len() + 16);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        (encoding_rs::DecoderResult::Malformed(length, after), read) => {
            read.saturating_sub(usize::from(length + after))
        }
        _ => 0,
    }
}
