//! What the page can ask for, and the command line of the lpy that does it.

use std::ffi::OsString;

use serde_json::Value as Json;

use super::Settings;
use crate::desugar::Version;
use crate::link::installation::Installation;

/// The file that a program is put in.
pub const SCRIPT: &str = "main.py";

/// The most steps that the stepper holds.
const MAX_STEPS: &str = "20000";

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Term,
    Run,
    Explain,
    /// Explains with nothing folded.
    Unfold,
    Step,
    /// Prints the definition that the source names.
    Define,
}

impl Action {
    pub fn at(path: &str) -> Option<Action> {
        Some(match path {
            "/term" => Action::Term,
            "/run" => Action::Run,
            "/explain" => Action::Explain,
            "/unfold" => Action::Unfold,
            "/step" => Action::Step,
            "/define" => Action::Define,
            _ => return None,
        })
    }

    fn command(self) -> &'static [&'static str] {
        match self {
            Action::Term => &["serve", "outline"],
            // With no buffer, what a program has printed is not lost when it is stopped.
            Action::Run => &["run", "-u"],
            Action::Explain => &["explain", "--format", "json"],
            Action::Unfold => &["explain", "--format", "json", "--all"],
            Action::Step => &["trace", "--html", "/dev/stdout", "--limit", MAX_STEPS],
            Action::Define => &["prelude"],
        }
    }

    /// The most bytes of standard output.
    pub fn max_output(self) -> usize {
        match self {
            Action::Run | Action::Define => 256 << 10,
            Action::Term | Action::Explain | Action::Unfold => 8 << 20,
            Action::Step => 64 << 20,
        }
    }
}

pub struct Job<'a> {
    pub action: Action,
    pub source: &'a str,
    pub input: &'a str,
    python: &'a Installation,
}

impl<'a> Job<'a> {
    /// The job that the body of a request describes, or what is wrong with it.
    pub fn read(action: Action, body: &'a Json, settings: &'a Settings) -> Result<Self, String> {
        let text = |key| body[key].as_str().ok_or_else(|| format!("`{key}` must be a string"));
        let version = text("version")?.parse::<Version>().map_err(|error| error.to_string())?;
        let python = settings.installations.iter().find(|found| found.version == version);
        let python = python.ok_or_else(|| format!("Python {version} is not offered"))?;
        Ok(Job { action, source: text("source")?, input: text("input")?, python })
    }

    pub fn arguments(&self, settings: &Settings) -> Vec<OsString> {
        let mut words: Vec<OsString> = self.action.command().iter().map(Into::into).collect();
        words.extend(["--python-version", self.python.version.number()].map(Into::into));
        if let Ok(library) = &self.python.library {
            words.extend(["--stdlib".into(), library.folder.clone().into()]);
        }
        let venv = self.python.venv.as_ref().map(|venv| venv.folder.clone().into());
        words.extend(["--venv".into(), venv.unwrap_or("none".into())]);
        words.extend(settings.edits.iter().cloned());
        if self.action == Action::Define {
            words.extend(["--", self.source].map(Into::into));
        } else {
            let timeout = format!("--timeout={}", settings.timeout.as_secs_f64());
            let memory = format!("--max-memory={}", settings.max_memory);
            words.extend(["--isolated", &timeout, &memory, SCRIPT].map(Into::into));
        }
        words
    }
}
