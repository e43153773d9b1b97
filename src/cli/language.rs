//! The options that say which Python is meant.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result};

use crate::desugar::Version;
use crate::link::Prelude;
use crate::link::host::Settings;

/// The options that choose a version and its library.
#[derive(clap::Args)]
#[command(next_help_heading = "Which Python")]
pub struct Python {
    /// 3.11, 3.12, 3.13 or 3.14 [default: LPY_PYTHON_VERSION, else 3.11]
    #[arg(long, value_name = "VERSION")]
    python_version: Option<Version>,
    /// The folder of the standard library, or `builtin` [default: LPY_STDLIB, else the one installed]
    #[arg(long, value_name = "DIR")]
    stdlib: Option<PathBuf>,
}

impl Python {
    /// The settings of a run in the chosen version. `saved` is the version of a saved term.
    pub fn choose(&self, saved: Option<Version>) -> Result<Settings> {
        let version = self.asked()?.or(saved).unwrap_or_default();
        Ok(Settings { version, stdlib: self.stdlib.clone(), ..Settings::default() })
    }

    fn asked(&self) -> Result<Option<Version>> {
        match env::var("LPY_PYTHON_VERSION") {
            Ok(text) if self.python_version.is_none() && !text.is_empty() => {
                Ok(Some(text.parse().context("LPY_PYTHON_VERSION is wrong")?))
            }
            _ => Ok(self.python_version),
        }
    }
}

/// The options that change the prelude.
#[derive(clap::Args)]
#[command(next_help_heading = "Changing the prelude")]
pub struct Edits {
    /// Lay this λπ over the prelude, and turn shortcuts off
    #[arg(long, value_name = "FILE.lpi")]
    with: Vec<PathBuf>,
    /// Run the general definitions alone
    #[arg(long)]
    no_shortcuts: bool,
}

impl Edits {
    /// The prelude of a version, with these changes.
    pub fn prelude(&self, version: Version) -> Result<Prelude> {
        let mut prelude = Prelude::from_environment(version)?;
        if self.no_shortcuts {
            prelude = prelude.without_shortcuts();
        }
        for file in &self.with {
            let name = file.display().to_string();
            let text = fs::read_to_string(file).with_context(|| format!("cannot read {name}"))?;
            prelude = prelude.with(text, name)?;
        }
        Ok(prelude)
    }
}
