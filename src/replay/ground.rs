//! What the description says of a place: whether it forbids a mode, and what is drawn under the path.

use crate::base::geometry::{Vector, vector};
use crate::description::World;
use crate::export::Area;

#[derive(Debug, Default)]
pub(crate) struct Ground {
    /// Their modes are numbered as the description's outputs are.
    areas: Vec<Area>,
    /// For each area, its lower left and upper right corner.
    bounds: Vec<[Vector; 2]>,
}

impl Ground {
    /// The regions that have an outline.
    pub(super) fn of(world: &World) -> Self {
        let regions = (0..).zip(&world.description().environment.regions);
        let areas = regions.filter(|(_, region)| !region.outline.is_empty()).map(|(id, region)| {
            let (allowed, modes) = (world.safe_modes(&[id]), (0..).take_while(|&output| world.is_mode(output)));
            Area {
                name: region.name.clone(),
                outline: region.outline.iter().map(|&corner| corner.into()).collect(),
                forbidden: modes.filter(|mode| !allowed.contains(mode)).collect(),
            }
        });
        Self::of_areas(areas.collect())
    }

    fn of_areas(areas: Vec<Area>) -> Self {
        let bounds_of = |area: &Area| {
            area.outline.iter().fold([area.outline[0]; 2], |[low, high], at| {
                [vector(low.x.min(at.x), low.y.min(at.y)), vector(high.x.max(at.x), high.y.max(at.y))]
            })
        };
        Self { bounds: areas.iter().map(bounds_of).collect(), areas }
    }

    pub fn areas(&self) -> &[Area] {
        &self.areas
    }

    /// `None` if the description says nothing of that place. Where outlines overlap, each has its say.
    pub(super) fn forbids(&self, at: Vector, mode: u32) -> Option<bool> {
        let is_near = |[low, high]: &[Vector; 2]| (low.x..=high.x).contains(&at.x) && (low.y..=high.y).contains(&at.y);
        let near = self.areas.iter().zip(&self.bounds).filter(|(_, bounds)| is_near(bounds));
        let around = near.filter(|(area, _)| encloses(&area.outline, at));
        around.map(|(area, _)| area.forbidden.contains(&mode)).max()
    }
}

/// A ray from a point inside crosses the outline an odd number of times.
fn encloses(outline: &[Vector], at: Vector) -> bool {
    let sides = outline.iter().zip(outline.iter().cycle().skip(1));
    let level = sides.filter(|(from, to)| (from.y > at.y) != (to.y > at.y));
    level.filter(|(from, to)| at.x < from.x + (at.y - from.y) / (to.y - from.y) * (to.x - from.x)).count() % 2 == 1
}
