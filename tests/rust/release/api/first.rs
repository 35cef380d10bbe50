//! The first release, commit `42814cb`.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use cover_filter::description::{
    Connection, Crossing, Description, Environment, Point, Reading, Region, RegionId, SensorKind, SensorModel, World,
};
use cover_filter::filter::{
    Counterexample, Mismatch, ObservationId, OutputId, StateId, StateSpec, Transition, verify_within,
};
use cover_filter::formats::{
    FORMAT, Gazebo, ImportOptions, Imported, MapSensor, Picture, filter_to_c, filter_to_json, filter_to_yaml,
    import_map, observer_parameters, read_file, read_text, replace_file, state_from_yaml, state_to_yaml, world_to_sdf,
};
use cover_filter::runtime::{
    Answer, BACKLOG, Change, Configuration, LightObserver, LightSettings, Model, Observation, Outcome, Parameter,
    ReadFile, Restart, SavedState, Settings, Stage, StepTable, Tracker, Value, median_brightness,
};
use cover_filter::{
    Cancel, Error, Filter, FilterBuilder, Input, LimitExceeded, Limits, Method, Minimized, NaiveFilter, Names, Options,
    Problem, Problems, Techniques, UnsafeBelief, minimize, minimize_with, synthesize, verify,
};
use serde::Serialize;

use super::{AutoTraits, pointee};

// cover_filter

const _: fn(&Filter, &Options) -> Result<Minimized, Error> = minimize;
fn call_minimize_with(
    filter: &Filter,
    options: &Options,
    on_progress: impl FnMut(&Minimized) + Send,
) -> Result<Minimized, Error> {
    minimize_with(filter, options, on_progress)
}
const _: fn(&World, &Limits, &Cancel) -> Result<NaiveFilter, Error> = synthesize;
const _: fn(&Filter, &Filter) -> Result<(), Counterexample> = verify;
const _: fn(&Filter, &Filter) -> Result<(), Counterexample> = cover_filter::filter::verify;

implements!(Cancel: AutoTraits + Clone + Debug + Default + From<Arc<AtomicBool>>);
const _: fn(&Cancel) = Cancel::cancel;
const _: fn(&Cancel) -> bool = Cancel::is_cancelled;

implements!(Error: Send + Sync + Unpin + Debug + std::error::Error + Display + From<UnsafeBelief> + From<LimitExceeded> + From<std::io::Error>);
const _: fn(Problems) -> Error = Error::Invalid;
const _: fn(UnsafeBelief) -> Error = Error::Unsafe;
const _: fn(LimitExceeded) -> Error = Error::Limit;
const _: fn(std::io::Error) -> Error = Error::Io;
const _: Error = Error::Cancelled;
const _: fn(String) -> Error = Error::Internal;

same_type!(Filter, cover_filter::filter::Filter);
implements!(Filter: AutoTraits + Clone + Debug + PartialEq);
const _: StateId = Filter::INITIAL;
const _: fn(&Filter) -> usize = Filter::state_count;
const _: fn(&Filter) -> &Names = Filter::states;
const _: fn(&Filter) -> &Names = Filter::observations;
const _: fn(&Filter) -> &Names = Filter::outputs;
const _: fn(&Filter, StateId) -> &[OutputId] = Filter::accepted;
const _: fn(&Filter, StateId) -> &str = Filter::output;
const _: fn(&Filter, StateId) -> &[Transition] = Filter::transitions;
const _: fn(&Filter, StateId, ObservationId) -> Option<StateId> = Filter::next;
const _: fn(&Filter, StateId, &str) -> Option<StateId> = Filter::step;

same_type!(FilterBuilder, cover_filter::filter::FilterBuilder);
implements!(FilterBuilder: AutoTraits + Clone + Debug + Default + PartialEq);
has_fields!(FilterBuilder { initial: Vec<String>, states: Vec<StateSpec> });
fn call_filter_builder_state<S: Into<String>>(
    it: &mut FilterBuilder,
    name: S,
    outputs: impl IntoIterator<Item = S>,
    next: impl IntoIterator<Item = (S, S)>,
) {
    FilterBuilder::state(it, name, outputs, next)
}
const _: fn(&FilterBuilder) -> Result<Filter, Error> = FilterBuilder::build;
const _: fn(&FilterBuilder, &Limits, &Cancel) -> Result<Filter, Error> = FilterBuilder::build_within;

