//! One belief, followed an observation at a time with no table.

use super::graph::Situations;
use super::situation::{Last, LastReports, OwedReports, Situation};
use crate::base::rows::into_set;
use crate::description::counter::{Counter, Counts};
use crate::description::reports::{Owed, Reports};
use crate::description::{RegionId, Sensed, World};
use crate::filter::ObservationId;

/// The most situations that are made by trying each sampled sensor's last reports in turn. Past it, a last
/// report is taken to be [`Last::Unknown`], which is as safe and only less sharp. About 15 MB.
const MOST_TRIED: usize = 1 << 18;

/// All that may be true of the robot, with all that follows from it unheard.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Belief {
    /// Sorted. For a filter file, its states.
    regions: Vec<RegionId>,
    /// Sorted, and none covers another. Empty where regions alone make a belief.
    situations: Vec<Situation>,
    /// Empty without landmarks.
    counts: Counts,
}

impl Belief {
    /// `regions` are sorted, and nothing more follows from them unheard.
    pub fn of_regions(regions: Vec<RegionId>) -> Self {
        Self { regions, ..Self::default() }
    }

    pub fn of_counts(counts: Counts, counter: &Counter) -> Self {
        Self { regions: counter.regions(&counts), counts, ..Self::default() }
    }

    /// `situations`, and all that follows from them unheard.
    pub fn following(situations: impl IntoIterator<Item = Situation>, reports: &Reports) -> Self {
        Self::closing(situations.into_iter().collect(), reports)
    }

    fn closing(mut all: Situations, reports: &Reports) -> Self {
        let mut found = Vec::new();
        let mut done = 0;
        while let Some(situation) = all.get_index(done) {
            situation.unheard(reports, |next, _| found.push(next));
            all.extend(found.drain(..));
            done += 1;
        }
        Self::of_situations(all.into_iter().collect())
    }

    /// Nothing more follows from `situations` unheard.
    pub(super) fn of_situations(mut situations: Vec<Situation>) -> Self {
        situations.sort_unstable();
        situations.dedup_by(|later, earlier| earlier.covers(later));
        let mut regions: Vec<_> = situations.iter().map(|situation| situation.region).collect();
        regions.dedup();
        Self { regions, situations, ..Self::default() }
    }

    pub fn at_start(world: &World) -> Self {
        match &world.sensed {
            Sensed::Regions(moves) => Self::of_regions(moves.closed(world.start().to_vec())),
            Sensed::Counts(counter) => Self::of_counts(counter.start.clone(), counter),
            Sensed::Situations(reports) => {
                Self::following(world.start().iter().map(|&region| Situation::at_start(region, reports)), reports)
            }
        }
    }

    /// Any region, with any reports still owed, any last reports, and a fault that may come at once.
    /// `just_heard` is the one last report that is known.
    pub fn anywhere(world: &World, just_heard: Option<ObservationId>) -> Self {
        let reports = match &world.sensed {
            Sensed::Regions(_) => return Self::of_regions(world.everywhere()),
            Sensed::Counts(counter) => return Self::of_counts(counter.zero(), counter),
            Sensed::Situations(reports) => reports,
        };
        let mut last = LastReports::from_elem(Last::Unknown, reports.readings.len());
        if let Some(observation) = just_heard
            && let Some(sampled) = reports.sensors[world.sensor_of(observation)].sampled
        {
            last[sampled] = Last::Was(observation);
        }
        let situation = |(region, owed)| Situation { region, owed, last: last.clone(), until_fault: 0 };
        Self::of_situations(arrivals(world, reports, &world.everywhere()).into_iter().map(situation).collect())
    }

    /// The robot is in one of `regions`, and little else is known: it may have just come in, and a fault may
    /// come at once. `heard` has, for each sampled sensor, what it may have last been heard to report.
    pub fn located(world: &World, regions: Vec<RegionId>, heard: &[Vec<Last>]) -> Self {
        let reports = match &world.sensed {
            Sensed::Regions(moves) => return Self::of_regions(moves.closed(regions)),
            // A region does not say how far the robot is from a zone.
            Sensed::Counts(_) => return Self::anywhere(world, None),
            Sensed::Situations(reports) => reports,
        };
        let regions = into_set(regions);
        if regions.len() == world.regions().len() {
            return Self::anywhere(world, None);
        }

        let mut situations: Vec<_> = arrivals(world, reports, &regions)
            .into_iter()
            .map(|(region, owed)| Situation { owed, ..Situation::at_start(region, reports) })
            .collect();
        for sensor in &reports.sensors {
            let Some(sampled) = sensor.sampled else { continue };
            let mut lasts = heard[sampled].clone();
            // With no fault, an unknown last report is a reading of the region, and those are always tried.
            if lasts.contains(&Last::Unknown) && sensor.has_faults() {
                lasts.extend(sensor.observations.clone().map(Last::Was));
            }
            lasts.retain(|&last| last != Last::Unknown);
            try_last_reports(&mut situations, sampled, &lasts, reports);
        }
        Self::following(situations, reports)
    }

