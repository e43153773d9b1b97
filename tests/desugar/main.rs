//! The desugarer: what each construct becomes, and its agreement with CPython's compiler.

mod annotations;
mod library;
#[path = "../support/pythons.rs"]
mod pythons;
mod scope_errors;
mod size;
mod snapshots;

use std::io::Write;
use std::process::Stdio;

use pythons::CPython;
use serde_json::Value;

/// Every installed CPython. If there is none, this says that `what` is skipped.
fn oracles(what: &str) -> &'static [CPython] {
    pythons::any_cpython(what).map_or(&[], |_| pythons::installed())
}

/// Runs a program under CPython with `input` as JSON, and reads the JSON on each line it prints.
fn ask_python(python: &CPython, program: &str, input: &Value) -> Vec<Value> {
    let mut python = python
        .command()
        .args(["-I", "-B", "-W", "ignore", "-c", program])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    python.stdin.take().unwrap().write_all(input.to_string().as_bytes()).unwrap();
    let output = python.wait_with_output().unwrap();
    assert!(output.status.success(), "the oracle failed");
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
