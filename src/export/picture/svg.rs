//! Writes a laid-out picture as SVG. It has its own light background, so it reads on any page.

use super::colours::{DISTINCT_COLOURS, fill_of};
use super::graph::{Node, Picture};
use super::scene::{FONT_SIZE, LINE_HEIGHT, Line, Rectangle, Scene, lines_of, shown, text_width};
use crate::base::geometry::{Vector, vector};
use crate::base::rows::into_set;
use crate::export::xml::escaped;

pub(super) const PAPER: &str = "#fcfcfa";
pub(super) const INK: &str = "#1a1a1a";
const MARGIN: f64 = 20.0;
const ROW: f64 = 22.0;
const MOST_LEGEND_MODES: usize = 40;

pub(super) fn pair(point: Vector) -> String {
    format!("{:.1},{:.1}", point.x, point.y)
}

pub(super) fn rectangle(shape: Rectangle, rounding: f64, style: &str) -> String {
    let corner = shape.centre - shape.size * 0.5;
    format!(
        r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{rounding}" {style}/>"#,
        corner.x, corner.y, shape.size.x, shape.size.y
    )
}

/// One line whose middle height is at `at`.
pub(super) fn text(at: Vector, anchor: &str, line: &Line) -> String {
    let weight = if line.is_bold { r#" font-weight="bold""# } else { "" };
    format!(
        r#"<text x="{:.1}" y="{:.1}" text-anchor="{anchor}"{weight}>{}</text>"#,
        at.x,
        at.y + 0.35 * FONT_SIZE,
        escaped(&line.text)
    )
}

fn plain(text: &str) -> Line {
    Line { text: shown(text), is_bold: false }
}

fn stripes_of(modes: &[u32]) -> Vec<u32> {
    into_set(modes.iter().map(|mode| mode % DISTINCT_COLOURS as u32).collect())
}

fn pattern_id(stripes: &[u32]) -> String {
    stripes.iter().fold("stripes".into(), |id, mode| format!("{id}{mode}"))
}

pub(super) fn paint(modes: &[u32]) -> String {
    match &stripes_of(modes)[..] {
        [mode] => fill_of(*mode),
        stripes => format!("url(#{})", pattern_id(stripes)),
    }
}

fn definitions(picture: &Picture) -> String {
    let mut text = format!(
        r#"<defs><marker id="arrow" viewBox="0 0 10 10" refX="9.5" refY="5" markerWidth="8" markerHeight="8" orient="auto"><path d="M0,1 L10,5 L0,9 z" fill="{INK}"/></marker>"#
    );
    for stripes in into_set(picture.nodes.iter().map(|node| stripes_of(&node.modes)).collect())
        .iter()
        .filter(|stripes| stripes.len() > 1)
    {
        let width = 7 * stripes.len();
        text += &format!(
            r#"<pattern id="{}" width="{width}" height="40" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">"#,
            pattern_id(stripes)
        );
        text.extend(stripes.iter().enumerate().map(|(index, &mode)| {
            format!(r#"<rect x="{}" width="{width}" height="40" fill="{}"/>"#, 7 * index, fill_of(mode))
        }));
        text += "</pattern>";
    }
    text + "</defs>"
}

fn graph(picture: &Picture, scene: &Scene) -> Vec<String> {
    let mut parts = Vec::new();
    for (node, outline) in picture.nodes.iter().zip(&scene.outlines).filter(|(_, outline)| !outline.is_empty()) {
        let points: Vec<_> = outline.iter().copied().map(pair).collect();
        parts.push(format!(
            r#"<polygon points="{}" fill="{}" stroke="{INK}" stroke-width="1.5"/>"#,
            points.join(" "),
            paint(&node.modes)
        ));
    }
    for (edge, curve) in picture.edges.iter().zip(&scene.curves) {
        let [start, first, second, end] = curve.map(pair);
        let arrow = if edge.has_arrow { r#" marker-end="url(#arrow)""# } else { "" };
        parts.push(format!(
            r#"<path d="M{start} C{first} {second} {end}" fill="none" stroke="{INK}" stroke-width="1.3"{arrow}/>"#
        ));
    }
    for (edge, label) in
        picture.edges.iter().zip(&scene.edge_labels).filter_map(|(edge, label)| Some((edge, (*label)?)))
    {
        let backing = rectangle(label, 3.0, &format!(r#"fill="{PAPER}""#));
        parts.push(format!(
            "<g><title>{}</title>{backing}{}</g>",
            escaped(&edge.label),
            text(label.centre, "middle", &plain(&edge.label))
        ));
    }
    for ((node, &shape), &label) in picture.nodes.iter().zip(&scene.nodes).zip(&scene.node_labels) {
        let fill = if node.outline.is_empty() { paint(&node.modes) } else { PAPER.into() };
        let style = format!(r#"fill="{fill}" stroke="{INK}" stroke-width="{}""#, if node.is_start { 3.5 } else { 1.0 });
        // The title holds the name exactly, where the label may have had to spell it out or cut it short.
        let mut group = format!("<g><title>{}</title>{}", escaped(&node.name), rectangle(shape, 9.0, &style));
        if scene.has_dots {
            group += &rectangle(label, 3.0, &format!(r#"fill="{PAPER}" opacity="0.8""#));
        }
        parts.push(group + &node_text(node, label) + "</g>");
    }
    parts
}

/// A node's name and details, which fill `label`.
pub(super) fn node_text(node: &Node, label: Rectangle) -> String {
    let top = label.centre - vector(0.0, (label.size.y - LINE_HEIGHT) / 2.0);
    let row = |(line, row): (&Line, u32)| text(top + vector(0.0, LINE_HEIGHT * f64::from(row)), "middle", line);
    lines_of(node).iter().zip(0..).map(row).collect()
}

/// Adds the legend from `start` down, within `width` where it can. Returns its lower right corner.
fn legend(picture: &Picture, start: Vector, width: f64, parts: &mut Vec<String>) -> Vector {
    let (mut at, mut right) = (start, start.x);
    let used = into_set(picture.nodes.iter().flat_map(|node| node.modes.iter().copied()).collect());
    for &mode in used.iter().take(MOST_LEGEND_MODES) {
        let line = plain(&picture.modes[mode as usize]);
        let length = 34.0 + text_width(&line.text);
        if at.x > start.x && at.x + length > start.x + width {
            at = vector(start.x, at.y + ROW);
        }
        let swatch = Rectangle { centre: at + vector(7.0, 0.0), size: vector(14.0, 14.0) };
        parts.push(
            rectangle(swatch, 3.0, &format!(r#"fill="{}" stroke="{INK}""#, fill_of(mode)))
                + &text(at + vector(20.0, 0.0), "start", &line),
        );
        at.x += length;
        right = right.max(at.x);
    }
    for &note in &picture.notes {
        at = vector(start.x, at.y + ROW);
        parts.push(text(at, "start", &Line { text: note.into(), is_bold: false }));
        right = right.max(at.x + 0.9 * text_width(note));
    }
    vector(right, at.y + ROW / 2.0)
}

pub(super) fn write(picture: &Picture, scene: &Scene) -> String {
    page(picture, graph(picture, scene), scene.bounds())
}

/// The whole file: `parts`, which lie between the corners `low` and `high`, with a title above and a legend below.
pub(super) fn page(picture: &Picture, mut parts: Vec<String>, [low, high]: [Vector; 2]) -> String {
    parts.push(text(low - vector(0.0, ROW), "start", &Line { text: picture.title.clone(), is_bold: true }));
    let end = legend(picture, vector(low.x, high.y + 1.2 * ROW), (high.x - low.x).max(400.0), &mut parts);
    let corner = low - vector(MARGIN, MARGIN + ROW + 4.0);
    let size =
        vector(high.x.max(end.x).max(low.x + text_width(&picture.title)) + MARGIN, end.y + MARGIN / 2.0) - corner;
    let page = rectangle(Rectangle { centre: corner + size * 0.5, size }, 10.0, &format!(r#"fill="{PAPER}""#));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{2:.0}\" height=\"{3:.0}\" viewBox=\"{:.1} {:.1} {:.1} {:.1}\" \
         font-family=\"sans-serif\" font-size=\"{FONT_SIZE}\" fill=\"{INK}\">\n<title>{}</title>\n{}\n{page}\n{}\n</svg>\n",
        corner.x,
        corner.y,
        size.x,
        size.y,
        escaped(&picture.title),
        definitions(picture),
        parts.join("\n")
    )
}
