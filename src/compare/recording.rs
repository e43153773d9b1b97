//! What CPython did with a program, saved as text beside it. docs/compare.md gives the format.

use std::ffi::OsString;
use std::fmt::{self, Write as _};
use std::fs::Permissions;
use std::io::{self, Write as _};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use regex_lite::Regex;

use super::case::{Case, read_if_present};
use super::oracle::version_of_release;
use super::outcome::{Change, Changes, Ending, Outcome, is_invisible};
use super::{Error, Masks, Rules, Subject};

const HEADING: &str = "lpy recording, format ";
const FORMAT: u32 = 1;

pub struct Recording {
    /// Such as `Python 3.12.1`.
    release: String,
    /// That of the program and its input.
    pub fingerprint: String,
    fresh_folder: bool,
    masks: Masks,
    outcome: Outcome,
}

fn file_of(case: &Case) -> PathBuf {
    case.program.with_extension("recorded")
}

impl Recording {
    pub fn new(case: &Case, rules: &Rules, release: &str, outcome: Outcome) -> Result<Self, Error> {
        let (fresh_folder, masks) = (rules.fresh_folder, rules.masks.clone());
        let (release, fingerprint) = (release.into(), case.fingerprint()?);
        Ok(Recording { release, fingerprint, fresh_folder, masks, outcome })
    }

    pub fn load(case: &Case) -> Result<Recording, Error> {
        let file = file_of(case);
        let unfit = |why: String| Error::Unfit(format!("{} {why}", file.display()));
        let bytes = read_if_present(&file)?;
        let bytes = bytes.ok_or_else(|| unfit("does not exist; --record makes it".into()))?;
        let text = String::from_utf8(bytes).map_err(|_| unfit("is not UTF-8 text".into()))?;
        read(&text).map_err(unfit)
    }

    /// Replaces an earlier recording in one step, and never a file of another kind.
    pub fn save(&self, case: &Case) -> Result<(), Error> {
        let file = file_of(case);
        let unfit = |why: String| Error::Unfit(format!("{} {why}", file.display()));
        if let Some(old) = read_if_present(&file)?.filter(|old| !old.is_empty()) {
            let first = String::from_utf8_lossy(&old);
            let first = first.trim_start().lines().next().unwrap_or_default();
            check_heading(first).map_err(|why| unfit(why + "; it was left as it is"))?;
        }
        let replace = |file: &Path| -> io::Result<()> {
            let mut new = tempfile::Builder::new()
                .suffix(".recorded")
                .permissions(Permissions::from_mode(0o666))
                .tempfile_in(&case.folder)?;
            new.write_all(self.to_string().as_bytes())?;
            Ok(new.persist(file).map(drop)?)
        };
        replace(&file).map_err(|error| unfit(format!("cannot be written: {error}")))
    }

    /// The lpy of the recording's version, unless the user has chosen one.
    pub fn subject_among<'a>(&self, subjects: &'a [Subject]) -> Result<&'a Subject, Error> {
        let (release, version) = (&self.release, version_of_release(&self.release));
        let found = subjects.iter().find(|it| subjects.len() == 1 || Some(it.version) == version);
        found.ok_or_else(|| {
            Error::Unfit(format!("it was recorded with {release}; choose a --python-version"))
        })
    }

    /// Adds the recording's rules to the user's, and gives its outcome under them all.
    pub fn bring_into(&self, rules: &mut Rules) -> Result<Outcome, Error> {
        if rules.fresh_folder && !self.fresh_folder {
            let why = "it was recorded without --fresh-folder, so its files are not known";
            return Err(Error::Unfit(why.into()));
        }
        rules.fresh_folder = self.fresh_folder;
        let Masks(own) = &self.masks;
        rules.masks.0.retain(|mask| own.iter().all(|other| other.as_str() != mask.as_str()));
        let outcome = rules.masks.apply(&self.outcome, None);
        rules.masks.0.splice(..0, own.clone());
        Ok(outcome)
    }
}

impl fmt::Display for Recording {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{HEADING}{FORMAT}")?;
        writeln!(out, "oracle {}\ninputs {}", Escaped(self.release.as_bytes()), self.fingerprint)?;
        if self.fresh_folder {
            writeln!(out, "fresh-folder")?;
        }
        for mask in &self.masks.0 {
            writeln!(out, "mask {}", Escaped(mask.as_str().as_bytes()))?;
        }
        write_block(out, "output", &self.outcome.output)?;
        for (path, change) in &self.outcome.files {
            let path = Escaped(path.as_os_str().as_encoded_bytes());
            match change {
                Change::Text(text) => write_block(out, &format!("file {path}"), text)?,
                Change::Described(it) => {
                    writeln!(out, "file {path}\nis {}", Escaped(it.as_bytes()))?
                }
            }
        }
        if !self.outcome.exception.is_empty() {
            write_block(out, "exception", &[&self.outcome.exception[..], b"\n"].concat())?;
        }
        writeln!(out, "{}", self.outcome.ending)
    }
}

