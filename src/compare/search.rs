//! Finds the programs to compare.

use std::path::{Component, Path, PathBuf};
use std::str::FromStr;

use glob::{Pattern, PatternError};

use super::{Error, unreadable};

/// A pattern for files and folders to leave out.
#[derive(Clone, Debug)]
pub struct Exclusion(Pattern);

impl FromStr for Exclusion {
    type Err = PatternError;

    fn from_str(text: &str) -> Result<Exclusion, PatternError> {
        Pattern::new(text.trim_start_matches("./").trim_end_matches('/')).map(Exclusion)
    }
}

impl Exclusion {
    /// Whether it matches the last name in a path, or the last two, and so on.
    fn covers(&self, path: &Path) -> bool {
        let names: Vec<_> = path.components().filter(|name| *name != Component::CurDir).collect();
        let ending = |start: usize| names[start..].iter().collect::<PathBuf>();
        (0..names.len()).any(|start| self.0.matches(&ending(start).to_string_lossy()))
    }
}

/// How the tests find their programs.
#[cfg(feature = "internals")]
pub fn programs(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    programs_except(paths, &[])
}

/// The files among `paths`, and the `.py` files under the folders, in order, less what is excluded.
pub fn programs_except(paths: &[PathBuf], excluded: &[Exclusion]) -> Result<Vec<PathBuf>, Error> {
    let is_wanted = |path: &Path| !excluded.iter().any(|exclusion| exclusion.covers(path));
    let mut found = Vec::new();
    for path in paths.iter().filter(|path| is_wanted(path)) {
        match path.metadata().map_err(unreadable(path))?.is_dir() {
            true => gather(path, &is_wanted, &mut found)?,
            false => found.push(path.clone()),
        }
    }
    found.sort();
    found.dedup();
    Ok(found)
}

/// Leaves out hidden files, and follows no link to a folder, which could lead in a circle.
fn gather(
    folder: &Path,
    is_wanted: &impl Fn(&Path) -> bool,
    found: &mut Vec<PathBuf>,
) -> Result<(), Error> {
    for entry in folder.read_dir().map_err(unreadable(folder))? {
        let entry = entry.map_err(unreadable(folder))?;
        let path = entry.path();
        if entry.file_name().as_encoded_bytes().starts_with(b".") || !is_wanted(&path) {
            continue;
        } else if entry.file_type().map_err(unreadable(&path))?.is_dir() {
            if !is_environment(&path) {
                gather(&path, is_wanted, found)?;
            }
        } else if path.extension().is_some_and(|extension| extension == "py") {
            found.push(path);
        }
    }
    Ok(())
}

/// Whether a folder was made by `venv`, by conda, or by an old `virtualenv`.
pub(super) fn is_environment(folder: &Path) -> bool {
    let marks = ["pyvenv.cfg", "conda-meta", "bin/activate_this.py"];
    marks.iter().any(|mark| folder.join(mark).exists())
}
