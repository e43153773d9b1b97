//! The host of a real run: the process, its files and the clock, within the limits that were set.
//!
//! A program either *owns the process*, as under `lpy run`, or is a *guest* in it, as in the Rust
//! library. A guest has its own descriptors, working folder, mask and signals, and cannot change
//! the process.

/// Declares a file's system calls: for each, its [`Access`], name and function.
macro_rules! calls {
    ($($access:ident $name:literal $function:ident,)*) => {
        pub(super) const CALLS: &[super::Call] = &[$(
            super::Call { name: $name, access: super::Access::$access, run: $function }
        ),*];
    };
}

mod addresses;
mod arguments;
mod builtin_files;
mod children;
mod clock;
mod compile;
mod controls;
pub mod copies;
mod descriptors;
mod files;
pub mod following;
mod isolation;
mod jobs;
mod journal;
mod launch;
#[cfg(target_os = "linux")]
mod linux;
mod listener;
mod mailbox;
mod places;
mod process;
mod python;
mod raw;
mod resources;
mod sharing;
mod signals;
mod simulation;
mod sources;
mod status;
mod stream;
mod streams;
mod terminals;
mod threads;
mod timer;
mod tokens;
mod users;
mod waiting;
mod watchdog;
mod zone;

use std::cell::{Cell, OnceCell};
use std::ffi::OsString;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use crate::delta::engine::Frames;
use crate::delta::host::{Compilation, Compiled, Datum, Failure, Goal, Product, Queue};
use crate::delta::{Halt, Host, Outcome};
use crate::desugar::Version;
use crate::link::installation::{Installation, Packages, Request};
use crate::link::schedule::Schedule;
use crate::store::{Alarm, Store, Value};
use crate::syntax::Function;
use arguments::Arguments;
use children::Family;
use descriptors::Descriptors;
use following::Follower;
use isolation::Access;
pub use journal::Journal;
pub use listener::{Listener, has_input};
pub(crate) use mailbox::{Answer, Mailbox};
use places::Surroundings;
use sharing::Sharing;
use signals::Signals;
use simulation::Simulation;
pub use sources::Compiland;
use stream::{Capture, Content, Stream};
use timer::Timer;
use watchdog::FirstErrors;

/// What a program is told of the world, and what it is allowed.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Where the program came from, which decides `sys.argv[0]` and `sys.path[0]`.
    pub program: Program,
    /// The text of `-c`.
    pub command: Option<Vec<u8>>,
    /// `sys.argv[1:]`
    pub arguments: Vec<OsString>,
    /// The version of Python that it is written in.
    pub version: Version,
    /// Where that version's library and packages are, as far as they are not to be searched for.
    pub python: Request,
    /// Whether to deny the environment, and the file system but for imports.
    pub isolated: bool,
    /// How much [work](Host::spend) long primitives may do in all. Steps have fuel of their own.
    pub fuel: Option<u64>,
    /// How long the run may take.
    pub timeout: Option<Duration>,
    /// How many bytes the store may hold.
    pub max_memory: Option<usize>,
    /// Where standard input, output and error lead.
    pub streams: Streams,
    /// Which thread runs when, if the scheduler is not to decide. Time and chance are then made up.
    pub schedule: Option<Schedule>,
}

/// Where a main program came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Program {
    File(PathBuf),
    /// `-c`, or text given to the library.
    #[default]
    Command,
    /// `-m`
    Module,
    /// `-`
    Stdin,
}

/// Where the standard streams lead.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Streams {
    /// To those of the process. The program then owns the process.
    #[default]
    Inherited,
    /// From this input, and to [`SystemHost::take_output`] and [`SystemHost::take_errors`].
    Captured { input: Vec<u8> },
    /// From the process's input, and to the same.
    CapturedOutput,
}

/// The builtin modules.
pub trait Modules {
    /// The name of each.
    fn names(&self) -> Vec<String>;

    /// One of them as a function of no parameters, or why it cannot be read.
    fn load(&self, name: &str) -> Option<Result<Rc<Function>, String>>;
}

