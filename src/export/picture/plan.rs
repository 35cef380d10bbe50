//! Draws regions to scale, as a floor plan: each border is a line with its name on it, where a tag has to go.

use super::borders::{Sides, along, length};
use super::graph::{Edge, Picture};
use super::scene::{LINE_HEIGHT, Line, Rectangle, block_size, bounds_of, nearest_free, shown, text_width};
use super::svg::{INK, PAPER, node_text, page, paint, pair, rectangle, text};
use crate::base::geometry::{Vector, vector};
use crate::export::xml::escaped;
use crate::formats::yaml::number;

/// In metres: how much of the map is shown around the regions.
const SURROUND: f64 = 1.0;
/// In pixels: the longer side of a plan with few regions.
const LEAST_SIDE: f64 = 900.0;
/// In pixels, however long and narrow the site.
const LONGEST_SIDE: f64 = 10_000.0;
/// In square pixels: what a region needs for its own label and those of its borders.
const ROOM_FOR_A_REGION: f64 = 30_000.0;
/// A border in more stretches than this has its name only on the longest.
const MOST_LABELS_OF_A_BORDER: usize = 6;
const BORDER_COLOUR: &str = "#b0001e";
/// Stands for all that the robot cannot reach, where there is no map to show.
const OUT_OF_REACH: &str = "#9a9a9a";

/// The corners of the rectangle that a plan shows, in metres.
pub(super) fn bounds(picture: &Picture) -> [Vector; 2] {
    let points = picture.nodes.iter().flat_map(|node| node.outline.iter().chain(&node.position));
    let [low, high] = bounds_of(points.copied());
    [low - vector(SURROUND, SURROUND), high + vector(SURROUND, SURROUND)]
}

/// For each edge, the stretches that the outlines of its ends share, longest first.
pub(super) fn borders(picture: &Picture) -> Vec<Vec<Vec<Vector>>> {
    let sides: Vec<_> = picture.nodes.iter().map(|node| Sides::of(&node.outline)).collect();
    let border = |edge: &Edge| {
        let mut ends = [edge.from, edge.to];
        ends.sort_by_key(|&end| picture.nodes[end].outline.len());
        let [simpler, other] = ends;

        let mut stretches = sides[other].shared_with(&picture.nodes[simpler].outline);
        stretches.sort_by(|first, second| length(second).total_cmp(&length(first)));
        stretches
    };
    picture.edges.iter().map(border).collect()
}

struct Plan<'a> {
    picture: &'a Picture,
    /// In metres.
    bounds: [Vector; 2],
    /// Pixels to the metre.
    scale: f64,
    /// Drawn first.
    shapes: Vec<String>,
    /// Drawn over the shapes.
    labels: Vec<String>,
    taken: Vec<Rectangle>,
}

pub(super) fn write(picture: &Picture) -> String {
    let bounds = bounds(picture);
    let size = bounds[1] - bounds[0];
    let scale_for_labels = (ROOM_FOR_A_REGION * picture.nodes.len() as f64 / (size.x * size.y)).sqrt();
    let scale = (LEAST_SIDE / size.x.max(size.y)).max(scale_for_labels).min(LONGEST_SIDE / size.x.max(size.y));

    let mut plan = Plan { picture, bounds, scale, shapes: Vec::new(), labels: Vec::new(), taken: Vec::new() };
    plan.add_ground();
    plan.add_axes();
    // The names of borders are placed first, since where they stand matters most.
    for (edge, stretches) in picture.edges.iter().zip(borders(picture)) {
        plan.add_connection(edge, stretches);
    }
    plan.add_names_of_regions();

    let corners = plan.taken.iter().flat_map(|label| [-0.5, 0.5].map(|half| label.centre + label.size * half));
    let extent = bounds_of(corners.chain([Vector::default(), size * scale]));
    page(picture, [plan.shapes, plan.labels].concat(), extent)
}

