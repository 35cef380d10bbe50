//! `cover-filter import`: a description made from a map.

use clap::{Args, ValueEnum};

use super::console::{Failure, deliver, say};
use super::flags::Files;
use crate::base::Limits;
use crate::import::{ImportOptions, MapSensor, import_map};

#[derive(Args)]
#[command(mut_arg("file", |file| file.value_name("MAP").help("The map, or - for standard input")))]
pub(super) struct Import {
    #[command(flatten)]
    pub files: Files,
    /// Which graph of a building file [default: its first]
    #[arg(long, value_name = "N")]
    pub graph: Option<u32>,
    /// What the sensor reports
    #[arg(long, value_enum, ignore_case = true, default_value = "compass")]
    pub sensor: Sensor,
    /// The modes, most preferred first
    #[arg(long, value_delimiter = ',', default_value = "drive,fly")]
    pub modes: Vec<String>,
    /// Every level, from the bottom up [default: by elevation, or else by name]
    #[arg(long, value_name = "LEVELS", value_delimiter = ',', allow_hyphen_values = true)]
    pub floors: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Sensor {
    /// The heading of each move; up or down in a lift
    Compass,
    /// The name of a door that is passed
    Doors,
}

pub(super) fn import(Import { files, graph, sensor, modes, floors }: &Import, limits: &Limits) -> Result<(), Failure> {
    let sensor = match sensor {
        Sensor::Compass => MapSensor::Compass,
        Sensor::Doors => MapSensor::Doors,
    };
    let modes: Vec<String> = modes.iter().map(|mode| mode.trim().into()).collect();
    if modes.iter().any(String::is_empty) {
        return Err(Failure::wrong("--modes: a name cannot be empty"));
    }
    let floors = floors.iter().map(|floor| floor.trim().into()).collect();
    let imported =
        import_map(&files.file.text(limits)?, &ImportOptions { graph: *graph, sensor, modes, floors }, limits);
    let imported = imported.map_err(|error| files.file.failure(error))?;
    say(&files.file.each_line("warning", &imported.warnings.join("\n")));
    deliver(&imported.yaml, files.output.as_deref())
}
