//! `cover-filter place`, on the likely routes.

use cover_filter::description::Landmark;

use super::{Canvas, FREE, Folder, UNKNOWN, WALL};
use crate::support::assert_has;

/// A corridor from x = 0.2 to 23.8 and y = 0.2 to 2.2, with a zone at its east end.
fn corridor() -> Canvas {
    Canvas::new([24.0, 6.0], 0.1, WALL).paint([0.2, 0.2, 23.8, 2.2], FREE)
}

fn folder_with(map: &Canvas) -> Folder {
    let folder = Folder::new();
    folder.map("map", map);
    folder.write("zones.yaml", "zones: [{name: ward, limit: 25, corners: [[21, 0], [24, 0], [24, 2.2], [21, 2.2]]}]");
    folder
}

/// The tags as `import` reads them, and the printed shares.
fn place(folder: &Folder, flags: &str) -> (Vec<Landmark>, Vec<u32>) {
    let printed = folder.command(&format!("place map.yaml --zones zones.yaml -o tags.yaml {flags}"), 0).stderr;
    let shares = printed.lines().filter_map(|line| line.strip_suffix("% at full speed")?.rsplit(' ').next());
    let description = folder.import("map.yaml --zones zones.yaml --landmarks tags.yaml").description;
    (description.sensors[1].model.landmarks.places.clone(), shares.map(|share| share.parse().unwrap()).collect())
}

#[test]
fn each_tag_adds_speed_and_every_run_gives_the_same() {
    let folder = folder_with(&corridor());
    let flags = "--count 3 --id-prefix tag36h11: --picture plan.svg";
    let (tags, shares) = place(&folder, flags);
    assert_eq!(Vec::from_iter(tags.iter().map(|tag| &tag.id)), ["tag36h11:1", "tag36h11:2", "tag36h11:3"]);
    assert!(shares[0] < shares[1] && shares[1] < shares[2] && (75..95).contains(&shares[2]), "{shares:?}");
    assert_has(&folder.read("plan.svg"), &["<image", ">ward<", ">tag36h11:3<"]);
    assert_eq!(place(&folder, flags), (tags, shares));
}

#[test]
fn a_tag_goes_on_a_real_wall_and_faces_the_floor() {
    // The north side is unknown, and specks stand down the middle.
    let open = corridor().paint([0.0, 2.2, 24.0, 6.0], UNKNOWN);
    let map = (1..20).map(f64::from).fold(open, |map, x| map.paint([x, 1.6, x + 0.1, 1.7], WALL));
    for tag in place(&folder_with(&map), "--count 5").0 {
        let is_south = tag.at[1] == 0.21 && tag.facing == Some(90.0);
        assert!(is_south || tag.at[0] == 0.21 && tag.facing == Some(0.0), "{tag:?}");
    }
}

#[test]
fn walls_hide_tags() {
    // Two aisles that meet in the zone. A keepout line divides them as a wall does, but hides nothing.
    let divider = [0.0, 1.1, 21.0, 1.3];
    let flags = "--count 1 --on floor --robot-radius 0";
    let behind_a_wall = place(&folder_with(&corridor().paint(divider, WALL)), flags).1[0];

    let folder = folder_with(&corridor());
    folder.map("keepout", &Canvas::new([24.0, 6.0], 0.1, FREE).paint(divider, WALL));
    let (tags, in_the_open) = place(&folder, &format!("{flags} --keepout keepout.yaml"));
    assert!(behind_a_wall + 15 < in_the_open[0], "{behind_a_wall}% and {in_the_open:?}");
    assert_eq!(tags[0].facing, None);
}

#[test]
fn a_poorer_camera_or_a_wider_margin_is_expected_to_be_slower() {
    let folder = folder_with(&corridor());
    let share = |flags: &str| place(&folder, &format!("--count 1 {flags}")).1[0];
    let usual = share("");
    for flags in ["--range 1.5", "--field-of-view 60", "--slack 6", "--horizon 6"] {
        assert!(share(flags) + 5 < usual, "{flags}");
    }
}

#[test]
fn it_says_why_there_is_no_place_for_a_tag() {
    let folder = folder_with(&corridor());
    let run = |flags: &str, status| folder.command(&format!("place map.yaml {flags}"), status).stderr;
    assert_has(&run("--zones zones.yaml --margin 25", 1), &["no tag would earn"]);
    assert_has(&run("", 2), &["give --speed-mask or --zones"]);
    assert_has(&run("--zones zones.yaml --count 0", 2), &["--count"]);

    folder.map("map", &Canvas::new([24.0, 6.0], 0.1, FREE));
    assert_has(&run("--zones zones.yaml", 1), &["--on floor"]);
}
