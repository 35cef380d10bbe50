//! What `cover-filter replay` prints, and its timeline.

use std::time::Duration;

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::base::names::{printable, shortened};
use crate::base::number::counted;
use crate::replay::{Calibration, Distances, Need, Outcome, Reception, Spell, Timeline};

/// `--json` has them all.
const MOST_SPELLS_SHOWN: usize = 20;

/// In seconds. Stamps that are as late or as early are not by the recorder's clock.
const OTHER_CLOCK: f64 = 600.0;

pub(super) fn as_text(outcome: &Outcome) -> String {
    let (timeline, end) = (&outcome.timeline, outcome.end);
    let heading = format!(
        "{:.1} s from {:.3}, with {}",
        (end - timeline.start).as_secs_f64(),
        timeline.start.as_secs_f64(),
        counted(timeline.changes.len() - 1, "change")
    );
    let sensors = outcome.receptions.iter().flat_map(|reception| sensor_lines(reception, timeline.start)).collect();
    let sections = [vec![heading], mode_table(outcome), spell_lines(timeline, end), sensors];
    let sections = sections.into_iter().chain(outcome.calibration.as_ref().map(calibration_lines));
    sections.map(|lines| lines.join("\n")).collect::<Vec<_>>().join("\n\n") + "\n"
}

fn calibration_lines(calibration: &Calibration) -> Vec<String> {
    let Calibration { slip, slack, range_error, .. } = calibration;
    let line = |name: &str, need: &Need, unit: &str, remark: String| {
        format!("{name:<12}{:>8.3}{unit:2}{:>10.3}{unit:2}  {remark}", need.needed, need.declared)
    };
    let mut lines = vec![format!("{:<12}{:>10}{:>12}", "", "needed", "declared")];
    if calibration.poses_compared > 0 {
        lines.push(line("slip", slip, "", "with the declared slack".into()));
        lines.push(line("slack", slack, " m", "with the declared slip".into()));
    }
    let (usual, sightings) = (calibration.usual_range_error(), counted(calibration.sightings(), "sighting"));
    lines.push(match calibration.sightings() {
        0 => "range_error: no sighting of a tag of the site has a pose beside it".into(),
        _ => line("range_error", range_error, " m", format!("{usual:.2} m for 99% of {sightings}")),
    });
    lines
}

fn calibration_as_json(calibration: &Calibration) -> Value {
    let need =
        |need: Need, samples: usize| json!({"needed": (samples > 0).then_some(need.needed), "declared": need.declared});
    let mut range_error = need(calibration.range_error, calibration.sightings());
    range_error["needed_by_99_percent"] = json!(calibration.usual_range_error());
    range_error["sightings"] = json!(calibration.sightings());
    json!({
        "slip": need(calibration.slip, calibration.poses_compared),
        "slack": need(calibration.slack, calibration.poses_compared),
        "range_error": range_error,
    })
}

fn mode_table(outcome: &Outcome) -> Vec<String> {
    let timeline = &outcome.timeline;
    let name = |mode: &str| if mode.is_empty() { "(no mode)".into() } else { shortened(mode, 40) };
    let width = timeline.modes.iter().map(|mode| name(mode).width()).fold(4, usize::max);
    let padded = |name: String| format!("{name}{}", " ".repeat(width - name.width()));

    let path = outcome.path.as_ref();
    let is_judged = path.is_some_and(|path| path.in_all().unknown < path.in_all().driven);
    let mut lines = vec![format!("{}{:>12}{:>8}", padded("mode".into()), "time", "share")];
    lines[0].extend(path.map(|_| format!("{:>12}", "driven")));
    lines[0].extend(is_judged.then(|| format!("{:>12}", "forbidden")));

    let whole = (outcome.end - timeline.start).max(Duration::from_nanos(1));
    for (number, (mode, time)) in timeline.modes.iter().zip(timeline.time_in_modes(outcome.end)).enumerate() {
        let share = 100.0 * time.div_duration_f64(whole);
        let mut line = format!("{}{:>10.1} s{share:>7.1}%", padded(name(mode)), time.as_secs_f64());
        if let Some(metres) = path.map(|path| path.in_mode(number)) {
            line += &format!("{:>10.2} m", metres.driven);
            line.extend(is_judged.then(|| format!("{:>10.2} m", metres.forbidden)));
        }
        lines.push(line);
    }

    let unknown = path.map(|path| path.in_all().unknown).filter(|&metres| metres >= 0.005);
    lines.extend(unknown.map(|metres| format!("{metres:.2} m lie in no region's outline, and are not judged.")));
    lines
}

/// A node that waits for no time at all, at the start, has missed nothing.
fn spells(timeline: &Timeline) -> impl Iterator<Item = &Spell> {
    timeline.spells.iter().filter(|spell| spell.kind == "lost" || spell.end != Some(spell.start))
}

