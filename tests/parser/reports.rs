//! How a refused program is shown.

use lpy::Version;
use lpy::desugar::{Mode, Source, SyntaxError, parse};

fn refusal(text: &str, version: Version) -> SyntaxError {
    parse(&Source::from_text(text, "script.py").in_version(version), Mode::Exec).unwrap_err()
}

#[test]
fn a_report_quotes_the_line_under_carets() {
    let expected = [
        "  File \"script.py\", line 2",
        "    print('é', a b)",
        "               ^^^",
        "SyntaxError: invalid syntax. Perhaps you forgot a comma?",
    ];
    let error = refusal("if x:\n    print('é', a b)\n", Version::V3_11);
    assert_eq!(error.to_string(), expected.join("\n"));
}

#[test]
fn a_mistake_in_a_field_is_shown_where_it_stands() {
    let error = refusal("x = f'''\n {a b}'''", Version::V3_11);
    assert_eq!(error.message, "f-string: invalid syntax. Perhaps you forgot a comma?");
    assert_eq!((error.line, error.offset, error.end_offset), (2, 3, 6));
}

#[test]
fn later_syntax_gets_a_hint_before_the_chosen_versions_error() {
    let expected = [
        "  File \"script.py\", line 1",
        "    type A = int",
        "         ^",
        "hint: this is the syntax of Python 3.12; try --python-version 3.12",
        "SyntaxError: invalid syntax",
    ];
    assert_eq!(refusal("type A = int\n", Version::V3_11).to_string(), expected.join("\n"));
}

#[test]
fn the_hint_names_the_first_version_that_reads_the_whole_program() {
    let cases = [
        ("f'{'a'}'", Some(Version::V3_12)),
        ("class A[T = int]: pass", Some(Version::V3_13)),
        ("type A = int\nt''", Some(Version::V3_14)),
        ("try: pass\nexcept A, B: pass", Some(Version::V3_14)),
        ("type A =", None),
    ];
    for (text, needs) in cases {
        assert_eq!(refusal(text, Version::V3_11).needs, needs, "{text}");
    }
}
