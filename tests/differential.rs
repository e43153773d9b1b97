//! Generated programs do under lpy what they do under a live CPython 3.11. See docs/differential.md.

#[path = "support/pythons.rs"]
mod pythons;

use std::process::Output;

use lpy::Version;

fn python(arguments: &[&str]) -> Option<Output> {
    let mut command = pythons::cpython(Version::V3_11, "a test of generated programs")?.command();
    Some(command.current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments).output().unwrap())
}

#[test]
fn fixed_seeds_agree() {
    let tool = ["-m", "tools.differential", "--lpy", env!("CARGO_BIN_EXE_lpy")];
    let options = ["--seed", "1", "--count", "25", "--reference-every", "12", "--shrink", "0"];
    let Some(ended) = python(&[&tool[..], &options].concat()) else { return };
    let report = String::from_utf8_lossy(&[ended.stdout, ended.stderr].concat()).into_owned();
    assert!(report.ends_with("25 of 25 programs agree\n"), "{report}");
}

#[test]
fn shrinking_leaves_only_what_matters() {
    let script = "\
from tools.differential.shrink import shrink
from tools.differential.programs import generate
source = generate(1, 'statements').source + 'for a in b:\\n  try: c; print(1, 2 + needle)\\n  finally: d'
print(shrink(source, lambda text: 'needle' in text, 500), end='')";
    let Some(ended) = python(&["-c", script]) else { return };
    assert_eq!(String::from_utf8_lossy(&ended.stdout), "print(needle)\n");
}
