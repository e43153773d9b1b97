//! When an engine stops at a safe point, and when it collects there.

/// How much work an engine may do before it next attends to the store and the host. A byte
/// allocated counts 1, and a call or a turn of a loop counts [`Pace::TICK`].
const SLICE: isize = 128 * 1024;

/// The least that is allocated between two collections.
const LEAST_GROWTH: usize = 1 << 19;

/// Old garbage that never grows is still found after this many partial collections.
const MOST_PARTIAL: u32 = 400;

/// The order keeps `budget` apart from `allocated`. Side by side they would be updated by one wide
/// instruction, which has to wait for the last narrow write of `budget`.
#[repr(C)]
pub struct Pace {
    /// What is left of the slice. An engine attends when this is negative.
    pub budget: isize,
    /// Whether the engine must attend before its next step.
    pub urgent: bool,
    /// Whether to collect at every opportunity, as a test of the roots.
    pub always: bool,
    /// Whether collections happen without being asked for.
    pub automatic: bool,
    pub(super) requested: bool,
    /// Whether a search has been asked for: a partial collection that frees nothing, and so takes
    /// no time for the size of the heap.
    search_requested: bool,
    /// Whether the last collection has left garbage that is not yet freed.
    pub(super) has_unfreed: bool,
    /// How many bytes have been allocated since the last collection.
    pub(super) allocated: usize,
    /// How many may be before the next.
    allowance: usize,
    /// How many bytes the last full collection kept.
    pub live: usize,
    /// How many more the partial ones since have kept.
    promoted: usize,
    /// How many there have been. It starts at the most, so that the first collection is full.
    partial_collections: u32,
    /// How many containers in or behind cycles the last collection that was asked for freed.
    pub freed: usize,
}

impl Default for Pace {
    fn default() -> Pace {
        Pace {
            budget: 0,
            urgent: false,
            always: false,
            automatic: true,
            requested: false,
            search_requested: false,
            has_unfreed: false,
            allocated: 0,
            allowance: LEAST_GROWTH,
            live: 0,
            promoted: 0,
            partial_collections: MOST_PARTIAL,
            freed: 0,
        }
    }
}

impl Pace {
    pub const TICK: isize = 16;

    /// Counts memory that has been allocated.
    #[inline(always)]
    pub fn charge(&mut self, bytes: usize) {
        self.allocated += bytes;
        self.budget -= bytes as isize;
    }

    /// Counts code that has been compiled, which only a full collection frees.
    pub fn charge_code(&mut self, bytes: usize) {
        self.promoted += bytes / 4;
        self.charge(bytes / 4);
    }

    /// Counts a call or a turn of a loop. Gives whether it is time to attend.
    #[inline(always)]
    pub fn tick(&mut self) -> bool {
        self.budget -= Pace::TICK;
        self.budget < 0
    }

    pub fn ask_for_attention(&mut self) {
        (self.urgent, self.budget) = (true, -1);
    }

    pub fn ask_for_collection(&mut self) {
        self.requested = true;
        self.ask_for_attention();
    }

    pub fn ask_for_search(&mut self) {
        self.search_requested = true;
        self.ask_for_attention();
    }

    /// Hears of an allocation that is about to be made. If that would lead to a full collection,
    /// there is one before it too, so that it can have the memory of what it replaces.
    pub fn expect(&mut self, bytes: usize) {
        if self.automatic && self.is_bulky(bytes) {
            self.allocated += bytes.min(u32::MAX as usize);
            self.ask_for_attention();
        }
    }

    fn is_bulky(&self, bytes: usize) -> bool {
        bytes > (4 * self.allowance).max(self.live / 2)
    }

    /// An upper estimate of the memory in use.
    pub fn bytes_in_use(&self) -> usize {
        self.live + self.promoted + self.allocated
    }

    /// Starts a new slice. Gives whether to collect first.
    pub fn renew(&mut self) -> bool {
        (self.urgent, self.budget) = (false, if self.always { 0 } else { SLICE });
        self.search_requested || self.is_due()
    }

    fn is_due(&self) -> bool {
        self.requested || self.automatic && (self.always || self.allocated > self.allowance)
    }

    /// Ends a search, and gives whether that is all there is to do.
    pub(super) fn note_search(&mut self, is_full: bool, marked: usize) -> bool {
        let suffices = std::mem::take(&mut self.search_requested) && !is_full && !self.is_due();
        if suffices {
            self.promoted += marked;
        }
        suffices
    }

    pub(super) fn is_full_due(&self) -> bool {
        let has_grown = self.promoted > (2 * LEAST_GROWTH).max(self.live / 2);
        let is_bulky = self.is_bulky(self.allocated);
        self.requested || has_grown || is_bulky || self.partial_collections >= MOST_PARTIAL
    }

    /// The next collection waits until it will be cheap beside the allocation that it follows.
    pub(super) fn note_collection(&mut self, is_full: bool, marked: usize, revisited: usize) {
        if is_full {
            (self.live, self.promoted, self.partial_collections) = (marked, 0, 0);
        } else {
            self.promoted += marked;
            self.partial_collections += 1;
        }
        self.allowance = LEAST_GROWTH.max((self.live + self.promoted) / 8).max(revisited / 2);
        (self.allocated, self.requested) = (0, false);
    }
}
