//! The program's own table of file descriptors, with the output that waits for each. A program
//! can reach no descriptor of the process but the standard streams and those that it opened.

use std::io::{self, Cursor, Read, Seek};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustix::fs::{FileType, SeekFrom};
use rustix::io::Errno;

use crate::delta::host::Queue;
use crate::link::installation::builtin;

/// No descriptor has a higher number.
const HIGHEST: usize = 1 << 20;

/// What a descriptor leads to.
pub enum Stream {
    Opened(OwnedFd),
    /// One end of a pipe or a pair of sockets, whose other end the program holds too.
    Channel(OwnedFd),
    Standard(BorrowedFd<'static>),
    Given(Mutex<Cursor<Vec<u8>>>),
    Captured(Queue),
    /// A file of the built-in library, unpacked.
    Builtin(builtin::Entry, Mutex<Cursor<Vec<u8>>>),
}

impl Stream {
    /// The system's descriptor. A stream in memory has none, and fails as a pipe would.
    pub fn system(&self) -> Result<BorrowedFd<'_>, Errno> {
        match self {
            Stream::Opened(owned) | Stream::Channel(owned) => Ok(owned.as_fd()),
            Stream::Standard(borrowed) => Ok(*borrowed),
            Stream::Given(_) | Stream::Captured(_) | Stream::Builtin(..) => Err(Errno::SPIPE),
        }
    }

    pub fn read(&self, buffer: &mut [u8]) -> Result<usize, Errno> {
        match self {
            Stream::Given(input) | Stream::Builtin(_, input) => {
                lock(input).read(buffer).or(Err(Errno::IO))
            }
            Stream::Captured(_) => Err(Errno::BADF),
            _ => rustix::io::read(self.system()?, buffer),
        }
    }

    pub fn write(&self, bytes: &[u8]) -> Result<usize, Errno> {
        match self {
            Stream::Given(_) | Stream::Builtin(..) => Err(Errno::BADF),
            Stream::Captured(output) => {
                output.bytes().extend_from_slice(bytes);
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
        lock(content).seek(target).or(Err(Errno::INVAL))
    }

    fn is_file(&self) -> bool {
        let status = self.system().and_then(rustix::fs::fstat);
        status.is_ok_and(|status| FileType::from_raw_mode(status.st_mode).is_file())
    }
}

/// The table. A clone is the same table.
#[derive(Clone)]
pub struct Descriptors(Arc<Mutex<Vec<Option<Entry>>>>);

struct Entry {
    stream: Arc<Stream>,
    inheritable: bool,
    /// The layers of buffering above the descriptor, the lowest first.
    queues: Vec<Queue>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Entry {
    /// Writes out the queues. What cannot be written stays, so that the program meets the error.
    fn drain(&self) {
        for queue in &self.queues {
            let mut bytes = queue.bytes();
            while !bytes.is_empty() {
                match self.stream.write(&bytes) {
                    Ok(count @ 1..) => drop(bytes.drain(..count)),
                    Err(Errno::INTR) => {}
                    _ => return,
                }
            }
        }
    }
}

impl Descriptors {
    pub fn inherited() -> Descriptors {
        use rustix::stdio::{stderr, stdin, stdout};
        Descriptors::of([stdin(), stdout(), stderr()].map(Stream::Standard))
    }

    pub fn captured(input: Vec<u8>, output: Queue, errors: Queue) -> Descriptors {
        let input = Stream::Given(Mutex::new(Cursor::new(input)));
        Descriptors::of([input, Stream::Captured(output), Stream::Captured(errors)])
    }

    pub fn captured_output(output: Queue, errors: Queue) -> Descriptors {
        let input = Stream::Standard(rustix::stdio::stdin());
        Descriptors::of([input, Stream::Captured(output), Stream::Captured(errors)])
    }

    fn of(streams: [Stream; 3]) -> Descriptors {
        let entry =
            |stream| Some(Entry { stream: Arc::new(stream), inheritable: true, queues: vec![] });
        Descriptors(Arc::new(Mutex::new(streams.map(entry).into())))
    }

    fn with<T>(&self, number: i32, act: impl FnOnce(&mut Entry) -> T) -> Result<T, Errno> {
        lock(&self.0).get_mut(number as usize).and_then(Option::as_mut).map(act).ok_or(Errno::BADF)
    }

    pub fn get(&self, number: i32) -> Result<Arc<Stream>, Errno> {
        self.with(number, |entry| entry.stream.clone())
    }

    /// Gives a stream the lowest free number.
    pub fn add(&self, stream: impl Into<Arc<Stream>>) -> i32 {
        let mut table = lock(&self.0);
        let number = table.iter().position(Option::is_none).unwrap_or_else(|| {
            table.push(None);
            table.len() - 1
        });
        table[number] = Some(Entry { stream: stream.into(), inheritable: false, queues: vec![] });
        number as i32
    }

    /// Makes a number lead to a stream, whether or not it was in use.
    pub fn put(&self, number: i32, stream: Arc<Stream>, inheritable: bool) -> Result<(), Errno> {
        let number = usize::try_from(number).ok().filter(|at| *at <= HIGHEST).ok_or(Errno::BADF)?;
        let mut table = lock(&self.0);
        if table.len() <= number {
            table.resize_with(number + 1, || None);
        }
        let queues = table[number].take().map_or(Vec::new(), |entry| entry.queues);
        table[number] = Some(Entry { stream, inheritable, queues });
        Ok(())
    }

    pub fn close(&self, number: i32) -> Result<(), Errno> {
        lock(&self.0).get_mut(number as usize).and_then(Option::take).map(drop).ok_or(Errno::BADF)
    }

    /// Whether a child would inherit the descriptor, after an optional change.
    pub fn inheritable(&self, number: i32, change: Option<bool>) -> Result<bool, Errno> {
        self.with(number, |entry| {
            entry.inheritable = change.unwrap_or(entry.inheritable);
            entry.inheritable
        })
    }

    /// A descriptor that is not open takes no queue.
    pub fn adopt(&self, number: i32, queue: Queue) {
        self.with(number, |entry| {
            entry.queues.retain(|held| !held.is_spent());
            entry.queues.push(queue);
        })
        .ok();
    }

    pub fn abandon_queues(&self) {
        lock(&self.0).iter_mut().flatten().for_each(|entry| entry.queues.clear());
    }

    /// Writes out every queue.
    pub fn drain_all(&self) {
        lock(&self.0).iter().flatten().for_each(Entry::drain);
    }

    /// Writes out the queues of the files that the program has opened.
    pub fn drain_files(&self) {
        let table = lock(&self.0);
        let waiting = |entry: &&Entry| entry.queues.iter().any(|queue| !queue.bytes().is_empty());
        let opened = |entry: &&Entry| matches!(*entry.stream, Stream::Opened(_));
        let files = table.iter().flatten().filter(opened).filter(waiting);
        files.filter(|entry| entry.stream.is_file()).for_each(Entry::drain);
    }
}
