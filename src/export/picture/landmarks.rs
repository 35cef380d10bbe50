//! What the pictures of a site with landmarks show.

use std::collections::BTreeSet;

use super::graph::{Detail, Edge, Node, Picture, Tag, check_size};
use crate::base::Error;
use crate::base::geometry::{Vector, vector};
use crate::base::number::counted;
use crate::base::polygon::{distance_to_area, sides};
use crate::description::counter::{Counter, Meaning, RANGE_UNIT, STEP, sighting_symbol};
use crate::description::{Landmark, Region, World};
use crate::filter::Filter;
use crate::formats::yaml::number;

/// The most sightings that a state lists.
const MOST_SIGHTINGS: usize = 3;

impl Picture {
    /// The zones and the tags, as a floor plan.
    pub(super) fn of_landmarks(world: &World, counter: &Counter, max_nodes: usize) -> Result<Self, Error> {
        let description = world.description();
        let regions = (0..).zip(&description.environment.regions).filter(|(_, region)| !region.outline.is_empty());
        let tags: Vec<_> = description.sensors.iter().flat_map(|sensor| &sensor.model.landmarks.places).collect();
        check_size(regions.clone().count(), tags.len(), max_nodes)?;

        let zones: Vec<_> = regions.map(|(id, region)| zone(world, id, region)).collect();
        let title = format!("Map: {}, {}", counted(zones.len(), "zone"), counted(tags.len(), "tag"));
        let start = description.environment.start_at.map(|at| Node {
            name: "start".into(),
            is_start: true,
            position: Some(at.into()),
            tag: Some(Tag { facing: None, reach: reach(counter, &counter.start) }),
            ..Node::default()
        });
        let nodes: Vec<_> = tags.iter().map(|landmark| tag(counter, landmark)).chain(start).chain(zones).collect();
        if nodes.is_empty() {
            return Err(Error::invalid(None, "there is no zone and no tag to draw"));
        }

        let notes = vec![
            "Colour: the first mode that a zone allows. Axes in metres.",
            "Dot: a tag, with its x and y. An arrow shows the way that it faces, in degrees from x towards y.",
            "Fast, and the circle: how far a report from 0.5 m lets the robot drive in the first mode. A longer range takes that much more off.",
        ];
        let modes = world.outputs().names_of(&world.safe_modes(&[]));
        Ok(Self { title, nodes, edges: Vec::new(), modes, notes, is_plan: true, backdrop: None })
    }

    /// Nearly every sighting leads on from every state, which would hide all else. So only the odometer has arrows,
    /// and each state lists the sightings that lead to it once all steps are spent.
    pub(super) fn add_steps_and_sightings(&mut self, filter: &Filter) {
        let name = |observation| filter.observations().name(observation);
        let mut after_step = vec![None; self.nodes.len()];
        for (from, edge) in filter.machine.edges().filter(|(_, edge)| edge.observation == STEP) {
            after_step[from as usize] = Some(edge.target);
            self.edges.push(Edge { from: from as usize, to: edge.target as usize, has_arrow: true, label: "".into() });
        }

        let spent = (0..self.nodes.len()).fold(Filter::INITIAL, |state, _| after_step[state as usize].unwrap_or(state));
        let mut sightings = vec![BTreeSet::new(); self.nodes.len()];
        for edge in filter.machine.transitions[spent].iter().filter(|edge| edge.target != spent) {
            sightings[edge.target as usize].insert(edge.observation);
        }
        for (node, sightings) in self.nodes.iter_mut().zip(sightings) {
            node.details.extend(sightings.iter().take(MOST_SIGHTINGS).map(|&seen| Detail::of(name(seen).into())));
            let more = sightings.len().saturating_sub(MOST_SIGHTINGS);
            node.details.extend((more > 0).then(|| Detail::of(format!("and {more} more"))));
        }
    }
}

pub(super) const NOTE_ON_STEPS: &str =
    "Arrow: a step of the odometer. A state lists the sightings that lead to it once all steps are spent.";

fn zone(world: &World, id: u32, region: &Region) -> Node {
    let corners = |ring: &Vec<[f64; 2]>| ring.iter().map(|&corner| corner.into()).collect();
    let modes = world.accepted_modes(&[id]);
    Node {
        name: region.name.clone(),
        details: vec![Detail::of(world.outputs().names_of(&modes).join(", "))],
        modes,
        position: Some(region.position.map_or_else(|| point_in(region), Into::into)),
        outline: corners(&region.outline),
        holes: region.holes.iter().map(corners).collect(),
        ..Node::default()
    }
}

/// The mean of the corners, unless the zone bends round that. Then it is the middle of the longest side.
fn point_in(region: &Region) -> Vector {
    let centre = region.centre().unwrap_or_default().into();
    if distance_to_area(centre, &region.outline, &region.holes) == 0.0 {
        return centre;
    }
    let length = |[from, to]: &[Vector; 2]| (*to - *from).length();
    let longest = sides(&region.outline).max_by(|one, other| length(one).total_cmp(&length(other)));
    longest.map_or(centre, |[from, to]| (from + to) * 0.5)
}

fn tag(counter: &Counter, landmark: &Landmark) -> Node {
    let counts = match counter.meaning(&format!("{}:{}", counter.camera, sighting_symbol(&landmark.id, RANGE_UNIT))) {
        Meaning::Observation(nearest) => counter.advance(&counter.zero(), nearest),
        _ => None,
    };
    let reach = counts.map_or(0.0, |counts| reach(counter, &counts));

    let [x, y] = landmark.at;
    let facing = landmark.facing.map(|degrees| format!(", {}°", number(degrees))).unwrap_or_default();
    let details = [format!("{}, {}{facing}", number(x), number(y)), format!("fast {} m", number(reach))];
    Node {
        name: landmark.id.clone(),
        details: details.map(Detail::of).into(),
        position: Some(vector(x, y)),
        tag: Some(Tag { facing: landmark.facing.map(|degrees| Vector::at_angle(degrees.to_radians())), reach }),
        ..Node::default()
    }
}

/// The metres until the first of `counts` is spent.
fn reach(counter: &Counter, counts: &[u32]) -> f64 {
    f64::from(counts.iter().copied().min().unwrap_or(0)) * counter.allowance.step
}
