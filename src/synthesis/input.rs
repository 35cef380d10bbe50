//! A description or a filter: either gives a naive filter.

use super::naive::synthesize;
use crate::base::{Cancel, Error, Limits};
use crate::description::World;
use crate::filter::{Filter, FilterBuilder};

/// The checked contents of a file.
#[derive(Clone, Debug)]
pub enum Input {
    /// An environment and a sensor model.
    Description(Box<World>),
    /// A filter.
    Filter(FilterBuilder),
}

impl Input {
    /// The description, if this is one.
    pub fn world(&self) -> Option<&World> {
        match self {
            Self::Description(world) => Some(world),
            Self::Filter(_) => None,
        }
    }

    /// The deterministic filter that this stands for, within the default [`Limits`].
    pub fn naive_filter(&self) -> Result<Filter, Error> {
        self.naive_filter_within(&Limits::default(), &Cancel::default())
    }

    /// As [`Self::naive_filter`], with limits of your own and a way to cancel.
    pub fn naive_filter_within(&self, limits: &Limits, cancel: &Cancel) -> Result<Filter, Error> {
        match self {
            Self::Description(world) => Ok(synthesize(world, limits, cancel)?.filter().clone()),
            Self::Filter(filter) => filter.build_within(limits, cancel),
        }
    }
}
