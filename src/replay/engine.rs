//! One replay: which topics of the bag are read, and who gets each of their messages.

use std::path::{Path as FilePath, PathBuf};
use std::time::Duration;

use super::calibration::Calibration;
use super::error::{ParameterFileError, ReplayError};
use super::ground::Ground;
use super::launch::ParameterFile;
use super::nodes::Nodes;
use super::path::Path;
use super::reception::Reception;
use super::timeline::Timeline;
use crate::bag::poses::{PoseError, PoseReader};
use crate::bag::{Bag, Message, MessageTypes, Topic};
use crate::base::Limits;
use crate::node::filter::FilterNode;
use crate::node::observer::channel::Channel;
use crate::node::observer::plan::Settings;
use crate::observe::message::stamp::leading_time;
use crate::observe::rules::Sample;

pub(crate) struct Request<'a> {
    pub description: &'a FilePath,
    pub bag: &'a FilePath,
    /// The text of the parameter file.
    pub parameters: &'a str,
    pub namespace: &'a str,
    /// Folders with `.msg` files.
    pub messages: &'a [PathBuf],
    /// The topic with the robot's true place.
    pub pose: Option<&'a str>,
    pub limits: &'a Limits,
}

/// All is checked, and no message has been replayed yet.
pub(crate) struct Replay {
    bag: Bag,
    channels: Vec<Channel>,
    filter: FilterNode,
    /// The topics to read, and for each who listens to it.
    topics: Vec<Topic>,
    listeners: Vec<Listeners>,
    /// One for each source of each channel.
    receptions: Vec<Reception>,
    poses: Option<(PoseReader, Path)>,
}

#[derive(Default)]
struct Listeners {
    sources: Vec<Listener>,
    is_pose: bool,
    is_clock: bool,
}

/// Where a source is among the channels, and among the receptions.
struct Listener {
    channel: usize,
    source: usize,
    reception: usize,
}

pub(crate) struct Outcome {
    /// When the bag's last message came.
    pub end: Duration,
    pub timeline: Timeline,
    pub receptions: Vec<Reception>,
    pub path: Option<Path>,
    /// With poses, for a site with landmarks.
    pub calibration: Option<Calibration>,
    /// What is missing of the bag, in words.
    pub losses: Vec<String>,
    /// What the drive shows to be wrong with the set-up.
    pub warnings: Vec<String>,
}

impl Replay {
    /// The nodes log their warnings, as they do live.
    pub fn new(request: &Request) -> Result<Self, ReplayError> {
        let parameters = ParameterFile::parse(request.parameters, request.namespace)?;
        let observer = parameters.observer()?;
        let filter = parameters.filter_node(request.description, request.limits)?;

        let bag = Bag::open(request.bag)?;
        let types = MessageTypes::new(&bag, request.messages)?;
        // A topic that is not there says more than that its type is unknown.
        for [sensor, topic, message_type] in observer.topics() {
            let found = bag.topic(&parameters.full_topic(topic), &[message_type]);
            found.map_err(|error| ReplayError::Topic(format!("{sensor}.topic"), error))?;
        }
        let plans = observer.plans(&|package, kind| types.definition(package, kind));
        let channels = plans.map_err(ParameterFileError::from)?.into_iter().map(Channel::new);
        let channels = channels.collect::<Result<_, _>>().map_err(ParameterFileError::from)?;

        let (topics, listeners, receptions) = Default::default();
        let mut replay = Self { bag, channels, filter, topics, listeners, receptions, poses: None };
        replay.listen_to_sensors(&parameters)?;
        if observer.use_sim_time() {
            replay.listen_to_clock();
        }
        if let Some(topic) = request.pose {
            replay.listen_to_poses(PoseReader::new(&replay.bag, &parameters.full_topic(topic), &types)?);
        }
        Ok(replay)
    }

    fn listeners_of(&mut self, topic: Topic) -> &mut Listeners {
        let place = self.topics.iter().position(|known| *known == topic).unwrap_or(self.topics.len());
        if place == self.topics.len() {
            self.topics.push(topic);
            self.listeners.push(Listeners::default());
        }
        &mut self.listeners[place]
    }

    fn listen_to_sensors(&mut self, parameters: &ParameterFile) -> Result<(), ReplayError> {
        let (start, mut found) = (self.bag.span[0], Vec::new());
        for (number, channel) in self.channels.iter().enumerate() {
            for (source, input) in channel.sources.iter().enumerate() {
                let topic = self.bag.topic(&parameters.full_topic(&input.topic), &[&input.field.layout.name]);
                let topic = topic.map_err(|error| ReplayError::Topic(format!("{}.topic", channel.name), error))?;

                let listener = Listener { channel: number, source, reception: self.receptions.len() };
                self.receptions.push(Reception::new(&channel.name, &topic.name, channel.sensor.may_be_silent(), start));
                found.push((topic, listener));
            }
        }
        found.into_iter().for_each(|(topic, listener)| self.listeners_of(topic).sources.push(listener));
        Ok(())
    }

