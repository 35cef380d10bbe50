//! The pieces of SDF that every world is made of.

use crate::base::geometry::Vector;
use crate::formats::yaml::number;

const WALL_HEIGHT: f64 = 1.5;

/// Which simulator's plugins a world names. All else in it is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gazebo {
    /// Current Gazebo, with `ros_gz_bridge`.
    #[default]
    Harmonic,
    /// Gazebo 11. The plugin that joins the robot to ROS is not part of this package.
    Classic,
}

impl Gazebo {
    /// `plugins` of Harmonic, which Classic cannot load.
    pub(super) fn only_harmonic(self, plugins: &str) -> &str {
        if self == Self::Harmonic { plugins } else { "" }
    }
}

pub(super) fn pair(point: Vector) -> String {
    format!("{} {}", number(point.x), number(point.y))
}

/// The material that the camera reads as `grey`, whatever the lighting.
pub(super) fn glow(grey: f64, gazebo: Gazebo) -> String {
    let grey = match gazebo {
        Gazebo::Classic => number(grey),
        // ogre2 takes a colour as linear light, and encodes its images as sRGB.
        Gazebo::Harmonic => format!("{:.5}", ((grey + 0.055) / 1.055).powf(2.4)),
    };
    format!(
        "<material><ambient>0 0 0 1</ambient><diffuse>0 0 0 1</diffuse><specular>0 0 0 1</specular><emissive>{grey} {grey} {grey} 1</emissive></material>"
    )
}

/// The pose and the geometry of a box whose length lies along `direction`.
pub(super) fn cuboid(centre: Vector, z: f64, direction: Vector, size: [f64; 3]) -> String {
    let size = size.map(number).join(" ");
    format!(
        "<pose>{} {} 0 0 {:.6}</pose><geometry><box><size>{size}</size></box></geometry>",
        pair(centre),
        number(z),
        direction.angle()
    )
}

/// What is seen of a wall, and what is hit. The ends are those of its middle line.
pub(super) fn wall(index: usize, [from, to]: [Vector; 2], thickness: f64) -> [String; 2] {
    let shape = cuboid((from + to) * 0.5, WALL_HEIGHT / 2.0, to - from, [(to - from).length(), thickness, WALL_HEIGHT]);
    let paint = "<material><ambient>0.7 0.6 0.5 1</ambient><diffuse>0.7 0.6 0.5 1</diffuse></material>";
    [
        format!(r#"<visual name="wall_{index}">{shape}{paint}</visual>"#),
        format!(r#"<collision name="solid_wall_{index}">{shape}</collision>"#),
    ]
}
