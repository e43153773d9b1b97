//! `lpy rules`

mod agreement;
mod binders;
mod contexts;
mod document;
mod examples;
mod failures;
mod grammar;
mod lambda_pi;
mod language;
mod mistakes;

use std::fs;

use assert_cmd::Command;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use tempfile::TempDir;

/// Numbers, names and sums, with no rules yet. It takes one line, so that tests can count theirs.
const SUMS: &str = concat!(
    r#"syntax(n) { return int(token(r"\d+")) } syntax(x) { return token("[a-z]+") } "#,
    r#"syntax(sum) { return form("{1} + {2}", 1) } "#,
    "number(n) { return type(n) is int } add(a, b | n) { n = a + b }\n",
);

struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

/// Runs a subcommand on a file that holds `text`.
fn lpy(subcommand: &str, file: &str, text: &str, options: &[&str]) -> Outcome {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join(file), text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_lpy"));
    command.args([subcommand, file]).args(options).current_dir(&folder).env_remove("LPY_PRELUDE");
    let output = command.output().unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn rules(definition: &str, options: &[&str]) -> Outcome {
    lpy("rules", "a.rules", definition, options)
}

fn sums(rest: &str, options: &[&str]) -> Outcome {
    rules(&format!("{SUMS}{rest}"), options)
}

fn example(name: &str) -> String {
    let root = env!("CARGO_MANIFEST_DIR");
    fs::read_to_string(format!("{root}/examples/rules/{name}.rules")).unwrap()
}

/// The same values on every run.
fn samples<S: Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

impl Outcome {
    /// The standard output of a run that must have succeeded.
    #[track_caller]
    fn output(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    /// Checks the status, and that the complaint has these parts in this order.
    #[track_caller]
    fn fails(&self, status: i32, parts: &[&str]) {
        assert_eq!(self.status, status, "{}", self.stderr);
        let rest = |text: &str, part| Some(text.split_once(part)?.1.to_string());
        let found = parts.iter().try_fold(self.stderr.clone(), |text, part| rest(&text, *part));
        assert!(found.is_some(), "{parts:?} in {}", self.stderr);
    }
}
