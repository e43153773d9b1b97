//! Generated programs do under lpy what they do under a live python3. See docs/differential.md.

use std::process::{Command, Output};

fn python(arguments: &[&str]) -> Output {
    let mut command = Command::new("python3");
    command.current_dir(env!("CARGO_MANIFEST_DIR")).arg("-B").args(arguments).output().unwrap()
}

#[test]
fn fixed_seeds_agree() {
    let tool = ["-m", "tools.differential", "--lpy", env!("CARGO_BIN_EXE_lpy")];
    let options = ["--seed", "1", "--count", "25", "--reference-every", "12", "--shrink", "0"];
    let ended = python(&[&tool[..], &options].concat());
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
    assert_eq!(String::from_utf8_lossy(&python(&["-c", script]).stdout), "print(needle)\n");
}
