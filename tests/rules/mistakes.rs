//! Mistakes in a file, each with its line and column.

use crate::{rules, sums};

#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    for (text, place, message) in cases {
        sums(text, &[]).fails(1, &[&format!("a.rules:{place}: error: "), message]);
    }
}

#[test]
fn in_the_notation() {
    check(&[
        ("semantics(A) { <e, s> => s }", "2:28", "expected `---`"),
        ("semantics(A) {\n ---\n <e, s> -> s }", "4:9", "expected `=>`, but found `->`"),
        ("typing(A) { --- <e, s> => s }", "2:17", "belongs in a `semantics` rule"),
        ("semantics(A) { --- number(n) }", "2:20", "cannot conclude a predicate"),
        ("code `1", "2:6", "never closed"),
        ("python { x = {", "2:8", "never closed"),
        (" {", "2:2", "never closed"),
        ("}", "2:1", "closes nothing"),
    ]);
}

#[test]
fn a_file_with_no_items() {
    rules("# syntax(e) `a`", &[]).fails(1, &["a.rules:1:1: error: the file has nothing but"]);
}

#[test]
fn in_backquotes() {
    check(&[
        ("code `1 +\n  + 2`", "3:3", "expected a term"),
        ("code `(1 + 2`", "2:13", "`)`"),
        ("code `$e`", "2:7", "expected a term"),
    ]);
}

#[test]
fn in_rules() {
    check(&[
        ("semantics(A) { --- <e, s> => v, s }", "2:20", "nothing gives `v` a value"),
        ("semantics(A) { odd(e) --- <e, s> => s }", "2:16", "no predicate `odd`"),
        ("semantics(A) { add(e | n) --- <e, s> => s }", "2:16", "`add` has 2 before"),
        ("semantics(A) { --- <e, s> => e } code `1`", "2:20", "must end in a state"),
    ]);
}

#[test]
fn in_nodes() {
    let uses = "semantics(A) { p(e | v) --- <e, s> => v, s } code `1 + 2`\n";
    check(&[
        (&format!("p(a | b) {{ b = form('{{1}} + {{2}}', 1) }} {uses}"), "2:16", "node() builds"),
        (&format!("p(a | b) {{ a.parts = (3, 4) }} {uses}"), "2:12", "a node cannot be changed"),
        (&format!("p(a | b) {{ b = node('{{}} - {{}}', 1, 2) }} {uses}"), "2:16", "'{1} + {2}'"),
    ]);
}

#[test]
fn in_python() {
    let uses = "semantics(A) { p(e | v) --- <e, s> => v, s } code `1`\n";
    check(&[
        ("python { x = = 1 }", "2:14", "SyntaxError"),
        (&format!("p(a | b) {{\n  b = a / 0\n}} {uses}"), "3:7", "ZeroDivisionError"),
        (&format!("p(a | b) {{ pass }}\n{uses}"), "3:16", "did not assign its output `b`"),
    ]);
}
