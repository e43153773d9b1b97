//! The program that a command line names.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{fs, path};

use crate::desugar::{self, Category, Source, SyntaxError, Version};
use crate::link::host::Program;
use crate::link::saved;
use crate::syntax::{Term, build, read, text};
use anyhow::{Context, Result};

use super::complain;

/// The arguments that name a program.
#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Origin {
    /// A Python script, a .lpi file, or - for standard input
    file: Option<PathBuf>,
    /// Take the program from this text
    #[arg(short = 'c', value_name = "CODE", allow_hyphen_values = true)]
    code: Option<String>,
}

impl Origin {
    pub fn load(&self) -> Result<Input> {
        match &self.file {
            Some(file) => Input::of_file(file),
            None => Ok(Input::of_code(self.code.as_deref().unwrap_or_default().as_ref())),
        }
    }
}

/// The text of a program.
pub struct Input {
    pub program: Program,
    /// What errors and tracebacks call it.
    pub name: String,
    bytes: Vec<u8>,
}

impl Input {
    pub fn of_code(code: &OsStr) -> Input {
        let bytes = code.as_encoded_bytes().to_vec();
        Input { program: Program::Command, name: "<string>".into(), bytes }
    }

    /// A file, or standard input for `-`.
    pub fn of_file(file: &Path) -> Result<Input> {
        if file == Path::new("-") {
            let mut bytes = Vec::new();
            io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
            return Ok(Input { program: Program::Stdin, name: "<stdin>".into(), bytes });
        }
        let name = file.display().to_string();
        let bytes = fs::read(file).with_context(|| format!("cannot read {name}"))?;
        Ok(Input { program: Program::File(file.into()), name, bytes })
    }

    /// The same, named as CPython names a script that it runs: by its absolute path.
    pub fn made_absolute(mut self) -> Input {
        if let Program::File(file) = &self.program
            && !self.is_notation()
            && let Ok(absolute) = path::absolute(file)
        {
            self.name = absolute.display().to_string();
        }
        self
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Empties the first line of a file, so that the others keep their numbers.
    pub fn skip_first_line(&mut self) {
        if let Program::File(_) = self.program {
            let end = self.bytes.iter().position(|byte| *byte == b'\n');
            self.bytes.drain(..end.unwrap_or(self.bytes.len()));
        }
    }

    /// The text as `compile` should get it: a string if it is past decoding, or else bytes.
    pub fn literal(&self) -> Term {
        match (&self.program, str::from_utf8(&self.bytes)) {
            (Program::Command, Ok(text)) => build::string(text),
            _ => build::bytes(&self.bytes),
        }
    }

    /// The text, if it came with `-c`.
    pub fn command(&self) -> Option<Vec<u8>> {
        (self.program == Program::Command).then(|| self.bytes.clone())
    }

    /// Whether the text is λπ.
    pub fn is_notation(&self) -> bool {
        matches!(&self.program, Program::File(file) if text::is_lpi(file))
    }

    /// The version of Python that it is for, if it is a saved term.
    pub fn saved_version(&self) -> Result<Option<Version>> {
        if !self.is_notation() {
            return Ok(None);
        }
        Ok(Some(saved::version_of(&self.notation_text()?, &self.name)?))
    }

    pub fn source(&self, version: Version) -> Result<Source, SyntaxError> {
        let source = match (&self.program, str::from_utf8(&self.bytes)) {
            (Program::Command, Ok(text)) => Source::from_text(text, &self.name),
            _ => Source::decode(&self.bytes, &self.name)?,
        };
        Ok(source.in_version(version))
    }

    fn notation_text(&self) -> Result<Cow<'_, str>> {
        text::decode(&self.bytes).with_context(|| format!("cannot read {}", self.name))
    }

    /// The text, read as λπ.
    pub fn notation(&self) -> Result<Term> {
        Ok(read(&self.notation_text()?, &self.name)?)
    }

    /// [`Input::term`] for a run, whose tracebacks name the lines of a program that is in λπ.
    pub fn term_to_run(&self, version: Version) -> Result<Term> {
        match self.is_notation() {
            true => Ok(saved::with_lines(&self.notation()?, &self.notation_text()?, &self.name)?),
            false => self.term(version),
        }
    }

    /// The term that the program is, or desugars to.
    pub fn term(&self, version: Version) -> Result<Term> {
        if self.is_notation() {
            return self.notation();
        }
        let source = self.source(version)?;
        let term = desugar::script(&source);
        for warning in source.take_warnings().iter().filter(|w| w.category == Category::Syntax) {
            let SyntaxError { file, line, message, .. } = &warning.error;
            complain(format_args!("{file}:{line}: SyntaxWarning: {message}"));
            if let Program::File(_) = self.program {
                complain(format_args!("  {}", source.line(*line).trim()));
            }
        }
        Ok(term?)
    }
}
