//! `cover_filter_node`: one thread that owns the tracker, and never waits for anything slow.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use r2r::cover_filter::msg::{Environment, SensorModel};
use r2r::cover_filter::srv::Reset;
use r2r::std_srvs::srv::Trigger;
use r2r::{Node, ServiceRequest};

use super::diagnostics::{Diagnostics, Level};
use super::inputs::{EitherDurability, Observations};
use super::messages;
use super::outputs::Outputs;
use super::parameters::{ParameterServices, SetRequest, catalogue, launch_values};
use super::process::Failure;
use super::report::{Report, findings, sizes};
use super::search::{Progress, Search};
use super::state_keeper::{StateKeeper, last_run};
use super::topics::{Inbox, follow_sim_time, respond, serve};
use super::worker::{Done, Job, Worker};
use crate::base::Cancel;
use crate::base::parameter::Value;
use crate::formats::read_file;
use crate::node::{Change, Configuration, Settings};
use crate::tracking::{Answer, Model, Tracker};

/// Who waits for the worker's verdict.
enum Asker {
    /// With the reasons for the values that were already refused.
    Launch(Vec<String>),
    Topic,
    Parameters(SetRequest),
    Reload(ServiceRequest<Trigger::Service>),
}

struct FilterNode<'a> {
    node: &'a mut Node,
    settings: Settings,
    tracker: Tracker,
    report: Report,
    was_lost: bool,
    worker: Worker<Asker>,
    search: Option<Search>,
    keeper: StateKeeper,
    observations: Observations,
    environment: EitherDurability<Environment>,
    sensor_model: EitherDurability<SensorModel>,
    reset: Inbox<ServiceRequest<Reset::Service>>,
    resets: Vec<ServiceRequest<Reset::Service>>,
    reload: Inbox<ServiceRequest<Trigger::Service>>,
    parameters: ParameterServices,
    outputs: Outputs,
    diagnostics: Diagnostics,
    warnings: Vec<String>,
}

pub(super) fn spin(node: &mut Node, shutdown: &Cancel) -> Result<(), Failure> {
    let mut this = FilterNode::new(node, shutdown)?;
    while !shutdown.is_cancelled() {
        // r2r cannot be woken by another thread, so the wait is short while one may have news.
        let is_expecting = this.search.is_some() || this.outputs.is_stale();
        let wait = if this.worker.is_busy() || !this.resets.is_empty() {
            1
        } else if is_expecting {
            10
        } else {
            100
        };
        this.node.spin_once(Duration::from_millis(wait));
        this.take_messages()?;
        this.take_results()?;
        this.inform_operator();
    }
    Ok(())
}

impl<'a> FilterNode<'a> {
    fn new(node: &'a mut Node, shutdown: &Cancel) -> Result<Self, Failure> {
        let mut configuration = Configuration::new(|path, limits| read_file(Path::new(path), limits), shutdown.clone());
        let (slow, quick): (Vec<_>, Vec<_>) =
            launch_values(node, Settings::has).into_iter().partition(|(name, _)| Settings::describes(name));
        let refused = configuration.set_each(&quick).1.into_iter().filter_map(Result::err).collect();
        let settings = configuration.settings().clone();
        let restart = Some(&settings.state_file).filter(|path| !path.is_empty());
        let restart = restart.and_then(|path| last_run(Path::new(path), settings.assume_stationary));
        let mut this = Self {
            tracker: restart.map_or_else(Tracker::default, Tracker::restarted),
            report: Report::default(),
            was_lost: false,
            worker: Worker::start(configuration)?,
            search: None,
            keeper: StateKeeper::start(settings.state_file.clone().into())?,
            outputs: Outputs::new(node)?,
            observations: Observations::new(node, settings.best_effort)?,
            environment: EitherDurability::new(node, "environment")?,
            sensor_model: EitherDurability::new(node, "sensor_model")?,
            reset: serve(node, "~/reset")?,
            resets: Vec::new(),
            reload: serve(node, "~/reload")?,
            parameters: ParameterServices::new(node)?,
            diagnostics: Diagnostics::new(node)?,
            warnings: Vec::new(),
            settings: settings.clone(),
            node,
        };
        this.adopt(settings)?;
        this.worker.submit(Job::EachOf(slow), Asker::Launch(refused));
        Ok(this)
    }

