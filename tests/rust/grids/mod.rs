//! Occupancy maps in, descriptions out.

mod command_line;
mod doubts;
mod files;
mod images;
mod landmarks;
mod pictures;
mod place;
mod random;
mod readings;
mod rooms;
mod worlds;
mod zone_files;
mod zones;

use std::process::Command;

use cover_filter::description::{Description, Point, Region};
use cover_filter::formats::{GridOptions, OccupancyGrid, import_grid};
use cover_filter::{Input, Limits};
use tempfile::TempDir;

use crate::property::cases;
use crate::support::{Finished, PROGRAM, finish};

const TRINARY: &str = "negate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196";
const RAW: &str = "mode: raw\nnegate: 0\noccupied_thresh: 1\nfree_thresh: 0";
const SCALE: &str = "mode: scale\nnegate: 0\noccupied_thresh: 1\nfree_thresh: 0";
const WALL: u8 = 0;
const FREE: u8 = 254;
const UNKNOWN: u8 = 205;
/// The shade of 25% in a mask that is read by [`SCALE`].
const ZONE: u8 = 64;

/// An image to paint on, in metres.
#[derive(Clone)]
struct Canvas {
    /// From the bottom up.
    rows: Vec<Vec<u8>>,
    resolution: f64,
    origin: Point,
}

impl Canvas {
    fn new([width, height]: Point, resolution: f64, shade: u8) -> Self {
        let cells = |metres: f64| (metres / resolution).round() as usize;
        Self { rows: vec![vec![shade; cells(width)]; cells(height)], resolution, origin: [0.0, 0.0] }
    }

    fn paint(mut self, [left, bottom, right, top]: [f64; 4], shade: u8) -> Self {
        let cells = |metres: f64| (metres / self.resolution).round() as usize;
        let (columns, rows) = (cells(left)..cells(right), cells(bottom)..cells(top));
        for row in self.rows.iter_mut().take(rows.end).skip(rows.start) {
            row.iter_mut().take(columns.end).skip(columns.start).for_each(|cell| *cell = shade);
        }
        self
    }

    /// The centre and the shade of each cell.
    fn cells(&self) -> impl Iterator<Item = (Point, u8)> {
        let metres = |axis: usize, index: usize| self.origin[axis] + (index as f64 + 0.5) * self.resolution;
        self.rows.iter().enumerate().flat_map(move |(y, row)| {
            row.iter().enumerate().map(move |(x, &shade)| ([metres(0, x), metres(1, y)], shade))
        })
    }

    fn pgm(&self) -> Vec<u8> {
        let header = format!("P5 {} {} 255\n", self.rows[0].len(), self.rows.len());
        header.bytes().chain(self.rows.iter().rev().flatten().copied()).collect()
    }

    fn yaml(&self, name: &str, shading: &str) -> String {
        let Self { resolution, origin: [x, y], .. } = self;
        format!("image: {name}.pgm\nresolution: {resolution}\norigin: [{x}, {y}, 0]\n{shading}")
    }

    fn read_as(&self, shading: &str) -> OccupancyGrid {
        OccupancyGrid::parse(&self.yaml("a", shading), &self.pgm(), &Limits::default()).unwrap()
    }
}

/// A copy of `files/` to run the command in. There, `rooms.yaml` is two rooms of 5 m with a door between them, and
/// `speed.yaml` makes most of the second a zone of 25%. Each other file takes the place of one of the two.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        for file in std::fs::read_dir("tests/rust/grids/files").unwrap().map(Result::unwrap) {
            std::fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
        }
        Self(folder)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn map(&self, name: &str, canvas: &Canvas) {
        self.write(&format!("{name}.pgm"), canvas.pgm());
        self.write(&format!("{name}.yaml"), canvas.yaml(name, TRINARY));
    }

    fn mask(&self, name: &str, canvas: &Canvas) {
        self.write(&format!("{name}.pgm"), canvas.pgm());
        self.write(&format!("{name}.yaml"), canvas.yaml(name, SCALE));
    }

    #[track_caller]
    fn run(&self, arguments: &str, status: i32) -> Finished {
        self.command(&format!("import {arguments}"), status)
    }

    #[track_caller]
    fn command(&self, arguments: &str, status: i32) -> Finished {
        let mut command = Command::new(PROGRAM);
        let finished = finish(command.args(arguments.split_whitespace()).current_dir(&self.0), "");
        assert_eq!(finished.status, status, "{arguments}: {}", finished.stderr);
        finished
    }

    #[track_caller]
    fn import(&self, arguments: &str) -> Site {
        let finished = self.run(arguments, 0);
        Site { warnings: finished.stderr, ..Site::parse(finished.stdout) }
    }

    #[track_caller]
    fn refusal(&self, arguments: &str) -> String {
        self.run(arguments, 2).stderr
    }
}

/// Options for a point robot and no margin, with a mask whose shades are its values.
fn with_mask(mask: &Canvas) -> GridOptions {
    let mut options = GridOptions::default();
    (options.speed_mask, options.robot_radius, options.margin) = (Some(mask.read_as(RAW)), 0.0, 0.0);
    options
}

struct Site {
    yaml: String,
    warnings: String,
    description: Description,
}

impl Site {
    fn of(map: &OccupancyGrid, options: &GridOptions) -> Self {
        let imported = import_grid(map, options, &Limits::default()).unwrap();
        Self { warnings: imported.warnings.join("\n"), ..Self::parse(imported.yaml) }
    }

    fn parse(yaml: String) -> Self {
        let input = Input::parse(&yaml).unwrap();
        assert_eq!(input.world().unwrap().warnings().to_string(), "");
        Self { description: input.world().unwrap().description().clone(), yaml, warnings: String::new() }
    }

    fn regions(&self) -> &[Region] {
        &self.description.environment.regions
    }

    fn names(&self) -> Vec<&str> {
        self.regions().iter().map(|region| region.name.as_str()).collect()
    }

    #[track_caller]
    fn region_at(&self, point: Point) -> Option<&Region> {
        let holding: Vec<_> = self.regions().iter().filter(|region| holds(region, point)).collect();
        assert!(holding.len() < 2, "outlines overlap at {point:?}");
        holding.first().copied()
    }

    fn name_at(&self, point: Point) -> &str {
        self.region_at(point).map_or("", |region| &region.name)
    }

    fn speed_at(&self, point: Point) -> Option<u8> {
        self.region_at(point).map(speed_of)
    }

    fn area_at_speed(&self, speed: u8) -> f64 {
        let sides = self.regions().iter().filter(|region| speed_of(region) == speed).flat_map(Region::sides);
        sides.map(|[[x, y], [next_x, next_y]]| (x * next_y - next_x * y) / 2.0).sum()
    }

    fn connects(&self, first: &str, second: &str) -> bool {
        let mut ends = self.description.environment.connections.iter().map(|way| [&*way.source, &*way.target]);
        ends.any(|ends| ends == [first, second] || ends == [second, first])
    }
}

fn speed_of(region: &Region) -> u8 {
    region.modes.as_ref().unwrap()[0].parse().unwrap()
}

/// Whether a ray from the point crosses the outline an odd number of times.
fn holds(region: &Region, [x, y]: Point) -> bool {
    let is_crossed = |[[from_x, from_y], [to_x, to_y]]: &[Point; 2]| {
        (*from_y > y) != (*to_y > y) && x < from_x + (y - from_y) / (to_y - from_y) * (to_x - from_x)
    };
    region.sides().filter(is_crossed).count() % 2 == 1
}
