//! The system calls on open descriptors.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::fs::{OFlags, SeekFrom};
use rustix::io::Errno;
use rustix::net::{AddressFamily, Shutdown, SocketFlags, SocketType};

use super::arguments::{done, int, tuple};
use super::descriptors::Stream;
use super::{Arguments, Reply, SystemHost, builtin_files, files};
use crate::delta::Halt;
use crate::delta::host::{Datum, Failure};

calls![
    Free "write" write,
    Free "read" read,
    Free "close" close,
    Free "seek" seek,
    Free "status-of" status_of,
    Free "terminal?" is_terminal,
    Free "terminal-size" terminal_size,
    Free "duplicate" duplicate,
    Free "duplicate-to" duplicate_to,
    Free "inheritable" inheritable,
    Free "blocking" blocking,
    Free "resize" resize,
    Free "sync" sync,
    Free "pipe" pipe,
    Free "socket-pair" socket_pair,
    Free "shut-down" shut_down,
    Free "wait" wait,
];

/// One read asks for no more than this, so that a huge count costs no memory.
const LONGEST_READ: usize = 1 << 24;

/// A wait looks for signals at least this often, since another thread may be the one to get them.
const LONGEST_WAIT: Duration = Duration::from_millis(100);

impl SystemHost {
    /// The stream whose descriptor is the first argument.
    pub(super) fn stream(&self, arguments: Arguments) -> Result<Arc<Stream>, Failure> {
        Ok(self.descriptors.get(arguments.int(0)?)?)
    }

    /// Waits until a descriptor is ready or the time is up. A signal or the deadline cuts it short.
    pub(super) fn wait_for(
        &mut self,
        descriptors: &mut [PollFd],
        time: Option<Duration>,
    ) -> Result<(), Failure> {
        let end = time.and_then(|time| Instant::now().checked_add(time));
        loop {
            self.check_deadline()?;
            if self.signal_is_due() {
                return Err(Errno::INTR.into());
            }
            let now = Instant::now();
            let ends = [end, self.timer.deadline, self.signals.alarm()].into_iter().flatten();
            let slice = ends.fold(LONGEST_WAIT, |least, end| least.min(end - now));
            let slice = Timespec::try_from(slice).or(Err(Failure::Range))?;
            match rustix::event::poll(descriptors, Some(&slice)) {
                Ok(0) if end.is_some_and(|end| Instant::now() >= end) => return Ok(()),
                Ok(0) | Err(Errno::INTR) => {}
                result => return Ok(result.map(drop)?),
            }
        }
    }

    /// Waits until a read or a write would not block, if the stream is one that blocks.
    fn wait_until_ready(&mut self, stream: &Stream, event: PollFlags) -> Result<(), Failure> {
        let Ok(descriptor) = stream.system() else { return Ok(()) };
        let mut polled = [PollFd::from_borrowed_fd(descriptor, event)];
        if rustix::event::poll(&mut polled, Some(&Timespec::default())) == Ok(1) {
            return Ok(());
        }
        let flags = rustix::fs::fcntl_getfl(descriptor)?;
        let other_way = if event == PollFlags::IN { OFlags::WRONLY } else { OFlags::RDONLY };
        if flags.contains(OFlags::NONBLOCK) || flags & OFlags::ACCMODE == other_way {
            return Ok(());
        }
        self.wait_for(&mut polled, None)
    }

    fn add_pair(&self, (first, second): (std::os::fd::OwnedFd, std::os::fd::OwnedFd)) -> Datum {
        tuple([first, second].map(|end| int(self.descriptors.add(Stream::Channel(end)))))
    }
}

/// `(descriptor bytes)`: how many were written. Captured output counts as memory.
fn write(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let stream = host.stream(arguments)?;
    if let (Stream::Captured(output), Some(limit)) = (&*stream, host.settings.max_memory)
        && output.bytes().len() > limit
    {
        return Err(Halt::Memory.into());
    }
    let bytes = arguments.bytes(1)?;
    let count = match *stream {
        Stream::Channel(_) if !bytes.is_empty() => write_to_channel(host, &stream, bytes)?,
        _ => stream.write(bytes)?,
    };
    Ok(int(count as u64))
}

