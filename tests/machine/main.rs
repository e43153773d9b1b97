//! The machine, against the reference engine.

mod cache;
mod changes;
mod equivalence;
mod native;
mod programs;
#[path = "../support/terms.rs"]
mod terms;

use std::ffi::OsStr;
use std::time::Duration;

use assert_cmd::Command;

/// What `lpy run` prints, with some environment variables set. It must succeed.
fn run(arguments: &[&str], variables: &[(&str, &OsStr)]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lpy"));
    command.arg("run").args(arguments).envs(variables.iter().copied());
    let output = command.timeout(Duration::from_secs(300)).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
