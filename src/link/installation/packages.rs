//! The folders of installed packages, in the order that CPython's `site` gives them, and what the
//! `.pth` files in them add.

use std::path::{self, Component, Path, PathBuf};
use std::{env, fmt, fs};

use super::{Installation, Library, variable, version_folders};
use crate::link::options::Options;

/// The `.pth` files that setuptools and virtualenv leave in order to patch `distutils`. They serve
/// the building of packages, and would slow every import.
const FOR_BUILDING: [&str; 2] = ["distutils-precedence.pth", "_virtualenv.pth"];

/// A line of code that mentions one of these may change where modules are found.
const IMPORT_MACHINERY: [&str; 4] = ["sys.path", "sys.meta_path", "sys.modules", "addsitedir"];

#[derive(Debug, Default)]
pub struct Packages {
    /// What follows the library in `sys.path`.
    pub folders: Vec<(PathBuf, Owner)>,
    /// The `.pth` files whose code runs before the program's first import.
    pub to_run: Vec<PathBuf>,
    /// Those whose code does not.
    pub not_run: Vec<PathBuf>,
}

/// Whose packages a folder holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Owner {
    Venv,
    User,
    Installation,
    /// This `.pth` file names it.
    PathFile(PathBuf),
}

/// Whose packages may be imported.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    /// `-S`
    denies_all: bool,
    /// Whether the user's are denied, if an option decides that and not `PYTHONNOUSERSITE`.
    denies_users: Option<bool>,
}

impl Site {
    pub fn allowed_by(options: &Options) -> Site {
        let denies_users = options.has("sIE").then(|| options.has("sI"));
        Site { denies_all: options.has("S"), denies_users }
    }
}

impl Installation {
    /// `site.ENABLE_USER_SITE`
    pub fn has_user_site(&self) -> bool {
        !self.denies_user_site() && self.includes_system()
    }

    /// `sys.flags.no_user_site`
    pub fn denies_user_site(&self) -> bool {
        self.is_isolated
            || self.site.denies_users.unwrap_or_else(|| variable("PYTHONNOUSERSITE").is_some())
    }

    pub fn includes_system(&self) -> bool {
        self.venv.as_ref().is_none_or(|venv| venv.includes_system)
    }

    pub fn packages(&self) -> Packages {
        let mut packages = Packages::default();
        if self.site.denies_all {
            return packages;
        }
        for (folder, owner) in self.site_folders() {
            if folder.is_dir() && packages.add(&folder, &owner) && !self.is_isolated {
                path_files(&folder).into_iter().for_each(|file| packages.read(file, &owner));
            }
        }
        packages
    }

    /// The folders that may hold packages.
    fn site_folders(&self) -> Vec<(PathBuf, Owner)> {
        let mut folders = Vec::new();
        if let Some(venv) = &self.venv {
            let [usual, lib64] = version_folders(&venv.folder, self.version);
            // In most virtual environments, lib64 is a link to lib.
            let lib64 = Some(lib64).filter(|_| !venv.folder.join("lib64").is_symlink());
            let own = lib64.into_iter().chain([usual]);
            folders.extend(own.map(|folder| (folder.join("site-packages"), Owner::Venv)));
        }
        let Ok(library) = &self.library else { return folders };
        if self.has_user_site() {
            folders.extend(user_folder(library).map(|folder| (folder, Owner::User)));
        }
        if self.includes_system() && !library.is_builtin() {
            folders.extend(system_folders(library).into_iter().map(|at| (at, Owner::Installation)));
        }
        folders
    }
}

/// Where `pip install --user` puts packages (PEP 370).
fn user_folder(library: &Library) -> Option<PathBuf> {
    let version = library.version;
    let (base, within) = match library.folder.iter().any(|name| name == "Python.framework") {
        true => (format!("Library/Python/{version}"), "python".into()),
        false => (".local".into(), format!("python{version}")),
    };
    let base = variable("PYTHONUSERBASE").or_else(|| Some(env::home_dir()?.join(base)))?;
    path::absolute(base.join(format!("lib/{within}/site-packages"))).ok()
}

