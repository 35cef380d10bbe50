//! `observer` and `light_observer`: sensors' messages in, numbered observations and heartbeats out.

use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, Instant};

use r2r::cover_filter::msg::{Heartbeat, Observation};
use r2r::{Node, Publisher, QosProfile};

use super::diagnostics::Diagnostics;
use super::parameters::ParameterServices;
use super::process::Failure;
use super::sensor_input::SensorInput;
use super::topics::{self, DEEP_QUEUE, LATCHED, follow_sim_time, header, send};
use crate::base::Cancel;
use crate::base::parameter::Value;
use crate::node::launch_values::LaunchValues;
use crate::node::observer::channel::Channel;
use crate::node::observer::clock::{CONNECT_PERIOD, Clock, Now, SPIN};
use crate::node::observer::plan::Settings;
use crate::node::observer::sensor::Effect;
use crate::observe::message::installed::installed_definition;

struct ObserverNode<S> {
    settings: S,
    /// Each with an input for each of its sources.
    channels: Vec<(Channel, Vec<SensorInput>)>,
    /// Latched, so that a filter that starts later can fetch what it missed.
    observations: Publisher<Observation>,
    heartbeats: Publisher<Heartbeat>,
    run: u64,
}

pub(super) fn spin<S: Settings>(node: &mut Node, given: LaunchValues, shutdown: &Cancel) -> Result<(), Failure> {
    // Running on with other settings than were asked for would give false observations.
    let settings = S::at_launch(given)?;
    let mut channels = Vec::new();
    for plan in settings.plans(&installed_definition)? {
        let channel = Channel::new(plan)?;
        let inputs: Result<_, _> = channel.sources.iter().map(|source| SensorInput::new(node, source)).collect();
        let inputs = inputs.map_err(|error| format!("{}.{error}", channel.name))?;
        channels.push((channel, inputs));
    }

    let observations = node.create_publisher("observation", LATCHED.keep_last(DEEP_QUEUE))?;
    let heartbeats = node.create_publisher("sensor_heartbeat", QosProfile::default().keep_last(100))?;
    // The system's randomness: a robot without a battery-backed clock boots at the same time each day.
    let run = RandomState::new().hash_one(std::process::id());
    ObserverNode { settings, channels, observations, heartbeats, run }.run(node, shutdown)
}

impl<S: Settings> ObserverNode<S> {
    fn run(&mut self, node: &mut Node, shutdown: &Cancel) -> Result<(), Failure> {
        let (mut parameters, mut diagnostics) = (ParameterServices::new(node)?, Diagnostics::new(node)?);
        self.adopt_settings(node, &mut parameters)?;
        let (started, mut clock, mut connect_due) = (Instant::now(), Clock::default(), Duration::ZERO);

        while !shutdown.is_cancelled() {
            node.spin_once(SPIN);
            let stamp = topics::now(node);
            let now = Now { stamp, ..clock.advance(started.elapsed(), self.settings.use_sim_time().then_some(stamp)) };
            for request in parameters.poll() {
                // Thresholds, levels and markers only make sense together.
                let verdict = self.configure(&request.values()).map_err(|error| error.to_string());
                self.adopt_settings(node, &mut parameters)?;
                request.answer(&[verdict]);
            }

            for (channel, inputs) in &mut self.channels {
                for (source, input) in inputs.iter_mut().enumerate() {
                    if let Some(message) = input.take() {
                        channel.hear(source, &message, now);
                    }
                    if now.wall >= connect_due
                        && let Some(delivery) = channel.connect(source, &input.offers(node)?)
                    {
                        input.subscribe(node, delivery)?;
                    }
                }
                channel.sensor.tick(now);
            }
            self.publish(node);
            if now.wall >= connect_due {
                connect_due = now.wall + CONNECT_PERIOD;
            }

            if diagnostics.is_due() {
                self.diagnose(node, &mut diagnostics, now);
            }
        }
        Ok(())
    }

    fn publish(&mut self, node: &Node) {
        for (channel, _) in &mut self.channels {
            for effect in channel.sensor.take_effects() {
                let (header, sensor, run) = (header(node), channel.sensor.prefix().into(), self.run);
                match effect {
                    Effect::Observation { symbol, sequence } => {
                        send(&self.observations, &Observation { header, symbol, sequence });
                    }
                    Effect::Heartbeat { sequence, healthy } => {
                        send(&self.heartbeats, &Heartbeat { header, sensor, run, sequence, healthy });
                    }
                }
            }
        }
    }

    fn configure(&mut self, values: &[(String, Value)]) -> Result<(), Failure> {
        let next = self.settings.changed(values)?;
        for ((channel, _), plan) in self.channels.iter_mut().zip(next.plans(&installed_definition)?) {
            channel.retune(plan)?;
        }
        self.settings = next;
        Ok(())
    }

    fn adopt_settings(&self, node: &mut Node, parameters: &mut ParameterServices) -> r2r::Result<()> {
        parameters.update(node, self.settings.listing());
        follow_sim_time(node, self.settings.use_sim_time())
    }

    fn diagnose(&mut self, node: &Node, diagnostics: &mut Diagnostics, now: Now) {
        let (mut findings, mut values) = (Vec::new(), Vec::new());
        for (channel, inputs) in &mut self.channels {
            findings.extend(channel.findings(now, inputs.iter().map(|input| input.problem(node))));
            values.extend(channel.live_values());
        }
        let values: Vec<_> = values.iter().map(|(key, value)| (key.as_str(), value.clone())).collect();
        diagnostics.publish(node, findings, &values);
    }
}
