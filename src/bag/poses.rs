//! Where a topic says that the robot was.

use std::path::Path;
use std::time::Duration;

use super::definitions::MessageTypes;
use super::error::BagError;
use super::index::Topic;
use super::reader::{Bag, Message, TopicError};
use crate::base::geometry::{Vector, vector};
use crate::observe::message::field::{Field, FieldError, Selection};
use crate::observe::message::layout::{Layout, TypeError};
use crate::observe::rules::Sample;

const POSE_STAMPED: &str = "geometry_msgs/msg/PoseStamped";
const TYPES: [&str; 3] = ["nav_msgs/msg/Odometry", POSE_STAMPED, "geometry_msgs/msg/PoseWithCovarianceStamped"];

/// A stamp that is farther than this from its receipt is of another clock, such as a simulation's.
const LATEST: Duration = Duration::from_secs(5);

/// In metres. No map reaches as far, and sums of such distances stay finite.
const FARTHEST: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    /// Since 1970, by the clock of the recorder. It never goes back.
    pub time: Duration,
    /// By the clock of its sender.
    pub stamp: Option<Duration>,
    pub at: Vector,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum PoseError {
    #[error(transparent)]
    Bag(#[from] BagError),
    #[error("--pose: {0}")]
    Topic(#[from] TopicError),
    #[error("--pose: {0}")]
    Type(#[from] TypeError),
    #[error("--pose: {0}")]
    Field(#[from] FieldError),
    #[error("--pose: no message of that topic holds a position")]
    NoPosition,
}

pub(crate) struct PoseReader {
    pub topic: Topic,
    coordinates: [Field; 2],
    latest: Duration,
}

impl PoseReader {
    pub fn new(bag: &Bag, topic: &str, types: &MessageTypes) -> Result<Self, PoseError> {
        let topic = bag.topic(&format!("/{}", topic.trim_start_matches('/')), &TYPES)?;
        let layout = Layout::of(&topic.message_type, &|package, kind| types.definition(package, kind))?;
        let pose = if layout.name == POSE_STAMPED { "pose" } else { "pose.pose" };
        let field = |axis| {
            Field::new(layout.clone(), &Selection { path: format!("{pose}.position.{axis}"), ..Selection::default() })
        };
        Ok(Self { topic, coordinates: [field('x')?, field('y')?], latest: Duration::ZERO })
    }

    /// `None` if the message holds no position, or a NaN.
    pub fn read(&mut self, message: &Message) -> Option<Pose> {
        let [x, y] = self.coordinates.each_ref().map(|field| match field.read(message.data) {
            Ok(Sample::Number(metres)) if metres.abs() < FARTHEST => Some(metres),
            _ => None,
        });
        let at = vector(x?, y?);

        // Localisation takes a while, so the robot was there at the stamp.
        let stamp = self.coordinates[0].layout.stamp(message.data);
        let time = stamp.filter(|&stamp| message.received.checked_sub(stamp).is_some_and(|late| late <= LATEST));
        self.latest = self.latest.max(time.unwrap_or(message.received));
        Some(Pose { time: self.latest, stamp, at })
    }
}

/// All the poses of `topic`, in order, and what is missing of the bag, in words. There is at least one.
pub(crate) fn read_poses(bag: &Path, topic: &str) -> Result<(Vec<Pose>, Vec<String>), PoseError> {
    let mut bag = Bag::open(bag)?;
    let mut reader = PoseReader::new(&bag, topic, &MessageTypes::new(&bag, &[])?)?;
    let (mut poses, losses) = (Vec::new(), std::mem::take(&mut bag.losses));
    bag.read(&[reader.topic.clone()], |message| {
        poses.extend(reader.read(&message));
        Ok::<_, BagError>(())
    })?;
    if poses.is_empty() { Err(PoseError::NoPosition) } else { Ok((poses, losses)) }
}
