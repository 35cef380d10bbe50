//! `observer` and `light_observer`: sensors' messages in, numbered observations and heartbeats out.

use std::time::Duration;

use r2r::Node;

use super::definitions::installed_definition;
use super::diagnostics::Diagnostics;
use super::parameters::ParameterServices;
use super::process::Failure;
use super::sensor_input::SensorInput;
use super::sensor_outputs::SensorOutputs;
use super::topics::follow_sim_time;
use crate::base::Cancel;
use crate::base::parameter::Value;
use crate::node::launch_values::LaunchValues;
use crate::node::observer::channel::Channel;
use crate::node::observer::clock::Now;
use crate::node::observer::plan::Settings;

/// The longest wait for a message. It is half the period of the heartbeats.
const SPIN: Duration = Duration::from_millis(50);

/// How often the publishers are looked up.
const CONNECT_PERIOD: Duration = Duration::from_millis(100);

struct ObserverNode<S> {
    settings: S,
    /// Each with an input for each of its sources.
    channels: Vec<(Channel, Vec<SensorInput>)>,
    outputs: SensorOutputs,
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

    ObserverNode { settings, channels, outputs: SensorOutputs::new(node)? }.run(node, shutdown)
}

impl<S: Settings> ObserverNode<S> {
    fn run(&mut self, node: &mut Node, shutdown: &Cancel) -> Result<(), Failure> {
        let (mut parameters, mut diagnostics) = (ParameterServices::new(node)?, Diagnostics::new(node)?);
        self.adopt_settings(node, &mut parameters)?;
        let mut connect_due = Duration::ZERO;

        while !shutdown.is_cancelled() {
            node.spin_once(SPIN);
            let now = self.outputs.now(node, self.settings.use_sim_time());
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
                self.outputs.publish(node, &mut channel.sensor);
            }
            if now.wall >= connect_due {
                connect_due = now.wall + CONNECT_PERIOD;
            }

            if diagnostics.is_due() {
                self.diagnose(node, &mut diagnostics, now);
            }
        }
        Ok(())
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
