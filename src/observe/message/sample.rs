//! What the values of the standard messages mean: distances, images and orientations.

use std::f64::consts::TAU;

use super::cdr::{CdrError, Data};
use crate::base::names::quoted;
use crate::observe::brightness::{Picture, PictureError};

/// Why a message gives no sample.
#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum SampleError {
    #[error(transparent)]
    Cdr(#[from] CdrError),
    #[error(transparent)]
    Picture(#[from] PictureError),
    #[error("{} has only {length} items", quoted(name))]
    TooFew { name: String, length: usize },
    #[error("the value {0} is no valid reading")]
    Invalid(f64),
    #[error("none of the {0} values is a valid reading")]
    NoneValid(usize),
    #[error("the text is not UTF-8")]
    NotText,
    #[error("the message has no orientation")]
    NoOrientation,
}

/// The layout has been checked, so the member is there.
fn number(message: &Data, name: &str) -> f64 {
    message.member(name).and_then(Data::number).unwrap_or(f64::NAN)
}

/// The names of the lower and the upper limit, if `member` of the message type `parent` holds distances.
pub(super) fn limits_of_distance(parent: &str, member: &str) -> Option<[&'static str; 2]> {
    match (parent, member) {
        ("sensor_msgs/msg/Range", "range") => Some(["min_range", "max_range"]),
        ("sensor_msgs/msg/LaserScan", "ranges") => Some(["range_min", "range_max"]),
        ("sensor_msgs/msg/LaserEcho", "echoes") => Some(["", ""]),
        _ => None,
    }
}

/// By REP 117, minus infinity is too near and infinity too far to measure. NaN, and a finite distance outside the
/// sensor's limits, is invalid. A driver that leaves the limits at 0 has set none.
pub(super) fn distance_test(message: &Data, limits: [&str; 2]) -> impl Fn(f64) -> bool + use<> {
    let [nearest, farthest] = limits.map(|name| number(message, name));
    let has_limits = farthest > 0.0;
    move |distance| match distance.is_finite() {
        true => !has_limits || (nearest..=farthest).contains(&distance),
        false => distance.is_infinite(),
    }
}

/// Whether a scan's beam points between two angles, going anticlockwise from the first. All are in radians.
pub(super) fn sector_test(scan: &Data, [from, to]: [f64; 2]) -> impl Fn(usize) -> bool + use<> {
    /// A scan's angles have single precision, so a beam on the sector's edge may seem just outside it.
    const SLACK: f64 = 1e-5;
    let (first, increment) = (number(scan, "angle_min"), number(scan, "angle_increment"));
    let width = if to < from { (to - from).rem_euclid(TAU) } else { to - from };
    move |beam| (first + increment * beam as f64 - from + SLACK).rem_euclid(TAU) <= width + 2.0 * SLACK
}

pub(super) fn brightness(image: &Data) -> Result<f64, SampleError> {
    let bytes = |name| match image.member(name) {
        Some(Data::Text(bytes)) => *bytes,
        Some(Data::Primitives(array)) => array.bytes,
        _ => &[],
    };
    let picture = Picture {
        encoding: &String::from_utf8_lossy(bytes("encoding")),
        width: number(image, "width") as usize,
        height: number(image, "height") as usize,
        step: number(image, "step") as usize,
        is_big_endian: number(image, "is_bigendian") != 0.0,
        data: bytes("data"),
    };
    Ok(picture.brightness()?)
}

/// The yaw in radians of `quaternion`, which is a member of `parent`.
pub(super) fn heading(parent: &Data, quaternion: &Data) -> Result<f64, SampleError> {
    // This is how an `Imu` says that it does not measure its orientation.
    let variance = parent.member("orientation_covariance").and_then(|matrix| matrix.item(0)?.number());
    let [x, y, z, w] = ["x", "y", "z", "w"].map(|name| number(quaternion, name));
    let length = (x * x + y * y + z * z + w * w).sqrt();
    if variance == Some(-1.0) || !length.is_normal() {
        return Err(SampleError::NoOrientation);
    }
    Ok(f64::atan2(2.0 * (w * z + x * y), w * w + x * x - y * y - z * z))
}
