//! Virtual environments (PEP 405).

use std::fs;
use std::path::{self, Path, PathBuf};

use super::{leading_version, places, variable, version_folders};
use crate::desugar::Version;

#[derive(Clone, Debug)]
pub struct Venv {
    pub folder: PathBuf,
    /// `None` for a version that lpy does not have.
    pub version: Option<Version>,
    /// The option or the variable that led to it.
    pub found_by: &'static str,
    /// Whether the packages of the user and of the installation can be imported too.
    pub(super) includes_system: bool,
    /// The `bin` of the installation that it was made from.
    home: Option<PathBuf>,
}

impl Venv {
    /// The one that `VIRTUAL_ENV` names, or else the one whose `python3` is first on `PATH`.
    pub(super) fn active() -> Option<Venv> {
        let named = variable("VIRTUAL_ENV").and_then(|folder| Venv::named(&folder, "VIRTUAL_ENV"));
        named.or_else(|| Venv::of_program(&places::python3()?))
    }

    pub(super) fn of_program(program: &Path) -> Option<Venv> {
        Venv::configured(places::prefix_of(program)?, "PATH")
    }

    /// A folder that is said to be one need only hold packages.
    pub(super) fn named(folder: &Path, found_by: &'static str) -> Option<Venv> {
        let bare = || Venv::with_settings(folder, "", found_by).filter(|it| it.version.is_some());
        Venv::configured(folder, found_by).or_else(bare)
    }

    fn configured(folder: &Path, found_by: &'static str) -> Option<Venv> {
        let settings = fs::read(folder.join("pyvenv.cfg")).ok()?;
        Venv::with_settings(folder, &String::from_utf8_lossy(&settings), found_by)
    }

    fn with_settings(folder: &Path, settings: &str, found_by: &'static str) -> Option<Venv> {
        let setting = |name: &str| {
            let mut pairs = settings.lines().filter_map(|line| line.split_once('='));
            pairs.find(|(key, _)| key.trim().eq_ignore_ascii_case(name)).map(|pair| pair.1.trim())
        };
        let has_packages = |version: &Version| {
            version_folders(folder, *version).iter().any(|at| at.join("site-packages").is_dir())
        };
        let version = match setting("version").or_else(|| setting("version_info")) {
            Some(stated) => leading_version(stated),
            None => Version::ALL.iter().copied().find(has_packages),
        };
        let includes_system = setting("include-system-site-packages")
            .map_or(!settings.is_empty(), |value| value.eq_ignore_ascii_case("true"));
        let folder = path::absolute(folder).ok()?.components().collect();
        let home = setting("home").map(PathBuf::from);
        Some(Venv { folder, version, found_by, includes_system, home })
    }

    /// Where the installation that it was made from may be.
    pub(super) fn base_prefixes(&self, version: Version) -> Vec<PathBuf> {
        let at_home = self.home.iter().map(|home| home.join(format!("python{version}")));
        let programs = [self.folder.join("bin/python3")].into_iter().chain(at_home);
        let above_home = self.home.as_deref().and_then(Path::parent).map(Path::to_owned);
        programs.flat_map(|it| places::prefixes_behind(&it, version)).chain(above_home).collect()
    }
}
