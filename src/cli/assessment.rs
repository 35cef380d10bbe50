//! What `cover-filter assess` prints.

use serde_json::{Value, json};

use crate::assess::{Assessment, Cause, Example, Recovery, Tally, Walk};
use crate::base::names::{after, quoted};
use crate::base::number::counted;
use crate::description::World;

pub(super) fn as_text(world: &World, walk: &Walk, assessment: &Assessment) -> String {
    let total = &assessment.total;
    let [missed, misread, spurious] = [walk.rates.missed, walk.rates.misread, walk.rates.spurious].map(|rate| {
        // Rounding hides what a percentage gains from binary fractions.
        (rate * 1e10).round() / 1e8
    });
    let row = |label: &str, count: u64| format!("{label:<30}{:>8.3}% {count:>10}", 100.0 * total.share(count));
    let mut lines = vec![
        format!(
            "{}, seed {}: {missed}% missed, {misread}% misread, {spurious}% spurious",
            counted(total.moves, "move"),
            walk.seed
        ),
        String::new(),
        row("in a forbidden mode", total.forbidden),
        row("  of them with tracking true", total.forbidden_while_tracking),
        row("lost", total.lost),
        row("more cautious than needed", total.cautious),
        String::new(),
        recovery_in_words(world, assessment.recovery),
        String::new(),
    ];

    let heading = if assessment.costliest.is_empty() { "No region costs anything." } else { "Regions that cost most:" };
    lines.push(heading.into());
    for (region, example) in &assessment.costliest {
        let (name, tally) = (quoted(world.regions().name(*region)), &assessment.regions[*region as usize]);
        let Tally { moves, forbidden, lost, cautious, .. } = tally;
        let moves = counted(moves, "move");
        lines.push(format!("  {name}: of {moves} into it, {forbidden} forbidden, {lost} lost, {cautious} cautious"));
        lines.push(match example {
            Some(example) => format!("    {}: {}", after(&example.observations), reason(example)),
            None => "    the search for a sequence that shows why grew too large".into(),
        });
    }
    lines.join("\n") + "\n"
}

fn recovery_in_words(world: &World, recovery: Recovery) -> String {
    match recovery {
        Recovery::Always => "A lost robot can always find itself again.".into(),
        Recovery::NotFrom(region) => format!(
            "A lost robot cannot always find itself again: lost in {}, it needs a reset.",
            quoted(world.regions().name(region))
        ),
        Recovery::Unknown => {
            "Whether a lost robot can always find itself again is not known: the search grew too large.".into()
        }
    }
}

fn reason(example: &Example) -> String {
    let mode = &example.answer.mode;
    let given = if mode.is_empty() { "there is no mode".into() } else { format!("the mode is {}", quoted(mode)) };
    let outcome = match &example.cause {
        Cause::Misled => format!("{given}, which is forbidden here"),
        Cause::Lost(why) => format!("the robot is lost: {why}"),
        Cause::Unsure { best, story: Some(story), .. } => {
            format!("{given}; it could be that {story}, which forbids {}", quoted(best))
        }
        Cause::Unsure { best, rival, story: None } => {
            format!("{given}; the robot may also be in {}, which forbids {}", quoted(rival), quoted(best))
        }
        Cause::Choice { best } => format!("{given}, though {} is safe; set `choose: earliest` to get it", quoted(best)),
    };
    if example.faults.is_empty() { outcome } else { format!("{}, and {outcome}", example.faults.join(", then ")) }
}

pub(super) fn as_json(world: &World, walk: &Walk, assessment: &Assessment) -> String {
    let total = &assessment.total;
    let (recovers, stays_lost_in) = match assessment.recovery {
        Recovery::Always => (Some(true), None),
        Recovery::NotFrom(region) => (Some(false), Some(world.regions().name(region))),
        Recovery::Unknown => (None, None),
    };
    let region = |(region, example): &(u32, Option<Example>)| {
        let tally = &assessment.regions[*region as usize];
        json!({
            "region": world.regions().name(*region),
            "moves": tally.moves,
            "counts": counts(tally),
            "observations": example.as_ref().map(|example| &example.observations),
            "route": example.as_ref().map(|example| &example.route),
            "mode": example.as_ref().map(|example| &example.answer.mode),
            "reason": example.as_ref().map(reason),
        })
    };
    let object = json!({
        "moves": total.moves,
        "seed": walk.seed,
        "rates": {"missed": walk.rates.missed, "misread": walk.rates.misread, "spurious": walk.rates.spurious},
        "forbidden": total.share(total.forbidden),
        "lost": total.share(total.lost),
        "cautious": total.share(total.cautious),
        "counts": counts(total),
        "recovers": recovers,
        "stays_lost_in": stays_lost_in,
        "regions": assessment.costliest.iter().map(region).collect::<Vec<_>>(),
    });
    object.to_string() + "\n"
}

fn counts(tally: &Tally) -> Value {
    json!({
        "forbidden": tally.forbidden,
        "forbidden_while_tracking": tally.forbidden_while_tracking,
        "lost": tally.lost,
        "cautious": tally.cautious,
    })
}
