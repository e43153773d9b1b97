use crate::{Folder, lpy, outcome};

#[test]
fn the_prelude_has_no_undefined_name_or_wrong_arity() {
    let outcome = lpy(&["prelude", "--check"]);
    assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str(), outcome.status), ("", "", 0));
}

#[test]
fn definitions_are_listed_and_shown() {
    assert!(lpy(&["prelude"]).output().lines().any(|line| line.starts_with("%add ")));
    assert!(lpy(&["prelude", "add"]).output().contains("(define (%add "));
    assert!(lpy(&["prelude", "#is"]).output().contains("the very same value"));
    lpy(&["prelude", "%absent"]).fails(2, "does not define %absent");
}

#[test]
fn another_prelude_can_stand_in() {
    let script = "(define (%run-script main) (main))";
    let folder =
        Folder::with(&[("order.txt", "; only one\nown.lpi ; this\n"), ("own.lpi", script)]);
    let with_own = |arguments| outcome(folder.command(arguments).env("LPY_PRELUDE", "."));
    folder.write("a.lpi", "(+ 40 2)");
    assert_eq!(with_own(&["run", "a.lpi"]).status, 42);

    folder.write("own.lpi", "(define (%f x)\n  (%f (#nothing y) x))");
    let mistakes = "own.lpi:1: %f does not take 2 arguments\n\
                    own.lpi:2: #nothing is not a primitive\n\
                    own.lpi:2: y is not defined\n";
    assert_eq!(with_own(&["prelude", "--check"]).stdout, mistakes);

    folder.write("own.lpi", "(define (%f) (if 1 2))");
    with_own(&["run", "a.lpi"]).fails(2, "own.lpi:1:21: expected a term");
}
