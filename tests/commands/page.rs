//! `lpy trace --html`. The tests in a browser need `chromium`, and run with `--include-ignored`.

use std::fs;

use assert_cmd::Command;

use crate::{Folder, outcome};

const SCRIPT: &str = "def f(n):\n    return n + 1\n\nx = f(1)\nprint('é</script><b>', x)\n";

fn page(folder: &Folder, options: &[&str]) -> String {
    folder.write("a.py", SCRIPT);
    folder.lpy(&[&["trace", "--html", "a.html", "a.py"], options].concat()).output();
    fs::read_to_string(folder.0.path().join("a.html")).unwrap()
}

#[test]
fn the_page_is_self_contained_and_text_stays_text() {
    let page = page(&Folder::with(&[]), &[]);
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!["<b>", "src=", "href=", "url("].iter().any(|part| page.contains(part)));
    assert!(page.contains(r#""cutShort":null"#));
}

#[test]
fn the_page_says_when_a_limit_cut_the_run_short() {
    let page = page(&Folder::with(&[]), &["--limit", "3"]);
    assert!(page.contains("This run was cut short: the limit of 3 steps was reached."));
}

#[test]
#[ignore = "needs chromium"]
fn the_page_steps_in_a_browser() {
    let folder = Folder::with(&[]);
    let driver = format!("<script>{}</script></body>", include_str!("page.js"));
    folder.write("driven.html", &page(&folder, &[]).replace("</body>", &driver));
    let mut browser = Command::new("chromium");
    browser.args(["--headless", "--disable-background-networking", "--dump-dom"]);
    // Chromium refuses to start its sandbox as root.
    browser.args(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
    browser.arg(format!("--user-data-dir={}", folder.0.path().join("profile").display()));
    let document = outcome(browser.arg(folder.0.path().join("driven.html"))).output();
    let verdict = document.split("<title>").nth(1).and_then(|rest| rest.split('<').next());
    assert_eq!(verdict, Some("passed"));
}
