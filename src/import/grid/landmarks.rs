//! Reads a file of tags, and writes the description of a site that has them.

use super::occupancy::FarOff;
use super::reading::{FULL_SPEED, Speed};
use super::site::Site;
use super::write::comment_on_modes;
use crate::base::number::counted;
use crate::base::{Error, Limits};
use crate::description::counter::{Allowance, RANGE_UNIT};
use crate::description::{Landmark, Landmarks, Odometer, Point};
use crate::formats::read_landmark;
use crate::formats::yaml::{Cursor, flow_list, key, scalar};
use crate::import::fields::{read_list_file, read_with_label};
use crate::import::options::Imported;
use crate::synthesis::Input;

/// In metres. With no map to go by, a point that is farther from every zone is in another frame or unit.
const FARTHEST_FROM_A_ZONE: f64 = 1000.0;

/// Settings for [`Site::with_landmarks`], all in metres.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LandmarkOptions {
    /// One report of the odometer. By default 0.25.
    pub step: f64,
    /// By how much the reports may fall short on any stretch. By default 0.5.
    pub slack: f64,
    /// The farthest that the robot counts from. By default 15.
    pub horizon: f64,
}

impl Default for LandmarkOptions {
    fn default() -> Self {
        let Odometer { step, slack } = Odometer::default();
        Self { step, slack, horizon: Landmarks::default().horizon }
    }
}

impl Site<'_> {
    /// The description of this site with the tags of `yaml`: `landmarks: [{id, at}]`. The lines of errors are in `yaml`.
    pub fn with_landmarks(&self, yaml: &str, options: &LandmarkOptions, limits: &Limits) -> Result<Imported, Error> {
        let allowance = self.allowance(options)?;
        let tags: Vec<_> =
            read_list_file(yaml, "landmarks", limits, |list| list.items().map(|entry| self.read_tag(entry)).collect())?;

        let mut warnings = self.warnings.clone();
        if tags.iter().all(|tag| allowance.count(self.distances(tag.at.into())[0] - RANGE_UNIT) == 0) {
            warnings.push("no tag is far enough from the zones to earn full speed, or --horizon is too short".into());
        }

        let mut lines = vec![
            format!("# A site with {} and {}.", counted(self.zones.len(), "zone"), counted(tags.len(), "tag")),
            format!(
                "# To see it: cover-filter draw THIS_FILE{} -o site.svg",
                self.map.map_or("", |_| " --map MAP.yaml")
            ),
        ];
        lines.extend(self.notes.iter().chain(&warnings).map(|note| format!("# Note: {note}.")));
        self.add_environment(&mut lines);
        add_sensors(&mut lines, &tags, options);

        // What is left to go wrong is the size.
        let yaml = lines.join("\n") + "\n";
        Input::parse_within(&yaml, limits)?;
        Ok(Imported { yaml, warnings, notes: self.notes.clone() })
    }

    /// Checks the settings.
    pub(crate) fn allowance(&self, options: &LandmarkOptions) -> Result<Allowance, Error> {
        let (&LandmarkOptions { step, slack, horizon }, margin) = (options, self.options.margin);
        for (flag, metres, range) in [
            ("--step", step, Allowance::STEP_RANGE),
            ("--slack", slack, Allowance::SLACK_RANGE),
            ("--horizon", horizon, Allowance::HORIZON_RANGE),
            ("--margin", margin, Allowance::MARGIN_RANGE),
        ] {
            if !range.contains(&metres) {
                let (least, most) = range.into_inner();
                return Err(Error::invalid(None, format!("{flag} is from {least} to {most} metres, and not {metres}")));
            }
        }
        if let Some(Err(error)) = self.options.start.map(|start| self.check_near(start)) {
            return Err(Error::invalid(None, format!("--start: {error}")));
        }
        Ok(Allowance { step, slack, margin, horizon })
    }

    fn check_near(&self, point: Point) -> Result<(), FarOff> {
        match (self.map, self.distances(point.into())[0]) {
            (Some(map), _) => map.check_near(&[point]),
            (None, ..=FARTHEST_FROM_A_ZONE) => Ok(()),
            (None, metres) => Err(FarOff::Zones(metres)),
        }
    }

    fn read_tag(&self, entry: Cursor) -> Landmark {
        read_with_label(entry, "tag", "id", || {
            let errors_before = entry.error_count();
            let tag = read_landmark(entry);
            if let (true, Err(error)) = (entry.error_count() == errors_before, self.check_near(tag.at)) {
                entry.get("at").unwrap_or(entry).error(|| error.to_string());
            }
            tag
        })
    }

    fn add_environment(&self, lines: &mut Vec<String>) {
        let modes_up_to = |fastest: Speed| {
            let allowed = [FULL_SPEED].into_iter().chain(self.speeds.iter().copied()).filter(|&speed| speed <= fastest);
            flow_list(allowed.map(|speed| self.table.mode(speed)))
        };
        lines.extend([
            "format: 3".into(),
            "environment:".into(),
            comment_on_modes(&self.table).into(),
            format!("  modes: {}", modes_up_to(FULL_SPEED)),
            "  choose: earliest".into(),
            format!("  margin: {}  # Metres in which to brake.", self.options.margin),
            match self.options.start {
                Some(start) => format!("  start_at: {}  # The robot has to be here at each launch.", point(start)),
                None => "  # With no `start_at`, the robot is slow until its first sighting.".into(),
            },
            "  # A zone allows its limit and all slower ones. Corners are in metres.".into(),
            "  regions:".into(),
        ]);

        let name = |index: usize| key(self.names.name(index as u32), "    ");
        for (index, zone) in self.zones.iter().enumerate() {
            lines.push(format!("    {}", name(index)));
            lines.push(format!("      modes: {}", modes_up_to(zone.speed)));
            lines.push(format!("      outline: {}", points(&zone.outline)));
            if !zone.holes.is_empty() {
                lines.push("      holes:".into());
                lines.extend(zone.holes.iter().map(|hole| format!("        - {}", points(hole))));
            }
        }
        lines.push(format!("    {} {{}}", name(self.zones.len())));
    }
}

fn add_sensors(lines: &mut Vec<String>, tags: &[Landmark], options: &LandmarkOptions) {
    lines.extend([
        "sensors:".into(),
        "  wheels:".into(),
        "    kind: odometer".into(),
        format!("    step: {}  # Metres in one report. The observer's `step` has to be the same.", options.step),
        format!("    slack: {}  # Metres by which the reports may fall short on any stretch.", options.slack),
        "  tags:".into(),
        "    kind: landmark".into(),
        format!("    horizon: {}  # The farthest that the robot counts from, in metres.", options.horizon),
        "    landmarks:".into(),
    ]);
    lines.extend(tags.iter().map(|tag| format!("      - {}", tag_entry(tag))));
}

/// A tag as it stands in a description and in a file of tags.
pub(crate) fn tag_entry(tag: &Landmark) -> String {
    let is_number = tag.id.parse().is_ok_and(|number: u32| number.to_string() == tag.id);
    let id = if is_number { tag.id.as_str().into() } else { scalar(&tag.id) };
    let facing = tag.facing.map(|degrees| format!(", facing: {degrees}")).unwrap_or_default();
    format!("{{id: {id}, at: {}{facing}}}", point(tag.at))
}

/// With all its digits, since to round would move a zone.
fn point([x, y]: Point) -> String {
    format!("[{x}, {y}]")
}

fn points(corners: &[Point]) -> String {
    format!("[{}]", corners.iter().copied().map(point).collect::<Vec<_>>().join(", "))
}
