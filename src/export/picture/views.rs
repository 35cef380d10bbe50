//! What each kind of picture shows.

use std::collections::BTreeMap;

use super::backdrop::Backdrop;
use super::colours::DISTINCT_COLOURS;
use super::graph::{Detail, Edge, Node, Picture, check_size};
use super::landmarks::NOTE_ON_STEPS;
use super::plan;
use crate::base::Error;
use crate::base::geometry::Vector;
use crate::base::names::{Names, quoted};
use crate::base::number::counted;
use crate::base::rows::{holds, into_set};
use crate::description::{Choose, Region, SensorKind, World};
use crate::filter::Filter;
use crate::import::OccupancyGrid;
use crate::minimize::Minimized;
use crate::synthesis::NaiveFilter;

/// The most regions that a state lists, and the most names in one label.
const MOST_LISTED: usize = 12;

impl Picture {
    /// The regions, coloured by the modes that they allow, with their readings and connections.
    /// For a site with landmarks: the zones and the tags.
    pub fn of_map(world: &World, max_nodes: usize) -> Result<Self, Error> {
        if let Some(counter) = world.counter() {
            return Self::of_landmarks(world, counter, max_nodes);
        }
        let description = world.description();
        check_size(world.regions().len(), 0, max_nodes)?;
        let mut nodes = Vec::new();
        for (id, region) in (0..).zip(&description.environment.regions) {
            let modes = world.safe_modes(&[id]);
            let spelt_out = world.outputs().len() > DISTINCT_COLOURS && region.modes.is_some();
            nodes.push(Node {
                name: region.name.clone(),
                details: spelt_out.then(|| Detail::of(joined(world.outputs().names_of(&modes)))).into_iter().collect(),
                modes,
                is_start: holds(world.start(), id),
                position: region.centre().map(Into::into),
                outline: region.outline.iter().map(|&corner| corner.into()).collect(),
                ..Node::default()
            });
        }
        let mut is_crossing = false;
        for (name, sensor) in description.sensor_models() {
            if sensor.kind == SensorKind::Crossing {
                is_crossing = true;
                continue;
            }
            let verb = name.map_or_else(|| "reads".into(), |name| format!("{name} reads"));
            for reading in &sensor.readings {
                if let Some(region) = world.regions().id(&reading.region) {
                    nodes[region as usize]
                        .details
                        .push(Detail::of(format!("{verb} {}", joined(reading.values.clone()))));
                }
            }
        }
        let edges = connections(world);
        check_size(nodes.len(), edges.len(), max_nodes)?;
        let mut notes = vec!["Stripes: a choice of modes. Heavy border: start. Arrow: one way."];
        notes.extend(
            is_crossing.then_some("On a connection: what it emits; a / b is a going right or up, b coming back."),
        );
        let modes = world.outputs().names_of(&world.safe_modes(&[]));
        let title = format!("Map: {}", counted(nodes.len(), "region"));
        let picture = Self { title, nodes, edges, modes, notes, is_plan: false, backdrop: None };
        Ok(if picture.is_floor_plan(world) { picture.into_plan(world) } else { picture })
    }

    /// The regions as a floor plan, on the occupancy map that they lie in. Each needs a position or an outline.
    pub fn of_map_on(world: &World, map: &OccupancyGrid, max_nodes: usize) -> Result<Self, Error> {
        let picture = Self::of_map(world, max_nodes)?;
        if world.counter().is_some() {
            // No region stands for the open floor here, so the regions do not tell how much of the map to show.
            Backdrop::of(map, plan::bounds(&picture))?;
            return Ok(Self { backdrop: Some(Backdrop::of_building(map)?), ..picture });
        }
        if let Some(node) = picture.nodes.iter().find(|node| node.position.is_none()) {
            let message =
                format!("the region {} has no `position` or `outline` to place it on a map", quoted(&node.name));
            return Err(Error::invalid(None, message));
        }
        let backdrop = Some(Backdrop::of(map, plan::bounds(&picture))?);
        Ok(Self { backdrop, ..picture.into_plan(world) })
    }

