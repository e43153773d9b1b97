//! Hearing the events that prelude/narration/events.lpi reports, and putting them in the tree.

mod coroutines;
mod output;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::Operands;
use super::sites::Shape;
use super::tree::{FULL_ATTENTION, Heading, Part, Role, Tree};
use super::words::{Naming, Words, tagged};
use super::{Kind, Line, Origin, Place};
use crate::delta::engine::Frames;
use crate::link::Prelude;
use crate::link::host::SystemHost;
use crate::store::{Ref, Store, Value};
use crate::syntax::Name;

/// How many times one operation may make the same remark, as for each keyword of a call.
const REMARKS: usize = 10;
/// Output is taken at least once in this many operations, so that it does not pile up.
const COLLECTION: u64 = 1 << 14;

/// The run, as it stands at an event.
pub(super) struct Moment<'a> {
    pub host: &'a mut SystemHost,
    pub store: &'a mut Store,
    pub frames: &'a mut dyn Frames,
}

pub(super) struct Narrator {
    pub tree: Tree,
    words: Words,
    prelude: Prelude,
    origins: FxHashMap<Name, Option<Origin>>,
    /// What is under way in each suspended coroutine, outermost first.
    suspended: FxHashMap<Ref, Vec<Part>>,
    /// The remarks that are made only once, and have been.
    made: FxHashSet<u64>,
    /// The start of what the program has written to its standard output and error.
    pub written: [String; 2],
    /// The end of its output, since it last waited for input.
    pub latest: String,
    /// Whether the run has been stopped for the sake of the explanation.
    pub is_stopped: bool,
}

impl Narrator {
    pub fn new(tree: Tree, prelude: Prelude) -> Narrator {
        let (words, origins, suspended, made, written, latest) = Default::default();
        Narrator {
            tree,
            words,
            prelude,
            origins,
            suspended,
            made,
            written,
            latest,
            is_stopped: false,
        }
    }

    /// Takes in an event, unless it has the wrong shape.
    pub fn hear(&mut self, now: &mut Moment, event: &[Value]) -> Option<()> {
        let (kind, parts) = event.split_first()?;
        match (kind.as_sym()?.as_str(), parts) {
            ("operation", &[site, operands]) => self.begin_operation(now, site, operands)?,
            ("end", &[result, _operands]) => self.end(now, result),
            ("gave", &[result, ending]) => self.note_ending(now, result, ending),
            ("raised", &[error, ending]) => self.note_raise(now, error, ending),
            ("body", &[site, parameters]) => self.begin_body(now, site, parameters)?,
            ("say", &[place, words]) => self.say(now, place, words),
            ("call", &[place, callee, call, aside, attention]) => {
                self.begin_call(now, place, callee, [call, aside], attention.as_int()? as u8);
            }
            ("manner", &[attention]) => self.begin_manner(attention.as_int()? as u8),
            ("resume", &[place, coroutine, is_fresh, heading]) => {
                self.begin_run(now, place, coroutine.as_ref()?, is_fresh == Value::TRUE, heading);
            }
            ("suspended", &[coroutine]) => self.suspend(now, coroutine.as_ref()?),
            ("switch", &[from, to, from_name, to_name]) => {
                self.switch(now, [from.as_ref()?, to.as_ref()?], [from_name, to_name]);
            }
            _ => return None,
        }
        Some(())
    }

    fn begin_operation(&mut self, now: &mut Moment, site: Value, operands: Value) -> Option<()> {
        let number = self.tree.sites.number(site.as_int()?)?;
        let part = Part {
            role: Role::Operation,
            site: Some(number),
            heading: None,
            attention: FULL_ATTENTION,
        };
        self.begin(now, part);
        if self.tree.operation().is_some() {
            let (values, names) =
                (now.store.items(operands)?.to_vec(), &self.tree.sites[number].names);
            let operands = Operands::of(now.store, &mut self.words, &values, names);
            let origin = self.tree.sites[number].function.and_then(|name| self.origin_of(name));
            let draft = self.tree.operation()?;
            (draft.operands, draft.line.origin) = (operands, origin);
        }
        Some(())
    }

    /// Begins a part. What was written before goes before its line.
    fn begin(&mut self, now: &mut Moment, part: Part) {
        if self.tree.would_listen(&part) || self.tree.operations.is_multiple_of(COLLECTION) {
            self.collect_output(now.host);
        }
        self.tree.begin(part, false);
    }

