//! Starting another program.
//!
//! All that the new process is to do is worked out first, as a [`Plan`], since it may allocate
//! nothing between `fork` and `exec`. If a step fails, it says so through a pipe that `exec` closes.

use std::ffi::CString;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd, RawFd};
use std::os::unix::ffi::OsStrExt;

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::fs::Mode;
use rustix::io::Errno;
use rustix::process::Pid;

use super::arguments::{int, text, tuple};
use super::descriptors::numbers_of_process;
use super::raw::descriptors;
use super::raw::processes::{self, Strings};
use super::raw::signals::{self, Action, Set};
use super::{Arguments, Reply, SystemHost, stream};
use crate::delta::host::{Datum, Failure};

calls![
    Starts "start-program" start_program,
    Free "resume-start" resume_start,
    World "become-program" become_program,
];

/// What to run.
struct Command {
    /// The paths to try, in order.
    paths: Vec<CString>,
    arguments: Strings,
    environment: Strings,
}

/// How a new process differs from this one.
pub struct Plan {
    command: Command,
    /// Each descriptor that it is to have, and the number that it is to have it under.
    moves: Vec<(RawFd, RawFd)>,
    /// Copies of those that another move would overwrite.
    _copies: Vec<OwnedFd>,
    /// All the descriptors of this process.
    open: Vec<RawFd>,
    folder: Option<CString>,
    mask: Option<Mode>,
    ignored: Set,
    reset: Set,
    blocked: Option<Set>,
    starts_session: bool,
    process_group: Option<i32>,
    other_groups: Option<Vec<u32>>,
    group: Option<u32>,
    user: Option<u32>,
    report: OwnedFd,
}

/// The step that failed.
#[derive(Clone, Copy)]
enum Step {
    Preparing,
    Folder,
    Caller,
    Program,
}

/// The name of each step, for the prelude.
const STEPS: [&str; 4] = ["preparing", "folder", "caller", "program"];

impl Command {
    /// From the first three arguments.
    fn read(arguments: Arguments) -> Result<Command, Failure> {
        let strings = |position| arguments.each(position, Arguments::string);
        let paths = strings(0)?;
        Ok(Command { paths, arguments: strings(1)?.into(), environment: strings(2)?.into() })
    }

    /// If no path can be run, the first error that is more than its absence.
    fn execute(&self) -> Errno {
        let mut error = Errno::NOENT;
        for path in &self.paths {
            let next = processes::execute(path, &self.arguments, &self.environment);
            if [Errno::NOENT, Errno::NOTDIR].contains(&error) {
                error = next;
            }
        }
        error
    }
}

/// A copy of a descriptor whose number is none of these.
fn copy_apart(descriptor: BorrowedFd, taken: &[RawFd]) -> Result<OwnedFd, Errno> {
    let mut copy = rustix::io::fcntl_dupfd_cloexec(descriptor, 3)?;
    while taken.contains(&copy.as_raw_fd()) {
        copy = rustix::io::fcntl_dupfd_cloexec(descriptor, copy.as_raw_fd() + 1)?;
    }
    Ok(copy)
}

impl Plan {
    fn read(host: &SystemHost, arguments: Arguments, report: OwnedFd) -> Result<Plan, Failure> {
        let (sources, targets) =
            (arguments.each(3, Arguments::int)?, arguments.each(4, Arguments::int)?);
        let (mut moves, mut copies) = (Vec::new(), Vec::new());
        for (source, &target) in sources.into_iter().zip(&targets) {
            let stream = host.descriptors.get(source)?;
            let mut source = stream.shared()?.as_raw_fd();
            if source != target && targets.contains(&source) {
                let copy = copy_apart(stream.shared()?, &targets)?;
                source = copy.as_raw_fd();
                copies.push(copy);
            }
            moves.push((source, target));
        }
        let folder = match arguments.optional(5, Arguments::path)? {
            Some(path) => Some(host.resolve(path)?),
            None => host.surroundings.folder.as_deref().map(Into::into),
        };
        let folder = folder.map(|path| CString::new(path.as_os_str().as_bytes()));
        Ok(Plan {
            command: Command::read(arguments)?,
            moves,
            _copies: copies,
            open: numbers_of_process(),
            folder: folder.transpose().or(Err(Errno::INVAL))?,
            mask: arguments.optional(6, Arguments::mode)?.or(host.surroundings.mask),
            ignored: host.signals.ignored,
            reset: arguments.signals(7)?,
            blocked: arguments.optional(8, Arguments::signals)?,
            starts_session: arguments.flag(9)?,
            process_group: arguments.optional(10, Arguments::int::<u32>)?.map(|it| it as i32),
            other_groups: arguments.optional(11, |all, at| all.each(at, Arguments::int))?,
            group: arguments.optional(12, Arguments::int)?,
            user: arguments.optional(13, Arguments::int)?,
            report: copy_apart(report.as_fd(), &targets)?,
        })
    }

