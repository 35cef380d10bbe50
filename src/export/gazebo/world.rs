//! Writes the world as SDF.
//!
//! Floors glow and reflect nothing, so the camera reads their grey whatever the lighting. Elements in
//! the `cover_filter` namespace carry the users' names and the doorways, for programs that steer the robot.

use super::floor_plan::{Doorway, FloorPlan};
use super::rig::Rig;
use super::roofs::Roofs;
use super::shades::Shades;
use super::shapes::{Gazebo, cuboid, glow, pair, wall};
use super::site::site_to_sdf;
use crate::base::Error;
use crate::base::geometry::Vector;
use crate::description::{Region, World};
use crate::export::identifier::identifier;
use crate::export::template::fill;
use crate::export::xml::escaped;
use crate::formats::yaml::number;

/// In metres. At 1.5 m/s and 30 frames a second, a stripe lasts for seven frames.
const STRIPE: f64 = 0.35;
const SLAB_THICKNESS: f64 = 0.01;
const WALL_THICKNESS: f64 = 0.08;

/// A world with `world`'s floors, roofs, walls, doorways and markers, and a robot in its first start region.
///
/// Every region needs an outline, and connected regions have to share a wall. A site with landmarks has no
/// rooms: its world has the tags on an open floor, and a robot with wheels and a forward camera.
pub fn world_to_sdf(world: &World, gazebo: Gazebo) -> Result<String, Error> {
    if world.counter().is_some() {
        return site_to_sdf(world, None, gazebo);
    }
    let rig = Rig::of(world)?;
    let (plan, shades) = (FloorPlan::of(world)?, Shades::of(world, rig.camera));
    let roofs = rig.range_finder.map(|sensor| Roofs::of(world, &sensor.model));
    let regions = &world.description().environment.regions;
    let (mut parts, mut guide) = (Vec::new(), Vec::new());
    for (id, region) in (0..).zip(regions) {
        parts.push(floor(id, region, &glow(shades.floor(id), gazebo)));
        if let Some(height) = roofs.as_ref().and_then(|roofs| roofs.height(id)) {
            parts.extend(roof(id, region, height));
        }
        guide.push(format!(
            r#"<cover_filter:region name="{}" centre="{}"/>"#,
            escaped(&region.name),
            pair(centre(region))
        ));
    }
    for (index, doorway) in plan.doorways.iter().enumerate() {
        let [from, to] = doorway.regions.map(|region| escaped(world.regions().name(region)));
        let (centre, through, both_ways) = (pair(doorway.centre), pair(doorway.through), doorway.both_ways);
        guide.push(format!(r#"<cover_filter:doorway from="{from}" to="{to}" both_ways="{both_ways}" centre="{centre}" through="{through}"/>"#));
        if shades.need_marker(world, doorway.regions) {
            parts.extend(marker(index, doorway, shades.stripes().map(|grey| glow(grey, gazebo))));
        }
    }
    parts.extend(plan.walls.iter().enumerate().flat_map(|(index, &ends)| wall(index, ends, WALL_THICKNESS)));

    let (world_plugins, robot_plugins) = match gazebo {
        Gazebo::Harmonic => (include_str!("harmonic_world.sdf.in"), include_str!("harmonic_robot.sdf.in")),
        Gazebo::Classic => ("", "      <plugin name=\"bridge\" filename=\"libcover_filter_bridge.so\"/>\n"),
    };
    let start = world.start()[0];
    Ok(fill(
        include_str!("world.sdf.in"),
        &[
            ("world_plugins", world_plugins),
            ("robot_plugins", robot_plugins),
            ("range_finder", &roofs.map(|roofs| range_finder(&roofs, gazebo)).unwrap_or_default()),
            ("parts", &parts.join("\n        ")),
            ("guide", &guide.join("\n    ")),
            ("start_name", &escaped(world.regions().name(start))),
            ("start", &pair(centre(&regions[start as usize]))),
        ],
    ))
}

fn centre(region: &Region) -> Vector {
    region.centre().unwrap_or_default().into()
}

/// The pose and the geometry of a thin slab with the outline of `region`.
fn slab(region: &Region, z: f64) -> String {
    let points: String =
        region.outline.iter().map(|&corner| format!("<point>{}</point>", pair(corner.into()))).collect();
    format!(
        "<pose>0 0 {} 0 0 0</pose><geometry><polyline>{points}<height>{SLAB_THICKNESS}</height></polyline></geometry>",
        number(z)
    )
}

fn floor(id: u32, region: &Region, material: &str) -> String {
    let name = identifier(&region.name).to_lowercase();
    format!(r#"<visual name="floor_{id}_{name}">{}{material}</visual>"#, slab(region, -SLAB_THICKNESS))
}

/// Classic's range finder sees what collides, and Harmonic's what is drawn.
fn roof(id: u32, region: &Region, height: f64) -> [String; 2] {
    let shape = slab(region, height);
    [
        format!(r#"<visual name="roof_{id}">{shape}<transparency>0.8</transparency></visual>"#),
        format!(r#"<collision name="solid_roof_{id}">{shape}</collision>"#),
    ]
}

fn range_finder(roofs: &Roofs, gazebo: Gazebo) -> String {
    let (kind, element) = match gazebo {
        Gazebo::Harmonic => ("gpu_lidar", "lidar"),
        Gazebo::Classic => ("ray", "ray"),
    };
    let reach = number(roofs.reach());
    fill(include_str!("range_finder.sdf.in"), &[("type", kind), ("element", element), ("reach", &reach)])
}

/// A dark and a light stripe, so that passing through can be told from turning back.
fn marker(index: usize, doorway: &Doorway, [dark, light]: [String; 2]) -> [String; 2] {
    [("dark", -0.5, dark), ("light", 0.5, light)].map(|(name, side, material)| {
        let shape = cuboid(
            doorway.centre + doorway.through * (side * STRIPE),
            0.002,
            doorway.through,
            [STRIPE, doorway.width, 0.004],
        );
        format!(r#"<visual name="marker_{index}_{name}">{shape}{material}</visual>"#)
    })
}
