//! The promise under faults, against a robot that shares no code with synthesis.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use cover_filter::description::{Choose, Description};
use cover_filter::formats::{state_from_yaml, state_to_yaml};
use cover_filter::runtime::{Model, Observation, Restart, Stage, Tracker};
use cover_filter::{Cancel, Filter, Input, Limits, Options, minimize_with, synthesize};
use fastrand::Rng;
use proptest::bool::weighted;
use proptest::collection::vec;

use super::examples::site_files;
use super::generate::Plan;
use super::robot::{Robot, Site};
use crate::property::{for_all, random};
use crate::support::{description_of, tracker_of};

fn small_limits() -> Limits {
    let mut limits = Limits::default();
    limits.max_states = 1500;
    limits
}

fn unlisted(description: &Description) -> Arc<Model> {
    Arc::new(Model::unlisted(description.clone().into_world(&Limits::default()).unwrap()).unwrap())
}

/// Listed, unless it is large.
fn listed(description: &Description) -> Arc<Model> {
    let input = Input::Description(Box::new(description.clone().into_world(&Limits::default()).unwrap()));
    Model::new(input, &small_limits(), &Cancel::default()).map_or_else(|_| unlisted(description), Arc::new)
}

/// The first filter that a search finds below the naive one.
fn reduced(model: &Model) -> Arc<Stage> {
    let mut options = Options::default();
    options.threads = 1;
    options.time_limit = Some(std::time::Duration::from_millis(50));
    let best = minimize_with(model.naive(), &options, |best| {
        if best.filter.state_count() < model.naive().state_count() {
            options.cancel.cancel();
        }
    });
    Arc::new(Stage::new(model, best.unwrap()))
}

/// Every robot that `robots` may become with nothing heard.
fn with_unheard(site: &Site, robots: impl IntoIterator<Item = Robot>) -> BTreeSet<Robot> {
    let (mut all, mut waiting) = (BTreeSet::new(), Vec::from_iter(robots));
    while let Some(robot) = waiting.pop() {
        if all.insert(robot) {
            waiting.extend(site.events(robot).iter().filter(|event| event.heard.is_none()).map(|event| event.robot));
        }
    }
    all
}

#[test]
fn beliefs_are_exactly_what_some_pattern_of_faults_allows() {
    let mut compared = 0;
    for_all(400, random(), |mut random| {
        let site = Site::new(&Plan::random(5, &mut random).description());
        let world = site.description.clone().into_world(&Limits::default()).unwrap();
        let Ok(naive) = synthesize(&world, &small_limits(), &Cancel::default()) else { return };
        let (filter, environment) = (naive.filter(), &site.description.environment);

        let mut pairs = vec![(with_unheard(&site, site.starts()), Filter::INITIAL)];
        let mut seen = BTreeSet::from_iter(pairs.clone());
        for index in 0..100 {
            let Some((robots, state)) = pairs.get(index).cloned() else { break };
            let regions: BTreeSet<_> = robots.iter().map(|robot| robot.region).collect();
            assert!(regions.iter().map(|&region| region as u32).eq(naive.belief(state).to_vec()));
            let is_safe = |mode: &&String| regions.iter().all(|&region| site.allows(region, mode));
            let most = if environment.choose == Choose::Earliest { 1 } else { usize::MAX };
            let accepted = filter.accepted(state).iter().map(|&mode| filter.outputs().name(mode));
            assert!(accepted.eq(environment.modes.iter().filter(is_safe).take(most)));

            let mut next: BTreeMap<_, Vec<_>> = BTreeMap::new();
            for event in robots.iter().flat_map(|&robot| site.events(robot)) {
                event.heard.into_iter().for_each(|heard| next.entry(heard).or_default().push(event.robot));
            }
            assert_eq!(filter.transitions(state).len(), next.len());
            for (heard, robots) in next {
                let target = filter.step(state, &site.observation(heard)).unwrap();
                let pair = (with_unheard(&site, robots), target);
                if seen.insert(pair.clone()) {
                    pairs.push(pair);
                }
            }
            compared += 1;
        }
    });
    assert!(compared > 15_000, "only {compared} beliefs were compared");
}

