//! The CPython that is compared with: its executable, its version, its library and its packages.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::execution::Job;
use super::{Error, Interpreter};
use crate::desugar::Version;
use crate::link::installation::{Library, Request};

/// Prints the release, the executable, the library and the virtual environment. The last line is
/// what a wrapper might have changed.
const DESCRIBE: &str = "\
import os, sys
lines = ['Python %d.%d.%d' % sys.version_info[:3], sys.executable, os.path.dirname(os.__file__),
         'none' if sys.prefix == sys.base_prefix else sys.prefix,
         repr((sys.flags, sys.path, sys.warnoptions, sys._xoptions))]
sys.stdout.buffer.write(os.fsencode('\\n'.join(lines)))";

const TIME_LIMIT: Duration = Duration::from_secs(60);

#[derive(Clone, Debug)]
pub struct Oracle {
    pub interpreter: Interpreter,
    /// Such as `Python 3.12.1`.
    pub release: String,
    /// `None` if lpy does not have it.
    pub version: Option<Version>,
    /// What makes lpy import from where it does, as far as that is known.
    pub imports: Request,
}

impl Oracle {
    /// Asks a command what it is. A shim, which might start another Python in another folder,
    /// gives way to the executable behind it, if that gives the same answers by itself.
    pub fn resolve(command: &Path, stop: &AtomicBool) -> Result<Oracle, Error> {
        let answer = describe(command, stop)?;
        let lines: Vec<&OsStr> =
            answer.split(|byte| *byte == b'\n').map(OsStr::from_bytes).collect();
        match lines[..] {
            [release, executable, library, venv, _]
                if release.as_bytes().starts_with(b"Python ") =>
            {
                let real = Path::new(executable);
                let is_same = real.is_absolute()
                    && (real == command || describe(real, stop).is_ok_and(|own| own == answer));
                let stdlib =
                    Library::named(library.as_ref(), "the oracle").ok().map(|it| it.folder);
                let imports = Request { stdlib, venv: Some(venv.into()), ..Request::default() };
                Ok(Oracle::new(if is_same { real } else { command }, release.as_bytes(), imports))
            }
            _ => Ok(Oracle::new(command, &ask(command, &[], "-V", stop)?, Request::default())),
        }
    }

    fn new(executable: &Path, release: &[u8], imports: Request) -> Oracle {
        let release = String::from_utf8_lossy(release);
        let number = release.trim().strip_prefix("Python ");
        Oracle {
            interpreter: Interpreter { executable: executable.into(), arguments: Vec::new() },
            release: number.map_or("not Python 3".into(), |number| format!("Python {number}")),
            version: version_of_release(release.trim()),
            imports,
        }
    }
}

/// 3.12 for `Python 3.12.1`, if lpy has it.
pub(super) fn version_of_release(release: &str) -> Option<Version> {
    Version::ALL.iter().copied().find(|version| release.starts_with(&format!("Python {version}.")))
}

fn describe(command: &Path, stop: &AtomicBool) -> Result<Vec<u8>, Error> {
    ask(command, &["-c"], DESCRIBE, stop)
}

fn ask(command: &Path, options: &[&str], last: &str, stop: &AtomicBool) -> Result<Vec<u8>, Error> {
    let arguments = options.iter().map(|option| option.into()).collect();
    let interpreter = Interpreter { executable: command.into(), arguments };
    let job = Job {
        folder: Path::new("."),
        arguments: &[last.into()],
        input: None,
        time_limit: TIME_LIMIT,
    };
    Ok(interpreter.execute(&job, stop)?.1)
}
