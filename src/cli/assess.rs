//! `cover-filter assess`: whether the sensors are good enough, before anything is built.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, ValueEnum};

use super::assessment::{as_json, as_text};
use super::console::{Failure, Progress, deliver, say};
use super::draw::PictureFormat;
use super::flags::{FlagError, SearchFlags, positive};
use super::source::{Source, world_of};
use crate::assess::{self, Rates, Subject, Walk};
use crate::base::number::{counted, finite_number};
use crate::base::{Cancel, Error, Limits};
use crate::description::{Choose, World};
use crate::export::Picture;
use crate::minimize::minimize;
use crate::synthesis::{Input, discarded_modes_warning};
use crate::tracking::{Model, Stage};

#[derive(Args)]
pub(super) struct Assess {
    /// A description, or - for standard input
    pub file: Source,
    /// How many moves to make
    #[arg(long, value_name = "N", value_parser = positive, default_value_t = 100_000)]
    pub moves: usize,
    /// The same seed gives the same walk
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// The chance that a report never arrives, such as 0.01 or 1%
    #[arg(long, value_name = "RATE", value_parser = rate, default_value = "0", allow_negative_numbers = true)]
    pub missed: f64,
    /// The chance that a report arrives as another symbol
    #[arg(long, value_name = "RATE", value_parser = rate, default_value = "0", allow_negative_numbers = true)]
    pub misread: f64,
    /// The chance, for each move, of a report that nothing caused
    #[arg(long, value_name = "RATE", value_parser = rate, default_value = "0", allow_negative_numbers = true)]
    pub spurious: f64,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Also draw the map, coloured by cost, to this .svg or .dot file
    #[arg(long, value_name = "OUT")]
    pub picture: Option<PathBuf>,
    /// The most regions to draw, with four times as many connections
    #[arg(long, value_name = "N", value_parser = positive, default_value_t = Picture::MAX_NODES)]
    pub max_nodes: usize,
    #[command(flatten)]
    pub search: SearchFlags,
}

fn rate(text: &str) -> Result<f64, FlagError> {
    let rate = match text.trim().strip_suffix('%') {
        Some(percent) => finite_number(percent)? / 100.0,
        None => finite_number(text)?,
    };
    if (0.0..=1.0).contains(&rate) {
        Ok(rate)
    } else {
        Err(FlagError::Expected("a rate from 0 to 1, or from 0% to 100%"))
    }
}

pub(super) fn assess(arguments: &Assess, limits: &Limits) -> Result<(), Failure> {
    let source = &arguments.file;
    let input = source.input(limits)?;
    let world = world_of(&input, source, "an assessment")?;
    if world.counter().is_some() {
        let advice =
            "a site with landmarks has no rooms to walk through; `cover-filter replay` judges it on a recorded drive";
        return Err(Failure::Wrong(source.each_line("error", advice)));
    }
    // A picture that cannot be drawn is refused before the walk, which may be long.
    let picture = arguments.picture.as_deref().map(|path| prepare_picture(path, world, arguments)).transpose()?;

    let model = Arc::new(model_of(world, source, limits)?);
    let subject = Subject { world, model: &model, stage: smallest_stage(world, &model, arguments)? };
    let rates = Rates { missed: arguments.missed, misread: arguments.misread, spurious: arguments.spurious };
    let walk = Walk { moves: arguments.moves as u64, seed: arguments.seed, rates };
    let mut progress = Progress::default();
    let assessment = assess::assess(&subject, walk, limits, |done| {
        progress.update(|| {
            format!("{done} of {} ({}%)", counted(walk.moves, "move"), u128::from(done) * 100 / u128::from(walk.moves))
        });
    });
    drop(progress);
    let assessment = assessment.map_err(|error| Failure::Wrong(source.each_line("error", &error.to_string())))?;

    if let Some((map, format)) = picture {
        let picture = map.coloured_by_cost(&assessment.regions);
        let text = if matches!(format, PictureFormat::Dot) { picture.to_dot() } else { picture.to_svg() };
        deliver(&text, arguments.picture.as_deref())?;
    }
    let write = if arguments.json { as_json } else { as_text };
    deliver(&write(world, &walk, &assessment), None)
}

fn prepare_picture(path: &Path, world: &World, arguments: &Assess) -> Result<(Picture, PictureFormat), Failure> {
    let format = path.extension().and_then(|ending| PictureFormat::from_str(&ending.to_string_lossy(), true).ok());
    let format = format.ok_or_else(|| Failure::wrong("the file of --picture has a name that ends in .svg or .dot"))?;
    let map = Picture::of_map(world, arguments.max_nodes).map_err(|error| arguments.file.failure(error))?;
    Ok((map, format))
}

/// As in the node, a filter that is too large to list is done without, if it can be.
fn model_of(world: &World, source: &Source, limits: &Limits) -> Result<Model, Failure> {
    match Model::new(Input::Description(Box::new(world.clone())), limits, &Cancel::default()) {
        Err(Error::Limit(limit)) => {
            let model = Model::unlisted(world.clone()).ok_or_else(|| source.failure(limit.into()))?;
            say(&source.each_line("note", "the filter is too large to list, so the modes come from the belief"));
            Ok(model)
        }
        built => built.map_err(|error| source.failure(error)),
    }
}

/// The filter that the node would end up with, if that can change a mode: under `earliest` it cannot.
fn smallest_stage(world: &World, model: &Model, arguments: &Assess) -> Result<Option<Arc<Stage>>, Failure> {
    if !model.is_listed() || world.description().environment.choose == Choose::Earliest {
        return Ok(None);
    }
    let best = minimize(model.naive(), &arguments.search.repeatable_options());
    let best = best.map_err(|error| arguments.file.failure(error))?;
    if let Some(warning) = discarded_modes_warning(world, model.naive(), &best.filter) {
        say(&arguments.file.each_line("warning", &warning));
    }
    Ok(Some(Arc::new(Stage::new(model, best))))
}
