//! The system calls that open, make, list and remove files.
//!
//! A `place` is a path, or a pair of a folder's descriptor and a path that starts there. A `subject`
//! is a place or a descriptor.

use std::os::fd::OwnedFd;

use rustix::fs::{AtFlags, Dir, FileType, Mode, OFlags};
use rustix::io::Errno;

use super::arguments::{done, int, tuple};
use super::places::{Place, Subject};
use super::{Arguments, Reply, SystemHost, threads};
use crate::delta::host::{Datum, Failure};

calls![
    Opens "open" open,
    Looks "list" list,
    World "make-folder" make_folder,
    World "make-node" make_node,
    World "remove-folder" remove_folder,
    World "remove" remove,
    World "rename" rename,
    World "link" link,
    World "symbolic-link" symbolic_link,
    World "read-link" read_link,
];

/// `(place flags mode)`: a descriptor.
fn open(host: &mut SystemHost, arguments: Arguments) -> Reply {
    if let Ok(path) = arguments.path(0)
        && let Some(stream) = host.stream_named(path)?.filter(|stream| stream.system().is_err())
    {
        return Ok(int(host.descriptors.add_in_memory(stream)?));
    }
    let flags = OFlags::from_bits_retain(arguments.int::<i32>(1)? as _) | OFlags::CLOEXEC;
    let place = host.place(arguments, 0)?;
    let file = host.create(&place, arguments.mode(2)?, |host, mode| {
        if !host.may_block() && !flags.contains(OFlags::NONBLOCK) && is_fifo(&place) {
            let open = if host.sharing.is_on { open_fifo_at_once } else { open_fifo };
            return open(host, &place, flags);
        }
        Ok(rustix::fs::openat(place.folder()?, &*place.path, flags, mode)?)
    })?;
    Ok(int(host.descriptors.add(file)))
}

fn is_fifo(place: &Place) -> bool {
    let status =
        place.folder().and_then(|at| rustix::fs::statat(at, &*place.path, AtFlags::empty()));
    status.is_ok_and(|status| FileType::from_raw_mode(status.st_mode).is_fifo())
}

/// While waits are shared, a writer tries again until there is a reader. A reader opens at once, and
/// its first read waits for a writer.
fn open_fifo_at_once(
    host: &mut SystemHost,
    place: &Place,
    flags: OFlags,
) -> Result<OwnedFd, Failure> {
    let (folder, path) = (place.folder()?, &*place.path);
    let file = host.keep_trying(&mut [], |_| {
        match rustix::fs::openat(folder, path, flags | OFlags::NONBLOCK, Mode::empty()) {
            Err(Errno::NXIO) => Ok(None),
            result => result.map(Some),
        }
    })?;
    rustix::fs::fcntl_setfl(&file, rustix::fs::fcntl_getfl(&file)? - OFlags::NONBLOCK)?;
    Ok(file)
}

/// Opening a FIFO waits for its other end, and nothing but `open` can wait for that. So a thread
/// does it. If the wait is cut short, opening both ends lets the thread go.
fn open_fifo(host: &mut SystemHost, place: &Place, flags: OFlags) -> Result<OwnedFd, Failure> {
    let (folder, path) = (place.folder()?, &*place.path);
    std::thread::scope(|scope| {
        let open = |flags| rustix::fs::openat(folder, path, flags, Mode::empty());
        let builder = std::thread::Builder::new();
        let opener = threads::deaf(|| builder.spawn_scoped(scope, move || open(flags)))?;
        let waited = host.keep_trying(&mut [], |_| Ok(opener.is_finished().then_some(())));
        let other_end =
            if flags.contains(OFlags::WRONLY) { OFlags::RDONLY } else { OFlags::WRONLY };
        let _release = waited.is_err().then(|| {
            let open = |access| open(access | OFlags::NONBLOCK | OFlags::CLOEXEC);
            open(OFlags::RDWR).or_else(|_| open(other_end))
        });
        let file = opener.join().unwrap_or(Err(Errno::IO));
        waited.and(file.map_err(Failure::from))
    })
}

