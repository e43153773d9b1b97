//! `fcntl`, `ioctl`, and locks on files.

use rustix::fs::FlockOperation;
use rustix::io::Errno;

use super::arguments::{done, int, tuple};
use super::raw::descriptors::{self as raw, Request};
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::Datum;

calls![
    World "control-file" control_file,
    World "control-device" control_device,
    World "lock-file" lock_file,
    World "lock-part" lock_part,
    World "test-lock" test_lock,
];

/// The result, and if the third argument is bytes, what has become of them.
fn control(host: &SystemHost, arguments: Arguments, request: Request) -> Reply {
    let stream = host.stream(arguments)?;
    let Ok(bytes) = arguments.bytes(2) else {
        return Ok(int(request.with_number(stream.shared()?, arguments.int(2)?)?));
    };
    let (result, bytes) = request.with_bytes(stream.shared()?, bytes)?;
    Ok(tuple([int(result), Datum::Bytes(bytes)]))
}

/// `(descriptor command argument)`: `fcntl`, but for the commands that concern the table.
fn control_file(host: &mut SystemHost, arguments: Arguments) -> Reply {
    match arguments.int(1)? {
        libc::F_DUPFD | libc::F_DUPFD_CLOEXEC | libc::F_GETFD | libc::F_SETFD => {
            Err(Errno::INVAL.into())
        }
        libc::F_SETLKW => {
            let (stream, lock) =
                (host.stream(arguments)?, arguments.bytes(2).or(Err(Errno::FAULT))?);
            take_lock(host, true, |waits| {
                let request = Request::File(if waits { libc::F_SETLKW } else { libc::F_SETLK });
                request.with_bytes(stream.system()?, lock).map(drop)
            })?;
            Ok(tuple([int(0), Datum::Bytes(lock.to_vec())]))
        }
        command => control(host, arguments, Request::File(command)),
    }
}

/// `(descriptor request argument)`: `ioctl`
fn control_device(host: &mut SystemHost, arguments: Arguments) -> Reply {
    control(host, arguments, Request::Device(arguments.int(1)?))
}

/// `attempt` is told whether to wait inside the system.
fn take_lock(
    host: &mut SystemHost,
    waits: bool,
    attempt: impl Fn(bool) -> Result<(), Errno>,
) -> Reply {
    if !waits || host.may_block() {
        return Ok(attempt(waits).map(|()| Datum::None)?);
    }
    host.keep_trying(&mut [], |_| match attempt(false) {
        Err(Errno::AGAIN | Errno::ACCESS) => Ok(None),
        result => result.map(|()| Some(Datum::None)),
    })
}

/// `(descriptor operation)`: `flock`
fn lock_file(host: &mut SystemHost, arguments: Arguments) -> Reply {
    use FlockOperation::*;
    let (stream, operation) = (host.stream(arguments)?, arguments.int::<i32>(1)?);
    let [at_once, waiting] = match operation & !libc::LOCK_NB {
        libc::LOCK_SH => [NonBlockingLockShared, LockShared],
        libc::LOCK_EX => [NonBlockingLockExclusive, LockExclusive],
        libc::LOCK_UN => [NonBlockingUnlock, Unlock],
        _ => return Err(Errno::INVAL.into()),
    };
    take_lock(host, operation & libc::LOCK_NB == 0, |waits| {
        rustix::fs::flock(stream.system()?, if waits { waiting } else { at_once })
    })
}

/// `(descriptor kind waits whence start length)`, where the kind is such as `F_WRLCK`.
fn lock_part(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (stream, kind) = (host.stream(arguments)?, arguments.int(1)?);
    let part = (arguments.int(3)?, arguments.int(4)?, arguments.int(5)?);
    take_lock(host, arguments.flag(2)?, |waits| {
        raw::lock_part(
            stream.system()?,
            if waits { libc::F_SETLKW } else { libc::F_SETLK },
            kind,
            part,
        )
    })
}

/// `(descriptor length)`: `lockf` with `F_TEST`.
fn test_lock(host: &mut SystemHost, arguments: Arguments) -> Reply {
    done(raw::test_lock(host.stream(arguments)?.system()?, arguments.int(1)?))
}
