//! What the C library knows of the system and its users.

use std::ffi::CStr;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::sync::{Mutex, PoisonError};

use libc::{c_char, c_int, c_long};
use rustix::io::Errno;

use super::last_error;

/// Held while the C library's own storage is in use.
static STORAGE: Mutex<()> = Mutex::new(());

/// A copy of the string that a function gives, if it gives one.
fn copied(function: impl FnOnce() -> *const c_char) -> Option<Vec<u8>> {
    let _held = STORAGE.lock().unwrap_or_else(PoisonError::into_inner);
    let string = function();
    // SAFETY: each function in this file gives null, or a string that lasts until its next call.
    (!string.is_null()).then(|| unsafe { CStr::from_ptr(string) }.to_bytes().to_vec())
}

/// The result of a function for which -1 is an error only if it sets `errno`.
fn limit(function: impl FnOnce() -> c_long) -> Result<c_long, Errno> {
    nix::errno::Errno::clear();
    match function() {
        -1 if nix::errno::Errno::last_raw() != 0 => Err(last_error()),
        value => Ok(value),
    }
}

pub fn system_limit(name: c_int) -> Result<c_long, Errno> {
    // SAFETY: it takes any number.
    limit(|| unsafe { libc::sysconf(name) })
}

pub fn path_limit(path: &CStr, name: c_int) -> Result<c_long, Errno> {
    // SAFETY: it takes any string and number.
    limit(|| unsafe { libc::pathconf(path.as_ptr(), name) })
}

pub fn file_limit(file: BorrowedFd, name: c_int) -> Result<c_long, Errno> {
    // SAFETY: it takes any numbers.
    limit(|| unsafe { libc::fpathconf(file.as_raw_fd(), name) })
}

pub fn system_string(name: c_int) -> Result<Option<Vec<u8>>, Errno> {
    let mut room = vec![0u8; 4096];
    // SAFETY: it writes no more than it is told that there is room for.
    let length = limit(|| unsafe {
        libc::confstr(name, room.as_mut_ptr().cast(), room.len()) as c_long - 1
    })?;
    Ok(usize::try_from(length).ok().map(|length| room[..length.min(room.len() - 1)].to_vec()))
}

pub fn load_averages() -> Option<[f64; 3]> {
    let mut loads = [0.0; 3];
    // SAFETY: there is room for three.
    (unsafe { libc::getloadavg(loads.as_mut_ptr(), 3) } == 3).then_some(loads)
}

pub fn signal_description(signal: c_int) -> Option<Vec<u8>> {
    // SAFETY: it takes any number.
    copied(|| unsafe { libc::strsignal(signal) })
}

pub fn login_name() -> Result<Vec<u8>, Errno> {
    nix::errno::Errno::set_raw(libc::ENXIO);
    // SAFETY: it takes nothing.
    copied(|| unsafe { libc::getlogin() }).ok_or_else(last_error)
}

pub fn user_names() -> Vec<Vec<u8>> {
    // SAFETY: an entry and its name last until the next is asked for.
    names(libc::setpwent, libc::endpwent, || unsafe { Some(libc::getpwent().as_ref()?.pw_name) })
}

pub fn group_names() -> Vec<Vec<u8>> {
    // SAFETY: as for users.
    names(libc::setgrent, libc::endgrent, || unsafe { Some(libc::getgrent().as_ref()?.gr_name) })
}

fn names(
    start: unsafe extern "C" fn(),
    end: unsafe extern "C" fn(),
    next: impl FnMut() -> Option<*mut c_char>,
) -> Vec<Vec<u8>> {
    let _held = STORAGE.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: the lock keeps other runs from the list, and each name is copied before the next.
    unsafe {
        start();
        let names = std::iter::from_fn(next).map(|name| CStr::from_ptr(name).to_bytes().to_vec());
        let names = names.collect();
        end();
        names
    }
}