    fn begin_manner(&mut self, attention: u8) {
        self.tree.begin(Part { role: Role::Manner, site: None, heading: None, attention }, false);
    }

    /// A function has a line of its own unless a remark has just told of its call.
    fn begin_body(&mut self, now: &mut Moment, site: Value, parameters: Value) -> Option<()> {
        let site = self.tree.sites.number(site.as_int()?)?;
        let is_told = self.tree.stack.last_mut().is_some_and(|open| match &mut open.part.role {
            Role::Call { awaits_body } => std::mem::take(awaits_body),
            role => matches!(role, Role::Run(_)) && open.part.heading.is_some(),
        });
        let mut heading = None;
        if !is_told && self.tree.sites[site].shape == Shape::Function && self.tree.may_show(site) {
            let parameters = now.store.items(parameters)?.to_vec();
            let arguments =
                self.with_naming(|words, naming| words.list(now.store, naming, &parameters));
            let (name, line) = (&self.tree.sites[site].text, self.tree.sites[site].place.span.line);
            let line = Line::new(Kind::Remark, format!("{name}({arguments}), line {line}"));
            heading = Some(Box::new(Heading { line, call: None, joint: ", " }));
        }
        let role = Role::Body(now.frames.globals(0)?);
        self.begin(now, Part { role, site: Some(site), heading, attention: FULL_ATTENTION });
        Some(())
    }

    fn begin_call(
        &mut self,
        now: &mut Moment,
        place: Value,
        callee: Value,
        [call, aside]: [Value; 2],
        attention: u8,
    ) {
        let most = self.tree.options().repeats.saturating_add(1);
        if !self.is_in_program(now) || !self.admits(now.store, place, most) {
            return self.begin_manner(0);
        }
        let [call, aside] = [call, aside].map(|words| self.phrase(now.store, words));
        let callee =
            now.store.closure(callee).map_or(callee.bits(), |it| Rc::as_ptr(&it.function) as u64);
        self.tree.note_course(callee);
        let (length, awaits_body) = (Some(call.len()), !aside.is_empty());
        let line =
            Line { origin: origin(now.store, place), ..Line::new(Kind::Remark, call + &aside) };
        let joint = if awaits_body { ", " } else { " " };
        let heading = Some(Box::new(Heading { line, call: length, joint }));
        self.begin(now, Part { role: Role::Call { awaits_body }, site: None, heading, attention });
    }

    /// Whether the innermost frame is the program's. A library can be entered with no remark.
    fn is_in_program(&self, now: &Moment) -> bool {
        now.frames.globals(0) == Some(self.tree.surroundings().globals)
    }

    /// Whether the innermost operation has room for a remark from this place.
    fn admits(&mut self, store: &Store, place: Value, most: usize) -> bool {
        let identity = identity(store, place);
        let Some(operation) = self.tree.operation() else { return false };
        let count = *operation.remarks.entry(identity).and_modify(|count| *count += 1).or_insert(1);
        if count == 1 {
            self.tree.note_course(identity);
        } else if count > most {
            self.tree.fold().add_step();
        } else if count > REMARKS {
            // An operation is otherwise measured at its end, and this one may have none.
            self.tree.length += 1;
        }
        count <= most
    }

    /// A remark that is made between operations, as by a trap, is an operation by itself.
    fn say(&mut self, now: &mut Moment, place: Value, words: Value) {
        if words.is_none() || !self.is_in_program(now) {
            return;
        }
        let is_alone = self.tree.surroundings().operation.is_none();
        if is_alone {
            let Some(here) = place_of_frame(now) else { return };
            let site = Some(self.tree.sites.bare_at(here));
            self.begin(
                now,
                Part { role: Role::Operation, site, heading: None, attention: FULL_ATTENTION },
            );
        }
        if self.admits(now.store, place, self.tree.options().repeats.max(REMARKS)) {
            self.collect_output(now.host);
            self.add_remarks(now.store, place, words, false);
        }
        if is_alone {
            self.tree.end();
        }
    }

