//! `lpy desugar`

use crate::link::Prelude;
use crate::syntax::{Format, print, print_json};

use super::input::Origin;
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

pub fn run(Arguments { origin, format, linked }: Arguments) -> Status {
    let input = origin.load()?;
    let mut term = input.term()?;
    if linked {
        term = Prelude::from_environment()?.link(term, &input.name)?;
    }
    say(match format {
        Notation::Short => print(&term, Format::Short),
        Notation::Explicit => print(&term, Format::Explicit),
        Notation::Json => print_json(&term),
    })?;
    Ok(0)
}
