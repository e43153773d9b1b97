//! Sketches a state: its frames, and then all that they reach.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Present;
use super::objects::is_written;
use super::sketch::{Held, Label, Row, Shape, Sketch, Subject};
use super::words::closure_of;
use crate::reference::{Call, CallIdentity};
use crate::store::{Binding, Cursor, Meta, Ref, Store, Value};
use crate::syntax::{Description, Name};
use crate::trace::values::{is_special, short_name, slot, value_of};
use crate::trace::{Tracer, threads};

/// How many of the program's innermost frames are drawn.
const FRAMES: usize = 16;
/// How many frames are looked through to find them.
const SEARCH: usize = 100;
/// How many threads are drawn, besides the one that is running.
const THREADS: usize = 10;
/// How many boxes a picture has.
const BOXES: usize = 200;

/// What is remembered of a call from step to step.
#[derive(Clone, Default)]
pub(super) struct Memo {
    /// The last line that it was known to be on.
    pub line: u32,
    /// Its temporaries, which change only while it is the innermost call.
    temporaries: Vec<Ref>,
}

pub(super) type Memos = FxHashMap<CallIdentity, Memo>;

pub(super) struct Survey<'a> {
    pub tracer: &'a Tracer,
    pub store: &'a Store,
    /// The boxes, in the order in which they were found. One that is yet to be sketched has none.
    pub boxes: IndexMap<Subject, Option<Rc<Sketch>>, FxBuildHasher>,
    /// How many of the first boxes are reached from variables. The others are only being worked on.
    pub named: usize,
    /// The boxes as the step before left them.
    pub present: &'a Present,
    pub memos: Memos,
    earlier: Memos,
    /// The call that took the last step, and the line of that step.
    stepped: Option<(CallIdentity, u32)>,
    /// Each row that shows a variable: its box, its position there, and the variable's location.
    variables: Vec<(Subject, usize, Ref)>,
    /// What each box holds without a name.
    unnamed: Vec<(Subject, Value)>,
    /// The objects that are drawn as a frame, or as a part of one.
    absorbed: Vec<Ref>,
    sketched: usize,
}

impl<'a> Survey<'a> {
    pub fn of(
        tracer: &'a Tracer,
        present: &'a Present,
        earlier: Memos,
        stepped: Option<(CallIdentity, u32)>,
    ) -> Self {
        let mut survey = Survey {
            tracer,
            store: tracer.engine.heap(),
            boxes: IndexMap::default(),
            named: 0,
            present,
            memos: Memos::default(),
            earlier,
            stepped,
            variables: Vec::new(),
            unnamed: Vec::new(),
            absorbed: Vec::new(),
            sketched: 0,
        };
        survey.stack();
        survey.objects();
        survey.named = survey.boxes.len();
        survey.add_unnamed();
        survey.point_to_cells();
        survey
    }

    /// The globals of the program's modules, and then the frames of each thread.
    fn stack(&mut self) {
        let Tracer { engine, modules, .. } = self.tracer;
        self.boxes.insert(Subject::Stack, None);
        let mut rows = Vec::new();
        self.absorbed.extend(modules.iter().map(|(_, table)| table));
        for (index, (name, table)) in modules.iter().enumerate() {
            let title = if index == 0 { "Globals".into() } else { format!("Globals of {name}") };
            rows.push(self.globals(title, table));
        }
        if rows.is_empty() {
            rows.push(self.globals("Globals".into(), engine.globals()));
        }
        let current = threads::current(self.store).map(|thread| thread.number);
        if current.is_none() {
            self.frames(engine.calls(), engine.marked_depth(), true, &mut rows);
        }
        for (index, thread) in threads::all(self.store).enumerate() {
            let is_running = Some(thread.number) == current;
            if index >= THREADS && !is_running {
                continue;
            }
            let label = Label::Thread(thread.number, thread.name, is_running);
            rows.push(Row { label, held: Held::Nothing });
            if is_running {
                self.frames(engine.calls(), engine.marked_depth(), true, &mut rows);
            } else {
                let calls = || engine.suspended_calls(thread.context);
                self.frames(calls(), calls().count(), false, &mut rows);
            }
        }
        self.boxes[0] = Some(Sketch::new(Shape::Stack, "", rows).into());
    }

