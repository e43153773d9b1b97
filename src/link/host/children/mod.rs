//! The processes that a program starts.

mod family;

use std::os::fd::OwnedFd;

use rustix::event::{PollFd, PollFlags};
use rustix::io::Errno;

use super::arguments::{int, tuple};
use super::raw::processes;
use super::{Arguments, Reply, SystemHost, resources};
use crate::delta::host::{Datum, Failure};
pub(super) use family::Family;

calls![
    World "wait-for-child" wait_for_child,
    World "examine-child" examine_child,
];

/// A descriptor that can be read once a process has ended, where the system has such a thing.
#[cfg(target_os = "linux")]
pub fn watch(process: i32) -> Result<OwnedFd, Errno> {
    let process = rustix::process::Pid::from_raw(process.max(0)).ok_or(Errno::INVAL)?;
    rustix::process::pidfd_open(process, rustix::process::PidfdFlags::empty())
}

#[cfg(not(target_os = "linux"))]
pub fn watch(_: i32) -> Result<OwnedFd, Errno> {
    Err(Errno::NOSYS)
}

/// Asks about each child that the first argument chooses, until `ask` has news of one. If the
/// options in the second have `WNOHANG`, it gives `None` rather than wait.
fn news(
    host: &mut SystemHost,
    arguments: Arguments,
    ask: impl Fn(&Family, i32, i32) -> Result<Option<Datum>, Errno>,
) -> Result<Datum, Failure> {
    let (chosen, options): (i32, i32) = (arguments.int(0)?, arguments.int(1)?);
    let waits = options & libc::WNOHANG == 0;
    let ending = Some(chosen).filter(|_| waits).and_then(|child| watch(child).ok());
    let mut hints: Vec<_> = ending.iter().map(|it| PollFd::new(it, PollFlags::IN)).collect();
    let news = host.keep_trying(&mut hints, |host| {
        let mut answer = Err(Errno::CHILD);
        for child in host.family.choose(chosen) {
            match ask(&host.family, child, options | libc::WNOHANG) {
                Ok(None) => answer = Ok((!waits).then_some(Datum::None)),
                Err(Errno::CHILD) => host.family.forget(child),
                result => return result,
            }
        }
        answer
    })?;
    host.collect_captured()?;
    Ok(news)
}

/// `(child options)`, as `waitpid` takes them: the child, its status and what it used.
fn wait_for_child(host: &mut SystemHost, arguments: Arguments) -> Reply {
    news(host, arguments, |family, child, options| {
        let (child, status, usage) = processes::wait(child, options)?;
        if libc::WIFEXITED(status) || libc::WIFSIGNALED(status) {
            family.forget(child);
        }
        Ok((child != 0).then(|| tuple([int(child), int(status), resources::describe(&usage)])))
    })
}

/// `(child options)`, with the options of `waitid`: the signal that tells of the change, as
/// `take-signal` gives it.
fn examine_child(host: &mut SystemHost, arguments: Arguments) -> Reply {
    news(host, arguments, |_, child, options| {
        let details = processes::examine(child, options)?;
        Ok((details[3] != 0).then(|| tuple(details.map(int))))
    })
}
