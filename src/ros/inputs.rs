//! The filter node's subscriptions.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use r2r::cover_filter::msg;
use r2r::qos::ReliabilityPolicy;
use r2r::{Node, QosProfile, WrappedTypesupport, std_msgs};

use super::messages;
use super::topics::{DEEP_QUEUE, Inbox, LATCHED, resolved_name, subscribe};
use crate::tracking::Observation;

const OBSERVATION_TOPICS: [&str; 2] = ["observation", "observation_text"];

pub(super) struct Observations {
    numbered: Inbox<msg::Observation>,
    text: Inbox<std_msgs::msg::String>,
    pub best_effort: bool,
    /// Only while the node asks for them: a volatile publisher warns of such a subscription.
    old: Option<Inbox<msg::Observation>>,
}

impl Observations {
    pub fn new(node: &mut Node, best_effort: bool) -> r2r::Result<Self> {
        let reliability = if best_effort { ReliabilityPolicy::BestEffort } else { ReliabilityPolicy::Reliable };
        let qos = QosProfile::default().reliability(reliability).keep_last(DEEP_QUEUE);
        let [numbered, text] = OBSERVATION_TOPICS;
        Ok(Self {
            numbered: subscribe(node, numbered, qos.clone())?,
            text: subscribe(node, text, qos)?,
            best_effort,
            old: None,
        })
    }

    /// The next of the observations that latched publishers have kept, for as long as they are wanted.
    pub fn take_old(&mut self, node: &mut Node, are_wanted: bool) -> r2r::Result<Option<Observation>> {
        if !are_wanted {
            self.old = None;
        } else if self.old.is_none() {
            self.old = Some(subscribe(node, OBSERVATION_TOPICS[0], LATCHED.keep_last(DEEP_QUEUE))?);
        }
        Ok(self.old.as_mut().and_then(Inbox::take).map(messages::observation))
    }

    pub fn take(&mut self) -> Option<Observation> {
        self.numbered
            .take()
            .map(messages::observation)
            .or_else(|| Some(Observation::unnumbered(self.text.take()?.data)))
    }

    /// Says so if some publisher cannot be heard.
    pub fn mismatch(&self, node: &Node) -> Option<String> {
        OBSERVATION_TOPICS.into_iter().chain(["sensor_heartbeat"]).filter(|_| !self.best_effort).find_map(|topic| {
            let topic = resolved_name(node, topic).ok()?;
            let publishers = node.get_publishers_info_by_topic(&topic, false).ok()?;
            let unheard =
                publishers.iter().find(|info| info.qos_profile.reliability == ReliabilityPolicy::BestEffort)?;
            Some(format!(
                "QoS mismatch: {} publishes {topic} best effort, which a reliable subscription never hears; \
                 set observation_reliability to best_effort",
                unheard.node_name
            ))
        })
    }
}

/// A topic heard from latched and from volatile publishers alike.
///
/// A latched subscription does not match a volatile publisher, and a volatile one misses what was
/// latched, so there is one of each. A live latched publisher reaches both; its second copy is dropped,
/// lest it undo something newer.
pub(super) struct EitherDurability<T> {
    latched: Inbox<T>,
    volatile: Inbox<T>,
    heard_live: VecDeque<(Instant, T)>,
}

impl<T: WrappedTypesupport + PartialEq + 'static> EitherDurability<T> {
    const ECHO_WITHIN: Duration = Duration::from_secs(2);
    const DEPTH: usize = 16;

    pub fn new(node: &mut Node, topic: &str) -> r2r::Result<Self> {
        Ok(Self {
            latched: subscribe(node, topic, LATCHED)?,
            volatile: subscribe(node, topic, QosProfile::default().keep_last(Self::DEPTH))?,
            heard_live: VecDeque::new(),
        })
    }

    pub fn take(&mut self) -> Option<T> {
        self.heard_live.retain(|(when, _)| when.elapsed() < Self::ECHO_WITHIN);
        if let Some(message) = self.volatile.take() {
            self.heard_live.truncate(Self::DEPTH - 1);
            self.heard_live.push_front((Instant::now(), message.clone()));
            return Some(message);
        }
        let message = self.latched.take()?;
        match self.heard_live.iter().position(|(_, heard)| *heard == message) {
            Some(index) => self.heard_live.remove(index).and(None),
            None => {
                // It may be older than what was heard live, whose copy then has to put that right.
                self.heard_live.clear();
                Some(message)
            }
        }
    }
}