fn write_block(out: &mut fmt::Formatter, heading: &str, text: &[u8]) -> fmt::Result {
    writeln!(out, "{heading}")?;
    text.split_inclusive(|byte| *byte == b'\n').try_for_each(|line| {
        match line.strip_suffix(b"\n") {
            Some([]) => writeln!(out, "|"),
            Some(line) => writeln!(out, "| {}", Escaped(line)),
            None => writeln!(out, "| {}\nno-newline", Escaped(line)),
        }
    })
}

/// Bytes in a form that survives editors and version control, which trim and change lines' ends.
struct Escaped<'a>(&'a [u8]);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let escape = |out: &mut fmt::Formatter, bytes: &[u8]| {
            bytes.iter().try_for_each(|byte| write!(out, "\\x{byte:02x}"))
        };
        for chunk in self.0.utf8_chunks() {
            let mut characters = chunk.valid().chars().peekable();
            while let Some(character) = characters.next() {
                let is_last_space = character.is_whitespace() && characters.peek().is_none();
                if character == '\\' {
                    out.write_str("\\\\")?;
                } else if is_last_space || character != '\t' && is_invisible(character) {
                    escape(out, character.encode_utf8(&mut [0; 4]).as_bytes())?;
                } else {
                    out.write_char(character)?;
                }
            }
            escape(out, chunk.invalid())?;
        }
        Ok(())
    }
}

fn unescaped(mut text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while let Some((plain, rest)) = text.split_once('\\') {
        bytes.extend(plain.bytes());
        let (byte, length) = match rest.strip_prefix('x') {
            Some(digits) => (u8::from_str_radix(digits.get(..2)?, 16).ok()?, 3),
            None => (rest.starts_with('\\').then_some(b'\\')?, 1),
        };
        bytes.push(byte);
        text = &rest[length..];
    }
    Some([&bytes, text.as_bytes()].concat())
}

fn check_heading(line: &str) -> Result<(), String> {
    match line.trim_end().strip_prefix(HEADING).and_then(|number| number.parse::<u32>().ok()) {
        Some(FORMAT) => Ok(()),
        Some(other) => Err(format!("has format {other}, and this lpy reads only format {FORMAT}")),
        None => Err("is not a recording of lpy's".into()),
    }
}

/// A recording that is being read.
#[derive(Default)]
struct Draft {
    release: Option<String>,
    fingerprint: Option<String>,
    fresh_folder: bool,
    masks: Masks,
    output: Vec<u8>,
    exception: Vec<u8>,
    files: Changes,
    ending: Option<Ending>,
    block: Option<Block>,
}

/// What the lines that start with `|` belong to.
enum Block {
    Output,
    Exception,
    File(PathBuf),
}

fn read(text: &str) -> Result<Recording, String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut lines = (1..).zip(text.lines().map(str::trim_end)).filter(|line| !line.1.is_empty());
    check_heading(lines.next().map_or("", |line| line.1))?;
    let mut draft = Draft::default();
    for (number, line) in lines {
        draft
            .add(line)
            .ok_or_else(|| format!("is damaged at line {number}; run --record again"))?;
    }
    let Draft { fresh_folder, masks, output, mut exception, files, .. } = draft;
    let (Some(release), Some(fingerprint), Some(ending)) =
        (draft.release, draft.fingerprint, draft.ending)
    else {
        return Err("is incomplete; run --record again".into());
    };
    exception.pop();
    let outcome = Outcome { output, ending, exception, files };
    Ok(Recording { release, fingerprint, fresh_folder, masks, outcome })
}

impl Draft {
    fn add(&mut self, line: &str) -> Option<()> {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        let text = || String::from_utf8(unescaped(rest)?).ok();
        let number = |start| line.strip_prefix(start)?.parse().ok();
        match (word, rest) {
            _ if self.ending.is_some() => return None,
            ("oracle", _) => self.release = Some(text()?),
            ("inputs", _) => self.fingerprint = Some(text()?),
            ("fresh-folder", "") => self.fresh_folder = true,
            ("mask", _) => self.masks.0.push(Regex::new(&text()?).ok()?),
            ("output", "") => self.block = Some(Block::Output),
            ("exception", "") => self.block = Some(Block::Exception),
            ("file", _) => {
                self.block = Some(Block::File(OsString::from_vec(unescaped(rest)?).into()))
            }
            ("is", _) => match self.block.take()? {
                Block::File(path) => _ = self.files.insert(path, Change::Described(text()?)),
                _ => return None,
            },
            ("|", _) => self.content()?.extend(unescaped(rest)?.into_iter().chain(*b"\n")),
            ("no-newline", "") => _ = self.content()?.pop()?,
            ("exit", _) => self.ending = Some(Ending::Exit(number("exit status ")?)),
            _ => self.ending = Some(Ending::Signal(number("killed by signal ")?)),
        }
        Some(())
    }

    fn content(&mut self) -> Option<&mut Vec<u8>> {
        match self.block.as_ref()? {
            Block::Output => Some(&mut self.output),
            Block::Exception => Some(&mut self.exception),
            Block::File(path) => {
                match self.files.entry(path.clone()).or_insert(Change::Text(Vec::new())) {
                    Change::Text(text) => Some(text),
                    Change::Described(_) => None,
                }
            }
        }
    }
}