/// The [`Host`] that stands on the operating system.
pub struct SystemHost {
    settings: Settings,
    modules: Box<dyn Modules>,
    descriptors: Descriptors,
    /// Standard output and standard error, if they are captured.
    captured: Vec<Arc<Stream>>,
    first_errors: FirstErrors,
    /// Whether the watchdog has been called off.
    is_over: Arc<AtomicBool>,
    surroundings: Surroundings,
    family: Family,
    /// In a new process, what is left to do once the program has had its turn there.
    paused_start: Option<launch::Plan>,
    signals: Signals,
    /// What has been compiled, if that is being kept.
    sources: Option<Vec<Compiland>>,
    sharing: Sharing,
    journal: Option<Journal>,
    listener: Option<Box<dyn Listener>>,
    pub(crate) mailbox: Mailbox,
    pub(crate) follower: Option<Follower>,
    simulation: Option<Simulation>,
    timer: Timer,
    /// What long primitives have spent of the fuel.
    work: Cell<u64>,
    installation: OnceCell<Installation>,
    packages: OnceCell<Packages>,
    zone: OnceCell<zone::Zone>,
}

type Reply = Result<Datum, Failure>;

/// One thing that a program can ask of the system.
struct Call {
    name: &'static str,
    access: Access,
    run: fn(&mut SystemHost, Arguments) -> Reply,
}

const CALLS: &[&[Call]] = &[
    clock::CALLS,
    streams::CALLS,
    status::CALLS,
    files::CALLS,
    places::CALLS,
    waiting::CALLS,
    sharing::CALLS,
    process::CALLS,
    python::CALLS,
    signals::CALLS,
    mailbox::CALLS,
    tokens::CALLS,
    compile::CALLS,
    terminals::CALLS,
    children::CALLS,
    launch::CALLS,
    controls::CALLS,
    jobs::CALLS,
    users::CALLS,
    resources::CALLS,
    addresses::CALLS,
    following::CALLS,
    #[cfg(target_os = "linux")]
    linux::CALLS,
];

impl SystemHost {
    /// A host whose time limit starts now.
    pub fn new(mut settings: Settings, modules: Box<dyn Modules>) -> SystemHost {
        let input = match &mut settings.streams {
            Streams::Inherited => None,
            Streams::CapturedOutput => Some(Stream::Borrowed(rustix::stdio::stdin())),
            Streams::Captured { input } => Some(Stream::Given(Content::new(std::mem::take(input)))),
        };
        let (descriptors, captured) = match input {
            None => (Descriptors::of_process(settings.isolated), Vec::new()),
            Some(input) => {
                let capture = || Stream::Captured(Capture::new(Queue::default()));
                let streams = [input, capture(), capture()].map(Arc::new);
                (Descriptors::of_guest(streams.clone()), streams[1..].to_vec())
            }
        };
        SystemHost {
            signals: Signals::new(settings.streams == Streams::Inherited),
            timer: Timer::start(settings.timeout),
            sharing: Sharing::default(),
            mailbox: Mailbox::default(),
            follower: settings.schedule.as_ref().map(Follower::of),
            simulation: settings.schedule.as_ref().map(|_| Simulation::starting_now()),
            work: Cell::new(0),
            installation: OnceCell::new(),
            packages: OnceCell::new(),
            zone: OnceCell::new(),
            settings,
            modules,
            descriptors,
            captured,
            first_errors: FirstErrors::default(),
            is_over: Arc::default(),
            surroundings: Surroundings::default(),
            family: Family::default(),
            paused_start: None,
            sources: None,
            journal: None,
            listener: None,
        }
    }

    /// What it was made with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Writes out all that the program has left in its buffers.
    pub fn flush(&mut self) {
        self.descriptors.drain_all();
        self.captures().for_each(Capture::collect);
    }

