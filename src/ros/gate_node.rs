//! `speed_gate`: carries commands and modes to the [`Gate`], and what it makes of them to the base.

use std::time::{Duration, Instant};

use r2r::cover_filter::msg::Mode;
use r2r::geometry_msgs::msg::{Twist, TwistStamped, Vector3};
use r2r::std_msgs::msg::Header;
use r2r::{Node, Publisher, QosProfile};

use super::diagnostics::{Diagnostics, Level};
use super::parameters::ParameterServices;
use super::process::{Failure, LAST_WORD};
use super::topics::{self, Inbox, LATCHED, follow_sim_time, header, resolved_name, send, subscribe};
use crate::base::Cancel;
use crate::base::names::listed;
use crate::node::gate::{Gate, GateSettings, Velocity};
use crate::node::launch_values::LaunchValues;

/// The longest wait for a message.
const SPIN: Duration = Duration::from_millis(100);

/// Best effort hears every kind of publisher, and the next message makes up for one that is dropped.
const ANY: QosProfile = QosProfile::default().best_effort();

enum Commands {
    Plain(Inbox<Twist>),
    Stamped(Inbox<TwistStamped>),
}

enum Base {
    Plain(Publisher<Twist>),
    Stamped(Publisher<TwistStamped>),
}

struct GateNode<'a> {
    node: &'a mut Node,
    gate: Gate,
    started: Instant,
    modes: Inbox<Mode>,
    /// The mode from before the gate started. Once a live one has come, this could only repeat an older one.
    latched_mode: Option<Inbox<Mode>>,
    commands: Commands,
    base: Base,
    /// That of the latest command.
    frame: String,
}

pub(super) fn spin(node: &mut Node, given: LaunchValues, shutdown: &Cancel) -> Result<(), Failure> {
    let mut ros = GateNode::new(node, GateSettings::at_launch(given)?)?;
    let (mut parameters, mut diagnostics) = (ParameterServices::new(ros.node)?, Diagnostics::new(ros.node)?);
    ros.adopt_settings(&mut parameters)?;

    while !shutdown.is_cancelled() {
        let now = ros.started.elapsed();
        ros.node.spin_once(ros.gate.next_tick(now).map_or(SPIN, |due| SPIN.min(due.saturating_sub(now))));

        // A command that comes together with a lower limit is held to that.
        ros.take_modes();
        ros.pass_commands();
        for request in parameters.poll() {
            let changed = ros.gate.settings.changed(&request.values());
            let verdict = changed.map(|settings| ros.gate.settings = settings).map_err(|error| error.to_string());
            ros.adopt_settings(&mut parameters)?;
            request.answer(&[verdict]);
        }
        if let Some(velocity) = ros.gate.tick(ros.started.elapsed()) {
            ros.send(velocity, None);
        }
        if diagnostics.is_due() {
            ros.diagnose(&mut diagnostics);
        }
    }
    Ok(())
}

impl<'a> GateNode<'a> {
    fn new(node: &'a mut Node, settings: GateSettings) -> Result<Self, Failure> {
        if resolved_name(node, "cmd_vel_in")? == resolved_name(node, "cmd_vel_out")? {
            return Err("cmd_vel_in and cmd_vel_out are the same topic, so commands would go round the gate".into());
        }
        let (incoming, outgoing) = (ANY.keep_last(100), QosProfile::default().keep_last(100));
        Ok(Self {
            started: Instant::now(),
            modes: subscribe(node, "current_mode", ANY.keep_last(1))?,
            latched_mode: Some(subscribe(node, "current_mode", LATCHED)?),
            commands: match settings.stamped {
                true => Commands::Stamped(subscribe(node, "cmd_vel_in", incoming)?),
                false => Commands::Plain(subscribe(node, "cmd_vel_in", incoming)?),
            },
            base: match settings.stamped_out {
                true => Base::Stamped(node.create_publisher("cmd_vel_out", outgoing)?),
                false => Base::Plain(node.create_publisher("cmd_vel_out", outgoing)?),
            },
            frame: String::new(),
            gate: Gate::new(settings),
            node,
        })
    }

