//! Which of the threads that could run the search considers. It leaves out the schedules in which
//! a thread is kept waiting without end, and those in which a time limit passes for no reason.

use rustc_hash::{FxHashMap, FxHashSet};

use super::search::{Choice, Footprint};
use crate::link::host::following::{Offer, Pause};

/// After this many steps that changed nothing, a thread is looked at to see if it is spinning.
const IDLE_STEPS: usize = 3;

/// Only Python's frames are compared, so a loop in a builtin can look like spinning for a while.
const MOST_SPINS: usize = 200;

#[derive(Default)]
pub struct Fairness {
    /// A sleeper, and a thread that it has been woken ahead of since that one last ran.
    overtakings: FxHashSet<(usize, usize)>,
    /// The threads that go round a loop which changes nothing, with what the loop reads.
    spinners: FxHashMap<usize, Footprint>,
    /// What the running thread has read in each step since it last changed anything.
    idle_steps: Vec<Footprint>,
    /// A hash of its frames after each of those.
    idle_states: FxHashSet<u64>,
    /// How often a thread has been found spinning, since anything changed.
    spins: usize,
}

impl Fairness {
    /// Hears of a step, and gives the spinners that it has given a reason to go on. `state` hashes
    /// the thread's frames.
    pub fn hear(
        &mut self,
        offer: &Offer,
        footprint: &Footprint,
        has_read_clock: bool,
        state: impl FnOnce() -> u64,
    ) -> Vec<usize> {
        self.overtakings.retain(|(_, overtaken)| *overtaken != offer.thread);
        self.spinners.remove(&offer.thread);
        let woken = self.spinners.extract_if(|_, read| read.conflicts_with(footprint));
        let mut woken: Vec<usize> = woken.map(|(thread, _)| thread).collect();
        woken.sort_unstable();
        if has_read_clock || footprint.uses().any(|(_, how)| how.is_write()) {
            self.spins = 0;
            self.forget_idling();
        } else {
            self.idle_steps.push(footprint.clone());
            if self.idle_steps.len() > IDLE_STEPS && !self.idle_states.insert(state()) {
                let read = self.idle_steps.iter().flat_map(Footprint::uses).collect();
                self.spinners.insert(offer.thread, read);
                self.spins += 1;
                self.forget_idling();
            }
        }
        woken
    }

    fn forget_idling(&mut self) {
        self.idle_steps.clear();
        self.idle_states.clear();
    }

    /// The threads that are ready and not spinning, but for the one that has been running.
    fn ready(&self, offer: &Offer) -> impl Iterator<Item = usize> {
        offer.ready.iter().copied().filter(|thread| !self.spinners.contains_key(thread))
    }

    fn running(&self, offer: &Offer) -> Option<usize> {
        Some(offer.thread)
            .filter(|it| offer.pause == Pause::Point && !self.spinners.contains_key(it))
    }

    /// Whether all threads that could ever run go round loops that change nothing.
    pub fn is_livelock(&self, offer: &Offer) -> bool {
        self.spins > MOST_SPINS
            && offer.timers.is_empty()
            && self.spinners.contains_key(&offer.thread)
            && self.ready(offer).next().is_none()
    }

    /// The threads that a thread with a time limit would be woken ahead of.
    fn ahead_of(&self, thread: usize, offer: &Offer) -> impl Iterator<Item = usize> {
        let earlier = offer.timers.iter().map(|timer| timer.thread);
        let earlier = earlier.take_while(move |other| *other != thread);
        self.running(offer).into_iter().chain(self.ready(offer)).chain(earlier)
    }

    /// A sleep may end while others could run, since they may be slow; but it passes each only once.
    /// Any other time limit is reached only when nothing else can happen.
    pub fn choice(&self, offer: &Offer) -> Choice {
        let timers = offer.timers.iter().filter(|timer| {
            self.ahead_of(timer.thread, offer)
                .all(|other| timer.is_sleep && !self.overtakings.contains(&(timer.thread, other)))
        });
        let running = self.running(offer);
        let mut offered: Vec<usize> = running.into_iter().chain(self.ready(offer)).collect();
        offered.extend(timers.map(|timer| timer.thread));
        if offered.is_empty() {
            let can_go_on = matches!(offer.pause, Pause::Point | Pause::TurnOver);
            offered.extend(offer.ready.first().copied().or(can_go_on.then_some(offer.thread)));
        } else if offer.pause == Pause::TurnOver {
            offered.truncate(1);
        }
        Choice { offered, running }
    }

    pub fn hear_choice(&mut self, offer: &Offer, thread: usize) {
        if offer.timers.iter().any(|timer| timer.thread == thread) {
            let overtaken: Vec<usize> = self.ahead_of(thread, offer).collect();
            self.overtakings.extend(overtaken.into_iter().map(|other| (thread, other)));
        }
        if thread != offer.thread || !matches!(offer.pause, Pause::Point | Pause::TurnOver) {
            self.forget_idling();
        }
    }
}
