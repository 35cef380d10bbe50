//! What the kinds of sensor share.

use smallvec::SmallVec;

use crate::base::names::quoted;
use crate::base::problem::Step::Key;
use crate::base::problem::{Problems, Step};
use crate::description::map::Map;
use crate::description::{Reading, RegionId};

pub(super) type Path<'a> = SmallVec<[Step<'a>; 4]>;

/// The way to `steps` within the sensor called `name`, or within a lone `sensor_model`.
pub(super) fn path_within<'a>(name: Option<&'a str>, steps: &[Step<'a>]) -> Path<'a> {
    let mut path = match name {
        Some(name) => Path::from_slice(&[Key("sensors"), Key(name)]),
        None => Path::from_slice(&[Key("sensor_model")]),
    };
    path.extend_from_slice(steps);
    path
}

/// Which sensor is being checked, against what, and where its problems go.
pub(in crate::description) struct Context<'a, 'b> {
    /// `None` for a lone `sensor_model`.
    pub name: Option<&'a str>,
    pub map: &'b Map,
    pub errors: &'b mut Problems,
    pub warnings: &'b mut Problems,
}

impl<'a> Context<'a, '_> {
    pub(super) fn path(&self, steps: &[Step<'a>]) -> Path<'a> {
        path_within(self.name, steps)
    }

    /// Checks that every region has its readings once, and hands each value to `take`.
    pub(super) fn each_reading(
        &mut self,
        readings: &'a [Reading],
        mut take: impl FnMut(RegionId, &str, &[Step], &mut Problems),
    ) {
        let regions = &self.map.regions;
        let mut given = vec![false; regions.len()];
        for reading in readings {
            let path = self.path(&[Key("readings"), Key(&reading.region)]);
            let Some(region) = self.errors.look_up(&path, "region", &reading.region, regions) else { continue };
            if given[region as usize] {
                self.errors.at(&path, || format!("the readings of {} are repeated", quoted(&reading.region)));
            } else if reading.values.is_empty() {
                self.errors.at(&path, || "the reading is missing".into());
            }
            given[region as usize] = true;
            for value in &reading.values {
                take(region, value, &path, self.errors);
            }
        }

        let path = self.path(&[Key("readings")]);
        for (name, _) in regions.iter().zip(given).filter(|(_, given)| !given) {
            self.errors.at(&path, || format!("the reading of {} is missing", quoted(name)));
        }
    }
}
