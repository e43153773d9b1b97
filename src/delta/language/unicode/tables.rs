//! The properties that no crate has for Unicode 14. tools/unicode_tables.py writes their data.

use std::sync::OnceLock;

/// A property, parsed on first use.
pub struct Table {
    source: &'static str,
    ranges: OnceLock<Vec<(u32, u32, &'static str)>>,
}

impl Table {
    const fn new(source: &'static str) -> Table {
        Table { source, ranges: OnceLock::new() }
    }

    pub fn get(&self, point: u32) -> Option<&'static str> {
        let ranges = self.ranges.get_or_init(|| self.source.lines().filter_map(range).collect());
        let &(first, _, value) = ranges.get(ranges.partition_point(|range| range.1 < point))?;
        (first <= point).then_some(value)
    }
}

fn range(line: &str) -> Option<(u32, u32, &str)> {
    let mut parts = line.splitn(3, ' ');
    let mut point = || u32::from_str_radix(parts.next()?, 16).ok();
    Some((point()?, point()?, parts.next()?))
}

pub static BIDIRECTIONAL: Table = Table::new(include_str!("data/bidirectional.txt"));
pub static BIDIRECTIONAL_3_2: Table = Table::new(include_str!("data/bidirectional_3_2.txt"));
pub static CATEGORY_3_2: Table = Table::new(include_str!("data/category_3_2.txt"));
pub static DECOMPOSITION: Table = Table::new(include_str!("data/decomposition.txt"));
pub static EAST_ASIAN_WIDTH: Table = Table::new(include_str!("data/east_asian_width.txt"));
pub static MIRRORED: Table = Table::new(include_str!("data/mirrored.txt"));
pub static NUMERIC: Table = Table::new(include_str!("data/numeric.txt"));
