//! Writes the regions of an occupancy map as a description.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::areas::NONE;
use super::cells::Cells;
use super::options::{GridOptions, GridSensor};
use super::pieces::{Kind, Pieces};
use super::reading::{FULL_SPEED, Speed, SpeedTable, SpeedUnit};
use super::{outline, positions};
use crate::base::Limits;
use crate::base::geometry::Vector;
use crate::base::names::Names;
use crate::base::number::counted;
use crate::base::rows::into_set;
use crate::formats::yaml::{flow_list, key, number, scalar};
use crate::import::options::Imported;
use crate::import::write::add_list;

/// The regions in the order of the file, with their names.
struct Listing {
    /// Pieces, fastest first, and of those the largest first.
    order: Vec<usize>,
    /// By piece.
    names: Vec<String>,
    /// The pieces on the two sides of each border.
    borders: Vec<[usize; 2]>,
}

/// The lines of the description, without its opening comments.
pub(super) fn body(
    cells: &Cells,
    regions: &Pieces,
    given_names: &[Option<&str>],
    start: Option<usize>,
    table: &SpeedTable,
    options: &GridOptions,
) -> Vec<String> {
    let listing = Listing::of(regions, given_names, table, options);
    let start = start.and_then(|cell| regions.areas.at(cell)).map(|region| listing.names[region].as_str());

    let mut body = vec!["format: 2".into(), "environment:".into()];
    add_modes_and_start(&mut body, regions, start, table, options);
    add_regions(&mut body, cells, regions, &listing, table, options);
    add_list(&mut body, "connections", "Passable both ways.", listing.sides().map(flow_list).collect());
    add_sensor(&mut body, &listing, options.sensor);
    if regions.kinds.iter().any(|kind| kind.is_approach()) {
        body.push(
            "# A report may be missed, so the robot slows down as it enters an approach, before the zone.".into(),
        );
        body.push("faults: {missed: true, apart: 2}".into());
    }
    body
}

pub(super) fn with_header(
    body: Vec<String>,
    regions: &Pieces,
    options: &GridOptions,
    notes: Vec<String>,
    mut warnings: Vec<String>,
    limits: &Limits,
) -> Imported {
    if body.iter().map(|line| line.len() + 1).sum::<usize>() > limits.max_file_bytes() {
        warnings
            .push(format!("the description is over {} MB, so reading it takes --max-file-size", limits.max_file_size));
    }
    let mut lines = vec![
        format!(
            "# Imported from an occupancy map, for a robot of radius {} m: {}, {}.",
            number(options.robot_radius),
            counted(regions.kinds.len(), "region"),
            counted(regions.borders.len(), "border")
        ),
        "# To see them: cover-filter draw THIS_FILE --map MAP.yaml -o regions.svg".into(),
    ];
    lines.extend(notes.iter().chain(&warnings).map(|note| format!("# Note: {note}.")));
    lines.extend(body);
    Imported { yaml: lines.join("\n") + "\n", warnings, notes }
}

impl Listing {
    fn of(regions: &Pieces, given_names: &[Option<&str>], table: &SpeedTable, options: &GridOptions) -> Self {
        let mut order: Vec<_> = (0..regions.kinds.len()).collect();
        order.sort_by_key(|&region| {
            let Kind { speed, approach, .. } = regions.kinds[region];
            Reverse((speed, approach, regions.areas.sizes[region]))
        });

        let mut names = vec![String::new(); order.len()];
        let mut place_in_file = vec![0; order.len()];
        let (mut counts, mut taken) = (FxHashMap::default(), Names::default());
        for (place, &region) in order.iter().enumerate() {
            let name = given_names[region].map(String::from).unwrap_or_else(|| {
                let stem = stem_of_name(regions.kinds[region], table, options);
                let count = counts.entry(stem.clone()).and_modify(|count| *count += 1).or_insert(1);
                format!("{stem}_{count}")
            });
            let id = taken.add_distinct(&name);
            (names[region], place_in_file[region]) = (taken.name(id).into(), place);
        }

        let places = regions.borders.iter().map(|border| border.sides.map(|side| place_in_file[side]));
        let places = into_set(places.map(|[first, second]| [first.min(second), first.max(second)]).collect());
        let borders = places.into_iter().map(|sides| sides.map(|place| order[place])).collect();
        Self { order, names, borders }
    }

