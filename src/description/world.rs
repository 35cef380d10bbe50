//! A description that has passed its checks.

use std::sync::Arc;

use super::counter::Counter;
use super::map::Map;
use super::reports::Reports;
use super::{Choose, Description, RegionId};
use crate::base::names::Names;
use crate::base::problem::Problems;
use crate::base::rows::{common, into_set};
use crate::filter::subsets::Moves;
use crate::filter::{ObservationId, OutputId};

/// A checked [`Description`], with its names resolved to numbers.
#[derive(Clone, Debug)]
pub struct World {
    pub(super) description: Description,
    pub(super) map: Map,
    pub(crate) observations: Arc<Names>,
    pub(crate) sensed: Sensed,
    pub(crate) warnings: Problems,
}

/// What a belief has to be made of, and what moves it on.
#[derive(Clone, Debug)]
pub(crate) enum Sensed {
    /// One sensor that is never wrong and remembers nothing: the region alone says what may be heard next.
    Regions(Moves),
    /// An odometer and landmarks.
    Counts(Arc<Counter>),
    /// Any other sensors.
    Situations(Arc<Reports>),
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

    /// False for a fallback that is not among the modes.
    #[cfg(feature = "cli")]
    pub(crate) fn is_mode(&self, output: OutputId) -> bool {
        output < self.map.mode_count
    }

    pub(crate) fn start(&self) -> &[RegionId] {
        &self.map.start
    }

    pub(crate) fn neighbours(&self, region: RegionId) -> &[RegionId] {
        &self.map.neighbours[region]
    }

    /// The regions that the robot can reach, the nearest to the start first.
    #[cfg(feature = "cli")]
    pub(crate) fn reachable(&self) -> Vec<RegionId> {
        self.map.neighbours.reachable(self.start())
    }

    pub(crate) fn everywhere(&self) -> Vec<RegionId> {
        (0..self.regions().len() as RegionId).collect()
    }

    /// The modes that all of `regions` allow, the most preferred first.
    pub(crate) fn safe_modes(&self, regions: &[RegionId]) -> Vec<OutputId> {
        let restrictions = regions.iter().map(|&region| &self.map.allowed[region]).filter(|modes| !modes.is_empty());
        common(restrictions).unwrap_or_else(|| (0..self.map.mode_count).collect())
    }

    /// The first mode that is safe in all of `regions`, else the fallback.
    pub(crate) fn mode_for(&self, regions: &[RegionId]) -> Option<OutputId> {
        self.safe_modes(regions).first().copied().or(self.fallback())
    }

    /// The modes that a belief of `regions` accepts: the safe ones, or the first of them, as `choose` says.
    pub(crate) fn accepted_modes(&self, regions: &[RegionId]) -> Vec<OutputId> {
        let mut modes = self.safe_modes(regions);
        if self.description.environment.choose == Choose::Earliest {
            modes.truncate(1);
        }
        modes
    }

    /// The table of owed reports, if beliefs are made of situations.
    pub(crate) fn reports(&self) -> Option<&Reports> {
        match &self.sensed {
            Sensed::Situations(reports) => Some(reports),
            _ => None,
        }
    }

    /// The rule of its counts, if it has landmarks.
    pub(crate) fn counter(&self) -> Option<&Counter> {
        match &self.sensed {
            Sensed::Counts(counter) => Some(counter),
            _ => None,
        }
    }

    /// The position in [`Description::sensor_models`] of the sensor that reports `observation`.
    pub(crate) fn sensor_of(&self, observation: ObservationId) -> usize {
        let sensors = self.reports().map_or(&[][..], |reports| &reports.sensors);
        sensors.partition_point(|sensor| sensor.observations.end <= observation)
    }

    /// The observations that the move from `source` to `target` may give with no fault, sorted.
    pub(crate) fn observations_of(&self, source: RegionId, target: RegionId) -> Vec<ObservationId> {
        match &self.sensed {
            Sensed::Regions(moves) => moves.observed[source]
                .iter()
                .filter(|edge| edge.target == target)
                .map(|edge| edge.observation)
                .collect(),
            Sensed::Counts(_) => Vec::new(),
            Sensed::Situations(reports) => {
                let owed = reports.moves(source).filter(|&(other, _)| other == target).flat_map(|(_, owed)| owed);
                into_set(owed.flat_map(|owed| &reports.report(owed.report).observations).copied().collect())
            }
        }
    }
}
