//! What the description says of a place: whether it forbids a mode, and what is drawn under the path.

use crate::base::geometry::{Vector, bounds_of};
use crate::base::polygon::is_in_area;
use crate::description::{Region, RegionId, World};
use crate::export::Area;

#[derive(Debug, Default)]
pub(crate) struct Ground {
    /// Their modes are numbered as the description's outputs are.
    areas: Vec<Area>,
    /// For each area, its lower left and upper right corner.
    bounds: Vec<[Vector; 2]>,
    /// With landmarks: what the rest of the map forbids, and the tags with their ids.
    elsewhere: Option<Vec<u32>>,
    pub tags: Vec<(String, Vector)>,
}

impl Ground {
    /// The regions that have an outline.
    pub(super) fn of(world: &World) -> Self {
        let forbidden_in = |regions: &[RegionId]| {
            let (allowed, modes) = (world.safe_modes(regions), (0..).take_while(|&output| world.is_mode(output)));
            Vec::from_iter(modes.filter(|mode| !allowed.contains(mode)))
        };
        let regions = (0..).zip(&world.description().environment.regions);
        let (drawn, others): (Vec<_>, Vec<_>) = regions.partition(|(_, region)| !region.outline.is_empty());
        let area = |(id, region): (RegionId, &Region)| Area {
            name: region.name.clone(),
            outline: region.outline.clone(),
            holes: region.holes.clone(),
            forbidden: forbidden_in(&[id]),
        };
        let areas: Vec<_> = drawn.into_iter().map(area).collect();

        Self {
            bounds: areas.iter().map(|area| bounds_of(area.outline.iter().map(|&corner| corner.into()))).collect(),
            areas,
            elsewhere: world.counter().map(|_| forbidden_in(&Vec::from_iter(others.iter().map(|&(id, _)| id)))),
            tags: world.description().landmarks().map(|tag| (tag.id.clone(), tag.at.into())).collect(),
        }
    }

    pub fn areas(&self) -> &[Area] {
        &self.areas
    }

    /// `None` if the description says nothing of that place. Where outlines overlap, each has its say.
    pub(super) fn forbids(&self, at: Vector, mode: u32) -> Option<bool> {
        let is_near = |[low, high]: &[Vector; 2]| (low.x..=high.x).contains(&at.x) && (low.y..=high.y).contains(&at.y);
        let near = self.areas.iter().zip(&self.bounds).filter(|(_, bounds)| is_near(bounds));
        let around =
            near.filter(|(area, _)| is_in_area(at, &area.outline, &area.holes)).map(|(area, _)| &area.forbidden);
        around.chain(&self.elsewhere).map(|forbidden| forbidden.contains(&mode)).max()
    }
}
