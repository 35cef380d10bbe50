//! The speed that the mask allows in each cell. Where it leaves doubt, the slower one is taken.

use super::areas::Areas;
use super::cells::{Cells, Overlap, WHOLE_CELL};
use super::occupancy::OccupancyGrid;
use super::options::GridOptions;
use super::reading::{FULL_SPEED, STANDSTILL, Speed, SpeedTable};
use crate::base::Error;
use crate::base::problem::Problems;
use crate::formats::yaml::number;

/// Why a cell's speed is not simply what the mask says.
#[derive(Clone, Copy, PartialEq)]
enum Doubt {
    Outside,
    Unknown,
    Standstill,
    Colour,
    Copied,
    Ignored,
}

impl Doubt {
    const ALL: [Self; 6] = [Self::Outside, Self::Unknown, Self::Standstill, Self::Colour, Self::Copied, Self::Ignored];

    /// How a warning goes on after "12 m² of the floor".
    fn explanation(self) -> Option<&'static str> {
        Some(match self {
            Self::Outside => {
                "lie outside the speed mask; Nav2 keeps its last limit there, so they take the slowest one beside them"
            }
            Self::Unknown => {
                "are unknown in the speed mask (transparent, or grey without `mode: scale`); \
                 Nav2 keeps its last limit there, so they take the slowest one beside them"
            }
            Self::Standstill => {
                "have a limit of 0 or less in the speed mask (as black usually has, or dark without `mode: scale` and \
                 `occupied_thresh: 1`); to Nav2 that means no limit, but they take the mask's slowest one"
            }
            Self::Colour => {
                "have a colour in the speed mask that Nav2 Humble and Jazzy read differently; they take the slower \
                 of the two limits, so paint in grey to get the one that you mean"
            }
            Self::Copied => {
                "are slowed only by the shade that they have in the map too, as if the speed mask were a copy of the \
                 map; they make zones, as in Nav2, unless you give --ignore-copied"
            }
            Self::Ignored => return None,
        })
    }
}

/// The limits as they are painted, before the doubts are settled.
pub(super) struct Paint {
    speeds: Vec<Speed>,
    doubts: Vec<Option<Doubt>>,
}

impl Paint {
    pub fn of(map: &OccupancyGrid, cells: &Cells, options: &GridOptions, table: &SpeedTable) -> Self {
        let mut paint = Self { speeds: vec![FULL_SPEED; cells.count()], doubts: vec![None; cells.count()] };
        let Some(mask) = &options.speed_mask else { return paint };

        let [all_columns, all_rows] = cells.overlaps(mask, WHOLE_CELL);
        for (row, rows) in all_rows.iter().enumerate() {
            for (column, columns) in all_columns.iter().enumerate() {
                let cell = cells.of_map_cell(column, row);
                (paint.speeds[cell], paint.doubts[cell]) =
                    match slowest(mask, table, [columns, rows], map.shade(column, row)) {
                        (_, Some(Doubt::Copied)) if options.ignore_copied => (FULL_SPEED, Some(Doubt::Ignored)),
                        found => found,
                    };
            }
        }
        paint
    }

    pub fn is_slow(&self, cell: usize) -> bool {
        self.speeds[cell] < FULL_SPEED
    }

    pub fn has_doubt(&self, cell: usize) -> bool {
        self.doubts[cell].is_some()
    }

    /// The speed of each cell, and 0 where the robot cannot go. No cell is left at [`STANDSTILL`].
    pub fn settled(mut self, cells: &Cells, is_reachable: &[bool], warnings: &mut Vec<String>) -> Vec<Speed> {
        for cell in (0..cells.count()).filter(|&cell| !is_reachable[cell]) {
            (self.speeds[cell], self.doubts[cell]) = (0, None);
        }
        warnings.extend(self.warnings(cells));

        let slowest = self.speeds.iter().copied().filter(|&speed| speed > STANDSTILL).min().unwrap_or(FULL_SPEED);
        self.speeds.iter_mut().filter(|speed| **speed == STANDSTILL).for_each(|speed| *speed = slowest);

        // An ignored speck in the open makes no zone, and one inside a zone makes no hole.
        self.fill_patches(cells, &[Doubt::Ignored], Speed::max);
        self.fill_patches(cells, &[Doubt::Outside, Doubt::Unknown], Speed::min);
        self.speeds
    }

