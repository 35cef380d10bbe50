//! `cover-filter place`: where the tags should go.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::console::{Failure, deliver, say};
use super::flags::{Files, FlagError, positive};
use super::site::{CountFlags, SiteFlags, parse_map};
use crate::bag::poses::read_poses;
use crate::base::geometry::Vector;
use crate::base::number::{counted, finite_number};
use crate::base::{Error, Limits};
use crate::export::Picture;
use crate::import::{Imported, OccupancyGrid, Site, Terrain, tag_entry};
use crate::place::{Camera, PlaceError, Placement, Request, Surface};
use crate::synthesis::Input;

#[derive(Args)]
#[command(mut_arg("file", |file| file.value_name("MAP").help("The occupancy map's YAML file, or - for standard input")))]
pub(super) struct Place {
    #[command(flatten)]
    files: Files,
    /// How many tags to place
    #[arg(long, value_name = "N", value_parser = count, default_value_t = 10)]
    count: usize,
    /// Where a tag can go
    #[arg(long, value_enum, ignore_case = true, default_value = "walls")]
    on: On,
    /// A ROS 2 bag of a typical drive [default: the likely routes through the map]
    #[arg(long, value_name = "BAG", requires = "pose")]
    drive: Option<PathBuf>,
    /// Its topic with the robot's place on the map, such as /amcl_pose
    #[arg(long, value_name = "TOPIC", requires = "drive")]
    pose: Option<String>,
    /// Also draw a plan of the tags, as SVG
    #[arg(long, value_name = "FILE")]
    picture: Option<PathBuf>,
    /// What comes before each tag's number, such as tag36h11:
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    id_prefix: String,
    /// How far the camera sees a tag
    #[arg(long, value_name = "METRES", value_parser = range, default_value_t = 4.0, allow_negative_numbers = true)]
    range: f64,
    /// How wide the camera sees, looking forwards
    #[arg(long, value_name = "DEGREES", value_parser = degrees, default_value_t = 360.0, allow_negative_numbers = true)]
    field_of_view: f64,
    #[command(flatten)]
    site: SiteFlags,
    #[command(flatten)]
    counting: CountFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum On {
    /// On a straight stretch of wall, to be seen from the front
    Walls,
    /// On the floor or the ceiling, to be seen from all sides
    Floor,
}

fn count(text: &str) -> Result<usize, FlagError> {
    Some(positive(text)?).filter(|&count| count <= 1000).ok_or(FlagError::Expected("from 1 to 1000 tags"))
}

fn range(text: &str) -> Result<f64, FlagError> {
    Some(finite_number(text)?)
        .filter(|range| (0.5..=20.0).contains(range))
        .ok_or(FlagError::Expected("0.5 to 20 metres"))
}

fn degrees(text: &str) -> Result<f64, FlagError> {
    Some(finite_number(text)?)
        .filter(|angle| (1.0..=360.0).contains(angle))
        .ok_or(FlagError::Expected("1 to 360 degrees"))
}

pub(super) fn place(arguments: &Place, limits: &Limits) -> Result<(), Failure> {
    let (source, counting) = (&arguments.files.file, arguments.counting.options());
    let failure = |error| source.failure(error);
    if arguments.picture.as_ref().and_then(|path| path.extension()).is_some_and(|end| !end.eq_ignore_ascii_case("svg"))
    {
        return Err(Failure::wrong("--picture is drawn as SVG, so its name ends in .svg"));
    }

    let map = parse_map(&source.text(limits)?, source, limits)?;
    let options = arguments.site.options(Some(&map), limits)?;
    let site = Site::new(Some(&map), &options, limits).map_err(failure)?;
    let terrain = Terrain::of(&map, &options).map_err(failure)?;
    say(&source.each_line("note", &site.notes.join("\n")));
    say(&source.each_line("warning", &site.warnings.join("\n")));

    let drive = arguments.drive.as_deref().zip(arguments.pose.as_deref()).map(read_drive).transpose()?;
    let request = Request {
        count: arguments.count,
        surface: if let On::Walls = arguments.on { Surface::Walls } else { Surface::Floor },
        camera: Camera { range: arguments.range, field_of_view: arguments.field_of_view },
        allowance: site.allowance(&counting).map_err(failure)?,
        drive: drive.as_deref(),
        id_prefix: &arguments.id_prefix,
    };
    let placement = crate::place::place(&site, &terrain, &request).map_err(|error| {
        let kind = if matches!(error, PlaceError::NoGain | PlaceError::NoWall) { Failure::No } else { Failure::Wrong };
        kind(source.each_line("error", &error.to_string()))
    })?;
    say(&source.each_line("warning", &placement.warnings.join("\n")));

    let way = format!("{:.0} m of {}", placement.metres, request.drive.map_or("likely routes", |_| "the drive"));
    let tags = tag_file(&placement, &way);
    say(&table(&placement, &way));
    deliver(&tags, arguments.files.output.as_deref())?;

    let Some(path) = &arguments.picture else { return Ok(()) };
    let picture = site.with_landmarks(&tags, &counting, limits).and_then(|imported| plan(&imported, &map, limits));
    deliver(&picture.map_err(failure)?.to_svg(), Some(path))
}

fn read_drive((bag, topic): (&Path, &str)) -> Result<Vec<Vector>, Failure> {
    let (poses, losses) = read_poses(bag, topic).map_err(Failure::wrong)?;
    losses.iter().for_each(|loss| say(&format!("warning: {loss}")));
    Ok(poses.into_iter().map(|pose| pose.at).collect())
}

fn table(placement: &Placement, way: &str) -> String {
    let mut lines = vec![format!("Expected on {way}, where the zones and their margin allow full speed:")];
    for (count, (_, share)) in (1..).zip(&placement.tags) {
        lines.push(format!("{:>9}: {:>2.0}% at full speed", counted(count, "tag"), 100.0 * share));
    }
    lines.join("\n")
}

fn tag_file(placement: &Placement, way: &str) -> String {
    let mut lines = vec![
        "# Where the tags go, in metres in the map's frame. If one ends up elsewhere, write in where it is.".into(),
        format!("# The most useful comes first. Beside each is the share at full speed so far, on {way}."),
    ];
    if placement.tags.iter().any(|(tag, _)| tag.facing.is_some()) {
        lines.push("# `facing` is the way that a tag looks, in degrees from x towards y.".into());
    }
    lines.push("landmarks:".into());
    lines.extend(placement.tags.iter().map(|(tag, share)| format!("  - {}  # {:.0}%", tag_entry(tag), 100.0 * share)));
    lines.join("\n") + "\n"
}

fn plan(imported: &Imported, map: &OccupancyGrid, limits: &Limits) -> Result<Picture, Error> {
    let input = Input::parse_within(&imported.yaml, limits)?;
    let world = input.world().ok_or_else(|| Error::Internal("the import gave no description".into()))?;
    Picture::of_map_on(world, map, usize::MAX)
}
