//! `level`: a move gives one of the readings of the region that is entered.

use super::context::{Context, Table};
use crate::base::names::Names;
use crate::description::{RegionId, SensorModel};

pub(super) struct Levels {
    of_region: Vec<Vec<u32>>,
}

impl Levels {
    pub fn resolve<'a>(model: &'a SensorModel, symbols: &mut Names, context: &mut Context<'a, '_>) -> Self {
        let mut of_region = vec![Vec::new(); context.map.regions.len()];
        context.each_reading(&model.readings, |region, value, path, errors| {
            of_region[region as usize].push(errors.declare(path, value, symbols));
        });
        Self { of_region }
    }
}

impl Table for Levels {
    fn symbols_of(&self, _source: RegionId, target: RegionId) -> Vec<u32> {
        self.of_region[target as usize].clone()
    }
}
