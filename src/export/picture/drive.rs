//! Draws the path of a recorded drive over the regions, coloured by the mode that the robot was given.

use super::backdrop::Backdrop;
use super::colours::fill_of;
use super::graph::{Node, Picture};
use super::scene::{Line, Rectangle};
use super::svg::{INK, PAPER, page, pair, rectangle, text};
use crate::base::Error;
use crate::base::geometry::{Vector, bounds_of, vector};
use crate::base::names::Names;
use crate::export::xml::escaped;
use crate::formats::yaml::number;
use crate::import::OccupancyGrid;

/// In metres: how much is shown around the path and the areas.
const SURROUND: f64 = 1.0;
/// In pixels: the longer side.
const SIDE: f64 = 1000.0;
const FORBIDDEN: &str = "#d0001e";
/// Stands for all that lies in no area, where there is no map to show.
const OUTSIDE: &str = "#e4e4e4";

/// A region or a zone.
#[derive(Debug)]
pub(crate) struct Area {
    pub name: String,
    pub outline: Vec<[f64; 2]>,
    pub holes: Vec<Vec<[f64; 2]>>,
    /// The modes that it does not allow.
    pub forbidden: Vec<u32>,
}

/// A part of the path that is all of one colour.
#[derive(Debug)]
pub(crate) struct Stretch {
    pub mode: u32,
    pub is_forbidden: bool,
    pub points: Vec<Vector>,
}

pub(crate) struct DrivePicture<'a> {
    pub title: String,
    pub modes: &'a Names,
    pub areas: &'a [Area],
    /// Each with its id.
    pub tags: &'a [(String, Vector)],
    pub stretches: &'a [Stretch],
    pub map: Option<&'a OccupancyGrid>,
}

/// From metres to pixels.
struct Frame {
    bounds: [Vector; 2],
    scale: f64,
}

impl Frame {
    fn on_page(&self, point: Vector) -> Vector {
        vector(point.x - self.bounds[0].x, self.bounds[1].y - point.y) * self.scale
    }

    fn points(&self, points: &[Vector]) -> String {
        points.iter().map(|&point| pair(self.on_page(point))).collect::<Vec<_>>().join(" ")
    }

    fn size(&self) -> Vector {
        (self.bounds[1] - self.bounds[0]) * self.scale
    }
}