same_type!(Input, cover_filter::formats::Input);
implements!(Input: AutoTraits + Clone + Debug);
const _: fn(Box<World>) -> Input = Input::Description;
const _: fn(FilterBuilder) -> Input = Input::Filter;
const _: fn(Input) = |(Input::Description(..) | Input::Filter(..))| ();
const _: fn(&str) -> Result<Input, Error> = Input::parse;
const _: fn(&str, &Limits) -> Result<Input, Error> = Input::parse_within;
const _: fn(&Input) -> Option<&World> = Input::world;
const _: fn(&Input) -> Result<Filter, Error> = Input::naive_filter;
const _: fn(&Input, &Limits, &Cancel) -> Result<Filter, Error> = Input::naive_filter_within;

implements!(LimitExceeded: AutoTraits + Clone + Debug + PartialEq + Eq + std::error::Error + Display);
const _: fn(usize) -> LimitExceeded = LimitExceeded::FileSize;
const _: fn(usize, u32) -> LimitExceeded = |limit, line| LimitExceeded::Depth { limit, line };
const _: fn(usize, u32) -> LimitExceeded = |limit, line| LimitExceeded::Aliases { limit, line };
const _: fn(usize) -> LimitExceeded = LimitExceeded::Regions;
const _: fn(usize) -> LimitExceeded = LimitExceeded::States;
const _: fn(usize) -> LimitExceeded = LimitExceeded::StateSize;
const _: fn(usize) -> LimitExceeded = LimitExceeded::Pairs;
const _: fn(usize) -> LimitExceeded = LimitExceeded::Picture;
const _: fn(usize, usize) -> LimitExceeded = |limit, needed| LimitExceeded::SearchMemory { limit, needed };

implements!(Limits: AutoTraits + Clone + Debug + PartialEq + Eq + Default);
has_fields!(Limits {
    max_file_size: usize,
    max_depth: usize,
    max_alias_nodes: usize,
    max_regions: usize,
    max_states: usize
});

implements!(Method: AutoTraits + Clone + Copy + Debug + Default + PartialEq + Eq + FromStr<Err = String>);
const _: () = assert!(Method::Auto as u8 == 0 && Method::Zipper as u8 == 1);

