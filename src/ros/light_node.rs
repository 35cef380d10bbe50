//! `light_observer`: images or illuminance in, numbered observations and heartbeats out.

use r2r::Node;
use r2r::sensor_msgs::msg::{Illuminance, Image};

use super::diagnostics::{Diagnostics, Level};
use super::parameters::ParameterServices;
use super::process::Failure;
use super::sensor_outputs::{SENSOR_DATA, SPIN, SensorOutputs, findings, live_values};
use super::topics::{follow_sim_time, resolved_name, subscribe};
use crate::base::Cancel;
use crate::base::parameter::Value;
use crate::node::launch_values::LaunchValues;
use crate::node::observer::sensor::Sensor;
use crate::observe::LightSettings;
use crate::observe::brightness::{Picture, PictureError};
use crate::observe::rules::Sample;

const TOPICS: [&str; 2] = ["image", "illuminance"];

struct LightNode {
    settings: LightSettings,
    sensor: Sensor,
    outputs: SensorOutputs,
}

pub(super) fn spin(node: &mut Node, given: LaunchValues, shutdown: &Cancel) -> Result<(), Failure> {
    let (values, _) = given.split(|name| LightSettings::PARAMETERS.iter().any(|parameter| parameter.name == name));
    // Running on with other thresholds than were asked for would give false observations.
    let settings = LightSettings::default().with(&values)?;
    let sensor = Sensor::new("", settings.rules(), (&settings).into())?;
    let mut this = LightNode { settings, sensor, outputs: SensorOutputs::new(node)? };

    this.run(node, shutdown)
}

impl LightNode {
    fn run(&mut self, node: &mut Node, shutdown: &Cancel) -> Result<(), Failure> {
        let mut images = subscribe::<Image>(node, TOPICS[0], SENSOR_DATA)?;
        let mut illuminances = subscribe::<Illuminance>(node, TOPICS[1], SENSOR_DATA)?;
        let (mut parameters, mut diagnostics) = (ParameterServices::new(node)?, Diagnostics::new(node)?);
        self.adopt_settings(node, &mut parameters)?;

        while !shutdown.is_cancelled() {
            node.spin_once(SPIN);
            let now = self.outputs.now(node, self.settings.use_sim_time);
            if self.sensor.may_be_silent() {
                self.sensor.set_has_publisher(TOPICS.into_iter().any(|topic| is_published(node, topic)));
            }
            if let Some(image) = images.take() {
                self.sensor.hear(brightness(&image), now);
            }
            if let Some(message) = illuminances.take() {
                self.sensor.hear(lux(&message), now);
            }

            for request in parameters.poll() {
                // Thresholds, levels and markers only make sense together.
                let verdict = self.configure(&request.values());
                self.adopt_settings(node, &mut parameters)?;
                request.answer(&[verdict]);
            }

            self.sensor.tick(now);
            self.outputs.publish(node, &mut self.sensor);
            if diagnostics.is_due() {
                self.diagnose(node, &mut diagnostics);
            }
        }
        Ok(())
    }

    fn configure(&mut self, values: &[(String, Value)]) -> Result<(), String> {
        let next = self.settings.with(values)?;
        self.sensor.retune(next.rules(), (&next).into()).map_err(|error| error.to_string())?;
        self.settings = next;
        Ok(())
    }

    fn adopt_settings(&self, node: &mut Node, parameters: &mut ParameterServices) -> r2r::Result<()> {
        let all = LightSettings::PARAMETERS.iter();
        parameters.update(node, all.map(|own| (own.name.into(), own.help, (own.get)(&self.settings))).collect());
        follow_sim_time(node, self.settings.use_sim_time)
    }

    fn diagnose(&self, node: &Node, diagnostics: &mut Diagnostics) {
        let mut findings = findings(&self.sensor);
        if self.sensor.value().is_none() {
            findings.push((Level::Warn, "no usable sample yet on image or illuminance".into()));
        }
        let values: Vec<_> =
            ["brightness", "level", "observations"].into_iter().zip(live_values(&self.sensor)).collect();
        diagnostics.publish(node, findings, &values);
    }
}

fn is_published(node: &Node, topic: &str) -> bool {
    let publishers = resolved_name(node, topic).and_then(|topic| node.get_publishers_info_by_topic(&topic, false));
    publishers.is_ok_and(|publishers| !publishers.is_empty())
}

fn brightness(image: &Image) -> Result<Sample, PictureError> {
    let picture = Picture {
        encoding: &image.encoding,
        width: image.width as usize,
        height: image.height as usize,
        step: image.step as usize,
        is_big_endian: image.is_bigendian != 0,
        data: &image.data,
    };
    picture.brightness().map(Sample::Number)
}

fn lux(&Illuminance { illuminance, .. }: &Illuminance) -> Result<Sample, String> {
    let is_usable = illuminance.is_finite() && illuminance >= 0.0;
    if is_usable { Ok(Sample::Number(illuminance)) } else { Err(format!("the illuminance is {illuminance}")) }
}
