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
    let variables = [("LPY_PRELUDE", "."), ("LPY_PYTHON_VERSION", "3.11")];
    let with_own = |arguments| outcome(folder.command(arguments).envs(variables));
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

#[test]
fn a_definition_is_found_by_its_python_name() {
    for (name, text) in [
        ("object.__getattribute__", "(define (%object-lookup "),
        ("list.append", "(def (append self object)"),
        ("bool.__add__", "(#num+ self other)"),
        ("str.lower", "(#text-lower self)"),
        ("collections.deque", "(class %deque "),
        ("deque.popleft", "(#deque-pop-front! self)"),
        ("math.sqrt", "(#float-sqrt "),
        ("sorted", "(def (sorted "),
    ] {
        assert!(lpy(&["prelude", name]).output().contains(text), "{name}");
    }
    lpy(&["prelude", "list.absent"]).fails(2, "does not define list.absent");
}

#[test]
fn an_overlay_hides_what_it_replaces() {
    let edit = "(extend %list (def (append self x) 1))\n(define (%add a b) 2)";
    let folder = Folder::with(&[("edit.lpi", edit)]);
    let shown = |name| folder.lpy(&["prelude", "--with", "edit.lpi", name]).output();
    assert_eq!(shown("list.append"), ";;; edit.lpi:1\n (def (append self x) 1)\n");
    assert_eq!(shown("%add"), ";;; edit.lpi:2\n(define (%add a b) 2)\n");
    let batched = |version| lpy(&["prelude", "--python-version", version, "itertools.batched"]);
    assert_eq!((batched("3.11").status, batched("3.12").status), (2, 0));
}

#[test]
fn primitives_and_shortcuts_are_listed() {
    let listing = lpy(&["prelude", "--primitives"]).output();
    let (language, library) = listing.split_once("only serve library modules").unwrap();
    let line = |part: &str, name| part.lines().find(|it| it.starts_with(name)).unwrap().to_owned();
    assert!(!line(language, "#num+ ").ends_with("[shortcut]"));
    assert!(line(language, "#items-sum ").ends_with("[shortcut]"));
    assert!(line(library, "#heap-rise! ").ends_with("[shortcut]"));
    let shortcuts = lpy(&["prelude", "--shortcuts"]).output();
    assert!(line(&shortcuts, "%str.format ").contains("text/str-methods.lpi:"));
}

#[test]
fn the_changes_of_a_version_are_printed_as_notation() {
    let changes = lpy(&["prelude", "--changes", "3.13"]).output();
    assert!(changes.contains("(define %python-version #(3 13 "));
    assert!(changes.contains(";; TypeParameterDefaults: "));
    assert!(!changes.contains(";;;; versions/3.12/"));
    lpy::Term::parse(&changes, "changes.lpi").unwrap();
    lpy(&["prelude", "--changes", "3.11"]).fails(2, "only later versions have changes");
}

#[test]
fn an_exported_prelude_stands_in_and_is_not_overwritten() {
    let folder = Folder::with(&[]);
    let export = || folder.lpy(&["prelude", "--export", "mine"]);
    assert_eq!((export().status, export().status), (0, 0));
    folder.write("mine/versions/3.12/z.lpi", "(define (%add a b) 42)");
    folder.write("mine/statements/interactive.lpi", "(define (%display value) None)");
    export().fails(2, "interactive.lpi exists and differs");
    let mut run = folder.command(&["run", "--python-version", "3.12", "-c", "print(1 + 2)"]);
    assert_eq!(outcome(run.env("LPY_PRELUDE", "mine")).output(), "42\n");
}

#[test]
fn overlays_are_checked_as_they_apply() {
    let folder = Folder::with(&[]);
    folder.lpy(&["prelude", "--export", "."]).output();
    let check = |version| {
        let mut command = folder.command(&["prelude", "--check", "--python-version", version]);
        outcome(command.env("LPY_PRELUDE", ".")).stdout
    };
    folder.write("versions/3.12/a.lpi", "(define (%f x) (#items-sum x 0))\n(define (%g) (%f 1))");
    folder.write("versions/3.13/a.lpi", "(define (%f) 0)\n(define (%g) (%f))");
    folder.write("versions/3.14/a.lpi", "(define (%g) 1)");
    folder.write("versions/3.14/b.lpi", "(define (%g) 2)");
    assert!(check("3.12").starts_with("versions/3.12/a.lpi:1: #items-sum is a shortcut"));
    assert_eq!(check("3.13"), "");
    let clash = "versions/3.14/b.lpi:1: %g is also defined in versions/3.14/a.lpi:1\n";
    assert_eq!(check("3.14"), clash);
}

#[test]
fn an_error_in_notation_names_its_own_line() {
    let program = "(define f (lambda (x) {name \"f\"}\n  (%truediv x 0)))\n\n(print\n  (f 1))";
    let folder = Folder::with(&[("a.lpi", program), ("b.py", "\n\n1 / 0")]);
    folder.write("b.lpi", &folder.lpy(&["desugar", "b.py"]).output());
    for engine in ["machine", "reference"] {
        let run = folder.lpy(&["run", "--engine", engine, "a.lpi"]);
        run.fails(1, "File \"a.lpi\", line 5, in <module>");
        run.fails(1, "File \"a.lpi\", line 2, in f");
        folder.lpy(&["run", "--engine", engine, "b.lpi"]).fails(1, "b.py\", line 3, in <module>");
    }
    let outcome = lpy::Runner::new().run(&lpy::Term::parse(program, "a.lpi").unwrap()).unwrap();
    assert!(String::from_utf8_lossy(&outcome.stderr).contains("\"a.lpi\", line 2, in f"));
}
