//! The host of a real run: the process, its files and the clock, within the limits that were set.

/// Declares a file's system calls: for each, its [`Access`], name and function.
macro_rules! calls {
    ($($access:ident $name:literal $function:ident,)*) => {
        pub(super) const CALLS: &[super::Call] = &[$(
            super::Call { name: $name, access: super::Access::$access, run: $function }
        ),*];
    };
}

mod arguments;
mod builtin_files;
mod clock;
mod compile;
mod descriptors;
mod files;
mod isolation;
mod mailbox;
mod process;
mod python;
mod signals;
mod streams;
mod timer;
mod tokens;
mod watchdog;
mod zone;

use std::cell::{Cell, OnceCell};
use std::ffi::OsString;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::delta::host::{Compilation, Compiled, Datum, Failure, Goal, Queue};
use crate::delta::{Halt, Host};
use crate::desugar::Version;
use crate::link::installation::{Installation, Packages, Request};
use crate::store::Alarm;
use crate::syntax::Function;
use arguments::Arguments;
use descriptors::Descriptors;
use isolation::Access;
pub(crate) use mailbox::{Answer, Mailbox};
use signals::Signals;
use timer::Timer;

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
    /// To those of the process. The program then receives the process's signals too.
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
    output: Queue,
    errors: Queue,
    signals: Signals,
    pub(crate) mailbox: Mailbox,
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

const CALLS: [&[Call]; 8] = [
    clock::CALLS,
    streams::CALLS,
    files::CALLS,
    process::CALLS,
    python::CALLS,
    signals::CALLS,
    mailbox::CALLS,
    tokens::CALLS,
];

impl SystemHost {
    /// A host whose time limit starts now.
    pub fn new(mut settings: Settings, modules: Box<dyn Modules>) -> SystemHost {
        let (output, errors) = (Queue::default(), Queue::default());
        let descriptors = match &mut settings.streams {
            Streams::Inherited => Descriptors::inherited(),
            Streams::CapturedOutput => Descriptors::captured_output(output.clone(), errors.clone()),
            Streams::Captured { input } => {
                Descriptors::captured(std::mem::take(input), output.clone(), errors.clone())
            }
        };
        SystemHost {
            signals: Signals::new(settings.streams == Streams::Inherited),
            timer: Timer::start(settings.timeout),
            mailbox: Mailbox::default(),
            work: Cell::new(0),
            installation: OnceCell::new(),
            packages: OnceCell::new(),
            zone: OnceCell::new(),
            settings,
            modules,
            descriptors,
            output,
            errors,
        }
    }

    /// Writes out all that the program has left in its buffers.
    pub fn flush(&mut self) {
        self.descriptors.drain_all();
    }

    /// What the program has written to a captured standard output since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        self.flush();
        self.output.take()
    }

    /// The same for standard error.
    pub fn take_errors(&mut self) -> Vec<u8> {
        self.flush();
        self.errors.take()
    }

    /// Starts the limits on time and on the work of primitives again.
    pub(crate) fn restart_limits(&mut self) {
        self.work.set(0);
        self.timer.restart();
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
        let call = CALLS.into_iter().flatten().find(|call| call.name == name);
        let (call, arguments) = (call.ok_or(Failure::Misuse)?, Arguments(arguments));
        let call = builtin_files::instead_of(call, arguments).unwrap_or(call);
        if self.settings.isolated {
            isolation::permit(self, call.access, arguments)?;
        }
        if call.access != Access::Free {
            self.descriptors.drain_files();
        }
        (call.run)(self, arguments)
    }

    fn adopt(&mut self, descriptor: i32, queue: Queue) {
        self.descriptors.adopt(descriptor, queue);
    }

    fn compile(&mut self, request: &Compilation) -> Result<Compiled, Halt> {
        let allowance = compile::allowance(self.timer.deadline, self.settings.max_memory);
        compile::compile(request, self.settings.version, allowance, !self.settings.isolated)
    }

    fn is_unfinished(&mut self, text: &str, goal: Goal) -> bool {
        compile::is_unfinished(text, goal, self.settings.version)
    }

    fn builtin_module(&mut self, name: &str) -> Option<Result<Rc<Function>, String>> {
        self.modules.load(name)
    }
}
