//! What came of one program, and how a difference is shown.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use similar::TextDiff;

use super::execution::Outcome;

/// A diff stops after this many lines.
const DIFF_LINES: usize = 60;

/// What came of one program.
#[derive(Clone, Debug)]
pub struct Verdict {
    /// The program's file.
    pub program: PathBuf,
    pub finding: Finding,
    /// How long lpy took.
    pub time: Duration,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// Every run finished, with the same output, exit status and final exception line.
    Passed,
    /// What differs in a few words, and as a unified diff.
    Failed { summary: String, diff: String },
    /// Why it could not be compared.
    Skipped(String),
}

/// One run of a program, with the name of what ran it.
pub(super) type Run<'a> = (&'a str, &'a Outcome);

impl Finding {
    /// Compares each run with the next.
    pub(super) fn of(runs: &[Run]) -> Finding {
        let pairs = runs.iter().copied().zip(runs.iter().copied().skip(1));
        let differences = pairs.filter_map(|(from, to)| Some((summary(from, to)?, diff(from, to))));
        let (mut summaries, diff): (Vec<String>, String) = differences.unzip();
        summaries.dedup();
        match summaries.is_empty() {
            true => Finding::Passed,
            false => Finding::Failed { summary: summaries.join("; "), diff },
        }
    }
}

fn summary((first, from): Run, (second, to): Run) -> Option<String> {
    if from.ending != to.ending || !from.ending.is_finished() {
        Some(format!("{first}: {}; {second}: {}", from.ending, to.ending))
    } else if from.output != to.output {
        Some("the output differs".to_owned())
    } else {
        (from.exception != to.exception).then(|| "the exception differs".to_owned())
    }
}

fn diff((first, from): Run, (second, to): Run) -> String {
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
        write!(out, "{}: ", self.program.display())?;
        match &self.finding {
            Finding::Passed => writeln!(out, "the same"),
            Finding::Failed { summary, diff } => write!(out, "{summary}\n{diff}"),
            Finding::Skipped(why) => writeln!(out, "{why}"),
        }
    }
}
