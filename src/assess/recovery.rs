//! Whether a lost robot can always find itself again.
//!
//! A narrower belief is found no later than a wider one. So it is enough that, from each region, some walk with no
//! fault finds a robot that could be anywhere. A walk that serves one region also serves all that lead to it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::robot::Robot;
use super::walk::Subject;
use crate::base::rows::Rows;
use crate::description::RegionId;
use crate::description::reports::Reports;

/// How many regions and situations the beliefs of all searches may hold or read: a second or two, and 200 MB.
const BUDGET: usize = 3_000_000;

/// Reading a belief takes time and no memory, so it counts for this much less.
const READ_DISCOUNT: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recovery {
    /// Wherever the robot is lost, some walk finds it.
    Always,
    /// No walk finds a robot that is lost in this region.
    NotFrom(RegionId),
    /// The search was too large.
    Unknown,
}

pub(super) fn recovery(subject: &Subject, reports: &Reports) -> Recovery {
    let world = subject.world;
    let moves =
        world.everywhere().into_iter().flat_map(|from| world.neighbours(from).iter().map(move |&to| (to, from)));
    let ways_in = Rows::grouped(world.regions().len(), &moves.collect::<Vec<_>>());

    let mut is_served = vec![false; world.regions().len()];
    let mut budget = BUDGET;
    // The regions that are farthest from the start tend to serve the most others.
    for region in world.reachable().into_iter().rev() {
        if is_served[region as usize] {
            continue;
        }
        match search_from(region, subject, reports, &mut budget) {
            Recovery::Always => {}
            other => return other,
        }
        let mut waiting = vec![region];
        while let Some(served) = waiting.pop() {
            if !is_served[served as usize] {
                is_served[served as usize] = true;
                waiting.extend(&ways_in[served]);
            }
        }
    }
    Recovery::Always
}

/// Tries every walk from `region`, those that have narrowed the belief most first.
fn search_from(region: RegionId, subject: &Subject, reports: &Reports, budget: &mut usize) -> Recovery {
    let mut beliefs = IndexSet::<_, FxBuildHasher>::from_iter([subject.model.anywhere(None)]);
    let mut pairs = IndexSet::<_, FxBuildHasher>::from_iter([(Robot::at_rest(region, reports), 0)]);
    let mut waiting = BinaryHeap::from([Reverse((0, 0))]);
    while let Some(Reverse((_, pair))) = waiting.pop() {
        let (robot, before) = pairs[pair].clone();
        for step in robot.sound_steps(reports) {
            let (mut after, mut cost) = (before, 1);
            if let Some(observation) = step.heard {
                let belief = beliefs[before].advance(subject.world, observation);
                if subject.model.is_found(&belief) {
                    return Recovery::Always;
                }
                let size = belief.size();
                let (index, is_new) = beliefs.insert_full(belief);
                after = index;
                cost += beliefs[before].size() / READ_DISCOUNT + if is_new { size } else { 0 };
            }
            let Some(left) = budget.checked_sub(cost) else { return Recovery::Unknown };
            *budget = left;

            let (next, is_new) = pairs.insert_full((step.robot, after));
            if is_new {
                waiting.push(Reverse((beliefs[after].regions().len(), next)));
            }
        }
    }
    Recovery::NotFrom(region)
}
