//! The system calls on process groups, sessions and priorities.

use nix::unistd::{self, Pid};
use rustix::io::Errno;
use rustix::process::{self, Uid};

use super::arguments::{done, int};
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::Failure;

calls![
    World "process-group" group,
    World "set-process-group" set_group,
    World "session" session,
    Process "start-session" start_session,
    World "priority" priority,
    World "set-priority" set_priority,
];

/// A process, where 0 is this one.
fn process(arguments: Arguments, position: usize) -> Result<Pid, Failure> {
    arguments.int(position).map(Pid::from_raw)
}

/// Refuses a guest a change to its host's process.
fn spare_host(host: &SystemHost, process: i32) -> Result<(), Errno> {
    let is_own = process == 0 || process as u32 == std::process::id();
    if is_own && !host.owns_process() { Err(Errno::PERM) } else { Ok(()) }
}

/// `(process)`
fn group(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(int(unistd::getpgid(Some(process(arguments, 0)?))?.as_raw()))
}

/// `(process group)`
fn set_group(host: &mut SystemHost, arguments: Arguments) -> Reply {
    spare_host(host, arguments.int(0)?)?;
    done(unistd::setpgid(process(arguments, 0)?, process(arguments, 1)?))
}

/// `(process)`
fn session(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(int(unistd::getsid(Some(process(arguments, 0)?))?.as_raw()))
}

fn start_session(_: &mut SystemHost, _: Arguments) -> Reply {
    done(process::setsid().map(drop))
}

/// The processes that a pair such as `(PRIO_PROCESS 0)` chooses.
enum Chosen {
    Process(Option<process::Pid>),
    Group(Option<process::Pid>),
    User(Uid),
}

fn chosen(arguments: Arguments) -> Result<Chosen, Failure> {
    let who = Some(arguments.int::<i32>(1)?).filter(|who| *who >= 0).ok_or(Errno::SRCH)?;
    Ok(match arguments.int(0).or(Err(Errno::INVAL))? {
        libc::PRIO_PROCESS => Chosen::Process(process::Pid::from_raw(who)),
        libc::PRIO_PGRP => Chosen::Group(process::Pid::from_raw(who)),
        libc::PRIO_USER => Chosen::User(Uid::from_raw(who as u32)),
        _ => return Err(Errno::INVAL.into()),
    })
}

/// `(which who)`
fn priority(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(int(match chosen(arguments)? {
        Chosen::Process(process) => process::getpriority_process(process),
        Chosen::Group(group) => process::getpriority_pgrp(group),
        Chosen::User(user) => process::getpriority_user(user),
    }?))
}

/// `(which who priority)`
fn set_priority(host: &mut SystemHost, arguments: Arguments) -> Reply {
    spare_host(host, arguments.int(1)?)?;
    let priority = arguments.int(2)?;
    done(match chosen(arguments)? {
        Chosen::Process(process) => process::setpriority_process(process, priority),
        Chosen::Group(group) => process::setpriority_pgrp(group, priority),
        Chosen::User(user) => process::setpriority_user(user, priority),
    })
}