    fn take_messages(&mut self) -> Result<(), Failure> {
        let mut is_drained = true;
        while let Some(observation) = self.observations.take() {
            is_drained = false;
            match self.tracker.observe(observation) {
                Some(answer) => self.announce(answer),
                None => self.save_state(),
            }
        }
        let job = |half: Result<Change, String>| half.map_or_else(Job::Malformed, Job::Whole);
        while let Some(message) = self.environment.take() {
            self.worker.submit(job(messages::environment(message).map(Change::Environment)), Asker::Topic);
        }
        while let Some(message) = self.sensor_model.take() {
            self.worker.submit(job(messages::sensor_model(message).map(Change::SensorModel)), Asker::Topic);
        }
        for request in self.parameters.poll() {
            let job = match request {
                SetRequest::Each(_) => Job::EachOf(request.values()),
                SetRequest::Atomic(_) => Job::Whole(Change::Parameters(request.values())),
            };
            self.worker.submit(job, Asker::Parameters(request));
        }
        if let Some(request) = self.reload.take() {
            self.worker.submit(Job::Whole(Change::Reload), Asker::Reload(request));
        }
        self.resets.extend(self.reset.take());
        if is_drained { self.act_on_drained_queue() } else { Ok(()) }
    }

    /// A spin takes one message from each queue, so older observations may still wait when a call arrives.
    fn act_on_drained_queue(&mut self) -> Result<(), Failure> {
        for request in std::mem::take(&mut self.resets) {
            let verdict = self.tracker.reset(&request.message.regions).map(|answer| self.announce(answer));
            let lost = self.tracker.why_lost().map(|reason| format!("still lost: {reason}"));
            let (success, message) = (verdict.is_ok(), verdict.err().or(lost).unwrap_or_else(|| "tracking".into()));
            respond(request, Reset::Response { success, message });
        }
        if self.observations.best_effort != self.settings.best_effort {
            self.observations = Observations::new(self.node, self.settings.best_effort)?;
        }
        Ok(())
    }

    fn save_state(&self) {
        if !self.settings.state_file.is_empty()
            && let Some(state) = self.tracker.saved_state()
        {
            self.keeper.save(Path::new(&self.settings.state_file), state);
        }
    }

    fn announce(&mut self, answer: Answer) {
        self.outputs.answer(self.node, answer);
        self.save_state();
        let why_lost = self.tracker.why_lost();
        match (std::mem::replace(&mut self.was_lost, why_lost.is_some()), why_lost) {
            (false, Some(reason)) => log::warn!("lost: {reason}"),
            (true, None) => log::info!("tracking again"),
            _ => {}
        }
    }

    fn take_results(&mut self) -> Result<(), Failure> {
        if let Some((done, asker)) = self.worker.poll() {
            self.conclude(done, asker)?;
        }
        while let Some(progress) = self.search.as_ref().and_then(Search::poll) {
            match progress {
                Progress::Bound(bound) => self.report.lower_bound = self.report.lower_bound.max(bound),
                Progress::Filter(stage, text) => {
                    if let Some(answer) = self.tracker.swap(stage.clone()) {
                        self.announce(answer);
                    }
                    if self.tracker.filter() == Some(stage.filter()) {
                        self.outputs.set_filter(text);
                    }
                }
                Progress::Ended => {
                    (self.search, self.report.searching) = (None, false);
                    log::info!("{}", sizes(&self.report.status(&self.tracker)));
                }
            }
            self.outputs.mark_stale();
        }
        Ok(())
    }

