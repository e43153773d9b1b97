//! `lpy run`, and lpy in python3's place.

mod flags;
mod target;
pub mod words;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;

use crate::delta::engine::{Engine, Stop};
use crate::link::host::Settings;
use crate::link::options::Options;
use crate::link::{EngineKind, Limit, exit_status, system_host};
use crate::machine::Machine;
use crate::syntax::{Format, Kind, Term, print_line};
use crate::trace::Describer;
use anyhow::{Result, bail};
use clap::error::ErrorKind;

use super::language::{Edits, Python, own_link};
use super::limits::Limits;
use super::schedule::Scheduling;
use super::{Status, complain, repl, say};
use flags::Flags;
use target::Target;

pub const ABOUT: &str = "Run a Python script or a λπ program";

/// How the command line asks for a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// With the word `run`.
    Subcommand,
    /// As it would ask python3, which takes its program from standard input if none is named.
    Python3,
}

#[derive(clap::Args, Default)]
#[command(override_usage = "lpy run [OPTIONS] <FILE | - | -c CODE | -m MODULE> [ARG]...")]
pub struct Arguments {
    /// A script, a folder or zip with __main__.py, a .lpi file, or - for standard input; then the
    /// program's arguments
    #[arg(trailing_var_arg = true)]
    file: Vec<OsString>,
    /// Run this text
    #[arg(short = 'c', num_args = 1.., allow_hyphen_values = true)]
    code: Vec<OsString>,
    /// Run a module as a script
    #[arg(short = 'm', num_args = 1.., allow_hyphen_values = true)]
    module: Vec<OsString>,
    /// Run a λπ term with no prelude, and print the final term
    #[arg(long, conflicts_with = "schedule")]
    bare: bool,
    /// The engine that takes the steps
    #[arg(long, value_enum, default_value_t)]
    engine: EngineKind,
    /// Collect garbage at every opportunity, as a test of the collector
    #[arg(long, hide = true)]
    collect_always: bool,
    /// List the machine's commonest instructions on standard error
    #[arg(long, hide = true, conflicts_with = "engine")]
    profile: bool,
    /// Specialise each call after it has run this many times, as a test of the machine
    #[arg(long, hide = true, conflicts_with = "engine")]
    warm_up: Option<u32>,
    /// Never translate hot code for the processor
    #[arg(long, conflicts_with = "engine")]
    no_native_code: bool,
    /// Stop at this byte of the output and list the frames, for `lpy compare`
    #[arg(long, hide = true)]
    locate_output: Option<u64>,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    python: Python,
    #[command(flatten)]
    edits: Edits,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    scheduling: Scheduling,
}

impl Arguments {
    /// The program. One that is typed at a prompt starts out empty.
    fn target(&self, options: &Options) -> Result<Target> {
        let mut target = match (self.file.first(), self.code.first(), self.module.first()) {
            _ if options.only_prompts => Target::of_code(""),
            (Some(file), ..) => Target::of_path(Path::new(file))?,
            (_, Some(code), _) => Target::of_code(code),
            (.., Some(name)) => Target::Module(name.to_string_lossy().into()),
            (None, None, None) => Target::of_path(Path::new("-"))?,
        };
        if let Target::Text(input) = &mut target
            && self.flags.skip_first_line > 0
        {
            input.skip_first_line();
        }
        Ok(target)
    }

    fn options(&mut self, manner: Manner) -> Options {
        let mut options = self.flags.options();
        let is_text = !(self.code.is_empty() && self.module.is_empty());
        options.is_unnamed = !is_text && self.file.is_empty();
        if options.is_unnamed && manner == Manner::Subcommand && !options.has("i") {
            let message = "name a program: a file, `-`, `-c CODE` or `-m MODULE`";
            words::command().error(ErrorKind::MissingRequiredArgument, message).exit();
        }
        options.only_prompts = !is_text
            && self.file.first().is_none_or(|file| file == "-")
            && (options.has("i") || manner == Manner::Python3 && io::stdin().is_terminal());
        if !self.limits.isolated {
            options.read_environment();
        }
        if manner == Manner::Python3 {
            self.python.script = self.file.first().map(Into::into);
        }
        Options {
            locate_output: self.locate_output,
            command_line: std::env::args_os().collect(),
            executable: own_link().map(|link| link.path),
            editor: Some(repl::edit_line),
            ..options
        }
    }

