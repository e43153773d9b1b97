//! The pure-Python library of one version: that of an installed CPython, or the built-in one.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use super::{Venv, builtin, leading_version, number_in_name, places, version_folders};
use crate::desugar::Version;

#[derive(Clone, Debug)]
pub struct Library {
    /// The folder that holds os.py, with no link in its path.
    pub folder: PathBuf,
    pub version: Version,
    pub origin: Origin,
}

/// How a library was come by. The first that gives one decides.
#[derive(Clone, Debug)]
pub enum Origin {
    /// This option or variable names it.
    Named(&'static str),
    /// The virtual environment was made from it.
    Venv,
    /// It is that of this program on `PATH`.
    OnPath(PathBuf),
    UsualPlace,
    Builtin,
}

/// Why a run has no library.
#[derive(Clone, Debug, thiserror::Error)]
pub enum NoLibrary {
    #[error("install CPython {0}, or name its lib/python{0} folder with --stdlib or LPY_STDLIB")]
    NotInstalled(Version),
    #[error(
        "{by} names {}, which is not the library of Python 3.11 to 3.14; \
         name a folder such as /usr/lib/python3.12, or `builtin`",
        folder.display()
    )]
    NotALibrary { by: &'static str, folder: PathBuf },
    #[error("{0} asks for the built-in library, and this lpy was built without it")]
    NotBuiltIn(&'static str),
    #[error("{by} names a library of Python {found}, but the program is to run as {wanted}")]
    OtherVersion { by: &'static str, found: Version, wanted: Version },
}

impl Library {
    /// The library in a folder, or `builtin`. `by` is the option or the variable that says so.
    pub fn named(name: &Path, by: &'static str) -> Result<Library, NoLibrary> {
        let origin = Origin::Named(by);
        if name.as_os_str() == "builtin" || builtin::folder().is_some_and(|own| own == name) {
            return Library::builtin(origin).ok_or(NoLibrary::NotBuiltIn(by));
        }
        let found = name
            .canonicalize()
            .ok()
            .and_then(|folder| Some(Library { version: version_of(&folder)?, folder, origin }));
        found.ok_or_else(|| NoLibrary::NotALibrary { by, folder: name.into() })
    }

    /// Refuses a library that was named, if it is of another version.
    pub fn for_version(self, wanted: Version) -> Result<Library, NoLibrary> {
        match self.origin {
            Origin::Named(by) if self.version != wanted => {
                Err(NoLibrary::OtherVersion { by, found: self.version, wanted })
            }
            _ => Ok(self),
        }
    }

    /// The first library of a version. `venv` is the virtual environment in use.
    pub fn search(version: Version, venv: Option<&Venv>) -> Result<Library, NoLibrary> {
        let bases = venv.into_iter().flat_map(|venv| venv.base_prefixes(version));
        let usual = places::usual_prefixes(version).map(|prefix| (prefix, Origin::UsualPlace));
        let mut prefixes = bases.map(|at| (at, Origin::Venv)).chain(on_path(version)).chain(usual);
        let installed = prefixes.find_map(|(prefix, origin)| {
            let folder = Library::folder_under(&prefix, version)?.canonicalize().ok()?;
            Some(Library { folder, version, origin })
        });
        let builtin = || Library::builtin(Origin::Builtin).filter(|it| it.version == version);
        installed.or_else(builtin).ok_or(NoLibrary::NotInstalled(version))
    }

    /// Order does not matter here, so the places that are quickest to try come first.
    pub(super) fn is_installed(version: Version) -> bool {
        let mut prefixes = places::usual_prefixes(version).chain(on_path(version).map(|it| it.0));
        prefixes.any(|prefix| Library::folder_under(&prefix, version).is_some())
    }

    pub(super) fn folder_under(prefix: &Path, version: Version) -> Option<PathBuf> {
        version_folders(prefix, version).into_iter().find(|folder| folder.join("os.py").is_file())
    }

    fn builtin(origin: Origin) -> Option<Library> {
        Some(Library { folder: builtin::folder()?, version: builtin::VERSION, origin })
    }

    pub fn is_builtin(&self) -> bool {
        builtin::holds(&self.folder)
    }

    /// `/usr` for `/usr/lib/python3.12`.
    pub fn prefix(&self) -> &Path {
        self.folder.ancestors().nth(2).unwrap_or(&self.folder)
    }

    /// `sys.platlibdir`
    pub fn platform_folder(&self) -> &'static str {
        if self.folder.parent().is_some_and(|at| at.ends_with("lib64")) { "lib64" } else { "lib" }
    }

    /// The CPython that it was installed with.
    pub fn executable(&self) -> Option<PathBuf> {
        Some(self.prefix().join(format!("bin/python{}", self.version))).filter(|it| it.is_file())
    }

    /// The 7 of 3.11.7. The library does not state it, so it is taken from the C header, or the name
    /// of the prefix, or the name of the folder that CPython was compiled in.
    pub fn patch_release(&self) -> Option<u32> {
        number_in_name(&self.folder).filter(|_| !self.is_builtin())?;
        let after = |mark: &str, text: &str| {
            let start = format!("{mark}{}.", self.version);
            let digits = text.split_once(&start)?.1.split(|it: char| !it.is_ascii_digit()).next();
            digits?.parse::<u32>().ok()
        };
        let header = self.prefix().join(format!("include/python{}/patchlevel.h", self.version));
        let by_header = || after("\"", &fs::read_to_string(header).ok()?);
        let by_name = || after("", self.prefix().file_name()?.to_str()?);
        let by_build = || {
            let entries = fs::read_dir(&self.folder).ok()?.flatten();
            let mut data = entries
                .filter(|it| it.file_name().as_encoded_bytes().starts_with(b"_sysconfigdata_"));
            data.find_map(|entry| after("-", &fs::read_to_string(entry.path()).ok()?))
        };
        by_header().or_else(by_name).or_else(by_build)
    }
}

/// The prefixes that the programs on `PATH` lead to, directly or as virtual environments.
fn on_path(version: Version) -> impl Iterator<Item = (PathBuf, Origin)> {
    let programs = [format!("python{version}"), "python3".into()].into_iter();
    programs.flat_map(places::on_path).flat_map(move |program| {
        let mut prefixes = places::prefixes_behind(&program, version);
        prefixes.extend(Venv::of_program(&program).iter().flat_map(|it| it.base_prefixes(version)));
        prefixes.into_iter().map(move |prefix| (prefix, Origin::OnPath(program.clone())))
    })
}

/// The version of a library, by its name, or else by the latest file that a version added.
fn version_of(folder: &Path) -> Option<Version> {
    let additions = [
        ("annotationlib.py", Version::V3_14),
        ("_colorize.py", Version::V3_13),
        ("_pydatetime.py", Version::V3_12),
        ("tomllib", Version::V3_11),
    ];
    let version = match number_in_name(folder) {
        Some(number) => leading_version(number)?,
        None => additions.into_iter().find(|(name, _)| folder.join(name).exists())?.1,
    };
    folder.join("os.py").is_file().then_some(version)
}

impl fmt::Display for Origin {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Origin::Named(by) => write!(out, "{by} names it"),
            Origin::Venv => write!(out, "the virtual environment was made from it"),
            Origin::OnPath(program) => write!(out, "{} on PATH leads to it", program.display()),
            Origin::UsualPlace => write!(out, "it is in one of the usual places"),
            Origin::Builtin => write!(out, "none of this version is installed"),
        }
    }
}
