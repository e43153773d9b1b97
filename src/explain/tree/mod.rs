//! Building an explanation from parts that begin and end: which get a line, and which are folded.

mod ending;

use std::hash::Hash;
use std::io;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHasher};

use super::changes::Operands;
use super::folding::{Context, Fold, Tally};
use super::sites::{Shape, Sites};
use super::{Kind, Line, Options};
use crate::store::{Ref, Value};

/// How many parts may be under way before those inside are folded, whatever the options.
const DEPTH: usize = 400;

/// How many more times an operation is listened to than it is shown, in case it takes a new course.
/// After that it runs unheard, and so quickly.
const ATTEMPTS: usize = 200;

/// `%narrator.attention` while the program itself asks for what the prelude does.
pub(super) const FULL_ATTENTION: u8 = 2;

/// Something that is under way.
#[derive(Clone)]
pub(super) struct Part {
    pub role: Role,
    /// Its site, if it is of the program.
    pub site: Option<usize>,
    /// What its line begins with, unless it has none, or that is the source of its site.
    pub heading: Option<Box<Heading>>,
    /// The narrator's attention within it, unless it is folded.
    pub attention: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Operation,
    /// The body of a function, a class or a module, with its globals.
    Body(Ref),
    /// A call that a remark tells of, and whether a function of the program has yet to begin.
    Call {
        awaits_body: bool,
    },
    /// The run of a coroutine, from a `resume` to the next `suspend`.
    Run(Ref),
    /// A term that is only to be heard differently.
    Manner,
}

#[derive(Clone)]
pub(super) struct Heading {
    pub line: Line,
    /// How much of its text is a call, such as `f(1)`, if any is.
    pub call: Option<usize>,
    /// What comes between its text and how it ended.
    pub joint: &'static str,
}

/// What becomes of the operations within a part.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Fate {
    #[default]
    Shown,
    /// They are passed over, unless they are on the line that was asked for.
    Passed,
    Folded,
}

/// What a part hands down to those within it.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings {
    fate: Fate,
    context: Context,
    pub attention: u8,
    /// The globals of the innermost body.
    pub globals: Ref,
    /// Whether that body is of a function.
    pub is_in_function: bool,
    /// The position of the innermost operation in that body.
    pub operation: Option<usize>,
    /// The position of the innermost part that has a line.
    holder: Option<usize>,
}

pub(super) struct Open {
    pub part: Part,
    pub inside: Surroundings,
    pub draft: Option<Box<Draft>>,
    reason: Option<Reason>,
}

/// Why a part is the outermost that is folded.
#[derive(Clone, Copy)]
enum Reason {
    /// It has run too often to be listened to.
    Spent,
    /// It is too deep. This many operations had begun before it.
    Deep(u64),
}

/// The line of a part that has not ended.
#[derive(Default)]
pub(super) struct Draft {
    pub line: Line,
    fold: Fold,
    /// The remarks and the outcomes within it so far.
    course: FxHasher,
    /// How often each remark has been made within it.
    pub remarks: FxHashMap<u64, usize>,
    pub operands: Operands,
    /// How it ended, in words.
    pub ending: Option<String>,
    /// The exception that ended it.
    pub raised: Option<Value>,
    /// The exception that the last line beneath it tells of.
    told: Option<Value>,
    /// Whether all that is said of it is a detail, unless it raises or runs the program's code.
    pub is_routine: bool,
    /// Whether an operation within it is shown.
    shows_operations: bool,
    /// Whether it goes on from before a coroutine was suspended.
    is_continued: bool,
    /// How many operations had begun before it.
    serial: u64,
}

/// Where finished trees go.
pub(super) enum Destination {
    /// Each outermost one is handed over.
    Stream(Box<dyn FnMut(Line) -> io::Result<()>>),
    /// Each operation is kept by itself, with its serial number and its site.
    Apart(Vec<(u64, usize, Line)>),
}

