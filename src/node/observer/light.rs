//! The parameters of `light_observer`: one sensor with no name, which reads images or illuminance.

use super::plan::{Plan, Settings};
use super::settings::SensorError;
use crate::base::parameter::{Listed, Parameter, Value};
use crate::node::launch_values::LaunchValues;
use crate::observe::LightSettings;
use crate::observe::message::field::{Field, Selection};
use crate::observe::message::layout::{Definitions, Layout};

/// The topic, the type and the field.
const SOURCES: [[&str; 3]; 2] =
    [["image", "sensor_msgs/msg/Image", "data"], ["illuminance", "sensor_msgs/msg/Illuminance", "illuminance"]];

impl Settings for LightSettings {
    type Error = SensorError;

    fn at_launch(given: LaunchValues) -> Result<Self, SensorError> {
        let (ours, _) = given.split(|name| Self::PARAMETERS.iter().any(|parameter| parameter.name == name));
        Self::default().changed(&ours)
    }

    fn changed(&self, values: &[(String, Value)]) -> Result<Self, SensorError> {
        Ok(self.with_values(values)?)
    }

    fn listing(&self) -> Vec<Listed> {
        Parameter::listing(Self::PARAMETERS, self, "").collect()
    }

    fn use_sim_time(&self) -> bool {
        self.use_sim_time
    }

    fn plans(&self, definitions: Definitions) -> Result<Vec<Plan>, SensorError> {
        let mut sources = Vec::new();
        for [topic, message_type, path] in SOURCES {
            let selection = Selection { path: path.into(), is_never_negative: true, ..Selection::default() };
            sources.push((topic.into(), Field::new(Layout::of(message_type, definitions)?, &selection)?));
        }
        Ok(vec![Plan {
            name: String::new(),
            prefix: String::new(),
            sources,
            rules: self.rules(),
            timeouts: self.into(),
            meter: None,
        }])
    }
}
