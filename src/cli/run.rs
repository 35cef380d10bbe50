//! `cover-filter run`: an observation a line in, a mode a line out.

use std::io::{BufRead, Read};
use std::time::Instant;

use clap::Args;

use super::console::{Failure, deliver, say};
use super::flags::SearchFlags;
use super::job::{Job, Unfinished, summarise};
use super::source::Source;
use crate::base::Limits;
use crate::base::names::{Names, listed, printable, quoted, unknown};
use crate::description::World;
use crate::filter::{Filter, ObservationId, StateId};
use crate::minimize::Minimized;
use crate::synthesis::Belief;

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
    match job.attempt(Minimized::is_optimal) {
        Ok((loaded, best)) => {
            summarise(&loaded, &best, started);
            let (state, class) = (Filter::INITIAL, Filter::INITIAL);
            serve(ByFilter { naive: &loaded.naive, smallest: &best.filter, state, class }, arguments.json)
        }
        Err(Unfinished { failure, too_large }) => {
            // Several sensors and faults make filters large by their nature. With one sound sensor, a limit refuses.
            let world = too_large.as_ref().and_then(|input| input.world());
            let world =
                world.filter(|world| world.reports().is_some() && world.mode_for(&world.everywhere()).is_some());
            let world = world.ok_or(failure)?;
            say(&source.each_line("note", "the filter is too large to list, so the modes come from the belief"));
            serve(ByBelief { world, belief: Belief::at_start(world) }, arguments.json)
        }
    }
}

/// Something that turns observations into modes.
trait Follower: Sized {
    fn observations(&self) -> &Names;
    fn mode(&self) -> &str;
    /// `None` if `observation` is impossible.
    fn after(&self, observation: ObservationId) -> Option<Self>;
}

/// The minimal filter also follows sequences that cannot happen, so the naive one runs beside it.
struct ByFilter<'a> {
    naive: &'a Filter,
    smallest: &'a Filter,
    state: StateId,
    class: StateId,
}

impl Follower for ByFilter<'_> {
    fn observations(&self) -> &Names {
        self.naive.observations()
    }

    fn mode(&self) -> &str {
        self.smallest.output(self.class)
    }

    fn after(&self, observation: ObservationId) -> Option<Self> {
        let state = self.naive.next(self.state, observation)?;
        let class = self.smallest.step(self.class, self.observations().name(observation))?;
        Some(Self { state, class, ..*self })
    }
}

/// For a world in which every belief has a mode.
struct ByBelief<'a> {
    world: &'a World,
    belief: Belief,
}

impl Follower for ByBelief<'_> {
    fn observations(&self) -> &Names {
        &self.world.observations
    }

    fn mode(&self) -> &str {
        self.world.mode_for(self.belief.regions()).map_or("", |mode| self.world.outputs().name(mode))
    }

    fn after(&self, observation: ObservationId) -> Option<Self> {
        let belief = self.belief.advance(self.world, observation);
        (!belief.is_empty()).then_some(Self { world: self.world, belief })
    }
}

fn serve(mut follower: impl Follower, json: bool) -> Result<(), Failure> {
    let print = |mode: &str| {
        let line = if json { serde_json::json!({"mode": mode}).to_string() } else { printable(mode) };
        deliver(&(line + "\n"), None)
    };
    print(follower.mode())?;
    for number in 1u64.. {
        let place = format!("standard input: line {number}");
        let Some(line) = read_line().map_err(|error| Failure::wrong(format!("{place}: {error}")))? else { break };
        let exact = line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']);
        let symbol = if follower.observations().id(exact).is_some() { exact } else { exact.trim() };
        if symbol.is_empty() {
            continue;
        }
        let next = follower.observations().id(symbol).and_then(|observation| follower.after(observation));
        follower = next.ok_or_else(|| Failure::No(format!("error: {place}: {}", why_impossible(&follower, symbol))))?;
        print(follower.mode())?;
    }
    Ok(())
}

fn why_impossible(follower: &impl Follower, symbol: &str) -> String {
    let names = follower.observations();
    if names.id(symbol).is_none() {
        return format!("impossible: {}", unknown("observation", symbol, names.iter()));
    }
    let possible = (0..).zip(names.iter()).filter(|&(observation, _)| follower.after(observation).is_some());
    format!(
        "the observation {} is impossible here; possible: {}",
        quoted(symbol),
        listed(possible.map(|(_, name)| name))
    )
}

fn read_line() -> std::io::Result<Option<String>> {
    let mut line = String::new();
    match std::io::stdin().lock().take(LONGEST_LINE).read_line(&mut line)? as u64 {
        LONGEST_LINE => Err(std::io::Error::other("the line is longer than 1 MB")),
        length => Ok((length > 0).then_some(line)),
    }
}
