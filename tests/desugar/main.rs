//! The desugarer: what each construct becomes, and its agreement with CPython's compiler.

mod annotations;
mod library;
mod scope_errors;
mod size;
mod snapshots;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

/// Runs a program under CPython with `input` as JSON, and reads the JSON on each line it prints.
fn ask_python(program: &str, input: &Value) -> Vec<Value> {
    let mut python = Command::new("python3")
        .args(["-W", "ignore", "-c", program])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("python3 should be installed");
    python.stdin.take().unwrap().write_all(input.to_string().as_bytes()).unwrap();
    let output = python.wait_with_output().unwrap();
    assert!(output.status.success(), "the oracle failed");
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
