//! What a node's command line says, in the parts that r2r reads wrongly or keeps to itself.

use log::LevelFilter;

/// One source of parameter values.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum ParameterSource {
    /// `--params-file PATH`
    File(String),
    /// `-p [NODE:]NAME:=VALUE`
    Rule(String),
}

/// rcl has accepted these arguments already, so nothing here reports a mistake.
#[derive(Debug, Default)]
pub(crate) struct RosArguments {
    /// In the order given.
    pub parameters: Vec<ParameterSource>,
    /// The arguments of `--log-level`.
    log_levels: Vec<String>,
    pub is_rosout_disabled: bool,
    /// Those outside `--ros-args ... --`.
    pub others: Vec<String>,
}

impl RosArguments {
    /// `arguments` does not start with the program's name.
    pub fn parse(arguments: impl IntoIterator<Item = String>) -> Self {
        let (mut parsed, mut is_for_ros) = (Self::default(), false);
        let mut arguments = arguments.into_iter();
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "--ros-args" => is_for_ros = true,
                "--help" | "-h" => parsed.others.push(argument),
                _ if !is_for_ros => parsed.others.push(argument),
                "--" => is_for_ros = false,
                "--params-file" => parsed.parameters.extend(arguments.next().map(ParameterSource::File)),
                "-p" | "--param" => parsed.parameters.extend(arguments.next().map(ParameterSource::Rule)),
                "--log-level" => parsed.log_levels.extend(arguments.next()),
                "--disable-rosout-logs" => parsed.is_rosout_disabled = true,
                "--enable-rosout-logs" => parsed.is_rosout_disabled = false,
                _ => {}
            }
        }
        parsed
    }

    /// The level of `logger`: its own, else that of its nearest ancestor, else the default.
    pub fn log_level(&self, logger: &str) -> LevelFilter {
        let rules = self.log_levels.iter().map(|rule| rule.split_once(":=").unwrap_or(("", rule)));
        let applies = |name: &str| name.is_empty() || name == logger || logger.starts_with(&format!("{name}."));
        // Of two rules for one name, `max_by_key` gives the later.
        let nearest = rules.filter(|(name, _)| applies(name)).max_by_key(|(name, _)| name.len());
        match nearest.map(|(_, level)| level.to_ascii_lowercase()).as_deref() {
            Some("fatal") => LevelFilter::Off,
            Some("error") => LevelFilter::Error,
            Some("warn") => LevelFilter::Warn,
            _ => LevelFilter::Info,
        }
    }
}
