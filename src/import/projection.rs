//! From the coordinates of each level of a building file to metres, in one frame for all levels.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use super::fields::{read_ends, read_point, text_of};
use super::level::{Level, parameter};
use crate::base::geometry::{Vector, vector};
use crate::base::names::quoted;
use crate::formats::yaml::Cursor;

const METRES_PER_DEGREE: f64 = 111_319.5;
const EQUATOR: f64 = 360.0 * METRES_PER_DEGREE;
/// The side of a web map's tile, in pixels.
const TILE: f64 = 256.0;

#[derive(Clone, Copy)]
pub(super) struct Projection {
    /// Each axis is scaled first: an image's y points down.
    stretch: Vector,
    turn: Vector,
    shift: Vector,
}

impl Projection {
    const IDENTITY: Self = Self { stretch: vector(1.0, 1.0), turn: vector(1.0, 0.0), shift: vector(0.0, 0.0) };

    pub fn metres(&self, point: Vector) -> Vector {
        vector(point.x * self.stretch.x, point.y * self.stretch.y).turned_by(self.turn) + self.shift
    }

    /// One for each of `levels`, of which there is at least one.
    pub fn of_levels(root: Cursor, levels: &[Level], warnings: &mut Vec<String>) -> Vec<Self> {
        let origin = levels.iter().find_map(|level| level.vertices.first().copied()).unwrap_or_default();
        let shared = match text_of(Some(root), "coordinate_system").as_deref() {
            None | Some("reference_image") => return Self::of_drawings(root, levels, warnings),
            Some("cartesian_meters") => Self::IDENTITY,
            Some("wgs84") => Self::around(origin, vector(origin.y.to_radians().cos(), 1.0) * METRES_PER_DEGREE),
            Some("web_mercator") => Self::of_web_mercator(origin),
            Some(other) => {
                root.error(|| {
                    format!(
                        "the coordinate system {} is not one of reference_image, cartesian_meters, wgs84 and web_mercator",
                        quoted(other)
                    )
                });
                Self::IDENTITY
            }
        };
        vec![shared; levels.len()]
    }

    /// A site is small enough to be flat.
    fn around(origin: Vector, stretch: Vector) -> Self {
        let flat = Self { stretch, ..Self::IDENTITY };
        Self { shift: flat.metres(origin) * -1.0, ..flat }
    }

    /// Open-RMF counts in the pixels of one tile that shows the whole world, with y down from its top edge.
    /// Coordinates that lie off that tile are the projection's own metres, with y up from the equator.
    fn of_web_mercator(origin: Vector) -> Self {
        let is_on_tile = [origin.x, origin.y].iter().all(|pixels| (0.0..=TILE).contains(pixels));
        let (unit, northing) = if is_on_tile {
            (vector(EQUATOR / TILE, -EQUATOR / TILE), (0.5 - origin.y / TILE) * EQUATOR)
        } else {
            (vector(1.0, 1.0), origin.y)
        };
        // The projection makes everything this much larger than it is on the ground.
        let magnification = (northing / EQUATOR * TAU).cosh();
        Self::around(origin, unit * (1.0 / magnification))
    }

    /// The reference level's measurements give the scale, and fiducials lay the other drawings over it.
    fn of_drawings(root: Cursor, levels: &[Level], warnings: &mut Vec<String>) -> Vec<Self> {
        let named = text_of(Some(root), "reference_level_name");
        let reference = levels.iter().find(|level| Some(level.name) == named.as_deref()).unwrap_or(&levels[0]);
        let scaled = |scale: f64| Self { stretch: vector(scale, -scale), ..Self::IDENTITY };
        let base = scaled(scale(reference).unwrap_or_else(|| {
            warnings.push(format!(
                "level {} has no measurement, so a pixel is taken to be a metre",
                quoted(reference.name)
            ));
            1.0
        }));
        let marks = fiducials(reference, &base);
        let of_level = |level: &Level| {
            if level.name == reference.name {
                return base;
            }
            let pairs: Vec<_> =
                fiducials(level, &base).into_iter().filter_map(|(name, at)| Some((at, *marks.get(&name)?))).collect();
            base.fitted(&pairs).unwrap_or_else(|| {
                warnings.push(format!(
                    "level {} shares fewer than two fiducials with {}, so they may not line up",
                    quoted(level.name),
                    quoted(reference.name)
                ));
                scale(level).map_or(base, scaled)
            })
        };
        levels.iter().map(of_level).collect()
    }

    /// Followed by the turn, scaling and shift that best carry each pair's first point onto its second.
    fn fitted(self, pairs: &[(Vector, Vector)]) -> Option<Self> {
        let (from, to) = (Vector::mean(pairs.iter().map(|pair| pair.0)), Vector::mean(pairs.iter().map(|pair| pair.1)));
        let centred = pairs.iter().map(|&(first, second)| (first - from, second - to));
        let spread: f64 = centred.clone().map(|(first, _)| first.dot(first)).sum();
        let turn = centred
            .fold(Vector::default(), |sum, (first, second)| sum + vector(first.dot(second), first.cross(second)))
            * (1.0 / spread);
        (spread > 0.0).then(|| Self { turn, shift: to - from.turned_by(turn), ..self })
    }
}

/// Metres per pixel: the mean over the level's measurements.
fn scale(level: &Level) -> Option<f64> {
    let measurements = level.at.get("measurements")?;
    let ratio = |measurement: Cursor| {
        let [from, to] = read_ends(measurement, level.vertices.len())?.map(|end| level.vertices[end]);
        Some(parameter(&measurement, "distance")?.parse::<f64>().ok()? / (to - from).length())
    };
    let ratios: Vec<f64> =
        measurements.items().filter_map(ratio).filter(|ratio| ratio.is_normal() && *ratio > 0.0).collect();
    (!ratios.is_empty()).then(|| ratios.iter().sum::<f64>() / ratios.len() as f64)
}

fn fiducials(level: &Level, projection: &Projection) -> BTreeMap<String, Vector> {
    let mark = |at: Cursor| Some((at.item(2)?.as_text()?.to_owned(), projection.metres(read_point(at)?)));
    level.at.get("fiducials").iter().flat_map(Cursor::items).filter_map(mark).collect()
}
