//! Landmarks as AprilTags. They are made of boxes, so that a world is one file with no textures.

use std::f64::consts::FRAC_PI_2;

use super::map_walls::runs;
use super::shapes::{Gazebo, cuboid, glow, pair};
use crate::base::geometry::vector;
use crate::description::Landmark;
use crate::export::xml::escaped;
use crate::formats::yaml::number;

/// The family tag36h11 of Wang and Olson, from number 0 on. Each code is in hexadecimal, and has the 6 by 6 inner
/// cells row by row from the top left, with 1 for white.
const CODES: &str = include_str!("tag36h11.txt");
const FAMILY: &str = "tag36h11:";

/// In metres. The black square has 8 cells to a side, and with its white border of one cell it fills a sheet of A3.
const CELL: f64 = 0.03;
/// Of the centre of a tag on a wall, in metres. The robot's camera is as high.
const HEIGHT: f64 = 0.5;
/// In metres: how far each layer stands out from the one behind it.
const LAYER: f64 = 0.002;

/// The code for the id `7` or `tag36h11:7`.
fn code_of(id: &str) -> Option<u64> {
    let digits = id.strip_prefix(FAMILY).unwrap_or(id);
    let number = digits.parse().ok().filter(|number: &usize| number.to_string() == digits)?;
    u64::from_str_radix(CODES.split_whitespace().nth(number)?, 16).ok()
}

/// Says which ids stand for no tag of the family, and which for the same tag as another id.
#[cfg(feature = "cli")]
pub(crate) fn warnings_of_tags(world: &crate::description::World) -> Vec<String> {
    use crate::base::names::listed;

    let ids: indexmap::IndexSet<_> = world.description().landmarks().map(|tag| tag.id.as_str()).collect();
    let blank: Vec<_> = ids.iter().filter(|id| code_of(id).is_none()).collect();
    let has_twin = |id: &&&str| code_of(id).is_some() && ids.contains(format!("{FAMILY}{id}").as_str());
    let twins: Vec<_> = ids.iter().filter(has_twin).collect();

    let last = CODES.split_whitespace().count() - 1;
    let warnings = [
        (
            blank,
            format!(
                "these tags are left blank, since only the ids 0 to {last} and {FAMILY}0 to {FAMILY}{last} are AprilTags"
            ),
        ),
        (twins, format!("these tags look the same as those whose ids have {FAMILY} in front")),
    ];
    warnings
        .into_iter()
        .filter(|(ids, _)| !ids.is_empty())
        .map(|(ids, text)| format!("{text}: {}", listed(ids)))
        .collect()
}

/// A link that looks along its own x axis. A tag with no `facing` lies on the floor.
pub(super) fn tag(index: usize, landmark: &Landmark, gazebo: Gazebo) -> String {
    let (z, pitch, yaw) = match landmark.facing {
        Some(degrees) => (HEIGHT, 0.0, degrees.to_radians()),
        None => (0.0, -FRAC_PI_2, 0.0),
    };
    let mut lines = vec![
        format!(r#"<link name="tag_{index}">"#),
        format!(r#"  <cover_filter:landmark id="{}" size="{}"/>"#, escaped(&landmark.id), number(8.0 * CELL)),
        format!("  <pose>{} {} 0 {pitch:.6} {yaw:.6}</pose>", pair(landmark.at.into()), number(z)),
    ];

    // The centre and the size are in cells. Whoever looks at the tag has its y axis to the right.
    let mut patch = |name: &str, layer: f64, [right, up]: [f64; 2], [width, height]: [f64; 2], grey: f64| {
        let size = [LAYER, width * CELL, height * CELL];
        let shape = cuboid(vector(layer * LAYER, right * CELL), up * CELL, vector(1.0, 0.0), size);
        lines.push(format!(r#"  <visual name="{name}">{shape}{}</visual>"#, glow(grey, gazebo)));
    };
    let (black, white) = (0.1, 0.9);
    patch("sheet", 1.0, [0.0; 2], [10.0; 2], white);
    if let Some(code) = code_of(&landmark.id) {
        patch("square", 2.0, [0.0; 2], [8.0; 2], black);
        for row in 0..6 {
            for run in runs(6, |column| code >> (35 - 6 * row - column) & 1 == 1) {
                let centre = [(run.start + run.end) as f64 / 2.0 - 3.0, 2.5 - row as f64];
                patch(&format!("cells_{row}_{}", run.start), 3.0, centre, [run.len() as f64, 1.0], white);
            }
        }
    }
    lines.push("</link>".into());
    lines.join("\n      ")
}