    fn warnings(&self, cells: &Cells) -> impl Iterator<Item = String> {
        let mut counts = [0; Doubt::ALL.len()];
        self.doubts.iter().flatten().for_each(|&doubt| counts[doubt as usize] += 1);
        Doubt::ALL.into_iter().zip(counts).filter(|(_, count)| *count > 0).filter_map(|(doubt, count)| {
            Some(format!("{} m² of the floor {}", number(cells.square_metres(count)), doubt.explanation()?))
        })
    }

    /// Gives each connected patch of cells with one of `doubts` the speed that `pick` prefers among those around it.
    /// No cell gets faster by this.
    fn fill_patches(&mut self, cells: &Cells, doubts: &[Doubt], pick: fn(Speed, Speed) -> Speed) {
        let is_in_patch = |cell: usize| self.doubts[cell].is_some_and(|doubt| doubts.contains(&doubt));
        let patches = Areas::of(cells, is_in_patch);

        let mut picked = vec![None; patches.sizes.len()];
        for run in &patches.runs {
            // A cell that is only partly in doubt may have a limit of its own, which counts too.
            let nearby = run.cells().flat_map(|cell| cells.neighbours(cell).into_iter().chain([cell]));
            let has_say = |&cell: &usize| self.speeds[cell] > 0 && (self.is_slow(cell) || !is_in_patch(cell));
            let speeds = nearby.filter(has_say).map(|cell| self.speeds[cell]);
            picked[run.area()] = speeds.chain(picked[run.area()]).reduce(pick);
        }

        for run in &patches.runs {
            self.speeds[run.cells()].fill(picked[run.area()].unwrap_or(FULL_SPEED));
        }
    }
}

/// A cell of the map may overlap several of the mask. The robot may be on any of them, so the slowest counts.
fn slowest(
    mask: &OccupancyGrid,
    table: &SpeedTable,
    [columns, rows]: [&Overlap; 2],
    shade_in_map: u8,
) -> (Speed, Option<Doubt>) {
    let (mut speed, mut has_unknown, mut has_colour, mut is_copied) = (FULL_SPEED, false, false, true);
    for row in rows.range.clone() {
        for column in columns.range.clone() {
            let speeds = mask.values(column, row).map(|value| value.map(|value| table.speed(value)));
            speed = speeds.into_iter().flatten().fold(speed, Speed::min);
            has_unknown |= speeds.contains(&None);
            has_colour |= speeds[0] != speeds[1];
            is_copied &= mask.shade(column, row) == shade_in_map;
        }
    }

    let doubt = match speed {
        _ if !(columns.is_whole && rows.is_whole) => Some(Doubt::Outside),
        _ if has_unknown => Some(Doubt::Unknown),
        ..FULL_SPEED if is_copied => Some(Doubt::Copied),
        STANDSTILL => Some(Doubt::Standstill),
        _ => has_colour.then_some(Doubt::Colour),
    };
    (speed, doubt)
}

/// For a mask that gives no zone. Any of the `warnings` may be the cause.
pub(super) fn refusal_of_mask(table: &SpeedTable, warnings: &[String]) -> Error {
    let refusal = ["the speed mask slows the robot nowhere that it can reach".into(), table.reading.note()];
    let mut problems = Problems::default();
    refusal.iter().chain(warnings).for_each(|line| problems.at(&[], || line.clone()));
    Error::Invalid(problems)
}

/// Says how the mask was read, and how much floor has each limit, so that a wrong reading shows.
pub(super) fn summary(cells: &Cells, speeds: &[Speed], table: &SpeedTable) -> String {
    let mut counts = [0; FULL_SPEED as usize + 1];
    speeds.iter().for_each(|&speed| counts[usize::from(speed)] += 1);

    let present = (STANDSTILL..=FULL_SPEED).rev().filter(|&speed| counts[usize::from(speed)] > 0);
    let area = |speed: Speed| number(cells.square_metres(counts[usize::from(speed)]));
    let limits: Vec<_> = present.map(|speed| format!("{} on {} m²", table.in_words(speed), area(speed))).collect();
    format!("the limits are {}", limits.join(", "))
}
