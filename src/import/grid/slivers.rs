//! Gives pieces that are too small or too thin to mark with a tag to a neighbour, and never to a faster one.

use std::cmp::Reverse;

use super::cells::Cells;
use super::pieces::{Kind, Pieces};
use crate::formats::yaml::number;

/// A piece below either bound is given away.
struct Least {
    square_metres: f64,
    /// Its area over the length of its border with those that may take it. Walls do not count, so a narrow passage stays.
    mean_depth: f64,
}

/// Enough for the soft edge of a brush, which is two or three cells wide. To join these costs speed, so it is small.
const LEAST_ZONE: Least = Least { square_metres: 0.25, mean_depth: 0.16 };
/// For what a margin or a doorway cuts off. It keeps its speed, so more can go.
const LEAST_PART_OF_A_ZONE: Least = Least { square_metres: 1.0, mean_depth: 0.3 };
/// To slow more of the floor than this is no longer tidying up.
const MOST_SLOWED: f64 = 0.1;

/// The kind of each of `zones`, once specks and slivers have joined a slower neighbour.
pub(super) fn join_slower(cells: &Cells, zones: &Pieces) -> Vec<Kind> {
    joined(cells, zones, &LEAST_ZONE, |zone| zones.kinds[zone].speed, |_, _| true)
}

/// Each step of a gradient is a sliver, so all of it ends up at its lowest speed. `joined` is from [`join_slower`].
pub(super) fn warning_of_lost_speed(cells: &Cells, zones: &Pieces, joined: &[Kind]) -> Option<String> {
    let area = |zone: usize| cells.square_metres(zones.areas.sizes[zone] as usize);
    let whole: f64 = (0..joined.len()).map(area).sum();
    let slowed: f64 = (0..joined.len()).filter(|&zone| joined[zone] != zones.kinds[zone]).map(area).sum();
    (slowed > MOST_SLOWED * whole).then(|| {
        format!(
            "{} m² of the floor are made slower than the speed mask asks, since it has a gradient or noise there; \
             paint each zone in one shade",
            number(slowed)
        )
    })
}

/// A small piece joins one of the same speed: an approach to a slower zone, or else a larger piece.
pub(super) fn join_within_a_speed(cells: &Cells, pieces: &Pieces) -> Pieces {
    let rank = |piece: usize| (pieces.kinds[piece].approach, Reverse(pieces.areas.sizes[piece]), piece);
    let kinds = joined(cells, pieces, &LEAST_PART_OF_A_ZONE, rank, |first, second| first.speed == second.speed);
    pieces.with_kinds(cells, &kinds)
}

/// A piece that is too small takes the kind of the neighbour of lower `rank` with which it has the longest border.
fn joined<R: Ord>(
    cells: &Cells,
    pieces: &Pieces,
    least: &Least,
    rank: impl Fn(usize) -> R,
    may_join: impl Fn(Kind, Kind) -> bool,
) -> Vec<Kind> {
    let mut kinds = pieces.kinds.clone();
    let mut lengths = vec![0; kinds.len()];
    let mut longest = vec![None; kinds.len()];
    for border in &pieces.borders {
        let mut sides = border.sides;
        sides.sort_by_key(|&side| rank(side));
        let [taker, giver] = sides;
        if rank(taker) < rank(giver) && may_join(kinds[giver], kinds[taker]) {
            lengths[giver] += border.length;
            longest[giver] = longest[giver].max(Some((border.length, taker)));
        }
    }

    // A taker may be given away itself, so it is settled first.
    let mut order: Vec<_> = (0..kinds.len()).collect();
    order.sort_by_key(|&piece| rank(piece));
    for piece in order {
        let Some((_, taker)) = longest[piece] else { continue };
        let area = cells.square_metres(pieces.areas.sizes[piece] as usize);
        let mean_depth = area / (f64::from(lengths[piece]) * cells.resolution);
        if area < least.square_metres || mean_depth < least.mean_depth {
            kinds[piece] = kinds[taker];
        }
    }
    kinds
}
