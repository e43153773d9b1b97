//! The stack of frames and registers, and how pieces of it move into coroutines and back.

use std::any::Any;

use super::deferred::trace_registers;
use super::instruction::{CodeId, Pc, Reg};
use super::run::untouched_registers;
use crate::store::{Continuation, Coroutine, Ref, Tracer, Value};

/// How many registers a frame can name. That many always follow a frame's base, so that reading
/// one needs no check.
pub const WINDOW: usize = 1 << Reg::BITS;

pub type Window = [Value; WINDOW];

#[derive(Clone, Copy)]
pub struct Frame {
    /// Where its registers start.
    pub base: u32,
    /// The instruction that it has got to. The running frame's is written only when it is needed.
    pub pc: Pc,
    /// Where the caller goes on, and which of its registers gets the value.
    pub return_to: Pc,
    pub result: Reg,
    pub framed: bool,
    /// Whether leaving it takes more than popping it: it has a record, is the outermost frame of a
    /// coroutine, or is the outermost of all.
    pub special: bool,
    pub code: CodeId,
    pub closure: Ref,
    pub globals: Ref,
    pub record: Ref,
    /// The coroutine whose outermost frame this is, or null.
    pub coroutine: Ref,
    /// Once it has been asked: how many frames there are up to and including the nearest outer one
    /// that is handling something.
    pub outer_handler: Option<std::num::NonZeroU32>,
}

impl Frame {
    #[inline(always)]
    pub fn new(base: usize, code: CodeId, closure: Ref, globals: Ref, framed: bool) -> Frame {
        Frame {
            base: base as u32,
            pc: 0,
            return_to: 0,
            result: 0,
            framed,
            special: false,
            code,
            closure,
            globals,
            record: Ref::NULL,
            coroutine: Ref::NULL,
            outer_handler: None,
        }
    }

    /// `next` is an instruction at which this frame or its caller will go on.
    fn trace(&self, next: Pc, tracer: &mut Tracer) {
        for location in [self.closure, self.globals, self.record, self.coroutine] {
            tracer.location(location);
        }
        tracer.running_code.push((self.code, next));
    }
}

pub struct Stack {
    pub registers: Vec<Value>,
    /// Never empty.
    pub frames: Vec<Frame>,
    /// How many of the frames are marked.
    pub marked: usize,
    /// Empty suspensions, left by coroutines that have finished.
    pub spare: Vec<Box<dyn Continuation>>,
}

/// The frames of a suspended coroutine, outermost first, with bases counted from its first register.
#[derive(Default)]
pub struct Suspension {
    pub frames: Vec<Frame>,
    pub registers: Vec<Value>,
    /// Where the `suspend` goes on, and which register gets its value.
    pub resume_at: Pc,
    pub result: Reg,
}

impl Suspension {
    #[inline]
    pub fn of(coroutine: &Coroutine) -> Option<&Suspension> {
        (coroutine.context.as_deref()? as &dyn Any).downcast_ref()
    }

    #[inline]
    pub fn of_mut(coroutine: &mut Coroutine) -> Option<&mut Suspension> {
        (coroutine.context.as_deref_mut()? as &mut dyn Any).downcast_mut()
    }
}

impl Continuation for Suspension {
    fn trace(&self, tracer: &mut Tracer) {
        if let [outermost, others @ ..] = &*self.frames {
            outermost.trace(self.resume_at, tracer);
            others.iter().for_each(|frame| frame.trace(frame.return_to, tracer));
            trace_registers(&self.registers, tracer);
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.frames) + size_of_val(&*self.registers)
    }
}

/// The registers of the frame with this base.
#[inline(always)]
pub fn window(registers: &mut [Value], base: usize) -> &mut Window {
    let window = &mut registers[base..base + WINDOW];
    window.try_into().unwrap_or_else(|_| unreachable!("the slice has the length of a window"))
}

impl Stack {
    pub fn new(closure: Ref, code: CodeId, globals: Ref) -> Stack {
        let root = Frame { special: true, ..Frame::new(0, code, closure, globals, false) };
        Stack {
            registers: untouched_registers(2 * WINDOW),
            frames: vec![root],
            marked: 0,
            spare: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn top(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    #[inline(always)]
    pub fn top_mut(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    /// The registers of the running frame.
    #[inline(always)]
    pub fn window(&mut self) -> &mut Window {
        let base = self.top().base as usize;
        window(&mut self.registers, base)
    }

    /// Pops the running frame, unless it is special. Gives its `result` and `return_to`.
    #[inline(always)]
    pub fn pop_plain_frame(&mut self) -> Option<(Reg, Pc)> {
        let &Frame { result, return_to, framed, special: false, .. } = self.top() else {
            return None;
        };
        self.frames.truncate(self.frames.len() - 1);
        self.marked -= usize::from(framed);
        Some((result, return_to))
    }

    /// Makes sure that a frame can have this base.
    #[inline(always)]
    pub fn make_room(&mut self, base: usize) {
        if self.registers.len() < base + WINDOW {
            self.grow(base);
        }
    }

    /// Copies values to the registers from `start` on.
    #[inline]
    pub fn place(&mut self, start: usize, values: &[Value]) {
        self.make_room(start + values.len());
        self.registers[start..start + values.len()].copy_from_slice(values);
    }

    #[cold]
    fn grow(&mut self, base: usize) {
        self.registers.resize(base + base / 4 + WINDOW, Value::UNDEFINED);
    }

    /// Moves the frames from `first` on, of which the last has `top` registers, into a suspension.
    #[inline(always)]
    pub fn suspend(&mut self, first: usize, top: Reg, into: &mut Suspension) {
        let start = self.frames[first].base;
        let end = self.top().base as usize + usize::from(top);
        into.registers.clear();
        into.registers.extend_from_slice(&self.registers[start as usize..end]);
        for frame in &mut self.frames[first..] {
            self.marked -= usize::from(frame.framed);
            into.frames.push(Frame { base: frame.base - start, outer_handler: None, ..*frame });
        }
        self.frames.truncate(first);
    }

    /// Moves a suspension back, to start at `base`. It returns to `return_to`, into `result`.
    /// Gives whether any of its frames has a record.
    #[inline(always)]
    pub fn resume(
        &mut self,
        from: &mut Suspension,
        base: usize,
        return_to: Pc,
        result: Reg,
    ) -> bool {
        self.place(base, &from.registers);
        let (first, mut has_record) = (self.frames.len(), false);
        for frame in &from.frames {
            self.marked += usize::from(frame.framed);
            has_record |= frame.record != Ref::NULL;
            self.frames.push(Frame { base: frame.base + base as u32, ..*frame });
        }
        if let Some(outermost) = self.frames.get_mut(first) {
            (outermost.return_to, outermost.result) = (return_to, result);
        }
        from.frames.clear();
        has_record
    }

    /// Reports the frames, of which the last has `top` live registers, to the collector.
    pub fn trace(&self, top: Reg, tracer: &mut Tracer) {
        self.frames.iter().for_each(|frame| frame.trace(frame.return_to, tracer));
        trace_registers(&self.registers[..self.top().base as usize + usize::from(top)], tracer);
    }
}
