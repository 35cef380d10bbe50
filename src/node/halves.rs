//! Pairs the two halves of a description, which arrive on topics of their own in either order.

use std::sync::Arc;

use crate::description::{Choose, Description, Environment, SensorModel};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Half {
    Environment,
    SensorModel,
}

/// Halves that have arrived and fit nothing yet.
#[derive(Clone, Debug, Default)]
pub(super) struct Waiting {
    pub environment: Option<Arc<Environment>>,
    pub sensor_model: Option<Arc<SensorModel>>,
}

/// A whole description, and what still waits if that is taken.
pub(super) struct Pairing {
    pub description: Description,
    pub still_waiting: Waiting,
}

impl Waiting {
    /// The half that has `arrived`, first with the other half that waits, and then with that of the `running` description.
    pub fn pairings(&self, arrived: Half, running: Option<&Description>) -> Vec<Pairing> {
        let mut pairings = Vec::new();
        if self.environment.is_some() && self.sensor_model.is_some() {
            let description = self.laid_over(running.cloned().unwrap_or_default());
            pairings.push(Pairing { description, still_waiting: Self::default() });
        }
        if let Some(running) = running {
            let only_environment = Self { sensor_model: None, ..self.clone() };
            let only_sensor_model = Self { environment: None, ..self.clone() };
            let (used, still_waiting) = match arrived {
                Half::Environment => (only_environment, only_sensor_model),
                Half::SensorModel => (only_sensor_model, only_environment),
            };
            pairings.push(Pairing { description: used.laid_over(running.clone()), still_waiting });
        }
        pairings
    }

    /// The messages have no fields for `choose` and `faults`, so those of `description` stay.
    fn laid_over(&self, mut description: Description) -> Description {
        if let Some(environment) = &self.environment {
            let old = std::mem::replace(&mut description.environment, (**environment).clone());
            if environment.choose == Choose::default() {
                description.environment.choose = old.choose;
            }
        }
        if let Some(sensor_model) = &self.sensor_model {
            (description.sensor_model, description.sensors) = ((**sensor_model).clone(), Vec::new());
        }
        description
    }
}