    /// Adds to the stack the program's own among `depth` calls, which come innermost first.
    fn frames(
        &mut self,
        calls: impl Iterator<Item = Call<'a>>,
        depth: usize,
        is_running: bool,
        rows: &mut Vec<Row>,
    ) {
        let is_own = |(_, call): &(usize, Call)| self.tracer.focus.owns(call.function());
        let own: Vec<_> = calls.take(SEARCH).enumerate().filter(is_own).take(FRAMES).collect();
        // The library's frames are not worth a mention where a thread starts.
        let mut outside = Some(depth).filter(|_| own.len() == FRAMES || depth > SEARCH);
        for (index, (within, call)) in own.iter().enumerate().rev() {
            rows.extend(outside.and_then(|outside| gap(outside - within - 1)));
            outside = Some(*within);
            let is_innermost = is_running && index == 0;
            let Some(frame) = self.frame(call, is_innermost).map(Held::Arrow) else { continue };
            let label = if is_innermost { Label::Innermost } else { Label::None };
            match rows.iter_mut().find(|row| row.held == frame) {
                Some(globals) => globals.label = label,
                None => rows.push(Row { label, held: frame }),
            }
        }
    }

    fn globals(&mut self, title: String, table: Ref) -> Row {
        let rows = self.fields(table, |name, _| !is_special(name));
        self.boxes
            .insert(Subject::Globals(table), Some(Sketch::new(Shape::Globals, title, rows).into()));
        Row { label: Label::None, held: Held::Arrow(Subject::Globals(table)) }
    }

    /// Sketches a call, and gives its box. That of the body of a module is its globals.
    fn frame(&mut self, call: &Call, is_innermost: bool) -> Option<Subject> {
        let description = call.function().description.as_ref()?;
        let globals = Subject::Globals(call.globals());
        if has_trait(description, "module") && self.boxes.contains_key(&globals) {
            let line = self.follow(globals, call, is_innermost);
            Rc::make_mut(self.boxes[&globals].as_mut()?).note = format!("line {line}");
            return Some(globals);
        }
        let subject = Subject::Call(call.identity());
        let line = self.follow(subject, call, is_innermost);
        let mut rows = self.locals(subject, call);
        let is_class = has_trait(description, "class");
        if is_class {
            rows.retain(|row| row.held != Held::Nothing);
        } else if let Some(result) = call.result() {
            rows.push(self.row(Label::Aside("returns"), result));
        }
        let name = short_name(description);
        let title = if is_class { format!("class {name}") } else { name.into() };
        let sketch = Sketch::new(Shape::Frame, title, rows);
        self.boxes.insert(subject, Some(Sketch { note: format!("line {line}"), ..sketch }.into()));
        Some(subject)
    }

    /// Notes what a call is working on, and gives its line.
    pub fn follow(&mut self, holder: Subject, call: &Call, is_innermost: bool) -> u32 {
        let earlier = self.earlier.remove(&call.identity());
        let first = call.function().description.as_ref().map_or(0, |it| it.line);
        let stepped = self.stepped.filter(|(identity, _)| *identity == call.identity());
        // The call that has stepped is already at its next redex, which may be on another line.
        let now = stepped.map_or(call.span.line, |(_, line)| line);
        let line =
            [now, earlier.as_ref().map_or(0, |memo| memo.line)].into_iter().find(|it| *it != 0);
        let temporaries = match earlier {
            Some(memo) if !is_innermost => memo.temporaries,
            _ => call.temporaries(),
        };
        let held = temporaries.iter().map(|cell| value_of(self.store, Binding::Cell(*cell)));
        self.unnamed.extend(held.chain(call.operands()).map(|value| (holder, value)));
        let line = line.unwrap_or(first);
        self.memos.insert(call.identity(), Memo { line, temporaries });
        line
    }

