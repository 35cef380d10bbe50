//! The floor, cut into connected pieces of one kind.

use rustc_hash::FxHashMap;

use super::areas::{Areas, NONE};
use super::cells::Cells;
use crate::base::{LimitExceeded, Limits};

/// Slivers are joined before regions are counted, so this many pieces are allowed even under a lower limit.
const PIECES_ALWAYS_ALLOWED: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Kind {
    /// In per cent.
    pub speed: u8,
    /// The lowest speed within the margin. It equals `speed` where no slower zone is near.
    pub approach: u8,
    pub room: u32,
}

impl Kind {
    pub fn of_speed(speed: u8) -> Self {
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
        let areas = Areas::of(cells, &kind_of);
        if areas.sizes.len() > limits.max_regions.max(PIECES_ALWAYS_ALLOWED) {
            return Err(LimitExceeded::Regions(limits.max_regions));
        }
        let kinds = areas.first_cells.iter().filter_map(|&cell| kind_of(cell as usize)).collect();
        let borders = borders(cells, &areas.labels);
        Ok(Self { areas, kinds, borders })
    }

    /// The cell of each piece that lies deepest inside it. Of equal ones, the nearest to its middle.
    pub fn deepest_cells(&self, cells: &Cells) -> Vec<usize> {
        let depths = depths(cells, &self.areas.labels);

        let mut sums = vec![[0; 2]; self.kinds.len()];
        let mut deepest = vec![0; self.kinds.len()];
        for_each_cell(cells, &self.areas, |piece, cell, [x, y]| {
            sums[piece] = [sums[piece][0] + x, sums[piece][1] + y];
            deepest[piece] = depths[cell].max(deepest[piece]);
        });

        let mut best = vec![(i64::MAX, 0); self.kinds.len()];
        for_each_cell(cells, &self.areas, |piece, cell, [x, y]| {
            if depths[cell] == deepest[piece] {
                let [middle_x, middle_y] = sums[piece].map(|sum| sum / i64::from(self.areas.sizes[piece]));
                best[piece] = best[piece].min(((x - middle_x).pow(2) + (y - middle_y).pow(2), cell));
            }
        });
        best.into_iter().map(|(_, cell)| cell).collect()
    }
}

/// Calls `visit` with the area, the index, and the column and row of each cell that is in an area.
fn for_each_cell(cells: &Cells, areas: &Areas, mut visit: impl FnMut(usize, usize, [i64; 2])) {
    for row in 0..cells.height {
        for column in 0..cells.width {
            let cell = row * cells.width + column;
            if let Some(area) = areas.at(cell) {
                visit(area, cell, [column as i64, row as i64]);
            }
        }
    }
}

fn borders(cells: &Cells, labels: &[u32]) -> Vec<Border> {
    let mut lengths = FxHashMap::default();
    for (cell, &label) in labels.iter().enumerate().filter(|(_, label)| **label != NONE) {
        for other in [labels[cell + 1], labels[cell + cells.width]] {
            if other != label && other != NONE {
                *lengths.entry([label.min(other), label.max(other)]).or_insert(0) += 1;
            }
        }
    }

    let border = |(sides, length): ([u32; 2], u32)| Border { sides: sides.map(|side| side as usize), length };
    let mut borders: Vec<_> = lengths.into_iter().map(border).collect();
    borders.sort_unstable();
    borders
}

/// How many steps along rows and columns lead from each cell out of its piece.
fn depths(cells: &Cells, labels: &[u32]) -> Vec<u16> {
    let mut depths = vec![0_u16; cells.count()];
    let by_way_of = |depths: &[u16], cell: usize, next: usize| {
        if labels[next] == labels[cell] { depths[next].saturating_add(1) } else { 1 }
    };
    let inside = (0..cells.count()).filter(|&cell| labels[cell] != NONE);
    for cell in inside.clone() {
        depths[cell] = by_way_of(&depths, cell, cell - 1).min(by_way_of(&depths, cell, cell - cells.width));
    }
    for cell in inside.rev() {
        let ahead = by_way_of(&depths, cell, cell + 1).min(by_way_of(&depths, cell, cell + cells.width));
        depths[cell] = depths[cell].min(ahead);
    }
    depths
}
