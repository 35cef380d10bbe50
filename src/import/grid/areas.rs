//! Connected areas of cells. Cells that meet only at a corner are not connected.
//!
//! A map has far fewer runs of like cells than it has cells, so areas are made of runs.

use std::ops::Range;

use super::cells::Cells;

/// The label of a cell that is in no area.
pub(super) const NONE: u32 = u32::MAX;

/// Cells side by side in one row.
#[derive(Clone, Copy)]
pub(super) struct Run {
    start: u32,
    end: u32,
    area: u32,
}

impl Run {
    pub fn cells(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn area(self) -> usize {
        self.area as usize
    }
}

/// Areas are numbered in the order of their first cells.
pub(super) struct Areas {
    /// In the order of their cells.
    pub runs: Vec<Run>,
    pub first_cells: Vec<u32>,
    /// In cells.
    pub sizes: Vec<u32>,
}

impl Areas {
    /// The areas of the cells that are `included`.
    pub fn of(cells: &Cells, included: impl Fn(usize) -> bool) -> Self {
        Self::by_key(cells, |cell| included(cell).then_some(())).0
    }

    /// Joins neighbours with equal keys, and gives each area's key. A cell with no key is in no area.
    pub fn by_key<K: Copy + PartialEq>(cells: &Cells, key_of: impl Fn(usize) -> Option<K>) -> (Self, Vec<K>) {
        let (mut runs, mut keys) = (Vec::new(), Vec::new());
        for row in 0..cells.height {
            let (mut start, row_end) = (row * cells.width, (row + 1) * cells.width);
            while start < row_end {
                let key = key_of(start);
                let end = (start + 1..row_end).find(|&cell| key_of(cell) != key).unwrap_or(row_end);
                if let Some(key) = key {
                    runs.push(Run { start: start as u32, end: end as u32, area: NONE });
                    keys.push(key);
                }
                start = end;
            }
        }
        Self::of_runs(cells, runs, |run| keys[run])
    }

    /// As [`Self::by_key`], for the same cells with a new key for each area.
    pub fn regrouped<K: Copy + PartialEq>(&self, cells: &Cells, keys: &[K]) -> (Self, Vec<K>) {
        Self::of_runs(cells, self.runs.clone(), |run| keys[self.runs[run].area()])
    }

    fn of_runs<K: PartialEq>(cells: &Cells, mut runs: Vec<Run>, key_of: impl Fn(usize) -> K) -> (Self, Vec<K>) {
        // Each run points to an earlier one of its area, or to itself.
        let mut earlier: Vec<_> = (0..runs.len() as u32).collect();
        for_each_contact(cells, &runs, |first, second, _| {
            if key_of(first) == key_of(second) {
                let (first, second) = (root(&mut earlier, first), root(&mut earlier, second));
                earlier[first.max(second)] = first.min(second) as u32;
            }
        });

        let (mut first_cells, mut sizes, mut keys) = (Vec::new(), Vec::new(), Vec::new());
        for run in 0..runs.len() {
            if earlier[run] as usize == run {
                runs[run].area = sizes.len() as u32;
                first_cells.push(runs[run].start);
                sizes.push(0);
                keys.push(key_of(run));
            } else {
                runs[run].area = runs[earlier[run] as usize].area;
            }
            sizes[runs[run].area()] += runs[run].end - runs[run].start;
        }
        (Self { runs, first_cells, sizes }, keys)
    }

    pub fn at(&self, cell: usize) -> Option<usize> {
        let run = self.runs.get(self.runs.partition_point(|run| run.end as usize <= cell))?;
        run.cells().contains(&cell).then_some(run.area())
    }

    /// For each area, how many of its cells `are_counted`.
    pub fn counts(&self, are_counted: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut counts = vec![0; self.sizes.len()];
        for run in &self.runs {
            counts[run.area()] += run.cells().filter(|&cell| are_counted(cell)).count();
        }
        counts
    }

    /// For each cell, the value of its area, or else `outside`.
    pub fn painted<T: Copy>(&self, cells: &Cells, outside: T, value_of: impl Fn(usize) -> T) -> Vec<T> {
        let mut values = Vec::with_capacity(cells.count());
        for run in &self.runs {
            values.resize(run.start as usize, outside);
            values.resize(run.end as usize, value_of(run.area()));
        }
        values.resize(cells.count(), outside);
        values
    }
}

/// Calls `visit` with the numbers of each two runs that touch, and how many sides of cells they share.
pub(super) fn for_each_contact(cells: &Cells, runs: &[Run], mut visit: impl FnMut(usize, usize, u32)) {
    let width = cells.width as u32;
    let mut first_below = 0;
    for (index, run) in runs.iter().enumerate() {
        if index > 0 && runs[index - 1].end == run.start {
            visit(index - 1, index, 1);
        }

        while runs[first_below].end + width <= run.start {
            first_below += 1;
        }
        for (below, other) in
            (first_below..).zip(&runs[first_below..]).take_while(|(_, other)| other.start + width < run.end)
        {
            visit(below, index, run.end.min(other.end + width) - run.start.max(other.start + width));
        }
    }
}

/// Follows `pointers` from `index` to one that points to itself, and shortens the way for next time.
pub(super) fn root(pointers: &mut [u32], mut index: usize) -> usize {
    while pointers[index] as usize != index {
        pointers[index] = pointers[pointers[index] as usize];
        index = pointers[index] as usize;
    }
    index
}
