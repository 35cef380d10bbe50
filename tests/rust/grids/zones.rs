//! Speed zones, their approaches, and the masks that make them.

use cover_filter::formats::{GridOptions, GridSensor, OccupancyGrid};
use cover_filter::{Filter, Limits};

use super::{Canvas, FREE, Site, TRINARY, WALL, with_mask};
use crate::support::{assert_has, naive, test_data};

fn hall() -> Canvas {
    Canvas::new([12.0, 10.0], 0.05, FREE)
}

fn blank_mask() -> Canvas {
    Canvas::new([12.0, 10.0], 0.05, 0)
}

fn island() -> Canvas {
    blank_mask().paint([4.0, 4.0, 8.0, 6.0], 50)
}

fn site_of(mask: &Canvas) -> Site {
    Site::of(&hall().read_as(TRINARY), &with_mask(mask))
}

fn modes_along(filter: &Filter, observations: &[&str]) -> Vec<String> {
    let states = observations.iter().scan(Filter::INITIAL, |state, seen| {
        *state = filter.step(*state, seen).unwrap();
        Some(*state)
    });
    [Filter::INITIAL].into_iter().chain(states).map(|state| filter.output(state).into()).collect()
}

#[test]
fn a_zone_allows_its_own_speed_and_all_slower_ones() {
    let site = site_of(&blank_mask().paint([2.0, 2.0, 10.0, 8.0], 25).paint([4.0, 4.0, 8.0, 6.0], 91));
    assert_eq!(site.names(), ["floor_1", "zone75_1", "zone9_1"]);
    assert_eq!(site.description.environment.modes, ["100", "75", "9"]);
    assert_eq!(site.regions()[1].modes.as_ref().unwrap(), &["75", "9"]);
    assert_eq!([100, 75, 9].map(|speed| site.area_at_speed(speed)), [72.0, 40.0, 8.0]);
    assert_eq!(site.warnings, "");

    // Nothing says where the robot starts, so it cannot be fast at once.
    assert_eq!(modes_along(&naive(&site.yaml), &[]), ["9"]);
}

#[test]
fn an_approach_slows_the_robot_early_and_covers_for_a_missed_tag() {
    let mut options = with_mask(&island());
    (options.margin, options.start) = (1.0, Some([1.0, 1.0]));
    let site = Site::of(&hall().read_as(TRINARY), &options);
    assert_eq!(site.names(), ["floor_1", "approach50_1", "zone50_1"]);

    for ([x, y], _) in hall().cells().step_by(7) {
        let distance = (4.0 - x).max(x - 8.0).max(0.0).hypot((4.0 - y).max(y - 6.0).max(0.0));
        match distance {
            0.0 => assert_eq!(site.name_at([x, y]), "zone50_1"),
            ..0.95 => assert_eq!(site.name_at([x, y]), "approach50_1", "{x}, {y}"),
            1.0.. => assert_eq!(site.name_at([x, y]), "floor_1", "{x}, {y}"),
            _ => {}
        }
    }

    let filter = naive(&site.yaml);
    assert_eq!(modes_along(&filter, &["t1", "t2", "t2", "t1"]), ["100", "50", "50", "50", "100"]);
    assert_eq!(modes_along(&filter, &["t2"]), ["100", "50"]);

    options.sensor = GridSensor::Zones;
    let filter = naive(&Site::of(&hall().read_as(TRINARY), &options).yaml);
    assert_eq!(modes_along(&filter, &["floor_1", "approach50_1", "zone50_1"]), ["100", "100", "50", "50"]);
}

#[test]
fn an_approach_does_not_go_through_a_wall() {
    let mut options = with_mask(&island());
    options.margin = 1.0;
    let site = Site::of(&hall().paint([1.0, 6.2, 11.0, 6.3], WALL).read_as(TRINARY), &options);
    assert_eq!([site.name_at([6.0, 6.1]), site.name_at([6.0, 6.5])], ["approach50_1", "floor_1"]);
}

