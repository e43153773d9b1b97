//! Making processes, changing who they are, and waiting for them.

use std::ffi::{CStr, CString};
use std::time::Duration;

use libc::{c_char, c_int, pid_t};
use rustix::io::Errno;

use super::{Plain, checked, last_error};

/// The child's number, or 0 in the child.
///
/// If the process has threads that are not lpy's, the child must take no lock and allocate nothing,
/// and must end in [`execute`] or [`exit`]. lpy's own threads hold no lock while they wait.
pub fn fork() -> Result<pid_t, Errno> {
    // SAFETY: `children::launch` keeps to that, and `copies` is used only by the command.
    checked(unsafe { libc::fork() })
}

pub fn exit(status: c_int) -> ! {
    // SAFETY: it runs nothing of ours.
    unsafe { libc::_exit(status) }
}

/// Strings as `execve` takes them, so that calling it needs no allocation.
pub struct Strings {
    _owned: Vec<CString>,
    pointers: Vec<*const c_char>,
}

impl From<Vec<CString>> for Strings {
    fn from(owned: Vec<CString>) -> Strings {
        let pointers = owned.iter().map(|string| string.as_ptr()).chain([std::ptr::null()]);
        Strings { pointers: pointers.collect(), _owned: owned }
    }
}

/// Becomes another program, or says why not.
pub fn execute(program: &CStr, arguments: &Strings, environment: &Strings) -> Errno {
    let (arguments, environment) = (arguments.pointers.as_ptr(), environment.pointers.as_ptr());
    // SAFETY: each list ends in null, and owns the strings that it points to.
    unsafe { libc::execve(program.as_ptr(), arguments, environment) };
    last_error()
}

/// Sets the real and the effective user. `u32::MAX` leaves one as it is.
pub fn set_users(real: u32, effective: u32) -> Result<(), Errno> {
    // SAFETY: it takes any numbers.
    checked(unsafe { libc::setreuid(real, effective) }).map(drop)
}

/// The same for the groups.
pub fn set_groups(real: u32, effective: u32) -> Result<(), Errno> {
    // SAFETY: it takes any numbers.
    checked(unsafe { libc::setregid(real, effective) }).map(drop)
}

pub fn set_other_groups(groups: &[u32]) -> Result<(), Errno> {
    // SAFETY: it reads as many as there are.
    checked(unsafe { libc::setgroups(groups.len() as _, groups.as_ptr()) }).map(drop)
}

/// `wait4`: the child, or 0 if none is ready; its status; and what it used.
pub fn wait(child: pid_t, options: c_int) -> Result<(pid_t, c_int, libc::rusage), Errno> {
    let (mut status, mut usage) = (0, libc::rusage::zeroed());
    // SAFETY: there is room for both answers.
    let child = checked(unsafe { libc::wait4(child, &mut status, options, &mut usage) })?;
    Ok((child, status, usage))
}

/// `waitid`, for children that are chosen as for [`wait`]: the signal that tells of the change.
pub fn examine(child: pid_t, options: c_int) -> Result<[i64; 6], Errno> {
    let (kind, number) = match child {
        -1 => (libc::P_ALL, 0),
        0 => (libc::P_PGID, rustix::process::getpgrp().as_raw_pid().unsigned_abs()),
        1.. => (libc::P_PID, child.unsigned_abs()),
        _ => (libc::P_PGID, child.unsigned_abs()),
    };
    let mut info = libc::siginfo_t::zeroed();
    // SAFETY: there is room for the answer.
    checked(unsafe { libc::waitid(kind, number, &mut info, options) })?;
    Ok(super::signals::details(&info))
}

pub fn usage(who: c_int) -> Result<libc::rusage, Errno> {
    let mut usage = libc::rusage::zeroed();
    // SAFETY: there is room for the answer.
    checked(unsafe { libc::getrusage(who, &mut usage) })?;
    Ok(usage)
}

pub fn duration(time: libc::timeval) -> Duration {
    Duration::from_secs(time.tv_sec as u64) + Duration::from_micros(time.tv_usec as u64)
}

/// The soft and the hard limit on a resource.
pub fn limit(resource: c_int) -> Result<[u64; 2], Errno> {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: there is room for the answer.
    checked(unsafe { libc::getrlimit(resource as _, &mut limit) })?;
    Ok([limit.rlim_cur, limit.rlim_max])
}

pub fn set_limit(resource: c_int, [rlim_cur, rlim_max]: [u64; 2]) -> Result<(), Errno> {
    // SAFETY: the structure is valid.
    checked(unsafe { libc::setrlimit(resource as _, &libc::rlimit { rlim_cur, rlim_max }) })
        .map(drop)
}
