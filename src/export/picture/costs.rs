//! The map, coloured by what an assessment found in each region.

use super::graph::{Detail, Picture};
use crate::assess::Tally;
use crate::base::number::counted;

/// The legend, in the order of the colours: orange, blue, yellow, pink, green, red.
const LEGEND: [&str; 6] =
    ["10 to 50% costly", "not visited", "under 10% costly", "a forbidden mode", "no cost", "over 50% costly"];

impl Picture {
    /// Takes a picture from [`Self::of_map`], and the moves into each of its regions.
    pub(crate) fn coloured_by_cost(mut self, regions: &[Tally]) -> Self {
        for (node, tally) in self.nodes.iter_mut().zip(regions) {
            node.modes = vec![colour(tally)];
            let counts = [("forbidden", tally.forbidden), ("lost", tally.lost), ("cautious", tally.cautious)];
            let line = |(cost, count)| format!("{cost} in {count} of {}", tally.moves);
            let lines = counts.into_iter().filter(|&(_, count)| count > 0).map(line);
            node.details.extend(lines.map(|text| Detail { text, is_shared: false }));
        }
        self.title =
            format!("Cost by region: {}", counted(regions.iter().map(|tally| tally.moves).sum::<u64>(), "move"));
        self.modes = LEGEND.map(String::from).into();
        // The first note is about the stripes of modes, and there are none.
        self.notes[0] = "Costly: a move into the region that is lost or too cautious. Heavy border: start.";
        self
    }
}

/// A position in [`LEGEND`].
fn colour(tally: &Tally) -> u32 {
    match tally.share(tally.costly) {
        _ if tally.moves == 0 => 1,
        _ if tally.forbidden > 0 => 3,
        _ if tally.costly == 0 => 4,
        ..0.1 => 2,
        ..=0.5 => 0,
        _ => 5,
    }
}
