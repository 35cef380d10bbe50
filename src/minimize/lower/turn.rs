//! One exact search's share of the main thread.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use crate::minimize::bounds::Bounds;

/// Lasts for some of the solver's pauses, and lets other work run in each.
pub(super) struct Turn<'a, 'b> {
    pub bounds: &'a Bounds<'b>,
    pauses_left: Cell<usize>,
    meanwhile: RefCell<&'a mut dyn FnMut()>,
    time_elsewhere: Cell<Duration>,
}

impl<'a, 'b> Turn<'a, 'b> {
    pub fn new(bounds: &'a Bounds<'b>, pauses: usize, meanwhile: &'a mut dyn FnMut()) -> Self {
        Self { bounds, pauses_left: pauses.into(), meanwhile: meanwhile.into(), time_elsewhere: Cell::default() }
    }

    pub fn is_over(&self) -> bool {
        self.pauses_left.get() == 0 || self.bounds.is_over()
    }

    /// What a search calls every few milliseconds. It says whether to go on.
    pub fn pause(&self) -> bool {
        let started = Instant::now();
        self.meanwhile.borrow_mut()();
        self.time_elsewhere.update(|time| time + started.elapsed());

        self.pauses_left.update(|left| left.saturating_sub(1));
        !self.is_over()
    }

    /// Does `work`, and adds to `phase` its time less that of the pauses and of other phases within it.
    pub fn timed<T>(&self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let (started, elsewhere_before) = (Instant::now(), self.time_elsewhere.get());
        let result = work();
        let own_time = started.elapsed().saturating_sub(self.time_elsewhere.get() - elsewhere_before);
        self.bounds.add_time(phase, own_time);
        self.time_elsewhere.update(|time| time + own_time);
        result
    }
}
