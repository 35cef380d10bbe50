//! A sensor with its topics: serialised messages and news of their publishers in, subscriptions and findings out.

use std::time::Duration;

use super::clock::Now;
use super::plan::Plan;
use super::sensor::{Sensor, Trouble};
use super::source::{Delivery, SourceError};
use crate::node::finding::Level;
use crate::observe::message::field::Field;
use crate::observe::rules::RulesError;

/// Until then, a publisher may merely not have been discovered.
const DISCOVERY: Duration = Duration::from_millis(900);

pub(crate) struct Source {
    pub topic: String,
    pub field: Field,
    /// That of the present subscription.
    delivery: Option<Delivery>,
    has_publisher: bool,
}

pub(crate) struct Channel {
    pub name: String,
    pub sources: Vec<Source>,
    pub sensor: Sensor,
    logged_problems: Vec<SourceError>,
}

impl Channel {
    pub fn new(Plan { name, prefix, sources, rules, timeouts, meter }: Plan) -> Result<Self, RulesError> {
        if rules.lacks_thresholds() {
            log::warn!("{name}.thresholds: there are none, so it observes nothing; /diagnostics shows its value");
        }
        let source = |(topic, field)| Source { topic, field, delivery: None, has_publisher: false };
        let sources = sources.into_iter().map(source).collect();
        let sensor = Sensor::new(&prefix, rules, timeouts)?.with_meter(meter);
        Ok(Self { name, sources, sensor, logged_problems: Vec::new() })
    }

    pub fn retune(&mut self, plan: Plan) -> Result<(), RulesError> {
        self.sources.iter_mut().zip(plan.sources).for_each(|(source, (_, field))| source.field = field);
        self.sensor.retune(plan.rules, plan.timeouts)
    }

    /// Takes a message of the source with this number.
    pub fn hear(&mut self, source: usize, message: &[u8], now: Now) {
        self.sensor.hear(self.sources[source].field.read(message), now);
    }

    /// Takes what the publishers of a source offer. Says how to subscribe to it anew, if that is needed.
    pub fn connect(&mut self, source: usize, offers: &[Delivery]) -> Option<Delivery> {
        self.sources[source].has_publisher = !offers.is_empty();
        self.sensor.set_has_publisher(self.sources.iter().any(|source| source.has_publisher));

        // A latched state still holds. A latched event is over, and a source that repeats itself may have died since.
        let wants_latched = self.sensor.may_be_silent() && !self.sensor.tells_of_events();
        let needs_each = !self.sensor.is_a_stream();
        let wanted = if needs_each { Delivery::best_of(offers, wants_latched)? } else { Delivery::ANY };

        let Source { topic, delivery, .. } = &mut self.sources[source];
        let before = delivery.replace(wanted);
        if before == Some(wanted) {
            return None;
        }
        if needs_each && !wanted.is_reliable {
            log::warn!("{topic} has a best-effort publisher, so one of its messages can be dropped unnoticed");
        }
        // What the old subscription had not yet handed over goes with it.
        if needs_each && before.is_some_and(|before| before.is_reliable) {
            self.sensor.go_quiet();
        }
        Some(wanted)
    }

    /// What `/diagnostics` says of it. `problems` says, for each source, why it cannot be heard.
    pub fn findings(&mut self, now: Now, problems: impl Iterator<Item = Option<SourceError>>) -> Vec<(Level, String)> {
        let label = if self.name.is_empty() { String::new() } else { format!("{}: ", self.name) };

        // One source that can be heard is enough.
        let is_worth_a_look = self.sensor.trouble().is_some() && now.wall > DISCOVERY;
        let problems: Vec<_> = is_worth_a_look.then(|| problems.collect()).flatten().unwrap_or_default();
        if problems != self.logged_problems {
            problems.iter().for_each(|problem| log::error!("{label}{problem}"));
            self.logged_problems = problems;
        }

        let mut findings = vec![match self.sensor.trouble() {
            None => (Level::Ok, "observing".into()),
            Some(trouble @ (Trouble::Waiting | Trouble::NoThresholds)) => (Level::Warn, trouble.to_string()),
            Some(trouble) => (Level::Error, trouble.to_string()),
        }];
        findings.extend(self.sensor.fault().map(|reason| (Level::Warn, format!("skipped: {reason}"))));
        findings.extend(self.sensor.meter().and_then(|meter| meter.untimely).map(|why| (Level::Warn, why.to_string())));
        findings.extend(self.logged_problems.iter().map(|problem| (Level::Error, problem.to_string())));
        findings.into_iter().map(|(level, text)| (level, format!("{label}{text}"))).collect()
    }

    /// Its live value, its level and the number of its latest observation, each with its key on `/diagnostics`.
    pub fn live_values(&self) -> [(String, String); 3] {
        let [value, level, observations] = match self.name.as_str() {
            "" => ["brightness", "level", "observations"].map(String::from),
            name => ["value", "level", "observations"].map(|key| format!("{name}.{key}")),
        };
        [
            (value, self.sensor.value().map(ToString::to_string).unwrap_or_default()),
            (level, self.sensor.level().unwrap_or_default().into()),
            (observations, self.sensor.last_sequence().to_string()),
        ]
    }
}