#[test]
fn an_approach_ends_at_another_zone_but_not_at_a_doorway() {
    let mut options = with_mask(&island().paint([4.0, 6.6, 8.0, 8.6], 25));
    options.margin = 1.0;
    let site = Site::of(&hall().read_as(TRINARY), &options);
    assert_eq!(site.names(), ["floor_1", "approach75_1", "approach50_1", "zone75_1", "zone50_1"]);

    let mut options = with_mask(&blank_mask().paint([8.0, 0.0, 12.0, 10.0], 50));
    (options.margin, options.rooms) = (2.0, true);
    let two_rooms = hall().paint([7.0, 0.0, 7.2, 4.5], WALL).paint([7.0, 5.5, 7.2, 10.0], WALL);
    let site = Site::of(&two_rooms.read_as(TRINARY), &options);
    assert_eq!([site.name_at([6.3, 5.0]), site.name_at([7.6, 5.0])], ["approach50_1"; 2]);
}

#[test]
fn specks_and_slivers_join_only_the_slower_side() {
    let soft_edge = blank_mask().paint([3.9, 3.9, 8.1, 6.1], 12).paint([3.95, 3.95, 8.05, 6.05], 37);
    let with_hole = soft_edge.paint([4.0, 4.0, 8.0, 6.0], 50).paint([5.0, 5.0, 5.2, 5.2], 0);
    let site = site_of(&with_hole.paint([1.0, 1.0, 1.05, 1.05], 50));
    assert_eq!(site.names(), ["floor_1", "zone50_1", "zone50_2"]);
    assert_eq!([[3.92, 5.0], [5.1, 5.1], [1.02, 1.02]].map(|point| site.speed_at(point)), [Some(50); 3]);
}

#[test]
fn a_gradient_takes_its_lowest_speed_and_is_reported() {
    let step = |mask: Canvas, value: u8| mask.paint([f64::from(value) * 0.1, 0.0, 12.0, 10.0], value);
    let site = site_of(&(1..=60).fold(blank_mask(), step));
    assert_eq!(site.names(), ["zone40_1"]);
    assert_has(&site.warnings, &["60 m² of the floor are made slower", "gradient"]);
}

#[test]
fn a_zone_behind_too_narrow_a_door_is_reported() {
    let map = hall().paint([9.0, 0.0, 9.2, 4.85], WALL).paint([9.0, 5.15, 9.2, 10.0], WALL).read_as(TRINARY);
    let mut options = with_mask(&island().paint([10.0, 2.0, 11.0, 5.0], 75));
    assert_eq!(Site::of(&map, &options).warnings, "");

    (options.robot_radius, options.start) = (0.2, Some([1.0, 1.0]));
    let site = Site::of(&map, &options);
    assert_eq!(site.names(), ["floor_1", "zone50_1"]);
    assert_has(&site.warnings, &["3 m² that the speed mask slows are left out", "10.025,2.025"]);
}

#[test]
fn a_keepout_mask_that_misses_the_floor_is_reported() {
    let mut fence = Canvas::new([1.0, 1.0], 0.25, WALL);
    let mut options = GridOptions::default();
    options.keepout = Some(fence.read_as(TRINARY));
    assert_eq!(Site::of(&hall().read_as(TRINARY), &options).warnings, "");

    fence.origin = [30.0, 0.0];
    options.keepout = Some(fence.read_as(TRINARY));
    assert_has(&Site::of(&hall().read_as(TRINARY), &options).warnings, &["keepout mask covers none"]);
}

#[test]
fn a_narrow_passage_is_no_sliver() {
    let passage = Canvas::new([12.0, 10.0], 0.05, WALL).paint([0.0, 5.0, 12.0, 5.1], FREE);
    let site = Site::of(&passage.read_as(TRINARY), &with_mask(&island()));
    assert_eq!(site.names(), ["floor_1", "floor_2", "zone50_1"]);
}

