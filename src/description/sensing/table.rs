//! What each move may give, for each kind of sensor.

use rustc_hash::FxHashMap;

use super::context::Context;
use crate::base::names::{Names, quoted};
use crate::base::number::finite_number;
use crate::base::problem::Step::{Item, Key};
use crate::base::rows::holds;
use crate::description::{RegionId, SensorKind, SensorModel};

/// It holds the numbers of the sensor's own symbols, silent or not.
pub(super) enum Table {
    /// Each region's readings. A move gives one of those of the region that is entered.
    Levels(Vec<Vec<u32>>),
    /// Each region's readings, sorted. A move gives `+`, `-` or `=`, as the reading rises, falls or stays.
    Changes(Vec<Vec<f64>>),
    /// The entries of `emits` that match each move.
    Crossings(FxHashMap<(RegionId, RegionId), Vec<u32>>),
}

impl Table {
    /// Adds the sensor's symbols to `symbols`.
    pub fn resolve<'a>(model: &'a SensorModel, symbols: &mut Names, context: &mut Context<'a, '_>) -> Self {
        if model.kind == SensorKind::Sampled && !model.silent.is_empty() {
            let message = "a `sampled` sensor takes no `silent`: it reports every change of reading";
            context.errors.at(&context.path(&[Key("silent")]), || message.into());
        }
        match model.kind {
            // What a sampled sensor owes also depends on its last report, but that is part of a situation.
            SensorKind::Level | SensorKind::Sampled => levels(model, symbols, context),
            SensorKind::Change => changes(model, symbols, context),
            // A site with landmarks has no moves between regions, and is checked apart.
            SensorKind::Crossing | SensorKind::Odometer | SensorKind::Landmark => crossings(model, symbols, context),
        }
    }

    pub fn symbols_of(&self, source: RegionId, target: RegionId) -> Vec<u32> {
        match self {
            Self::Levels(of_region) => of_region[target as usize].clone(),
            Self::Changes(numbers) => changes_between(&numbers[source as usize], &numbers[target as usize]),
            Self::Crossings(of_move) => of_move.get(&(source, target)).cloned().unwrap_or_default(),
        }
    }
}

fn levels<'a>(model: &'a SensorModel, symbols: &mut Names, context: &mut Context<'a, '_>) -> Table {
    let mut of_region = vec![Vec::new(); context.map.regions.len()];
    context.each_reading(&model.readings, |region, value, path, errors| {
        of_region[region as usize].push(errors.declare(path, value, symbols));
    });
    Table::Levels(of_region)
}

fn changes<'a>(model: &'a SensorModel, symbols: &mut Names, context: &mut Context<'a, '_>) -> Table {
    *symbols = Names::from_iter(["+", "-", "="]);
    let mut numbers = vec![Vec::new(); context.map.regions.len()];
    context.each_reading(&model.readings, |region, value, path, errors| match finite_number(value) {
        // Adding 0 turns -0 into 0, which `total_cmp` would tell apart.
        Ok(number) => numbers[region as usize].push(number + 0.0),
        Err(error) => errors.at(path, || error.to_string()),
    });
    numbers.iter_mut().for_each(|numbers| numbers.sort_by(f64::total_cmp));
    Table::Changes(numbers)
}

fn changes_between(before: &[f64], after: &[f64]) -> Vec<u32> {
    let (few, many) = if before.len() < after.len() { (before, after) } else { (after, before) };
    let may_rise = after.last() > before.first();
    let may_fall = after.first() < before.last();
    let may_stay = few.iter().any(|number| many.binary_search_by(|other| other.total_cmp(number)).is_ok());
    (0..).zip([may_rise, may_fall, may_stay]).filter(|&(_, possible)| possible).map(|(symbol, _)| symbol).collect()
}

fn crossings<'a>(model: &'a SensorModel, symbols: &mut Names, context: &mut Context<'a, '_>) -> Table {
    let mut of_move: FxHashMap<_, Vec<u32>> = FxHashMap::default();
    for (index, crossing) in model.crossings.iter().enumerate() {
        let path = context.path(&[Key("crossings"), Item(index)]);
        if crossing.emits.is_empty() {
            context.errors.at(&path, || "`emits` is empty; leave the entry out if the move goes unnoticed".into());
        }
        let emits: Vec<_> = crossing.emits.iter().map(|name| context.errors.declare(&path, name, symbols)).collect();

        let mut connected = false;
        for (source, target) in crossing.passage.moves(&path, &context.map.regions, context.errors) {
            connected |= holds(&context.map.neighbours[source], target);
            of_move.entry((source, target)).or_default().extend(&emits);
        }
        if !connected {
            let [source, target] = [&crossing.passage.source, &crossing.passage.target].map(|name| quoted(name));
            context.warnings.at(&path, || format!("no connection leads from {source} to {target}"));
        }
    }
    Table::Crossings(of_move)
}
