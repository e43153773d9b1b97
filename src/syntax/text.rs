//! The text of a `.lpi` or a `.rules` file, however an editor has saved it.

use std::borrow::Cow;
use std::path::Path;
use std::{fs, io};

/// Why some bytes are not UTF-8 text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotText {
    #[error("it is in {0}; save it as UTF-8")]
    Wide(&'static str),
    #[error(
        "line {line} has the byte 0x{byte:02X}, which is not UTF-8; \
         the file may be in a legacy encoding such as Windows-1252, so save it as UTF-8"
    )]
    Legacy { line: usize, byte: u8 },
}

/// The text of a file, [tidied](tidy).
pub fn read_file(path: &Path) -> io::Result<String> {
    let bytes = fs::read(path)?;
    let text = decode(&bytes).map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))?;
    Ok(text.into_owned())
}

/// The text that some bytes are, [tidied](tidy).
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, NotText> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(NotText::Wide("UTF-32")),
        [1..=255, 0, 0, 0, ..] | [0, 0, 0, 1..=255, ..] => Err(NotText::Wide("UTF-32")),
        // Without a mark, it shows in the zero half of a first character that is ASCII.
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [1..=255, 0, ..] | [0, 1..=255, ..] => {
            Err(NotText::Wide("UTF-16"))
        }
        _ => str::from_utf8(bytes).map(tidy).map_err(|error| {
            let (before, rest) = bytes.split_at(error.valid_up_to());
            let line = tidy(&String::from_utf8_lossy(before)).matches('\n').count() + 1;
            NotText::Legacy { line, byte: rest[0] }
        }),
    }
}

/// The text without a byte-order mark, and with every line end as `\n`.
pub fn tidy(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}');
    match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n").into(),
        false => text.into(),
    }
}

/// Whether a file's name ends in `.lpi`, in either case.
pub fn is_lpi(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("lpi"))
}
