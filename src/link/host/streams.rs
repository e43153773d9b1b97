//! The system calls on open descriptors.

use std::os::fd::OwnedFd;
use std::sync::Arc;

use rustix::event::PollFlags;
use rustix::fs::{FileType, OFlags, SeekFrom};
use rustix::io::Errno;
use rustix::net::{AddressFamily, Shutdown, SocketFlags, SocketType, sockopt};

use super::arguments::{done, int, tuple};
use super::stream::{self, Stream, private};
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::{Datum, Failure};

calls![
    Free "write" write,
    Free "read" read,
    Free "close" close,
    Free "seek" seek,
    Free "read-at" read_at,
    Free "write-at" write_at,
    Free "descriptors" descriptors,
    Free "duplicate" duplicate,
    Free "duplicate-to" duplicate_to,
    Free "inheritable" inheritable,
    Free "blocking" blocking,
    Free "resize" resize,
    Free "sync" sync,
    World "sync-all" sync_all,
    Free "pipe" pipe,
    Free "socket-pair" socket_pair,
    Free "shut-down" shut_down,
];

/// One read asks for no more than this, so that a huge count costs no memory.
const LONGEST_READ: usize = 1 << 24;

impl SystemHost {
    /// The stream whose descriptor is the first argument.
    pub(super) fn stream(&self, arguments: Arguments) -> Result<Arc<Stream>, Failure> {
        Ok(self.descriptors.get(arguments.int(0)?)?)
    }

    pub(super) fn add_pair(&self, (first, second): (OwnedFd, OwnedFd)) -> Datum {
        tuple([first, second].map(|end| int(self.descriptors.add(end))))
    }
}

/// `(descriptor bytes)`: how many were written.
fn write(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (stream, bytes) = (host.stream(arguments)?, arguments.bytes(1)?);
    host.collect_captured()?;
    let count = match host.may_block() || bytes.is_empty() {
        true => stream.write(bytes)?,
        false => write_in_pieces(host, arguments.int(0)?, bytes)?,
    };
    Ok(int(count as u64))
}

/// What can fill up is written in pieces that cannot block, so that a signal or the deadline can
/// end the wait between them. A datagram must stay whole.
fn write_in_pieces(host: &mut SystemHost, number: i32, bytes: &[u8]) -> Result<usize, Failure> {
    let stream = host.descriptors.get(number)?;
    let size = match stream.kind() {
        None | Some(FileType::RegularFile) => return Ok(stream.write(bytes)?),
        Some(FileType::Socket) if sockopt::socket_type(stream.system()?)? != SocketType::STREAM => {
            bytes.len()
        }
        _ => libc::PIPE_BUF,
    };
    let mut written = 0;
    for piece in bytes.chunks(size) {
        let ready = host.wait_until_ready(number, PollFlags::OUT);
        match ready.and_then(|()| Ok(stream.write(piece)?)) {
            Ok(count) if count < piece.len() => return Ok(written + count),
            Ok(count) => written += count,
            Err(Failure::Os(_)) if written > 0 => break,
            Err(failure) => return Err(failure),
        }
    }
    Ok(written)
}

/// `(descriptor count)`: at most that many bytes.
fn read(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let stream = host.stream(arguments)?;
    let most = arguments.int::<usize>(1)?.min(LONGEST_READ);
    if let Some(follower) = &mut host.follower {
        follower.has_read_input |= matches!(*stream, Stream::Given(_));
    }
    // The system can restart a read, but never a wait.
    let restarts = host.signals.restarting.members().next().is_some() && host.may_block();
    if most > 0 && !restarts {
        host.wait_until_ready(arguments.int(0)?, PollFlags::IN)?;
    }
    Ok(fitted(stream.read(most)?))
}

/// Shrinking the room would leave a hole that is just too small for the next read.
fn fitted(room: Vec<u8>) -> Datum {
    Datum::Bytes(if room.len() == room.capacity() { room } else { room.as_slice().to_vec() })
}

fn offset(arguments: Arguments, position: usize) -> Result<u64, Failure> {
    Ok(arguments.int::<i64>(position)?.try_into().or(Err(Errno::INVAL))?)
}

