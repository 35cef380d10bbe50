//! Writes the world of a site as SDF: the walls of its map, its tags, and a robot with wheels and a camera.

use super::map_walls::{most_open_place, rectangles};
use super::shapes::{Gazebo, pair, wall};
use super::tags::tag;
use crate::base::Error;
use crate::base::geometry::{Vector, vector};
use crate::base::names::quoted;
use crate::description::World;
use crate::export::template::fill;
use crate::import::OccupancyGrid;

/// In metres: how far before the first tag the robot starts, if there is nothing else to go by.
const BEFORE_THE_TAG: f64 = 2.0;

/// With no `map` there are no walls.
pub(crate) fn site_to_sdf(world: &World, map: Option<&OccupancyGrid>, gazebo: Gazebo) -> Result<String, Error> {
    let rectangles = map.map(|map| walls_for(world, map)).transpose()?.unwrap_or_default();
    let walls = rectangles.iter().enumerate().flat_map(|(index, &[low, high])| {
        let middle = low.y.midpoint(high.y);
        wall(index, [vector(low.x, middle), vector(high.x, middle)], high.y - low.y)
    });
    let tags = world.description().landmarks().enumerate().map(|(index, landmark)| tag(index, landmark, gazebo));

    Ok(fill(
        include_str!("site.sdf.in"),
        &[
            ("world_plugins", gazebo.only_harmonic(include_str!("harmonic_world.sdf.in"))),
            ("robot_plugins", gazebo.only_harmonic(include_str!("harmonic_wheels.sdf.in"))),
            ("walls", &walls.collect::<Vec<_>>().join("\n        ")),
            ("tags", &tags.collect::<Vec<_>>().join("\n      ")),
            ("start", &pair(start(world, map)?)),
        ],
    ))
}

/// Refuses what is likely to be the wrong file.
fn walls_for(world: &World, map: &OccupancyGrid) -> Result<Vec<[Vector; 2]>, Error> {
    let description = world.description();
    let tags = description.landmarks().map(|tag| ("tag", &tag.id, std::slice::from_ref(&tag.at)));
    let regions = description.environment.regions.iter().map(|region| ("region", &region.name, &region.outline[..]));
    for (kind, name, points) in tags.chain(regions).filter(|(.., points)| !points.is_empty()) {
        let in_words = |error| format!("this is not the map of the {kind} {}: {error}", quoted(name));
        map.check_near(points).map_err(|error| Error::invalid(None, in_words(error)))?;
    }

    let walls = rectangles(map)?;
    if walls.is_empty() {
        return Err(Error::invalid(None, "it has no occupied cell to make a wall of; is it a mask, and not the map?"));
    }
    Ok(walls)
}

fn start(world: &World, map: Option<&OccupancyGrid>) -> Result<Vector, Error> {
    let environment = &world.description().environment;
    let in_first_region = || environment.region(environment.start.first()?)?.centre();
    if let Some(declared) = environment.start_at.or_else(in_first_region) {
        return Ok(declared.into());
    }

    let before_first_tag =
        world.description().landmarks().next().map(|tag| {
            Vector::from(tag.at) + Vector::at_angle(tag.facing.unwrap_or(180.0).to_radians()) * BEFORE_THE_TAG
        });
    map.map_or(Ok(before_first_tag.unwrap_or_default()), most_open_place)
}
