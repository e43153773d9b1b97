//! The program's table of file descriptors, with the output that waits for each.
//!
//! A program that owns the process has the process's own numbers, so `/dev/fd/3`, closing standard
//! output and starting another program all mean what they do in C. A guest has numbers of its own,
//! and can reach no descriptor of the process but those that it is given and those that it opens.

use std::os::fd::{IntoRawFd, OwnedFd};
use std::sync::{Arc, Mutex};

use rustix::fs::FileType;
use rustix::io::Errno;

use super::raw::{descriptors as raw, signals};
use super::stream::{self, Stream, lock};
use crate::delta::host::Queue;

/// No descriptor has a higher number.
const HIGHEST: i32 = 1 << 20;

/// The table. A clone is the same table.
#[derive(Clone)]
pub struct Descriptors(Arc<Mutex<Table>>);

struct Table {
    entries: Vec<Option<Entry>>,
    /// If the numbers are the process's, the highest that the program may have inherited.
    inherits_up_to: Option<i32>,
}

struct Entry {
    stream: Arc<Stream>,
    inheritable: bool,
    /// Whether it leads to a stream that the program started with.
    is_original: bool,
    /// The layers of buffering above the descriptor, the lowest first.
    queues: Vec<Queue>,
}

impl Entry {
    fn new(stream: Arc<Stream>) -> Entry {
        Entry { stream, inheritable: false, is_original: false, queues: Vec::new() }
    }

    fn original(stream: Arc<Stream>) -> Entry {
        Entry { inheritable: true, is_original: true, ..Entry::new(stream) }
    }

    /// Writes out the queues. What cannot be written stays, so that the program meets the error.
    fn drain(&self) {
        for queue in &self.queues {
            let mut bytes = queue.bytes();
            while !bytes.is_empty() {
                match self.stream.write(&bytes) {
                    Ok(count @ 1..) => drop(bytes.drain(..count)),
                    Err(Errno::INTR) if !signals::noted().contains(libc::SIGINT) => {}
                    _ => return,
                }
            }
        }
    }
}

fn of_process(number: i32) -> Arc<Stream> {
    Arc::new(Stream::Borrowed(raw::numbered(number)))
}

impl Table {
    fn is_of_process(&self) -> bool {
        self.inherits_up_to.is_some()
    }

    /// An inherited descriptor is entered when it is first used. lpy's own all close on `exec`,
    /// which tells them apart.
    fn entry(&mut self, number: i32) -> Result<&mut Entry, Errno> {
        if self.entries.get(number as usize).is_none_or(Option::is_none)
            && self.inherits_up_to.is_some_and(|highest| (0..=highest).contains(&number))
            && raw::survives_exec(number)
        {
            *self.slot(number) = Some(Entry::original(of_process(number)));
        }
        self.entries.get_mut(number as usize).and_then(Option::as_mut).ok_or(Errno::BADF)
    }

    fn slot(&mut self, number: i32) -> &mut Option<Entry> {
        if self.entries.len() <= number as usize {
            self.entries.resize_with(number as usize + 1, || None);
        }
        &mut self.entries[number as usize]
    }

    fn first_free(&self, lowest: i32) -> i32 {
        let taken = self.entries.iter().skip(lowest as usize).take_while(|entry| entry.is_some());
        lowest + taken.count() as i32
    }

    /// A second entry for what a number leads to, to be kept under `target`.
    fn copy(&mut self, number: i32, target: i32) -> Result<Entry, Errno> {
        let is_of_process = self.is_of_process();
        let Entry { stream, is_original, .. } = self.entry(number)?;
        let stream = match is_of_process && stream.system().is_ok() {
            true => of_process(target),
            false => stream.clone(),
        };
        Ok(Entry { is_original: *is_original, ..Entry::new(stream) })
    }
}

impl Descriptors {
    /// The process's own. An isolated program inherits only the standard streams.
    pub fn of_process(is_isolated: bool) -> Descriptors {
        let inherits_up_to = Some(if is_isolated { 2 } else { HIGHEST });
        Descriptors(Arc::new(Mutex::new(Table { entries: Vec::new(), inherits_up_to })))
    }

    /// A guest's, with these standard streams.
    pub fn of_guest(streams: [Arc<Stream>; 3]) -> Descriptors {
        let entries = streams.map(|stream| Some(Entry::original(stream))).into();
        Descriptors(Arc::new(Mutex::new(Table { entries, inherits_up_to: None })))
    }

    pub fn get(&self, number: i32) -> Result<Arc<Stream>, Errno> {
        Ok(lock(&self.0).entry(number)?.stream.clone())
    }

