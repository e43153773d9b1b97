//! `lpy rules`

use std::io;
use std::path::PathBuf;

use anyhow::Context;

use super::language::Python;
use super::{Status, complain};
use crate::Runner;
use crate::rules::{self, Error, Options, Problem, Style, Trace};
use crate::syntax::text;

#[derive(clap::Args)]
pub struct Arguments {
    /// A .rules file
    file: PathBuf,
    /// Run this program in place of the file's `code` items
    #[arg(short = 'c', value_name = "PROGRAM", allow_hyphen_values = true)]
    program: Option<String>,
    /// Print each transition with its rule
    #[arg(long, value_name = "WHAT", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "terms")]
    trace: Option<Trace>,
    /// Print the rules as a LaTeX document, and run nothing
    #[arg(long, conflicts_with_all = ["program", "trace", "derivation"])]
    latex: bool,
    /// Print the proof tree of each transition
    #[arg(long, value_name = "STYLE", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "text")]
    derivation: Option<Style>,
    /// Stop a program after trying this many premises and conclusions
    #[arg(long, value_name = "N", default_value_t = Options::default().fuel)]
    fuel: u64,
    /// Stop at a derivation deeper than this
    #[arg(long, value_name = "N", default_value_t = Options::default().depth)]
    depth: usize,
    #[command(flatten)]
    python: Python,
}

pub fn run(arguments: Arguments) -> Status {
    let Arguments { file, program, trace, latex, derivation, fuel, depth, python } = arguments;
    let name = file.display().to_string();
    let definition = text::read_file(&file).with_context(|| format!("cannot read {name}"))?;
    let python = Runner::for_settings(python.choose(None)?);
    let options = Options { program, trace, latex, derivation, fuel, depth, python };
    let (name, error) =
        match rules::run(&definition, &options, &mut io::stdout(), Box::new(io::stderr())) {
            Ok(()) => return Ok(0),
            Err(Error::Output(error)) => return Err(error.into()),
            Err(Error::Program(error)) => ("<string>".into(), *error),
            Err(error) => (name, error),
        };
    complain(format_args!("{name}:{error}"));
    Ok(if matches!(error, Error::Definition { problem: Problem::Limit, .. }) { 124 } else { 1 })
}
