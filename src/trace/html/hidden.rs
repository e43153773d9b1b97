//! The hidden steps that a page can open. A run has too many to keep them all, so the early ones
//! are kept, and after those the first to come from each place.

use rustc_hash::FxHashSet;
use serde_json::{Value as Json, json};

use super::Strings;
use super::documents::Documents;
use crate::trace::{Focus, Step};

/// How many are kept of one folded step.
const EACH: usize = 2_000;
/// How many are kept before a place must be new.
const EARLY: usize = 30_000;
/// How many are kept in all.
const ALL: usize = 60_000;

#[derive(Default)]
pub(super) struct Hidden {
    /// The step that is kept whatever the count, and how much of it.
    pub wanted: Option<(u64, usize)>,
    count: usize,
    /// The places of the steps that have been kept.
    places: FxHashSet<usize>,
    strings: Strings,
    /// By the position of a shown step: the rule, place, depth, redex and result of each.
    steps: serde_json::Map<String, Json>,
}

impl Hidden {
    /// How many to keep after the step with this number, which comes from this place.
    pub fn room(&self, number: u64, place: usize) -> usize {
        match self.wanted {
            Some((wanted, room)) if wanted == number => room,
            _ if self.count < EARLY || self.count < ALL && !self.places.contains(&place) => EACH,
            _ => 0,
        }
    }

    pub fn add(&mut self, step: &Step, place: usize, documents: &mut Documents, focus: &Focus) {
        if step.inner.is_empty() {
            return;
        }
        self.places.insert(place);
        self.count += step.inner.len().min(EACH);
        let fields = step.inner.iter().flat_map(|inner| {
            let (redex, result) =
                (self.strings.number(&inner.redex), self.strings.number(&inner.result));
            [inner.rule as usize, documents.place(&inner.site, focus), inner.frames, redex, result]
        });
        self.steps.insert((step.number - 1).to_string(), fields.collect());
    }

    /// What page/opened.js reads.
    pub fn into_json(self) -> Json {
        json!({ "strings": self.strings.into_json(), "steps": self.steps })
    }
}
