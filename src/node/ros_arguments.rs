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
    /// The rules `[NODE:]FROM:=TO`, in the order given.
    remappings: Vec<String>,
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
                _ if !is_for_ros => {
                    // rcl still honours this older way to remap.
                    parsed.remappings.push(argument.clone());
                    parsed.others.push(argument);
                }
                "--" => is_for_ros = false,
                "--params-file" => parsed.parameters.extend(arguments.next().map(ParameterSource::File)),
                "-p" | "--param" => parsed.parameters.extend(arguments.next().map(ParameterSource::Rule)),
                "-r" | "--remap" => parsed.remappings.extend(arguments.next()),
                "--log-level" => parsed.log_levels.extend(arguments.next()),
                "--disable-rosout-logs" => parsed.is_rosout_disabled = true,
                "--enable-rosout-logs" => parsed.is_rosout_disabled = false,
                _ => {}
            }
        }
        parsed
    }

    /// The full name of `topic` for the node `name` in `namespace`, after remapping.
    pub fn full_topic(&self, topic: &str, name: &str, namespace: &str) -> String {
        let expand = |topic: &str| match topic.trim_start_matches("rostopic://") {
            absolute if absolute.starts_with('/') => absolute.to_owned(),
            relative => format!("{}/{}", namespace.trim_end_matches('/'), relative.replacen('~', name, 1)),
        };
        let rules = self.remappings.iter().filter_map(|rule| rule.split_once(":="));
        let mut ours = rules.map(|(from, to)| (from.strip_prefix(&format!("{name}:")).unwrap_or(from), to));
        expand(ours.find(|(from, _)| expand(from) == expand(topic)).map_or(topic, |(_, to)| to))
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

#[cfg(test)]
mod tests {
    use super::RosArguments;

    #[test]
    fn only_a_remapping_renames_a_topic() {
        for (line, expected) in [
            ("--ros-args -p scan:=other", "/robot/scan"),
            ("--ros-args --param observer:scan:=other --log-level scan:=debug", "/robot/scan"),
            ("--ros-args -r another_node:scan:=other -r rosservice://scan:=other", "/robot/scan"),
            ("--ros-args -p scan:=other -r scan:=first -r scan:=second", "/robot/first"),
            ("--ros-args --remap observer:rostopic:///robot/scan:=~/own", "/robot/observer/own"),
            ("scan:=/old_way --ros-args", "/old_way"),
        ] {
            let arguments = RosArguments::parse(line.split(' ').map(String::from));
            assert_eq!(arguments.full_topic("scan", "observer", "/robot"), expected, "{line}");
        }
    }
}
