//! What the process does with signals. The handler only notes that one has come.

use std::ptr::{null, null_mut};
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use libc::c_int;
use rustix::io::Errno;
use rustix::time::{ClockId, clock_gettime};

use super::{Plain, checked};

/// Signal `n` is bit `n - 1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Set(u64);

impl Set {
    pub const ALL: Set = Set(u64::MAX);

    fn bit(signal: c_int) -> u64 {
        if (1..=64).contains(&signal) { 1 << (signal - 1) } else { 0 }
    }

    pub fn contains(self, signal: c_int) -> bool {
        self.0 & Set::bit(signal) != 0
    }

    pub fn set(&mut self, signal: c_int, is_member: bool) {
        self.0 = if is_member { self.0 | Set::bit(signal) } else { self.0 & !Set::bit(signal) };
    }

    pub fn members(self) -> impl Iterator<Item = c_int> {
        (1..=64 - self.0.leading_zeros() as c_int).filter(move |signal| self.contains(*signal))
    }

    fn to_system(self) -> libc::sigset_t {
        let mut set = libc::sigset_t::zeroed();
        for signal in self.members() {
            // SAFETY: it refuses a number that is no signal.
            unsafe { libc::sigaddset(&mut set, signal) };
        }
        set
    }

    fn of_system(set: &libc::sigset_t) -> Set {
        // SAFETY: as above.
        let holds = |signal: &c_int| unsafe { libc::sigismember(set, *signal) } == 1;
        (1..crate::delta::host::SIGNAL_LIMIT).filter(holds).collect()
    }
}

impl FromIterator<c_int> for Set {
    fn from_iter<I: IntoIterator<Item = c_int>>(signals: I) -> Set {
        Set(signals.into_iter().fold(0, |bits, signal| bits | Set::bit(signal)))
    }
}

/// What a signal does when it comes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Default,
    Ignore,
    /// It is noted, and cuts short the system call in progress.
    Note,
    /// It is noted, and the call goes on.
    NoteAndRestart,
}

static COME: AtomicU64 = AtomicU64::new(0);

/// When the Ctrl-C that is in `COME` came, in milliseconds.
static INTERRUPTED_AT: AtomicI64 = AtomicI64::new(0);

/// Whether Ctrl-C ends the process if the one before has waited for a second to be taken.
pub static ENDS_WHEN_STUCK: AtomicBool = AtomicBool::new(true);

/// It does only what a handler may: atomic operations, `clock_gettime`, `sigaction` and `raise`.
extern "C" fn note(signal: c_int) {
    let waiting = Set(COME.fetch_or(Set::bit(signal), Relaxed));
    if signal == libc::SIGINT && ENDS_WHEN_STUCK.load(Relaxed) {
        let time = clock_gettime(ClockId::Monotonic);
        let now = time.tv_sec * 1000 + time.tv_nsec / 1_000_000;
        if !waiting.contains(signal) {
            INTERRUPTED_AT.store(now, Relaxed);
        } else if now - INTERRUPTED_AT.load(Relaxed) >= 1000 {
            set_action(signal, Action::Default).and_then(|()| raise(signal)).ok();
        }
    }
}

/// The signals that have been noted and not yet taken.
pub fn noted() -> Set {
    Set(COME.load(Relaxed))
}

pub fn take_noted() -> Set {
    if noted() == Set::default() { Set::default() } else { Set(COME.swap(0, Relaxed)) }
}

pub fn is_ignored(signal: c_int) -> bool {
    let mut action = libc::sigaction::zeroed();
    // SAFETY: this only reads.
    unsafe { libc::sigaction(signal, null(), &mut action) };
    action.sa_sigaction == libc::SIG_IGN
}

pub fn set_action(signal: c_int, action: Action) -> Result<(), Errno> {
    let mut new = libc::sigaction::zeroed();
    new.sa_sigaction = match action {
        Action::Default => libc::SIG_DFL,
        Action::Ignore => libc::SIG_IGN,
        Action::Note | Action::NoteAndRestart => note as extern "C" fn(c_int) as usize,
    };
    new.sa_flags = if action == Action::NoteAndRestart { libc::SA_RESTART } else { 0 };
    // SAFETY: `note` may run at any moment.
    checked(unsafe { libc::sigaction(signal, &new, null_mut()) }).map(drop)
}

pub fn raise(signal: c_int) -> Result<(), Errno> {
    // SAFETY: it takes any number.
    checked(unsafe { libc::raise(signal) }).map(drop)
}

/// `kill`, with its conventions for groups and for the signal 0.
pub fn send(process: libc::pid_t, signal: c_int) -> Result<(), Errno> {
    // SAFETY: it takes any numbers.
    checked(unsafe { libc::kill(process, signal) }).map(drop)
}

/// Changes which signals this thread blocks, and gives those that it did.
pub fn change_mask(how: c_int, signals: Set) -> Result<Set, Errno> {
    let mut old = libc::sigset_t::zeroed();
    // SAFETY: both sets are valid.
    match unsafe { libc::pthread_sigmask(how, &signals.to_system(), &mut old) } {
        0 => Ok(Set::of_system(&old)),
        error => Err(Errno::from_raw_os_error(error)),
    }
}

/// The blocked signals that have come.
pub fn pending() -> Set {
    let mut set = libc::sigset_t::zeroed();
    // SAFETY: the set is valid.
    unsafe { libc::sigpending(&mut set) };
    Set::of_system(&set)
}

/// The fields of `signal.struct_siginfo`.
pub(super) fn details(info: &libc::siginfo_t) -> [i64; 6] {
    // SAFETY: the structure began as zeros, so each member of its union has a value.
    let (process, user, status) = unsafe { (info.si_pid(), info.si_uid(), info.si_status()) };
    let [signal, code, error] = [info.si_signo, info.si_code, info.si_errno].map(i64::from);
    [signal, code, error, process.into(), user.into(), status.into()]
}

/// Takes a signal that is pending, and gives what the system tells of it.
pub fn take_pending(signal: c_int) -> Result<[i64; 6], Errno> {
    let (set, mut info) = (Set(Set::bit(signal)).to_system(), libc::siginfo_t::zeroed());
    // SAFETY: the set and the room for the answer are valid.
    #[cfg(target_os = "linux")]
    checked(unsafe { libc::sigwaitinfo(&set, &mut info) })?;
    #[cfg(not(target_os = "linux"))]
    checked(unsafe { libc::sigwait(&set, &mut info.si_signo) })?;
    Ok(details(&info))
}

/// The delay and the interval of one of the process's timers, before an optional change.
pub fn timer(which: c_int, change: Option<[Duration; 2]>) -> Result<[Duration; 2], Errno> {
    let to_system = |time: Duration| {
        let micro = time.as_nanos().div_ceil(1000);
        let tv_sec = (micro / 1_000_000).try_into().unwrap_or(i64::MAX);
        libc::timeval { tv_sec, tv_usec: (micro % 1_000_000) as _ }
    };
    let mut old = libc::itimerval::zeroed();
    // SAFETY: both structures are valid.
    checked(match change.map(|times| times.map(to_system)) {
        None => unsafe { libc::getitimer(which as _, &mut old) },
        Some([it_value, it_interval]) => unsafe {
            libc::setitimer(which as _, &libc::itimerval { it_value, it_interval }, &mut old)
        },
    })?;
    Ok([old.it_value, old.it_interval].map(super::processes::duration))
}
