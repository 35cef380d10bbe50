//! A model-based test of the promise: while `tracking` is true, the mode is allowed where the robot is.

use std::collections::BTreeSet;
use std::sync::Arc;

use cover_filter::formats::{state_from_yaml, state_to_yaml};
use cover_filter::runtime::{Lost, Model, Observation, Restart, Stage, Tracker};
use cover_filter::{Cancel, Input, Limits, Options, minimize_with};
use fastrand::Rng;
use proptest::collection::vec;

use crate::property::{for_all, random};
use crate::support::tracker_of;
use crate::worlds::{FALLBACK, World};

struct Simulation {
    random: Rng,
    world: World,
    robot: usize,
    tracker: Tracker,
    model: Arc<Model>,
    /// Ever smaller filters, for this model and for earlier ones.
    stages: Vec<Arc<Stage>>,
    monitor: bool,
    sequence: u64,
    last_sent: Option<Observation>,
    /// The robot has made a move that the tracker cannot know of until the next observation.
    has_missed: bool,
    /// After a reset or a stationary restart, the next number is taken on trust, so no report may be lost.
    is_count_open: bool,
    clock: i64,
}

fn compile(world: &World) -> Option<(Arc<Model>, Vec<Arc<Stage>>)> {
    let model =
        Arc::new(Model::new(Input::parse(&world.text()).unwrap(), &Limits::default(), &Cancel::default()).ok()?);
    let mut options = Options::default();
    (options.threads, options.time_limit) = (1, None);
    // Some worlds are hard. Stopping at a count of improvements, not at a time, keeps a seed's run the same.
    let (mut stages, cancel) = (Vec::new(), options.cancel.clone());
    let most = if model.naive().state_count() > 25 { 2 } else { usize::MAX };
    minimize_with(model.naive(), &options, |best| {
        stages.push(Arc::new(Stage::new(&model, best.clone())));
        if stages.len() >= most {
            cancel.cancel();
        }
    })
    .unwrap();
    Some((model, stages))
}

impl Simulation {
    fn new(mut random: Rng) -> Self {
        let worlds = std::iter::repeat_with(|| World::random(&mut random));
        let (world, (model, stages)) =
            worlds.filter_map(|world| Some((world.clone(), compile(&world)?))).next().unwrap();
        let (robot, mut tracker) = (*random.choice(&world.start).unwrap(), tracker_of(model.clone()));
        // Otherwise the next description's own start would have to be true.
        tracker.reset(&[]).unwrap();
        Self {
            random,
            world,
            robot,
            tracker,
            model,
            stages,
            monitor: true,
            sequence: 0,
            last_sent: None,
            has_missed: false,
            is_count_open: true,
            clock: 0,
        }
    }

    fn belief(&self) -> BTreeSet<usize> {
        self.tracker.belief().iter().map(|name| name.parse().unwrap()).collect()
    }

    fn send(&mut self, symbol: String, arrives: bool) {
        (self.sequence, self.clock) = (self.sequence + 1, self.clock + 1);
        let mut observation = Observation::numbered(symbol, self.sequence);
        observation.stamp = self.clock;
        if arrives {
            assert!(self.tracker.observe(observation.clone()).is_some(), "an observation got no answer");
            (self.last_sent, self.is_count_open) = (Some(observation), false);
        }
        self.has_missed = !arrives;
    }

    fn walk(&mut self, arrives: bool) {
        let Some((next, symbol)) = self.random.choice(self.world.moves(self.robot)) else { return };
        self.robot = next;
        symbol.into_iter().for_each(|symbol| self.send(symbol, arrives));
    }

    fn lie(&mut self) {
        let symbol = *self.random.choice(&["0", "1", "2", "3", "4", "+", "-", "=", "noise"]).unwrap();
        let is_detectable = symbol == "noise"
            || self.monitor
                && !self.awaits_confirmation()
                && self.world.advance(&self.belief(), Some(symbol)).is_empty();
        if is_detectable {
            self.robot = self.random.choice(self.world.moves(self.robot)).map_or(self.robot, |(next, _)| next);
            self.send(symbol.into(), true);
            assert!(self.tracker.why_lost().is_some(), "a detectable fault went unnoticed");
        }
    }

    fn awaits_confirmation(&self) -> bool {
        self.tracker.lost() == Some(&Lost::Restarted)
    }

