//! What each technique of the search is worth: it is switched off in turn, on each folder of inputs.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::Context;
use cover_filter::{Filter, Input, Options, Techniques, minimize};

const LIMIT: Duration = Duration::from_millis(500);
/// A short search is repeated for this long, and its quickest run counts.
const REPEAT_FOR: Duration = Duration::from_millis(15);

type Switch = fn(&mut Techniques) -> &mut bool;

const SWITCHES: [(&str, Switch); 11] = [
    ("shrink", |all| &mut all.shrink),
    ("conflicts", |all| &mut all.conflicts),
    ("dominance", |all| &mut all.dominance),
    ("clique", |all| &mut all.clique),
    ("backtrack", |all| &mut all.backtrack),
    ("lazy", |all| &mut all.lazy),
    ("sat", |all| &mut all.sat),
    ("symmetry", |all| &mut all.symmetry),
    ("merge", |all| &mut all.merge),
    ("repair", |all| &mut all.repair),
    ("regroup", |all| &mut all.regroup),
];

/// How a search did on some inputs.
#[derive(Clone, Default)]
struct Outcome {
    /// The sum of the logarithms of the times. A search with no proof counts as the limit.
    log_seconds: f64,
    /// The sum of the differences between the bounds.
    gap: usize,
}

impl Outcome {
    fn add(&mut self, filter: &Filter, switch: Option<Switch>) -> anyhow::Result<()> {
        let mut options = Options::default();
        (options.threads, options.time_limit) = (1, Some(LIMIT));
        switch.into_iter().for_each(|switch| *switch(&mut options.techniques) = false);

        let (mut least, first_start) = (LIMIT, Instant::now());
        loop {
            let started = Instant::now();
            let best = minimize(filter, &options)?;
            if best.is_optimal() {
                least = least.min(started.elapsed());
            }
            if first_start.elapsed() >= REPEAT_FOR {
                self.log_seconds += least.as_secs_f64().ln();
                self.gap += best.filter.state_count() - best.lower_bound;
                return Ok(());
            }
        }
    }
}

fn contents(folder: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder).with_context(|| folder.display().to_string())?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<anyhow::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn naive_filter(file: &Path) -> anyhow::Result<Filter> {
    let read = || anyhow::Ok(Input::parse(&std::fs::read_to_string(file)?)?.naive_filter()?);
    read().with_context(|| file.display().to_string())
}

fn main() -> anyhow::Result<()> {
    let top = std::env::args().nth(1).context("name a folder that has a folder of inputs for each family")?;
    println!("| without | all on | {} |", SWITCHES.map(|(name, _)| name).join(" | "));
    println!("{}|", "| --- ".repeat(2 + SWITCHES.len()));

    for family in contents(Path::new(&top))?.iter().filter(|path| path.is_dir()) {
        let files = contents(family)?.into_iter().filter(|path| path.extension().is_some_and(|end| end == "yaml"));
        let filters = files.map(|file| naive_filter(&file)).collect::<anyhow::Result<Vec<_>>>()?;
        if filters.is_empty() {
            continue;
        }

        // Input by input, so that all meet the same machine.
        let (mut all, mut others) = (Outcome::default(), vec![Outcome::default(); SWITCHES.len()]);
        for filter in &filters {
            all.add(filter, None)?;
            for (without, (_, switch)) in others.iter_mut().zip(SWITCHES) {
                without.add(filter, Some(switch))?;
            }
        }

        let seconds = |outcome: &Outcome| (outcome.log_seconds / filters.len() as f64).exp();
        let name = family.file_name().unwrap_or_default().display();
        print!("| {name} | {:.1} ms ({}) |", 1e3 * seconds(&all), all.gap);
        for without in &others {
            print!(" {:.1} ({}) |", seconds(without) / seconds(&all), without.gap);
        }
        println!();
    }
    Ok(())
}
