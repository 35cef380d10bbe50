//! The commands and their flags.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;
use clap::{Args, Parser, Subcommand, ValueEnum};

use super::source::Source;
use crate::base::Limits;
use crate::export::Picture;
use crate::minimize::{Method, Options};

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
    /// Make a description of a Nav2 route graph, or of an Open-RMF navigation graph or building
    #[command(
        after_help = "Example:\n  cover-filter import config/workshop.geojson --modes slow,fast -o workshop.yaml"
    )]
    Import(Import),
    /// Draw the map, the naive filter or the minimal filter, as SVG or DOT
    #[command(after_help = "Example:\n  cover-filter draw config/drone_house.yaml --view minimal -o minimal.svg")]
    Draw(Draw),
    /// Write the minimal filter as a C header, or the environment as a Gazebo world
    #[command(after_help = "Example:\n  cover-filter export config/drone_house.yaml --to c --prefix house -o house.h")]
    Export(Export),
}

#[derive(Args)]
pub(super) struct Files {
    /// A description or a filter file, or - for standard input
    pub file: Source,
    /// Replace this file, in one step, instead of printing
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Naive {
    #[command(flatten)]
    pub files: Files,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(super) struct Minimize {
    #[command(flatten)]
    pub files: Files,
    /// Print one JSON object, with the bounds
    #[arg(long)]
    pub json: bool,
    /// Also report the time of each phase
    #[arg(long)]
    pub phases: bool,
    #[command(flatten)]
    pub search: SearchFlags,
}

#[derive(Args)]
pub(super) struct Verify {
    /// A description or a filter file, or - for standard input
    pub file: Source,
    /// The filter that should stand in for it
    pub reduced: Source,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(super) struct Run {
    /// A description or a filter file. With -, a line `...` ends it and the observations follow
    pub file: Source,
    /// Print a JSON object a line
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub search: SearchFlags,
}

#[derive(Args)]
#[command(mut_arg("file", |file| file.value_name("MAP").help("The map, or - for standard input")))]
pub(super) struct Import {
    #[command(flatten)]
    pub files: Files,
    /// Which graph of a building file [default: its first]
    #[arg(long, value_name = "N")]
    pub graph: Option<u32>,
    /// What the sensor reports
    #[arg(long, value_enum, ignore_case = true, default_value = "compass")]
    pub sensor: Sensor,
    /// The modes, most preferred first
    #[arg(long, value_delimiter = ',', default_value = "drive,fly")]
    pub modes: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Sensor {
    /// The heading of each move; up or down in a lift
    Compass,
    /// The name of a door that is passed
    Doors,
}

#[derive(Args)]
pub(super) struct Draw {
    #[command(flatten)]
    pub files: Files,
    /// What to draw [default: map for a description, naive for a filter file]
    #[arg(long, value_enum, ignore_case = true)]
    pub view: Option<View>,
    /// The format [default: by the ending of OUT, else svg]
    #[arg(long, value_enum, ignore_case = true)]
    pub to: Option<PictureFormat>,
    /// The most regions or states to draw, with four times as many edges
    #[arg(long, value_name = "N", value_parser = positive(), default_value_t = Picture::MAX_NODES)]
    pub max_nodes: usize,
    #[command(flatten)]
    pub search: SearchFlags,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum View {
    Map,
    Naive,
    Minimal,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum PictureFormat {
    Svg,
    #[value(alias = "gv")]
    Dot,
}

#[derive(Args)]
pub(super) struct Export {
    #[command(flatten)]
    pub files: Files,
    /// What to write
    #[arg(long, value_enum, ignore_case = true)]
    pub to: ExportFormat,
    /// For c: what every identifier starts with
    #[arg(long, value_name = "NAME", default_value = "cover_filter")]
    pub prefix: String,
    /// For sdf: whose plugins the world names
    #[arg(long, value_enum, ignore_case = true, default_value = "harmonic")]
    pub gazebo: Simulator,
    #[command(flatten)]
    pub search: SearchFlags,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum ExportFormat {
    /// A C99 header of the minimal filter
    C,
    /// A Gazebo world
    Sdf,
    /// The parameters with which light_observer reads that world
    Observer,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Simulator {
    Harmonic,
    Classic,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchFlags {
    /// Settle for the best filter so far after this long, reading included; 0 for no limit
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10", allow_negative_numbers = true)]
    time_limit: std::option::Option<Duration>,
    /// auto, or zipper for the published algorithm
    #[arg(long, default_value = "auto")]
    method: Method,
    /// With 1, a search that finishes gives the same filter every time [default: 2, or 1 on a single core]
    #[arg(long, value_name = "N", value_parser = positive())]
    threads: Option<usize>,
    /// The memory that the search may take
    #[arg(long, value_name = "MB", value_parser = positive(), default_value_t = Options::MAX_MEMORY)]
    max_memory: usize,
}

impl SearchFlags {
    pub fn options(&self) -> Options {
        let defaults = Options::default();
        let threads = self.threads.unwrap_or(defaults.threads);
        Options { time_limit: self.time_limit, method: self.method, threads, max_memory: self.max_memory, ..defaults }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitFlags {
    /// The most states of the naive filter
    #[arg(long, global = true, value_name = "N", value_parser = positive(), default_value_t = Limits::default().max_states)]
    max_states: usize,
    /// The most regions
    #[arg(long, global = true, value_name = "N", value_parser = positive(), default_value_t = Limits::default().max_regions)]
    max_regions: usize,
    /// The largest file
    #[arg(long, global = true, value_name = "MB", value_parser = positive(), default_value_t = Limits::default().max_file_size)]
    max_file_size: usize,
    /// How deeply YAML may nest
    #[arg(long, global = true, value_name = "N", value_parser = positive(), default_value_t = Limits::default().max_depth)]
    max_depth: usize,
    /// How many values YAML aliases may stand for
    #[arg(long, global = true, value_name = "N", value_parser = positive(), default_value_t = Limits::default().max_alias_nodes)]
    max_alias_nodes: usize,
}

impl From<LimitFlags> for Limits {
    fn from(LimitFlags { max_states, max_regions, max_file_size, max_depth, max_alias_nodes }: LimitFlags) -> Self {
        Self { max_file_size, max_depth, max_alias_nodes, max_regions, max_states }
    }
}

fn positive() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

fn seconds(text: &str) -> Result<Option<Duration>, String> {
    crate::base::limits::time_limit(crate::base::number::finite_number(text)?)
}
