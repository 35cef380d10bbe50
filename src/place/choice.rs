//! Maximum coverage: which few sets of places hold the most between them. Greedy, and then a local search.

use std::ops::Range;

/// Ranges of places, in order and apart.
pub(super) type Cover = Vec<Range<u32>>;

/// The search ends after it has looked at this many ranges and places, or has tried so many changes for each set.
/// Neither is a time, so the result is the same on every machine.
const MOST_WORK: usize = 1_000_000_000;
const ROUNDS_FOR_A_SET: usize = 30;
/// The most sets that one round replaces.
const MOST_REPLACED: usize = 4;

/// Up to `count` of `covers` that hold many of the `wanted` places, each adding more than any that follows it would.
pub(super) fn best(covers: &[Cover], wanted: &[bool], count: usize) -> Vec<usize> {
    let useful: Vec<_> = (0..covers.len()).filter(|&set| !covers[set].is_empty()).collect();
    let mut search = Search::new(covers, wanted);
    search.fill(&useful, count);

    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..ROUNDS_FOR_A_SET * search.chosen.len() {
        if search.work > MOST_WORK {
            break;
        }
        let (before, covered_before) = (search.chosen.clone(), search.covered);
        search.shake(&useful, count, &mut random);
        if search.covered < covered_before {
            before.iter().for_each(|&set| search.add(set));
            (before.len()..search.chosen.len()).for_each(|_| search.remove(0));
        }
    }

    let mut ordered = Search::new(covers, wanted);
    ordered.fill(&search.chosen, count);
    ordered.chosen
}

struct Search<'a> {
    covers: &'a [Cover],
    chosen: Vec<usize>,
    /// For each place, how many chosen sets hold it. One that is not wanted starts at 1, and so is never a gain.
    holders: Vec<u32>,
    /// How many wanted places are held.
    covered: usize,
    work: usize,
}

impl<'a> Search<'a> {
    fn new(covers: &'a [Cover], wanted: &[bool]) -> Self {
        let holders = wanted.iter().map(|&is_wanted| u32::from(!is_wanted)).collect();
        Self { covers, chosen: Vec::new(), holders, covered: 0, work: 0 }
    }

    fn add(&mut self, set: usize) {
        self.chosen.push(set);
        for place in self.covers[set].iter().cloned().flatten() {
            self.covered += usize::from(self.holders[place as usize] == 0);
            self.holders[place as usize] += 1;
        }
    }

    /// Takes out the set at `position` among the chosen.
    fn remove(&mut self, position: usize) {
        for place in self.covers[self.chosen.remove(position)].iter().cloned().flatten() {
            self.holders[place as usize] -= 1;
            self.covered -= usize::from(self.holders[place as usize] == 0);
        }
    }

    /// Adds the best of `sets` until `count` are chosen, or none would add anything.
    fn fill(&mut self, sets: &[usize], count: usize) {
        while self.chosen.len() < count {
            // With the open places before each, a range's gain is one subtraction.
            let mut open = 0;
            let open_before = self.holders.iter().chain([&1]).map(|&holders| {
                open += u32::from(holders == 0);
                open - u32::from(holders == 0)
            });
            let open_before: Vec<_> = open_before.collect();
            let gain = |places: &Range<u32>| open_before[places.end as usize] - open_before[places.start as usize];

            self.work += 2 * self.holders.len() + sets.iter().map(|&set| self.covers[set].len()).sum::<usize>();
            match sets.iter().map(|&set| (self.covers[set].iter().map(gain).sum::<u32>(), set)).max() {
                Some((1.., set)) => self.add(set),
                _ => return,
            }
        }
    }

    /// Replaces a few of the chosen sets. A set that is forced in makes the others settle elsewhere; it is then
    /// replaced in its turn.
    fn shake(&mut self, sets: &[usize], count: usize, random: &mut fastrand::Rng) {
        let replaced = random.usize(1..=MOST_REPLACED.min(self.chosen.len()));
        (0..replaced).for_each(|_| self.remove(random.usize(..self.chosen.len())));
        if replaced > 1 {
            let position = self.chosen.len();
            self.add(sets[random.usize(..sets.len())]);
            self.fill(sets, count);
            self.remove(position);
        }
        self.fill(sets, count);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_gives_up_a_large_set_that_is_in_the_way() {
        let covers = [2..8, 0..5, 5..10].map(|places| vec![places]);
        let mut chosen = best(&covers, &[true; 10], 2);
        chosen.sort_unstable();
        assert_eq!(chosen, [1, 2]);
    }

    #[test]
    fn only_wanted_places_count_and_a_set_that_adds_none_is_left_out() {
        let covers = [0..6, 6..7, 7..9, 7..8].map(|places| vec![places]);
        let wanted: Vec<_> = (0..9).map(|place| place >= 6).collect();
        assert_eq!(best(&covers, &wanted, 4), [2, 1]);
    }
}
