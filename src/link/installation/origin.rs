//! What the way in which lpy was started says of its Python: the link that it was started through,
//! and the lpy that is its parent.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{self, Path, PathBuf};

use super::{Installation, Request, Venv, leading_version, number_in_name, places, variable};
use crate::desugar::Version;

/// The variable in which a run tells its children of its Python, as `VERSION:VENV:LIBRARY`.
pub const PARENT: &str = "LPY_PARENT";

/// A choice of Python that no option made.
#[derive(Clone, Debug)]
pub struct Implied {
    pub version: Version,
    pub request: Request,
}

impl Implied {
    /// That of the lpy which started this one.
    pub fn by_parent() -> Option<Implied> {
        let value = variable(PARENT)?;
        let mut parts = value.as_os_str().as_bytes().splitn(3, |byte| *byte == b':');
        let version = str::from_utf8(parts.next()?).ok()?.parse().ok()?;
        let mut folder = || {
            parts.next().filter(|part| !part.is_empty()).map(|part| OsStr::from_bytes(part).into())
        };
        let (venv, stdlib) = (folder(), folder());
        let request = Request { stdlib, venv, by: Some(PARENT), ..Request::default() };
        Some(Implied { version, request })
    }

    /// That of the virtual environment in whose `bin` a program or a script is.
    pub fn by_place(program: &Path, by: &'static str) -> Option<Implied> {
        program.parent().filter(|folder| folder.ends_with("bin"))?;
        let venv = Venv::of_program(program)?;
        let request = Request { venv: Some(venv.folder), by: Some(by), ..Request::default() };
        Some(Implied { version: venv.version?, request })
    }

    /// That of a link with a name such as `python3.12`.
    pub fn by_name(program: &Path) -> Option<Implied> {
        let request = Request { by: Some("the command's name"), ..Request::default() };
        Some(Implied { version: leading_version(number_in_name(program)?)?, request })
    }
}

/// Whether a command is called `python`, `python3` or the like.
pub fn is_called_python(command: &Path) -> bool {
    command.file_name().is_some_and(|name| name.as_bytes().starts_with(b"python"))
}

/// Where a command is, with its links not followed.
pub fn place_of_command(command: &Path) -> Option<PathBuf> {
    let place = match command.as_os_str().as_bytes().contains(&b'/') {
        true => command.into(),
        false if is_called_python(command) => places::on_path(command.to_str()?.into()).next()?,
        false => return None,
    };
    path::absolute(place).ok()
}

impl Installation {
    /// The value of [`PARENT`] that gives a child this Python.
    pub fn bequest(&self) -> OsString {
        let mut value = OsString::from(format!("{}:", self.version));
        value.push(self.venv.as_ref().map_or(Path::new("none"), |venv| &venv.folder));
        value.push(":");
        self.library.iter().for_each(|library| value.push(&library.folder));
        value
    }
}