struct Simulation {
    random: Rng,
    site: Site,
    robot: Robot,
    tracker: Tracker,
    /// By the sensor's name.
    sequences: BTreeMap<Option<String>, u64>,
    faults: usize,
}

impl Simulation {
    fn new(description: &Description, model: Arc<Model>, mut random: Rng) -> Self {
        let (site, tracker) = (Site::new(description), tracker_of(model));
        let robot = random.choice(site.starts()).unwrap();
        Self { random, site, robot, tracker, sequences: BTreeMap::new(), faults: 0 }
    }

    fn step(&mut self) {
        let Some(event) = self.site.random_event(self.robot, &mut self.random) else { return };
        self.robot = event.robot;
        self.faults += usize::from(event.is_fault);
        if let Some(heard) = event.heard {
            let sequence = self.sequences.entry(self.site.sensors[heard.0].name.clone()).or_default();
            *sequence += 1;
            self.tracker.observe(Observation::numbered(self.site.observation(heard), *sequence)).unwrap();
        }
    }

    /// Slow is allowed everywhere, so even a lost robot's mode has to be allowed. Returns whether it is tracking.
    fn check(&self, context: impl Fn() -> String) -> bool {
        let (answer, belief) = (self.tracker.answer().unwrap(), self.tracker.belief());
        let is_held = belief.is_empty() || belief.iter().any(|name| name == self.site.name(self.robot.region));
        let is_allowed = self.site.allows(self.robot.region, &answer.mode);
        assert!(is_held && is_allowed, "{}: {:?}, belief {belief:?}, {answer:?}", context(), self.robot);
        answer.tracking
    }

    fn walk_without_loss(&mut self, steps: usize, label: &str) {
        for step in 0..steps {
            if step == steps / 2 {
                self.tracker.swap(reduced(self.tracker.model().unwrap()));
            }
            self.step();
            let context = || format!("{label}, step {step}");
            assert!(self.check(context), "{}: {:?}", context(), self.tracker.why_lost());
        }
    }
}

#[test]
fn a_million_steps_with_faults_as_close_as_declared_are_safe_and_tracked() {
    let mut faults = 0;
    for_all(250, (weighted(0.75), weighted(0.67), random()), |(is_listed, monitor, mut random)| {
        let description = Plan::random(10, &mut random).description();
        let model = if is_listed { listed(&description) } else { unlisted(&description) };
        let mut simulation = Simulation::new(&description, model, random);
        simulation.tracker.set_monitor(monitor);
        simulation.walk_without_loss(4000, "a random site");
        faults += simulation.faults;
    });
    assert!(faults > 100_000, "only {faults} faults struck");
}

#[test]
fn every_site_is_safe_and_tracked_with_faults_as_close_as_declared() {
    for (file, text) in site_files() {
        let description = description_of(&text);
        let model = if file.contains("1000rooms") { unlisted(&description) } else { listed(&description) };
        Simulation::new(&description, model, Rng::with_seed(1)).walk_without_loss(4000, &file);
    }
}

/// All that can happen to a node, other than an observation.
impl Simulation {
    fn reset(&mut self) {
        let other = self.random.usize(..self.site.description.environment.regions.len());
        let regions = [self.robot.region, other].map(|region| self.site.name(region).to_owned());
        self.tracker.reset(&regions[..self.random.usize(1..=2)]).unwrap();
        self.robot.sound_reports = u32::MAX - 1;
    }

    fn reload(&mut self, model: Arc<Model>) {
        let (before, was_tracking) = (self.tracker.belief(), self.tracker.answer().unwrap().tracking);
        self.tracker.load(model);
        let after = self.tracker.belief();
        assert!(before.is_empty() || after.is_empty() || before == after, "{before:?} became {after:?}");
        assert!(!was_tracking || self.tracker.answer().unwrap().tracking || self.is_made_of_regions());
    }

