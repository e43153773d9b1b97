//! Leaving out what has been shown already.
//!
//! An operation is counted in its *context*, the chain of operations that led to it, and by its
//! *course*, the remarks that it made. So the turns of a loop fold, but not one that goes another
//! way, nor the same function when it is called from another line.

use rustc_hash::FxHashMap;

use super::{Kind, Line};

/// How many bytes of the output of folded operations a line keeps.
const WRITTEN: usize = 1000;

/// A chain of operations. The empty one is 0.
pub(super) type Context = usize;

/// How often each operation has run.
#[derive(Default)]
pub(super) struct Tally {
    contexts: FxHashMap<(Context, usize), Context>,
    /// For each context but the first: how often it has begun, and whether it has had anything to show.
    histories: Vec<(usize, bool)>,
    courses: FxHashMap<(Context, u64), usize>,
}

impl Tally {
    /// The chain `outer`, and then this site.
    pub fn context(&mut self, outer: Context, site: usize) -> Context {
        *self.contexts.entry((outer, site)).or_insert_with(|| {
            self.histories.push((0, false));
            self.histories.len()
        })
    }

    /// Notes that an operation begins.
    pub fn attempt(&mut self, context: Context) {
        self.histories[context - 1].0 += 1;
    }

    /// How often it has begun.
    pub fn attempts(&self, context: Context) -> usize {
        self.histories[context - 1].0
    }

    /// Notes that an operation has something to show, and gives how often it has taken this course.
    pub fn count(&mut self, context: Context, course: u64) -> usize {
        self.histories[context - 1].1 = true;
        *self.courses.entry((context, course)).and_modify(|count| *count += 1).or_insert(1)
    }

    /// Whether the operation has ever had anything to show.
    pub fn has_shown(&self, context: Context) -> bool {
        self.histories[context - 1].1
    }
}

/// What has been left out since the last line.
#[derive(Default)]
pub(super) struct Fold {
    /// The line of each site, and how often it ran.
    sites: FxHashMap<usize, (u32, usize)>,
    /// How many lines of one operation, as in a long search.
    steps: usize,
    /// How many operations inside a recursion.
    nested: u64,
    written: Vec<Line>,
}

impl Fold {
    pub fn is_empty(&self) -> bool {
        self.sites.is_empty() && self.steps == 0 && self.nested == 0 && self.written.is_empty()
    }

    pub fn add_run(&mut self, site: usize, line: u32) {
        self.sites.entry(site).or_insert((line, 0)).1 += 1;
    }

    pub fn add_step(&mut self) {
        self.steps += 1;
    }

    pub fn add_nested(&mut self, operations: u64) {
        self.nested += operations;
    }

    /// Keeps what a tree that is left out has written.
    pub fn add_written(&mut self, line: Line) {
        if !line.is_written() {
            return line.children.into_iter().for_each(|child| self.add_written(child));
        }
        match self.written.iter_mut().find(|earlier| earlier.kind == line.kind) {
            Some(earlier) => *earlier = written(line.kind, &(earlier.text.clone() + &line.text)),
            None => self.written.push(line),
        }
    }

    /// The line that says so, with the output beneath it.
    pub fn into_lines(self) -> Vec<Line> {
        let more = |count: u64, noun: &str| {
            format!("{count} more {noun}{}", ["s", ""][usize::from(count == 1)])
        };
        let lines = || self.sites.values().map(|(line, _)| *line);
        let times = self.sites.values().map(|(_, count)| *count as u64).max().unwrap_or_default();
        let text = match lines().min().zip(lines().max()) {
            _ if self.steps > 0 => format!("… {} like these", more(self.steps as u64, "step")),
            Some((first, last)) if first == last => {
                format!("… line {first}, {}", more(times, "time"))
            }
            Some((first, last)) => format!("… lines {first} to {last}, {}", more(times, "time")),
            None if self.nested > 0 => format!("… {} within it", more(self.nested, "operation")),
            None => return self.written,
        };
        vec![Line { children: self.written, ..Line::new(Kind::Fold, text) }]
    }
}

/// The line for some output.
pub(super) fn written(kind: Kind, text: &str) -> Line {
    let start = &text[..text.floor_char_boundary(WRITTEN)];
    Line::new(kind, format!("{start}{}", if start.len() < text.len() { "…" } else { "" }))
}
