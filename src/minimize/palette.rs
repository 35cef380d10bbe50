//! Sets of outputs as single words, for the searches that need speed.

use crate::filter::Machine;

/// Some outputs, all from one block of 64.
///
/// A state whose outputs span blocks keeps only those of its first block. That can only take choices
/// away, so filters found this way are valid; a proof may rest on it only if [`is_exact`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Palette {
    block: u32,
    mask: u64,
}

impl Palette {
    /// What an empty class could output.
    pub const ANY: Self = Self { block: u32::MAX, mask: u64::MAX };

    pub fn of_states(machine: &Machine) -> Vec<Self> {
        let of = |outputs: &[u32]| {
            let block = outputs[0] / 64;
            let in_block = outputs.iter().filter(|&&output| output / 64 == block);
            Self { block, mask: in_block.fold(0, |mask, output| mask | 1 << (output % 64)) }
        };
        machine.outputs.iter().map(|(_, outputs)| of(outputs)).collect()
    }

    /// What a class with this palette could output if a `state` with that one joined it.
    pub fn with(self, state: Self) -> Option<Self> {
        let mask = self.mask & state.mask;
        (mask != 0 && (self.block == state.block || self.block == u32::MAX)).then_some(Self { mask, ..state })
    }
}

/// Whether palettes lose nothing on `machine`.
pub(crate) fn is_exact(machine: &Machine) -> bool {
    machine.outputs.iter().all(|(_, outputs)| outputs.iter().all(|output| output / 64 == outputs[0] / 64))
}
