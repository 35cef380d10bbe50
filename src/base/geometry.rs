//! Points and vectors in the plane.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Vector {
    pub x: f64,
    pub y: f64,
}

pub(crate) const fn vector(x: f64, y: f64) -> Vector {
    Vector { x, y }
}

impl Vector {
    pub fn at_angle(radians: f64) -> Self {
        vector(radians.cos(), radians.sin())
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    pub fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    pub fn unit(self) -> Self {
        Self::at_angle(self.angle())
    }

    /// A quarter turn, from x towards y.
    pub fn left(self) -> Self {
        vector(-self.y, self.x)
    }

    /// Turned by the angle of `other` and scaled by its length, as complex numbers multiply.
    pub fn turned_by(self, other: Self) -> Self {
        self * other.x + self.left() * other.y
    }

    pub fn mean(points: impl ExactSizeIterator<Item = Self>) -> Self {
        let share = 1.0 / points.len() as f64;
        points.fold(Self::default(), |sum, point| sum + point * share)
    }
}

impl From<[f64; 2]> for Vector {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y }
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        vector(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        vector(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        vector(self.x * factor, self.y * factor)
    }
}

/// How far along the first segment the second meets it, from 0 to 1. Parallel segments do not meet.
pub(crate) fn meeting_point([a, b]: [Vector; 2], [c, d]: [Vector; 2]) -> Option<f64> {
    let turn = (b - a).cross(d - c);
    let [along_first, along_second] = [(c - a).cross(d - c) / turn, (c - a).cross(b - a) / turn];
    ((0.0..=1.0).contains(&along_first) && (0.0..=1.0).contains(&along_second)).then_some(along_first)
}

/// The lower left and the upper right corner of the box round `points`.
pub(crate) fn bounds_of(points: impl Iterator<Item = Vector>) -> [Vector; 2] {
    points.fold([vector(f64::MAX, f64::MAX), vector(f64::MIN, f64::MIN)], |[low, high], point| {
        [vector(low.x.min(point.x), low.y.min(point.y)), vector(high.x.max(point.x), high.y.max(point.y))]
    })
}
