//! Source files as people save them.

use lpy::desugar::{Mode, Source, parse};

fn text(bytes: &[u8]) -> String {
    Source::decode(bytes, "f.py").unwrap().text().to_owned()
}

fn refusal(bytes: &[u8]) -> String {
    Source::decode(bytes, "f.py").and_then(|source| parse(&source, Mode::Exec)).unwrap_err().message
}

#[test]
fn marks_and_line_endings_are_normalised() {
    assert_eq!(text(b"\xef\xbb\xbfa\r\nb\rc\n\r\nd"), "a\nb\nc\n\nd");
}

#[test]
fn declared_encodings_are_read() {
    let cases: [(&str, &[u8], &str); 14] = [
        ("latin-1", b"\xe9\x80", "é\u{80}"),
        ("ISO_8859_1", b"\x93", "\u{93}"),
        ("utf-8-unix", b"\xc3\xa9", "é"),
        ("cp1252", b"\x80\x93", "€“"),
        ("windows-1251", b"\xdf", "Я"),
        ("iso-8859-15", b"\xa4", "€"),
        ("iso8859_9", b"\x80\xf0", "\u{80}ğ"),
        ("latin2", b"\xb1", "ą"),
        ("koi8-r", b"\xf1", "Я"),
        ("cp437", b"\x82\xdb", "é█"),
        ("cp850", b"\x9b", "ø"),
        ("mac_roman", b"\x8e", "é"),
        ("shift_jis", b"\x95\x5c", "表"),
        ("gbk", b"\xd6\xd0", "中"),
    ];
    for (name, bytes, expected) in cases {
        let head = format!("#!/usr/bin/env python\n# -*- coding: {name} -*-\n");
        assert_eq!(text(&[head.as_bytes(), bytes].concat()), head + expected);
    }
}

#[test]
fn a_declaration_counts_only_in_a_comment_before_any_code() {
    assert!(text(b"\r# vim: fileencoding=latin-1\r'\xe9'").ends_with("'é'"));
    for late in ["a\n# coding: latin-1\n", "\n\n# coding: latin-1\n", "'# coding: latin-1'\n"] {
        assert!(refusal(&[late.as_bytes(), b"'\xe9'"].concat()).starts_with("Non-UTF-8"));
    }
}

#[test]
fn undecodable_files_are_refused_with_the_cause() {
    let cases: [(&[u8], &str); 10] = [
        (b"a\r\n'\xe9'", "Non-UTF-8 code starting with '\\xe9' in file f.py on line 2, but no"),
        (b"\xff\xfea\0", "file f.py is encoded as UTF-16; save it as UTF-8"),
        (b"\0a\0b", "file f.py is encoded as UTF-16"),
        (b"\xff\xfe\0\0a\0\0\0", "file f.py is encoded as UTF-32"),
        (b"a = 1\0", "source code cannot contain null bytes"),
        (b"\xef\xbb\xbf# coding: utf8", "encoding problem: utf8 with BOM"),
        (b"# coding: klingon", "unknown encoding: klingon"),
        (b"\xef\xbb\xbf# coding: cp1252", "encoding problem: cp1252 with BOM"),
        (
            b"# coding: cp1252\n'\x81'",
            "'cp1252' codec can't decode byte 0x81 in file f.py on line 2",
        ),
        (b"# coding: sjis\n\n'\x95", "'sjis' codec can't decode byte 0x95 in file f.py on line 3"),
    ];
    for (bytes, expected) in cases {
        assert!(refusal(bytes).starts_with(expected), "{}", refusal(bytes));
    }
}
