//! How a long primitive learns that the time is up.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A flag that another thread raises at a run's deadline. The default is never raised.
///
/// Once it has rung, plain data can no longer be hashed or compared, so that a primitive which
/// goes through it ends early. δ then stops the run, whatever the primitive gave.
#[derive(Clone, Debug, Default)]
pub struct Alarm(Option<Arc<AtomicBool>>);

impl Alarm {
    /// An alarm that rings when `bell` becomes true.
    pub fn on(bell: Arc<AtomicBool>) -> Alarm {
        Alarm(Some(bell))
    }

    /// Whether it can ring.
    #[inline]
    pub fn is_set(&self) -> bool {
        self.0.is_some()
    }

    #[inline(always)]
    pub fn has_rung(&self) -> bool {
        self.0.as_ref().is_some_and(|bell| bell.load(Ordering::Relaxed))
    }

    /// `None` once it has rung.
    #[inline(always)]
    pub fn silent(&self) -> Option<()> {
        (!self.has_rung()).then_some(())
    }
}
