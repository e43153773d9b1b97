//! Every program in python-tests/ does under lpy what it does under a live python3.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use lpy::compare::{self, Comparison, Interpreter};

/// Collecting at every opportunity is slow, so only one program in this many runs that way.
const COLLECTED_SHARE: usize = 8;

fn programs() -> Vec<PathBuf> {
    compare::programs(&[Path::new(env!("CARGO_MANIFEST_DIR")).join("python-tests")]).unwrap()
}

fn agree(options: &[&str], programs: &[PathBuf]) {
    let arguments = ["run"].iter().chain(options).map(OsString::from).collect();
    let comparison = Comparison {
        oracle: Interpreter { executable: "python3".into(), arguments: Vec::new() },
        subject: Interpreter { executable: env!("CARGO_BIN_EXE_lpy").into(), arguments },
        time_limit: Duration::from_secs(300),
    };
    let never = AtomicBool::new(false);
    comparison.check_oracle(&never).unwrap_or_else(|error| panic!("{error}"));
    let verdicts = comparison.run(programs, &never, |_| {}).unwrap();
    let failures: Vec<_> =
        verdicts.iter().filter(|it| !it.passed()).map(|it| it.to_string()).collect();
    assert!(!verdicts.is_empty());
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
}

/// A share of the programs. A name alone decides, so a new program moves no other in or out.
fn collected_programs() -> Vec<PathBuf> {
    let is_chosen = |program: &PathBuf| {
        let name = program.file_name().unwrap().as_encoded_bytes();
        name.iter().map(|&byte| usize::from(byte)).sum::<usize>() % COLLECTED_SHARE == 0
    };
    programs().into_iter().filter(is_chosen).collect()
}

#[test]
fn on_the_machine() {
    agree(&["--engine", "machine"], &programs());
}

#[test]
fn on_the_machine_specialising_at_once() {
    agree(&["--warm-up", "1"], &programs());
}

#[test]
fn on_the_reference_engine() {
    agree(&["--engine", "reference"], &programs());
}

#[test]
fn on_the_machine_collecting_always() {
    agree(&["--engine", "machine", "--collect-always"], &collected_programs());
}
