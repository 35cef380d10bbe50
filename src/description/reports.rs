//! Which reports each move makes the sensors owe, and which faults may strike them.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::map::Map;
use super::sensing::Sensing;
use super::{Faults, RegionId, SensorKind};
use crate::base::names::Names;
use crate::base::rows::{Rows, into_set};
use crate::base::{LimitExceeded, Limits};
use crate::filter::ObservationId;

/// The number of a [`Report`] in its [`Reports`].
pub(crate) type ReportId = u32;

/// One report from one sensor, which may be any of several observations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Report {
    pub sensor: usize,
    /// Sorted, and never empty.
    pub observations: Vec<ObservationId>,
}

/// A report that a move owes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Owed {
    pub report: ReportId,
    /// The sensor may also stay silent, with no fault.
    pub is_optional: bool,
}

/// What is known of one sensor, apart from its table.
#[derive(Clone, Debug)]
pub(crate) struct Reporter {
    pub observations: Range<ObservationId>,
    /// For a sampled sensor, its number among the sampled ones.
    pub sampled: Option<usize>,
    pub may_miss: bool,
    pub may_misread: bool,
    pub may_be_spurious: bool,
}

impl Reporter {
    pub fn has_faults(&self) -> bool {
        self.may_miss || self.may_misread || self.may_be_spurious
    }
}

/// The sensors and faults of a description, by number.
#[derive(Clone, Debug)]
pub(crate) struct Reports {
    pub sensors: Vec<Reporter>,
    pub apart: u32,
    /// For each sampled sensor, its readings in each region.
    pub readings: Vec<Vec<ReportId>>,
    reports: IndexSet<Report, FxBuildHasher>,
    neighbours: Rows<RegionId>,
    /// For each item of `neighbours`, in the order of the sensors.
    owed: Rows<Owed>,
}

/// What one [`Report`] or [`Owed`] counts as, against [`Limits::max_entries`], besides its observations.
const ENTRIES_PER_REPORT: usize = 4;

impl Reports {
    pub(super) fn tabulate(
        sensings: &mut [Sensing],
        faults: &Faults,
        map: &Map,
        limits: &Limits,
    ) -> Result<Self, LimitExceeded> {
        let mut reports = IndexSet::default();
        let mut entries = 0;
        let mut owed_by = |sensor: usize, sensing: &mut Sensing, source, target| {
            let outcomes: Vec<_> = sensing.outcomes(source, target).collect();
            entries += ENTRIES_PER_REPORT + outcomes.len();
            if entries > limits.max_entries() {
                return Err(LimitExceeded::StateSize(limits.max_states));
            }
            let observations = into_set(outcomes.iter().flatten().copied().collect());
            if observations.is_empty() {
                return Ok(None);
            }
            let report = reports.insert_full(Report { sensor, observations }).0 as ReportId;
            Ok(Some(Owed { report, is_optional: outcomes.contains(&None) }))
        };

        let mut owed = Rows::default();
        let mut row = Vec::new();
        for (source, targets) in map.neighbours.iter() {
            for &target in targets {
                for (sensor, sensing) in sensings.iter_mut().enumerate() {
                    row.extend(owed_by(sensor, sensing, source, target)?);
                }
                owed.push(row.drain(..));
            }
        }

        let names: Names = sensings.iter().map(|sensing| sensing.name.unwrap_or_default()).collect();
        let [missed, misread, spurious] = faults.kinds().map(|(_, affected)| affected.among(&names));
        let (mut sensors, mut readings) = (Vec::new(), Vec::new());
        for (sensor, sensing) in sensings.iter_mut().enumerate() {
            let sampled = (sensing.model.kind == SensorKind::Sampled).then_some(readings.len());
            if sampled.is_some() {
                // The checks have made sure that every region has a reading, and that none is silent.
                let mut of_region = Vec::new();
                for region in 0..map.regions.len() as RegionId {
                    of_region.extend(owed_by(sensor, sensing, region, region)?.map(|owed| owed.report));
                }
                readings.push(of_region);
            }
            sensors.push(Reporter {
                observations: sensing.observations.clone(),
                sampled,
                may_miss: missed[sensor],
                may_misread: misread[sensor],
                may_be_spurious: spurious[sensor],
            });
        }
        Ok(Self { sensors, apart: faults.apart, readings, reports, neighbours: map.neighbours.clone(), owed })
    }

    pub fn report(&self, id: ReportId) -> &Report {
        &self.reports[id as usize]
    }

    pub fn id(&self, report: &Report) -> Option<ReportId> {
        self.reports.get_index_of(report).map(|id| id as ReportId)
    }

    /// The sensor that makes the report `id`.
    pub fn maker(&self, id: ReportId) -> &Reporter {
        &self.sensors[self.report(id).sensor]
    }

    /// Each move from `region`: where it leads, and what it owes. A sampled sensor owes its reading here,
    /// whatever it last reported.
    pub fn moves(&self, region: RegionId) -> impl ExactSizeIterator<Item = (RegionId, &[Owed])> {
        self.neighbours.span(region).map(|index| (self.neighbours.items()[index], &self.owed[index as u32]))
    }
}
