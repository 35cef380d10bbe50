//! A map or a mask, read as Nav2's map server reads it.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek};
use std::path::{Path, PathBuf};

use super::image::{Image, ImageError};
use crate::base::geometry::{Vector, vector};
use crate::base::names::{quoted, unknown};
use crate::base::problem::Problems;
use crate::base::{Error, Limits};
use crate::formats::read_file;
use crate::formats::yaml::{self, Cursor, number};
use crate::import::fields::{agree, all_named};

/// The value of a wall in a map, and of a forbidden cell in a keepout mask.
pub(super) const OCCUPIED: u8 = 100;
/// The shade in which Nav2's map saver writes an unknown cell.
const UNKNOWN_SHADE: u8 = 205;
/// The sum of red, green and blue in white.
const WHITE_SUM: u16 = 3 * 255;
/// A description takes no coordinate beyond this, in metres.
const FARTHEST: f64 = 1e9;
/// A description is written in whole millimetres, which have to tell a cell's centre from its edge.
const FINEST_RESOLUTION: f64 = 0.002;
/// In metres. A tag on an outer wall may be just off the map, but one that is farther cannot be seen from it.
const FARTHEST_OFF_THE_MAP: f64 = 5.0;

/// Why a position is taken for a mistake.
#[derive(Debug, thiserror::Error)]
pub(crate) enum FarOff {
    #[error("it is {0:.0} m off the map, which reaches from {1}; positions are in metres, in the map's frame")]
    Map(f64, String),
    #[error("it is {0:.0} m from the nearest zone; positions are in metres, in the frame of the zones")]
    Zones(f64),
}

/// An occupancy map or a costmap filter's mask: a YAML file, and the PGM, PNG, BMP or JPEG image that it names.
#[derive(Clone, Debug)]
pub struct OccupancyGrid {
    image: Image,
    /// By the sum of red, green and blue, which for a grey is three times its shade.
    value_of_sum: Vec<Option<u8>>,
    /// The side of a cell, in metres.
    pub(crate) resolution: f64,
    /// The lower left corner.
    pub(crate) origin: Vector,
    /// What had to be assumed in reading it.
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Trinary,
    Scale,
    Raw,
}

/// How a shade becomes a value.
struct Shading {
    mode: Mode,
    negate: bool,
    free: f32,
    occupied: f32,
}

impl OccupancyGrid {
    /// Reads the YAML file at `path`, and its image.
    pub fn read(path: &Path, limits: &Limits) -> Result<Self, Error> {
        Self::parse_in(&read_file(path, limits)?, path.parent().unwrap_or(Path::new("")), limits)
    }

    /// Reads `yaml`, and takes the bytes of `image` in place of the file that it names.
    pub fn parse(yaml: &str, image: &[u8], limits: &Limits) -> Result<Self, Error> {
        Self::parse_with(yaml, Path::new(""), |_| Ok(io::Cursor::new(image)), limits)
    }

    /// Reads `yaml`, whose image is named relative to `folder`.
    pub(crate) fn parse_in(yaml: &str, folder: &Path, limits: &Limits) -> Result<Self, Error> {
        Self::parse_with(yaml, folder, |path| File::open(path).map(BufReader::new), limits)
    }

    fn parse_with<R: BufRead + Seek>(
        yaml: &str,
        folder: &Path,
        open: impl Fn(&Path) -> io::Result<R>,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let mut errors = Problems::default();
        let tree = yaml::parse_foreign(yaml, limits, &mut errors)?;
        let errors = RefCell::new(errors);
        let root = Cursor::root(&tree, &errors);

        let mut grid = None;
        if let Some((at, name, placement, shading)) = read_keys(&root) {
            let mut warnings = Vec::new();
            let source = open_image(folder, name, open, &mut warnings);
            match source.map_err(ImageError::Io).and_then(|source| Image::read(source, limits)) {
                Ok(image) => grid = Some(Self::new(image, &shading, placement, warnings)),
                Err(ImageError::TooLarge(limit)) => return Err(limit.into()),
                Err(error) => at.error(|| format!("{} {error}", shown(folder.join(name)))),
            }
        }
        if grid.as_ref().is_some_and(Self::is_out_of_range) {
            root.error(|| format!("by its `origin` and `resolution`, the map reaches beyond {FARTHEST:e} metres"));
        }

        let mut errors = errors.into_inner();
        tree.locate(&mut errors);
        grid.filter(|_| errors.is_empty()).ok_or(Error::Invalid(errors))
    }

