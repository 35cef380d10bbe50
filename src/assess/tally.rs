//! What an answer can cost, and how often it did.

use crate::base::rows::holds;
use crate::description::{RegionId, World};
use crate::tracking::Answer;

/// What can be wrong with an answer, the gravest first. Being lost can go with either of the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cost {
    /// The region does not allow the mode.
    Forbidden,
    Lost,
    /// The region allows an earlier mode. So it is with a fallback that is not among the modes, or no mode.
    Cautious,
}

impl Cost {
    pub fn is_paid(self, world: &World, region: RegionId, answer: &Answer) -> bool {
        let allowed = world.safe_modes(&[region]);
        let mode = world.outputs().id(&answer.mode);
        let is_forbidden = mode.is_some_and(|mode| world.is_mode(mode) && !holds(&allowed, mode));
        match self {
            Self::Forbidden => is_forbidden,
            Self::Lost => !answer.tracking,
            Self::Cautious => !is_forbidden && mode != allowed.first().copied(),
        }
    }
}

/// Counts of moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub moves: u64,
    /// With a forbidden mode at any moment.
    pub forbidden: u64,
    /// With a forbidden mode and `tracking` true at one moment.
    pub forbidden_while_tracking: u64,
    /// With `tracking` false at any moment.
    pub lost: u64,
    /// That end in a more cautious mode than the region needs.
    pub cautious: u64,
    /// That are any of the above.
    pub costly: u64,
}

impl Tally {
    /// One move into `region`, during which `answers` were in force there.
    pub(super) fn of_move(world: &World, region: RegionId, answers: &[Answer]) -> Self {
        let mut forbidden = answers.iter().filter(|answer| Cost::Forbidden.is_paid(world, region, answer)).peekable();
        let is_forbidden = forbidden.peek().is_some();
        let is_lost = answers.iter().any(|answer| !answer.tracking);
        let is_cautious = answers.last().is_some_and(|answer| Cost::Cautious.is_paid(world, region, answer));
        Self {
            moves: 1,
            forbidden: is_forbidden.into(),
            forbidden_while_tracking: forbidden.any(|answer| answer.tracking).into(),
            lost: is_lost.into(),
            cautious: is_cautious.into(),
            costly: (is_forbidden || is_lost || is_cautious).into(),
        }
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.moves += other.moves;
        self.forbidden += other.forbidden;
        self.forbidden_while_tracking += other.forbidden_while_tracking;
        self.lost += other.lost;
        self.cautious += other.cautious;
        self.costly += other.costly;
    }

    /// The cost that was paid most often. Of equals, the graver.
    pub(super) fn commonest(&self) -> Cost {
        if self.forbidden >= self.lost.max(self.cautious) {
            Cost::Forbidden
        } else if self.lost >= self.cautious {
            Cost::Lost
        } else {
            Cost::Cautious
        }
    }

    /// `count` as a share of the moves.
    pub fn share(&self, count: u64) -> f64 {
        count as f64 / self.moves.max(1) as f64
    }
}
