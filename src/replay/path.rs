//! The robot's true path, laid beside the modes. From one pose to the next it goes straight, at a steady speed.

use super::ground::Ground;
use super::timeline::Timeline;
use crate::bag::poses::Pose;
use crate::base::geometry::Vector;
use crate::export::Stretch;

/// In metres: how often the place is looked up.
const STEP: f64 = 0.02;

/// Of the way between two poses, however far they are apart.
const MOST_STEPS: f64 = 500.0;

/// The most points that are kept for the picture, however long the drive. Those where the colour changes come on top.
const MOST_POINTS: usize = 20_000;

/// In metres.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Distances {
    pub driven: f64,
    pub forbidden: f64,
    /// Where the description does not say what is allowed.
    pub unknown: f64,
}

#[derive(Debug)]
pub(crate) struct Path {
    pub ground: Ground,
    pub stretches: Vec<Stretch>,
    /// For each mode, up to the last in which the robot drove.
    distances: Vec<Distances>,
    latest: Option<Pose>,
    /// How far apart the points of the stretches are, and how many have been added since they were thinned out.
    spacing: f64,
    added: usize,
}

impl Path {
    pub(super) fn new(ground: Ground) -> Self {
        Self { ground, stretches: Vec::new(), distances: Vec::new(), latest: None, spacing: 0.05, added: 0 }
    }

    pub fn has_poses(&self) -> bool {
        self.latest.is_some()
    }

    pub fn in_mode(&self, mode: usize) -> Distances {
        self.distances.get(mode).copied().unwrap_or_default()
    }

    pub fn in_all(&self) -> Distances {
        self.distances.iter().fold(Distances::default(), |sum, more| Distances {
            driven: sum.driven + more.driven,
            forbidden: sum.forbidden + more.forbidden,
            unknown: sum.unknown + more.unknown,
        })
    }

    /// `timeline` has to reach up to the time of `pose`.
    pub(super) fn add(&mut self, pose: Pose, timeline: &Timeline) {
        let before = self.latest.replace(pose).unwrap_or(pose);
        let lasted = (pose.time - before.time).as_secs_f64();
        let place = |time: std::time::Duration| {
            before.at + (pose.at - before.at) * ((time - before.time).as_secs_f64() / lasted)
        };

        for (mode, times) in timeline.modes_between(before.time, pose.time) {
            self.drive(mode, if lasted > 0.0 { times.map(place) } else { [before.at, pose.at] });
        }
    }

    fn drive(&mut self, mode: u32, [from, to]: [Vector; 2]) {
        if self.distances.len() <= mode as usize {
            self.distances.resize(mode as usize + 1, Distances::default());
        }
        let length = (to - from).length();
        let steps = (length / STEP).ceil().min(MOST_STEPS);
        let along = |step: f64| from + (to - from) * (step / steps);

        for step in (0..steps as u32).map(f64::from) {
            let verdict = self.ground.forbids(along(step + 0.5), mode);
            let distances = &mut self.distances[mode as usize];
            distances.driven += length / steps;
            match verdict {
                Some(true) => distances.forbidden += length / steps,
                Some(false) => {}
                None => distances.unknown += length / steps,
            }
            self.draw(mode, verdict == Some(true), [along(step), along(step + 1.0)]);
        }
    }

    fn draw(&mut self, mode: u32, is_forbidden: bool, [from, to]: [Vector; 2]) {
        let same = self.stretches.last_mut().filter(|last| (last.mode, last.is_forbidden) == (mode, is_forbidden));
        let Some(Stretch { points, .. }) = same else {
            return self.stretches.push(Stretch { mode, is_forbidden, points: vec![from, to] });
        };

        // The last point moves on until it is far enough from the one before.
        if let [.., kept, last] = &mut points[..]
            && (*last - *kept).length() < self.spacing
        {
            return *last = to;
        }
        points.push(to);
        self.added += 1;
        if self.added > MOST_POINTS / 2 {
            self.thin_out();
        }
    }

    /// Drops every other point, and keeps the ends of each stretch.
    fn thin_out(&mut self) {
        for Stretch { points, .. } in &mut self.stretches {
            let last = points[points.len() - 1];
            *points = points[..points.len() - 1].iter().copied().step_by(2).chain([last]).collect();
        }
        (self.spacing, self.added) = (2.0 * self.spacing, 0);
    }
}
