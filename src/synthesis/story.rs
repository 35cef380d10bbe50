//! Why the robot may be in a region: the fewest faults that put it there.

use std::collections::BTreeMap;

use super::situation::{Fault, Situation};
use crate::base::names::quoted;
use crate::description::reports::{ReportId, Reports};
use crate::description::{RegionId, World};
use crate::filter::ObservationId;

/// A fault, with how many observations came before it.
type Faults = Vec<(usize, Fault)>;

/// The most faults that a story tells: the latest ones.
const MOST_TOLD: usize = 4;

/// Every situation that fits some observations, each with the fewest faults that lead to it.
pub(crate) struct Stories<'a> {
    world: &'a World,
    observations: &'a [ObservationId],
    faults: BTreeMap<Situation, Faults>,
}

impl<'a> Stories<'a> {
    /// Follows `observations` from the start.
    pub fn after(world: &'a World, observations: &'a [ObservationId]) -> Self {
        let mut stories = Self { world, observations, faults: BTreeMap::new() };
        let Some(reports) = world.reports() else { return stories };
        let start = world.start().iter().map(|&region| (Situation::at_start(region, reports), Faults::new()));
        stories.add_with_unheard(start.collect(), 0, reports);

        for (count, &observation) in observations.iter().enumerate() {
            let mut heard = Vec::new();
            for (situation, faults) in std::mem::take(&mut stories.faults) {
                situation.heard(reports, observation..observation + 1, |_, next, fault| {
                    heard.push((next, extended(&faults, count, fault)));
                });
            }
            stories.add_with_unheard(heard, count + 1, reports);
        }
        stories
    }

    fn add_with_unheard(&mut self, mut waiting: Vec<(Situation, Faults)>, count: usize, reports: &Reports) {
        while let Some((situation, faults)) = waiting.pop() {
            let lowest = Situation { until_fault: 0, ..situation.clone() };
            let mut covering = self.faults.range(&lowest..=&situation);
            if covering.any(|(_, known)| known.len() <= faults.len()) {
                continue;
            }
            situation.unheard(reports, |next, fault| waiting.push((next, extended(&faults, count, fault))));
            self.faults.insert(situation, faults);
        }
    }

    /// Such as "`t3` is missed, so the robot may be in `ward`". `None` if that takes no fault.
    pub fn of(&self, region: RegionId) -> Option<String> {
        let there = self.faults.iter().filter(|(situation, _)| situation.region == region);
        let faults = there.map(|(_, faults)| faults).min_by_key(|faults| faults.len())?;
        if faults.is_empty() {
            return None;
        }
        let (earlier, latest) = faults.split_at(faults.len().saturating_sub(MOST_TOLD));
        let reports = self.world.reports()?;
        let tell = |&(count, fault): &(usize, Fault)| tell_fault(self.world, reports, self.observations, count, fault);
        let mut told: Vec<_> = latest.iter().map(tell).collect();
        if !earlier.is_empty() {
            told.insert(0, format!("earlier faults strike ({})", earlier.len()));
        }
        Some(format!("{}, so the robot may be in {}", told.join(", then "), quoted(self.world.regions().name(region))))
    }
}

/// `fault` in words. It came after `count` of `observations`.
pub(crate) fn tell_fault(
    world: &World,
    reports: &Reports,
    observations: &[ObservationId],
    count: usize,
    fault: Fault,
) -> String {
    let name = |observation: &ObservationId| quoted(world.observations.name(*observation));
    let owed = |report: ReportId| {
        reports.report(report).observations.iter().take(MOST_TOLD).map(name).collect::<Vec<_>>().join(" or ")
    };
    let number = count + 1;
    match fault {
        Fault::Missed(report) if count == observations.len() => format!("{} is missed", owed(report)),
        Fault::Missed(report) => format!("{} is missed before observation {number}", owed(report)),
        Fault::Misread(report) => {
            format!("{} is misread as {} (observation {number})", owed(report), name(&observations[count]))
        }
        Fault::Spurious => format!("{} is spurious (observation {number})", name(&observations[count])),
    }
}

fn extended(faults: &Faults, count: usize, fault: Option<Fault>) -> Faults {
    faults.iter().copied().chain(fault.map(|fault| (count, fault))).collect()
}
