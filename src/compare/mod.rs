//! Runs programs under lpy and under CPython, or under two versions, and says where they differ.

mod case;
pub mod exception;
mod execution;
mod folder;
mod judging;
mod junit;
mod locating;
mod masks;
mod oracle;
mod outcome;
mod recording;
mod search;
mod trial;
mod verdict;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use rayon::prelude::*;

pub use self::junit::write_junit;
pub use self::masks::Masks;
pub use self::oracle::Oracle;
#[cfg(feature = "internals")]
pub use self::search::programs;
pub use self::search::{Exclusion, programs_except};
use self::trial::Trial;
pub use self::verdict::{Finding, Verdict};
use crate::desugar::Version;

/// Why a comparison could not be made.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A path that was given cannot be read.
    #[error("cannot read {}: {reason}", path.display())]
    Unreadable { path: PathBuf, reason: io::Error },
    /// An interpreter cannot be started.
    #[error("cannot run {}: {reason}", interpreter.display())]
    Unrunnable { interpreter: PathBuf, reason: io::Error },
    /// Something is wrong with one program's files. The other programs can still be compared.
    #[error("{0}")]
    Unfit(String),
    /// The caller asked to stop.
    #[error("interrupted")]
    Interrupted,
}

/// A command that runs the program whose name is added to it.
#[derive(Clone, Debug)]
pub struct Interpreter {
    /// The executable: a path, or a name to look for on `PATH`.
    pub executable: PathBuf,
    /// What comes before the program's name.
    pub arguments: Vec<OsString>,
}

/// lpy, in one version of Python.
#[derive(Clone, Debug)]
pub struct Subject {
    pub version: Version,
    pub interpreter: Interpreter,
    /// The options that make `lpy trace` run a program as this does.
    pub trace_options: Vec<OsString>,
}

/// What is compared with what.
#[derive(Clone, Debug)]
pub enum Sides {
    /// CPython, whose behaviour is right, with lpy.
    WithOracle(Oracle, Subject),
    /// Each of lpy's versions with the next.
    Across(Vec<Subject>),
    /// Nothing yet: what CPython does is saved.
    Record(Oracle),
    /// What was saved, with the lpy of the same version, or else with the only one.
    Recorded(Vec<Subject>),
}

/// How programs are run and judged.
#[derive(Clone, Debug)]
pub struct Rules {
    /// How long one run may take.
    pub time_limit: Duration,
    /// Whether each run has its own copy of the program's folder.
    pub fresh_folder: bool,
    /// Whether a program fails if it dies, even alike on each side.
    pub must_succeed: bool,
    pub masks: Masks,
}

impl Sides {
    /// Compares the programs in parallel, and tells `progress` of each verdict as it comes. Setting
    /// `stop` kills the programs that are running.
    pub fn compare(
        &self,
        programs: &[PathBuf],
        rules: &Rules,
        stop: &AtomicBool,
        progress: impl Fn(&Verdict) + Sync,
    ) -> Result<Vec<Verdict>, Error> {
        let judge = |program: &PathBuf| self.judge(program, rules, stop).inspect(&progress);
        programs.par_iter().with_max_len(1).map(judge).collect()
    }

    fn judge(&self, program: &Path, rules: &Rules, stop: &AtomicBool) -> Result<Verdict, Error> {
        let start = Instant::now();
        let finding = Trial::of(program, rules.clone(), stop).and_then(|trial| match self {
            Sides::WithOracle(oracle, subject) => trial.with_oracle(oracle, subject),
            Sides::Across(subjects) => trial.across(subjects),
            Sides::Record(oracle) => trial.record(oracle),
            Sides::Recorded(subjects) => trial.with_recording(subjects),
        });
        let finding = match finding {
            Err(Error::Unfit(why)) => Finding::Skipped { why, diff: String::new() },
            finding => finding?,
        };
        Ok(Verdict { program: program.to_owned(), finding, time: start.elapsed() })
    }
}

fn unreadable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |reason| Error::Unreadable { path: path.to_owned(), reason }
}
