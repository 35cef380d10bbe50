//! `change`: a move gives `+`, `-` or `=`, as the reading rises, falls or stays.

use super::context::{Context, Table};
use crate::base::names::Names;
use crate::base::number::finite_number;
use crate::description::{RegionId, SensorModel};

pub(super) struct Changes {
    /// Each region's readings, sorted.
    numbers: Vec<Vec<f64>>,
}

impl Changes {
    pub fn resolve<'a>(model: &'a SensorModel, symbols: &mut Names, context: &mut Context<'a, '_>) -> Self {
        *symbols = Names::from_iter(["+", "-", "="]);
        let mut numbers = vec![Vec::new(); context.map.regions.len()];
        context.each_reading(&model.readings, |region, value, path, errors| match finite_number(value) {
            // Adding 0 turns -0 into 0, which `total_cmp` would tell apart.
            Ok(number) => numbers[region as usize].push(number + 0.0),
            Err(error) => errors.at(path, || error.to_string()),
        });
        numbers.iter_mut().for_each(|numbers| numbers.sort_by(f64::total_cmp));
        Self { numbers }
    }
}

impl Table for Changes {
    fn symbols_of(&self, source: RegionId, target: RegionId) -> Vec<u32> {
        let (before, after) = (&self.numbers[source as usize], &self.numbers[target as usize]);
        let (few, many) = if before.len() < after.len() { (before, after) } else { (after, before) };
        let may_rise = after.last() > before.first();
        let may_fall = after.first() < before.last();
        let may_stay = few.iter().any(|number| many.binary_search_by(|other| other.total_cmp(number)).is_ok());
        (0..).zip([may_rise, may_fall, may_stay]).filter(|&(_, possible)| possible).map(|(symbol, _)| symbol).collect()
    }
}
