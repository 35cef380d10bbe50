//! A hash of the places and the moves between them, by which a state file is matched to a description.

use crate::description::World;
use crate::filter::Filter;

/// Independent of the order in which the file lists things, and the same in every release: it is stored.
pub(super) fn fingerprint(naive: &Filter, world: Option<&World>) -> String {
    let (places, observations) = (world.map_or(naive.states(), World::regions), naive.observations());
    let mut sum = places.iter().map(|place| fnv(&[place])).fold(0, u64::wrapping_add);
    let observed = world.map_or(&naive.machine.transitions, |world| &world.moves().observed);
    for (source, edges) in observed.iter() {
        let hashes = edges
            .iter()
            .map(|edge| fnv(&[places.name(source), observations.name(edge.observation), places.name(edge.target)]));
        sum = hashes.fold(sum, u64::wrapping_add);
    }
    for (source, targets) in world.iter().flat_map(|world| world.moves().unnoticed.iter()) {
        sum =
            targets.iter().map(|&target| fnv(&[places.name(source), places.name(target)])).fold(sum, u64::wrapping_add);
    }
    format!("fnv-{sum:016x}")
}

/// 64-bit FNV-1a, with a NUL after each name, and mixed so that sums of hashes do not cancel.
fn fnv(names: &[&str]) -> u64 {
    const PRIME: u64 = 0x100_0000_01b3;
    let bytes = names.iter().flat_map(|name| name.bytes().chain([0]));
    let hash = bytes.fold(0xcbf2_9ce4_8422_2325, |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME));
    (hash ^ hash >> 32).wrapping_mul(PRIME)
}
