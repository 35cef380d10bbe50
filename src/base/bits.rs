//! A matrix of bits in one allocation, whose rows can be combined a word at a time.

use std::borrow::Borrow;

#[derive(Clone, Default)]
pub(crate) struct BitMatrix {
    stride: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    pub fn new(rows: usize, columns: usize) -> Self {
        let stride = columns.div_ceil(64);
        Self { stride, words: vec![0; rows * stride] }
    }

    pub fn identity(size: usize) -> Self {
        let mut matrix = Self::new(size, size);
        (0..size as u32).for_each(|index| matrix.set(index, index, true));
        matrix
    }

    pub fn get(&self, row: u32, column: u32) -> bool {
        self.words[row as usize * self.stride + column as usize / 64] >> (column % 64) & 1 != 0
    }

    pub fn set(&mut self, row: u32, column: u32, value: bool) {
        put(self.row_mut(row), column, value);
    }

    pub fn row(&self, row: u32) -> &[u64] {
        &self.words[row as usize * self.stride..][..self.stride]
    }

    pub fn row_mut(&mut self, row: u32) -> &mut [u64] {
        &mut self.words[row as usize * self.stride..][..self.stride]
    }

    /// Sets in `row` the bits of `other`, and says whether any was new.
    pub fn or_row(&mut self, row: u32, other: &[u64]) -> bool {
        let mut new = 0;
        for (word, other) in self.row_mut(row).iter_mut().zip(other) {
            new |= other & !*word;
            *word |= other;
        }
        new != 0
    }

    /// How many bits are set.
    pub fn count(&self) -> usize {
        count(&self.words)
    }

    pub fn copy_row(&mut self, from: u32, to: u32) {
        let start = from as usize * self.stride;
        self.words.copy_within(start..start + self.stride, to as usize * self.stride);
    }

    /// Of a square matrix.
    pub fn transposed(&self) -> Self {
        let size = self.words.len() / self.stride.max(1);
        let mut flipped = Self::new(size, size);
        for first_row in (0..size).step_by(64) {
            for column in 0..self.stride {
                let mut tile = [0; 64];
                let rows = self.words[first_row * self.stride + column..].iter().step_by(self.stride);
                tile.iter_mut().zip(rows).for_each(|(word, row)| *word = *row);

                transpose(&mut tile);
                let rows = flipped.words[64 * column * self.stride + first_row / 64..].iter_mut().step_by(self.stride);
                rows.zip(tile).for_each(|(row, word)| *row = word);
            }
        }
        flipped
    }

    /// Becomes a copy of `other`, which has the same shape.
    pub fn copy_from(&mut self, other: &Self) {
        self.words.copy_from_slice(&other.words);
    }
}

/// Swaps the upper right and the lower left quarter of the tile, then of each quarter, and so on.
fn transpose(tile: &mut [u64; 64]) {
    let mut low_halves = u64::MAX;
    for half in [32, 16, 8, 4, 2, 1] {
        low_halves ^= low_halves << half;
        for square in tile.chunks_exact_mut(2 * half) {
            let (upper, lower) = square.split_at_mut(half);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = (*upper >> half ^ *lower) & low_halves;
                *upper ^= difference << half;
                *lower ^= difference;
            }
        }
    }
}

pub(crate) fn has(words: &[u64], index: u32) -> bool {
    words[index as usize / 64] >> (index % 64) & 1 != 0
}

pub(crate) fn put(words: &mut [u64], index: u32, value: bool) {
    let word = &mut words[index as usize / 64];
    *word = *word & !(1 << (index % 64)) | u64::from(value) << (index % 64);
}

/// A row whose first `length` bits are set.
pub(crate) fn full_row(length: usize) -> Vec<u64> {
    (0..length).step_by(64).map(|start| u64::MAX >> (start + 64).saturating_sub(length)).collect()
}

pub(crate) fn count(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}

/// The indices of the bits that are set, in rising order.
pub(crate) fn ones(words: impl IntoIterator<Item: Borrow<u64>>) -> impl Iterator<Item = u32> {
    let mut words = words.into_iter();
    let (mut rest, mut end) = (0u64, 0);
    std::iter::from_fn(move || {
        while rest == 0 {
            rest = *words.next()?.borrow();
            end += 64;
        }
        let index = end - 64 + rest.trailing_zeros();
        rest &= rest - 1;
        Some(index)
    })
}
