//! Decides what a program's runs come to, and whose fault a difference is.

use super::outcome::Outcome;
use super::recording::Recording;
use super::trial::{Run, Trial};
use super::verdict::{Side, diff, summary};
use super::{Error, Finding, Interpreter, Oracle, Subject};

/// What the prelude says of an import that fails in a run with no library.
const NO_LIBRARY: &str = "(the standard library was not found: ";

/// How many more times a side is run, to see whether it agrees with itself.
const REPEATS: usize = 2;

const CHANGED_FILES: &str =
    "the program changed files in its folder; --fresh-folder gives each run its own copy";

/// Why runs may differ even where lpy is right.
enum Excuse {
    ChangedFiles,
    /// Two runs of one interpreter, which differ.
    Unrepeatable(Box<[Outcome; 2]>),
}

impl Trial<'_> {
    pub fn with_oracle(self, oracle: &Oracle, subject: &Subject) -> Result<Finding, Error> {
        let expected = self.run(&oracle.interpreter)?.outcome;
        let found = self.run(&subject.interpreter)?;
        let finding = self.finding(&[("python", &expected), ("lpy", &found.outcome)]);
        self.explained(finding, ("python", &expected), Some(&oracle.interpreter), subject, &found)
    }

    /// A version that lacks its library is left out, and the others may still differ.
    pub fn across(self, subjects: &[Subject]) -> Result<Finding, Error> {
        let (mut runs, mut lacking) = (Vec::new(), Vec::new());
        for subject in subjects {
            match self.run(&subject.interpreter)? {
                run if needs_library(&run) => lacking.push(subject.version.number()),
                run => runs.push((subject, run)),
            }
        }
        let sides: Vec<Side> =
            runs.iter().map(|(subject, run)| (subject.version.number(), &run.outcome)).collect();
        let finding = self.finding(&sides);
        match runs.windows(2).position(|pair| pair[0].1.outcome != pair[1].1.outcome) {
            Some(at) => {
                let (earlier, (later, run)) = (&runs[at].0.interpreter, &runs[at + 1]);
                self.explained(finding, sides[at], Some(earlier), later, run)
            }
            None if lacking.is_empty() || matches!(finding, Finding::Failed { .. }) => Ok(finding),
            None => Err(no_library(&lacking)),
        }
    }

    /// Only a result that comes twice is worth saving.
    pub fn record(mut self, oracle: &Oracle) -> Result<Finding, Error> {
        self.is_portable = true;
        let outcome = self.run(&oracle.interpreter)?.outcome;
        if !outcome.ending.is_finished() {
            return Ok(Finding::failed(format!("python: {}", outcome.ending)));
        }
        let again = self.run(&oracle.interpreter)?.outcome;
        if again != outcome {
            return Ok(match self.is_folder_changed() {
                true => match self.excuse_of_copies(&oracle.interpreter, &outcome)? {
                    Some(Excuse::Unrepeatable(runs)) => unrepeatable("python", &runs),
                    _ => return Err(Error::Unfit(CHANGED_FILES.into())),
                },
                false => unrepeatable("python", &[outcome, again]),
            });
        }
        let finding = self.finding(&[("python", &outcome)]);
        if !matches!(finding, Finding::Failed { .. }) {
            Recording::new(&self.case, &self.rules, &oracle.release, outcome)?.save(&self.case)?;
        }
        Ok(finding)
    }

    /// The program is run as it was when it was recorded: in that version, folder and masks.
    pub fn with_recording(mut self, subjects: &[Subject]) -> Result<Finding, Error> {
        let recording = Recording::load(&self.case)?;
        let subject = recording.subject_among(subjects)?;
        let expected = recording.bring_into(&mut self.rules)?;
        self.is_portable = true;
        let found = self.run(&subject.interpreter)?;
        if needs_library(&found) && found.outcome != expected {
            return Err(no_library(&[subject.version.number()]));
        }
        let finding = self.finding(&[("python", &expected), ("lpy", &found.outcome)]);
        if recording.fingerprint != self.case.fingerprint()? {
            let summary = "it or its input has changed since it was recorded; run --record again";
            let diff = diff(("python", &expected), ("lpy", &found.outcome));
            return Ok(Finding::Failed { summary: summary.into(), diff });
        }
        self.explained(finding, ("python", &expected), None, subject, &found)
    }

    /// Compares each side with the next.
    fn finding(&self, sides: &[Side]) -> Finding {
        let pairs = sides.iter().copied().zip(sides.iter().copied().skip(1));
        let differences = pairs.filter_map(|(from, to)| Some((summary(from, to)?, diff(from, to))));
        let (mut summaries, diff): (Vec<String>, String) = differences.unzip();
        summaries.dedup();
        if !summaries.is_empty() {
            return Finding::Failed { summary: summaries.join("; "), diff };
        }
        let Some((name, Some(death))) = sides.first().map(|side| (side.0, side.1.death())) else {
            return Finding::Passed;
        };
        let account = match sides.len() {
            1 => format!("{name} ends with {death}"),
            2 => format!("both sides end with {death}"),
            _ => format!("every side ends with {death}"),
        };
        if self.rules.must_succeed { Finding::failed(account) } else { Finding::Died(account) }
    }

    /// Adds to a difference its excuse and its place in the source. `first` is what gave the
    /// expected outcome, if that can be run again.
    fn explained(
        &self,
        finding: Finding,
        (name, expected): Side,
        first: Option<&Interpreter>,
        subject: &Subject,
        found: &Run,
    ) -> Result<Finding, Error> {
        let Finding::Failed { summary, diff } = &finding else { return Ok(finding) };
        if *expected == found.outcome
            || !(expected.ending.is_finished() && found.outcome.ending.is_finished())
        {
            return Ok(finding);
        }
        let excuse = match first {
            Some(first) => self.excuse(first, expected)?,
            None => self.is_folder_changed().then_some(Excuse::ChangedFiles),
        };
        let note = match excuse {
            Some(Excuse::ChangedFiles) => {
                format!("{}note: {CHANGED_FILES}\n", self.locate(subject, expected, found)?)
            }
            // Chance in what is printed is no excuse for dying.
            Some(Excuse::Unrepeatable(runs))
                if runs.iter().all(|run| run.ending != found.outcome.ending)
                    && runs[0].ending == runs[1].ending =>
            {
                format!("note: {name} also differs from itself, but always ends alike\n")
            }
            Some(Excuse::Unrepeatable(runs)) => return Ok(unrepeatable(name, &runs)),
            None => self.locate(subject, expected, found)?,
        };
        Ok(Finding::Failed { summary: summary.clone(), diff: format!("{diff}{note}") })
    }

    fn excuse(&self, interpreter: &Interpreter, first: &Outcome) -> Result<Option<Excuse>, Error> {
        if self.is_folder_changed() {
            return self.excuse_of_copies(interpreter, first);
        }
        for _ in 0..REPEATS {
            let again = self.run(interpreter)?.outcome;
            if again != *first {
                return Ok(Some(Excuse::Unrepeatable(Box::new([first.clone(), again]))));
            }
        }
        Ok(None)
    }

    /// A change to the real folder may be the work of another program. Runs in copies tell, and
    /// leave nothing more behind.
    fn excuse_of_copies(
        &self,
        interpreter: &Interpreter,
        first: &Outcome,
    ) -> Result<Option<Excuse>, Error> {
        let run = || self.run_in(interpreter, true).map(|run| run.outcome);
        let (one, other) = match run().and_then(|one| Ok((one, run()?))) {
            Err(Error::Unfit(_)) => return Ok(Some(Excuse::ChangedFiles)),
            runs => runs?,
        };
        let first = self.rules.masks.apply(first, Some(&self.case.folder));
        Ok(if one.files.is_empty() && one != other {
            Some(Excuse::Unrepeatable(Box::new([one, other])))
        } else {
            (one != first).then_some(Excuse::ChangedFiles)
        })
    }
}

fn unrepeatable(name: &str, [one, other]: &[Outcome; 2]) -> Finding {
    let why = format!(
        "it is not repeatable: {name} differs from itself on a second run; \
         --mask REGEX hides what varies"
    );
    Finding::Skipped { why, diff: diff((name, one), (&format!("{name} again"), other)) }
}

fn needs_library(run: &Run) -> bool {
    String::from_utf8_lossy(&run.outcome.exception).contains(NO_LIBRARY)
}

fn no_library(versions: &[&str]) -> Error {
    let versions = versions.join(" and that of ");
    Error::Unfit(format!("it needs the library of Python {versions}, which is not installed"))
}
