//! Finds the pure-Python library of an installed CPython, by looking at the file system alone.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

use crate::desugar::Version;
use crate::link::installation::builtin;

/// The folder that was asked for by `--stdlib` or `LPY_STDLIB`, or else the first that is found.
pub fn find(asked: Option<&Path>, version: Version) -> Option<PathBuf> {
    let asked = asked.map(Path::to_owned).or_else(|| variable("LPY_STDLIB"));
    let is_library = |folder: &PathBuf| version_of(folder) == Some(version);
    let builtin = builtin::folder().filter(|_| version == builtin::VERSION);
    let found = match &asked {
        Some(name) if name == Path::new("builtin") => return builtin,
        Some(folder) => Some(folder.clone()).filter(is_library),
        None => {
            prefixes(version).map(|at| at.join(format!("lib/python{version}"))).find(is_library)
        }
    };
    found.and_then(|folder| folder.canonicalize().ok()).or(builtin.filter(|_| asked.is_none()))
}

/// The version of a library, by the latest of the files that each version added.
fn version_of(folder: &Path) -> Option<Version> {
    let additions = [
        ("annotationlib.py", Version::V3_14),
        ("_colorize.py", Version::V3_13),
        ("_pydatetime.py", Version::V3_12),
        ("tomllib", Version::V3_11),
    ];
    let (_, version) = additions.into_iter().find(|(name, _)| folder.join(name).exists())?;
    folder.join("os.py").exists().then_some(version)
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// Where CPython may be installed, the likeliest first.
fn prefixes(version: Version) -> impl Iterator<Item = PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let folders: Vec<PathBuf> = env::split_paths(&path).collect();
    let programs =
        [format!("python{version}"), "python3".into()].into_iter().flat_map(move |name| {
            folders.iter().map(|folder| folder.join(&name)).collect::<Vec<PathBuf>>()
        });
    let home = env::home_dir().unwrap_or_default();
    let pyenv = variable("PYENV_ROOT").unwrap_or_else(|| home.join(".pyenv")).join("versions");
    let data = variable("XDG_DATA_HOME").unwrap_or_else(|| home.join(".local/share"));
    let uv = variable("UV_PYTHON_INSTALL_DIR").unwrap_or_else(|| data.join("uv/python"));
    let managed = [(pyenv, version.to_string()), (uv, format!("cpython-{version}"))].into_iter();
    let framework = format!("Frameworks/Python.framework/Versions/{version}");
    let system = [
        "/usr".into(),
        "/usr/local".into(),
        format!("/opt/homebrew/opt/python@{version}/{framework}"),
        format!("/usr/local/opt/python@{version}/{framework}"),
        format!("/Library/{framework}"),
    ];
    programs
        .flat_map(move |program| prefixes_of(&program, version))
        .chain(system.map(PathBuf::from))
        .chain(managed.flat_map(|(folder, start)| versions(&folder, &start)))
}

/// The installations that a program on `PATH` may start: by a link, a shim or a virtual environment.
fn prefixes_of(program: &Path, version: Version) -> Vec<PathBuf> {
    let Ok(real) = program.canonicalize() else { return Vec::new() };
    let prefix = |program: &Path| program.ancestors().nth(2).unwrap_or(program).to_owned();
    if real.parent().is_some_and(|folder| folder.ends_with("shims")) {
        let root = prefix(&real);
        let chosen =
            env::var("PYENV_VERSION").or_else(|_| fs::read_to_string(root.join("version")));
        let (chosen, installed) = (chosen.unwrap_or_default(), root.join("versions"));
        let chosen = chosen.split([':', '\n']).map(|version| installed.join(version.trim()));
        return chosen.chain(versions(&installed, version.number())).collect();
    }
    let settings = fs::read_to_string(prefix(program).join("pyvenv.cfg")).unwrap_or_default();
    let base = settings.lines().find_map(|line| Path::new(line.strip_prefix("home = ")?).parent());
    [prefix(&real)].into_iter().chain(base.map(Path::to_owned)).collect()
}

/// The entries of a folder whose names have this start, the latest version first.
fn versions(folder: &Path, start: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let matching = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(start));
    let mut found: Vec<PathBuf> = matching.map(|entry| entry.path()).collect();
    found.sort_by_key(|path| std::cmp::Reverse((path.as_os_str().len(), path.clone())));
    found
}
