//! Several sensors, sampled sensors, faults and `choose`.

mod assess;
mod examples;
mod generate;
mod mistakes;
mod promise;
mod robot;
