//! The random walk, with faults that strike independently of each other.

use std::sync::Arc;

use fastrand::Rng;

use super::tally::Tally;
use crate::description::reports::{Owed, Reports};
use crate::description::{Faults, RegionId, World};
use crate::filter::ObservationId;
use crate::tracking::{Answer, Model, Observation, Stage, Tracker};

/// The chance that a sampled sensor reads again between two moves, and reports if the reading differs.
const CHANCE_OF_A_SAMPLE: f64 = 0.5;

const MOVES_BETWEEN_PROGRESS: u64 = 64;

/// The chance of each fault, for every sensor, declared or not.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rates {
    /// For each report that is owed.
    pub missed: f64,
    /// For each report that is owed and not missed.
    pub misread: f64,
    /// For each move.
    pub spurious: f64,
}

impl Rates {
    /// The faults that can happen, however close together.
    pub(super) fn faults(&self) -> Faults {
        let [missed, misread, spurious] = [self.missed, self.misread, self.spurious].map(|rate| (rate > 0.0).into());
        Faults { missed, misread, spurious, apart: 0 }
    }
}

/// Which walk to make.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Walk {
    pub moves: u64,
    pub seed: u64,
    pub rates: Rates,
}

/// What is assessed: what the node would run.
pub(crate) struct Subject<'a> {
    pub world: &'a World,
    pub model: &'a Arc<Model>,
    pub stage: Option<Arc<Stage>>,
}

impl Subject<'_> {
    fn tracker(&self) -> Tracker {
        let mut tracker = Tracker::default();
        tracker.load(self.model.clone());
        if let Some(stage) = &self.stage {
            tracker.swap(stage.clone());
        }
        tracker
    }
}

struct Walker<'a> {
    subject: &'a Subject<'a>,
    reports: &'a Reports,
    rates: Rates,
    random: Rng,
    region: RegionId,
    /// By sensor: its last report, if it is a sampled one.
    last: Vec<Option<ObservationId>>,
    tracker: Tracker,
    /// Those that have been in force since the robot came into `region`.
    answers: Vec<Answer>,
}

/// Walks from any of `starts`, which all have a way out, and tallies each move under the region that it enters.
/// At a dead end, the robot and the tracker start afresh.
pub(super) fn walk(
    subject: &Subject,
    reports: &Reports,
    starts: &[RegionId],
    walk: Walk,
    mut progress: impl FnMut(u64),
) -> Vec<Tally> {
    let mut seeds = Rng::with_seed(walk.seed);
    let mut fresh_walker = || Walker {
        subject,
        reports,
        rates: walk.rates,
        region: starts[seeds.usize(..starts.len())],
        random: seeds.fork(),
        last: vec![None; reports.sensors.len()],
        tracker: subject.tracker(),
        answers: Vec::new(),
    };

    let mut tallies = vec![Tally::default(); subject.world.regions().len()];
    let mut walker = fresh_walker();
    for done in 0..walk.moves {
        if done % MOVES_BETWEEN_PROGRESS == 0 {
            progress(done);
        }
        if subject.world.neighbours(walker.region).is_empty() {
            walker = fresh_walker();
        }
        walker.make_a_move();
        tallies[walker.region as usize].add(&Tally::of_move(subject.world, walker.region, &walker.answers));
    }
    tallies
}

impl Walker<'_> {
    fn make_a_move(&mut self) {
        let Some((target, owed)) = self.random.choice(self.reports.moves(self.region)) else { return };
        self.region = target;
        self.answers.clear();

        let mut owed = owed.to_vec();
        self.random.shuffle(&mut owed);
        owed.into_iter().for_each(|owed| self.report(owed));
        if self.answers.is_empty() {
            self.answers.extend(self.tracker.answer());
        }

        if self.happens(self.rates.spurious) {
            let sensor = self.random.usize(..self.reports.sensors.len());
            self.send_any(sensor, None);
        }
        self.sample_again();
    }

    fn report(&mut self, owed: Owed) {
        let report = self.reports.report(owed.report);
        // Staying silent, where it may, is as likely as each symbol.
        let outcome = self.random.usize(..report.observations.len() + usize::from(owed.is_optional));
        let Some(&observation) = report.observations.get(outcome) else { return };
        if self.last[report.sensor] == Some(observation) || self.happens(self.rates.missed) {
            return;
        }
        if self.happens(self.rates.misread) {
            self.send_any(report.sensor, Some(observation));
        } else {
            self.send(report.sensor, observation);
        }
    }

    fn sample_again(&mut self) {
        let reports = self.reports;
        for readings in &reports.readings {
            let report = reports.report(readings[self.region as usize]);
            if self.happens(CHANCE_OF_A_SAMPLE) {
                let reading = report.observations[self.random.usize(..report.observations.len())];
                self.send(report.sensor, reading);
            }
        }
    }

    /// Sends a random symbol of `sensor`, other than `true_one` and than a sampled sensor's last.
    /// If there is none such, the fault cannot happen, and `true_one` is sent.
    fn send_any(&mut self, sensor: usize, true_one: Option<ObservationId>) {
        let excluded = [true_one, self.last[sensor]];
        let all = self.reports.sensors[sensor].observations.clone();
        let others: Vec<_> = all.filter(|&observation| !excluded.contains(&Some(observation))).collect();
        if let Some(observation) = self.random.choice(others).or(true_one) {
            self.send(sensor, observation);
        }
    }

    /// The fault is the sensor's own, so the observation has no number that could give it away.
    fn send(&mut self, sensor: usize, observation: ObservationId) {
        if self.last[sensor] == Some(observation) {
            return;
        }
        self.last[sensor] = self.reports.sensors[sensor].sampled.map(|_| observation);
        let symbol = self.subject.world.observations.name(observation);
        self.answers.extend(self.tracker.observe(Observation::unnumbered(symbol)));
    }

    fn happens(&mut self, chance: f64) -> bool {
        self.random.f64() < chance
    }
}
