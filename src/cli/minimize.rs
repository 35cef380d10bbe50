//! `cover-filter minimize`: the smallest filter that can be found.

use std::time::Instant;

use clap::Args;

use super::console::{Failure, deliver, say};
use super::flags::{Files, SearchFlags};
use super::job::{Job, summarise};
use crate::base::Limits;
use crate::formats::{filter_to_yaml, with_filter_as_json};

#[derive(Args)]
pub(super) struct Minimize {
    #[command(flatten)]
    pub files: Files,
    /// Print one JSON object, with the bounds
    #[arg(long)]
    pub json: bool,
    /// Also report the time of each phase
    #[arg(long)]
    pub phases: bool,
    #[command(flatten)]
    pub search: SearchFlags,
}

pub(super) fn minimize(arguments: &Minimize, limits: &Limits, started: Instant) -> Result<(), Failure> {
    let job = Job { source: &arguments.files.file, limits, options: arguments.search.options(), started };
    // The phases are complete only once every thread has ended.
    let (loaded, best) = job.run(|best| best.is_optimal() && !arguments.phases)?;
    let phases = loaded.phases.iter().chain(&best.phases).filter(|_| arguments.phases);
    let text = if arguments.json {
        let phases: Vec<_> = phases.map(|(name, time)| format!("\"{name}\": {:.6}", time.as_secs_f64())).collect();
        let head = format!(
            "{{\"naive_states\": {}, \"states\": {}, \"lower_bound\": {}, \"optimal\": {}, \"seconds\": {:.6}, {}\"filter\": ",
            loaded.naive.state_count(),
            best.filter.state_count(),
            best.lower_bound,
            best.is_optimal(),
            started.elapsed().as_secs_f64(),
            if arguments.phases { format!("\"phases\": {{{}}}, ", phases.join(", ")) } else { String::new() },
        );
        with_filter_as_json(head, &best.filter) + "}\n"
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
