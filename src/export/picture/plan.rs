//! Draws regions to scale, as a floor plan: each border is a line with its name on it, where a tag has to go.
//!
//! A label stands on what it names only if that is much larger. Otherwise it stands clear of all zones and borders.

use super::backdrop::SURROUND;
use super::borders::{Sides, along, area, length};
use super::graph::{Edge, Node, Picture};
use super::scene::{LINE_HEIGHT, Line, Rectangle, block_size, nearest_free, shown, spiral, text_width};
use super::svg::{INK, PAPER, node_text, page, paint, pair, rectangle, text};
use super::visible::KeptVisible;
use crate::base::geometry::{Vector, bounds_of, vector};
use crate::export::xml::escaped;
use crate::formats::yaml::number;

/// In pixels: the longer side of a plan with few regions.
const LEAST_SIDE: f64 = 900.0;
/// Pixels to the metre at which a door is wider than a label. A building gets them up to a side of [`WIDE_SCREEN`].
const READABLE_SCALE: f64 = 45.0;
const WIDE_SCREEN: f64 = 2400.0;
/// In pixels, however long and narrow the site.
const LONGEST_SIDE: f64 = 10_000.0;
/// In square pixels: what a region needs for its own label and those of its borders.
const ROOM_FOR_A_REGION: f64 = 30_000.0;
/// A border in more stretches than this has its name only on the longest.
const MOST_LABELS_OF_A_BORDER: usize = 6;
/// In pixels: a stretch this near to one that bears the border's name needs none.
const NEAR: f64 = 120.0;
/// The most of a border's length that its label may hide.
const HIDDEN_OF_A_BORDER: f64 = 0.4;
/// The most of a zone's area that its label may hide.
const HIDDEN_OF_A_ZONE: f64 = 0.1;
/// In pixels: how far a label goes to stand clear of the zones.
const LONGEST_LEADER: f64 = 300.0;
const BORDER_COLOUR: &str = "#b0001e";
const TAG_COLOUR: &str = "#00695c";
/// In pixels.
const TAG_SIZE: f64 = 11.0;
const ARROW_LENGTH: f64 = 26.0;
/// Stands for all that the robot cannot reach, where there is no map to show.
const OUT_OF_REACH: &str = "#9a9a9a";

/// The corners of the rectangle that a plan shows, in metres.
pub(super) fn bounds(picture: &Picture) -> [Vector; 2] {
    let points = picture.nodes.iter().flat_map(|node| node.outline.iter().chain(&node.position));
    let [low, high] = bounds_of(points.copied());
    let close = [low - vector(SURROUND, SURROUND), high + vector(SURROUND, SURROUND)];

    // Besides, it shows the whole building, or with no map the whole circle of each tag.
    let circle = |node: &Node| {
        let (centre, reach) = (node.position?, node.tag?.reach);
        Some([centre - vector(reach, reach), centre + vector(reach, reach)])
    };
    let wide: Vec<_> = match &picture.backdrop {
        Some(backdrop) => backdrop.bounds.into_iter().filter(|_| backdrop.is_shown_whole).collect(),
        None => picture.nodes.iter().filter_map(circle).flatten().collect(),
    };
    bounds_of(close.into_iter().chain(wide))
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
    border_lines: KeptVisible,
    zones: KeptVisible,
}

pub(super) fn write(picture: &Picture) -> String {
    let bounds = bounds(picture);
    let size = bounds[1] - bounds[0];
    let scale_for_labels = (ROOM_FOR_A_REGION * picture.nodes.len() as f64 / (size.x * size.y)).sqrt();
    let side = size.x.max(size.y);
    let scale =
        (READABLE_SCALE * side).clamp(LEAST_SIDE, WIDE_SCREEN).max(scale_for_labels * side).min(LONGEST_SIDE) / side;

    let [border_lines, zones] = [(); 2].map(|()| KeptVisible::nothing(size * scale));
    let (shapes, labels, taken) = Default::default();
    let mut plan = Plan { picture, bounds, scale, shapes, labels, taken, border_lines, zones };
    plan.add_ground();
    plan.add_tags();
    plan.add_axes();
    let lines: Vec<_> = picture
        .edges
        .iter()
        .zip(borders(picture))
        .map(|(edge, stretches)| plan.add_connection(edge, stretches))
        .collect();

    // The names of borders are placed first, since where they stand matters most.
    for (edge, stretches) in picture.edges.iter().zip(&lines).filter(|(edge, _)| !edge.label.is_empty()) {
        plan.add_name_of_border(&edge.label, stretches);
    }
    picture.nodes.iter().for_each(|node| plan.add_name_of_region(node));

    let corners = plan.taken.iter().flat_map(|label| [-0.5, 0.5].map(|half| label.centre + label.size * half));
    let extent = bounds_of(corners.chain([Vector::default(), size * scale]));
    page(picture, [plan.shapes, plan.labels].concat(), extent)
}

