//! The system calls on paths in the built-in library, which is like a disk that cannot be written.

use std::sync::Arc;

use rustix::fs::{FileType, OFlags};
use rustix::io::Errno;

use super::arguments::{int, text, tuple};
use super::stream::{Content, Stream};
use super::{Arguments, Call, Reply, SystemHost};
use crate::delta::host::Datum;
use crate::link::installation::builtin::{self, Entry};

calls![
    Free "open" open,
    Free "status" status,
    Free "list" list,
    Free "access" access,
    Free "read-link" read_link,
    Free "make-folder" make_folder,
    Free "remove-folder" change,
    Free "remove" change,
    Free "rename" change,
    Free "set-mode" change,
    Free "set-times" change,
    Free "set-owner" change,
    Free "make-node" make_folder,
    Free "attribute-names" attribute_names,
];

/// When every file was last changed: the start of 2000. A zip file cannot hold a time before 1980.
const SECONDS: i128 = 946_684_800;

/// The call that takes the place of one whose path leads into the built-in library.
pub(super) fn instead_of(call: &Call, arguments: Arguments) -> Option<&'static Call> {
    arguments.path(0).ok().filter(|path| builtin::holds(path))?;
    CALLS.iter().find(|own| own.name == call.name)
}

/// The same fields as [`super::status::describe`] gives.
pub fn describe(entry: Entry) -> Datum {
    let mode = match entry.is_folder() {
        true => FileType::Directory.as_raw_mode() | 0o555,
        false => FileType::RegularFile.as_raw_mode() | 0o444,
    };
    let (size, time) = (entry.size as u64, int(SECONDS * 1_000_000_000));
    let owner = [int(mode), int(entry.inode), int(0), int(1), int(0), int(0), int(size)];
    let blocks = [int(4096), int(size.div_ceil(512)), int(0)];
    tuple(owner.into_iter().chain([time.clone(), time.clone(), time]).chain(blocks))
}

fn open(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let flags = OFlags::from_bits_retain(arguments.int::<i32>(1)? as _);
    if flags.intersects(OFlags::WRONLY | OFlags::RDWR | OFlags::CREATE | OFlags::TRUNC) {
        return Err(Errno::ROFS.into());
    }
    let entry = builtin::find(arguments.path(0)?)?;
    let content = Content::new(entry.unpack()?);
    Ok(int(host.descriptors.add_in_memory(Arc::new(Stream::Builtin(entry, content)))?))
}

fn status(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(describe(builtin::find(arguments.path(0)?)?))
}

fn list(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Ok(tuple(builtin::list(arguments.path(0)?)?.into_iter().map(|(name, entry)| {
        let kinds = [entry.is_folder(), !entry.is_folder(), false].map(Datum::Bool);
        tuple([text(name), int(entry.inode)].into_iter().chain(kinds))
    })))
}

fn access(_: &mut SystemHost, arguments: Arguments) -> Reply {
    let entry = builtin::find(arguments.path(0)?)?;
    match arguments.int::<i32>(1)? {
        wanted if wanted & libc::W_OK != 0 => Err(Errno::ROFS.into()),
        wanted if wanted & libc::X_OK != 0 && !entry.is_folder() => Err(Errno::ACCESS.into()),
        _ => Ok(Datum::None),
    }
}

/// Nothing there is a link.
fn read_link(_: &mut SystemHost, arguments: Arguments) -> Reply {
    builtin::find(arguments.path(0)?)?;
    Err(Errno::INVAL.into())
}

fn make_folder(_: &mut SystemHost, arguments: Arguments) -> Reply {
    Err(builtin::find(arguments.path(0)?).map_or(Errno::ROFS, |_| Errno::EXIST).into())
}

fn attribute_names(_: &mut SystemHost, arguments: Arguments) -> Reply {
    builtin::find(arguments.path(0)?)?;
    Ok(tuple([]))
}

fn change(_: &mut SystemHost, _: Arguments) -> Reply {
    Err(Errno::ROFS.into())
}