    /// As an imported occupancy map is: each region has an outline and a position, and each connection is a border.
    fn is_floor_plan(&self, world: &World) -> bool {
        let is_placed = |region: &Region| region.position.is_some() && !region.outline.is_empty();
        world.description().environment.regions.iter().all(is_placed)
            && plan::borders(self).iter().all(|stretches| !stretches.is_empty())
    }

    fn into_plan(mut self, world: &World) -> Self {
        for (id, node) in (0..).zip(&mut self.nodes) {
            node.modes = world.accepted_modes(&[id]);
        }
        self.notes = vec![
            match world.description().environment.choose {
                Choose::Earliest => "Colour: the first mode that a region allows. Heavy frame: start. Axes in metres.",
                Choose::Smallest => "Stripes: a choice of modes. Heavy frame: start. Axes in metres.",
            },
            "Red line: a border, with what the sensor gives on crossing it.",
            "A thin line leads from a name to a dot on what it names.",
        ];
        if self.edges.iter().any(|edge| edge.label.contains(" / ")) {
            self.notes.push("a / b is a going right or up, b coming back.");
        }
        Self { is_plan: true, ..self }
    }

    /// Any filter, with the names of its states.
    pub fn of_filter(filter: &Filter, max_nodes: usize) -> Result<Self, Error> {
        Self::of_states(filter, false, max_nodes)
    }

    fn of_states(filter: &Filter, has_landmarks: bool, max_nodes: usize) -> Result<Self, Error> {
        check_size(filter.state_count(), 0, max_nodes)?;
        let mut labels: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (from, edge) in filter.machine.edges().filter(|_| !has_landmarks) {
            labels
                .entry((from as usize, edge.target as usize))
                .or_default()
                .push(filter.observations().name(edge.observation).to_owned());
        }
        check_size(filter.state_count(), labels.len(), max_nodes)?;
        let node = |(state, name): (u32, &str)| Node {
            name: name.into(),
            details: vec![Detail::of(format!("→ {}", joined(filter.outputs().names_of(filter.accepted(state)))))],
            modes: filter.accepted(state).to_vec(),
            is_start: state == Filter::INITIAL,
            ..Node::default()
        };
        let mut picture = Self {
            title: format!("Filter: {}", counted(filter.state_count(), "state")),
            nodes: (0..).zip(filter.states().iter()).map(node).collect(),
            edges: labels
                .into_iter()
                .map(|((from, to), names)| Edge { from, to, has_arrow: true, label: joined(names) })
                .collect(),
            modes: filter.outputs().iter().map(String::from).collect(),
            notes: vec!["Heavy border: initial state. Stripes: a choice of outputs."],
            is_plan: false,
            backdrop: None,
        };
        if has_landmarks {
            picture.add_steps_and_sightings(filter);
            picture.notes.push(NOTE_ON_STEPS);
        }
        Ok(picture)
    }

    /// A naive filter, with the regions of each belief.
    pub fn of_naive(world: &World, naive: &NaiveFilter, max_nodes: usize) -> Result<Self, Error> {
        let mut picture = Self::of_states(naive.filter(), world.counter().is_some(), max_nodes)?;
        picture.title = format!("Naive filter: {}", counted(picture.nodes.len(), "state"));
        if world.counter().is_some() {
            return Ok(picture);
        }
        for (state, node) in (0..).zip(&mut picture.nodes).filter(|(state, _)| naive.belief(*state).len() > 1) {
            node.name = format!("{} regions", naive.belief(state).len());
            node.details.extend(listing(naive.belief(state), world.regions(), |_| false));
        }
        Ok(picture)
    }