#[test]
fn a_mask_has_its_own_origin_and_resolution() {
    let mut mask = Canvas::new([4.0, 4.0], 0.5, 0).paint([0.5, 0.5, 2.5, 1.5], 70);
    mask.origin = [2.5, 4.5];
    let site = site_of(&mask);
    assert_eq!([[3.1, 5.1], [4.9, 5.9]].map(|point| site.speed_at(point)), [Some(30); 2]);
    assert_eq!(site.area_at_speed(30), 2.0);
    assert_has(&site.warnings, &["104 m²", "outside the speed mask"]);
}

#[test]
fn an_unknown_patch_of_the_mask_is_slow_only_beside_a_zone() {
    let site = site_of(&island().paint([1.0, 1.0, 3.0, 3.0], 255).paint([8.0, 5.0, 11.0, 6.0], 255));
    assert_eq!([[2.0, 2.0], [10.5, 5.5]].map(|point| site.speed_at(point)), [Some(100), Some(50)]);
    assert_has(&site.warnings, &["7 m² of the floor are unknown"]);
}

#[test]
fn a_keepout_mask_divides_the_floor_and_the_start_picks_a_side() {
    let mut fence =
        Canvas::new([1.0, 10.0], 0.25, FREE).paint([0.0, 0.0, 0.5, 10.0], WALL).paint([0.5, 0.0, 1.0, 10.0], 205);
    fence.origin = [3.0, 0.0];
    let mut options = GridOptions::default();
    options.keepout = Some(fence.read_as(TRINARY));
    let speeds = |options: &GridOptions| {
        let site = Site::of(&hall().read_as(TRINARY), options);
        [2.95, 3.05, 3.45, 3.55].map(|x| site.speed_at([x, 5.0]))
    };
    assert_eq!(speeds(&options), [None, None, None, Some(100)]);
    options.start = Some([1.0, 1.0]);
    assert_eq!(speeds(&options), [Some(100), None, None, None]);
}

#[test]
fn unknown_grey_that_counts_as_free_is_reported() {
    let map = hall().paint([0.0, 0.0, 3.0, 10.0], 205);
    let mut options = GridOptions::default();
    options.unknown_as_wall = true;
    assert_eq!(Site::of(&map.read_as(TRINARY), &options).warnings, "");
    let site = Site::of(&map.read_as(&TRINARY.replace("0.196", "0.25")), &options);
    assert_has(&site.warnings, &["free_thresh"]);
}

#[test]
fn a_speckled_map_keeps_its_largest_obstacles_and_its_zones() {
    let mut map = hall().paint([1.0, 8.5, 2.0, 9.5], WALL);
    for row in map.rows.iter_mut().skip(2).step_by(3) {
        row.iter_mut().skip(2).step_by(3).for_each(|cell| *cell = WALL);
    }
    let site = Site::of(&map.read_as(TRINARY), &with_mask(&island()));
    assert!(site.regions().iter().map(|region| region.outline.len()).sum::<usize>() < 20_000);
    assert_eq!([[1.5, 9.0], [6.02, 5.12], [9.02, 9.02]].map(|point| site.speed_at(point)), [None, Some(50), Some(100)]);
}

#[test]
#[ignore = "needs Nav2's depot"]
fn the_depot_has_the_known_area_at_each_speed() {
    let read = |name| OccupancyGrid::read(&test_data("grids").join(name), &Limits::default()).unwrap();
    for (keepout, areas) in [(None, [287.0, 59.0, 39.0]), (Some("depot_keepout.yaml"), [282.0, 38.0, 25.0])] {
        let mut options = GridOptions::default();
        (options.speed_mask, options.keepout, options.margin) =
            (Some(read("depot_speed.yaml")), keepout.map(read), 0.0);
        let site = Site::of(&read("depot.yaml"), &options);
        // The keepout mask cuts two slivers off one zone.
        assert_eq!(site.regions().len(), if keepout.is_some() { 5 } else { 3 });
        assert_eq!([100, 75, 50].map(|speed| site.area_at_speed(speed).round()), areas);
    }
}
