//! The programs in python-tests/, and running one.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;
use std::{env, fs};

use lpy::Version;
use similar::TextDiff;

use crate::pythons::{self, CPython};
use crate::recording::Recording;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/python-tests");

pub struct Program {
    /// Its path within python-tests/.
    name: String,
    path: PathBuf,
}

/// Every program, or those with `LPY_ONLY` in their names.
pub fn programs() -> &'static [Program] {
    static FOUND: LazyLock<Vec<Program>> = LazyLock::new(|| {
        let wanted = env::var("LPY_ONLY").unwrap_or_default();
        let named = |path: PathBuf| {
            let name = path.strip_prefix(FOLDER).unwrap().to_str().unwrap().to_owned();
            name.contains(&wanted).then_some(Program { name, path })
        };
        let all = lpy::compare::programs(&[FOLDER.into()]).unwrap();
        let found: Vec<_> = all.into_iter().filter_map(named).collect();
        assert!(!found.is_empty(), "no program has {wanted:?} in its name");
        found
    });
    &FOUND
}

impl Program {
    /// A program in a folder such as 3.12/ is for that version and the later ones.
    pub fn is_for(&self, version: Version) -> bool {
        let folder = self.name.split('/').next().unwrap();
        folder.parse().map_or(true, |first: Version| version >= first)
    }

    /// Whether it says "Not for CPython before 3.11.7", and this is an earlier patch release.
    pub fn meets_a_fault_of(&self, python: &CPython) -> bool {
        let text = String::from_utf8_lossy(&fs::read(&self.path).unwrap()).into_owned();
        let mark = format!("Not for CPython before {}.", python.version);
        let Some((_, rest)) = text.split_once(&mark) else { return false };
        python.patch()
            < rest.split(|it: char| !it.is_ascii_digit()).next().unwrap().parse().unwrap()
    }

    /// Chooses a share of the programs. A name alone decides, so a new program moves no other.
    pub fn is_one_in(&self, share: usize) -> bool {
        let name = self.path.file_name().unwrap().as_encoded_bytes();
        name.iter().map(|&byte| usize::from(byte)).sum::<usize>() % share == 0
    }

    /// How what it does under the interpreter differs from what is recorded for the version.
    pub fn difference(&self, version: Version, interpreter: Command) -> Option<String> {
        let Some(recording) = self.recording() else {
            return Some(format!("{} has no recording", self.name));
        };
        let Some(expected) = recording.of(version) else {
            return pythons::skip(&self.name, &format!("it has no recording for {version}"));
        };
        let found = self.transcript(interpreter);
        let diff = TextDiff::from_lines(expected, &found);
        let diff = diff.unified_diff().context_radius(1).header("recorded", "found").to_string();
        let shown: String = diff.split_inclusive('\n').take(40).collect();
        (expected != found).then(|| format!("{} in {version}\n{shown}", self.name))
    }

    pub fn record(&self, version: Version, interpreter: Command) {
        let mut recording = self.recording().unwrap_or_default();
        recording.set(version, self.transcript(interpreter));
        fs::write(self.path.with_extension("out"), recording.to_string()).unwrap();
    }

    fn recording(&self) -> Option<Recording> {
        Some(Recording::read(&fs::read_to_string(self.path.with_extension("out")).ok()?))
    }

    /// Its output, and if it fails, the status and the last line of its standard error.
    fn transcript(&self, mut interpreter: Command) -> String {
        interpreter.arg(&self.path).current_dir(self.path.parent().unwrap_or(Path::new(FOLDER)));
        let mut command = assert_cmd::Command::from_std(interpreter);
        let run = command.write_stdin("").timeout(Duration::from_secs(600)).output().unwrap();
        let mut text = visible(&run.stdout);
        if !text.is_empty() && !text.ends_with('\n') {
            text += "[no newline]\n";
        }
        if !run.status.success() {
            let last = run.stderr.trim_ascii().rsplit(|&byte| byte == b'\n').next().unwrap();
            text += &format!("[{}] {}\n", run.status, visible(last));
        }
        text
    }
}

/// The text, with escapes for what an editor or git might change.
fn visible(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' | '\t' => text.push(character),
                _ if character.is_control() => text.extend(character.escape_default()),
                _ => text.push(character),
            }
        }
        text += &chunk.invalid().escape_ascii().to_string();
    }
    text
}
