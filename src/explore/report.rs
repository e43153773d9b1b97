//! What `lpy explore` prints.

use std::fmt::{self, Write};
use std::path::Path;

use super::contention::Place;
use super::outcome::{Ending, Outcome, Turn, TurnEnd};
use super::{Bounds, End, Exploration, Group};

/// How many outcomes are shown, and how many lines of output and switches of each.
pub(super) const MOST_SHOWN: usize = 20;
const MOST_LINES: usize = 24;
const MOST_SWITCHES: usize = 16;
const LONGEST_LINE: usize = 200;

pub struct Report<'a> {
    pub found: &'a Exploration,
    pub end: End,
    pub bounds: Bounds,
    /// The name and the text of the main program.
    pub source: (&'a str, &'a str),
    /// Gives the command that runs the program under a schedule.
    pub command: &'a dyn Fn(&str) -> String,
}

/// `1 run`, `2 runs`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn shortened(line: &str) -> String {
    let cut = line.char_indices().nth(LONGEST_LINE);
    cut.map_or_else(|| line.into(), |(at, _)| format!("{}…", &line[..at]))
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = &self.found.groups;
        if self.found.has_fault() {
            for (index, group) in groups.iter().enumerate().take(MOST_SHOWN) {
                self.outcome(out, index, group)?;
            }
            if groups.len() > MOST_SHOWN {
                writeln!(out, "… and {}.\n", count(groups.len() - MOST_SHOWN, "more outcome"))?;
            }
        }
        writeln!(out, "{}", self.verdict())?;
        if !self.found.has_fault() && self.found.runs > 1 && self.may_expect_lost_update() {
            writeln!(
                out,
                "As in CPython, threads never switch inside `n += 1` unless it makes a call."
            )?;
        }
        write!(out, "{}", self.coverage())
    }
}