    fn new(
        mut image: Image,
        shading: &Shading,
        (resolution, [x, y, yaw]): Placement,
        mut warnings: Vec<String>,
    ) -> Self {
        if shading.mode == Mode::Raw {
            image.is_translucent.clear();
        }
        if yaw != 0.0 {
            warnings.push("the yaw in its origin is ignored, as Nav2's costmaps ignore it".into());
        }
        let value_of_sum = (0..=WHITE_SUM).map(|sum| shading.value(sum)).collect();
        Self { image, value_of_sum, resolution, origin: vector(x, y), warnings }
    }

    fn is_out_of_range(&self) -> bool {
        let far = self.far_corner();
        [self.origin.x, self.origin.y, far.x, far.y].iter().any(|metres| metres.abs() > FARTHEST)
    }

    /// The upper right one.
    pub(crate) fn far_corner(&self) -> Vector {
        self.origin + vector(self.width() as f64, self.height() as f64) * self.resolution
    }

    /// Fails if the box round `points` is far off the map.
    pub(crate) fn check_near(&self, points: &[[f64; 2]]) -> Result<(), FarOff> {
        let (low, high) = (self.origin, self.far_corner());
        let least = |beyond: &dyn Fn(&[f64; 2]) -> f64| points.iter().map(beyond).fold(f64::MAX, f64::min).max(0.0);
        let east_or_west = least(&|[x, _]| low.x - x) + least(&|[x, _]| x - high.x);
        let metres = east_or_west.hypot(least(&|[_, y]| low.y - y) + least(&|[_, y]| y - high.y));
        if metres <= FARTHEST_OFF_THE_MAP {
            return Ok(());
        }
        let [low, high] = [low, high].map(|corner| format!("[{}, {}]", number(corner.x), number(corner.y)));
        Err(FarOff::Map(metres, format!("{low} to {high}")))
    }

    pub(crate) fn width(&self) -> usize {
        self.image.width
    }

    pub(crate) fn height(&self) -> usize {
        self.image.height
    }

    fn pixel(&self, column: usize, row: usize) -> usize {
        (self.height() - 1 - row) * self.width() + column
    }

    /// From 0 for free to [`OCCUPIED`], or `None` for unknown. Rows count from the bottom.
    ///
    /// A colour has two values: by its luminance, as on Nav2 Jazzy, and by the mean of its parts, as on Humble.
    pub(crate) fn values(&self, column: usize, row: usize) -> [Option<u8>; 2] {
        let pixel = self.pixel(column, row);
        if self.image.is_translucent.get(pixel) == Some(&true) {
            return [None; 2];
        }
        let by_luminance = 3 * u16::from(self.image.shades[pixel]);
        let by_mean = self.image.colour_sums.get(pixel).copied().unwrap_or(by_luminance);
        [self.value_of_sum[usize::from(by_luminance)], self.value_of_sum[usize::from(by_mean)]]
    }

    /// Whether the cell stops the robot on every release of Nav2.
    pub(crate) fn is_occupied(&self, column: usize, row: usize) -> bool {
        self.values(column, row) == [Some(OCCUPIED); 2]
    }

    /// Whether the cell was seen, and is no wall.
    pub(crate) fn is_free(&self, column: usize, row: usize) -> bool {
        !self.is_occupied(column, row) && self.values(column, row) != [None; 2] && !self.looks_unknown(column, row)
    }

    pub(super) fn shade(&self, column: usize, row: usize) -> u8 {
        self.image.shades[self.pixel(column, row)]
    }

    /// Whether the cell has the grey that means "unknown" to a person, whatever the thresholds make of it.
    pub(super) fn looks_unknown(&self, column: usize, row: usize) -> bool {
        self.shade(column, row) == UNKNOWN_SHADE
    }
}

/// The map saver may write a path that exists only on its own machine, so the image is also sought beside the YAML file.
fn open_image<R>(
    folder: &Path,
    name: &str,
    open: impl Fn(&Path) -> io::Result<R>,
    warnings: &mut Vec<String>,
) -> io::Result<R> {
    open(&folder.join(name)).or_else(|error| {
        let beside = folder.join(name.rsplit(['/', '\\']).next().unwrap_or(name));
        let source = open(&beside).map_err(|_| error)?;
        warnings.push(format!("its image {} cannot be read, so {} beside it is taken", quoted(name), shown(beside)));
        Ok(source)
    })
}

fn shown(path: PathBuf) -> String {
    quoted(&path.to_string_lossy())
}

