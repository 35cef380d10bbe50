//! Counts the true literals of a list, in a tree of partial sums (a totalizer), only as far as is asked.

use varisat::Lit;

use crate::minimize::lower::sat::Sat;

pub(super) struct Counter {
    inputs: usize,
    /// `above[n]` is true if more than `n` inputs are.
    above: Vec<Lit>,
    halves: Option<Box<[Counter; 2]>>,
}

impl Counter {
    pub fn new(inputs: &[Lit]) -> Self {
        if inputs.len() <= 1 {
            return Self { inputs: inputs.len(), above: inputs.to_vec(), halves: None };
        }
        let (left, right) = inputs.split_at(inputs.len() / 2);
        Self { inputs: inputs.len(), above: Vec::new(), halves: Some(Box::new([Self::new(left), Self::new(right)])) }
    }

    /// A literal that holds if at least `count` inputs do, where `count` is positive. `None` if there are fewer.
    pub fn at_least(&mut self, count: usize, sat: &mut Sat) -> Option<Lit> {
        while self.above.len() < count.min(self.inputs) {
            let (sum, reached) = (self.above.len() + 1, sat.variable());
            let [left, right] = self.halves.as_deref_mut()?;
            for on_left in 0..=sum {
                let mut part =
                    |half: &mut Self, count| if count == 0 { Some(sat.truth) } else { half.at_least(count, sat) };
                if let (Some(first), Some(second)) = (part(left, on_left), part(right, sum - on_left)) {
                    sat.add([!first, !second, reached]);
                }
            }
            self.above.push(reached);
        }
        self.above.get(count - 1).copied()
    }
}