impl Report<'_> {
    fn outcome(&self, out: &mut dyn Write, index: usize, group: &Group) -> fmt::Result {
        let outcome = &group.outcome;
        let (ending, runs) = (self.ending(outcome), count(group.runs, "run"));
        writeln!(out, "Outcome {}: {ending} ({runs})", index + 1)?;
        let other = if index == 0 { self.found.groups.get(1) } else { self.found.groups.first() };
        output(out, "Output", &outcome.stdout, other.map_or("", |it| &it.outcome.stdout))?;
        output(out, "Standard error", &outcome.stderr, "")?;
        self.switches(out, outcome)?;
        if !group.contended.is_empty() {
            writeln!(out, "  Contended for:")?;
        }
        for (name, uses) in &group.contended {
            writeln!(out, "    {name}")?;
            for (verb, thread, place) in uses {
                writeln!(
                    out,
                    "      {verb} by {} at {}",
                    thread_name(outcome, *thread),
                    self.place(place)
                )?;
            }
        }
        writeln!(out, "  To repeat it:\n    {}\n", (self.command)(&outcome.schedule.to_string()))
    }

    fn ending(&self, outcome: &Outcome) -> String {
        let ending = match outcome.ending {
            Ending::Exit(status) => format!("exit status {status}"),
            Ending::Deadlock => "deadlock".into(),
            Ending::Livelock => "no end: threads spin, and nothing changes".into(),
            Ending::OutOfFuel => format!("no end within {} steps", self.bounds.fuel),
            Ending::OutOfMemory => "stopped at the memory limit".into(),
        };
        if outcome.has_exception { format!("an uncaught exception, and {ending}") } else { ending }
    }

    /// If there are many, only those around the preemptions are shown, and the last.
    fn switches(&self, out: &mut dyn Write, outcome: &Outcome) -> fmt::Result {
        let turns = &outcome.turns;
        if turns.is_empty() {
            return Ok(());
        }
        writeln!(out, "  Switches, with {}:", count(outcome.preemptions, "preemption"))?;
        let is_shown = |at: usize| {
            let mut near = turns[at.saturating_sub(3)..=at].iter();
            turns.len() <= MOST_SWITCHES
                || !(3..turns.len() - 3).contains(&at)
                || near.any(|turn| turn.end == TurnEnd::Preempted)
        };
        let row = |at| is_shown(at).then(|| self.turn(outcome, &turns[at]));
        let rows: Vec<_> = (0..turns.len()).map(row).collect();
        let width = rows.iter().flatten().map(|(what, _)| what.chars().count()).max().unwrap_or(0);
        for rows in rows.chunk_by(|a, b| a.is_none() && b.is_none()) {
            match &rows[0] {
                Some((what, code)) => {
                    writeln!(out, "    {}", format!("{what:width$}  {code}").trim_end())?
                }
                None => writeln!(out, "    … {} more", rows.len())?,
            }
        }
        Ok(())
    }

    /// What ended a turn, and the line of source where it did.
    fn turn(&self, outcome: &Outcome, turn: &Turn) -> (String, String) {
        let verb = match turn.end {
            TurnEnd::Preempted => "is preempted",
            TurnEnd::Over => "has had its turn",
            TurnEnd::Spins => "spins",
            TurnEnd::Waits => "waits",
            TurnEnd::Sleeps => "sleeps",
            TurnEnd::Ends => "ends",
        };
        let name = thread_name(outcome, turn.thread);
        match &turn.place {
            Some(place) => (format!("{name} {verb} at {}", self.place(place)), self.code(place)),
            None => (format!("{name} {verb}"), String::new()),
        }
    }

    fn place(&self, (file, line): &Place) -> String {
        match Path::new(file).file_name().filter(|_| file != self.source.0) {
            Some(name) => format!("line {line} of {}", name.display()),
            None => format!("line {line}"),
        }
    }

    fn code(&self, (file, line): &Place) -> String {
        let other =
            (file != self.source.0).then(|| std::fs::read_to_string(file).unwrap_or_default());
        let mut lines = other.as_deref().unwrap_or(self.source.1).lines();
        shortened(lines.nth((*line as usize).wrapping_sub(1)).unwrap_or_default().trim())
    }

    /// The best-known example of a race is not one, and its author deserves to be told why.
    fn may_expect_lost_update(&self) -> bool {
        let has_any = |words: [&str; 2]| words.iter().any(|word| self.source.1.contains(word));
        has_any(["+=", "-="]) && !has_any(["Lock(", "Semaphore("])
    }

    fn verdict(&self) -> String {
        let (groups, runs) = (&self.found.groups, count(self.found.runs, "run"));
        let any = |test: fn(&Outcome) -> bool| groups.iter().any(|group| test(&group.outcome));
        let faults = [
            (groups.len() > 1).then(|| count(groups.len(), "outcome")),
            any(|it| it.ending == Ending::Deadlock).then(|| "a deadlock".into()),
            any(|it| it.ending == Ending::Livelock).then(|| "threads that spin for ever".into()),
            any(|it| it.has_exception).then(|| "an uncaught exception".into()),
        ];
        match (&faults.into_iter().flatten().collect::<Vec<String>>()[..], &groups[..]) {
            (_, []) => "No run came to an end.".into(),
            ([], [only, ..]) if only.outcome.turns.is_empty() && self.found.runs == 1 => {
                format!(
                    "Only the main thread ran, so there is one outcome: {}.",
                    self.ending(&only.outcome)
                )
            }
            ([], [only, ..]) => {
                format!(
                    "No race was found in {runs}. The one outcome is: {}.",
                    self.ending(&only.outcome)
                )
            }
            ([fault], _) => format!("Found {fault} in {runs}."),
            ([faults @ .., last], _) => {
                format!("Found {} and {last} in {runs}.", faults.join(", "))
            }
        }
    }

    fn coverage(&self) -> String {
        let Exploration { frontier, cut_runs, strayed_runs, .. } = *self.found;
        let bound = count(self.bounds.preemptions, "preemption");
        let why = match self.end {
            End::Budget => {
                format!("its budget of {} s ran out (--budget)", self.bounds.budget.as_secs_f64())
            }
            End::Runs => "it made as many runs as --runs allows".into(),
            End::Found => "it stopped soon after its first find (--keep-going)".into(),
            End::Interrupted | End::NeedsInput => "it was interrupted".into(),
            _ if strayed_runs > 0 => format!(
                "{} did not repeat an earlier one, so the program depends on more than its schedule",
                count(strayed_runs, "run")
            ),
            _ if cut_runs > 0 => format!("{} went on too long to follow", count(cut_runs, "run")),
            End::Exhausted { is_bound_reached: true } => {
                return format!("The search is complete within its bound of {bound}.");
            }
            End::Exhausted { .. } => {
                return format!(
                    "The search is complete, and its bound of {bound} left nothing out."
                );
            }
        };
        let done = frontier.checked_sub(1).filter(|_| cut_runs + strayed_runs == 0);
        let done = done.map(|most| {
            format!(" It covers the schedules with up to {}.", count(most, "preemption"))
        });
        format!("The search is not complete: {why}.{}", done.unwrap_or_default())
    }
}

/// `Thread-1` for `Thread-1 (worker)`. Two threads that have one name are told apart by their numbers.
fn thread_name(outcome: &Outcome, thread: usize) -> String {
    let names = || {
        outcome.turns.iter().map(|it| (it.thread, it.name.split(" (").next().unwrap_or_default()))
    };
    match names().find(|(own, _)| *own == thread) {
        Some((_, name)) if names().any(|other| other.1 == name && other.0 != thread) => {
            format!("{name} #{thread}")
        }
        Some((_, name)) => name.into(),
        None if thread == 0 => "MainThread".into(),
        None => format!("thread {thread}"),
    }
}

/// Of long output, the part is shown where it begins to differ from `other`, or else its end.
fn output(out: &mut dyn Write, title: &str, text: &str, other: &str) -> fmt::Result {
    let lines: Vec<&str> = text.lines().collect();
    if lines.is_empty() {
        return Ok(());
    }
    let same = lines.iter().zip(other.lines()).take_while(|(own, other)| *own == other).count();
    let start = if other.is_empty() { lines.len() } else { same.saturating_sub(2) };
    let start = start.min(lines.len().saturating_sub(MOST_LINES));
    let end = lines.len().min(start + MOST_LINES);
    writeln!(out, "  {title}:")?;
    let omit = |out: &mut dyn Write, lines| match lines {
        0 => Ok(()),
        _ => writeln!(out, "    … {}", count(lines, "line")),
    };
    omit(out, start)?;
    lines[start..end]
        .iter()
        .try_for_each(|line| writeln!(out, "{}", format!("    {}", shortened(line)).trim_end()))?;
    omit(out, lines.len() - end)
}
