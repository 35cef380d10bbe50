//! Finds every error in a description, and resolves its names.

use std::sync::Arc;

use super::map::Map;
use super::sensing::Sensing;
use super::{Description, World};
use crate::base::names::quoted;
use crate::base::problem::Problems;
use crate::base::problem::Step::Key;
use crate::base::{Error, Limits};

impl Description {
    /// Checks the description. All errors are reported at once; warnings are in [`World::warnings`].
    pub fn into_world(self, limits: &Limits) -> Result<World, Error> {
        let (mut errors, mut warnings) = (Problems::default(), Problems::default());
        let map = self.environment.resolve(limits, &mut errors)?;
        let sensing = Sensing::resolve(&self.sensor_model, &map, &mut errors, &mut warnings);
        errors.or_ok(())?;
        let (observations, moves) = sensing.moves(&map, limits, &mut warnings)?;
        warn_of_unreachable(&map, &mut warnings);
        Ok(World { description: self, map, observations: Arc::new(observations), moves, warnings })
    }
}

fn warn_of_unreachable(map: &Map, warnings: &mut Problems) {
    let mut reached = vec![false; map.regions.len()];
    let mut stack = map.start.clone();
    while let Some(region) = stack.pop() {
        if !std::mem::replace(&mut reached[region as usize], true) {
            stack.extend(&map.neighbours[region]);
        }
    }
    for (name, _) in map.regions.iter().zip(reached).filter(|(_, reached)| !reached) {
        let path = [Key("environment"), Key("regions"), Key(name)];
        warnings.at(&path, || format!("the region {} cannot be reached from the start", quoted(name)));
    }
}
