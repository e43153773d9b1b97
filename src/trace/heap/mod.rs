//! The picture of the frames and objects through a whole run, as the history of each box.

mod objects;
mod sketch;
mod stamp;
mod survey;
mod words;

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde_json::{Value as Json, json};

use super::Tracer;
use super::html::Strings;
use super::values::class_name;
use crate::reference::CallIdentity;
use sketch::{Held, Label, Row, Shape, Sketch, Subject};
use survey::{Memos, Survey};

/// Every box that there has been. The first is the stack.
#[derive(Default)]
pub(super) struct Picture {
    histories: Vec<History>,
    present: Present,
    /// Each row that there has been: its label, what it holds, and its style. What it holds is a
    /// string, or the negated number of a box.
    rows: IndexSet<(usize, isize, &'static str), FxBuildHasher>,
    memos: Memos,
}

/// The boxes that there are after a step: the number of each, and how it looks.
type Present = FxHashMap<Subject, (usize, Rc<Sketch>)>;

struct History {
    shape: Shape,
    /// The last step after which it was there.
    last: usize,
    /// The last step after which a variable reached it, if one ever did.
    last_named: Option<usize>,
    /// For each change: the step, the title, the note, how many rows stay at the start, how many
    /// at the end, how many are new between those, and then the new ones.
    changes: Vec<usize>,
}

impl Picture {
    /// Takes in the state after a step. `stepped` is the call that took it, and the step's line.
    pub fn update(
        &mut self,
        tracer: &Tracer,
        step: usize,
        stepped: Option<(CallIdentity, u32)>,
        strings: &mut Strings,
    ) {
        let Survey { boxes, named, memos, .. } =
            Survey::of(tracer, &self.present, std::mem::take(&mut self.memos), stepped);
        self.memos = memos;
        let boxes: Vec<_> = boxes.into_iter().filter_map(|(at, it)| Some((at, it?))).collect();
        let mut earlier = std::mem::take(&mut self.present);
        // A box of another shape is of another object, to which the location has been given.
        let mut renewed = Vec::new();
        let mut numbers = FxHashMap::with_capacity_and_hasher(boxes.len(), FxBuildHasher);
        for (subject, sketch) in &boxes {
            let known = earlier.get(subject).filter(|(_, old)| old.shape == sketch.shape);
            let number = known.map_or(self.histories.len(), |(number, _)| *number);
            if known.is_none() {
                renewed.extend(earlier.remove(subject).map(|_| Held::Arrow(*subject)));
                let (shape, changes) = (sketch.shape, Vec::new());
                self.histories.push(History { shape, last: step, last_named: None, changes });
            }
            numbers.insert(*subject, number);
        }
        self.present.reserve(boxes.len());
        for (position, (subject, sketch)) in boxes.into_iter().enumerate() {
            let (number, old) = (numbers[&subject], earlier.get(&subject).map(|(_, old)| old));
            let is_stale = sketch.rows.iter().any(|row| renewed.contains(&row.held));
            if is_stale || old != Some(&sketch) {
                let old = old.filter(|_| !is_stale).map_or(&[][..], |old| &old.rows);
                let (start, end) = common_ends(old, &sketch.rows);
                let new = &sketch.rows[start..sketch.rows.len() - end];
                let (title, note) = (strings.number(&sketch.title), strings.number(&sketch.note));
                let mut change = vec![step, title, note, start, end, new.len()];
                change.extend(new.iter().map(|row| self.row(*row, tracer, &numbers, strings)));
                self.histories[number].changes.extend(change);
            }
            self.histories[number].last = step;
            if position < named {
                self.histories[number].last_named = Some(step);
            }
            self.present.insert(subject, (number, sketch));
        }
    }

    /// Notes that a step has left the picture as it was.
    pub fn keep(&mut self, step: usize) {
        self.present.values().for_each(|(number, _)| self.histories[*number].last = step);
    }

    fn row(
        &mut self,
        Row { label, held }: Row,
        tracer: &Tracer,
        numbers: &FxHashMap<Subject, usize>,
        strings: &mut Strings,
    ) -> usize {
        let store = tracer.engine.heap();
        let held = match held {
            Held::Nothing => 0,
            Held::Inline(value) => strings.number(&tracer.inline_text(value)) as isize,
            Held::Function(it, _) => strings.number(&tracer.inline_text(it.into())) as isize,
            Held::Arrow(subject) => -(numbers[&subject] as isize),
            Held::Beyond(object) => {
                let class = class_name(store, store.object(object).class);
                strings.number(&format!("<{class} …>")) as isize
            }
        };
        let style = match label {
            Label::Aside(_) => "aside",
            Label::Gap(_) => "gap",
            Label::Innermost => "innermost",
            Label::Thread(.., true) => "thread running",
            Label::Thread(..) => "thread",
            _ => "",
        };
        self.rows.insert_full((strings.number(&tracer.label_text(label)), held, style)).0
    }

    /// What page/heap.js reads.
    pub fn into_json(self) -> Json {
        let history = |it: History| json!([it.shape.name(), it.last, it.last_named, it.changes]);
        json!({
            "boxes": self.histories.into_iter().map(history).collect::<Json>(),
            "rows": self.rows.into_iter().map(|row| json!(row)).collect::<Json>(),
        })
    }
}

/// How many rows two boxes have in common at their start, and then at their end.
fn common_ends(old: &[Row], new: &[Row]) -> (usize, usize) {
    let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
    (start, ends.take_while(|(old, new)| old == new).count())
}
