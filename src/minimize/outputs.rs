//! Sets of outputs as single words, for the searches that need speed.

use crate::filter::Machine;

/// Some outputs, all from one block of 64.
///
/// A state whose outputs span blocks keeps only those of its first block. That can only take choices
/// away, so filters found this way are valid; a proof may rest on it only if [`is_exact`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct OutputSet {
    block: u32,
    mask: u64,
}

impl OutputSet {
    /// What an empty class could output.
    pub const ANY: Self = Self { block: u32::MAX, mask: u64::MAX };

    /// What each state of `machine` accepts.
    pub fn of_states(machine: &Machine) -> Vec<Self> {
        let of = |outputs: &[u32]| {
            let block = outputs[0] / 64;
            let in_block = outputs.iter().filter(|&&output| output / 64 == block);
            Self { block, mask: in_block.fold(0, |mask, output| mask | 1 << (output % 64)) }
        };
        machine.outputs.iter().map(|(_, outputs)| of(outputs)).collect()
    }

    /// What a class with these outputs could still give if a state that accepts `other` joined it.
    pub fn shared_with(self, other: Self) -> Option<Self> {
        let mask = self.mask & other.mask;
        let is_same_block = self.block == other.block || self.block == Self::ANY.block;
        (mask != 0 && is_same_block).then_some(Self { mask, ..other })
    }
}

/// Whether an [`OutputSet`] can hold all that each state of `machine` accepts.
pub(crate) fn is_exact(machine: &Machine) -> bool {
    machine.outputs.iter().all(|(_, outputs)| outputs.iter().all(|output| output / 64 == outputs[0] / 64))
}
