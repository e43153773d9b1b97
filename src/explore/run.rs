//! Making one run in a copy of the process, and bringing back what came of it.

use std::io;

use serde::de::DeserializeOwned;

use super::conductor::Conductor;
use super::contention::{Use, Witness};
use super::outcome::{Ending, Outcome, Turn, TurnEnd};
use super::search::{Findings, Footprint, Fork, Guide, Plan, Search};
use crate::delta::engine::{Engine, Stop};
use crate::link::host::copies::{Copied, in_a_copy};
use crate::link::host::following::{Follower, Offer, Pause};
use crate::link::schedule::Schedule;
use crate::link::{Limit, exit_status, system_host};
use crate::machine::Machine;

/// What a report calls something, with some uses of it.
type NamedUses = (String, Vec<Use>);

/// How many instructions are run between looks at whether the first thread is about to start.
const SLICE: u64 = 20_000;

/// How many bytes a run may allocate before any are collected.
const GARBAGE: usize = 64 << 20;

/// What came of a run.
pub struct Run {
    pub outcome: Outcome,
    /// Nothing, if it did not repeat the run that it was planned from.
    pub findings: Option<Findings>,
    /// Whether all of it was watched, to its end.
    pub is_whole: bool,
    pub has_read_input: bool,
}

fn follower(machine: &mut Machine) -> Option<&mut Follower> {
    system_host(machine)?.follower.as_mut()
}

/// Runs until the first thread is about to start, or `goes_on` says not to. Gives why the program
/// has stopped, if it has.
pub fn approach(machine: &mut Machine, mut goes_on: impl FnMut() -> bool) -> Option<Stop> {
    follower(machine)?.holds_threads = true;
    while !follower(machine)?.is_waiting && goes_on() {
        match machine.run(Some(SLICE)) {
            Stop::Paused => {}
            stop => return Some(stop),
        }
    }
    None
}

/// Runs the rest of a program. Gives how it ended, and whether it was watched all the way.
fn conduct(machine: &mut Machine, conductor: &mut Conductor, mut fuel: u64) -> (Stop, bool) {
    if let Some(stop) = approach(machine, || true) {
        return (stop, true);
    }
    follower(machine).into_iter().for_each(|follower| follower.holds_threads = false);
    // A location that is used again would look like one that two threads share.
    let collects = std::mem::replace(&mut machine.store().pace.automatic, false);
    let roomy = machine.store().pace.bytes_in_use() + GARBAGE;
    while fuel > 0 && !conductor.has_seen_enough() {
        if let Some(stop) = machine.step_watched(conductor) {
            return (stop, true);
        }
        fuel -= 1;
        if fuel.is_multiple_of(SLICE) && machine.store().pace.bytes_in_use() > roomy {
            machine.store().pace.automatic = collects;
        }
    }
    if conductor.is_livelock {
        return (Stop::Paused, true);
    }
    machine.store().pace.automatic = collects;
    (machine.run(Some(fuel)), false)
}

fn turn((offer, is_spinning): (Offer, bool)) -> Turn {
    let end = match offer.pause {
        Pause::Point if is_spinning => TurnEnd::Spins,
        Pause::Point => TurnEnd::Preempted,
        Pause::TurnOver => TurnEnd::Over,
        Pause::Waits => TurnEnd::Waits,
        Pause::Sleeps => TurnEnd::Sleeps,
        Pause::Ends => TurnEnd::Ends,
    };
    Turn { thread: offer.thread, name: offer.name, end, place: offer.place }
}

