//! What both observers publish.

use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, Instant};

use r2r::cover_filter::msg::{Heartbeat, Observation};
use r2r::{Node, Publisher, QosProfile};

use super::diagnostics::Level;
use super::topics::{DEEP_QUEUE, LATCHED, header, now, send};
use crate::node::observer::clock::{Clock, Now};
use crate::node::observer::sensor::{Effect, Sensor, Trouble};

/// The longest wait for a message. It is half the period of the heartbeats.
pub(super) const SPIN: Duration = Duration::from_millis(50);

/// Deeper than the usual 5: a dropped sample could be all that there was to see of a marker.
pub(super) const SENSOR_DATA: QosProfile = QosProfile::sensor_data().keep_last(30);

pub(super) struct SensorOutputs {
    /// Latched, so that a filter that starts later can fetch what it missed.
    observations: Publisher<Observation>,
    heartbeats: Publisher<Heartbeat>,
    run: u64,
    started: Instant,
    clock: Clock,
}

impl SensorOutputs {
    pub fn new(node: &mut Node) -> r2r::Result<Self> {
        Ok(Self {
            observations: node.create_publisher("observation", LATCHED.keep_last(DEEP_QUEUE))?,
            heartbeats: node.create_publisher("sensor_heartbeat", QosProfile::default().keep_last(100))?,
            // The system's randomness: a robot without a battery-backed clock boots at the same time each day.
            run: RandomState::new().hash_one(std::process::id()),
            started: Instant::now(),
            clock: Clock::default(),
        })
    }

    pub fn now(&mut self, node: &Node, use_sim_time: bool) -> Now {
        self.clock.advance(self.started.elapsed(), use_sim_time.then(|| now(node)))
    }

    pub fn publish(&self, node: &Node, sensor: &mut Sensor) {
        for effect in sensor.take_effects() {
            let header = header(node);
            match effect {
                Effect::Observation { symbol, sequence } => {
                    send(&self.observations, &Observation { header, symbol, sequence });
                }
                Effect::Heartbeat { sequence, healthy } => {
                    let sensor = sensor.prefix().into();
                    send(&self.heartbeats, &Heartbeat { header, sensor, run: self.run, sequence, healthy });
                }
            }
        }
    }
}

/// What `/diagnostics` says of a sensor.
pub(super) fn findings(sensor: &Sensor) -> Vec<(Level, String)> {
    let health = match sensor.trouble() {
        None => (Level::Ok, "observing".into()),
        Some(trouble @ (Trouble::Waiting | Trouble::NoThresholds)) => (Level::Warn, trouble.to_string()),
        Some(trouble) => (Level::Error, trouble.to_string()),
    };
    let fault = sensor.fault().map(|reason| (Level::Warn, format!("skipped: {reason}")));
    [health].into_iter().chain(fault).collect()
}

/// A sensor's live value, its level, and the number of its latest observation.
pub(super) fn live_values(sensor: &Sensor) -> [String; 3] {
    [
        sensor.value().map(ToString::to_string).unwrap_or_default(),
        sensor.level().unwrap_or_default().into(),
        sensor.last_sequence().to_string(),
    ]
}
