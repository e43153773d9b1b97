//! Runs programs under several of lpy's own versions of Python.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::execution::Outcome;
use super::{Error, Finding, Interpreter, Verdict, in_parallel};
use crate::desugar::Version;

/// What the prelude says of an import that fails in a run with no library.
const NO_LIBRARY: &str = "(the standard library was not found: ";

/// How to compare versions.
#[derive(Clone, Debug)]
pub struct Across {
    /// Each version, with the command that runs lpy in it.
    pub versions: Vec<(Version, Interpreter)>,
    /// How long each may take over one program.
    pub time_limit: Duration,
}

impl Across {
    /// As [`Comparison::run`](super::Comparison::run) does.
    pub fn run(
        &self,
        programs: &[PathBuf],
        stop: &AtomicBool,
        progress: impl Fn(&Verdict) + Sync,
    ) -> Result<Vec<Verdict>, Error> {
        in_parallel(programs, |program| self.judge(program, stop), progress)
    }

    /// A version that lacks its library is left out, and the others may still differ.
    fn judge(&self, program: &Path, stop: &AtomicBool) -> Result<Verdict, Error> {
        let (start, mut outcomes, mut lacking) = (Instant::now(), Vec::new(), Vec::new());
        for (version, lpy) in &self.versions {
            match lpy.run(program, self.time_limit, stop)? {
                outcome if needs_library(&outcome) => lacking.push(version.number()),
                outcome => outcomes.push((version.number(), outcome)),
            }
        }
        let runs: Vec<_> = outcomes.iter().map(|(name, outcome)| (*name, outcome)).collect();
        let finding = match Finding::of(&runs) {
            Finding::Passed if !lacking.is_empty() => Finding::Skipped(format!(
                "it needs the library of Python {}, which is not installed",
                lacking.join(" and that of ")
            )),
            finding => finding,
        };
        Ok(Verdict { program: program.to_owned(), finding, time: start.elapsed() })
    }
}

fn needs_library(outcome: &Outcome) -> bool {
    String::from_utf8_lossy(&outcome.exception).contains(NO_LIBRARY)
}
