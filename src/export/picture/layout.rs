//! Where each node goes: at its own position, or else where its distances on the page best match
//! those in the graph (stress majorisation).

use super::Picture;
use crate::base::geometry::{Vector, vector};

/// In metres with y up if every node has a position; otherwise in edge lengths.
pub(super) fn positions(picture: &Picture) -> Vec<Vector> {
    if let Some(all) = picture.nodes.iter().map(|node| node.position).collect() {
        return all;
    }
    let hops = hops(picture);
    let attempts = (2_000 / hops.len().pow(2)).clamp(1, 8) as u64;
    let layouts = (0..attempts).map(|seed| relax(picture, &hops, seed));
    let mut best = layouts.min_by(|a, b| stress(a, &hops).total_cmp(&stress(b, &hops))).unwrap_or_default();
    if picture.nodes.iter().all(|node| node.position.is_none()) {
        lay_flat(&mut best);
    }
    best
}

/// Shortest ways, ignoring direction. Separate parts are put a little further apart than any two nodes.
fn hops(picture: &Picture) -> Vec<Vec<f64>> {
    let count = picture.nodes.len();
    let mut neighbours = vec![Vec::new(); count];
    for edge in &picture.edges {
        neighbours[edge.from].push(edge.to);
        neighbours[edge.to].push(edge.from);
    }
    let from = |source: usize| {
        let mut found = vec![None; count];
        let mut queue = std::collections::VecDeque::from([(source, 0.0)]);
        while let Some((node, distance)) = queue.pop_front() {
            if found[node].is_none() {
                found[node] = Some(distance);
                queue.extend(neighbours[node].iter().map(|&next| (next, distance + 1.0)));
            }
        }
        found
    };
    let found: Vec<_> = (0..count).map(from).collect();
    let apart =
        1.0 + found.iter().flatten().flatten().fold((count as f64).sqrt() / 2.0, |most, &distance| most.max(distance));
    found.into_iter().map(|row| row.into_iter().map(|distance| distance.unwrap_or(apart)).collect()).collect()
}

/// Nodes with a position of their own stay there, and set the length of an edge.
fn relax(picture: &Picture, hops: &[Vec<f64>], seed: u64) -> Vec<Vector> {
    let length = |edge: &super::graph::Edge| {
        Some((picture.nodes[edge.from].position? - picture.nodes[edge.to].position?).length())
    };
    let lengths: Vec<f64> = picture.edges.iter().filter_map(length).filter(|&length| length > 0.0).collect();
    let unit = if lengths.is_empty() { 1.0 } else { lengths.iter().sum::<f64>() / lengths.len() as f64 };
    let mut random = fastrand::Rng::with_seed(seed);
    let mut points: Vec<_> =
        picture.nodes.iter().map(|node| node.position.unwrap_or_else(|| vector(random.f64(), random.f64()))).collect();
    for _ in 0..200 {
        for node in (0..points.len()).filter(|&node| picture.nodes[node].position.is_none()) {
            let (mut sum, mut total) = (Vector::default(), 0.0);
            for (&other, &distance) in points.iter().zip(&hops[node]).filter(|(_, distance)| **distance > 0.0) {
                let (weight, away) = (distance.powi(-2), points[node] - other);
                sum = sum + (other + away * (unit * distance / away.dot(away).sqrt().max(1e-9))) * weight;
                total += weight;
            }
            points[node] = sum * (1.0 / f64::max(total, 1e-9));
        }
    }
    points
}

fn stress(points: &[Vector], hops: &[Vec<f64>]) -> f64 {
    let pairs = (0..points.len()).flat_map(|first| (0..first).map(move |second| (first, second)));
    pairs.map(|(first, second)| ((points[first] - points[second]).length() / hops[first][second] - 1.0).powi(2)).sum()
}

/// Turns the long axis level, with the first node on the left.
fn lay_flat(points: &mut [Vector]) {
    let centre = Vector::mean(points.iter().copied());
    let doubled = points.iter().fold(Vector::default(), |sum, &point| sum + (point - centre).turned_by(point - centre));
    let turn = Vector::at_angle(-doubled.angle() / 2.0);
    let side = if (points[0] - centre).turned_by(turn).x > 0.0 { -1.0 } else { 1.0 };
    points.iter_mut().for_each(|point| *point = (*point - centre).turned_by(turn) * side);
}
