//! What the command must do before Rust's runtime starts.
//!
//! The runtime opens `/dev/null` in place of a standard stream that is closed, and then a program
//! could not tell. So that is done here first, with the flag by which the host knows a descriptor
//! for lpy's own.
#![allow(unsafe_code)]

// SAFETY: the function needs nothing of the runtime.
#[used]
#[cfg_attr(target_os = "macos", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_os = "macos"), unsafe(link_section = ".init_array"))]
static PREPARE: extern "C" fn() = prepare;

extern "C" fn prepare() {
    // SAFETY: there is one thread, and nothing owns a descriptor yet.
    unsafe {
        for number in 0..3 {
            if libc::fcntl(number, libc::F_GETFD) == -1 {
                libc::open(c"/dev/null".as_ptr(), libc::O_RDWR | libc::O_CLOEXEC);
            }
        }
        // As in CPython, a write past the limit on a file's size is then an error, and not the end.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}
