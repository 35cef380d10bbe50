//! The part of an occupancy map that lies under a floor plan.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};

use crate::base::Error;
use crate::base::geometry::{Vector, bounds_of, vector};
use crate::import::OccupancyGrid;

/// In metres: how much of the map is shown around the regions.
pub(super) const SURROUND: f64 = 1.0;
/// Light enough for a black line to show on it.
const WALL: u8 = 115;
const UNKNOWN: u8 = 205;
const FREE: u8 = 255;

#[derive(Clone, Debug)]
pub(super) struct Backdrop {
    /// The lower left and the upper right corner, in metres.
    pub bounds: [Vector; 2],
    /// The image itself, so that the picture is one file.
    pub data_url: String,
    /// Whether the plan has to show all of it, and not only what lies under the regions.
    pub is_shown_whole: bool,
}

impl Backdrop {
    /// All of `map` but the unknown around the building.
    pub fn of_building(map: &OccupancyGrid) -> Result<Self, Error> {
        let cells = (0..map.height()).flat_map(|row| (0..map.width()).map(move |column| (column, row)));
        let centres = cells
            .filter(|&(column, row)| map.is_free(column, row))
            .map(|(column, row)| map.origin + vector(column as f64 + 0.5, row as f64 + 0.5) * map.resolution);
        let [low, high] = bounds_of(centres);
        let surround = vector(SURROUND, SURROUND);
        let bounds = if low.x <= high.x { [low - surround, high + surround] } else { [map.origin, map.far_corner()] };
        Ok(Self { is_shown_whole: true, ..Self::of(map, bounds)? })
    }

    /// The cells of `map` from the corner `low` to the corner `high`.
    pub fn of(map: &OccupancyGrid, [low, high]: [Vector; 2]) -> Result<Self, Error> {
        let [low, high] = [low, high].map(|corner| (corner - map.origin) * (1.0 / map.resolution));
        let columns = low.x as usize..(high.x.ceil() as usize).min(map.width());
        let rows = low.y as usize..(high.y.ceil() as usize).min(map.height());
        if columns.is_empty() || rows.is_empty() {
            return Err(Error::invalid(
                None,
                "the regions lie outside the map; is it the one that they were made for?",
            ));
        }

        let shade = |column, row| match map.values(column, row) {
            _ if map.is_occupied(column, row) => WALL,
            [None, None] => UNKNOWN,
            _ => FREE,
        };
        let shades: Vec<_> =
            rows.clone().rev().flat_map(|row| columns.clone().map(move |column| shade(column, row))).collect();
        let mut image = Vec::new();
        PngEncoder::new(&mut image)
            .write_image(&shades, columns.len() as u32, rows.len() as u32, ExtendedColorType::L8)
            .map_err(|error| Error::Internal(error.to_string()))?;

        let corner = |column: usize, row: usize| map.origin + vector(column as f64, row as f64) * map.resolution;
        Ok(Self {
            bounds: [corner(columns.start, rows.start), corner(columns.end, rows.end)],
            data_url: format!("data:image/png;base64,{}", STANDARD.encode(image)),
            is_shown_whole: false,
        })
    }
}
