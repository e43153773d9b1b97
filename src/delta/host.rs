//! What δ needs from the world outside the store.

use std::io;
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::engine::Frames;
use super::{Halt, Outcome};
use crate::store::{Alarm, Store, Value};
use crate::syntax::{Dialect, Function, Tree};

/// Input and output, the clock, and `compile`. A host that overrides nothing offers none of them.
pub trait Host: std::any::Any {
    /// Called every so often between steps, with an estimate of the memory in use. Gives the
    /// number of a signal that has come, or stops the run.
    fn poll(&mut self, _bytes_in_use: usize) -> Result<Option<i32>, Halt> {
        Ok(None)
    }

    /// Called by a primitive whose time is not bounded by the size of its data, for work that is
    /// worth about this many steps. May stop the run.
    fn spend(&self, _work: u64) -> Result<(), Halt> {
        Ok(())
    }

    /// What tells a long primitive that the time is up.
    fn alarm(&self) -> Alarm {
        Alarm::default()
    }

    /// The most memory that the run may use.
    fn memory_limit(&self) -> Option<usize> {
        None
    }

    /// Makes the system call with this name.
    fn call(&mut self, _name: &str, _arguments: &[Datum]) -> Result<Datum, Failure> {
        Err(Failure::Os(libc::ENOSYS))
    }

    /// Takes on the duty of writing what is left in a queue to a descriptor, should the program
    /// end, or look at the file system, without having done so.
    fn adopt(&mut self, _descriptor: i32, _queue: Queue) {}

    /// Parses Python, or desugars it. May stop the run.
    fn compile(&mut self, _request: &Compilation) -> Result<Compiled, Halt> {
        let message = "this host cannot compile Python".into();
        let error = Complaint { class: "RuntimeError", message, place: None, hint: None };
        Ok(Compiled { product: Err(error), warnings: Vec::new() })
    }

    /// Whether a prompt should ask for another line after this text.
    fn is_unfinished(&mut self, _text: &str, _goal: Goal) -> bool {
        false
    }

    /// Tells whoever is explaining the run of an event, and gives how much they want to hear next.
    fn narrate(&mut self, _: &mut Store, _: &mut dyn Frames, _event: &[Value]) -> Outcome {
        Ok(Value::int(0))
    }

    /// The module of this name in prelude/modules/, or why it cannot be read.
    fn builtin_module(&mut self, _name: &str) -> Option<Result<Rc<Function>, String>> {
        None
    }
}

/// How much memory a run may take under a limit on its store. Garbage, spare capacity, the work of
/// compiling and the engine's stack all take some besides.
pub fn working_room(limit: usize) -> usize {
    limit.saturating_mul(2).saturating_add(64 << 20)
}

/// One more than the highest signal. The crate libc lacks `NSIG`.
pub const SIGNAL_LIMIT: i32 = if cfg!(target_os = "linux") { 65 } else { 32 };

/// An argument or the result of a system call.
#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    None,
    Bool(bool),
    Int(i128),
    Float(f64),
    Bytes(Vec<u8>),
    /// A string in the file system's encoding: UTF-8, with any other byte standing for a surrogate.
    Text(Vec<u8>),
    Tuple(Vec<Datum>),
}

/// Why a system call has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The value of `errno`.
    Os(i32),
    /// An integer does not fit the type that the call takes.
    Range,
    /// There is no such call, or its arguments have the wrong shape.
    Misuse,
    Halt(Halt),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Os(error.raw_os_error().unwrap_or(libc::EINVAL))
    }
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Failure {
        Failure::Halt(halt)
    }
}

/// Bytes that wait to be written. A clone is the same queue.
#[derive(Clone, Debug, Default)]
pub struct Queue(Arc<Mutex<Vec<u8>>>);

impl Queue {
    /// The bytes, for as long as the guard lives.
    pub fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Empties the queue.
    pub fn take(&self) -> Vec<u8> {
        std::mem::take(&mut self.bytes())
    }

    /// Whether the queue is empty, and nothing else could fill it.
    pub fn is_spent(&self) -> bool {
        Arc::strong_count(&self.0) == 1 && self.bytes().is_empty()
    }
}

/// The arguments of `compile`.
pub struct Compilation {
    pub source: Program,
    pub file: String,
    pub goal: Goal,
    pub stage: Stage,
    pub dialect: Dialect,
    /// The most digits in a decimal integer, or 0 for any number.
    pub max_digits: usize,
    pub optimize: u8,
    pub future_annotations: bool,
    pub top_level_await: bool,
}

/// Where a compilation stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Tree,
    Scopes,
    Term,
}

/// Python source.
pub enum Program {
    Text(String),
    /// The content of a file, which says how it is encoded.
    Bytes(Vec<u8>),
    /// A tree that a program has made.
    Tree(Tree),
}

/// What a source is to become.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// A function of no parameters, whose names are globals.
    Module,
    /// A function of `%namespace`, for the `mode` of that name.
    Exec,
    Eval,
    Single,
    /// The tree of the signature in a type comment.
    FunctionType,
}

/// What came of a [`Compilation`].
pub struct Compiled {
    pub product: Result<Product, Complaint>,
    pub warnings: Vec<Complaint>,
}

/// What a [`Compilation`] asks for.
pub enum Product {
    Function(Rc<Function>),
    Tree(Tree),
}

/// An error or a warning about a source.
pub struct Complaint {
    /// The name of its class in `builtins`.
    pub class: &'static str,
    pub message: String,
    pub place: Option<Place>,
    /// Advice to show with it, which is no attribute of the exception.
    pub hint: Option<String>,
}

/// The attributes of a `SyntaxError` that say where it is.
pub struct Place {
    pub line: u32,
    pub offset: i32,
    pub text: Option<String>,
    pub end_line: u32,
    pub end_offset: i32,
}
