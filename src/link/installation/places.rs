//! Where CPython may be installed. A *prefix* is the folder that holds its `bin` and its `lib`.

use std::path::{Path, PathBuf};
use std::{env, fs};

use super::variable;
use crate::desugar::Version;

/// Each file of this name in a folder of `PATH`.
pub fn on_path(name: String) -> impl Iterator<Item = PathBuf> {
    let folders: Vec<PathBuf> =
        env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    folders.into_iter().map(move |folder| folder.join(&name)).filter(|program| program.is_file())
}

/// The program that the command `python3` starts. A shim that starts none is passed over.
pub fn python3() -> Option<PathBuf> {
    on_path("python3".into()).find_map(|program| match manager_of(&program) {
        Some(root) => {
            let chosen = chosen_by_pyenv(root).into_iter();
            chosen.map(|prefix| prefix.join("bin/python3")).find(|program| program.is_file())
        }
        None => Some(program),
    })
}

/// `/usr` for `/usr/bin/python3`.
pub fn prefix_of(program: &Path) -> Option<&Path> {
    program.ancestors().nth(2)
}

/// The installations that a program may start, if it is a link or a shim.
pub fn prefixes_behind(program: &Path, version: Version) -> Vec<PathBuf> {
    let Ok(real) = program.canonicalize() else { return Vec::new() };
    match manager_of(&real) {
        Some(root) => {
            [chosen_by_pyenv(root), releases(&root.join("versions"), version.number())].concat()
        }
        None => prefix_of(&real).map(Path::to_owned).into_iter().collect(),
    }
}

/// The folder of the version manager, such as pyenv, if the program is one of its shims.
fn manager_of(program: &Path) -> Option<&Path> {
    program.parent().filter(|folder| folder.ends_with("shims"))?.parent()
}

/// What `PYENV_VERSION` selects, or else the nearest `.python-version`, or else `pyenv global`.
fn chosen_by_pyenv(root: &Path) -> Vec<PathBuf> {
    let nearest = || {
        let current = env::current_dir().ok()?;
        current.ancestors().find_map(|at| fs::read_to_string(at.join(".python-version")).ok())
    };
    let names = env::var("PYENV_VERSION").ok().filter(|names| !names.is_empty());
    let names = names.or_else(nearest).or_else(|| fs::read_to_string(root.join("version")).ok());
    let (names, installed) = (names.unwrap_or_default(), root.join("versions"));
    let names = names.split([':', '\n']).map(str::trim).filter(|name| !name.is_empty());
    let prefix = |name: &str| match name.parse::<Version>() {
        Ok(version) if name == version.number() => releases(&installed, name).into_iter().next(),
        _ => Some(installed.join(name)),
    };
    names.filter_map(prefix).collect()
}

/// The prefixes that `LPY_PREFIXES` lists, or else those of the system and of version managers.
pub fn usual_prefixes(version: Version) -> Box<dyn Iterator<Item = PathBuf>> {
    if let Some(listed) = env::var_os("LPY_PREFIXES") {
        let listed = env::split_paths(&listed).filter(|prefix| !prefix.as_os_str().is_empty());
        return Box::new(listed.collect::<Vec<_>>().into_iter());
    }
    let framework = format!("Frameworks/Python.framework/Versions/{version}");
    let system = [
        "/usr".into(),
        "/usr/local".into(),
        format!("/opt/homebrew/opt/python@{version}/{framework}"),
        format!("/usr/local/opt/python@{version}/{framework}"),
        format!("/Library/{framework}"),
    ];
    let managed = std::iter::once(version).flat_map(managed_prefixes);
    Box::new(system.into_iter().map(PathBuf::from).chain(managed))
}

/// Those of pyenv, uv, asdf and mise.
fn managed_prefixes(version: Version) -> impl Iterator<Item = PathBuf> {
    let home = env::home_dir().unwrap_or_default();
    let data = variable("XDG_DATA_HOME").unwrap_or_else(|| home.join(".local/share"));
    let root = |name, usual| variable(name).unwrap_or(usual);
    let managers = [
        (root("PYENV_ROOT", home.join(".pyenv")).join("versions"), ""),
        (root("UV_PYTHON_INSTALL_DIR", data.join("uv/python")), "cpython-"),
        (root("ASDF_DATA_DIR", home.join(".asdf")).join("installs/python"), ""),
        (root("MISE_DATA_DIR", data.join("mise")).join("installs/python"), ""),
    ];
    managers.into_iter().flat_map(move |(at, start)| releases(&at, &format!("{start}{version}")))
}

/// The entries of a folder whose names have this start, the latest patch release first.
fn releases(folder: &Path, start: &str) -> Vec<PathBuf> {
    let release = |entry: fs::DirEntry| {
        let name = entry.file_name();
        let rest = name.to_str()?.strip_prefix(start)?.trim_start_matches('.');
        let patch = rest.split(|next: char| !next.is_ascii_digit()).next()?.parse::<u32>().ok();
        Some((std::cmp::Reverse(patch), entry.path()))
    };
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut found: Vec<_> = entries.filter_map(release).collect();
    found.sort();
    found.into_iter().map(|(_, prefix)| prefix).collect()
}
