//! The commands.

use clap::{Parser, Subcommand};

use super::assess::Assess;
use super::draw::Draw;
use super::export::Export;
use super::flags::LimitFlags;
use super::import::Import;
use super::minimize::Minimize;
use super::naive::Naive;
use super::place::Place;
use super::replay::Replay;
use super::run::Run;
use super::verify::Verify;

const EXAMPLES: &str = "\
Examples:
  cover-filter minimize config/drone_house.yaml -o small.yaml
  cover-filter verify config/drone_house.yaml small.yaml
  printf '%s\\n' - - + | cover-filter run config/drone_house.yaml

Exit status: 0 done; 1 the answer is no (unsafe, different, impossible); 2 wrong input or call, or past a limit.";

/// Finds the smallest filter that turns a weak sensor's observations into safe modes.
#[derive(Parser)]
#[command(name = "cover-filter", version, after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub limits: LimitFlags,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Print the deterministic filter of a description or a filter file
    #[command(after_help = "Example:\n  cover-filter naive config/drone_house.yaml")]
    Naive(Naive),
    /// Print the smallest filter that can be found; Ctrl-C prints the best so far
    #[command(
        alias = "minimise",
        after_help = "Example:\n  cover-filter minimize config/drone_house.yaml --time-limit 2 --json"
    )]
    Minimize(Minimize),
    /// Check that REDUCED can stand in for FILE, or show a shortest sequence on which it cannot
    #[command(
        after_help = "Example:\n  cover-filter minimize config/drone_house.yaml | cover-filter verify config/drone_house.yaml -"
    )]
    Verify(Verify),
    /// Minimise, print the first mode, then read an observation a line and print a mode a line
    #[command(after_help = "Example:\n  printf '%s\\n' - - + | cover-filter run config/drone_house.yaml")]
    Run(Run),
    /// Walk the map at random, with faults, and report how often the mode is forbidden, lost or too cautious
    #[command(after_help = "Example:\n  cover-filter assess config/drone_house.yaml --missed 1% --picture cost.svg")]
    Assess(Assess),
    /// Run the observer and the node on a ROS 2 bag, with no ROS, and report what they would have said
    #[command(after_help = "Example:\n  cover-filter replay site.yaml my_bag --params robot.yaml --timeline modes.csv")]
    Replay(Replay),
    /// Make a description of a Nav2 occupancy map or route graph, or of an Open-RMF navigation graph or building
    #[command(
        after_help = "Examples:\n  cover-filter import config/clinic/map.yaml --speed-mask config/clinic/speed_mask.yaml -o clinic.yaml\n  cover-filter import config/workshop.geojson --modes slow,fast -o workshop.yaml"
    )]
    Import(Import),
    /// Choose where tags go, so that a robot with an odometer is fast for most of its way
    #[command(
        after_help = "Example:\n  cover-filter place config/hospital/map.yaml --speed-mask config/hospital/speed_mask.yaml --count 10 -o tags.yaml --picture plan.svg"
    )]
    Place(Place),
    /// Draw the map, the naive filter or the minimal filter, as SVG or DOT
    #[command(after_help = "Example:\n  cover-filter draw config/drone_house.yaml --view minimal -o minimal.svg")]
    Draw(Draw),
    /// Write the minimal filter as a C header, or the environment as a Gazebo world
    #[command(after_help = "Example:\n  cover-filter export config/drone_house.yaml --to c --prefix house -o house.h")]
    Export(Export),
}
