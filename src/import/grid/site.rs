//! The zones of a site as polygons, for a robot that counts its distance from them.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::cells::{Cells, WHOLE_CELL};
use super::enclose::{self, Enclosed, square_metres};
use super::floor::Floor;
use super::occupancy::OccupancyGrid;
use super::options::GridOptions;
use super::painted::speeds_of_paint;
use super::reading::{FULL_SPEED, STANDSTILL, Speed, SpeedTable};
use super::speeds::{Paint, refusal_of_mask};
use crate::base::geometry::{Vector, bounds_of};
use crate::base::names::Names;
use crate::base::number::counted;
use crate::base::polygon::distance_to_area;
use crate::base::rows::into_set;
use crate::base::{Error, LimitExceeded, Limits};
use crate::formats::yaml::number;

/// Where the robot has to be slow. It does not depend on walls, on shut doors or on the robot's size.
///
/// ```
/// use cover_filter::Limits;
/// use cover_filter::formats::{GridOptions, LandmarkOptions, Site, ZoneFile};
///
/// let (limits, mut options) = (Limits::default(), GridOptions::default());
/// let zones = "zones: [{name: ward, corners: [[0, 0], [4, 0], [4, 3]], limit: 25}]";
/// options.zones = Some(ZoneFile::parse(zones, None, &limits)?);
///
/// let site = Site::new(None, &options, &limits)?;
/// let imported = site.with_landmarks("landmarks: [{id: 7, at: [12.5, 3]}]", &LandmarkOptions::default(), &limits)?;
/// assert!(imported.yaml.contains(r#"modes: ["100", "25"]"#));
/// # Ok::<(), cover_filter::Error>(())
/// ```
pub struct Site<'a> {
    pub(super) map: Option<&'a OccupancyGrid>,
    pub(super) options: &'a GridOptions,
    pub(super) table: SpeedTable,
    pub(super) zones: Vec<Enclosed>,
    /// The lower left and the upper right corner of each zone.
    boxes: Vec<[Vector; 2]>,
    /// Of each zone, and then of the rest of the site.
    pub(super) names: Names,
    /// Those of the zones, fastest first.
    pub(super) speeds: Vec<Speed>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

impl<'a> Site<'a> {
    /// The zones of `options`, and polygons round all the paint of its speed mask. Only a mask needs a `map`.
    pub fn new(map: Option<&'a OccupancyGrid>, options: &'a GridOptions, limits: &Limits) -> Result<Self, Error> {
        options.check()?;
        let mut site = Self {
            map,
            options,
            table: options.speed_table(),
            zones: Vec::new(),
            boxes: Vec::new(),
            names: options.named_zones().iter().map(|zone| &zone.name).collect(),
            speeds: Vec::new(),
            notes: Vec::new(),
            warnings: map.map(|map| options.warnings_of_files(map)).unwrap_or_default(),
        };
        for zone in options.named_zones() {
            let speed = site.table.speed_of_limit(zone.limit);
            site.zones.push(Enclosed { speed, outline: zone.corners.clone(), holes: Vec::new() });
        }

        match (map, &options.speed_mask, &options.zones) {
            (Some(map), Some(mask), _) => site.add_mask(map, mask, limits)?,
            (None, Some(_), _) => return Err(Error::invalid(None, "--speed-mask needs the map that it lies on")),
            (_, None, None) => return Err(Error::invalid(None, "there is no zone; give --speed-mask or --zones")),
            (_, None, Some(_)) => {}
        }
        if site.zones.len() >= limits.max_regions {
            return Err(LimitExceeded::Regions(limits.max_regions).into());
        }

        site.names.add_distinct("elsewhere");
        site.boxes = site.zones.iter().map(|zone| bounds_of(zone.outline.iter().map(|&at| at.into()))).collect();
        site.speeds = into_set(site.zones.iter().map(|zone| zone.speed).collect()).into_iter().rev().collect();
        site.notes.push(site.summary());
        Ok(site)
    }

