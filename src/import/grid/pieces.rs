//! The floor, cut into connected pieces of one kind.

use rustc_hash::FxHashMap;

use super::areas::{Areas, for_each_contact};
use super::cells::Cells;
use super::reading::Speed;
use crate::base::{LimitExceeded, Limits};

/// Slivers are joined before regions are counted, so this many pieces are allowed even under a lower limit.
const PIECES_ALWAYS_ALLOWED: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Kind {
    pub speed: Speed,
    /// The speed of the zone that this is an approach to, or else `speed`.
    pub approach: Speed,
    pub room: u32,
}

impl Kind {
    pub fn of_speed(speed: Speed) -> Self {
        Self { speed, approach: speed, room: 0 }
    }

    pub fn is_approach(self) -> bool {
        self.approach < self.speed
    }
}

pub(super) struct Pieces {
    pub areas: Areas,
    pub kinds: Vec<Kind>,
    /// Each two pieces that touch, in order.
    pub borders: Vec<Border>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Border {
    pub sides: [usize; 2],
    /// In sides of a cell.
    pub length: u32,
}

impl Pieces {
    pub fn of(cells: &Cells, kind_of: impl Fn(usize) -> Option<Kind>, limits: &Limits) -> Result<Self, LimitExceeded> {
        let (areas, kinds) = Areas::by_key(cells, kind_of);
        if kinds.len() > limits.max_regions.max(PIECES_ALWAYS_ALLOWED) {
            return Err(LimitExceeded::Regions(limits.max_regions));
        }
        Ok(Self { borders: borders(cells, &areas), areas, kinds })
    }

    /// The pieces that are left when each has taken a new kind, and like neighbours have become one.
    pub fn with_kinds(&self, cells: &Cells, kinds: &[Kind]) -> Self {
        let (areas, kinds) = self.areas.regrouped(cells, kinds);
        Self { borders: borders(cells, &areas), areas, kinds }
    }
}

fn borders(cells: &Cells, areas: &Areas) -> Vec<Border> {
    let mut lengths = FxHashMap::default();
    for_each_contact(cells, &areas.runs, |first, second, length| {
        let (first, second) = (areas.runs[first].area(), areas.runs[second].area());
        if first != second {
            *lengths.entry([first.min(second), first.max(second)]).or_insert(0) += length;
        }
    });

    let mut borders: Vec<_> = lengths.into_iter().map(|(sides, length)| Border { sides, length }).collect();
    borders.sort_unstable();
    borders
}
