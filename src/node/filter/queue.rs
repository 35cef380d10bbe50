//! The changes of the configuration that wait for their turn, and who asked for each.

use std::collections::VecDeque;
use std::mem::discriminant;

use super::effect::Ticket;
use super::job::Job;

/// Descriptions from one topic that may wait. More than the newest, since that may be refused.
const MOST_FROM_A_TOPIC: usize = 4;

/// A call cannot be dropped, so beyond this many it is refused.
const MOST_WAITING: usize = 256;

/// Where a job came from, and so who gets its verdict.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Launch,
    /// The node itself, which tries a wrong value of the launch on a new description.
    Retry,
    Topic,
    Parameters(Ticket),
    Reload(Ticket),
}

/// The first job is the one that is being done.
#[derive(Default)]
pub(super) struct Queue(VecDeque<(Job, Origin)>);

impl Queue {
    pub fn first(&self) -> Option<&(Job, Origin)> {
        self.0.front()
    }

    pub fn is_full(&self) -> bool {
        self.0.len() >= MOST_WAITING
    }

    pub fn push(&mut self, job: Job, origin: Origin) {
        let is_alike = |(other, other_origin): &(Job, Origin)| {
            let is_of_the_same_kind = match (&job, other) {
                (Job::Whole(change), Job::Whole(other)) => discriminant(change) == discriminant(other),
                _ => discriminant(&job) == discriminant(other),
            };
            origin == Origin::Topic && *other_origin == Origin::Topic && is_of_the_same_kind
        };
        let alike: Vec<_> = (1..self.0.len()).filter(|&index| is_alike(&self.0[index])).collect();
        if alike.len() >= MOST_FROM_A_TOPIC {
            log::warn!("descriptions come faster than they can be read, so an older one is skipped");
            self.0.remove(alike[0]);
        }
        self.0.push_back((job, origin));
    }

    pub fn pop(&mut self) -> Option<(Job, Origin)> {
        self.0.pop_front()
    }
}