    fn listen_to_clock(&mut self) {
        match self.bag.topic("/clock", &["rosgraph_msgs/msg/Clock"]) {
            Ok(topic) => self.listeners_of(topic).is_clock = true,
            Err(_) => log::warn!("use_sim_time is set, and the bag has no /clock, so its times of receipt serve"),
        }
    }

    fn listen_to_poses(&mut self, reader: PoseReader) {
        let sources: Vec<_> =
            self.listeners_of(reader.topic.clone()).sources.iter().map(|source| source.channel).collect();
        if sources.iter().any(|&channel| self.channels[channel].sensor.meter().is_some()) {
            log::warn!("--pose is the odometer's own topic, so the wheels are compared with themselves");
        }
        self.listeners_of(reader.topic.clone()).is_pose = true;
        let world = self.filter.tracker().model().and_then(|model| model.world());
        self.poses = Some((reader, Path::new(world.map(Ground::of).unwrap_or_default())));
    }

    /// `progress` is told what share of the bag's time is done.
    pub fn run(self, mut progress: impl FnMut(f64)) -> Result<Outcome, ReplayError> {
        let Self { mut bag, channels, filter, topics, listeners, mut receptions, mut poses } = self;
        let ([start, end], losses) = (bag.span, std::mem::take(&mut bag.losses));
        let world = filter.tracker().model().and_then(|model| model.world());
        let mut calibration = world.filter(|_| poses.is_some()).and_then(Calibration::of);
        let mut nodes = Nodes::start(channels, filter, start);

        bag.read(&topics, |message| {
            let listeners = &listeners[message.topic];
            nodes.wait_until(message.received);
            if listeners.is_clock {
                nodes.simulated = leading_time(message.data).or(nodes.simulated);
            }
            // The poses make no round of their own, so that they cannot move a time-out.
            if listeners.is_clock || !listeners.sources.is_empty() {
                hear(&message, &listeners.sources, &mut nodes, &mut receptions);
            }
            let now = nodes.ros_time(message.received);
            if let Some(calibration) = &mut calibration {
                listeners
                    .sources
                    .iter()
                    .for_each(|source| calibration.follow(&nodes.channels[source.channel].sensor, now));
            }
            if let Some((reader, path)) = poses.as_mut().filter(|_| listeners.is_pose)
                && let Some(pose) = reader.read(&message)
            {
                path.add(pose, &nodes.timeline);
                calibration.iter_mut().for_each(|calibration| calibration.add_pose(pose.stamp.unwrap_or(now), pose.at));
            }
            progress((message.received - start).div_duration_f64(end - start));
            Ok::<_, ReplayError>(())
        })?;
        nodes.wait_until(end);
        nodes.round(end, |_, _| {});
        receptions.iter_mut().for_each(|reception| reception.end_silence(end));

        let path = poses.map(|(_, path)| path);
        if path.as_ref().is_some_and(|path| !path.has_poses()) {
            return Err(PoseError::NoPosition.into());
        }
        let mut warnings = nodes.filter.warnings();
        warnings.extend(receptions.iter().filter_map(Reception::warning));
        let forbidden = path.as_ref().map(|path| path.in_all().forbidden).filter(|&metres| metres >= 0.005);
        warnings.extend(forbidden.map(|metres| format!("{metres:.2} m were driven in a mode that the place forbids")));
        warnings.extend(calibration.iter().flat_map(Calibration::warnings));
        Ok(Outcome { end, timeline: nodes.timeline, receptions, path, calibration, losses, warnings })
    }
}

fn hear(message: &Message, listeners: &[Listener], nodes: &mut Nodes, receptions: &mut [Reception]) {
    let ros_time = nodes.ros_time(message.received);
    nodes.round(message.received, |channels, now| {
        for listener in listeners {
            let (channel, reception) = (&mut channels[listener.channel], &mut receptions[listener.reception]);
            channel.hear(listener.source, message.data, now);

            let has_sightings = matches!(channel.sensor.value(), Some(Sample::Sightings(seen)) if !seen.is_empty());
            let untimely = channel.sensor.meter().and_then(|meter| meter.untimely).filter(|_| has_sightings);
            reception.add(message.received, channel.sensor.fault().or(untimely.map(|why| why.to_string()).as_deref()));
            if let Some(stamp) = channel.sources[listener.source].field.layout.stamp(message.data) {
                reception.add_lateness(stamp, ros_time);
            }
        }
    });
}
