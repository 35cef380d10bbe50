//! Lists of different lengths, stored end to end in one allocation.

use std::ops::Index;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rows<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T> Rows<T> {
    pub fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.starts.push(self.items.len());
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Every item of every row.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// Where a row lies in [`Self::items`].
    pub fn span(&self, row: u32) -> std::ops::Range<usize> {
        self.starts[row as usize]..self.starts[row as usize + 1]
    }

    /// Each row with its number.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (u32, &[T])> {
        (0..self.len() as u32).map(|row| (row, &self[row]))
    }
}

impl<T: Copy + Default> Rows<T> {
    /// Sorts `(row, item)` pairs into `rows` rows. Items keep their order within a row.
    pub fn grouped(rows: usize, pairs: &[(u32, T)]) -> Self {
        let mut starts = vec![0; rows + 1];
        for &(row, _) in pairs {
            starts[row as usize + 1] += 1;
        }
        for row in 0..rows {
            starts[row + 1] += starts[row];
        }
        let mut free = starts.clone();
        let mut items = vec![T::default(); pairs.len()];
        for &(row, item) in pairs {
            items[free[row as usize]] = item;
            free[row as usize] += 1;
        }
        Self { starts, items }
    }
}

impl Rows<u32> {
    /// Where row `n` has the nodes that `n` leads to: those of `start` and all that they reach, the nearest first.
    pub fn reachable(&self, start: &[u32]) -> Vec<u32> {
        let mut is_reached = vec![false; self.len()];
        let mut is_new = |node: &u32| !std::mem::replace(&mut is_reached[*node as usize], true);
        let (mut nodes, mut done): (Vec<_>, _) = (start.iter().copied().filter(&mut is_new).collect(), 0);
        while let Some(&node) = nodes.get(done) {
            nodes.extend(self[node].iter().copied().filter(&mut is_new));
            done += 1;
        }
        nodes
    }
}

impl<T> Index<u32> for Rows<T> {
    type Output = [T];

    fn index(&self, row: u32) -> &[T] {
        &self.items[self.span(row)]
    }
}

impl<T, Row: IntoIterator<Item = T>> FromIterator<Row> for Rows<T> {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> Self {
        let mut all = Self::default();
        rows.into_iter().for_each(|row| all.push(row));
        all
    }
}

/// Sorts `items` and drops repeats.
pub(crate) fn into_set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

/// Whether the sorted `set` holds `item`.
pub(crate) fn holds(set: &[u32], item: u32) -> bool {
    set.binary_search(&item).is_ok()
}

/// The items that all of the sorted `sets` hold, or `None` if there is no set.
pub(crate) fn common<'a>(sets: impl IntoIterator<Item = &'a [u32]>) -> Option<Vec<u32>> {
    let mut sets = sets.into_iter();
    let mut shared = sets.next()?.to_vec();
    for set in sets {
        shared.retain(|&item| holds(set, item));
    }
    Some(shared)
}
