//! One sensor of any kind, with its symbols numbered as observations.

use std::ops::Range;

use super::context::{Context, path_within};
use super::table::Table;
use crate::base::names::{Names, quoted};
use crate::base::problem::Problems;
use crate::base::problem::Step::{Item, Key};
use crate::description::{RegionId, SensorKind, SensorModel};
use crate::filter::ObservationId;

/// A [`SensorModel`] with its names resolved.
pub(in crate::description) struct Sensing<'a> {
    /// `None` for a lone `sensor_model`.
    pub name: Option<&'a str>,
    pub model: &'a SensorModel,
    /// The observations that are this sensor's.
    pub observations: Range<ObservationId>,
    table: Table,
    symbols: Names,
    /// For each symbol, its observation, or `None` if it is silent.
    reported: Vec<Option<ObservationId>>,
    /// For each symbol, whether a move that was asked about gives it.
    emitted: Vec<bool>,
}

impl<'a> Sensing<'a> {
    /// Adds what the sensor can report to `observations`.
    pub fn resolve(model: &'a SensorModel, observations: &mut Names, mut context: Context<'a, '_>) -> Self {
        let mut symbols = Names::default();
        let table = Table::resolve(model, &mut symbols, &mut context);
        warn_of_unused_table(model, &mut context);

        let silent: Names = model.silent.iter().collect();
        let first = observations.len() as ObservationId;
        let mut number = |symbol: &str| match context.name {
            Some(name) => observations.intern(&format!("{name}:{symbol}")),
            None => observations.intern(symbol),
        };
        let reported = symbols.iter().map(|symbol| silent.id(symbol).is_none().then(|| number(symbol))).collect();
        Self {
            name: context.name,
            model,
            observations: first..observations.len() as ObservationId,
            table,
            emitted: vec![false; symbols.len()],
            symbols,
            reported,
        }
    }

    /// What the move from `source` to `target` may give. `None` stands for going unnoticed.
    pub fn outcomes(&mut self, source: RegionId, target: RegionId) -> impl Iterator<Item = Option<ObservationId>> {
        let symbols = self.table.symbols_of(source, target);
        symbols.iter().for_each(|&symbol| self.emitted[symbol as usize] = true);
        let unnoticed = symbols.is_empty().then_some(None);
        symbols.into_iter().map(|symbol| self.reported[symbol as usize]).chain(unnoticed)
    }

    /// Call this after [`Self::outcomes`] has seen every move.
    pub fn warn_of_needless_silence(&self, warnings: &mut Problems) {
        for (index, name) in self.model.silent.iter().enumerate() {
            if !self.symbols.id(name).is_some_and(|symbol| self.emitted[symbol as usize]) {
                let path = path_within(self.name, &[Key("silent"), Item(index)]);
                warnings.at(&path, || format!("nothing emits the silent observation {}", quoted(name)));
            }
        }
    }
}

fn warn_of_unused_table(model: &SensorModel, context: &mut Context) {
    let (key, is_empty) = match model.kind {
        SensorKind::Crossing => ("readings", model.readings.is_empty()),
        _ => ("crossings", model.crossings.is_empty()),
    };
    if !is_empty {
        let path = context.path(&[Key(key)]);
        context.warnings.at(&path, || format!("not used by a `{}` sensor", model.kind.keyword()));
    }
}