    /// For each limit, fastest first: how far `point` is from the nearest zone that has it or a stricter one.
    pub(crate) fn distances(&self, point: Vector) -> Vec<f64> {
        let mut distances = vec![f64::INFINITY; self.speeds.len()];
        for (zone, &[low, high]) in self.zones.iter().zip(&self.boxes) {
            // A noisy mask has thousands of zones, and most are plainly farther than one that was measured.
            let own = self.speeds.partition_point(|&speed| speed > zone.speed);
            if (low.x - point.x).max(point.x - high.x).max(low.y - point.y).max(point.y - high.y) < distances[own] {
                let metres = distance_to_area(point, &zone.outline, &zone.holes);
                distances[..=own].iter_mut().for_each(|nearest| *nearest = nearest.min(metres));
            }
        }
        distances
    }

    fn add_mask(&mut self, map: &OccupancyGrid, mask: &OccupancyGrid, limits: &Limits) -> Result<(), Error> {
        self.notes.push(self.table.reading.note());
        let (map_cells, mask_cells) = (Cells::of(map), Cells::of(mask));
        let mut in_doubt = self.speeds_in_doubt(map, &map_cells)?;
        let mut painted =
            speeds_of_paint(map, mask, &mask_cells, &self.table, self.options.ignore_copied, &mut self.notes);

        let real_limits = painted.iter().chain(&in_doubt).filter(|speed| (STANDSTILL + 1..FULL_SPEED).contains(speed));
        let slowest = real_limits.copied().min().ok_or_else(|| refusal_of_mask(&self.table, &self.warnings))?;
        painted.iter_mut().for_each(|speed| *speed = slowest.max(*speed));

        // What lies wholly under paint that is as slow needs no second polygon.
        let [columns, rows] = map_cells.overlaps(mask, WHOLE_CELL);
        for (row, rows) in rows.iter().enumerate().filter(|(_, rows)| rows.is_whole) {
            for (column, columns) in columns.iter().enumerate().filter(|(_, columns)| columns.is_whole) {
                let speed = &mut in_doubt[map_cells.of_map_cell(column, row)];
                let is_as_slow = |x, y| painted[mask_cells.of_map_cell(x, y)] <= *speed;
                if rows.range.clone().all(|y| columns.range.clone().all(|x| is_as_slow(x, y))) {
                    *speed = FULL_SPEED;
                }
            }
        }

        let mut zones = enclose::polygons(&mask_cells, painted, limits)?;
        zones.extend(enclose::polygons(&map_cells, in_doubt, limits)?);
        zones.sort_by_key(|zone| Reverse((zone.speed, square_metres(&zone.outline).to_bits())));
        let mut counts = FxHashMap::default();
        for zone in &zones {
            let count = counts.entry(zone.speed).and_modify(|count| *count += 1).or_insert(1);
            self.names.add_distinct(&format!("zone{}_{count}", self.table.bare_number(zone.speed)));
        }
        self.zones.extend(zones);
        Ok(())
    }

    /// The speed of each cell of the floor on which the mask leaves doubt, and [`FULL_SPEED`] for all other cells.
    fn speeds_in_doubt(&mut self, map: &OccupancyGrid, cells: &Cells) -> Result<Vec<Speed>, Error> {
        let floor = Floor::of(map, cells, self.options, &mut self.warnings)?;
        let paint = Paint::of(map, cells, self.options, &self.table);
        // No zone is left out here for being out of reach, so the warnings of that do not apply.
        let is_reachable = floor.reachable(cells, |cell| paint.is_slow(cell), &mut Vec::new());
        let has_doubt: Vec<_> = (0..cells.count()).map(|cell| is_reachable[cell] && paint.has_doubt(cell)).collect();

        let speeds = paint.settled(cells, &is_reachable, &mut self.warnings);
        Ok(speeds.into_iter().zip(has_doubt).map(|(speed, doubt)| if doubt { speed } else { FULL_SPEED }).collect())
    }

    /// Says how much has each limit, so that a wrong reading shows.
    fn summary(&self) -> String {
        let of_speed = |&speed: &Speed| {
            let zones = || self.zones.iter().filter(|zone| zone.speed == speed);
            let holes: f64 = zones().flat_map(|zone| &zone.holes).map(|hole| square_metres(hole)).sum();
            let area = zones().map(|zone| square_metres(&zone.outline)).sum::<f64>() - holes;
            format!("{} on {} m² in {}", self.table.in_words(speed), number(area), counted(zones().count(), "zone"))
        };
        format!("the limits are {}", self.speeds.iter().map(of_speed).collect::<Vec<_>>().join(", "))
    }
}
