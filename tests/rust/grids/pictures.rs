//! Floor plans: regions and borders, drawn to scale.

use std::collections::BTreeSet;

use base64::Engine;
use cover_filter::Input;
use cover_filter::formats::Picture;
use roxmltree::{Document, Node};

use super::{Canvas, FREE, Site, TRINARY, WALL, with_mask};
use crate::pictures::overlaps;
use crate::support::{AWKWARD_NAMES, assert_has, corridor, cover_filter};

/// How far below the middle of a label its text stands, in pixels.
const BASELINE: f64 = 4.5;

/// Two rooms with two doors between them.
fn map() -> Canvas {
    let wall = Canvas::new([8.0, 6.0], 0.1, FREE).paint([3.9, 0.0, 4.1, 6.0], WALL);
    wall.paint([3.9, 1.0, 4.1, 2.0], FREE).paint([3.9, 3.0, 4.1, 5.0], FREE)
}

fn svg_of(yaml: &str, map: Option<&Canvas>) -> String {
    let input = Input::parse(yaml).unwrap();
    let picture = match map {
        Some(map) => Picture::of_map_on(input.world().unwrap(), &map.read_as(TRINARY), Picture::MAX_NODES),
        None => Picture::of_map(input.world().unwrap(), Picture::MAX_NODES),
    };
    picture.unwrap().to_svg()
}

fn number(node: Node, attribute: &str) -> f64 {
    node.attribute(attribute).unwrap().parse().unwrap()
}

#[test]
fn each_stretch_of_a_border_is_drawn_and_named_where_it_lies_on_the_map() {
    let mask = Canvas::new([8.0, 6.0], 0.1, 0).paint([4.0, 0.0, 8.0, 6.0], 50);
    let yaml = Site::of(&map().read_as(TRINARY), &with_mask(&mask)).yaml;
    let svg = svg_of(&yaml, Some(&map()));
    let document = Document::parse(&svg).unwrap();
    let all = |tag: &'static str| document.descendants().filter(move |node| node.has_tag_name(tag));

    let image = all("image").next().unwrap();
    let decimetres = |x: f64, y: f64| {
        let [x, y] =
            [(x - number(image, "x")) / number(image, "width"), (y - number(image, "y")) / number(image, "height")];
        [80.0 * x, 60.0 * (1.0 - y)].map(|decimetres| decimetres.round() as i32)
    };
    let point =
        |pair: &str| pair.split_once(',').map(|(x, y)| decimetres(x.parse().unwrap(), y.parse().unwrap())).unwrap();
    let ends = |line: Node| line.attribute("points").unwrap().split(' ').map(point).collect::<BTreeSet<_>>();
    assert_eq!(Vec::from_iter(all("polyline").map(ends)), [[[40, 30], [40, 50]].into(), [[40, 10], [40, 20]].into()]);

    let names = all("text").filter(|text| text.text() == Some("t1"));
    assert_eq!(
        Vec::from_iter(names.map(|name| decimetres(number(name, "x"), number(name, "y") - BASELINE))),
        [[40, 40], [40, 15]]
    );

    let (_, encoded) = image.attribute("href").unwrap().split_once(',').unwrap();
    let bytes = base64::engine::general_purpose::STANDARD.decode(encoded).unwrap();
    let mut shades = vec![0; 80 * 60];
    png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap().next_frame(&mut shades).unwrap();
    let is_dark = shades.chunks(80).rev().flatten().map(|&shade| shade < 128);
    assert!(is_dark.eq(map().cells().map(|(_, shade)| shade == WALL)));

    assert_eq!(svg_of(&yaml, None).matches("<polyline").count(), 2, "the borders need no map");
}

#[test]
fn labels_do_not_overlap_and_names_stay_plain_text() {
    let mut mask = Canvas::new([8.0, 6.0], 0.1, 0);
    for (x, value) in [(0.5, 20), (2.0, 40), (4.5, 60), (6.0, 80)] {
        mask = mask.paint([x, 2.0, x + 0.6, 2.6], value);
    }
    let mut options = with_mask(&mask);
    options.margin = 0.3;
    assert_eq!(overlaps(&svg_of(&Site::of(&map().read_as(TRINARY), &options).yaml, None)), []);

    let svg = svg_of(&corridor(&AWKWARD_NAMES), Some(&map()));
    let document = Document::parse(&svg).unwrap();
    let titles: Vec<_> =
        document.descendants().filter(|node| node.has_tag_name("title")).map(|node| node.text()).collect();
    assert!(AWKWARD_NAMES.iter().all(|&name| titles.contains(&Some(name))), "{titles:?}");
}

#[test]
fn no_label_hides_a_small_zone_of_a_large_building() {
    let corners = [[20.0, 10.0], [23.0, 10.0], [20.0, 13.0], [23.0, 13.5], [26.0, 11.0]];
    let blank = Canvas::new([60.0, 30.0], 0.25, 0);
    let mut options = with_mask(&corners.iter().fold(blank, |mask, &[x, y]| mask.paint([x, y, x + 2.0, y + 1.5], 75)));
    options.margin = 0.5;
    let map = Canvas::new([60.0, 30.0], 0.25, FREE);
    let site = Site::of(&map.read_as(TRINARY), &options);
    let svg = svg_of(&site.yaml, Some(&map));
    let document = Document::parse(&svg).unwrap();

    let extent =
        |rect: Node| [("x", "width"), ("y", "height")].map(|(at, size)| (number(rect, at), number(rect, size)));
    let [(left, width), (top, _)] = extent(document.descendants().find(|node| node.has_tag_name("image")).unwrap());
    let scale = width / 60.0;
    let zones = corners.map(|[x, y]| [(left + x * scale, 2.0 * scale), (top + (28.5 - y) * scale, 1.5 * scale)]);

    let groups = document.descendants().filter(|node| node.has_tag_name("g"));
    let labels: Vec<_> =
        groups.map(|group| extent(group.children().find(|node| node.has_tag_name("rect")).unwrap())).collect();
    assert!(labels.len() >= site.regions().len() + site.description.sensor_model.crossings.len());
    for zone in zones {
        let shared = |label: &[(f64, f64); 2], axis: usize| {
            let ((from, size), (other, other_size)) = (label[axis], zone[axis]);
            ((from + size).min(other + other_size) - from.max(other)).max(0.0)
        };
        let hidden: f64 = labels.iter().map(|label| shared(label, 0) * shared(label, 1)).sum();
        assert!(hidden < 0.1 * zone[0].1 * zone[1].1, "{hidden} square pixels of {zone:?}");
    }
    assert_eq!(overlaps(&svg), []);
}

#[test]
fn what_cannot_be_drawn_on_a_map_says_why() {
    let in_hall = |region: &str| {
        format!("{{environment: {{modes: a, regions: {{hall: {region}}}}}, sensor_model: {{kind: crossing}}}}")
    };
    for (region, view, cause) in [
        ("{}", "map", "`hall` has no `position`"),
        ("{position: [-50, 0]}", "map", "outside the map"),
        ("{position: [1, 1]}", "minimal", "--map goes only with"),
    ] {
        let finished = cover_filter(&["draw", "-", "--map", "config/clinic/map.yaml", "--view", view], in_hall(region));
        assert_eq!(finished.status, 2);
        assert_has(&finished.stderr, &[cause]);
    }
}
