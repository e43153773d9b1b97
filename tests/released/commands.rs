//! The commands take the options that they took, and print what scripts may rely on.

use std::fs;

use tempfile::TempDir;

use crate::{frozen, lpy, printed, pythons, text};

#[test]
fn each_option_is_still_offered() {
    for line in frozen("options.txt").lines() {
        let mut words = line.split(' ');
        let help = printed(lpy(&format!("{} --help", words.next().unwrap())));
        for option in words {
            assert!(
                help.split([' ', ',', '[', '\n']).any(|word| word == option),
                "{line}: {option}"
            );
        }
    }
}

#[test]
fn rules_give_the_same_traces_and_derivations() {
    for name in ["ifarith-big", "ifarith-small", "mini-python", "while"] {
        for view in ["trace", "derivation"] {
            let output = printed(lpy(&format!("rules --{view} {name}.rules")));
            assert_eq!(output, frozen(&format!("{name}.{view}.out")));
        }
    }
}

#[test]
fn compare_ends_with_its_counts() {
    let Some(python) = pythons::any_cpython("the last line of compare") else { return };
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("same.py"), "print(1)").unwrap();
    fs::write(folder.path().join("other.py"), "import sys; print(sys.implementation.name)")
        .unwrap();
    for (path, last_line, status) in
        [("same.py", "1 passed, 0 failed", 0), (".", "1 passed, 1 failed", 1)]
    {
        let mut command = lpy("compare --python");
        let output =
            command.arg(&python.executable).arg(folder.path().join(path)).output().unwrap();
        assert_eq!(text(&output.stdout).lines().last(), Some(last_line));
        assert_eq!(output.status.code(), Some(status));
    }
}
