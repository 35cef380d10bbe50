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
    #[error("it has {ids} ids and {ranges} ranges, which do not pair")]
    Unpaired { ids: usize, ranges: usize },
    #[error("the text is not UTF-8")]
    NotText,
    #[error("the message has no orientation")]
    NoOrientation,
}

/// The layout has been checked, so the member is there.
fn number(message: &Data, name: &str) -> f64 {
    message.member(name).and_then(|value| value.number()).unwrap_or(f64::NAN)
}

/// Whether `member` of the message type `parent` holds distances. `parent` is itself the member `within` of another.
pub(super) fn holds_distances(parent: &str, member: &str, within: Option<&str>) -> bool {
    match (parent, member) {
        ("sensor_msgs/msg/Range", "range") | ("sensor_msgs/msg/LaserScan", "ranges") => true,
        ("sensor_msgs/msg/LaserEcho", "echoes") => within != Some("intensities"),
        _ => false,
    }
}

/// The nearest and the farthest distance that a sensor can measure. A driver that leaves them at 0 has set none.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RangeLimits([f64; 2]);

impl RangeLimits {
    /// Those that hold within `message`: its own, or else these of the message around it.
    pub fn within(self, message: &Data) -> Self {
        let Data::Message(layout, _) = message else { return self };
        let names = match layout.name.as_str() {
            "sensor_msgs/msg/Range" => ["min_range", "max_range"],
            "sensor_msgs/msg/LaserScan" | "sensor_msgs/msg/MultiEchoLaserScan" => ["range_min", "range_max"],
            _ => return self,
        };
        Self(names.map(|name| number(message, name)))
    }

    /// By REP 117, minus infinity is too near and infinity too far to measure. NaN, and a finite distance outside
    /// the limits, is invalid.
    pub fn admit(self, distance: f64) -> bool {
        let [nearest, farthest] = self.0;
        let has_limits = farthest > 0.0;
        match distance.is_finite() {
            true => !has_limits || (nearest..=farthest).contains(&distance),
            false => distance.is_infinite(),
        }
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
        Some(Data::Text(bytes)) => bytes,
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
