//! Runs programs under lpy and under CPython, and says where the two differ.

mod execution;
mod junit;

use std::ffi::OsString;
use std::fmt;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use similar::TextDiff;

pub use self::execution::Outcome;
pub use self::junit::write_junit;

/// A diff stops after this many lines.
const DIFF_LINES: usize = 60;

/// Why a comparison could not be made.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A path that was given cannot be read.
    #[error("cannot read {}: {reason}", path.display())]
    Unreadable { path: PathBuf, reason: io::Error },
    /// An interpreter cannot be started.
    #[error("cannot run {}: {reason}", interpreter.display())]
    Unrunnable { interpreter: PathBuf, reason: io::Error },
    /// The oracle is some other program, or another version of Python.
    #[error("{} is {found}, but lpy follows Python 3.11", interpreter.display())]
    WrongOracle { interpreter: PathBuf, found: String },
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

/// How to compare.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// CPython, whose behaviour is right.
    pub oracle: Interpreter,
    /// lpy.
    pub subject: Interpreter,
    /// How long each may take over one program.
    pub time_limit: Duration,
}

/// What came of one program.
#[derive(Clone, Debug)]
pub struct Verdict {
    /// The program's file.
    pub program: PathBuf,
    /// What it did under CPython.
    pub expected: Outcome,
    /// What it did under lpy.
    pub found: Outcome,
    /// How long lpy took.
    pub time: Duration,
}

/// The files among `paths`, and the `.py` files under the folders, in order.
pub fn programs(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let mut found = Vec::new();
    for path in paths {
        match path.metadata().map_err(unreadable(path))?.is_dir() {
            true => gather(path, &mut found)?,
            false => found.push(path.clone()),
        }
    }
    found.sort();
    found.dedup();
    Ok(found)
}

fn unreadable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |reason| Error::Unreadable { path: path.to_owned(), reason }
}

/// Leaves out hidden files, and follows no link to a folder, which could lead in a circle.
fn gather(folder: &Path, found: &mut Vec<PathBuf>) -> Result<(), Error> {
    for entry in folder.read_dir().map_err(unreadable(folder))? {
        let entry = entry.map_err(unreadable(folder))?;
        let path = entry.path();
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        } else if entry.file_type().map_err(unreadable(&path))?.is_dir() {
            gather(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "py") {
            found.push(path);
        }
    }
    Ok(())
}

impl Comparison {
    /// Makes sure that the oracle runs, and is Python 3.11.
    pub fn check_oracle(&self, stop: &AtomicBool) -> Result<(), Error> {
        let limit = Duration::from_secs(60);
        let outcome = self.oracle.execute(Path::new("."), "-V".as_ref(), limit, stop)?;
        let found = match String::from_utf8_lossy(&outcome.output).trim() {
            version if version.starts_with("Python 3.11.") => return Ok(()),
            version if version.starts_with("Python ") => version.to_owned(),
            _ => "not Python 3".to_owned(),
        };
        Err(Error::WrongOracle { interpreter: self.oracle.executable.clone(), found })
    }

    /// Compares the programs in parallel, each in its own folder, and tells `progress` of each
    /// verdict as it comes. Setting `stop` kills the programs that are running.
    pub fn run(
        &self,
        programs: &[PathBuf],
        stop: &AtomicBool,
        progress: impl Fn(&Verdict) + Sync,
    ) -> Result<Vec<Verdict>, Error> {
        let verdict = |program: &PathBuf| self.judge(program, stop).inspect(&progress);
        programs.par_iter().with_max_len(1).map(verdict).collect()
    }

    fn judge(&self, program: &Path, stop: &AtomicBool) -> Result<Verdict, Error> {
        // An absolute path cannot be taken for an option.
        let file = std::path::absolute(program).map_err(unreadable(program))?;
        let folder = file.parent().unwrap_or(&file);
        let expected = self.oracle.execute(folder, file.as_os_str(), self.time_limit, stop)?;
        let start = Instant::now();
        let found = self.subject.execute(folder, file.as_os_str(), self.time_limit, stop)?;
        Ok(Verdict { program: program.to_owned(), expected, found, time: start.elapsed() })
    }
}

impl Verdict {
    /// Whether both finished, with the same output, exit status and final exception line.
    pub fn passed(&self) -> bool {
        self.expected == self.found && self.expected.ending.is_finished()
    }

    /// What differs, in a few words.
    pub fn summary(&self) -> String {
        let Verdict { expected, found, .. } = self;
        if expected.ending != found.ending || !expected.ending.is_finished() {
            format!("python: {}; lpy: {}", expected.ending, found.ending)
        } else if expected.output != found.output {
            "the output differs".to_owned()
        } else if expected.exception != found.exception {
            "the exception differs".to_owned()
        } else {
            "the same".to_owned()
        }
    }

    /// A unified diff from what CPython did to what lpy did.
    pub fn diff(&self) -> String {
        let (expected, found) = (self.expected.to_string(), self.found.to_string());
        let diff =
            TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(expected, found);
        let diff = diff.unified_diff().context_radius(2).header("python", "lpy").to_string();
        let mut shown: String = diff.split_inclusive('\n').take(DIFF_LINES).collect();
        if let hidden @ 1.. = diff.lines().count().saturating_sub(DIFF_LINES) {
            shown += &format!("... and {hidden} more lines\n");
        }
        shown
    }
}

/// The program, the summary and the diff.
impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}\n{}", self.program.display(), self.summary(), self.diff())
    }
}