/// Nothing else will empty a full channel, so it is written in pieces that cannot block, and a
/// signal or the deadline can end the wait between them.
fn write_to_channel(
    host: &mut SystemHost,
    stream: &Stream,
    bytes: &[u8],
) -> Result<usize, Failure> {
    let mut written = 0;
    for piece in bytes.chunks(libc::PIPE_BUF) {
        let ready = host.wait_until_ready(stream, PollFlags::OUT);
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
    let mut room = vec![0; arguments.int::<usize>(1)?.min(LONGEST_READ)];
    if !room.is_empty() {
        host.wait_until_ready(&stream, PollFlags::IN)?;
    }
    let count = stream.read(&mut room)?;
    // Shrinking the room would leave a hole that is just too small for the next read.
    Ok(Datum::Bytes(if count == room.len() { room } else { room[..count].to_vec() }))
}

fn close(host: &mut SystemHost, arguments: Arguments) -> Reply {
    done(host.descriptors.close(arguments.int(0)?))
}

/// `(descriptor offset whence)`: the new position.
fn seek(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (stream, offset) = (host.stream(arguments)?, arguments.int::<i64>(1)?);
    let target = match arguments.int::<i32>(2)? {
        0 => SeekFrom::Start(offset.try_into().or(Err(Errno::INVAL))?),
        1 => SeekFrom::Current(offset),
        2 => SeekFrom::End(offset),
        _ => return Err(Errno::INVAL.into()),
    };
    Ok(int(stream.seek(target)?))
}

/// A standard stream in memory has the status of a pipe.
fn status_of(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let stream = host.stream(arguments)?;
    if let Stream::Builtin(entry, _) = &*stream {
        return Ok(builtin_files::describe(*entry));
    }
    let status = match stream.system() {
        Ok(descriptor) => rustix::fs::fstat(descriptor)?,
        Err(_) => rustix::fs::fstat(rustix::pipe::pipe()?.0)?,
    };
    Ok(files::describe(&status))
}

fn is_terminal(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let stream = host.stream(arguments);
    Ok(Datum::Bool(stream.is_ok_and(|stream| stream.system().is_ok_and(rustix::termios::isatty))))
}

/// `(descriptor)`: its columns and lines.
fn terminal_size(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let stream = host.stream(arguments)?;
    let size = rustix::termios::tcgetwinsize(stream.system().or(Err(Errno::NOTTY))?)?;
    Ok(tuple([size.ws_col, size.ws_row].map(int)))
}

fn duplicate(host: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(int(host.descriptors.add(host.stream(arguments)?)))
}

/// `(descriptor number inheritable)`
fn duplicate_to(host: &mut SystemHost, arguments: Arguments) -> Reply {
    done(host.descriptors.put(arguments.int(1)?, host.stream(arguments)?, arguments.flag(2)?))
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
    let stream = host.stream(arguments)?;
    let size = arguments.int::<i64>(1)?.try_into().or(Err(Errno::INVAL))?;
    done(rustix::fs::ftruncate(stream.system()?, size))
}

fn sync(host: &mut SystemHost, arguments: Arguments) -> Reply {
    done(rustix::fs::fsync(host.stream(arguments)?.system()?))
}

fn pipe(host: &mut SystemHost, _: Arguments) -> Reply {
    Ok(host.add_pair(rustix::pipe::pipe()?))
}

/// `(type)`: two sockets that are joined to each other and to nothing else.
fn socket_pair(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let kind = SocketType::from_raw(arguments.int(0)?);
    Ok(host.add_pair(rustix::net::socketpair(
        AddressFamily::UNIX,
        kind,
        SocketFlags::empty(),
        None,
    )?))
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

/// `(readers writers exceptional seconds)`: for each of the three tuples of descriptors, which of
/// them are ready. The time may be `None`. A stream in memory is always ready.
fn wait(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let mut time = if arguments.is_none(3) { None } else { Some(arguments.duration(3)?) };
    let mut watched = Vec::new();
    for (group, event) in [PollFlags::IN, PollFlags::OUT, PollFlags::PRI].into_iter().enumerate() {
        let numbers = arguments.tuple(group)?;
        for position in 0..numbers.0.len() {
            watched.push((group, event, host.descriptors.get(numbers.int(position)?)?));
        }
    }
    let mut polled = Vec::new();
    for (_, event, stream) in &watched {
        match stream.system() {
            Ok(descriptor) => polled.push(PollFd::from_borrowed_fd(descriptor, *event)),
            Err(_) => time = Some(Duration::ZERO),
        }
    }
    host.wait_for(&mut polled, time)?;
    let mut results = polled.iter().map(PollFd::revents);
    let mut ready = [Vec::new(), Vec::new(), Vec::new()];
    for (group, event, stream) in &watched {
        let seen = stream.system().ok().and_then(|_| results.next());
        let seen = seen.unwrap_or(PollFlags::IN | PollFlags::OUT);
        let is_ready =
            if *event == PollFlags::PRI { seen.contains(*event) } else { !seen.is_empty() };
        ready[*group].push(Datum::Bool(is_ready));
    }
    Ok(tuple(ready.map(Datum::Tuple)))
}
