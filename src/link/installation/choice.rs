//! The version of Python to use when nothing states one.

use std::fmt;
use std::path::{Path, PathBuf};

use super::{Library, Request, builtin, leading_version, number_in_name, places};
use crate::desugar::Version;

/// Why a version was chosen. The first that applies decides.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// An option, a variable or a file states it.
    Stated(String),
    /// The library that was named is of that version.
    Library,
    /// So is this virtual environment.
    Venv(PathBuf),
    /// It is 3.11, and installed.
    Installed,
    /// It is that of this `python3`, and installed.
    OnPath(PathBuf),
    LastResort,
}

/// Every run of the command asks this, so it looks no further than it must.
pub fn default_version(request: &Request) -> (Version, Reason) {
    if let Some(Ok(library)) = request.named_library() {
        (library.version, Reason::Library)
    } else if let Some(venv) = request.active_venv()
        && let Some(version) = venv.version
    {
        (version, Reason::Venv(venv.folder))
    } else if Library::is_installed(Version::V3_11) {
        (Version::V3_11, Reason::Installed)
    } else if let Some(program) = places::python3()
        && let Some(version) = version_of_program(&program)
        && Library::is_installed(version)
    {
        (version, Reason::OnPath(program))
    } else {
        (builtin::VERSION, Reason::LastResort)
    }
}

/// By the name of the file that it is a link to, or else by the library beside it.
fn version_of_program(program: &Path) -> Option<Version> {
    let real = program.canonicalize().ok()?;
    if let Some(number) = number_in_name(&real) {
        return leading_version(number);
    }
    let prefix = places::prefix_of(&real)?;
    Version::ALL.iter().copied().rfind(|version| Library::folder_under(prefix, *version).is_some())
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reason::Stated(by) => write!(out, "{by} states it"),
            Reason::Library => write!(out, "it is that of the library that was named"),
            Reason::Venv(folder) => {
                write!(out, "it is that of the virtual environment {}", folder.display())
            }
            Reason::Installed => write!(out, "it is the default wherever its library is installed"),
            Reason::OnPath(program) => {
                write!(out, "3.11 is not installed, and it is that of {}", program.display())
            }
            Reason::LastResort => {
                write!(out, "3.11 is not installed, and python3 leads to no later library")
            }
        }
    }
}
