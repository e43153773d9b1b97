//! The system calls on paths.

use std::fs;
use std::os::unix::fs::DirEntryExt;

use rustix::fs::{AtFlags, CWD, Mode, OFlags, Stat, Timespec, Timestamps};

use super::arguments::{done, int, text, tuple};
use super::descriptors::Stream;
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::{Datum, Failure};

calls![
    Opens "open" open,
    Looks "status" status,
    Looks "list" list,
    World "access" access,
    World "make-folder" make_folder,
    World "remove-folder" remove_folder,
    World "remove" remove,
    World "rename" rename,
    World "link" link,
    World "symbolic-link" symbolic_link,
    World "read-link" read_link,
    World "set-mode" set_mode,
    World "set-mode-of" set_mode_of,
    World "set-times" set_times,
    World "set-mask" set_mask,
    Free "folder" folder,
    World "set-folder" set_folder,
];

const NANOSECONDS: i128 = 1_000_000_000;

fn mode(arguments: Arguments, position: usize) -> Result<Mode, Failure> {
    Ok(Mode::from_bits_truncate(arguments.int::<i32>(position)? as _))
}

fn following(arguments: Arguments, position: usize) -> Result<AtFlags, Failure> {
    Ok(if arguments.flag(position)? { AtFlags::empty() } else { AtFlags::SYMLINK_NOFOLLOW })
}

/// `(path flags mode)`: a descriptor.
fn open(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let flags = OFlags::from_bits_retain(arguments.int::<i32>(1)? as _) | OFlags::CLOEXEC;
    let file = rustix::fs::open(arguments.path(0)?, flags, mode(arguments, 2)?)?;
    Ok(int(host.descriptors.add(Stream::Opened(file))))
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

/// `(path follow-links)`
fn status(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(describe(&rustix::fs::statat(CWD, arguments.path(0)?, following(arguments, 1)?)?))
}

/// `(path)`: for each entry, its name, its inode, and whether it is a folder, a file and a link.
fn list(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let entries = fs::read_dir(arguments.path(0)?)?.map(|entry| {
        let entry = entry?;
        let kind = entry.file_type()?;
        let kinds = [kind.is_dir(), kind.is_file(), kind.is_symlink()].map(Datum::Bool);
        Ok(tuple([text(entry.file_name()), int(entry.ino())].into_iter().chain(kinds)))
    });
    entries.collect::<Result<_, _>>().map(Datum::Tuple)
}

/// `(path permissions)`
fn access(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let wanted = rustix::fs::Access::from_bits_retain(arguments.int::<i32>(1)? as _);
    done(rustix::fs::access(arguments.path(0)?, wanted))
}

fn make_folder(_: &mut SystemHost, arguments: Arguments) -> Reply {
    done(rustix::fs::mkdir(arguments.path(0)?, mode(arguments, 1)?))
}

fn remove_folder(_: &mut SystemHost, arguments: Arguments) -> Reply {
    done(fs::remove_dir(arguments.path(0)?))
}

fn remove(_: &mut SystemHost, arguments: Arguments) -> Reply {
    done(fs::remove_file(arguments.path(0)?))
}

fn rename(_: &mut SystemHost, arguments: Arguments) -> Reply {
    done(fs::rename(arguments.path(0)?, arguments.path(1)?))
}

fn link(_: &mut SystemHost, arguments: Arguments) -> Reply {
    done(fs::hard_link(arguments.path(0)?, arguments.path(1)?))
}

fn symbolic_link(_: &mut SystemHost, arguments: Arguments) -> Reply {
    done(rustix::fs::symlink(arguments.path(0)?, arguments.path(1)?))
}

fn read_link(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(text(fs::read_link(arguments.path(0)?)?))
}

fn set_mode(_: &mut SystemHost, arguments: Arguments) -> Reply {
    done(rustix::fs::chmod(arguments.path(0)?, mode(arguments, 1)?))
}

fn set_mode_of(host: &mut SystemHost, arguments: Arguments) -> Reply {
    done(rustix::fs::fchmod(host.stream(arguments)?.system()?, mode(arguments, 1)?))
}

/// `(path accessed modified follow-links)`, in nanoseconds, or `None` for now.
fn set_times(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let time = |position| -> Result<Timespec, Failure> {
        if arguments.is_none(position) {
            return Ok(Timespec { tv_sec: 0, tv_nsec: rustix::fs::UTIME_NOW });
        }
        let time: i128 = arguments.int(position)?;
        let tv_sec = time.div_euclid(NANOSECONDS).try_into().or(Err(Failure::Range))?;
        Ok(Timespec { tv_sec, tv_nsec: time.rem_euclid(NANOSECONDS) as _ })
    };
    let times = Timestamps { last_access: time(1)?, last_modification: time(2)? };
    done(rustix::fs::utimensat(CWD, arguments.path(0)?, &times, following(arguments, 3)?))
}

/// `(mask)`: the one before.
fn set_mask(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(int(rustix::process::umask(mode(arguments, 0)?).bits()))
}

fn folder(_: &mut SystemHost, _: Arguments) -> Reply {
    Ok(text(std::env::current_dir()?))
}

fn set_folder(_: &mut SystemHost, arguments: Arguments) -> Reply {
    done(std::env::set_current_dir(arguments.path(0)?))
}
