//! The search among schedules. It knows nothing of λπ: only threads, steps and their conflicts.
//!
//! This is dynamic partial-order reduction under a bound on preemptions. Each run is followed to
//! its end. Where two of its steps raced, another run is planned that lets the second thread go
//! first. The plans with the fewest preemptions are run first.

mod footprint;
mod guide;
mod races;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

pub use footprint::{Footprint, Location, Use};
pub use guide::Guide;
pub use races::races;

/// A moment at which one of some threads is to take a step.
#[derive(Clone, Debug)]
pub struct Choice {
    /// The threads that could, the likeliest first. There is at least one.
    pub offered: Vec<usize>,
    /// The one that took the last step, if it could go on. To choose another is to *preempt* it.
    pub running: Option<usize>,
}

/// All that one thread does between two choices.
#[derive(Clone, Debug)]
pub struct Step {
    pub choice: Choice,
    pub thread: usize,
    pub footprint: Footprint,
    /// The threads that it started, or whose waits it ended.
    pub woken: Vec<usize>,
}

impl Step {
    /// Whether it is part of the same turn as the last step.
    fn goes_on(&self) -> bool {
        self.choice.running == Some(self.thread)
    }

    pub fn preempts(&self) -> bool {
        self.choice.running.is_some() && !self.goes_on()
    }
}

/// Where a run leaves the one that it was planned from.
#[derive(Clone, Debug)]
pub struct Branch {
    position: usize,
    /// A hash of the choices up to here, which shows whether the run has repeated them.
    history: u64,
    thread: usize,
    /// The threads that earlier runs chose here, with what they then used.
    tried: Vec<(usize, Rc<Footprint>)>,
}

/// A run that is to be made. Between its branches it preempts no thread.
#[derive(Clone, Debug)]
pub struct Plan {
    branches: Vec<Branch>,
    bound: usize,
    pub preemptions: usize,
}

/// A choice of a run that could have been made otherwise.
#[derive(Clone, Debug)]
pub struct Fork {
    pub position: usize,
    pub history: u64,
    /// How many preemptions a run would have that chose otherwise.
    pub cost: usize,
    pub thread: usize,
    pub footprint: Footprint,
}

/// What a run adds to the search.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// Those from its last branch on.
    pub forks: Vec<Fork>,
    /// The position of a choice, and a thread to try there.
    pub wanted: Vec<(usize, usize)>,
}

/// A fork in the tree of all runs.
struct Node {
    position: usize,
    history: u64,
    cost: usize,
    /// The run that first came to it.
    run: usize,
    /// The threads that have been chosen here, in order, with what they then used.
    tried: Vec<(usize, Rc<Footprint>)>,
    /// Those, and the ones that are still to be.
    known: Vec<usize>,
}

struct Run {
    /// The node where it left another run, and how many had been tried there before it.
    origin: Option<(usize, usize)>,
    /// The nodes that it was the first to come to.
    nodes: std::ops::Range<usize>,
    /// How many branches it has.
    depth: usize,
}

/// The runs that have been made, and those that are still needed.
pub struct Search {
    bound: usize,
    nodes: Vec<Node>,
    runs: Vec<Run>,
    /// For each run to come: its preemptions, its branches, a node, and the thread to choose there.
    pending: BinaryHeap<Reverse<(usize, usize, usize, usize)>>,
    /// The node of the run that is being made.
    current: Option<usize>,
    is_bound_reached: bool,
}

impl Search {
    /// A search among the schedules that have at most `bound` preemptions.
    pub fn new(bound: usize) -> Search {
        let (nodes, runs, pending) = Default::default();
        Search { bound, nodes, runs, pending, current: None, is_bound_reached: false }
    }

    /// The run to begin with.
    pub fn first_plan(&self) -> Plan {
        Plan { branches: Vec::new(), bound: self.bound, preemptions: 0 }
    }

    /// The next run to make, unless the search is complete.
    pub fn next_plan(&mut self) -> Option<Plan> {
        let Reverse((preemptions, _, node, thread)) = self.pending.pop()?;
        self.current = Some(node);
        let mut branches = vec![self.branch(node, thread, self.nodes[node].tried.len())];
        let mut run = self.nodes[node].run;
        while let Some((node, earlier)) = self.runs[run].origin {
            branches.push(self.branch(node, self.nodes[node].tried[earlier].0, earlier));
            run = self.nodes[node].run;
        }
        branches.reverse();
        Some(Plan { branches, bound: self.bound, preemptions })
    }

    fn branch(&self, node: usize, thread: usize, earlier: usize) -> Branch {
        let Node { position, history, ref tried, .. } = self.nodes[node];
        Branch { position, history, thread, tried: tried[..earlier].to_vec() }
    }

    /// Takes in what came of the last plan.
    pub fn learn(&mut self, findings: Findings) {
        let (run, first, mut forks) =
            (self.runs.len(), self.nodes.len(), findings.forks.into_iter());
        let (mut origin, mut depth) = (None, 0);
        if let Some(index) = self.current.take() {
            let (node, Some(fork)) = (&mut self.nodes[index], forks.next()) else { return };
            (origin, depth) = (Some((index, node.tried.len())), self.runs[node.run].depth + 1);
            node.tried.push((fork.thread, fork.footprint.into()));
        }
        self.nodes.extend(forks.map(|Fork { position, history, cost, thread, footprint }| {
            let (tried, known) = (vec![(thread, footprint.into())], vec![thread]);
            Node { position, history, cost, run, tried, known }
        }));
        self.runs.push(Run { origin, nodes: first..self.nodes.len(), depth });
        for (position, thread) in findings.wanted {
            let Some(index) = self.node_at(run, position) else {
                self.is_bound_reached = true;
                continue;
            };
            let node = &mut self.nodes[index];
            if !node.known.contains(&thread) {
                node.known.push(thread);
                self.pending.push(Reverse((node.cost, self.runs[node.run].depth, index, thread)));
            }
        }
    }

    /// The node at a position of a run, unless the choice there cannot be made otherwise.
    fn node_at(&self, mut run: usize, position: usize) -> Option<usize> {
        while let Some((node, _)) = self.runs[run].origin
            && position <= self.nodes[node].position
        {
            run = self.nodes[node].run;
        }
        let own = self.runs[run].nodes.clone();
        let found = self.nodes[own.clone()].binary_search_by_key(&position, |node| node.position);
        found.ok().map(|index| own.start + index)
    }

    /// How many runs are known to be needed still.
    pub fn pending(&self) -> usize {
        self.pending.len()
    }

    /// Whether a higher bound would have led to more runs.
    pub fn is_bound_reached(&self) -> bool {
        self.is_bound_reached
    }
}
