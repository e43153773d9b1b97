//! The count of switch points, which says when a thread's turn is over.

/// How many switch points are left.
#[derive(Clone, Copy, Debug, Default)]
pub struct Quantum {
    /// Zero while none are counted.
    left: u64,
    /// Whether any have ever been counted. Until then an engine need not know where they are.
    pub has_been_set: bool,
}

impl Quantum {
    /// Gives how many were left.
    pub fn set(&mut self, points: u64) -> u64 {
        self.has_been_set |= points > 0;
        std::mem::replace(&mut self.left, points)
    }

    /// Counts a switch point. Gives whether it was the last.
    #[inline(always)]
    pub fn pass(&mut self) -> bool {
        let is_last = self.left == 1;
        self.left = self.left.saturating_sub(1);
        is_last
    }
}
