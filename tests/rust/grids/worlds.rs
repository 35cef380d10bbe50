//! The Gazebo world of a site.

use std::collections::BTreeSet;

use roxmltree::{Document, Node};

use super::{Canvas, FREE, Folder, UNKNOWN, WALL};
use crate::support::{AWKWARD_NAMES, assert_has};

/// The numbers in the first element called `name` below `node`.
fn numbers(node: Node, name: &str) -> Vec<f64> {
    let element = node.descendants().find(|each| each.has_tag_name(name)).unwrap();
    element.text().unwrap().split(' ').map(|number| number.parse().unwrap()).collect()
}

fn named<'a>(sdf: &'a Document, prefix: &str) -> Vec<Node<'a, 'a>> {
    sdf.descendants().filter(|node| node.attribute("name").is_some_and(|name| name.starts_with(prefix))).collect()
}

/// A folder with `site.yaml`, which has these tags in the first room.
fn with_tags(tags: serde_json::Value) -> Folder {
    let folder = Folder::new();
    folder.write("tags.yaml", serde_json::json!({"landmarks": tags}).to_string());
    folder.run("rooms.yaml --speed-mask speed.yaml --landmarks tags.yaml -o site.yaml", 0);
    folder
}

#[test]
fn the_walls_cover_each_occupied_cell_once_and_the_robot_starts_in_the_open() {
    let mut canvas = Canvas::new([8.0, 6.0], 0.1, FREE).paint([0.0, 0.0, 8.0, 0.3], WALL);
    let mut chance = fastrand::Rng::with_seed(1);
    for shade in [WALL, WALL, UNKNOWN, FREE].repeat(30) {
        let [x, y, width, height] = [4.0, 6.0, 0.9, 0.9].map(|most| most * chance.f64());
        canvas = canvas.paint([x, y, x + width, y + height], shade);
    }
    canvas.origin = [-3.0, 7.5];

    let folder = Folder::new();
    folder.map("speckled", &canvas);
    folder.run("speckled.yaml -o site.yaml", 0);
    let sdf = folder.command("export site.yaml --to sdf --map speckled.yaml", 0).stdout;
    let sdf = Document::parse(&sdf).unwrap();

    for kind in ["wall_", "solid_wall_"] {
        let boxes =
            Vec::from_iter(named(&sdf, kind).iter().map(|&wall| [numbers(wall, "pose"), numbers(wall, "size")]));
        assert!(boxes.len() < canvas.cells().filter(|&(_, shade)| shade == WALL).count() / 4);
        for (point, shade) in canvas.cells() {
            let covers =
                |[at, size]: &&[Vec<f64>; 2]| (0..2).all(|axis| (point[axis] - at[axis]).abs() < size[axis] / 2.0);
            assert_eq!(boxes.iter().filter(covers).count(), usize::from(shade == WALL), "{point:?}");
        }
    }
    let robot = numbers(named(&sdf, "robot")[0], "pose");
    let mut near = canvas.cells().filter(|([x, y], _)| (x - robot[0]).hypot(y - robot[1]) < 1.5).peekable();
    assert!(near.peek().is_some() && near.all(|(_, shade)| shade == FREE));
}

#[test]
fn a_tag_hangs_where_it_faces_or_lies_on_the_floor() {
    let folder = with_tags(serde_json::json!([{"id": 1, "at": [1, 2], "facing": 90}, {"id": 2, "at": [3, 1]}]));
    let quarter = std::f64::consts::FRAC_PI_2;

    for (flags, has_walls) in [("--map rooms.yaml", true), ("--map rooms.yaml --gazebo classic", true), ("", false)] {
        let finished = folder.command(&format!("export site.yaml --to sdf {flags}"), 0);
        assert_eq!(finished.stderr.contains("give --map"), !has_walls);
        assert_eq!(finished.stdout.contains("gz-sim"), !flags.contains("classic"));

        let sdf = Document::parse(&finished.stdout).unwrap();
        assert_eq!(named(&sdf, "wall_").is_empty(), !has_walls);
        let poses = named(&sdf, "tag_").into_iter().flat_map(|tag| numbers(tag, "pose")).collect::<Vec<_>>();
        let expected = [[1.0, 2.0, 0.5, 0.0, 0.0, quarter], [3.0, 1.0, 0.0, 0.0, -quarter, 0.0]].concat();
        assert!(poses.len() == 12 && poses.iter().zip(expected).all(|(one, other)| (one - other).abs() < 1e-5));
    }
}

#[test]
fn an_id_that_is_no_april_tag_stays_plain_text_on_a_blank_sheet() {
    let ids = BTreeSet::from_iter(AWKWARD_NAMES.into_iter().chain(["587", "tag25h9:1", "+1"]));
    let folder = with_tags(ids.iter().map(|id| serde_json::json!({"id": id, "at": [1, 2]})).collect());
    let finished = folder.command("export site.yaml --to sdf --map rooms.yaml", 0);
    assert_has(&finished.stderr, &["warning", "blank", "`587`"]);

    let sdf = Document::parse(&finished.stdout).unwrap();
    assert_eq!(ids, sdf.descendants().filter_map(|node| node.attribute("id")).collect());
    assert_eq!((named(&sdf, "sheet").len(), named(&sdf, "square").len()), (ids.len(), 0));
}

#[test]
fn two_ids_of_one_april_tag_get_a_warning() {
    let folder = with_tags(serde_json::json!([{"id": 7, "at": [1, 2]}, {"id": "tag36h11:7", "at": [3, 1]}]));
    assert_has(&folder.command("export site.yaml --to sdf --map rooms.yaml", 0).stderr, &["look the same", "`7`"]);
}

#[test]
fn a_site_with_no_tags_and_no_map_is_told_of_the_flag() {
    let folder = Folder::new();
    folder.run("rooms.yaml --speed-mask speed.yaml -o site.yaml", 0);
    assert_has(&folder.command("export site.yaml --to sdf", 0).stderr, &["give --map"]);
}

#[test]
fn a_map_that_makes_no_world_is_refused() {
    let folder = with_tags(serde_json::json!([{"id": 1, "at": [1, 2]}]));
    folder.map("solid", &Canvas::new([9.0, 9.0], 0.1, WALL));
    folder.map("elsewhere", &Canvas { origin: [30.0, 0.0], ..Canvas::new([2.0, 2.0], 0.1, FREE) });
    let mut chequered = Canvas::new([50.0, 50.0], 0.1, FREE);
    for (row, shades) in chequered.rows.iter_mut().enumerate() {
        shades.iter_mut().skip(row % 2).step_by(2).for_each(|shade| *shade = WALL);
    }
    folder.map("chequered", &chequered);

    for (flags, expected) in [
        ("--to sdf --map solid.yaml", "solid.yaml: the map has no free cell"),
        ("--to sdf --map chequered.yaml", "chequered.yaml: its walls would take over"),
        ("--to sdf --map elsewhere.yaml", "not the map of the tag `1`: it is 29 m off"),
        ("--to sdf --map speed.yaml", "is it a mask"),
        ("--to sdf --map missing.yaml", "missing.yaml: cannot be read"),
        ("--to c --map rooms.yaml", "only with --to sdf"),
    ] {
        assert_has(&folder.command(&format!("export site.yaml {flags}"), 2).stderr, &[expected]);
    }
}
