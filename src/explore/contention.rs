//! What the threads of one run contended for, in the program's own words.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::conductor::system_host;
use super::frames::{Frame, frames};
use super::names::{self, Path};
use super::search::{Location, Step, races};
use super::uses::Part;
use crate::delta::Context;
use crate::machine::Access;
use crate::store::{Ref, Store, Value, short_hash};

/// How many things are reported, and how many uses of each.
const MOST_THINGS: usize = 5;
const MOST_USES: usize = 8;

/// A search for a name takes time, so only so many are made.
const MOST_NAMES: usize = 300;

/// A file and a line.
pub type Place = (String, u32);

/// What a thread did, which thread, and where.
pub type Use = (String, usize, Place);

/// A step's first read, or its first write, of a part.
struct Sighting {
    step: usize,
    part: Part,
    writes: bool,
    /// The innermost place in the program, if the thread is in the program at all.
    place: Option<Place>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Thing {
    name: String,
    /// Whether the program reads and writes it itself. A lock or a queue is only used.
    is_data: bool,
}

/// Notes where in the program each part is used.
#[derive(Default)]
pub struct Witness {
    sightings: Vec<Sighting>,
    /// Who has used each whole, and whether to write it.
    users: FxHashMap<Part, Vec<(usize, bool)>>,
    things: FxHashMap<Part, Thing>,
    searches: usize,
    is_program: FxHashMap<String, bool>,
}

impl Witness {
    pub fn see(
        &mut self,
        cx: &mut Context,
        steps: &[Step],
        access: &Access,
        part: Part,
        writes: bool,
    ) {
        let Some(thread) = steps.last().map(|step| step.thread) else { return };
        let mut all = frames(cx);
        let mut is_program = |frame: &Frame| {
            *self.is_program.entry(frame.file.clone()).or_insert_with_key(|file| {
                system_host(cx.host).is_some_and(|host| host.is_program_file(file))
            })
        };
        let mut own = all.split_off(all.iter().position(&mut is_program).unwrap_or(all.len()));
        own.retain(is_program);
        let place = own.first().map(|frame| (frame.file.clone(), frame.span.line));
        self.sightings.push(Sighting { step: steps.len() - 1, part, writes, place });

        let conflicts = |part: Part| {
            let mut users = self.users.get(&part).into_iter().flatten();
            users.any(|&(other, wrote)| other != thread && (wrote || writes))
        };
        let is_wanted = conflicts(part) && !own.is_empty() && !self.things.contains_key(&part);
        if is_wanted && self.searches < MOST_NAMES {
            self.searches += 1;
            let thing = match all.last() {
                Some(entry) => in_library(cx.store, &own, entry),
                None => in_program(cx.store, &own, access, part),
            };
            self.things.extend(thing.map(|thing| (part, thing)));
        }
        for part in [part, part.whole()] {
            let users = self.users.entry(part).or_default();
            users.extend(Some((thread, writes)).filter(|user| !users.contains(user)));
        }
    }

    /// The things that two steps raced for, and then those that two threads wrote. Each comes with
    /// its uses, in the order of the run.
    pub fn contended(&self, steps: &[Step]) -> Vec<(String, Vec<Use>)> {
        let mut found: IndexMap<&Thing, Vec<usize>> = IndexMap::new();
        for race in races(steps) {
            let (earlier, later) = (&steps[race.earlier], &steps[race.later]);
            let shared: Vec<Location> = earlier.footprint.conflicts(&later.footprint).collect();
            let is_at = |at: &usize, part: Part| {
                let own = self.sightings[*at].part;
                own == part || own.whole() == part || own == part.whole()
            };
            let both = || self.of_step(race.earlier).chain(self.of_step(race.later));
            for part in both().map(|at| self.sightings[at].part) {
                if let Some(thing) =
                    self.things.get(&part).filter(|_| shared.contains(&part.location()))
                {
                    found.entry(thing).or_default().extend(both().filter(|at| is_at(at, part)));
                }
            }
        }
        let mut all_uses: IndexMap<&Thing, (Vec<usize>, bool)> = IndexMap::new();
        for (at, Sighting { part, .. }) in self.sightings.iter().enumerate() {
            if let Some(thing) = self.things.get(part).filter(|thing| thing.is_data) {
                let (uses, has_two_writers) = all_uses.entry(thing).or_default();
                uses.push(at);
                *has_two_writers |= self.users[part].iter().filter(|(_, wrote)| *wrote).count() > 1;
            }
        }
        // Where the uses are few, all of them tell the story better than the racing ones alone.
        for (thing, (uses, has_two_writers)) in all_uses {
            match found.get_mut(thing) {
                Some(racing) if uses.len() <= MOST_USES => racing.extend(uses),
                None if has_two_writers => _ = found.insert(thing, uses),
                _ => {}
            }
        }
        found.sort_by_key(|thing, _| !thing.is_data);
        let described = found.into_iter().filter_map(|(thing, at)| self.describe(thing, at, steps));
        described.take(MOST_THINGS).collect()
    }

