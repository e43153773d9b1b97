//! A backtracking matcher, with its choices on the heap.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::classes::is_at;
use super::program::{Appetite, Op, Program, Times};

/// The value of a mark that has not been set, and the number of no loop.
const UNSET: usize = usize::MAX;

/// How many steps pass between two questions whether to go on.
pub const STEPS_BETWEEN_POLLS: u32 = 1 << 16;

/// How many characters a scan passes for the price of one step.
const SCANNED_PER_STEP: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Match,
    FullMatch,
    Search,
}

/// The poll said to stop.
pub struct Stopped;

/// A loop that has been entered.
#[derive(Clone, Copy)]
struct Loop {
    turns: usize,
    /// Where the last optional turn began. A turn that consumes nothing is the last.
    turn_start: usize,
    outer: usize,
}

/// Where matching is: an address, a position and the innermost loop.
#[derive(Clone, Copy)]
struct Thread {
    address: u32,
    at: usize,
    innermost: usize,
}

/// What to do on a failure: take up another choice, or undo a change and fail further.
#[derive(Clone, Copy)]
enum Fallback {
    Resume(Thread),
    /// Give back one more character of a greedy run, down to this position.
    Shorter(Thread, usize),
    /// Take one more character of this class into a lazy run, up to this position.
    Longer(Thread, u32, usize),
    /// Take another turn of a lazy loop.
    Turn(Thread),
    RestoreMark {
        mark: u32,
        old: usize,
        last_group: u32,
    },
    RestoreLoop(usize, Loop),
    ForgetLoops(usize),
}

pub struct Matcher<'a, T> {
    program: &'a Program,
    text: &'a [T],
    /// Given the memory that the matcher holds, says whether to go on.
    poll: &'a mut dyn FnMut(usize) -> bool,
    /// The steps since the last poll.
    steps: usize,
    /// The memory that the caller holds for its matches, which the poll is told of too.
    pub held: usize,
    marks: SmallVec<[usize; 16]>,
    /// The number of the group that closed last, or 0.
    pub last_group: u32,
    loops: Vec<Loop>,
    fallbacks: Vec<Fallback>,
}

