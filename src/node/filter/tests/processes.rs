//! A model-based test of the promise, with processes that are killed, stalled, restarted and started in any order.
//!
//! The drivers of a light meter and of a tag reader, which is silent between moves, feed the real observer. That feeds
//! the real node, over queues that delay, and may drop an observation. A controller watches `current_mode`.

use std::cell::Cell;
use std::collections::VecDeque;
use std::time::Duration;

use fastrand::Rng;
use proptest::test_runner::TestRunner;

use super::house::{BANDS, House};
use super::rig::{Rig, text};
use crate::base::parameter::Value::{Bool, Double};
use crate::description::SensorKind;
use crate::node::observer::clock::Now;
use crate::node::observer::sensor::{Effect, Sensor, Timeouts};
use crate::node::observer::tests::seeded;
use crate::observe::LightSettings;
use crate::observe::rules::{Quantity, Rules, Sample};
use crate::tracking::{Answer, Heartbeat, Observation};

const STEP: Duration = Duration::from_millis(50);
// The rest are in steps.
const SENSOR_TIMEOUT: u32 = 10;
const HEARTBEAT: u32 = 4;
const CONTROLLER_DEADLINE: u32 = 2 * HEARTBEAT;
/// The robot takes longer to pass through a room than any time-out. Otherwise no sensor could be trusted.
const DWELL: u32 = 2 * SENSOR_TIMEOUT;

/// A process, or the lack of one.
struct Process<T> {
    program: Option<T>,
    /// It starts, or wakes, at this step.
    busy_until: u32,
}

impl<T> Process<T> {
    fn starting_at(step: u32) -> Self {
        Self { program: None, busy_until: step }
    }

    fn is_to_start(&self, step: u32) -> bool {
        self.program.is_none() && step >= self.busy_until
    }

    fn awake(&mut self, step: u32) -> Option<&mut T> {
        self.program.as_mut().filter(|_| step >= self.busy_until)
    }
}

struct Observer {
    light: Sensor,
    tags: Option<Sensor>,
    run: u64,
    samples: VecDeque<f64>,
    /// At each step: whether the tag reader's driver was there, and what it read.
    tag_reader: VecDeque<(bool, Option<String>)>,
    /// What a late subscriber can fetch.
    sent: Vec<Observation>,
}

impl Observer {
    fn new(house: &House, run: u64) -> Self {
        let thresholds = (1..BANDS).map(|band| 50.0 * band as f64).collect();
        let seconds = (STEP * SENSOR_TIMEOUT).as_secs_f64();
        let settings = LightSettings { thresholds, quiet_after: seconds, settle_within: seconds, ..Default::default() };
        let (name, rules) =
            (if house.has_tags() { "light" } else { "" }, Rules { kind: house.kind, ..settings.rules() });
        let light = Sensor::new(name, rules, Timeouts::from(&settings)).unwrap();

        let rules =
            Rules { quantity: Quantity::Name, kind: SensorKind::Crossing, repeat_after: 0.1, ..Rules::default() };
        let tags = Sensor::new("tags", rules, Timeouts { quiet_after: 0.0, ..Timeouts::from(&settings) }).unwrap();
        let tags = house.has_tags().then_some(tags);
        Self { light, tags, run, samples: VecDeque::new(), tag_reader: VecDeque::new(), sent: Vec::new() }
    }

    /// Takes what the drivers have sent, and returns what each sensor has to say.
    fn work(&mut self, now: Now) -> Vec<(String, Effect)> {
        for sample in self.samples.drain(..) {
            self.light.hear(Ok::<_, String>(Sample::Number(sample)), now);
        }
        for (has_publisher, tag) in self.tag_reader.drain(..) {
            let Some(tags) = &mut self.tags else { continue };
            tags.set_has_publisher(has_publisher);
            tag.into_iter().for_each(|tag| tags.hear(Ok::<_, String>(Sample::Text(tag)), now));
        }

        let mut effects = Vec::new();
        for sensor in std::iter::once(&mut self.light).chain(&mut self.tags) {
            sensor.tick(now);
            effects.extend(sensor.take_effects().into_iter().map(|effect| (sensor.prefix().to_owned(), effect)));
        }
        effects
    }
}

struct Node {
    rig: Rig,
    observations: VecDeque<Observation>,
    heartbeats: VecDeque<Heartbeat>,
}

