//! `cover_filter_node`: carries events to the [`FilterNode`] and its effects back, and never waits for anything slow.

use std::path::Path;
use std::time::{Duration, Instant};

use r2r::cover_filter::msg::{Environment, Heartbeat, SensorModel};
use r2r::cover_filter::srv::Reset;
use r2r::std_msgs::msg::String as Text;
use r2r::std_srvs::srv::Trigger;
use r2r::{Node, QosProfile, ServiceRequest};

use super::calls::{Call, Calls};
use super::diagnostics::{Diagnostics, Level};
use super::inputs::{EitherDurability, Observations};
use super::lifecycle::LifecycleServices;
use super::messages;
use super::nav2::Nav2;
use super::outputs::Outputs;
use super::parameters::{ParameterServices, SetRequest};
use super::process::{Failure, LAST_WORD};
use super::search::Search;
use super::state_keeper::{self, StateKeeper};
use super::topics::{Inbox, follow_sim_time, serve, subscribe};
use super::worker::{Worker, check_on_this_machine};
use crate::base::Cancel;
use crate::formats::read_file;
use crate::node::filter::{Effect, FilterNode};
use crate::node::launch_values::LaunchValues;
use crate::node::{Change, Configuration};

/// Deep, so that an unhealthy heartbeat is not pushed out by later ones while the node is busy.
const HEARTBEAT_DEPTH: usize = 1000;

struct RosFilterNode<'a> {
    node: &'a mut Node,
    filter: FilterNode,
    started: Instant,
    worker: Worker,
    search: Option<Search>,
    keeper: StateKeeper,
    observations: Observations,
    heartbeats: Inbox<Heartbeat>,
    description: EitherDurability<Text>,
    environment: EitherDurability<Environment>,
    sensor_model: EitherDurability<SensorModel>,
    reset: Inbox<ServiceRequest<Reset::Service>>,
    reload: Inbox<ServiceRequest<Trigger::Service>>,
    parameters: ParameterServices,
    lifecycle: LifecycleServices,
    calls: Calls,
    outputs: Outputs,
    nav2: Nav2,
    diagnostics: Diagnostics,
    warnings: Vec<String>,
}

pub(super) fn spin(node: &mut Node, given: LaunchValues, shutdown: &Cancel) -> Result<(), Failure> {
    let mut ros = RosFilterNode::new(node, given, shutdown)?;
    ros.carry_out_effects()?;
    while !shutdown.is_cancelled() {
        let wait = ros.wait();
        ros.node.spin_once(wait);
        let is_drained = ros.take_sensing()?;
        ros.take_requests();
        ros.take_results();
        ros.filter.tick(ros.now(), is_drained);
        ros.carry_out_effects()?;
        ros.follow_reliability(is_drained)?;
        ros.inform_operator();
    }
    Ok(())
}

/// Heartbeats follow `observation_reliability`, since they come from the same sender.
fn subscribe_to_heartbeats(node: &mut Node, best_effort: bool) -> r2r::Result<Inbox<Heartbeat>> {
    let qos = QosProfile::default().keep_last(HEARTBEAT_DEPTH);
    subscribe(node, "sensor_heartbeat", if best_effort { qos.best_effort() } else { qos })
}

impl<'a> RosFilterNode<'a> {
    fn new(node: &'a mut Node, given: LaunchValues, shutdown: &Cancel) -> Result<Self, Failure> {
        let mut configuration = Configuration::new(|path, limits| read_file(Path::new(path), limits), shutdown.clone());
        let read_state = |path: &str| state_keeper::read(Path::new(path));
        let filter = FilterNode::launch(&mut configuration, given, check_on_this_machine, read_state);
        let settings = filter.settings();
        if !settings.autostart && !cfg!(feature = "bond") {
            log::warn!(
                "this build has no `bond`, so Nav2's lifecycle manager needs bond_timeout 0; or install it and build again"
            );
        }
        Ok(Self {
            started: Instant::now(),
            worker: Worker::start(configuration)?,
            search: None,
            keeper: StateKeeper::start(settings.state_file.clone().into())?,
            outputs: Outputs::new(node, settings.heartbeat_period)?,
            nav2: Nav2::new(node)?,
            observations: Observations::new(node, settings.best_effort)?,
            heartbeats: subscribe_to_heartbeats(node, settings.best_effort)?,
            description: EitherDurability::new(node, "description")?,
            environment: EitherDurability::new(node, "environment")?,
            sensor_model: EitherDurability::new(node, "sensor_model")?,
            reset: serve(node, "~/reset")?,
            reload: serve(node, "~/reload")?,
            lifecycle: LifecycleServices::new(node)?,
            parameters: ParameterServices::new(node)?,
            calls: Calls::default(),
            diagnostics: Diagnostics::new(node)?,
            warnings: Vec::new(),
            filter,
            node,
        })
    }

    /// Wall time: a paused simulation is no dead sensor.
    fn now(&self) -> Duration {
        self.started.elapsed()
    }

    /// r2r cannot be woken by another thread, so the wait is short while one may have news.
    fn wait(&self) -> Duration {
        let milliseconds = if self.filter.has_jobs() || self.calls.has_replies() {
            1
        } else if self.search.is_some() || self.outputs.is_stale() {
            10
        } else {
            100
        };
        Duration::from_millis(milliseconds).min(self.filter.next_tick().saturating_sub(self.now()))
    }