impl Plan<'_> {
    fn on_page(&self, point: Vector) -> Vector {
        vector(point.x - self.bounds[0].x, self.bounds[1].y - point.y) * self.scale
    }

    fn points(&self, points: &[Vector]) -> String {
        points.iter().map(|&point| pair(self.on_page(point))).collect::<Vec<_>>().join(" ")
    }

    fn add_ground(&mut self) {
        let size = (self.bounds[1] - self.bounds[0]) * self.scale;
        let fill = if self.picture.backdrop.is_some() { PAPER } else { OUT_OF_REACH };
        self.shapes.push(rectangle(Rectangle { centre: size * 0.5, size }, 0.0, &format!(r#"fill="{fill}""#)));

        if let Some(backdrop) = &self.picture.backdrop {
            let [low, high] = backdrop.bounds;
            let (corner, size) = (self.on_page(vector(low.x, high.y)), (high - low) * self.scale);
            self.shapes.push(format!(
                r#"<image x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" preserveAspectRatio="none" href="{}"/>"#,
                corner.x, corner.y, size.x, size.y, backdrop.data_url
            ));
        }

        // An outline that was written by hand may well cover walls, which should show through.
        let opacity = if self.picture.backdrop.is_some() { 0.75 } else { 1.0 };
        for node in self.picture.nodes.iter().filter(|node| !node.outline.is_empty()) {
            let (points, fill) = (self.points(&node.outline), paint(&node.modes));
            self.shapes.push(format!(r#"<polygon points="{points}" fill="{fill}" fill-opacity="{opacity}"/>"#));
        }
    }

    /// Coordinates along the lower and the left edge, at round numbers about 80 pixels apart.
    fn add_axes(&mut self) {
        let least = 60.0 / self.scale;
        let power = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter().find(|&step| step >= least);
        let step = step.unwrap_or(10.0 * power);
        let marks =
            |from: f64, to: f64| ((from / step).ceil() as i64..=(to / step).floor() as i64).map(|n| n as f64 * step);

        let [low, high] = self.bounds;
        let below = marks(low.x, high.x).map(|x| (x, vector(x, low.y), vector(0.0, 1.0)));
        let beside = marks(low.y, high.y).map(|y| (y, vector(low.x, y), vector(-1.0, 0.0)));
        for (metres, point, outwards) in below.chain(beside) {
            let line = Line { text: number(metres), is_bold: false };
            let (edge, size) = (self.on_page(point), vector(text_width(&line.text), LINE_HEIGHT));
            let centre = edge + outwards * (7.0 + size.dot(outwards).abs() / 2.0);
            self.shapes.push(thin_line(edge, edge + outwards * 5.0) + &text(centre, "middle", &line));
            self.taken.push(Rectangle { centre, size });
        }
    }

    /// A connection is drawn as its border. One that has none, or leads one way, is a line between the two regions.
    fn add_connection(&mut self, edge: &Edge, mut stretches: Vec<Vec<Vector>>) {
        if stretches.is_empty() || edge.has_arrow {
            let ends = [edge.from, edge.to].map(|end| self.picture.nodes[end].position.unwrap_or_default());
            let arrow = if edge.has_arrow { r#" marker-mid="url(#arrow)""# } else { "" };
            let points = self.points(&[ends[0], along(&ends, 0.7), ends[1]]);
            self.shapes.push(format!(r#"<polyline points="{points}" stroke="{INK}" stroke-width="1.3"{arrow}/>"#));
            stretches = vec![ends.into()];
        } else {
            let style = format!(r#"fill="none" stroke="{BORDER_COLOUR}" stroke-width="3" stroke-linejoin="round""#);
            let lines: Vec<_> =
                stretches.iter().map(|line| format!(r#"<polyline points="{}" {style}/>"#, self.points(line))).collect();
            self.shapes.extend(lines);
        }

        for stretch in stretches.iter().take(MOST_LABELS_OF_A_BORDER).filter(|_| !edge.label.is_empty()) {
            let line = Line { text: shown(&edge.label), is_bold: true };
            let spots = [0.5, 0.35, 0.65, 0.2, 0.8].map(|share| along(stretch, share));
            let label = self.place(&spots, vector(text_width(&line.text) + 6.0, LINE_HEIGHT));
            let backing = rectangle(label, 3.0, &format!(r#"fill="{PAPER}" stroke="{BORDER_COLOUR}""#));
            let title = escaped(&edge.label);
            self.labels.push(format!("<g><title>{title}</title>{backing}{}</g>", text(label.centre, "middle", &line)));
        }
    }

    fn add_names_of_regions(&mut self) {
        for node in &self.picture.nodes {
            let size = block_size(node);
            let shape = self.place(&[node.position.unwrap_or_default()], size + vector(8.0, 4.0));
            let fill = if node.outline.is_empty() { paint(&node.modes) } else { PAPER.into() };
            let width = if node.is_start { 3.0 } else { 0.5 };
            let backing = rectangle(shape, 7.0, &format!(r#"fill="{fill}" stroke="{INK}" stroke-width="{width}""#));
            let lines = node_text(node, Rectangle { size, ..shape });
            self.labels.push(format!("<g><title>{}</title>{backing}{lines}</g>", escaped(&node.name)));
        }
    }

    /// Room for a label at the first of `spots` that has it, or else nearby, with a line that leads to it.
    fn place(&mut self, spots: &[Vector], size: Vector) -> Rectangle {
        let wanted: Vec<_> = spots.iter().map(|&spot| Rectangle { centre: self.on_page(spot), size }).collect();
        let free = wanted.iter().find(|label| !self.taken.iter().any(|other| other.touches(label, 2.0))).copied();
        let label = free.unwrap_or_else(|| nearest_free(&self.taken, wanted[0], 2.0));
        if free.is_none() {
            self.shapes.push(thin_line(wanted[0].centre, label.centre));
        }
        self.taken.push(label);
        label
    }
}

fn thin_line(from: Vector, to: Vector) -> String {
    format!(r#"<path d="M{} L{}" stroke="{INK}"/>"#, pair(from), pair(to))
}
