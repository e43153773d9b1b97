//! `lpy completions`

use crate::lpy;

#[test]
fn each_shell_learns_the_commands_and_options() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = lpy(&["completions", shell]).output();
        assert!(script.contains("desugar") && script.contains("max-memory"), "{shell}");
    }
}

#[test]
fn an_unknown_shell_is_refused_with_the_known_ones() {
    lpy(&["completions", "csh"]).fails(2, "bash");
}