    fn add_remarks(&mut self, store: &mut Store, place: Value, words: Value, is_detail: bool) {
        if let Some(&[inner]) = tagged(store, words, "detail") {
            self.add_remarks(store, place, inner, true);
        } else if let Some(&[inner]) = tagged(store, words, "once") {
            let is_known = !self.made.insert(identity(store, place));
            self.add_remarks(store, place, inner, is_detail || is_known);
        } else if let Some(all) = tagged(store, words, "each").map(<[Value]>::to_vec) {
            all.into_iter().for_each(|inner| self.add_remarks(store, place, inner, is_detail));
        } else if words == Value::sym("routine") {
            self.tree.operation().into_iter().for_each(|draft| draft.is_routine = true);
        } else if !words.is_none() {
            self.tree.note_course((template(store, words), is_detail));
            let line = Line::new(Kind::Remark, self.phrase(store, words));
            self.tree.add(Line { origin: origin(store, place), is_detail, ..line });
        }
    }

    /// How a call, a function or a run has ended, for the end of its line.
    fn note_ending(&mut self, now: &mut Moment, result: Value, ending: Value) {
        let innermost = self.tree.stack.last();
        if innermost.is_some_and(|open| open.draft.is_some() && open.part.heading.is_some()) {
            self.tree.note_course((template(now.store, ending), result == Value::TRUE));
            let ending = Some(self.phrase(now.store, ending)).filter(|text| !text.is_empty());
            self.tree.revive().into_iter().for_each(|draft| draft.ending.clone_from(&ending));
        }
    }

    fn note_raise(&mut self, now: &mut Moment, error: Value, ending: Value) {
        if self.tree.revive().is_none() {
            return;
        }
        self.tree.note_course(now.store.class_of(error));
        let ending = self.phrase(now.store, ending);
        if let Some(draft) = self.tree.revive() {
            (draft.raised, draft.ending) = (Some(error), Some(ending));
        }
    }

    fn end(&mut self, now: &mut Moment, result: Value) {
        let Some(open) = self.tree.stack.last() else { return };
        if let Some(draft) = &open.draft {
            let naming = Naming { operands: &draft.operands.named, ..self.naming_of_globals() };
            let changes =
                draft.operands.changes(now.store, &mut self.words, naming, open.inside.globals);
            self.collect_output(now.host);
            self.tree.note_course(result == Value::TRUE);
            changes.into_iter().for_each(|text| self.tree.add(Line::new(Kind::Remark, text)));
        }
        self.tree.end();
    }

    fn phrase(&mut self, store: &mut Store, words: Value) -> String {
        if words.is_none() {
            return String::new();
        }
        self.with_naming(|writer, naming| writer.phrase(store, naming, words))
    }

    fn with_naming(&mut self, write: impl FnOnce(&mut Words, Naming) -> String) -> String {
        let operation = self.tree.surroundings().operation;
        let draft = operation.and_then(|position| self.tree.stack[position].draft.as_ref());
        let operands = draft.map_or(&[][..], |draft| &draft.operands.named);
        let naming = Naming { operands, ..self.naming_of_globals() };
        write(&mut self.words, naming)
    }

    fn naming_of_globals(&self) -> Naming<'static> {
        let around = self.tree.surroundings();
        Naming {
            operands: &[],
            globals: around.globals.non_null().filter(|_| !around.is_in_function),
        }
    }

    fn origin_of(&mut self, name: Name) -> Option<Origin> {
        let find = || {
            let (file, line) = self.prelude.place_of(name)?;
            Some(Origin { definition: name.to_string(), file: file.into(), line })
        };
        self.origins.entry(name).or_insert_with(find).clone()
    }
}

/// What `#(definition file line)` stands for.
fn origin(store: &Store, place: Value) -> Option<Origin> {
    let &[definition, file, line] = store.items(place)? else { return None };
    let text = |value| store.str(value).map(|text| text.to_string());
    Some(Origin { definition: text(definition)?, file: text(file)?, line: line.as_int()? as usize })
}

/// A number that tells the place of one remark from that of another.
fn identity(store: &Store, place: Value) -> u64 {
    store.plain_hash(place).unwrap_or_default() as u64
}

/// The same for words, whatever is in their holes.
fn template(store: &Store, words: Value) -> u64 {
    let template = tagged(store, words, "words").and_then(|parts| parts.first().copied());
    identity(store, template.unwrap_or(words))
}

/// Where the innermost frame has got to.
fn place_of_frame(now: &mut Moment) -> Option<Place> {
    let record = now.frames.record(now.store, 0)?;
    now.frames.refresh(now.store, record);
    let record = now.store.frame_record_mut(record)?;
    Some(Place { file: record.function.description.as_ref()?.file.clone(), span: record.span })
}
