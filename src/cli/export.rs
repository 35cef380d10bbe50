//! `cover-filter export`: a C header, or a Gazebo world.

use std::time::Instant;

use clap::{Args, ValueEnum};

use super::console::{Failure, deliver};
use super::flags::{Files, SearchFlags};
use super::job::{Job, summarise};
use super::source::world_of;
use crate::base::Limits;
use crate::export::{self, Gazebo};
use crate::minimize::Minimized;

#[derive(Args)]
pub(super) struct Export {
    #[command(flatten)]
    pub files: Files,
    /// What to write
    #[arg(long, value_enum, ignore_case = true)]
    pub to: ExportFormat,
    /// For c: what every identifier starts with
    #[arg(long, value_name = "NAME", default_value = "cover_filter")]
    pub prefix: String,
    /// For sdf: whose plugins the world names
    #[arg(long, value_enum, ignore_case = true, default_value = "harmonic")]
    pub gazebo: Simulator,
    #[command(flatten)]
    pub search: SearchFlags,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum ExportFormat {
    /// A C99 header of the minimal filter
    C,
    /// A Gazebo world
    Sdf,
    /// The parameters with which an observer reads that world
    Observer,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Simulator {
    Harmonic,
    Classic,
}

pub(super) fn export(arguments: &Export, limits: &Limits, started: Instant) -> Result<(), Failure> {
    let source = &arguments.files.file;
    let gazebo = match arguments.gazebo {
        Simulator::Harmonic => Gazebo::Harmonic,
        Simulator::Classic => Gazebo::Classic,
    };
    let text = match arguments.to {
        ExportFormat::Sdf => export::world_to_sdf(world_of(&source.input(limits)?, source, "a world")?, gazebo),
        ExportFormat::Observer => export::observer_parameters(world_of(&source.input(limits)?, source, "an observer")?),
        ExportFormat::C => {
            export::check_c_prefix(&arguments.prefix).map_err(Failure::wrong)?;
            let (loaded, best) =
                Job { source, limits, options: arguments.search.options(), started }.run(Minimized::is_optimal)?;
            summarise(&loaded, &best, started);
            let has_sensors = loaded.input.world().is_some_and(|world| !world.description().sensors.is_empty());
            let write = if has_sensors { export::filter_with_sensors_to_c } else { export::filter_to_c };
            write(&best.filter, &arguments.prefix)
        }
    };
    deliver(&text.map_err(|error| source.failure(error))?, arguments.files.output.as_deref())
}
