//! `crossing`: a move gives one of the symbols that are listed for its passage.

use rustc_hash::FxHashMap;

use super::context::{Context, Table};
use crate::base::names::{Names, quoted};
use crate::base::problem::Step::{Item, Key};
use crate::base::rows::holds;
use crate::description::{RegionId, SensorModel};

pub(super) struct Crossings {
    /// The entries of `emits` that match each move.
    of_move: FxHashMap<(RegionId, RegionId), Vec<u32>>,
}

impl Crossings {
    pub fn resolve<'a>(model: &'a SensorModel, symbols: &mut Names, context: &mut Context<'a, '_>) -> Self {
        let mut of_move: FxHashMap<_, Vec<u32>> = FxHashMap::default();
        for (index, crossing) in model.crossings.iter().enumerate() {
            let path = context.path(&[Key("crossings"), Item(index)]);
            if crossing.emits.is_empty() {
                context.errors.at(&path, || "`emits` is empty; leave the entry out if the move goes unnoticed".into());
            }
            let emits: Vec<_> =
                crossing.emits.iter().map(|name| context.errors.declare(&path, name, symbols)).collect();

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
        Self { of_move }
    }
}

impl Table for Crossings {
    fn symbols_of(&self, source: RegionId, target: RegionId) -> Vec<u32> {
        self.of_move.get(&(source, target)).cloned().unwrap_or_default()
    }
}
