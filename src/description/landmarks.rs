//! What a description says of an odometer and of landmarks, unchecked.

/// A position in metres.
pub type Point = [f64; 2];

/// A sensor of the kind [`Odometer`](super::SensorKind::Odometer).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Odometer {
    /// Metres in one report.
    pub step: f64,
    /// Metres by which the reports may fall short of the way that was driven, on any stretch.
    pub slack: f64,
}

impl Default for Odometer {
    fn default() -> Self {
        Self { step: 0.25, slack: 0.5 }
    }
}

/// A sensor of the kind [`Landmark`](super::SensorKind::Landmark).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Landmarks {
    /// Where they stand. An id may stand at several places.
    pub places: Vec<Landmark>,
    /// A robot that is farther than this from a zone, in metres, counts from here.
    pub horizon: f64,
    /// A sighting with a longer range, in metres, is ignored.
    pub max_range: f64,
}

impl Default for Landmarks {
    fn default() -> Self {
        Self { places: Vec::new(), horizon: 15.0, max_range: 7.0 }
    }
}

/// One tag.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Landmark {
    /// What its detector calls it.
    pub id: String,
    /// Where it is.
    pub at: Point,
    /// For a tag on a wall, the way that it looks, in degrees from x towards y. It serves only pictures and simulation.
    pub facing: Option<f64>,
}

impl Landmark {
    /// The tag `id` stands `at` a place.
    pub fn new(id: impl Into<String>, at: Point) -> Self {
        Self { id: id.into(), at, facing: None }
    }
}
