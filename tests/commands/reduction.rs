//! The search of `lpy explore`, beside one that skips nothing, on random programs of a small model.

use std::collections::BTreeMap;

use lpy::explore::search::{Choice, Guide, Location, Search, Use};

const VARIABLES: usize = 3;
const LOCKS: usize = 2;

/// One step of a thread.
#[derive(Clone, Copy, Debug)]
enum Action {
    Idle,
    Read(usize),
    Write(usize, u8),
    /// Reads, and skips the next action if the variable is set.
    Unless(usize),
    Acquire(usize),
    Release(usize),
    /// Waits until the variable is set.
    Await(usize),
    Start(usize),
    /// Ends the process.
    Exit,
}

#[derive(Clone)]
struct State {
    next: Vec<usize>,
    /// The cell that each thread waits for. One that has not started waits for a cell of its own.
    waiting: Vec<Option<usize>>,
    running: Option<usize>,
    has_exited: bool,
    /// The variables, and then the locks.
    cells: [u8; VARIABLES + LOCKS],
    seen: Vec<Vec<u8>>,
}

type Program = Vec<Vec<Action>>;
type Outcome = (Vec<usize>, [u8; VARIABLES + LOCKS], Vec<Vec<u8>>);
/// The fewest preemptions that lead to each outcome.
type Outcomes = BTreeMap<Outcome, usize>;

impl State {
    fn new(program: &Program) -> State {
        let mut waiting = vec![None; program.len()];
        for action in program.iter().flatten() {
            if let Action::Start(thread) = action {
                waiting[*thread] = Some(usize::MAX);
            }
        }
        let (next, seen) = (vec![0; program.len()], vec![Vec::new(); program.len()]);
        State { next, waiting, running: None, has_exited: false, cells: Default::default(), seen }
    }

    fn ready(&self, program: &Program) -> Vec<usize> {
        let is_ready =
            |at: &usize| self.waiting[*at].is_none() && self.next[*at] < program[*at].len();
        (0..program.len()).filter(is_ready).collect()
    }

    fn choice(&self, program: &Program) -> Option<Choice> {
        let offered = self.ready(program);
        let running = self.running.filter(|thread| offered.contains(thread));
        (!offered.is_empty() && !self.has_exited).then_some(Choice { offered, running })
    }

    /// Gives what the step used, and the threads that it woke.
    fn step(&mut self, program: &Program, thread: usize) -> (Vec<(Location, Use)>, Vec<usize>) {
        let (before, ready) = (self.cells, self.ready(program));
        let action = program[thread][self.next[thread]];
        self.next[thread] += 1;
        self.running = Some(thread);
        let mut uses = Vec::new();
        match action {
            Action::Read(cell) => self.seen[thread].push(before[cell]),
            Action::Write(cell, value) => self.cells[cell] = value,
            Action::Unless(cell) => self.next[thread] += usize::from(before[cell] != 0),
            Action::Acquire(cell) if before[cell] == 0 => self.cells[cell] = 1,
            Action::Await(cell) if before[cell] != 0 => {}
            Action::Acquire(cell) | Action::Await(cell) => {
                self.next[thread] -= 1;
                self.waiting[thread] = Some(cell);
            }
            Action::Release(cell) => self.cells[cell] = 0,
            Action::Start(other) => self.waiting[other] = None,
            Action::Exit => {
                self.has_exited = true;
                uses.push((Location::EVERYTHING, Use::Write));
            }
            Action::Idle => {}
        }
        use Action::{Acquire, Await, Read, Release, Unless, Write};
        if let Read(at) | Write(at, _) | Unless(at) | Acquire(at) | Release(at) | Await(at) = action
        {
            let is_changed = self.cells[at] != before[at];
            let is_queued = self.waiting[thread].is_some();
            uses.push((
                Location::new(at as u32 + 1, 0),
                if is_changed { Use::Write } else { Use::Read },
            ));
            if is_changed && !is_queued {
                self.waiting.iter_mut().for_each(|cell| *cell = cell.filter(|cell| *cell != at));
            }
        }
        (uses, self.ready(program).into_iter().filter(|other| !ready.contains(other)).collect())
    }