    /// Gives one of the system's descriptors a number. It must close on `exec`.
    pub fn add(&self, descriptor: OwnedFd) -> i32 {
        let mut table = lock(&self.0);
        let (number, stream) = if table.is_of_process() {
            let number = descriptor.into_raw_fd();
            (number, of_process(number))
        } else {
            (table.first_free(0), Arc::new(Stream::Opened(descriptor)))
        };
        *table.slot(number) = Some(Entry::new(stream));
        number
    }

    /// Gives a stream in memory a number. If that is the process's, the end of a pipe holds it.
    pub fn add_in_memory(&self, stream: Arc<Stream>) -> Result<i32, Errno> {
        let mut table = lock(&self.0);
        let number = match table.is_of_process() {
            true => stream::pipe()?.0.into_raw_fd(),
            false => table.first_free(0),
        };
        *table.slot(number) = Some(Entry::new(stream));
        Ok(number)
    }

    /// Gives what a number leads to another: the first that is free, from `lowest`.
    pub fn duplicate(&self, number: i32, lowest: i32) -> Result<i32, Errno> {
        let mut table = lock(&self.0);
        table.entry(number)?;
        let target = match table.is_of_process() {
            _ if !(0..=HIGHEST).contains(&lowest) => return Err(Errno::INVAL),
            true => rustix::io::fcntl_dupfd_cloexec(raw::numbered(number), lowest)?.into_raw_fd(),
            false => table.first_free(lowest),
        };
        *table.slot(target) = Some(table.copy(number, target)?);
        Ok(target)
    }

    /// Makes `target` lead where `number` does, whether or not it was in use.
    pub fn duplicate_to(&self, number: i32, target: i32, inheritable: bool) -> Result<(), Errno> {
        if !(0..=HIGHEST).contains(&target) {
            return Err(Errno::BADF);
        }
        let mut table = lock(&self.0);
        let copy = table.copy(number, target)?;
        if number == target {
            return if inheritable { Ok(()) } else { Err(Errno::INVAL) };
        }
        if table.is_of_process() {
            raw::duplicate_to(number, target)?;
            raw::set_survives_exec(target, inheritable)?;
        }
        let queues = table.slot(target).take().map_or(Vec::new(), |entry| entry.queues);
        *table.slot(target) = Some(Entry { inheritable, queues, ..copy });
        Ok(())
    }

    pub fn close(&self, number: i32) -> Result<(), Errno> {
        let mut table = lock(&self.0);
        table.entry(number)?;
        *table.slot(number) = None;
        if table.is_of_process() { raw::close(number) } else { Ok(()) }
    }

    /// Whether a child would inherit the descriptor, after an optional change.
    pub fn inheritable(&self, number: i32, change: Option<bool>) -> Result<bool, Errno> {
        let mut table = lock(&self.0);
        let is_of_process = table.is_of_process();
        let entry = table.entry(number)?;
        if let Some(inheritable) = change {
            if is_of_process {
                raw::set_survives_exec(number, inheritable)?;
            }
            entry.inheritable = inheritable;
        }
        Ok(entry.inheritable)
    }

    /// The numbers that are in use.
    pub fn numbers(&self) -> Vec<i32> {
        let mut table = lock(&self.0);
        let candidates = match table.is_of_process() {
            true => numbers_of_process(),
            false => (0..table.entries.len() as i32).collect(),
        };
        candidates.into_iter().filter(|number| table.entry(*number).is_ok()).collect()
    }

    /// A descriptor that is not open takes no queue.
    pub fn adopt(&self, number: i32, queue: Queue) {
        if let Ok(entry) = lock(&self.0).entry(number) {
            entry.queues.retain(|held| !held.is_spent());
            entry.queues.push(queue);
        }
    }

    pub fn abandon_queues(&self) {
        lock(&self.0).entries.iter_mut().flatten().for_each(|entry| entry.queues.clear());
    }

    /// Writes out every queue.
    pub fn drain_all(&self) {
        lock(&self.0).entries.iter().flatten().for_each(Entry::drain);
    }

    /// Writes out the queues of the files that the program has opened, but for these.
    pub fn drain_files(&self, spared: &[i32]) {
        for (number, entry) in (0..).zip(&lock(&self.0).entries) {
            if let Some(entry) = entry.as_ref().filter(|entry| !entry.is_original)
                && entry.queues.iter().any(|queue| !queue.bytes().is_empty())
                && !spared.contains(&number)
                && entry.stream.kind() == Some(FileType::RegularFile)
            {
                entry.drain();
            }
        }
    }
}

/// Numbers among which are those of all the process's descriptors.
pub fn numbers_of_process() -> Vec<i32> {
    let Ok(entries) = std::fs::read_dir("/dev/fd") else {
        let limit = rustix::process::getrlimit(rustix::process::Resource::Nofile).current;
        return (0..limit.unwrap_or(u64::MAX).min(1 << 16) as i32).collect();
    };
    entries.filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok()).collect()
}
