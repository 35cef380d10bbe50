//! What an observer publishes.

use std::hash::{BuildHasher, RandomState};
use std::time::Instant;

use r2r::cover_filter::msg::{Heartbeat, Observation};
use r2r::{Node, Publisher, QosProfile};

use super::topics::{DEEP_QUEUE, LATCHED, header, now, send};
use crate::node::observer::clock::{Clock, Now};
use crate::node::observer::sensor::{Effect, Sensor};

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
