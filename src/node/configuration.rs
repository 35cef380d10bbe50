//! Which description is in force: the latest source wins, and a bad one changes nothing.

use std::sync::Arc;
use std::time::Duration;

use super::halves::{Half, Pairing, Waiting};
use super::settings::Settings;
use crate::base::names::{quoted, unknown};
use crate::base::parameter::Value;
use crate::base::{Cancel, Error, Limits};
use crate::description::{Description, Environment, SensorModel};
use crate::filter::FilterBuilder;
use crate::synthesis::Input;
use crate::tracking::Model;

/// How long the node waits for a table, where it can do without. Ordinary buildings take a few milliseconds.
const PATIENCE: Duration = Duration::from_millis(100);

/// Fetches the text that `description_file` names.
pub type ReadFile = fn(&str, &Limits) -> Result<String, Error>;

/// Something that may change the description.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Change {
    /// New values, all or none of which take effect.
    Parameters(Vec<(String, Value)>),
    /// A whole description or a filter file, as text.
    Text(String),
    /// One half of a description.
    Environment(Environment),
    /// The other half.
    SensorModel(SensorModel),
    /// Read `description_file` again.
    Reload,
}

/// What an accepted change leads to.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// The model to run from now on, if there is a new one.
    pub model: Option<Arc<Model>>,
    /// What is legal but probably not meant.
    pub warnings: Vec<String>,
}

/// As it arrived, before the parameters that override it.
#[derive(Debug)]
enum Source {
    Description(Box<Description>),
    Filter(FilterBuilder),
}

/// What is said of a source that was just read.
struct Arrival {
    /// Stands before each error and warning.
    label: String,
    warnings: Vec<String>,
}

/// The parameters and the description in force. Changes may take seconds, so keep it off the observation path.
#[derive(Clone, Debug)]
pub struct Configuration {
    settings: Settings,
    source: Option<Arc<Source>>,
    waiting: Waiting,
    read_file: ReadFile,
    cancel: Cancel,
    /// Whether a model may come without its table, which the caller then builds.
    pub(super) may_defer_listing: bool,
}

impl Configuration {
    /// Default settings and no description. `cancel` ends any synthesis that is under way.
    pub fn new(read_file: ReadFile, cancel: Cancel) -> Self {
        Self {
            settings: Settings::default(),
            source: None,
            waiting: Waiting::default(),
            read_file,
            cancel,
            may_defer_listing: false,
        }
    }

    /// The parameters in force.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Makes the change, or says why not. A half that fits nothing yet is kept for its other half.
    pub fn apply(&mut self, change: Change) -> Result<Outcome, String> {
        match change {
            Change::Parameters(values) => self.set(&values),
            Change::Reload if self.settings.description_file.is_empty() => Err("description_file is not set".into()),
            Change::Reload => {
                self.set(&[("description_file".into(), Value::Text(self.settings.description_file.clone()))])
            }
            Change::Text(text) => self.take_text(&text),
            Change::Environment(environment) => {
                environment.check_alone(&self.settings.limits).map_err(|error| error.to_string())?;
                self.waiting.environment = Some(Arc::new(environment));
                self.join_halves(Half::Environment)
            }
            Change::SensorModel(sensor_model) => {
                self.waiting.sensor_model = Some(Arc::new(sensor_model));
                self.join_halves(Half::SensorModel)
            }
        }
    }

    /// Sets as many of `values` as it can: all together if they fit together, else one by one.
    pub fn set_each(&mut self, values: &[(String, Value)]) -> (Outcome, Vec<Result<(), String>>) {
        let mut verdicts = vec![Ok(()); values.len()];
        if values.len() > 1
            && let Ok(outcome) = self.set(values)
        {
            return (outcome, verdicts);
        }

        // Limits first, then the description, then what refers to it.
        let mut order: Vec<_> = values.iter().enumerate().collect();
        order.sort_by_key(|(_, (name, _))| (Settings::describes(name), Settings::overrides_description(name)));
        let mut newest = Outcome::default();
        for (index, value) in order {
            match self.set(std::slice::from_ref(value)) {
                Ok(outcome) if outcome.model.is_some() => newest = outcome,
                Ok(_) => {}
                Err(reason) => verdicts[index] = Err(reason),
            }
        }
        (newest, verdicts)
    }

    /// Works on a copy, so that a refusal changes nothing.
    fn set(&mut self, values: &[(String, Value)]) -> Result<Outcome, String> {
        let mut next = self.clone();
        for (name, value) in values {
            next.settings.set(name, value).map_err(|error| error.to_string())?;
        }

        let mut arrival = None;
        for (name, value) in values {
            arrival = next.read_if_description(name, value)?.or(arrival);
        }
        for (name, _) in values.iter().filter(|(_, value)| *value != Value::Unset) {
            next.check_override(name)?;
        }

        let outcome = match arrival {
            Some(arrival) => next.build_arrived(arrival)?,
            None if next.settings.overrides_unlike(&self.settings) => {
                let names: Vec<_> = values.iter().map(|(name, _)| name.as_str()).collect();
                next.build_arrived(Arrival { label: format!("with {}", names.join(", ")), warnings: Vec::new() })?
            }
            None => Outcome::default(),
        };
        *self = next;
        Ok(outcome)
    }

