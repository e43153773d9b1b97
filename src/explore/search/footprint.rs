//! What a step read and wrote, and when two steps conflict.

/// A part of an object in the store. Two parts may share a number, which only adds conflicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location(u64);

impl Location {
    const PART_BITS: u32 = 30;

    /// What every step depends on. Ending the process writes it, so that conflicts with any step.
    pub const EVERYTHING: Location = Location::new(0, 0);

    pub const fn new(object: u32, part: u32) -> Location {
        Location((object as u64) << Location::PART_BITS | (part & (u32::MAX >> 2)) as u64)
    }

    pub fn object(self) -> u32 {
        (self.0 >> Location::PART_BITS) as u32
    }
}

/// How a step used a location. The two in the middle are for a table as a whole, and say that one
/// of its entries was used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Use {
    Read,
    ReadWithin,
    WriteWithin,
    Write,
}

impl Use {
    pub const ALL: [Use; 4] = [Use::Read, Use::ReadWithin, Use::WriteWithin, Use::Write];

    /// Whether the order of two uses of one location can matter.
    pub fn conflicts_with(self, other: Use) -> bool {
        use Use::{Read, Write, WriteWithin};
        matches!((self, other), (Write, _) | (_, Write) | (Read, WriteWithin) | (WriteWithin, Read))
    }

    pub fn is_write(self) -> bool {
        matches!(self, Use::Write | Use::WriteWithin)
    }
}

/// A set of uses of locations. Each is packed in a word, and they are kept in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Footprint(Vec<u64>);

fn unpack(word: u64) -> (Location, Use) {
    (Location(word >> 2), Use::ALL[word as usize & 3])
}

impl FromIterator<(Location, Use)> for Footprint {
    fn from_iter<I: IntoIterator<Item = (Location, Use)>>(uses: I) -> Footprint {
        Footprint::of_words(uses.into_iter().map(|(at, how)| at.0 << 2 | how as u64).collect())
    }
}

impl Footprint {
    pub fn of_words(mut words: Vec<u64>) -> Footprint {
        words.sort_unstable();
        words.dedup();
        Footprint(words)
    }

    pub fn words(&self) -> &[u64] {
        &self.0
    }

    pub fn uses(&self) -> impl Iterator<Item = (Location, Use)> {
        self.0.iter().copied().map(unpack)
    }

    /// The locations at which the two conflict. One may be given more than once.
    pub fn conflicts(&self, other: &Footprint) -> impl Iterator<Item = Location> {
        let conflict = move |(location, how): &(Location, Use)| {
            let start = other.0.partition_point(|word| unpack(*word).0 < *location);
            let same = other.0[start..].iter().map(|word| unpack(*word));
            same.take_while(|(at, _)| at == location).any(|(_, other)| how.conflicts_with(other))
        };
        self.uses().filter(conflict).map(|(location, _)| location)
    }

    pub fn conflicts_with(&self, other: &Footprint) -> bool {
        self.conflicts(other).next().is_some()
    }
}