struct Simulation {
    random: Rng,
    house: House,
    step: u32,
    room: usize,
    arrived_at: u32,
    driver: Process<()>,
    tag_driver: Process<()>,
    /// At the door that the robot has just passed.
    tag: Option<String>,
    /// Until then the driver's samples never settle.
    flickers_until: u32,
    observer: Process<Observer>,
    node: Process<Node>,
    disk: Option<String>,
    /// The robot stands still until all is up. The first boot has no state file, and the later ones do.
    is_booting: bool,
    /// What the controller last heard, and when.
    heard: Option<(Answer, u32)>,
    wrong_for: u32,
}

impl Simulation {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        Self {
            house: House::random(&mut random),
            step: 0,
            room: 0,
            arrived_at: 0,
            driver: Process::starting_at(random.u32(..40)),
            tag_driver: Process::starting_at(random.u32(..40)),
            tag: None,
            flickers_until: 0,
            observer: Process::starting_at(random.u32(..40)),
            node: Process::starting_at(random.u32(..40)),
            disk: None,
            is_booting: true,
            heard: None,
            wrong_for: 0,
            random,
        }
    }

    fn has_dwelt(&self) -> bool {
        self.step - self.arrived_at >= DWELL
    }

    fn is_all_up(&self) -> bool {
        let drivers = [self.driver.busy_until, self.tag_driver.busy_until, self.flickers_until];
        drivers
            .into_iter()
            .chain([self.observer.busy_until, self.node.busy_until])
            .all(|until| self.step >= until + DWELL)
    }

    /// The robot pays no heed to its mode: the promise has to hold all the same.
    fn act(&mut self) {
        let (soon, later) = (self.step + self.random.u32(1..SENSOR_TIMEOUT), self.step + self.random.u32(1..80));
        let until = if self.random.bool() { soon } else { later };
        let may_reboot = self.has_dwelt() && self.is_all_up();
        match self.random.usize(..1500) {
            0 => self.driver = Process::starting_at(until),
            1 => self.flickers_until = until,
            2 => self.observer = Process::starting_at(until),
            3 => self.observer.busy_until = until,
            4 => self.node = Process::starting_at(until),
            5 => self.node.busy_until = until,
            6 if may_reboot => self.reboot(),
            7 => self.tag_driver = Process::starting_at(until),
            // Two failures that meet are what a single one does not show.
            8 => (self.node, self.observer) = (Process::starting_at(later), Process::starting_at(soon)),
            9 => (self.node, self.tag_driver) = (Process::starting_at(later), Process::starting_at(self.step + DWELL)),
            10..50 if may_reboot => self.reset_if_lost(),
            50..300 if self.has_dwelt() => {
                let next = self.random.choice(self.house.exits(self.room)).unwrap();
                (self.tag, self.room, self.arrived_at) = (self.house.tag(self.room, next), next, self.step);
            }
            _ => {}
        }
    }

    fn reboot(&mut self) {
        let [driver, tag_driver, observer, node] = [(); 4].map(|()| self.step + self.random.u32(1..40));
        self.driver = Process::starting_at(driver);
        self.tag_driver = Process::starting_at(tag_driver);
        self.observer = Process::starting_at(observer);
        self.node = Process::starting_at(node);
        self.is_booting = true;
    }

    fn reset_if_lost(&mut self) {
        if let Some(node) = self.node.awake(self.step).filter(|node| !node.rig.shown().1) {
            assert!(node.rig.reset(&self.room.to_string()), "a reset of a healthy robot failed");
        }
    }

    fn start_what_is_due(&mut self) {
        for driver in [&mut self.driver, &mut self.tag_driver] {
            if driver.is_to_start(self.step) {
                driver.program = Some(());
            }
        }
        if self.observer.is_to_start(self.step) {
            self.observer.program = Some(Observer::new(&self.house, self.random.u64(..)));
        }
        if self.node.is_to_start(self.step) {
            let values = [
                ("description", text(&self.house.description())),
                ("state_file", text("state")),
                ("sensor_timeout", Double((STEP * SENSOR_TIMEOUT).as_secs_f64())),
                ("require_heartbeat", Bool(true)),
                ("assume_stationary", Bool(self.is_booting)),
            ];
            let rig = Rig::launch(&values, self.disk.clone());
            self.node.program = Some(Node { rig, observations: VecDeque::new(), heartbeats: VecDeque::new() });
        }
    }

    fn run_driver_and_observer(&mut self) {
        let is_flickering = self.step < self.flickers_until && self.step.is_multiple_of(3);
        let band = (self.house.bands[self.room] + usize::from(is_flickering)) % BANDS;
        let (tag, has_tag_driver) = (self.tag.take(), self.tag_driver.awake(self.step).is_some());
        if let Some(observer) = &mut self.observer.program {
            observer.samples.extend(self.driver.awake(self.step).map(|()| 25.0 + 50.0 * band as f64));
            observer.tag_reader.push_back((has_tag_driver, tag.filter(|_| has_tag_driver)));
        }

        let Some(observer) = self.observer.awake(self.step) else { return };
        for (sensor, effect) in observer.work(Now { wall: STEP * self.step, world: STEP * self.step, ..Now::default() })
        {
            let node = self.node.program.as_mut();
            match effect {
                Effect::Observation { symbol, sequence } => {
                    observer.sent.push(Observation { symbol, sequence, stamp: self.step.into() });
                    let node = node.filter(|_| self.random.usize(..60) > 0);
                    node.into_iter().for_each(|node| node.observations.extend(observer.sent.last().cloned()));
                }
                Effect::Heartbeat { sequence, healthy } => {
                    let heartbeat = Heartbeat { sensor, run: observer.run, sequence, healthy, stamp: self.step.into() };
                    node.into_iter().for_each(|node| node.heartbeats.push_back(heartbeat.clone()));
                }
            }
        }
    }

    fn run_node(&mut self) {
        let step = self.step;
        let Some(node) = self.node.awake(step) else { return };
        node.rig.now = STEP * step;
        // No order holds between the two topics.
        while !node.observations.is_empty() || !node.heartbeats.is_empty() {
            if self.random.bool() {
                node.observations.pop_front().into_iter().for_each(|next| node.rig.node.observe(next, node.rig.now));
            } else {
                node.heartbeats.pop_front().into_iter().for_each(|next| node.rig.node.hear(next, node.rig.now));
            }
        }
        if let Some(observer) = self.observer.awake(step).filter(|_| node.rig.node.wants_old_observations()) {
            observer.sent.iter().for_each(|old| node.rig.node.observe_old(old.clone(), node.rig.now));
        }
        node.rig.settle();

        self.disk.clone_from(&node.rig.disk);
        if node.rig.current.len() > 1 {
            node.rig.current.drain(..node.rig.current.len() - 1);
            self.heard = Some((node.rig.current[0].clone(), step));
        }
    }

    /// The controller's mode, if it believes that it is being tracked.
    fn trusted_mode(&self) -> Option<&str> {
        let (answer, when) = self.heard.as_ref()?;
        (answer.tracking && self.step - when <= CONTROLLER_DEADLINE).then_some(&answer.mode)
    }

    fn advance(&mut self) -> Result<(), String> {
        self.step += 1;
        if !self.is_booting {
            self.act();
        }
        self.start_what_is_due();
        self.run_driver_and_observer();
        self.run_node();

        if self.is_booting && self.is_all_up() {
            self.is_booting = false;
            if self.arrived_at == 0 && self.step < 80 && self.trusted_mode().is_none() {
                return Err("the order of the first launch mattered".into());
            }
        }
        let is_wrong =
            self.trusted_mode().is_some_and(|mode| mode != "hover" && !self.house.modes[self.room].contains(&mode));
        self.wrong_for = if is_wrong { self.wrong_for + 1 } else { 0 };
        // If the node fails while a sensor's time-out runs, the controller's own deadline starts only then.
        let grace = if self.node.awake(self.step).is_some() { 0 } else { CONTROLLER_DEADLINE };
        if self.wrong_for > SENSOR_TIMEOUT + HEARTBEAT + grace {
            return Err(format!("the robot is in room {}, and the controller trusts {:?}", self.room, self.heard));
        }
        Ok(())
    }
}

#[test]
fn no_forbidden_mode_is_trusted_for_longer_than_the_timeout_and_a_heartbeat() {
    let (trusted, wrong) = (Cell::new(0), Cell::new(0));
    let simulate = |seed| {
        let mut simulation = Simulation::new(seed);
        for step in 0..2100 {
            assert_eq!(simulation.advance(), Ok(()), "step {step}");
            trusted.update(|steps| steps + usize::from(simulation.trusted_mode().is_some_and(|mode| mode != "hover")));
            wrong.update(|steps| steps + usize::from(simulation.wrong_for > SENSOR_TIMEOUT / 2));
        }
        Ok(())
    };
    TestRunner::new(seeded(500)).run(&(0..u64::MAX), simulate).unwrap();

    // A node that is always lost would keep the promise too, and so would any node if nothing went wrong.
    assert!(trusted.get() > 400_000 && wrong.get() > 1000, "{trusted:?} steps trusted, {wrong:?} wrong");
}
