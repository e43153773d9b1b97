//! The meta-values of control: closures, coroutines and the records of marked frames.

use std::any::Any;
use std::rc::Rc;

use smallvec::SmallVec;
use thin_vec::{ThinVec, thin_vec};

use super::{Interest, Jump, Meta, Ref, Slot, Store, Tracer, Value, classes};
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

    /// Roughly the memory that it takes.
    fn bytes(&self) -> usize {
        0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Fresh,
    Suspended,
    Running,
    Done,
    /// It holds the whole context of a thread.
    Parked,
}

impl Status {
    /// `'fresh`, `'suspended`, `'running`, `'done` or `'parked`.
    #[inline(always)]
    pub fn symbol(self) -> Value {
        match self {
            Status::Fresh => const { Value::sym_in_advance("fresh") },
            Status::Suspended => const { Value::sym_in_advance("suspended") },
            Status::Running => const { Value::sym_in_advance("running") },
            Status::Done => const { Value::sym_in_advance("done") },
            Status::Parked => const { Value::sym_in_advance("parked") },
        }
    }
}

/// A one-shot coroutine.
pub struct Coroutine {
    pub status: Status,
    /// While it is fresh: the function that the first resume applies, and then the arguments.
    pub start: ThinVec<Value>,
    /// While it is suspended or parked: its context. While it is fresh: any [`FirstFrame`].
    pub context: Option<Box<dyn Continuation>>,
}

/// The record that δ has made for the frame which a fresh coroutine will start with.
struct FirstFrame(Ref);

impl Continuation for FirstFrame {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.location(self.0);
    }
}

impl Coroutine {
    pub fn first_frame(&self) -> Option<Ref> {
        (self.context.as_deref()? as &dyn Any).downcast_ref().map(|FirstFrame(record)| *record)
    }

    pub fn set_first_frame(&mut self, record: Ref) {
        self.context = Some(Box::new(FirstFrame(record)));
    }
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
    /// Where a raise last entered it.
    pub raised_at: Span,
    /// Its parameters, the variables of its opening `let`s, and the variables that it captured.
    pub locals: Vec<(Name, Binding)>,
    /// The positions in `locals` of the values that δ has assigned, and that the engine has yet
    /// to take. It takes those of a suspended frame when that is resumed.
    pub assigned: ThinVec<usize>,
    /// The record of the marked frame that called it. Null for the outermost or a suspended frame.
    pub back: Ref,
    /// Whether the frame is in the running context.
    pub active: bool,
    /// Whether it has been left for good, as opposed to suspended.
    pub has_ended: bool,
    pub interest: Interest,
    pub jump: Option<Jump>,
}

impl Store {
    /// A new `%frame` for a running call of `function`, still to be brought up to date.
    pub fn new_frame_record(&mut self, function: Rc<Function>, globals: Ref) -> Ref {
        let (span, locals, assigned) = (Span::default(), Vec::new(), ThinVec::new());
        let record = FrameRecord {
            function,
            globals,
            span,
            raised_at: span,
            locals,
            assigned,
            back: Ref::NULL,
            active: true,
            has_ended: false,
            interest: Interest::default(),
            jump: None,
        };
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

    /// Gives the arguments of a fresh coroutine the values that δ has assigned in its first frame.
    pub fn take_early_assignments(&mut self, coroutine: Value) -> Option<()> {
        let record = self.coroutine_mut(coroutine)?.first_frame()?;
        for index in std::mem::take(&mut self.frame_record_mut(record)?.assigned) {
            if let Some(&(_, Binding::Value(value))) =
                self.frame_record_mut(record)?.locals.get(index)
                && let Some(argument) = self.coroutine_mut(coroutine)?.start.get_mut(index + 1)
            {
                *argument = value;
            }
        }
        Some(())
    }

    /// The record for the first frame of a coroutine that is starting, or null.
    pub fn take_first_frame(&mut self, coroutine: Value) -> Ref {
        let Some(held) = self.coroutine_mut(coroutine) else { return Ref::NULL };
        let Some(record) = held.first_frame() else { return Ref::NULL };
        held.context = None;
        self.frame_record_mut(record).into_iter().for_each(|record| record.active = true);
        record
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
        const TRACEBACK: u32 = Name::number_in_advance("traceback");
        const NEXT: u32 = Name::number_in_advance("next");
        const FRAME: u32 = Name::number_in_advance("frame");
        const SPAN: u32 = Name::number_in_advance("span");
        self.frame_record_mut(frame).into_iter().for_each(|record| record.raised_at = span);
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

/// The widths of the parts of a packed span, from its low end: the line, the end column, the
/// column, and how many lines it has. The last three are 0 unless they all fit.
const SPAN_WIDTHS: [u32; 4] = [32, 11, 11, 9];

/// A span as one integer.
fn pack_span(span: Span) -> i64 {
    let height = span.end_line.wrapping_sub(span.line).wrapping_add(1);
    let [line_width, end_width, column_width, height_width] = SPAN_WIDTHS;
    if span.end_column >> end_width | span.column >> column_width | height >> height_width != 0 {
        return span.line.into();
    }
    let rest = span.end_column | (span.column | height << column_width) << end_width;
    i64::from(span.line) | i64::from(rest) << line_width
}

/// The span in the `span` field of a `%traceback`.
pub fn unpack_span(mut packed: i64) -> Span {
    let [line, end_column, column, height] = SPAN_WIDTHS.map(|width| {
        let part = packed & ((1 << width) - 1);
        packed >>= width;
        part as u32
    });
    let end_line = if height == 0 { 0 } else { line.wrapping_add(height - 1) };
    Span { line, column, end_line, end_column }
}
