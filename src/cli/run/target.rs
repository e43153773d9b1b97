//! What a run starts from, and the term that starts it.

use std::ffi::OsStr;
use std::path::{self, Path, PathBuf};
use std::{env, fs};

use anyhow::{Result, ensure};

use crate::cli::input::Input;
use crate::link::Prelude;
use crate::link::host::Program;
use crate::link::options::Options;
use crate::syntax::{Term, build};

pub enum Target {
    Text(Input),
    Module(String),
    /// A folder or a zip file that has a `__main__.py`.
    Folder(PathBuf),
}

impl Target {
    pub fn of_code(code: impl AsRef<OsStr>) -> Target {
        Target::Text(Input::of_code(code.as_ref()))
    }

    pub fn of_path(path: &Path) -> Result<Target> {
        let is_in_zip = || {
            let file = path.ancestors().find(|outer| outer.is_file());
            file.is_some_and(|file| fs::read(file).is_ok_and(|bytes| is_zip(&bytes)))
        };
        match Input::of_file(path) {
            Ok(input) if input.program != Program::Stdin && is_zip(input.bytes()) => {}
            Ok(input) => return Ok(Target::Text(input.made_absolute())),
            Err(error) => ensure!(path.is_dir() || is_in_zip(), error),
        }
        Ok(Target::Folder(path.into()))
    }

    pub fn input(&self) -> Option<&Input> {
        match self {
            Target::Text(input) => Some(input),
            Target::Module(_) | Target::Folder(_) => None,
        }
    }

    pub fn program(&self) -> Program {
        match self {
            Target::Text(input) => input.program.clone(),
            Target::Module(_) => Program::Module,
            Target::Folder(path) => Program::File(path.clone()),
        }
    }

    /// Options change how a script is compiled, and what becomes of its warnings and its errors. So
    /// with any, the prelude compiles it, once it has obeyed them.
    pub fn link(&self, prelude: &Prelude, options: &Options) -> Result<Term> {
        let main = match self {
            Target::Text(input) if input.is_notation() || !options.need_obeying() => {
                return Ok(prelude.link_to_run(input.term_to_run(prelude.version())?, &input.name)?);
            }
            Target::Text(input) => {
                build::call("%run-source", [input.literal(), build::string(&input.name)])
            }
            Target::Module(name) => build::call("%run-module", [build::string(name)]),
            Target::Folder(path) => {
                let place = if path == "." { env::current_dir()? } else { path::absolute(path)? };
                build::call("%run-folder", [build::bytes(place.as_os_str().as_encoded_bytes())])
            }
        };
        Ok(prelude.link_to_run(main, "")?)
    }
}

/// A zip file may start with anything, such as a `#!` line, and has a certain record near its end.
/// That holds a zero byte, which no source does.
fn is_zip(bytes: &[u8]) -> bool {
    let end = &bytes[bytes.len().saturating_sub(usize::from(u16::MAX) + 22)..];
    memchr::memchr(0, end).is_some() && memchr::memmem::rfind(end, b"PK\x05\x06").is_some()
}
