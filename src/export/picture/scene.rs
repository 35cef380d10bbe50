//! Lays a picture out in pixels. No label overlaps a node or another label: the scale grows until each fits.

use std::f64::consts::TAU;

use unicode_width::UnicodeWidthChar;

use super::graph::{Edge, Node, Picture};
use super::layout;
use crate::base::geometry::{Vector, bounds_of, vector};
use crate::base::names::shortened;

pub(super) const FONT_SIZE: f64 = 13.0;
pub(super) const LINE_HEIGHT: f64 = 16.0;
const DOT_SIZE: f64 = 18.0;
const LOOP_SIZE: f64 = 46.0;
const SCALE_STEPS: i32 = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Rectangle {
    pub centre: Vector,
    pub size: Vector,
}

impl Rectangle {
    pub fn touches(&self, other: &Self, gap: f64) -> bool {
        let (apart, reach) = (self.centre - other.centre, (self.size + other.size) * 0.5);
        apart.x.abs() < reach.x + gap && apart.y.abs() < reach.y + gap
    }

    /// Where a ray from the centre leaves it.
    fn rim(&self, direction: Vector) -> Vector {
        let direction = direction.unit();
        self.centre + direction * (self.size.x / direction.x.abs()).min(self.size.y / direction.y.abs()) * 0.5
    }
}

/// A cubic Bézier curve.
pub(super) type Curve = [Vector; 4];

fn along([a, b, c, d]: &Curve, t: f64) -> Vector {
    let s = 1.0 - t;
    *a * s.powi(3) + *b * (3.0 * s * s * t) + *c * (3.0 * s * t * t) + *d * t.powi(3)
}

/// One line of text, as it is shown.
pub(super) struct Line {
    pub text: String,
    pub is_bold: bool,
}

pub(super) fn shown(text: &str) -> String {
    shortened(text, 60)
}

/// A generous guess, since the reader's font is not known.
pub(super) fn text_width(text: &str) -> f64 {
    let width = |letter: char| match letter {
        'i' | 'j' | 'l' | '.' | ',' | ' ' | '\'' | '/' => 0.38,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.05,
        _ if letter.is_ascii_lowercase() || letter.is_ascii_digit() || letter == '_' => 0.68,
        _ => 0.84 * letter.width().unwrap_or(1) as f64,
    };
    FONT_SIZE * text.chars().map(width).sum::<f64>()
}

pub(super) fn lines_of(node: &Node) -> Vec<Line> {
    let details = node.details.iter().map(|detail| Line {
        text: shown(&detail.text) + if detail.is_shared { " *" } else { "" },
        is_bold: detail.is_shared,
    });
    [Line { text: shown(&node.name), is_bold: true }].into_iter().chain(details).collect()
}

pub(super) fn block_size(node: &Node) -> Vector {
    let lines = lines_of(node);
    vector(lines.iter().map(|line| text_width(&line.text)).fold(0.0, f64::max), LINE_HEIGHT * lines.len() as f64)
}

pub(super) struct Scene {
    /// Whether nodes are dots with their text beside them, not boxes with it inside.
    pub has_dots: bool,
    pub nodes: Vec<Rectangle>,
    pub outlines: Vec<Vec<Vector>>,
    pub curves: Vec<Curve>,
    pub node_labels: Vec<Rectangle>,
    pub edge_labels: Vec<Option<Rectangle>>,
    /// How many labels had to go far from what they name.
    strays: usize,
}

