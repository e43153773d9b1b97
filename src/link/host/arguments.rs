//! How a system call reads its arguments and builds its result.

use std::ffi::{CString, OsStr};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::time::Duration;

use rustix::fs::Mode;

use crate::delta::host::{Datum, Failure};

/// The arguments of a call.
#[derive(Clone, Copy)]
pub struct Arguments<'a>(pub &'a [Datum]);

impl<'a> Arguments<'a> {
    pub fn is_none(self, position: usize) -> bool {
        matches!(self.0.get(position), None | Some(Datum::None))
    }

    pub fn int<T: TryFrom<i128>>(self, position: usize) -> Result<T, Failure> {
        match self.0.get(position) {
            Some(Datum::Int(number)) => T::try_from(*number).map_err(|_| Failure::Range),
            _ => Err(Failure::Misuse),
        }
    }

    pub fn flag(self, position: usize) -> Result<bool, Failure> {
        Ok(self.int::<i128>(position)? != 0)
    }

    pub fn bytes(self, position: usize) -> Result<&'a [u8], Failure> {
        match self.0.get(position) {
            Some(Datum::Bytes(bytes) | Datum::Text(bytes)) => Ok(bytes),
            _ => Err(Failure::Misuse),
        }
    }

    pub fn path(self, position: usize) -> Result<&'a Path, Failure> {
        Ok(Path::new(OsStr::from_bytes(self.bytes(position)?)))
    }

    /// A string for the C library.
    pub fn string(self, position: usize) -> Result<CString, Failure> {
        CString::new(self.bytes(position)?).or(Err(Failure::Os(libc::EINVAL)))
    }

    /// The permissions in a file's mode.
    pub fn mode(self, position: usize) -> Result<Mode, Failure> {
        Ok(Mode::from_raw_mode((self.int::<i32>(position)? & 0o7777) as _))
    }

    /// A length of time, given in seconds.
    pub fn duration(self, position: usize) -> Result<Duration, Failure> {
        match self.0.get(position) {
            Some(Datum::Float(time)) => Duration::try_from_secs_f64(*time).or(Err(Failure::Range)),
            _ => self.int(position).map(Duration::from_secs),
        }
    }

    pub fn tuple(self, position: usize) -> Result<Arguments<'a>, Failure> {
        match self.0.get(position) {
            Some(Datum::Tuple(items)) => Ok(Arguments(items)),
            _ => Err(Failure::Misuse),
        }
    }

    /// An argument that may be `None`, or left out.
    pub fn optional<T>(
        self,
        position: usize,
        read: impl FnOnce(Self, usize) -> Result<T, Failure>,
    ) -> Result<Option<T>, Failure> {
        (!self.is_none(position)).then(|| read(self, position)).transpose()
    }

    /// The items of a tuple.
    pub fn each<T>(
        self,
        position: usize,
        mut read: impl FnMut(Self, usize) -> Result<T, Failure>,
    ) -> Result<Vec<T>, Failure> {
        let items = self.tuple(position)?;
        (0..items.0.len()).map(|at| read(items, at)).collect()
    }
}

pub fn int(number: impl Into<i128>) -> Datum {
    Datum::Int(number.into())
}

pub fn text(text: impl AsRef<OsStr>) -> Datum {
    Datum::Text(text.as_ref().as_bytes().to_vec())
}

pub fn tuple(items: impl IntoIterator<Item = Datum>) -> Datum {
    Datum::Tuple(items.into_iter().collect())
}

/// The reply of a call that is made for its effect.
pub fn done<E: Into<Failure>>(result: Result<(), E>) -> Result<Datum, Failure> {
    result.map(|()| Datum::None).map_err(E::into)
}

impl From<nix::errno::Errno> for Failure {
    fn from(error: nix::errno::Errno) -> Failure {
        Failure::Os(error as i32)
    }
}

impl From<rustix::io::Errno> for Failure {
    fn from(error: rustix::io::Errno) -> Failure {
        Failure::Os(error.raw_os_error())
    }
}
