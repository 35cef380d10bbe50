//! What a caller asks of an import, and gets from it.

/// What an imported description's sensor reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MapSensor {
    /// The heading of each move, from `N` round to `NW`; `up` or `down` in a lift.
    #[default]
    Compass,
    /// The name of a door that is passed. Other moves go unnoticed.
    Doors,
}

/// Settings for [`import_map`](super::import_map).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ImportOptions {
    /// Which graph of a building file. By default its first.
    pub graph: Option<u32>,
    /// What the sensor reports.
    pub sensor: MapSensor,
    /// The modes, all of which are allowed everywhere. By default `drive` and `fly`.
    pub modes: Vec<String>,
    /// Every level of an Open-RMF map, from the bottom up. By default their elevations or their names tell.
    pub floors: Vec<String>,
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self {
            graph: None,
            sensor: MapSensor::default(),
            modes: vec!["drive".into(), "fly".into()],
            floors: Vec::new(),
        }
    }
}

/// A description made from a map.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// The text of the description, with comments.
    pub yaml: String,
    /// What had to be assumed.
    pub warnings: Vec<String>,
    /// How a speed mask was read, and the limits that it gave. Show these to the user.
    pub notes: Vec<String>,
}