impl Scene {
    pub fn of(picture: &Picture) -> Self {
        let positions = layout::positions(picture);
        let has_dots = picture.nodes.iter().all(|node| node.position.is_some() && node.outline.is_empty());
        let size =
            |node: &Node| if has_dots { vector(DOT_SIZE, DOT_SIZE) } else { block_size(node) + vector(16.0, 12.0) };
        let sizes: Vec<_> = picture.nodes.iter().map(size).collect();

        // At first, a typical node is a little more than its own size from its nearest neighbour.
        let nearest = |&point: &Vector| {
            positions.iter().map(|&other| (other - point).length()).filter(|&apart| apart > 1e-3).reduce(f64::min)
        };
        let mut gaps: Vec<_> = positions.iter().filter_map(nearest).collect();
        gaps.sort_by(f64::total_cmp);
        let extent = positions
            .iter()
            .chain(picture.nodes.iter().flat_map(|node| &node.outline))
            .map(|&point| (point - positions[0]).length());
        let room = Vector::mean(sizes.iter().copied()).length() + 55.0;
        let least_scale = (room / gaps.get(gaps.len() / 2).unwrap_or(&1.0)).min(6000.0 / extent.fold(1e-9, f64::max));

        let mut step = 0;
        loop {
            let scale = least_scale * 1.15f64.powi(step);
            let on_page = |point: &Vector| vector(point.x - positions[0].x, positions[0].y - point.y) * scale;
            let mut scene = Self {
                has_dots,
                nodes: Vec::new(),
                outlines: Vec::new(),
                curves: Vec::new(),
                node_labels: Vec::new(),
                edge_labels: Vec::new(),
                strays: 0,
            };
            scene.outlines = picture.nodes.iter().map(|node| node.outline.iter().map(on_page).collect()).collect();
            // Nodes that stand on one spot, as on different floors, are set side by side.
            for (position, &size) in positions.iter().zip(&sizes) {
                scene.nodes.push(nearest_free(
                    &scene.nodes,
                    Rectangle { centre: on_page(position), size },
                    if has_dots { 6.0 } else { 30.0 },
                ));
            }
            scene.curves = picture.edges.iter().map(|edge| scene.route(edge, picture)).collect();
            scene.place_labels(picture);
            if scene.strays == 0 || step == SCALE_STEPS {
                return scene;
            }
            step += 1;
        }
    }

    /// Bends an edge as little as will keep it off other nodes, and off its opposite.
    fn route(&self, edge: &Edge, picture: &Picture) -> Curve {
        let (from, to) = (&self.nodes[edge.from], &self.nodes[edge.to]);
        if edge.from == edge.to {
            let ends = picture.edges.iter().filter(|other| (other.from == edge.from) != (other.to == edge.from));
            let ways: Vec<_> =
                ends.map(|other| (self.nodes[other.from + other.to - edge.from].centre - from.centre).unit()).collect();
            let crowding = |way: &Vector| ways.iter().map(|other| other.dot(*way)).fold(-1.0, f64::max);
            let choices = (0..8).map(|eighth| Vector::at_angle(TAU * f64::from(eighth - 2) / 8.0));
            let way = choices.min_by(|a, b| crowding(a).total_cmp(&crowding(b))).unwrap_or_default();
            let [out, back] = [-0.35, 0.35].map(|turn| way.turned_by(Vector::at_angle(turn)));
            return [from.rim(out), from.rim(out) + out * LOOP_SIZE, from.rim(back) + back * LOOP_SIZE, from.rim(back)];
        }
        let has_opposite = picture.edges.iter().any(|other| (other.from, other.to) == (edge.to, edge.from));
        let bends: &[f64] =
            if has_opposite { &[0.16, 0.3, 0.45, 0.6] } else { &[0.0, 0.2, -0.2, 0.4, -0.4, 0.6, -0.6] };
        let curve = |bend: &f64| {
            let control = (from.centre + to.centre) * 0.5 + (to.centre - from.centre).left() * *bend;
            let (start, end) = (from.rim(control - from.centre), to.rim(control - to.centre));
            let control = (start + end) * 0.5 + (end - start).left() * *bend;
            [start, start + (control - start) * (2.0 / 3.0), end + (control - end) * (2.0 / 3.0), end]
        };
        let hits = |curve: &Curve| {
            let others = self.nodes.iter().enumerate().filter(|(index, _)| ![edge.from, edge.to].contains(index));
            let points: Vec<_> = samples(curve).collect();
            others.filter(|(_, node)| points.iter().any(|point| node.touches(point, 3.0))).count()
        };
        bends.iter().map(curve).min_by_key(hits).unwrap_or_default()
    }

