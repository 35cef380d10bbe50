//! Checks an environment, and resolves its names.

use std::sync::Arc;

use super::{Connection, Environment, RegionId};
use crate::base::names::{Names, quoted};
use crate::base::problem::Step::{Item, Key};
use crate::base::problem::{Problems, Step};
use crate::base::rows::{Rows, into_set};
use crate::base::{Error, LimitExceeded, Limits};

/// An [`Environment`] with its names resolved.
#[derive(Clone, Debug, Default)]
pub(super) struct Map {
    pub regions: Names,
    /// The modes, and after them the fallback if it is not one of them.
    pub outputs: Arc<Names>,
    pub mode_count: u32,
    pub fallback: Option<u32>,
    pub start: Vec<RegionId>,
    /// An empty row allows every mode.
    pub allowed: Rows<u32>,
    pub neighbours: Rows<RegionId>,
}

impl Environment {
    /// Finds the errors that no sensor model could mend.
    pub(crate) fn check_alone(&self, limits: &Limits) -> Result<(), Error> {
        let mut errors = Problems::default();
        self.resolve(limits, &mut errors)?;
        errors.or_ok(())
    }

    pub(super) fn resolve(&self, limits: &Limits, errors: &mut Problems) -> Result<Map, LimitExceeded> {
        if self.regions.len() > limits.max_regions {
            return Err(LimitExceeded::Regions(limits.max_regions));
        }
        let at = |key| [Key("environment"), Key(key)];
        let mut modes = Names::default();
        if self.modes.is_empty() {
            errors.at(&at("modes"), || "the list of modes is empty; name at least one".into());
        }
        for mode in &self.modes {
            errors.declare(&at("modes"), mode, &mut modes);
        }
        if self.regions.is_empty() {
            errors.at(&at("regions"), || "there is no region; name at least one".into());
        }
        let mut map = Map::default();
        self.resolve_regions(&modes, &mut map, errors);

        let start = self.start.iter().enumerate().filter_map(|(index, name)| {
            errors.look_up(&[Key("environment"), Key("start"), Item(index)], "region", name, &map.regions)
        });
        map.start =
            if self.start.is_empty() { (0..map.regions.len() as u32).collect() } else { into_set(start.collect()) };

        let mut moves = Vec::new();
        let mut counts = [0, 0];
        for connection in &self.connections {
            let list = usize::from(connection.one_way);
            let path = [Key("environment"), Key(["connections", "one_way"][list]), Item(counts[list])];
            moves.extend(connection.moves(&path, &map.regions, errors));
            counts[list] += 1;
        }
        map.neighbours = Rows::grouped(map.regions.len(), &into_set(moves));
        map.mode_count = modes.len() as u32;
        map.fallback = self.fallback.as_ref().map(|name| errors.declare(&at("fallback"), name, &mut modes));
        map.outputs = Arc::new(modes);
        Ok(map)
    }

    fn resolve_regions(&self, modes: &Names, map: &mut Map, errors: &mut Problems) {
        for region in &self.regions {
            let at = |key| [Key("environment"), Key("regions"), Key(&region.name), Key(key)];
            if map.regions.id(&region.name).is_some() {
                errors.at(&at("")[..3], || format!("the region {} is repeated", quoted(&region.name)));
                continue;
            }
            errors.declare(&at("")[..3], &region.name, &mut map.regions);
            if region.modes.as_ref().is_some_and(Vec::is_empty) {
                errors.at(&at("modes"), || "the list of modes is empty; leave `modes` out to allow all".into());
            }
            // With no modes at all, each use of one would only repeat that error.
            let named = region.modes.iter().flatten().filter(|_| !modes.is_empty());
            let allowed = named.filter_map(|mode| errors.look_up(&at("modes"), "mode", mode, modes));
            map.allowed.push(into_set(allowed.collect()));
            if matches!(region.outline.len(), 1 | 2) {
                errors.at(&at("outline"), || "an outline needs at least three corners".into());
            }
            for (key, points) in [("position", region.position.as_slice()), ("outline", &region.outline)] {
                if !points.iter().flatten().all(|metres| metres.abs() <= 1e9) {
                    errors.at(&at(key), || "a coordinate must be a finite number of metres, at most 1e9".into());
                }
            }
        }
    }
}

impl Connection {
    /// The one or two moves that it allows.
    pub(super) fn moves(
        &self,
        path: &[Step],
        regions: &Names,
        errors: &mut Problems,
    ) -> impl Iterator<Item = (RegionId, RegionId)> + use<> {
        let [source, target] = [&self.source, &self.target].map(|name| errors.look_up(path, "region", name, regions));
        source.zip(target).into_iter().chain(target.zip(source).filter(|_| !self.one_way))
    }
}
