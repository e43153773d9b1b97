//! The quoted-printable encoding of RFC 1521, with the options that Python gives it.

use super::hexadecimal::hex_pair;

const LINE_LIMIT: usize = 76;

#[derive(Clone, Copy)]
pub struct Options {
    /// Whether to escape every space and tab.
    pub quote_tabs: bool,
    /// Whether line ends are left as they are.
    pub is_text: bool,
    /// Whether `_` stands for a space.
    pub header: bool,
}

impl Options {
    fn must_escape(self, byte: u8, following: &[u8], column: usize) -> bool {
        match byte {
            b'=' | 127.. => true,
            b'_' => self.header,
            b'\r' | b'\n' => !self.is_text,
            b' ' | b'\t' => self.quote_tabs || following.is_empty(),
            // A full stop alone on a line would end a message.
            b'.' => column == 0 && matches!(following, [] | [b'\n' | b'\r' | 0, ..]),
            _ => byte < b' ',
        }
    }
}

fn escape(text: &mut Vec<u8>, byte: u8) {
    text.extend(format!("={byte:02X}").bytes());
}

pub fn encode(data: &[u8], options: Options) -> Vec<u8> {
    let first_line = data.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
    let line_end: &[u8] = if first_line.ends_with(b"\r\n") { b"\r\n" } else { b"\n" };
    let (mut text, mut column, mut rest) = (Vec::new(), 0, data);
    while let [byte, following @ ..] = rest {
        if let ([b'\n', after @ ..] | [b'\r', b'\n', after @ ..], true) = (rest, options.is_text) {
            if let Some(blank) = text.pop_if(|last| matches!(last, b' ' | b'\t')) {
                escape(&mut text, blank);
            }
            text.extend(line_end);
            (column, rest) = (0, after);
            continue;
        }
        let is_escaped = options.must_escape(*byte, following, column);
        let width = if is_escaped { 3 } else { 1 };
        if column + width >= LINE_LIMIT && (is_escaped || !matches!(following, [] | [b'\n', ..])) {
            text.push(b'=');
            text.extend(line_end);
            column = 0;
        }
        match *byte {
            byte if is_escaped => escape(&mut text, byte),
            b' ' if options.header => text.push(b'_'),
            byte => text.push(byte),
        }
        (column, rest) = (column + width, following);
    }
    text
}

pub fn decode(mut text: &[u8], header: bool) -> Vec<u8> {
    let mut data = Vec::with_capacity(text.len());
    loop {
        let (byte, length) = match *text {
            [] | [b'='] => return data,
            [b'=', b'\n' | b'\r', ..] => {
                (None, memchr::memchr(b'\n', text).map_or(text.len(), |end| end + 1))
            }
            [b'=', b'=', ..] => (Some(b'='), 2),
            [b'=', high, low, ..] if hex_pair([high, low]).is_some() => (hex_pair([high, low]), 3),
            [b'_', ..] if header => (Some(b' '), 1),
            [byte, ..] => (Some(byte), 1),
        };
        data.extend(byte);
        text = &text[length..];
    }
}
