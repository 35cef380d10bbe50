//! What all route graph formats have in common.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::base::geometry::Vector;
use crate::base::names::{Names, composed};

#[derive(Default)]
pub(super) struct RouteGraph {
    /// The format, as a sentence names it.
    pub kind: String,
    pub places: Vec<Place>,
    /// By the places that they lead from and to, so that a repeated one counts once.
    pub moves: BTreeMap<(usize, usize), Move>,
    /// From the bottom up.
    pub floors: Vec<String>,
    pub floors_are_guessed: bool,
    pub warnings: Vec<String>,
}

#[derive(Default)]
pub(super) struct Place {
    pub name: Option<String>,
    /// Made from its number in the file, for when it has no name of its own.
    pub label: String,
    /// In metres, with y to the north.
    pub position: Vector,
    /// Whether `position` is in another frame than the map's, and so tells no heading.
    pub is_in_other_frame: bool,
    pub floor: usize,
    pub lift: Option<String>,
}

#[derive(Default)]
pub(super) struct Move {
    /// For each lane between the two places, the doors that it passes, in order.
    pub lanes: IndexSet<Vec<String>>,
}

impl RouteGraph {
    /// `doors` are in the order in which the robot meets them as it leaves `from`.
    pub fn add_move(&mut self, [from, to]: [usize; 2], both_ways: bool, doors: Vec<String>) {
        if both_ways {
            self.moves.entry((to, from)).or_default().lanes.insert(doors.iter().rev().cloned().collect());
        }
        self.moves.entry((from, to)).or_default().lanes.insert(doors);
    }

    fn add_place(&mut self, place: Place) -> usize {
        self.places.push(place);
        self.places.len() - 1
    }

    /// Joins each place in a lift to the next one in the same lift, floor by floor, as Open-RMF does.
    pub fn connect_lifts(&mut self) {
        let mut stops: Vec<_> = self
            .places
            .iter()
            .enumerate()
            .filter_map(|(index, place)| Some((place.lift.clone()?, place.floor, index)))
            .collect();
        stops.sort();
        for pair in stops.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            self.add_move([pair[0].2, pair[1].2], true, Vec::new());
        }
    }

    /// The moves from a floor to a higher one. Only lifts make them, and each leads both ways.
    pub fn rides(&self) -> impl Iterator<Item = (usize, usize)> {
        self.moves.keys().copied().filter(|&(from, to)| self.places[from].floor < self.places[to].floor)
    }

    /// A move gives one observation, so a lift needs a place in its shaft at each floor that it only passes.
    /// It stops early once there are more than `most_places`.
    pub fn add_places_in_shafts(&mut self, most_places: usize) {
        for (bottom, top) in self.rides().collect::<Vec<_>>() {
            if self.places.len() > most_places {
                return;
            }
            self.moves.remove(&(bottom, top));
            self.moves.remove(&(top, bottom));

            let (lift, position) = (self.places[bottom].lift.clone().unwrap_or_default(), self.places[bottom].position);
            let mut below = bottom;
            for floor in self.places[bottom].floor + 1..self.places[top].floor {
                let label = format!("{lift}_passing_{}", self.floors[floor]);
                let passing = self.add_place(Place { label, position, floor, ..Place::default() });
                self.add_move([below, passing], true, Vec::new());
                below = passing;
            }
            self.add_move([below, top], true, Vec::new());
        }
    }

    /// A move gives one observation, so a lane needs a place between each two of its doors.
    /// It stops early once there are more than `most_places`.
    pub fn add_places_between_doors(&mut self, most_places: usize) {
        // By a lane's ends and doors, so that the way back finds the places of the way there.
        let mut added: FxHashMap<(usize, usize, Vec<String>), Vec<usize>> = FxHashMap::default();
        for ((from, to), step) in std::mem::take(&mut self.moves) {
            for doors in step.lanes {
                if self.places.len() > most_places {
                    return;
                }
                if doors.len() < 2 {
                    self.add_move([from, to], false, doors);
                    continue;
                }

                let between: Vec<_> = match added.get(&(to, from, doors.iter().rev().cloned().collect())) {
                    Some(way_there) => way_there.iter().rev().copied().collect(),
                    None => (1..doors.len()).map(|passed| self.add_place_after(passed, &doors, [from, to])).collect(),
                };
                let stops = [&[from], &between[..], &[to]].concat();
                for (ends, door) in stops.windows(2).zip(&doors) {
                    self.add_move([ends[0], ends[1]], false, vec![door.clone()]);
                }
                added.insert((from, to, doors), between);
            }
        }
    }

    /// The place on a lane at which the robot has `passed` so many of its doors.
    fn add_place_after(&mut self, passed: usize, doors: &[String], ends: [usize; 2]) -> usize {
        let [from, to] = ends.map(|end| &self.places[end]);
        self.add_place(Place {
            label: format!("between_{}_and_{}", doors[passed - 1], doors[passed]),
            position: from.position + (to.position - from.position) * (passed as f64 / doors.len() as f64),
            floor: from.floor,
            ..Place::default()
        })
    }

    /// A distinct name for each place, in order: its own where no other place has the same.
    pub fn names(&self) -> Vec<String> {
        let mut uses = FxHashMap::default();
        self.places.iter().flat_map(|place| &place.name).for_each(|name| *uses.entry(composed(name)).or_insert(0) += 1);
        let own = |place: &Place| place.name.as_deref().map(composed).filter(|name| uses[name] == 1).map(String::from);
        let mut taken: Names = self.places.iter().filter_map(own).collect();
        let mut made_up = |place: &Place| {
            let id = taken.add_distinct(
                &place.name.as_ref().map_or_else(|| place.label.clone(), |name| format!("{name}_{}", place.label)),
            );
            taken.name(id).to_owned()
        };
        self.places.iter().map(|place| own(place).unwrap_or_else(|| made_up(place))).collect()
    }
}
