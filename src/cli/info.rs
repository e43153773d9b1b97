//! `lpy info`

use std::fmt::Display;
use std::io;

use crate::link::installation::{Installation, Request, builtin};

use super::language::Python;
use super::{Status, say};

#[derive(clap::Args)]
pub struct Arguments {
    /// Print the licences of lpy and of the built-in library instead
    #[arg(long, alias = "licenses")]
    licences: bool,
    #[command(flatten)]
    python: Python,
}

pub fn run(Arguments { licences, python }: Arguments) -> Status {
    if licences {
        return print_licences();
    }
    let (version, reason) = python.version(None)?;
    let found = Installation::find(version, &python.request(), false);
    say(format_args!("{:<10}{}", "lpy", env!("CARGO_PKG_VERSION")))?;
    row("version", version, reason)?;
    match &found.library {
        Ok(library) => {
            let note = match library.patch_release() {
                _ if library.is_builtin() => " (built in)".into(),
                Some(patch) => format!(" ({version}.{patch})"),
                None => String::new(),
            };
            row("library", format_args!("{}{note}", library.folder.display()), &library.origin)?;
        }
        Err(why) => say(format_args!("{:<10}none: {why}", "library"))?,
    }
    print_venv(&found, &python.request())?;
    print_packages(&found)?;
    Ok(0)
}

fn row(heading: &str, value: impl Display, reason: impl Display) -> io::Result<()> {
    say(format_args!("{heading:<10}{value}\n{:<12}because {reason}", ""))
}

fn print_venv(found: &Installation, request: &Request) -> io::Result<()> {
    match (&found.venv, request.active_venv()) {
        (Some(venv), _) => {
            row("venv", venv.folder.display(), format_args!("{} leads to it", venv.found_by))
        }
        (None, Some(other)) => {
            let why =
                format_args!("{} is not for Python {}", other.folder.display(), found.version);
            row("venv", "none", why)
        }
        (None, None) => say(format_args!("{:<10}none", "venv")),
    }
}

fn print_packages(found: &Installation) -> io::Result<()> {
    let packages = found.packages();
    if packages.folders.is_empty() {
        say(format_args!("{:<10}none", "packages"))?;
    }
    for (folder, owner) in &packages.folders {
        row("packages", folder.display(), owner)?;
    }
    for (heading, files) in [("runs", &packages.to_run), ("skips", &packages.not_run)] {
        for file in files {
            say(format_args!("{heading:<10}the code in {}", file.display()))?;
        }
    }
    Ok(())
}

fn print_licences() -> Status {
    say(include_str!("../../LICENSE").trim_end())?;
    if let Some(licence) = builtin::licence() {
        let licence = String::from_utf8_lossy(&licence);
        say(format_args!("\n{}\n{}", include_str!("../../NOTICE"), licence.trim_end()))?;
    }
    Ok(0)
}
