//! The parts of a page that no label should hide.

use std::ops::Range;

use super::borders::sides;
use super::scene::Rectangle;
use crate::base::geometry::Vector;

/// In pixels: the side of the squares into which the page is divided.
const SQUARE: f64 = 4.0;

/// All lengths are in pixels, from the upper left corner of the page.
pub(super) struct KeptVisible {
    columns: usize,
    rows: usize,
    is_kept: Vec<bool>,
}

impl KeptVisible {
    pub fn nothing(page: Vector) -> Self {
        let [columns, rows] = [page.x, page.y].map(|pixels| (pixels / SQUARE) as usize + 1);
        Self { columns, rows, is_kept: vec![false; columns * rows] }
    }

    pub fn add_line(&mut self, points: &[Vector]) {
        for ends in points.windows(2) {
            let way = ends[1] - ends[0];
            let steps = (way.length() / SQUARE).ceil().max(1.0);
            for point in (0..=steps as usize).map(|step| ends[0] + way * (step as f64 / steps)) {
                for row in squares(point.y, point.y, self.rows) {
                    self.add_span(row, point.x, point.x);
                }
            }
        }
    }

    pub fn add_polygon(&mut self, outline: &[Vector]) {
        // Where the sides cross the middle of each row. Between each two, the row is inside.
        let mut crossings = Vec::new();
        for [from, to] in sides(outline) {
            for row in squares(from.y.min(to.y), from.y.max(to.y), self.rows) {
                let y = (row as f64 + 0.5) * SQUARE;
                if (from.y > y) != (to.y > y) {
                    crossings.push((row, from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x)));
                }
            }
        }

        crossings.sort_by(|first, second| first.0.cmp(&second.0).then(first.1.total_cmp(&second.1)));
        for &[(row, left), (_, right)] in crossings.as_chunks().0 {
            self.add_span(row, left, right);
        }
    }

    fn add_span(&mut self, row: usize, left: f64, right: f64) {
        self.is_kept[row * self.columns..][squares(left, right, self.columns)].fill(true);
    }

    pub fn is_hidden_by(&self, label: &Rectangle) -> bool {
        let [low, high] = [-0.5, 0.5].map(|half| label.centre + label.size * half);
        let columns = squares(low.x, high.x, self.columns);
        squares(low.y, high.y, self.rows).any(|row| self.is_kept[row * self.columns..][columns.clone()].contains(&true))
    }
}

/// Those of `count` squares in a line that lie between two pixels.
fn squares(from: f64, to: f64, count: usize) -> Range<usize> {
    ((from / SQUARE) as usize).min(count)..((to / SQUARE + 1.0) as usize).min(count)
}
