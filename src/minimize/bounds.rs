//! What the searches share: the best checked filter, the proved bound, and when to stop.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::cover::Table;
use super::tuning::{TIME_TO_CHECK_A_TRANSITION, WORK_BETWEEN_LOOKS};
use super::{Minimized, Options};
use crate::base::{Cancel, Error};
use crate::filter::Filter;

pub(crate) struct Bounds<'a> {
    pub input: &'a Filter,
    upper: AtomicUsize,
    lower: AtomicUsize,
    halted: AtomicBool,
    /// Also by the time limit.
    cancel: Cancel,
    record: Mutex<Record<'a>>,
}

struct Record<'a> {
    best: Minimized,
    fault: Option<Error>,
    on_progress: &'a mut (dyn FnMut(&Minimized) + Send),
}

impl<'a> Bounds<'a> {
    pub fn new(input: &'a Filter, options: &Options, on_progress: &'a mut (dyn FnMut(&Minimized) + Send)) -> Self {
        let best = Minimized::unreduced(input);
        let last_check = TIME_TO_CHECK_A_TRANSITION.saturating_mul(input.machine.transitions.items().len() as u32);
        let cancel = options.cancel.within(options.time_limit.unwrap_or(Duration::MAX).saturating_sub(last_check));
        on_progress(&best);
        Self {
            input,
            upper: input.state_count().into(),
            lower: 1.into(),
            halted: false.into(),
            cancel,
            record: Mutex::new(Record { best, fault: None, on_progress }),
        }
    }

    fn record(&self) -> MutexGuard<'_, Record<'a>> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The size of the best filter so far.
    pub fn upper(&self) -> usize {
        self.upper.load(Relaxed)
    }

    /// No filter has fewer states than this.
    pub fn lower(&self) -> usize {
        self.lower.load(Relaxed)
    }

    pub fn is_over(&self) -> bool {
        self.lower() >= self.upper() || self.halted.load(Relaxed) || self.cancel.is_cancelled()
    }

    pub fn best_table(&self) -> Table {
        Table::identity(&self.record().best.filter.machine)
    }

    /// Checks `table`, which a search holds to be valid, and keeps it if it is the smallest so far.
    pub fn offer(&self, table: &Table) {
        let checked = table.induce(self.input);
        let mut record = self.record();
        match checked {
            Ok(new) if new.filter.state_count() < self.upper() => {
                self.upper.store(new.filter.state_count(), Relaxed);
                (record.best.filter, record.best.cover) = (new.filter, new.cover);
                self.report(&mut record);
            }
            Ok(_) => {}
            Err(fault) => self.halt(&mut record, fault),
        }
    }

    /// Takes the proof that no filter has fewer than `bound` states.
    pub fn prove(&self, bound: usize) {
        let mut record = self.record();
        if self.lower.fetch_max(bound, Relaxed) < bound {
            record.best.lower_bound = bound;
            self.report(&mut record);
        }
    }

    fn report(&self, record: &mut Record) {
        let (lower, upper) = (self.lower(), self.upper());
        if lower > upper {
            self.halt(record, Error::Internal(format!("a filter of {upper} states is below the bound of {lower}")));
        } else {
            (record.on_progress)(&record.best);
        }
    }

    fn halt(&self, record: &mut Record, fault: Error) {
        record.fault = Some(fault);
        self.halted.store(true, Relaxed);
    }

    pub fn note(&self, note: String) {
        let mut record = self.record();
        record.best.notes.push(note);
        self.report(&mut record);
    }

    /// Does `work`, and adds its time to `phase`.
    pub fn timed<T>(&self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let result = work();
        self.add_time(phase, started.elapsed());
        result
    }

    pub fn add_time(&self, phase: &'static str, time: Duration) {
        let phases = &mut self.record().best.phases;
        match phases.iter_mut().find(|(name, _)| *name == phase) {
            Some((_, total)) => *total += time,
            None => phases.push((phase, time)),
        }
    }

    pub fn finish(self) -> Result<Minimized, Error> {
        let record = self.record.into_inner().unwrap_or_else(PoisonError::into_inner);
        record.fault.map_or(Ok(record.best), Err)
    }
}

/// Asks whether the search is over only now and then, for loops whose steps are shorter than a look at the clock.
pub(crate) struct StopCheck<'a, 'b> {
    bounds: &'a Bounds<'b>,
    work: usize,
}

impl<'a, 'b> StopCheck<'a, 'b> {
    pub fn new(bounds: &'a Bounds<'b>) -> Self {
        Self { bounds, work: 0 }
    }

    /// Counts `work` more simple steps as done.
    pub fn is_over_after(&mut self, work: usize) -> bool {
        self.work += work;
        if self.work < WORK_BETWEEN_LOOKS {
            return false;
        }
        self.work = 0;
        self.bounds.is_over()
    }
}
