//! `lpy prelude --changes` and `--export`, which give the prelude's files as they are.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, bail};

use crate::cli::{Status, say};
use crate::desugar::{Feature, Version};
use crate::link::Prelude;

/// Prints the files of one version, those for the language first. Whatever is not λπ is printed as
/// a comment.
pub fn show_changes(version: Version) -> Status {
    let Some(previous) = Version::ALL.iter().rfind(|earlier| **earlier < version) else {
        bail!("Python {version} is the base of the prelude; only later versions have changes");
    };
    let (mut files, folder) = (Prelude::files_from_environment()?, format!("versions/{version}/"));
    files.retain(|file| file.name.starts_with(&folder));
    files.sort_by_key(|file| file.name[folder.len()..].contains('/'));
    say(format_args!(";;;; What changed from Python {previous} to {version}."))?;
    say("\n;;;; In the desugarer")?;
    for (feature, about) in Feature::ALL.iter().filter(|(feature, _)| feature.since() == version) {
        say(format_args!(";; {feature:?}:{about}"))?;
    }
    for file in files {
        say(format_args!("\n;;;; {}", file.name))?;
        let margin = if file.is_notation() { "" } else { ";; " };
        file.text.lines().try_for_each(|line| say(format!("{margin}{line}").trim_end()))?;
    }
    Ok(0)
}

/// Writes a folder that can stand in for the prelude. If it has a file that differs from the one to
/// be written, nothing is written.
pub fn export(folder: &Path) -> Status {
    let mut absent = Vec::new();
    for file in Prelude::files_from_environment()? {
        let path = folder.join(&*file.name);
        match fs::read(&path) {
            Ok(held) if held == file.text.as_bytes() => {}
            Ok(_) => bail!(
                "{} exists and differs, so nothing was written; export to a new folder",
                path.display()
            ),
            Err(error) if error.kind() == io::ErrorKind::NotFound => absent.push((path, file)),
            Err(error) => bail!("cannot write {}: {error}", path.display()),
        }
    }
    for (path, file) in absent {
        write_new(&path, &file.text).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(0)
}

fn write_new(path: &Path, text: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    File::create_new(path)?.write_all(text.as_bytes())
}