    fn conclude(&mut self, done: Done, asker: Asker) -> Result<(), Failure> {
        let searches_as = |settings: &Settings| {
            (settings.search.time_limit, settings.search.method, settings.search.threads, settings.search.max_memory)
        };
        let searches_anew = searches_as(&done.settings) != searches_as(&self.settings);
        self.adopt(done.settings)?;
        done.outcome.warnings.iter().for_each(|warning| log::warn!("{warning}"));
        if let Some(model) = done.outcome.model {
            self.report.lower_bound = 1;
            self.tracker.load(model.clone()).into_iter().for_each(|answer| self.announce(answer));
            self.start_search(model)?;
        } else if let Some(model) = self.tracker.model().filter(|_| searches_anew) {
            self.start_search(model.clone())?;
        }

        let mut reasons: Vec<_> = done.verdicts.iter().filter_map(|verdict| verdict.clone().err()).collect();
        let mut is_about_the_description = true;
        match asker {
            Asker::Topic => {}
            Asker::Launch(mut earlier) => reasons.append(&mut earlier),
            Asker::Parameters(request) => {
                is_about_the_description = request.values().iter().any(|(name, _)| Settings::describes(name));
                request.answer(&done.verdicts);
            }
            Asker::Reload(request) => {
                let message = reasons.first().cloned().unwrap_or_else(|| "reloaded".into());
                respond(request, Trigger::Response { success: reasons.is_empty(), message });
            }
        }
        reasons.iter().for_each(|reason| log::error!("refused: {reason}"));
        if is_about_the_description {
            self.report.error = reasons.join("\n");
        }
        self.outputs.mark_stale();
        Ok(())
    }

    fn start_search(&mut self, model: Arc<Model>) -> Result<(), Failure> {
        (self.search, self.report.searching) = (Some(Search::start(model, &self.settings.search)?), true);
        Ok(())
    }

    fn adopt(&mut self, settings: Settings) -> Result<(), Failure> {
        let old = std::mem::replace(&mut self.settings, settings);
        follow_sim_time(self.node, self.settings.use_sim_time)?;
        if old.state_file != self.settings.state_file
            && !old.state_file.is_empty()
            && let Some(mut state) = self.tracker.saved_state()
        {
            // The old file will fall behind, so it must claim no place.
            state.belief.clear();
            self.keeper.save(Path::new(&old.state_file), state);
        }
        self.tracker.set_monitor(self.settings.monitor);
        if (old.monitor, &old.state_file) != (self.settings.monitor, &self.settings.state_file)
            && let Some(answer) = self.tracker.answer()
        {
            self.announce(answer);
        }
        let mut values = catalogue(Settings::PARAMETERS, &self.settings);
        values.extend(self.settings.region_modes.iter().map(|(region, modes)| {
            (format!("region_modes.{region}"), ("Replaces this region's modes", Value::from_names(modes)))
        }));
        self.parameters.update(self.node, values);
        Ok(())
    }

    fn inform_operator(&mut self) {
        self.outputs.refresh(self.node, &self.tracker, &self.settings.frame_id, || self.report.status(&self.tracker));
        if !self.diagnostics.is_due() {
            return;
        }
        let failure = self.keeper.failure().filter(|_| !self.settings.state_file.is_empty());
        let warnings: Vec<_> = self.observations.mismatch(self.node).into_iter().chain(failure).collect();
        warnings.iter().filter(|warning| !self.warnings.contains(warning)).for_each(|warning| log::warn!("{warning}"));
        self.warnings = warnings;

        let status = self.report.status(&self.tracker);
        let mut findings = findings(&status);
        findings.extend(self.warnings.iter().map(|warning| (Level::Warn, warning.clone())));
        let (mode, observations) =
            self.tracker.answer().map(|answer| (answer.mode, answer.observations)).unwrap_or_default();
        let values = [
            ("mode", mode),
            ("observations", observations.to_string()),
            ("states", status.states.to_string()),
            ("lower_bound", status.lower_bound.to_string()),
            ("regions in belief", status.belief.len().to_string()),
        ];
        self.diagnostics.publish(self.node, findings, &values);
    }
}
