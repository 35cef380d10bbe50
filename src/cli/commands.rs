//! The commands that read files and write one result.

use std::time::{Duration, Instant};

use clap::ValueEnum;
use serde_json::json;

use super::arguments::{
    Draw, Export, ExportFormat, Import, Minimize, Naive, PictureFormat, Sensor, Simulator, Verify, View,
};
use super::console::{Failure, deliver, say};
use super::job::{Job, Loaded};
use super::source::Source;
use crate::base::{Cancel, Limits};
use crate::check::verify_within;
use crate::description::World;
use crate::export::{self, Gazebo, Picture};
use crate::formats::{filter_to_json, filter_to_yaml};
use crate::import::{ImportOptions, MapSensor, import_map};
use crate::minimize::Minimized;
use crate::synthesis::{Input, synthesize};

pub(super) fn naive(Naive { files, json }: &Naive, limits: &Limits) -> Result<(), Failure> {
    let filter = files.file.naive_filter(limits)?;
    let text = if *json {
        format!("{{\"naive_states\": {}, \"filter\": {}}}\n", filter.state_count(), filter_to_json(&filter))
    } else {
        filter_to_yaml(&filter)
    };
    deliver(&text, files.output.as_deref())
}

pub(super) fn minimize(arguments: &Minimize, limits: &Limits, started: Instant) -> Result<(), Failure> {
    let job = Job { source: &arguments.files.file, limits, options: arguments.search.options(), started };
    // The phases are complete only once every thread has ended.
    let (loaded, best) = job.run(|best| best.is_optimal() && !arguments.phases)?;
    let phases = loaded.phases.iter().chain(&best.phases).filter(|_| arguments.phases);
    let text = if arguments.json {
        let phases: Vec<_> = phases.map(|(name, time)| format!("\"{name}\": {:.6}", time.as_secs_f64())).collect();
        format!(
            "{{\"naive_states\": {}, \"states\": {}, \"lower_bound\": {}, \"optimal\": {}, \"seconds\": {:.6}, {}\"filter\": {}}}\n",
            loaded.naive.state_count(),
            best.filter.state_count(),
            best.lower_bound,
            best.is_optimal(),
            started.elapsed().as_secs_f64(),
            if arguments.phases { format!("\"phases\": {{{}}}, ", phases.join(", ")) } else { String::new() },
            filter_to_json(&best.filter)
        )
    } else {
        phases.for_each(|(name, time)| say(&format!("{name:>14} {:.6} s", time.as_secs_f64())));
        filter_to_yaml(&best.filter)
    };
    deliver(&text, arguments.files.output.as_deref())?;
    summarise(&loaded, &best, started);
    // Freeing a large input would only delay the exit.
    std::mem::forget((loaded, best));
    Ok(())
}

pub(super) fn summarise(loaded: &Loaded, best: &Minimized, started: Instant) {
    say(&format!("{} to {best}, in {:.3} s", loaded.naive.state_count(), started.elapsed().as_secs_f64()));
}

pub(super) fn verify(Verify { file, reduced, json }: &Verify, limits: &Limits) -> Result<(), Failure> {
    if *file == Source::Stdin && *reduced == Source::Stdin {
        return Err(Failure::wrong("only one of the two files can be standard input"));
    }
    let verdict = verify_within(&file.naive_filter(limits)?, &reduced.naive_filter(limits)?, limits);
    let difference = verdict.map_err(|limit| reduced.failure(limit.into()))?.err();
    let text = match (&difference, json) {
        (None, false) => format!("yes: {reduced} output simulates {file}"),
        (Some(difference), false) => format!("no: {difference}"),
        (None, true) => json!({"simulates": true}).to_string(),
        (Some(difference), true) => {
            json!({"simulates": false, "observations": difference.observations, "message": difference.to_string()})
                .to_string()
        }
    };
    match (deliver(&(text + "\n"), None), difference) {
        (Ok(()) | Err(Failure::ReaderLeft), Some(_)) => Err(Failure::No(String::new())),
        (delivered, _) => delivered,
    }
}

pub(super) fn import(Import { files, graph, sensor, modes }: &Import, limits: &Limits) -> Result<(), Failure> {
    let sensor = match sensor {
        Sensor::Compass => MapSensor::Compass,
        Sensor::Doors => MapSensor::Doors,
    };
    let modes: Vec<String> = modes.iter().map(|mode| mode.trim().into()).collect();
    if modes.iter().any(String::is_empty) {
        return Err(Failure::wrong("--modes: a name cannot be empty"));
    }
    let imported = import_map(&files.file.text(limits)?, &ImportOptions { graph: *graph, sensor, modes }, limits);
    let imported = imported.map_err(|error| files.file.failure(error))?;
    say(&files.file.each_line("warning", &imported.warnings.join("\n")));
    deliver(&imported.yaml, files.output.as_deref())
}

fn world_of<'a>(input: &'a Input, source: &Source, purpose: &str) -> Result<&'a World, Failure> {
    input
        .world()
        .ok_or_else(|| Failure::wrong(format!("{source}: {purpose} needs a description, and this is a filter file")))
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
    let picture = if let Some(View::Minimal) = arguments.view {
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
            export::filter_to_c(&best.filter, &arguments.prefix)
        }
    };
    deliver(&text.map_err(|error| source.failure(error))?, arguments.files.output.as_deref())
}
