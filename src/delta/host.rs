//! What δ needs from the world outside the store.

use super::Halt;

/// Input and output, the clock, and `compile`.
pub trait Host {
    /// Called every so often between steps, with an estimate of the memory in use. Gives the
    /// number of a signal that has come, or stops the run.
    fn poll(&mut self, _bytes_in_use: usize) -> Result<Option<i32>, Halt> {
        Ok(None)
    }

    /// The most memory that the run may use.
    fn memory_limit(&self) -> Option<usize> {
        None
    }
}
