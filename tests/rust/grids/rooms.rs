//! Regions that end at doorways.

use std::collections::BTreeSet;

use cover_filter::formats::GridOptions;
use proptest::prelude::*;

use super::{Canvas, FREE, Site, TRINARY, WALL, cases, with_mask};

/// A corridor with a row of rooms on each side. Returns the box of each room, the corridor's first.
/// Each of `choices`, from 0 to 1, sets one length.
fn offices(choices: [f64; 64]) -> (Canvas, Vec<[f64; 4]>) {
    let mut choices = choices.into_iter();
    let mut choose = || choices.next().unwrap();
    let corridor = [0.2, 5.0, 19.8, 6.6 + choose()];
    let mut map = Canvas::new([20.0, 12.0], 0.05, WALL).paint(corridor, FREE);
    let mut rooms = vec![corridor];
    for (bottom, top) in [(0.2_f64, 4.8_f64), (corridor[3] + 0.2, 11.8)] {
        let mut left = 0.2;
        while left < 17.0 {
            let right = (left + 2.5 + 3.0 * choose()).min(19.8);
            let door = left + 0.2 + choose() * (right - left - 1.6);
            let doorway = [door, top.min(corridor[3]) - 0.1, door + 0.8 + 0.3 * choose(), bottom.max(5.0) + 0.1];
            map = map.paint([left, bottom, right, top], FREE).paint(doorway, FREE);
            rooms.push([left, bottom, right, top]);
            left = right + 0.2;
        }
    }
    (map, rooms)
}

#[track_caller]
fn assert_finds(site: &Site, rooms: &[[f64; 4]]) {
    assert_eq!(site.regions().len(), rooms.len());
    let name_of = |[left, bottom, right, top]: [f64; 4]| {
        let corners = [left + 0.4, right - 0.4].map(|x| [bottom + 0.4, top - 0.4].map(|y| site.name_at([x, y])));
        assert_eq!(BTreeSet::from_iter(corners.as_flattened()).len(), 1, "{corners:?}");
        corners[0][0]
    };
    assert!(rooms[1..].iter().all(|&room| site.connects(name_of(rooms[0]), name_of(room))));
    assert_eq!(site.description.environment.connections.len(), rooms.len() - 1);
}

#[test]
fn with_no_mask_each_room_is_a_region_even_with_a_table_in_it() {
    proptest!(cases(12), |(choices in prop::array::uniform(0.0..1.0))| {
        let (mut map, rooms) = offices(choices);
        assert_finds(&Site::of(&map.read_as(TRINARY), &GridOptions::default()), &rooms);

        for [left, bottom, right, _] in &rooms[1..] {
            map = map.paint([left + 0.8, bottom + 1.6, (left + 2.8).min(right - 0.8), bottom + 2.4], WALL);
        }
        assert_finds(&Site::of(&map.read_as(TRINARY), &GridOptions::default()), &rooms);
    });
}

#[test]
fn with_a_mask_doorways_count_only_when_asked() {
    let (map, rooms) = offices([0.5; 64]);
    let mut options = with_mask(&Canvas::new([20.0, 12.0], 0.5, 40));
    assert_eq!(Site::of(&map.read_as(TRINARY), &options).names(), ["zone60_1"]);
    options.rooms = true;
    assert_finds(&Site::of(&map.read_as(TRINARY), &options), &rooms);
}
