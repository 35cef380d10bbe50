//! The likely routes through a map: the shortest ways between open places, keeping off the walls.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::base::geometry::Vector;
use crate::import::Terrain;

/// In metres: the floor has a node in each square of this side, or of a longer one if that would be too many.
const LEAST_SQUARE: f64 = 0.25;
const MOST_NODES: f64 = 60_000.0;
/// In metres. A planner keeps this far from walls if it can, and a goal is at least half as far from them.
const COMFORTABLE: f64 = 1.0;
/// A tour ends at whichever comes first.
const MOST_LEGS: usize = 300;
const MOST_METRES: f64 = 5000.0;

struct Node {
    at: Vector,
    /// In metres, up to [`COMFORTABLE`].
    clearance: f64,
    /// Each neighbour, with the cost of going there.
    edges: Vec<(usize, u64)>,
}

/// The corners of one long drive, from place to place at random. It is the same in every run.
pub(super) fn tour(terrain: &Terrain) -> Vec<Vector> {
    let nodes = graph(terrain);
    let mut goals = largest_part(&nodes);
    let widest = goals.iter().map(|&node| nodes[node].clearance).fold(0.0, f64::max);
    goals.retain(|&node| nodes[node].clearance >= widest / 2.0);

    let mut random = fastrand::Rng::with_seed(0);
    let (mut tour, mut metres) = (Vec::from_iter(random.choice(&goals).copied()), 0.0);
    for _ in 0..MOST_LEGS {
        let (Some(&from), Some(&to), ..MOST_METRES) = (tour.last(), random.choice(&goals), metres) else { break };
        let leg = shortest_way(&nodes, from, to);
        metres += leg.windows(2).map(|ends| (nodes[ends[1]].at - nodes[ends[0]].at).length()).sum::<f64>();
        tour.extend(&leg[1..]);
    }
    tour.into_iter().map(|node| nodes[node].at).collect()
}

fn graph(terrain: &Terrain) -> Vec<Node> {
    let cells = &terrain.cells;
    let floor = || (0..cells.count()).filter(|&cell| terrain.is_main_floor(cell));
    let metres = LEAST_SQUARE.max((cells.square_metres(floor().count()) / MOST_NODES).sqrt());
    let side = (metres / cells.resolution).ceil() as i64;

    // A square's node is on its most open cell, so that a way through a narrow door is found.
    let (mut nodes, mut squares, mut by_square) = (Vec::<Node>::new(), Vec::new(), FxHashMap::default());
    for cell in floor() {
        let square = cells.column_and_row(cell).map(|index| index / side);
        let node = Node { at: cells.centre(cell), clearance: terrain.clearance(cell).min(COMFORTABLE), edges: vec![] };
        let index = *by_square.entry(square).or_insert(nodes.len());
        if index == nodes.len() {
            nodes.push(node);
            squares.push(square);
        } else if node.clearance > nodes[index].clearance {
            nodes[index] = node;
        }
    }

    for (from, [x, y]) in squares.into_iter().enumerate() {
        for &to in [[x + 1, y], [x + 1, y + 1], [x, y + 1], [x - 1, y + 1]].iter().filter_map(|at| by_square.get(at)) {
            if terrain.is_in_sight(nodes[from].at, nodes[to].at) {
                let discomfort = 2.0 - (nodes[from].clearance + nodes[to].clearance) / COMFORTABLE;
                let cost = (1000.0 * (nodes[to].at - nodes[from].at).length() * (1.0 + discomfort)) as u64;
                nodes[from].edges.push((to, cost));
                nodes[to].edges.push((from, cost));
            }
        }
    }
    nodes
}

fn largest_part(nodes: &[Node]) -> Vec<usize> {
    let mut is_found = vec![false; nodes.len()];
    let part_of = |first: usize| {
        let (mut part, mut waiting) = (Vec::new(), vec![first]);
        while let Some(node) = waiting.pop() {
            if !std::mem::replace(&mut is_found[node], true) {
                part.push(node);
                waiting.extend(nodes[node].edges.iter().map(|&(next, _)| next));
            }
        }
        part
    };
    (0..nodes.len()).map(part_of).max_by_key(Vec::len).unwrap_or_default()
}

/// Dijkstra's search, backwards, so that each node points to the next. The two nodes have to be connected.
fn shortest_way(nodes: &[Node], from: usize, to: usize) -> Vec<usize> {
    let (mut costs, mut next) = (vec![u64::MAX; nodes.len()], vec![None; nodes.len()]);
    let mut waiting = BinaryHeap::from([Reverse((0, to))]);
    costs[to] = 0;
    while let Some(Reverse((cost, node))) = waiting.pop().filter(|&Reverse((_, node))| node != from) {
        for &(other, more) in &nodes[node].edges {
            if cost + more < costs[other] {
                (costs[other], next[other]) = (cost + more, Some(node));
                waiting.push(Reverse((cost + more, other)));
            }
        }
    }
    std::iter::successors(Some(from), |&node| next[node]).collect()
}
