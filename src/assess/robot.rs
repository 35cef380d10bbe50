//! Every step that the true robot can take, for the searches that try them all.

use crate::description::RegionId;
use crate::description::reports::Reports;
use crate::filter::ObservationId;
use crate::synthesis::situation::{Fault, Last, Situation};

/// Where the robot truly is, and the state of its sensors. It keeps no count of reports: a search says which
/// steps have a fault.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Robot(Situation);

pub(super) struct Step {
    pub robot: Robot,
    pub heard: Option<ObservationId>,
    pub fault: Option<Fault>,
}

impl Robot {
    pub fn at_start(region: RegionId, reports: &Reports) -> Self {
        Self(Situation::at_start(region, reports))
    }

    /// It has been in `region` for a while, so each sampled sensor has reported a reading there.
    pub fn at_rest(region: RegionId, reports: &Reports) -> Self {
        let reading = |readings: &Vec<u32>| Last::Was(reports.report(readings[region as usize]).observations[0]);
        Self(Situation { last: reports.readings.iter().map(reading).collect(), ..Situation::at_start(region, reports) })
    }

    pub fn region(&self) -> RegionId {
        self.0.region
    }

    /// Whether all reports of its last move are in.
    pub fn owes_nothing(&self) -> bool {
        self.0.owed.is_empty()
    }

    pub fn sound_steps(&self, reports: &Reports) -> Vec<Step> {
        steps(&Situation { until_fault: 1, ..self.0.clone() }, reports)
    }

    pub fn faulty_steps(&self, reports: &Reports) -> Vec<Step> {
        steps(&self.0, reports).into_iter().filter(|step| step.fault.is_some()).collect()
    }
}

fn steps(from: &Situation, reports: &Reports) -> Vec<Step> {
    let robot = |next| Robot(Situation { until_fault: 0, ..next });
    let mut steps = Vec::new();
    from.unheard(reports, |next, fault| steps.push(Step { robot: robot(next), heard: None, fault }));
    from.heard(reports, 0..ObservationId::MAX, |observation, next, fault| {
        steps.push(Step { robot: robot(next), heard: Some(observation), fault });
    });
    steps
}
