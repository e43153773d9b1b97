//! Finds the line of source behind a difference, and the command that shows its steps.

use std::ffi::OsString;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use super::outcome::{Outcome, Visible, lines};
use super::trial::{Run, Trial};
use super::{Error, Subject, exception};

impl Trial<'_> {
    /// Lines of a report that say where a run first departs from what was expected.
    pub fn locate(&self, lpy: &Subject, expected: &Outcome, found: &Run) -> Result<String, Error> {
        let (wanted, given) = (&expected.output, &found.outcome.output);
        let same = common_length(wanted, given);
        let line = lines(&given[..same]).count();
        let (verb, frames) = if same < given.len() {
            ("printed by", self.frames_writing(lpy, offset_before_masking(found, same))?)
        } else if !found.outcome.exception.is_empty()
            && found.outcome.exception != expected.exception
        {
            ("raised by", exception::frames(&found.errors))
        } else if same < wanted.len() && same > 0 {
            ("the last output was printed by", self.frames_writing(lpy, found.output.len() - 1)?)
        } else {
            ("", Vec::new())
        };
        let mut report = String::new();
        if let Some((file, number)) = frames.iter().find_map(|frame| self.own_place(frame)) {
            let source = fs::read(&file).unwrap_or_default();
            let text = lines(&source).nth(number.saturating_sub(1)).unwrap_or_default();
            let (file, text) = (file.as_os_str().as_encoded_bytes(), text.trim_ascii());
            let _ = writeln!(report, "{verb} {}:{number}: {}", Visible(file), Visible(text));
        }
        if wanted != given || expected.exception != found.outcome.exception {
            let _ = writeln!(report, "to see the steps: {}", self.trace_command(lpy, line));
        }
        Ok(report)
    }

    /// Runs the program again, as far as one byte of its output. One that may write files is given
    /// a copy of its folder.
    fn frames_writing(&self, lpy: &Subject, offset: usize) -> Result<Vec<(String, usize)>, Error> {
        let mut interpreter = lpy.interpreter.clone();
        interpreter.arguments.push(format!("--locate-output={offset}").into());
        let is_fresh = self.rules.fresh_folder || self.is_folder_changed();
        let errors = match self.run_in(&interpreter, is_fresh) {
            Err(Error::Unfit(_)) => return Ok(Vec::new()),
            run => run?.errors,
        };
        // prelude/modules/sys/locating.lpi writes a zero byte before the frames.
        let start = errors.iter().rposition(|byte| *byte == 0);
        Ok(start.map_or(Vec::new(), |start| exception::frames(&errors[start + 1..])))
    }

    /// A frame's file as the user would name it, if it is the program's and not a package's.
    fn own_place(&self, (file, line): &(String, usize)) -> Option<(PathBuf, usize)> {
        let inside = self.within_folder(Path::new(file))?;
        let is_installed = inside.iter().any(|name| name == "site-packages");
        (!is_installed).then(|| (self.case.program.with_file_name(inside), *line))
    }

    /// For a shell in the current folder.
    fn trace_command(&self, lpy: &Subject, line: usize) -> String {
        let name = match self.case.name.as_encoded_bytes().starts_with(b"-") {
            true => Path::new(".").join(&self.case.name),
            false => PathBuf::from(&self.case.name),
        };
        let mut words = lpy.trace_options.clone();
        words.extend(["--output-line".into(), line.to_string().into(), name.clone().into()]);
        if !self.case.arguments.is_empty() {
            words.extend([OsString::from("--")].into_iter().chain(self.case.arguments.clone()));
        }
        let words: Vec<String> = words.iter().map(|word| quoted(word.as_ref())).collect();
        let mut command = format!("lpy trace {}", words.join(" "));
        if self.case.input.is_some() {
            command += &format!(" < {}", quoted(&name.with_extension("stdin")));
        }
        match self.case.program.parent() {
            Some(folder) if folder != "" && folder != "." => {
                format!("(cd {} && {command})", quoted(folder))
            }
            _ => command,
        }
    }
}

fn quoted(word: &Path) -> String {
    let word = word.as_os_str().as_encoded_bytes();
    Visible(&shlex::bytes::try_quote(word).unwrap_or(word.into())).to_string()
}

fn common_length(one: &[u8], other: &[u8]) -> usize {
    one.iter().zip(other).take_while(|(one, other)| one == other).count()
}

/// Where a byte of the masked output was written. Past a mask, only its line is known.
fn offset_before_masking(run: &Run, offset: usize) -> usize {
    let mut before = lines(&run.outcome.output[..offset]);
    let begun = before.next_back().unwrap_or_default();
    let mut written = lines(&run.output);
    let start: usize = written.by_ref().take(before.count()).map(|line| line.len() + 1).sum();
    let line = written.next().unwrap_or_default();
    start + if line.starts_with(begun) { begun.len() } else { line.len().saturating_sub(1) }
}
