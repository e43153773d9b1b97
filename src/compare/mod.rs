//! Runs programs under lpy and under CPython, or under two versions, and says where they differ.

mod across;
mod execution;
mod junit;
mod oracle;
mod verdict;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use rayon::prelude::*;

pub use self::across::Across;
use self::execution::Outcome;
pub use self::junit::write_junit;
pub use self::oracle::Oracle;
pub use self::verdict::{Finding, Verdict};

/// Why a comparison could not be made.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A path that was given cannot be read.
    #[error("cannot read {}: {reason}", path.display())]
    Unreadable { path: PathBuf, reason: io::Error },
    /// An interpreter cannot be started.
    #[error("cannot run {}: {reason}", interpreter.display())]
    Unrunnable { interpreter: PathBuf, reason: io::Error },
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

fn in_parallel(
    programs: &[PathBuf],
    judge: impl Fn(&Path) -> Result<Verdict, Error> + Sync,
    progress: impl Fn(&Verdict) + Sync,
) -> Result<Vec<Verdict>, Error> {
    programs.par_iter().with_max_len(1).map(|program| judge(program).inspect(&progress)).collect()
}

impl Interpreter {
    /// Runs a program in its own folder.
    fn run(
        &self,
        program: &Path,
        time_limit: Duration,
        stop: &AtomicBool,
    ) -> Result<Outcome, Error> {
        // An absolute path cannot be taken for an option.
        let file = std::path::absolute(program).map_err(unreadable(program))?;
        self.execute(file.parent().unwrap_or(&file), file.as_os_str(), time_limit, stop)
    }
}

impl Comparison {
    /// Compares the programs in parallel, and tells `progress` of each verdict as it comes. Setting
    /// `stop` kills the programs that are running.
    pub fn run(
        &self,
        programs: &[PathBuf],
        stop: &AtomicBool,
        progress: impl Fn(&Verdict) + Sync,
    ) -> Result<Vec<Verdict>, Error> {
        in_parallel(programs, |program| self.judge(program, stop), progress)
    }

    fn judge(&self, program: &Path, stop: &AtomicBool) -> Result<Verdict, Error> {
        let expected = self.oracle.run(program, self.time_limit, stop)?;
        let start = Instant::now();
        let found = self.subject.run(program, self.time_limit, stop)?;
        let time = start.elapsed();
        let finding = Finding::of(&[("python", &expected), ("lpy", &found)]);
        Ok(Verdict { program: program.to_owned(), finding, time })
    }
}
