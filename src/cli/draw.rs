//! `cover-filter draw`: a picture of a map or of a filter.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};

use super::console::{Failure, deliver, say};
use super::flags::{Files, SearchFlags, positive};
use super::job::Job;
use super::site::read_grid;
use super::source::{Source, world_of};
use crate::base::{Cancel, Limits};
use crate::export::Picture;
use crate::minimize::Minimized;
use crate::synthesis::synthesize;

#[derive(Args)]
pub(super) struct Draw {
    #[command(flatten)]
    pub files: Files,
    /// What to draw [default: map for a description, naive for a filter file]
    #[arg(long, value_enum, ignore_case = true)]
    pub view: Option<View>,
    /// Draw the regions and their borders on this occupancy map: its YAML file
    #[arg(long, value_name = "MAP")]
    pub map: Option<PathBuf>,
    /// The format [default: by the ending of OUT, else svg]
    #[arg(long, value_enum, ignore_case = true)]
    pub to: Option<PictureFormat>,
    /// The most regions or states to draw, with four times as many edges
    #[arg(long, value_name = "N", value_parser = positive, default_value_t = Picture::MAX_NODES)]
    pub max_nodes: usize,
    #[command(flatten)]
    pub search: SearchFlags,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum View {
    Map,
    Naive,
    Minimal,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum PictureFormat {
    Svg,
    #[value(alias = "gv")]
    Dot,
}

pub(super) fn draw(arguments: &Draw, limits: &Limits, started: Instant) -> Result<(), Failure> {
    let (source, output, most) = (&arguments.files.file, arguments.files.output.as_deref(), arguments.max_nodes);
    let format = match (arguments.to, output.and_then(|path| path.extension())) {
        (Some(format), _) => format,
        (None, None) => PictureFormat::Svg,
        (None, Some(ending)) => PictureFormat::from_str(&ending.to_string_lossy(), true).map_err(|_| {
            Failure::wrong(format!("a picture's name ends in .svg or .dot, not .{}; or give --to", ending.display()))
        })?,
    };
    let picture = if let Some(map) = &arguments.map {
        if !matches!((arguments.view, format), (None | Some(View::Map), PictureFormat::Svg)) {
            return Err(Failure::wrong("--map goes only with the view `map`, as SVG"));
        }
        let (input, grid) = (source.input(limits)?, read_grid(map, limits)?);
        say(&Source::File(map.clone()).each_line("warning", &grid.warnings.join("\n")));
        Picture::of_map_on(world_of(&input, source, "a map")?, &grid, most)
    } else if let Some(View::Minimal) = arguments.view {
        // What is far too large after a second will be too large after ten.
        let is_hopeless = |best: &Minimized| {
            started.elapsed() > Duration::from_secs(1) && best.filter.machine.transitions.items().len() / 6 > most
        };
        let job = Job { source, limits, options: arguments.search.options(), started };
        let (loaded, best) = job.run(|best| best.is_optimal() || best.lower_bound > most || is_hopeless(best))?;
        Picture::of_minimal(&loaded.naive, &best, loaded.input.world().zip(loaded.beliefs.as_ref()), most)
    } else {
        let input = source.input(limits)?;
        match (arguments.view, input.world()) {
            (Some(View::Naive), Some(world)) => {
                synthesize(world, limits, &Cancel::default()).and_then(|naive| Picture::of_naive(world, &naive, most))
            }
            (Some(View::Naive) | None, None) => input
                .naive_filter_within(limits, &Cancel::default())
                .and_then(|filter| Picture::of_filter(&filter, most)),
            _ => Picture::of_map(world_of(&input, source, "a map")?, most),
        }
    };
    let picture = picture.map_err(|error| source.failure(error))?;
    let text = match format {
        PictureFormat::Svg => picture.to_svg(),
        PictureFormat::Dot => picture.to_dot(),
    };
    deliver(&text, output)
}