    fn change_description(&mut self) {
        let mut world = self.world.clone();
        world.redraw_modes(&mut self.random);
        if world.allowed.len() < 12 && self.random.bool() {
            world.add_region(&mut self.random);
        }
        if let Some((model, mut stages)) = compile(&world) {
            self.tracker.load(model.clone());
            stages.extend(self.stages.pop());
            (self.world, self.model, self.stages) = (world, model, stages);
        }
    }

    fn restart_node(&mut self) {
        let saved = state_from_yaml(&state_to_yaml(&self.tracker.saved_state().unwrap()).unwrap()).unwrap();
        let stands_still = self.random.bool();
        if !stands_still {
            (0..self.random.usize(..3)).for_each(|_| self.walk(false));
        }
        self.is_count_open = stands_still;
        if stands_still && !self.has_missed && self.random.bool() {
            // The whole robot was rebooted.
            self.sequence = 0;
        }
        self.tracker =
            Tracker::restarted(if stands_still { Restart::Stationary(saved) } else { Restart::Moving(saved) });
        self.tracker.set_monitor(self.monitor);
        let answers = self.tracker.load(self.model.clone());
        assert!(stands_still || !answers[0].tracking, "a restarted node claimed a place");
        self.last_sent = None;
    }

    /// It is back one move further on, and its first report is a true one.
    fn restart_sender(&mut self) {
        self.walk(false);
        let reported_moves =
            self.world.moves(self.robot).into_iter().filter_map(|(next, symbol)| Some((next, symbol?)));
        let Some((next, symbol)) = self.random.choice(reported_moves.collect::<Vec<_>>()) else { return };
        (self.robot, self.sequence) = (next, 0);
        self.send(symbol, true);
        assert!(matches!(self.tracker.lost(), Some(Lost::CountWentBack { .. })), "a restarted sender went unnoticed");
    }

    /// `action` is below 100.
    fn act(&mut self, action: usize) {
        match action {
            0..3 if !self.is_count_open => self.walk(false),
            3..6 => self.lie(),
            6..10 => assert_eq!(self.last_sent.clone().and_then(|copy| self.tracker.observe(copy)), None),
            10..14 => {
                let regions =
                    [self.robot, self.random.usize(..self.world.allowed.len())].map(|region| region.to_string());
                self.tracker.reset(&regions[..self.random.usize(1..=2)]).unwrap();
                (self.has_missed, self.is_count_open) = (false, true);
            }
            14..22 => {
                let before = self.tracker.answer().unwrap();
                self.tracker.swap(self.random.choice(&self.stages).unwrap().clone());
                assert_eq!(self.tracker.answer().unwrap(), before, "a swap changed the mode of a robot at rest");
            }
            22..25 => self.change_description(),
            25..27 => self.restart_node(),
            27 if !self.is_count_open && !self.has_missed && self.last_sent.is_some() => self.restart_sender(),
            28 => {
                self.monitor = !self.monitor || self.random.bool();
                self.tracker.set_monitor(self.monitor);
            }
            _ => self.walk(true),
        }
    }

    fn check(&self) {
        let (answer, belief) = (self.tracker.answer().unwrap(), self.belief());
        let is_allowed = self.world.allowed[self.robot].contains(&answer.mode.as_str());
        let has_no_choice = !self.monitor || self.world.safe_modes(&belief).is_empty();
        let last_resort = if self.world.has_fallback { FALLBACK } else { "" };
        let is_last_resort =
            has_no_choice && answer.mode == last_resort && (self.world.has_fallback || !answer.tracking);
        let is_safe = (is_allowed || is_last_resort) && (!self.monitor || belief.contains(&self.robot));
        assert!(self.has_missed || is_safe, "robot in {}, belief {belief:?}, {answer:?}", self.robot);
    }
}

#[test]
fn the_promise_holds_through_faults_swaps_restarts_and_new_descriptions() {
    let (mut tracked, mut rejoins) = (0, 0);
    for_all(300, (random(), vec(0..100usize, ..600)), |(random, actions)| {
        let mut simulation = Simulation::new(random);
        for action in actions {
            let was_lost = simulation.tracker.why_lost().is_some();
            simulation.act(action);
            simulation.check();
            let is_tracking = simulation.tracker.why_lost().is_none();
            tracked += usize::from(is_tracking);
            rejoins += usize::from(is_tracking && was_lost);
        }
    });
    // A tracker that is always lost would keep the promise too.
    assert!(tracked > 35_000 && rejoins > 3_000, "{tracked} steps tracked, {rejoins} rejoins");
}
