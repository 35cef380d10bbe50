//! Where the outlines of two regions run together.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::geometry::Vector;

/// The sides of an outline, in both directions, by the bits of their coordinates.
pub(super) struct Sides(FxHashSet<[Key; 2]>);

type Key = [u64; 2];

fn key(point: Vector) -> Key {
    [point.x, point.y].map(f64::to_bits)
}

pub(super) fn sides(outline: &[Vector]) -> impl Iterator<Item = [Vector; 2]> {
    outline.iter().zip(outline.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

impl Sides {
    pub fn of(outline: &[Vector]) -> Self {
        Self(sides(outline).flat_map(|[from, to]| [[from, to].map(key), [to, from].map(key)]).collect())
    }

    /// The unbroken stretches of `outline` that these sides share.
    pub fn shared_with(&self, outline: &[Vector]) -> Vec<Vec<Vector>> {
        let mut stretches: Vec<Vec<Vector>> = Vec::new();
        // An outline leaves a border to go round a hole, and comes back to the corner where the stretch broke off.
        let mut ending_at = FxHashMap::default();
        for [from, to] in sides(outline).filter(|side| self.0.contains(&side.map(key))) {
            let stretch = ending_at.remove(&key(from)).unwrap_or(stretches.len());
            if stretch == stretches.len() {
                stretches.push(vec![from]);
            }
            stretches[stretch].push(to);
            ending_at.insert(key(to), stretch);
        }

        // The outline may have begun in the middle of a stretch.
        if let Some(before) = (1..stretches.len()).find(|&index| stretches[index].last() == stretches[0].first()) {
            let before = stretches.remove(before);
            stretches[0].splice(..1, before);
        }
        stretches
    }
}

pub(super) fn length(stretch: &[Vector]) -> f64 {
    stretch.windows(2).map(|ends| (ends[1] - ends[0]).length()).sum()
}

pub(super) fn area(outline: &[Vector]) -> f64 {
    sides(outline).map(|[from, to]| from.x * to.y - to.x * from.y).sum::<f64>().abs() / 2.0
}

/// The point that lies `share` of the way along `stretch`.
pub(super) fn along(stretch: &[Vector], share: f64) -> Vector {
    let mut left = share * length(stretch);
    for ends in stretch.windows(2) {
        let way = ends[1] - ends[0];
        if left < way.length() {
            return ends[0] + way.unit() * left;
        }
        left -= way.length();
    }
    stretch[stretch.len() - 1]
}
