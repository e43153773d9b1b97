//! Every program in python-tests/ does under lpy what CPython did, in each version.
//! CONTRIBUTING.md says how to choose programs, and how to record them.

mod program;
#[path = "../support/pythons.rs"]
mod pythons;
mod recording;

use std::env;
use std::process::Command;

use lpy::Version;
use rayon::prelude::*;

use program::{Program, programs};

/// A sample has one program in this many.
const SHARE: usize = 8;

/// Runs each program in its version, with these options.
fn agree<'p>(options: &[&str], runs: impl IntoIterator<Item = (&'p Program, Version)>) {
    let failure = |(program, version): (&Program, Version)| {
        let mut lpy = Command::new(env!("CARGO_BIN_EXE_lpy"));
        lpy.args(["run", "--python-version", version.number()]).args(options);
        program.difference(version, lpy)
    };
    let runs: Vec<_> = runs.into_iter().collect();
    report(runs.into_par_iter().with_max_len(1).filter_map(failure).collect());
}

fn report(failures: Vec<String>) {
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
}

/// Each program, in the oldest version that it is for and whose library is here.
fn once_each() -> impl Iterator<Item = (&'static Program, Version)> {
    programs().iter().filter_map(|program| {
        let mut versions = pythons::versions_with_a_library().iter().copied();
        Some((program, versions.find(|version| program.is_for(*version))?))
    })
}

/// Each program in each version that it is for, if that version's library is here.
fn in_every_version() -> impl Iterator<Item = (&'static Program, Version)> {
    let versions = Version::ALL.iter().copied();
    let versions =
        versions.filter(|&it| pythons::has_library(it, &format!("python-tests under {it}")));
    versions.flat_map(|version| {
        let programs = programs().iter().filter(move |program| program.is_for(version));
        programs.map(move |program| (program, version))
    })
}

/// A share of the programs.
fn a_sample() -> impl Iterator<Item = (&'static Program, Version)> {
    once_each().filter(|(program, _)| program.is_one_in(SHARE))
}

#[test]
fn on_the_machine() {
    agree(&[], once_each());
}

#[test]
fn without_shortcuts() {
    agree(&["--no-shortcuts"], once_each());
}

#[test]
fn a_sample_on_the_reference_engine() {
    agree(&["--engine", "reference"], a_sample());
}

#[test]
#[ignore = "slow"]
fn in_each_version() {
    agree(&[], in_every_version());
}

#[test]
#[ignore = "slow"]
fn specialising_at_once() {
    agree(&["--warm-up", "1"], once_each());
}

#[test]
#[ignore = "slow"]
fn on_the_reference_engine() {
    agree(&["--engine", "reference"], once_each());
}

#[test]
#[ignore = "slow"]
fn a_sample_collecting_always() {
    agree(&["--collect-always"], a_sample());
}

/// With `LPY_RECORD` set, this writes the recordings instead.
#[test]
#[ignore = "needs CPython"]
fn cpython_does_what_is_recorded() {
    let is_recording = env::var_os("LPY_RECORD").is_some();
    let mut pythons = pythons::installed().to_vec();
    if is_recording {
        pythons.dedup_by_key(|python| python.version);
    }
    for &version in Version::ALL {
        pythons::cpython(version, &format!("checking the recordings of {version}"));
    }
    for python in pythons {
        let failure = |program: &Program| match is_recording {
            true => {
                program.record(python.version, python.command());
                None
            }
            false => Some(format!(
                "CPython {}: {}",
                python.release,
                program.difference(python.version, python.command())?
            )),
        };
        let applies = |it: &&Program| it.is_for(python.version) && !it.meets_a_fault_of(&python);
        report(programs().par_iter().filter(applies).filter_map(failure).collect());
    }
}
