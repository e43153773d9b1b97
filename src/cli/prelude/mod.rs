//! `lpy prelude`

mod files;

use std::path::PathBuf;

use anyhow::bail;

use super::language::{Edits, Python};
use super::{Status, say};
use crate::delta::{Primitive, Role, language, library, primitive};
use crate::desugar::Version;
use crate::link::{Definition, Prelude};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    request: Request,
    #[command(flatten)]
    python: Python,
    #[command(flatten)]
    edits: Edits,
}

#[derive(clap::Args)]
#[group(multiple = false)]
struct Request {
    /// A definition such as %add, a primitive such as '#num+', or a Python name such as list.append
    name: Option<String>,
    /// Report undefined names, unknown primitives, wrong numbers of arguments and stray shortcuts
    #[arg(long)]
    check: bool,
    /// List the primitives by group, and mark those that are shortcuts
    #[arg(long)]
    primitives: bool,
    /// List the shortcuts that are declared in λπ
    #[arg(long)]
    shortcuts: bool,
    /// Print what this version of Python changed
    #[arg(long, value_name = "VERSION", conflicts_with_all = ["with", "no_shortcuts"])]
    changes: Option<Version>,
    /// Write the prelude, for every version, to a folder that works as LPY_PRELUDE
    #[arg(long, value_name = "DIR", conflicts_with_all = ["with", "no_shortcuts"])]
    export: Option<PathBuf>,
}

pub fn run(Arguments { request, python, edits }: Arguments) -> Status {
    let prelude = || edits.prelude(python.choose(None)?.version);
    match request {
        Request { name: Some(name), .. } => show(&prelude()?.remarked(), &name),
        Request { check: true, .. } => check(&prelude()?),
        Request { primitives: true, .. } => list_primitives(),
        Request { shortcuts: true, .. } => list_shortcuts(&prelude()?),
        Request { changes: Some(version), .. } => files::show_changes(version),
        Request { export: Some(folder), .. } => files::export(&folder),
        _ => list(&prelude()?.definitions()?),
    }
}

fn check(prelude: &Prelude) -> Status {
    let mistakes = prelude.mistakes()?;
    mistakes.iter().try_for_each(say)?;
    Ok((!mistakes.is_empty()).into())
}

fn list(definitions: &[Definition]) -> Status {
    for Definition { name, file, line, .. } in definitions {
        name.iter().try_for_each(|name| say(format_args!("{name:<39} {file}:{line}")))?;
    }
    Ok(0)
}

fn list_shortcuts(prelude: &Prelude) -> Status {
    for found in prelude.shortcuts()? {
        say(format_args!("{:<39} {}:{}", found.within, found.place.file, found.place.line))?;
    }
    Ok(0)
}

fn list_primitives() -> Status {
    say(";;; The primitives that the language stands on.")?;
    list_groups(language::GROUPS)?;
    say("\n;;; The primitives that only serve library modules.")?;
    list_groups(library::GROUPS)
}

fn list_groups(groups: &[(&str, &[Primitive])]) -> Status {
    for (heading, primitives) in groups {
        say(format_args!("\n;; {heading}"))?;
        for Primitive { name, role, about, .. } in *primitives {
            let mark = if *role == Role::Shortcut { " [shortcut]" } else { "" };
            say(format_args!("#{name} {about}{mark}"))?;
        }
    }
    Ok(0)
}

/// Prints what Python knows by `name`, and every form that defines or extends it as a name of the
/// prelude, whose `%` or `#` may be left out.
fn show(prelude: &Prelude, name: &str) -> Status {
    let definitions = prelude.definitions()?;
    let class = prelude.prelude_name(name)?;
    let is_named = |found: &str| {
        found == name || found.strip_prefix('%') == Some(name) || class == Some(found)
    };
    let forms = definitions.iter().filter(|form| form.name.is_some_and(is_named));
    let mut excerpts = if class.is_some() { Vec::new() } else { prelude.member(name)? };
    excerpts.extend(forms.map(Definition::whole));
    let mut parts: Vec<String> =
        excerpts.iter().map(|at| format!(";;; {}:{}\n{}", at.file, at.line, at.text)).collect();
    if let Some(found) = primitive(name.strip_prefix('#').unwrap_or(name))
        && !definitions.iter().any(|form| form.name.is_some_and(is_named))
    {
        let role = if found.role == Role::Shortcut { ", and a shortcut" } else { "" };
        parts.push(format!(";;; A primitive{role}.\n#{} {}", found.name, found.about));
    }
    if parts.is_empty() {
        bail!("the prelude does not define {name}; `lpy prelude` lists what it does");
    }
    say(parts.join("\n\n"))?;
    Ok(0)
}
