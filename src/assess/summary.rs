//! A whole assessment: the walk, the costliest regions, and recovery.

use std::cmp::Reverse;

use super::explain::{Example, examples};
use super::recovery::{Recovery, recovery};
use super::tally::Tally;
use super::walk::{Subject, Walk, walk};
use crate::base::{LimitExceeded, Limits};
use crate::description::RegionId;

/// How many of the costliest regions are named.
const MOST_NAMED: usize = 5;

pub(crate) struct Assessment {
    pub total: Tally,
    /// For each region, the moves into it.
    pub regions: Vec<Tally>,
    /// The regions with the most costly moves, the most first, each with an example of its commonest cost.
    pub costliest: Vec<(RegionId, Option<Example>)>,
    pub recovery: Recovery,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum AssessError {
    #[error("no connection leads out of the start, so there is no walk to assess")]
    NoMove,
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

/// `progress` is told now and then how many moves are done.
pub(crate) fn assess(
    subject: &Subject,
    plan: Walk,
    limits: &Limits,
    progress: impl FnMut(u64),
) -> Result<Assessment, AssessError> {
    let world = subject.world;
    let starts: Vec<_> = world.start().iter().copied().filter(|&start| !world.neighbours(start).is_empty()).collect();
    if starts.is_empty() {
        return Err(AssessError::NoMove);
    }
    let reports = world.reports_with(&plan.rates.faults(), limits)?;
    let regions = walk(subject, &reports, &starts, plan, progress);
    let mut total = Tally::default();
    regions.iter().for_each(|tally| total.add(tally));

    let mut costliest = world.everywhere();
    costliest.retain(|&region| regions[region as usize].costly > 0);
    costliest.sort_by_key(|&region| Reverse(regions[region as usize].costly));
    costliest.truncate(MOST_NAMED);
    let wanted: Vec<_> = costliest.iter().map(|&region| (region, regions[region as usize].commonest())).collect();
    let costliest = costliest.into_iter().zip(examples(subject, &reports, &wanted)).collect();

    Ok(Assessment { total, regions, costliest, recovery: recovery(subject, &reports) })
}
