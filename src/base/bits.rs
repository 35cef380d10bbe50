//! A matrix of bits in one allocation, whose rows can be combined a word at a time.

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

    pub fn get(&self, row: u32, column: u32) -> bool {
        self.words[row as usize * self.stride + column as usize / 64] >> (column % 64) & 1 != 0
    }

    pub fn set(&mut self, row: u32, column: u32, value: bool) {
        let word = &mut self.words[row as usize * self.stride + column as usize / 64];
        *word = *word & !(1 << (column % 64)) | u64::from(value) << (column % 64);
    }

    pub fn row(&self, row: u32) -> &[u64] {
        &self.words[row as usize * self.stride..][..self.stride]
    }

    pub fn row_mut(&mut self, row: u32) -> &mut [u64] {
        &mut self.words[row as usize * self.stride..][..self.stride]
    }

    pub fn or_row(&mut self, row: u32, other: &[u64]) {
        self.row_mut(row).iter_mut().zip(other).for_each(|(word, other)| *word |= other);
    }

    /// Becomes a copy of `other`, which has the same shape.
    pub fn copy_from(&mut self, other: &Self) {
        self.words.copy_from_slice(&other.words);
    }
}

pub(crate) fn has(words: &[u64], index: u32) -> bool {
    words[index as usize / 64] >> (index % 64) & 1 != 0
}

pub(crate) fn count(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}

/// The indices of the bits that are set, in rising order.
pub(crate) fn ones(words: &[u64]) -> impl Iterator<Item = u32> {
    (0..).zip(words).flat_map(|(index, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| index * 64 + rest.trailing_zeros())
    })
}
