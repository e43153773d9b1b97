//! Running a program under many schedules, to find its races. docs/explore.md says how.

mod conductor;
mod contention;
mod fairness;
mod frames;
mod names;
mod outcome;
mod recorder;
pub mod report;
mod run;
pub mod search;
mod uses;

use std::io;
use std::time::{Duration, Instant};

use contention::Use;
use outcome::Outcome;
use search::Search;

use crate::link::host::SystemHost;
use crate::link::{Limit, system_host};
use crate::machine::Machine;
use crate::syntax::Term;

/// Once a fault has been found, the search ends after this many more runs, or at this many outcomes.
const FURTHER_RUNS: usize = 200;
const MOST_OUTCOMES: usize = 8;

/// The naming of what was contended for comes after the search. It may take this long, or a fifth
/// of the budget if that is more.
const NAMING_TIME: Duration = Duration::from_secs(2);

/// How far a search goes.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub preemptions: usize,
    pub budget: Duration,
    pub runs: Option<usize>,
    /// How many instructions one run may take, once it has threads.
    pub fuel: u64,
    /// Whether to go on as before once a fault has been found.
    pub keeps_going: bool,
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// No run is left to make. A higher bound may or may not have led to more.
    Exhausted {
        is_bound_reached: bool,
    },
    Budget,
    Runs,
    Found,
    Interrupted,
    /// The program reads its input, and has been given none.
    NeedsInput,
}

/// An outcome, as the first run that had it.
pub struct Group {
    outcome: Outcome,
    runs: usize,
    contended: Vec<(String, Vec<Use>)>,
}

/// What a search has found so far.
#[derive(Default)]
pub struct Exploration {
    groups: Vec<Group>,
    pub runs: usize,
    /// How many more are known to be needed.
    pub pending: usize,
    /// Every schedule with fewer preemptions than this has been tried, or skipped for good reason.
    pub frontier: usize,
    /// How many runs were too long to be watched to their end.
    cut_runs: usize,
    /// How many did not repeat the run that they were planned from.
    strayed_runs: usize,
}

impl Exploration {
    pub fn outcomes(&self) -> usize {
        self.groups.len()
    }

    pub fn has_fault(&self) -> bool {
        self.groups.len() > 1 || self.groups.iter().any(|group| group.outcome.is_fault())
    }

    fn add(&mut self, outcome: Outcome) {
        self.runs += 1;
        match self.groups.iter_mut().find(|group| group.outcome.is_same(&outcome)) {
            Some(group) => group.runs += 1,
            None => self.groups.push(Group { outcome, runs: 1, contended: Vec::new() }),
        }
    }
}

/// A program, and how to search it. The process must have no other thread.
pub struct Explorer<'a> {
    /// The linked program.
    pub term: Term,
    /// Makes a host that follows the plain schedule, captures output, and has this timeout.
    pub host: &'a dyn Fn(Option<Duration>) -> Box<SystemHost>,
    pub bounds: Bounds,
    pub is_isolated: bool,
    pub has_input: bool,
    /// Hears how the search is going, and gives whether to go on.
    pub progress: &'a dyn Fn(&Exploration) -> bool,
}

impl Explorer<'_> {
    pub fn explore(&self) -> io::Result<(Exploration, End)> {
        let (start, mut found) = (Instant::now(), Exploration::default());
        let Some(mut machine) = self.starting_point(&found) else {
            let end = if (self.progress)(&found) { End::Budget } else { End::Interrupted };
            return Ok((found, end));
        };
        let end = self.search(&mut machine, start, &mut found)?;
        if found.has_fault() && end != End::NeedsInput {
            let (start, time) = (Instant::now(), NAMING_TIME.max(self.bounds.budget / 5));
            for group in found.groups.iter_mut().take(report::MOST_SHOWN).rev() {
                let (schedule, in_time) = (&group.outcome.schedule, || start.elapsed() < time);
                let contended = run::contention(&mut machine, schedule, self.bounds.fuel, in_time)?;
                group.contended = contended.unwrap_or_default();
            }
        }
        // The process is about to end, so freeing the store would only take time.
        std::mem::forget(machine);
        Ok((found, end))
    }

    /// No stub reads the store in advance, so every access can be seen.
    fn machine(&self, timeout: Option<Duration>) -> Machine {
        Machine::with_warm_up(self.term.clone(), (self.host)(timeout), u32::MAX)
    }

    /// The state that every run is a copy of: as late as possible, but with nothing outside the
    /// process that the runs would share. Nothing, if the search is over before that is reached.
    fn starting_point(&self, found: &Exploration) -> Option<Machine> {
        if !self.is_isolated {
            return Some(self.machine(None));
        }
        let mut machine = self.machine(Some(self.bounds.budget));
        let stop = run::approach(&mut machine, || (self.progress)(found));
        if stop.and_then(Limit::behind) == Some(Limit::Time) || !(self.progress)(found) {
            return None;
        }
        let host = system_host(&mut machine)?;
        host.lift_timeout();
        Some(if host.is_self_contained() { machine } else { self.machine(None) })
    }

    fn search(
        &self,
        machine: &mut Machine,
        start: Instant,
        found: &mut Exploration,
    ) -> io::Result<End> {
        let Bounds { preemptions, budget, runs, fuel, keeps_going } = self.bounds;
        let mut search = Search::new(preemptions);
        let (mut next, mut found_at) = (Some(search.first_plan()), None);
        while let Some(plan) = next {
            found.frontier = found.frontier.max(plan.preemptions);
            if found.has_fault() && !keeps_going {
                let further = found.runs - *found_at.get_or_insert(found.runs);
                if further >= FURTHER_RUNS || found.outcomes() >= MOST_OUTCOMES {
                    return Ok(End::Found);
                }
            }
            if runs.is_some_and(|runs| found.runs >= runs) {
                return Ok(End::Runs);
            }
            let time = if found_at.is_some() { budget / 2 } else { budget };
            let goes_on = || (self.progress)(found) && start.elapsed() < time;
            let Some(run) = run::by_plan(machine, plan, fuel, goes_on)? else {
                let end = if found_at.is_some() { End::Found } else { End::Budget };
                return Ok(if (self.progress)(found) { end } else { End::Interrupted });
            };
            if run.has_read_input && !self.has_input {
                return Ok(End::NeedsInput);
            }
            found.add(run.outcome);
            found.cut_runs += usize::from(!run.is_whole);
            found.strayed_runs += usize::from(run.findings.is_none());
            run.findings.into_iter().for_each(|findings| search.learn(findings));
            found.pending = search.pending();
            next = search.next_plan();
        }
        Ok(End::Exhausted { is_bound_reached: search.is_bound_reached() })
    }
}
