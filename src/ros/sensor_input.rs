//! The subscription of one of the observer's sensors.

use r2r::qos::{DurabilityPolicy, ReliabilityPolicy};
use r2r::{Node, QosProfile, WrappedNativeMsgUntyped};

use super::sensor_outputs::SENSOR_DATA;
use super::topics::{Inbox, resolved_name};
use crate::base::names::quoted;
use crate::node::observer::sensor::Sensor;
use crate::node::observer::source::{Delivery, SourceError};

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
    subscription: Option<(Delivery, Inbox<Vec<u8>>)>,
}

impl SensorInput {
    pub fn new(node: &Node, topic: &str, message_type: &str) -> Result<Self, InputError> {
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
        self.subscription.as_mut()?.1.take()
    }

    /// Subscribes in the way that suits `sensor` and its present publishers, and tells it whether it has any.
    pub fn connect(&mut self, node: &mut Node, sensor: &mut Sensor) -> r2r::Result<()> {
        if !sensor.may_be_silent() {
            return self.subscribe(node, Delivery::ANY);
        }
        let publishers = node.get_publishers_info_by_topic(&self.full_topic, false)?;
        let offers: Vec<_> = publishers
            .iter()
            .filter(|publisher| publisher.topic_type == self.message_type)
            .map(|publisher| Delivery {
                is_reliable: publisher.qos_profile.reliability == ReliabilityPolicy::Reliable,
                is_latched: publisher.qos_profile.durability == DurabilityPolicy::TransientLocal,
            })
            .collect();
        if let Some(delivery) = Delivery::best_of(&offers, sensor.tells_of_events()) {
            self.subscribe(node, delivery)?;
        }
        sensor.set_has_publisher(!offers.is_empty());
        Ok(())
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

    fn subscribe(&mut self, node: &mut Node, delivery: Delivery) -> r2r::Result<()> {
        if self.subscription.as_ref().is_some_and(|(present, _)| *present == delivery) {
            return Ok(());
        }
        let qos = match delivery {
            Delivery { is_latched: true, .. } => RELIABLE.transient_local(),
            Delivery { is_reliable: true, .. } => RELIABLE,
            Delivery { .. } => SENSOR_DATA,
        };
        self.subscription = Some((delivery, Inbox::new(node.subscribe_raw(&self.topic, &self.message_type, qos)?)));
        Ok(())
    }
}