    /// A spin takes one message from each queue. Returns whether these were empty.
    fn take_sensing(&mut self) -> Result<bool, Failure> {
        let mut is_drained = true;
        while let Some(observation) = self.observations.take() {
            is_drained = false;
            self.filter.observe(observation, self.now());
            self.carry_out_effects()?;
        }
        while let Some(heartbeat) = self.heartbeats.take() {
            is_drained = false;
            self.filter.hear(messages::heartbeat(heartbeat), self.now());
        }
        while let Some(observation) = self.observations.take_old(self.node, self.filter.wants_old_observations())? {
            self.filter.observe_old(observation, self.now());
        }
        Ok(is_drained)
    }

    fn take_requests(&mut self) {
        while let Some(message) = self.description.take() {
            self.filter.describe(Ok(Change::Text(message.data)));
        }
        while let Some(message) = self.environment.take() {
            self.filter.describe(messages::environment(message).map(Change::Environment));
        }
        while let Some(message) = self.sensor_model.take() {
            self.filter.describe(messages::sensor_model(message).map(Change::SensorModel));
        }
        for request in self.parameters.poll() {
            let (values, is_atomic) = (request.values(), matches!(request, SetRequest::Atomic(_)));
            self.filter.set_parameters(self.calls.open(Call::Parameters(request)), values, is_atomic);
        }
        if let Some(request) = self.reload.take() {
            self.filter.reload(self.calls.open(Call::Reload(request)));
        }
        if let Some(request) = self.reset.take() {
            let regions = request.message.regions.clone();
            self.filter.reset(self.calls.open(Call::Reset(request)), regions);
        }
        if let Some(request) = self.lifecycle.poll(self.filter.lifecycle()) {
            let transition = request.message.transition.clone();
            let (ticket, now) = (self.calls.open(Call::ChangeState(request)), self.now());
            self.filter.change_state(ticket, transition.id, transition.label, now);
        }
    }

    /// The search's news comes first: a job that is done may put another model in the place of its own.
    fn take_results(&mut self) {
        let now = self.now();
        if let Some(search) = &self.search
            && self.filter.follow_search(std::iter::from_fn(|| search.poll()), now)
        {
            self.search = None;
        }
        if let Some(done) = self.worker.poll() {
            self.filter.conclude(done, self.now());
        }
    }

    fn carry_out_effects(&mut self) -> Result<(), Failure> {
        for effect in self.filter.take_effects() {
            match effect {
                Effect::Mode(answer) => self.outputs.send_mode(self.node, answer),
                Effect::CurrentMode(answer) => self.outputs.send_current_mode(self.node, answer),
                Effect::ModeText(text) => self.outputs.send_mode_text(text),
                Effect::SpeedLimit(limit) => self.nav2.send_speed_limit(self.node, limit)?,
                Effect::FilterText(text) => self.outputs.set_filter(text),
                Effect::Transition(step) => self.lifecycle.send_event(self.node, step),
                Effect::Bond(active) => self.nav2.send_bond(self.node, active),
                Effect::StatusChanged => self.outputs.mark_stale(),
                Effect::SettingsChanged => self.follow_settings()?,
                Effect::Save(path, state) => self.keeper.save(path.into(), state),
                Effect::Submit(job) => self.worker.submit(job),
                Effect::Search(model) => self.search = Some(Search::start(model, self.filter.settings())?),
                Effect::Reply(ticket, reply) => self.calls.decide(ticket, reply, self.keeper.asked()),
            }
        }
        if self.calls.has_replies() {
            self.calls.send_replies(self.keeper.done());
        }
        Ok(())
    }

    fn follow_settings(&mut self) -> r2r::Result<()> {
        let settings = self.filter.settings();
        follow_sim_time(self.node, settings.use_sim_time)?;
        self.parameters.update(self.node, settings.listing());
        self.outputs.set_heartbeat_period(self.node, settings.heartbeat_period, self.filter.answer())
    }

    /// What waits in the old subscriptions would be lost with them.
    fn follow_reliability(&mut self, is_drained: bool) -> r2r::Result<()> {
        let best_effort = self.filter.settings().best_effort;
        if is_drained && self.observations.best_effort != best_effort {
            self.observations = Observations::new(self.node, best_effort)?;
            self.heartbeats = subscribe_to_heartbeats(self.node, best_effort)?;
        }
        Ok(())
    }

    fn inform_operator(&mut self) {
        self.outputs.refresh(self.node, &self.filter);
        if !self.diagnostics.is_due() {
            return;
        }
        let failure = self.keeper.failure().filter(|_| !self.filter.settings().state_file.is_empty());
        let warnings = [self.observations.mismatch(self.node), failure];
        let warnings: Vec<_> = warnings.into_iter().flatten().chain(self.filter.warnings()).collect();
        warnings.iter().filter(|warning| !self.warnings.contains(warning)).for_each(|warning| log::warn!("{warning}"));
        self.warnings = warnings;

        let (status, answer) = (self.filter.status(), self.filter.answer());
        let mut findings = self.filter.findings(&status);
        findings.extend(self.warnings.iter().map(|warning| (Level::Warn, warning.clone())));
        let values = [
            ("mode", answer.mode.clone()),
            ("observations", answer.observations.to_string()),
            ("states", status.states.to_string()),
            ("lower_bound", status.lower_bound.to_string()),
            ("regions in belief", status.belief.len().to_string()),
        ];
        self.diagnostics.publish(self.node, findings, &values);
    }
}

impl Drop for RosFilterNode<'_> {
    /// The last word is said however the loop ends: on a signal, an error or a panic.
    fn drop(&mut self) {
        self.filter.end();
        if let Err(failure) = self.carry_out_effects() {
            log::error!("the last mode may not have been sent: {failure}");
        }
        self.outputs.send_status(&self.filter);
        self.search = None;
        std::thread::sleep(LAST_WORD);
    }
}
