//! Descriptors by their numbers, and the requests whose argument has no one type.

use std::os::fd::{AsRawFd, BorrowedFd, RawFd};

use libc::c_int;
use rustix::io::Errno;

use super::{Plain, checked};

/// No request says that its argument is longer than this.
const LONGEST_ARGUMENT: usize = 1 << 14;

/// A descriptor of the process, which the table of descriptors keeps open while it holds this.
pub fn numbered(number: RawFd) -> BorrowedFd<'static> {
    assert!(number >= 0);
    // SAFETY: only the table closes it, and only when the program has the process to itself.
    unsafe { BorrowedFd::borrow_raw(number) }
}

/// Whether the process has a descriptor that a new program would keep.
pub fn survives_exec(number: RawFd) -> bool {
    // SAFETY: this only reads a flag.
    checked(unsafe { libc::fcntl(number, libc::F_GETFD) })
        .is_ok_and(|flags| flags & libc::FD_CLOEXEC == 0)
}

pub fn set_survives_exec(number: RawFd, survives: bool) -> Result<(), Errno> {
    let flags = if survives { 0 } else { libc::FD_CLOEXEC };
    // SAFETY: this only sets a flag.
    checked(unsafe { libc::fcntl(number, libc::F_SETFD, flags) }).map(drop)
}

pub fn close(number: RawFd) -> Result<(), Errno> {
    // SAFETY: the table has given up the number.
    checked(unsafe { libc::close(number) }).map(drop)
}

pub fn duplicate_to(source: RawFd, target: RawFd) -> Result<(), Errno> {
    // SAFETY: whatever held the target still holds an open descriptor.
    checked(unsafe { libc::dup2(source, target) }).map(drop)
}

#[derive(Clone, Copy)]
pub enum Request {
    /// `fcntl`
    File(c_int),
    /// `ioctl`
    Device(u64),
}

impl Request {
    pub fn with_number(self, descriptor: BorrowedFd, number: c_int) -> Result<c_int, Errno> {
        let (descriptor, number) = (descriptor.as_raw_fd(), libc::c_long::from(number));
        // SAFETY: if the system takes so small a number for an address, nothing of ours is there.
        checked(match self {
            Request::File(command) => unsafe { libc::fcntl(descriptor, command, number) },
            Request::Device(code) => unsafe { libc::ioctl(descriptor, code as _, number) },
        })
    }

    /// The result, and what has become of the bytes.
    pub fn with_bytes(self, to: BorrowedFd, bytes: &[u8]) -> Result<(c_int, Vec<u8>), Errno> {
        let mut room = bytes.to_vec();
        room.resize(bytes.len() + LONGEST_ARGUMENT, 0);
        let (descriptor, start) = (to.as_raw_fd(), room.as_mut_ptr());
        // SAFETY: there is room for all that the request can write, however few bytes were given.
        let result = checked(match self {
            Request::File(command) => unsafe { libc::fcntl(descriptor, command, start) },
            Request::Device(code) => unsafe { libc::ioctl(descriptor, code as _, start) },
        })?;
        room.truncate(bytes.len());
        Ok((result, room))
    }
}

/// Takes or releases a lock on part of a file. `command` is `F_SETLK` or `F_SETLKW`.
pub fn lock_part(
    file: BorrowedFd,
    command: c_int,
    kind: i16,
    (whence, start, length): (i16, i64, i64),
) -> Result<(), Errno> {
    let mut lock = libc::flock::zeroed();
    (lock.l_type, lock.l_whence, lock.l_start, lock.l_len) = (kind, whence, start, length);
    // SAFETY: both commands take an `flock`.
    checked(unsafe { libc::fcntl(file.as_raw_fd(), command, &raw const lock) }).map(drop)
}

/// Fails if another process has a lock on so many bytes from the descriptor's position.
pub fn test_lock(file: BorrowedFd, length: i64) -> Result<(), Errno> {
    // SAFETY: it takes any numbers.
    checked(unsafe { libc::lockf(file.as_raw_fd(), libc::F_TEST, length) }).map(drop)
}
