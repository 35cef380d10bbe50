//! The robot's way, as points at even distances.

use rustc_hash::FxHashMap;

use super::error::PlaceError;
use crate::base::geometry::Vector;
use crate::import::Terrain;

/// In metres, from one sample to the next.
pub(super) const STRIDE: f64 = 0.2;
/// Ten kilometres. More would take longer, and tell little that is new.
const MOST_SAMPLES: usize = 50_000;
/// In metres: the side of the squares by which samples are found.
const SQUARE: f64 = 2.0;

pub(super) struct Way {
    pub samples: Vec<Vector>,
    by_square: FxHashMap<[i64; 2], Vec<u32>>,
}

impl Way {
    pub fn of_drive(drive: &[Vector], terrain: &Terrain, warnings: &mut Vec<String>) -> Result<Self, PlaceError> {
        let on_map: Vec<_> = drive.iter().copied().filter(|&point| terrain.cells.at(point).is_some()).collect();
        if 2 * on_map.len() < drive.len() {
            return Err(PlaceError::DriveOffMap);
        }
        let way = Self::along(&on_map).ok_or(PlaceError::NoDrive)?;

        let astray = drive.len() - on_map.iter().filter(|&&point| !terrain.is_wall(point)).count();
        if astray * 50 > drive.len() {
            let percent = 100 * astray / drive.len();
            warnings
                .push(format!("{percent}% of the poses are in walls or off the map; is --pose in the map's frame?"));
        }
        if way.samples.len() == MOST_SAMPLES {
            warnings.push(format!("only the first {:.0} km of the drive are used", way.metres() / 1000.0));
        }
        Ok(way)
    }

    /// `None` if `points` lead nowhere. A pose that only jitters gives no samples.
    pub fn along(points: &[Vector]) -> Option<Self> {
        let mut last = *points.first()?;
        let mut samples = vec![last];
        for &point in points {
            while (point - last).length() >= STRIDE && samples.len() < MOST_SAMPLES {
                last = last + (point - last).unit() * STRIDE;
                samples.push(last);
            }
        }

        let mut by_square: FxHashMap<_, Vec<_>> = FxHashMap::default();
        (0..)
            .zip(&samples)
            .for_each(|(index, point)| by_square.entry([point.x, point.y].map(square)).or_default().push(index));
        (samples.len() > 1).then_some(Self { samples, by_square })
    }

    pub fn metres(&self) -> f64 {
        (self.samples.len() - 1) as f64 * STRIDE
    }

    /// The way in which the robot looks, taken over a few samples to even out the corners of a route.
    pub fn heading(&self, sample: usize) -> Vector {
        self.samples[(sample + 2).min(self.samples.len() - 1)] - self.samples[sample.saturating_sub(2)]
    }

    /// The samples within `metres` of `point`, in no order.
    pub fn near(&self, point: Vector, metres: f64) -> impl Iterator<Item = usize> {
        let around = move |centre: f64| square(centre - metres)..=square(centre + metres);
        let squares = around(point.x).flat_map(move |x| around(point.y).map(move |y| [x, y]));
        let samples = squares.filter_map(|square| self.by_square.get(&square)).flatten().map(|&index| index as usize);
        samples.filter(move |&index| (self.samples[index] - point).dot(self.samples[index] - point) < metres * metres)
    }
}

fn square(metres: f64) -> i64 {
    (metres / SQUARE).floor() as i64
}
