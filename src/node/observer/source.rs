//! How to subscribe to a sensor's topic, and what to say when nobody publishes it.

use crate::base::names::listed;

/// The part of a QoS that decides who hears whom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Delivery {
    pub is_reliable: bool,
    pub is_latched: bool,
}

impl Delivery {
    /// Hears every publisher.
    pub const ANY: Self = Self { is_reliable: false, is_latched: false };

    /// The best delivery that all of `offers` give. `None` if there is no offer.
    pub fn best_of(offers: &[Self], wants_latched: bool) -> Option<Self> {
        let is_reliable = offers.iter().all(|offer| offer.is_reliable);
        let is_latched = is_reliable && wants_latched && offers.iter().all(|offer| offer.is_latched);
        (!offers.is_empty()).then_some(Self { is_reliable, is_latched })
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum SourceError {
    #[error("nothing publishes {topic}{}", hint(topic, others))]
    NoPublisher {
        topic: String,
        /// The other topics that have the wanted type.
        others: Vec<String>,
    },
    #[error("{topic} is published as {}, and not as `{wanted}`", listed(found))]
    OtherType { topic: String, wanted: String, found: Vec<String> },
}

fn hint(topic: &str, others: &[String]) -> String {
    if others.is_empty() {
        return String::new();
    }
    let mut nearest_first = others.to_vec();
    nearest_first.sort_by_cached_key(|other| strsim::osa_distance(topic, other));
    format!("; other topics of its type are {}", listed(nearest_first))
}
