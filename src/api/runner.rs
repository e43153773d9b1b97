//! Running a term within limits.

use std::ffi::OsString;
use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use super::{Error, Limit, Session, Steps, Term};
use crate::delta::engine::{self, Stop};
use crate::desugar::Version;
use crate::link::host::{Settings, Streams, SystemHost};
use crate::link::schedule::Schedule;
use crate::link::{
    EngineKind, Prelude, PreludeError, exit_status, is_linked, session, system_host,
};
use crate::reference::Reference;
use crate::syntax;
use crate::trace::{Describer, Focus, Tracer};

/// How many characters of a string an [`Ending`] shows.
const CHARACTERS: usize = 1000;

/// Which engine takes the steps. Both give a term the same meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The fast machine.
    #[default]
    Machine,
    /// The reduction rules, as they are written.
    Reference,
}

/// How to run programs. A new one sets no limit and gives no input. Output is always captured.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Runner {
    engine: Engine,
    fuel: Option<u64>,
    is_bare: bool,
    input: Vec<u8>,
    settings: Settings,
    version: Option<Version>,
    lacks_shortcuts: bool,
    /// The text and the name of each file that is laid over the prelude.
    overlays: Vec<(String, String)>,
}

/// All that came of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// How it ended.
    pub ending: Ending,
    /// What the program wrote to standard output.
    pub stdout: Vec<u8>,
    /// What it wrote to standard error, such as the traceback of an uncaught exception.
    pub stderr: Vec<u8>,
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The program exited with this status, which is 1 after an uncaught exception.
    Exit(i32),
    /// It was stopped.
    Limit(Limit),
    /// A term with no prelude became this value, written for people.
    Value(String),
    /// The term became an `err` of this value, written for people.
    Err(String),
}

impl Runner {
    /// The defaults.
    pub fn new() -> Runner {
        Runner::default()
    }

    /// Uses this engine, except for [`Runner::steps`].
    pub fn engine(self, engine: Engine) -> Runner {
        Runner { engine, ..self }
    }

    /// Stops after this many steps. The engines count differently.
    pub fn fuel(self, steps: u64) -> Runner {
        Runner { fuel: Some(steps), ..self }
    }

    /// Stops after this long, even inside one huge operation such as a power.
    pub fn timeout(mut self, time: Duration) -> Runner {
        self.settings.timeout = Some(time);
        self
    }

    /// Stops when the store outgrows this many bytes.
    pub fn max_memory(mut self, bytes: usize) -> Runner {
        self.settings.max_memory = Some(bytes);
        self
    }

    /// Whether to deny the environment, and the file system but for importing the library.
    pub fn isolated(mut self, is_isolated: bool) -> Runner {
        self.settings.isolated = is_isolated;
        self
    }

    /// Switches threads as this schedule says, with a made-up clock, and with random bytes that are
    /// the same in every run. A session takes no schedule.
    pub fn schedule(mut self, schedule: Schedule) -> Runner {
        self.settings.schedule = Some(schedule);
        self
    }

    /// Whether to run terms with no prelude. A session always has it.
    pub fn bare(self, is_bare: bool) -> Runner {
        Runner { is_bare, ..self }
    }

    /// Gives this as standard input.
    pub fn input(self, input: impl Into<Vec<u8>>) -> Runner {
        Runner { input: input.into(), ..self }
    }

    /// Gives these as `sys.argv[1:]`.
    pub fn arguments(mut self, arguments: impl IntoIterator<Item: Into<OsString>>) -> Runner {
        self.settings.arguments = arguments.into_iter().map(Into::into).collect();
        self
    }

    /// Uses this version of Python. Otherwise a term runs in its own version, and a session in 3.11.
    pub fn python_version(self, version: Version) -> Runner {
        Runner { version: Some(version), ..self }
    }

    /// Whether to take shortcuts, as a new runner does. A program means the same without them.
    pub fn shortcuts(self, are_on: bool) -> Runner {
        Runner { lacks_shortcuts: !are_on, ..self }
    }

    /// Lays this λπ over the prelude, and turns shortcuts off. `file` names the text in errors.
    pub fn with(mut self, text: impl Into<String>, file: impl Into<String>) -> Runner {
        self.overlays.push((text.into(), file.into()));
        self
    }

    /// Imports the standard library from this folder, or from the built-in one of 3.14 for
    /// `"builtin"`. If it is not that of the version in use, an import from it fails and says so.
    pub fn stdlib(mut self, folder: impl Into<PathBuf>) -> Runner {
        self.settings.python.stdlib = Some(folder.into());
        self
    }

    /// Imports packages from this virtual environment, or from no such place for `"none"`.
    /// Otherwise the active one is used. One for another version is never used.
    pub fn venv(mut self, folder: impl Into<PathBuf>) -> Runner {
        self.settings.python.venv = Some(folder.into());
        self
    }

    /// A runner for the Python that a command line has chosen.
    pub(crate) fn for_settings(settings: Settings) -> Runner {
        Runner { version: Some(settings.version), settings, ..Runner::default() }
    }

