//! `lpy trace --html`. The tests in a browser need `node` and `chromium`, and run with `--ignored`.

use std::fs;

use crate::{Folder, browser, outcome};

const SCRIPT: &str = "def f(n):\n    return n + 1\n\nx = f(1)\nprint('é</script><b>', x)\n";

fn page(source: &str, options: &[&str]) -> String {
    let folder = Folder::with(&[("a.py", source), ("secret.txt", "swordfish")]);
    folder.lpy(&[&["trace", "--html", "a.html", "a.py"], options].concat()).output();
    fs::read_to_string(folder.0.path().join("a.html")).unwrap()
}

#[test]
fn the_page_is_self_contained_and_text_stays_text() {
    let page = page(SCRIPT, &[]);
    assert_eq!(page.matches("</script>").count(), 3);
    assert!(!["<b>", "src=", "href=", "url("].iter().any(|part| page.contains(part)));
    assert!(page.contains(r#""cutShort":null"#));
}

#[test]
fn the_page_says_when_a_limit_cut_the_run_short() {
    let page = page(SCRIPT, &["--limit", "3"]);
    assert!(page.contains("This run was cut short: the limit of 3 steps was reached."));
}

#[test]
fn the_page_shows_what_was_compiled_and_not_the_file_of_that_name() {
    let source = "exec(compile('x = 6' + '17', __file__[:-4] + 'secret.txt', 'exec'))";
    let page = page(source, &["--isolated"]);
    assert!(page.contains(r#""source":"x = 617"#) && !page.contains("swordfish"));
}

#[test]
fn explaining_does_nothing_a_second_time() {
    let source =
        "import posix\nposix.write(posix.open('log', posix.O_WRONLY | posix.O_APPEND), b'x')";
    let folder = Folder::with(&[("a.py", source), ("log", "")]);
    folder.lpy(&["trace", "--html", "a.html", "a.py"]).output();
    assert_eq!(fs::read_to_string(folder.0.path().join("log")).unwrap(), "x");
}

#[test]
#[ignore = "needs chromium"]
fn the_page_works_in_a_browser() {
    let folder = Folder::with(&[
        ("small.py", SCRIPT),
        ("objects.py", include_str!("browser/objects.py")),
        ("threads.py", include_str!("browser/threads.py")),
        ("reflected.py", "class A:\n    def __radd__(self, n):\n        return 5\n\nx = 1 + A()\n"),
        ("importer.py", "import helper\nname = input('Name? ')\nprint(helper.greet(name))\n"),
        ("helper.py", "def greet(name):\n    return 'Hello, ' + name\n"),
    ]);
    for name in ["small", "objects", "threads", "reflected", "importer"] {
        let (page, script) = (format!("{name}.html"), format!("{name}.py"));
        outcome(folder.command(&["trace", "--html", &page, &script]).write_stdin("Ada\n")).output();
    }
    folder.lpy(&["trace", "--html", "bare.html", "--bare", "-c", "(if 1 2 3)"]).output();
    browser::drive("page.js", &folder, &[]);
}