    /// The names on the two sides of each border.
    fn sides(&self) -> impl Iterator<Item = [&str; 2]> {
        self.borders.iter().map(|sides| sides.map(|side| self.names[side].as_str()))
    }
}

fn stem_of_name(kind: Kind, table: &SpeedTable, options: &GridOptions) -> String {
    match kind.speed {
        _ if kind.is_approach() => format!("approach{}", table.bare_number(kind.approach)),
        FULL_SPEED if options.splits_rooms() => "room".into(),
        FULL_SPEED => "floor".into(),
        speed => format!("zone{}", table.bare_number(speed)),
    }
}

/// Every speed that some region has, fastest first.
fn speeds_of(regions: &Pieces) -> Vec<Speed> {
    into_set(regions.kinds.iter().map(|kind| kind.speed).collect()).into_iter().rev().collect()
}

pub(super) fn comment_on_modes(table: &SpeedTable) -> &'static str {
    match table.reading.unit {
        SpeedUnit::Percent => "  # Speeds, in per cent of the robot's highest.",
        SpeedUnit::MetresPerSecond => "  # Speed limits. \"100\" is in per cent, and so no limit.",
    }
}

fn add_modes_and_start(
    lines: &mut Vec<String>,
    regions: &Pieces,
    start: Option<&str>,
    table: &SpeedTable,
    options: &GridOptions,
) {
    if options.modes.is_empty() {
        lines.push(comment_on_modes(table).into());
        lines.push(format!("  modes: {}", flow_list(speeds_of(regions).into_iter().map(|speed| table.mode(speed)))));
    } else {
        lines.push("  # Every mode is allowed everywhere. To restrict a region, give it `modes` of its own.".into());
        lines.push(format!("  modes: {}", flow_list(&options.modes)));
    }
    lines.push("  choose: earliest".into());
    lines.push(match start {
        Some(region) => format!("  start: [{}]", scalar(region)),
        None => "  # With no `start`, the robot may start anywhere, and is cautious until it knows better.".into(),
    });
}

fn point(point: Vector) -> String {
    format!("[{}, {}]", number(point.x), number(point.y))
}

fn add_regions(
    lines: &mut Vec<String>,
    cells: &Cells,
    regions: &Pieces,
    listing: &Listing,
    table: &SpeedTable,
    options: &GridOptions,
) {
    let labels = regions.areas.painted(cells, NONE, |region| region as u32);
    let positions = positions::of_areas(cells, &regions.areas, &labels);
    let outlines = outline::of_areas(cells, &regions.areas, &labels);
    let speeds = speeds_of(regions);

    lines.extend(["  # An outline holds where the robot's centre can be, in metres.".into(), "  regions:".into()]);
    for &region in &listing.order {
        let area = cells.square_metres(regions.areas.sizes[region] as usize);
        lines.push(format!("    {}  # {area:.1} square metres", key(&listing.names[region], "    ")));
        if options.modes.is_empty() {
            let allowed = speeds.iter().filter(|&&speed| speed <= regions.kinds[region].speed);
            lines.push(format!("      modes: {}", flow_list(allowed.map(|&speed| table.mode(speed)))));
        }
        lines.push(format!("      position: {}", point(cells.centre(positions[region]))));

        let corners: Vec<_> = outlines[region].iter().map(|&corner| point(cells.corner(corner as usize))).collect();
        lines.push(format!("      outline: [{}]", corners.join(", ")));
    }
}

fn add_sensor(lines: &mut Vec<String>, listing: &Listing, sensor: GridSensor) {
    lines.push("sensor_model:".into());
    match sensor {
        GridSensor::Borders => {
            let crossing = |(sides, tag)| format!("{{between: {}, emits: t{tag}}}", flow_list(sides));
            lines.push("  kind: crossing".into());
            let comment = "Each border has a name. Write in those that your tags or beams give.";
            add_list(lines, "crossings", comment, listing.sides().zip(1..).map(crossing).collect());
        }
        GridSensor::Zones => {
            lines.push("  kind: sampled".into());
            lines.push("  # Each region reads its own name. Write in what your sensor reads there.".into());
            lines.push("  readings:".into());
            let names = listing.order.iter().map(|&region| &listing.names[region]);
            lines.extend(names.map(|name| format!("    {} {}", key(name, "    "), scalar(name))));
        }
    }
}
