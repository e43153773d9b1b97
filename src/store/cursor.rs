//! Cursors: positions in plain data, which move on without running any user code.

use super::{Meta, Ref, Store, Value, layout};

/// Which part of each entry a cursor over a table gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Key,
    Value,
    Pair,
}

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Cursor {
    /// An arithmetic progression of `total` integers.
    Count { next: i64, step: i64, remaining: u64, total: u64 } = layout::COUNT,
    /// A list, tuple, string or byte string, from `position` up.
    Forward { source: Ref, position: usize } = layout::FORWARD,
    /// The same, from `remaining - 1` down.
    Backward { source: Ref, remaining: usize },
    /// A table that had `size` entries, of which `remaining` are still to come. Going backward,
    /// `position` is one past the next entry.
    Entries { source: Ref, position: u32, size: u32, remaining: u32, part: Part, backward: bool },
    /// A set that had `size` keys.
    Members { source: Ref, position: usize, size: u32, remaining: u32 },
    /// The end has been seen, and the data let go.
    Done,
}

impl Cursor {
    pub fn source(&self) -> Option<Ref> {
        match *self {
            Cursor::Count { .. } | Cursor::Done => None,
            Cursor::Forward { source, .. }
            | Cursor::Backward { source, .. }
            | Cursor::Entries { source, .. }
            | Cursor::Members { source, .. } => Some(source),
        }
    }
}

impl Store {
    /// The item at an index of a list, tuple, string or byte string.
    #[inline]
    pub fn item(&mut self, sequence: Ref, index: usize) -> Option<Value> {
        match &self.object(sequence).meta {
            Meta::List(items) => items.get(index).copied(),
            Meta::Tuple(items) => items.get(index).copied(),
            Meta::Bytes(bytes) | Meta::Buffer(bytes) => {
                Some(Value::int((*bytes.get(index)?).into()))
            }
            _ => self.str(sequence.into())?.get(index).map(|point| self.new_char(point)),
        }
    }

    /// The next item under a cursor, or `'missing`. An error says how the data has changed.
    pub fn advance(&mut self, cursor: &mut Cursor) -> Result<Value, &'static str> {
        let item = match cursor {
            Cursor::Count { remaining: 0, .. } => return Ok(Value::MISSING),
            Cursor::Count { next, step, remaining, .. } => {
                *remaining -= 1;
                Some(Value::int(std::mem::replace(next, next.wrapping_add(*step))))
            }
            Cursor::Forward { source, position } => {
                self.item(*source, *position).inspect(|_| *position += 1)
            }
            Cursor::Backward { source, remaining } => {
                *remaining = remaining.wrapping_sub(1);
                self.item(*source, *remaining)
            }
            Cursor::Entries { source, position, size, remaining, part, backward } => {
                let table = self.table(*source);
                if table.len() != *size as usize {
                    *size = u32::MAX;
                    return Err("dictionary changed size during iteration");
                }
                let entry = loop {
                    let at = if *backward { position.wrapping_sub(1) } else { *position };
                    let Some(entry) = table.entries().get(at as usize) else { break None };
                    *position = if *backward { at } else { at + 1 };
                    if entry.is_live() {
                        break Some(*entry);
                    }
                };
                if entry.is_some() && *remaining == 0 {
                    *cursor = Cursor::Done;
                    return Err("dictionary keys changed during iteration");
                }
                *remaining = remaining.saturating_sub(1);
                entry.map(|entry| match part {
                    Part::Key => entry.key(),
                    Part::Value => entry.value(),
                    Part::Pair => self.new_tuple(&[entry.key(), entry.value()]),
                })
            }
            Cursor::Members { source, position, size, remaining } => {
                let Meta::Set(set) = &self.object(*source).meta else { return Ok(Value::MISSING) };
                if set.len() != *size as usize {
                    *size = u32::MAX;
                    return Err("Set changed size during iteration");
                }
                *remaining = remaining.saturating_sub(1);
                let mut rest = set.places().iter().skip(*position).inspect(|_| *position += 1);
                rest.find_map(|place| place.key())
            }
            Cursor::Done => None,
        };
        if item.is_none() {
            *cursor = Cursor::Done;
        }
        Ok(item.unwrap_or(Value::MISSING))
    }
}