    /// Such a belief is lost, as in format 1, if no state of the filter covers it.
    fn is_made_of_regions(&self) -> bool {
        let description = &self.site.description;
        let kinds: Vec<_> = description.sensor_models().map(|(_, model)| model.kind.keyword()).collect();
        description.faults.is_empty() && kinds.len() == 1 && kinds[0] != "sampled"
    }

    fn restart(&mut self) {
        let saved = state_from_yaml(&state_to_yaml(&self.tracker.saved_state().unwrap()).unwrap()).unwrap();
        let model = self.tracker.model().unwrap().clone();
        let restart = match self.random.usize(..3) {
            0 => Restart::Moving(saved),
            1 => Restart::Stationary(saved),
            _ => {
                // The sensors restart too.
                (self.robot.owed, self.robot.last) = Default::default();
                Restart::Stationary(saved)
            }
        };
        self.tracker = Tracker::restarted(restart);
        self.tracker.load(model);
    }

    /// Between two moves, sensors come and go, and other faults are declared.
    fn change_sensors(&mut self, plan: &mut Plan) -> bool {
        let is_settled = |(sensor, last): (&super::robot::Sensor, &Option<usize>)| {
            last.is_none_or(|last| sensor.readings[self.robot.region].contains(&last))
        };
        let owes_nothing = self.robot.owed.iter().all(Option::is_none);
        if !owes_nothing || !self.site.sensors.iter().zip(&self.robot.last).all(is_settled) {
            return false;
        }
        plan.redraw_sensors_and_faults(&mut self.random);
        let (site, mut robot) = (Site::new(&plan.description()), self.robot);
        robot.last = Default::default();
        for (last, sensor) in robot.last.iter_mut().zip(&site.sensors) {
            let old = self.site.sensors.iter().position(|old| old.name == sensor.name);
            *last = old.and_then(|old| self.robot.last[old]);
        }
        let [old, new] = [&self.site, &site].map(|site| unlisted(&site.description));
        let fingerprint = |model| tracker_of(model).saved_state().unwrap().fingerprint;
        if fingerprint(old) != fingerprint(new.clone()) {
            robot.sound_reports = u32::MAX - 1;
        }
        (self.site, self.robot) = (site, robot);
        self.tracker.load(new);
        true
    }
}

#[test]
fn the_promise_holds_through_losses_resets_reloads_and_restarts() {
    let (mut tracked, mut rejoins) = (0, 0);
    for_all(200, (random(), vec(0..200usize, ..1000)), |(mut random, actions)| {
        let mut plan = Plan::random(8, &mut random);
        let mut models = [listed(&plan.description()), unlisted(&plan.description())];
        let mut simulation = Simulation::new(&plan.description(), models[0].clone(), random);
        // Otherwise the next description's own start would have to be true.
        simulation.tracker.reset(&[]).unwrap();
        let mut was_tracking = true;
        for action in actions {
            match action {
                0..6 => simulation.reset(),
                6..12 => simulation.reload(models[action % 2].clone()),
                12..18 => simulation.restart(),
                18..21 => drop(simulation.tracker.observe(Observation::unnumbered("noise"))),
                21..25 => simulation.tracker.set_monitor(action > 21),
                25 if simulation.change_sensors(&mut plan) => {
                    models = [listed(&plan.description()), unlisted(&plan.description())];
                }
                _ => simulation.step(),
            }
            let is_tracking = simulation.check(|| format!("action {action}"));
            let reason = simulation.tracker.why_lost().unwrap_or_default();
            assert!(!reason.contains("impossible"), "{reason}");
            tracked += usize::from(is_tracking);
            rejoins += usize::from(action > 25 && is_tracking && !was_tracking);
            was_tracking = is_tracking;
        }
    });
    // A tracker that is always lost would keep the promise too.
    assert!(tracked > 75_000 && rejoins > 1_000, "{tracked} steps tracked, {rejoins} rejoins");
}
