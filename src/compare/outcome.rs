//! What is compared of a run, and how that is shown.

use std::collections::BTreeMap;
use std::fmt::{self, Write};
use std::path::PathBuf;

use sha2::{Digest, Sha256};

/// A program that writes more than this many bytes is taken to be running away.
pub const OUTPUT_LIMIT: u64 = 64 << 20;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It exited with this status.
    Exit(i32),
    /// It died of this signal.
    Signal(i32),
    /// It was killed at the time limit.
    TimedOut,
    /// It was killed for writing too much.
    Flooded,
}

/// What a run has left at one path of its folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Text(Vec<u8>),
    /// Anything else in a few words, such as `a folder`, or a file's size and digest.
    Described(String),
}

pub type Changes = BTreeMap<PathBuf, Change>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// Its standard output.
    pub output: Vec<u8>,
    pub ending: Ending,
    /// If it failed, [what it died of](super::exception::uncaught).
    pub exception: Vec<u8>,
    /// What it changed, if it had a folder of its own.
    pub files: Changes,
}

impl Ending {
    /// Whether the program ended without being killed for passing a limit.
    pub fn is_finished(self) -> bool {
        matches!(self, Ending::Exit(_) | Ending::Signal(_))
    }
}

impl Outcome {
    /// What the run died of, in one line, unless it succeeded.
    pub fn death(&self) -> Option<String> {
        let first = lines(&self.exception).next().unwrap_or_default();
        let first = Visible(first.strip_prefix(b"  | ").unwrap_or(first));
        match self.ending {
            Ending::Exit(0) => None,
            ending if self.exception.is_empty() => Some(ending.to_string()),
            Ending::Exit(1) => Some(first.to_string()),
            ending => Some(format!("{first} ({ending})")),
        }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Ending::Exit(status) => write!(out, "exit status {status}"),
            Ending::Signal(signal) => write!(out, "killed by signal {signal}"),
            Ending::TimedOut => write!(out, "timed out"),
            Ending::Flooded => write!(out, "wrote more than {} MiB", OUTPUT_LIMIT >> 20),
        }
    }
}

/// The output, and then lines in brackets for the files and for how the run ended.
impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write_lines(out, "", &self.output)?;
        for (path, change) in &self.files {
            let label = format!("[file {}] ", Visible(path.as_os_str().as_encoded_bytes()));
            match change {
                Change::Text(text) => write_lines(out, &label, text)?,
                Change::Described(words) => {
                    writeln!(out, "{label}({})", Visible(words.as_bytes()))?
                }
            }
        }
        if !self.exception.is_empty() {
            write_lines(out, "[stderr] ", &[&self.exception[..], b"\n"].concat())?;
        }
        writeln!(out, "[{}]", self.ending)
    }
}

fn write_lines(out: &mut fmt::Formatter, label: &str, text: &[u8]) -> fmt::Result {
    text.split_inclusive(|byte| *byte == b'\n').try_for_each(|line| {
        match line.strip_suffix(b"\n") {
            Some(line) => writeln!(out, "{label}{}", Visible(line)),
            None => writeln!(out, "{label}{}[no newline]", Visible(line)),
        }
    })
}

/// One line, with escapes for what a terminal or an XML file would not show.
pub struct Visible<'a>(pub &'a [u8]);

impl fmt::Display for Visible<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            for character in chunk.valid().chars() {
                match character != '\t' && is_invisible(character) {
                    true => write!(out, "{}", character.escape_default())?,
                    false => out.write_char(character)?,
                }
            }
            write!(out, "{}", chunk.invalid().escape_ascii())?;
        }
        Ok(())
    }
}

pub fn is_invisible(character: char) -> bool {
    character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}')
}

/// What lies before, between and after the newlines.
pub fn lines(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    text.split(|byte| *byte == b'\n')
}

/// SHA-256, in hexadecimal.
pub fn digest(bytes: &[u8]) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
