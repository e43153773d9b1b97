//! The system calls that read and change what the system records about a file.

use std::ffi::CString;
use std::os::unix::ffi::OsStrExt;

use rustix::fs::{AtFlags, Gid, Stat, Timespec, Timestamps, Uid};
use rustix::io::Errno;

use super::arguments::{done, int, tuple};
use super::places::Subject;
use super::stream::{self, Stream};
use super::{Arguments, Reply, SystemHost, builtin_files, raw};
use crate::delta::host::{Datum, Failure};

calls![
    Looks "status" status,
    Free "status-of" status_of,
    World "access" access,
    World "set-mode" set_mode,
    World "set-mode-of" set_mode,
    World "set-owner" set_owner,
    World "set-times" set_times,
    World "file-system" file_system,
    World "path-limit" path_limit,
    Free "device-number" device_number,
    Free "device-parts" device_parts,
];

const NANOSECONDS: i128 = 1_000_000_000;

/// The flags for an argument that says whether to follow links, as is done without it.
fn following(arguments: Arguments, position: usize) -> AtFlags {
    if arguments.flag(position) == Ok(false) { AtFlags::SYMLINK_NOFOLLOW } else { AtFlags::empty() }
}

/// The fields of `os.stat_result` in order, with the times in nanoseconds, and then the size of
/// a block, the number of blocks and the device that the file is.
pub fn describe(status: &Stat) -> Datum {
    fn time(seconds: impl Into<i128>, fraction: impl Into<i128>) -> Datum {
        int(seconds.into() * NANOSECONDS + fraction.into())
    }
    tuple([
        int(status.st_mode),
        int(status.st_ino),
        int(status.st_dev),
        int(status.st_nlink),
        int(status.st_uid),
        int(status.st_gid),
        int(status.st_size),
        time(status.st_atime, status.st_atime_nsec),
        time(status.st_mtime, status.st_mtime_nsec),
        time(status.st_ctime, status.st_ctime_nsec),
        int(status.st_blksize),
        int(status.st_blocks),
        int(status.st_rdev),
    ])
}

/// `(place follow-links)`
fn status(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let place = host.place(arguments, 0)?;
    Ok(describe(&rustix::fs::statat(place.folder()?, &*place.path, following(arguments, 1))?))
}

/// `(descriptor)`. A standard stream in memory has the status of a pipe.
fn status_of(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let stream = host.stream(arguments)?;
    if let Stream::Builtin(entry, _) = &*stream {
        return Ok(builtin_files::describe(*entry));
    }
    Ok(describe(&match stream.system() {
        Ok(descriptor) => rustix::fs::fstat(descriptor)?,
        Err(_) => rustix::fs::fstat(stream::pipe()?.0)?,
    }))
}

/// `(place permissions)`, or `(place permissions follow-links as-effective-user)`
fn access(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let wanted = rustix::fs::Access::from_bits_retain(arguments.int::<i32>(1)? as _);
    let (place, mut flags) = (host.place(arguments, 0)?, following(arguments, 2));
    flags.set(AtFlags::EACCESS, arguments.flag(3) == Ok(true));
    done(rustix::fs::accessat(place.folder()?, &*place.path, wanted, flags))
}

/// `(subject mode)`, or `(subject mode follow-links)`
fn set_mode(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (mode, mut flags) = (arguments.mode(1)?, following(arguments, 2));
    done(match host.subject(arguments)? {
        Subject::Open(file) => rustix::fs::fchmod(file.system()?, mode),
        Subject::At(place) => {
            // Linux refuses the flag, which matters only for a link.
            let (folder, path) = (place.folder()?, &*place.path);
            if !flags.is_empty() && rustix::fs::readlinkat(folder, path, Vec::new()).is_err() {
                flags = AtFlags::empty();
            }
            rustix::fs::chmodat(folder, path, mode, flags)
        }
    })
}

/// `(subject user group follow-links)`. `None` leaves the user or the group as it is.
fn set_owner(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let id = |at| Ok::<_, Failure>(arguments.optional(at, Arguments::int)?.filter(|id| *id != !0));
    let (user, group) = (id(1)?.map(Uid::from_raw), id(2)?.map(Gid::from_raw));
    done(match host.subject(arguments)? {
        Subject::Open(file) => rustix::fs::fchown(file.system()?, user, group),
        Subject::At(place) => {
            rustix::fs::chownat(place.folder()?, &*place.path, user, group, following(arguments, 3))
        }
    })
}

/// `(subject accessed modified follow-links)`, in nanoseconds, or `None` for now.
fn set_times(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let time = |position| -> Result<Timespec, Failure> {
        if arguments.is_none(position) {
            return Ok(Timespec { tv_sec: 0, tv_nsec: rustix::fs::UTIME_NOW });
        }
        let time: i128 = arguments.int(position)?;
        let tv_sec = time.div_euclid(NANOSECONDS).try_into().or(Err(Failure::Range))?;
        Ok(Timespec { tv_sec, tv_nsec: time.rem_euclid(NANOSECONDS) as _ })
    };
    let times = Timestamps { last_access: time(1)?, last_modification: time(2)? };
    done(match host.subject(arguments)? {
        Subject::Open(file) => rustix::fs::futimens(file.system()?, &times),
        Subject::At(place) => {
            rustix::fs::utimensat(place.folder()?, &*place.path, &times, following(arguments, 3))
        }
    })
}

/// `(subject)`: the fields of `os.statvfs_result`.
fn file_system(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let it = match host.subject(arguments)? {
        Subject::Open(file) => rustix::fs::fstatvfs(file.system()?)?,
        Subject::At(place) => rustix::fs::statvfs(&*place.path)?,
    };
    // Linux marks the flags as valid with one more, which the C library hides.
    let flags = it.f_flag.bits() & if cfg!(target_os = "linux") { !0x20 } else { !0 };
    let blocks = [it.f_bsize, it.f_frsize, it.f_blocks, it.f_bfree, it.f_bavail];
    let files = [it.f_files, it.f_ffree, it.f_favail, flags, it.f_namemax, it.f_fsid];
    Ok(tuple(blocks.into_iter().chain(files).map(int)))
}

/// `(subject name)`: `pathconf`
fn path_limit(host: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(int(match host.subject(arguments)? {
        Subject::Open(file) => raw::facts::file_limit(file.system()?, arguments.int(1)?)?,
        Subject::At(place) => {
            let path = CString::new(place.path.as_os_str().as_bytes()).or(Err(Errno::INVAL))?;
            raw::facts::path_limit(&path, arguments.int(1)?)?
        }
    }))
}

/// `(major minor)`
fn device_number(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(int(rustix::fs::makedev(arguments.int(0)?, arguments.int(1)?)))
}

/// `(device)`: its major and its minor number.
fn device_parts(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let device = arguments.int(0)?;
    Ok(tuple([rustix::fs::major(device), rustix::fs::minor(device)].map(int)))
}
