//! `lpy prelude`

use crate::delta::primitive;
use crate::link::Definition;
use anyhow::bail;

use super::language::{Edits, Python};
use super::{Status, say};

#[derive(clap::Args)]
pub struct Arguments {
    /// A definition such as %add, or a primitive such as '#num+'
    name: Option<String>,
    /// Report undefined names, unknown primitives and wrong numbers of arguments
    #[arg(long, conflicts_with = "name")]
    check: bool,
    #[command(flatten)]
    python: Python,
    #[command(flatten)]
    edits: Edits,
}

pub fn run(Arguments { name, check, python, edits }: Arguments) -> Status {
    let prelude = edits.prelude(python.choose(None)?.version)?;
    if check {
        let mistakes = prelude.mistakes()?;
        mistakes.iter().try_for_each(say)?;
        return Ok((!mistakes.is_empty()).into());
    }
    let definitions = prelude.definitions()?;
    match name {
        Some(name) => show(&definitions, &name),
        None => list(&definitions),
    }
}

fn list(definitions: &[Definition]) -> Status {
    for Definition { name, file, line, .. } in definitions {
        name.iter().try_for_each(|name| say(format_args!("{name:<39} {file}:{line}")))?;
    }
    Ok(0)
}

/// Prints every form that defines or extends `name`, whose `%` or `#` may be left out.
fn show(definitions: &[Definition], name: &str) -> Status {
    let is_named = |found: &str| found == name || found.strip_prefix('%') == Some(name);
    let forms = definitions.iter().filter(|form| form.name.is_some_and(is_named));
    let forms: Vec<_> =
        forms.map(|at| format!(";;; {}:{}\n{}", at.file, at.line, at.text)).collect();
    if !forms.is_empty() {
        say(forms.join("\n\n"))?;
    } else if let Some(found) = primitive(name.strip_prefix('#').unwrap_or(name)) {
        say(format_args!(";;; A primitive.\n#{} {}", found.name, found.about))?;
    } else {
        bail!("the prelude does not define {name}; `lpy prelude` lists what it does");
    }
    Ok(0)
}