    /// This, or what it becomes if sensors start afresh while the robot stands still: what they owed never
    /// comes, and a sampled one has reported nothing yet, or a reading of the region.
    pub fn with_restarted_sensors(&self, reports: &Reports) -> Self {
        let mut situations = self.situations.clone();
        for situation in &mut situations {
            situation.owed = all_optional(&situation.owed);
        }
        for sampled in 0..reports.readings.len() {
            try_last_reports(&mut situations, sampled, &[], reports);
        }
        Self::following(situations, reports)
    }

    /// What follows `observation`. Empty if that is impossible.
    pub fn advance(&self, world: &World, observation: ObservationId) -> Self {
        let reports = match &world.sensed {
            Sensed::Regions(moves) => return Self::of_regions(moves.advance(&self.regions, observation)),
            Sensed::Counts(counter) => {
                let counts = counter.advance(&self.counts, observation);
                return counts.map_or_else(Self::default, |counts| Self::of_counts(counts, counter));
            }
            Sensed::Situations(reports) => reports,
        };
        let mut heard = Situations::with_capacity_and_hasher(2 * self.situations.len(), Default::default());
        for situation in &self.situations {
            situation.heard(reports, observation..observation + 1, |_, next, _| {
                heard.insert(next);
            });
        }
        Self::closing(heard, reports)
    }

    pub fn is_empty(&self) -> bool {
        self.regions.is_empty()
    }

    /// How many regions and situations it holds.
    #[cfg(feature = "cli")]
    pub fn size(&self) -> usize {
        self.regions.len() + self.situations.len()
    }

    pub fn regions(&self) -> &[RegionId] {
        &self.regions
    }

    pub fn situations(&self) -> &[Situation] {
        &self.situations
    }

    pub fn counts(&self) -> &[u32] {
        &self.counts
    }

    /// What the sampled sensor of this number may have last reported.
    pub fn last_reports(&self, sampled: usize) -> Vec<Last> {
        into_set(self.situations.iter().map(|situation| situation.last[sampled]).collect())
    }
}

/// Each of the sorted `regions` with nothing owed, and with all that a move into it may still owe.
fn arrivals(world: &World, reports: &Reports, regions: &[RegionId]) -> Vec<(RegionId, OwedReports)> {
    let mut arrivals: Vec<_> = regions.iter().map(|&region| (region, OwedReports::new())).collect();
    for (target, owed) in world.everywhere().into_iter().flat_map(|source| reports.moves(source)) {
        // A move's first report has come by the time that the robot counts as there.
        if owed.len() > 1 && regions.binary_search(&target).is_ok() {
            arrivals.push((target, all_optional(owed)));
        }
    }
    into_set(arrivals)
}

fn all_optional(owed: &[Owed]) -> OwedReports {
    owed.iter().map(|&owed| Owed { is_optional: true, ..owed }).collect()
}

/// Adds the situations in which one sampled sensor last reported nothing, a reading of the region, or one of `others`.
fn try_last_reports(situations: &mut Vec<Situation>, sampled: usize, others: &[Last], reports: &Reports) {
    let readings = |region: RegionId| &reports.report(reports.readings[sampled][region as usize]).observations;
    let count: usize = situations.iter().map(|situation| 2 + others.len() + readings(situation.region).len()).sum();
    if count > MOST_TRIED {
        situations.iter_mut().for_each(|situation| situation.last[sampled] = Last::Unknown);
        return;
    }

    let mut tried = situations.clone();
    for situation in situations.iter() {
        let own = readings(situation.region).iter().copied().map(Last::Was);
        for last in own.chain([Last::Nothing]).chain(others.iter().copied()) {
            let mut variant = situation.clone();
            variant.last[sampled] = last;
            tried.push(variant);
        }
    }
    *situations = into_set(tried);
}
