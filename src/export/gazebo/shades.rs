//! Which grey stands for which reading, and how the light observer tells them apart.

use crate::base::Error;
use crate::base::names::Names;
use crate::base::number::finite_number;
use crate::description::{RegionId, SensorKind, World};
use crate::formats::yaml::{flow_list, number};

/// Bands of brightness, evenly spaced: the dark stripe of a marker, each reading, the light stripe.
pub(super) struct Shades {
    names: Names,
    band_of_region: Vec<u32>,
}

impl Shades {
    /// A region with several readings is painted with its first.
    pub fn of(world: &World) -> Self {
        let sensor = &world.description().sensor_model;
        let mut readings = vec![String::from("floor"); world.regions().len()];
        for reading in sensor.readings.iter().filter(|_| sensor.kind != SensorKind::Crossing) {
            let (Some(region), Some(first)) = (world.regions().id(&reading.region), reading.values.first()) else {
                continue;
            };
            // For a change, `1` and `1.0` are one reading.
            let as_number = finite_number(first).ok().filter(|_| sensor.kind == SensorKind::Change);
            readings[region as usize] = as_number.map_or_else(|| first.clone(), |value| (value + 0.0).to_string());
        }
        let mut rising = readings.clone();
        rising.sort_by(|low, high| finite_number(low).unwrap_or(0.0).total_cmp(&finite_number(high).unwrap_or(0.0)));
        let mut floors: Names = rising.iter().collect();
        let band_of_region = readings.iter().map(|reading| 1 + floors.id(reading).unwrap_or(0)).collect();
        let dark = floors.add_distinct("dark_stripe");
        floors.add_distinct("light_stripe");
        let order = [dark].into_iter().chain(0..dark).chain([dark + 1]);
        Self { names: order.map(|id| floors.name(id)).collect(), band_of_region }
    }

    /// From 0 to 1. Both ends are left out, where camera noise would be cut off.
    fn grey(&self, band: f64) -> f64 {
        0.05 + 0.9 * band / (self.names.len() - 1) as f64
    }

    pub fn floor(&self, region: RegionId) -> f64 {
        self.grey(self.band_of_region[region as usize].into())
    }

    pub fn stripes(&self) -> [f64; 2] {
        [0, self.names.len() - 1].map(|band| self.grey(band as f64))
    }

    /// Whether a move between the two has to be reported, and yet looks like no move.
    pub fn need_marker(&self, world: &World, [first, second]: [RegionId; 2]) -> bool {
        let band = self.band_of_region[first as usize];
        let symbol = match world.description().sensor_model.kind {
            SensorKind::Change => "=",
            SensorKind::Level => self.names.name(band),
            SensorKind::Crossing | SensorKind::Sampled => return false,
        };
        band == self.band_of_region[second as usize] && world.observations.id(symbol).is_some()
    }
}

/// The floors can be painted for one sensor only.
pub(super) fn check_lone_sensor(world: &World) -> Result<(), Error> {
    if world.description().sensors.is_empty() {
        return Ok(());
    }
    Err(Error::invalid(None, "sensors: a Gazebo world has one camera, so it needs a lone `sensor_model`"))
}

/// A ROS parameter file with which `light_observer` reads the floors of [`world_to_sdf`](super::world_to_sdf).
pub fn observer_parameters(world: &World) -> Result<String, Error> {
    check_lone_sensor(world)?;
    let sensor = &world.description().sensor_model;
    if matches!(sensor.kind, SensorKind::Crossing | SensorKind::Sampled) {
        return Err(Error::invalid(
            None,
            format!(
                "sensor_model.kind: a camera can serve as a `level` or a `change` sensor, but not `{}`",
                sensor.kind.keyword()
            ),
        ));
    }
    let shades = Shades::of(world);
    let last = shades.names.len() as u32 - 1;
    // ROS wants every number of a list to have a decimal point, or none.
    let thresholds: Vec<_> =
        (0..last).map(|band| format!("{:.2}", 255.0 * shades.grey(f64::from(band) + 0.5))).collect();
    let mut lines = vec![
        "# For the floors of the world that cover-filter exports from the same description.".into(),
        "/**:\n  ros__parameters:".into(),
        format!("    kind: {}", sensor.kind.keyword()),
        format!("    thresholds: [{}]", thresholds.join(", ")),
        format!("    levels: {}", flow_list(shades.names.iter())),
        format!("    markers: {}", flow_list([0, last].map(|band| shades.names.name(band)))),
        format!("    hysteresis: {}", number(255.0 * (shades.grey(1.0) - shades.grey(0.0)) / 5.0)),
    ];
    // ROS cannot read an empty list.
    lines.extend((!sensor.silent.is_empty()).then(|| format!("    silent: {}", flow_list(&sensor.silent))));
    Ok(lines.join("\n") + "\n")
}