    fn adopt_settings(&mut self, parameters: &mut ParameterServices) -> r2r::Result<()> {
        parameters.update(self.node, self.gate.settings.listing());
        follow_sim_time(self.node, self.gate.settings.use_sim_time)
    }

    fn take_modes(&mut self) {
        while let Some(mode) = self.latched_mode.as_mut().and_then(Inbox::take) {
            self.hear(&mode, true);
        }
        while let Some(mode) = self.modes.take() {
            self.latched_mode = None;
            self.hear(&mode, false);
        }
    }

    fn hear(&mut self, Mode { header: Header { stamp, .. }, mode, .. }: &Mode, is_latched: bool) {
        let stamp = Duration::new(stamp.sec.try_into().unwrap_or(0), stamp.nanosec);
        self.gate.hear_mode(mode, Gate::age_of(stamp, topics::now(self.node), is_latched), self.started.elapsed());
    }

    fn pass_commands(&mut self) {
        loop {
            let command = match &mut self.commands {
                Commands::Plain(inbox) => inbox.take().map(|twist| (None, twist)),
                Commands::Stamped(inbox) => inbox.take().map(|TwistStamped { header, twist }| (Some(header), twist)),
            };
            let Some((header, Twist { linear, angular })) = command else { return };
            let asked = Velocity([linear, angular].map(|Vector3 { x, y, z }| [x, y, z]));
            let velocity = self.gate.pass(asked, self.started.elapsed());
            self.send(velocity, header);
        }
    }

    /// A command keeps its own header, so that the base can tell how old it is.
    fn send(&mut self, Velocity(parts): Velocity, own_header: Option<Header>) {
        let [linear, angular] = parts.map(|[x, y, z]| Vector3 { x, y, z });
        let twist = Twist { linear, angular };
        match &self.base {
            Base::Plain(publisher) => send(publisher, &twist),
            Base::Stamped(publisher) => {
                let header = own_header.unwrap_or_else(|| Header { frame_id: self.frame.clone(), ..header(self.node) });
                self.frame.clone_from(&header.frame_id);
                send(publisher, &TwistStamped { header, twist });
            }
        }
    }

    fn diagnose(&self, diagnostics: &mut Diagnostics) {
        let now = self.started.elapsed();
        let warnings = [self.other_publishers(), self.commands_of_another_type()];
        let warnings = warnings.into_iter().flatten().map(|warning| (Level::Warn, warning));
        let findings = [self.gate.finding(now)].into_iter().chain(warnings).collect();
        diagnostics.publish(self.node, findings, &[("limit", self.gate.limit(now).to_string())]);
    }

    fn other_publishers(&self) -> Option<String> {
        let topic = resolved_name(self.node, "cmd_vel_out").ok()?;
        let publishers = self.node.get_publishers_info_by_topic(&topic, false).ok()?;
        let names = listed(publishers.iter().map(|publisher| &publisher.node_name));
        (publishers.len() > 1).then(|| format!("{topic} has other publishers, which go round the gate: of {names}"))
    }

    fn commands_of_another_type(&self) -> Option<String> {
        let topic = resolved_name(self.node, "cmd_vel_in").ok()?;
        let wanted =
            if self.gate.settings.stamped { "geometry_msgs/msg/TwistStamped" } else { "geometry_msgs/msg/Twist" };
        let publishers = self.node.get_publishers_info_by_topic(&topic, false).ok()?;
        let other = publishers.into_iter().find(|publisher| publisher.topic_type != wanted)?;
        Some(format!("{topic} is published as {}, which is not heard; see the parameter `stamped`", other.topic_type))
    }
}

impl Drop for GateNode<'_> {
    /// The base is told to stop however the loop ends: on a signal, an error or a panic.
    fn drop(&mut self) {
        self.send(Velocity::default(), None);
        std::thread::sleep(LAST_WORD);
    }
}
