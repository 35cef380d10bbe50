//! The thread that reads, checks and synthesises descriptions, one change after another.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::state_keeper;
use crate::base::parameter::Value;
use crate::node::{Change, Configuration, Outcome, Settings};

pub(super) enum Job {
    /// Gets one verdict.
    Whole(Change),
    /// Gets a verdict for each value.
    EachOf(Vec<(String, Value)>),
    /// A message that could not be converted. It queues like the others, to keep their order.
    Malformed(String),
}

pub(super) struct Done {
    pub settings: Settings,
    pub outcome: Outcome,
    pub verdicts: Vec<Result<(), String>>,
}

/// `Ticket` is whatever the node needs in order to act on a result.
pub(super) struct Worker<Ticket> {
    jobs: Sender<Job>,
    results: Receiver<Done>,
    tickets: VecDeque<Ticket>,
}

impl<Ticket> Worker<Ticket> {
    pub fn start(mut configuration: Configuration) -> std::io::Result<Self> {
        let ((jobs, queue), (done, results)) = (channel(), channel());
        std::thread::Builder::new()
            .name("synthesis".into())
            .spawn(move || queue.into_iter().all(|job| done.send(work(&mut configuration, job)).is_ok()))?;
        Ok(Self { jobs, results, tickets: VecDeque::new() })
    }

    pub fn submit(&mut self, job: Job, ticket: Ticket) {
        if self.jobs.send(job).is_ok() {
            self.tickets.push_back(ticket);
        }
    }

    pub fn is_busy(&self) -> bool {
        !self.tickets.is_empty()
    }

    pub fn poll(&mut self) -> Option<(Done, Ticket)> {
        Some((self.results.try_recv().ok()?, self.tickets.pop_front()?))
    }
}

fn work(configuration: &mut Configuration, job: Job) -> Done {
    let whole = |result: Result<Outcome, String>| match result {
        Ok(outcome) => (outcome, vec![Ok(())]),
        Err(reason) => (Outcome::default(), vec![Err(reason)]),
    };
    let (outcome, verdicts) = match job {
        Job::Malformed(reason) => whole(Err(reason)),
        Job::Whole(Change::Parameters(values)) => whole(
            values.iter().try_for_each(check_on_disk).and_then(|()| configuration.apply(Change::Parameters(values))),
        ),
        Job::Whole(change) => whole(configuration.apply(change)),
        Job::EachOf(values) => {
            let mut verdicts: Vec<_> = values.iter().map(check_on_disk).collect();
            let passed: Vec<_> = values
                .into_iter()
                .zip(&verdicts)
                .filter(|(_, verdict)| verdict.is_ok())
                .map(|(value, _)| value)
                .collect();
            let (outcome, later) = configuration.set_each(&passed);
            verdicts
                .iter_mut()
                .filter(|verdict| verdict.is_ok())
                .zip(later)
                .for_each(|(verdict, later)| *verdict = later);
            (outcome, verdicts)
        }
    };
    Done { settings: configuration.settings().clone(), outcome, verdicts }
}

/// The one check of a parameter that needs the file system.
fn check_on_disk((name, value): &(String, Value)) -> Result<(), String> {
    match value {
        Value::Text(path) if name == "state_file" && !path.is_empty() => state_keeper::check_writable(Path::new(path)),
        _ => Ok(()),
    }
}
