//! `.lpi` and `.rules` files, as editors save them.

use std::fs;

use lpy::{Runner, Term};

use crate::{Folder, outcome};

const PROGRAM: &str = ";; é\n(print \"a\nb\")\n(print 2)\n";
const EDIT: &str = ";; é\n(provide %builtins\n  (def (answer) \"4\n2\"))\n";
const RULES: &str =
    "# é\nsyntax(e) `a`\nsemantics(A) {\n---\n<e, s> => e, s }\ncode `a`\ncode `b`\n";

/// A text with each other kind of line end, and with a byte-order mark.
fn variants(text: &str) -> [String; 2] {
    [text.replace('\n', "\r"), format!("\u{feff}{}", text.replace('\n', "\r\n"))]
}

#[test]
fn any_line_ends_and_a_mark_are_read() {
    for ((program, edit), rules) in
        variants(PROGRAM).iter().zip(variants(EDIT)).zip(variants(RULES))
    {
        let folder = Folder::with(&[("A.LPI", program), ("edit.lpi", &edit), ("a.rules", &rules)]);
        assert_eq!(folder.lpy(&["run", "A.LPI"]).output(), "a\nb\n2\n");
        let edited = folder.lpy(&["run", "--with", "edit.lpi", "-c", "print(answer())"]);
        assert_eq!(edited.output(), "4\n2\n");
        let outcome = folder.lpy(&["rules", "a.rules"]);
        assert_eq!(outcome.stdout, "a\n");
        outcome.fails(1, "a.rules:7:7: error");
    }
}

#[test]
fn the_library_reads_them_too() {
    let expected = Term::parse(PROGRAM, "a.lpi").unwrap().to_lpi();
    for (program, edit) in variants(PROGRAM).iter().zip(variants(EDIT)) {
        assert_eq!(Term::parse(program, "a.lpi").unwrap().to_lpi(), expected);
        let error = Term::parse(&format!("{program})"), "a.lpi").unwrap_err();
        assert!(error.to_string().contains("a.lpi:5:1"), "{error}");
        let mut session = Runner::new().with(edit, "edit.lpi").session().unwrap();
        assert_eq!(session.evaluate("answer()").unwrap(), "4\n2");
    }
}

#[test]
fn a_prelude_folder_may_have_them() {
    let [order, _] = variants("; first\nfirst.lpi\nSECOND.LPI\n");
    let [first, _] = variants("; one\n(define %one 3)\n");
    let [_, second] = variants("; two\n(define (%run-script main) %one)\n");
    let folder =
        Folder::with(&[("order.txt", &order), ("first.lpi", &first), ("SECOND.LPI", &second)]);
    let run = || {
        let arguments = ["run", "--python-version", "3.11", "-c", "pass"];
        outcome(folder.command(&arguments).env("LPY_PRELUDE", "."))
    };
    run().fails(3, "");
    fs::write(folder.0.path().join("first.lpi"), b"; \xe9").unwrap();
    run().fails(2, "first.lpi: line 1 has the byte 0xE9");
}

#[test]
fn another_encoding_is_named() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for (bytes, cause) in [
        (utf16("\u{feff}; a"), "it is in UTF-16; save it as UTF-8"),
        (utf16("; a"), "it is in UTF-16"),
        (b"\0;\0a".to_vec(), "it is in UTF-16"),
        (b"\xff\xfe\0\0;\0\0\0".to_vec(), "it is in UTF-32"),
        (b";\r; \xe9".to_vec(), "line 2 has the byte 0xE9, which is not UTF-8"),
    ] {
        let folder = Folder::with(&[]);
        fs::write(folder.0.path().join("a.lpi"), bytes).unwrap();
        for command in
            [&["run", "a.lpi"][..], &["run", "--with", "a.lpi", "-c", "1"], &["rules", "a.lpi"]]
        {
            folder.lpy(command).fails(2, &format!("cannot read a.lpi: {cause}"));
        }
    }
}
