//! Chooses where tags go, so that the robot is fast for as much of its way as it can be.
//!
//! `way` samples a drive, which `routes` makes up if none was recorded. `spots` lists where a tag could go, `earnings`
//! simulates which parts of the way a tag there would make fast, and `choice` picks those that cover most together.

mod choice;
mod earnings;
mod error;
mod routes;
mod spots;
mod way;

pub(crate) use earnings::Camera;
use earnings::Simulation;
pub(crate) use error::PlaceError;
pub(crate) use spots::Surface;
use way::Way;

use crate::base::geometry::Vector;
use crate::description::Landmark;
use crate::description::counter::Allowance;
use crate::import::{Site, Terrain};

/// How often the way is driven, each time with other sightings missed: to choose the spots, and then to rate them.
const DRIVES_TO_CHOOSE: u64 = 6;
const DRIVES_TO_RATE: u64 = 20;

pub(crate) struct Request<'a> {
    pub count: usize,
    pub surface: Surface,
    pub camera: Camera,
    pub allowance: Allowance,
    /// Positions in the map's frame, in the order in which they were passed.
    pub drive: Option<&'a [Vector]>,
    pub id_prefix: &'a str,
}

pub(crate) struct Placement {
    /// The most useful first, each with the share of the way at full speed that it and those before it give.
    pub tags: Vec<(Landmark, f64)>,
    /// The length of the way.
    pub metres: f64,
    pub warnings: Vec<String>,
}

pub(crate) fn place(site: &Site, terrain: &Terrain, request: &Request) -> Result<Placement, PlaceError> {
    let mut warnings = Vec::new();
    let way = match request.drive {
        Some(drive) => Way::of_drive(drive, terrain, &mut warnings)?,
        None => Way::along(&routes::tour(terrain)).ok_or(PlaceError::NoRoutes)?,
    };
    let simulation = Simulation::new(site, terrain, &way, request.camera, request.allowance);
    let spots = spots::near(&way, terrain, request.surface, request.camera.range);
    if spots.is_empty() && request.surface == Surface::Walls {
        return Err(PlaceError::NoWall);
    }

    let covers: Vec<_> = spots.iter().map(|spot| simulation.cover(spot, 0..DRIVES_TO_CHOOSE)).collect();
    let chosen = choice::best(&covers, &simulation.wanted(DRIVES_TO_CHOOSE), request.count);
    match chosen.len() {
        0 => return Err(PlaceError::NoGain),
        count if count < request.count => {
            warnings.push(format!("only {count} tags are placed: more would add nothing"))
        }
        _ => {}
    }

    // The spots were chosen partly for their luck, so they are rated on other drives.
    let chosen: Vec<_> = chosen.into_iter().map(|spot| spots[spot]).collect();
    let shares = simulation.shares(&chosen, DRIVES_TO_CHOOSE..DRIVES_TO_CHOOSE + DRIVES_TO_RATE);
    let tags = (1..).zip(&chosen).map(|(number, spot)| Landmark {
        id: format!("{}{number}", request.id_prefix),
        at: [spot.at.x, spot.at.y],
        facing: spot.facing.map(|facing| (facing.angle().to_degrees().round() + 360.0) % 360.0),
    });
    Ok(Placement { tags: tags.zip(shares).collect(), metres: way.metres(), warnings })
}
