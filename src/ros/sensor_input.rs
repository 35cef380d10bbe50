//! The subscription to one of a sensor's topics.

use r2r::qos::{DurabilityPolicy, ReliabilityPolicy};
use r2r::{Node, QosProfile, WrappedNativeMsgUntyped};

use super::topics::{Inbox, resolved_name};
use crate::base::names::quoted;
use crate::node::observer::channel::Source;
use crate::node::observer::source::{Delivery, SourceError};

/// Deeper than the usual 5: a dropped sample could be all that there was to see of a marker.
const SENSOR_DATA: QosProfile = QosProfile::sensor_data().keep_last(30);

/// Events are few, and none should be dropped.
const RELIABLE: QosProfile = QosProfile::default().keep_last(1000);

#[derive(Debug, thiserror::Error)]
pub(super) enum InputError {
    #[error("topic: {} is no topic name: its parts are letters, digits and _, and start with no digit", quoted(.0))]
    Topic(String),
    #[error("type: the observer was built without {0}; name its package in COVER_FILTER_MESSAGES, and build again")]
    NotBuilt(String),
    #[error("topic: {0}")]
    Ros(#[from] r2r::Error),
}

pub(super) struct SensorInput {
    /// As the user gave it, and in full after remapping.
    topic: String,
    full_topic: String,
    message_type: String,
    subscription: Option<Inbox<Vec<u8>>>,
}

impl SensorInput {
    pub fn new(node: &Node, source: &Source) -> Result<Self, InputError> {
        let (topic, message_type) = (&source.topic, &source.field.layout.name);
        let full_topic = resolved_name(node, topic)?;
        let is_part = |part: &str| {
            part.starts_with(|first: char| !first.is_ascii_digit())
                && part.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
        };
        if !full_topic.split('/').skip(1).all(is_part) {
            return Err(InputError::Topic(topic.into()));
        }
        if WrappedNativeMsgUntyped::new_from(message_type).is_err() {
            return Err(InputError::NotBuilt(message_type.into()));
        }
        Ok(Self { topic: topic.into(), full_topic, message_type: message_type.into(), subscription: None })
    }

    pub fn take(&mut self) -> Option<Vec<u8>> {
        self.subscription.as_mut()?.take()
    }

    /// What each publisher of the right type offers.
    pub fn offers(&self, node: &Node) -> r2r::Result<Vec<Delivery>> {
        let publishers = node.get_publishers_info_by_topic(&self.full_topic, false)?;
        let ours = publishers.iter().filter(|publisher| publisher.topic_type == self.message_type);
        let offers = ours.map(|publisher| Delivery {
            is_reliable: publisher.qos_profile.reliability == ReliabilityPolicy::Reliable,
            is_latched: publisher.qos_profile.durability == DurabilityPolicy::TransientLocal,
        });
        Ok(offers.collect())
    }

    /// Says so if no publisher can be heard.
    pub fn problem(&self, node: &Node) -> Option<SourceError> {
        let topic = self.full_topic.clone();
        let publishers = node.get_publishers_info_by_topic(&topic, false).ok()?;
        let found: Vec<_> = publishers.into_iter().map(|publisher| publisher.topic_type).collect();
        if found.contains(&self.message_type) {
            return None;
        }
        if !found.is_empty() {
            return Some(SourceError::OtherType { topic, wanted: self.message_type.clone(), found });
        }

        let mut topics = node.get_topic_names_and_types().unwrap_or_default();
        topics.retain(|name, types| *name != topic && types.contains(&self.message_type));
        let mut others: Vec<_> = topics.into_keys().collect();
        others.sort();
        Some(SourceError::NoPublisher { topic, others })
    }

    pub fn subscribe(&mut self, node: &mut Node, delivery: Delivery) -> r2r::Result<()> {
        let qos = match delivery {
            Delivery { is_latched: true, .. } => RELIABLE.transient_local(),
            Delivery { is_reliable: true, .. } => RELIABLE,
            Delivery { .. } => SENSOR_DATA,
        };
        self.subscription = Some(Inbox::new(node.subscribe_raw(&self.topic, &self.message_type, qos)?));
        Ok(())
    }
}