/// `(descriptor count offset)`: as `read`, but the descriptor's position plays no part.
fn read_at(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let stream = host.stream(arguments)?;
    let file = if let Stream::Builtin(..) = *stream { stream.shared() } else { stream.system() };
    let mut room = Vec::with_capacity(arguments.int::<usize>(1)?.min(LONGEST_READ));
    let (file, offset) = (file?, offset(arguments, 2)?);
    match room.capacity() {
        0 => rustix::io::pread(file, &mut room[..], offset)?,
        _ => rustix::io::pread(file, rustix::buffer::spare_capacity(&mut room), offset)?,
    };
    Ok(fitted(room))
}

/// `(descriptor bytes offset)`: the same for `write`.
fn write_at(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (stream, bytes) = (host.stream(arguments)?, arguments.bytes(1)?);
    Ok(int(rustix::io::pwrite(stream.system()?, bytes, offset(arguments, 2)?)? as u64))
}

fn close(host: &mut SystemHost, arguments: Arguments) -> Reply {
    host.before_replacing(arguments.int(0)?);
    done(host.descriptors.close(arguments.int(0)?))
}

/// `(descriptor offset whence)`: the new position.
fn seek(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let stream = host.stream(arguments)?;
    Ok(int(stream.seek(match arguments.int(2)? {
        libc::SEEK_SET => SeekFrom::Start(offset(arguments, 1)?),
        libc::SEEK_CUR => SeekFrom::Current(arguments.int(1)?),
        libc::SEEK_END => SeekFrom::End(arguments.int(1)?),
        libc::SEEK_DATA => SeekFrom::Data(offset(arguments, 1)?),
        libc::SEEK_HOLE => SeekFrom::Hole(offset(arguments, 1)?),
        _ => return Err(Errno::INVAL.into()),
    })?))
}

/// The numbers of all that are open.
fn descriptors(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(tuple(host.descriptors.numbers().into_iter().map(int)))
}

/// `(descriptor)`, or `(descriptor lowest)`: the new number.
fn duplicate(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let lowest = arguments.optional(1, Arguments::int)?.unwrap_or(0);
    Ok(int(host.descriptors.duplicate(arguments.int(0)?, lowest)?))
}

/// `(descriptor number inheritable)`
fn duplicate_to(host: &mut SystemHost, arguments: Arguments) -> Reply {
    host.before_replacing(arguments.int(1)?);
    done(host.descriptors.duplicate_to(arguments.int(0)?, arguments.int(1)?, arguments.flag(2)?))
}

/// `(descriptor)` asks, and `(descriptor flag)` sets.
fn inheritable(host: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(Datum::Bool(host.descriptors.inheritable(arguments.int(0)?, arguments.flag(1).ok())?))
}

/// `(descriptor)` asks, and `(descriptor flag)` sets.
fn blocking(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let stream = host.stream(arguments)?;
    let Ok(descriptor) = stream.system() else { return Ok(Datum::Bool(true)) };
    let mut flags = rustix::fs::fcntl_getfl(descriptor)?;
    if let Ok(blocks) = arguments.flag(1) {
        flags.set(OFlags::NONBLOCK, !blocks);
        rustix::fs::fcntl_setfl(descriptor, flags)?;
    }
    Ok(Datum::Bool(!flags.contains(OFlags::NONBLOCK)))
}

/// `(descriptor size)`
fn resize(host: &mut SystemHost, arguments: Arguments) -> Reply {
    done(rustix::fs::ftruncate(host.stream(arguments)?.system()?, offset(arguments, 1)?))
}

fn sync(host: &mut SystemHost, arguments: Arguments) -> Reply {
    done(rustix::fs::fsync(host.stream(arguments)?.system()?))
}

fn sync_all(_: &mut SystemHost, _: Arguments) -> Reply {
    rustix::fs::sync();
    Ok(Datum::None)
}

fn pipe(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(host.add_pair(stream::pipe()?))
}

/// `(type)`: two sockets that are joined to each other and to nothing else.
fn socket_pair(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let kind = SocketType::from_raw(arguments.int(0)?);
    let ends = rustix::net::socketpair(AddressFamily::UNIX, kind, SocketFlags::empty(), None)?;
    Ok(host.add_pair((private(ends.0)?, private(ends.1)?)))
}

/// `(socket how)`
fn shut_down(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let how = match arguments.int(1)? {
        libc::SHUT_RD => Shutdown::Read,
        libc::SHUT_WR => Shutdown::Write,
        libc::SHUT_RDWR => Shutdown::Both,
        _ => return Err(Errno::INVAL.into()),
    };
    done(rustix::net::shutdown(host.stream(arguments)?.system()?, how))
}