    /// A row for each variable of a call, or for each name in the class that it is making.
    pub fn locals(&mut self, holder: Subject, call: &Call) -> Vec<Row> {
        let locals = call.locals();
        if let Some((_, namespace)) = locals.iter().find(|(name, _)| name.as_str() == "%namespace")
        {
            let table = value_of(self.store, *namespace).as_ref().unwrap_or_default();
            self.absorbed.push(table);
            return self.members(table);
        }
        let mut rows = Vec::new();
        for (name, binding) in locals.into_iter().filter(|(name, _)| is_written(*name)) {
            if let Binding::Cell(cell) = binding {
                self.variables.push((holder, rows.len(), cell));
            }
            rows.push(self.row(Label::Variable(name), value_of(self.store, binding)));
        }
        rows
    }

    pub fn row(&mut self, label: Label, value: Value) -> Row {
        let held = match value.as_ref() {
            Some(object)
                if self.boxes.contains_key(&Subject::Object(object)) || self.has_box(object) =>
            {
                self.arrow(object)
            }
            Some(function) if closure_of(self.store, function).is_some() => {
                Held::Function(function, slot(self.store, function, "defaults"))
            }
            _ if value.is_defined() => Held::Inline(value),
            _ => Held::Nothing,
        };
        Row { label, held }
    }

    /// An arrow to the box of an object or a cell, which is sketched later.
    pub fn arrow(&mut self, object: Ref) -> Held {
        let subject = Subject::Object(object);
        if self.tracer.modules.iter().any(|(_, globals)| globals == object) {
            return Held::Inline(object.into());
        }
        if self.boxes.len() >= BOXES && !self.boxes.contains_key(&subject) {
            return Held::Beyond(object);
        }
        self.boxes.entry(subject).or_default();
        Held::Arrow(subject)
    }

    fn objects(&mut self) {
        while let Some((subject, _)) = self.boxes.get_index(self.sketched) {
            if let Subject::Object(object) = *subject {
                self.boxes[self.sketched] = Some(self.sketch(object));
            }
            self.sketched += 1;
        }
    }

    /// Draws the objects that no variable reaches but that are in use. A loop's iterator has rows
    /// in its frame.
    fn add_unnamed(&mut self) {
        let mut next = 0;
        while let Some(&(holder, value)) = self.unnamed.get(next) {
            next += 1;
            let Some(object) = self.worth_drawing(value) else { continue };
            let rows = match &self.store.object(object).meta {
                Meta::Cursor(Cursor::Done) => Vec::new(),
                Meta::Cursor(cursor) => self.cursor(cursor),
                _ => vec![self.row(Label::Aside("using"), object.into())],
            };
            self.absorbed.push(object);
            if let Some(Some(sketch)) = self.boxes.get_mut(&holder) {
                Rc::make_mut(sketch).rows.extend(rows);
            }
            self.objects();
        }
    }

    /// The object to draw for an unnamed value. For a bound method, that is its receiver.
    fn worth_drawing(&self, value: Value) -> Option<Ref> {
        let object = value.as_ref()?;
        let object = slot(self.store, object, "self").as_ref().unwrap_or(object);
        let is_known =
            self.absorbed.contains(&object) || self.boxes.contains_key(&Subject::Object(object));
        (!is_known && self.has_box(object)).then_some(object)
    }

    /// A variable that a function in the picture has captured points to its cell.
    fn point_to_cells(&mut self) {
        for &(holder, position, cell) in &self.variables {
            if self.boxes.contains_key(&Subject::Object(cell))
                && let Some(Some(sketch)) = self.boxes.get_mut(&holder)
            {
                Rc::make_mut(sketch).rows[position].held = Held::Arrow(Subject::Object(cell));
            }
        }
    }
}

pub(super) fn gap(count: usize) -> Option<Row> {
    (count > 0).then_some(Row { label: Label::Gap(count), held: Held::Nothing })
}

fn has_trait(description: &Description, name: &str) -> bool {
    description.traits.contains(&Name::new(name))
}