    /// In the new process: all but running the program.
    fn prepare(&self) {
        self.arrange_descriptors().unwrap_or_else(|error| self.fail(Step::Preparing, error));
        if let Some(Err(error)) = self.folder.as_deref().map(rustix::process::chdir) {
            self.fail(Step::Folder, error);
        }
        self.change_attributes().unwrap_or_else(|error| self.fail(Step::Preparing, error));
    }

    fn arrange_descriptors(&self) -> Result<(), Errno> {
        for number in &self.open {
            descriptors::set_survives_exec(*number, false).ok();
        }
        for &(source, target) in &self.moves {
            descriptors::duplicate_to(source, target)?;
            descriptors::set_survives_exec(target, true)?;
        }
        Ok(())
    }

    fn change_attributes(&self) -> Result<(), Errno> {
        if let Some(mask) = self.mask {
            rustix::process::umask(mask);
        }
        for (set, action) in [(self.ignored, Action::Ignore), (self.reset, Action::Default)] {
            for signal in set.members() {
                signals::set_action(signal, action).ok();
            }
        }
        self.blocked.map(|set| signals::change_mask(libc::SIG_SETMASK, set)).transpose()?;
        self.starts_session.then(rustix::process::setsid).transpose()?;
        let join = |group: i32| rustix::process::setpgid(None, Pid::from_raw(group.max(0)));
        self.process_group.map(join).transpose()?;
        self.other_groups.as_deref().map(processes::set_other_groups).transpose()?;
        self.group.map(|group| processes::set_groups(group, group)).transpose()?;
        self.user.map(|user| processes::set_users(user, user)).transpose()?;
        Ok(())
    }

    fn run(&self) -> ! {
        self.fail(Step::Program, self.command.execute())
    }

    fn fail(&self, step: Step, error: Errno) -> ! {
        rustix::io::write(&self.report, &[step as u8, error.raw_os_error() as u8]).ok();
        processes::exit(127)
    }
}

/// `(paths arguments environment sources targets folder mask reset-signals blocked-signals
/// starts-session process-group other-groups group user pauses)`: the new process; or, if it has
/// failed, that, the step and the error's number. It has each source under the number of the
/// matching target, and no other descriptor. `None` leaves an attribute as it is.
///
/// If it `pauses`, the run goes on in the new process too, where the result is 0, until it calls
/// `resume-start`. That is refused to a guest, as the other threads of its host may hold locks.
fn start_program(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let pauses = arguments.flag(14)?;
    if pauses && !host.owns_process() {
        return Err(Errno::PERM.into());
    }
    // A file that is handed on is still in use, so CPython would not have written it out either.
    host.descriptors.drain_files(&arguments.each(3, Arguments::int)?);
    if host.owns_process() && host.has_limit() {
        host.family.take_in_orphans();
    }
    let (reports, report) = stream::pipe()?;
    let plan = Plan::read(host, arguments, report)?;
    let child = processes::fork()?;
    if child == 0 {
        plan.prepare();
        if !pauses {
            plan.run();
        }
        // A move may have given its number to another descriptor.
        std::mem::forget(reports);
        host.descriptors.abandon_queues();
        host.paused_start = Some(plan);
        return Ok(int(0));
    }
    host.family.add(child);
    drop(plan);
    Ok(match await_report(host, &reports)? {
        Some([step, error]) => tuple([int(child), text(STEPS[usize::from(step & 3)]), int(error)]),
        None => int(child),
    })
}

/// No signal ends this wait, since the program must learn of its child.
fn await_report(host: &SystemHost, reports: &OwnedFd) -> Result<Option<[u8; 2]>, Failure> {
    let slice = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };
    while rustix::event::poll(&mut [PollFd::new(reports, PollFlags::IN)], Some(&slice)) != Ok(1) {
        host.check_deadline()?;
    }
    let mut report = [0; 2];
    Ok((rustix::io::read(reports, &mut report[..])? == report.len()).then_some(report))
}

/// `(goes-on)`, or `(goes-on environment)`: in a new process that has paused, runs its program, or
/// fails.
fn resume_start(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let mut plan = host.paused_start.take().ok_or(Failure::Misuse)?;
    if let Ok(environment) = arguments.each(1, Arguments::string) {
        plan.command.environment = environment.into();
    }
    if arguments.flag(0)? { plan.run() } else { plan.fail(Step::Caller, Errno::CANCELED) }
}

/// `(paths arguments environment)`: `exec`. It gives `False` instead if the process must go on, for
/// its host or to keep a time limit.
fn become_program(host: &mut SystemHost, arguments: Arguments) -> Reply {
    if !host.owns_process() || host.timer.deadline.is_some() {
        return Ok(Datum::Bool(false));
    }
    Err(Command::read(arguments)?.execute().into())
}
