//! Cuts numbers into bands, with smoothing and hysteresis. The bands of a heading form a circle.

use std::collections::VecDeque;

use super::rules::{Quantity, Rules};

/// The default hysteresis, as a share of a threshold's scale: wider than the noise of a sensor that can tell
/// its bands apart, and narrow enough to leave nine tenths of each band.
const HYSTERESIS_SHARE: f64 = 0.05;

/// The default hysteresis is a guess, and must not hide a move for good: 5% of a lone threshold of 101,325 Pa is
/// more than air pressure ever varies. So it gives way to this many samples in a row beyond a threshold.
const SAMPLES_TO_OVERRULE: usize = 25;

#[derive(Debug)]
struct Edge {
    at: f64,
    hysteresis: f64,
}

#[derive(Debug)]
pub(super) struct Bands {
    /// Rising. A circle's are there three times, a turn apart, so that each band has neighbours on both sides.
    edges: Vec<Edge>,
    turn: Option<f64>,
    smoothing: usize,
    recent: VecDeque<f64>,
    is_hysteresis_a_guess: bool,
    /// How many samples in a row lay outside the present band.
    outside: usize,
}

impl Bands {
    pub fn new(rules: &Rules) -> Self {
        let mut places = rules.thresholds.clone();
        let mut turn = None;
        if let Quantity::Heading { turn: full } = rules.quantity {
            turn = Some(full);
            places.extend((!rules.wraps()).then_some(full / 2.0));
            places = [-full, 0.0, full].iter().flat_map(|shift| places.iter().map(move |at| at + shift)).collect();
        }

        let edge = |(index, &at): (usize, &f64)| Edge {
            at,
            hysteresis: rules.hysteresis.unwrap_or_else(|| HYSTERESIS_SHARE * scale(&places, index, turn.is_some())),
        };
        Self {
            edges: places.iter().enumerate().map(edge).collect(),
            turn,
            smoothing: rules.smoothing,
            recent: VecDeque::new(),
            is_hysteresis_a_guess: rules.hysteresis.is_none(),
            outside: 0,
        }
    }

    pub fn count(&self) -> usize {
        if self.turn.is_some() { self.edges.len() / 3 } else { self.edges.len() + 1 }
    }

    pub fn has_edges_of(&self, other: &Self) -> bool {
        self.edges.iter().map(|edge| edge.at).eq(other.edges.iter().map(|edge| edge.at))
    }

    /// Takes over the samples that `old` has seen.
    pub fn go_on_from(&mut self, old: Self) {
        if self.has_edges_of(&old) {
            self.outside = old.outside;
        }
        self.recent = old.recent;
    }

    /// Takes a sample, and gives the band that it suggests to a sensor that has settled on `present`.
    pub fn take(&mut self, sample: f64, present: Option<usize>) -> usize {
        let value = self.smoothed(sample);
        let plain = self.band_of(value, None);
        self.outside = if Some(plain) == present { 0 } else { self.outside.saturating_add(1) };
        if self.is_hysteresis_a_guess && self.outside >= SAMPLES_TO_OVERRULE {
            plain
        } else {
            self.band_of(value, present)
        }
    }

    /// A new band has been settled on, so its hysteresis holds afresh.
    pub fn note_move(&mut self) {
        self.outside = 0;
    }

    pub fn band_of(&self, value: f64, present: Option<usize>) -> usize {
        let Some(turn) = self.turn else { return self.edges_passed(value, present) };
        let bands = self.count();
        let Some(present) = present.map(|band| band + bands) else { return self.edges_passed(value, None) % bands };
        let middle = self.edges[present - 1].at.midpoint(self.edges[present].at);
        self.edges_passed(nearest_turn(value, middle, turn), Some(present)) % bands
    }

    /// Each edge is moved away from the `present` band by its hysteresis.
    fn edges_passed(&self, value: f64, present: Option<usize>) -> usize {
        let is_passed = |&(index, edge): &(usize, &Edge)| {
            let away = present.map_or(0.0, |band| if index < band { -1.0 } else { 1.0 });
            value >= edge.at + away * edge.hysteresis
        };
        self.edges.iter().enumerate().filter(is_passed).count()
    }

    /// The median, unlike the mean, never lies in a band between two that were really seen.
    fn smoothed(&mut self, sample: f64) -> f64 {
        self.recent.push_front(sample);
        self.recent.truncate(self.smoothing);
        let near_sample = |&old: &f64| self.turn.map_or(old, |turn| nearest_turn(old, sample, turn));
        median(self.recent.iter().map(near_sample).collect()).unwrap_or(sample)
    }
}

/// The distance from an edge to the nearest other one, or to zero where that means something.
fn scale(places: &[f64], index: usize, is_circle: bool) -> f64 {
    let at = places[index];
    let neighbours = [index.checked_sub(1), Some(index + 1)].into_iter().filter_map(|other| places.get(other?));
    let to_zero = (!is_circle && at != 0.0).then_some(at.abs());
    neighbours.map(|other| (other - at).abs()).chain(to_zero).reduce(f64::min).unwrap_or(0.0)
}

/// `angle`, plus as many whole turns as bring it nearest to `target`.
pub(super) fn nearest_turn(angle: f64, target: f64, turn: f64) -> f64 {
    angle + turn * ((target - angle) / turn).round()
}

/// Of an even number of values, the upper of the middle two.
pub(super) fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
