//! Stands in for `ros/`: it carries out the node's effects at once, and records them.

use std::time::Duration;

use crate::base::parameter::Value;
use crate::base::speed_limit::SpeedLimit;
use crate::base::{Cancel, Error, Limits};
use crate::formats::{state_from_yaml, state_to_yaml};
use crate::node::Configuration;
use crate::node::filter::{Effect, FilterNode, Reply};
use crate::node::launch_values::LaunchValues;
use crate::tracking::{Answer, Heartbeat, Observation};

/// A corridor: yard, hall, ward. Each room reads its own first letter.
pub const WARD: &str = "
environment:
  modes: [fast, slow]
  fallback: stop
  start: yard
  regions: {yard: {modes: fast}, hall: {}, ward: {modes: slow}}
  connections: [[yard, hall], [hall, ward]]
sensor_model: {kind: level, readings: {yard: y, hall: h, ward: w}}
";

pub type Values<'a> = &'a [(&'a str, Value)];

pub fn text(text: &str) -> Value {
    Value::Text(text.into())
}

fn owned(values: Values) -> Vec<(String, Value)> {
    values.iter().map(|(name, value)| (name.to_string(), value.clone())).collect()
}

pub struct Rig {
    pub node: FilterNode,
    configuration: Configuration,
    pub now: Duration,
    /// The text of the state file.
    pub disk: Option<String>,
    pub modes: Vec<Answer>,
    pub current: Vec<Answer>,
    pub texts: Vec<String>,
    pub speed_limits: Vec<SpeedLimit>,
    pub searches: usize,
    pub bonds: Vec<bool>,
    pub replies: Vec<Reply>,
}

fn read_file(path: &str, _: &Limits) -> Result<String, Error> {
    if path == "ward.yaml" { Ok(WARD.into()) } else { Err(std::io::Error::from(std::io::ErrorKind::NotFound).into()) }
}

impl Rig {
    pub fn launch(values: Values, disk: Option<String>) -> Self {
        let mut configuration = Configuration::new(read_file, Cancel::default());
        let read_state = |_: &str| disk.as_deref().map(state_from_yaml).transpose();
        let given = LaunchValues { values: owned(values), ..LaunchValues::default() };
        let node = FilterNode::launch(&mut configuration, given, |_, _| Ok(()), read_state);
        let mut rig = Self {
            node,
            configuration,
            now: Duration::ZERO,
            disk,
            modes: Vec::new(),
            current: Vec::new(),
            texts: Vec::new(),
            speed_limits: Vec::new(),
            searches: 0,
            bonds: Vec::new(),
            replies: Vec::new(),
        };
        rig.settle();
        rig
    }

    /// In the [`WARD`], with a state file.
    pub fn in_ward(values: Values, disk: Option<String>) -> Self {
        Self::launch(
            &[&[("description_file", text("ward.yaml")), ("state_file", text("state"))], values].concat(),
            disk,
        )
    }

    /// Ends a round of events.
    pub fn settle(&mut self) {
        self.carry_out_effects();
        self.node.tick(self.now, true);
        self.carry_out_effects();
    }

    pub fn carry_out_effects(&mut self) {
        let mut jobs = Vec::new();
        for effect in self.node.take_effects() {
            match effect {
                Effect::Mode(answer) => self.modes.push(answer),
                Effect::CurrentMode(answer) => self.current.push(answer),
                Effect::ModeText(text) => self.texts.push(text),
                Effect::SpeedLimit(limit) => self.speed_limits.push(limit),
                Effect::Search(_) => self.searches += 1,
                Effect::Bond(active) => self.bonds.push(active),
                Effect::Reply(_, reply) => self.replies.push(reply),
                Effect::Save(_, state) => self.disk = Some(state_to_yaml(&state).unwrap()),
                Effect::Submit(job) => jobs.push(job),
                _ => {}
            }
        }
        for job in jobs {
            self.node.conclude(job.run(&mut self.configuration, |_, _| Ok(())), self.now);
            self.carry_out_effects();
        }
    }

    /// Lets time pass, waking the node only when it has asked for that.
    pub fn wait(&mut self, milliseconds: u64) {
        let end = self.now + Duration::from_millis(milliseconds);
        while self.node.next_tick() <= end {
            self.now = self.now.max(self.node.next_tick());
            self.settle();
        }
        self.now = end;
    }

    pub fn observe(&mut self, symbol: &str, sequence: u64) {
        self.node.observe(Observation::numbered(symbol, sequence), self.now);
        self.settle();
    }

    pub fn beat_of(&mut self, sensor: &str, run: u64, sequence: u64, healthy: bool) {
        self.node.hear(Heartbeat { sensor: sensor.into(), run, sequence, healthy, stamp: 0 }, self.now);
        self.settle();
    }

    pub fn beat(&mut self, run: u64, sequence: u64, healthy: bool) {
        self.beat_of("", run, sequence, healthy);
    }

    /// Healthy heartbeats, five a second.
    pub fn beat_for(&mut self, milliseconds: u64, run: u64, sequence: u64) {
        for _ in 0..milliseconds / 200 {
            self.beat(run, sequence, true);
            self.wait(200);
        }
    }

    fn succeeded(&mut self) -> bool {
        self.settle();
        match self.replies.pop().expect("the call got no reply") {
            Reply::Verdicts(verdicts) => verdicts.iter().all(Result::is_ok),
            Reply::Outcome { success, .. } => success,
        }
    }

    pub fn set(&mut self, name: &str, value: Value) -> bool {
        self.node.set_parameters(0, vec![(name.into(), value)], false);
        self.succeeded()
    }

    pub fn reset(&mut self, region: &str) -> bool {
        self.node.reset(0, vec![region.into()]);
        self.succeeded()
    }

    pub fn transition(&mut self, label: &str) -> bool {
        self.node.change_state(0, 0, label.into(), self.now);
        self.succeeded()
    }

    /// The last message on `current_mode`.
    pub fn shown(&self) -> (&str, bool) {
        let answer = self.current.last().unwrap();
        (&answer.mode, answer.tracking)
    }

    #[track_caller]
    pub fn assert_stopped(&self, cause: &str) {
        let status = self.node.status();
        assert_eq!((self.shown(), status.tracking), (("stop", false), false));
        assert!(status.reason.contains(cause), "{}", status.reason);
    }
}
