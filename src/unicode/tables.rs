//! What no crate has: some properties of Unicode 14, and the changes of each later version.
//! tools/unicode_tables.py writes the data, which is parsed on first use.

use std::sync::LazyLock;

use super::Unicode;

/// Ranges of code points, each with a value.
struct Table {
    ranges: Vec<(u32, u32, &'static str)>,
    /// A bit for each page of 256 code points that a range touches, to spare most searches.
    pages: [u64; 0x1100 / 64],
}

impl Table {
    fn parse(lines: impl Iterator<Item = &'static str>) -> Table {
        let mut table = Table { ranges: lines.filter_map(range).collect(), pages: [0; _] };
        for page in table.ranges.iter().flat_map(|(first, last, _)| first >> 8..=last >> 8) {
            table.pages[page as usize / 64] |= 1 << (page % 64);
        }
        table
    }

    #[inline]
    fn get(&self, point: u32) -> Option<&'static str> {
        let page = point as usize >> 8;
        self.pages.get(page / 64).filter(|bits| *bits >> (page % 64) & 1 == 1)?;
        let &(first, _, value) = self.ranges.get(self.ranges.partition_point(|it| it.1 < point))?;
        (first <= point).then_some(value)
    }
}

fn range(line: &str) -> Option<(u32, u32, &str)> {
    let mut parts = line.splitn(3, ' ');
    let mut point = || u32::from_str_radix(parts.next()?, 16).ok();
    Some((point()?, point()?, parts.next()?))
}

/// What each version after 14 changed.
static CHANGES: [&str; 3] = [
    include_str!("data/changes/15.0.0.txt"),
    include_str!("data/changes/15.1.0.txt"),
    include_str!("data/changes/16.0.0.txt"),
];

/// How one property has changed, in each version after 14.
pub struct Changes(LazyLock<[Table; 3]>);

macro_rules! changes {
    ($name:literal) => {
        Changes(LazyLock::new(|| {
            let own = |line: &'static str| line.strip_prefix(concat!($name, " "));
            CHANGES.map(|source| Table::parse(source.lines().filter_map(own)))
        }))
    };
}

impl Changes {
    /// The value in a version, if it has changed since 14. It may have changed to none.
    #[inline]
    pub fn get(&self, version: Unicode, point: u32) -> Option<Option<&'static str>> {
        if version == Unicode::V14 {
            return None;
        }
        let value = self.0[..version as usize].iter().rev().find_map(|table| table.get(point))?;
        Some((value != "-").then_some(value))
    }

    /// A property that holds or does not, given what it is in 14.
    #[inline]
    pub fn holds(&self, version: Unicode, point: u32, at_first: impl FnOnce() -> bool) -> bool {
        self.get(version, point).map_or_else(at_first, |value| value.is_some())
    }
}

pub static CATEGORY: Changes = changes!("category");
pub static IS_LOWER: Changes = changes!("is_lower");
pub static IS_UPPER: Changes = changes!("is_upper");
pub static LOWER: Changes = changes!("lower");
pub static UPPER: Changes = changes!("upper");
pub static TITLE: Changes = changes!("title");
pub static STARTS_IDENTIFIER: Changes = changes!("starts_identifier");
pub static CONTINUES_IDENTIFIER: Changes = changes!("continues_identifier");

/// A property that has a table for Unicode 14 too.
pub struct Property(LazyLock<Table>, Changes);

macro_rules! property {
    ($name:literal) => {
        Property(
            LazyLock::new(|| Table::parse(include_str!(concat!("data/", $name, ".txt")).lines())),
            changes!($name),
        )
    };
}

impl Property {
    pub fn get(&self, version: Unicode, point: u32) -> Option<&'static str> {
        self.1.get(version, point).unwrap_or_else(|| self.0.get(point))
    }
}

pub static BIDIRECTIONAL: Property = property!("bidirectional");
pub static DECOMPOSITION: Property = property!("decomposition");
pub static EAST_ASIAN_WIDTH: Property = property!("east_asian_width");
pub static MIRRORED: Property = property!("mirrored");
pub static NUMERIC: Property = property!("numeric");

/// Where Unicode 3.2 differs from 14.
pub static BIDIRECTIONAL_3_2: Property = property!("bidirectional_3_2");
pub static CATEGORY_3_2: Property = property!("category_3_2");
pub static DECIMAL_3_2: Property = property!("decimal_3_2");
pub static EAST_ASIAN_WIDTH_3_2: Property = property!("east_asian_width_3_2");
pub static MIRRORED_3_2: Property = property!("mirrored_3_2");
pub static NORMAL_FORM_3_2: Property = property!("normal_form_3_2");

/// Each line is a name, a semicolon, and code points.
pub static NAMED_SEQUENCES: &str = include_str!("data/named_sequences.txt");
