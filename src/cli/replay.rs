//! `cover-filter replay`: what the observer and the node would have said on a recorded drive.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use clap::Args;
use log::{Level, LevelFilter, Log, Metadata, Record};

use super::console::{Failure, Progress, deliver, say};
use super::replay_report::{as_csv, as_json, as_text};
use super::site::read_grid;
use super::source::Source;
use crate::base::Limits;
use crate::export::DrivePicture;
use crate::import::OccupancyGrid;
use crate::replay::{self, Outcome, ReplayError, Request};

#[derive(Args)]
pub(super) struct Replay {
    /// A description or a filter file
    file: PathBuf,
    /// A ROS 2 bag: its folder, or one .mcap or .db3 file
    bag: PathBuf,
    /// The robot's parameter file, with the sections `observer` and `cover_filter`
    #[arg(long, value_name = "FILE")]
    params: Source,
    /// The namespace of the nodes and their topics
    #[arg(long, default_value = "/")]
    namespace: String,
    /// A folder with .msg files, for a bag that has no definitions; may be repeated
    #[arg(long, value_name = "FOLDER")]
    messages: Vec<PathBuf>,
    /// Write each change of mode to this CSV file
    #[arg(long, value_name = "OUT")]
    timeline: Option<PathBuf>,
    /// A topic with the robot's place on the map, such as /amcl_pose; the filter never sees it
    #[arg(long, value_name = "TOPIC")]
    pose: Option<String>,
    /// Draw the path in this SVG file, coloured by mode
    #[arg(long, value_name = "OUT", requires = "pose")]
    picture: Option<PathBuf>,
    /// Draw it on this occupancy map: its YAML file
    #[arg(long, requires = "picture")]
    map: Option<PathBuf>,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn replay(arguments: &Replay, limits: &Limits) -> Result<(), Failure> {
    arguments.check_outputs()?;
    let parameters = arguments.params.text(limits)?;
    let map = arguments.map.as_deref().map(|map| read_grid(map, limits)).transpose()?;
    let request = Request {
        description: &arguments.file,
        bag: &arguments.bag,
        parameters: &parameters,
        namespace: &arguments.namespace,
        messages: &arguments.messages,
        pose: arguments.pose.as_deref(),
        limits,
    };

    let outcome = run_with_progress(&request);
    let mut warnings = WARNINGS.take();
    warnings.extend(outcome.iter().flat_map(|outcome| outcome.losses.iter().chain(&outcome.warnings).cloned()));
    warnings.iter().for_each(|warning| say(&format!("warning: {warning}")));
    let outcome = outcome.map_err(|error| arguments.failure(error, limits))?;

    if let Some(file) = &arguments.timeline {
        deliver(&as_csv(&outcome.timeline), Some(file))?;
    }
    if let Some(file) = &arguments.picture {
        deliver(&picture(&outcome, map.as_ref())?, Some(file))?;
    }
    let report = if arguments.json { as_json(&outcome, &warnings) } else { as_text(&outcome) };
    if arguments.outputs().any(|file| file == Path::new("-")) {
        say(report.trim_end());
        return Ok(());
    }
    deliver(&report, None)
}

impl Replay {
    fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.timeline.iter().chain(&self.picture)
    }

    /// A drive cannot be recorded again.
    fn check_outputs(&self) -> Result<(), Failure> {
        let real = |path: &Path| path.canonicalize().ok();
        let params = if let Source::File(path) = &self.params { Some(path) } else { None };
        let inputs: Vec<_> = [&self.file, &self.bag].into_iter().chain(params).chain(&self.map).collect();

        for output in self.outputs() {
            let is_ours = |ending: &std::ffi::OsStr| ending == "csv" || ending == "svg";
            let is_in_bag = real(output).is_some_and(|file| file.parent() == real(&self.bag).as_deref());
            let is_input = real(output).is_some() && inputs.iter().any(|input| real(input) == real(output));
            if is_input || is_in_bag && !output.extension().is_some_and(is_ours) {
                return Err(Failure::wrong(format!("{}: this is an input, and is not written over", output.display())));
            }
        }
        match self.picture.as_deref().and_then(Path::extension).filter(|ending| !ending.eq_ignore_ascii_case("svg")) {
            Some(ending) => Err(Failure::wrong(format!("the picture's name ends in .svg, not .{}", ending.display()))),
            None => Ok(()),
        }
    }

    fn failure(&self, error: ReplayError, limits: &Limits) -> Failure {
        match error {
            ReplayError::Parameters(error) => Failure::Wrong(self.params.each_line("error", &error.to_string())),
            // A description that is at fault by itself gets the message and the status that the other commands give.
            ReplayError::Refused(reason) => match Source::File(self.file.clone()).naive_filter(limits) {
                Ok(_) => Failure::Wrong(self.params.each_line("error", &reason)),
                Err(failure) => failure,
            },
            other => Failure::wrong(other),
        }
    }
}

/// Another thread shows the progress, since opening a large bag and building a large filter report none.
fn run_with_progress(request: &Request) -> Result<Outcome, ReplayError> {
    const NOT_STARTED: u32 = u32::MAX;
    let (percent, started) = (&AtomicU32::new(NOT_STARTED), Instant::now());
    std::thread::scope(|scope| {
        let (_is_running, has_ended) = channel::<()>();
        scope.spawn(move || {
            let mut progress = Progress::default();
            while has_ended.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
                progress.update(|| match percent.load(Ordering::Relaxed) {
                    NOT_STARTED => format!("reading the description and the bag: {} s", started.elapsed().as_secs()),
                    percent => format!("replaying: {percent}%"),
                });
            }
        });

        // What the nodes log from then on is in the report.
        drop(log::set_logger(&WARNINGS));
        log::set_max_level(LevelFilter::Warn);
        let replay = replay::Replay::new(request);
        log::set_max_level(LevelFilter::Off);
        replay?.run(|share| percent.store((100.0 * share) as u32, Ordering::Relaxed))
    })
}

fn picture(outcome: &Outcome, map: Option<&OccupancyGrid>) -> Result<String, Failure> {
    let Some(path) = &outcome.path else { return Err(Failure::wrong("--picture needs --pose")) };
    let total = path.in_all();
    let picture = DrivePicture {
        title: format!("Drive: {:.1} m, {:.2} m of it in a forbidden mode", total.driven, total.forbidden),
        modes: &outcome.timeline.modes,
        areas: path.ground.areas(),
        tags: &path.ground.tags,
        stretches: &path.stretches,
        map,
    };
    picture.to_svg().map_err(|error| Failure::wrong(format!("--map: {error}")))
}

/// What the nodes warn of as they start.
struct Warnings(Mutex<Vec<String>>);

static WARNINGS: Warnings = Warnings(Mutex::new(Vec::new()));

impl Warnings {
    fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Log for Warnings {
    /// Their errors end the replay, with a message of its own.
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.level() == Level::Warn
    }

    fn log(&self, record: &Record) {
        let text = record.args().to_string();
        let is_in_the_report = text.starts_with("waiting: ") || text.starts_with("lost: ");
        if self.enabled(record.metadata()) && !is_in_the_report {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).push(text);
        }
    }

    fn flush(&self) {}
}