impl Shading {
    /// In single precision, as the map server reckons, so that a shade on a threshold falls on the same side.
    fn value(&self, sum: u16) -> Option<u8> {
        let (shade, brightness) = (((sum + 1) / 3) as u8, f32::from(sum) / f32::from(WHITE_SUM));
        let occupancy = if self.negate { brightness } else { 1.0 - brightness };
        match self.mode {
            Mode::Raw => (shade <= OCCUPIED).then_some(shade),
            _ if occupancy <= self.free => Some(0),
            _ if occupancy >= self.occupied => Some(OCCUPIED),
            Mode::Trinary => None,
            Mode::Scale => Some(((occupancy - self.free) / (self.occupied - self.free) * 100.0).round() as u8),
        }
    }
}

/// Whether `text` is meant as the YAML file of an occupancy map, rightly written or not.
#[cfg(feature = "cli")]
pub(crate) fn is_map_file(text: &str, limits: &Limits) -> bool {
    // Such a file has seven keys, so a long route graph need not be parsed for this.
    const LONGEST: usize = 1 << 16;
    let errors = RefCell::default();
    let has_keys = |tree| {
        let root = Cursor::root(&tree, &errors);
        let has_any = |keys: [&str; 2]| keys.iter().any(|key| root.get(key).is_some());
        has_any(["image", "resolution"]) && !has_any(["features", "levels"])
    };
    text.len() <= LONGEST && yaml::parse_foreign(text, limits, &mut Problems::default()).is_ok_and(has_keys)
}

/// The resolution, and the origin's x, y and yaw.
type Placement = (f64, [f64; 3]);

/// The key `image` and its value, and what the other keys say. All errors are noted before any ends the reading.
fn read_keys<'a>(root: &'a Cursor) -> Option<(Cursor<'a>, &'a str, Placement, Shading)> {
    let name = read_required(root, "image", |at| at.name());
    let resolution = read_required(root, "resolution", read_resolution);
    let origin = read_required(root, "origin", read_origin);

    let mode = root.get("mode").map_or(Some(Mode::Trinary), |_| read_required(root, "mode", read_mode));
    let negate = read_required(root, "negate", read_negate);
    let [free, occupied] = ["free_thresh", "occupied_thresh"].map(|key| read_required(root, key, read_threshold));
    let shading = Shading { mode: mode?, negate: negate?, free: free?, occupied: occupied? };
    Some((root.get("image")?, name?, (resolution?, origin?), shading))
}

fn read_required<'a, T: PartialEq>(
    root: &'a Cursor,
    key: &'a str,
    read: impl Fn(Cursor<'a>) -> Option<T>,
) -> Option<T> {
    root.require(key, root.get(key));
    let mut value = None;
    all_named(root, key).for_each(|at| agree(&mut value, read(at), key, at));
    value
}

fn read_resolution(at: Cursor) -> Option<f64> {
    let metres = at.number()?;
    if metres < FINEST_RESOLUTION {
        at.error(|| format!("expected the side of a cell in metres, at least {FINEST_RESOLUTION}, found {metres}"));
        return None;
    }
    Some(metres)
}

fn read_origin(at: Cursor) -> Option<[f64; 3]> {
    let [Some(x), Some(y), Some(yaw), None] = [0, 1, 2, 3].map(|index| at.item(index)) else {
        at.error(|| "expected three numbers: [x, y, yaw]".into());
        return None;
    };
    // The map saver writes `-nan` for a map that has no orientation.
    let is_nan = |text: &str| text.trim_start_matches(['-', '+', '.']).eq_ignore_ascii_case("nan");
    let yaw = if yaw.as_text().is_some_and(is_nan) { Some(0.0) } else { yaw.number() };
    Some([x.number()?, y.number()?, yaw?])
}

fn read_mode(at: Cursor) -> Option<Mode> {
    let modes = [("trinary", Mode::Trinary), ("scale", Mode::Scale), ("raw", Mode::Raw)];
    let word = at.name()?;
    let found = modes.iter().find(|(name, _)| name.eq_ignore_ascii_case(word.trim()));
    if found.is_none() {
        at.error(|| unknown("mode", word, modes.iter().map(|(name, _)| *name)));
    }
    found.map(|(_, mode)| *mode)
}

fn read_negate(at: Cursor) -> Option<bool> {
    let word = at.name()?.trim().to_ascii_lowercase();
    match (word.as_str(), word.parse::<i32>()) {
        (_, Ok(number)) => Some(number != 0),
        ("true" | "yes" | "y" | "on", _) => Some(true),
        ("false" | "no" | "n" | "off", _) => Some(false),
        _ => {
            at.error(|| format!("expected 0, 1, true or false, found {}", quoted(&word)));
            None
        }
    }
}

fn read_threshold(at: Cursor) -> Option<f32> {
    let share = at.number()?;
    if !(0.0..=1.0).contains(&share) {
        at.error(|| format!("expected a number from 0 to 1, found {share}"));
        return None;
    }
    Some(share as f32)
}
