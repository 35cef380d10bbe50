//! Starts the two nodes as `launch/observer_and_filter.launch.py` does.

use std::path::Path;
use std::time::Duration;

use super::error::{ParameterFileError, ReplayError};
use crate::base::parameter::Value;
use crate::base::{Cancel, Limits};
use crate::formats::read_file;
use crate::minimize::Options;
use crate::node::Configuration;
use crate::node::filter::{Effect, FilterNode, Progress, search};
use crate::node::launch_values::LaunchValues;
use crate::node::observer::plan::Settings;
use crate::node::observer::settings::ObserverSettings;
use crate::node::parameter_file::{Sections, applies_to};
use crate::node::ros_arguments::RosArguments;
use crate::tracking::Model;

/// How long a replay waits for the smallest filter, where that may change a mode.
const PATIENCE: Duration = Duration::from_secs(2);

pub(super) struct ParameterFile {
    sections: Sections,
    /// With a slash at each end.
    namespace: String,
}

impl ParameterFile {
    pub fn parse(text: &str, namespace: &str) -> Result<Self, ParameterFileError> {
        let namespace = format!("/{}/", namespace.trim_matches('/')).replace("//", "/");
        let mut sections = Sections::default();
        let names = sections.add_file(text)?;

        let observer = format!("{namespace}observer");
        match names.iter().any(|section| applies_to(section, &observer)) {
            true => Ok(Self { sections, namespace }),
            false => Err(ParameterFileError::NoSection(observer, names)),
        }
    }

    fn values_for(&self, node: &str, overrides: Vec<(&str, Value)>) -> LaunchValues {
        let node = format!("{}{node}", self.namespace);
        let mut values = self.sections.values_for(&node);
        values.extend(overrides.into_iter().map(|(name, value)| (name.into(), value)));
        LaunchValues { values: values.into_iter().collect(), passed_over: self.sections.passed_over(&node), node }
    }

    /// The full name of a topic that the observer is given.
    pub fn full_topic(&self, topic: &str) -> String {
        RosArguments::default().full_topic(topic, "observer", &self.namespace)
    }

    pub fn observer(&self) -> Result<ObserverSettings, ParameterFileError> {
        Ok(ObserverSettings::at_launch(self.values_for("observer", Vec::new()))?)
    }

    /// The node, once it has read `description` and is done with it.
    pub fn filter_node(&self, description: &Path, limits: &Limits) -> Result<FilterNode, ReplayError> {
        let mut overrides = vec![
            ("description_file", Value::Text(description.to_string_lossy().into())),
            ("description", Value::Text(String::new())),
            ("require_heartbeat", Value::Bool(true)),
            // That file tells where the robot is today, and belongs to the real node.
            ("state_file", Value::Text(String::new())),
            // No lifecycle manager is here to start it.
            ("autostart", Value::Bool(true)),
        ];
        overrides.extend(changed_limits(limits));

        let mut configuration =
            Configuration::new(|path, limits| read_file(Path::new(path), limits), Cancel::default());
        let given = self.values_for("cover_filter", overrides);
        let mut node = FilterNode::launch(&mut configuration, given, |_, _| Ok(()), |_| Ok(None));
        finish_work(&mut node, &mut configuration);

        let refusal = Some(node.status().error).filter(|error| !error.is_empty());
        refusal.or_else(|| node.mistake()).map_or(Ok(node), |reason| Err(ReplayError::Refused(reason)))
    }
}

/// Those that the command line has set, as parameters.
fn changed_limits(limits: &Limits) -> impl Iterator<Item = (&'static str, Value)> {
    let usual = Limits::default();
    let all = [
        ("max_states", limits.max_states, usual.max_states),
        ("max_regions", limits.max_regions, usual.max_regions),
        ("max_file_size", limits.max_file_size, usual.max_file_size),
        ("max_depth", limits.max_depth, usual.max_depth),
        ("max_alias_nodes", limits.max_alias_nodes, usual.max_alias_nodes),
    ];
    all.into_iter().filter(|(_, given, usual)| given != usual).map(|(name, given, _)| (name, Value::from_count(given)))
}

/// Does what the live node leaves to other threads, before the bag's time starts. So no mode depends on their speed.
fn finish_work(node: &mut FilterNode, configuration: &mut Configuration) {
    loop {
        let effects = node.take_effects();
        if effects.is_empty() {
            return;
        }
        for effect in effects {
            match effect {
                Effect::Submit(job) => node.conclude(job.run(configuration, |_, _| Ok(())), Duration::ZERO),
                Effect::Search(model) => {
                    let news = news_of_search(&model, node);
                    node.follow_search(news.into_iter().chain([Progress::Ended]), Duration::ZERO);
                }
                _ => {}
            }
        }
    }
}

/// The table of a large model. For one that has it, the smallest filter if that matters and is found soon.
fn news_of_search(model: &Model, node: &FilterNode) -> Vec<Progress> {
    let settings = node.settings();
    let has_a_choice = |state| model.naive().accepted(state).len() > 1;
    if model.is_listed() && settings.monitor && !(0..model.naive().state_count() as u32).any(has_a_choice) {
        return Vec::new();
    }

    // With one thread, a search that finishes gives the same filter every time.
    let time_limit = Some(settings.search.time_limit.map_or(PATIENCE, |limit| limit.min(PATIENCE)));
    let options = Options { threads: 1, time_limit, ..settings.search.clone() };
    let (mut newest, mut bound) = (None, 0);
    search(model, &settings.limits, &options, |news| match news {
        Progress::Bound(states) => bound = states,
        other => newest = Some(other),
    });

    if matches!(&newest, Some(Progress::Filter(stage, _)) if stage.filter().state_count() > bound) {
        log::warn!(
            "the smallest filter was not found at once, so the naive one is replayed; where several modes are safe, \
             the node may choose another"
        );
        return Vec::new();
    }
    newest.into_iter().collect()
}