impl Plan<'_> {
    fn on_page(&self, point: Vector) -> Vector {
        vector(point.x - self.bounds[0].x, self.bounds[1].y - point.y) * self.scale
    }

    fn all_on_page(&self, points: &[Vector]) -> Vec<Vector> {
        points.iter().map(|&point| self.on_page(point)).collect()
    }

    fn points(&self, points: &[Vector]) -> String {
        points.iter().map(|&point| pair(self.on_page(point))).collect::<Vec<_>>().join(" ")
    }

    fn add_ground(&mut self) {
        let size = (self.bounds[1] - self.bounds[0]) * self.scale;
        let has_tags = self.picture.nodes.iter().any(|node| node.tag.is_some());
        let fill = if self.picture.backdrop.is_some() || has_tags { PAPER } else { OUT_OF_REACH };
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
        // The open floor is paler still, so that the zones stand out.
        let has_zones = self.picture.nodes.iter().any(is_zone);
        for node in self.picture.nodes.iter().filter(|node| !node.outline.is_empty()) {
            let opacity = match self.picture.backdrop {
                None => 1.0,
                Some(_) if has_zones && !is_zone(node) => 0.35,
                Some(_) => 0.85,
            };
            let style = format!(r#"fill="{}" fill-opacity="{opacity}""#, paint(&node.modes));
            let points = self.points(&node.outline);
            let holes: String = node.holes.iter().map(|hole| format!(" M{}z", self.points(hole))).collect();
            self.shapes.push(if holes.is_empty() {
                format!(r#"<polygon points="{points}" {style}/>"#)
            } else {
                format!(r#"<path d="M{points}z{holes}" fill-rule="evenodd" {style}/>"#)
            });
            if is_zone(node) {
                self.zones.add_polygon(&self.all_on_page(&node.outline));
            }
        }
    }

    /// Each tag as a dot, with an arrow for the way that it faces and a circle for how far it lets the robot go fast.
    fn add_tags(&mut self) {
        let (mut circles, mut marks) = (String::new(), Vec::new());
        for (at, tag) in self.picture.nodes.iter().filter_map(|node| node.position.zip(node.tag)) {
            let centre = self.on_page(at);
            circles +=
                &format!(r#"<circle cx="{:.1}" cy="{:.1}" r="{:.1}"/>"#, centre.x, centre.y, tag.reach * self.scale);

            if let Some(facing) = tag.facing {
                let tip = centre + vector(facing.x, -facing.y) * ARROW_LENGTH;
                let style = format!(r#"stroke="{INK}" stroke-width="1.5" marker-end="url(#arrow)""#);
                marks.push(format!(r#"<path d="M{} L{}" {style}/>"#, pair(centre), pair(tip)));
                self.taken.push(Rectangle { centre: tip, size: vector(TAG_SIZE, TAG_SIZE) });
            }
            let dot = Rectangle { centre, size: vector(TAG_SIZE, TAG_SIZE) };
            marks.push(rectangle(dot, TAG_SIZE, &format!(r#"fill="{TAG_COLOUR}" stroke="{PAPER}""#)));
            self.taken.push(dot);
        }

        if !circles.is_empty() {
            let size = (self.bounds[1] - self.bounds[0]) * self.scale;
            let frame = rectangle(Rectangle { centre: size * 0.5, size }, 0.0, "");
            let style =
                format!(r#"fill="{TAG_COLOUR}" fill-opacity="0.04" stroke="{TAG_COLOUR}" stroke-opacity="0.5""#);
            self.shapes.push(format!(
                r#"<clipPath id="plan">{frame}</clipPath><g clip-path="url(#plan)" {style}>{circles}</g>"#
            ));
            self.shapes.extend(marks);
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
            self.shapes.push(thin_line(edge, edge + outwards * 5.0, INK) + &text(centre, "middle", &line));
            self.taken.push(Rectangle { centre, size });
        }
    }

    /// A connection is drawn as its border. One that has none, or leads one way, is a line between the two regions.
    /// Returns what was drawn, in pixels.
    fn add_connection(&mut self, edge: &Edge, mut stretches: Vec<Vec<Vector>>) -> Vec<Vec<Vector>> {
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

        let lines: Vec<_> = stretches.iter().map(|stretch| self.all_on_page(stretch)).collect();
        lines.iter().for_each(|line| self.border_lines.add_line(line));
        lines
    }

    fn add_name_of_border(&mut self, name: &str, stretches: &[Vec<Vector>]) {
        let line = Line { text: shown(name), is_bold: true };
        let size = vector(text_width(&line.text) + 6.0, LINE_HEIGHT);

        let mut named: Vec<Vector> = Vec::new();
        for stretch in stretches {
            let spots = [0.5, 0.35, 0.65, 0.2, 0.8].map(|share| Rectangle { centre: along(stretch, share), size });
            let middle = spots[0].centre;
            if named.len() == MOST_LABELS_OF_A_BORDER || named.iter().any(|&other| (other - middle).length() < NEAR) {
                continue;
            }
            named.push(middle);

            let is_long = size.x <= HIDDEN_OF_A_BORDER * length(stretch);
            let on_it = spots.into_iter().find(|spot| is_long && self.is_free(spot));
            let label = on_it.unwrap_or_else(|| self.beside(spots[0], BORDER_COLOUR));
            let backing = rectangle(label, 3.0, &format!(r#"fill="{PAPER}" stroke="{BORDER_COLOUR}""#));
            self.add_label(label, name, backing + &text(label.centre, "middle", &line));
        }
    }

    fn add_name_of_region(&mut self, node: &Node) {
        let size = block_size(node);
        let wanted =
            Rectangle { centre: self.on_page(node.position.unwrap_or_default()), size: size + vector(8.0, 4.0) };

        // The label of a region with no outline is all that shows it.
        let is_large = wanted.size.x * wanted.size.y <= HIDDEN_OF_A_ZONE * area(&node.outline) * self.scale.powi(2);
        let hides_little = !self.border_lines.is_hidden_by(&wanted) && (is_large || !self.zones.is_hidden_by(&wanted));
        let stays = self.is_free(&wanted) && (node.outline.is_empty() || hides_little);
        let label = if stays { wanted } else { self.beside(wanted, if node.tag.is_some() { TAG_COLOUR } else { INK }) };

        let fill = if node.outline.is_empty() && node.tag.is_none() { paint(&node.modes) } else { PAPER.into() };
        let is_marked = node.is_start && !self.picture.nodes.iter().all(|node| node.is_start);
        let width = if is_marked { 3.0 } else { 0.5 };
        let backing = rectangle(label, 7.0, &format!(r#"fill="{fill}" stroke="{INK}" stroke-width="{width}""#));
        self.add_label(label, &node.name, backing + &node_text(node, Rectangle { size, ..label }));
    }

    fn add_label(&mut self, label: Rectangle, title: &str, contents: String) {
        self.taken.push(label);
        self.labels.push(format!("<g><title>{}</title>{contents}</g>", escaped(title)));
    }

    fn is_free(&self, label: &Rectangle) -> bool {
        !self.taken.iter().any(|other| other.touches(label, 2.0))
    }

    /// The nearest room for a label that hides no border and, if it can, no zone. A line leads from it to `wanted`.
    fn beside(&mut self, wanted: Rectangle, colour: &str) -> Rectangle {
        let dot = Rectangle { size: vector(6.0, 6.0), ..wanted };
        self.taken.push(dot);

        let nearby = || spiral(wanted).take_while(|spot| (spot.centre - wanted.centre).length() <= LONGEST_LEADER);
        let is_clear = |spot: &Rectangle| !self.border_lines.is_hidden_by(spot) && self.is_free(spot);
        let clear = nearby().find(|spot| !self.zones.is_hidden_by(spot) && is_clear(spot));
        let label = clear.or_else(|| nearby().find(is_clear)).unwrap_or_else(|| nearest_free(&self.taken, wanted, 2.0));

        let style = format!(r#"fill="{colour}" stroke="{PAPER}""#);
        self.shapes.push(thin_line(wanted.centre, label.centre, colour) + &rectangle(dot, 3.0, &style));
        label
    }
}

/// Whether the region lacks the first mode, which in an imported map is the highest speed.
fn is_zone(node: &Node) -> bool {
    !node.modes.contains(&0)
}

fn thin_line(from: Vector, to: Vector, colour: &str) -> String {
    format!(r#"<path d="M{} L{}" stroke="{colour}"/>"#, pair(from), pair(to))
}
