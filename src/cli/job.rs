//! Reads and minimises on another thread, so that the time limit and Ctrl-C hold in every phase.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use signal_hook::consts::SIGINT;

use super::console::{Failure, StatusLine, say};
use super::source::Source;
use crate::base::{Cancel, Error, Limits};
use crate::filter::Filter;
use crate::minimize::{Minimized, Options, minimize_with};
use crate::synthesis::{Input, NaiveFilter, discarded_modes_warning, synthesize};

/// How long past the time limit there is still hope of a first filter.
const GRACE: Duration = Duration::from_millis(200);
/// How long past it a search may take to hand in its last.
const LAST_CALL: Duration = Duration::from_millis(80);
const TICK: Duration = Duration::from_millis(20);

pub(super) struct Loaded {
    pub input: Arc<Input>,
    pub naive: Filter,
    pub beliefs: Option<NaiveFilter>,
    pub phases: [(&'static str, Duration); 2],
}

/// Why a job has no filter.
pub(super) struct Unfinished {
    pub failure: Failure,
    /// The input, if it was read and only its naive filter took too much room or time.
    pub too_large: Option<Arc<Input>>,
}

impl From<Failure> for Unfinished {
    fn from(failure: Failure) -> Self {
        Self { failure, too_large: None }
    }
}

enum Event {
    Read(Arc<Input>),
    Loaded(Arc<Loaded>),
    Improved(Minimized),
    Ended(Result<Minimized, Unfinished>),
}

pub(super) struct Job<'a> {
    pub source: &'a Source,
    pub limits: &'a Limits,
    pub options: Options,
    pub started: Instant,
}

impl Job<'_> {
    /// Searches until the search ends, time is up, or `is_enough` of the best so far.
    pub fn run(self, is_enough: impl Fn(&Minimized) -> bool) -> Result<(Arc<Loaded>, Minimized), Failure> {
        self.attempt(|_, best| is_enough(best)).map_err(|unfinished| unfinished.failure)
    }

    /// As [`Self::run`], for a command that may do without a filter.
    pub fn attempt(
        self,
        is_enough: impl Fn(&Input, &Minimized) -> bool,
    ) -> Result<(Arc<Loaded>, Minimized), Unfinished> {
        let interrupted = Arc::new(AtomicBool::new(false));
        let deadline = self.options.time_limit.and_then(|limit| self.started.checked_add(limit));
        let (sender, events) = channel();
        let (source, limits) = (self.source.clone(), self.limits.clone());
        let options = Options { cancel: interrupted.clone().into(), ..self.options };
        let search = move || drop(sender.send(Event::Ended(work(&source, &limits, options, deadline, &sender))));
        std::thread::Builder::new().spawn(search).map_err(Failure::wrong)?;

        let (mut loaded, mut best, mut status_line) = (None, None::<Minimized>, StatusLine::default());
        let mut input = None;
        loop {
            match events.recv_timeout(TICK) {
                Ok(Event::Read(new)) => input = Some(new),
                Ok(Event::Loaded(new)) => loaded = Some(new),
                Ok(Event::Improved(new)) => {
                    if best.replace(new).is_none() {
                        catch_one_interrupt(&interrupted);
                    }
                }
                Ok(Event::Ended(result)) => {
                    best = Some(result?);
                    break;
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Failure::wrong("the search ended with no result").into());
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            let spare = best.as_ref().map_or(Duration::ZERO, |best| time_to_write(&best.filter));
            let is_late = |by: Duration| {
                deadline.is_some_and(|deadline| (Instant::now() + spare).saturating_duration_since(deadline) > by)
            };
            match &best {
                None if is_late(GRACE) => {
                    let message = "the time limit passed before the naive filter was ready; raise it with --time-limit";
                    let failure = Failure::Wrong(self.source.each_line("error", message));
                    interrupted.store(true, Ordering::Relaxed);
                    return Err(Unfinished { failure, too_large: input });
                }
                Some(best)
                    if is_late(LAST_CALL)
                        || input.as_ref().is_some_and(|input| is_enough(input, best))
                        || interrupted.load(Ordering::Relaxed) =>
                {
                    break;
                }
                Some(best) if self.started.elapsed() > 5 * TICK => status_line.show(&format!(
                    "{:.1} s: {} states, at least {} needed (Ctrl-C settles for this)",
                    self.started.elapsed().as_secs_f64(),
                    best.filter.state_count(),
                    best.lower_bound
                )),
                _ => {}
            }
        }
        drop(status_line);
        // This ends the search, and lets the next Ctrl-C end the process.
        interrupted.store(true, Ordering::Relaxed);
        let (loaded, best) = loaded.zip(best).ok_or_else(|| Failure::wrong("the search ended with no result"))?;
        best.notes.iter().for_each(|note| say(&self.source.each_line("note", note)));
        Ok((loaded, best))
    }
}

/// The first Ctrl-C raises `flag`; one that finds it raised ends the process as usual.
fn catch_one_interrupt(flag: &Arc<AtomicBool>) {
    let caught = signal_hook::flag::register_conditional_default(SIGINT, flag.clone());
    if let Err(error) = caught.and_then(|_| signal_hook::flag::register(SIGINT, flag.clone())) {
        say(&format!("warning: Ctrl-C will not print the best filter so far: {error}"));
    }
}

/// A generous guess.
fn time_to_write(filter: &Filter) -> Duration {
    Duration::from_nanos(600 * filter.state_count() as u64 + 100 * filter.machine.transitions.items().len() as u64)
}

fn work(
    source: &Source,
    limits: &Limits,
    mut options: Options,
    deadline: Option<Instant>,
    events: &Sender<Event>,
) -> Result<Minimized, Unfinished> {
    let started = Instant::now();
    let input = Arc::new(source.input(limits)?);
    drop(events.send(Event::Read(input.clone())));
    let reading = started.elapsed();
    let beliefs = input.world().map(|world| synthesize(world, limits, &options.cancel));
    let beliefs = beliefs.transpose().map_err(|error| {
        let too_large = matches!(error, Error::Limit(_)).then(|| input.clone());
        Unfinished { failure: source.failure(error), too_large }
    })?;
    let naive = match &beliefs {
        Some(beliefs) => beliefs.filter().clone(),
        None => input.naive_filter_within(limits, &Cancel::default()).map_err(|error| source.failure(error))?,
    };
    let phases = [("read", reading), ("synthesis", started.elapsed() - reading)];
    drop(events.send(Event::Loaded(Arc::new(Loaded { input, naive: naive.clone(), beliefs, phases }))));
    options.time_limit = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
    minimize_with(&naive, &options, |best| drop(events.send(Event::Improved(best.clone()))))
        .map_err(|error| source.failure(error).into())
}

pub(super) fn summarise(loaded: &Loaded, best: &Minimized, started: Instant) {
    let discarded = loaded.input.world().and_then(|world| discarded_modes_warning(world, &loaded.naive, &best.filter));
    if let Some(warning) = discarded {
        say(&format!("warning: {warning}"));
    }
    say(&format!("{} to {best}, in {:.3} s", loaded.naive.state_count(), started.elapsed().as_secs_f64()));
}
