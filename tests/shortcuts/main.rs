//! An edit of the prelude changes Python wherever Python would use what was edited.

mod coverage;
mod edits;
#[path = "../support/pythons.rs"]
mod pythons;

use std::path::Path;
use std::process::{Command, Output};

fn lpy(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lpy"));
    command.current_dir(folder).env_remove("LPY_PRELUDE").env("LPY_PYTHON_VERSION", "3.11");
    command
}

#[track_caller]
fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    output
}
