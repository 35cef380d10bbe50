//! What the second release, commit `82e6523`, added to the first.

use std::fmt::{Debug, Display};
use std::path::Path;
use std::str::FromStr;

use cover_filter::description::{
    Affected, Choose, Description, Environment, Faults, Point, Sensor, SensorKind, SensorModel, UnknownChoice, World,
};
use cover_filter::formats::{
    GridOptions, GridSensor, ImportOptions, Imported, OccupancyGrid, Picture, filter_with_sensors_to_c, import_grid,
};
use cover_filter::runtime::{Change, LightSettings, Lost, Model, Tracker};
use cover_filter::{Error, Filter, LimitExceeded, Limits, Techniques, UnsafeBelief, discarded_modes_warning};

use super::AutoTraits;

// cover_filter

const _: fn(&World, &Filter, &Filter) -> Option<String> = discarded_modes_warning;
const _: fn(usize, u32, u32) -> LimitExceeded = |limit, width, height| LimitExceeded::Cells { limit, width, height };
has_fields!(Limits { max_cells: usize });
has_fields!(Techniques { dominance: bool, regroup: bool, lazy: bool });
has_fields!(UnsafeBelief { faults: Vec<String> });

// cover_filter::description

implements!(Affected: AutoTraits + Clone + Debug + Default + PartialEq + Eq + From<bool>);
const _: [Affected; 2] = [Affected::None, Affected::All];
const _: fn(Vec<String>) -> Affected = Affected::Named;
const _: fn(&Affected) -> bool = Affected::is_empty;

implements!(Choose: AutoTraits + Clone + Copy + Debug + Default + PartialEq + Eq + FromStr<Err = UnknownChoice>);
const _: () = assert!(Choose::Smallest as u8 == 0 && Choose::Earliest as u8 == 1);
const _: fn(Choose) -> &'static str = Choose::keyword;

has_fields!(Description { sensors: Vec<Sensor>, faults: Faults });
fn call_description_sensor_models(it: &Description) -> impl Iterator<Item = (Option<&str>, &SensorModel)> {
    Description::sensor_models(it)
}

has_fields!(Environment { choose: Choose });

implements!(Faults: AutoTraits + Clone + Debug + Default + PartialEq + Eq);
has_fields!(Faults { missed: Affected, misread: Affected, spurious: Affected, apart: u32 });
const _: fn(&Faults) -> bool = Faults::is_empty;

implements!(Sensor: AutoTraits + Clone + Debug + Default + PartialEq);
has_fields!(Sensor { name: String, model: SensorModel });
fn call_sensor_new(name: impl Into<String>, model: SensorModel) -> Sensor {
    Sensor::new(name, model)
}

const _: () = assert!(SensorKind::Sampled as u8 == 3);

implements!(UnknownChoice: AutoTraits + Clone + Debug + PartialEq + Eq + std::error::Error + Display);

// cover_filter::formats

const _: fn(&Filter, &str) -> Result<String, Error> = filter_with_sensors_to_c;
const _: fn(&OccupancyGrid, &GridOptions, &Limits) -> Result<Imported, Error> = import_grid;

implements!(GridOptions: AutoTraits + Clone + Debug + Default);
has_fields!(GridOptions { speed_mask: Option<OccupancyGrid>, keepout: Option<OccupancyGrid>, robot_radius: f64, margin: f64 });
has_fields!(GridOptions { start: Option<Point>, rooms: bool, sensor: GridSensor, modes: Vec<String> });

implements!(GridSensor: AutoTraits + Clone + Copy + Debug + Default + PartialEq + Eq);
const _: () = assert!(GridSensor::Borders as u8 == 0 && GridSensor::Zones as u8 == 1);

has_fields!(ImportOptions { floors: Vec<String> });

implements!(OccupancyGrid: AutoTraits + Clone + Debug);
const _: fn(&Path, &Limits) -> Result<OccupancyGrid, Error> = OccupancyGrid::read;
const _: fn(&str, &[u8], &Limits) -> Result<OccupancyGrid, Error> = OccupancyGrid::parse;

const _: fn(&World, &OccupancyGrid, usize) -> Result<Picture, Error> = Picture::of_map_on;

// cover_filter::runtime

const _: fn(String) -> Change = Change::Text;
has_fields!(LightSettings { settle_within: f64 });

implements!(Lost: AutoTraits + Clone + Debug + PartialEq + Eq + std::error::Error + Display);
const _: [Lost; 8] = [
    Lost::ImpossibleUnmonitored,
    Lost::FilterReplaced,
    Lost::NewFilterDoesNotCover,
    Lost::ResetIsNotCovered,
    Lost::NoSafeMode,
    Lost::Restarted,
    Lost::LostBeforeRestart,
    Lost::ForeignState,
];
const _: [fn(String) -> Lost; 10] = [
    Lost::UnknownObservation,
    Lost::ImpossibleObservation,
    Lost::RegionIsGone,
    Lost::UnknownStart,
    Lost::SensorUnhealthy,
    Lost::SensorSilent,
    Lost::SensorWasDown,
    Lost::SensorRestarted,
    Lost::SensorAhead,
    Lost::MovedTooEarly,
];
const _: fn(u64, u64) -> Lost = |number, last| Lost::Gap { number, last };
const _: fn(u64, u64) -> Lost = |number, last| Lost::CountWentBack { number, last };

const _: fn(World) -> Option<Model> = Model::unlisted;
const _: fn(&Model) -> bool = Model::is_listed;
const _: fn(&Tracker) -> Option<&Lost> = Tracker::lost;
