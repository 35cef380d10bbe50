//! Checks a sensor model against its environment, and works out what each move may be observed as.

use rustc_hash::FxHashMap;

use super::map::Map;
use super::{RegionId, SensorKind, SensorModel};
use crate::base::names::{Names, quoted};
use crate::base::number::finite_number;
use crate::base::problem::Problems;
use crate::base::problem::Step::{Item, Key};
use crate::base::rows::{holds, into_set};
use crate::base::{LimitExceeded, Limits};
use crate::filter::subsets::Moves;
use crate::filter::{ObservationId, Transition};

/// A [`SensorModel`] with its names resolved. Only the table of its kind is filled.
pub(super) struct Sensing<'a> {
    model: &'a SensorModel,
    symbols: Names,
    levels: Vec<Vec<ObservationId>>,
    /// Sorted.
    numbers: Vec<Vec<f64>>,
    /// The entries of `emits` that match each move.
    crossings: FxHashMap<(RegionId, RegionId), Vec<ObservationId>>,
}

impl<'a> Sensing<'a> {
    pub fn resolve(model: &'a SensorModel, map: &Map, errors: &mut Problems, warnings: &mut Problems) -> Self {
        let mut sensing = Self {
            model,
            symbols: Names::default(),
            levels: vec![Vec::new(); map.regions.len()],
            numbers: vec![Vec::new(); map.regions.len()],
            crossings: FxHashMap::default(),
        };
        let unused = if model.kind == SensorKind::Crossing {
            sensing.resolve_crossings(map, errors, warnings);
            (!model.readings.is_empty()).then_some("readings")
        } else {
            sensing.resolve_readings(map, errors);
            (!model.crossings.is_empty()).then_some("crossings")
        };
        if let Some(key) = unused {
            warnings
                .at(&[Key("sensor_model"), Key(key)], || format!("not used by a `{}` sensor", model.kind.keyword()));
        }
        sensing
    }

    fn resolve_readings(&mut self, map: &Map, errors: &mut Problems) {
        if self.model.kind == SensorKind::Change {
            self.symbols = Names::from_iter(["+", "-", "="]);
        }
        let mut given = vec![false; map.regions.len()];
        for reading in &self.model.readings {
            let path = [Key("sensor_model"), Key("readings"), Key(&reading.region)];
            let Some(region) = errors.look_up(&path, "region", &reading.region, &map.regions) else { continue };
            let region = region as usize;
            if std::mem::replace(&mut given[region], true) {
                errors.at(&path, || format!("the readings of {} are repeated", quoted(&reading.region)));
            } else if reading.values.is_empty() {
                errors.at(&path, || "the reading is missing".into());
            }
            for value in &reading.values {
                if self.model.kind == SensorKind::Level {
                    self.levels[region].push(errors.declare(&path, value, &mut self.symbols));
                    continue;
                }
                match finite_number(value) {
                    // Adding 0 turns -0 into 0, which `total_cmp` would tell apart.
                    Ok(number) => self.numbers[region].push(number + 0.0),
                    Err(message) => errors.at(&path, || message),
                }
            }
            self.numbers[region].sort_by(f64::total_cmp);
        }
        for (name, _) in map.regions.iter().zip(given).filter(|(_, given)| !given) {
            errors
                .at(&[Key("sensor_model"), Key("readings")], || format!("the reading of {} is missing", quoted(name)));
        }
    }

    fn resolve_crossings(&mut self, map: &Map, errors: &mut Problems, warnings: &mut Problems) {
        for (index, crossing) in self.model.crossings.iter().enumerate() {
            let path = [Key("sensor_model"), Key("crossings"), Item(index)];
            if crossing.emits.is_empty() {
                errors.at(&path, || "`emits` is empty; leave the entry out if the move goes unnoticed".into());
            }
            let emits: Vec<_> =
                crossing.emits.iter().map(|name| errors.declare(&path, name, &mut self.symbols)).collect();
            let mut connected = false;
            for (source, target) in crossing.passage.moves(&path, &map.regions, errors) {
                connected |= holds(&map.neighbours[source], target);
                self.crossings.entry((source, target)).or_default().extend(&emits);
            }
            if !connected {
                let [source, target] = [&crossing.passage.source, &crossing.passage.target].map(|name| quoted(name));
                warnings.at(&path, || format!("no connection leads from {source} to {target}"));
            }
        }
    }

    /// What the move from `source` to `target` may give, silent or not.
    fn symbols_of(&self, source: RegionId, target: RegionId) -> Vec<ObservationId> {
        match self.model.kind {
            SensorKind::Level => self.levels[target as usize].clone(),
            SensorKind::Crossing => self.crossings.get(&(source, target)).cloned().unwrap_or_default(),
            SensorKind::Change => {
                let (before, after) = (&self.numbers[source as usize], &self.numbers[target as usize]);
                let (few, many) = if before.len() < after.len() { (before, after) } else { (after, before) };
                let possible = [
                    after.last() > before.first(),
                    after.first() < before.last(),
                    few.iter().any(|number| many.binary_search_by(|other| other.total_cmp(number)).is_ok()),
                ];
                (0..3).filter(|&symbol| possible[symbol as usize]).collect()
            }
        }
    }

    /// The observations that the sensor can report, and the moves that give them.
    pub fn moves(self, map: &Map, limits: &Limits, warnings: &mut Problems) -> Result<(Names, Moves), LimitExceeded> {
        let silent: Names = self.model.silent.iter().collect();
        let observations: Names = self.symbols.iter().filter(|symbol| silent.id(symbol).is_none()).collect();
        let reported: Vec<_> = self.symbols.iter().map(|symbol| observations.id(symbol)).collect();
        let mut emitted = vec![false; reported.len()];
        let mut moves = Moves::default();
        let mut entries = 0;
        for (source, targets) in map.neighbours.iter() {
            let (mut observed, mut unnoticed) = (Vec::new(), Vec::new());
            for &target in targets {
                let symbols = self.symbols_of(source, target);
                entries += 4 * symbols.len();
                if entries > limits.max_entries() {
                    return Err(LimitExceeded::StateSize(limits.max_states));
                }
                if symbols.is_empty() {
                    unnoticed.push(target);
                }
                for symbol in symbols {
                    emitted[symbol as usize] = true;
                    match reported[symbol as usize] {
                        Some(observation) => observed.push(Transition { observation, target }),
                        None => unnoticed.push(target),
                    }
                }
            }
            moves.observed.push(into_set(observed));
            moves.unnoticed.push(into_set(unnoticed));
        }
        for (index, name) in self.model.silent.iter().enumerate() {
            if !self.symbols.id(name).is_some_and(|symbol| emitted[symbol as usize]) {
                let path = [Key("sensor_model"), Key("silent"), Item(index)];
                warnings.at(&path, || format!("nothing emits the silent observation {}", quoted(name)));
            }
        }
        Ok((observations, moves))
    }
}
