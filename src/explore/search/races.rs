//! Which steps of a run could have come in the other order, with another result.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Location, Step, Use};

/// Two conflicting steps of different threads, by their positions in the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Race {
    pub earlier: usize,
    pub later: usize,
}

/// For each thread, one more than the position of its last step that happens before some step.
#[derive(Clone)]
struct Clock(Vec<usize>);

impl Clock {
    fn join(&mut self, other: &Clock) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own = (*own).max(*other));
    }
}

/// Every pair of conflicting steps that no other step comes between, in the order of cause.
pub fn races(steps: &[Step]) -> Vec<Race> {
    let threads = steps.iter().flat_map(|step| step.woken.iter().chain([&step.thread]));
    let threads = threads.max().map_or(0, |last| last + 1);
    let uses = steps.iter().flat_map(|step| step.footprint.uses());
    let written: FxHashSet<Location> = uses.filter(|it| it.1.is_write()).map(|it| it.0).collect();

    // For each location, the last step in which each thread used it in each way.
    let mut last_uses: FxHashMap<Location, Vec<(usize, Use, usize)>> = FxHashMap::default();
    // For each thread, all that must come before its next step.
    let mut pasts = vec![Clock(vec![0; threads]); threads];
    let (mut clocks, mut races) = (Vec::<Clock>::new(), Vec::new());
    for (later, step) in steps.iter().enumerate() {
        let mut rivals = Vec::new();
        for (location, how) in step.footprint.uses().filter(|it| written.contains(&it.0)) {
            let last = last_uses.entry(location).or_default();
            last.retain(|it| (it.0, it.1) != (step.thread, how));
            let others = last.iter().filter(|it| it.0 != step.thread && it.1.conflicts_with(how));
            rivals.extend(others.map(|it| it.2));
            last.push((step.thread, how, later));
        }
        rivals.sort_unstable();
        let mut clock = pasts[step.thread].clone();
        for &earlier in rivals.iter().rev() {
            if clock.0[steps[earlier].thread] <= earlier {
                races.push(Race { earlier, later });
                clock.join(&clocks[earlier]);
            }
        }
        clock.0[step.thread] = later + 1;
        step.woken.iter().chain([&step.thread]).for_each(|thread| pasts[*thread].join(&clock));
        clocks.push(clock);
    }
    races
}
