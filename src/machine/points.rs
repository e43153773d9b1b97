//! The points of a marked function: the places between its instructions that an observer may hear
//! of. They are no part of the code. Each edge that passes one leads straight to what follows.

use std::ops::Range;

use super::instruction::{Pc, Port};
use super::program::Note;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointKind {
    /// The parameters are bound. It is the first point of each function.
    Entry,
    Line,
    /// A loop goes round.
    Turn,
}

pub struct Point {
    pub kind: PointKind,
    pub note: Note,
    /// The first instruction after it.
    pub next: Pc,
    /// The edges that lead to it, as positions in [`Points::edges`].
    pub edges: Range<u32>,
}

#[derive(Default)]
pub struct Points {
    pub points: Vec<Point>,
    /// Each comes from an instruction, or from the address of an earlier point.
    pub edges: Vec<(Pc, Port)>,
}

impl Points {
    /// The address of the first point. No instruction has one so high.
    const FIRST: Pc = 1 << 31;

    /// Adds a point that these edges lead to, and gives its address.
    pub fn add(&mut self, kind: PointKind, note: Note, edges: &[(Pc, Port)]) -> Pc {
        let start = self.edges.len() as u32;
        self.edges.extend_from_slice(edges);
        self.points.push(Point { kind, note, next: 0, edges: start..self.edges.len() as u32 });
        Points::FIRST + self.points.len() as Pc - 1
    }

    /// The position of the point that has an address, if it is not that of an instruction.
    #[inline(always)]
    pub fn position(address: Pc) -> Option<usize> {
        address.checked_sub(Points::FIRST).map(|position| position as usize)
    }

    pub fn edges_to(&self, point: &Point) -> &[(Pc, Port)] {
        &self.edges[point.edges.start as usize..point.edges.end as usize]
    }
}
