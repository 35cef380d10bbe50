//! What all map formats have in common.

use std::collections::BTreeMap;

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
    pub warnings: Vec<String>,
}

pub(super) struct Place {
    pub name: Option<String>,
    /// Made from its number in the file, for when it has no name of its own.
    pub label: String,
    /// In metres, with y to the north.
    pub position: Vector,
    pub floor: usize,
    pub lift: Option<String>,
}

#[derive(Default)]
pub(super) struct Move {
    pub doors: Vec<String>,
}

impl RouteGraph {
    pub fn add_move(&mut self, [from, to]: [usize; 2], both_ways: bool, door: Option<String>) {
        for ends in [(from, to), (to, from)].into_iter().take(1 + usize::from(both_ways)) {
            let doors = &mut self.moves.entry(ends).or_default().doors;
            doors.extend(door.clone().filter(|door| !doors.contains(door)));
        }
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
            self.add_move([pair[0].2, pair[1].2], true, None);
        }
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
