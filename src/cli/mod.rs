//! The command line: one file for each subcommand, and what becomes of their errors.

mod colour;
mod compare;
mod completions;
mod desugar;
mod info;
mod input;
mod language;
mod limits;
mod prelude;
mod repl;
mod rules;
mod run;
mod scopes;
mod trace;

use std::io::{self, Write};

use crate::desugar::SyntaxError;
use crate::syntax::ReadError;
use clap::{Parser, Subcommand};

/// An executable semantics of Python 3.11 to 3.14.
#[derive(Parser)]
#[command(name = "lpy", version)]
struct Lpy {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a Python script or a λπ program
    Run(run::Arguments),
    /// Print the λπ term that a script means
    Desugar(desugar::Arguments),
    /// Show each step that a program takes
    Trace(trace::Arguments),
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
    let status = match Lpy::parse().command {
        Command::Run(arguments) => run::run(arguments),
        Command::Desugar(arguments) => desugar::run(arguments),
        Command::Trace(arguments) => trace::run(arguments),
        Command::Compare(arguments) => compare::run(arguments),
        Command::Scopes(arguments) => scopes::run(arguments),
        Command::Prelude(arguments) => prelude::run(arguments),
        Command::Rules(arguments) => rules::run(arguments),
        Command::Repl(arguments) => repl::run(arguments),
        Command::Info(arguments) => info::run(arguments),
        Command::Completions(arguments) => completions::run(arguments),
    };
    status.unwrap_or_else(|error| report(&error))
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
