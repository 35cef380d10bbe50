//! The parameters with which an observer reads the exported world.

use super::rig::Rig;
use super::roofs::Roofs;
use super::shades::Shades;
use crate::base::Error;
use crate::base::names::Names;
use crate::description::{SensorKind, SensorModel, World};
use crate::formats::yaml::{flow_list, key, number};

const HEAD: &str = "# For the floors of the world that cover-filter exports from the same description.
/**:
  ros__parameters:
";
const INDENT: &str = "    ";
const CAMERA: [&str; 3] = ["topic: image", "type: sensor_msgs/msg/Image", "field: data"];
const RANGE_FINDER: [&str; 3] = ["topic: scan", "type: sensor_msgs/msg/LaserScan", "field: ranges"];

/// A ROS parameter file that reads the world of [`world_to_sdf`](super::world_to_sdf): for `light_observer` if the
/// description has a lone `sensor_model`, and for `observer` if it has `sensors`.
pub fn observer_parameters(world: &World) -> Result<String, Error> {
    let rig = Rig::of(world)?;
    if rig.camera.kind == SensorKind::Crossing {
        return Err(Error::invalid(
            None,
            "sensor_model.kind: a camera can serve as a `level`, `change` or `sampled` sensor, but not `crossing`",
        ));
    }
    let shades = Shades::of(world, rig.camera);
    let is_lone = world.description().sensors.is_empty();
    let lines = if is_lone { for_light_observer(rig.camera, &shades) } else { for_observer(world, &rig, &shades) };
    Ok(lines.iter().fold(HEAD.into(), |text, line| text + INDENT + line + "\n"))
}

fn for_light_observer(sensor: &SensorModel, shades: &Shades) -> Vec<String> {
    let mut lines = bands(sensor.kind, shades.thresholds(), &shades.names).to_vec();
    if sensor.kind != SensorKind::Sampled {
        let stripes = [0, shades.names.len() as u32 - 1].map(|band| shades.names.name(band));
        lines.push(format!("markers: {}", flow_list(stripes)));
    }
    lines.push(format!("hysteresis: {}", number(255.0 * (shades.grey(1.0) - shades.grey(0.0)) / 5.0)));
    // ROS cannot read an empty list.
    if !sensor.silent.is_empty() {
        lines.push(format!("silent: {}", flow_list(&sensor.silent)));
    }
    lines
}

fn for_observer(world: &World, rig: &Rig, shades: &Shades) -> Vec<String> {
    let mut sections = vec![(CAMERA, bands(SensorKind::Sampled, shades.thresholds(), &shades.names))];
    if let Some(sensor) = rig.range_finder {
        let roofs = Roofs::of(world, &sensor.model);
        sections.push((RANGE_FINDER, bands(SensorKind::Sampled, roofs.thresholds(), &roofs.levels.names)));
    }

    let names = world.description().sensors.iter().map(|sensor| &sensor.name);
    let mut lines = vec![format!("sensors: {}", flow_list(names.clone()))];
    for (name, (source, bands)) in names.zip(sections) {
        lines.push(key(name, INDENT));
        lines.extend(source.into_iter().chain(bands.iter().map(String::as_str)).map(|line| format!("  {line}")));
    }
    lines
}

fn bands(kind: SensorKind, thresholds: impl Iterator<Item = f64>, levels: &Names) -> [String; 3] {
    // ROS wants every number of a list to have a decimal point, or none.
    let thresholds: Vec<_> = thresholds.map(|threshold| format!("{threshold:.2}")).collect();
    [
        format!("kind: {}", kind.keyword()),
        format!("thresholds: [{}]", thresholds.join(", ")),
        format!("levels: {}", flow_list(levels.iter())),
    ]
}
