//! The host's own threads take no signals, so that each reaches the program and ends its wait.

use super::raw::signals::{Set, change_mask};

/// Calls a function that starts a thread, which then has every signal blocked.
pub fn deaf<T>(start: impl FnOnce() -> T) -> T {
    let blocked = change_mask(libc::SIG_BLOCK, Set::ALL);
    let thread = start();
    blocked.and_then(|blocked| change_mask(libc::SIG_SETMASK, blocked)).ok();
    thread
}
