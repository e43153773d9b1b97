//! `lpy scopes`

use crate::desugar;
use anyhow::ensure;

use super::input::Origin;
use super::language::Python;
use super::{Status, say};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    origin: Origin,
    /// How to write the scopes
    #[arg(long, value_enum, default_value_t)]
    format: Layout,
    #[command(flatten)]
    python: Python,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Layout {
    /// For people
    #[default]
    Table,
    /// A tree of {"name", "kind", "line", "symbols", "children"}
    Json,
}

pub fn run(Arguments { origin, format, python }: Arguments) -> Status {
    let input = origin.load()?;
    ensure!(!input.is_notation(), "{} is λπ, and only Python has scopes to resolve", input.name);
    let scopes = desugar::scopes(&input.source(python.choose(None)?.version)?)?;
    match format {
        Layout::Table => say(scopes.to_string().trim_end())?,
        Layout::Json => say(format_args!("{:#}", scopes.to_json()))?,
    }
    Ok(0)
}