/// `(subject)`: for each entry, its name, its inode, and whether it is a folder, a file and a link.
fn list(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::CLOEXEC;
    let mut folder = Dir::new(match host.subject(arguments)? {
        Subject::Open(folder) => rustix::fs::openat(folder.system()?, ".", flags, Mode::empty())?,
        Subject::At(it) => rustix::fs::openat(it.folder()?, &*it.path, flags, Mode::empty())?,
    })?;
    let mut entries = Vec::new();
    while let Some(entry) = folder.read().transpose()? {
        let name = entry.file_name();
        let kind = match entry.file_type() {
            _ if name == c"." || name == c".." => continue,
            FileType::Unknown => rustix::fs::statat(folder.fd()?, name, AtFlags::SYMLINK_NOFOLLOW)
                .map_or(FileType::Unknown, |status| FileType::from_raw_mode(status.st_mode)),
            kind => kind,
        };
        let kinds = [kind.is_dir(), kind.is_file(), kind.is_symlink()].map(Datum::Bool);
        let name = Datum::Text(name.to_bytes().to_vec());
        entries.push(tuple([name, int(entry.ino())].into_iter().chain(kinds)));
    }
    Ok(Datum::Tuple(entries))
}

/// `(place mode)`
fn make_folder(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let place = host.place(arguments, 0)?;
    host.create(&place, arguments.mode(1)?, |_, mode| {
        done(rustix::fs::mkdirat(place.folder()?, &*place.path, mode))
    })
}

/// `(place mode device)`: makes a file of the kind that the mode says, such as a FIFO.
fn make_node(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (place, device) = (host.place(arguments, 0)?, arguments.int::<u64>(2)?);
    let kind = match arguments.int::<i32>(1)? as libc::mode_t & libc::S_IFMT {
        0 => FileType::RegularFile,
        bits => FileType::from_raw_mode(bits),
    };
    host.create(&place, arguments.mode(1)?, |_, mode| node(&place, kind, mode, device))
}

#[cfg(target_os = "linux")]
fn node(place: &Place, kind: FileType, mode: Mode, device: u64) -> Reply {
    done(rustix::fs::mknodat(place.folder()?, &*place.path, kind, mode, device))
}

#[cfg(not(target_os = "linux"))]
fn node(place: &Place, kind: FileType, mode: Mode, device: u64) -> Reply {
    use nix::sys::stat;
    let (path, mode) = (&*place.path, stat::Mode::from_bits_retain(mode.bits()));
    done(match kind {
        FileType::Fifo => nix::unistd::mkfifo(path, mode),
        _ => {
            stat::mknod(path, stat::SFlag::from_bits_retain(kind.as_raw_mode()), mode, device as _)
        }
    })
}

fn remove_folder(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let place = host.place(arguments, 0)?;
    done(rustix::fs::unlinkat(place.folder()?, &*place.path, AtFlags::REMOVEDIR))
}

fn remove(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let place = host.place(arguments, 0)?;
    done(rustix::fs::unlinkat(place.folder()?, &*place.path, AtFlags::empty()))
}

fn rename(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (old, new) = (host.place(arguments, 0)?, host.place(arguments, 1)?);
    done(rustix::fs::renameat(old.folder()?, &*old.path, new.folder()?, &*new.path))
}

/// `(old new)`, or `(old new follow-links)`
fn link(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (old, new) = (host.place(arguments, 0)?, host.place(arguments, 1)?);
    let flags =
        if arguments.flag(2) == Ok(true) { AtFlags::SYMLINK_FOLLOW } else { AtFlags::empty() };
    done(rustix::fs::linkat(old.folder()?, &*old.path, new.folder()?, &*new.path, flags))
}

/// `(content place)`
fn symbolic_link(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let place = host.place(arguments, 1)?;
    done(rustix::fs::symlinkat(arguments.path(0)?, place.folder()?, &*place.path))
}

fn read_link(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let place = host.place(arguments, 0)?;
    Ok(Datum::Text(rustix::fs::readlinkat(place.folder()?, &*place.path, Vec::new())?.into_bytes()))
}