    /// Links a program with the prelude, and runs it to its end or a limit.
    pub fn run(&self, program: &Term) -> Result<Outcome, Error> {
        let (term, host) = self.prepare(program, Prelude::link_to_run)?;
        let mut engine = self.start(term, host);
        let stop = engine.run(self.fuel);
        match system_host(&mut *engine).and_then(|host| host.misfit_of_schedule()) {
            Some(misfit) if Limit::behind(stop).is_none() => Err(Error::Schedule(misfit)),
            _ => Ok(Outcome::of(&mut *engine, stop, self.is_bare)),
        }
    }

    /// The steps that `lpy trace` shows: those of the reference engine from the program's first
    /// line, with each call into the prelude as one.
    pub fn steps(&self, program: &Term) -> Result<Steps, Error> {
        self.trace(program, false)
    }

    /// The same, with every step inside the prelude too.
    pub fn all_steps(&self, program: &Term) -> Result<Steps, Error> {
        self.trace(program, true)
    }

    /// Starts a session. Each of its snippets has the fuel and the time afresh.
    pub fn session(&self) -> Result<Session, Error> {
        let prelude = self.prelude(Version::V3_11)?;
        let term = session::program(&prelude).map_err(Error::of_prelude)?;
        let settings = Settings { schedule: None, ..self.settings.clone() };
        let host = Runner { settings, ..self.clone() }.host(prelude);
        Session::start(self.start(term, host), self.fuel)
    }

    fn trace(&self, program: &Term, shows_prelude: bool) -> Result<Steps, Error> {
        let (term, host) = self.prepare(program, Prelude::link)?;
        let focus = match self.is_bare {
            true => Focus::everything(),
            false => Focus::on(&program.to_run(), &program.file, shows_prelude),
        };
        Ok(Steps::new(Tracer::new(Reference::new(term, host), focus, self.fuel), self.is_bare))
    }

    fn prepare(
        &self,
        program: &Term,
        link: fn(&Prelude, syntax::Term, &str) -> Result<syntax::Term, PreludeError>,
    ) -> Result<(syntax::Term, Box<SystemHost>), Error> {
        if let Some(asked) = self.version.filter(|asked| *asked != program.version)
            && is_linked(&program.inner)
        {
            return Err(Error::Linked { own: program.version, asked });
        }
        let prelude = self.prelude(program.version)?;
        let term = match self.is_bare {
            true => prelude.complete(program.inner.clone()),
            false => link(&prelude, program.to_run(), &program.file),
        };
        Ok((term.map_err(Error::of_prelude)?, self.host(prelude)))
    }

    fn prelude(&self, default: Version) -> Result<Prelude, Error> {
        let version = self.version.unwrap_or(default);
        let mut prelude = Prelude::from_environment(version).map_err(Error::of_prelude)?;
        if self.lacks_shortcuts {
            prelude = prelude.without_shortcuts();
        }
        for (text, file) in self.overlays.iter().cloned() {
            prelude = prelude.with(text, file).map_err(Error::of_notation)?;
        }
        Ok(prelude)
    }

    fn host(&self, prelude: Prelude) -> Box<SystemHost> {
        let streams = Streams::Captured { input: self.input.clone() };
        let (fuel, version) = (self.fuel, prelude.version());
        let settings = Settings { streams, fuel, version, ..self.settings.clone() };
        Box::new(SystemHost::new(settings, Box::new(prelude)))
    }

    fn start(&self, term: syntax::Term, host: Box<SystemHost>) -> Box<dyn engine::Engine> {
        match self.engine {
            Engine::Machine => EngineKind::Machine.start(term, host),
            Engine::Reference => EngineKind::Reference.start(term, host),
        }
    }
}

impl Outcome {
    pub(super) fn of(engine: &mut dyn engine::Engine, stop: Stop, is_bare: bool) -> Outcome {
        let ending = Ending::of(engine, stop, is_bare);
        let streams = system_host(engine).map(|host| (host.take_output(), host.take_errors()));
        let (stdout, stderr) = streams.unwrap_or_default();
        Outcome { ending, stdout, stderr }
    }
}

impl Ending {
    pub(super) fn of(engine: &mut dyn engine::Engine, stop: Stop, is_bare: bool) -> Ending {
        if Limit::behind(stop).is_some() {
            system_host(engine).into_iter().for_each(SystemHost::end_at_limit);
        }
        let store = engine.store();
        let describe = |value| Describer::new(store, CHARACTERS).describe(store, value);
        match (Limit::behind(stop), stop) {
            (Some(limit), _) => Ending::Limit(limit),
            (_, Stop::Value(value)) if is_bare => Ending::Value(describe(value)),
            (_, Stop::Err(value)) => Ending::Err(describe(value)),
            _ => Ending::Exit(exit_status(stop)),
        }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ending::Exit(status) => write!(out, "the program exited with status {status}"),
            Ending::Limit(limit) => write!(out, "{limit}"),
            Ending::Value(value) => write!(out, "the program ended in {value}"),
            Ending::Err(value) => write!(out, "the program ended in (err {value})"),
        }
    }
}
