//! Finds every error in a description, and resolves its names.

use std::sync::Arc;

use super::map::Map;
use super::reports::Reports;
use super::sensing::{Context, Sensing};
use super::world::Sensed;
use super::{Description, SensorKind, SensorModel, World};
use crate::base::names::{Names, quoted};
use crate::base::problem::Problems;
use crate::base::problem::Step::Key;
use crate::base::rows::{holds, into_set};
use crate::base::{Error, LimitExceeded, Limits};
use crate::filter::Transition;
use crate::filter::subsets::Moves;

pub(crate) const BOTH_SENSOR_KEYS: &str = "a description has either `sensor_model` or `sensors`, not both";

impl Description {
    /// Checks the description. All errors are reported at once; warnings are in [`World::warnings`].
    pub fn into_world(self, limits: &Limits) -> Result<World, Error> {
        let (mut errors, mut warnings) = (Problems::default(), Problems::default());
        let map = self.environment.resolve(limits, &mut errors)?;
        self.check_size(limits)?;
        let sensor_names = self.check_sensor_names(&mut errors);
        if self.has_landmarks() {
            let counter = self.counter(&map, limits, errors)?;
            self.warn_of_missing_zones(&counter, &mut warnings);
            let (observations, sensed) = (Arc::new(counter.observations()), Sensed::Counts(Arc::new(counter)));
            return Ok(World { description: self, map, observations, sensed, warnings });
        }

        self.refuse_keys_for_landmarks(&mut errors);
        self.faults.check(&sensor_names, &mut errors);
        let (observations, mut sensings) = self.resolve_sensors(&map, &mut errors, &mut warnings);
        errors.or_ok(())?;

        let sensed = match &mut sensings[..] {
            [only] if only.model.kind != SensorKind::Sampled && self.faults.is_empty() => {
                Sensed::Regions(observed_moves(only, &map, limits)?)
            }
            all => Sensed::Situations(Arc::new(Reports::tabulate(all, &self.faults, &map, limits)?)),
        };
        sensings.iter().for_each(|sensing| sensing.warn_of_needless_silence(&mut warnings));
        warn_of_unreachable(&map, &mut warnings);
        Ok(World { description: self, map, observations: Arc::new(observations), sensed, warnings })
    }

    /// A sensor with readings takes a row for each region, even if the file gives it none.
    fn check_size(&self, limits: &Limits) -> Result<(), LimitExceeded> {
        const ENTRIES_PER_ROW: usize = 6;
        let tables = self.sensors.iter().filter(|sensor| sensor.model.kind != SensorKind::Crossing).count();
        let entries = tables.saturating_mul(self.environment.regions.len()).saturating_mul(ENTRIES_PER_ROW);
        if entries > limits.max_entries() { Err(LimitExceeded::StateSize(limits.max_states)) } else { Ok(()) }
    }

    fn check_sensor_names(&self, errors: &mut Problems) -> Names {
        if !self.sensors.is_empty() && self.sensor_model != SensorModel::default() {
            errors.at(&[Key("sensors")], || BOTH_SENSOR_KEYS.into());
        }
        let mut names = Names::default();
        for sensor in &self.sensors {
            let path = [Key("sensors"), Key(&sensor.name)];
            if names.id(&sensor.name).is_some() {
                errors.at(&path, || format!("the sensor {} is repeated", quoted(&sensor.name)));
            }
            if sensor.name.contains(':') {
                let message = "a sensor's name cannot hold a colon, since an observation is written SENSOR:SYMBOL";
                errors.at(&path, || message.into());
            }
            errors.declare(&path, &sensor.name, &mut names);
        }
        names
    }

    /// The observations of all sensors, and each sensor's table.
    fn resolve_sensors(&self, map: &Map, errors: &mut Problems, warnings: &mut Problems) -> (Names, Vec<Sensing<'_>>) {
        let mut observations = Names::default();
        let mut sensings = Vec::new();
        for (name, model) in self.sensor_models() {
            sensings.push(Sensing::resolve(model, &mut observations, Context { name, map, errors, warnings }));
        }
        (observations, sensings)
    }
}

#[cfg(feature = "cli")]
impl World {
    /// The table of owed reports, whatever the sensors are, with `faults` in place of the declared ones.
    pub(crate) fn reports_with(&self, faults: &super::Faults, limits: &Limits) -> Result<Reports, LimitExceeded> {
        let [mut errors, mut warnings] = <[Problems; 2]>::default();
        let (_, mut sensings) = self.description.resolve_sensors(&self.map, &mut errors, &mut warnings);
        Reports::tabulate(&mut sensings, faults, &self.map, limits)
    }
}

/// The moves of a world with one sensor that is never wrong and remembers nothing.
fn observed_moves(sensing: &mut Sensing, map: &Map, limits: &Limits) -> Result<Moves, LimitExceeded> {
    let mut moves = Moves::default();
    let mut entries = 0;
    for (source, targets) in map.neighbours.iter() {
        let (mut observed, mut unnoticed) = (Vec::new(), Vec::new());
        for &target in targets {
            for outcome in sensing.outcomes(source, target) {
                entries += 4;
                match outcome {
                    Some(observation) => observed.push(Transition { observation, target }),
                    None => unnoticed.push(target),
                }
            }
            if entries > limits.max_entries() {
                return Err(LimitExceeded::StateSize(limits.max_states));
            }
        }
        moves.observed.push(into_set(observed));
        moves.unnoticed.push(into_set(unnoticed));
    }
    Ok(moves)
}

fn warn_of_unreachable(map: &Map, warnings: &mut Problems) {
    let reached = into_set(map.neighbours.reachable(&map.start));
    for (_, name) in (0..).zip(map.regions.iter()).filter(|&(region, _)| !holds(&reached, region)) {
        let path = [Key("environment"), Key("regions"), Key(name)];
        warnings.at(&path, || format!("the region {} cannot be reached from the start", quoted(name)));
    }
}
