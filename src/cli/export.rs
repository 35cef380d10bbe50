//! `cover-filter export`: a C header, or a Gazebo world.

use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, ValueEnum};

use super::console::{Failure, deliver, say};
use super::flags::{Files, SearchFlags};
use super::job::{Job, summarise};
use super::site::read_grid;
use super::source::{Source, world_of};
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
    /// For sdf: take the walls from this occupancy map, and put a wheeled robot among them: its YAML file
    #[arg(long, value_name = "MAP")]
    pub map: Option<PathBuf>,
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
    if arguments.map.is_some() && !matches!(arguments.to, ExportFormat::Sdf) {
        return Err(Failure::wrong("--map goes only with --to sdf"));
    }
    let text = match arguments.to {
        ExportFormat::Sdf => Ok(sdf(arguments, limits)?),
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

fn sdf(arguments: &Export, limits: &Limits) -> Result<String, Failure> {
    let source = &arguments.files.file;
    let input = source.input(limits)?;
    let world = world_of(&input, source, "a world")?;
    let gazebo = match arguments.gazebo {
        Simulator::Harmonic => Gazebo::Harmonic,
        Simulator::Classic => Gazebo::Classic,
    };
    say(&source.each_line("warning", &export::warnings_of_tags(world).join("\n")));

    if let Some(path) = &arguments.map {
        let (map, map_source) = (read_grid(path, limits)?, Source::File(path.clone()));
        say(&map_source.each_line("warning", &map.warnings.join("\n")));
        return export::site_to_sdf(world, Some(&map), gazebo).map_err(|error| map_source.failure(error));
    }
    let advice = source.each_line("note", "for a site with the walls of an occupancy map, give --map MAP.yaml");
    let text = export::world_to_sdf(world, gazebo);
    // What no observer can read was not meant as a house.
    if text.is_err() || export::observer_parameters(world).is_err() {
        say(&advice);
    }
    text.map_err(|error| source.failure(error))
}
