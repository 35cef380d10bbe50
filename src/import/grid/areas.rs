//! Connected areas of cells. Cells that meet only at a corner are not connected.

use super::cells::Cells;

/// The label of a cell that is in no area.
pub(super) const NONE: u32 = u32::MAX;

pub(super) struct Areas {
    /// The area of each cell. Areas are numbered in the order of their first cells.
    pub labels: Vec<u32>,
    pub first_cells: Vec<u32>,
    /// In cells.
    pub sizes: Vec<u32>,
}

impl Areas {
    /// Joins neighbours with equal keys. A cell with no key is in no area.
    pub fn of<K: Copy + PartialEq>(cells: &Cells, key_of: impl Fn(usize) -> Option<K>) -> Self {
        // Each cell points to an earlier one of its area, or to itself.
        let mut labels = vec![NONE; cells.count()];
        let mut keys_below = vec![None; cells.width];
        for row_start in (0..cells.count()).step_by(cells.width) {
            let (mut key_left, mut key_below_left) = (None, None);
            for (cell, slot) in (row_start..).zip(&mut keys_below) {
                let key = key_of(cell);
                let key_below = std::mem::replace(slot, key);
                if key.is_some() {
                    labels[cell] = match (key == key_left, key == key_below) {
                        (false, false) => cell as u32,
                        (false, true) => labels[cell - cells.width],
                        (true, true) if key != key_below_left => join(&mut labels, cell - 1, cell - cells.width),
                        (true, _) => labels[cell - 1],
                    };
                }
                (key_left, key_below_left) = (key, key_below);
            }
        }
        Self::numbered(labels)
    }

    /// Going forwards, the cell that one points to has its number already.
    fn numbered(mut labels: Vec<u32>) -> Self {
        let (mut first_cells, mut sizes) = (Vec::new(), Vec::new());
        for cell in 0..labels.len() {
            match labels[cell] {
                NONE => continue,
                earlier if (earlier as usize) < cell => labels[cell] = labels[earlier as usize],
                itself => {
                    labels[cell] = sizes.len() as u32;
                    first_cells.push(itself);
                    sizes.push(0);
                }
            }
            sizes[labels[cell] as usize] += 1;
        }
        Self { labels, first_cells, sizes }
    }

    pub fn at(&self, cell: usize) -> Option<usize> {
        (self.labels[cell] != NONE).then_some(self.labels[cell] as usize)
    }
}

/// Follows `pointers` from `cell` to one that points to itself, and shortens the way for next time.
pub(super) fn root(pointers: &mut [u32], mut cell: usize) -> usize {
    while pointers[cell] as usize != cell {
        pointers[cell] = pointers[pointers[cell] as usize];
        cell = pointers[cell] as usize;
    }
    cell
}

fn join(pointers: &mut [u32], first: usize, second: usize) -> u32 {
    let (first, second) = (root(pointers, first), root(pointers, second));
    let earlier = first.min(second) as u32;
    pointers[first.max(second)] = earlier;
    earlier
}
