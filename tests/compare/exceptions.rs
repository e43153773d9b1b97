//! Finding the uncaught exception in standard error.

use lpy::compare::exception::uncaught;

const TOP: &str =
    "Traceback (most recent call last):\n  File \"a\", line 1, in <module>\n    f()\n";

#[test]
fn the_exception_is_found_among_other_text() {
    let link = "\nDuring handling of the above exception, another exception occurred:\n\n";
    let by_unittest = TOP.replace("<module>", "test") + "E: a\n\nRan 1 test in 0.1s\n\nFAILED";
    for (errors, expected) in [
        (format!("12:00 log\n{TOP}A: a\n  b\n"), "A: a\n  b"),
        (format!("{TOP}A: a\n{link}{TOP}B: b\n"), "B: b"),
        (format!("{TOP}A: it said\n{TOP}B: b\n"), "A: it said\nB: b"),
        ("log\nTypeError: a\nb\n".into(), "TypeError: a\nb"),
        ("log\nusage: a\n".into(), "usage: a"),
        (by_unittest, "FAILED"),
        (String::new(), ""),
    ] {
        assert_eq!(String::from_utf8(uncaught(errors.as_bytes())).unwrap(), expected);
    }
}
