//! The meta-values of control: closures, coroutines and the records of marked frames.

use std::any::Any;
use std::rc::Rc;

use smallvec::SmallVec;
use thin_vec::{ThinVec, thin_vec};

use super::{Meta, Ref, Slot, Store, Tracer, Value, classes};
use crate::syntax::{Function, Name, Span};

/// `(meta-closure ...)`: code, the references that it captured, and the ε that it was made in.
#[derive(Clone)]
pub struct Closure {
    pub function: Rc<Function>,
    /// The location of each of [`Function::free`], or null for one that nothing binds.
    pub captured: SmallVec<[Ref; 4]>,
    pub globals: Ref,
    /// An engine's number for its compiled form of the function, or 0.
    pub code: u32,
}

impl Closure {
    pub fn new(function: Rc<Function>, captured: SmallVec<[Ref; 4]>, globals: Ref) -> Closure {
        Closure { function, captured, globals, code: 0 }
    }
}

/// A piece of evaluation context, in whatever form its engine keeps one.
pub trait Continuation: Any {
    /// Reports each value inside to the collector.
    fn trace(&self, tracer: &mut Tracer);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Fresh,
    Suspended,
    Running,
    Done,
}

impl Status {
    /// `'fresh`, `'suspended`, `'running` or `'done`.
    #[inline(always)]
    pub fn symbol(self) -> Value {
        const FRESH: u64 = 6;
        Value::from_parts(super::Tag::Sym, FRESH + self as u64)
    }
}

/// A one-shot coroutine.
pub struct Coroutine {
    pub status: Status,
    /// While it is fresh: the function that the first resume applies, and then the arguments.
    pub start: ThinVec<Value>,
    /// While it is suspended: the context of the `suspend`.
    pub context: Option<Box<dyn Continuation>>,
}

/// How a frame's record holds a local.
#[derive(Clone, Copy, Debug)]
pub enum Binding {
    /// Its value, which may be undefined.
    Value(Value),
    /// Its location.
    Cell(Ref),
}

/// What is known of a marked frame. An engine makes one on demand, brings it up to date when δ
/// asks, and does so once more when the frame is left or suspended.
pub struct FrameRecord {
    pub function: Rc<Function>,
    pub globals: Ref,
    /// Where the frame has got to.
    pub span: Span,
    /// Its parameters, the variables of its opening `let`s, and the variables that it captured.
    pub locals: Vec<(Name, Binding)>,
    /// The record of the marked frame that called it. Null for the outermost or a suspended frame.
    pub back: Ref,
    /// Whether the frame is in the running context.
    pub active: bool,
}

impl Store {
    /// A new `%frame` for a running call of `function`, still to be brought up to date.
    pub fn new_frame_record(&mut self, function: Rc<Function>, globals: Ref) -> Ref {
        let (span, locals) = (Span::default(), Vec::new());
        let record = FrameRecord { function, globals, span, locals, back: Ref::NULL, active: true };
        self.alloc(classes::FRAME, Meta::Frame(Box::new(record)))
    }

    pub fn frame_record_mut(&mut self, record: Ref) -> Option<&mut FrameRecord> {
        match &mut self.object_mut(record.non_null()?).meta {
            Meta::Frame(record) => Some(record),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn closure(&self, value: Value) -> Option<&Closure> {
        match self.meta(value)? {
            Meta::Closure(closure) => Some(closure),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn coroutine_mut(&mut self, value: Value) -> Option<&mut Coroutine> {
        match self.meta_mut(value)? {
            Meta::Coroutine(coroutine) => Some(coroutine),
            _ => None,
        }
    }

    /// The one `%code` object of a function.
    pub fn code_object(&mut self, function: &Rc<Function>) -> Ref {
        let address = Rc::as_ptr(function) as usize;
        if let Some(code) = self.code_objects.get(&address) {
            return *code;
        }
        let code = self.alloc(classes::CODE, Meta::Code(function.clone(), Box::default()));
        self.code_objects.insert(address, code);
        self.recent.code.push((address, code));
        code
    }

    /// Records that a raise has entered a marked frame at `span`. The raised object's private
    /// field `traceback` gets a new `%traceback`, with the fields `next`, `frame` and `span`.
    pub fn record_unwinding(&mut self, raised: Value, frame: Ref, span: Span) {
        const TRACEBACK: u32 = 2;
        const NEXT: u32 = 3;
        const FRAME: u32 = 4;
        const SPAN: u32 = 5;
        let Some(object) = self.pointee(raised) else { return };
        let next = self.object(object).slot(TRACEBACK).unwrap_or(Value::NONE);
        let entry = self.alloc(classes::TRACEBACK, Meta::nothing());
        self.object_mut(entry).slots = thin_vec![
            Slot::new(NEXT, next),
            Slot::new(FRAME, frame.into()),
            Slot::new(SPAN, Value::int(pack_span(span))),
        ];
        self.set_slot(object, TRACEBACK, entry.into());
    }
}

/// A span as one integer, whose low 32 bits are the line. Columns that do not fit are dropped.
fn pack_span(span: Span) -> i64 {
    let height = span.end_line.wrapping_sub(span.line).wrapping_add(1);
    let fits = height < 1 << 9 && span.column < 1 << 11 && span.end_column < 1 << 11;
    let extent = if fits { height << 22 | span.column << 11 | span.end_column } else { 0 };
    i64::from(extent) << 32 | i64::from(span.line)
}

/// The span in the `span` field of a `%traceback`.
pub fn unpack_span(packed: i64) -> Span {
    let (line, extent) = (packed as u32, (packed >> 32) as u32);
    let end_line = if extent >> 22 == 0 { 0 } else { line.wrapping_add(extent >> 22) - 1 };
    Span { line, column: extent >> 11 & 0x7FF, end_line, end_column: extent & 0x7FF }
}