    /// What the program has written to a captured standard output since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        self.flush();
        self.captures().next().map(|capture| capture.queue.take()).unwrap_or_default()
    }

    /// The same for standard error.
    pub fn take_errors(&mut self) -> Vec<u8> {
        self.flush();
        self.captures().nth(1).map(|capture| capture.queue.take()).unwrap_or_default()
    }

    fn captures(&self) -> impl Iterator<Item = &Capture> {
        self.captured.iter().filter_map(|stream| match &**stream {
            Stream::Captured(capture) => Some(capture),
            _ => None,
        })
    }

    /// Takes in what children have written to a captured stream. Captured output counts as memory.
    fn collect_captured(&self) -> Result<(), Halt> {
        for capture in self.captures() {
            capture.collect();
            if self.settings.max_memory.is_some_and(|limit| capture.queue.bytes().len() > limit) {
                return Err(Halt::Memory);
            }
        }
        Ok(())
    }

    fn owns_process(&self) -> bool {
        self.settings.streams == Streams::Inherited
    }

    fn has_limit(&self) -> bool {
        let Settings { fuel, timeout, max_memory, .. } = &self.settings;
        fuel.is_some() || timeout.is_some() || max_memory.is_some()
    }

    /// Starts the limits on time and on the work of primitives again.
    pub(crate) fn restart_limits(&mut self) {
        self.work.set(0);
        self.timer.restart();
    }

    fn make_call(&mut self, name: &str, arguments: &[Datum]) -> Reply {
        let call = CALLS.iter().copied().flatten().find(|call| call.name == name);
        let (call, arguments) = (call.ok_or(Failure::Misuse)?, Arguments(arguments));
        let call = builtin_files::instead_of(call, arguments).unwrap_or(call);
        if self.settings.isolated {
            isolation::permit(self, call.access, arguments)?;
        }
        match call.access {
            Access::Free | Access::Starts => {}
            Access::Process if !self.owns_process() => return Err(Failure::Os(libc::EPERM)),
            _ => self.descriptors.drain_files(&[]),
        }
        self.sharing.before(name);
        (call.run)(self, arguments)
    }

    fn check_deadline(&self) -> Result<(), Halt> {
        match self.timer.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Halt::Time),
            _ => Ok(()),
        }
    }
}

impl Drop for SystemHost {
    fn drop(&mut self) {
        self.flush();
    }
}

impl Host for SystemHost {
    fn poll(&mut self, bytes_in_use: usize) -> Result<Option<i32>, Halt> {
        self.check_deadline()?;
        if self.settings.max_memory.is_some_and(|limit| bytes_in_use > limit) {
            return Err(Halt::Memory);
        }
        Ok(self.next_signal())
    }

    fn spend(&self, work: u64) -> Result<(), Halt> {
        self.work.set(self.work.get().saturating_add(work));
        if self.settings.fuel.is_some_and(|fuel| self.work.get() > fuel) {
            return Err(Halt::Fuel);
        }
        Ok(())
    }

    fn alarm(&self) -> Alarm {
        self.timer.alarm()
    }

    fn memory_limit(&self) -> Option<usize> {
        self.settings.max_memory
    }

    fn call(&mut self, name: &str, arguments: &[Datum]) -> Reply {
        self.announce_waiting(name, arguments);
        self.by_journal(name, arguments)
    }

    fn adopt(&mut self, descriptor: i32, queue: Queue) {
        self.descriptors.adopt(descriptor, queue);
    }

    fn compile(&mut self, request: &Compilation) -> Result<Compiled, Halt> {
        let allowance = compile::allowance(self.timer.deadline, self.settings.max_memory);
        let mut compiled =
            compile::compile(request, self.settings.version, allowance, !self.settings.isolated)?;
        self.note_source(request, &compiled);
        if let Ok(Product::Function(function)) = &mut compiled.product
            && let Some(Some(adapted)) = self.tell(|listener, _| listener.adapt(request, function))
        {
            *function = Rc::new(adapted);
        }
        Ok(compiled)
    }

    fn narrate(&mut self, store: &mut Store, frames: &mut dyn Frames, event: &[Value]) -> Outcome {
        let answer = self.tell(|listener, host| listener.hear(host, store, frames, event));
        answer.unwrap_or(Ok(Value::int(0)))
    }

    fn is_unfinished(&mut self, text: &str, goal: Goal) -> bool {
        compile::is_unfinished(text, goal, self.settings.version)
    }

    fn builtin_module(&mut self, name: &str) -> Option<Result<Rc<Function>, String>> {
        self.modules.load(name)
    }
}
