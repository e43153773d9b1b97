//! The command line: one file for each subcommand, and what becomes of their errors.

mod colour;
mod compare;
mod completions;
mod desugar;
mod explain;
mod explore;
mod info;
mod input;
mod language;
mod limits;
mod prelude;
mod repl;
mod rules;
mod run;
mod schedule;
mod scopes;
#[cfg_attr(not(feature = "serve"), path = "serve/absent.rs")]
mod serve;
mod trace;

use std::env;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;

use crate::desugar::SyntaxError;
use crate::link::installation::{Implied, is_called_python};
use crate::syntax::ReadError;
use clap::{Parser, Subcommand};
use run::Manner;

/// An executable semantics of Python 3.11 to 3.14.
#[derive(Parser)]
#[command(name = "lpy", version)]
#[command(after_help = "\
The word `run` may be left out, so that lpy takes python3's place: `lpy script.py`, `lpy -m pip`.")]
struct Lpy {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(about = run::ABOUT)]
    Run(run::Arguments),
    /// Print the λπ term that a script means
    Desugar(desugar::Arguments),
    /// Tell what each operation of a program did, and why
    Explain(explain::Arguments),
    /// Show each step that a program takes
    Trace(trace::Arguments),
    /// Run a program under many schedules of its threads, to find races and deadlocks
    Explore(explore::Arguments),
    /// Open a playground in the browser
    Serve(serve::Arguments),
    /// Run programs under lpy and CPython, and show where they differ
    Compare(compare::Arguments),
    /// Show how each name in each scope of a script is resolved
    Scopes(scopes::Arguments),
    /// List the prelude, or print one of its definitions
    Prelude(prelude::Arguments),
    /// Run a small language that is defined by inference rules
    Rules(rules::Arguments),
    /// Run Python an entry at a time, and look into any snippet
    Repl(repl::Arguments),
    /// Say which version, library and packages a run would use, and why
    Info(info::Arguments),
    /// Print a script that completes lpy's commands in a shell
    Completions(completions::Arguments),
}

/// The exit status of a subcommand, or why it could not do its work.
type Status = anyhow::Result<i32>;

/// Does what the command line asks, and gives the exit status.
pub fn main() -> i32 {
    let words: Vec<OsString> = env::args_os().collect();
    let status = match words.split_first().and_then(|(name, rest)| as_run(name.as_ref(), rest)) {
        Some((manner, words)) => run::run(run::words::parse(words), manner),
        None => obey(Lpy::parse_from(&words).command),
    };
    status.unwrap_or_else(|error| report(&error))
}

/// The options and the program, if the words after the command's name ask for a run.
fn as_run<'a>(name: &Path, words: &'a [OsString]) -> Option<(Manner, &'a [OsString])> {
    if is_called_python(name) {
        return Some((Manner::Python3, words));
    }
    let (first, rest) = words.split_first()?;
    let is_for_python = match &*first.to_string_lossy() {
        "run" => return Some((Manner::Subcommand, rest)),
        "-h" | "--help" | "help" => false,
        // A program that asks this of `sys.executable` wants the version of Python.
        "-V" | "--version" => name.is_absolute() && Implied::by_parent().is_some(),
        word if word.starts_with('-') || word.contains(['.', '/']) => true,
        word => !Command::has_subcommand(word) && Path::new(first).exists(),
    };
    is_for_python.then_some((Manner::Python3, words))
}

fn obey(command: Command) -> Status {
    match command {
        Command::Run(arguments) => run::run(arguments, Manner::Subcommand),
        Command::Desugar(arguments) => desugar::run(arguments),
        Command::Explain(arguments) => explain::run(arguments),
        Command::Trace(arguments) => trace::run(arguments),
        Command::Explore(arguments) => explore::run(arguments),
        Command::Serve(arguments) => serve::run(arguments),
        Command::Compare(arguments) => compare::run(arguments),
        Command::Scopes(arguments) => scopes::run(arguments),
        Command::Prelude(arguments) => prelude::run(arguments),
        Command::Rules(arguments) => rules::run(arguments),
        Command::Repl(arguments) => repl::run(arguments),
        Command::Info(arguments) => info::run(arguments),
        Command::Completions(arguments) => completions::run(arguments),
    }
}

fn report(error: &anyhow::Error) -> i32 {
    if error
        .downcast_ref()
        .is_some_and(|error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe)
    {
        0
    } else if error.is::<SyntaxError>() || error.is::<ReadError>() {
        complain(colour::refusal(&error.to_string()));
        1
    } else {
        complain(format_args!("lpy: {error:#}"));
        2
    }
}

/// Writes a line to standard error. If that fails, there is nobody left to tell.
fn complain(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{}", colour::complaint(&message.to_string()));
}

/// Writes a line to standard output.
fn say(text: impl std::fmt::Display) -> io::Result<()> {
    writeln!(io::stdout().lock(), "{text}")
}
