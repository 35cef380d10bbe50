//! Which description is in force: the latest source wins, and a bad one changes nothing.

use std::sync::Arc;

use super::settings::Settings;
use crate::base::names::{quoted, unknown};
use crate::base::parameter::Value;
use crate::base::{Cancel, Error, Limits};
use crate::description::{Description, Environment, SensorModel};
use crate::filter::FilterBuilder;
use crate::synthesis::Input;
use crate::tracking::Model;

/// Fetches the text that `description_file` names.
pub type ReadFile = fn(&str, &Limits) -> Result<String, Error>;

/// Something that may change the description.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Change {
    /// New values, all or none of which take effect.
    Parameters(Vec<(String, Value)>),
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

/// As it arrived, before `region_modes`.
#[derive(Debug)]
enum Source {
    Description(Box<Description>),
    Filter(FilterBuilder),
}

/// The parameters and the description in force. Changes may take seconds, so keep it off the observation path.
#[derive(Clone, Debug)]
pub struct Configuration {
    settings: Settings,
    source: Option<Arc<Source>>,
    /// Halves that have arrived and fit nothing yet.
    environment: Option<Arc<Environment>>,
    sensor_model: Option<Arc<SensorModel>>,
    read_file: ReadFile,
    cancel: Cancel,
}

impl Configuration {
    /// Default settings and no description. `cancel` ends any synthesis that is under way.
    pub fn new(read_file: ReadFile, cancel: Cancel) -> Self {
        Self { settings: Settings::default(), source: None, environment: None, sensor_model: None, read_file, cancel }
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
            Change::Environment(environment) => {
                environment.check_alone(&self.settings.limits).map_err(|error| error.to_string())?;
                self.environment = Some(Arc::new(environment));
                self.join_halves(true)
            }
            Change::SensorModel(sensor_model) => {
                self.sensor_model = Some(Arc::new(sensor_model));
                self.join_halves(false)
            }
        }
    }

    /// Sets as many of `values` as it can: all together if they fit together, else one by one.
    pub fn set_each(&mut self, values: &[(String, Value)]) -> (Outcome, Vec<Result<(), String>>) {
        if values.len() > 1
            && let Ok(outcome) = self.set(values)
        {
            return (outcome, vec![Ok(()); values.len()]);
        }
        // Limits first, then the description, then what refers to it.
        let mut order: Vec<_> = values.iter().enumerate().collect();
        order.sort_by_key(|(_, (name, _))| (Settings::describes(name), Settings::region_of(name).is_some()));
        let (mut last, mut results) = (Outcome::default(), vec![Ok(()); values.len()]);
        for (index, value) in order {
            match self.set(std::slice::from_ref(value)) {
                Ok(outcome) if outcome.model.is_some() => last = outcome,
                Ok(_) => {}
                Err(reason) => results[index] = Err(reason),
            }
        }
        (last, results)
    }

    fn set(&mut self, values: &[(String, Value)]) -> Result<Outcome, String> {
        let mut next = self.clone();
        values.iter().try_for_each(|(name, value)| next.settings.set(name, value))?;
        let (mut origin, mut warnings) = (None, Vec::new());
        for (name, value) in values {
            let text = value.text().unwrap_or_default();
            let (label, text) = match name.as_str() {
                "description" if !text.is_empty() => (name.clone(), Ok(text)),
                "description_file" if !text.is_empty() => {
                    (text.clone(), (self.read_file)(&text, &next.settings.limits))
                }
                _ => continue,
            };
            let input = text.and_then(|text| Input::parse_within(&text, &next.settings.limits));
            next.source = Some(Arc::new(match input.map_err(|error| format!("{label}: {error}"))? {
                Input::Filter(filter) => Source::Filter(filter),
                Input::Description(world) => {
                    warnings = world.warnings().iter().map(|warning| format!("{label}: {warning}")).collect();
                    Source::Description(Box::new(world.description().clone()))
                }
            }));
            (next.environment, next.sensor_model, origin) = (None, None, Some(label));
        }
        for (name, _) in values.iter().filter(|(_, value)| *value != Value::Unset) {
            next.check_region(name)?;
        }
        let modes_changed = next.settings.region_modes != self.settings.region_modes;
        let origin = origin.or_else(|| modes_changed.then(|| "with region_modes".into()));
        let mut outcome = Outcome::default();
        if let Some((origin, source)) = origin.zip(next.source.as_ref()) {
            outcome = next.build(source).map_err(|error| format!("{origin}: {error}"))?;
            outcome.warnings.append(&mut warnings);
        }
        *self = next;
        Ok(outcome)
    }

    /// With no description yet, any region may be named.
    fn check_region(&self, parameter: &str) -> Result<(), String> {
        match (Settings::region_of(parameter), self.source.as_deref()) {
            (Some(_), Some(Source::Filter(_))) => Err(format!("{parameter}: a filter file has no regions")),
            (Some(region), Some(Source::Description(description)))
                if description.environment.region(region).is_none() =>
            {
                let known = description.environment.regions.iter().map(|region| region.name.as_str());
                Err(format!("{parameter}: {}", unknown("region", region, known)))
            }
            _ => Ok(()),
        }
    }

    /// Pairs the half that has just arrived with the newest other half that it fits.
    fn join_halves(&mut self, environment_arrived: bool) -> Result<Outcome, String> {
        let running = match self.source.as_deref() {
            Some(Source::Description(description)) => Some(&**description),
            _ => None,
        };
        let environments = self
            .environment
            .as_deref()
            .into_iter()
            .chain(running.filter(|_| !environment_arrived).map(|both| &both.environment));
        let sensor_models = self
            .sensor_model
            .as_deref()
            .into_iter()
            .chain(running.filter(|_| environment_arrived).map(|both| &both.sensor_model));
        let mut refusal = None;
        for (environment, sensor_model) in
            environments.flat_map(|environment| sensor_models.clone().map(move |sensor| (environment, sensor)))
        {
            let description = Description::new(environment.clone(), sensor_model.clone());
            let is_running = Some(&description) == running;
            let source = Source::Description(Box::new(description));
            match if is_running { Ok(Outcome::default()) } else { self.build(&source) } {
                Ok(mut outcome) => {
                    let warnings =
                        outcome.model.iter().flat_map(|model| model.world()).flat_map(|world| world.warnings().iter());
                    outcome.warnings.extend(warnings.map(ToString::to_string).collect::<Vec<_>>());
                    let used_environment =
                        self.environment.as_deref().is_some_and(|waiting| std::ptr::eq(waiting, environment));
                    let used_sensor_model =
                        self.sensor_model.as_deref().is_some_and(|waiting| std::ptr::eq(waiting, sensor_model));
                    self.environment.take_if(|_| used_environment);
                    self.sensor_model.take_if(|_| used_sensor_model);
                    self.source = Some(Arc::new(source));
                    return Ok(outcome);
                }
                Err(error) => refusal = refusal.or(Some(error)),
            }
        }
        let Some(error) = refusal else { return Ok(Outcome::default()) };
        let other_half = if environment_arrived { "a sensor model" } else { "an environment" };
        Err(format!("{error}\n(kept, waiting for {other_half} that fits)"))
    }

    fn build(&self, source: &Source) -> Result<Outcome, Error> {
        let mut unused: Vec<_> = self.settings.region_modes.keys().collect();
        let input = match source {
            Source::Filter(filter) => Input::Filter(filter.clone()),
            Source::Description(description) => {
                let mut description = description.clone();
                unused.retain(|name| {
                    let modes = self.settings.region_modes.get(*name).cloned();
                    description.environment.region_mut(name).map(|region| region.modes = modes).is_none()
                });
                Input::Description(Box::new(description.into_world(&self.settings.limits)?))
            }
        };
        let warnings =
            unused.iter().map(|name| format!("region_modes names {}, which the description lacks", quoted(name)));
        let model = Model::new(input, &self.settings.limits, &self.cancel)?;
        Ok(Outcome { model: Some(Arc::new(model)), warnings: warnings.collect() })
    }
}
