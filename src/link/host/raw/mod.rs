//! The functions of the C library that rustix and nix offer no safe way to call.
//!
//! This is the host's only unsafe code. Each function here is one call or little more, behind a
//! safe signature. No pointer that one of them is given outlives the call.
#![allow(unsafe_code)]

pub mod descriptors;
pub mod facts;
pub mod processes;
pub mod signals;

use rustix::io::Errno;

fn last_error() -> Errno {
    Errno::from_raw_os_error(nix::errno::Errno::last_raw())
}

/// The result of a function that gives -1 when it fails.
fn checked(result: libc::c_int) -> Result<libc::c_int, Errno> {
    if result == -1 { Err(last_error()) } else { Ok(result) }
}

/// A structure of the C library's, for which all zeros is a value.
trait Plain: Sized {
    fn zeroed() -> Self {
        // SAFETY: the types below hold only numbers and raw pointers.
        unsafe { std::mem::zeroed() }
    }
}

impl Plain for libc::flock {}
impl Plain for libc::itimerval {}
impl Plain for libc::rusage {}
impl Plain for libc::sigaction {}
impl Plain for libc::siginfo_t {}
impl Plain for libc::sigset_t {}
