//! What came of one program, and how a difference is shown.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use similar::TextDiff;

use super::outcome::{Outcome, Visible};

/// A diff stops after this many lines.
const DIFF_LINES: usize = 60;

/// What came of one program.
#[derive(Clone, Debug)]
pub struct Verdict {
    /// The program's file.
    pub program: PathBuf,
    pub finding: Finding,
    /// How long its runs took.
    pub time: Duration,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// Every run succeeded, with the same results.
    Passed,
    /// Every run failed in the same way, which this tells. It counts as a pass.
    Died(String),
    /// What differs in a few words, and as a unified diff with any notes after it.
    Failed { summary: String, diff: String },
    /// Why it could not be compared, and any diff that shows this.
    Skipped { why: String, diff: String },
}

/// The outcome of a run, with the name of what ran it.
pub(super) type Side<'a> = (&'a str, &'a Outcome);

impl Finding {
    pub(super) fn failed(summary: String) -> Finding {
        Finding::Failed { summary, diff: String::new() }
    }
}

pub(super) fn summary((first, from): Side, (second, to): Side) -> Option<String> {
    if from.ending != to.ending || !from.ending.is_finished() {
        Some(format!("{first}: {}; {second}: {}", from.ending, to.ending))
    } else if from.output != to.output {
        Some("the output differs".to_owned())
    } else if from.exception != to.exception {
        Some("the exception differs".to_owned())
    } else {
        (from.files != to.files).then(|| "the files that it wrote differ".to_owned())
    }
}

pub(super) fn diff((first, from): Side, (second, to): Side) -> String {
    let (from, to) = (from.to_string(), to.to_string());
    let diff = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(from, to);
    let diff = diff.unified_diff().context_radius(2).header(first, second).to_string();
    let mut shown: String = diff.split_inclusive('\n').take(DIFF_LINES).collect();
    if let hidden @ 1.. = diff.lines().count().saturating_sub(DIFF_LINES) {
        shown += &format!("... and {hidden} more lines\n");
    }
    shown
}

impl Verdict {
    pub fn failed(&self) -> bool {
        matches!(self.finding, Finding::Failed { .. })
    }
}

/// The program, the summary and the diff.
impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (summary, diff) = match &self.finding {
            Finding::Passed => ("the same", ""),
            Finding::Died(account) => (&**account, ""),
            Finding::Failed { summary, diff } => (&**summary, &**diff),
            Finding::Skipped { why, diff } => (&**why, &**diff),
        };
        let program = Visible(self.program.as_os_str().as_encoded_bytes());
        write!(out, "{program}: {}\n{diff}", Visible(summary.as_bytes()))
    }
}