fn spell_lines(timeline: &Timeline, end: Duration) -> Vec<String> {
    let lasted = |spell: &Spell| (spell.end.unwrap_or(end) - spell.start).as_secs_f64();
    let count = spells(timeline).count();
    if count == 0 {
        return vec!["It tracked throughout.".into()];
    }

    let total: f64 = spells(timeline).map(lasted).sum();
    let mut lines = vec![format!("It did not track for {total:.1} s, in {}:", counted(count, "spell"))];
    lines.extend(spells(timeline).take(MOST_SPELLS_SHOWN).map(|spell| {
        let length = if spell.end.is_some() { format!("for {:.2} s", lasted(spell)) } else { "to the end".into() };
        let at = (spell.start - timeline.start).as_secs_f64();
        format!("  at {at:.2} s, {} {length}: {}", spell.kind, printable(&spell.reason))
    }));
    lines.extend(
        (count > MOST_SPELLS_SHOWN).then(|| format!("  and {} more, which --json lists", count - MOST_SPELLS_SHOWN)),
    );
    lines
}

fn sensor_lines(reception: &Reception, start: Duration) -> Vec<String> {
    let Reception { sensor, topic, messages, longest_silence: (silence, since), .. } = reception;
    let rate = reception.rate().map(|rate| format!(" at {rate:.1} Hz")).unwrap_or_default();
    let mut lines =
        vec![format!("{} on {}: {}{rate}", printable(sensor), printable(topic), counted(messages, "message"))];

    let (gaps, limit) = reception.gaps();
    let gaps = if gaps == 0 { "no gap".into() } else { counted(gaps, "gap") };
    let (silence, at) = (silence.as_secs_f64(), since.saturating_sub(start).as_secs_f64());
    lines.push(format!("  {gaps} over {limit:.1} s; the longest silence is {silence:.2} s, at {at:.2} s"));
    lines.extend(reception.lateness.map(|late| match late.mean.abs() > OTHER_CLOCK {
        true => format!("  its stamps are by another clock, {:.0} s from the bag's", late.mean.abs()),
        false => format!("  late by {:.3} s on average, from {:.3} to {:.3} s", late.mean, late.least, late.most),
    }));
    lines.extend(
        reception
            .skipped
            .as_ref()
            .map(|(count, reason)| format!("  {count} could not be used, the first because {}", printable(reason))),
    );
    lines.extend(reception.may_be_silent.then(|| "  it may be silent, so it is taken to be alive throughout".into()));
    lines
}

pub(super) fn as_json(outcome: &Outcome, warnings: &[String]) -> String {
    let (timeline, end, path) = (&outcome.timeline, outcome.end, outcome.path.as_ref());
    let with_metres = |mut object: Value, metres: Option<Distances>| {
        if let Some(Distances { driven, forbidden, unknown }) = metres {
            for (key, metres) in [("metres", driven), ("forbidden_metres", forbidden), ("unjudged_metres", unknown)] {
                object[key] = json!(metres);
            }
        }
        object
    };
    let modes = timeline.modes.iter().zip(timeline.time_in_modes(end)).enumerate().map(|(number, (mode, time))| {
        with_metres(json!({"mode": mode, "seconds": time.as_secs_f64()}), path.map(|path| path.in_mode(number)))
    });
    let spells = spells(timeline).map(|spell| {
        json!({
            "kind": spell.kind,
            "start": spell.start.as_secs_f64(),
            "seconds": (spell.end.unwrap_or(end) - spell.start).as_secs_f64(),
            "reason": spell.reason,
        })
    });

    let report = json!({
        "start": timeline.start.as_secs_f64(),
        "seconds": (end - timeline.start).as_secs_f64(),
        "complete": outcome.losses.is_empty(),
        "changes": timeline.changes.len() - 1,
        "modes": modes.collect::<Value>(),
        "spells": spells.collect::<Value>(),
        "sensors": outcome.receptions.iter().map(sensor_as_json).collect::<Value>(),
        "calibration": outcome.calibration.as_ref().map(calibration_as_json),
        "warnings": warnings,
    });
    format!("{:#}\n", with_metres(report, path.map(|path| path.in_all())))
}

fn sensor_as_json(reception: &Reception) -> Value {
    let (silence, since) = reception.longest_silence;
    json!({
        "sensor": reception.sensor,
        "topic": reception.topic,
        "messages": reception.messages,
        "rate": reception.rate(),
        "gaps": reception.gaps().0,
        "longest_silence": {"start": since.as_secs_f64(), "seconds": silence.as_secs_f64()},
        "lateness": reception.lateness.map(|late| json!({"least": late.least, "mean": late.mean, "most": late.most})),
        "skipped": reception.skipped.as_ref().map_or(0, |(count, _)| *count),
        "first_skipped_because": reception.skipped.as_ref().map(|(_, reason)| reason),
        "may_be_silent": reception.may_be_silent,
    })
}

pub(super) fn as_csv(timeline: &Timeline) -> String {
    let mut text = "time,mode,tracking,reason\n".to_owned();
    for change in &timeline.changes {
        let (seconds, nanoseconds) = (change.time.as_secs(), change.time.subsec_nanos());
        let mode = cell(timeline.modes.name(change.mode));
        let reason = change.spell.map(|spell| cell(&timeline.spells[spell].reason)).unwrap_or_default();
        text += &format!("{seconds}.{nanoseconds:09},{mode},{},{reason}\n", change.tracking);
    }
    text
}

/// What a spreadsheet would take for a formula gets an apostrophe in front. So does an apostrophe, to tell them apart.
fn cell(text: &str) -> String {
    let is_formula = text.starts_with(['\t', '\r', '\'']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    let text = if is_formula { format!("'{text}") } else { text.into() };
    if text.contains([',', ';', '"', '\t', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
