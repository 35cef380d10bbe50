//! `cover-filter run`: an observation a line in, a mode a line out.

use std::io::{BufRead, Read};
use std::time::Instant;

use clap::Args;

use super::console::{Failure, deliver};
use super::flags::SearchFlags;
use super::job::{Job, summarise};
use super::source::Source;
use crate::base::Limits;
use crate::base::names::{listed, printable, quoted, unknown};
use crate::filter::Filter;
use crate::minimize::Minimized;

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
    let (loaded, best) =
        Job { source, limits, options: arguments.search.options(), started }.run(Minimized::is_optimal)?;
    summarise(&loaded, &best, started);
    let print_mode = |class| {
        let mode = best.filter.output(class);
        let line = if arguments.json { serde_json::json!({"mode": mode}).to_string() } else { printable(mode) };
        deliver(&(line + "\n"), None)
    };

    // The minimal filter also follows sequences that cannot happen, so the naive one runs beside it.
    let (naive, names) = (&loaded.naive, loaded.naive.observations());
    let (mut state, mut class) = (Filter::INITIAL, Filter::INITIAL);
    print_mode(class)?;
    for number in 1u64.. {
        let place = format!("standard input: line {number}");
        let Some(line) = read_line().map_err(|error| Failure::wrong(format!("{place}: {error}")))? else { break };
        let exact = line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']);
        let symbol = if names.id(exact).is_some() { exact } else { exact.trim() };
        if symbol.is_empty() {
            continue;
        }
        (state, class) = naive.step(state, symbol).zip(best.filter.step(class, symbol)).ok_or_else(|| {
            let possible = listed(naive.transitions(state).iter().map(|edge| names.name(edge.observation)));
            Failure::No(match names.id(symbol) {
                Some(_) => format!(
                    "error: {place}: the observation {} is impossible here; possible: {possible}",
                    quoted(symbol)
                ),
                None => format!("error: {place}: impossible: {}", unknown("observation", symbol, names.iter())),
            })
        })?;
        print_mode(class)?;
    }
    Ok(())
}

fn read_line() -> std::io::Result<Option<String>> {
    let mut line = String::new();
    match std::io::stdin().lock().take(LONGEST_LINE).read_line(&mut line)? as u64 {
        LONGEST_LINE => Err(std::io::Error::other("the line is longer than 1 MB")),
        length => Ok((length > 0).then_some(line)),
    }
}