fn system_folders(library: &Library) -> Vec<PathBuf> {
    let (prefix, version) = (library.prefix(), library.version);
    let (own, local) = (library.folder.join("site-packages"), prefix.join("local"));
    let site = |prefix: &Path| version_folders(prefix, version).map(|at| at.join("site-packages"));
    if !version_folders(prefix, version).contains(&library.folder) {
        vec![own]
    } else if library.platform_folder() == "lib64" {
        // Fedora's pip installs under /usr/local, which may also hold another CPython.
        let is_ours = Library::folder_under(&local, version).is_none();
        let local = is_ours.then(|| site(&local)).into_iter().flatten().rev();
        local.chain(site(prefix).into_iter().rev()).collect()
    } else {
        // Only Debian has the first three.
        vec![
            local.join(format!("lib/python{version}/dist-packages")),
            prefix.join("lib/python3/dist-packages"),
            library.folder.join("dist-packages"),
            own,
        ]
    }
}

/// The `.pth` files of a folder that are not hidden, in alphabetical order.
fn path_files(folder: &Path) -> Vec<PathBuf> {
    let names = fs::read_dir(folder).into_iter().flatten().flatten().map(|it| it.file_name());
    let is_wanted = |name: &[u8]| name.ends_with(b".pth") && !name.starts_with(b".");
    let names = names.filter(|name| is_wanted(name.as_encoded_bytes()));
    let mut files: Vec<PathBuf> = names.map(|name| folder.join(name)).collect();
    files.sort();
    files
}

impl Packages {
    /// Whether the folder is new.
    fn add(&mut self, folder: &Path, owner: &Owner) -> bool {
        let is_new = self.folders.iter().all(|(held, _)| held != folder);
        if is_new {
            self.folders.push((folder.into(), owner.clone()));
        }
        is_new
    }

    /// A line of a `.pth` file is a comment, or code that starts with `import`, or a path.
    fn read(&mut self, file: PathBuf, owner: &Owner) {
        let (Some(folder), Ok(content)) = (file.parent(), fs::read(&file)) else { return };
        let (content, mut code) = (String::from_utf8_lossy(&content), Vec::new());
        for line in content.trim_start_matches('\u{feff}').lines().map(str::trim_end) {
            if line.starts_with("import ") || line.starts_with("import\t") {
                code.push(line);
            } else if !line.is_empty() && !line.starts_with('#') {
                let named = normalised(&folder.join(line));
                if named.exists() {
                    self.add(&named, &Owner::PathFile(file.clone()));
                }
            }
        }
        // The installation's own hooks are there for CPython, and every program would pay for them.
        let is_wanted = |line: &&str| *owner != Owner::Installation || finds_modules(line, folder);
        if code.iter().any(is_wanted) && !FOR_BUILDING.iter().any(|name| file.ends_with(name)) {
            self.to_run.push(file);
        } else if !code.is_empty() {
            self.not_run.push(file);
        }
    }
}

/// Whether a line of code works on the import machinery, or starts a module that was installed
/// beside its file, as those of editable installs do.
fn finds_modules(line: &str, folder: &Path) -> bool {
    let mut words = line.split(|it: char| !it.is_alphanumeric() && it != '_');
    let first = words.by_ref().skip(1).find(|word| !word.is_empty()).unwrap_or_default();
    IMPORT_MACHINERY.iter().any(|name| line.contains(name))
        || [format!("{first}.py"), format!("{first}/__init__.py")]
            .iter()
            .any(|it| folder.join(it).is_file())
}

/// An absolute path with no `..`, as `os.path.normpath` makes it.
fn normalised(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        if component == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(component);
        }
    }
    plain
}

impl fmt::Display for Owner {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Owner::Venv => write!(out, "it is the virtual environment's"),
            Owner::User => write!(out, "it is the user's"),
            Owner::Installation => write!(out, "it is the installation's"),
            Owner::PathFile(file) => write!(out, "{} names it", file.display()),
        }
    }
}
