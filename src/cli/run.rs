//! `cover-filter run`: an observation a line in, a mode a line out.

use std::io::{BufRead, Read};
use std::time::Instant;

use clap::Args;

use super::console::{Failure, deliver, say};
use super::flags::SearchFlags;
use super::job::{Job, Unfinished, summarise};
use super::source::Source;
use crate::base::Limits;
use crate::base::names::{listed, printable, quoted, unknown};
use crate::description::counter::Meaning;
use crate::description::{Choose, World};
use crate::tracking::{self, Model, Stage};

const LONGEST_LINE: u64 = 1 << 20;

#[derive(Args)]
pub(super) struct Run {
    /// A description or a filter file. With -, a line `...` ends it and the observations follow
    pub file: Source,
    /// Print a JSON object a line
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub search: SearchFlags,
}

pub(super) fn run(arguments: &Run, limits: &Limits, started: Instant) -> Result<(), Failure> {
    let source = if arguments.file == Source::Stdin { &Source::StdinDocument } else { &arguments.file };
    let job = Job { source, limits, options: arguments.search.options(), started };
    // With landmarks, a table of several limits is slow to minimise, and under `earliest` that changes no mode.
    let needs_no_search =
        |world: &World| world.counter().is_some() && world.description().environment.choose == Choose::Earliest;
    match job.attempt(|input, best| best.is_optimal() || input.world().is_some_and(needs_no_search)) {
        Ok((loaded, best)) => {
            if !loaded.input.world().is_some_and(needs_no_search) {
                summarise(&loaded, &best, started);
            }
            let model = match loaded.input.world().zip(loaded.beliefs.as_ref()) {
                Some((world, beliefs)) => Model::listed(world.clone(), beliefs.clone()),
                None => Model::of_filter(loaded.naive.clone()),
            };
            let stage = Stage::new(&model, best);
            serve(tracking::Run::on_stage(model.into(), stage.into()), arguments.json)
        }
        Err(Unfinished { failure, too_large }) => {
            // Several sensors, faults and counts make filters large by their nature. With one sound sensor, a limit refuses.
            let world = too_large.as_ref().and_then(|input| input.world());
            let world = world.filter(|world| world.reports().is_some() || world.counter().is_some());
            let model = world.cloned().and_then(Model::unlisted).ok_or(failure)?;
            say(&source.each_line("note", "the filter is too large to list, so the modes come from the belief"));
            serve(tracking::Run::at_start(model.into(), true), arguments.json)
        }
    }
}

fn serve(mut run: tracking::Run, json: bool) -> Result<(), Failure> {
    let print = |run: &tracking::Run| {
        let mode = run.answer(0).mode;
        let line = if json { serde_json::json!({"mode": mode}).to_string() } else { printable(&mode) };
        deliver(&(line + "\n"), None)
    };
    print(&run)?;
    for number in 1u64.. {
        let place = format!("standard input: line {number}");
        let Some(line) = read_line().map_err(|error| Failure::wrong(format!("{place}: {error}")))? else { break };
        let exact = line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']);
        let symbol = if run.model.naive().observations().id(exact).is_some() { exact } else { exact.trim() };
        if symbol.is_empty() {
            continue;
        }

        if !run.is_possible(symbol) {
            return Err(Failure::No(format!("error: {place}: {}", why_impossible(&run, symbol))));
        }
        run.step(symbol);
        print(&run)?;
    }
    Ok(())
}

fn why_impossible(run: &tracking::Run, symbol: &str) -> String {
    let names = run.model.naive().observations();
    if run.model.meaning(symbol) == Meaning::Unknown {
        return format!("impossible: {}", unknown("observation", symbol, names.iter()));
    }
    let possible = listed(names.iter().filter(|name| run.is_possible(name)));
    format!("the observation {} is impossible here; possible: {possible}", quoted(symbol))
}

fn read_line() -> std::io::Result<Option<String>> {
    let mut line = String::new();
    match std::io::stdin().lock().take(LONGEST_LINE).read_line(&mut line)? as u64 {
        LONGEST_LINE => Err(std::io::Error::other("the line is longer than 1 MB")),
        length => Ok((length > 0).then_some(line)),
    }
}