pub(super) struct Tree {
    options: Options,
    /// The file that `options.line` is in.
    main: Rc<str>,
    pub sites: Sites,
    pub stack: Vec<Open>,
    tally: Tally,
    /// The context of the running thread, and that of each.
    root: Context,
    roots: FxHashMap<Ref, Context>,
    /// How many bodies of each site are under way and shown.
    depths: FxHashMap<usize, usize>,
    /// What has been left out since the last outermost line.
    fold: Fold,
    pub destination: Destination,
    pub thread: Option<Rc<str>>,
    /// How many operations have begun.
    pub operations: u64,
    /// How many lines are shown.
    pub length: usize,
    /// Whether everything is folded for now.
    pub is_muted: bool,
    /// Why the destination takes no more.
    pub failure: Option<io::Error>,
}

impl Tree {
    pub fn new(main: &str, options: Options, destination: Destination) -> Tree {
        let (sites, stack, tally, root, roots, depths, fold, thread, failure) = Default::default();
        let (main, operations, length, is_muted) = (main.into(), 0, 0, false);
        Tree {
            options,
            main,
            sites,
            stack,
            tally,
            root,
            roots,
            depths,
            fold,
            destination,
            thread,
            operations,
            length,
            is_muted,
            failure,
        }
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn surroundings(&self) -> Surroundings {
        let fate = match self.options.line {
            _ if self.is_muted => Fate::Folded,
            Some(_) => Fate::Passed,
            None => Fate::Shown,
        };
        let outermost = Surroundings { fate, context: self.root, ..Surroundings::default() };
        self.stack.last().map_or(outermost, |open| open.inside)
    }

    /// Has the operations of each thread counted apart. The first thread to give way has been
    /// running all along.
    pub fn switch(&mut self, from: Ref, to: Ref) {
        self.roots.insert(from, self.root);
        let fresh = || self.tally.context(0, usize::MAX - to.number() as usize);
        self.root = *self.roots.entry(to).or_insert_with(fresh);
    }

    /// Whether a part at this site could get a line.
    pub fn may_show(&self, site: usize) -> bool {
        let place = &self.sites[site].place;
        let lines = place.span.line..=place.span.end_line.max(place.span.line);
        match self.surroundings().fate {
            Fate::Shown => true,
            Fate::Passed => {
                place.file == self.main
                    && self.options.line.is_some_and(|line| lines.contains(&line))
            }
            Fate::Folded => false,
        }
    }

    /// Whether a part that began now would be listened to.
    pub fn would_listen(&mut self, part: &Part) -> bool {
        let Some(site) = part.site else { return part.heading.is_some() };
        self.may_show(site) && (part.role == Role::Operation || part.heading.is_some()) && {
            let context = self.tally.context(self.surroundings().context, site);
            !self.is_spent(context)
        }
    }

    fn is_spent(&self, context: Context) -> bool {
        self.tally.attempts(context) >= self.options.repeats.saturating_add(ATTEMPTS)
    }

    /// Begins a part within the innermost. One that `is_continued` was set aside before its end.
    pub fn begin(&mut self, part: Part, is_continued: bool) {
        let (mut inside, position) = (self.surroundings(), self.stack.len());
        let is_operation = part.role == Role::Operation;
        let (mut has_line, mut reason) = (false, None);
        let is_bare = part.site.is_some_and(|site| self.sites[site].shape == Shape::Bare);
        self.operations += u64::from(is_operation && !is_bare);
        match part.site.filter(|_| is_operation || part.heading.is_some()) {
            _ if inside.fate == Fate::Folded => {}
            None => has_line = part.heading.is_some() && inside.fate == Fate::Shown,
            Some(site) if self.sites[site].shape == Shape::Unwritten => {}
            Some(site) if self.may_show(site) => {
                inside.context = self.tally.context(inside.context, site);
                has_line = !self.is_spent(inside.context);
                if !is_continued {
                    self.tally.attempt(inside.context);
                }
                (inside.fate, reason) = match has_line {
                    true => (Fate::Shown, None),
                    false => (Fate::Folded, Some(Reason::Spent)),
                };
            }
            // What is on the chosen line is counted apart for each outermost operation.
            Some(site) if inside.context == self.root => {
                inside.context = self.tally.context(self.root, site)
            }
            Some(_) => {}
        }
        if let (Role::Body(globals), Some(site)) = (part.role, part.site) {
            (inside.globals, inside.operation) = (globals, None);
            inside.is_in_function = self.sites[site].shape == Shape::Function;
            if inside.fate == Fate::Shown && !self.enter_body(site) {
                (inside.fate, reason) = (Fate::Folded, Some(Reason::Deep(self.operations)));
            }
        }
        let is_heard = inside.fate != Fate::Folded && (has_line || !is_operation);
        inside.attention = if is_heard { part.attention } else { 0 };
        inside.operation = if is_operation { Some(position) } else { inside.operation };
        inside.holder = if has_line { Some(position) } else { inside.holder };
        let draft = has_line.then(|| self.draft(&part, is_continued));
        self.stack.push(Open { part, inside, draft, reason });
    }

    /// Whether a body is to be shown, and is not too deep in a recursion.
    fn enter_body(&mut self, site: usize) -> bool {
        let depth = self.depths.entry(site).or_default();
        let is_apart = matches!(self.destination, Destination::Apart(_));
        let is_shown = *depth < self.options.repeats && (self.stack.len() < DEPTH || is_apart);
        *depth += usize::from(is_shown);
        is_shown
    }

    fn draft(&self, part: &Part, is_continued: bool) -> Box<Draft> {
        let line = match (&part.heading, part.site.map(|site| &self.sites[site])) {
            (Some(heading), _) => heading.line.clone(),
            (None, site) => Line {
                place: site.map(|site| site.place.clone()),
                ..Line::new(Kind::Operation, site.map(|site| site.text.clone()).unwrap_or_default())
            },
        };
        let mut draft = Draft { line, is_continued, serial: self.operations, ..Draft::default() };
        is_continued.hash(&mut draft.course);
        Box::new(draft)
    }

    /// The draft of the innermost part. One that is spent gets a line after all, as for a raise.
    pub fn revive(&mut self) -> Option<&mut Draft> {
        let position = self.stack.len().checked_sub(1)?;
        if let Some(Reason::Spent) = self.stack[position].reason {
            let draft = Some(self.draft(&self.stack[position].part, false));
            let open = &mut self.stack[position];
            (open.draft, open.reason, open.inside.holder) = (draft, None, Some(position));
        }
        self.stack[position].draft.as_deref_mut()
    }

    /// The draft of the innermost operation.
    pub fn operation(&mut self) -> Option<&mut Draft> {
        let position = self.surroundings().operation?;
        self.stack[position].draft.as_deref_mut()
    }

    /// Makes a fact part of the course of the innermost operation, callback or run.
    pub fn note_course(&mut self, fact: impl Hash) {
        let mut counted = self.stack.iter_mut().rev().filter(|open| open.part.site.is_some());
        if let Some(draft) = counted.find_map(|open| open.draft.as_mut()) {
            fact.hash(&mut draft.course);
        }
    }

    fn holder(&mut self) -> Option<&mut Draft> {
        let position = self.surroundings().holder?;
        self.stack[position].draft.as_deref_mut()
    }

    /// What has been left out since the last line of the innermost part that has any.
    pub fn fold(&mut self) -> &mut Fold {
        let holder = self.surroundings().holder.and_then(|at| self.stack[at].draft.as_mut());
        holder.map_or(&mut self.fold, |draft| &mut draft.fold)
    }

    /// Adds output where it was written, unless that was not on the chosen line.
    pub fn add_written(&mut self, line: Line) {
        if self.holder().is_none() && (self.is_muted || self.options.line.is_some()) {
            return;
        }
        if self.fold().is_empty() { self.add(line) } else { self.fold().add_written(line) }
    }

    /// Adds a finished line beneath the innermost part that has one.
    pub fn add(&mut self, line: Line) {
        self.flush_fold();
        self.put(line);
    }

    pub fn flush_fold(&mut self) {
        std::mem::take(self.fold()).into_lines().into_iter().for_each(|line| self.put(line));
    }

    fn put(&mut self, line: Line) {
        if let Some(holder) = self.holder() {
            return holder.line.children.push(line);
        }
        if let (Destination::Stream(show), None) = (&mut self.destination, &self.failure) {
            self.failure = show(Line { thread: self.thread.clone(), ..line }).err();
        }
    }
}
