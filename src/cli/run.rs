//! `lpy run`

use std::ffi::OsString;
use std::path::Path;

use crate::delta::engine::{Engine, Stop};
use crate::link::host::{Program, Settings};
use crate::link::{EngineKind, Limit, exit_status, system_host};
use crate::machine::Machine;
use crate::syntax::{Format, Kind, Term, build, print_line};
use crate::trace::Describer;
use clap::ArgGroup;

use super::input::Input;
use super::language::{Edits, Python};
use super::limits::Limits;
use super::{Status, complain, say};

#[derive(clap::Args)]
#[command(group = ArgGroup::new("program").required(true))]
#[command(override_usage = "lpy run [OPTIONS] <FILE | - | -c CODE | -m MODULE> [ARG]...")]
pub struct Arguments {
    /// A Python script, a .lpi file, or - for standard input; then the program's arguments
    #[arg(group = "program", trailing_var_arg = true)]
    file: Vec<OsString>,
    /// Run this text
    #[arg(short = 'c', group = "program", num_args = 1.., allow_hyphen_values = true)]
    code: Vec<OsString>,
    /// Run a module as a script
    #[arg(short = 'm', group = "program", num_args = 1.., allow_hyphen_values = true)]
    module: Vec<OsString>,
    /// Run a λπ term with no prelude, and print the final term
    #[arg(long, conflicts_with = "module")]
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
    #[command(flatten)]
    python: Python,
    #[command(flatten)]
    edits: Edits,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: Arguments) -> Status {
    let Arguments { file, code, module, bare, engine, collect_always, profile, warm_up, .. } =
        arguments;
    let Arguments { python, edits, limits, .. } = arguments;
    let input = match (file.first(), code.first()) {
        (Some(file), _) => Some(Input::of_file(Path::new(file))?.made_absolute()),
        (None, code) => code.map(|code| Input::of_code(code)),
    };
    let settings = python.choose(input.as_ref())?;
    let prelude = edits.prelude(settings.version)?;
    let program = input.as_ref().map_or(Program::Module, |input| input.program.clone());
    let name = module.first().map(|name| build::string(&name.to_string_lossy()));
    let arguments = [file, code, module].into_iter().flatten().skip(1).collect();
    // The limits hold from here, since desugaring can take any amount of time and memory.
    let host = limits.host(Settings { program, arguments, ..settings }, prelude.clone());
    let term = match input {
        Some(input) if bare => prelude.complete(input.notation()?)?,
        Some(input) => prelude.link_to_run(input.term_to_run(prelude.version())?, &input.name)?,
        None => prelude.link_to_run(build::call("%run-module", name), "")?,
    };

    // The process is about to end, so freeing the store or the term would only take time.
    std::mem::forget(term.clone());
    if profile {
        let (stop, report) = Machine::new(term, host).profile();
        complain(format_args!("{report}"));
        return Ok(exit_status(stop));
    }
    let engine = Box::<dyn Engine>::leak(match warm_up {
        Some(calls) => Box::new(Machine::with_warm_up(term, host, calls)),
        None => engine.start(term, host),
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
        complain(format_args!("lpy: {limit}"));
    } else if let Stop::Err(value) = stop {
        let value = Describer::new(engine.store(), 1000).describe(engine.store(), value);
        complain(format_args!("lpy: the program ended in (err {value})"));
    }
    exit_status(stop)
}