fn follow_plan(machine: &mut Machine, plan: Plan, fuel: u64) -> Option<Run> {
    let mut conductor = Conductor::new(Guide::new(plan), None);
    let (stop, is_watched) = conduct(machine, &mut conductor, fuel);
    let has_deadlock = follower(machine)?.has_deadlock;
    let ending = match Limit::behind(stop) {
        _ if conductor.is_livelock => Ending::Livelock,
        Some(Limit::Memory) => Ending::OutOfMemory,
        Some(_) => Ending::OutOfFuel,
        None if has_deadlock => Ending::Deadlock,
        None => Ending::Exit(exit_status(stop)),
    };
    let has_exited = is_watched && matches!(ending, Ending::Exit(_));
    let cut_off = conductor.end(machine.store(), has_exited);
    let preemptions = conductor.guide.steps().iter().filter(|step| step.preempts()).count();

    let host = system_host(machine)?;
    host.end_at_limit();
    let [stdout, stderr] = [host.take_output(), host.take_errors()].map(Outcome::text);
    let Follower { made, has_exception, has_read_input, .. } = host.follower.take()?;
    let turns = conductor.turns.into_iter().map(turn).collect();
    let outcome =
        Outcome { ending, has_exception, stdout, stderr, schedule: made, preemptions, turns };
    let is_whole = is_watched && !matches!(ending, Ending::OutOfFuel | Ending::OutOfMemory);
    Some(Run { outcome, findings: conductor.guide.finish(&cut_off), is_whole, has_read_input })
}

/// A [`Run`] as plain data, which can be sent from one process to another.
type Sent = (super::outcome::Sent, Option<(Vec<SentFork>, Vec<(usize, usize)>)>, bool, bool);
type SentFork = (usize, u64, usize, usize, Vec<u64>);

impl Run {
    fn sent(self) -> Sent {
        let fork = |Fork { position, history, cost, thread, footprint }| {
            (position, history, cost, thread, Footprint::words(&footprint).to_vec())
        };
        let findings =
            self.findings.map(|it| (it.forks.into_iter().map(fork).collect(), it.wanted));
        (self.outcome.sent(), findings, self.is_whole, self.has_read_input)
    }

    fn received((outcome, findings, is_whole, has_read_input): Sent) -> Option<Run> {
        let fork = |(position, history, cost, thread, words)| Fork {
            position,
            history,
            cost,
            thread,
            footprint: Footprint::of_words(words),
        };
        let findings = findings.map(|(forks, wanted): (Vec<SentFork>, _)| Findings {
            forks: forks.into_iter().map(fork).collect(),
            wanted,
        });
        Some(Run { outcome: Outcome::received(outcome)?, findings, is_whole, has_read_input })
    }
}

/// Gives nothing if `keeps_waiting` says to stop.
fn elsewhere<T: serde::Serialize + DeserializeOwned>(
    machine: &mut Machine,
    work: impl FnOnce(&mut Machine) -> Option<T>,
    keeps_waiting: impl FnMut() -> bool,
) -> io::Result<Option<T>> {
    let work = || work(machine).and_then(|it| serde_json::to_vec(&it).ok()).unwrap_or_default();
    match in_a_copy(work, keeps_waiting)? {
        Copied::Done(bytes) => Ok(Some(serde_json::from_slice(&bytes)?)),
        Copied::Abandoned => Ok(None),
        Copied::Died(status) => {
            let status: std::process::ExitStatus =
                std::os::unix::process::ExitStatusExt::from_raw(status);
            Err(io::Error::other(format!("the process of one run died ({status})")))
        }
    }
}

/// The run that a plan leads to, unless `keeps_waiting` says to stop.
pub fn by_plan(
    machine: &mut Machine,
    plan: Plan,
    fuel: u64,
    keeps_waiting: impl FnMut() -> bool,
) -> io::Result<Option<Run>> {
    let work = |machine: &mut Machine| follow_plan(machine, plan, fuel).map(Run::sent);
    Ok(elsewhere(machine, work, keeps_waiting)?.and_then(Run::received))
}

/// What the threads contend for under a schedule, unless `keeps_waiting` says to stop.
pub fn contention(
    machine: &mut Machine,
    schedule: &Schedule,
    fuel: u64,
    keeps_waiting: impl FnMut() -> bool,
) -> io::Result<Option<Vec<NamedUses>>> {
    let work = |machine: &mut Machine| {
        follower(machine)?.follow(schedule);
        let guide = Guide::new(Search::new(0).first_plan());
        let mut conductor = Conductor::new(guide, Some(Witness::default()));
        conduct(machine, &mut conductor, fuel);
        conductor.end(machine.store(), false);
        system_host(machine)?.end_at_limit();
        Some(conductor.witness?.contended(conductor.guide.steps()))
    };
    elsewhere(machine, work, keeps_waiting)
}
