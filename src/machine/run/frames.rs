//! The marks on the stack, as δ reads them.

use std::num::NonZeroU32;

use crate::delta::engine::Frames;
use crate::machine::instruction::Pc;
use crate::machine::program::{Program, RegionKind, Storage};
use crate::machine::stack::{Frame, Stack, Suspension};
use crate::store::{Binding, Lookup, Meta, Ref, Status, Store, Value};

pub(crate) struct Marks<'a> {
    pub stack: &'a mut Stack,
    pub program: &'a Program,
    /// Where the running frame has got to.
    pub pc: Pc,
}

/// Brings the record of a frame up to date, if it has one.
pub(super) fn write_record(
    frame: &Frame,
    registers: &[Value],
    program: &Program,
    store: &mut Store,
    back: Ref,
    active: bool,
) {
    let Some(details) = &program.codes[frame.code].details else { return };
    let Some(record) = store.frame_record_mut(frame.record) else { return };
    let (note, mut locals) = (program.note(frame.pc), std::mem::take(&mut record.locals));
    locals.clear();
    locals.extend(details.locals.iter().map(|local| {
        let value = registers.get(frame.base as usize + usize::from(local.register));
        let value = value.filter(|_| local.register < note.top).map_or(Value::UNDEFINED, |v| *v);
        (local.name, binding(store, local.storage, value))
    }));
    let Some(record) = store.frame_record_mut(frame.record) else { return };
    let span = note.span.or(record.raised_at);
    (record.span, record.back, record.active, record.locals) = (span, back, active, locals);
    // The captured variables follow the parameters in the registers, and come last in a record.
    let parameters = record.function.parameters.len() + usize::from(record.function.rest.is_some());
    if let Some(others) = record.locals.get_mut(parameters..) {
        others.rotate_left(record.function.free().len().min(others.len()));
    }
}

/// How a record holds a variable whose register has this content.
fn binding(store: &Store, storage: Storage, content: Value) -> Binding {
    match (storage, content.as_ref()) {
        (Storage::Direct, _) | (_, None) => Binding::Value(content),
        (Storage::Cell, Some(cell)) => Binding::Cell(cell),
        (Storage::Spilled(key), Some(table)) => {
            let table = store.table(table);
            match store.find(table, Value::int(key.into())) {
                Lookup::Found(at) => binding(store, Storage::Cell, table.entries()[at].value()),
                _ => Binding::Value(Value::UNDEFINED),
            }
        }
    }
}

/// Moves the values that δ has assigned in the record of a frame to its registers.
pub(super) fn take_assignments(
    frame: &Frame,
    registers: &mut [Value],
    program: &Program,
    store: &mut Store,
) {
    let Some(record) = store.frame_record_mut(frame.record) else { return };
    let Some(details) = &program.codes[frame.code].details else { return };
    let parameters = record.function.parameters.len() + usize::from(record.function.rest.is_some());
    for index in record.assigned.drain(..) {
        let captured = if index < parameters { 0 } else { record.function.free().len() };
        if let Some(&(_, Binding::Value(value))) = record.locals.get(index)
            && let Some(local) = details.locals.get(index + captured)
            && local.storage == Storage::Direct
            && local.register < program.note(frame.pc).top
            && let Some(held) = registers.get_mut(frame.base as usize + usize::from(local.register))
        {
            *held = value;
        }
    }
}

fn ensure_record(frame: &mut Frame, program: &Program, store: &mut Store) -> Ref {
    if frame.record == Ref::NULL
        && let Some(function) = &program.codes[frame.code].function
    {
        (frame.record, frame.special) =
            (store.new_frame_record(function.clone(), frame.globals), true);
    }
    frame.record
}

/// The value of the innermost `handling` mark of a frame that has got to `pc`.
fn handled_in(frame: &Frame, pc: Pc, registers: &[Value], program: &Program) -> Option<Value> {
    let get = |register: u16| registers.get(frame.base as usize + usize::from(register)).copied();
    program.regions(frame.code, pc).find_map(|region| match region {
        RegionKind::Handling { register, unless } => {
            get(register).filter(|_| unless.and_then(get).is_none_or(|flag| !flag.is_defined()))
        }
        RegionKind::Catch { .. } => None,
    })
}