    fn of_step(&self, step: usize) -> std::ops::Range<usize> {
        let start = |step| self.sightings.partition_point(|sighting| sighting.step < step);
        start(step)..start(step + 1)
    }

    /// Nothing, unless the program itself uses the thing in two threads.
    fn describe(
        &self,
        thing: &Thing,
        mut at: Vec<usize>,
        steps: &[Step],
    ) -> Option<(String, Vec<Use>)> {
        at.sort_unstable();
        let mut uses: Vec<Use> = Vec::new();
        for Sighting { step, writes, place, .. } in at.into_iter().map(|at| &self.sightings[at]) {
            let verb = [["used"; 2], ["read", "written"]][usize::from(thing.is_data)];
            let found = place
                .clone()
                .map(|at| (verb[usize::from(*writes)].into(), steps[*step].thread, at));
            uses.extend(found.filter(|found| !uses.contains(found)));
        }
        let is_shared = uses.iter().any(|(_, thread, _)| *thread != uses[0].1);
        uses.truncate(MOST_USES);
        is_shared.then(|| (thing.name.clone(), uses))
    }
}

fn name_of(store: &Store, frames: &[Frame], object: Ref) -> Option<String> {
    let (Path::Value(name) | Path::Fields(name)) = names::path_to(store, frames, object)?;
    Some(if name.is_empty() { "globals()".into() } else { name })
}

/// Whatever the library uses is known by the object whose method the program called.
fn in_library(store: &Store, frames: &[Frame], entry: &Frame) -> Option<Thing> {
    let receiver = names::value_of(store, entry.locals.first()?.1).as_ref()?;
    let is_method = entry.locals.first()?.0.as_str() == "self";
    Some(Thing { name: name_of(store, frames, receiver).filter(|_| is_method)?, is_data: false })
}

fn in_program(store: &Store, frames: &[Frame], access: &Access, part: Part) -> Option<Thing> {
    let other = |name: &str| Some(Thing { name: name.into(), is_data: false });
    let name = match part {
        _ if matches!(access, Access::Primitive(it, _) if it.name.starts_with("queue-")) => {
            return other("the output");
        }
        Part::World => return other("files or the output"),
        Part::Everything | Part::Fields(_) => return None,
        Part::Variable(cell) => names::of_variable(frames, cell)?,
        Part::Entry(table, hash) => {
            let path = names::path_to(store, frames, table)?;
            names::of_entry(store, &path, key_of(store, access, table, hash)?)
        }
        Part::Item(list, u32::MAX) => name_of(store, frames, list)?,
        Part::Item(list, index) => format!("{}[{index}]", name_of(store, frames, list)?),
        Part::Slot(object, _) | Part::Data(object) => {
            let name = name_of(store, frames, object);
            match (name, names::slot(store, object, "made-on-line").as_int()) {
                (Some(name), Some(line)) => {
                    return other(&format!("{name}, the lock made at line {line}"));
                }
                (None, Some(line)) => return other(&format!("the lock made at line {line}")),
                (name, None) => name?,
            }
        }
    };
    Some(Thing { name, is_data: true })
}

/// The key that an access is about, which the table may not have.
fn key_of(store: &Store, access: &Access, table: Ref, hash: u32) -> Option<Value> {
    let given = match access {
        Access::Global { name, .. } | Access::Field { name, .. } => std::slice::from_ref(name),
        Access::Primitive(_, arguments) => arguments,
        Access::Location { .. } | Access::Data { .. } => &[],
    };
    let table = store.table(table);
    let held = table.candidate(hash, 0).map(|position| table.entries()[position].key());
    let fits = |key: &Value| store.plain_hash(*key).map(short_hash) == Some(hash);
    held.or_else(|| given.iter().copied().rfind(fits))
}
