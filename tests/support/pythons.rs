//! The CPythons on this machine, of which there may be none.
#![allow(dead_code)] // Each test crate uses a part of this.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs, io};

use lpy::Version;

/// An installed CPython.
#[derive(Clone, Debug)]
pub struct CPython {
    pub version: Version,
    /// Such as `3.12.1`.
    pub release: String,
    pub executable: PathBuf,
    /// The folder of its standard library.
    pub library: PathBuf,
}

const DESCRIBE: &str = "\
import os, sys
assert sys.implementation.name == 'cpython'
print('.'.join(map(str, sys.version_info[:3])), os.path.dirname(os.path.realpath(os.__file__)), sep='\\n')";

impl CPython {
    fn at(executable: PathBuf) -> Option<CPython> {
        let output = Command::new(&executable).args(["-ISc", DESCRIBE]).output().ok()?;
        let text = String::from_utf8(output.stdout).ok()?;
        let (release, library) = text.trim_end().split_once('\n')?;
        let version = release.parse().ok()?;
        Some(CPython { version, release: release.into(), executable, library: library.into() })
    }

    pub fn patch(&self) -> i32 {
        self.release.rsplit('.').next().unwrap().parse().unwrap()
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.executable);
        command.envs([("PYTHONHASHSEED", "0"), ("PYTHONDONTWRITEBYTECODE", "1")]);
        command
    }
}

/// Each CPython that pyenv has or that is on `PATH`, if lpy has its version. The oldest version is
/// first, and the latest release of each version.
pub fn installed() -> &'static [CPython] {
    static FOUND: LazyLock<Vec<CPython>> = LazyLock::new(|| {
        let home = env::home_dir().unwrap_or_default();
        let pyenv = env::var_os("PYENV_ROOT").map_or(home.join(".pyenv"), PathBuf::from);
        let managed = fs::read_dir(pyenv.join("versions")).into_iter().flatten().flatten();
        let path = env::var_os("PATH").unwrap_or_default();
        let folders = managed.map(|entry| entry.path().join("bin")).chain(env::split_paths(&path));
        let executables = folders.filter(|folder| !folder.ends_with("shims")).flat_map(executables);
        let mut found: Vec<CPython> = executables.filter_map(CPython::at).collect();
        found.sort_by_key(|python| (python.version, -python.patch(), python.library.clone()));
        found.dedup_by(|one, other| one.library == other.library);
        found
    });
    &FOUND
}

fn executables(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let named = Version::ALL.iter().map(|version| folder.as_ref().join(format!("python{version}")));
    named.filter(|executable| executable.is_file()).collect()
}

/// A CPython of this version. If there is none, this says that `what` is skipped.
pub fn cpython(version: Version, what: &str) -> Option<&'static CPython> {
    let found = installed().iter().find(|python| python.version == version);
    found.or_else(|| skip(what, &format!("CPython {version} is not installed")))
}

/// The oldest CPython. If there is none, this says that `what` is skipped.
pub fn any_cpython(what: &str) -> Option<&'static CPython> {
    installed().first().or_else(|| skip(what, "no CPython is installed"))
}

/// Whether `python3` starts a CPython that lpy can be compared with. If not, this says that `what`
/// is skipped.
pub fn has_python3(what: &str) -> bool {
    CPython::at("python3".into())
        .or_else(|| skip(what, "python3 is not a CPython that lpy has"))
        .is_some()
}

/// The versions for which lpy finds a standard library, the oldest first. 3.14's is built in.
pub fn versions_with_a_library() -> &'static [Version] {
    static FOUND: LazyLock<Vec<Version>> = LazyLock::new(|| {
        let has_library = |version: &Version| {
            let mut lpy = Command::new(env!("CARGO_BIN_EXE_lpy"));
            lpy.args(["run", "--python-version", version.number(), "-c", "import keyword"]);
            lpy.output().unwrap().status.success()
        };
        Version::ALL.iter().copied().filter(has_library).collect()
    });
    &FOUND
}

/// Whether lpy finds the library of this version. If not, this says that `what` is skipped.
pub fn has_library(version: Version, what: &str) -> bool {
    let found = versions_with_a_library().contains(&version).then_some(());
    found.or_else(|| skip(what, &format!("the library of {version} is not installed"))).is_some()
}

/// Writes past the test harness, which would hide the line of a test that passes.
pub fn skip<T>(what: &str, why: &str) -> Option<T> {
    io::stderr().write_all(format!("skipped: {what}, since {why}\n").as_bytes()).unwrap();
    None
}
