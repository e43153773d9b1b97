//! Which Python a run stands on: its version, its library and its packages. All of it is learnt
//! from the environment and the file system, and no process is started.

pub mod builtin;
mod choice;
mod library;
mod origin;
mod packages;
mod places;
mod venv;

use std::env;
use std::path::{Path, PathBuf};

use super::options::Options;
use crate::desugar::Version;
pub use choice::{Reason, default_version};
pub use library::{Library, NoLibrary};
pub use origin::{Implied, PARENT, is_called_python, place_of_command};
pub use packages::Packages;
use packages::Site;
pub use venv::Venv;

/// What the command line says of Python. What it leaves open is searched for.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The folder of a library, or `builtin`.
    pub stdlib: Option<PathBuf>,
    /// The folder of a virtual environment, or `none`.
    pub venv: Option<PathBuf>,
    /// What says so, if not the options.
    pub by: Option<&'static str>,
    /// python3's options, some of which leave out packages.
    pub options: Options,
}

/// What there is for one version.
#[derive(Debug)]
pub struct Installation {
    pub version: Version,
    pub library: Result<Library, NoLibrary>,
    /// The virtual environment whose packages are imported.
    pub venv: Option<Venv>,
    /// Whether the packages of the user, and those that `.pth` files name, are denied.
    is_isolated: bool,
    site: Site,
}

impl Installation {
    /// An isolated run has a virtual environment only if it names one.
    pub fn find(version: Version, request: &Request, is_isolated: bool) -> Installation {
        let venv = request.active_venv().filter(|venv| venv.version == Some(version));
        let library = match request.named_library() {
            Some(named) => named.and_then(|library| library.for_version(version)),
            None => Library::search(version, venv.as_ref()),
        };
        let venv = venv.filter(|_| !is_isolated || request.venv.is_some());
        Installation {
            version,
            library,
            venv,
            is_isolated,
            site: Site::allowed_by(&request.options),
        }
    }

    /// `sys.base_prefix`
    pub fn base_prefix(&self) -> Option<&Path> {
        self.library.as_ref().ok().map(Library::prefix)
    }

    /// `sys.prefix`
    pub fn prefix(&self) -> Option<&Path> {
        self.venv.as_ref().map(|venv| venv.folder.as_path()).or(self.base_prefix())
    }
}

impl Request {
    /// The library that `--stdlib` names, or else `LPY_STDLIB`.
    pub fn named_library(&self) -> Option<Result<Library, NoLibrary>> {
        match &self.stdlib {
            Some(name) => Some(Library::named(name, self.by.unwrap_or("--stdlib"))),
            None => Some(Library::named(&variable("LPY_STDLIB")?, "LPY_STDLIB")),
        }
    }

    /// Whether `--venv` names a folder.
    pub fn names_venv(&self) -> bool {
        self.venv.as_ref().is_some_and(|name| name.as_os_str() != "none")
    }

    /// The virtual environment that `--venv` names, or else the active one.
    pub fn active_venv(&self) -> Option<Venv> {
        match &self.venv {
            Some(name) => {
                self.names_venv().then(|| Venv::named(name, self.by.unwrap_or("--venv")))?
            }
            None => Venv::active(),
        }
    }
}

/// A variable of the environment. An empty one counts as none.
fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// The version that a text starts with, as `3.12` and `3.12.1.final.0` do, if lpy has it.
fn leading_version(text: &str) -> Option<Version> {
    let leads = |version: &Version| {
        let rest = text.strip_prefix(version.number());
        rest.is_some_and(|rest| !rest.starts_with(|next: char| next.is_ascii_digit()))
    };
    Version::ALL.iter().copied().find(leads)
}

/// `3.12` for a program or a folder that is called `python3.12`.
fn number_in_name(path: &Path) -> Option<&str> {
    path.file_name()?.to_str()?.strip_prefix("python").filter(|number| number.contains('.'))
}

/// Where a prefix may keep the library of a version, or that of a virtual environment would be.
fn version_folders(prefix: &Path, version: Version) -> [PathBuf; 2] {
    ["lib", "lib64"].map(|name| prefix.join(format!("{name}/python{version}")))
}
