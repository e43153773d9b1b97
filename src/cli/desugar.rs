//! `lpy desugar`

use crate::link::saved;
use crate::syntax::{Format, print, print_json};

use super::input::Origin;
use super::language::{Edits, Python};
use super::{Status, say};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    origin: Origin,
    /// How to write the term
    #[arg(long, value_enum, default_value_t)]
    format: Notation,
    /// Put the prelude before the program
    #[arg(long)]
    linked: bool,
    #[command(flatten)]
    python: Python,
    #[command(flatten)]
    edits: Edits,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Notation {
    /// With abbreviations
    #[default]
    Short,
    /// In the grammar of the Redex model, and the extensions
    Explicit,
    /// As a JSON tree, with source spans
    Json,
}

pub fn run(Arguments { origin, format, linked, python, edits }: Arguments) -> Status {
    let input = origin.load()?;
    let version = python.choose(Some(&input))?.version;
    let mut term = input.term(version)?;
    if linked {
        term = edits.prelude(version)?.link(term, &input.name)?;
    }
    let headed = |format| format!("{}\n{}", saved::heading(version), print(&term, format));
    say(match format {
        Notation::Short => headed(Format::Short),
        Notation::Explicit => headed(Format::Explicit),
        Notation::Json => print_json(&term, version.number()),
    })?;
    Ok(0)
}