    fn take_text(&mut self, text: &str) -> Result<Outcome, String> {
        let mut next = self.clone();
        let arrival = next.read("description".into(), Ok(text.into()))?;
        let outcome = next.build_arrived(arrival)?;
        *self = next;
        Ok(outcome)
    }

    fn read_if_description(&mut self, name: &str, value: &Value) -> Result<Option<Arrival>, String> {
        let text = value.text().unwrap_or_default();
        match name {
            _ if text.is_empty() => Ok(None),
            "description" => self.read(name.into(), Ok(text)).map(Some),
            "description_file" => {
                let contents = (self.read_file)(&text, &self.settings.limits);
                self.read(text, contents).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Makes `text` the source.
    fn read(&mut self, label: String, text: Result<String, Error>) -> Result<Arrival, String> {
        let input = text.and_then(|text| Input::parse_within(&text, &self.settings.limits));
        let input = input.map_err(|error| format!("{label}: {error}"))?;
        let warnings = input.world().into_iter().flat_map(|world| world.warnings().iter());
        let warnings = warnings.map(|warning| format!("{label}: {warning}")).collect();

        self.waiting = Waiting::default();
        self.source = Some(Arc::new(match input {
            Input::Filter(filter) => Source::Filter(filter),
            Input::Description(world) => Source::Description(Box::new(world.description().clone())),
        }));
        Ok(Arrival { label, warnings })
    }

    fn build_arrived(&self, Arrival { label, mut warnings }: Arrival) -> Result<Outcome, String> {
        let Some(source) = &self.source else { return Ok(Outcome::default()) };
        let mut outcome = self.build(source).map_err(|error| format!("{label}: {error}"))?;
        outcome.warnings.append(&mut warnings);
        Ok(outcome)
    }

    /// With no description yet, anything may be named.
    fn check_override(&self, parameter: &str) -> Result<(), String> {
        match (self.source.as_deref(), Settings::region_of(parameter)) {
            (Some(Source::Filter(_)), _) if Settings::overrides_description(parameter) => {
                Err(format!("{parameter}: a filter file has no regions or sensors"))
            }
            (Some(Source::Description(description)), Some(region))
                if description.environment.region(region).is_none() =>
            {
                let known = description.environment.regions.iter().map(|region| region.name.as_str());
                Err(format!("{parameter}: {}", unknown("region", region, known)))
            }
            _ => Ok(()),
        }
    }

    /// Pairs the half that has just arrived with the newest other half that it fits.
    fn join_halves(&mut self, arrived: Half) -> Result<Outcome, String> {
        let source = self.source.clone();
        let running = match source.as_deref() {
            Some(Source::Description(description)) => Some(&**description),
            _ => None,
        };

        let mut first_error = None;
        for Pairing { description, still_waiting } in self.waiting.pairings(arrived, running) {
            if Some(&description) == running {
                self.waiting = still_waiting;
                return Ok(Outcome::default());
            }
            let source = Source::Description(Box::new(description));
            match self.build(&source) {
                Ok(mut outcome) => {
                    if let Some(world) = outcome.model.as_deref().and_then(Model::world) {
                        outcome.warnings.extend(world.warnings().iter().map(ToString::to_string));
                    }
                    (self.source, self.waiting) = (Some(Arc::new(source)), still_waiting);
                    return Ok(outcome);
                }
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }

        let Some(error) = first_error else { return Ok(Outcome::default()) };
        let other_half = if arrived == Half::Environment { "a sensor model" } else { "an environment" };
        Err(format!("{error}\n(kept, waiting for {other_half} that fits)"))
    }

    fn build(&self, source: &Source) -> Result<Outcome, Error> {
        let mut warnings = Vec::new();
        let input = match source {
            Source::Filter(filter) => {
                if !self.settings.region_modes.is_empty() || !self.settings.overrides.is_empty() {
                    warnings.push("region_modes, choose and faults do not apply to a filter file".into());
                }
                Input::Filter(filter.clone())
            }
            Source::Description(description) => {
                let description = self.overridden(description, &mut warnings);
                Input::Description(Box::new(description.into_world(&self.settings.limits)?))
            }
        };
        Ok(Outcome { model: Some(Arc::new(self.model_of(input)?)), warnings })
    }

    fn model_of(&self, input: Input) -> Result<Model, Error> {
        let limits = &self.settings.limits;
        match input {
            Input::Description(world) if self.may_defer_listing => {
                Model::listed_if_quick(*world, limits, &self.cancel, PATIENCE)
            }
            input => Model::new(input, limits, &self.cancel),
        }
    }

    fn overridden(&self, description: &Description, warnings: &mut Vec<String>) -> Description {
        let mut description = description.clone();
        self.settings.overrides.apply_to(&mut description);
        for (name, modes) in &self.settings.region_modes {
            match description.environment.region_mut(name) {
                Some(region) => region.modes = Some(modes.clone()),
                None => warnings.push(format!("region_modes names {}, which the description lacks", quoted(name))),
            }
        }
        description
    }
}
