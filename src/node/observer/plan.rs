//! What an observer's parameters come to: sensors, each with the topics that it reads.

use super::meter::Meter;
use super::sensor::Timeouts;
use crate::base::parameter::{Listed, Value};
use crate::node::launch_values::LaunchValues;
use crate::observe::message::field::Field;
use crate::observe::message::layout::Definitions;
use crate::observe::rules::Rules;

/// The parameters of an observer. `observer` and `light_observer` differ in nothing else.
pub(crate) trait Settings: Sized {
    type Error: std::error::Error + Send + Sync + 'static;

    fn at_launch(given: LaunchValues) -> Result<Self, Self::Error>;

    /// These settings with all of `values` changed. The sensors and their topics stay the same.
    fn changed(&self, values: &[(String, Value)]) -> Result<Self, Self::Error>;

    fn listing(&self) -> Vec<Listed>;

    fn use_sim_time(&self) -> bool;

    fn plans(&self, definitions: Definitions) -> Result<Vec<Plan>, Self::Error>;
}

/// A sensor whose settings have been checked against its message types.
#[derive(Debug)]
pub(crate) struct Plan {
    /// Empty for the sensor of `light_observer`.
    pub name: String,
    pub prefix: String,
    /// Each topic that samples may come on, and where they are in its messages.
    pub sources: Vec<(String, Field)>,
    pub rules: Rules,
    pub timeouts: Timeouts,
    /// For an odometer or a landmark sensor.
    pub meter: Option<Meter>,
}