impl Marks<'_> {
    /// The positions of the marked frames, innermost first.
    fn marked(&self) -> impl Iterator<Item = usize> {
        (0..self.stack.frames.len()).rev().filter(|position| self.stack.frames[*position].framed)
    }

    pub(super) fn record_at(&mut self, store: &mut Store, position: usize) -> Ref {
        ensure_record(&mut self.stack.frames[position], self.program, store)
    }

    fn write(&mut self, store: &mut Store, position: usize, has_caller: bool, active: bool) {
        self.stack.top_mut().pc = self.pc;
        let caller = self.stack.frames[..position].iter().rposition(|frame| frame.framed);
        let back = caller.filter(|_| has_caller).map_or(Ref::NULL, |at| self.record_at(store, at));
        let Stack { frames, registers, .. } = &*self.stack;
        write_record(&frames[position], registers, self.program, store, back, active);
    }

    /// Writes the record of a frame that is about to be popped, for the last time.
    pub(super) fn retire(&mut self, store: &mut Store, position: usize) {
        self.write(store, position, self.stack.frames[position].coroutine == Ref::NULL, false);
        let record = store.frame_record_mut(self.stack.frames[position].record);
        record.into_iter().for_each(|record| record.has_ended = true);
    }

    /// Brings the records of a stack that is about to be parked up to date, as inactive ones.
    pub(super) fn write_parked_records(&mut self, store: &mut Store) {
        for position in (0..self.stack.frames.len()).rev() {
            if self.stack.frames[position].record != Ref::NULL {
                self.write(store, position, true, false);
            }
        }
    }

    fn handled_at(&self, position: usize) -> Option<Value> {
        let frame = &self.stack.frames[position];
        let pc = if position + 1 == self.stack.frames.len() { self.pc } else { frame.pc };
        handled_in(frame, pc, &self.stack.registers, self.program)
    }
}

impl Frames for Marks<'_> {
    fn record(&mut self, store: &mut Store, depth: usize) -> Option<Ref> {
        let position = self.marked().nth(depth)?;
        Some(self.record_at(store, position))
    }

    fn refresh(&mut self, store: &mut Store, record: Ref) {
        if let Some(position) = self.stack.frames.iter().rposition(|frame| frame.record == record) {
            self.write(store, position, true, true);
        }
    }

    fn take_assignments(&mut self, store: &mut Store, record: Ref) {
        if let Some(frame) = self.stack.frames.iter().rfind(|frame| frame.record == record) {
            take_assignments(frame, &mut self.stack.registers, self.program, store);
        }
    }

    fn coroutine_record(&mut self, store: &mut Store, coroutine: Ref) -> Option<Ref> {
        let held = store.coroutine_mut(coroutine.into())?;
        if held.status == Status::Suspended {
            let mut suspension = std::mem::take(Suspension::of_mut(held)?);
            let record = suspension.frames.iter_mut().find(|frame| frame.framed).map(|frame| {
                ensure_record(frame, self.program, store);
                take_assignments(frame, &mut suspension.registers, self.program, store);
                write_record(frame, &suspension.registers, self.program, store, Ref::NULL, false);
                frame.record
            });
            *Suspension::of_mut(store.coroutine_mut(coroutine.into())?)? = suspension;
            return record;
        }
        let start = self.stack.frames.iter().rposition(|frame| frame.coroutine == coroutine)?;
        let position = self.marked().take_while(|position| *position >= start).last()?;
        let record = self.record_at(store, position);
        self.write(store, position, true, true);
        Some(record)
    }

    fn globals(&self, depth: usize) -> Option<Ref> {
        self.marked().nth(depth).map(|position| self.stack.frames[position].globals)
    }

    fn depth(&self) -> usize {
        self.stack.marked
    }

    /// The frames outside a frame stand still while it runs, so each keeps what a search found.
    fn handled(&mut self) -> Option<Value> {
        const NOWHERE: NonZeroU32 = NonZeroU32::MAX;
        let frames = &self.stack.frames;
        let (mut position, mut handler) = (frames.len(), NOWHERE);
        while position > 0 {
            position -= 1;
            if self.handled_at(position).is_some() {
                handler = NonZeroU32::MIN.saturating_add(position as u32);
                break;
            }
            if let Some(known) = frames[position].outer_handler {
                handler = known;
                break;
            }
        }
        let searched = &mut self.stack.frames[position + 1..];
        searched.iter_mut().for_each(|frame| frame.outer_handler = Some(handler));
        self.handled_at(Some(handler).filter(|at| *at != NOWHERE)?.get() as usize - 1)
    }

    fn handled_in_coroutine(&self) -> Option<Value> {
        let start = self.stack.frames.iter().rposition(|frame| frame.coroutine != Ref::NULL)?;
        (start..self.stack.frames.len()).rev().find_map(|position| self.handled_at(position))
    }

    fn coroutine_handled(&self, store: &Store, coroutine: Ref) -> Option<Value> {
        let Meta::Coroutine(coroutine) = &store.object(coroutine).meta else { return None };
        let Suspension { frames, registers, .. } = Suspension::of(coroutine)?;
        frames.iter().rev().find_map(|frame| handled_in(frame, frame.pc, registers, self.program))
    }
}
