//! A description that has passed its checks.

use std::sync::Arc;

use super::map::Map;
use super::{Description, RegionId};
use crate::base::names::Names;
use crate::base::problem::Problems;
use crate::base::rows::common;
use crate::filter::subsets::Moves;
use crate::filter::{ObservationId, OutputId};

/// A checked [`Description`], with its names resolved to numbers.
#[derive(Clone, Debug)]
pub struct World {
    pub(super) description: Description,
    pub(super) map: Map,
    pub(crate) observations: Arc<Names>,
    pub(crate) moves: Moves,
    pub(crate) warnings: Problems,
}

impl World {
    /// What it was made from.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// The names of the regions.
    pub fn regions(&self) -> &Names {
        &self.map.regions
    }

    /// What is legal but probably not meant.
    pub fn warnings(&self) -> &Problems {
        &self.warnings
    }

    /// The modes, and after them the fallback if it is not one of them.
    pub(crate) fn outputs(&self) -> &Arc<Names> {
        &self.map.outputs
    }

    pub(crate) fn fallback(&self) -> Option<OutputId> {
        self.map.fallback
    }

    pub(crate) fn start(&self) -> &[RegionId] {
        &self.map.start
    }

    pub(crate) fn neighbours(&self, region: RegionId) -> &[RegionId] {
        &self.map.neighbours[region]
    }

    pub(crate) fn everywhere(&self) -> Vec<RegionId> {
        (0..self.regions().len() as RegionId).collect()
    }

    /// The modes that all of `regions` allow, the most preferred first.
    pub(crate) fn safe_modes(&self, regions: &[RegionId]) -> Vec<OutputId> {
        let restrictions = regions.iter().map(|&region| &self.map.allowed[region]).filter(|modes| !modes.is_empty());
        common(restrictions).unwrap_or_else(|| (0..self.map.mode_count).collect())
    }

    /// `regions` and all that unnoticed moves reach from them, sorted.
    pub(crate) fn closed(&self, mut regions: Vec<RegionId>) -> Vec<RegionId> {
        if self.moves.unnoticed.items().is_empty() {
            return crate::base::rows::into_set(regions);
        }
        self.moves.close(&mut regions, &mut vec![false; self.regions().len()]);
        regions
    }

    /// Where a robot in `belief` may be after `observation`.
    pub(crate) fn advance(&self, belief: &[RegionId], observation: ObservationId) -> Vec<RegionId> {
        let moves = belief.iter().flat_map(|&region| &self.moves.observed[region]);
        self.closed(moves.filter(|edge| edge.observation == observation).map(|edge| edge.target).collect())
    }
}
