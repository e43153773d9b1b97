//! The system calls that only Linux has.

use nix::sched::{CpuSet, sched_getaffinity, sched_setaffinity};
use nix::unistd::{self, Pid};
use rustix::event::EventfdFlags;
use rustix::fs::{self, FallocateFlags, FileType, MemfdFlags, XattrFlags};
use rustix::io::Errno;

use super::arguments::{done, int, tuple};
use super::places::Subject;
use super::{Arguments, Reply, SystemHost, children};
use crate::delta::host::Datum;

calls![
    World "attribute-names" attribute_names,
    World "attribute" attribute,
    World "set-attribute" set_attribute,
    World "remove-attribute" remove_attribute,
    Free "send-file" send_file,
    World "allocate" allocate,
    World "memory-file" memory_file,
    Free "event-counter" event_counter,
    World "watch-process" watch_process,
    World "affinity" affinity,
    Process "set-affinity" set_affinity,
    World "saved-identity" saved_identity,
];

/// No extended attribute, nor the list of their names, is longer.
const LONGEST_ATTRIBUTE: usize = 1 << 16;

/// Calls one of three functions: for a descriptor, for a path, or for a link itself. The first two
/// arguments of the call are the subject, and whether to follow links.
macro_rules! on_subject {
    ($host:ident, $all:ident, $open:ident $path:ident $link:ident, $($argument:expr),*) => {
        match $host.subject($all)? {
            Subject::Open(file) => fs::$open(file.system()?, $($argument),*),
            Subject::At(place) if $all.flag(1)? => fs::$path(&*place.path, $($argument),*),
            Subject::At(place) => fs::$link(&*place.path, $($argument),*),
        }
    };
}

/// `(subject follow-links)`
fn attribute_names(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let mut room = vec![0u8; LONGEST_ATTRIBUTE];
    let length = on_subject!(host, arguments, flistxattr listxattr llistxattr, &mut room[..])?;
    let names = room[..length].split(|byte| *byte == 0).filter(|name| !name.is_empty());
    Ok(tuple(names.map(|name| Datum::Text(name.to_vec()))))
}

/// `(subject follow-links name)`
fn attribute(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (name, mut room) = (arguments.path(2)?, vec![0u8; LONGEST_ATTRIBUTE]);
    let length = on_subject!(host, arguments, fgetxattr getxattr lgetxattr, name, &mut room[..])?;
    Ok(Datum::Bytes(room[..length].to_vec()))
}

/// `(subject follow-links name value flags)`
fn set_attribute(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (name, value) = (arguments.path(2)?, arguments.bytes(3)?);
    let flags = XattrFlags::from_bits_retain(arguments.int::<i32>(4)? as _);
    done(on_subject!(host, arguments, fsetxattr setxattr lsetxattr, name, value, flags))
}

/// `(subject follow-links name)`
fn remove_attribute(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let name = arguments.path(2)?;
    done(on_subject!(host, arguments, fremovexattr removexattr lremovexattr, name))
}

/// `(target source offset count)`: how many bytes were copied, which is few enough to take little
/// time; or `None` unless both are files, since anything else might block.
fn send_file(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (target, source) = (host.stream(arguments)?, host.descriptors.get(arguments.int(1)?)?);
    if [&target, &source].iter().any(|stream| stream.kind() != Some(FileType::RegularFile)) {
        return Ok(Datum::None);
    }
    let mut offset = arguments.optional(2, Arguments::int).or(Err(Errno::INVAL))?;
    let count = arguments.int::<usize>(3).or(Err(Errno::INVAL))?.min(1 << 26);
    Ok(int(fs::sendfile(target.system()?, source.system()?, offset.as_mut(), count)? as u64))
}

/// `(descriptor offset length)`
fn allocate(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let (file, size) = (host.stream(arguments)?, |at| arguments.int(at).or(Err(Errno::INVAL)));
    done(fs::fallocate(file.system()?, FallocateFlags::empty(), size(1)?, size(2)?))
}

/// `(name flags)`: a descriptor.
fn memory_file(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let flags = MemfdFlags::from_bits_retain(arguments.int(1)?) | MemfdFlags::CLOEXEC;
    Ok(int(host.descriptors.add(fs::memfd_create(arguments.path(0)?, flags)?)))
}

/// `(count flags)`: a descriptor.
fn event_counter(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let flags = EventfdFlags::from_bits_retain(arguments.int(1)?) | EventfdFlags::CLOEXEC;
    Ok(int(host.descriptors.add(rustix::event::eventfd(arguments.int(0)?, flags)?)))
}

/// `(process)`: a descriptor that can be read once it has ended.
fn watch_process(host: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(int(host.descriptors.add(children::watch(arguments.int(0)?)?)))
}

/// `(process)`: the processors that it may run on.
fn affinity(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let set = sched_getaffinity(Pid::from_raw(arguments.int(0)?))?;
    Ok(tuple(
        (0..CpuSet::count()).filter(|at| set.is_set(*at) == Ok(true)).map(|at| int(at as u64)),
    ))
}

/// `(process processors)`
fn set_affinity(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let mut set = CpuSet::new();
    for processor in arguments.each(1, Arguments::int)? {
        // The system has no processor with a number that the set cannot hold.
        set.set(processor).ok();
    }
    done(sched_setaffinity(Pid::from_raw(arguments.int(0)?), &set))
}

/// The saved user and the saved group.
fn saved_identity(_: &mut SystemHost, _: Arguments) -> Reply {
    Ok(tuple([unistd::getresuid()?.saved.as_raw(), unistd::getresgid()?.saved.as_raw()].map(int)))
}