    /// For `-V`, the program is one that prints the version, which the prelude knows.
    fn heed_version_option(&mut self) {
        let version = match self.flags.print_version {
            0 => return,
            1 => "sys.version.split()[0]",
            _ => "sys.version",
        };
        let code = vec![format!("import sys; print('Python', {version})").into()];
        let python = std::mem::take(&mut self.python);
        *self = Arguments { code, python, flags: Flags::only_sys(), ..Arguments::default() };
    }
}

pub fn run(mut arguments: Arguments, manner: Manner) -> Status {
    arguments.heed_version_option();
    let options = arguments.options(manner);
    let target = arguments.target(&options)?;
    let Arguments { file, code, module, bare, engine, collect_always, profile, warm_up, .. } =
        arguments;
    let Arguments { python, edits, limits, no_native_code, scheduling, .. } = arguments;
    let Scheduling { schedule } = scheduling;
    let mut settings = python.choose(target.input())?;
    settings.python.options = options.clone();
    let prelude = edits.prelude(settings.version)?;
    let arguments = [file, code, module].into_iter().flatten().skip(1).collect();
    let settings = Settings { program: target.program(), arguments, schedule, ..settings };
    // The limits hold from here, since desugaring can take any amount of time and memory.
    let host = limits.host(settings, prelude.clone());
    let term = match (bare, target.input()) {
        (true, Some(input)) => prelude.complete(input.notation()?)?,
        (true, None) => bail!("--bare runs a λπ term, and not a module or a folder"),
        (false, _) => target.link(&prelude, &options)?,
    };

    // The process is about to end, so freeing the store or the term would only take time.
    std::mem::forget(term.clone());
    if profile {
        let (stop, report) = Machine::new(term, host).profile();
        complain(format_args!("{report}"));
        return Ok(exit_status(stop));
    }
    let engine = Box::<dyn Engine>::leak(match engine {
        EngineKind::Machine => {
            let machine = Machine::with_warm_up(term, host, warm_up.unwrap_or(Machine::WARM_UP));
            Box::new(if no_native_code { machine.without_native_code() } else { machine })
        }
        other => other.start(term, host),
    });
    engine.store().pace.always = collect_always;
    let stop = engine.run(limits.fuel);
    system_host(engine).into_iter().for_each(|host| host.flush());
    match bare.then(|| final_term(engine, stop)).flatten() {
        Some(term) => {
            say(print_line(&term, Format::Explicit))?;
            Ok(matches!(stop, Stop::Err(_)).into())
        }
        None => Ok(explain(engine, stop)),
    }
}

/// The value or the `err` that the term has become.
pub fn final_term(engine: &mut dyn Engine, stop: Stop) -> Option<Term> {
    match stop {
        Stop::Value(value) => Some(engine.store().term_of(value)),
        Stop::Err(value) => Some(Term::new(Kind::Err(engine.store().term_of(value)))),
        Stop::Paused | Stop::Halted(_) => None,
    }
}

/// Says why a run has stopped, unless the program chose to, and gives the exit status.
pub fn explain(engine: &mut dyn Engine, stop: Stop) -> i32 {
    if let Some(limit) = Limit::behind(stop) {
        system_host(engine).into_iter().for_each(|host| host.end_at_limit());
        complain(format_args!("lpy: {limit}"));
    } else if let Stop::Err(value) = stop {
        let value = Describer::new(engine.store(), 1000).describe(engine.store(), value);
        complain(format_args!("lpy: the program ended in (err {value})"));
    } else if let Some(misfit) = system_host(engine).and_then(|host| host.misfit_of_schedule()) {
        complain(format_args!("lpy: {misfit}"));
        return 2;
    }
    exit_status(stop)
}
