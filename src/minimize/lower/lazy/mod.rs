//! The exact search for many small classes, which writes only the clauses that turn out to matter.
//!
//! It asks the solver for a cover that opens no more classes than the bound so far. A refutation raises
//! the bound by one. A model is checked, and the rules that it breaks are added to the formula. Each
//! formula on the way is weaker than the true problem, so its bound holds; a model that breaks no rule
//! is a filter, and meets the bound.

mod check;
mod cost;
mod counter;
mod formula;
mod search;

pub(super) use search::search;
