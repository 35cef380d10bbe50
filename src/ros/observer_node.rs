//! `observer`: any sensors' messages in, numbered observations and heartbeats out.

use std::time::Duration;

use r2r::Node;

use super::definitions::installed_definition;
use super::diagnostics::{Diagnostics, Level};
use super::parameters::ParameterServices;
use super::process::Failure;
use super::sensor_input::SensorInput;
use super::sensor_outputs::{SPIN, SensorOutputs, findings, live_values};
use super::topics::follow_sim_time;
use crate::base::Cancel;
use crate::base::parameter::Value;
use crate::node::launch_values::{LaunchValues, warn_of_strangers};
use crate::node::observer::clock::Now;
use crate::node::observer::sensor::Sensor;
use crate::node::observer::settings::{ObserverSettings, Plan};
use crate::node::observer::source::SourceError;
use crate::observe::message::field::Field;

/// How often the publishers are looked up.
const CONNECT_PERIOD: Duration = Duration::from_millis(100);

/// Until then, a publisher may merely not have been discovered.
const DISCOVERY: Duration = Duration::from_millis(900);

/// A sensor, and the way from its topic to it.
struct Channel {
    name: String,
    input: SensorInput,
    field: Field,
    sensor: Sensor,
    logged_problem: Option<SourceError>,
}

struct ObserverNode {
    settings: ObserverSettings,
    channels: Vec<Channel>,
    outputs: SensorOutputs,
}

pub(super) fn spin(node: &mut Node, given: LaunchValues, shutdown: &Cancel) -> Result<(), Failure> {
    // Running on with other settings than were asked for would give false observations.
    let (settings, strangers) = ObserverSettings::at_launch(&given.values)?;
    warn_of_strangers(&strangers, "; a sensor has to be named in `sensors`");
    let plans = settings.plans(&installed_definition)?;
    let channels = plans.into_iter().map(|plan| Channel::new(node, plan)).collect::<Result<_, _>>()?;
    let mut this = ObserverNode { settings, channels, outputs: SensorOutputs::new(node)? };

    this.run(node, shutdown)
}

impl ObserverNode {
    fn run(&mut self, node: &mut Node, shutdown: &Cancel) -> Result<(), Failure> {
        let (mut parameters, mut diagnostics) = (ParameterServices::new(node)?, Diagnostics::new(node)?);
        self.adopt_settings(node, &mut parameters)?;
        let mut connect_due = Duration::ZERO;

        while !shutdown.is_cancelled() {
            node.spin_once(SPIN);
            let now = self.outputs.now(node, self.settings.use_sim_time);
            for request in parameters.poll() {
                // Thresholds, levels and markers only make sense together.
                let verdict = self.configure(&request.values()).map_err(|error| error.to_string());
                self.adopt_settings(node, &mut parameters)?;
                request.answer(&[verdict]);
            }

            for channel in &mut self.channels {
                if let Some(message) = channel.input.take() {
                    channel.sensor.hear(channel.field.read(&message), now);
                }
                if now.wall >= connect_due {
                    channel.input.connect(node, &mut channel.sensor)?;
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
        let next = self.settings.with(values)?;
        for (channel, plan) in self.channels.iter_mut().zip(next.plans(&installed_definition)?) {
            channel.sensor.retune(plan.rules, plan.timeouts)?;
            channel.field = plan.field;
        }
        self.settings = next;
        Ok(())
    }

    fn adopt_settings(&self, node: &mut Node, parameters: &mut ParameterServices) -> r2r::Result<()> {
        parameters.update(node, self.settings.listing());
        follow_sim_time(node, self.settings.use_sim_time)
    }

    fn diagnose(&mut self, node: &Node, diagnostics: &mut Diagnostics, now: Now) {
        let (mut all_findings, mut keys, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for channel in &mut self.channels {
            let mut own = findings(&channel.sensor);
            if now.wall > DISCOVERY {
                own.extend(channel.check_source(node));
            }
            all_findings.extend(own.into_iter().map(|(level, text)| (level, format!("{}: {text}", channel.name))));
            keys.extend(["value", "level", "observations"].map(|key| format!("{}.{key}", channel.name)));
            values.extend(live_values(&channel.sensor));
        }
        let values: Vec<_> = keys.iter().map(String::as_str).zip(values).collect();
        diagnostics.publish(node, all_findings, &values);
    }
}

impl Channel {
    fn new(node: &Node, plan: Plan) -> Result<Self, Failure> {
        let Plan { name, prefix, topic, field, rules, timeouts } = plan;
        let input = SensorInput::new(node, &topic, &field.layout.name).map_err(|error| format!("{name}.{error}"))?;
        if rules.lacks_thresholds() {
            log::warn!("{name}.thresholds: there are none, so it observes nothing; /diagnostics shows its value");
        }
        Ok(Self { name, input, field, sensor: Sensor::new(&prefix, rules, timeouts)?, logged_problem: None })
    }

    /// Looks for what keeps the samples away, and logs it once.
    fn check_source(&mut self, node: &Node) -> Option<(Level, String)> {
        let problem = self.sensor.trouble().and_then(|_| self.input.problem(node));
        if problem != self.logged_problem {
            problem.iter().for_each(|problem| log::error!("{}: {problem}", self.name));
            self.logged_problem.clone_from(&problem);
        }
        problem.map(|problem| (Level::Error, problem.to_string()))
    }
}