impl<'a, T: Copy + Into<u32>> Matcher<'a, T> {
    pub fn new(
        program: &'a Program,
        text: &'a [T],
        poll: &'a mut dyn FnMut(usize) -> bool,
    ) -> Matcher<'a, T> {
        let marks = smallvec![UNSET; program.groups * 2];
        let (loops, fallbacks) = (Vec::new(), Vec::with_capacity(16));
        Matcher { program, text, poll, steps: 0, held: 0, marks, last_group: 0, loops, fallbacks }
    }

    /// What a group matched. They are numbered from 0 here.
    #[inline]
    pub fn group(&self, group: usize) -> Option<Range<usize>> {
        let (start, stop) = (self.marks[group * 2], self.marks[group * 2 + 1]);
        (start <= stop && stop != UNSET).then_some(start..stop)
    }

    /// The first match from `start` on. If it `must_advance`, it cannot end at `start`.
    pub fn find(
        &mut self,
        start: usize,
        mode: Mode,
        must_advance: bool,
    ) -> Result<Option<Range<usize>>, Stopped> {
        self.tick()?;
        self.marks.fill(UNSET);
        self.last_group = 0;
        self.loops.clear();
        self.fallbacks.clear();
        let (program, length) = (self.program, self.text.len());
        let earliest_end =
            if mode == Mode::FullMatch { length } else { start + usize::from(must_advance) };
        let moves = mode == Mode::Search && !program.is_anchored;
        let mut at = start;
        while at <= length {
            if let Some(first) = program.first.filter(|_| moves) {
                let can_start = program.class(first);
                let skipped = self.text[at..].iter().position(|&point| can_start(point.into()));
                let Some(skipped) = skipped else { break };
                at += skipped;
            }
            match self.run(0, at, earliest_end)? {
                Some(stop) => return Ok(Some(at..stop)),
                None if moves => at += 1,
                None => break,
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn point(&self, at: usize) -> Option<u32> {
        self.text.get(at).map(|&point| point.into())
    }

    #[inline(always)]
    fn is_in(&self, class: u32, at: usize) -> bool {
        self.point(at).is_some_and(self.program.class(class))
    }

    #[inline(always)]
    fn tick(&mut self) -> Result<(), Stopped> {
        self.steps += 1;
        if self.steps < STEPS_BETWEEN_POLLS as usize {
            return Ok(());
        }
        self.steps = 0;
        if (self.poll)(size_of_val(&*self.fallbacks) + self.held) { Ok(()) } else { Err(Stopped) }
    }

    /// Runs the code at an address until it succeeds, at `earliest_end` or later. A failure undoes
    /// every change.
    fn run(
        &mut self,
        address: u32,
        at: usize,
        earliest_end: usize,
    ) -> Result<Option<usize>, Stopped> {
        let (program, base) = (self.program, self.fallbacks.len());
        let mut thread = Thread { address, at, innermost: UNSET };
        loop {
            let at = thread.at;
            // The next address and position, or `None` to fall back.
            let moved = match program.ops[thread.address as usize] {
                Op::Succeed if at >= earliest_end => return Ok(Some(at)),
                Op::Succeed | Op::Fail => None,
                Op::Jump { next } => Some((next, at)),
                Op::Literal { point, next } => {
                    (self.point(at) == Some(point)).then_some((next, at + 1))
                }
                Op::One { class, next } => self.is_in(class, at).then_some((next, at + 1)),
                Op::At { place, next } => {
                    let Program { unicode, empty_is_inside, .. } = *self.program;
                    is_at(unicode, place, self.text, at, empty_is_inside).then_some((next, at))
                }
                Op::Run { class, times, appetite, next } => {
                    let tail = Thread { address: next, ..thread };
                    self.start_run(class, times, appetite, tail).map(|stop| (next, stop))
                }
                Op::Mark { mark, next } => {
                    self.set_mark(mark, at);
                    Some((next, at))
                }
                Op::Branch { first: Some(first), next, .. } if !self.is_in(first, at) => {
                    Some((next, at))
                }
                Op::Branch { body, next, .. } => {
                    self.fallbacks.push(Fallback::Resume(Thread { address: next, ..thread }));
                    Some((body, at))
                }
                Op::Repeat { next } => {
                    self.fallbacks.push(Fallback::ForgetLoops(self.loops.len()));
                    let outer = std::mem::replace(&mut thread.innermost, self.loops.len());
                    self.loops.push(Loop { turns: 0, turn_start: UNSET, outer });
                    Some((next, at))
                }
                Op::Until { times, is_lazy, body, next } => {
                    self.tick()?;
                    self.end_turn(&mut thread, times, is_lazy, [body, next]).map(|to| (to, at))
                }
                Op::Atomic { times, body, next } => {
                    self.repeat_atomically(times, body, at)?.map(|stop| (next, stop))
                }
                Op::Look { back, wanted, body, next } => {
                    let start = at.checked_sub(back as usize);
                    let found = start.map(|start| self.run_atomically(body, start)).transpose()?;
                    (found.flatten().is_some() == wanted).then_some((next, at))
                }
                Op::Backreference { group, folding, next } => {
                    self.group(group as usize).and_then(|earlier| {
                        let again = self.text.get(at..at + earlier.len())?;
                        let lower =
                            |point: &T| folding.lower(self.program.unicode, (*point).into());
                        let pairs = again.iter().zip(&self.text[earlier]);
                        let same = pairs.take_while(|(a, b)| lower(a) == lower(b)).count();
                        self.steps += same / SCANNED_PER_STEP;
                        (same == again.len()).then_some((next, at + same))
                    })
                }
                Op::IfGroup { group, body, next } => {
                    Some((if self.group(group as usize).is_some() { body } else { next }, at))
                }
            };
            if let Some(moved) = moved {
                (thread.address, thread.at) = moved;
            } else {
                self.tick()?;
                let Some(other) = self.fall_back(base) else { return Ok(None) };
                thread = other;
            }
        }
    }

    #[inline]
    fn set_mark(&mut self, mark: u32, at: usize) {
        let old = std::mem::replace(&mut self.marks[mark as usize], at);
        self.fallbacks.push(Fallback::RestoreMark { mark, old, last_group: self.last_group });
        if mark % 2 == 1 {
            self.last_group = mark / 2 + 1;
        }
    }

    /// Takes as many characters of a class as a run first tries, and gives the position after them.
    #[inline]
    fn start_run(
        &mut self,
        class: u32,
        times: Times,
        appetite: Appetite,
        tail: Thread,
    ) -> Option<usize> {
        let shortest = tail.at + times.least as usize;
        let longest = tail.at.saturating_add(times.most()).min(self.text.len());
        let limit = if appetite == Appetite::Lazy { shortest.min(longest) } else { longest };
        let is_member = self.program.class(class);
        let members =
            self.text[tail.at..limit].iter().take_while(|&&point| is_member(point.into()));
        let count = members.count();
        self.steps += count / SCANNED_PER_STEP;
        let tail = Thread { at: tail.at + count, ..tail };
        match appetite {
            _ if tail.at < shortest => return None,
            Appetite::Greedy if tail.at > shortest => {
                self.fallbacks.push(Fallback::Shorter(tail, shortest));
            }
            Appetite::Lazy => self.fallbacks.push(Fallback::Longer(tail, class, longest)),
            _ => {}
        }
        Some(tail.at)
    }

    /// Chooses between another turn of the innermost loop and what follows it.
    #[inline]
    fn end_turn(
        &mut self,
        thread: &mut Thread,
        times: Times,
        is_lazy: bool,
        [body, next]: [u32; 2],
    ) -> Option<u32> {
        let Loop { turns, turn_start, outer } = *self.loops.get(thread.innermost)?;
        if turns < times.least as usize {
            self.count_turn(thread.innermost, turn_start);
            return Some(body);
        }
        if turns < times.most() && thread.at != turn_start {
            if !is_lazy {
                let exit = Thread { address: next, at: thread.at, innermost: outer };
                self.fallbacks.push(Fallback::Resume(exit));
                self.count_turn(thread.innermost, thread.at);
                return Some(body);
            }
            self.fallbacks.push(Fallback::Turn(Thread { address: body, ..*thread }));
        }
        thread.innermost = outer;
        Some(next)
    }

    #[inline]
    fn count_turn(&mut self, index: usize, turn_start: usize) {
        let old = self.loops[index];
        self.fallbacks.push(Fallback::RestoreLoop(index, old));
        self.loops[index] = Loop { turns: old.turns + 1, turn_start, ..old };
    }

    /// Runs a part whose choices are dropped once it has matched.
    fn run_atomically(&mut self, body: u32, at: usize) -> Result<Option<usize>, Stopped> {
        let (base, loops) = (self.fallbacks.len(), self.loops.len());
        let stop = stacker::maybe_grow(32 << 10, 1 << 20, || self.run(body, at, 0))?;
        let is_choice = |fallback: &mut Fallback| !matches!(fallback, Fallback::RestoreMark { .. });
        self.fallbacks.extract_if(base.., is_choice).for_each(drop);
        self.loops.truncate(loops);
        Ok(stop)
    }

    fn repeat_atomically(
        &mut self,
        times: Times,
        body: u32,
        mut at: usize,
    ) -> Result<Option<usize>, Stopped> {
        for turn in 0..times.most() {
            self.tick()?;
            let is_optional = turn >= times.least as usize;
            match self.run_atomically(body, at)? {
                Some(stop) if is_optional && stop == at => break,
                Some(stop) => at = stop,
                None => return Ok(is_optional.then_some(at)),
            }
        }
        Ok(Some(at))
    }

    /// Undoes changes back to the latest choice above `base`, and takes it up.
    #[inline]
    fn fall_back(&mut self, base: usize) -> Option<Thread> {
        while self.fallbacks.len() > base {
            match self.fallbacks.pop()? {
                Fallback::Resume(thread) => return Some(thread),
                Fallback::Shorter(thread, shortest) => {
                    let mut shorter = (shortest..thread.at).rev();
                    let Some(at) = shorter.find(|&at| self.may_follow(thread.address, at)) else {
                        continue;
                    };
                    self.fallbacks.push(Fallback::Shorter(Thread { at, ..thread }, shortest));
                    return Some(Thread { at, ..thread });
                }
                Fallback::Longer(thread, class, longest) => {
                    let taken = (thread.at..longest).take_while(|&at| self.is_in(class, at));
                    let mut reached = thread.at;
                    let mut longer = taken.map(|at| at + 1).inspect(|&at| reached = at);
                    let found = longer.find(|&at| self.may_follow(thread.address, at));
                    self.steps += (reached - thread.at) / SCANNED_PER_STEP;
                    let Some(at) = found else { continue };
                    self.fallbacks.push(Fallback::Longer(Thread { at, ..thread }, class, longest));
                    return Some(Thread { at, ..thread });
                }
                Fallback::Turn(thread) => {
                    self.count_turn(thread.innermost, thread.at);
                    return Some(thread);
                }
                Fallback::RestoreMark { mark, old, last_group } => {
                    (self.marks[mark as usize], self.last_group) = (old, last_group);
                }
                Fallback::RestoreLoop(index, old) => self.loops[index] = old,
                Fallback::ForgetLoops(count) => self.loops.truncate(count),
            }
        }
        None
    }

    /// False if the code at an address plainly fails at a position.
    #[inline(always)]
    fn may_follow(&self, address: u32, at: usize) -> bool {
        let ops = &self.program.ops;
        let address =
            if let Op::Mark { next, .. } = ops[address as usize] { next } else { address };
        match ops[address as usize] {
            Op::Literal { point, .. } => self.point(at) == Some(point),
            Op::One { class, .. } => self.is_in(class, at),
            Op::Run { class, times, .. } => times.least == 0 || self.is_in(class, at),
            _ => true,
        }
    }
}