impl DrivePicture<'_> {
    pub fn to_svg(&self) -> Result<String, Error> {
        let outlines = self.areas.iter().flat_map(|area| &area.outline).map(|&corner| corner.into());
        let path = self.stretches.iter().flat_map(|stretch| &stretch.points).copied();
        let mut points = path.chain(outlines).chain(self.tags.iter().map(|&(_, at)| at)).peekable();
        let [low, high] = if points.peek().is_some() { bounds_of(points) } else { Default::default() };
        let bounds = [low - vector(SURROUND, SURROUND), high + vector(SURROUND, SURROUND)];
        let extent = bounds[1] - bounds[0];
        let frame = Frame { bounds, scale: SIDE / extent.x.max(extent.y) };

        let parts = [self.ground(&frame)?, self.path(&frame), self.tags(&frame), vec![scale_bar(&frame)]].concat();
        Ok(page(&self.legend(), parts, [Vector::default(), frame.size() + vector(0.0, 24.0)]))
    }

    /// It is all grey, so that only the path has colours.
    fn ground(&self, frame: &Frame) -> Result<Vec<String>, Error> {
        let whole = Rectangle { centre: frame.size() * 0.5, size: frame.size() };
        let mut parts = vec![rectangle(whole, 0.0, &format!(r#"fill="{OUTSIDE}""#))];
        if let Some(map) = self.map {
            let Backdrop { bounds: [low, high], data_url, .. } = Backdrop::of(map, frame.bounds)?;
            let (corner, size) = (frame.on_page(vector(low.x, high.y)), (high - low) * frame.scale);
            parts.push(format!(
                r#"<image x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" preserveAspectRatio="none" href="{data_url}"/>"#,
                corner.x, corner.y, size.x, size.y
            ));
        }

        let mut areas: Vec<_> = self.areas.iter().collect();
        areas.sort_by_key(|area| area.forbidden.len());
        for area in areas {
            let shade = 255 - 150 * area.forbidden.len() / self.modes.len().max(1);
            let opacity = if self.map.is_some() { 0.7 } else { 1.0 };
            let ring = |corners: &Vec<[f64; 2]>| {
                format!("M{}z", frame.points(&Vec::from_iter(corners.iter().map(|&corner| corner.into()))))
            };
            parts.push(format!(
                r##"<path d="{}" fill-rule="evenodd" fill="#{shade:02x}{shade:02x}{shade:02x}" fill-opacity="{opacity}"><title>{}</title></path>"##,
                [&area.outline].into_iter().chain(&area.holes).map(ring).collect::<String>(),
                escaped(&area.name)
            ));
        }
        Ok(parts)
    }

    fn path(&self, frame: &Frame) -> Vec<String> {
        let line = |stretch: &Stretch, colour: &str, width: u32| {
            let (points, mode) = (frame.points(&stretch.points), escaped(self.modes.name(stretch.mode)));
            format!(
                r#"<polyline points="{points}" stroke="{colour}" stroke-width="{width}"><title>{mode}</title></polyline>"#
            )
        };
        let (forbidden, allowed): (Vec<_>, Vec<_>) = self.stretches.iter().partition(|stretch| stretch.is_forbidden);

        // What is forbidden goes on top, where a later pass cannot hide it.
        let mut parts = vec![r#"<g fill="none" stroke-linecap="round" stroke-linejoin="round">"#.to_owned()];
        parts.extend(allowed.iter().map(|stretch| line(stretch, &fill_of(stretch.mode), 4)));
        parts.extend(forbidden.iter().map(|stretch| line(stretch, FORBIDDEN, 11)));
        parts.extend(forbidden.iter().map(|stretch| line(stretch, &fill_of(stretch.mode), 4)));
        parts.push("</g>".into());

        parts.extend(self.stretches.first().map(|first| {
            let ring = Rectangle { centre: frame.on_page(first.points[0]), size: vector(12.0, 12.0) };
            rectangle(ring, 6.0, &format!(r#"fill="{PAPER}" stroke="{INK}" stroke-width="2""#))
        }));
        parts
    }

    fn tags(&self, frame: &Frame) -> Vec<String> {
        let tag = |(id, at): &(String, Vector)| {
            let square = Rectangle { centre: frame.on_page(*at), size: vector(10.0, 10.0) };
            let square = rectangle(square, 0.0, &format!(r#"fill="{INK}" stroke="{PAPER}" stroke-width="2""#));
            format!("<g><title>{}</title>{square}</g>", escaped(id))
        };
        self.tags.iter().map(tag).collect()
    }

    /// A picture of nothing, with the title and the legend of this one.
    fn legend(&self) -> Picture {
        let name = |mode: &str| if mode.is_empty() { "no mode".into() } else { mode.into() };
        Picture {
            title: self.title.clone(),
            nodes: self.stretches.iter().map(|stretch| Node { modes: vec![stretch.mode], ..Node::default() }).collect(),
            edges: Vec::new(),
            modes: self.modes.iter().map(name).collect(),
            notes: ["Darker ground allows fewer modes. Red edge: a mode that the place forbids. Ring: start."]
                .into_iter()
                .chain((!self.tags.is_empty()).then_some("Black square: a tag."))
                .collect(),
            is_plan: true,
            backdrop: None,
        }
    }
}

/// A round number of metres, below the picture.
fn scale_bar(frame: &Frame) -> String {
    let metres = 10_f64.powf((300.0 / frame.scale).log10().floor());
    let from = vector(0.0, frame.size().y + 14.0);
    let to = from + vector(metres * frame.scale, 0.0);
    let label = text(to + vector(6.0, 0.0), "start", &Line { text: format!("{} m", number(metres)), is_bold: false });
    format!(r#"<path d="M{} L{}" stroke="{INK}" stroke-width="3"/>{label}"#, pair(from), pair(to))
}
