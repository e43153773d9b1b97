//! What a release wrote, and what was written against it, works in this build.
//!
//! The folder 0.1.0 holds programs, and what that release made of them. Nothing in it may change.

#[path = "0.1.0/api.rs"]
mod api;
mod commands;
mod json;
#[path = "../support/pythons.rs"]
mod pythons;
mod terms;

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const RELEASE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/0.1.0");

fn frozen(name: &str) -> String {
    fs::read_to_string(Path::new(RELEASE).join(name)).unwrap()
}

fn lpy(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lpy"));
    command.args(arguments.split(' ')).current_dir(RELEASE);
    command.env_remove("LPY_PRELUDE").env_remove("LPY_PYTHON_VERSION");
    command
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8(bytes.to_vec()).unwrap()
}

/// The standard output of a command that must succeed.
#[track_caller]
fn printed(mut command: Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    assert!(status.success(), "{command:?} gave {status}:\n{}", text(&stderr));
    text(&stdout)
}