implements!(Minimized: AutoTraits + Clone + Debug + Display);
has_fields!(Minimized { filter: Filter, lower_bound: usize, phases: Vec<(&'static str, Duration)>, notes: Vec<String> });
const _: fn(&Minimized) -> bool = Minimized::is_optimal;
const _: fn(&Minimized, StateId) -> &[StateId] = Minimized::classes_of;

implements!(NaiveFilter: AutoTraits + Clone + Debug);
const _: fn(&NaiveFilter) -> &Filter = NaiveFilter::filter;
const _: fn(&NaiveFilter, StateId) -> &[RegionId] = NaiveFilter::belief;

implements!(Names: AutoTraits + Clone + Debug + Default + PartialEq + FromIterator<String> + FromIterator<&'static str>);
const _: fn(&Names) -> usize = Names::len;
const _: fn(&Names) -> bool = Names::is_empty;
const _: fn(&Names, &str) -> Option<u32> = Names::id;
const _: fn(&Names, u32) -> &str = Names::name;
fn call_names_iter(it: &Names) -> impl ExactSizeIterator<Item = &str> + Clone {
    Names::iter(it)
}

implements!(Options: AutoTraits + Clone + Debug + Default);
has_fields!(Options { time_limit: Option<Duration>, method: Method, threads: usize, max_memory: usize, cancel: Cancel, techniques: Techniques });
const _: usize = Options::MAX_MEMORY;

implements!(Problem: AutoTraits + Clone + Debug + PartialEq + Eq + Display);
has_fields!(Problem { line: Option<u32>, message: String });
const _: fn(&Problem) -> String = Problem::key;

implements!(Problems: AutoTraits + Clone + Debug + Default + PartialEq + Eq + Display);
const _: fn(&Problems) -> bool = Problems::is_empty;
fn call_problems_iter(it: &Problems) -> impl Iterator<Item = &Problem> {
    Problems::iter(it)
}

implements!(Techniques: AutoTraits + Clone + Copy + Debug + PartialEq + Eq + Default);
has_fields!(Techniques {
    shrink: bool,
    merge: bool,
    conflicts: bool,
    clique: bool,
    symmetry: bool,
    repair: bool,
    backtrack: bool,
    sat: bool
});

implements!(UnsafeBelief: AutoTraits + Clone + Debug + PartialEq + Eq + Display + std::error::Error);
has_fields!(UnsafeBelief { observations: Vec<String>, regions: Vec<(String, Vec<String>)> });

// cover_filter::description

same_type!(Point, [f64; 2]);
same_type!(RegionId, u32);

implements!(Connection: AutoTraits + Clone + Debug + Default + PartialEq);
has_fields!(Connection { source: String, target: String, one_way: bool });
fn call_connection_between(source: impl Into<String>, target: impl Into<String>) -> Connection {
    Connection::between(source, target)
}
fn call_connection_one_way(source: impl Into<String>, target: impl Into<String>) -> Connection {
    Connection::one_way(source, target)
}

implements!(Crossing: AutoTraits + Clone + Debug + Default + PartialEq);
has_fields!(Crossing { passage: Connection, emits: Vec<String> });
const _: fn(Connection, Vec<String>) -> Crossing = Crossing::new;

implements!(Description: AutoTraits + Clone + Debug + Default + PartialEq);
has_fields!(Description { environment: Environment, sensor_model: SensorModel });
const _: fn(Description, &Limits) -> Result<World, Error> = Description::into_world;
const _: fn(Environment, SensorModel) -> Description = Description::new;

implements!(Environment: AutoTraits + Clone + Debug + Default + PartialEq);
has_fields!(Environment { modes: Vec<String>, fallback: Option<String>, start: Vec<String>, regions: Vec<Region>, connections: Vec<Connection> });
const _: for<'a> fn(&'a Environment, &str) -> Option<&'a Region> = Environment::region;
const _: for<'a> fn(&'a mut Environment, &str) -> Option<&'a mut Region> = Environment::region_mut;

implements!(Reading: AutoTraits + Clone + Debug + Default + PartialEq);
has_fields!(Reading { region: String, values: Vec<String> });
fn call_reading_new(region: impl Into<String>, values: Vec<String>) -> Reading {
    Reading::new(region, values)
}

implements!(Region: AutoTraits + Clone + Debug + Default + PartialEq);
has_fields!(Region { name: String, modes: Option<Vec<String>>, position: Option<Point>, outline: Vec<Point> });
fn call_region_new(name: impl Into<String>) -> Region {
    Region::new(name)
}
fn call_region_sides(it: &Region) -> impl Iterator<Item = [Point; 2]> {
    Region::sides(it)
}
const _: fn(&Region) -> Option<Point> = Region::centre;

implements!(SensorKind: AutoTraits + Clone + Copy + Debug + Default + PartialEq + Eq + FromStr<Err = String>);
const _: () = assert!(SensorKind::Level as u8 == 0 && SensorKind::Change as u8 == 1 && SensorKind::Crossing as u8 == 2);
const _: fn(SensorKind) -> &'static str = SensorKind::keyword;

implements!(SensorModel: AutoTraits + Clone + Debug + Default + PartialEq);
has_fields!(SensorModel { kind: SensorKind, readings: Vec<Reading>, crossings: Vec<Crossing>, silent: Vec<String> });

implements!(World: AutoTraits + Clone + Debug);
const _: fn(&World) -> &Description = World::description;
const _: fn(&World) -> &Names = World::regions;
const _: fn(&World) -> &Problems = World::warnings;

// cover_filter::filter

same_type!(ObservationId, u32);
same_type!(OutputId, u32);
same_type!(StateId, u32);
const _: fn(&Filter, &Filter, &Limits) -> Result<Result<(), Counterexample>, LimitExceeded> = verify_within;

implements!(Counterexample: AutoTraits + Clone + Debug + PartialEq + Eq + Display + std::error::Error);
has_fields!(Counterexample { observations: Vec<String>, mismatch: Mismatch });

implements!(Mismatch: AutoTraits + Clone + Debug + PartialEq + Eq);
const _: Mismatch = Mismatch::NoTransition;
const _: fn(String, Vec<String>) -> Mismatch = |given, accepted| Mismatch::Output { given, accepted };

implements!(StateSpec: AutoTraits + Clone + Debug + Default + PartialEq);
has_fields!(StateSpec { name: String, outputs: Vec<String>, next: Vec<(String, String)> });

implements!(Transition: AutoTraits + Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd + Ord + Hash);
has_only_fields!(Transition { observation: ObservationId, target: StateId });

// cover_filter::formats

const _: u32 = FORMAT;
const _: fn(&Filter, &str) -> Result<String, Error> = filter_to_c;
const _: fn(&Filter) -> String = filter_to_json;
const _: fn(&Filter) -> String = filter_to_yaml;
const _: fn(&str, &ImportOptions, &Limits) -> Result<Imported, Error> = import_map;
const _: fn(&World) -> Result<String, Error> = observer_parameters;
const _: fn(&Path, &Limits) -> Result<String, Error> = read_file;
fn call_read_text(source: impl Read, limits: &Limits) -> Result<String, Error> {
    read_text(source, limits)
}
const _: fn(&Path, &[u8]) -> std::io::Result<()> = replace_file;
const _: fn(&str) -> Result<SavedState, String> = state_from_yaml;
const _: fn(&SavedState) -> Result<String, String> = state_to_yaml;
const _: fn(&World, Gazebo) -> Result<String, Error> = world_to_sdf;

implements!(Gazebo: AutoTraits + Clone + Copy + Debug + Default + PartialEq + Eq);
const _: () = assert!(Gazebo::Harmonic as u8 == 0 && Gazebo::Classic as u8 == 1);

implements!(ImportOptions: AutoTraits + Clone + Debug + Default);
has_fields!(ImportOptions { graph: Option<u32>, sensor: MapSensor, modes: Vec<String> });

implements!(Imported: AutoTraits + Clone + Debug);
has_fields!(Imported { yaml: String, warnings: Vec<String> });

implements!(MapSensor: AutoTraits + Clone + Copy + Debug + Default + PartialEq + Eq);
const _: () = assert!(MapSensor::Compass as u8 == 0 && MapSensor::Doors as u8 == 1);

implements!(Picture: AutoTraits + Clone + Debug);
const _: fn(&World, usize) -> Result<Picture, Error> = Picture::of_map;
const _: fn(&Filter, usize) -> Result<Picture, Error> = Picture::of_filter;
const _: fn(&World, &NaiveFilter, usize) -> Result<Picture, Error> = Picture::of_naive;
const _: fn(&Filter, &Minimized, Option<(&World, &NaiveFilter)>, usize) -> Result<Picture, Error> = Picture::of_minimal;
const _: usize = Picture::MAX_NODES;
const _: fn(&Picture) -> String = Picture::to_svg;
const _: fn(&Picture) -> String = Picture::to_dot;

// cover_filter::runtime

const _: usize = BACKLOG;
same_type!(ReadFile, fn(&str, &Limits) -> Result<String, Error>);
const _: fn(&str, usize, usize, usize, &[u8]) -> Result<f64, String> = median_brightness;

implements!(Answer: AutoTraits + Clone + Debug + PartialEq + Eq);
has_fields!(Answer { mode: String, tracking: bool, observations: u64 });

implements!(Change: AutoTraits + Clone + Debug);
const _: fn(Vec<(String, Value)>) -> Change = Change::Parameters;
const _: fn(Environment) -> Change = Change::Environment;
const _: fn(SensorModel) -> Change = Change::SensorModel;
const _: Change = Change::Reload;

implements!(Configuration: AutoTraits + Clone + Debug);
const _: fn(ReadFile, Cancel) -> Configuration = Configuration::new;
const _: fn(&Configuration) -> &Settings = Configuration::settings;
const _: fn(&mut Configuration, Change) -> Result<Outcome, String> = Configuration::apply;
const _: fn(&mut Configuration, &[(String, Value)]) -> (Outcome, Vec<Result<(), String>>) = Configuration::set_each;

implements!(LightObserver: AutoTraits + Debug);
const _: fn(LightSettings) -> Result<LightObserver, String> = LightObserver::new;
const _: fn(&LightObserver) -> &LightSettings = LightObserver::settings;
const _: fn(&mut LightObserver, &[(String, Value)]) -> Result<(), String> = LightObserver::configure;
const _: fn(&LightObserver) -> Option<&str> = LightObserver::level;
const _: fn(&mut LightObserver, f64) -> Option<String> = LightObserver::sample;

implements!(LightSettings: AutoTraits + Clone + Debug + PartialEq + Default);
has_fields!(LightSettings { kind: SensorKind, thresholds: Vec<f64>, levels: Vec<String>, markers: Vec<String>, silent: Vec<String>, hysteresis: f64, debounce: usize, quiet_after: f64, quiet_symbol: String, use_sim_time: bool });
const _: &[Parameter<LightSettings>] = LightSettings::PARAMETERS;
const _: fn(&LightSettings, &[(String, Value)]) -> Result<LightSettings, String> = LightSettings::with;

implements!(Model: AutoTraits + Debug);
const _: fn(Input, &Limits, &Cancel) -> Result<Model, Error> = Model::new;
const _: fn(&Model) -> &Filter = Model::naive;
const _: fn(&Model) -> Option<&World> = Model::world;

implements!(Observation: AutoTraits + Clone + Debug + Default + PartialEq + Eq);
has_fields!(Observation { symbol: String, sequence: u64, stamp: i64 });
fn call_observation_unnumbered(symbol: impl Into<String>) -> Observation {
    Observation::unnumbered(symbol)
}
fn call_observation_numbered(symbol: impl Into<String>, sequence: u64) -> Observation {
    Observation::numbered(symbol, sequence)
}

implements!(Outcome: AutoTraits + Debug + Default);
has_fields!(Outcome { model: Option<Arc<Model>>, warnings: Vec<String> });

implements!(Parameter<Settings>: AutoTraits);
has_fields!(Parameter<Settings> { name: &'static str, help: &'static str, get: fn(&Settings) -> Value });

implements!(Restart: AutoTraits + Clone + Debug);
const _: fn(SavedState) -> Restart = Restart::Moving;
const _: fn(SavedState) -> Restart = Restart::Stationary;
const _: fn(String) -> Restart = Restart::Unknown;

implements!(SavedState: AutoTraits + Clone + Debug + Default + PartialEq + Eq + Serialize + serde::de::DeserializeOwned);
has_fields!(SavedState { fingerprint: String, belief: Vec<String>, tracking: bool, sequence: u64 });

implements!(Settings: AutoTraits + Clone + Debug + Default);
has_fields!(Settings { description_file: String, description: String, region_modes: BTreeMap<String, Vec<String>>, search: Options, limits: Limits, monitor: bool, state_file: String, assume_stationary: bool, best_effort: bool, frame_id: String, use_sim_time: bool });
const _: &[Parameter<Settings>] = Settings::PARAMETERS;
const _: fn(&str) -> Option<&str> = Settings::region_of;
const _: fn(&str) -> bool = Settings::has;
const _: fn(&str) -> bool = Settings::describes;

implements!(Stage: AutoTraits + Debug);
const _: fn(&Model, Minimized) -> Stage = Stage::new;
const _: fn(&Stage) -> &Filter = Stage::filter;

implements!(StepTable: AutoTraits + Clone + Debug);
const _: fn(&Filter) -> StepTable = StepTable::new;
const _: fn(&StepTable, StateId, ObservationId) -> Option<StateId> = StepTable::step;

implements!(Tracker: AutoTraits + Default);
const _: fn(Restart) -> Tracker = Tracker::restarted;
const _: fn(&Tracker) -> Option<&Arc<Model>> = Tracker::model;
const _: fn(&Tracker) -> Option<&Filter> = Tracker::filter;
const _: fn(&Tracker) -> Option<Answer> = Tracker::answer;
const _: fn(&Tracker) -> Vec<String> = Tracker::belief;
const _: fn(&Tracker) -> Option<&str> = Tracker::why_lost;
const _: fn(&Tracker) -> Option<SavedState> = Tracker::saved_state;
const _: fn(&mut Tracker, Observation) -> Option<Answer> = Tracker::observe;
const _: fn(&mut Tracker, Arc<Model>) -> Vec<Answer> = Tracker::load;
const _: fn(&mut Tracker, Arc<Stage>) -> Option<Answer> = Tracker::swap;
const _: fn(&mut Tracker, &[String]) -> Result<Answer, String> = Tracker::reset;
const _: fn(&mut Tracker, bool) = Tracker::set_monitor;

implements!(Value: AutoTraits + Clone + Debug + PartialEq);
const _: Value = Value::Unset;
const _: fn(bool) -> Value = Value::Bool;
const _: fn(i64) -> Value = Value::Integer;
const _: fn(f64) -> Value = Value::Double;
const _: fn(String) -> Value = Value::Text;
const _: fn(Vec<Value>) -> Value = Value::List;