    fn record(self, preemptions: usize, outcomes: &mut Outcomes) {
        let fewest = outcomes.entry((self.next, self.cells, self.seen)).or_insert(preemptions);
        *fewest = preemptions.min(*fewest);
    }
}

/// Tries every schedule, and gives how many there are.
fn exhaust(
    program: &Program,
    state: State,
    used: usize,
    bound: usize,
    all: &mut Outcomes,
) -> usize {
    let Some(Choice { offered, running }) = state.choice(program) else {
        state.record(used, all);
        return 1;
    };
    let mut runs = 0;
    for thread in offered {
        let used = used + usize::from(running.is_some_and(|running| running != thread));
        if used <= bound {
            let mut state = state.clone();
            state.step(program, thread);
            runs += exhaust(program, state, used, bound, all);
        }
    }
    runs
}

fn search(program: &Program, bound: usize, outcomes: &mut Outcomes) -> usize {
    let (mut search, mut runs) = (Search::new(bound), 0);
    let mut next = Some(search.first_plan());
    while let Some(plan) = next {
        let (preemptions, mut guide) = (plan.preemptions, Guide::new(plan));
        let mut state = State::new(program);
        while let Some(choice) = state.choice(program) {
            let (uses, woken) = state.step(program, guide.choose(choice, |_| true));
            guide.hear(uses.into_iter().collect(), woken);
        }
        assert_eq!(guide.steps().iter().filter(|step| step.preempts()).count(), preemptions);
        search.learn(guide.finish(&state.ready(program)).expect("the model repeats itself"));
        state.record(preemptions, outcomes);
        (next, runs) = (search.next_plan(), runs + 1);
    }
    runs
}

fn random_program(mut seed: u64) -> Program {
    let mut below = |limit: usize| {
        seed = (seed ^ seed >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(1);
        (seed >> 33) as usize % limit
    };
    let mut program = vec![Vec::new(); 2 + below(3)];
    for actions in &mut program {
        for _ in 0..1 + below(4) {
            let variable = below(VARIABLES);
            actions.push(match below(12) {
                0..3 => Action::Read(variable),
                3..8 => Action::Write(variable, below(3) as u8),
                8..10 => Action::Unless(variable),
                10 => Action::Await(variable),
                _ => Action::Idle,
            });
        }
        for lock in VARIABLES..VARIABLES + LOCKS {
            if below(4) == 0 {
                let start = below(actions.len());
                actions.insert(start, Action::Acquire(lock));
                actions.insert(start + 1 + below(actions.len() - start), Action::Release(lock));
            }
        }
    }
    for thread in 1..program.len() {
        if below(3) == 0 {
            let parent = &mut program[below(thread)];
            parent.insert(below(parent.len() + 1), Action::Start(thread));
        }
    }
    if below(6) == 0 {
        program[0].push(Action::Exit);
    }
    program
}

#[test]
fn every_outcome_is_found_with_the_fewest_preemptions() {
    let (mut all_runs, mut searched_runs) = (0, 0);
    for seed in 0..300 {
        let (program, bound) = (random_program(seed), seed as usize % 3);
        let (mut expected, mut found) = Default::default();
        all_runs += exhaust(&program, State::new(&program), 0, bound, &mut expected);
        searched_runs += search(&program, bound, &mut found);
        assert_eq!(found, expected, "within {bound} preemptions of {program:?}");
    }
    assert!(2 * searched_runs < all_runs, "{searched_runs} runs of {all_runs}");
}

#[test]
fn threads_that_share_nothing_take_one_run() {
    let program =
        (0..VARIABLES).map(|own| vec![Action::Write(own, 1), Action::Read(own)]).collect();
    assert_eq!(search(&program, 2, &mut Outcomes::new()), 1);
}
