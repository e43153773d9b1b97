//! Where a path leads, and the permissions of a new file.
//!
//! A guest's working folder and mask are its own, and start as the process's. The process's never
//! change, so they are applied here.

use std::borrow::Cow;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustix::fs::{AtFlags, CWD, Mode};
use rustix::io::Errno;

use super::arguments::{done, int, text};
use super::stream::Stream;
use super::{Arguments, Reply, SystemHost};
use crate::delta::host::Failure;

calls![
    Free "folder" folder,
    World "set-folder" set_folder,
    World "set-mask" set_mask,
];

/// What a guest has changed.
#[derive(Default)]
pub struct Surroundings {
    pub folder: Option<PathBuf>,
    pub mask: Option<Mode>,
}

/// A path, and the folder that it starts from.
pub struct Place<'a> {
    folder: Option<Arc<Stream>>,
    pub path: Cow<'a, Path>,
}

impl Place<'_> {
    pub fn folder(&self) -> Result<BorrowedFd<'_>, Errno> {
        self.folder.as_ref().map_or(Ok(CWD), |folder| folder.system().or(Err(Errno::NOTDIR)))
    }

    pub fn exists(&self) -> bool {
        self.folder().and_then(|at| rustix::fs::statat(at, &*self.path, AtFlags::empty())).is_ok()
    }
}

/// What a call is about, if it takes a descriptor as well as a path.
pub enum Subject<'a> {
    Open(Arc<Stream>),
    At(Place<'a>),
}

/// The descriptor that a path such as `/dev/fd/3` stands for.
fn descriptor_named(path: &Path) -> Option<i32> {
    let path = path.to_str()?;
    let standard = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].iter().position(|it| *it == path);
    let number = path.strip_prefix("/dev/fd/").or_else(|| path.strip_prefix("/proc/self/fd/"));
    standard.map(|number| number as i32).or_else(|| number?.parse().ok())
}

impl SystemHost {
    /// An argument that is a path, or a pair of a folder's descriptor and a path.
    pub(super) fn place<'a>(&self, of: Arguments<'a>, at: usize) -> Result<Place<'a>, Failure> {
        let Ok(pair) = of.tuple(at) else {
            return Ok(Place { folder: None, path: self.resolve(of.path(at)?)? });
        };
        match pair.path(1)? {
            path if path.is_absolute() => Ok(Place { folder: None, path: self.resolve(path)? }),
            path => Ok(Place { folder: Some(self.stream(pair)?), path: path.into() }),
        }
    }

    /// The first argument, which is a descriptor or a place.
    pub(super) fn subject<'a>(&self, arguments: Arguments<'a>) -> Result<Subject<'a>, Failure> {
        match arguments.int::<i128>(0) {
            Ok(_) => self.stream(arguments).map(Subject::Open),
            Err(_) => self.place(arguments, 0).map(Subject::At),
        }
    }

    /// The path by which the process finds what the program means.
    pub(super) fn resolve<'a>(&self, path: &'a Path) -> Result<Cow<'a, Path>, Errno> {
        if let Some(stream) = self.stream_named(path)? {
            return Ok(PathBuf::from(format!("/dev/fd/{}", stream.shared()?.as_raw_fd())).into());
        }
        Ok(match &self.surroundings.folder {
            Some(folder) if !path.as_os_str().is_empty() => folder.join(path).into(),
            _ => path.into(),
        })
    }

    /// The stream that a guest means by a path such as `/dev/fd/3`.
    pub(super) fn stream_named(&self, path: &Path) -> Result<Option<Arc<Stream>>, Errno> {
        if self.owns_process() || self.settings.isolated {
            return Ok(None);
        }
        let stream = descriptor_named(path).map(|number| self.descriptors.get(number));
        stream.transpose().or(Err(Errno::NOENT))
    }

    /// Calls `make` with the permissions that a new file is to have. The system takes away those
    /// of the process's mask, so a guest's file is then given them back.
    pub(super) fn create<T>(
        &mut self,
        place: &Place,
        mode: Mode,
        make: impl FnOnce(&mut SystemHost, Mode) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let Some(mask) = self.surroundings.mask else { return make(self, mode) };
        let (mode, existed) = (mode - mask, place.exists());
        let made = make(self, mode)?;
        let (folder, path) = (place.folder()?, &*place.path);
        if !existed && let Ok(status) = rustix::fs::statat(folder, path, AtFlags::empty()) {
            let mode = Mode::from_raw_mode(status.st_mode) | (mode & permissions());
            rustix::fs::chmodat(folder, path, mode, AtFlags::empty()).ok();
        }
        Ok(made)
    }
}

fn permissions() -> Mode {
    Mode::RWXU | Mode::RWXG | Mode::RWXO
}

/// `umask` cannot tell the process's mask without changing it, but a new file can.
fn mask_of_process() -> Mode {
    let file = tempfile::Builder::new().permissions(PermissionsExt::from_mode(0o777)).tempfile();
    let status = file.ok().and_then(|file| rustix::fs::fstat(file.as_file()).ok());
    status.map_or(Mode::WGRP | Mode::WOTH, |it| permissions() - Mode::from_raw_mode(it.st_mode))
}

/// `(mask)`: the one before.
fn set_mask(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let mask = arguments.mode(0)? & permissions();
    let old = match host.owns_process() {
        true => rustix::process::umask(mask),
        false => host.surroundings.mask.replace(mask).unwrap_or_else(mask_of_process),
    };
    Ok(int(old.bits()))
}

fn folder(host: &mut SystemHost, _: Arguments) -> Reply {
    let own = host.surroundings.folder.as_deref();
    Ok(text(own.map_or_else(std::env::current_dir, Path::canonicalize)?))
}

#[cfg(target_os = "macos")]
fn path_of(folder: BorrowedFd) -> Result<PathBuf, Failure> {
    use std::os::unix::ffi::OsStringExt;
    Ok(std::ffi::OsString::from_vec(rustix::fs::getpath(folder)?.into_bytes()).into())
}

#[cfg(not(target_os = "macos"))]
fn path_of(folder: BorrowedFd) -> Result<PathBuf, Failure> {
    Ok(format!("/dev/fd/{}", folder.as_raw_fd()).into())
}

/// `(subject)`
fn set_folder(host: &mut SystemHost, arguments: Arguments) -> Reply {
    let path = match host.subject(arguments)? {
        Subject::Open(it) if host.owns_process() => {
            return done(rustix::process::fchdir(it.system()?));
        }
        Subject::At(it) if host.owns_process() => return done(rustix::process::chdir(&*it.path)),
        Subject::Open(folder) => path_of(folder.system()?)?,
        Subject::At(place) => place.path.into_owned(),
    };
    let folder = path.canonicalize()?;
    let entered = rustix::fs::access(folder.join("."), rustix::fs::Access::EXEC_OK);
    done(entered.map(|()| host.surroundings.folder = Some(folder)))
}
