//! Steering one run by a plan, and working out from it which other runs are needed.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Branch, Choice, Findings, Footprint, Fork, Location, Plan, Step, Use, races};

/// Makes the choices of one run, and hears what each step did.
pub struct Guide {
    plan: Plan,
    /// How many of the plan's branches have been taken.
    taken: usize,
    steps: Vec<Step>,
    /// The threads whose next steps have been tried earlier in the run, with what those steps use.
    /// Running one again is of no use until another step has conflicted with it.
    covered: Vec<(usize, Footprint)>,
    /// For each step, which threads were covered before it.
    were_covered: Vec<Vec<usize>>,
    /// For each step, a hash of the choices before it.
    histories: Vec<u64>,
    /// The first choice at which every thread was covered. Other runs see to all that follows it.
    redundant_from: Option<usize>,
    has_strayed: bool,
}

impl Guide {
    pub fn new(plan: Plan) -> Guide {
        let (steps, covered, were_covered, histories) = Default::default();
        let (taken, redundant_from, has_strayed) = (0, None, false);
        Guide { plan, taken, steps, covered, were_covered, histories, redundant_from, has_strayed }
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The thread to take the next step. `exists` says whether an object has been made by now: the
    /// number of one that has not would mean another object in another run.
    pub fn choose(&mut self, choice: Choice, exists: impl Fn(u32) -> bool) -> usize {
        let history = FxBuildHasher.hash_one((self.histories.last(), &choice.offered));
        let position = self.steps.len();
        let branch = self.plan.branches.get(self.taken).filter(|it| it.position == position);
        self.has_strayed |= branch.is_some_and(|branch| branch.history != history);
        self.were_covered.push(self.covered.iter().map(|(thread, _)| *thread).collect());
        let thread = match branch.filter(|_| !self.has_strayed) {
            Some(Branch { thread, tried, .. }) => {
                self.covered.extend(tried.iter().map(|(thread, footprint)| {
                    (*thread, footprint.uses().filter(|(at, _)| exists(at.object())).collect())
                }));
                self.taken += 1;
                *thread
            }
            None => self.usual(&choice),
        };
        self.histories.push(history);
        self.steps.push(Step {
            choice,
            thread,
            footprint: Footprint::default(),
            woken: Vec::new(),
        });
        thread
    }

    fn usual(&mut self, choice: &Choice) -> usize {
        let is_covered = |thread: &usize| self.covered.iter().any(|it| it.0 == *thread);
        let thread = choice.offered.iter().copied().find(|thread| !is_covered(thread));
        if thread.is_none() {
            self.redundant_from.get_or_insert(self.steps.len());
        }
        choice.running.or(thread).unwrap_or(choice.offered[0])
    }

    /// Hears what the step that was last chosen used, and which threads it started or woke.
    pub fn hear(&mut self, footprint: Footprint, woken: Vec<usize>) {
        let Some(step) = self.steps.last_mut() else { return };
        step.footprint = footprint.uses().chain([(Location::EVERYTHING, Use::Read)]).collect();
        step.woken = woken;
        self.covered.retain(|(thread, next)| {
            *thread != step.thread && !next.conflicts_with(&step.footprint)
        });
    }

    /// Ends the run. `cut_off` are the threads that could have gone on, had the process not ended.
    /// There are no findings if the run did not repeat the one that its plan was made from.
    pub fn finish(self, cut_off: &[usize]) -> Option<Findings> {
        if self.has_strayed || self.taken < self.plan.branches.len() {
            return None;
        }
        let start = self.plan.branches.last().map_or(0, |branch| branch.position);
        let races = races(&self.steps).into_iter().filter(|race| race.later >= start);
        let races = races.map(|race| (race.earlier, self.steps[race.later].thread));
        let last = self.steps.len().checked_sub(1);
        let missed = cut_off.iter().filter_map(|thread| Some((last?, *thread)));

        let end = self.redundant_from.unwrap_or(self.steps.len());
        let mut wanted = Vec::new();
        for (position, thread) in races.chain(missed) {
            self.want(position, thread, &mut wanted);
            // The same reversal may take one preemption fewer where the turn began.
            self.want(self.start_of_turn(position), thread, &mut wanted);
        }
        wanted.retain(|(position, _)| *position < end);
        wanted.sort_unstable();
        wanted.dedup();
        Some(Findings { forks: self.forks(start, end), wanted })
    }

    /// Asks for a thread in place of a step. If it could not run there, any other may lead to it.
    fn want(&self, position: usize, thread: usize, wanted: &mut Vec<(usize, usize)>) {
        let offered = &self.steps[position].choice.offered;
        let is_free = offered.contains(&thread) && !self.were_covered[position].contains(&thread);
        let threads = if is_free { &[thread][..] } else { offered };
        let is_new = |other: &&usize| {
            **other != self.steps[position].thread && !self.were_covered[position].contains(other)
        };
        wanted.extend(threads.iter().filter(is_new).map(|thread| (position, *thread)));
    }

    fn start_of_turn(&self, position: usize) -> usize {
        self.steps[..=position].iter().rposition(|step| !step.goes_on()).unwrap_or(0)
    }

    /// The choices from `start` up to `end` that could be made otherwise within the bound.
    fn forks(&self, start: usize, end: usize) -> Vec<Fork> {
        let mut preemptions = self.steps[..start].iter().filter(|step| step.preempts()).count();
        let mut forks = Vec::new();
        for (position, step) in self.steps.iter().enumerate().take(end).skip(start) {
            let is_preemptive = step.choice.running.is_some();
            let cost = preemptions + usize::from(is_preemptive);
            preemptions += usize::from(step.preempts());
            if step.choice.offered.len() > 1 && cost <= self.plan.bound {
                let (history, footprint) = (self.histories[position], self.reach(position));
                forks.push(Fork { position, history, cost, thread: step.thread, footprint });
            }
        }
        forks
    }

    /// What another step must conflict with, for it to be worth putting before this one. To move
    /// part of a turn would add a preemption, so the first step of a turn stands for all of it.
    fn reach(&self, position: usize) -> Footprint {
        let (first, rest) = (&self.steps[position], &self.steps[position + 1..]);
        let rest = rest.iter().take_while(|step| !first.goes_on() && step.goes_on());
        [first].into_iter().chain(rest).flat_map(|step| step.footprint.uses()).collect()
    }
}
