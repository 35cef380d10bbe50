//! Which of the simulated robot's two sensors stands for which sensor of the description.

use crate::base::Error;
use crate::base::names::{Names, quoted};
use crate::base::number::finite_number;
use crate::description::{RegionId, Sensor, SensorKind, SensorModel, World};

pub(super) struct Rig<'a> {
    /// The lone `sensor_model`, or the first of the `sensors`.
    pub camera: &'a SensorModel,
    /// The second of the `sensors`.
    pub range_finder: Option<&'a Sensor>,
}

impl<'a> Rig<'a> {
    pub fn of(world: &'a World) -> Result<Self, Error> {
        if world.counter().is_some() {
            let reason = "the robot of a site with landmarks is read like a real one: see config/hospital/robot.yaml";
            return Err(Error::invalid(None, reason));
        }
        let description = world.description();
        if description.sensors.len() > 2 {
            return Err(Error::invalid(None, "sensors: the simulated robot has two, a camera and a range finder"));
        }
        if let Some(sensor) = description.sensors.iter().find(|sensor| sensor.model.kind != SensorKind::Sampled) {
            let reason =
                format!("sensors: those of the simulated robot are `sampled`, and {} is not", quoted(&sensor.name));
            return Err(Error::invalid(None, reason));
        }
        let camera = description.sensors.first().map_or(&description.sensor_model, |sensor| &sensor.model);
        Ok(Self { camera, range_finder: description.sensors.get(1) })
    }
}

/// A sensor's readings, from the lowest, and the one that each region is built to give.
pub(super) struct Levels {
    pub names: Names,
    of_region: Vec<u32>,
}

impl Levels {
    /// A region with several readings gives its first. Numbers rise, and names keep their order.
    pub fn of(world: &World, sensor: &SensorModel) -> Self {
        let mut readings = vec![String::from("floor"); world.regions().len()];
        let mut in_table = Vec::new();
        for reading in sensor.readings.iter().filter(|_| sensor.kind != SensorKind::Crossing) {
            let (Some(region), Some(first)) = (world.regions().id(&reading.region), reading.values.first()) else {
                continue;
            };
            // For a change, `1` and `1.0` are one reading.
            let as_number = finite_number(first).ok().filter(|_| sensor.kind == SensorKind::Change);
            readings[region as usize] = as_number.map_or_else(|| first.clone(), |value| (value + 0.0).to_string());
            in_table.push(first.clone());
        }

        // Observer files that users have stored go by the order of the regions.
        let is_sampled = sensor.kind == SensorKind::Sampled;
        let mut rising = if is_sampled { in_table } else { readings.clone() };
        rising.sort_by(|low, high| finite_number(low).unwrap_or(0.0).total_cmp(&finite_number(high).unwrap_or(0.0)));
        let mut names: Names = rising.iter().collect();
        if is_sampled && names.len() < 2 {
            // An observer needs a threshold.
            names.add_distinct("other");
        }
        let of_region = readings.iter().map(|reading| names.id(reading).unwrap_or(0)).collect();
        Self { names, of_region }
    }

    pub fn of_region(&self, region: RegionId) -> u32 {
        self.of_region[region as usize]
    }
}
