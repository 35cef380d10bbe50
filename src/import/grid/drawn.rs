//! The zones of a zone file, laid on the cells of a map.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cells::Cells;
use super::options::GridOptions;
use super::pieces::Pieces;
use super::reading::{FULL_SPEED, Speed, SpeedTable};
use super::touched::cells_touched;
use crate::base::names::listed;

pub(super) struct Drawn<'a> {
    zones: Vec<Zone<'a>>,
    /// Of each cell: that of the slowest zone that touches it. Empty with no zones.
    speeds: Vec<Speed>,
}

struct Zone<'a> {
    name: &'a str,
    speed: Speed,
    runs: Vec<Range<usize>>,
}

impl Zone<'_> {
    fn cells(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().cloned().flatten()
    }
}

impl<'a> Drawn<'a> {
    pub fn of(cells: &Cells, options: &'a GridOptions, table: &SpeedTable) -> Self {
        let zones: Vec<_> = (options.named_zones().iter())
            .map(|zone| Zone {
                name: &zone.name,
                speed: table.speed_of_limit(zone.limit),
                runs: cells_touched(cells, &zone.corners),
            })
            .collect();

        let mut speeds = vec![FULL_SPEED; if zones.is_empty() { 0 } else { cells.count() }];
        for zone in &zones {
            zone.cells().for_each(|cell| speeds[cell] = speeds[cell].min(zone.speed));
        }
        Self { zones, speeds }
    }

    pub fn is_slow(&self, cell: usize) -> bool {
        self.speeds.get(cell).is_some_and(|&speed| speed < FULL_SPEED)
    }

    /// Lowers `speeds`, in which 0 is off the floor, to those of the zones.
    pub fn slow_down(&self, speeds: &mut [Speed], warnings: &mut Vec<String>) {
        speeds.iter_mut().zip(&self.speeds).for_each(|(speed, &limit)| *speed = limit.min(*speed));

        let left_out = || self.zones.iter().filter(|zone| zone.cells().all(|cell| speeds[cell] == 0));
        if left_out().next().is_some() {
            let names = listed(left_out().map(|zone| zone.name));
            warnings.push(format!("these zones are left out, since the robot cannot get there: {names}"));
        }
    }

    /// For each region that lies in zones of its own speed, the name of the one that covers most of it.
    pub fn names_of(&self, regions: &Pieces) -> Vec<Option<&'a str>> {
        let mut best = vec![(0, None); regions.kinds.len()];
        for zone in &self.zones {
            let mut sizes = FxHashMap::default();
            for region in zone.cells().filter_map(|cell| regions.areas.at(cell)) {
                *sizes.entry(region).or_insert(0) += 1;
            }
            for (region, size) in sizes {
                if regions.kinds[region].speed == zone.speed && size > best[region].0 {
                    best[region] = (size, Some(zone.name));
                }
            }
        }
        best.into_iter().map(|(_, name)| name).collect()
    }
}
