//! A safe interface to zlib.
//!
//! This is zlib itself, because the ports to Rust compress to other bytes than CPython does, and a
//! program can print those. No safe binding can copy a stream or choose its strategy.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_int, c_uint, c_void};
use std::ptr::{NonNull, null_mut};

use libz_sys as z;

/// What zlib answers: one of its `Z_` numbers.
pub type Code = c_int;

const SIZE: c_int = size_of::<z::z_stream>() as c_int;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Deflate,
    Inflate,
}

/// Owns a `z_stream`, which must not move, since its state points back to it. zlib checks that
/// state in every call, so one that failed to start is safe to end.
pub struct ZStream {
    raw: NonNull<z::z_stream>,
    direction: Direction,
}

unsafe extern "C" fn allocate(_: *mut c_void, count: c_uint, size: c_uint) -> *mut c_void {
    // SAFETY: `calloc` takes any sizes, and zlib checks for null.
    unsafe { libc::calloc(count as usize, size as usize) }
}

unsafe extern "C" fn free(_: *mut c_void, block: *mut c_void) {
    // SAFETY: zlib frees only what `allocate` gave it, once.
    unsafe { libc::free(block) }
}

impl ZStream {
    fn unstarted(direction: Direction) -> ZStream {
        let raw = Box::new(z::z_stream {
            next_in: null_mut(),
            avail_in: 0,
            total_in: 0,
            next_out: null_mut(),
            avail_out: 0,
            total_out: 0,
            msg: null_mut(),
            state: null_mut(),
            zalloc: allocate,
            zfree: free,
            opaque: null_mut(),
            data_type: 0,
            adler: 0,
            reserved: 0,
        });
        ZStream { raw: NonNull::from(Box::leak(raw)), direction }
    }

    fn unless_refused(self, code: Code) -> Result<ZStream, Code> {
        if code == z::Z_OK { Ok(self) } else { Err(code) }
    }

    /// The settings are the level, the method, the window, the memory level and the strategy.
    pub fn deflater(settings: [c_int; 5]) -> Result<ZStream, Code> {
        let stream = ZStream::unstarted(Direction::Deflate);
        let (raw, [level, method, window, memory, strategy]) = (stream.raw.as_ptr(), settings);
        // SAFETY: the stream is valid, and zlib checks the settings.
        stream.unless_refused(unsafe {
            z::deflateInit2_(raw, level, method, window, memory, strategy, z::zlibVersion(), SIZE)
        })
    }

    pub fn inflater(window: c_int) -> Result<ZStream, Code> {
        let stream = ZStream::unstarted(Direction::Inflate);
        // SAFETY: the stream is valid, and zlib checks the window.
        let code = unsafe { z::inflateInit2_(stream.raw.as_ptr(), window, z::zlibVersion(), SIZE) };
        stream.unless_refused(code)
    }

    pub fn direction(&self) -> Direction {
        self.direction
    }

    pub fn copy(&self) -> Result<ZStream, Code> {
        let copy = ZStream::unstarted(self.direction);
        let (to, from) = (copy.raw.as_ptr(), self.raw.as_ptr());
        // SAFETY: both are valid, and `from` is only read. A copy that fails may be left with the
        // state of `from`, which points back to `from`, so zlib will refuse to end it.
        copy.unless_refused(unsafe {
            match self.direction {
                Direction::Deflate => z::deflateCopy(to, from),
                Direction::Inflate => z::inflateCopy(to, from),
            }
        })
    }

    pub fn set_dictionary(&mut self, words: &[u8]) -> Code {
        let (raw, length) = (self.raw.as_ptr(), clamped(words));
        // SAFETY: zlib reads no more than the slice has, and keeps no pointer to it.
        unsafe {
            match self.direction {
                Direction::Deflate => z::deflateSetDictionary(raw, words.as_ptr(), length),
                Direction::Inflate => z::inflateSetDictionary(raw, words.as_ptr(), length),
            }
        }
    }

    /// Gives how many bytes it read, how many it wrote, and zlib's answer.
    pub fn run(&mut self, input: &[u8], output: &mut [u8], flush: c_int) -> (usize, usize, Code) {
        let (raw, offered, room) = (self.raw.as_ptr(), clamped(input), clamped(output));
        // SAFETY: zlib stays within the two slices and does not write to the first. Their lengths
        // are zero again before the borrows end.
        unsafe {
            ((*raw).next_in, (*raw).avail_in) = (input.as_ptr().cast_mut(), offered);
            ((*raw).next_out, (*raw).avail_out) = (output.as_mut_ptr(), room);
            let code = match self.direction {
                Direction::Deflate => z::deflate(raw, flush),
                Direction::Inflate => z::inflate(raw, flush),
            };
            let (read, written) = (offered - (*raw).avail_in, room - (*raw).avail_out);
            ((*raw).avail_in, (*raw).avail_out) = (0, 0);
            (read as usize, written as usize, code)
        }
    }

    /// What zlib last said was wrong.
    pub fn message(&self) -> Option<String> {
        // SAFETY: the stream is valid, and its message is null or a static C string.
        let message = unsafe { CStr::from_ptr(NonNull::new(self.raw.as_ref().msg)?.as_ptr()) };
        Some(message.to_string_lossy().into_owned())
    }
}

impl Drop for ZStream {
    fn drop(&mut self) {
        let raw = self.raw.as_ptr();
        // SAFETY: the stream came from a box, and is not used again.
        unsafe {
            match self.direction {
                Direction::Deflate => z::deflateEnd(raw),
                Direction::Inflate => z::inflateEnd(raw),
            };
            drop(Box::from_raw(raw));
        }
    }
}

/// As much of a length as zlib can take at once.
fn clamped(bytes: &[u8]) -> c_uint {
    c_uint::try_from(bytes.len()).unwrap_or(c_uint::MAX)
}

pub fn adler32(start: u32, bytes: &[u8]) -> u32 {
    // SAFETY: zlib reads no more than each piece has.
    let feed = |sum, piece: &[u8]| unsafe { z::adler32(sum, piece.as_ptr(), clamped(piece)) };
    bytes.chunks(1 << 30).fold(feed(start.into(), &[]), feed) as u32
}

pub fn version() -> String {
    // SAFETY: it is a static C string.
    unsafe { CStr::from_ptr(z::zlibVersion()) }.to_string_lossy().into_owned()
}