    fn place_labels(&mut self, picture: &Picture) {
        let mut taken = self.nodes.clone();
        let ink: Vec<_> = self.curves.iter().flat_map(samples).collect();
        let mut place = |candidates: Vec<Rectangle>, ink_matters: bool| {
            let free = candidates.iter().filter(|candidate| !taken.iter().any(|other| other.touches(candidate, 2.0)));
            let best = free
                .min_by_key(|candidate| ink.iter().filter(|point| ink_matters && candidate.touches(point, 1.0)).count())
                .copied();
            self.strays += usize::from(best.is_none());
            let spot = best.unwrap_or_else(|| nearest_free(&taken, candidates[0], 2.0));
            taken.push(spot);
            spot
        };
        for (edge, curve) in picture.edges.iter().zip(&self.curves) {
            let size = vector(text_width(&shown(&edge.label)) + 4.0, LINE_HEIGHT - 1.0);
            let spots = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82]
                .map(|t| Rectangle { centre: along(curve, t), size });
            let beyond_loop = Rectangle { centre: spots[0].rim(spots[0].centre - self.nodes[edge.from].centre), size };
            let candidates = if edge.from == edge.to { vec![beyond_loop] } else { spots.to_vec() };
            self.edge_labels.push((!edge.label.is_empty()).then(|| place(candidates, false)));
        }
        for (node, &shape) in picture.nodes.iter().zip(&self.nodes) {
            let size = block_size(node);
            let orbit = Rectangle { size: shape.size + size + vector(6.0, 6.0), ..shape };
            let ways = [
                (0, -2),
                (0, 2),
                (2, 0),
                (-2, 0),
                (2, -2),
                (-2, -2),
                (2, 2),
                (-2, 2),
                (1, -2),
                (-1, -2),
                (1, 2),
                (-1, 2),
            ];
            let beside = |(x, y): (i32, i32)| Rectangle {
                centre: shape.centre + vector(orbit.size.x * f64::from(x), orbit.size.y * f64::from(y)) * 0.25,
                size,
            };
            self.node_labels.push(if self.has_dots {
                place(ways.map(beside).to_vec(), true)
            } else {
                Rectangle { size, ..shape }
            });
        }
    }

    /// The corners of the smallest rectangle that holds everything.
    pub fn bounds(&self) -> [Vector; 2] {
        let rectangles = self.nodes.iter().chain(&self.node_labels).chain(self.edge_labels.iter().flatten()).copied();
        let corners = rectangles
            .chain(self.curves.iter().flat_map(samples))
            .flat_map(|shape| [-0.5, 0.5].map(|half| shape.centre + shape.size * half));
        bounds_of(corners.chain(self.outlines.iter().flatten().copied()))
    }
}

/// The corners of the smallest rectangle that holds `points`, of which there is at least one.
fn samples(curve: &Curve) -> impl Iterator<Item = Rectangle> {
    (1..16).map(|step| Rectangle { centre: along(curve, f64::from(step) / 16.0), size: Vector::default() })
}

/// `wanted`, and then ever farther spots around it.
pub(super) fn spiral(wanted: Rectangle) -> impl Iterator<Item = Rectangle> {
    (0..).map(move |turn| Rectangle {
        centre: wanted.centre + Vector::at_angle(2.4 * f64::from(turn)) * (12.0 * f64::from(turn).sqrt()),
        ..wanted
    })
}

/// `wanted`, or else the first free spot on a spiral around it.
pub(super) fn nearest_free(taken: &[Rectangle], wanted: Rectangle, gap: f64) -> Rectangle {
    spiral(wanted).find(|spot| !taken.iter().any(|other| other.touches(spot, gap))).unwrap_or(wanted)
}
