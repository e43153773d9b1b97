//! What a descriptor leads to: one of the system's, or bytes in memory.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, Write};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rustix::fs::{FileType, OFlags, SeekFrom};
use rustix::io::{Errno, FdFlags};

use crate::delta::host::Queue;
use crate::link::installation::builtin;

pub enum Stream {
    /// A descriptor that closes with the last number that leads to it.
    Opened(OwnedFd),
    /// One that does not.
    Borrowed(BorrowedFd<'static>),
    Given(Content),
    Captured(Capture),
    /// A file of the built-in library, unpacked.
    Builtin(builtin::Entry, Content),
}

/// Bytes to be read. They move to a temporary file when another process is to read them too.
pub struct Content {
    cursor: Mutex<Cursor<Vec<u8>>>,
    file: OnceLock<File>,
}

/// Where output is kept. Other processes add to it through a pipe.
pub struct Capture {
    pub queue: Queue,
    pipe: OnceLock<(OwnedFd, OwnedFd)>,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn errno(error: io::Error) -> Errno {
    Errno::from_io_error(&error).unwrap_or(Errno::INVAL)
}

/// Keeps a new descriptor from the programs that the process starts.
pub fn private(descriptor: OwnedFd) -> Result<OwnedFd, Errno> {
    rustix::io::fcntl_setfd(&descriptor, FdFlags::CLOEXEC)?;
    Ok(descriptor)
}

/// The end to read and the end to write.
pub fn pipe() -> Result<(OwnedFd, OwnedFd), Errno> {
    io::pipe().map(|(reader, writer)| (reader.into(), writer.into())).map_err(errno)
}

impl Content {
    pub fn new(bytes: Vec<u8>) -> Content {
        Content { cursor: Mutex::new(Cursor::new(bytes)), file: OnceLock::new() }
    }

    fn file(&self) -> io::Result<&File> {
        if let Some(file) = self.file.get() {
            return Ok(file);
        }
        let (mut file, cursor) = (tempfile::tempfile()?, lock(&self.cursor));
        file.write_all(cursor.get_ref())?;
        file.seek(io::SeekFrom::Start(cursor.position()))?;
        Ok(self.file.get_or_init(|| file))
    }

    fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.file.get() {
            Some(mut file) => file.read(buffer),
            None => lock(&self.cursor).read(buffer),
        }
    }

    fn seek(&self, target: io::SeekFrom) -> io::Result<u64> {
        match self.file.get() {
            Some(mut file) => file.seek(target),
            None => lock(&self.cursor).seek(target),
        }
    }
}

impl Capture {
    pub fn new(queue: Queue) -> Capture {
        Capture { queue, pipe: OnceLock::new() }
    }

    fn inlet(&self) -> Result<BorrowedFd<'_>, Errno> {
        if let Some((_, inlet)) = self.pipe.get() {
            return Ok(inlet.as_fd());
        }
        let ends = pipe()?;
        rustix::fs::fcntl_setfl(&ends.0, OFlags::NONBLOCK)?;
        Ok(self.pipe.get_or_init(|| ends).1.as_fd())
    }

    /// The pipe that other processes write to, if there is one.
    pub fn outlet(&self) -> Option<BorrowedFd<'_>> {
        self.pipe.get().map(|(outlet, _)| outlet.as_fd())
    }

    /// Takes in what they have written so far. One read empties a pipe.
    pub fn collect(&self) {
        let Some(outlet) = self.outlet() else { return };
        let mut room = vec![0; rustix::io::ioctl_fionread(outlet).unwrap_or(0) as usize];
        if let Ok(count) = rustix::io::read(outlet, &mut room[..]) {
            self.queue.bytes().extend_from_slice(&room[..count]);
        }
    }
}

impl Stream {
    /// The system's descriptor. A stream in memory has none, and fails as a pipe would.
    pub fn system(&self) -> Result<BorrowedFd<'_>, Errno> {
        match self {
            Stream::Opened(owned) => Ok(owned.as_fd()),
            Stream::Borrowed(borrowed) => Ok(*borrowed),
            Stream::Given(_) | Stream::Captured(_) | Stream::Builtin(..) => Err(Errno::SPIPE),
        }
    }

    /// A descriptor through which another process can use the stream.
    pub fn shared(&self) -> Result<BorrowedFd<'_>, Errno> {
        match self {
            Stream::Given(content) | Stream::Builtin(_, content) => {
                content.file().map(File::as_fd).map_err(errno)
            }
            Stream::Captured(capture) => capture.inlet(),
            _ => self.system(),
        }
    }

    pub fn read(&self, most: usize) -> Result<Vec<u8>, Errno> {
        let mut bytes = Vec::with_capacity(most);
        match self {
            Stream::Given(input) | Stream::Builtin(_, input) => {
                bytes.resize(most, 0);
                let count = input.read(&mut bytes).map_err(errno)?;
                bytes.truncate(count);
            }
            Stream::Captured(_) => return Err(Errno::BADF),
            _ if most == 0 => _ = rustix::io::read(self.system()?, &mut bytes[..])?,
            _ => _ = rustix::io::read(self.system()?, rustix::buffer::spare_capacity(&mut bytes))?,
        }
        Ok(bytes)
    }

    pub fn write(&self, bytes: &[u8]) -> Result<usize, Errno> {
        match self {
            Stream::Given(_) | Stream::Builtin(..) => Err(Errno::BADF),
            Stream::Captured(capture) => {
                capture.collect();
                capture.queue.bytes().extend_from_slice(bytes);
                Ok(bytes.len())
            }
            _ => rustix::io::write(self.system()?, bytes),
        }
    }

    /// The new position.
    pub fn seek(&self, target: SeekFrom) -> Result<u64, Errno> {
        let Stream::Builtin(_, content) = self else {
            return rustix::fs::seek(self.system()?, target);
        };
        let target = match target {
            SeekFrom::Start(position) => io::SeekFrom::Start(position),
            SeekFrom::Current(offset) => io::SeekFrom::Current(offset),
            SeekFrom::End(offset) => io::SeekFrom::End(offset),
            _ => return Err(Errno::INVAL),
        };
        content.seek(target).map_err(errno)
    }

    /// The kind of file that the system's descriptor leads to.
    pub fn kind(&self) -> Option<FileType> {
        let status = self.system().and_then(rustix::fs::fstat).ok()?;
        Some(FileType::from_raw_mode(status.st_mode))
    }
}
