//! The regions, the belief and the mode, for RViz.

use r2r::geometry_msgs::msg::{Point, Vector3};
use r2r::std_msgs::msg::{ColorRGBA, Header};
use r2r::visualization_msgs::msg::{Marker, MarkerArray};

use crate::description::World;
use crate::export::colour_of_modes;
use crate::tracking::{Answer, Tracker};

/// Beyond these, labels and then the map would cost more than they show.
const MOST_LABELS: usize = 200;
const MOST_REGIONS: usize = 5000;

pub(super) fn markers(tracker: &Tracker, answer: &Answer, header: Header) -> MarkerArray {
    let shape = |namespace: &str, type_: i32, size: f64, color: ColorRGBA| Marker {
        header: header.clone(),
        ns: namespace.into(),
        type_,
        scale: Vector3 { x: size, y: size, z: size },
        color,
        ..Marker::default()
    };
    let text = |namespace: &str, id: usize, text: String, position: Point, color: ColorRGBA| {
        let mut marker =
            Marker { id: id as i32, text, ..shape(namespace, Marker::TEXT_VIEW_FACING as i32, 0.5, color) };
        marker.pose.position = position;
        marker
    };
    let (grey, state) =
        (colour([200; 3], 1.0), colour(if answer.tracking { [240, 228, 66] } else { [213, 94, 0] }, 1.0));
    // With a namespace, RViz would clear only that one.
    let mut markers = vec![Marker { action: Marker::DELETEALL as i32, ..shape("", 0, 1.0, grey.clone()) }];
    let mut above_robot = Point { x: 0.0, y: 0.0, z: 1.5 };

    let world = tracker.model().and_then(|model| model.world()).filter(|world| world.regions().len() <= MOST_REGIONS);
    if let Some(world) = world {
        let centres = centres(world);
        let colors = world
            .everywhere()
            .into_iter()
            .map(|region| colour(colour_of_modes(&world.safe_modes(&[region])), 1.0))
            .collect();
        markers.push(Marker {
            points: centres.clone(),
            colors,
            ..shape("regions", Marker::SPHERE_LIST as i32, 0.5, grey.clone())
        });
        markers.push(Marker {
            points: lines(world, &centres),
            ..shape("connections", Marker::LINE_LIST as i32, 0.04, grey.clone())
        });
        let labels = world.regions().iter().zip(&centres).enumerate().filter(|_| centres.len() <= MOST_LABELS);
        markers.extend(
            labels.map(|(id, (name, at))| text("names", id, name.into(), Point { y: at.y - 0.8, ..*at }, grey.clone())),
        );

        let belief = tracker.belief();
        let points: Vec<_> =
            belief.iter().filter_map(|name| Some(centres[world.regions().id(name)? as usize].clone())).collect();
        above_robot = points.first().map_or(above_robot, |at| Point { x: at.x, y: at.y + 0.9, z: 1.5 });
        markers
            .push(Marker { points, ..shape("belief", Marker::SPHERE_LIST as i32, 1.0, ColorRGBA { a: 0.5, ..state }) });
    }
    // RViz warns of a list with no points.
    markers.retain(|marker| !marker.points.is_empty() || !["connections", "belief"].contains(&marker.ns.as_str()));
    let label = if answer.tracking { answer.mode.clone() } else { format!("lost: {}", answer.mode) };
    markers.push(text("mode", 0, label, above_robot, state));
    MarkerArray { markers }
}

fn colour(rgb: [u8; 3], a: f32) -> ColorRGBA {
    let [r, g, b] = rgb.map(|part| f32::from(part) / 255.0);
    ColorRGBA { r, g, b, a }
}

fn point([x, y]: [f64; 2]) -> Point {
    Point { x, y, z: 0.0 }
}

/// A region with no position goes on a grid.
fn centres(world: &World) -> Vec<Point> {
    let columns = world.regions().len().isqrt().max(1);
    let on_grid = |index: usize| [3.0 * (index % columns) as f64, 3.0 * (index / columns) as f64];
    let regions = world.description().environment.regions.iter().enumerate();
    regions.map(|(index, region)| point(region.centre().unwrap_or_else(|| on_grid(index)))).collect()
}

/// The ends of each connection and of each side of an outline.
fn lines(world: &World, centres: &[Point]) -> Vec<Point> {
    let mut ends = Vec::new();
    for (id, region) in (0..).zip(&world.description().environment.regions) {
        ends.extend(
            world.neighbours(id).iter().flat_map(|&other| [id, other].map(|end| centres[end as usize].clone())),
        );
        ends.extend(region.sides().flatten().map(point));
    }
    ends
}
