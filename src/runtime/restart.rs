//! What a tracker keeps across a restart.

use serde::{Deserialize, Serialize};

use super::model::Model;

/// Where the robot was when a tracker last looked.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SavedState {
    /// A hash of the places and the moves between them. Modes are left out: they do not move the robot.
    pub fingerprint: String,
    /// The regions that the robot may have been in, or the state of a filter file.
    pub belief: Vec<String>,
    /// Whether the tracker was tracking.
    pub tracking: bool,
    /// The number of the last observation, or 0 if it had none.
    pub sequence: u64,
}

/// What is known of the run before this one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Restart {
    /// It left this state. The robot may have moved since, unless the next number shows otherwise.
    Moving(SavedState),
    /// It left this state, and the robot has stood still since.
    Stationary(SavedState),
    /// There may have been one, but nothing is known of it, for this reason.
    Unknown(String),
}

/// Independent of the order in which the file lists things, and the same in every release: it is stored.
pub(super) fn fingerprint(model: &Model) -> String {
    let (places, observations) = (model.places(), model.naive().observations());
    let mut sum = places.iter().map(|place| fnv(&[place])).fold(0, u64::wrapping_add);
    let observed = model.world().map_or(&model.naive().machine.transitions, |world| &world.moves.observed);
    for (source, edges) in observed.iter() {
        let hashes = edges
            .iter()
            .map(|edge| fnv(&[places.name(source), observations.name(edge.observation), places.name(edge.target)]));
        sum = hashes.fold(sum, u64::wrapping_add);
    }
    for (source, targets) in model.world().iter().flat_map(|world| world.moves.unnoticed.iter()) {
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