    /// The result of minimising `input`. Each state lists the regions that it covers, if `beliefs` are
    /// given, or else the states of `input`.
    pub fn of_minimal(
        input: &Filter,
        minimized: &Minimized,
        beliefs: Option<(&World, &NaiveFilter)>,
        max_nodes: usize,
    ) -> Result<Self, Error> {
        let has_landmarks = beliefs.is_some_and(|(world, _)| world.counter().is_some());
        let mut picture = Self::of_states(&minimized.filter, has_landmarks, max_nodes)?;
        let kind = if minimized.is_optimal() { "Minimal" } else { "Smallest found" };
        picture.title = format!("{kind} filter: {}", counted(picture.nodes.len(), "state"));
        if has_landmarks {
            return Ok(picture);
        }
        let names = beliefs.map_or(input.states(), |(world, _)| world.regions());
        let mut covered = vec![Vec::new(); picture.nodes.len()];
        for state in 0..input.state_count() as u32 {
            for &class in minimized.classes_of(state) {
                covered[class as usize].extend(beliefs.map_or(&[state][..], |(_, naive)| naive.belief(state)));
            }
        }
        let covered: Vec<Vec<u32>> = covered.into_iter().map(into_set).collect();
        let mut classes = vec![0; names.len()];
        covered.iter().flatten().for_each(|&member| classes[member as usize] += 1);
        for (node, members) in picture.nodes.iter_mut().zip(&covered) {
            node.details.extend(listing(members, names, |member| classes[member as usize] > 1));
        }
        picture.notes = vec!["Heavy border: initial state."];
        picture.notes.extend(classes.iter().any(|&count| count > 1).then_some("* Covered by more than one state."));
        Ok(picture)
    }
}

fn joined(mut names: Vec<String>) -> String {
    if names.len() > MOST_LISTED {
        let more = names.split_off(MOST_LISTED - 1).len();
        names.push(format!("{more} more"));
    }
    names.join(", ")
}

/// A line for each of the first few `members`, the shared ones first.
fn listing(members: &[u32], names: &Names, is_shared: impl Fn(u32) -> bool) -> Vec<Detail> {
    let mut members = members.to_vec();
    members.sort_by_key(|&member| !is_shared(member));
    let shown = if members.len() > MOST_LISTED { MOST_LISTED - 1 } else { members.len() };
    let lines =
        members[..shown].iter().map(|&member| Detail { text: names.name(member).into(), is_shared: is_shared(member) });
    lines.chain((shown < members.len()).then(|| Detail::of(format!("and {} more", members.len() - shown)))).collect()
}

/// The observations of crossing sensors are written on the connections. The others are in the regions.
fn connections(world: &World) -> Vec<Edge> {
    let kinds: Vec<_> = world.description().sensor_models().map(|(_, sensor)| sensor.kind).collect();
    let is_crossing = |&observation: &u32| kinds[world.sensor_of(observation)] == SensorKind::Crossing;
    let emits = |from: u32, to: u32| {
        let emitted: Vec<_> = world.observations_of(from, to).into_iter().filter(is_crossing).collect();
        joined(world.observations.names_of(&emitted))
    };
    let centre = |region: u32| world.description().environment.regions[region as usize].centre().map(Vector::from);
    let mut edges = Vec::new();
    for from in world.everywhere() {
        for &to in world.neighbours(from) {
            let both_ways = holds(world.neighbours(to), from);
            let way = centre(from).zip(centre(to)).map(|(from, to)| to - from).unwrap_or_default();
            let rightwards_or_up = if way.x.abs() >= way.y.abs() { way.x } else { way.y };
            if both_ways && (rightwards_or_up, to) < (0.0, from) {
                continue;
            }
            let (there, back) = (emits(from, to), emits(to, from));
            // Without positions nobody can tell which way is "there", so each gets its own arrow.
            let are_placed = rightwards_or_up != 0.0;
            let mut add = |from: u32, to: u32, has_arrow, label| {
                edges.push(Edge { from: from as usize, to: to as usize, has_arrow, label })
            };
            if !both_ways || there == back {
                add(from, to, !both_ways, there);
            } else if are_placed {
                add(from, to, false, format!("{there} / {back}"));
            } else {
                add(from, to, true, there);
                add(to, from, true, back);
            }
        }
    }
    edges
}
